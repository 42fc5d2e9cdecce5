//! A display whose pixels can be watched, and the time from an input to the last pixel that it changes.

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::FileExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use lightloom::art::Size;

use crate::support::display::{Display, SCREEN};
use crate::support::{Background, Home};

/// Every so many rows of the window, before it is scaled, are watched. More would slow what is measured.
const WATCHED: u32 = 72;
/// So that the last goes through the words of the status bar.
const FIRST: u32 = 34;
/// The pixels have come to rest when they have not changed for so long.
const REST: Duration = Duration::from_millis(60);

pub struct Framebuffer {
    pub display: Display,
    pub scale: u32,
    size: Size,
    file: File,
    /// Where the pixels begin in the file.
    start: u64,
    /// It carries out each line as that comes.
    xdotool: Background,
}

impl Framebuffer {
    pub fn start(home: &Home, scale: u32) -> Self {
        let (folder, size) = (home.path(&format!("screen {scale}")), SCREEN.scaled(scale.into()));
        std::fs::create_dir_all(&folder).unwrap();
        let display = Display::with(size, &["-nocursor", "-fbdir", folder.to_str().unwrap()]);
        let file = File::open(folder.join("Xvfb_screen0")).unwrap();
        let start = file.metadata().unwrap().len() - 4 * size.area() as u64;
        let xdotool = Command::new("xdotool").arg("-").env("DISPLAY", &display.name).stdin(Stdio::piped()).spawn();
        Self { display, scale, size, file, start, xdotool: Background(xdotool.unwrap()) }
    }

    /// How long one copy of all its pixels takes.
    pub fn copy(&self) -> Duration {
        let mut pixels = vec![1; 4 * self.size.area()];
        let mut once = || {
            std::thread::sleep(REST);
            let start = Instant::now();
            self.file.read_exact_at(&mut pixels, self.start).unwrap();
            start.elapsed()
        };
        middle((0..25).map(|_| once()).collect())
    }

    /// The command that takes the pointer to a point of the window.
    pub fn pointer_to(&self, at: iced::Point) -> String {
        format!("mousemove {} {}", (at.x * self.scale as f32) as u32, (at.y * self.scale as f32) as u32)
    }

    fn watched(&self) -> Vec<u8> {
        let mut rows = vec![0; 4 * (self.size.width * SCREEN.height.div_ceil(WATCHED)) as usize];
        let length = 4 * self.size.width as usize;
        for (row, index) in rows.chunks_mut(length).zip(0..) {
            self.file
                .read_exact_at(row, self.start + u64::from((FIRST + index * WATCHED) * self.scale) * length as u64)
                .unwrap();
        }
        rows
    }

    pub fn is_black(&self) -> bool {
        self.watched().chunks(4).all(|pixel| pixel[..3] == [0; 3])
    }

    /// Gives xdotool a command, and tells how long after that the last pixel changed, if any did.
    pub fn after(&mut self, command: &str) -> Option<Duration> {
        let (mut before, mut changed) = (self.watched(), None);
        let start = Instant::now();
        self.xdotool.0.stdin.as_mut().unwrap().write_all(format!("{command}\n").as_bytes()).unwrap();
        while start.elapsed() < changed.map_or(8 * REST, |changed| changed + REST) {
            std::thread::sleep(Duration::from_micros(200));
            let now = self.watched();
            if now != before {
                changed = Some(start.elapsed());
                before = now;
            }
        }
        changed
    }
}

pub fn middle(mut times: Vec<Duration>) -> Duration {
    times.sort();
    times[times.len() / 2]
}
