//! What the commands of every device share: connecting, doing one thing, and printing the answer.

use serde_json::{Value, json};

use super::arguments::{Choice, Target};
use super::{Error, console, screen};
use crate::devices::{Connection, Kind, Outcome, Setup};
use crate::disk::DataFolder;
use crate::link::{Link, Watch};

/// What a command has to tell, for people and for scripts.
pub(super) struct Answer {
    pub words: String,
    pub json: Value,
    /// Whether the screen of a virtual device is worth drawing.
    pub shows: bool,
}

impl Answer {
    pub fn done(words: impl Into<String>) -> Self {
        let words = words.into();
        Self { json: json!({ "summary": words }), words, shows: false }
    }

    /// Its warnings are printed at once.
    pub fn sent(outcome: Outcome) -> Self {
        outcome.warnings.iter().for_each(console::warn);
        Self::done(outcome.summary).showing()
    }

    /// For people, a line for each key.
    pub fn facts(json: Value) -> Self {
        let label = |key: &str| key.replace('_', " ");
        let line = |key: &str, value: &Value| format!("{:<20}{}", label(key), in_words(value));
        let lines = json.as_object().into_iter().flatten().flat_map(|(key, value)| match value {
            Value::Array(rows) if rows.iter().any(Value::is_object) => {
                rows.iter().map(|row| line(key.trim_end_matches('s'), row)).collect()
            }
            Value::Object(parts) => parts.iter().map(|(key, part)| line(key, part)).collect(),
            value => vec![line(key, value)],
        });
        Self { words: lines.collect::<Vec<_>>().join("\n"), json, shows: false }
    }

    pub fn showing(self) -> Self {
        Self { shows: true, ..self }
    }
}

fn in_words(value: &Value) -> String {
    match value {
        Value::Null => "not told".to_owned(),
        Value::Bool(on) => if *on { "yes" } else { "no" }.to_owned(),
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        Value::Array(all) if all.is_empty() => "none".to_owned(),
        Value::Array(all) => all.iter().map(in_words).collect::<Vec<_>>().join(", "),
        Value::Object(parts) => parts
            .iter()
            .map(|(key, part)| format!("{} {}", key.replace('_', " "), in_words(part)))
            .collect::<Vec<_>>()
            .join(", "),
    }
}

pub(super) async fn to(
    kind: Kind,
    target: &Target,
    watch: &Watch,
    work: impl AsyncFnOnce(&mut Link) -> Result<Answer, Error>,
) -> Result<(), Error> {
    with(&kind.setup(), target, watch, work).await
}

/// For a setup that says more of the device than its kind does.
pub(super) async fn with(
    setup: &Setup,
    target: &Target,
    watch: &Watch,
    work: impl AsyncFnOnce(&mut Link) -> Result<Answer, Error>,
) -> Result<(), Error> {
    let mut setup = setup.bare();
    Choice { device: None, setup: None, firmware: target.firmware }.apply_firmware(&mut setup)?;
    let mut connection = Connection::open(&setup, &target.to, &DataFolder::of_user(), watch.clone()).await?;
    let (answer, playback) = (work(&mut connection.link).await, connection.playback());
    let closed = connection.close(Ok(())).await;
    let mut answer = answer?;
    let playback = closed.map(|()| playback.filter(|_| answer.shows))?;
    if !target.json {
        console::say(answer.words);
        if let Some(playback) = playback {
            screen::show(&playback, setup.kind(), watch).await;
        }
    } else {
        if answer.shows {
            answer.json["screen"] = json!(playback.map(|playback| playback.poster().to_text()));
        }
        console::say_json(&answer.json);
    }
    Ok(())
}
