//! Every integration test, in one binary so that the window's crates are linked once.

mod badge;
#[cfg(target_os = "linux")]
mod bluetooth;
mod command_line;
mod l8_send;
mod pictures;
mod project_file;
#[cfg(unix)]
mod serial;
mod support;
mod undo;
mod vectors;
