//! On a cable, where every frame gets a receipt.

use std::io;

use lightloom::devices::activelook::emulator::Usb;
use lightloom::devices::activelook::protocol::{Firmware, Grey, Reason, Request, Revision};
use lightloom::devices::activelook::{Emulator, Order, Session, Status};
use lightloom::link::{Medium, Peer};

use super::{glasses, plugged, running};
use crate::support::bench::{Bench, Fault};

/// It reports no errors, so a receipt is all that tells of one.
const TERSE: Revision = Revision(4, 2, 0);

fn bench(revision: Revision, usb: Usb) -> Bench<Emulator> {
    Bench::new(plugged(revision, usb), Emulator::reconnect).refusing(|glasses, packet| {
        glasses.traits.refusal = Some(Reason::GENERAL);
        glasses.receive(packet)
    })
}

/// The number of the last packet of a clean send that begins a command.
fn last_packet_of(command: u8) -> usize {
    let clean = bench(TERSE, Usb::ReceiptLast);
    clean.send(&running(|_, _| {})).unwrap();
    clean.line().packets.iter().rposition(|packet| packet.starts_with(&[0xFF, command])).unwrap()
}

#[test]
fn a_refused_frame_ends_the_send_there_and_its_item_is_named() {
    let (bench, at) = (bench(TERSE, Usb::ReceiptLast), last_packet_of(0x80));
    let error = bench.run(&bench.job(&running(|_, _| {})), Some((at, Fault::Refused))).unwrap_err().to_string();
    for words in ["refused the command to store pages", "“Run”", "not whole"] {
        assert!(error.contains(words), "{error}");
    }
    assert_eq!(bench.line().packets.len(), at + 1);
}

#[test]
fn nothing_follows_a_frame_whose_receipt_is_missing() {
    let (bench, at) = (bench(TERSE, Usb::ReceiptLast), last_packet_of(0x60));
    let error = bench.run(&bench.job(&running(|_, _| {})), Some((at, Fault::AnswerLost))).unwrap_err().to_string();
    assert!(error.contains("did not acknowledge the command to store layouts"), "{error}");
    assert_eq!(bench.line().packets.len(), at + 1);
}

#[test]
fn a_refused_order_is_not_called_done() {
    for order in [Order::Clear, Order::Requests(vec![Request::Luminance(Grey::new(3))])] {
        let given = bench(TERSE, Usb::ReceiptLast)
            .talk(Some((1, Fault::Refused)), async |link| order.give(&mut Session::greet(link).await?).await);
        assert!(given.unwrap_err().to_string().contains("refused"));
    }
}

#[test]
fn receipts_within_an_answer_are_data_and_the_real_one_may_be_on_either_side() {
    for usb in [Usb::ReceiptLast, Usb::ReceiptFirst] {
        let bench = bench(Firmware::Four.into(), usb);
        bench.send(&running(|setup, _| setup.version = 0xF1F0_F1F0)).unwrap();
        let read = |fault| bench.talk(fault, async |link| Status::read(&mut Session::greet(link).await?).await);
        read(None).unwrap();
        let packets = bench.line().packets.len();
        for at in 0..packets {
            assert_eq!(read(Some((at, Fault::AnswerSplit))).unwrap().configurations[0].version, 0xF1F0_F1F0);
        }
    }
}

#[test]
fn an_empty_list_that_is_then_refused_is_no_list() {
    let bench =
        bench(TERSE, Usb::ReceiptLast).refusing(|_, asked| Ok([&asked[..asked.len() - 1], &[0xAA, 0xF1]].concat()));
    let listed = bench.talk(Some((1, Fault::Refused)), async |link| Session::greet(link).await?.configurations().await);
    assert!(listed.unwrap_err().to_string().contains("refused the command to list configurations"));
}

