//! `serve`: emulators that other programs reach.

#[cfg(target_os = "linux")]
mod bluetooth;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;
use std::time::Duration;

use lightloom::link::{hex, unhex};

use crate::activelook_cases::config;
use crate::support::{Background, Home, eventually};

/// The server, and the address that it tells.
pub fn serve(home: &Home, arguments: &str) -> (Background, String) {
    let arguments = Vec::from_iter(["serve", "--screen", "screen.png"].into_iter().chain(arguments.split(' ')));
    let mut server = Background(
        home.command(&arguments)
            .stdout(Stdio::piped())
            .stderr(std::fs::File::create(home.path("serve.log")).unwrap())
            .spawn()
            .unwrap(),
    );
    let address = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, address)
}

pub fn connect(address: &str) -> TcpStream {
    let stream = TcpStream::connect(address.strip_prefix("tcp:").unwrap()).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    stream
}

#[track_caller]
pub fn answers(stream: &mut TcpStream, command: &str, answer: &str) {
    let mut answered = vec![0; answer.len() / 2];
    stream.write_all(&unhex(command).unwrap()).and_then(|()| stream.read_exact(&mut answered)).unwrap();
    assert_eq!(hex(&answered), answer, "{command}");
}

fn comes_to_show(home: &Home, picture: &str) {
    let [wanted, served] = [picture, "screen.png"].map(|name| move || home.read_picture(name).flatten(0));
    assert!(wanted().count_lit() > 0);
    eventually("the screen shows it", || served() == wanted());
}

#[test]
#[cfg(unix)]
fn what_is_sent_over_the_terminal_shows_on_the_served_screen() {
    for (device, input) in [("l8", "--text I"), ("activelook", "--text Hi"), ("jacdac", "red.light")] {
        let home = Home::new();
        home.write("red.light", "setall #ff0000");
        let (_server, address) = serve(&home, &format!("--device {device} --on pty"));
        home.run(&format!("send {input} --device {device} --to {address}")).ok();
        home.run(&format!("render {input} --device {device} --flat -o wanted.png")).ok();
        comes_to_show(&home, "wanted.png");
    }
}

#[test]
fn a_badges_packets_may_come_in_any_pieces_over_tcp() {
    let home = Home::new();
    let (_server, address) = serve(&home, "--device badge --on tcp:127.0.0.1:0");
    home.run("export --text Hi --device badge -o hi.hex").ok();
    home.run("render hi.hex --flat -o wanted.png").ok();
    let mut stream = connect(&address);
    home.packets("hi.hex").concat().chunks(7).for_each(|piece| stream.write_all(piece).unwrap());
    comes_to_show(&home, "wanted.png");
}

#[test]
fn an_sp601e_answers_a_request_that_follows_a_stray_byte() {
    let home = Home::new();
    let (_server, address) = serve(&home, "--device sp601e --on tcp:127.0.0.1:0");
    let (mut stream, mut start) = (connect(&address), [0; 2]);
    stream.write_all(&[0x55, 0xAA, 0x2F, 0x00]).and_then(|()| stream.read_exact(&mut start)).unwrap();
    assert_eq!(&start, b"SC");
}

#[test]
fn served_glasses_hold_the_project_read_it_back_and_keep_their_own_configuration() {
    let home = Home::new();
    home.write("config.json", config("app", &[10]));
    let (_server, address) = serve(&home, "config.json --on tcp:127.0.0.1:0");
    drop(connect(&address));
    let mut stream = connect(&address);
    for (command, answer) in [
        ("ffd80005aa", "ffd8000602aa"),
        ("ffd1000961707000aa", "ffd1000e000000000001000000aa"),
        ("ff6700060aaa", "ff67001500001e1900f4320f00020100c8280401aa"),
        ("ffd5000b414c6f6f4b00aa", "ffe20008d50100aa"),
        ("ff7f0005aa", "ffe200087f0400aa"),
        ("ff010005aaff34000d0000000000090004aaffa50005aa", "ffa5000900000032aa"),
        ("ffd4000f61707000620000000000aaffd100076200aa", "ffd1000e000000000001000000aa"),
        ("ffd60005aaffd80005aa", "ffd8000601aa"),
    ] {
        answers(&mut stream, command, answer);
    }
}

#[test]
fn glasses_answer_the_commands_for_servicing_that_their_firmware_has() {
    let four = [
        ("ffe3000601aa", "ffe3000e4d6963726f6f6c6564aa"),
        ("ffa70005aa", "ffa7000900000000aa"),
        ("ffa90005aa", "ffe20008a90400aa"),
    ];
    let three = [("ffa6000900001000aaffa90005aa", "ffa9000900001000aa")];
    for (firmware, talk) in [(4, &four[..]), (3, &three)] {
        let home = Home::new();
        let (_server, address) =
            serve(&home, &format!("--device activelook --firmware {firmware} --on tcp:127.0.0.1:0"));
        let mut stream = connect(&address);
        talk.iter().for_each(|(command, answer)| answers(&mut stream, command, answer));
    }
}

#[test]
fn the_glasses_own_configuration_is_filled_from_a_file_and_mistakes_are_told() {
    let home = Home::new();
    home.write("stock.json", config("anything", &[10]));
    let (_server, address) = serve(&home, "--device activelook --stock stock.json --on tcp:127.0.0.1:0");
    let mut stream = connect(&address);
    answers(&mut stream, "ffd2000b414c6f6f4b00aaff640005aa", "ff6400060aaa");
    stream.write_all(&unhex("ff6200080b3100aa").unwrap()).unwrap();
    eventually("the mistake is told", || home.read("serve.log").contains("has no layout 11"));
}

#[test]
fn it_listens_only_where_it_is_told_and_says_when_it_cannot() {
    let home = Home::new();
    home.run("serve --device l8").fails(2, &["--on"]);
    let (_server, address) = serve(&home, "--device l8 --on tcp:127.0.0.1:0");
    assert!(address.starts_with("tcp:127.0.0.1:"), "{address}");
    home.run(&format!("serve --device l8 --on {address}")).fails(1, &["cannot listen on", &address]);
}
