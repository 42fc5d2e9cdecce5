//! From the host to the L8.

use super::items::Travel;
use super::wire::Reader;
use super::{
    AppName, Brightness, Category, Character, Colour, Event, Item, Led, Matrix, NativeApp, Orientation, Query,
    Response, Sensor, Shelf, Slot, Text, TextSpeed, Thresholds, code, frame,
};
use crate::devices::{Named, Packet};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Request {
    Ping,
    Ask(Query),
    /// Answered by any number of traces, or none.
    AskTraces,
    Store(Item),
    Read(Shelf, Slot),
    /// An app without its icon and colour.
    ReadAppBriefly(Slot),
    Delete(Shelf, Slot),
    Count(Shelf),
    /// The Bluetooth pairing keys go too, so this is never part of a send.
    EraseMemory,
    /// The row goes first, although the specification calls it X.
    SetLed(Led, Colour),
    SetMatrix(Matrix),
    /// The firmware refuses this without a parameter byte, though the specification lists none.
    MatrixOff,
    SetSuperLed(Colour),
    ShowL8y(Slot),
    Play {
        animation: Slot,
        looped: bool,
    },
    StopAnimation,
    Character(Character),
    /// Its colour is R, G, B, unlike nearly every other.
    Text(Text),
    RunApp(NativeApp),
    StopApp,
    /// The specification leaves the flag out.
    EnableApp(Slot, bool),
    EnableAllApps(bool),
    Silence(bool),
    Notify {
        app: AppName,
        event: Event,
        category: Category,
    },
    SetBrightness(Brightness),
    SetOrientation(Orientation),
    SetAutorotate(bool),
    SetStatusLeds(bool),
    SetThresholds(Sensor, Thresholds),
    PowerOff,
    Bootloader,
}

/// What to expect after a request, and what to do if it does not come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    /// It is answered, and may be repeated.
    Repeat,
    /// It is answered, but doing it twice would do harm: look at the device instead.
    Once,
    /// It is not always answered.
    Optional,
    /// The L8 goes away.
    Farewell,
}

impl Request {
    /// The command's number and its parameters.
    fn parts(&self) -> (u8, Vec<u8>) {
        let flag = |command, on: &bool| (command, vec![u8::from(*on)]);
        match self {
            Self::Ping => (code::PING, vec![]),
            Self::Ask(query) => (query.code(), vec![]),
            Self::AskTraces => (code::ASK_TRACES, vec![]),
            Self::Store(item) => (item.shelf().code(), item.bytes(Travel::ToDevice)),
            Self::Read(Shelf::Apps, slot) => (Shelf::Apps.read_code(), vec![slot.0, 1]),
            Self::ReadAppBriefly(slot) => (Shelf::Apps.read_code(), vec![slot.0, 0]),
            Self::Read(shelf, slot) => (shelf.read_code(), vec![slot.0]),
            Self::Delete(shelf, slot) => (shelf.delete_code(), vec![slot.0]),
            Self::Count(shelf) => (shelf.count_code(), vec![]),
            Self::EraseMemory => (code::ERASE_MEMORY, vec![]),
            Self::SetLed(led, colour) => (code::SET_LED, [&[led.row, led.column], &colour.bgr()[..]].concat()),
            Self::SetMatrix(matrix) => (code::SET_MATRIX, matrix.bytes()),
            Self::MatrixOff => (code::MATRIX_OFF, vec![0]),
            Self::SetSuperLed(colour) => (code::SET_SUPER_LED, colour.bgr().into()),
            Self::ShowL8y(slot) => (code::SHOW_L8Y, vec![slot.0]),
            Self::Play { animation, looped } => (code::PLAY, vec![animation.0, (*looped).into()]),
            Self::StopAnimation => (code::STOP_ANIMATION, vec![]),
            Self::Character(character) => (code::CHARACTER, character.bytes()),
            Self::Text(Text { text, colour, speed, looped }) => {
                (code::TEXT, [&[(*looped).into(), speed.code()], &colour.rgb()[..], text.as_str().as_bytes()].concat())
            }
            Self::RunApp(app) => (code::RUN_APP, app.bytes()),
            Self::StopApp => (code::STOP_APP, vec![]),
            Self::EnableApp(slot, on) => (code::ENABLE_APP, vec![slot.0, (*on).into()]),
            Self::EnableAllApps(on) => flag(code::ENABLE_ALL_APPS, on),
            Self::Silence(on) => flag(code::SILENCE, on),
            Self::Notify { app, event, category } => {
                (code::NOTIFY, [app.bytes(), vec![event.code(), category.code()]].concat())
            }
            Self::SetBrightness(level) => (code::SET_BRIGHTNESS, vec![level.code()]),
            Self::SetOrientation(orientation) => (code::SET_ORIENTATION, vec![orientation.code()]),
            Self::SetAutorotate(on) => flag(code::SET_AUTOROTATE, on),
            Self::SetStatusLeds(on) => flag(code::SET_STATUS_LEDS, on),
            Self::SetThresholds(sensor, thresholds) => (sensor.code(), thresholds.bytes()),
            Self::PowerOff => (code::POWER_OFF, vec![]),
            Self::Bootloader => (code::BOOTLOADER, vec![]),
        }
    }

    pub fn code(&self) -> u8 {
        self.parts().0
    }

    pub fn payload(&self) -> Vec<u8> {
        let (code, parameters) = self.parts();
        [vec![code], parameters].concat()
    }

