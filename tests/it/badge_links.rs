//! A badge over USB and Bluetooth, and the open firmware's commands.

mod restart;

use std::io;
use std::sync::{Arc, Mutex};

use futures::future::BoxFuture;
use lightloom::art::Art;
use lightloom::devices::badge::{Emulator, Firmware};
use lightloom::devices::{Job, Kind};
use lightloom::disk::DataFolder;
use lightloom::link::hid::{self, Handle, Plugged};
use lightloom::link::{Link, UsbId, Watch};

use crate::support::{Home, share};

const BADGE: UsbId = UsbId { vendor: 0x0416, product: 0x5020 };

/// What stands in for the operating system's device and handle.
#[derive(Clone)]
struct Usb {
    product: &'static str,
    forbidden: bool,
    reports: Arc<Mutex<Vec<Vec<u8>>>>,
}

impl Plugged for Usb {
    fn id(&self) -> UsbId {
        BADGE
    }

    fn product(&self) -> String {
        self.product.to_owned()
    }

    fn open(&self) -> BoxFuture<'_, io::Result<Box<dyn Handle>>> {
        Box::pin(async {
            if self.forbidden { Err(io::ErrorKind::PermissionDenied.into()) } else { Ok(Box::new(self.clone()) as _) }
        })
    }
}

impl Handle for Usb {
    fn write_report<'a>(&'a mut self, report: &'a [u8]) -> BoxFuture<'a, io::Result<()>> {
        self.reports.lock().unwrap().push(report.to_vec());
        Box::pin(async { Ok(()) })
    }
}

fn usb(product: &'static str) -> Usb {
    Usb { product, forbidden: false, reports: share(Vec::new()) }
}

#[tokio::test]
async fn over_hid_the_upload_goes_in_padded_reports_packed_for_the_firmware_found() {
    for (device, firmware) in [(usb("LS32 Custm HID"), "OEM"), (usb("LED Badge Magic"), "open")] {
        let (home, mut setup, mut art) = (Home::new(), Kind::Badge.setup(), Art::default());
        setup.driver_mut().add_text("Hello", &mut art).unwrap();
        let mut wanted = setup.export(&art).packets().unwrap().concat();
        let (job, (handle, name)) = (
            Job::new(setup, art, DataFolder::at(home.path(""))),
            hid::open(vec![device.clone()], BADGE, "badge").await.unwrap(),
        );
        let outcome = job.setup.driver().upload(&mut Link::hid(name, handle, Watch::default()), &job).await.unwrap();
        assert!(outcome.summary.contains(firmware));

        let reports = device.reports.lock().unwrap();
        assert!(reports.iter().all(|report| report.len() == 65 && report[0] == 0));
        let mut got: Vec<u8> = reports.iter().flat_map(|report| report[1..].to_vec()).collect();
        got[38..44].fill(0);
        wanted.resize(128, 0);
        assert_eq!(got, wanted);
    }
}

