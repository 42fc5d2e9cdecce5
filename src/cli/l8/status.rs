//! `lightloom l8 status`.

use serde_json::{Map, Value, json};

use super::Answer;
use crate::cli::Error;
use crate::devices::Named;
use crate::devices::l8::{Session, Status};

pub(super) async fn tell(session: &mut Session<'_>) -> Result<Answer, Error> {
    let status = Status::read(session).await?;
    let facts = [status.identity(), status.measures(), status.states()].concat();
    let traces: Vec<String> = status.traces.iter().map(ToString::to_string).collect();

    let line = |label: &str, words: String| format!("{label:<22}{words}");
    let mut lines: Vec<String> = facts.iter().map(|fact| line(fact.label, fact.to_string())).collect();
    lines.extend(
        status
            .thresholds()
            .iter()
            .map(|(sensor, range)| line(&format!("{sensor} thresholds"), format!("{} to {}", range.min, range.max))),
    );
    lines.extend(
        traces
            .iter()
            .cloned()
            .chain(traces.is_empty().then(|| "No messages".to_owned()))
            .map(|trace| line("Start-up", trace)),
    );

    let mut json: Value = facts.iter().map(|fact| (fact.key, json!(fact.value))).collect();
    json["thresholds"] =
        status.thresholds().iter().map(|(sensor, range)| (sensor.key(), json!(range))).collect::<Map<_, _>>().into();
    json["traces"] = json!(traces);
    Ok(Answer { words: lines.join("\n"), json, shows: false })
}
