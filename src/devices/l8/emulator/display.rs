//! What the emulated L8's matrix shows over time.
//!
//! Pictures and animations are exact. The firmware's letters, the pace of its text, its sign for a call and the
//! looks of its native apps are not published, so those are impressions.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::art::Direction;
use crate::art::font::PIXEL_8;
use crate::art::text::inked;
use crate::art::{self, Bitmap, Depth, Point, Rect, Rgba};
use crate::devices::Moment;
use crate::devices::l8::protocol::{Character, Colour, LightMode, Matrix, NativeApp, ShiftDirection, Tenths, Text};

/// The steps in one round of a native app's impression.
const APP_STEPS: usize = 48;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) enum Display {
    Picture(Matrix),
    Animation { steps: Vec<(Matrix, Tenths)>, looped: bool },
    Text(Text),
    App(NativeApp),
}

impl Default for Display {
    fn default() -> Self {
        Self::Picture(Matrix::default())
    }
}

impl Display {
    /// Whatever is running draws over a picture at once, so a host must stop it first.
    pub(super) fn draw(&mut self, matrix: Matrix) {
        if let Self::Picture(picture) = self {
            *picture = matrix;
        }
    }

    /// How long each step lasts.
    fn steps(&self) -> Vec<Duration> {
        match self {
            Self::Picture(_) | Self::App(NativeApp::Dice(_) | NativeApp::Sensor { .. }) => Vec::new(),
            Self::Animation { steps, .. } => steps.iter().map(|(_, time)| time.duration()).collect(),
            Self::Text(text) => {
                let columns = lettering(text.text.as_str(), text.colour).size().width + Matrix::SIZE.width;
                vec![Duration::from_millis(50 * (1 + u64::from(text.speed.code()))); columns as usize + 1]
            }
            Self::App(NativeApp::Party) => vec![Tenths::LENGTH; APP_STEPS],
            Self::App(NativeApp::Light { hundredths_a_step, .. }) => {
                vec![Duration::from_millis(10 * u64::from(*hundredths_a_step).max(2)); APP_STEPS]
            }
        }
    }

    fn screen(&self, step: usize) -> Bitmap {
        match self {
            Self::Picture(matrix) => matrix.picture(),
            Self::Animation { steps, .. } => {
                steps.get(step).map(|(matrix, _)| matrix.clone()).unwrap_or_default().picture()
            }
            Self::Text(text) => {
                let window = Rect::new(Point::new(step as i32 - Matrix::SIZE.width as i32, 0), Matrix::SIZE);
                lettering(text.text.as_str(), text.colour).cropped(window)
            }
            Self::App(app) => impression(*app, step).map(|pixel| Depth::Rgb4.quantise(pixel)),
        }
    }

    pub(super) fn cycle(&self) -> Duration {
        self.steps().iter().sum()
    }

    pub(super) fn moment(&self, at: Duration) -> Moment {
        let steps = self.steps();
        let once = matches!(self, Self::Animation { looped: false, .. } | Self::Text(Text { looped: false, .. }));
        match art::locate(steps.iter().copied(), at).filter(|_| !once || at < steps.iter().sum()) {
            Some((step, start)) => Moment { screen: self.screen(step), until: Some(start + steps[step]) },
            None => Moment { screen: self.screen(steps.len().saturating_sub(1)), until: None },
        }
    }

    /// The first frame, unless an animation starts by coming in from the dark.
    pub(super) fn poster(&self) -> Bitmap {
        let opening = || (0..self.steps().len().min(Matrix::SIZE.width as usize + 1)).map(|step| self.screen(step));
        let first = self.screen(0);
        if first.count_lit() > 0 { first } else { opening().rev().max_by_key(Bitmap::count_lit).unwrap_or(first) }
    }
}

fn lettering(text: &str, colour: Colour) -> Bitmap {
    let line = PIXEL_8.set(text).unwrap_or_else(|_| Bitmap::clear(Matrix::SIZE));
    inked(&line, colour.into(), Depth::Rgb4)
}

pub(super) fn character(character: Character) -> Matrix {
    let (letter, direction, shift) = character.parts();
    let direction = match direction {
        ShiftDirection::Left => Direction::Left,
        ShiftDirection::Right => Direction::Right,
        ShiftDirection::Up => Direction::Up,
        ShiftDirection::Down => Direction::Down,
    };
    let window = Rect::new(direction.by(-i32::from(shift)), Matrix::SIZE);
    Matrix::of(&lettering(&letter.to_string(), Rgba::WHITE.into()).centred(Matrix::SIZE).cropped(window))
}

fn stencil(rows: &[&str], colour: Rgba) -> Bitmap {
    Bitmap::from_text(rows).map(|pixel| if pixel.is_clear() { pixel } else { colour })
}

/// The picture and the super LED's colour for an incoming call.
pub(super) fn call() -> (Matrix, Colour) {
    let green = Rgba::rgb(0, 255, 0);
    (
        Matrix::of(&stencil(&["", ".######.", "########", "##....##", "..####..", ".##..##.", ".######."], green)),
        green.into(),
    )
}

fn impression(app: NativeApp, step: usize) -> Bitmap {
    let wave = |offset: f32| (std::f32::consts::TAU * (step as f32 / APP_STEPS as f32 + offset)).sin();
    match app {
        NativeApp::Dice(colour) => {
            stencil(&["##....##", "##....##", "", "...##...", "...##...", "", "##....##", "##....##"], colour.into())
        }
        NativeApp::Sensor { matrix, .. } => Bitmap::filled(Matrix::SIZE, matrix.into()),
        NativeApp::Party => Bitmap::from_fn(Matrix::SIZE, |Point { x, y }| {
            let height = 4.5 + 3.5 * wave(x as f32 * 0.37 + step as f32 * (3 + x % 3) as f32 / APP_STEPS as f32);
            if (8 - y) as f32 <= height { Rgba::from_hsv(y as f32 * 18.0, 1.0, 1.0) } else { Rgba::CLEAR }
        }),
        NativeApp::Light { mode, .. } => {
            let (hue, spread) = match mode {
                LightMode::Multicolour => (180.0, 180.0),
                LightMode::Tropical => (40.0, 45.0),
                LightMode::Galaxy => (265.0, 45.0),
                LightMode::Aurora => (155.0, 45.0),
            };
            Bitmap::from_fn(Matrix::SIZE, |Point { x, y }| {
                Rgba::from_hsv(hue + spread * wave((x + y) as f32 / 32.0), 1.0, 1.0)
            })
        }
    }
}
