//! The glasses' end of a link: flow control on Bluetooth, receipts on USB, and how each firmware says no.

use std::collections::VecDeque;
use std::io;

use super::Emulator;
use crate::devices::activelook::export::MEMORY;
use crate::devices::activelook::protocol::{Assembler, Control, Decoder, Feature, Firmware, Frame, Reason, Receipt};
use crate::link::{self, Channel, Medium, Peer};

/// How these glasses differ from charged, empty and quick ones on Bluetooth.
#[derive(Debug, Clone)]
pub struct Traits {
    pub battery: u8,
    pub memory: usize,
    /// They say stop after every so many frames, and go on when they have been asked so often what they have to say.
    pub pauses: Option<(usize, usize)>,
    pub usb: Option<Usb>,
    /// They turn down the next frame, for this reason.
    pub refusal: Option<Reason>,
}

impl Default for Traits {
    fn default() -> Self {
        Self { battery: 100, memory: MEMORY, pauses: None, usb: None, refusal: None }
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
}

impl Emulator {
    /// The queue has room for a few more frames after they have said stop, and no more.
    fn has_room_in_queue(&mut self) -> bool {
        const SPARE_FRAMES: usize = 3;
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
        talk.stopped.is_none_or(|(_, late)| late <= SPARE_FRAMES)
    }

    fn signal(&mut self, control: Control) {
        if self.has_side_channel() {
            self.conversation.controls.push_back(control);
        }
    }

    /// Gives the answer, if the frame has one.
    fn carry_out(&mut self, frame: &Frame) -> Result<Option<Frame>, Reason> {
        if let Some(reason) = self.traits.refusal.take() {
            return Err(reason);
        }
        let assembler = self.conversation.assembler.get_or_insert_with(|| Assembler::new(self.firmware));
        self.revision.require(assembler.needs(frame)).or(Err(Reason::UNDECODABLE))?;
        let Some(request) = assembler.take(frame).or(Err(Reason::UNDECODABLE))? else { return Ok(None) };
        self.revision.require(request.needs()).or(Err(Reason::UNDECODABLE))?;
        Ok(self.obey(request)?.map(|response| response.frame(frame)))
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
