//! The starter icons for an L8's notifications.

use std::sync::LazyLock;

use crate::art::{Drawing, DrawingId};
use crate::devices::l8::MODEL;
use crate::formats::import::Settings;
use crate::formats::read_picture;
use crate::notifications::installed::Installed;
use crate::project::{Project, file};

/// Parts of apps' names, and the icon that suits them.
const HINTS: [(&str, &[&str]); 9] = [
    ("Mail", &["mail", "thunderbird", "outlook", "evolution", "geary"]),
    ("Call", &["call", "phone", "zoom", "skype"]),
    ("Calendar", &["calendar", "organizer"]),
    ("Alarm", &["alarm", "clock", "timer"]),
    ("Build failed", &["fail"]),
    ("Build passed", &["build", "pass"]),
    ("Music", &["music", "spotify", "player"]),
    ("Download", &["download", "update", "software"]),
    ("Battery", &["battery", "power"]),
];
const OTHERWISE: &str = "Chat";

pub fn all() -> &'static [Drawing] {
    static ICONS: LazyLock<Vec<Drawing>> = LazyLock::new(|| {
        file::parse(include_bytes!("../../../assets/l8-icons.ron")).expect("a test opens the icons").art.drawings
    });
    &ICONS
}

/// In any case, and with hyphens for spaces.
pub fn named(name: &str) -> Option<&'static Drawing> {
    all().iter().find(|icon| icon.name.eq_ignore_ascii_case(&name.replace('-', " ")))
}

/// The icon that an app starts with.
pub fn suiting(app: &str) -> &'static Drawing {
    let app = app.to_lowercase();
    let hinted = HINTS.iter().find(|(_, parts)| parts.iter().any(|part| app.contains(part)));
    named(hinted.map_or(OTHERWISE, |(icon, _)| icon)).expect("a test finds every hinted icon")
}

/// An installed app's own icon, as a start. Nothing if it cannot be read, or comes out dark.
pub fn of_app(app: &Installed) -> Option<Drawing> {
    let mut icon = Settings::DEFAULT.apply(&read_picture(app.icon.as_deref()?).ok()?, MODEL.target).ok()?.drawing;
    icon.name = format!("{} icon", app.name);
    (icon.flatten(0).count_lit() > 0).then_some(icon)
}

/// Takes a starter icon out of a project again, if it is unchanged and nothing uses it.
pub fn discard_if_unused(project: &mut Project, id: DrawingId) {
    let is_starter = |drawing: &Drawing| {
        named(&drawing.name).is_some_and(|starter| (starter.size, &starter.frames) == (drawing.size, &drawing.frames))
    };
    if project.art.drawing(id).is_some_and(is_starter) && project.users(id).next().is_none() {
        project.delete_drawing(id);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_hint_leads_to_its_icon() {
        for (icon, parts) in HINTS {
            assert_eq!(suiting(&parts[0].to_uppercase()).name, icon);
        }
        assert_eq!(suiting("Signal").name, OTHERWISE);
        assert_eq!(named("build-passed").unwrap().name, "Build passed");
    }
}
