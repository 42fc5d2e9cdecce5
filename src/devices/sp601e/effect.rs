//! The controller's effects, and the settings that count for each.

coded! {
    Effect {
        Rainbow = 0x01 => "Rainbow",
        RainbowStars = 0x02 => "Rainbow stars",
        TwinklingStars = 0x03 => "Twinkling stars",
        Fire = 0x04 => "Fire",
        Stacking = 0x05 => "Stacking",
        Comet = 0x06 => "Comet",
        Wave = 0x07 => "Wave",
        Chasing = 0x08 => "Chasing",
        RedBlueWhite = 0x09 => "Red blue white",
        GreenYellowWhite = 0x0A => "Green yellow white",
        RedGreenWhite = 0x0B => "Red green white",
        RedYellow = 0x0C => "Red yellow",
        RedWhite = 0x0D => "Red white",
        GreenWhite = 0x0E => "Green white",
        Gradient = 0x0F => "Gradient",
        Wipe = 0x10 => "Wipe",
        Breath = 0x11 => "Breath",
        FullColourCometWipe = 0x12 => "Full-colour comet wipe",
        CometWipe = 0x13 => "Comet wipe",
        DotWipe = 0x14 => "Dot wipe",
        FullColourMeteors = 0x15 => "Full-colour meteors",
        Meteors = 0x16 => "Meteors",
        ColourDots = 0x17 => "Colour dots",
        ColourBlocks = 0x18 => "Colour blocks",
        Solid = 0x19 => "Solid",
        Spectrum = 0x65 => "Spectrum",
        OneColourSpectrum = 0x66 => "One-colour spectrum",
        Stars = 0x67 => "Stars",
        OneColourStars = 0x68 => "One-colour stars",
        FullColourBeat = 0x69 => "Full-colour beat",
        Beat = 0x6A => "Beat",
        GradientEnergy = 0x6B => "Gradient energy",
        Energy = 0x6C => "Energy",
        GradientPulse = 0x6D => "Gradient pulse",
        Pulse = 0x6E => "Pulse",
        FullColourRipple = 0x6F => "Full-colour ripple",
        Ripple = 0x70 => "Ripple",
        LoveAndPeace = 0x71 => "Love and peace",
        Christmas = 0x72 => "Christmas",
        Heartbeat = 0x73 => "Heartbeat",
        Party = 0x74 => "Party",
    }
}

impl Effect {
    pub const fn has_colour(self) -> bool {
        matches!(self.code(), 0x03 | 0x05..=0x08 | 0x10..=0x14 | 0x16 | 0x19 | 0x66 | 0x68 | 0x6A | 0x6C | 0x6E | 0x70)
    }

    pub const fn has_direction(self) -> bool {
        matches!(self.code(), 0x01 | 0x04..=0x0E | 0x10 | 0x15..=0x18 | 0x69..=0x6A)
    }

    pub const fn has_length(self) -> bool {
        matches!(self.code(), 0x01 | 0x04..=0x0E | 0x10 | 0x12..=0x18 | 0x69..=0x6C)
    }

    pub const fn has_speed(self) -> bool {
        self.code() < Self::Solid.code()
    }

    /// Sensitivity counts for these, and brightness does not.
    pub const fn follows_music(self) -> bool {
        self.code() > Self::Solid.code()
    }
}
