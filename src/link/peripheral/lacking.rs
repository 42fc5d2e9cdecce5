//! Where the system is not asked to be a device.

use std::io;

use super::{Likeness, Notice, Visit};

pub enum Peripheral {}

impl Peripheral {
    pub async fn open(_: &Likeness) -> io::Result<(Self, String)> {
        Err(io::Error::other("only on Linux can Lightloom be a Bluetooth device, so use tcp:HOST:PORT"))
    }

    pub async fn next(&mut self) -> io::Result<Visit> {
        match *self {}
    }

    pub async fn notify(&self, _: &Notice) -> io::Result<()> {
        match *self {}
    }
}
