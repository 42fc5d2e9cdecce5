//! A strip, ring or bar in software, behind a hub or a USB bridge.
//!
//! As the preview and the virtual device it has no clock, and works out at once all that a program will show. Made
//! [`Emulator::timed`], it takes the time that a module does, and loses what a module loses.

mod film;
mod firmware;

use std::collections::BTreeMap;
use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use film::Film;

use self::firmware::Firmware;
use super::protocol::{
    self, Command, DARK, Decoder, DeviceId, Frame, Framing, GET_COLOURS, Packet, RUN, Register, Rgb, SET_COLOURS,
    Service, Variant,
};
use super::{MAX_PIXELS, Setup, Shape, power};
use crate::art::Bitmap;
use crate::devices::{Moment, Named, playback};
use crate::disk::{self, DataFolder};
use crate::link::{Channel, Medium, Peer};

pub const ID: DeviceId = DeviceId(*b"lightloo");
const FILE: &str = "virtual/jacdac.ron";
/// It announces itself when it has been asked this often what it has to say.
const ANNOUNCE_EVERY: usize = 10;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Emulator {
    pub id: DeviceId,
    #[serde(default)]
    pub service: Service,
    /// One that is not here is not implemented.
    pub registers: BTreeMap<Register, u16>,
    pub pixels: Vec<Rgb>,
    /// The project's strip that it was last made like.
    like: (u16, Shape),
    #[serde(skip)]
    film: Film,
    #[serde(skip)]
    firmware: Option<Firmware>,
    #[serde(skip)]
    conversation: Conversation,
}

#[derive(Debug, Clone, Default)]
struct Conversation {
    decoder: Decoder,
    forwarding: bool,
    asked: usize,
    /// Whether a program has come since the repeats were written.
    streaming: bool,
    /// The last program, and the pixels that it found.
    last: Option<(Vec<Command>, Vec<Rgb>)>,
}

impl Emulator {
    /// At full intensity and with no limit to speak of, unless the setup has its own.
    pub fn new(setup: &Setup, framing: Framing) -> Self {
        let (variant, columns) = match setup.shape {
            Shape::Strip => (Variant::Strip, None),
            Shape::Ring => (Variant::Ring, None),
            Shape::Matrix { columns, .. } => (Variant::Matrix, Some((Register::Columns, columns))),
        };
        let registers = [
            (Register::Intensity, setup.intensity.unwrap_or(u8::MAX).into()),
            (Register::LightType, 0),
            (Register::Pixels, setup.length()),
            (Register::MaxPower, setup.max_power.unwrap_or(u16::MAX)),
            (Register::MaxPixels, MAX_PIXELS),
            (Register::Repeats, 1),
            (Register::Variant, variant.code().into()),
        ];
        Self {
            id: setup.strip.unwrap_or(ID),
            service: Service::Strip,
            registers: registers.into_iter().chain(columns).collect(),
            pixels: vec![DARK; setup.length().into()],
            like: (setup.length(), setup.shape),
            film: Film::default(),
            firmware: None,
            conversation: Conversation { decoder: Decoder::new(framing), ..Conversation::default() },
        }
    }

    /// The same strip, reached another way.
    pub(super) fn behind(self, framing: Framing) -> Self {
        Self { conversation: Conversation { decoder: Decoder::new(framing), ..Conversation::default() }, ..self }
    }

    /// With the firmware's timing, by tokio's clock.
    pub fn timed(self) -> Self {
        Self { firmware: Some(Firmware::new(self.pixels.len(), self.intensity())), ..self }
    }

    /// A project for a strip of another shape gets a new one.
    pub(super) fn load(setup: &Setup, memory: &DataFolder) -> Result<Self, disk::Error> {
        let kept = memory
            .load::<Option<Self>>(FILE)?
            .filter(|kept| setup.guessed || kept.like == (setup.length(), setup.shape));
        Ok(kept
            .map_or_else(|| Self::new(setup, Framing::Hub), |kept| Self { id: setup.strip.unwrap_or(kept.id), ..kept }))
    }

    pub fn reconnect(&mut self) {
        self.firmware.iter_mut().for_each(Firmware::forget_the_time);
        self.conversation =
            Conversation { decoder: Decoder::new(self.conversation.decoder.framing), ..Conversation::default() };
    }

    fn value(&self, register: Register) -> u16 {
        self.registers.get(&register).copied().unwrap_or(0)
    }

    fn intensity(&self) -> u8 {
        self.value(Register::Intensity) as u8
    }

    fn allowed(&self, pixels: &[Rgb]) -> u8 {
        power::allowed(pixels, self.intensity(), self.value(Register::MaxPower))
    }

    fn dimmed(&self, pixels: &[Rgb]) -> Vec<Rgb> {
        let brightness = self.allowed(pixels);
        pixels.iter().map(|&pixel| power::dimmed(pixel, brightness)).collect()
    }

    /// The LED service has no program to lose, and goes dark at intensity 0.
    fn strip_firmware(&self) -> Option<&Firmware> {
        self.firmware.as_ref().filter(|_| self.service == Service::Strip)
    }

    /// What the LEDs give off.
    pub fn lit(&self) -> Vec<Rgb> {
        self.strip_firmware().map_or_else(|| self.dimmed(&self.pixels), |firmware| firmware.lit.clone())
    }

    fn catch_up(&mut self) {
        if let Some(firmware) = &mut self.firmware {
            firmware.catch_up(&mut self.pixels, &mut self.registers);
        }
    }

