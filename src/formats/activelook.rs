//! The files of ActiveLook's own tool: its hex file of commands, and its `config.json`.

mod config;

use std::collections::BTreeMap;

use super::device::{File, Formats};
use super::fonts::{self, Source};
use super::{Error, Flaw, Foreign};
use crate::art::font::Font;
use crate::art::{Art, Depth, Drawing, Millis, Size};
use crate::devices::activelook::protocol::image::Format;
use crate::devices::activelook::protocol::{self, Assembler, Decoder, Firmware, Id, Item, Key, Request, Shelf, Step};
use crate::devices::activelook::{Animation, FontSlot, Image, Setup, turn};
use crate::devices::{self, Packet};
use crate::project::Project;

pub(super) const FORMATS: Formats = Formats {
    extensions: &["json", "hex", "txt", "ttf", "otf", "ttc", "woff", "woff2", "bdf", "pcf", "otb", "gz"],
    read,
    from_font: Some(from_font),
};

fn read(file: &File) -> Option<Result<Foreign, Error>> {
    if file.first_packet_starts_with(&[0xFF]) {
        return Some(from_commands(&file.packets).map_err(|flaw| flaw.at(file.path)));
    }
    file.has_key(&config::KEYS).then(|| config::read(file.json()?, file.path))
}

/// A configuration that is being read. Layouts wait for the pictures, by whose sizes they are turned.
#[derive(Default)]
struct Reading {
    setup: Setup,
    art: Art,
    layouts: Vec<(Id, Option<String>, protocol::Layout)>,
    pages: Vec<(Id, protocol::Page)>,
    notes: Vec<String>,
}

impl Reading {
    fn add_font(&mut self, id: Id, font: Font) {
        self.setup.fonts.push(FontSlot { id, font: self.art.add_font(font) });
    }

    fn add_image(&mut self, id: Id, drawing: Drawing, format: Format) {
        let (alpha, packed) = (format == Format::Alpha, format == Format::KeptPacked);
        self.setup.images.push(Image { id, drawing: self.art.add(drawing), alpha, packed });
    }

    /// On 3.6.3 every export begins by deleting all images.
    fn note_deletion(&mut self, key: Key) {
        let is_implied = self.setup.firmware == Firmware::Three && key.0 == Shelf::Image;
        if !is_implied && !self.setup.deletions.contains(&key) {
            self.setup.deletions.push(key);
        }
    }

    fn add_animation(&mut self, id: Id, drawing: Drawing) {
        self.setup.animations.push(Animation { id, drawing: self.art.add(drawing) });
    }

    fn finish(mut self) -> Foreign {
        for (id, name, stored) in self.layouts {
            let mut layout = turn::layout_back(id, &stored, |key| {
                self.setup.picture_size(key, &self.art).unwrap_or(Size::new(0, 0))
            });
            layout.name = name.unwrap_or(layout.name);
            self.setup.layouts.push(layout);
        }
        self.setup.pages = self
            .pages
            .iter()
            .map(|(id, page)| turn::page_back(*id, page, |id| Some(self.setup.layout(id)?.region)))
            .collect();
        Foreign { project: Project::of(devices::Setup::ActiveLook(self.setup), self.art), notes: self.notes }
    }
}

/// A configuration of one font, with all of ASCII unless other characters are asked for.
fn from_font(source: &Source, request: &fonts::Request) -> Result<Foreign, Flaw> {
    let (mut font, notes) = source.whole_font(request, &Vec::from_iter(' '..='~'))?;
    let mut reading = Reading { notes, ..Reading::default() };
    reading.notes.extend(protocol::font::gather(&mut font, request.characters.as_deref().unwrap_or_default()));
    reading.add_font(Id(4), font);
    Ok(reading.finish())
}

