//! Frames to and from one strip, on a bus that others talk on too, and that loses frames.

use std::collections::BTreeSet;
use std::time::Duration;

use tokio::time::Instant;

use super::Error as StripError;
use super::search::{self, Strip};
use crate::devices::jacdac::protocol::{Decoder, DeviceId, Frame, Framing, Packet, RUN, Register};
use crate::devices::{Error, Named};
use crate::link::{Link, Medium};

const PATIENCE: Duration = Duration::from_millis(250);
const TRIES: usize = 6;
/// Some devices say nothing about a register that they lack.
const TRIES_IF_OPTIONAL: usize = 2;

/// What is kept with the link between conversations, so that the strip is looked for only once.
struct Known(Strip, Decoder, Instant);

pub struct Bus<'a> {
    pub link: &'a mut Link,
    pub strip: Strip,
    /// When the last program is sure to have started, so that another may follow it.
    pub free_at: Instant,
    decoder: Decoder,
    /// A frame is acknowledged before it is handled, so the refusal of any of these may still come.
    ordered: BTreeSet<u16>,
}

impl Drop for Bus<'_> {
    fn drop(&mut self) {
        self.link.remember(Known(self.strip.clone(), std::mem::take(&mut self.decoder), self.free_at));
    }
}

impl<'a> Bus<'a> {
    pub async fn join(link: &'a mut Link, wanted: Option<DeviceId>) -> Result<Self, Error> {
        let known = link.recall().filter(|Known(strip, ..)| wanted.is_none_or(|id| id == strip.id));
        let Known(strip, decoder, free_at) = match known {
            Some(known) => known,
            None => {
                let mut decoder =
                    Decoder::new(if link.medium() == Medium::Serial { Framing::Bridge } else { Framing::Hub });
                Known(search::find(link, &mut decoder, wanted).await?, decoder, Instant::now())
            }
        };
        let mut bus = Self { link, strip, free_at, decoder, ordered: BTreeSet::new() };
        // What came meanwhile answers nothing that is asked from now on.
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline && bus.link.has_news() {
            bus.hear(deadline).await?;
        }
        Ok(bus)
    }

    pub fn packet(&self, command: u16, data: Vec<u8>) -> Packet {
        Packet { service: self.strip.index, command, data }
    }

    /// The strip's reports in whatever comes next. Nothing once the time is up.
    async fn hear(&mut self, deadline: Instant) -> Result<Option<Vec<Packet>>, Error> {
        let Some(bytes) = self.link.read(deadline).await? else { return Ok(None) };
        let own =
            self.decoder.push(&bytes).into_iter().filter(|frame| frame.device == self.strip.id && !frame.is_command());
        let packets: Vec<Packet> = own.flat_map(|frame| frame.packets).collect();
        let mut refused =
            packets.iter().filter(|packet| packet.service == self.strip.index).filter_map(Packet::refuses);
        if let Some(command) = refused.find(|command| self.ordered.contains(command)) {
            return Err(self.refusal(command).into());
        }
        Ok(Some(packets).filter(|_| Instant::now() <= deadline))
    }

    fn refusal(&self, command: u16) -> StripError {
        match Register::ALL.iter().find(|&&register| self.strip.service.set(register) == Some(command)) {
            Some(&register) => StripError::NoRegister(register),
            None => StripError::NotImplemented(if command == RUN { "run a program" } else { "take its pixels" }),
        }
    }

    /// Lets the bus's traffic go by.
    pub async fn idle(&mut self, until: Instant) -> Result<(), Error> {
        while Instant::now() < until && self.hear(until).await?.is_some() {}
        Ok(())
    }

    /// Repeats a frame until it is answered. Tells whether the first one was.
    async fn exchange(
        &mut self,
        frame: &Frame,
        tries: usize,
        answers: impl Fn(&Packet) -> bool,
    ) -> Result<Option<(Packet, bool)>, Error> {
        for attempt in 0..tries {
            self.link.write(&self.decoder.framing.wrap(frame)).await?;
            let deadline = Instant::now() + PATIENCE;
            while let Some(packets) = self.hear(deadline).await? {
                if let Some(answer) = packets.into_iter().find(&answers) {
                    return Ok(Some((answer, attempt == 0)));
                }
            }
        }
        Ok(None)
    }

    /// Sends packets in one frame. Tells whether it got through at the first try, and so was carried out just once.
    ///
    /// That it was not refused is known only once something that is asked afterwards has been answered.
    pub async fn order(&mut self, packets: Vec<Packet>) -> Result<bool, Error> {
        self.ordered.extend(packets.iter().map(|packet| packet.command));
        let frame = Frame::commands(self.strip.id, packets, self.strip.acknowledges);
        let Some(acknowledgement) = frame.acknowledgement() else {
            self.link.write(&self.decoder.framing.wrap(&frame)).await?;
            return self.ask(Register::Intensity.get(), false).await.map(|_| true);
        };
        let answer = self
            .exchange(&frame, TRIES, |packet| {
                (packet.service, packet.command) == (acknowledgement.service, acknowledgement.command)
            })
            .await?;
        Ok(answer.ok_or_else(|| self.link.silent())?.1)
    }

    /// A register's bytes. Nothing if the strip does not have it.
    pub async fn ask(&mut self, command: u16, optional: bool) -> Result<Option<Vec<u8>>, Error> {
        let frame = Frame::command(self.strip.id, self.packet(command, Vec::new()), false);
        let index = self.strip.index;
        let answers = |packet: &Packet| {
            packet.service == index && (packet.command == command || packet.refuses() == Some(command))
        };
        match self.exchange(&frame, if optional { TRIES_IF_OPTIONAL } else { TRIES }, answers).await? {
            Some((answer, _)) => Ok((answer.command == command).then_some(answer.data)),
            None if optional => Ok(None),
            None => Err(self.link.silent().into()),
        }
    }
}