    pub fn frame(&self) -> Packet {
        frame(&self.payload())
    }

    /// Nothing for an unknown command, or one with too few, too many or impossible parameters.
    pub fn decode(payload: &[u8]) -> Option<Self> {
        let reader = &mut Reader(payload);
        let request = match reader.byte()? {
            code::PING => Self::Ping,
            code::ASK_TRACES => Self::AskTraces,
            code::ERASE_MEMORY => Self::EraseMemory,
            code::SET_LED => Self::SetLed(Led::new(reader.byte()?, reader.byte()?)?, reader.bgr()?),
            code::SET_MATRIX => Self::SetMatrix(Matrix::read(reader)?),
            code::MATRIX_OFF => reader.byte().map(|_| Self::MatrixOff)?,
            code::SET_SUPER_LED => Self::SetSuperLed(reader.bgr()?),
            code::SHOW_L8Y => Self::ShowL8y(Slot(reader.byte()?)),
            code::PLAY => Self::Play { animation: Slot(reader.byte()?), looped: reader.flag()? },
            code::STOP_ANIMATION => Self::StopAnimation,
            code::CHARACTER => Self::Character(Character::read(reader)?),
            code::TEXT => Self::Text(Text {
                looped: reader.flag()?,
                speed: TextSpeed::from_code(reader.byte()?)?,
                colour: reader.rgb()?,
                text: String::from_utf8_lossy(std::mem::take(&mut reader.0)).into_owned().try_into().ok()?,
            }),
            code::RUN_APP => Self::RunApp(NativeApp::read(reader)?),
            code::STOP_APP => Self::StopApp,
            code::ENABLE_APP => Self::EnableApp(Slot(reader.byte()?), reader.flag()?),
            code::ENABLE_ALL_APPS => Self::EnableAllApps(reader.flag()?),
            code::SILENCE => Self::Silence(reader.flag()?),
            code::NOTIFY => Self::Notify {
                app: AppName::read(reader)?,
                event: Event::from_code(reader.byte()?)?,
                category: Category::from_code(reader.byte()?)?,
            },
            code::SET_BRIGHTNESS => Self::SetBrightness(Brightness::from_code(reader.byte()?)?),
            code::SET_ORIENTATION => Self::SetOrientation(Orientation::from_code(reader.byte()?)?),
            code::SET_AUTOROTATE => Self::SetAutorotate(reader.flag()?),
            code::SET_STATUS_LEDS => Self::SetStatusLeds(reader.flag()?),
            code::POWER_OFF => Self::PowerOff,
            code::BOOTLOADER => Self::Bootloader,
            code => match (Query::from_code(code), Sensor::from_code(code)) {
                (Some(query), _) => Self::Ask(query),
                (_, Some(sensor)) => Self::SetThresholds(sensor, Thresholds::read(reader)?),
                _ => Shelf::ALL.iter().find_map(|&shelf| Self::on_shelf(shelf, code, reader))?,
            },
        };
        reader.0.is_empty().then_some(request)
    }

    fn on_shelf(shelf: Shelf, code: u8, reader: &mut Reader) -> Option<Self> {
        if code == shelf.code() {
            Item::read(shelf, reader, Travel::ToDevice).map(Self::Store)
        } else if code == shelf.read_code() {
            let slot = Slot(reader.byte()?);
            Some(if shelf != Shelf::Apps || reader.flag()? {
                Self::Read(shelf, slot)
            } else {
                Self::ReadAppBriefly(slot)
            })
        } else if code == shelf.delete_code() {
            Some(Self::Delete(shelf, Slot(reader.byte()?)))
        } else {
            (code == shelf.count_code()).then_some(Self::Count(shelf))
        }
    }

    pub fn patience(&self) -> Patience {
        match self {
            Self::Store(_) | Self::Delete(..) => Patience::Once,
            Self::Play { .. } | Self::SetOrientation(_) | Self::Text(_) | Self::Notify { .. } | Self::AskTraces => {
                Patience::Optional
            }
            Self::PowerOff | Self::Bootloader => Patience::Farewell,
            _ => Patience::Repeat,
        }
    }

    /// The command that the firmware names when it accepts this. For autorotate it names the wrong one.
    pub fn named_in_ok(&self) -> u8 {
        if matches!(self, Self::SetAutorotate(_)) { Shelf::L8ies.code() } else { self.code() }
    }

    /// The command that the firmware names when it refuses this. For storing a frame it names the wrong one.
    pub fn named_in_error(&self) -> u8 {
        if matches!(self, Self::Store(Item::Frame(_))) { Shelf::L8ies.code() } else { self.code() }
    }

    /// Whether a response is to this request, and not a report or a late answer to an earlier one.
    pub fn is_answered_by(&self, response: &Response) -> bool {
        let brings_data = match self {
            Self::Store(item) => item.shelf() != Shelf::Apps,
            _ => matches!(self, Self::Ask(_) | Self::Read(..) | Self::ReadAppBriefly(_) | Self::Count(_)),
        };
        match response {
            Response::Error(command) => [self.code(), self.named_in_error()].contains(command),
            Response::Ok(command) => !brings_data && [self.code(), self.named_in_ok()].contains(command),
            Response::Pong => *self == Self::Ping,
            Response::Trace(_) => false,
            Response::Reading(reading) if reading.is_unasked() => false,
            data => brings_data && data.payload().first() == Some(&code::answer(self.code())),
        }
    }
}
