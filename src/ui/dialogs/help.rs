//! The sheet of shortcuts, and what the program says of itself.

use iced::widget::{Column, column, container, row, text};
use iced::{Element, Fill};

use crate::ui::commands::Command;
use crate::ui::theme::{APART, NEAR, SMALL};
use crate::ui::widgets::{caption, clipped, dim};

const COLUMNS: usize = 4;
const POINTER: [(&str, &str); 6] = [
    ("Second colour", "Right button"),
    ("Pick a colour", "Alt+click"),
    ("Line, square, circle", "Shift"),
    ("Pan", "Space+drag"),
    ("Zoom", "Wheel"),
    ("Cancel a gesture", "Esc"),
];

pub fn shortcuts<'a, M: 'a>() -> Element<'a, M> {
    let keyed = |command: Command| {
        let about = command.about();
        about.keys.first().map(|chord| (about.label.trim_end_matches('…'), chord.to_string()))
    };
    let groups = Command::groups()
        .into_iter()
        .map(|(title, commands)| (title, commands.into_iter().filter_map(keyed).collect::<Vec<_>>()));
    let groups = groups.chain([("Pointer", POINTER.map(|(what, how)| (what, how.to_owned())).into())]);
    let mut columns: [(usize, Vec<Element<M>>); COLUMNS] = Default::default();
    for (title, keys) in groups.filter(|(_, keys)| !keys.is_empty()) {
        if let Some((height, parts)) = columns.iter_mut().min_by_key(|(height, _)| *height) {
            *height += keys.len() + 2;
            let lines = keys.into_iter().map(|(label, key)| row![clipped(text(label).size(SMALL)), dim(key)].into());
            parts.push(column![caption(title)].extend(lines).spacing(2).into());
        }
    }
    row(columns.map(|(_, parts)| container(Column::with_children(parts).spacing(12)).width(Fill).into()))
        .spacing(APART)
        .into()
}

pub fn about<'a, M: 'a>() -> Element<'a, M> {
    column![
        text("A designer for small light displays: draw once, see exactly what the device will show, send it."),
        dim("Free software under the MIT licence. Set in Inter by Rasmus Andersson (SIL Open Font License), with icons from Lucide (ISC), and letters from Computer Modern by Donald Knuth and Andrey Panov (SIL Open Font License)."),
    ]
    .spacing(NEAR)
    .into()
}
