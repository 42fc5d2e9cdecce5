//! One frame at a time: flow control on Bluetooth, receipts on USB, and complaints that come at any moment.

use std::time::Duration;

use tokio::time::Instant;

use super::Error as GlassesError;
use crate::devices::Error;
use crate::devices::activelook::protocol::{Complaint, Control, Decoder, Frame, Part, Receipt};
use crate::link::{Channel, Link, Medium};

/// Writing to or deleting from their memory can keep the glasses this long.
pub const TIMEOUT: Duration = Duration::from_secs(20);
/// After so long a silence they have said all that they had to, and they are given no longer than the second for it.
const QUIET: Duration = Duration::from_millis(100);
const LAST_WORDS: Duration = Duration::from_secs(1);
/// The most that macOS gets through to them in one write.
const MAX_USB_WRITE: usize = 375;
/// More than the longest frame.
const PADDING: [u8; 540] = [0; 540];
/// How an answer begins where it is written out in hex.
const TEXT_ANSWER: &[u8] = b"0xff";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Receipts {
    /// Only USB has them.
    NotDue,
    Awaited,
    /// The port answers and never acknowledges, as a bridge to their Bluetooth side would.
    Missing,
}

/// The last frame that went out, and what has come since.
#[derive(Default)]
struct Turn {
    command: u8,
    query: Vec<u8>,
    answer: Option<Frame>,
    taken: bool,
    complaint: Option<Complaint>,
    /// Whatever else came outside any frame.
    noise: Vec<u8>,
}

impl Turn {
    /// The first is kept, as the rest follow from it, unless only a later one gives a reason.
    fn complain(&mut self, complaint: Complaint) {
        let gives_reason = |complaint| matches!(complaint, Complaint::Reported(..));
        if self.complaint.is_none_or(|first| gives_reason(complaint) && !gives_reason(first)) {
            self.complaint = Some(complaint);
        }
    }

    fn take_frame(&mut self, frame: Frame) {
        if let Some(complaint) = Complaint::in_frame(&frame) {
            self.complain(complaint);
        } else if frame.command == self.command && frame.query == self.query {
            self.answer = Some(frame);
        }
    }

    fn take_byte(&mut self, byte: u8) {
        match Receipt::from_code(byte) {
            Some(Receipt::Taken) => self.taken = true,
            Some(Receipt::Refused) => self.complain(Complaint::Refused(self.command)),
            None => self.noise.push(byte),
        }
    }
}

pub struct Exchange<'a> {
    pub link: &'a mut Link,
    pub receipts: Receipts,
    decoder: Decoder,
    stopped: bool,
    turn: Turn,
}

impl<'a> Exchange<'a> {
    pub fn new(link: &'a mut Link) -> Self {
        let usual = if link.medium() == Medium::Serial { Receipts::Awaited } else { Receipts::NotDue };
        let receipts = link.recall().unwrap_or(usual);
        link.remember(receipts);
        Self { link, receipts, decoder: Decoder::default(), stopped: false, turn: Turn::default() }
    }

    /// For as long as the connection lasts.
    pub fn do_without_receipts(&mut self) {
        self.receipts = Receipts::Missing;
        self.link.remember(self.receipts);
    }

    fn is_usb(&self) -> bool {
        self.receipts != Receipts::NotDue
    }

    /// Sends a frame that has no answer. On USB, returns once they have taken it.
    pub async fn tell(&mut self, frame: &Frame) -> Result<(), Error> {
        self.begin(frame).await?;
        self.await_receipt(Instant::now() + TIMEOUT).await
    }

    /// Sends a frame that has a query id. Nothing if no answer came in time.
    pub async fn ask(&mut self, frame: &Frame, patience: Duration) -> Result<Option<Frame>, Error> {
        self.begin(frame).await?;
        let deadline = Instant::now() + patience;
        self.listen_until(deadline, |this| this.turn.answer.is_some()).await?;
        let Some(answer) = self.turn.answer.take() else {
            let is_text = self.turn.noise.windows(TEXT_ANSWER.len()).any(|it| it.eq_ignore_ascii_case(TEXT_ANSWER));
            return if is_text { Err(GlassesError::TextOnUsb.into()) } else { Ok(None) };
        };
        // An answer counts only if no complaint follows it.
        self.await_receipt(deadline).await?;
        self.catch_up().await.map(|()| Some(answer))
    }

