//! Every integration test, in one binary so that the window's crates are linked once.

mod activelook_apps;
mod activelook_cases;
mod activelook_formats;
mod activelook_send;
mod animation;
mod badge;
mod badge_desk;
mod badge_files;
mod badge_links;
mod badge_text;
#[cfg(target_os = "linux")]
mod bluetooth;
mod command_line;
mod faults;
mod fonts;
mod hostile;
mod jacdac;
#[cfg(unix)]
mod jacdac_links;
#[cfg(unix)]
mod l8_commands;
mod l8_send;
#[cfg(target_os = "linux")]
mod l8_watch;
#[cfg(target_os = "linux")]
mod limits;
mod manual;
mod pictures;
mod project_file;
mod promises;
#[cfg(unix)]
mod serial;
mod serve;
mod sp601e;
mod structure;
mod support;
mod undo;
mod vectors;
#[cfg(feature = "gui")]
mod window;
