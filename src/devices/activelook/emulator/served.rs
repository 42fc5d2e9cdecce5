//! Glasses that an app is developed against.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use btleplug::api::bleuuid::uuid_from_u16;
use uuid::{Uuid, uuid};

use super::service::MAKER_ID;
use super::{Emulator, Stored, Usb};
use crate::devices::activelook::protocol::{Fact, Firmware, Name, SYSTEM};
use crate::devices::activelook::{MARK, PROFILE};
use crate::devices::serving::Entry;
use crate::devices::{Error, Export, Playback};
use crate::link::Medium;
use crate::link::peripheral::{Attribute, Likeness, Notice};

const COMMANDS: Uuid = uuid!("0783b03e-8535-b5a0-7140-a304d2495cb7");
const GESTURE: Uuid = uuid!("0783b03e-8535-b5a0-7140-a304d2495cbb");
const TOUCH: Uuid = uuid!("0783b03e-8535-b5a0-7140-a304d2495cbc");
const BATTERY: Uuid = uuid_from_u16(0x180F);
const BATTERY_LEVEL: Uuid = uuid_from_u16(0x2A19);
const INFORMATION: Uuid = uuid_from_u16(0x180A);
const SOFTWARE: Uuid = uuid_from_u16(0x2A28);
const FACTS: [(Uuid, Fact); 5] = [
    (uuid_from_u16(0x2A29), Fact::MAKER),
    (uuid_from_u16(0x2A24), Fact::MODEL),
    (uuid_from_u16(0x2A25), Fact::SERIAL_NUMBER),
    (uuid_from_u16(0x2A27), Fact::PLATFORM),
    (uuid_from_u16(0x2A26), Fact::FIRMWARE),
];
/// The service for updates, which they advertise.
const UPDATES: Uuid = uuid_from_u16(0xFEF5);
/// So that an app's flow control is tried: a stop after so many frames, for so many pulses. No frame is lost to it.
const PAUSES: (usize, usize) = (50, 5);

/// What the wearer does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Gesture,
    Touch,
}

/// Copies are the same glasses.
#[derive(Debug, Clone)]
pub struct Served(Arc<Mutex<Emulator>>);

/// The configuration that an export makes.
fn made_by(export: &Export, firmware: Firmware) -> Result<Option<(Name, Stored)>, Error> {
    let mut glasses = Emulator::new(firmware);
    export.load(&mut glasses, true)?;
    Ok(glasses.configurations.pop_first())
}

impl Served {
    /// With a configuration of their own, which is empty and which nobody may change.
    pub fn new(firmware: Firmware, medium: Medium) -> Self {
        let mut glasses = Emulator::new(firmware);
        (glasses.log, glasses.screen.is_live, glasses.settings.gesture) = (Some(Vec::new()), true, true);
        glasses.traits.usb = (medium == Medium::Serial).then_some(Usb::ReceiptLast);
        glasses.traits.pauses = (medium == Medium::Ble).then_some(PAUSES);
        glasses.traits.spare_frames = usize::MAX;
        if let (Firmware::Four, Ok(name)) = (firmware, SYSTEM.parse::<Name>()) {
            glasses.configurations.insert(name.clone(), Stored::default());
            (glasses.selected, glasses.system) = (Some(name.clone()), Some(name));
        }
        Self(Arc::new(Mutex::new(glasses)))
    }

    fn glasses(&self) -> MutexGuard<'_, Emulator> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn playback(&self) -> Playback {
        Playback::shared(self.0.clone())
    }

    /// Fills the configuration that they come with, which on 3.6.3 is number 1.
    pub fn stock(&self, export: &Export) -> Result<(), Error> {
        let firmware = self.glasses().firmware;
        let made = made_by(export, firmware)?.map(|(_, stored)| stored).unwrap_or_default();
        let mut glasses = self.glasses();
        let name = glasses.system.clone().unwrap_or(Name::numbered(1));
        glasses.selected.get_or_insert(name.clone());
        glasses.configurations.insert(name, made);
        Ok(())
    }

    /// Puts a project's configuration in place of the one that it had `before`, and gives its name. It is selected
    /// if it is new or the other was. The screen stays as it is.
    pub fn hold(&self, export: &Export, before: Option<&Name>) -> Result<Option<Name>, Error> {
        let firmware = self.glasses().firmware;
        let Some((name, mut stored)) = made_by(export, firmware)? else { return Ok(None) };
        let mut glasses = self.glasses();
        if let Some(old) = before.filter(|old| glasses.guard(old).is_ok()) {
            stored.ranks = glasses.configurations.remove(old).map_or(stored.ranks, |old| old.ranks);
        }
        if before.is_none() || before == glasses.selected.as_ref() {
            glasses.selected = Some(name.clone());
        }
        glasses.configurations.insert(name.clone(), stored);
        Ok(Some(name))
    }

    /// Draws what an export shows, as no app's doing.
    pub(in crate::devices) fn show(&self, export: &Export) -> Result<(), Error> {
        let mut glasses = self.glasses();
        export.load(&mut *glasses, false)?;
        glasses.reconnect();
        glasses.log = Some(Vec::new());
        Ok(())
    }

    pub fn set_battery(&self, percent: u8) {
        let mut glasses = self.glasses();
        glasses.traits.battery = percent;
        glasses.conversation.notices.push(Notice(BATTERY_LEVEL, vec![percent]));
    }

    /// An app hears of it only over Bluetooth.
    pub fn sense(&self, sense: Sense) {
        let mut glasses = self.glasses();
        let (words, characteristic) = match sense {
            Sense::Gesture if !glasses.settings.gesture => {
                return glasses.note(|| Entry::mistake("The wearer waves", "the app has switched gestures off"));
            }
            Sense::Gesture => ("The wearer waves", GESTURE),
            Sense::Touch => ("The wearer touches the button", TOUCH),
        };
        glasses.note(|| Entry::plain(words));
        glasses.conversation.notices.push(Notice(characteristic, vec![1]));
    }
}

impl Emulator {
    pub(super) fn on_the_air(&self) -> Likeness {
        let events = [GESTURE, TOUCH].map(Attribute::notifying);
        let facts = FACTS.map(|(uuid, fact)| Attribute::readable(uuid, self.fact(fact)));
        let software = Attribute::readable(SOFTWARE, "1.0.0.1".into());
        let battery = Attribute { notifies: true, ..Attribute::readable(BATTERY_LEVEL, vec![self.traits.battery]) };
        Likeness {
            name: if self.name.is_empty() { "A.Look 000001".to_owned() } else { self.name.clone() },
            advertised: vec![UPDATES],
            maker_data: Some((MAKER_ID, MARK.into())),
            services: vec![
                (COMMANDS, [PROFILE.attributes(), PROFILE.side_attributes(), events.into()].concat()),
                (INFORMATION, facts.into_iter().chain([software]).collect()),
                (BATTERY, vec![battery]),
            ],
            profile: &PROFILE,
        }
    }
}
