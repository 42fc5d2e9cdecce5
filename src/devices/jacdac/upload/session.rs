//! A conversation with one strip on a bus that others talk on too, and that loses frames.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::Instant;

use super::Error as StripError;
use crate::devices::jacdac::export;
use crate::devices::jacdac::protocol::{
    self, Command, Decoder, DeviceId, Frame, Framing, NOT_IMPLEMENTED, Packet, RUN, Register, Rgb, STRIP_CLASS,
};
use crate::devices::{Error, Named};
use crate::link::{Link, Medium, Watch};

/// Every device announces itself within this time.
const ROUND: Duration = Duration::from_millis(600);
const ROUNDS: usize = 4;
const PATIENCE: Duration = Duration::from_millis(250);
const TRIES: usize = 6;

#[derive(Debug, Clone, Copy)]
struct Strip {
    id: DeviceId,
    service: u8,
    acknowledges: bool,
}

/// What is kept with the link between conversations, so that the strip is looked for only once.
struct Known(Strip, Decoder);

pub struct Session<'a> {
    link: &'a mut Link,
    strip: Strip,
    decoder: Decoder,
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.link.remember(Known(self.strip, std::mem::take(&mut self.decoder)));
    }
}

async fn find(link: &mut Link, decoder: &mut Decoder, wanted: Option<DeviceId>) -> Result<Strip, Error> {
    let (mut strips, mut heard) = (BTreeMap::new(), false);
    link.watch.report(format!("Listening for a strip on {}", link.name()), 0, 0);
    for _ in 0..ROUNDS {
        if decoder.framing == Framing::Bridge && !heard {
            link.write(&Framing::Bridge.wrap(&Frame::opening_the_bridge())).await?;
        }
        let deadline = Instant::now() + ROUND;
        while let Some(bytes) = link.read(deadline).await?.filter(|_| Instant::now() < deadline) {
            for frame in decoder.push(&bytes) {
                heard = true;
                let Some((acknowledges, service)) = frame.announces(STRIP_CLASS) else { continue };
                let strip = *strips.entry(frame.device).or_insert(Strip { id: frame.device, service, acknowledges });
                if wanted == Some(strip.id) || link.medium() == Medium::Virtual {
                    return Ok(strip);
                }
            }
        }
        match (wanted, strips.values().collect::<Vec<_>>().as_slice()) {
            (None, [only]) => return Ok(**only),
            (None, [_, ..]) => return Err(StripError::Several(strips.into_keys().collect()).into()),
            _ => {}
        }
    }
    let name = link.name().to_owned();
    Err(if decoder.framing == Framing::Bridge && !heard {
        StripError::NoBridge(name)
    } else {
        wanted.map_or(StripError::NoStrip(name), StripError::Absent)
    }
    .into())
}

impl<'a> Session<'a> {
    /// With no strip named, there has to be just one.
    pub async fn greet(link: &'a mut Link, wanted: Option<DeviceId>) -> Result<Self, Error> {
        let mut session = match link.recall().filter(|Known(strip, _)| wanted.is_none_or(|id| id == strip.id)) {
            Some(Known(strip, decoder)) => Self { link, strip, decoder },
            None => {
                let mut decoder =
                    Decoder::new(if link.medium() == Medium::Serial { Framing::Bridge } else { Framing::Hub });
                Self { strip: find(link, &mut decoder, wanted).await?, link, decoder }
            }
        };
        // What came meanwhile answers nothing that is asked from now on.
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline && session.link.has_news() {
            session.hear(deadline).await?;
        }
        Ok(session)
    }

    pub fn id(&self) -> DeviceId {
        self.strip.id
    }

    pub(super) fn watch(&self) -> Watch {
        self.link.watch.clone()
    }

    /// The strip's reports in whatever comes next. Nothing once the time is up.
    async fn hear(&mut self, deadline: Instant) -> Result<Option<Vec<Packet>>, Error> {
        let Some(bytes) = self.link.read(deadline).await? else { return Ok(None) };
        let own =
            self.decoder.push(&bytes).into_iter().filter(|frame| frame.device == self.strip.id && !frame.is_command());
        Ok(Some(own.flat_map(|frame| frame.packets).collect()).filter(|_| Instant::now() <= deadline))
    }

    /// Lets the bus's traffic go by.
    pub(super) async fn idle(&mut self, until: Instant) -> Result<(), Error> {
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

    fn frame(&self, command: u16, data: Vec<u8>, acknowledged: bool) -> Frame {
        Frame::command(self.strip.id, Packet { service: self.strip.service, command, data }, acknowledged)
    }

    /// Tells whether it got through at the first try, and so was carried out just once.
    async fn order(&mut self, command: u16, data: Vec<u8>) -> Result<bool, Error> {
        let frame = self.frame(command, data, self.strip.acknowledges);
        let Some(acknowledgement) = frame.acknowledgement() else {
            self.link.write(&self.decoder.framing.wrap(&frame)).await?;
            return self.get(Register::Pixels).await.map(|_| true);
        };
        let answer = self
            .exchange(&frame, TRIES, |packet| {
                (packet.service, packet.command) == (acknowledgement.service, acknowledgement.command)
            })
            .await?;
        Ok(answer.ok_or_else(|| self.link.silent())?.1)
    }

    /// Nothing for a register that the strip does not have.
    pub async fn get(&mut self, register: Register) -> Result<Option<u16>, Error> {
        let (frame, service) = (self.frame(register.get(), Vec::new(), false), self.strip.service);
        let lacking = |packet: &Packet| {
            packet.command == NOT_IMPLEMENTED && packet.data.starts_with(&register.get().to_le_bytes())
        };
        let tries = if register.is_optional() { 2 } else { TRIES };
        match self
            .exchange(&frame, tries, |packet| {
                packet.service == service && (packet.command == register.get() || lacking(packet))
            })
            .await?
        {
            Some((answer, _)) => Ok(register.read(&answer.data).filter(|_| !lacking(&answer))),
            None if register.is_optional() => Ok(None),
            None => Err(self.link.silent().into()),
        }
    }

    /// Every register that the strip has.
    pub async fn registers(&mut self) -> Result<BTreeMap<Register, u16>, Error> {
        let mut values = BTreeMap::new();
        for &register in Register::ALL {
            values.extend(self.get(register).await?.map(|value| (register, value)));
        }
        Ok(values)
    }

    pub async fn set(&mut self, register: Register, value: u16) -> Result<(), Error> {
        self.order(register.set(), register.bytes(value)).await.map(drop)
    }

    /// Writes a register, and reads it back: a strip that is sold with its lights keeps some as they are.
    pub async fn change(&mut self, register: Register, wanted: u16) -> Result<(), Error> {
        self.set(register, wanted).await?;
        match self.get(register).await?.ok_or(StripError::NoRegister(register))? {
            // The firmware counts the repeats down as it goes.
            kept if kept == wanted || register == Register::Repeats => Ok(()),
            kept => Err(StripError::Refused { register, wanted, kept }.into()),
        }
    }

    /// Tells whether it got through at the first try.
    pub async fn run(&mut self, program: &[Command]) -> Result<bool, Error> {
        self.order(RUN, protocol::encode(program)).await
    }

    pub async fn show(&mut self, pixels: &[Rgb]) -> Result<(), Error> {
        for program in export::picture(pixels) {
            self.run(&program).await?;
        }
        Ok(())
    }
}
