//! Fitting pictures, or a drawing made for another device, to a device.

use std::time::Instant;

use iced::widget::{column, row};
use iced::{Center, Element, Task};

use super::blank::Displays;
use super::sheet::{PREVIEW, size_fields, with_preview};
use crate::art::convert::{Fit, Options};
use crate::art::{Depth, Dither, Drawing, Size};
use crate::devices::{Kind, Setup, count};
use crate::formats::import::Settings;
use crate::formats::{self, Picture};
use crate::ui::deed::Deed;
use crate::ui::icons::Icon;
use crate::ui::preview;
use crate::ui::theme::{self, Emphasis};
use crate::ui::widgets::{
    Screen, Source, choice, dim, icon_button, labelled, level, remark, segments, shortened, switch, warning,
};
use crate::ui::work::{Derived, Done, sentence};

pub struct Form {
    displays: Displays,
    pictures: Vec<Picture>,
    converting: bool,
    choices: Choices,
    result: Derived<(Choices, usize), Result<Fitted, String>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Choices {
    kind: Kind,
    settings: Settings,
    join: bool,
    /// Which of the drawings is previewed.
    shown: usize,
}

#[derive(Debug, Clone)]
pub struct Fitted {
    kind: Kind,
    drawings: Vec<Drawing>,
    shown: usize,
    screen: Source,
    notes: Vec<String>,
}

#[derive(Debug, Clone)]
pub enum Message {
    Choose(Choices),
    Fitted(Done<Result<Fitted, String>>),
}

impl Form {
    /// With no device to go by, a wide picture is taken to be for a display that scrolls.
    pub fn importing(displays: Displays, pictures: Vec<Picture>, kind: Option<Kind>) -> Self {
        let wide =
            pictures.first().is_some_and(|picture| picture.drawing.size.width >= 3 * picture.drawing.size.height);
        let kinds = displays.kinds();
        let scrolling = kinds.iter().copied().find(|&kind| wide && displays.setup(kind).target().page.is_some());
        let kind = kind.filter(|kind| kinds.contains(kind)).or(scrolling).unwrap_or_default();
        Self {
            displays,
            pictures,
            converting: false,
            choices: Choices { kind, settings: Settings::DEFAULT, join: true, shown: 0 },
            result: Derived::default(),
        }
    }

    pub fn converting(displays: Displays, drawing: Drawing, from: Kind) -> Self {
        let other = displays.kinds().into_iter().find(|&kind| kind != from);
        let mut form = Self::importing(displays, vec![Picture { drawing, notes: Vec::new() }], other);
        (form.converting, form.choices.settings.options) = (true, Options::DRAWING);
        form
    }

    pub fn add(&mut self, pictures: Vec<Picture>) {
        self.pictures.extend(pictures);
    }

    pub fn title(&self) -> String {
        match self.pictures.as_slice() {
            [one] => {
                format!("{} “{}”", if self.converting { "Convert" } else { "Import" }, shortened(&one.drawing.name, 40))
            }
            several => format!("Import {}", count(several.len(), "picture")),
        }
    }

    pub fn verb(&self) -> &'static str {
        if self.converting { "Add as a new drawing" } else { "Import" }
    }

    pub fn update(&mut self, message: Message) {
        match message {
            Message::Choose(choices) => self.choices = choices,
            Message::Fitted(done) => self.result.finish(done),
        }
    }

    pub fn settle(&mut self) -> Task<Message> {
        let work = || {
            let (pictures, choices, device) =
                (self.pictures.clone(), self.choices, self.displays.setup(self.choices.kind).clone());
            move || fit(pictures, &device, choices)
        };
        self.result.settle((self.choices, self.pictures.len()), work).map(Message::Fitted)
    }

    pub fn is_working(&self) -> bool {
        self.result.current().is_none()
    }

    pub fn deed(&self) -> Option<Deed> {
        let fitted = self.result.current()?.as_ref().ok()?;
        Some(match fitted.drawings.as_slice() {
            [only] if self.converting => Deed::AddDrawing(
                fitted.kind,
                Drawing { name: format!("{} for {}", only.name, fitted.kind), ..only.clone() },
            ),
            all => Deed::Import(fitted.kind, all.to_vec()),
        })
    }

