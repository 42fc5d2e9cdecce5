//! The document: art, and the devices that it is for.

pub mod clashes;
mod document;
pub mod examples;
pub mod file;
mod history;
pub mod recent;
pub mod recovery;

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

pub use document::{Document, Snapshot, State};
pub use history::Place;

use crate::art::font::{FontId, Wanted};
use crate::art::{Art, Drawing, DrawingId, LayerKind, Lettering, TextFont, unique_name};
use crate::devices::{Kind, OfKind, Setup};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Project {
    pub art: Art,
    pub devices: Vec<Device>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Device {
    pub name: String,
    pub setup: Setup,
}

impl Project {
    /// A project with one device, and something to start with.
    pub fn for_device(kind: Kind) -> Self {
        let mut project = Self::of(kind.setup(), Art::default());
        project.devices[0].setup.driver_mut().begin(kind.model().target, &mut project.art);
        project
    }

    /// Nothing happens unless the device is of the kind whose setup `change` takes.
    pub fn change<S: OfKind, T>(&mut self, device: usize, change: impl FnOnce(&mut S, &mut Art) -> T) -> Option<T> {
        let setup = S::of_mut(&mut self.devices.get_mut(device)?.setup)?;
        Some(change(setup, &mut self.art))
    }

    pub fn add_device(&mut self, kind: Kind) -> usize {
        let name = unique_name(kind.model().product, self.devices.iter().map(|device| device.name.as_str()));
        self.devices.push(Device { name, setup: kind.setup() });
        self.devices.len() - 1
    }

    /// The drawing that a project opens on, unless its first device has more to show.
    pub fn first_drawing(&self) -> Option<DrawingId> {
        let draws = self.devices.first().is_none_or(|device| device.setup.driver().opens_on_drawing());
        self.art.drawings.first().filter(|_| draws).map(|drawing| drawing.id)
    }

    pub fn device_of(&self, kind: Kind) -> Option<usize> {
        self.devices.iter().position(|device| device.setup.kind() == kind)
    }

    /// A device of a kind, `preferred` if that is one. Where there is none, one is added.
    pub fn device_for(&mut self, kind: Kind, preferred: usize) -> usize {
        let preferred = self.devices.get(preferred).filter(|device| device.setup.kind() == kind).map(|_| preferred);
        preferred.or(self.device_of(kind)).unwrap_or_else(|| self.add_device(kind))
    }

    /// Adds a drawing, and has a device use it if that has room.
    pub fn add_drawing(&mut self, drawing: Drawing, device: Option<usize>) -> DrawingId {
        let id = self.art.add(drawing);
        if let Some(device) = device.and_then(|device| self.devices.get_mut(device)) {
            device.setup.driver_mut().adopt(id, &self.art);
        }
        id
    }

    /// Adds pictures from elsewhere. They take the place of the empty drawing that a new project starts with.
    pub fn import(&mut self, drawings: Vec<Drawing>, device: Option<usize>) -> Vec<DrawingId> {
        if !drawings.is_empty() {
            self.discard_blank();
        }
        drawings.into_iter().map(|drawing| self.add_drawing(drawing, device)).collect()
    }

    fn discard_blank(&mut self) {
        if let [only] = self.art.drawings.as_slice()
            && only.is_blank()
        {
            self.delete_drawing(only.id);
        }
    }

    /// Takes in what another program's file held. Tells which device has it now.
    pub fn absorb(&mut self, other: Self, preferred: usize) -> Option<usize> {
        self.discard_blank();
        let fonts: HashMap<_, _> = other.art.fonts.into_iter().map(|font| (font.id, self.art.add_font(font))).collect();
        let mut drawings = HashMap::new();
        for mut drawing in other.art.drawings {
            for layer in &mut drawing.layers {
                if let LayerKind::Text(Lettering { font: TextFont::Own(id), .. }) = &mut layer.kind {
                    *id = fonts.get(id).copied().unwrap_or(*id);
                }
            }
            let old_ids = Vec::from_iter(std::iter::once(drawing.id).chain(drawing.tags.iter().map(|tag| tag.id)));
            let id = self.art.add(drawing);
            drawings.extend(old_ids.into_iter().zip(self.ids_in(id)));
        }
        let mut taker = None;
        for Device { mut setup, .. } in other.devices {
            let (drawing_ids, font_ids) = setup.contents_mut().ids_mut();
            drawing_ids.into_iter().for_each(|id| *id = drawings.get(id).copied().unwrap_or(*id));
            font_ids.into_iter().for_each(|id| *id = fonts.get(id).copied().unwrap_or(*id));
            taker = Some(self.device_for(setup.kind(), preferred));
            self.devices[taker?].setup.absorb(setup);
        }
        taker
    }

    /// A project of one device.
    pub fn of(setup: Setup, art: Art) -> Self {
        Self { art, devices: vec![Device { name: setup.kind().model().product.to_owned(), setup }] }
    }

    /// The setup of the device that [`Self::device_for`] would give, with nothing to send.
    pub fn bare_setup(&self, kind: Kind, preferred: usize) -> Setup {
        let mut candidates = self.devices.get(preferred).into_iter().chain(&self.devices);
        candidates.find(|device| device.setup.kind() == kind).map_or_else(|| kind.setup(), |device| device.setup.bare())
    }

    /// Gives it a name that no other has, and has the texts that show it follow.
    pub fn rename_drawing(&mut self, id: DrawingId, name: &str) {
        let others = self.art.drawings.iter().filter(|drawing| drawing.id != id);
        let name = unique_name(name, others.map(|drawing| drawing.name.as_str()));
        if let Some(drawing) = self.art.drawing_mut(id) {
            self.devices.iter_mut().for_each(|device| device.setup.contents_mut().follow_rename(&drawing.name, &name));
            drawing.name = name;
        }
    }

    pub fn wanted_glyphs(&self) -> Vec<Wanted> {
        let of_devices = self.devices.iter().flat_map(|device| device.setup.contents().wanted_glyphs(&self.art));
        of_devices.chain(self.art.wanted_glyphs()).collect()
    }

    /// A drawing's id and those of its tags, or a tag's alone.
    pub fn ids_in(&self, drawing: DrawingId) -> Vec<DrawingId> {
        let tags = self.art.drawing(drawing).into_iter().flat_map(|drawing| &drawing.tags);
        std::iter::once(drawing).chain(tags.map(|tag| tag.id)).collect()
    }

    /// The devices that would lose something if a drawing or a tag were deleted.
    pub fn users(&self, drawing: DrawingId) -> impl Iterator<Item = &Device> {
        let (ids, name) = (self.ids_in(drawing), self.art.drawing(drawing).map(|drawing| &drawing.name));
        self.devices.iter().filter(move |device| {
            let contents = device.setup.contents();
            contents.drawings().iter().any(|id| ids.contains(id)) || name.is_some_and(|name| contents.mentions(name))
        })
    }

    pub fn delete_font(&mut self, id: FontId) {
        self.art.fonts.retain(|font| font.id != id);
        self.devices.iter_mut().for_each(|device| device.setup.contents_mut().forget_font(id));
    }

    /// Or a tag, whose frames stay.
    pub fn delete_drawing(&mut self, id: DrawingId) {
        self.art.drawings.retain(|drawing| drawing.id != id);
        self.art.drawings.iter_mut().for_each(|drawing| drawing.tags.retain(|tag| tag.id != id));
        self.forget_what_has_gone();
    }

    fn forget_what_has_gone(&mut self) {
        self.art.refresh();
        for contents in self.devices.iter_mut().map(|device| device.setup.contents_mut()) {
            contents
                .drawings()
                .into_iter()
                .filter(|&id| self.art.drawing(id).is_none())
                .for_each(|id| contents.forget(id));
        }
    }

    /// After a change: texts follow their fonts and depths, and tags and the setups that show them follow their frames.
    fn follow(&mut self, before: &Self) {
        if (self.art.fonts != before.art.fonts || self.art.letterings().ne(before.art.letterings()))
            && let Err(error) = self.art.set_texts()
        {
            tracing::warn!("a text layer keeps its old picture: {error}");
        }
        if self.art.drawings.iter().chain(&before.art.drawings).any(|drawing| !drawing.tags.is_empty()) {
            self.forget_what_has_gone();
        }
    }
}
