//! A strip in software, behind a hub or a USB bridge.

mod film;

use std::collections::BTreeMap;
use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use film::Film;

use super::protocol::{
    self, DARK, Decoder, DeviceId, Frame, Framing, NOT_IMPLEMENTED, Packet, RUN, Register, Rgb, STRIP_CLASS, Variant,
};
use super::{MAX_PIXELS, Setup, Shape, power};
use crate::art::Bitmap;
use crate::devices::{Moment, Named, playback};
use crate::disk::{self, DataFolder};
use crate::link::{Channel, Peer};

pub const ID: DeviceId = DeviceId(*b"lightloo");
const FILE: &str = "virtual/jacdac.ron";
/// It announces itself when it has been asked this often what it has to say.
const ANNOUNCE_EVERY: usize = 10;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Emulator {
    pub id: DeviceId,
    /// One that is not here is not implemented.
    pub registers: BTreeMap<Register, u16>,
    pub pixels: Vec<Rgb>,
    /// The project's strip that it was last made like.
    like: (u16, Shape),
    #[serde(skip)]
    film: Film,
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
            registers: registers.into_iter().chain(columns).collect(),
            pixels: vec![DARK; setup.length().into()],
            like: (setup.length(), setup.shape),
            film: Film::default(),
            conversation: Conversation { decoder: Decoder::new(framing), ..Conversation::default() },
        }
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
        self.conversation =
            Conversation { decoder: Decoder::new(self.conversation.decoder.framing), ..Conversation::default() };
    }

    fn value(&self, register: Register) -> u16 {
        self.registers.get(&register).copied().unwrap_or(0)
    }

    fn brightness(&self, pixels: &[Rgb]) -> u8 {
        power::allowed(pixels, self.value(Register::Intensity) as u8, self.value(Register::MaxPower))
    }

    fn obey(&mut self, Packet { service, command, data }: &Packet) -> Option<Packet> {
        let report = |command, data| Some(Packet { service: *service, command, data });
        let register =
            Register::ALL.iter().copied().find(|register| [register.get(), register.set()].contains(command));
        match register.map(|register| (register, self.registers.get(&register).copied())) {
            _ if *command == RUN => self.run(data),
            Some((register @ Register::ActualBrightness, _)) => {
                return report(register.get(), vec![self.brightness(&self.pixels)]);
            }
            Some((register, Some(value))) if *command == register.get() => {
                return report(*command, register.bytes(value));
            }
            Some((register, Some(_))) if register.is_writable() => {
                let most = if register == Register::Pixels { self.value(Register::MaxPixels) } else { u16::MAX };
                self.registers.insert(register, register.read(data)?.min(most));
                self.pixels.resize(self.value(Register::Pixels).into(), DARK);
                self.conversation.streaming &= register != Register::Repeats;
            }
            _ => return report(NOT_IMPLEMENTED, [command.to_le_bytes(), [0; 2]].concat()),
        }
        None
    }

    /// It has no clock. Programs that each run once are taken to come in time, as those of a stream do.
    fn run(&mut self, program: &[u8]) {
        let (commands, repeats) = (protocol::decode(program).unwrap_or_default(), self.value(Register::Repeats));
        let film = Film::of(&commands, &mut self.pixels, repeats);
        if std::mem::replace(&mut self.conversation.streaming, repeats == 1) {
            self.film.stream(film)
        } else {
            self.film = film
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
            if self.is_reachable() && frame.is_command() && frame.device == self.id {
                answers.extend(frame.acknowledgement());
                answers.extend(
                    frame.packets.iter().filter(|packet| packet.service == 1).filter_map(|packet| self.obey(packet)),
                );
            }
        }
        Ok(answers
            .into_iter()
            .flat_map(|packet| self.conversation.decoder.framing.wrap(&Frame::report(self.id, packet)))
            .collect())
    }

    fn speak(&mut self) -> Option<(Channel, Vec<u8>)> {
        self.conversation.asked += usize::from(self.is_reachable());
        let announcement = || self.conversation.decoder.framing.wrap(&Frame::announcement(self.id, &[STRIP_CLASS]));
        (self.conversation.asked % ANNOUNCE_EVERY == 1).then(|| (Channel::Main, announcement()))
    }
}

impl playback::Emulator for Emulator {
    /// A strip shows its pixels every 65 ms by itself, so it ends on what was last painted, shown or not.
    fn moment(&self, at: Duration) -> Moment {
        let (pixels, until) =
            self.film.at(at).map_or((&self.pixels[..], None), |(pixels, until)| (pixels, Some(until)));
        let brightness = self.brightness(pixels);
        Moment {
            screen: self
                .like
                .1
                .picture(&pixels.iter().map(|&pixel| power::dimmed(pixel, brightness)).collect::<Vec<_>>()),
            until,
        }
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
