//! Making a project's font from a font file, or from nothing.

use std::path::PathBuf;

use iced::widget::{column, row};
use iced::{Center, Element, Fill, Task};

use super::sheet::{PREVIEW, with_preview};
use crate::art::font::Font;
use crate::art::{Bitmap, Point, Size, text};
use crate::formats::fonts::{self, Installed, Recipe, Source};
use crate::ui::deed::{Deed, FontManner, FontOrder};
use crate::ui::theme::Emphasis;
use crate::ui::widgets::{
    Screen, action, checked, dim, field, labelled, labelled_choice, level, number, one_character, switch, warning,
};
use crate::ui::work::{Derived, Done, sentence};

const MAX_HEIGHT: u32 = 255;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Shapes {
    /// The one built in is the file with no path.
    File(PathBuf, u32),
    Installed(&'static Installed),
    Nothing,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Choices {
    shapes: Shapes,
    height: u32,
    /// Nothing for the largest that fits, and its baseline.
    size: Option<u32>,
    baseline: Option<u32>,
    /// Only a font of trimmed glyphs has one.
    spacing: Option<u32>,
    threshold: u8,
    range: (char, char),
    equal_digits: bool,
    sample: String,
}

#[derive(Debug, Clone)]
pub struct Made {
    font: Font,
    recipe: Option<Recipe>,
    sample: Bitmap,
}

pub struct Form {
    order: FontOrder,
    /// Whether it takes the place of a font that may have been retouched.
    again: bool,
    choices: Choices,
    /// Made as well as the range.
    kept: Vec<char>,
    installed: Derived<(), &'static [Installed]>,
    source: Derived<Shapes, Result<Option<Source>, String>>,
    made: Derived<(Choices, Option<Source>), Made>,
}

#[derive(Debug, Clone)]
pub enum Message {
    Choose(Choices),
    Browse,
    Listed(Done<&'static [Installed]>),
    Read(Done<Result<Option<Source>, String>>),
    Made(Done<Made>),
}

impl Form {
    pub fn new(order: FontOrder) -> Self {
        let (spacing, range) = match order.manner {
            FontManner::Trimmed => (Some(1), (' ', '~')),
            FontManner::Stored { range, .. } => (None, range),
        };
        let choices = Choices {
            shapes: Shapes::File(PathBuf::new(), 0),
            height: order.height,
            size: None,
            baseline: None,
            spacing,
            threshold: fonts::THRESHOLD,
            range,
            equal_digits: spacing.is_none(),
            sample: order.sample.to_owned(),
        };
        let (installed, source, made) = Default::default();
        Self { order, again: false, choices, kept: Vec::new(), installed, source, made }
    }

    /// To make a font again with other settings.
    pub fn again(font: &Font, manner: FontManner) -> Self {
        let id = font.id;
        let then = Box::new(move |made| Deed::ReplaceFont(id, made));
        let mut form = Self::new(FontOrder { height: font.height, manner, sample: "12:45 km", then });
        let ascii = || font.glyphs.keys().copied().filter(char::is_ascii);
        (form.choices.baseline, form.choices.range) =
            (Some(font.baseline), ascii().next().zip(ascii().next_back()).unwrap_or(form.choices.range));
        if let crate::art::font::Origin::File { ref path, index, size, threshold, trimmed } = font.origin {
            form.choices = Choices {
                shapes: Shapes::File(path.clone(), index),
                size: Some(size),
                threshold,
                spacing: trimmed.then_some(font.spacing),
                equal_digits: !trimmed,
                ..form.choices
            };
        }
        Self {
            again: true,
            kept: font.glyphs.keys().copied().filter(|character| !character.is_ascii()).collect(),
            ..form
        }
    }

    pub fn take_file(&mut self, path: PathBuf) {
        self.choices = Choices { shapes: Shapes::File(path, 0), size: None, baseline: None, ..self.choices.clone() };
    }

    pub fn update(&mut self, message: Message) {
        match message {
            Message::Choose(choices) => self.choices = choices,
            Message::Browse => {}
            Message::Listed(done) => self.installed.finish(done),
            Message::Read(done) => self.source.finish(done),
            Message::Made(done) => self.made.finish(done),
        }
    }

    pub fn settle(&mut self) -> Task<Message> {
        let shapes = self.choices.shapes.clone();
        let read = move || match shapes {
            Shapes::File(path, index) => Source::read(&path, index).map(Some).map_err(sentence),
            Shapes::Installed(font) => font.read().map(Some).map_err(sentence),
            Shapes::Nothing => Ok(None),
        };
        let reading = self.source.settle(self.choices.shapes.clone(), || read).map(Message::Read);
        let making = self.source.current().and_then(|source| source.clone().ok()).map_or_else(Task::none, |source| {
            let (choices, kept) = (self.choices.clone(), self.kept.clone());
            self.made
                .settle((choices.clone(), source.clone()), || move || make(source, &choices, kept))
                .map(Message::Made)
        });
        Task::batch([reading, making, self.installed.settle((), || fonts::installed).map(Message::Listed)])
    }

    pub fn is_working(&self) -> bool {
        self.source.current().is_none_or(|source| source.is_ok() && self.made.current().is_none())
    }

    pub fn deed(&self) -> Option<Deed> {
        self.source.current()?.as_ref().ok()?;
        Some((self.order.then)(self.made.current()?.font.clone()))
    }

    pub fn view(&self) -> Element<'_, Message> {
        let choices = &self.choices;
        let with = move |change: &dyn Fn(&mut Choices)| {
            let mut changed = choices.clone();
            change(&mut changed);
            Message::Choose(changed)
        };
        let (made, trimmed) = (self.made.shown(), choices.spacing.is_some());
        let recipe = made.and_then(|made| made.recipe);
        let scalable = matches!(self.source.shown(), Some(Ok(Some(source))) if source.is_scalable());
        let end = |id, character: char, set: fn(&mut Choices, char)| {
            // A space cannot be seen, so it is the empty field.
            checked(id, character.to_string().trim_matches(' '), move |text| {
                let character = if text.is_empty() { ' ' } else { one_character(text)? };
                if character > '\u{FF}' {
                    return Err(
                        "The range ends at ÿ. Other characters can be put into the font's slots afterwards.".to_owned()
                    );
                }
                Ok(with(&|choices| set(choices, character)))
            })
            .placeholder("space")
            .width(56)
            .eager()
        };
        let range = row![
            end("First character", choices.range.0, |choices, first| choices.range.0 = first),
            dim("to"),
            end("Last character", choices.range.1, |choices, last| choices.range.1 = last),
            action(None, "Digits", Emphasis::Quiet, Some(with(&|choices| choices.range = (' ', ':')))),
            action(None, "All", Emphasis::Quiet, Some(with(&|choices| choices.range = (' ', '~')))),
        ];
        let controls = column![
            labelled(
                "From",
                row![self.shapes(), action(None, "File…", Emphasis::Normal, Some(Message::Browse))].spacing(4)
            ),
            (!trimmed).then(|| labelled(
                "Height",
                number("Height", choices.height, 1..=MAX_HEIGHT, move |height| with(&|choices| (
                    choices.height,
                    choices.size,
                    choices.baseline
                ) =
                    (height, None, None)))
            )),
            recipe.filter(|_| scalable).map(|recipe| labelled(
                "Size",
                number("Size", choices.size.unwrap_or(recipe.size), 1..=2 * MAX_HEIGHT, move |size| with(&|choices| {
                    choices.size = Some(size)
                }))
            )),
            made.map(|made| labelled(
                "Baseline",
                number("Baseline", choices.baseline.unwrap_or(made.font.baseline), 0..=MAX_HEIGHT, move |row| with(
                    &|choices| choices.baseline = Some(row)
                ))
            )),
            choices.spacing.map(|spacing| labelled(
                "Spacing",
                number("Spacing", spacing, 0..=16, move |spacing| with(&|choices| choices.spacing = Some(spacing)))
            )),
            scalable.then(|| labelled(
                "Threshold",
                level(0..=254, choices.threshold, move |threshold| with(&|choices| choices.threshold = threshold))
            )),
            (!trimmed).then(|| labelled("Characters", range.spacing(4).align_y(Center))),
            (!trimmed).then(|| labelled(
                "",
                switch(
                    "Digits of equal width",
                    choices.equal_digits,
                    Some(with(&|choices| choices.equal_digits ^= true))
                )
            )),
            labelled(
                "Sample",
                field("Sample", choices.sample.as_str(), move |sample| with(
                    &|choices| choices.sample = sample.to_owned()
                ))
            ),
        ];
        match (self.source.shown(), made) {
            (Some(Err(cause)), _) => with_preview(controls, dim("No preview"), [warning(cause)]),
            (_, Some(made)) => with_preview(controls, Screen::flat(made.sample.clone(), PREVIEW), self.words(made)),
            (_, None) => with_preview(controls, dim("Reading the font…"), []),
        }
    }

    fn shapes(&self) -> Element<'_, Message> {
        let file = match &self.choices.shapes {
            shapes @ Shapes::File(path, _) if !path.as_os_str().is_empty() => {
                Some((shapes.clone(), crate::disk::stem(path)))
            }
            _ => None,
        };
        let own = [
            (Shapes::File(PathBuf::new(), 0), "Inter (built in)".to_owned()),
            (Shapes::Nothing, "Nothing: draw every glyph".to_owned()),
        ];
        let installed = self
            .installed
            .shown()
            .copied()
            .unwrap_or_default()
            .iter()
            .map(|font| (Shapes::Installed(font), font.name.clone()));
        let choose = |shapes| Message::Choose(Choices { shapes, size: None, baseline: None, ..self.choices.clone() });
        labelled_choice(file.into_iter().chain(own).chain(installed), Some(&self.choices.shapes), choose)
            .width(Fill)
            .into()
    }

    fn words(&self, made: &Made) -> Vec<Element<'_, Message>> {
        let about = match (self.order.manner, self.choices.spacing) {
            (FontManner::Stored { weigh, .. }, None) => weigh(&made.font),
            _ => "The glyphs that your texts use are kept in the project.".to_owned(),
        };
        let lost = self.again.then(|| dim("Glyphs that you have retouched are made anew.").into());
        [dim(about).into()].into_iter().chain(lost).collect()
    }
}

