//! A conversation with one strip, ring or bar, at the pace that its firmware keeps up with.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::Instant;

use super::Error as StripError;
use super::bus::Bus;
use crate::devices::jacdac::power::Darkness;
use crate::devices::jacdac::protocol::{
    self, Command, DARK, DeviceId, GET_COLOURS, RUN, Register, Rgb, SET_COLOURS, Service, Verb,
};
use crate::devices::jacdac::{MAX_PIXELS, export, timing};
use crate::devices::{Error, Named};
use crate::link::{Link, Medium, Watch};

/// For whatever else a strip's firmware has to do before it comes to a program.
const MARGIN: Duration = Duration::from_millis(3);

pub struct Session<'a> {
    bus: Bus<'a>,
    /// As it was last read.
    length: Option<u16>,
    /// Whether the repeats are known to be 1.
    once: bool,
    /// When it was last told to change anything.
    changed_at: Option<Instant>,
}

impl<'a> Session<'a> {
    /// With no strip named, there has to be just one.
    pub async fn greet(link: &'a mut Link, wanted: Option<DeviceId>) -> Result<Self, Error> {
        Ok(Self { bus: Bus::join(link, wanted).await?, length: None, once: false, changed_at: None })
    }

    pub fn id(&self) -> DeviceId {
        self.bus.strip.id
    }

    pub fn service(&self) -> Service {
        self.bus.strip.service
    }

    /// What to tell the user, if there were others to choose.
    pub fn choice(&self) -> Option<String> {
        let others: Vec<String> = self.bus.strip.passed_over.iter().map(|id| format!("--strip {id}")).collect();
        (!others.is_empty()).then(|| {
            format!(
                "the strip {} was chosen. For a ring or bar on the same bus, give {}",
                self.id(),
                others.join(" or ")
            )
        })
    }

    pub(super) fn watch(&self) -> Watch {
        self.bus.link.watch.clone()
    }

    /// The virtual strip has no clock, and nobody watches it as it is sent to.
    pub(super) fn keeps_time(&self) -> bool {
        self.bus.link.medium() != Medium::Virtual
    }

    pub(super) async fn idle(&mut self, until: Instant) -> Result<(), Error> {
        if self.keeps_time() { self.bus.idle(until).await } else { Ok(()) }
    }

    /// Nothing for a register that the strip does not have.
    pub async fn get(&mut self, register: Register) -> Result<Option<u16>, Error> {
        let Some(command) = self.service().get(register) else { return Ok(None) };
        let value = self.bus.ask(command, register.is_optional()).await?.and_then(|bytes| register.read(&bytes));
        if register == Register::Pixels {
            self.length = value;
        }
        Ok(value)
    }

    pub(super) async fn length(&mut self) -> Result<u16, Error> {
        let length = if self.length.is_some() { self.length } else { self.get(Register::Pixels).await? };
        Ok(length.ok_or(StripError::NoRegister(Register::Pixels))?.min(MAX_PIXELS))
    }

    /// The longest that a program waits to be started.
    async fn busy_time(&mut self) -> Result<Duration, Error> {
        Ok(timing::clocking_out(self.length().await?) * 9 / 8 + MARGIN)
    }

    /// Waits until the last change has reached the LEDs, as the actual brightness follows only then.
    async fn settle(&mut self) -> Result<(), Error> {
        let Some(changed_at) = self.changed_at.take() else { return Ok(()) };
        let busy = self.busy_time().await?;
        self.idle(changed_at + timing::REFRESH + 2 * busy).await
    }

    async fn values(&mut self, registers: &[Register]) -> Result<BTreeMap<Register, u16>, Error> {
        self.settle().await?;
        let mut values = BTreeMap::new();
        for &register in registers {
            values.extend(self.get(register).await?.map(|value| (register, value)));
        }
        Ok(values)
    }

    /// Every register that the strip has.
    pub async fn registers(&mut self) -> Result<BTreeMap<Register, u16>, Error> {
        self.values(Register::ALL).await
    }