    /// Ends a frame that a lost connection has cut short, and whose rest they may be waiting for.
    pub async fn pad(&mut self) -> Result<(), Error> {
        self.write(&PADDING).await
    }

    /// Passes over all that belongs to earlier frames.
    pub async fn start_afresh(&mut self) -> Result<(), Error> {
        self.hear_out().await?;
        self.decoder = Decoder::default();
        self.turn = Turn::default();
        Ok(())
    }

    async fn begin(&mut self, frame: &Frame) -> Result<(), Error> {
        self.catch_up().await?;
        self.listen_until(Instant::now() + TIMEOUT, |this| !this.stopped).await?;
        if self.stopped {
            return Err(GlassesError::Stuck(TIMEOUT.as_secs()).into());
        }
        self.turn = Turn { command: frame.command, query: frame.query.clone(), ..Turn::default() };
        self.write(&frame.bytes()).await
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let mut pieces = bytes.chunks(if self.is_usb() { MAX_USB_WRITE } else { usize::MAX });
        self.link.write(pieces.next().unwrap_or_default()).await?;
        // Cancelling waits for the frame's end, so that they are not left with half of one.
        let watch = std::mem::take(&mut self.link.watch);
        let mut written = Ok(());
        while let (Ok(()), Some(piece)) = (&written, pieces.next()) {
            written = self.link.write(piece).await;
        }
        self.link.watch = watch;
        Ok(written?)
    }

    async fn await_receipt(&mut self, deadline: Instant) -> Result<(), Error> {
        if self.receipts != Receipts::Awaited {
            return Ok(());
        }
        self.listen_until(deadline, |this| this.turn.taken).await?;
        if self.turn.taken { Ok(()) } else { Err(GlassesError::Unacknowledged(self.turn.command).into()) }
    }

    /// Takes in what has come already.
    async fn catch_up(&mut self) -> Result<(), Error> {
        self.listen_until(Instant::now() + LAST_WORDS, |this| !this.link.has_news()).await
    }

    /// Fails with any complaint.
    async fn listen_until(&mut self, deadline: Instant, is_done: fn(&mut Self) -> bool) -> Result<(), Error> {
        while !is_done(self) && Instant::now() < deadline && self.hear(deadline).await? {
            if let Some(first) = self.turn.complaint {
                // Its reason may follow. A link that fails meanwhile says less than the complaint does.
                let _ = self.hear_out().await;
                return Err(GlassesError::from(self.turn.complaint.take().unwrap_or(first)).into());
            }
        }
        Ok(())
    }

    async fn hear_out(&mut self) -> Result<(), Error> {
        let end = Instant::now() + LAST_WORDS;
        while Instant::now() < end && self.hear(Instant::now() + QUIET).await? {}
        Ok(())
    }

    /// Takes in what comes next, and tells whether anything came in time.
    async fn hear(&mut self, deadline: Instant) -> Result<bool, Error> {
        let Some((channel, bytes)) = self.link.read_any(deadline).await? else { return Ok(false) };
        match (channel, bytes.first().copied().and_then(Control::from_code)) {
            (Channel::Main, _) => self.decoder.push(&bytes),
            (Channel::Side, Some(control @ (Control::Go | Control::Stop))) => self.stopped = control == Control::Stop,
            (Channel::Side, Some(control)) => self.turn.complain(Complaint::Signalled(control)),
            (Channel::Side, None) => tracing::warn!("the glasses sent the unknown control code {bytes:02X?}"),
        }
        while let Some(part) = self.decoder.next_part() {
            match part {
                Part::Frame(frame) => self.turn.take_frame(frame),
                Part::Outside(byte) if self.is_usb() => self.turn.take_byte(byte),
                Part::Outside(_) => {}
            }
        }
        Ok(true)
    }
}
