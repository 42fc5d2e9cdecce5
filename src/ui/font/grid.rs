//! All of a font's slots, under a bar of what can be done to the chosen ones.

use std::collections::BTreeSet;

use iced::widget::{column, container, row};
use iced::{Center, Element, Fill};

use super::{Message, Page};
use crate::art::font::{Font, Retouch, code};
use crate::art::{Direction, Size};
use crate::ui::commands::{Command, Commands};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, Emphasis, NEAR};
use crate::ui::widgets::{Screen, action, button, dim, icon_button, scrolling, tip};

/// Of a font with more, those around the slot in hand are shown.
const MOST_SHOWN: usize = 512;

impl Page {
    pub(super) fn grid<'a>(&self, font: &'a Font, commands: Commands) -> Element<'a, Message> {
        let slot = self.selection.slot;
        let before = font.glyphs.range(..slot).count();
        let skipped = if font.glyphs.len() > MOST_SHOWN { before.saturating_sub(MOST_SHOWN / 2) / 64 * 64 } else { 0 };
        let own = font.glyphs.keys().copied().skip(skipped).take(MOST_SHOWN);
        let slots: BTreeSet<char> = (' '..='~').chain(own).chain([slot]).collect();
        let more = (font.glyphs.len() > MOST_SHOWN)
            .then(|| dim(format!("{} glyphs in all. Type a character under Slot to go to it.", font.glyphs.len())));
        let cells = row(slots.into_iter().map(|slot| self.cell(slot, font))).wrap();
        let grid = scrolling(container(column![cells, more].spacing(NEAR)).padding([0.0, NEAR]).width(Fill));
        container(column![self.bar(font, commands), grid]).height(228).style(theme::filled(theme::tones().panel)).into()
    }

    fn bar<'a>(&self, font: &Font, commands: Commands) -> Element<'a, Message> {
        let chosen = self.selection.slots.iter().filter(|slot| font.glyphs.contains_key(slot)).count();
        let retouch = |retouch| (chosen > 0).then_some(Message::Retouch(retouch));
        let shift =
            |icon, words, direction| icon_button(icon, words, Emphasis::Quiet, retouch(Retouch::Shift(direction)));
        let named = |name, words, what| tip(action(None, name, Emphasis::Quiet, retouch(what)), words);
        let all = action(None, "All glyphs", Emphasis::Quiet, Some(Message::ChooseAll));
        let bar = row![
            tip(all, "Choose them all. Shift+click chooses a range, and Ctrl+click one more."),
            container(dim(format!("{chosen} chosen"))).width(68),
            commands.button(Command::Copy),
            commands.button(Command::Paste),
            icon_button(
                Icon::Trash2,
                "Empty the chosen slots",
                Emphasis::Quiet,
                (chosen > 0).then_some(Message::Empty)
            ),
            shift(Icon::ArrowLeft, "Shift glyphs left", Direction::Left),
            shift(Icon::ArrowRight, "Shift glyphs right", Direction::Right),
            shift(Icon::ArrowUp, "Shift glyphs up", Direction::Up),
            shift(Icon::ArrowDown, "Shift glyphs down", Direction::Down),
            named("Bolder", "Make every stroke one pixel wider", Retouch::Embolden),
            named("Wider", "Add an empty column at the right", Retouch::Widen),
            named("Narrower", "Take an empty column from the right", Retouch::Narrow),
            named("Trim", "Take all empty columns from both sides", Retouch::Trim),
        ];
        container(bar.spacing(2).align_y(Center).wrap()).padding([4.0, NEAR]).into()
    }

    fn cell<'a>(&self, slot: char, font: &Font) -> Element<'a, Message> {
        let (glyph, tones) = (font.glyphs.get(&slot), theme::tones());
        let picture: Element<Message> = match glyph {
            Some(glyph) => Screen::flat(glyph.clone(), Size::new(32, 36)).into(),
            None => container("").width(32).height(36).into(),
        };
        let is_chosen = self.selection.slots.contains(&slot);
        let colour = match glyph {
            _ if is_chosen => tones.accent,
            Some(_) if font.blemishes.contains_key(&slot.into()) => tones.warning,
            Some(_) => tones.text,
            None => tones.faint,
        };
        let name = match slot {
            ' ' => "space".to_owned(),
            _ if code(slot).is_some() => format!("{:X}", u32::from(slot)),
            _ => slot.to_string(),
        };
        let content = column![picture, dim(name).size(theme::CAPTION).color(colour)].align_x(Center);
        let button = button(content).padding(2).chosen(is_chosen).style(Emphasis::lit_if(is_chosen).style());
        let ground = if is_chosen { tones.accent.scale_alpha(0.6) } else { iced::Color::TRANSPARENT };
        let cell = container(button.on_press(Message::Click(slot))).padding(1).style(theme::rounded(ground));
        cell.id(format!("Glyph {slot}")).into()
    }
}
