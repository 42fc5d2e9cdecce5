//! Making a font for the glasses, and what it takes of their room.

use super::Message;
use crate::art::font::{Font, FontId};
use crate::art::{Art, Bitmap};
use crate::devices::activelook::protocol::{Firmware, Shelf, font as stored};
use crate::devices::activelook::{FontSlot, Setup};
use crate::devices::{Meter, OfKind};
use crate::project::Document;
use crate::ui::deed::{Deed, FontManner, FontOrder};

/// Digits, as large as a dashboard has them. All of ASCII would not fit at that size.
pub fn order() -> FontOrder {
    let weigh = |font: &Font| {
        let bytes = stored::length(font, Firmware::Four);
        format!("{} glyphs, in {bytes} of the glasses' {} bytes.", font.glyphs.len(), stored::MAX_BYTES)
    };
    let then = Box::new(|font| Deed::tell(Message::TakeFont(font)));
    let manner = FontManner::Stored { range: (' ', ':'), weigh, gather: stored::gather };
    FontOrder { height: 48, tallest: FontOrder::TALLEST, manner, sample: "12:45".to_owned(), then }
}

/// Adds it to the project, and to its glasses if it has any.
pub fn take(font: Font, chosen: usize, document: &mut Document) -> FontId {
    document.edit("Font", |project| {
        let font = project.art.add_font(font);
        if project.device_of(Setup::KIND).is_some() {
            let device = project.device_for(Setup::KIND, chosen);
            project.change(device, |setup: &mut Setup, _: &mut Art| {
                setup.free_id(Shelf::Font).map(|id| setup.fonts.push(FontSlot { id, font }))
            });
        }
        font
    })
}

pub fn meters(setup: &Setup, font: &Font, glyph: Option<&Bitmap>) -> Vec<Meter> {
    if setup.fonts.iter().all(|slot| slot.font != font.id) {
        return Vec::new();
    }
    let own = glyph.map_or(0, |glyph| stored::glyph_bytes(glyph, font.spacing).len());
    vec![
        Meter { name: "This glyph, bytes".to_owned(), used: own, limit: stored::MAX_GLYPH_BYTES },
        Meter {
            name: "The font, bytes".to_owned(),
            used: stored::length(font, setup.firmware),
            limit: stored::MAX_BYTES,
        },
    ]
}
