//! The files that an app's developer takes away.

use crate::art::Art;
use crate::devices::constants::Language;
use crate::devices::{Error, Setup};
use crate::ui::purpose::{Export, Filter};

fn constants(setup: &Setup, art: &Art, language: Language) -> Result<String, Error> {
    setup.export(art).report.verdict()?;
    let constants = setup.driver().constants(art).ok_or(Error::CannotShow(setup.kind(), "constants"))?;
    Ok(constants.write(language))
}

pub const ALL: [Export; 6] = [
    Export {
        title: "The SDK's hex file",
        about: "The whole configuration, as the Android and iOS SDKs load it.",
        filter: Filter { name: "Configuration in hex", extensions: &["txt", "hex"] },
        ..Export::PACKETS
    },
    Export {
        title: "Constants for Kotlin",
        about: "The configuration's name and version, and every item's id.",
        filter: Filter { name: "Kotlin", extensions: &["kt"] },
        write: |setup, art| constants(setup, art, Language::Kotlin),
    },
    Export {
        title: "Constants for Swift",
        about: "The same for iOS.",
        filter: Filter { name: "Swift", extensions: &["swift"] },
        write: |setup, art| constants(setup, art, Language::Swift),
    },
    Export {
        title: "Constants for Monkey C",
        about: "The same for Garmin's watches.",
        filter: Filter { name: "Monkey C", extensions: &["mc"] },
        write: |setup, art| constants(setup, art, Language::MonkeyC),
    },
    Export {
        title: "Constants for C",
        about: "The same as a header.",
        filter: Filter { name: "C header", extensions: &["h"] },
        write: |setup, art| constants(setup, art, Language::C),
    },
    Export {
        title: "Constants as JSON",
        about: "The same for your own tools. It is no config.json.",
        filter: Filter { name: "JSON", extensions: &["json"] },
        write: |setup, art| constants(setup, art, Language::Json),
    },
];