    /// Why nothing of what it was sent can be seen, if that is so. Fails if any of that was refused.
    pub(super) async fn darkness(&mut self) -> Result<Option<Darkness>, Error> {
        let registers = [Register::Intensity, Register::ActualBrightness, Register::MaxPower, Register::Pixels];
        Ok(Darkness::of(&self.values(&registers).await?))
    }

    async fn order(&mut self, packets: Vec<protocol::Packet>) -> Result<bool, Error> {
        let first_try = self.bus.order(packets).await?;
        self.changed_at = Some(Instant::now());
        Ok(first_try)
    }

    async fn set(&mut self, register: Register, value: u16) -> Result<(), Error> {
        let command = match (self.service().set(register), self.service().get(register)) {
            (Some(command), _) => command,
            (None, Some(_)) => return Err(StripError::Fixed(register).into()),
            (None, None) => return Err(StripError::NoRegister(register).into()),
        };
        self.once &= register != Register::Repeats;
        self.order(vec![self.bus.packet(command, register.bytes(value))]).await.map(drop)
    }

    /// Writes a register, and reads it back: a strip that is sold with its lights keeps some as they are.
    pub async fn change(&mut self, register: Register, wanted: u16) -> Result<(), Error> {
        if (self.service(), register, wanted) == (Service::Strip, Register::Intensity, 0) {
            self.darken().await?;
        } else {
            self.set(register, wanted).await?;
        }
        let kept = self.get(register).await?.ok_or(StripError::NoRegister(register))?;
        // The firmware counts the repeats down as it goes.
        if kept != wanted && register != Register::Repeats {
            return Err(StripError::Refused { register, wanted, kept }.into());
        }
        // A strip that was dimmed takes seconds to climb back, unless its intensity is written.
        if register == Register::MaxPower
            && let Some(intensity) = self.get(Register::Intensity).await?
        {
            self.set(Register::Intensity, intensity).await?;
        }
        Ok(())
    }

    /// At intensity 0 the LEDs stay as they are until a program comes, which cuts their power. Going by way of 1 is for
    /// modules that cannot cut it. The pixels are kept.
    async fn darken(&mut self) -> Result<(), Error> {
        for intensity in [1, 0] {
            self.set(Register::Intensity, intensity).await?;
            self.run(&[Command::Do(Verb::Show, Vec::new())], 1).await?;
            self.settle().await?;
        }
        Ok(())
    }

    /// Starts a program on a strip, once the one before has started. 0 repeats is for ever. Tells whether it is sure
    /// to have been started just once.
    pub(super) async fn run(&mut self, program: &[Command], repeats: u16) -> Result<bool, Error> {
        let busy = self.busy_time().await?;
        self.idle(self.bus.free_at).await?;
        let (mut started, mut sure) = (false, true);
        for packets in protocol::starting(self.bus.strip.index, program, repeats, self.once) {
            started |= packets.iter().any(|packet| packet.command == RUN);
            sure &= self.order(packets).await? || !started;
        }
        self.once = repeats == 1;
        self.bus.free_at = Instant::now() + busy;
        Ok(sure)
    }

    /// Shows a picture, whatever was shown before.
    pub(super) async fn show(&mut self, pixels: &[Rgb]) -> Result<(), Error> {
        if self.service() == Service::Led {
            return self.order(vec![self.bus.packet(SET_COLOURS, pixels.as_flattened().to_vec())]).await.map(drop);
        }
        for program in export::picture(pixels) {
            self.run(&program, 1).await?;
        }
        Ok(())
    }

    /// What a ring or bar is showing.
    pub(super) async fn colours(&mut self) -> Result<Vec<Rgb>, Error> {
        let bytes = self.bus.ask(GET_COLOURS, false).await?.ok_or(StripError::NotImplemented("tell its pixels"))?;
        let mut pixels = bytes.as_chunks().0.to_vec();
        pixels.resize(self.length().await?.into(), DARK);
        Ok(pixels)
    }
}
