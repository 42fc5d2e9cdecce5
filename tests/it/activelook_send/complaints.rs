//! What the glasses say against a send is put into the right words.

use std::collections::VecDeque;
use std::io;

use lightloom::devices::activelook::Emulator;
use lightloom::devices::activelook::emulator::{Stored, Usb};
use lightloom::devices::activelook::protocol::{Firmware, Reason, Revision};
use lightloom::link::{Channel, Medium, Peer};

use super::{plugged, running};
use crate::support::bench::Bench;

const OPEN: u8 = 0xD0;

type Habit = Box<dyn FnMut(&mut Emulator, &[u8]) -> Option<(Channel, Vec<u8>)> + Send>;

/// Glasses to which something happens as each packet arrives, and which may then say something unasked.
struct Eventful {
    glasses: Emulator,
    habit: Habit,
    unasked: VecDeque<(Channel, Vec<u8>)>,
}

impl Peer for Eventful {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        self.unasked.extend((self.habit)(&mut self.glasses, bytes));
        self.glasses.receive(bytes)
    }

    fn medium(&self) -> Medium {
        self.glasses.medium()
    }

    fn has_side_channel(&self) -> bool {
        self.glasses.has_side_channel()
    }

    fn speak(&mut self) -> Option<(Channel, Vec<u8>)> {
        self.unasked.pop_front().or_else(|| self.glasses.speak())
    }
}

/// Holding the project's configuration, or else another.
fn failure(mut glasses: Emulator, held: &str, habit: Habit) -> String {
    glasses.configurations.entry(held.parse().unwrap()).or_default().version = 1;
    let bench = Bench::new(Eventful { glasses, habit, unasked: VecDeque::new() }, |it| it.glasses.reconnect());
    bench.send(&running(|setup, _| setup.configuration = "own".to_owned())).unwrap_err().to_string()
}

fn at_command(command: u8, change: impl Fn(&mut Emulator) + Send + 'static) -> Habit {
    Box::new(move |glasses, packet| {
        if packet.starts_with(&[0xFF, command]) {
            change(glasses);
        }
        None
    })
}

fn on_every_link(revision: Revision) -> [Emulator; 3] {
    [Emulator::new(revision), plugged(revision, Usb::ReceiptLast), plugged(revision, Usb::ReceiptFirst)]
}

#[test]
fn each_error_has_its_words_at_any_command_and_none_is_a_wrong_password() {
    for (reason, words) in [
        (Reason(3, 0x1C), "memory is full"),
        (Reason(3, 0x1B), "too large"),
        (Reason(3, 0x02), "no such item"),
        (Reason(3, 0x54), "corrupted"),
        (Reason(3, 0x05), "fault of their memory"),
        (Reason(4, 0), "could not decode"),
        (Reason(5, 0), "battery is too low"),
        (Reason(9, 7), "error 9.07"),
    ] {
        for (command, purpose) in [(OPEN, "open a configuration"), (0x51, "store fonts"), (0x06, "tell their version")]
        {
            for glasses in on_every_link(Firmware::Four.into()) {
                let error = failure(glasses, "own", at_command(command, move |it| it.traits.refusal = Some(reason)));
                assert!(error.contains(words) && error.contains(purpose) && !error.contains("password"), "{error}");
            }
        }
    }
}

#[test]
fn a_refusal_to_open_that_gives_no_reason_is_traced_to_its_cause() {
    fn crowd(glasses: &mut Emulator) {
        glasses.configurations.extend((0..11).map(|n| (format!("app {n}").parse().unwrap(), Stored::default())));
    }
    type Change = fn(&mut Emulator);
    let cases: [(&str, Change, &str); 5] = [
        ("own", |it| it.configurations.values_mut().for_each(|stored| stored.password = 9), "password"),
        ("own", |it| (it.traits.battery, it.traits.refusal) = (3, Some(Reason::GENERAL)), "battery is at 3 %"),
        ("own", |it| (it.traits.memory, it.traits.refusal) = (100, Some(Reason::GENERAL)), "more bytes"),
        ("other", crowd, "hold 12 configurations"),
        ("other", |it| it.traits.refusal = Some(Reason::GENERAL), "refused the command to open"),
    ];
    for (held, change, words) in cases {
        for glasses in [Revision(4, 2, 0), Revision(4, 12, 0)].into_iter().flat_map(on_every_link) {
            let error = failure(glasses, held, at_command(OPEN, change));
            assert!(error.contains(words) && error.contains("password") == (words == "password"), "{words}: {error}");
        }
    }
}

#[test]
fn a_report_that_comes_unasked_or_cut_short_and_each_control_code_is_named() {
    for (channel, bytes, words) in [
        (Channel::Main, vec![0xFF, 0xE2, 0, 8, 0x41, 3, 0x1C, 0xAA], "store images, and their memory is full"),
        (Channel::Main, vec![0xFF, 0xE2, 0, 7, 0x41, 5, 0xAA], "battery is too low"),
        (Channel::Side, vec![3], "arrived damaged"),
        (Channel::Side, vec![4], "overflowed"),
        (Channel::Side, vec![5], "the rest of an image or a font"),
        (Channel::Side, vec![6], "no configuration is open"),
    ] {
        let habit: Habit = Box::new(move |_, packet| (packet[1] == 0x80).then(|| (channel, bytes.clone())));
        let error = failure(Emulator::new(Firmware::Four), "own", habit);
        assert!(error.contains(words) && error.contains("not whole"), "{error}");
    }
}
