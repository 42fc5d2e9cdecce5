//! Running this program in the background, now and at every login.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{fs, io};

use crate::disk;

#[derive(Debug, Clone)]
pub struct Login {
    /// The desktop entry that the desktop starts.
    pub entry: PathBuf,
    pub program: PathBuf,
    /// Beside this process's own, for starting it now.
    pub environment: Vec<(OsString, OsString)>,
}

/// As one argument of a desktop entry's command, which is unescaped twice.
fn quoted(argument: &str) -> String {
    let escaped = |character| match character {
        '\\' => r"\\\\".to_owned(),
        '"' | '`' | '$' => format!(r"\\{character}"),
        '%' => "%%".to_owned(),
        '\n' => r"\n".to_owned(),
        '\r' => r"\r".to_owned(),
        plain => plain.to_string(),
    };
    format!("\"{}\"", String::from_iter(argument.chars().map(escaped)))
}

impl Login {
    pub fn of_user() -> Self {
        let settings = directories::BaseDirs::new().map(|folders| folders.config_dir().to_owned()).unwrap_or_default();
        // A program that has been updated while it runs is still at its old path.
        let program = std::env::current_exe().ok().filter(|path| path.exists()).unwrap_or("lightloom".into());
        Self { entry: settings.join("autostart/lightloom-notifications.desktop"), program, environment: Vec::new() }
    }

    /// The desktop's own settings switch an entry off without deleting it.
    pub fn is_on(&self) -> bool {
        let says_off = |(key, value): (&String, &String)| {
            matches!((&**key, &**value), ("Hidden", "true") | ("X-GNOME-Autostart-enabled", "false"))
        };
        super::installed::keys(&self.entry).is_some_and(|keys| !keys.iter().any(says_off))
    }

    pub fn switch_on(&self, arguments: &[String]) -> Result<(), disk::Error> {
        let program = self.program.to_string_lossy().into_owned();
        let command = Vec::from_iter([&program].into_iter().chain(arguments).map(|it| quoted(it))).join(" ");
        let text = format!(
            "[Desktop Entry]\nType=Application\nName=Lightloom notifications\nIcon=lightloom\nExec={command}\nTerminal=false\n"
        );
        self.entry.parent().map_or(Ok(()), fs::create_dir_all).map_err(|source| self.unwritable(source))?;
        disk::write(&self.entry, text.as_bytes())
    }

    pub fn switch_off(&self) -> Result<(), disk::Error> {
        match fs::remove_file(&self.entry) {
            Err(source) if source.kind() != io::ErrorKind::NotFound => Err(self.unwritable(source)),
            _ => Ok(()),
        }
    }

    fn unwritable(&self, source: io::Error) -> disk::Error {
        disk::Error::Write { path: self.entry.clone(), source }
    }

    /// It outlives this process, and the terminal that this was started from.
    pub fn start(&self, arguments: &[String]) -> io::Result<std::process::Child> {
        let mut command = Command::new(&self.program);
        command.args(arguments).envs(self.environment.clone());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_stays_one_argument_on_one_line() {
        assert_eq!(super::quoted("ble:a \"b\" $c 5%\nExec=\\"), r#""ble:a \\"b\\" \\$c 5%%\nExec=\\\\""#);
    }
}
