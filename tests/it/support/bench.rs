//! An emulator at the end of a link that can go wrong, with no process and no real time between.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard};

use lightloom::devices::{Error, Job, Outcome};
use lightloom::disk::DataFolder;
use lightloom::link::{Channel, Link, Medium, Peer, Simulated, Watch};
use lightloom::project::Project;

use super::{Home, share};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// The link is cut before the packet arrives, or after it has been acted on.
    CutBefore,
    CutAfter,
    AnswerLost,
    /// The answer comes only with the next packet's.
    AnswerLate,
    /// It comes a byte at a time.
    AnswerSplit,
    AnswerDamaged,
    RequestDamaged,
    /// The device does not do what is asked, and says so. See [`Bench::refusing`].
    Refused,
    /// The user cancels as the packet goes out.
    Cancelled,
}

/// What a device answers to a packet that it turns down.
pub type Refusal<P> = fn(&mut P, &[u8]) -> io::Result<Vec<u8>>;

pub struct Faulty<P> {
    pub device: P,
    /// With the number of its packet.
    pub fault: Option<(usize, Fault)>,
    pub packets: Vec<Vec<u8>>,
    refusal: Option<Refusal<P>>,
    late: Vec<u8>,
    dribbling: VecDeque<u8>,
    watch: Watch,
}

impl<P: Peer> Peer for Faulty<P> {
    fn receive(&mut self, packet: &[u8]) -> io::Result<Vec<u8>> {
        let fault = self.fault.filter(|&(at, _)| at == self.packets.len()).map(|(_, fault)| fault);
        let damaged = |bytes: &[u8]| {
            bytes.iter().enumerate().map(|(at, byte)| if at == 0 { byte ^ 0x5A } else { *byte }).collect::<Vec<u8>>()
        };
        self.packets.push(packet.to_vec());
        let mut answer = match fault {
            Some(Fault::CutBefore) => return Err(io::ErrorKind::BrokenPipe.into()),
            Some(Fault::RequestDamaged) => self.device.receive(&damaged(packet))?,
            Some(Fault::Refused) => self.refusal.expect("this device cannot refuse")(&mut self.device, packet)?,
            _ => self.device.receive(packet)?,
        };
        let earlier = [self.dribbling.drain(..).collect(), std::mem::take(&mut self.late)].concat();
        match fault {
            Some(Fault::CutAfter) => return Err(io::ErrorKind::BrokenPipe.into()),
            Some(Fault::AnswerLost) => answer.clear(),
            Some(Fault::AnswerLate) => self.late = std::mem::take(&mut answer),
            Some(Fault::AnswerSplit) => self.dribbling.extend(answer.drain(..)),
            Some(Fault::AnswerDamaged) => answer = damaged(&answer),
            Some(Fault::Cancelled) => self.watch.cancel(),
            _ => {}
        }
        Ok([earlier, answer].concat())
    }

    fn medium(&self) -> Medium {
        self.device.medium()
    }

    fn has_side_channel(&self) -> bool {
        self.device.has_side_channel()
    }

    fn receive_aside(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.device.receive_aside(bytes)
    }

    fn speak(&mut self) -> Option<(Channel, Vec<u8>)> {
        self.dribbling.pop_front().map(|byte| (Channel::Main, vec![byte])).or_else(|| self.device.speak())
    }
}

pub struct Bench<P> {
    line: Arc<Mutex<Faulty<P>>>,
    reconnect: fn(&mut P),
    home: Home,
}

impl<P: Peer + 'static> Bench<P> {
    /// `reconnect` is what a new connection does to the device.
    pub fn new(device: P, reconnect: fn(&mut P)) -> Self {
        let line = Faulty {
            device,
            fault: None,
            packets: Vec::new(),
            refusal: None,
            late: Vec::new(),
            dribbling: VecDeque::new(),
            watch: Watch::default(),
        };
        Self { line: share(line), reconnect, home: Home::new() }
    }

    pub fn refusing(self, refusal: Refusal<P>) -> Self {
        self.line().refusal = Some(refusal);
        self
    }

    pub fn line(&self) -> MutexGuard<'_, Faulty<P>> {
        self.line.lock().unwrap()
    }

    pub fn job(&self, project: &Project) -> Job {
        Job::new(project.devices[0].setup.clone(), project.art.clone(), DataFolder::at(self.home.path("data")))
    }

    pub fn send(&self, project: &Project) -> Result<Outcome, Error> {
        self.run(&self.job(project), None)
    }

    pub fn run(&self, job: &Job, fault: Option<(usize, Fault)>) -> Result<Outcome, Error> {
        job.check()?;
        self.talk(fault, async |link| job.setup.driver().upload(link, job).await)
    }

    /// Any conversation, on a new connection. The clock jumps whenever all is waiting, so one that hangs fails at once.
    pub fn talk<T>(&self, fault: Option<(usize, Fault)>, work: impl AsyncFnOnce(&mut Link) -> T) -> T {
        let (watch, mut line) = (Watch::default(), self.line());
        (self.reconnect)(&mut line.device);
        (line.fault, line.packets, line.late, line.dribbling, line.watch) =
            (fault, Vec::new(), Vec::new(), VecDeque::new(), watch.clone());
        drop(line);
        let mut link = Link::simulated("the bench".to_owned(), Simulated::new(self.line.clone()), watch);
        let talking = async { tokio::time::timeout(std::time::Duration::from_secs(120), work(&mut link)).await };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
        runtime.block_on(talking).expect("the conversation hangs")
    }
}
