//! A strip on a busy bus, behind a USB bridge or a hub.

use std::io::{self, BufRead, BufReader, Lines, Read, Write};
use std::net::TcpListener;
use std::process::{ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex, Once};
use std::time::Duration;

use lightloom::devices::jacdac::protocol::{DeviceId, Frame, Framing, Packet, Register, Rgb, Service};
use lightloom::devices::jacdac::{Emulator, Setup};
use lightloom::link::{Channel, Peer, hex};
use lightloom::project::file;

use crate::jacdac::{noise, strip};
use crate::support::terminal::Terminal;
use crate::support::{Background, Home, share};

/// Strips, and a talkative device of another kind. Every third write is lost.
struct Bus {
    strips: Vec<Emulator>,
    framing: Framing,
    writes: usize,
}

fn bus(framing: Framing, ids: &[u8]) -> Arc<Mutex<Bus>> {
    let strip = |&id: &u8| {
        Emulator::new(&Setup { pixels: 4, strip: Some(DeviceId([id; 8])), ..Setup::default() }, framing).timed()
    };
    share(Bus { strips: ids.iter().map(strip).collect(), framing, writes: 0 })
}

impl Bus {
    fn chatter(&self) -> Vec<u8> {
        let other = DeviceId([7; 8]);
        let frames = [
            Frame::announcement(other, &[0x1473_A263]),
            Frame::report(other, Packet { service: 1, command: Register::Pixels.get(), data: vec![1, 0] }),
        ];
        let log: &[u8] =
            if self.framing == Framing::Bridge { b"I: boot\r\n\xFE\xFA\xFE\xFC\x01\x02\xFE\xFB" } else { b"" };
        frames.iter().flat_map(|frame| [log, &self.framing.wrap(frame)].concat()).collect()
    }
}

impl Peer for Bus {
    fn receive(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        self.writes += 1;
        let reached = self.strips.iter_mut().filter(|_| !self.writes.is_multiple_of(3));
        let answers = reached.map(|strip| strip.receive(bytes)).collect::<io::Result<Vec<_>>>()?.concat();
        Ok([self.chatter(), answers].concat())
    }

    fn speak(&mut self) -> Option<(Channel, Vec<u8>)> {
        let spoken: Vec<u8> = self.strips.iter_mut().filter_map(Peer::speak).flat_map(|(_, bytes)| bytes).collect();
        (!spoken.is_empty()).then_some((Channel::Main, spoken))
    }
}

/// Serves on loopback, and gives the address.
fn hub(bus: Arc<Mutex<Bus>>) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("tcp:{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            client.set_read_timeout(Some(Duration::from_millis(10))).unwrap();
            loop {
                let mut buffer = [0; 512];
                let answer = match client.read(&mut buffer) {
                    Ok(0) => break,
                    Ok(length) => bus.lock().unwrap().receive(&buffer[..length]).unwrap(),
                    Err(_) => bus.lock().unwrap().speak().map(|(_, bytes)| bytes).unwrap_or_default(),
                };
                if client.write_all(&answer).is_err() {
                    break;
                }
            }
        }
    });
    address
}

#[test]
fn a_program_crosses_a_lossy_bridge_among_log_text() {
    // Its id and colour hold the byte that the bridge escapes.
    let (home, bus) = (Home::new(), bus(Framing::Bridge, &[0xFE]));
    let terminal = Terminal::serving(bus.clone());
    home.write("p.light", "setall #fefdfc #000000");
    assert!(home.run(&format!("send p.light --to {}", terminal.address())).ok().out.contains("4 pixels"));
    assert_eq!(bus.lock().unwrap().strips[0].pixels, [[0xFE, 0xFD, 0xFC], [0; 3]].repeat(2));
    home.write("p.light", "setone 4 #ffffff");
    home.run(&format!("send p.light --to {}", terminal.address())).fails(1, &["no pixel 4: the strip has 4"]);
}

#[test]
fn a_port_that_speaks_something_else_names_the_older_bridges() {
    let terminal = Terminal::serving(share(lightloom::devices::sp601e::Emulator::default()));
    Home::new().run(&format!("jacdac status --to {}", terminal.address())).fails(1, &["HF2", "CMSIS-DAP"]);
}

