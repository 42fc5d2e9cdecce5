//! Reading items back, and looking after configurations.

use std::time::Duration;

use super::{Emulator, Refusal};
use crate::devices::activelook::protocol::{Item, Key, Name, Response, Shelf, Upkeep};

impl Emulator {
    pub(super) fn guard(&self, name: &Name) -> Result<(), Refusal> {
        if self.system.as_ref() == Some(name) { Err(Refusal::System(name.clone())) } else { Ok(()) }
    }

    pub(super) fn keep_up(&mut self, upkeep: Upkeep) -> Result<Option<Response>, Refusal> {
        match upkeep {
            // It is on the frame, and not on the screen.
            Upkeep::Led(_) => {}
            Upkeep::Sensors(on) => (self.settings.gesture, self.settings.auto_brightness) = (on, on),
            Upkeep::Read(key) => {
                return Ok(Some(match self.items().get(&key) {
                    Some(Item::Layout(layout)) => Response::Layout(layout.clone()),
                    Some(Item::Gauge(gauge)) => Response::Gauge(*gauge),
                    Some(Item::Page(page)) => Response::Page(key.1, page.clone()),
                    _ => return Err(Refusal::NoItem(key)),
                }));
            }
            Upkeep::ReadPages => {
                let page = |(key, item): (&Key, &Item)| match item {
                    Item::Page(page) => Some((key.1, page.clone())),
                    _ => None,
                };
                return Ok(Some(Response::Pages(self.items().iter().filter_map(page).collect())));
            }
            Upkeep::Service(service) => return self.service(service),
            Upkeep::CountPixels => {
                return Ok(Some(Response::Count(self.screen.moment(Duration::ZERO).screen.count_lit() as u32)));
            }
            Upkeep::ReadConfiguration(name) => {
                let stored = self.configurations.get(&name).ok_or(Refusal::NoConfiguration(name))?;
                let count = |shelf| stored.items.keys().filter(|key| key.0 == shelf).count() as u8;
                let counts = [Shelf::Image, Shelf::Layout, Shelf::Font, Shelf::Page, Shelf::Gauge].map(count);
                return Ok(Some(Response::Contents { version: stored.version, counts }));
            }
            Upkeep::RenameConfiguration { old, new, password } => {
                self.guard(&old)?;
                match self.configurations.get(&old) {
                    None => return Err(Refusal::NoConfiguration(old)),
                    Some(stored) if stored.password != password => return Err(Refusal::Password(old)),
                    _ if self.configurations.contains_key(&new) => return Err(Refusal::NameTaken(new)),
                    _ => {}
                }
                let stored = self.configurations.remove(&old).unwrap_or_default();
                self.configurations.insert(new.clone(), stored);
                if self.selected == Some(old) {
                    self.selected = Some(new);
                }
            }
            Upkeep::DeleteLeastUsed => {
                let others = self.configurations.iter().filter(|(name, _)| self.guard(name).is_ok());
                let name = others.min_by_key(|(_, stored)| stored.ranks).ok_or(Refusal::NoneToDelete)?.0.clone();
                self.configurations.remove(&name);
            }
            Upkeep::CountConfigurations => {
                return Ok(Some(Response::ConfigurationCount(self.configurations.len() as u8)));
            }
        }
        Ok(None)
    }
}