#[tokio::test]
async fn none_two_or_a_forbidden_one_on_usb_each_say_what_to_do() {
    let cases = [
        (vec![], "carries data"),
        (vec![usb("a"), usb("b")], "unplug all but one"),
        (vec![Usb { forbidden: true, ..usb("a") }], r#"ATTRS{idVendor}=="0416", ATTRS{idProduct}=="5020""#),
    ];
    for (plugged, words) in cases {
        assert!(hid::open(plugged, BADGE, "badge").await.err().unwrap().to_string().contains(words), "{words}");
    }
}

#[test]
#[cfg(unix)]
fn over_serial_the_bytes_go_unframed_and_a_batch_goes_on_where_it_stopped() {
    let (home, badge) = (Home::new(), share(Emulator::new(Firmware::Open)));
    let terminal = crate::support::terminal::Terminal::serving(badge.clone());
    let batch = |flags: &str| {
        home.run(&format!("badge batch people.csv --text {{name}} --to {} --wait 0 {flags}", terminal.address()))
    };
    home.write("people.csv", "name\nAda\nBo\n");
    batch("").fails(1, &["row 3 was not sent", "still plugged in", "has “Ada”"]);
    home.write("people.csv", "name\nMaximiliane Mustermann\nAda\n");
    batch("").fails(1, &["row 2 was not sent"]);
    assert!(batch("--reuse --person maxi").ok().out.contains("Sent 1 badge."));
    crate::support::eventually("the badge holds the long name", || {
        badge.lock().unwrap().held().slots().iter().any(|slot| slot.columns.len() > 100)
    });
    batch("--restart").fails(1, &["Sent 1 of 2", "row 3 was not sent"]);
    home.run(&format!("badge save --to {}", terminal.address())).fails(1, &["only over Bluetooth"]);
}

#[test]
fn the_makers_firmware_says_why_it_takes_no_settings() {
    let home = Home::new();
    home.run("badge restart --to virtual --firmware oem").fails(1, &["maker's firmware", "open firmware"]);
    home.run(&format!("badge set --name {} --to virtual", "x".repeat(21))).fails(2, &["1 to 20 bytes"]);
}

#[cfg(target_os = "linux")]
mod over_bluetooth {
    use lightloom::art::{Bitmap, Depth, Drawing, Millis, Rgba, Size};

    use super::*;
    use crate::support::bluez::{BADGE_COMMANDS, BADGE_DATA, Bluez, Gadget};
    use crate::support::{Background, eventually};

    fn open_badge() -> (Bluez, Arc<Mutex<Emulator>>) {
        let badge = share(Emulator::new(Firmware::Open));
        (Bluez::with([Gadget::badge("Mine", "AA:00:00:00:00:01", badge.clone()).with_open_firmware()]), badge)
    }

    fn commands(bluez: &Bluez) -> Vec<String> {
        bluez.gadget(0).written_to(BADGE_COMMANDS).iter().map(|bytes| lightloom::link::hex(bytes)).collect()
    }

    #[test]
    #[ignore = "needs dbus-daemon"]
    fn the_pin_goes_first_and_a_wrong_or_missing_one_is_named() {
        let (bluez, badge) = open_badge();
        badge.lock().unwrap().pin = "0420".parse().ok();
        bluez.home.run("send --text Hi --to ble:Mine").fails(1, &["asks for that PIN", "--pin"]);
        bluez.home.run("send --text Hi --to ble:Mine --pin 1111").fails(1, &["refused the PIN"]);
        bluez.home.run("send --text Hi --to ble:Mine --pin 0420").ok();
        assert_eq!(bluez.gadget(0).written_to(BADGE_DATA)[0], b"0420\0\0\0\0\0\0\0\0\0\0\0\0");
        assert_eq!(badge.lock().unwrap().held().slots().len(), 1);
    }

    #[test]
    #[ignore = "needs dbus-daemon"]
    fn every_setting_reaches_the_open_firmware() {
        let (bluez, badge) = open_badge();
        bluez.home.write_picture("s.png", &Bitmap::filled(Size::new(44, 11), Rgba::WHITE));
        bluez.home.run("badge set --name Hi --always-on on --brightness 2 --splash s.png --splash-speed 256 --restart-after-upload off --save --to ble:Mine").ok();
        assert_eq!(badge.lock().unwrap().saved.always_on, Some(true));
        for command in ["defaults", "restart", "power-off"] {
            bluez.home.run(&format!("badge {command} --to ble:Mine")).ok();
        }
        let splash = format!("052c0b0b{}", "ffffffffff0f".repeat(11));
        assert_eq!(
            commands(&bluez),
            ["04014869", "040001", "080102", &splash, "08000001", "010100", "06", "07", "0102", "0100"]
        );
    }

    #[test]
    #[ignore = "needs dbus-daemon"]
    fn streaming_sends_whole_screens_and_is_left_at_the_end_and_on_ctrl_c() {
        let (bluez, badge) = open_badge();
        let frames =
            [Rgba::WHITE, Rgba::BLACK].map(|colour| (Bitmap::filled(Size::new(44, 11), colour), Millis::new(200)));
        bluez.home.write_gif("a.gif", &Drawing::animated("", Depth::Mono, frames).unwrap());
        bluez.home.run("badge stream a.gif --once --to ble:Mine").ok();
        let sent = commands(&bluez);
        assert_eq!([&sent[0], &sent[1], &sent[sent.len() - 1]], ["0200", &format!("03{}", "ff07".repeat(44)), "0201"]);

        let mut program = Background(
            bluez
                .home
                .command(&["badge", "stream", "--text", "Hi", "--to", "ble:Mine"])
                .stdout(std::process::Stdio::null())
                .spawn()
                .unwrap(),
        );
        eventually("it streams", || badge.lock().unwrap().streamed.as_ref().is_some_and(|columns| !columns.is_empty()));
        std::process::Command::new("kill").args(["-INT", &program.0.id().to_string()]).status().unwrap();
        assert!(
            program.0.wait().unwrap().success()
                && badge.lock().unwrap().streamed.is_none()
                && !bluez.gadget(0).connected
        );
    }
}
