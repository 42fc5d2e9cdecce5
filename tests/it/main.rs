//! Every integration test, in one binary so that the window's crates are linked once.

mod badge;
mod badge_files;
mod badge_links;
mod badge_text;
#[cfg(target_os = "linux")]
mod bluetooth;
mod command_line;
#[cfg(unix)]
mod l8_commands;
mod l8_send;
#[cfg(target_os = "linux")]
mod l8_watch;
mod pictures;
mod project_file;
#[cfg(unix)]
mod serial;
mod support;
mod undo;
mod vectors;
#[cfg(feature = "gui")]
mod window;
