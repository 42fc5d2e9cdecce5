//! The program's own serial code, over a pseudo-terminal.

use std::io;
use std::time::Duration;

use lightloom::devices::Emulator as _;
use lightloom::devices::l8::Emulator;
use lightloom::devices::l8::protocol::Shelf;
use lightloom::link::Peer;

use crate::support::terminal::Terminal;
use crate::support::{Home, dot, dots, share};

/// An L8 that answers so many writes, and then falls silent or is unplugged.
struct Failing {
    l8: Emulator,
    writes: usize,
    unplugged: bool,
}

impl Peer for Failing {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        match self.writes.checked_sub(1) {
            Some(left) => self.writes = left,
            None if self.unplugged => return Err(io::ErrorKind::BrokenPipe.into()),
            None => return Ok(Vec::new()),
        }
        self.l8.receive(bytes)
    }
}

fn send_gif(terminal: &Terminal) -> crate::support::Run {
    let home = Home::new();
    home.write_gif("ball.gif", &dots("", [(0, 300), (9, 1000), (0, 150), (18, 150)]));
    home.run(&format!("send ball.gif --device l8 --to {}", terminal.address()))
}

#[test]
fn a_gif_plays_with_its_frames_and_timing() {
    let l8 = share(Emulator::default());
    send_gif(&Terminal::serving(l8.clone())).ok();
    let l8 = l8.lock().unwrap();
    assert_eq!(l8.memory.count(Shelf::Frames), 3, "equal frames are stored once");
    for (from, until, n) in [(0, 300, 0), (300, 1300, 9), (1300, 1500, 0), (1500, 1600, 18), (1600, 1900, 0)] {
        let moment = l8.moment(Duration::from_millis(from));
        assert_eq!(
            (moment.screen, moment.until),
            (dot(n).map(|pixel| pixel.on_black()), Some(Duration::from_millis(until)))
        );
    }
}

#[test]
fn a_silent_device_is_named() {
    let terminal = Terminal::serving(share(Failing { l8: Emulator::default(), writes: 0, unplugged: false }));
    send_gif(&terminal).fails(1, &[&terminal.path, "does not answer"]);
}

#[test]
fn a_pulled_cable_says_what_was_not_stored() {
    let terminal = Terminal::serving(share(Failing { l8: Emulator::default(), writes: 8, unplugged: true }));
    send_gif(&terminal).fails(1, &["was lost", "Not stored: “ball”"]);
}

#[test]
fn a_busy_port_is_named() {
    let terminal = Terminal::serving(share(Emulator::default()));
    let _other_program = tokio_serial::new(&terminal.path, 115_200).open().unwrap();
    send_gif(&terminal).fails(1, &[&terminal.path, "is busy"]);
}

#[test]
fn a_missing_port_and_a_plain_file_are_named() {
    let home = Home::new();
    home.run("send --text A --device l8 --to serial:absent").fails(1, &["no serial port absent"]);
    home.write("notes.txt", "mine");
    home.run("send --text A --device l8 --to serial:notes.txt")
        .fails(1, &["notes.txt cannot be opened as a serial port"]);
    assert_eq!(home.read("notes.txt"), "mine");
}
