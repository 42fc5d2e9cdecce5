//! The badges that the Badge Magic phone app saves.

use std::path::Path;

use serde::Deserialize;

use super::{HEIGHT, lit};
use crate::art::{Art, Bitmap, Depth, Drawing, Point, Size};
use crate::devices::badge::{Content, Message, Mode, Setup, Speed};
use crate::devices::{self, Named};
use crate::formats::{Flaw, Foreign};
use crate::project::Project;
use crate::{disk, link};

#[derive(Deserialize)]
pub(super) struct Saved {
    messages: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    /// Chunks of eight columns, each a byte a row in hex.
    text: Vec<String>,
    #[serde(default)]
    flash: bool,
    #[serde(default)]
    marquee: bool,
    #[serde(default)]
    invert: bool,
    speed: Option<String>,
    mode: Option<String>,
}

fn code(field: &str, text: Option<&str>) -> Result<usize, String> {
    let text = text.unwrap_or("0").trim();
    usize::from_str_radix(text.to_lowercase().trim_start_matches("0x"), 16)
        .map_err(|_| format!("its {field} {text:?} is not in hex"))
}

impl Saved {
    pub(super) fn into_foreign(self, path: &Path) -> Result<Foreign, Flaw> {
        let (mut setup, mut art, mut notes) = (Setup::default(), Art::default(), Vec::new());
        for (entry, number) in self.messages.into_iter().zip(1..).filter(|(entry, _)| !entry.text.is_empty()) {
            let item = format!("message {number}");
            let mut note = |what: &str| notes.push(format!("{item}: {what}"));
            let message = entry.into_message(format!("{} {number}", disk::stem(path)), &mut art, &mut note);
            setup.messages.push(message.map_err(|what| Flaw::Item { item, what })?);
        }
        Ok(Foreign { project: Project::of(devices::Setup::Badge(setup), art), notes })
    }
}

impl Entry {
    fn into_message(self, name: String, art: &mut Art, note: &mut impl FnMut(&str)) -> Result<Message, String> {
        let chunk = |(text, number): (&String, usize)| {
            link::unhex(text.trim())
                .filter(|rows| rows.len() == HEIGHT as usize)
                .ok_or(format!("its chunk {number} is not {HEIGHT} bytes in hex"))
        };
        let chunks = self.text.iter().zip(1..).map(chunk).collect::<Result<Vec<_>, _>>()?;
        let size = Size::new(u32::try_from(8 * chunks.len()).unwrap_or(u32::MAX), HEIGHT);
        Drawing::check_shape(size, 1, 1).map_err(|error| error.to_string())?;
        let picture =
            Bitmap::from_fn(size, |Point { x, y }| lit(chunks[x as usize / 8][y as usize] << (x % 8) >= 0x80));
        let speed = code("speed", self.speed.as_deref())?;
        let speed = Speed::ALL
            .get(speed >> 4)
            .filter(|_| speed % 16 == 0)
            .ok_or("its speed is not one of 0x00, 0x10 and so on to 0x70")?;
        let mode = Mode::ALL.get(code("mode", self.mode.as_deref())?).copied();
        if mode.is_none() {
            note("its mode is one of the app's own, which a badge does not have, so it is shown in the automatic one");
        }
        let content = Content::Drawing(art.add(Drawing::still(name, Depth::Mono, picture)));
        Ok(Message {
            mode,
            speed: Some(*speed),
            flash: self.flash,
            marquee: self.marquee,
            invert: self.invert,
            ..Message::new(content)
        })
    }
}
