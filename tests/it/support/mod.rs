//! What the tests stand on: a scratch home for the program, sample art, and devices to talk to.

pub mod bench;
#[cfg(target_os = "linux")]
pub mod bluez;
#[cfg(target_os = "linux")]
pub mod bus;
#[cfg(all(target_os = "linux", feature = "gui"))]
pub mod display;
#[cfg(target_os = "linux")]
pub mod notifying;
#[cfg(feature = "gui")]
pub mod surface;
#[cfg(unix)]
pub mod terminal;
#[cfg(feature = "gui")]
pub mod window;

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use lightloom::art::{Bitmap, Depth, Drawing, Millis, Point, Rgba, Size};
use lightloom::formats;
use lightloom::formats::output::{self, Shape};
use proptest::test_runner::{Config, RngSeed};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let inside = |path: PathBuf| if path.is_dir() { files_in(&path, extension) } else { vec![path] };
    paths.flat_map(inside).filter(|path| path.extension().is_some_and(|end| end == extension)).collect()
}

/// A file of other people's, which is beside the checkout and not in it.
pub fn shared(path: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(path);
    assert!(path.exists(), "this test needs {}", path.display());
    path
}

pub fn example(name: &str) -> String {
    format!("{}/projects/{name}.ron", env!("CARGO_MANIFEST_DIR"))
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(0x11_6874), failure_persistence: None, ..Config::default() }
}

pub fn share<T>(value: T) -> Arc<Mutex<T>> {
    Arc::new(Mutex::new(value))
}

/// Waits for something that another process or thread brings about.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "it never came about that {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// A picture for an L8 that differs for every `n` below 64 × 15.
pub fn dot(n: usize) -> Bitmap {
    let mut picture = Bitmap::clear(Size::new(8, 8));
    picture.set(Point::new(n as i32 % 8, n as i32 / 8 % 8), Rgba::from_nibbles([15, (n / 64) as u8, 3]));
    picture
}

/// An animation of dots, each with its milliseconds.
pub fn dots(name: &str, frames: impl IntoIterator<Item = (usize, u32)>) -> Drawing {
    Drawing::animated(name, Depth::Rgb4, frames.into_iter().map(|(n, millis)| (dot(n), Millis::new(millis)))).unwrap()
}

/// A folder that is the program's working folder and its home. No real bus or display can be reached from it.
pub struct Home {
    folder: tempfile::TempDir,
    pub environment: Vec<(&'static str, String)>,
}

/// What a run of the program left.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let run = Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) };
        assert!(!run.err.contains("panicked"), "{run:?}");
        run
    }
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:#?}");
        self
    }

    /// It ended with this code, and its error holds all these words.
    #[track_caller]
    pub fn fails(self, code: i32, words: &[&str]) -> Self {
        assert!(
            self.code == Some(code) && words.iter().all(|word| self.err.contains(word)),
            "wanted {code} {words:?}: {self:#?}"
        );
        self
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok().out).unwrap()
    }
}

/// A process that does not outlive its test.
pub struct Background(pub Child);

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Home {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), environment: Vec::new() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        // A packaged program can be tested in place of the one that was built.
        let program = std::env::var_os("LIGHTLOOM_PROGRAM").unwrap_or(env!("CARGO_BIN_EXE_lightloom").into());
        let mut command = Command::new(program);
        let no_bus = format!("unix:path={}", self.path("no-bus").display());
        command.args(arguments).current_dir(self.path("")).stdin(Stdio::null());
        command.env("HOME", self.path("")).env("XDG_DATA_HOME", self.path("data"));
        command.env("DBUS_SYSTEM_BUS_ADDRESS", &no_bus).env("DBUS_SESSION_BUS_ADDRESS", &no_bus);
        command
            .env_remove("XDG_CONFIG_HOME")
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET")
            .envs(self.environment.clone());
        command
    }

    pub fn run_with(&self, arguments: &[&str]) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs the program with arguments that hold no spaces.
    pub fn run(&self, line: &str) -> Run {
        self.run_with(&line.split_whitespace().collect::<Vec<_>>())
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Puts an example here as `NAME.ron`.
    pub fn example(&self, name: &str) -> PathBuf {
        self.write(&format!("{name}.ron"), std::fs::read(example(name)).unwrap())
    }

    pub fn write_picture(&self, name: &str, picture: &Bitmap) -> PathBuf {
        self.write(name, output::png(picture).unwrap())
    }

    pub fn write_gif(&self, name: &str, drawing: &Drawing) {
        output::write_drawing(drawing, Shape::Gif, 1, &self.path(name)).unwrap();
    }

    pub fn read_picture(&self, name: &str) -> Drawing {
        formats::read_picture(&self.path(name)).unwrap().drawing
    }

    /// The packets in an exported file.
    pub fn packets(&self, name: &str) -> Vec<Vec<u8>> {
        self.read(name).lines().map(|line| lightloom::link::unhex(line).unwrap()).collect()
    }
}