    fn handle(&mut self, frame: &Frame) -> Vec<Packet> {
        self.catch_up();
        let mut answers = Vec::from_iter(frame.acknowledgement());
        for packet in frame.packets.iter().filter(|packet| packet.service == 1) {
            if let Some(data) = self.read(packet.command) {
                answers.push(Packet { data, ..*packet });
            } else if !self.obey(packet) {
                answers.push(frame.refusal(packet));
            }
        }
        if frame.packets.last().is_some_and(|packet| packet.command == Register::Repeats.set()) {
            self.repeat();
        }
        self.catch_up();
        answers
    }

    /// Nothing unless the command reads something that is there.
    fn read(&self, command: u16) -> Option<Vec<u8>> {
        if (self.service, command) == (Service::Led, GET_COLOURS) {
            return Some(self.pixels.as_flattened().to_vec());
        }
        let register = *Register::ALL.iter().find(|&&register| self.service.get(register) == Some(command))?;
        let value = match (register, self.strip_firmware()) {
            (Register::ActualBrightness, Some(firmware)) => firmware.brightness.into(),
            (Register::ActualBrightness, None) => self.allowed(&self.pixels).into(),
            _ => *self.registers.get(&register)?,
        };
        Some(register.bytes(value))
    }

    /// False for what is not implemented.
    fn obey(&mut self, Packet { command, data, .. }: &Packet) -> bool {
        let written = self.registers.keys().copied().find(|&register| self.service.set(register) == Some(*command));
        match (self.service, *command, written) {
            (Service::Strip, RUN, _) => self.run(protocol::decode(data).unwrap_or_default()),
            (Service::Led, SET_COLOURS, _) => {
                self.pixels.as_flattened_mut().iter_mut().zip(data).for_each(|(level, new)| *level = *new)
            }
            (.., Some(register)) => register.read(data).into_iter().for_each(|value| self.write(register, value)),
            _ => return false,
        }
        true
    }

    fn write(&mut self, register: Register, value: u16) {
        let most = if register == Register::Pixels { self.value(Register::MaxPixels) } else { u16::MAX };
        self.registers.insert(register, value.min(most));
        self.pixels.resize(self.value(Register::Pixels).into(), DARK);
        self.conversation.streaming &= register != Register::Repeats;
        if let (Register::Intensity, Some(firmware)) = (register, &mut self.firmware) {
            firmware.brightness = value as u8;
        }
    }

    /// With no clock, programs that each run once are taken to come in time, as those of a stream do.
    fn run(&mut self, program: Vec<Command>) {
        let intensity = self.intensity();
        if let Some(firmware) = &mut self.firmware {
            return firmware.load(program, self.pixels.len(), intensity);
        }
        let repeats = self.value(Register::Repeats);
        let found = self.pixels.clone();
        let film = Film::of(&program, &mut self.pixels, repeats);
        self.conversation.last = Some((program, found));
        if std::mem::replace(&mut self.conversation.streaming, repeats == 1) {
            self.film.stream(film)
        } else {
            self.film = film
        }
    }

    /// With no clock, repeats that follow a program are taken to come during its first pass.
    fn repeat(&mut self) {
        if self.value(Register::Repeats) != 1
            && let Some((program, found)) = self.conversation.last.take()
            && found.len() == self.pixels.len()
        {
            self.pixels = found;
            self.run(program);
        }
    }

    fn is_reachable(&self) -> bool {
        self.conversation.forwarding || self.conversation.decoder.framing == Framing::Hub
    }
}

impl Peer for Emulator {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        let mut answers = Vec::new();
        for frame in self.conversation.decoder.push(bytes) {
            self.conversation.forwarding |= frame == Frame::opening_the_bridge();
            if self.is_reachable() && frame.is_command() && frame.device == self.id && Frame::holds(&frame.packets) {
                answers.extend(self.handle(&frame));
            }
        }
        Ok(answers
            .into_iter()
            .flat_map(|packet| self.conversation.decoder.framing.wrap(&Frame::report(self.id, packet)))
            .collect())
    }

    fn medium(&self) -> Medium {
        match (&self.firmware, self.conversation.decoder.framing) {
            (None, _) => Medium::Virtual,
            (Some(_), Framing::Hub) => Medium::Tcp,
            (Some(_), Framing::Bridge) => Medium::Serial,
        }
    }

    fn speak(&mut self) -> Option<(Channel, Vec<u8>)> {
        self.catch_up();
        self.conversation.asked += usize::from(self.is_reachable());
        let announcement =
            || self.conversation.decoder.framing.wrap(&Frame::announcement(self.id, &[self.service.class()]));
        (self.conversation.asked % ANNOUNCE_EVERY == 1).then(|| (Channel::Main, announcement()))
    }
}

impl playback::Emulator for Emulator {
    fn hang_up(&mut self) {
        self.reconnect();
    }

    /// A strip shows its pixels every 65 ms by itself, so it ends on what was last painted, shown or not.
    fn moment(&self, at: Duration) -> Moment {
        let (lit, until) =
            self.film.at(at).map_or_else(|| (self.lit(), None), |(pixels, until)| (self.dimmed(pixels), Some(until)));
        Moment { screen: self.like.1.picture(&lit), until }
    }

    fn cycle(&self) -> Duration {
        self.film.length()
    }

    fn poster(&self) -> Bitmap {
        self.moment(Duration::ZERO).screen
    }

    fn store(&self, memory: &DataFolder) -> Result<(), disk::Error> {
        memory.store(FILE, &Some(self))
    }
}
