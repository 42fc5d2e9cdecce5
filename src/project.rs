//! The document: art, and the devices that it is for.

mod document;
pub mod examples;
pub mod file;
mod history;
pub mod icons;
pub mod recent;

use serde::{Deserialize, Serialize};

pub use document::{Document, Snapshot};
pub use history::Place;

use crate::art::{Art, Drawing, DrawingId, unique_name};
use crate::devices::{Kind, Setup, l8};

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
    /// A project with one device, and an empty drawing for it.
    pub fn for_device(kind: Kind) -> Self {
        let (mut project, target) = (Self::default(), kind.model().target);
        let device = project.add_device(kind);
        project.add_drawing(Drawing::blank("Drawing 1", target.screen, target.depth), Some(device));
        project
    }

    /// A project of all that an L8 holds, with notes on what could not be kept as it is.
    pub fn pulled(holdings: &l8::Holdings) -> (Self, Vec<String>) {
        let mut art = Art::default();
        let (setup, notes) = holdings.pull(&mut art);
        (Self { art, devices: vec![Device { name: l8::MODEL.product.to_owned(), setup: Setup::L8(setup) }] }, notes)
    }

    /// Nothing happens unless the device is an L8.
    pub fn change_l8<T>(&mut self, device: usize, change: impl FnOnce(&mut l8::Setup, &mut Art) -> T) -> Option<T> {
        let Setup::L8(setup) = &mut self.devices.get_mut(device)?.setup else { return None };
        Some(change(setup, &mut self.art))
    }

    pub fn add_device(&mut self, kind: Kind) -> usize {
        let name = unique_name(kind.model().product, self.devices.iter().map(|device| device.name.as_str()));
        self.devices.push(Device { name, setup: kind.setup() });
        self.devices.len() - 1
    }

    pub fn device_of(&self, kind: Kind) -> Option<usize> {
        self.devices.iter().position(|device| device.setup.kind() == kind)
    }

    /// A device of a kind, `preferred` if that is one. Where there is none, one is added if it could be sent to.
    pub fn device_for(&mut self, kind: Kind, preferred: usize) -> Option<usize> {
        let preferred = self.devices.get(preferred).filter(|device| device.setup.kind() == kind).map(|_| preferred);
        preferred.or(self.device_of(kind)).or_else(|| kind.reach().is_ok().then(|| self.add_device(kind)))
    }

    /// Adds a drawing, and has a device use it if that has room.
    pub fn add_drawing(&mut self, drawing: Drawing, device: Option<usize>) -> DrawingId {
        let id = self.art.add(drawing);
        if let Some(Ok(driver)) =
            device.and_then(|device| self.devices.get_mut(device)).map(|device| device.setup.driver_mut())
        {
            driver.adopt(id);
        }
        id
    }

    /// Adds pictures from elsewhere. They take the place of the empty drawing that a new project starts with.
    pub fn import(&mut self, drawings: Vec<Drawing>, device: Option<usize>) -> Vec<DrawingId> {
        let untouched = |drawing: &Drawing| drawing.cels().count() == 1 && drawing.cels().all(|cel| cel.is_clear());
        if let ([only], false) = (self.art.drawings.as_slice(), drawings.is_empty())
            && untouched(only)
        {
            self.delete_drawing(only.id);
        }
        drawings.into_iter().map(|drawing| self.add_drawing(drawing, device)).collect()
    }

    /// The devices that would lose something if a drawing were deleted.
    pub fn users(&self, drawing: DrawingId) -> impl Iterator<Item = &Device> {
        self.devices.iter().filter(move |device| device.setup.contents().drawings().contains(&drawing))
    }

    pub fn delete_drawing(&mut self, id: DrawingId) {
        self.art.drawings.retain(|drawing| drawing.id != id);
        self.devices.iter_mut().for_each(|device| device.setup.contents_mut().forget(id));
    }
}
