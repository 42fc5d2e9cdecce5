//! A pseudo-terminal with a device at its far end.

use std::fs::File;
use std::io::{Read, Write};
use std::sync::{Arc, Mutex};

use lightloom::link::Peer;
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
            while let Ok(length @ 1..) = far_end.read(&mut buffer) {
                let Ok(answer) = device.lock().unwrap().receive(&buffer[..length]) else { break };
                answer.chunks(7).for_each(|piece| far_end.write_all(piece).unwrap());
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
