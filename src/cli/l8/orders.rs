//! The commands that only tell an L8 to do something. All is checked before the L8 is looked for.

use std::path::Path;

use super::Answer;
use super::arguments::{Native, Order, Settings};
use crate::art::{Bitmap, Rgba};
use crate::cli::Error;
use crate::cli::arguments::Switch;
use crate::devices::l8::protocol::{
    BadText, Character, Led, Matrix, NativeApp, Percent, Request, Slot, Text, Thresholds,
};
use crate::devices::l8::{MODEL, Session};
use crate::formats::{self, import};

pub(super) struct Steps {
    requests: Vec<Request>,
    /// Whatever plays is stopped first, as it would draw over the result.
    draws: bool,
    done: String,
}

pub(super) fn steps(order: &Order) -> Result<Steps, Error> {
    let drawing = |request, done: &str| Steps { requests: vec![request], draws: true, done: done.to_owned() };
    let setting = |request, done: &str| Steps { draws: false, ..drawing(request, done) };
    let usage = |error: BadText| Error::Usage(error.to_string());
    Ok(match *order {
        Order::Show { slot } => drawing(Request::ShowL8y(Slot(slot)), &format!("Showing L8y {slot}.")),
        Order::Play { slot, once } => {
            drawing(Request::Play { animation: Slot(slot), looped: !once }, &format!("Playing animation {slot}."))
        }
        Order::Stop => Steps { requests: Vec::new(), draws: true, done: "Stopped.".to_owned() },
        Order::Led { x, y, colour } => {
            let led = Led::new(y, x).ok_or_else(|| Error::Usage(format!("the matrix has no LED {x}, {y}")))?;
            drawing(Request::SetLed(led, colour.into()), &format!("Set the LED at {x}, {y}."))
        }
        Order::Matrix { ref what } if what.as_os_str().eq_ignore_ascii_case("off") => {
            drawing(Request::MatrixOff, "The matrix is off.")
        }
        Order::Matrix { ref what } => {
            drawing(Request::SetMatrix(Matrix::of(&picture_or_colour(what)?)), "Set the matrix.")
        }
        Order::SuperLed { colour } => setting(Request::SetSuperLed(colour.into()), "Set the super LED."),
        Order::Text { ref text, colour, speed, once } => {
            let text =
                Text { text: text.clone().try_into().map_err(usage)?, colour: colour.into(), speed, looped: !once };
            drawing(Request::Text(text), "Scrolling the text.")
        }
        Order::Char { character, shift, direction } => drawing(
            Request::Character(Character::new(character, direction, shift).map_err(usage)?),
            "Showing the character.",
        ),
        Order::Run(ref app) => drawing(Request::RunApp(native(app)), "Running the app."),
        Order::Silence { state: Switch::On } => setting(Request::Silence(true), "Notifications are silenced."),
        Order::Silence { state: Switch::Off } => setting(Request::Silence(false), "Notifications are shown."),
        Order::Thresholds { min, max, .. } if min >= max => {
            return Err(Error::Usage(format!("MIN ({min}) must be below MAX ({max})")));
        }
        Order::Thresholds { sensor, min, max } => {
            setting(Request::SetThresholds(sensor, Thresholds { min, max }), "Set the thresholds.")
        }
        Order::Set(ref settings) => {
            Steps { requests: changes(settings), draws: false, done: "Changed the settings.".to_owned() }
        }
        Order::PowerOff => setting(Request::PowerOff, "Told the L8 to switch off."),
    })
}

pub(super) async fn give(steps: Steps, session: &mut Session<'_>) -> Result<Answer, Error> {
    if steps.draws {
        session.stop().await?;
    }
    for request in &steps.requests {
        session.command(request).await?;
    }
    Ok(Answer { shows: steps.draws, ..Answer::done(steps.done) })
}

fn picture_or_colour(what: &Path) -> Result<Bitmap, Error> {
    match what.to_str().and_then(|text| text.parse::<Rgba>().ok()) {
        Some(colour) if !what.exists() => Ok(Bitmap::filled(Matrix::SIZE, colour)),
        _ => picture(what),
    }
}

/// The first frame of a picture, fitted to the matrix.
pub(super) fn picture(path: &Path) -> Result<Bitmap, Error> {
    let fitted =
        import::Settings::DEFAULT.apply(&formats::read_picture(path)?, MODEL.target).map_err(|flaw| flaw.at(path))?;
    Ok(fitted.drawing.flatten(0))
}

fn native(app: &Native) -> NativeApp {
    match *app {
        Native::Dice { colour } => NativeApp::Dice(colour.into()),
        Native::Party => NativeApp::Party,
        Native::Light { mode, step, invert_back_light } => {
            NativeApp::Light { mode, hundredths_a_step: step, inverted_back_light: invert_back_light }
        }
        Native::Sensor { trigger, threshold, colour, back_light } => NativeApp::Sensor {
            trigger,
            threshold: Percent::new(threshold),
            matrix: colour.into(),
            back_light: back_light.into(),
        },
    }
}

fn changes(settings: &Settings) -> Vec<Request> {
    let changes = [
        settings.brightness.map(Request::SetBrightness),
        settings.autorotate.map(|state| Request::SetAutorotate(state == Switch::On)),
        settings.orientation.map(Request::SetOrientation),
        settings.status_leds.map(|state| Request::SetStatusLeds(state == Switch::On)),
    ];
    changes.into_iter().flatten().collect()
}
