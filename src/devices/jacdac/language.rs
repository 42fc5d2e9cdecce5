//! The light language as people write it: words with spaces between them, in any case, and `//` before a comment.

use std::iter::Peekable;

use super::protocol::{self, Brush, Command, MAX_NUMBER, MAX_PROGRAM, Rgb, Verb};
use crate::devices::{Named, Severity};
use crate::link;

/// Each command as it is written, and what it does.
pub const REFERENCE: [(&str, &str); 12] = [
    ("setall C+", "Fills the range with these colours, over and over."),
    ("fade C+", "Fades from colour to colour along the range, stopping a step short of the last."),
    ("fadehsv C+", "The same, with colours given as hue, saturation and value."),
    ("setone P C", "Sets pixel P of the range."),
    ("rotfwd K=1", "Rotates the range away from the connector."),
    ("rotback K=1", "Rotates it towards the connector."),
    ("show M=50", "Shows the pixels, and waits M ms. Also written wait."),
    ("range P=0 N=all", "Later commands work on N pixels from pixel P."),
    ("mode K=0", "Colours from now on 0 replace, 1 add, 2 subtract, 3 multiply by c/128."),
    ("tmpmode K=0", "The same, for the next command other than show."),
    ("mult V", "Multiplies the range by V, which is below 2."),
    ("# and %", "Stand for the next argument: colours for #, a number for %."),
];

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error(
        "{0:?} is not a command: they are setall, fade, fadehsv, setone, rotfwd, rotback, show, wait, range, mode, tmpmode and mult"
    )]
    Word(String),
    #[error("{0:?} is not a colour: write six hex digits, as #ff8000")]
    Colour(String),
    #[error("{0:?} is out of range: this takes a whole number from 0 to {1}")]
    Number(String, u16),
    #[error("{0:?} is out of range: mult takes a number from 0 to below 2")]
    Factor(String),
    #[error("{0} needs {1}")]
    Lacks(String, &'static str),
    #[error("{0:?} is more than the command before it takes")]
    Surplus(String),
    #[error("there is no argument left for this {0}")]
    NoArgument(String),
    #[error("no # or % takes the argument {0:?}")]
    UnusedArgument(String),
    #[error("the program is too long from here on: it takes {0} bytes, and {MAX_PROGRAM} is the most")]
    TooLong(usize),
    #[error("there is no pixel {0}: the strip has {1} pixels, numbered from 0")]
    Beyond(u32, u16),
    #[error("the range reaches past the strip's {0} pixels, and is cut there")]
    Cut(u16),
    #[error("pixel {0} is outside the range, so nothing is set")]
    Outside(u16),
    #[error("a fade over no pixels would stop the firmware")]
    EmptyFade,
    #[error("strips ignore a range's third and fourth number")]
    Stride,
    #[error("there is no command in it")]
    Empty,
}

/// Its line and column count from 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {flaw}")]
pub struct Note {
    pub line: usize,
    pub column: usize,
    pub flaw: Flaw,
}

impl Note {
    pub const fn severity(&self) -> Severity {
        match self.flaw {
            Flaw::Cut(_) | Flaw::Outside(_) | Flaw::Stride | Flaw::UnusedArgument(_) => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

/// All that made sense, and notes on the rest.
#[derive(Debug, Clone, Default)]
pub struct Parsed {
    pub commands: Vec<Command>,
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    line: usize,
    column: usize,
}

impl Token<'_> {
    fn note(self, flaw: Flaw) -> Note {
        Note { line: self.line, column: self.column, flaw }
    }

    fn quoted(self) -> String {
        self.text.chars().take(40).collect()
    }

    fn is_word(&self) -> bool {
        self.text.starts_with(char::is_alphabetic)
    }
}

fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    text.trim_start_matches('\u{FEFF}').lines().zip(1..).flat_map(|(text, line)| {
        let words = text.split("//").next().unwrap_or_default().split(char::is_whitespace);
        let placed = words.scan(1, move |next, text| {
            Some(Token { text, line, column: std::mem::replace(next, *next + text.chars().count() + 1) })
        });
        placed.filter(|token| !token.text.is_empty())
    })
}

struct Parser<'a, T: Iterator<Item = Token<'a>>> {
    tokens: Peekable<T>,
    arguments: std::str::SplitWhitespace<'a>,
}

impl<'a, T: Iterator<Item = Token<'a>>> Parser<'a, T> {
    /// The next value, or the argument that it stands for.
    fn value(&mut self, stand_in: &str) -> Option<Result<Token<'a>, Note>> {
        let token = self.tokens.next_if(|token| !token.is_word())?;
        let text = if token.text == stand_in { self.arguments.next() } else { Some(token.text) };
        Some(text.map(|text| Token { text, ..token }).ok_or_else(|| token.note(Flaw::NoArgument(token.quoted()))))
    }

    fn number(&mut self, most: u16) -> Option<Result<u16, Note>> {
        let read = |token: Token| {
            token
                .text
                .parse()
                .ok()
                .filter(|&number| number <= most)
                .ok_or_else(|| token.note(Flaw::Number(token.quoted(), most)))
        };
        Some(self.value("%")?.and_then(read))
    }

    fn colours(&mut self) -> Option<Result<Vec<Rgb>, Note>> {
        let is_argument = self.tokens.peek()?.text == "#";
        let one = |text: &str| {
            link::unhex(text.strip_prefix('#').or(is_argument.then(|| text.trim_start_matches("0x")))?)?.try_into().ok()
        };
        let read = |token: Token| {
            token
                .text
                .split(|it| is_argument && it == ',')
                .map(one)
                .collect::<Option<_>>()
                .ok_or_else(|| token.note(Flaw::Colour(token.quoted())))
        };
        Some(self.value("#")?.and_then(read))
    }

    fn command(&mut self, word: Token) -> Result<Vec<Command>, Note> {
        let name = word.text.to_ascii_lowercase();
        let lacks = |what| word.note(Flaw::Lacks(name.clone(), what));
        if let Ok(brush) = Brush::from_key(&name) {
            let colours = std::iter::from_fn(|| self.colours()).collect::<Result<Vec<_>, _>>()?.concat();
            // A colour with no # looks like a word.
            return match self.tokens.next_if(|next| {
                colours.is_empty() && Brush::from_key(next.text).is_err() && Verb::from_key(next.text).is_err()
            }) {
                Some(next) => Err(next.note(Flaw::Colour(next.quoted()))),
                None if colours.is_empty() => Err(lacks("one or more colours")),
                None => Ok(vec![Command::Paint(brush, colours)]),
            };
        } else if let Ok(verb) = Verb::from_key(if name == "wait" { "show" } else { &name }) {
            let most = if matches!(verb, Verb::Mode | Verb::ModeOnce) { 3 } else { MAX_NUMBER };
            return Ok(vec![Command::Do(
                verb,
                (0..verb.most_numbers()).map_while(|_| self.number(most)).collect::<Result<_, _>>()?,
            )]);
        }
        match name.as_str() {
            "setone" => {
                let index = self.number(MAX_NUMBER).ok_or_else(|| lacks("a position and a colour"))??;
                let [colour] = self.colours().transpose()?.unwrap_or_default()[..] else {
                    return Err(lacks("one colour after its position"));
                };
                Ok(vec![Command::SetOne(index, colour)])
            }
            "mult" => {
                let token = self.value("%").ok_or_else(|| lacks("a number below 2"))??;
                let factor: f64 = token
                    .text
                    .parse()
                    .ok()
                    .filter(|it| (0.0..2.0).contains(it))
                    .ok_or_else(|| token.note(Flaw::Factor(token.quoted())))?;
                Ok(vec![
                    Command::Do(Verb::ModeOnce, vec![3]),
                    Command::Paint(Brush::SetAll, vec![[(factor * 128.0).round() as u8; 3]]),
                ])
            }
            _ if word.is_word() => Err(word.note(Flaw::Word(word.quoted()))),
            _ => Err(word.note(Flaw::Surplus(word.quoted()))),
        }
    }
}

