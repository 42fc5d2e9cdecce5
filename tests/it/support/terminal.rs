//! A pseudo-terminal with a device at its far end.

use std::fs::File;
use std::io::{Read, Write};
use std::sync::{Arc, Mutex};

use lightloom::link::{Channel, Peer};
use rustix::event::{self, PollFd, PollFlags};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

pub struct Terminal {
    pub path: String,
    /// Held open, or the far end would be hung up on between two runs of the program.
    _near_end: File,
}

impl Terminal {
    /// The device's answers come in pieces of a few bytes. If it fails, the cable is pulled.
    pub fn serving(device: Arc<Mutex<dyn Peer>>) -> Self {
        let (far_end, near_end, path) = pair();
        std::thread::spawn(move || {
            let (mut far_end, mut buffer) = (far_end, [0; 512]);
            let moment = event::Timespec { tv_sec: 0, tv_nsec: 10_000_000 };
            loop {
                let has_bytes = event::poll(&mut [PollFd::new(&far_end, PollFlags::IN)], Some(&moment))
                    .is_ok_and(|ready| ready > 0);
                let answer = match has_bytes.then(|| far_end.read(&mut buffer)) {
                    Some(Ok(length @ 1..)) => device.lock().unwrap().receive(&buffer[..length]),
                    Some(_) => break,
                    None => Ok(device
                        .lock()
                        .unwrap()
                        .speak()
                        .filter(|(channel, _)| *channel == Channel::Main)
                        .map(|(_, bytes)| bytes)
                        .unwrap_or_default()),
                };
                if answer.and_then(|answer| answer.chunks(7).try_for_each(|piece| far_end.write_all(piece))).is_err() {
                    break;
                }
            }
        });
        Self { path, _near_end: near_end }
    }

    /// Something to type on, and a program's standard input that gets it.
    pub fn keyboard() -> (File, File) {
        let (far_end, near_end, _) = pair();
        (far_end, near_end)
    }

    pub fn address(&self) -> String {
        format!("serial:{}", self.path)
    }
}

/// The far end, the near end, and its path.
fn pair() -> (File, File, String) {
    let far_end = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    // A program that inherited the far end would keep it from ever hanging up.
    rustix::io::fcntl_setfd(&far_end, rustix::io::FdFlags::CLOEXEC).unwrap();
    pty::grantpt(&far_end).and_then(|()| pty::unlockpt(&far_end)).unwrap();
    let path = pty::ptsname(&far_end, Vec::new()).unwrap().into_string().unwrap();
    let near_end = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
    (far_end.into(), near_end.into(), path)
}
