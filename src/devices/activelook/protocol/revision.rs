//! Which firmware knows what.

use std::fmt;

use super::Firmware;

/// The three numbers of a firmware's version.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Revision(pub u8, pub u8, pub u8);

/// Something that not every firmware has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    Renaming,
    /// Dimming, debugging, test patterns, the sensors' parameters, and reading all pages at once.
    OldServicing,
    /// Shutting down, restarting, and telling what they are.
    DeviceCommands,
    /// Before, the glasses answer in text there.
    FramesOnUsb,
    NamedConfigurations,
    ImageIds,
    /// Of gauges, layouts and pages.
    Lists,
    ShownPages,
    MovedLayouts,
    /// Polylines, arcs, holding, and drawing a layout elsewhere or afresh.
    AppDrawing,
    Animations,
    ErrorReports,
    /// The format byte in an image's header, and with it Heatshrink.
    ImageFormats,
    KeptPacked,
    StreamFormats,
    AnimationFormats,
    Polylines,
    Alpha,
}

impl Feature {
    /// Where the maker does not say, the first firmware whose manual has it.
    const fn since(self) -> Revision {
        match self {
            Self::Renaming | Self::OldServicing => Revision(0, 0, 0),
            Self::FramesOnUsb => Revision(3, 7, 0),
            Self::NamedConfigurations
            | Self::ImageIds
            | Self::Lists
            | Self::ShownPages
            | Self::MovedLayouts
            | Self::AppDrawing
            | Self::DeviceCommands
            | Self::Animations => Revision(4, 0, 0),
            Self::ErrorReports | Self::ImageFormats => Revision(4, 5, 0),
            Self::KeptPacked | Self::StreamFormats | Self::AnimationFormats | Self::Polylines => Revision(4, 6, 0),
            Self::Alpha => Revision(4, 10, 0),
        }
    }

    const fn label(self) -> &'static str {
        match self {
            Self::Renaming => "command to rename the glasses",
            Self::OldServicing | Self::DeviceCommands => "such command",
            Self::FramesOnUsb => "binary answers on USB",
            Self::NamedConfigurations => "named configurations",
            Self::ImageIds => "ids for images",
            Self::Lists => "lists of gauges, layouts and pages",
            Self::ShownPages => "command to show a page",
            Self::MovedLayouts => "pages that move their layouts",
            Self::AppDrawing => "command to draw that",
            Self::Animations => "animations",
            Self::ErrorReports => "reports of errors",
            Self::ImageFormats => "compressed images",
            Self::KeptPacked => "images that stay compressed",
            Self::StreamFormats => "streams in greys",
            Self::AnimationFormats => "compressed animations",
            Self::Polylines => "polylines",
            Self::Alpha => "images with alpha",
        }
    }
}

/// A firmware, and what is wanted of it in vain.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub struct Lack(Revision, Feature);

impl fmt::Display for Lack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(revision, feature) = *self;
        write!(f, "firmware {revision} has no {}: ", feature.label())?;
        if feature == Feature::Renaming {
            return f.write_str("only 3.x has one, so leave the name as it is");
        } else if feature == Feature::OldServicing {
            return f.write_str("only 3.x has it");
        }
        let Revision(major, minor, _) = feature.since();
        write!(f, "do without, or update the glasses to {major}.{minor} or later")
    }
}

impl Revision {
    pub const fn family(self) -> Firmware {
        if self.0 < 4 { Firmware::Three } else { Firmware::Four }
    }

    pub fn has(self, feature: Feature) -> bool {
        match feature {
            Feature::Renaming | Feature::OldServicing => self.family() == Firmware::Three,
            _ => self >= feature.since(),
        }
    }

    /// Fails with the first that it does not have.
    pub fn require(self, features: impl IntoIterator<Item = Feature>) -> Result<(), Lack> {
        match features.into_iter().find(|&feature| !self.has(feature)) {
            Some(feature) => Err(Lack(self, feature)),
            None => Ok(()),
        }
    }
}

/// What is counted on when no glasses are there to ask.
impl From<Firmware> for Revision {
    fn from(firmware: Firmware) -> Self {
        match firmware {
            Firmware::Three => Self(3, 6, 3),
            Firmware::Four => Self(4, 12, 0),
        }
    }
}

impl Default for Revision {
    fn default() -> Self {
        Firmware::default().into()
    }
}

impl fmt::Display for Revision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.0, self.1, self.2)
    }
}