/// With `pixels`, positions are checked against a strip of that length.
pub fn parse(text: &str, arguments: &str, pixels: Option<u16>) -> Parsed {
    const MOST_NOTES: usize = 50;
    let mut parser = Parser { tokens: tokens(text).peekable(), arguments: arguments.split_whitespace() };
    let (mut parsed, mut bytes, mut overflow) = (Parsed::default(), 0, None);
    let mut range = (0, pixels.unwrap_or(u16::MAX));
    while let Some(word) = parser.tokens.next().filter(|_| parsed.notes.len() < MOST_NOTES) {
        match parser.command(word) {
            Ok(commands) => {
                parsed.notes.extend(
                    commands
                        .iter()
                        .filter_map(|command| check(command, &mut range, pixels))
                        .map(|flaw| word.note(flaw)),
                );
                bytes += protocol::encode(&commands).len();
                overflow = overflow.or((bytes > MAX_PROGRAM).then_some(word));
                parsed.commands.extend(commands);
            }
            Err(note) => {
                parsed.notes.push(note);
                while parser.tokens.next_if(|token| !token.is_word()).is_some() {}
            }
        }
    }
    let start = Token { text: "", line: 1, column: 1 };
    let whole = match parser.arguments.next() {
        _ if !parsed.notes.is_empty() => None,
        _ if parsed.commands.is_empty() => Some(Flaw::Empty),
        unused => unused.map(|text| Flaw::UnusedArgument(Token { text, ..start }.quoted())),
    };
    parsed.notes.extend(
        overflow.map(|word| word.note(Flaw::TooLong(bytes))).into_iter().chain(whole.map(|flaw| start.note(flaw))),
    );
    parsed
}

/// `range` is the start and length that the commands before have left.
fn check(command: &Command, range: &mut (u16, u16), pixels: Option<u16>) -> Option<Flaw> {
    let all = pixels.unwrap_or(u16::MAX);
    match command {
        Command::Do(Verb::Range, numbers) => {
            let (start, length) = (numbers.first().copied().unwrap_or(0), numbers.get(1).copied());
            *range = (start, length.unwrap_or(all).min(all.saturating_sub(start)));
            match length {
                _ if start >= all => Some(Flaw::Beyond(start.into(), all)),
                Some(length) if length > range.1 => Some(Flaw::Cut(all)),
                _ => (numbers.len() > 2).then_some(Flaw::Stride),
            }
        }
        &Command::SetOne(index, _) if range.0 + index >= all => Some(Flaw::Beyond((range.0 + index).into(), all)),
        &Command::SetOne(index, _) => (index >= range.1).then_some(Flaw::Outside(index)),
        Command::Paint(Brush::Fade | Brush::FadeHsv, _) => (range.1 == 0 && range.0 < all).then_some(Flaw::EmptyFade),
        _ => None,
    }
}

/// A line for each thing shown.
pub fn write(commands: &[Command]) -> String {
    let lines = commands.split_inclusive(|command| matches!(command, Command::Do(Verb::Show, _)));
    lines.map(|line| line.iter().map(Command::to_string).collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join("\n")
}
