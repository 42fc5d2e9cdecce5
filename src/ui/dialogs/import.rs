//! Fitting pictures, or a drawing made for another device, to a device.

mod choices;

use std::time::Instant;

use iced::widget::{column, row};
use iced::{Center, Element, Task};

use self::choices::{Conversion, Sample};
use super::blank::Displays;
use super::sheet::{PREVIEW, size_fields, with_preview};
use crate::art::convert::{Fit, Options};
use crate::art::{Depth, Dither, Drawing, Scaling, Size};
use crate::devices::{Kind, Setup, count};
use crate::formats::import::Settings;
use crate::formats::{self, Picture};
use crate::ui::deed::Deed;
use crate::ui::icons::Icon;
use crate::ui::preview;
use crate::ui::theme::{self, Emphasis};
use crate::ui::widgets::{
    Screen, Source, action, choice, dim, icon_button, labelled, level, remark, segments, shortened, switch, warning,
};
use crate::ui::work::{Derived, Done, sentence};

pub struct Form {
    displays: Displays,
    pictures: Vec<Picture>,
    converting: bool,
    choices: Choices,
    result: Derived<(Choices, usize), Result<Fitted, String>>,
    /// Of the picture in sight, by its place, whether files are joined, and their number.
    sample: Derived<(usize, bool, usize), Option<Sample>>,
    /// The user has changed a setting.
    is_touched: bool,
    conversions: Derived<(Choices, usize), Vec<Conversion>>,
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
    Sampled(Done<Option<Sample>>),
    Compared(Done<Vec<Conversion>>),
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
            sample: Derived::default(),
            is_touched: false,
            conversions: Derived::default(),
        }
    }

    pub fn converting(displays: Displays, drawing: Drawing, from: Kind) -> Self {
        let other = displays.kinds().into_iter().find(|&kind| kind != from);
        let mut form = Self::importing(displays, vec![drawing.into()], other);
        (form.converting, form.is_touched) = (true, true);
        form.choices.settings = Settings { options: Options::DRAWING, icon: Some(false), ..Settings::DEFAULT };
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
            Message::Choose(choices) => {
                self.is_touched |= choices.settings != self.choices.settings;
                self.choices = choices;
            }
            Message::Sampled(done) => {
                self.sample.finish(done);
                if !std::mem::replace(&mut self.is_touched, true) {
                    self.choices.settings.options.invert = self.sample().is_some_and(|sample| sample.is_print);
                }
            }
            Message::Compared(done) => self.conversions.finish(done),
            Message::Fitted(done) => self.result.finish(done),
        }
    }

    fn sample(&self) -> Option<&Sample> {
        self.sample.shown()?.as_ref()
    }

    pub fn settle(&mut self) -> Task<Message> {
        let (Choices { kind, settings, join, shown }, count) = (self.choices, self.pictures.len());
        let sampling = self.sample.settle((shown, join, count), || {
            let pictures = self.pictures.clone();
            move || joined(pictures, join).ok().and_then(|all| Sample::of(all.get(shown).or(all.last())?))
        });
        // The sample may still change the settings, and a long animation takes long.
        let Some(sample) = self.sample.current() else { return sampling.map(Message::Sampled) };
        let invert = !self.converting && sample.as_ref().is_some_and(|sample| sample.is_print);
        let options = Options { measure: settings.options.measure, invert, ..Options::IMPORT };
        let base = Settings { options, keeps_size: false, ..settings };
        let comparing = self.conversions.settle((Choices { settings: base, ..self.choices }, count), || {
            let (sample, target) = (sample.clone(), self.displays.setup(kind).target());
            move || sample.map_or_else(Vec::new, |sample| choices::conversions(&sample, base, target))
        });
        let work = || {
            let (pictures, choices, device) =
                (self.pictures.clone(), self.choices, self.displays.setup(self.choices.kind).clone());
            move || fit(pictures, &device, choices)
        };
        Task::batch([
            comparing.map(Message::Compared),
            self.result.settle((self.choices, count), work).map(Message::Fitted),
        ])
    }

    pub fn is_working(&self) -> bool {
        self.sample.current().is_none() || self.result.current().is_none()
    }

    pub fn deed(&self) -> Option<Deed> {
        let fitted = self.sample.current().and(self.result.current())?.as_ref().ok()?;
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
        let with = move |settings| Message::Choose(Choices { settings, ..choices });
        let cut = move |sheet| with(Settings { sheet, crop: None, ..settings });
        let size = |fit: Option<Fit>| {
            with(Settings {
                keeps_size: fit.is_none(),
                options: Options { fit: fit.unwrap_or_default(), ..options },
                ..settings
            })
        };
        let sizes = row![
            segments(&Fit::ALL, (!settings.keeps_size).then_some(options.fit), |fit| size(Some(fit))),
            action(None, "Original", Emphasis::lit_if(settings.keeps_size), Some(size(None))),
        ];
        let part = self.sample().filter(|_| settings.sheet.is_none()).map(|sample| {
            let words: Element<_> = match settings.crop {
                Some(_) => {
                    action(None, "Take it all", Emphasis::Normal, Some(with(Settings { crop: None, ..settings })))
                        .into()
                }
                None => dim("Drag to crop").into(),
            };
            let cropper = sample.cropper(settings.crop, move |crop| with(Settings { crop: Some(crop), ..settings }));
            labelled("Part", row![cropper, words].spacing(theme::NEAR).align_y(Center))
        });
        let is_lit = settings.icon.unwrap_or(self.sample().is_some_and(|sample| sample.is_icon) && !options.invert);
        let icon = self
            .sample()
            .filter(|sample| sample.has_clear)
            .map(|_| switch("Light its shape", is_lit, Some(with(Settings { icon: Some(!is_lit), ..settings }))));
        let invert = switch("Invert", options.invert, Some(set(Options { invert: !options.invert, ..options })));
        let stills = self.pictures.iter().all(|picture| !picture.drawing.is_animated());
        let controls = column![
            labelled(
                "For",
                segments(&self.displays.kinds(), kind, |kind| Message::Choose(Choices { kind, ..choices }))
            ),
            part,
            labelled("Size", sizes.spacing(4).align_y(Center)),
            labelled(
                "Scaling",
                segments(&[Scaling::Area, Scaling::Nearest], options.scaling, |scaling| set(Options {
                    scaling,
                    ..options
                }))
            ),
            (target.depth == Depth::Mono).then(|| labelled(
                "Threshold",
                level(0..=254, options.threshold, move |threshold| set(Options { threshold, ..options }))
            )),
            labelled(
                "Dithering",
                choice(Dither::ALL, Some(options.dither), move |dither| set(Options { dither, ..options }))
            ),
            labelled("", row![invert, icon].spacing(theme::APART)),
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
        let body = match self.result.shown() {
            Some(Ok(fitted)) => with_preview(
                controls,
                Screen::glowing(fitted.screen.clone(), fitted.kind.model().look, PREVIEW),
                self.words(fitted),
            ),
            Some(Err(cause)) => with_preview(controls, dim("No preview"), [warning(cause)]),
            None => with_preview(controls, dim("Converting…"), []),
        };
        column![choices::view(self.conversions.shown().map_or(&[], Vec::as_slice), settings, with), body]
            .spacing(theme::NEAR)
            .into()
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
            "{}{}, {}, {}",
            if self.is_working() { "Converting… " } else { "" },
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
        let is_turned = self.choices.settings.options.invert && self.sample().is_some_and(|sample| sample.is_print);
        let turned = is_turned.then(|| dim("It is dark on white paper, so it is inverted.").into());
        [row![about, pager].align_y(Center).into()].into_iter().chain(notes).chain(turned).collect()
    }
}

