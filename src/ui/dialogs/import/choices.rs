//! What the import dialog shows of the picture itself: a frame to crop, and a few conversions to pick from.

use iced::advanced::image::Handle;
use iced::widget::{column, container, row};
use iced::{Center, Element};

use crate::art::convert::{Fit, Options, Target};
use crate::art::{Bitmap, Depth, Dither, Rect, Rgba, Scaling, Size};
use crate::formats::Picture;
use crate::formats::import::Settings;
use crate::ui::theme::Emphasis;
use crate::ui::widgets::{Cropper, Screen, button, dim, handle};

const CROP_ROOM: Size = Size::new(200, 104);
const THUMBNAIL: Size = Size::new(104, 56);
/// So that black and white both show on it.
const GROUND: Rgba = Rgba::grey(0x70);

/// One frame of the picture.
#[derive(Debug, Clone)]
pub struct Sample {
    pub picture: Picture,
    pub is_print: bool,
    pub is_icon: bool,
    pub has_clear: bool,
    shown: (Handle, Size),
}

impl Sample {
    pub fn of(picture: &Picture) -> Option<Self> {
        let picture = picture.sample().ok()?;
        let (frame, tones) = (picture.drawing.flatten(0), picture.tones());
        let size = frame.size().fitted_in(CROP_ROOM);
        let small = if size.fits_in(frame.size()) { frame.averaged(size) } else { frame.scaled(size) };
        let shown = (handle(&small.map(|pixel| pixel.over(GROUND))), size);
        Some(Self {
            picture,
            is_print: tones.is_print(),
            is_icon: tones.is_icon(),
            has_clear: tones.has_clear(),
            shown,
        })
    }

    pub fn cropper<'a, M: 'a>(&'a self, crop: Option<Rect>, on_crop: impl Fn(Rect) -> M + 'a) -> Element<'a, M> {
        let (picture, shown) = (&self.shown.0, self.shown.1);
        container(Cropper { picture, shown, whole: self.picture.drawing.size, crop, on_crop: Box::new(on_crop) })
            .id("Crop picture")
            .into()
    }
}

#[derive(Debug, Clone)]
pub struct Conversion {
    name: &'static str,
    settings: Settings,
    screen: Bitmap,
}

/// `base` with each of a few changes, where that gives another picture.
pub fn conversions(sample: &Sample, base: Settings, target: Target) -> Vec<Conversion> {
    let (options, is_mono) = (base.options, target.depth == Depth::Mono);
    let changes = [
        ("Usual", options),
        ("Nearest", Options { scaling: Scaling::Nearest, ..options }),
        ("Dithered", Options { dither: Dither::Diffusion, ..options }),
        ("Bolder", Options { threshold: if is_mono { 64 } else { options.threshold }, ..options }),
        ("Zoomed in", Options { fit: Fit::Cover, ..options }),
        (if options.invert { "Not inverted" } else { "Inverted" }, Options { invert: !options.invert, ..options }),
    ];
    let mut all: Vec<Conversion> = Vec::new();
    // Inverting an icon is another way to light it.
    for (name, options) in changes.into_iter().filter(|(_, other)| !sample.is_icon || other.invert == options.invert) {
        let settings = Settings { options, ..base };
        let Ok(result) = settings.apply(&sample.picture, target) else { continue };
        let screen = result.drawing.flatten(result.drawing.fullest_frame()).map(Rgba::on_black);
        if all.iter().all(|other| other.screen != screen) {
            all.push(Conversion { name, settings, screen });
        }
    }
    all
}

pub fn view<'a, M: Clone + 'a>(all: &[Conversion], now: Settings, pick: impl Fn(Settings) -> M) -> Element<'a, M> {
    let offer = |Conversion { name, settings, screen }: &Conversion| {
        let content = column![Screen::flat(screen.clone(), THUMBNAIL), dim(*name)].spacing(2).align_x(Center);
        button(content).padding(4).style(Emphasis::chosen_if(*settings == now).style()).on_press(pick(*settings)).into()
    };
    row(all.iter().map(offer)).spacing(4).height(86).into()
}