#[test]
fn with_two_strips_on_a_hub_nothing_is_sent_until_one_is_chosen() {
    let (home, bus) = (Home::new(), bus(Framing::Hub, &[1, 2]));
    let hub = hub(bus.clone());
    home.run(&format!("jacdac run chase --to {hub}")).fails(1, &["0101010101010101", "0202020202020202"]);
    assert_eq!(bus.lock().unwrap().writes, 0);
    home.run(&format!("jacdac run chase --to {hub} --strip 0202020202020202")).ok();
    let lit: Vec<bool> = bus.lock().unwrap().strips.iter().map(|strip| strip.pixels != [[0; 3]; 4]).collect();
    assert_eq!(lit, [false, true]);
}

#[test]
fn a_ring_is_chosen_by_its_id_and_a_lone_strip_comes_before_it() {
    let (home, bus) = (Home::new(), bus(Framing::Hub, &[1, 2]));
    bus.lock().unwrap().strips[1].service = Service::Led;
    let hub = hub(bus.clone());
    home.write("red.light", "setall #ff0000");
    home.write("blue.light", "setall #0000ff");
    assert!(home.run(&format!("send red.light --to {hub}")).ok().err.contains("--strip 0202020202020202"));
    home.run(&format!("send blue.light --to {hub} --strip 0202020202020202")).ok();
    let lit: Vec<Rgb> = bus.lock().unwrap().strips.iter().map(|strip| strip.lit()[0]).collect();
    assert_eq!(lit, [[255, 0, 0], [0, 0, 255]]);
    bus.lock().unwrap().strips[0].service = Service::Led;
    home.run(&format!("send red.light --to {hub}")).fails(1, &["0101010101010101", "0202020202020202"]);
}

#[test]
fn a_stream_that_is_stopped_says_that_a_ring_stands_still() {
    let (home, bus) = (Home::new(), bus(Framing::Hub, &[1]));
    bus.lock().unwrap().strips[0].service = Service::Led;
    home.write("p.light", "setall #ff0000 show setall #0000ff show");
    let mut stream = home.command(&["jacdac", "stream", "p.light", "--to", &hub(bus.clone())]);
    let mut stream = Background(stream.stdout(Stdio::piped()).spawn().unwrap());
    crate::support::eventually("the ring is lit", || bus.lock().unwrap().strips[0].pixels[0] != [0; 3]);
    assert!(Command::new("kill").args(["-INT", &stream.0.id().to_string()]).status().unwrap().success());
    let said = io::read_to_string(stream.0.stdout.take().unwrap()).unwrap();
    assert!(said.starts_with("Stopped.") && said.contains("runs no programs"), "{said}");
}

#[test]
fn a_hub_with_no_strip_says_so() {
    Home::new()
        .run(&format!("jacdac status --to {}", hub(bus(Framing::Hub, &[]))))
        .fails(1, &["no LED strip announces itself"]);
}

/// Runs a script of ours that has jacdac-ts at hand.
fn node(script: &str) -> Command {
    static INSTALL: Once = Once::new();
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("jacdac-ts");
    INSTALL.call_once(|| {
        if !folder.join("node_modules/jacdac-ts/dist/jacdac.cjs").exists() {
            std::fs::create_dir_all(&folder).unwrap();
            let arguments = "install --ignore-scripts --omit=optional --no-audit --no-fund --prefix . jacdac-ts@1.33.7";
            let npm = Command::new("npm").args(arguments.split(' ')).current_dir(&folder).status();
            assert!(npm.expect("this test needs npm").success());
        }
    });
    let mut node = Command::new("node");
    node.arg(crate::support::root().join("tests/files").join(script)).env("NODE_PATH", folder.join("node_modules"));
    node
}

/// A light of jacdac-ts's, behind a hub.
struct Counterpart {
    node: Background,
    lines: Lines<BufReader<ChildStdout>>,
    hub: String,
}

impl Counterpart {
    fn start(server: &str, pixels: u16) -> Self {
        let mut node = node("strip.cjs");
        node.args([server, &pixels.to_string()]);
        let mut node = Background(node.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap());
        let mut lines = BufReader::new(node.0.stdout.take().unwrap()).lines();
        let hub = format!("tcp:127.0.0.1:{}", lines.next().unwrap().unwrap());
        Self { node, lines, hub }
    }

