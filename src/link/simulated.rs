//! The virtual link: a device that lives in this process.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};

/// The far end of a link.
pub trait Peer: Send {
    /// Takes bytes from the host, and gives those it answers with. An error is a broken connection.
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>>;
}

/// The peer is shared, so that its owner can look at it while the link is open and afterwards.
pub struct Simulated {
    peer: Arc<Mutex<dyn Peer>>,
    answers: VecDeque<Vec<u8>>,
}

impl Simulated {
    pub fn new(peer: Arc<Mutex<dyn Peer>>) -> Self {
        Self { peer, answers: VecDeque::new() }
    }

    pub(super) fn write(&mut self, packet: &[u8]) -> io::Result<()> {
        let answer = self.peer.lock().unwrap_or_else(PoisonError::into_inner).receive(packet)?;
        self.answers.extend((!answer.is_empty()).then_some(answer));
        Ok(())
    }

    pub(super) async fn read(&mut self) -> io::Result<Vec<u8>> {
        match self.answers.pop_front() {
            Some(answer) => Ok(answer),
            None => std::future::pending().await,
        }
    }
}