#[test]
fn no_write_is_longer_than_375_bytes_and_cancelling_leaves_no_half_frame() {
    let (bench, project) = (bench(Firmware::Four.into(), Usb::ReceiptLast), running(|_, _| {}));
    bench.run(&bench.job(&project), Some((0, Fault::AnswerLost))).unwrap();
    assert_eq!(bench.line().packets.iter().map(Vec::len).max(), Some(375));
    let at = bench.line().packets.iter().position(|packet| packet.len() == 375 && packet[0] == 0xFF).unwrap();
    let (first_half, rest) = {
        let line = bench.line();
        (line.packets[at].clone(), line.packets[at + 1].clone())
    };
    let cancelled = |at| {
        let bench = self::bench(Firmware::Four.into(), Usb::ReceiptLast);
        assert!(bench.run(&bench.job(&project), Some((at, Fault::Cancelled))).unwrap_err().is_cancelled());
        bench.line().packets.clone()
    };
    let packets = (1..at).map(cancelled).find(|packets| packets.contains(&first_half)).unwrap();
    assert_eq!(packets.last(), Some(&rest));
}

#[test]
fn firmware_that_answers_in_text_is_named() {
    let error = bench(Firmware::Three.into(), Usb::ReceiptLast).send(&running(|_, _| {})).unwrap_err().to_string();
    assert!(error.contains("before 3.7") && error.contains("Bluetooth"), "{error}");
}

#[test]
fn a_port_that_never_acknowledges_is_used_with_a_warning() {
    struct Bridged(Emulator);

    impl Peer for Bridged {
        fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
            self.0.receive(bytes)
        }

        fn medium(&self) -> Medium {
            Medium::Serial
        }
    }

    let bridged = Bench::new(Bridged(Emulator::new(Firmware::Four)), |it| it.0.reconnect());
    let (direct, project) = (glasses(|_| {}), running(|_, _| {}));
    assert_eq!(direct.send(&project).unwrap().warnings, []);
    let warnings = bridged.send(&project).unwrap().warnings;
    assert!(warnings.iter().any(|warning| warning.message.contains("acknowledge nothing")), "{warnings:?}");
    assert_eq!(bridged.line().device.0.items(), direct.line().device.items());
}

#[cfg(unix)]
mod over_a_terminal {
    use lightloom::art::{Bitmap, Point, Rect, Rgba, Size};

    use super::*;
    use crate::support::terminal::Terminal;
    use crate::support::{Home, dots, example, share};

    #[test]
    fn a_dashboard_and_a_stream_arrive() {
        let (home, device) = (Home::new(), share(plugged(Firmware::Four.into(), Usb::ReceiptLast)));
        let terminal = Terminal::serving(device.clone());
        home.run_with(&["send", &example("running"), "--to", &terminal.address()]).ok();
        assert_eq!(device.lock().unwrap().items().len(), 9);
        home.write_gif("a.gif", &dots("", [(0, 500), (63, 500)]));
        home.run(&format!("activelook stream a.gif --once --to {}", terminal.address())).ok();
        let screen = lightloom::devices::Emulator::poster(&*device.lock().unwrap());
        assert_eq!(
            screen.difference(&Bitmap::filled(screen.size(), Rgba::BLACK)),
            Some(Rect::new(Point::new(155, 131), Size::new(1, 1)))
        );
    }

    #[test]
    fn a_refusal_is_a_failure_and_the_next_send_gets_through() {
        /// They refuse the first page that they are told to show.
        struct Wilful(Emulator, bool);

        impl Peer for Wilful {
            fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
                if bytes.windows(3).any(|start| start == [0xFF, 0x83, 0]) && std::mem::take(&mut self.1) {
                    self.0.traits.refusal = Some(Reason::GENERAL);
                }
                self.0.receive(bytes)
            }
        }

        let home = Home::new();
        let terminal = Terminal::serving(share(Wilful(plugged(TERSE, Usb::ReceiptLast), true)));
        let send = || home.run_with(&["send", &example("running"), "--to", &terminal.address()]);
        assert_eq!(send().fails(1, &["refused the command to show a page", "is stored whole"]).out, "");
        assert!(send().ok().out.contains("already"));
    }
}
