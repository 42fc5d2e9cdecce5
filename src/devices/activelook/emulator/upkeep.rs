//! Reading items back, looking after configurations, and being served to other programs.

use std::time::Duration;

use super::{Emulator, Usb};
use crate::devices::activelook::protocol::{Firmware, Item, Name, Reason, Response, SYSTEM, Shelf, Upkeep};
use crate::link::Medium;

impl Emulator {
    /// From here on they have a configuration of their own, which nobody may change. It is empty unless it has been
    /// written before.
    pub fn serve(&mut self, medium: Medium) {
        self.reconnect();
        self.traits.usb = (medium == Medium::Serial).then_some(Usb::ReceiptLast);
        if let (Firmware::Four, Ok(name)) = (self.firmware, SYSTEM.parse::<Name>()) {
            self.configurations.entry(name.clone()).or_default();
            self.selected.get_or_insert(name.clone());
            self.system = Some(name);
        }
    }

    pub(super) fn guard(&self, name: &Name) -> Result<(), Reason> {
        if self.system.as_ref() == Some(name) { Err(Reason::GENERAL) } else { Ok(()) }
    }

    pub(super) fn keep_up(&mut self, upkeep: Upkeep) -> Result<Option<Response>, Reason> {
        match upkeep {
            // It is on the frame, and not on the screen.
            Upkeep::Led(_) => {}
            Upkeep::Sensors(on) => (self.settings.gesture, self.settings.auto_brightness) = (on, on),
            Upkeep::Read(key) => {
                return Ok(Some(match self.items().get(&key) {
                    Some(Item::Layout(layout)) => Response::Layout(layout.clone()),
                    Some(Item::Gauge(gauge)) => Response::Gauge(*gauge),
                    Some(Item::Page(page)) => Response::Page(key.1, page.clone()),
                    _ => return Err(Reason::GENERAL),
                }));
            }
            Upkeep::CountPixels => {
                return Ok(Some(Response::LitPixels(self.screen.moment(Duration::ZERO).screen.count_lit() as u32)));
            }
            Upkeep::ReadConfiguration(name) => {
                let stored = self.configurations.get(&name).ok_or(Reason::GENERAL)?;
                let count = |shelf| stored.items.keys().filter(|key| key.0 == shelf).count() as u8;
                let counts = [Shelf::Image, Shelf::Layout, Shelf::Font, Shelf::Page, Shelf::Gauge].map(count);
                return Ok(Some(Response::Contents { version: stored.version, counts }));
            }
            Upkeep::RenameConfiguration { old, new, password } => {
                self.guard(&old)?;
                let is_allowed = self.configurations.get(&old).is_some_and(|stored| stored.password == password);
                if !is_allowed || self.configurations.contains_key(&new) {
                    return Err(Reason::GENERAL);
                }
                let stored = self.configurations.remove(&old).unwrap_or_default();
                self.configurations.insert(new.clone(), stored);
                if self.selected == Some(old) {
                    self.selected = Some(new);
                }
            }
            Upkeep::DeleteLeastUsed => {
                let others = self.configurations.iter().filter(|(name, _)| self.guard(name).is_ok());
                let name = others.min_by_key(|(_, stored)| stored.ranks).ok_or(Reason::GENERAL)?.0.clone();
                self.configurations.remove(&name);
            }
            Upkeep::CountConfigurations => {
                return Ok(Some(Response::ConfigurationCount(self.configurations.len() as u8)));
            }
        }
        Ok(None)
    }
}