    pub fn view(&self) -> Element<'_, Message> {
        let choices @ Choices { kind, settings, join, .. } = self.choices;
        let (options, target) = (settings.options, self.displays.setup(kind).target());
        let set = move |options| Message::Choose(Choices { settings: Settings { options, ..settings }, ..choices });
        let cut = move |sheet| Message::Choose(Choices { settings: Settings { sheet, ..settings }, ..choices });
        let crops = matches!(options.fit, Fit::Cover | Fit::Crop);
        let stills = self.pictures.iter().all(|picture| !picture.drawing.is_animated());
        let controls = column![
            labelled(
                "For",
                segments(&self.displays.kinds(), kind, |kind| Message::Choose(Choices { kind, ..choices }))
            ),
            labelled("Size", segments(&Fit::ALL, options.fit, |fit| set(Options { fit, ..options }))),
            crops.then(|| labelled(
                "Keep across",
                level(0..=100, options.keep.0, move |x| set(Options { keep: (x, options.keep.1), ..options }))
            )),
            crops.then(|| labelled(
                "Keep down",
                level(0..=100, options.keep.1, move |y| set(Options { keep: (options.keep.0, y), ..options }))
            )),
            (target.depth == Depth::Mono).then(|| labelled(
                "Threshold",
                level(0..=254, options.threshold, move |threshold| set(Options { threshold, ..options }))
            )),
            labelled(
                "Dithering",
                choice(Dither::ALL, Some(options.dither), move |dither| set(Options { dither, ..options }))
            ),
            labelled("", switch("Invert", options.invert, Some(set(Options { invert: !options.invert, ..options })))),
            (self.pictures.len() > 1).then(|| labelled(
                "",
                switch("Numbered files are frames", join, Some(Message::Choose(Choices { join: !join, ..choices })))
            )),
            stills.then(|| labelled(
                "",
                switch(
                    "Cut up as a sprite sheet",
                    settings.sheet.is_some(),
                    Some(cut(settings.sheet.xor(Some(self.likely_cell()))))
                )
            )),
            settings.sheet.map(|cell| labelled("One frame", size_fields(cell, move |cell| cut(Some(cell))))),
        ];
        match self.result.shown() {
            Some(Ok(fitted)) => with_preview(
                controls,
                Screen::glowing(fitted.screen.clone(), fitted.kind.model().look, PREVIEW),
                self.words(fitted),
            ),
            Some(Err(cause)) => with_preview(controls, dim("No preview"), [warning(cause)]),
            None => with_preview(controls, dim("Converting…"), []),
        }
    }

    /// The screen's size if the sheet is made of screens, and else the squares of a strip.
    fn likely_cell(&self) -> Size {
        let screen = self.displays.setup(self.choices.kind).target().screen;
        let sheet = self.pictures.first().map_or(screen, |picture| picture.drawing.size);
        let side = sheet.width.min(sheet.height);
        if sheet.height == screen.height && sheet.width.is_multiple_of(screen.width)
            || side == sheet.width.max(sheet.height) && screen.fits_in(sheet)
        {
            screen
        } else {
            Size::new(side, side)
        }
    }

    fn words<'a>(&self, fitted: &'a Fitted) -> Vec<Element<'a, Message>> {
        let (drawing, all) = (&fitted.drawings[fitted.shown], fitted.drawings.len());
        let about = dim(format!(
            "{}, {}, {}",
            drawing.size,
            count(drawing.frames.len(), "frame"),
            count(drawing.layers.len(), "layer")
        ))
        .width(iced::Fill);
        let step = |icon, name, by| {
            icon_button(
                icon,
                name,
                Emphasis::Quiet,
                Some(Message::Choose(Choices { shown: (fitted.shown + by) % all, ..self.choices })),
            )
        };
        let pager = (all > 1).then(|| {
            row![
                step(Icon::ChevronLeft, "Previous picture", all - 1),
                dim(format!("{} of {all}", fitted.shown + 1)),
                step(Icon::ChevronRight, "Next picture", 1)
            ]
            .align_y(Center)
        });
        let notes = fitted.notes.iter().map(|note| remark(Icon::TriangleAlert, theme::tones().accent, sentence(note)));
        [row![about, pager].align_y(Center).into()].into_iter().chain(notes).collect()
    }
}

fn fit(
    pictures: Vec<Picture>,
    device: &Setup,
    Choices { kind, settings, join, shown }: Choices,
) -> Result<Fitted, String> {
    let pictures = if join { formats::join_numbered(pictures) } else { pictures };
    let fitted = pictures
        .iter()
        .map(|picture| settings.apply(picture, device.target()))
        .collect::<Result<Vec<_>, _>>()
        .map_err(sentence)?;
    let shown = shown.min(fitted.len().saturating_sub(1));
    let Picture { drawing, mut notes } = fitted.get(shown).cloned().ok_or("There is no picture to import.")?;
    let (screen, problems) = preview::shown_on(device, drawing, Instant::now());
    notes.extend(problems);
    Ok(Fitted { kind, drawings: fitted.into_iter().map(|picture| picture.drawing).collect(), shown, screen, notes })
}