fn make(source: Option<Source>, choices: &Choices, kept: Vec<char>) -> Made {
    let characters: Vec<char> =
        (choices.range.0..=choices.range.1).filter(|character| !character.is_control()).chain(kept).collect();
    let (mut font, recipe) = match source {
        Some(source) => {
            let fitting = source.fitting(
                choices.height,
                if choices.spacing.is_some() { &fonts::TALLEST } else { &characters },
                choices.spacing,
            );
            let recipe = Recipe {
                size: choices.size.unwrap_or(fitting.size),
                baseline: choices.baseline.unwrap_or(fitting.baseline),
                threshold: choices.threshold,
                ..fitting
            };
            (source.font(recipe, characters), Some(recipe))
        }
        None => {
            let blank = Bitmap::clear(Size::new(choices.height.div_ceil(2), choices.height));
            let empty = Font::empty("Font", choices.height, choices.baseline.unwrap_or(choices.height * 4 / 5));
            (
                Font {
                    glyphs: characters.into_iter().map(|character| (character, blank.clone())).collect(),
                    spacing: choices.spacing.unwrap_or(0),
                    ..empty
                },
                None,
            )
        }
    };
    if choices.equal_digits {
        font.equalise_digits();
    }
    let glyphs: Vec<Bitmap> = text::characters(&choices.sample)
        .take(40)
        .filter_map(|character| font.glyphs.get(&character).cloned())
        .collect();
    let line =
        text::line(&glyphs, font.spacing, font.height).unwrap_or_else(|_| Bitmap::clear(Size::new(1, font.height)));
    // On a sheet of the preview's shape, so that the whole line is shown.
    let mut sample = Bitmap::clear(Size::new(line.size().width + 2, (line.size().width / 3).max(font.height) + 2));
    sample.draw(&line, Point::new(1, (sample.size().height - font.height) as i32 / 2));
    Made { font, recipe, sample }
}
