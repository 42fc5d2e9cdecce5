//! Typing a file's path, on a desktop that has no file chooser.

use std::path::{Path, PathBuf};

use iced::Element;
use iced::widget::column;

use super::sheet::Sheet;
use crate::disk;
use crate::ui::purpose::Purpose;
use crate::ui::theme::{Emphasis, NEAR};
use crate::ui::widgets::{action, dim, field, warning};

pub const FIELD: &str = "Path";

#[derive(Debug, Clone)]
pub enum Message {
    Type(String),
    Accept,
    Cancel,
}

pub struct Form {
    pub purpose: Purpose,
    /// Where a path that is not absolute starts.
    folder: PathBuf,
    typed: String,
    flaw: Option<String>,
}

impl Form {
    pub fn new(purpose: Purpose, folder: PathBuf, name: &str) -> Self {
        Self { purpose, typed: folder.join(name).display().to_string(), folder, flaw: None }
    }

    pub fn retype(&mut self, typed: String) {
        (self.typed, self.flaw) = (typed, None);
    }

    /// Nothing if the path cannot be used. The form then says why.
    pub fn accept(&mut self) -> Option<PathBuf> {
        self.path().map_err(|flaw| self.flaw = Some(flaw)).ok()
    }

    fn path(&self) -> Result<PathBuf, String> {
        // File managers and terminals copy a path in quotes.
        let typed = self.typed.trim().trim_matches(['"', '\'']);
        let path = match (Path::new(typed).strip_prefix("~"), std::env::home_dir()) {
            (Ok(below), Some(home)) => home.join(below),
            _ => self.folder.join(typed),
        };
        let takes_folders = matches!(self.purpose, Purpose::Import) && !typed.is_empty();
        let names_a_folder = path.is_dir() || typed.ends_with(std::path::is_separator);
        match path.parent() {
            _ if names_a_folder && !takes_folders => Err("That is a folder. Add the name of a file.".to_owned()),
            Some(folder) if !folder.is_dir() => Err(format!("There is no folder {}.", folder.display())),
            _ if !self.purpose.writes() && !path.exists() => Err(format!("There is no file {}.", path.display())),
            _ => Ok(disk::absolute(&path)),
        }
    }

    pub fn view(&self) -> Element<'_, Message> {
        let (title, verb) = match self.purpose {
            Purpose::Export(_) | Purpose::ExportDevice(_) => ("Export as", "Export"),
            purpose if purpose.writes() => ("Save as", "Save"),
            _ => ("Open a file", "Open"),
        };
        let content = column![
            field(FIELD, self.typed.as_str(), |typed| Message::Type(typed.to_owned())),
            self.flaw.as_deref().map(warning),
            dim(
                "This desktop has no file chooser, so type the path. Installing xdg-desktop-portal or zenity gives it one."
            ),
        ];
        Sheet::new(title, content.spacing(NEAR))
            .wide()
            .button(action(None, "Cancel", Emphasis::Normal, Some(Message::Cancel)))
            .button(action(None, verb, Emphasis::Primary, Some(Message::Accept)))
            .into()
    }
}