fn joined(pictures: Vec<Picture>, join: bool) -> Result<Vec<Picture>, String> {
    if join { formats::join_numbered(pictures).map_err(sentence) } else { Ok(pictures) }
}

fn fit(
    pictures: Vec<Picture>,
    device: &Setup,
    Choices { kind, settings, join, shown }: Choices,
) -> Result<Fitted, String> {
    let pictures = joined(pictures, join)?;
    let fitted = pictures
        .iter()
        .map(|picture| settings.apply(picture, device.target()))
        .collect::<Result<Vec<_>, _>>()
        .map_err(sentence)?;
    let shown = shown.min(fitted.len().saturating_sub(1));
    let Picture { drawing, mut notes, .. } = fitted.get(shown).cloned().ok_or("There is no picture to import.")?;
    let (screen, problems) = preview::shown_on(device, drawing, Instant::now());
    // The flags that they name are the command line's.
    for note in &mut notes {
        while let Some((before, after)) =
            note.split_once(" (--").and_then(|(before, rest)| Some((before, rest.split_once(')')?.1)))
        {
            *note = [before, after].concat();
        }
    }
    notes.splice(..0, problems);
    Ok(Fitted { kind, drawings: fitted.into_iter().map(|picture| picture.drawing).collect(), shown, screen, notes })
}
