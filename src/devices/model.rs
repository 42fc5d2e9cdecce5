//! The fixed facts about a kind of device.

use super::Named;
use crate::art::convert::Target;
use crate::art::glow::Look;
use crate::link::UsbId;
use crate::link::ble::Profile;
use crate::link::radio::Advert;

#[derive(Debug)]
pub struct Model {
    /// The name on the command line.
    pub key: &'static str,
    pub name: &'static str,
    /// The name under which it is sold.
    pub product: &'static str,
    /// A few words to choose it by.
    pub about: &'static str,
    /// What it shows, which is what a new drawing for it is like.
    pub target: Target,
    pub look: Look,
    /// What is said below its screen, where that is not just what the device will show.
    pub caveat: Option<&'static str>,
    pub reach: Reach,
    pub examples: &'static [Example],
}

/// A project in `projects/`, built into the program.
#[derive(Debug, Clone, Copy)]
pub struct Example {
    pub name: &'static str,
    pub about: &'static str,
    pub text: &'static str,
}

/// How a kind of device is found and connected to.
#[derive(Debug)]
pub struct Reach {
    pub ble: Option<Bluetooth>,
    pub usb: Option<Usb>,
    /// The port on which its hub usually listens, if it can be reached through one.
    pub tcp: Option<u16>,
    /// What to do when it is not in reach.
    pub wake: &'static str,
    /// The baud rate, if it can be reached through a serial port.
    pub baud: Option<u32>,
    /// Whether it can show the canvas while it is drawn on.
    pub live: bool,
}

#[derive(Debug)]
pub struct Bluetooth {
    pub profile: &'static Profile,
    pub advertises: fn(&Advert) -> bool,
}

/// What a bare `usb` stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Usb {
    Hid(UsbId),
    Serial(UsbId),
}

impl Reach {
    /// The addresses that can be used, as they are typed.
    pub fn ways(&self) -> Vec<&'static str> {
        let ways = [
            (self.ble.is_some(), "ble:NAME"),
            (self.usb.is_some(), "usb"),
            (self.baud.is_some(), "serial:PATH"),
            (self.tcp.is_some(), "tcp:HOST:PORT"),
        ];
        ways.into_iter().filter_map(|(open, way)| open.then_some(way)).collect()
    }
}

/// Every firmware that changes what is sent to some device.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Firmware {
    Oem,
    Open,
    Three,
    Four,
}

impl Named for Firmware {
    const ALL: &'static [Self] = &[Self::Oem, Self::Open, Self::Three, Self::Four];

    fn key(self) -> String {
        let key = match self {
            Self::Oem => "oem",
            Self::Open => "open",
            Self::Three => "3",
            Self::Four => "4",
        };
        key.to_owned()
    }
}
