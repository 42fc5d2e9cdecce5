//! The glasses' end of a link: flow control on Bluetooth, receipts on USB, and how each firmware says no.

use std::collections::VecDeque;
use std::io;

use super::{Emulator, Refusal};
use crate::devices::activelook::export::MEMORY;
use crate::devices::activelook::protocol::{
    Assembler, Command, Control, Decoder, Feature, Firmware, Frame, Reason, Receipt, Request,
};
use crate::devices::serving::Entry;
use crate::link::peripheral::Notice;
use crate::link::{self, Channel, Medium, Peer};

/// How these glasses differ from charged, empty and quick ones on Bluetooth.
#[derive(Debug, Clone)]
pub struct Traits {
    pub battery: u8,
    pub memory: usize,
    /// They say stop after every so many frames, and go on when they have been asked so often what they have to say.
    pub pauses: Option<(usize, usize)>,
    /// For how many more frames their queue has room after they have said stop.
    pub spare_frames: usize,
    pub usb: Option<Usb>,
    /// They turn down the next frame, for this reason.
    pub refusal: Option<Reason>,
}

impl Default for Traits {
    fn default() -> Self {
        Self { battery: 100, memory: MEMORY, pauses: None, spare_frames: 3, usb: None, refusal: None }
    }
}

/// Where a frame's receipt stands among what else it brings about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Usb {
    /// As the maker's tool expects.
    ReceiptLast,
    ReceiptFirst,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Conversation {
    decoder: Decoder,
    assembler: Option<Assembler>,
    pub writing: bool,
    frames: usize,
    /// How long a stop still lasts, and how many frames have come during it.
    stopped: Option<(usize, usize)>,
    controls: VecDeque<Control>,
    pub notices: Vec<Notice>,
}

impl Emulator {
    pub(super) fn note(&mut self, entry: impl FnOnce() -> Entry) {
        if let Some(log) = &mut self.log {
            log.push(entry());
        }
    }

    fn has_room_in_queue(&mut self) -> bool {
        let talk = &mut self.conversation;
        talk.frames += 1;
        match (&mut talk.stopped, self.traits.pauses) {
            (Some((_, late)), _) => *late += 1,
            (None, Some((every, length))) if talk.frames.is_multiple_of(every) => {
                talk.stopped = Some((length, 0));
                talk.controls.push_back(Control::Stop);
            }
            _ => {}
        }
        talk.stopped.is_none_or(|(_, late)| late <= self.traits.spare_frames)
    }

    fn signal(&mut self, control: Control) {
        if self.has_side_channel() {
            self.conversation.controls.push_back(control);
        }
    }

    /// Nothing while the request needs more frames.
    fn decode(&mut self, frame: &Frame) -> Result<Option<Request>, Refusal> {
        if let Some(reason) = self.traits.refusal.take() {
            return Err(Refusal::Arranged(reason));
        }
        if let Some(begun) = self.conversation.assembler.as_ref().and_then(Assembler::awaited)
            && begun != frame.command
        {
            self.note(|| Entry::mistake(Command(begun), "another command came before the rest of its data"));
        }
        let assembler = self.conversation.assembler.get_or_insert_with(|| Assembler::new(self.firmware));
        self.revision.require(assembler.needs(frame))?;
        Ok(assembler.take(frame)?)
    }

    /// Gives the answer, if the frame has one.
    fn carry_out(&mut self, frame: &Frame) -> Result<Option<Frame>, Reason> {
        let request = match self.decode(frame) {
            Ok(Some(request)) => request,
            Ok(None) => return Ok(None),
            Err(refusal) => {
                self.note(|| Entry::mistake(Command(frame.command), &refusal));
                return Err(refusal.reason());
            }
        };
        let words = if self.log.is_some() { request.to_string() } else { String::new() };
        let answer = self.revision.require(request.needs()).map_err(Refusal::from).and_then(|()| self.obey(request));
        let doubts = std::mem::take(&mut self.screen.doubts);
        self.note(|| match (&answer, doubts.first()) {
            (Err(refusal), _) => Entry::mistake(words, refusal),
            (Ok(_), Some(doubt)) => Entry::mistake(words, doubt),
            (Ok(_), None) => Entry::plain(words),
        });
        answer.map(|answer| answer.map(|response| response.frame(frame))).map_err(|refusal| refusal.reason())
    }

    fn take(&mut self, frame: &Frame) -> (Option<Frame>, Receipt) {
        if !self.has_room_in_queue() {
            self.signal(Control::Overflow);
            return (None, Receipt::Refused);
        }
        let reason = match self.carry_out(frame) {
            Ok(answer) => return (answer, Receipt::Taken),
            Err(reason) => reason,
        };
        self.conversation.assembler = None;
        let reports = self.revision.has(Feature::ErrorReports);
        match reason {
            Reason::NOT_OPEN => self.signal(Control::NotOpen),
            _ if reports => {}
            // The control characteristic has no code for a wrong password.
            Reason::GENERAL if self.firmware == Firmware::Four => {}
            _ => self.signal(Control::Corrupt),
        }
        (reports.then(|| reason.frame(frame.command)), Receipt::Refused)
    }

    fn reply(&self, answer: Option<Frame>, receipt: Receipt) -> Vec<u8> {
        let answer = answer.map(|frame| frame.bytes()).unwrap_or_default();
        match self.traits.usb {
            None => answer,
            Some(_) if !self.revision.has(Feature::FramesOnUsb) => {
                let line = if answer.is_empty() { String::new() } else { format!("0x{}\r\n", link::hex(&answer)) };
                (line + "\r\n]").into_bytes()
            }
            Some(Usb::ReceiptLast) => [answer, vec![receipt.code()]].concat(),
            Some(Usb::ReceiptFirst) => [vec![receipt.code()], answer].concat(),
        }
    }
}

impl Peer for Emulator {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        self.conversation.decoder.push(bytes);
        let mut replies = Vec::new();
        while let Some(frame) = self.conversation.decoder.next_frame() {
            let (answer, receipt) = match frame {
                Ok(frame) => self.take(&frame),
                Err(_) => {
                    self.conversation.assembler = None;
                    self.note(|| Entry::mistake("Bytes that are no command", "FF, the length or AA is wrong"));
                    self.signal(Control::Corrupt);
                    (None, Receipt::Refused)
                }
            };
            replies.extend(self.reply(answer, receipt));
        }
        Ok(replies)
    }

    fn medium(&self) -> Medium {
        if self.traits.usb.is_some() { Medium::Serial } else { Medium::Virtual }
    }

    fn has_side_channel(&self) -> bool {
        self.traits.usb.is_none()
    }

    fn speak(&mut self) -> Option<(Channel, Vec<u8>)> {
        let talk = &mut self.conversation;
        talk.stopped.iter_mut().for_each(|(left, _)| *left = left.saturating_sub(1));
        talk.controls.extend(talk.stopped.take_if(|(left, _)| *left == 0).map(|_| Control::Go));
        talk.controls.pop_front().map(|control| (Channel::Side, vec![control.code()]))
    }
}