    fn pixels(&mut self) -> String {
        writeln!(self.node.0.stdin.as_mut().unwrap()).unwrap();
        self.lines.next().unwrap().unwrap()
    }
}

fn told(colours: &[Rgb]) -> String {
    hex(colours.as_flattened())
}

#[test]
#[ignore = "needs npm"]
fn jacdac_ts_own_ring_is_played_to() {
    let mut ring = Counterpart::start("LedServer", 16);
    let (home, hub) = (Home::new(), ring.hub.clone());
    let status = home.run(&format!("jacdac set --intensity 40 --max-power 900 --to {hub} --json")).json();
    let facts = ["service", "pixels", "intensity", "max_power", "repeats"].map(|key| status[key].to_string());
    assert_eq!(facts, ["\"LED\"", "16", "40", "900", "null"]);

    file::save(&strip([(noise(1, 16), 50), (noise(2, 16), 50)]), &home.path("p.ron")).unwrap();
    assert!(home.run(&format!("send p.ron --to {hub}")).ok().err.contains("runs no programs"));
    assert_eq!(ring.pixels(), told(&noise(2, 16)));

    // A program goes on from the pixels that are there.
    home.write("p.light", "rotfwd show 20");
    home.run(&format!("jacdac stream p.light --repeats 3 --to {hub} --strip {}", status["id"].as_str().unwrap())).ok();
    let mut turned = noise(2, 16);
    turned.rotate_right(3);
    assert_eq!(ring.pixels(), told(&turned));

    assert!(home.run(&format!("jacdac set --max-power 20 --to {hub}")).ok().err.contains("dims it to nothing"));
}

#[test]
#[ignore = "needs npm"]
fn jacdac_ts_own_strip_shows_the_right_pixels() {
    let mut counterpart = Counterpart::start("LedStripServer", 100);
    let (home, hub) = (Home::new(), counterpart.hub.clone());
    let mut pixels = || counterpart.pixels();

    let status = home.run(&format!("jacdac set --intensity 128 --to {hub} --json")).json();
    assert_eq!(
        [&status["pixels"], &status["intensity"], &status["columns"]],
        [&100.into(), &128.into(), &serde_json::Value::Null]
    );

    home.write("p.light", "fadehsv #00ffff #ffffff range 7 50 fade #ff0000 #00ff80 #123456 mult 0.7 rotback 3 range mode 1 setall #010203 #200000");
    home.run(&format!("send p.light --to {hub}")).ok();
    home.run("render p.light --pixels 100 --flat -o p.png").ok();
    assert_eq!(
        pixels(),
        told(&home.read_picture("p.png").flatten(0).pixels().iter().map(|pixel| pixel.channels()).collect::<Vec<_>>())
    );

    home.write("p.light", "setall #101010 tmpmode 1 show 1 setall #010203");
    home.run(&format!("send p.light --repeats 1 --to {hub}")).ok();
    crate::support::eventually("tmpmode has outlasted a show", || pixels() == told(&[[17, 18, 19]; 100]));

    // More than a program holds, and then changes to it.
    let (first, mut last) = (noise(1, 100), noise(1, 100));
    last.rotate_right(2);
    last[40..60].fill([9, 8, 7]);
    file::save(&strip([(noise(2, 100), 200), (first, 200), (last.clone(), 200)]), &home.path("p.ron")).unwrap();
    assert!(home.run(&format!("send p.ron --to {hub}")).ok().out.contains("Streamed"));
    assert_eq!(pixels(), told(&last));
}

#[test]
#[ignore = "needs npm"]
fn jacdac_ts_finds_a_served_strip_and_lights_it() {
    let home = Home::new();
    let (_server, address) = crate::serve::serve(&home, "--device jacdac --pixels 12 --on tcp:127.0.0.1:0");
    let client = node("client.cjs").arg(address.trim_start_matches("tcp:")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&client.stdout), "12\n", "{}", String::from_utf8_lossy(&client.stderr));
    let green = [lightloom::art::Rgba::rgb(0, 255, 0); 12];
    crate::support::eventually("it is green", || home.read_picture("screen.png").flatten(0).pixels() == green);
}
