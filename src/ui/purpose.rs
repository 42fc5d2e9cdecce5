//! What a file is chosen for, and which kind of file that is.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::envelope::Envelope;
use super::recipe::Recipe;
use crate::art::Art;
use crate::devices::Setup;
use crate::formats::{self, palette};
use crate::project::file;

/// The kind of file that a chooser offers.
#[derive(Debug, Clone, Copy)]
pub struct Filter {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
}

impl Filter {
    pub const PROJECTS: Self = Self { name: "Lightloom projects", extensions: &[file::EXTENSION] };

    /// The path with one of the extensions, if it was typed without.
    pub fn complete(self, path: &Path) -> PathBuf {
        let known =
            path.extension().is_some_and(|typed| self.extensions.iter().any(|known| typed.eq_ignore_ascii_case(known)));
        let mut whole = path.as_os_str().to_owned();
        if !known {
            whole.push(format!(".{}", self.extensions[0]));
        }
        whole.into()
    }
}

/// A file that a device's page asks for.
#[derive(Debug, Clone, Copy)]
pub struct PageFile {
    pub filter: Filter,
    /// The name to suggest, if the file is to be written.
    pub new_name: Option<&'static str>,
    pub then: fn(PathBuf) -> Envelope,
}

/// A file that a device's setup can be written as.
#[derive(Debug, Clone, Copy)]
pub struct Export {
    pub title: &'static str,
    pub about: &'static str,
    pub filter: Filter,
    pub write: fn(&Setup, &Art) -> Result<String, crate::devices::Error>,
}

impl Export {
    pub const PACKETS: Self = Self {
        title: "Packets",
        about: "All that an empty device would be sent: a packet a line, in hex.",
        filter: Filter { name: "Packets in hex", extensions: &["hex", "txt"] },
        write: |setup, art| setup.export(art).hex(),
    };
}

#[derive(Debug, Clone, Copy)]
pub enum Purpose {
    Open,
    Import,
    LoadPalette,
    Font,
    /// A picture for the chosen slot of a font.
    Glyph,
    ExportFont,
    Save,
    Export(Recipe),
    ExportDevice(Export),
    SavePalette,
    Page(PageFile),
}

impl Purpose {
    pub const fn writes(self) -> bool {
        match self {
            Self::Save | Self::Export(_) | Self::ExportDevice(_) | Self::SavePalette | Self::ExportFont => true,
            Self::Open | Self::Import | Self::LoadPalette | Self::Font | Self::Glyph => false,
            Self::Page(file) => file.new_name.is_some(),
        }
    }

    pub fn filter(self) -> Filter {
        static IMPORTED: LazyLock<Vec<&str>> = LazyLock::new(formats::extensions);
        static FOR_GLYPHS: LazyLock<Vec<&str>> = LazyLock::new(formats::glyph_extensions);
        match self {
            Self::Save => Filter::PROJECTS,
            Self::Open => Filter {
                name: "Projects, config.json and hex files",
                extensions: &[file::EXTENSION, "json", "hex", "txt"],
            },
            Self::Import => Filter { name: "Pictures, fonts, config.json and hex files", extensions: &IMPORTED },
            Self::LoadPalette | Self::SavePalette => Filter { name: "Palettes", extensions: palette::EXTENSIONS },
            Self::Font => Filter { name: "Fonts", extensions: formats::fonts::EXTENSIONS },
            Self::Glyph => Filter { name: "Pictures", extensions: &FOR_GLYPHS },
            Self::ExportFont => Filter { name: "BDF fonts", extensions: &["bdf"] },
            Self::Export(recipe) if recipe.is_gif() => Filter { name: "GIF", extensions: &["gif"] },
            Self::Export(_) => Filter { name: "PNG", extensions: &["png"] },
            Self::ExportDevice(Export { filter, .. }) | Self::Page(PageFile { filter, .. }) => filter,
        }
    }
}
