//! Sending from the window, and showing the canvas live.

use lightloom::devices::l8::protocol::Shelf;

use super::{start, virtual_l8};
use crate::support::Home;

#[test]
fn an_example_plays_on_the_virtual_device_after_two_clicks() {
    let home = Home::new();
    start(&home).click("Heartbeat").click("Send").sees("Playing “Heartbeat”").sees("6 of 126");
    assert_eq!(virtual_l8(&home).memory.count(Shelf::Animations), 1);
}

#[test]
fn a_project_with_an_error_is_not_sent() {
    let home = Home::new();
    let mut window = start(&home);
    window.click("L8 SmartLight").drag(&[(0, 0)]).click("Frame").click("Blink…").fill("Count", "70").press("Enter");
    window.sees("140 of 126").click("Send").sees("Not sent").sees("at most 126");
    assert_eq!(virtual_l8(&home).memory.count(Shelf::Frames), 0);
}

#[cfg(unix)]
mod over_serial {
    use std::io;
    use std::sync::{Arc, Mutex, mpsc};

    use lightloom::devices::Emulator as _;
    use lightloom::devices::Kind;
    use lightloom::devices::discovery::Found;
    use lightloom::devices::l8::Emulator;
    use lightloom::devices::l8::protocol::{Decoder, Request};
    use lightloom::link::{Address, Peer};

    use crate::support::share;
    use crate::support::terminal::Terminal;
    use crate::window::{new_l8, sketch};

    /// An L8 that takes each picture only when it is let.
    struct Slow {
        l8: Arc<Mutex<Emulator>>,
        decoder: Decoder,
        gate: mpsc::Receiver<()>,
        pictures: Arc<Mutex<Vec<String>>>,
    }

    impl Peer for Slow {
        fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
            self.decoder.push(bytes);
            while let Some(payload) = self.decoder.next_payload() {
                if let Some(Request::SetMatrix(matrix)) = Request::decode(&payload) {
                    self.pictures.lock().unwrap().push(sketch(&matrix.picture()));
                    let _ = self.gate.recv();
                }
            }
            self.l8.lock().unwrap().receive(bytes)
        }
    }

    struct Mute;

    impl Peer for Mute {
        fn receive(&mut self, _: &[u8]) -> io::Result<Vec<u8>> {
            Ok(Vec::new())
        }
    }

    #[test]
    fn live_drops_the_pictures_that_went_stale_on_a_slow_link() {
        let ((open, gate), l8, pictures) = (mpsc::channel(), share(Emulator::default()), share(Vec::new()));
        let terminal = Terminal::serving(share(Slow {
            l8: l8.clone(),
            decoder: Decoder::default(),
            gate,
            pictures: pictures.clone(),
        }));
        let (_home, mut window) = new_l8();
        window.send_to(&terminal.address()).waits_for_tasks = false;
        window
            .click("Live on the device")
            .until("the first picture is on its way", |_| !pictures.lock().unwrap().is_empty());
        window.drag(&[(0, 0), (1, 0), (2, 0), (3, 0)]);
        drop(open);
        window.until("the L8 shows the stroke", |_| sketch(&l8.lock().unwrap().poster()) == "RRRR");
        let mut pictures = pictures.lock().unwrap().clone();
        pictures.dedup();
        assert_eq!(pictures, ["", "RRRR"]);
    }

    #[test]
    fn a_send_can_be_cancelled_and_the_window_works_meanwhile() {
        let terminal = Terminal::serving(share(Mute));
        let (_home, mut window) = new_l8();
        window.send_to(&terminal.address()).waits_for_tasks = false;
        window.click("Send").until("it calls", |window| window.shows("Calling")).click("Cancel");
        window.press("Alt+b").has_frames(&["", ""]).until("it has stopped", |window| window.shows("Cancelled"));
    }

    #[test]
    fn the_picker_offers_what_a_scan_finds_for_this_kind_of_device() {
        let l8 = share(Emulator::default());
        let (terminal, (_home, mut window)) = (Terminal::serving(l8.clone()), new_l8());
        let heard = |name: &str, kind| Found {
            address: Address::Ble(Some(name.into())),
            name: name.into(),
            kind: Some(kind),
            signal: Some(-60),
        };
        let port = Found {
            address: Address::Serial(terminal.path.clone()),
            name: "Serial port".into(),
            kind: None,
            signal: None,
        };
        *window.desktop.in_reach.lock().unwrap() = vec![heard("L8-desk", Kind::L8), heard("LSLED", Kind::Badge), port];
        assert!(!window.drag(&[(1, 0)]).click("Where to send").sees("L8-desk").shows("LSLED"));
        window.click(&terminal.path).click("Send").sees("Showing “Drawing 1”");
        assert_eq!(sketch(&l8.lock().unwrap().poster()), ".R");
    }

    #[test]
    fn a_missing_port_is_named_by_send_and_by_live() {
        let (home, mut window) = new_l8();
        window
            .send_to(&format!("serial:{}", home.path("unplugged").display()))
            .click("Send")
            .sees("Not sent")
            .sees("unplugged");
        window.click("Dismiss").click("Live on the device").sees("Live has stopped").sees("unplugged");
    }
}
