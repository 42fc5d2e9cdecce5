//! The projects in `projects/`, built into the program.

use super::{Project, file};

#[derive(Debug)]
pub struct Example {
    pub name: &'static str,
    pub about: &'static str,
    pub text: &'static str,
}

pub const ALL: &[Example] = &[
    Example {
        name: "Heartbeat",
        about: "A desk lamp with notifications",
        text: include_str!("../../projects/heartbeat.ron"),
    },
    Example { name: "Campfire", about: "Flames and rain on an L8", text: include_str!("../../projects/campfire.ron") },
    Example {
        name: "Conference",
        about: "A name badge with three messages",
        text: include_str!("../../projects/conference.ron"),
    },
    Example {
        name: "Running",
        about: "A dashboard for ActiveLook glasses",
        text: include_str!("../../projects/running.ron"),
    },
    Example { name: "Halo", about: "A Jacdac ring, drawn and written", text: include_str!("../../projects/halo.ron") },
    Example { name: "Porch", about: "Scenes for an SP601E", text: include_str!("../../projects/porch.ron") },
];

impl Example {
    pub fn project(&self) -> Project {
        file::parse(self.text.as_bytes()).expect("a test opens every example")
    }
}
