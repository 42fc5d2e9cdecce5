//! A badge that goes away during an upload over USB.

use std::io;

use futures::future::BoxFuture;
use lightloom::devices::badge::{Emulator, Firmware};
use lightloom::devices::{Error, Job, Kind, Outcome};
use lightloom::disk::DataFolder;
use lightloom::link::hid::Handle;
use lightloom::link::{Link, Medium, Peer, Simulated, Watch};

use crate::support::{Home, share};

/// The number of writes of 64 bytes that the text takes.
const WRITES: usize = 3;

/// A cable that is dead from one of its writes on.
struct Cable {
    writes_left: usize,
}

impl Peer for Cable {
    fn receive(&mut self, _: &[u8]) -> io::Result<Vec<u8>> {
        self.writes_left = self.writes_left.checked_sub(1).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Vec::new())
    }

    fn medium(&self) -> Medium {
        Medium::Serial
    }
}

impl Handle for Cable {
    fn write_report<'a>(&'a mut self, report: &'a [u8]) -> BoxFuture<'a, io::Result<()>> {
        Box::pin(async { self.receive(report).map(drop) })
    }
}

fn hid(product: &str, writes_left: usize) -> Link {
    Link::hid(product.to_owned(), Box::new(Cable { writes_left }), Watch::default())
}

fn serial(writes_left: usize) -> Link {
    Link::simulated("a port", Simulated::new(share(Cable { writes_left })), Watch::default())
}

async fn send(mut link: Link) -> Result<Outcome, Error> {
    let home = Home::new();
    let mut job = Job::new(Kind::Badge.setup(), Default::default(), DataFolder::at(home.path("")));
    job.setup.driver_mut().add_text("Hello, world!", &mut job.art).unwrap();
    job.setup.driver().upload(&mut link, &job).await
}

#[tokio::test]
async fn on_hid_and_serial_only_the_last_write_may_be_cut_by_a_restart() {
    for link in [|writes| hid("LED Badge Magic", writes), serial] {
        assert!(!send(link(WRITES)).await.unwrap().summary.contains("restart"));
        assert!(send(link(WRITES - 1)).await.unwrap().summary.contains("restart"));
        assert!(send(link(WRITES - 2)).await.unwrap_err().to_string().contains("got 1 of 3"));
    }
}

#[tokio::test]
async fn the_makers_firmware_is_not_known_to_restart_so_the_doubt_is_told() {
    let error = send(hid("LS32 Custm HID", WRITES - 1)).await.unwrap_err().to_string();
    assert!(error.contains("may or may not"), "{error}");
}

#[test]
fn the_virtual_badge_restarts_when_it_is_set_to() {
    let home = Home::new();
    home.run("badge set --restart-after-upload on --save --to virtual").ok();
    let sent = home.run("send --text Hi --device badge --firmware open --to virtual --json").json();
    assert!(sent["summary"].as_str().unwrap().contains("restart") && sent["screen"].to_string().contains('#'));
}

#[test]
#[cfg(unix)]
fn the_firmware_that_is_given_wins_on_a_serial_port() {
    let (home, badge) = (Home::new(), share(Emulator::new(Firmware::Open)));
    let terminal = crate::support::terminal::Terminal::serving(badge);
    let send = |flags| home.run(&format!("send --text Hi --device badge {flags} --to {}", terminal.address())).ok().out;
    assert!(send("").contains("open firmware"));
    assert!(send("--firmware oem").contains("OEM firmware"));
}
