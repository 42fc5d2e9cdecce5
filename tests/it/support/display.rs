//! A private X server, and the program's window on it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use lightloom::art::{Bitmap, Size};

use super::Background;

pub const SCREEN: Size = Size::new(1360, 840);

pub struct Display {
    pub name: String,
    _server: Background,
}

impl Display {
    pub fn start() -> Self {
        Self::with(SCREEN, &[])
    }

    /// With more arguments for the server.
    pub fn with(size: Size, arguments: &[&str]) -> Self {
        let screen = format!("{}x{}x24", size.width, size.height);
        let mut server = Command::new("Xvfb");
        server
            .args(arguments)
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", &screen])
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let (mut server, mut number) = (Background(server.spawn().expect("Xvfb is installed")), String::new());
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        Self { name: format!(":{}", number.trim()), _server: server }
    }

    fn run(&self, program: &str, arguments: &str) -> Vec<u8> {
        let output = Command::new(program).args(arguments.split(' ')).env("DISPLAY", &self.name).output();
        output.unwrap_or_else(|error| panic!("{program} is needed: {error}")).stdout
    }

    pub fn xdotool(&self, arguments: &str) -> String {
        String::from_utf8(self.run("xdotool", arguments)).unwrap().trim().to_owned()
    }

    /// The id of the program's window, once it is on the screen.
    pub fn window(&self) -> Option<String> {
        Some(self.xdotool("search --onlyvisible --name Lightloom")).filter(|id| !id.is_empty())
    }

    pub fn screenshot(&self) -> Bitmap {
        Bitmap::from_bytes(SCREEN, &self.run("import", "-window root -depth 8 rgba:-"))
    }
}
