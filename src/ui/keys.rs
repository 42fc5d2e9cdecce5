//! Keys with their modifiers: as a command asks for them, and as they are pressed.

use std::fmt;

use iced::keyboard::key::{Named, Physical};
use iced::keyboard::{Key, Modifiers};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Cap {
    Character(char),
    Named(Named),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Chord {
    cap: Cap,
    modifiers: Modifiers,
}

pub const fn key(character: char) -> Chord {
    Chord { cap: Cap::Character(character), modifiers: Modifiers::empty() }
}

pub const fn named(name: Named) -> Chord {
    Chord { cap: Cap::Named(name), modifiers: Modifiers::empty() }
}

impl Chord {
    const fn with(self, modifier: Modifiers) -> Self {
        Self { modifiers: self.modifiers.union(modifier), ..self }
    }

    /// Cmd on a Mac, Ctrl elsewhere.
    pub const fn ctrl(self) -> Self {
        self.with(Modifiers::COMMAND)
    }

    pub const fn shift(self) -> Self {
        self.with(Modifiers::SHIFT)
    }

    pub const fn alt(self) -> Self {
        self.with(Modifiers::ALT)
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let command = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };
        for (modifier, name) in [(Modifiers::COMMAND, command), (Modifiers::ALT, "Alt+"), (Modifiers::SHIFT, "Shift+")]
        {
            f.write_str(if self.modifiers.contains(modifier) { name } else { "" })?;
        }
        match self.cap {
            Cap::Character(character) => write!(f, "{}", character.to_ascii_uppercase()),
            Cap::Named(Named::ArrowLeft) => f.write_str("←"),
            Cap::Named(Named::ArrowRight) => f.write_str("→"),
            Cap::Named(Named::ArrowUp) => f.write_str("↑"),
            Cap::Named(Named::ArrowDown) => f.write_str("↓"),
            Cap::Named(name) => write!(f, "{name:?}"),
        }
    }
}

/// The chords that a key press may mean, whatever the keyboard's layout.
#[derive(Debug, Clone, Copy)]
pub struct Press([Option<Chord>; 2]);

impl Press {
    pub fn new(key: &Key, modified_key: &Key, physical: Physical, modifiers: Modifiers) -> Self {
        let cap = match key {
            Key::Named(name) => Some(Cap::Named(*name)),
            _ => key.to_latin(physical).map(|character| Cap::Character(character.to_ascii_lowercase())),
        };
        // On many layouts a sign such as + or [ itself takes Shift or AltGr, which then do not count.
        let sign = match modified_key {
            Key::Character(text) if modified_key != key => text.chars().next().filter(|sign| !sign.is_alphabetic()),
            _ => None,
        };
        let held = if modifiers.alt() { Modifiers::empty() } else { modifiers & Modifiers::COMMAND };
        Self([
            cap.map(|cap| Chord { cap, modifiers }),
            sign.map(|sign| Chord { cap: Cap::Character(sign), modifiers: held }),
        ])
    }

    pub fn is(self, chord: Chord) -> bool {
        self.0.contains(&Some(chord))
    }
}
