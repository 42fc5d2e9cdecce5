//! Standard output for results; standard error for progress, warnings and errors.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Error;
use crate::link::{Progress, Watch};

/// The bar that is on the terminal, which anything printed takes down.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn clear_progress() {
    if let Some(bar) = BAR.lock().ok().and_then(|mut bar| bar.take()) {
        bar.finish_and_clear();
    }
}

/// Names come from files and devices, and must not be able to steer the terminal.
fn harmless(text: impl Display) -> String {
    text.to_string().replace(|character: char| character.is_control() && character != '\n', "\u{FFFD}")
}

/// Prints exactly this. A reader that has gone away, as `head` does, is no error.
pub(super) fn raw(text: &str) {
    clear_progress();
    let mut output = io::stdout().lock();
    let _ = output.write_all(text.as_bytes()).and_then(|()| output.flush());
}

pub(super) fn say(text: impl Display) {
    raw(&(harmless(text) + "\n"));
}

pub(super) fn say_json(value: &serde_json::Value) {
    raw(&format!("{value:#}\n"));
}

pub(super) fn note(text: impl Display) {
    clear_progress();
    let _ = writeln!(io::stderr(), "{}", harmless(text));
}

pub(super) fn warn(text: impl Display) {
    note(format_args!("warning: {text}"));
}

pub fn complain(error: impl Display) {
    note(format_args!("error: {error}"));
}

pub(super) fn can_ask() -> bool {
    io::IsTerminal::is_terminal(&io::stdin())
}

/// The line that the user types. Nothing after Ctrl-C.
pub(super) async fn ask(question: &str, watch: &Watch) -> Option<String> {
    clear_progress();
    let _ = write!(io::stderr(), "{question}");
    let line = watch.or_cancelled(tokio::task::spawn_blocking(|| io::stdin().lines().next())).await;
    Some(line.ok()?.ok()??.ok()?.trim().to_owned())
}

/// Fails unless `yes` was given, or the user types it.
pub(super) async fn confirm(consequence: &str, yes: bool, watch: &Watch) -> Result<(), Error> {
    if !yes && !can_ask() {
        return Err(Error::Usage(format!("nothing was done. {consequence} Add --yes to go on")));
    }
    let agreed = yes
        || ask(&format!("{consequence}\nType yes to go on: "), watch)
            .await
            .is_some_and(|answer| answer.eq_ignore_ascii_case("yes"));
    agreed.then_some(()).ok_or_else(|| Error::Failed("not confirmed, so nothing was done".to_owned()))
}

fn show(Progress { stage, done, total }: Progress) {
    let Ok(mut bar) = BAR.lock() else { return };
    let bar = bar.get_or_insert_with(|| {
        let bar = ProgressBar::no_length();
        bar.enable_steady_tick(Duration::from_millis(100));
        bar
    });
    let template = if total == 0 { "{spinner} {msg}" } else { "{msg} [{bar:30}] {pos}/{len}" };
    bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()));
    bar.set_message(harmless(stage));
    bar.set_length(total as u64);
    bar.set_position(done as u64);
}

/// Runs a conversation with a device. Ctrl-C cancels it and lets it hang up; a second one ends the program at once.
pub(super) fn with_progress(work: impl AsyncFnOnce(Watch) -> Result<(), Error>) -> Result<(), Error> {
    let runtime = tokio::runtime::Runtime::new().map_err(|error| Error::Failed(format!("cannot start: {error}")))?;
    let watch = Watch::new(show);
    let canceller = watch.clone();
    runtime.spawn(async move {
        while tokio::signal::ctrl_c().await.is_ok() {
            if canceller.is_cancelled() {
                std::process::exit(1);
            }
            canceller.cancel();
        }
    });
    let result = runtime.block_on(work(watch));
    clear_progress();
    runtime.shutdown_background();
    result
}
