//! The two colours that tools draw with, and the ways to choose them.

use iced::advanced::image::Handle;
use iced::widget::{column, container, mouse_area, row, space};
use iced::{Center, Element, mouse};

use crate::art::{Bitmap, Depth, Drawing, DrawingId, Rgba, Size, palette};
use crate::ui::commands::{Action, Command, Commands};
use crate::ui::theme::{self, CONTROL, NEAR};
use crate::ui::widgets::{Spectrum, colour_field, dim, handle, labelled, level, section, segments, swatch, tip};

const SHADES: Size = Size::new(theme::INSPECTOR_INSIDE as u32, 78);
const HUES: Size = Size::new(SHADES.width, 14);
const SWATCH: f32 = 23.0;
const MAX_IN_USE: usize = 59;
/// In a drawing of more pixels than this, only the current frame is searched for its colours.
const QUICK_TO_SEARCH: usize = 1 << 20;

/// The first colour is the left button's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    First,
    Second,
}

impl Side {
    pub const fn other(self) -> Self {
        if matches!(self, Self::First) { Self::Second } else { Self::First }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Palette,
    Picker,
    InUse,
}

impl std::fmt::Display for Tab {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Palette => "Palette",
            Self::Picker => "Picker",
            Self::InUse => "In use",
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Message {
    Set(Side, Rgba),
    /// Hue, saturation and value.
    Mix(f32, f32, f32),
    Tab(Tab),
}

pub struct Colours {
    pair: [Rgba; 2],
    /// Kept apart from the first colour, which forgets its hue when it is grey, and is rounded to the depth.
    hsv: (f32, f32, f32),
    depth: Depth,
    tab: Tab,
    in_use: Option<((DrawingId, usize, u64), Vec<Rgba>)>,
    /// The pictures of the picker, for a hue and a depth.
    spectra: Option<((f32, Depth), [Handle; 2])>,
}

impl Default for Colours {
    fn default() -> Self {
        let rose = Rgba::from_nibbles([15, 2, 5]);
        Self {
            pair: [rose, Rgba::CLEAR],
            hsv: rose.hsv(),
            depth: Depth::Rgb4,
            tab: Tab::Palette,
            in_use: None,
            spectra: None,
        }
    }
}

/// The colours that a drawing uses, as far as can be found out at once.
pub fn in_use(drawing: &Drawing, frame: usize) -> Vec<Rgba> {
    if drawing.size.area() * drawing.frames.len() * drawing.layers.len() <= QUICK_TO_SEARCH {
        palette::in_use(drawing.cels().map(|cel| cel.picture.pixels()), MAX_IN_USE)
    } else {
        palette::in_use(drawing.frames[frame].cels.iter().map(|cel| cel.picture.pixels()), MAX_IN_USE)
    }
}

impl Colours {
    pub fn first(&self) -> Rgba {
        self.get(Side::First)
    }

    pub(super) fn get(&self, side: Side) -> Rgba {
        self.pair[side as usize]
    }

    pub(super) fn set(&mut self, side: Side, colour: Rgba) {
        self.pair[side as usize] = self.depth.quantise(colour);
        if side == Side::First {
            self.hsv = colour.hsv();
        }
    }

    pub(super) fn swap(&mut self) {
        self.pair.reverse();
        self.hsv = self.first().hsv();
    }

    pub(super) fn update(&mut self, message: Message) {
        match message {
            Message::Set(side, colour) => self.set(side, colour),
            Message::Mix(hue, saturation, value) => {
                let alpha = if self.first().is_clear() { 255 } else { self.first().a };
                self.set(Side::First, Rgba::from_hsv(hue, saturation, value).with_alpha(alpha));
                self.hsv = (hue, saturation, value);
            }
            Message::Tab(tab) => self.tab = tab,
        }
    }

    pub(super) fn settle(&mut self, drawing: &Drawing, frame: usize, revision: u64) {
        if std::mem::replace(&mut self.depth, drawing.depth) != drawing.depth {
            // A colour from another depth could come out black here, and seem to draw nothing.
            self.set(Side::First, if self.has_hues() { self.first() } else { Rgba::WHITE });
            self.set(Side::Second, Rgba::CLEAR);
        }
        let key = (drawing.id, frame, revision);
        if self.tab == Tab::InUse && self.in_use.as_ref().is_none_or(|(known, _)| *known != key) {
            self.in_use = Some((key, in_use(drawing, frame)));
        }
        let (hue, depth) = (self.hsv.0, self.depth);
        if self.tab == Tab::Picker && self.spectra.as_ref().is_none_or(|(known, _)| *known != (hue, depth)) {
            let picture = |size: Size, colour: &dyn Fn(f32, f32) -> Rgba| {
                handle(&Bitmap::from_fn(size, |p| {
                    depth.quantise(colour(p.x as f32 / (size.width - 1) as f32, p.y as f32 / (size.height - 1) as f32))
                }))
            };
            let shades = picture(SHADES, &|across, down| Rgba::from_hsv(hue, across, 1.0 - down));
            self.spectra =
                Some(((hue, depth), [shades, picture(HUES, &|across, _| Rgba::from_hsv(360.0 * across, 1.0, 1.0))]));
        }
    }

