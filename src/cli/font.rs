//! `export --as bdf`.

use std::path::Path;

use serde_json::json;

use super::arguments::Export;
use super::input::{Input, listed};
use super::{Error, console, inspect};
use crate::art::Art;
use crate::art::font::{Font, Origin};
use crate::devices::count;
use crate::disk;
use crate::formats::fonts::{self, Source, bdf};

pub(super) fn export(arguments: &Export) -> Result<(), Error> {
    let source = &arguments.source;
    let is_font = |path: &&Path| disk::head(path).is_some_and(|head| fonts::is_font(&head));
    let (font, notes) = match source.input.as_deref().filter(is_font) {
        Some(path) => {
            let request = source.loose.font_request();
            let file = Source::read(path, Default::default())?.as_asked(&request)?;
            let usual = if file.is_scalable() { (' '..='~').collect() } else { file.characters() };
            file.whole_font(&request, &usual).map_err(|flaw| flaw.at(path))?
        }
        None => (chosen(&Input::read(source)?.art()?, arguments.item.as_deref())?, Vec::new()),
    };
    for note in notes.into_iter().chain(font.clipping()).chain(bdf::omission(&font).map(str::to_owned)) {
        console::warn(format_args!("“{}”: {note}", font.name));
    }
    let glyphs = font.glyphs.len();
    let what = format!("“{}”, {},", font.name, count(glyphs, "glyph"));
    inspect::deliver(arguments, &bdf::write(&font), &what, &[("font", json!(font.name)), ("glyphs", json!(glyphs))])
}

fn chosen(art: &Art, name: Option<&str>) -> Result<Font, Error> {
    let fonts: Vec<&Font> = art.fonts.iter().filter(|font| font.origin != Origin::Spare).collect();
    let names = listed(fonts.iter().map(|font| &font.name));
    let font = match (name, &fonts[..]) {
        (_, []) => return Err(Error::Failed("the input has no font of its own".to_owned())),
        (None, [only]) => only,
        (None, _) => return Err(Error::Usage(format!("choose with --item one of the fonts {names}"))),
        (Some(name), _) => (fonts.iter().find(|font| font.name == name))
            .or_else(|| fonts.iter().find(|font| font.name.eq_ignore_ascii_case(name)))
            .ok_or_else(|| Error::Failed(format!("there is no font called {name:?}: the fonts are {names}")))?,
    };
    if font.glyphs.is_empty() {
        return Err(Error::Failed(format!("“{}” has no glyphs for single characters", font.name)));
    }
    Ok((*font).clone())
}