fn from_commands(packets: &[Packet]) -> Result<Foreign, Flaw> {
    let damaged = |cause: String| Flaw::Damaged { format: "ActiveLook", cause };
    let opens = |command: u8| packets.iter().any(|packet| packet.get(1) == Some(&command));
    let firmware = if opens(0xA1) && !opens(0xD0) { Firmware::Three } else { Firmware::Four };
    let (mut decoder, mut assembler, mut items, mut reading) =
        (Decoder::default(), Assembler::new(firmware), BTreeMap::new(), Reading::default());
    reading.setup.firmware = firmware;
    for (packet, number) in packets.iter().zip(1..) {
        decoder.push(packet);
        let frame = decoder
            .next_frame()
            .and_then(Result::ok)
            .filter(|_| decoder.is_empty())
            .ok_or_else(|| damaged(format!("command {number} has a wrong length or end")))?;
        if assembler.is_waiting() && packets[number - 2].get(1) != Some(&frame.command) {
            return Err(damaged(format!("the item before command {number} is cut short")));
        }
        match assembler.take(&frame) {
            Ok(Some(request)) => apply(request, &mut items, &mut reading),
            Ok(None) => {}
            Err(error @ protocol::AssemblyError::Unknown(_)) => reading.notes.push(format!("{error}, and is left out")),
            Err(error) => return Err(damaged(format!("at command {number}, {error}"))),
        }
    }
    if assembler.is_waiting() {
        return Err(damaged("its last item is cut short".to_owned()));
    }
    if !reading.setup.drawn_by_file.is_empty() {
        reading.notes.push("its commands that draw are shown by render and send, but not kept or exported".to_owned());
    }
    reading.notes.dedup();
    items.iter().try_for_each(|(&key, item)| {
        decode(key, item, &items, &mut reading).ok_or_else(|| damaged(format!("{key} cannot be decoded")))
    })?;
    Ok(reading.finish())
}

fn apply(request: Request, items: &mut BTreeMap<Key, Item>, reading: &mut Reading) {
    let setup = &mut reading.setup;
    match request {
        Request::Open { name, version, password } => {
            (setup.configuration, setup.version, setup.password) = (name.to_string(), version, password)
        }
        Request::OpenNumbered { number, version, .. } => (setup.number, setup.version) = (number, version),
        Request::Save(Id::EVERY, item) => {
            _ = items
                .insert(Key(item.shelf(), Id(items.keys().filter(|key| key.0 == item.shelf()).count() as u8)), item)
        }
        Request::Save(id, item) => _ = items.insert(Key(item.shelf(), id), item),
        Request::Delete(shelf, id) => {
            items.retain(|key, _| key.0 != shelf || (key.1 != id && id != Id::EVERY));
            reading.note_deletion(Key(shelf, id));
        }
        Request::MoveLayout(id, place) => match items.get_mut(&Key(Shelf::Layout, id)) {
            Some(Item::Layout(layout)) => layout.at = place,
            _ => reading.notes.push(format!("it moves layout {id}, which it does not hold")),
        },
        Request::Select(_) | Request::SelectNumbered(_) | Request::Ask(_) => {}
        request if request.draws() => setup.drawn_by_file.push(request),
        request => {
            let command = request.frames(setup.firmware.into()).first().map_or(0, |frame| frame.command);
            reading.notes.push(format!("command {command:02X} is no part of a configuration, and is left out"));
        }
    }
}

fn decode(key @ Key(shelf, id): Key, item: &Item, all: &BTreeMap<Key, Item>, reading: &mut Reading) -> Option<()> {
    let name = format!("{shelf:?} {id}");
    match item {
        Item::Font(font) => reading.add_font(id, Font { name, ..font.decode()? }),
        Item::Image(image) => {
            let alpha = image.format == Format::Alpha;
            reading.add_image(id, Drawing::still(name, Depth::Grey, image.decode()?.turned_back(alpha)), image.format);
        }
        Item::Animation(animation) => {
            // Only a layout that plays it tells its pace.
            let mut steps = all
                .values()
                .flat_map(|item| if let Item::Layout(layout) = item { layout.steps.as_slice() } else { &[] });
            let delay = steps.find_map(|step| {
                if let Step::Animation { id, delay, .. } = *step {
                    (Key(Shelf::Animation, id) == key).then_some(Millis::new(delay.into()))
                } else {
                    None
                }
            });
            let frames = animation
                .decode()?
                .into_iter()
                .map(|picture| (picture.turned_back(false), delay.unwrap_or(Millis::DEFAULT)));
            reading.add_animation(id, Drawing::animated(name, Depth::Grey, frames)?);
        }
        Item::Gauge(gauge) => reading.setup.gauges.push(turn::gauge_back(id, *gauge)),
        Item::Layout(layout) => reading.layouts.push((id, None, layout.clone())),
        Item::Page(page) => reading.pages.push((id, page.clone())),
    }
    Some(())
}
