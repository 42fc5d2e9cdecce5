//! A D-Bus daemon of the test's own.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use super::Background;

pub struct Bus {
    pub address: String,
    _daemon: Background,
    _folder: tempfile::TempDir,
}

impl Bus {
    pub fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let policy = r#"<allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/><allow own="*"/>"#;
        let configuration = format!(
            r#"<busconfig><type>session</type><listen>unix:path={}</listen><auth>EXTERNAL</auth>
               <policy context="default">{policy}</policy></busconfig>"#,
            folder.path().join("socket").display()
        );
        std::fs::write(folder.path().join("bus.conf"), configuration).unwrap();
        let mut command = Command::new("dbus-daemon");
        command.args(["--nofork", "--print-address", "--config-file"]).arg(folder.path().join("bus.conf"));
        let mut daemon = Background(
            command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("this test needs dbus-daemon"),
        );
        let mut address = String::new();
        BufReader::new(daemon.0.stdout.take().unwrap()).read_line(&mut address).unwrap();
        Self { address: address.trim().to_owned(), _daemon: daemon, _folder: folder }
    }
}
