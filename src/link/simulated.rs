//! The virtual link: a device that lives in this process.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Channel, Medium};

/// How often a peer is asked whether it has something to say by itself.
const POLL: Duration = Duration::from_millis(10);

/// The far end of a link.
pub trait Peer: Send {
    /// Takes bytes from the host, and gives those it answers with. An error is a broken connection,
    /// unless it is a [`super::refusal`].
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>>;

    /// The kind of link that it behaves as if it were on, where its habits depend on that.
    fn medium(&self) -> Medium {
        Medium::Virtual
    }

    fn has_side_channel(&self) -> bool {
        false
    }

    fn receive_aside(&mut self, _bytes: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// What it has to say other than as an answer on the main channel. Asked after every write, and now and then.
    fn speak(&mut self) -> Option<(Channel, Vec<u8>)> {
        None
    }
}

/// The peer is shared, so that its owner can look at it while the link is open and afterwards.
pub struct Simulated {
    peer: Arc<Mutex<dyn Peer>>,
    answers: VecDeque<(Channel, Vec<u8>)>,
}

impl Simulated {
    pub fn new(peer: Arc<Mutex<dyn Peer>>) -> Self {
        Self { peer, answers: VecDeque::new() }
    }

    fn peer(&self) -> MutexGuard<'_, dyn Peer + 'static> {
        self.peer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn medium(&self) -> Medium {
        self.peer().medium()
    }

    pub(super) fn has_side_channel(&self) -> bool {
        self.peer().has_side_channel()
    }

    pub(super) fn write(&mut self, channel: Channel, packet: &[u8]) -> io::Result<()> {
        let answer = match channel {
            Channel::Main => self.peer().receive(packet)?,
            Channel::Side => self.peer().receive_aside(packet).map(|()| Vec::new())?,
        };
        self.answers.extend((!answer.is_empty()).then_some((Channel::Main, answer)));
        self.listen();
        Ok(())
    }

    fn listen(&mut self) {
        let spoken = self.peer().speak();
        self.answers.extend(spoken);
    }

    pub(super) async fn read(&mut self) -> io::Result<(Channel, Vec<u8>)> {
        loop {
            if let Some(answer) = self.answers.pop_front() {
                return Ok(answer);
            }
            tokio::time::sleep(POLL).await;
            self.listen();
        }
    }
}