    fn has_hues(&self) -> bool {
        matches!(self.depth, Depth::Rgb4 | Depth::Full)
    }

    pub(super) fn view<'a>(&'a self, drawing: &Drawing, commands: Commands) -> Element<'a, super::Message> {
        let wrap = |element: Element<'a, Message>| element.map(super::Message::Colours);
        let hex = colour_field("Hex colour", self.first(), |colour| Message::Set(Side::First, colour));
        let pair = row![
            tip(swatch(self.first(), CONTROL, false), "The left button's colour"),
            commands.button(Action::SwapColours),
            tip(
                swatch(self.get(Side::Second), CONTROL, false),
                "The right button's colour: right-click a swatch to choose it"
            ),
            space().width(4),
            wrap(hex.into()),
        ];
        let files = row![commands.button(Command::LoadPalette), commands.button(Command::SavePalette)];
        let tabs = row![
            wrap(segments(&[Tab::Palette, Tab::Picker, Tab::InUse], self.tab, Message::Tab)),
            space::horizontal(),
            files
        ];
        let (tabs, chooser) = match self.tab {
            _ if self.depth == Depth::Mono => (None, self.swatches(&drawing.swatches())),
            Tab::Palette => (Some(tabs), self.swatches(&drawing.swatches())),
            Tab::InUse => (Some(tabs), self.swatches(self.in_use.as_ref().map_or(&[], |(_, colours)| colours))),
            Tab::Picker => (Some(tabs), self.picker()),
        };
        column![
            section("Colour", dim(self.depth.to_string())),
            column![pair.spacing(2).align_y(Center), tabs, wrap(chooser)].spacing(NEAR)
        ]
        .into()
    }

    fn swatches<'a>(&self, colours: &[Rgba]) -> Element<'a, Message> {
        let patch = |&colour: &Rgba| {
            let patch = container(swatch(colour, SWATCH, colour == self.first())).id(colour.to_string());
            let area = mouse_area(patch)
                .on_press(Message::Set(Side::First, colour))
                .on_right_press(Message::Set(Side::Second, colour));
            let area = area.interaction(mouse::Interaction::Pointer);
            match (colour, self.depth) {
                (Rgba::CLEAR, _) => tip(area, "Transparent: draws as the eraser does"),
                (Rgba::BLACK, Depth::Mono) => tip(area, "Off, covering the layers below"),
                _ => area.into(),
            }
        };
        row(colours.iter().chain([&Rgba::CLEAR]).map(patch)).spacing(2).wrap().into()
    }

    fn picker(&self) -> Element<'_, Message> {
        let ((hue, saturation, value), colour) = (self.hsv, self.first());
        let (top, step) = if self.depth == Depth::Grey { (15, 17) } else { (255, 1) };
        let size = |size: Size| iced::Size::new(size.width as f32, size.height as f32);
        let spectra = self.spectra.as_ref().filter(|_| self.has_hues()).map(|(_, [shades, hues])| {
            let on_shade = Box::new(move |across, down| Message::Mix(hue, across, 1.0 - down));
            let on_hue = Box::new(move |across, _| Message::Mix(360.0 * across, saturation, value));
            column![
                Spectrum { picture: shades, size: size(SHADES), mark: (saturation, 1.0 - value), on_pick: on_shade },
                Spectrum { picture: hues, size: size(HUES), mark: (hue / 360.0, 0.5), on_pick: on_hue },
            ]
            .spacing(NEAR)
        });
        let grey =
            level(0..=top, colour.r / step, move |grey| Message::Mix(0.0, 0.0, f32::from(grey) / f32::from(top)));
        let opacity =
            level(1..=top, colour.a / step, move |alpha| Message::Set(Side::First, colour.with_alpha(alpha * step)));
        column![
            spectra,
            (!self.has_hues()).then(|| labelled("Grey", grey)),
            self.depth.has_alpha().then(|| labelled("Opacity", opacity))
        ]
        .spacing(NEAR)
        .into()
    }
}
