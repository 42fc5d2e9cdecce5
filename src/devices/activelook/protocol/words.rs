//! Commands in words. Their positions are the device's own, as an app's source has them.

use std::fmt;

use super::{Drawing, Holding, Id, Position, Query, Request, Service, Step, Upkeep, from_latin};

fn quoted(text: &[u8]) -> String {
    format!("“{}”", from_latin(text).replace(char::is_control, "\u{FFFD}"))
}

fn listed(texts: &[Vec<u8>]) -> String {
    Vec::from_iter(texts.iter().map(|text| quoted(text))).join(", ")
}

const fn state(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}

const fn verb(filled: bool) -> &'static str {
    if filled { "Fill" } else { "Draw" }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.0, self.1)
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ask(Query::Battery) => write!(f, "Read the battery level"),
            Self::Ask(Query::Version) => write!(f, "Read the version"),
            Self::Ask(Query::Settings) => write!(f, "Read the settings"),
            Self::Ask(Query::Configurations) => write!(f, "List the configurations"),
            Self::Ask(Query::Room) => write!(f, "Read the free memory"),
            Self::Ask(Query::List(shelf)) => write!(f, "List the {shelf}s"),
            Self::Ask(Query::Numbered(number)) => write!(f, "Read configuration {number}"),
            Self::Open { name, version, .. } => write!(f, "Open “{name}” for writing, as version {version}"),
            Self::OpenNumbered { number, version, .. } => {
                write!(f, "Open configuration {number} for writing, as version {version}")
            }
            Self::Select(name) => write!(f, "Select “{name}”"),
            Self::SelectNumbered(number) => write!(f, "Select configuration {number}"),
            Self::DeleteConfiguration(name) => write!(f, "Delete “{name}”"),
            Self::Save(Id::EVERY, item) => write!(f, "Store the next {}", item.shelf()),
            Self::Save(id, item) => write!(f, "Store {} {id}", item.shelf()),
            Self::Delete(shelf, Id::EVERY) => write!(f, "Delete every {shelf}"),
            Self::Delete(shelf, id) => write!(f, "Delete {shelf} {id}"),
            Self::Clear => write!(f, "Clear the screen"),
            Self::Draw(drawing) => drawing.fmt(f),
            Self::Upkeep(upkeep) => upkeep.fmt(f),
            Self::MoveLayout(id, (x, y)) => write!(f, "Move layout {id} to ({x}, {y})"),
            Self::ShowImage(id, at) => write!(f, "Show image {id} at {at}"),
            Self::ShowLayout(id, value) => write!(f, "Show layout {id} with {}", quoted(value)),
            Self::ShowPage(id, values) => write!(f, "Show page {id} with {}", listed(values)),
            Self::ShowGauge(id, percent) => write!(f, "Show gauge {id} at {percent} %"),
            Self::Play(Step::Animation { handler, id, delay, at, .. }) => {
                write!(f, "Play animation {id} at {at}, {delay} ms a frame, with handler {handler}")
            }
            Self::Play(_) => write!(f, "Play an animation"),
            Self::Text { at, font, text, .. } => write!(f, "Write {} at {at} in font {font}", quoted(text)),
            Self::Stream(image, at) => write!(f, "Stream an image {} wide to {at}", image.width),
            Self::Shift(x, y) => write!(f, "Shift what follows by ({x}, {y})"),
            Self::Luminance(level) => write!(f, "Set the luminance to {}", level.get()),
            Self::Gesture(on) => write!(f, "Switch gestures {}", state(*on)),
            Self::AutoBrightness(on) => write!(f, "Switch automatic brightness {}", state(*on)),
            Self::Rename(name) => write!(f, "Rename the glasses {}", quoted(name)),
        }
    }
}

impl fmt::Display for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Demo(None) => write!(f, "Show the demonstration"),
            Self::Demo(Some(pattern)) | Self::Test(pattern) => write!(f, "Show {pattern}"),
            Self::Power(on) => write!(f, "Switch the display {}", state(*on)),
            Self::Fill(grey) => write!(f, "Fill the screen with grey {}", grey.get()),
            Self::Grey(grey) => write!(f, "Draw in grey {}", grey.get()),
            Self::Font(id) => write!(f, "Write in font {id}"),
            Self::Point(at) => write!(f, "Draw a point at {at}"),
            Self::Line(from, to) => write!(f, "Draw a line from {from} to {to}"),
            Self::Rectangle { from, to, filled } => write!(f, "{} a rectangle from {from} to {to}", verb(*filled)),
            Self::Circle { centre, radius, filled } => {
                write!(f, "{} a circle of radius {radius} around {centre}", verb(*filled))
            }
            Self::Polyline { points, .. } => write!(f, "Draw a line through {} points", points.len()),
            Self::Arc { centre, radius, angles: (from, to), .. } => {
                write!(f, "Draw an arc of radius {radius} around {centre}, from {from}° to {to}°")
            }
            Self::Holding(Holding::Hold) => write!(f, "Hold the screen"),
            Self::Holding(Holding::Flush) => write!(f, "Flush"),
            Self::Holding(Holding::FlushAll) => write!(f, "Flush every hold"),
            Self::ClearLayout(id, None) => write!(f, "Clear layout {id}"),
            Self::ClearLayout(id, Some((x, y))) => write!(f, "Clear layout {id} at ({x}, {y})"),
            Self::RedrawLayout(id, value) => write!(f, "Clear and show layout {id} with {}", quoted(value)),
            Self::LayoutAt { id, place: (x, y), clears, value, .. } => {
                let verb = if *clears { "Clear and show" } else { "Show" };
                write!(f, "{verb} layout {id} at ({x}, {y}) with {}", quoted(value))
            }
            Self::ClearPage(id) => write!(f, "Clear page {id}"),
            Self::RedrawPage(id, values) => write!(f, "Clear and show page {id} with {}", listed(values)),
            Self::Stop(handler) if *handler == Id::EVERY.0 => write!(f, "Stop every animation"),
            Self::Stop(handler) => write!(f, "Stop the animation with handler {handler}"),
        }
    }
}

impl fmt::Display for Upkeep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Led(state) => write!(f, "Set the LED to state {state}"),
            Self::Sensors(on) => write!(f, "Switch the sensors {}", state(*on)),
            Self::Read(key) => write!(f, "Read {key}"),
            Self::ReadPages => write!(f, "Read the pages"),
            Self::CountPixels => write!(f, "Count the lit pixels"),
            Self::ReadConfiguration(name) => write!(f, "Read “{name}”"),
            Self::RenameConfiguration { old, new, .. } => write!(f, "Rename “{old}” to “{new}”"),
            Self::DeleteLeastUsed => write!(f, "Delete the least used configuration"),
            Self::CountConfigurations => write!(f, "Count the configurations"),
            Self::Service(Service::Debug(on)) => write!(f, "Switch debugging {}", state(*on)),
            Self::Service(Service::DebugTasks) => write!(f, "Debug the tasks"),
            Self::Service(Service::Dim(percent)) => write!(f, "Dim to {percent} %"),
            Self::Service(Service::Tune(_)) => write!(f, "Set a parameter of the sensors"),
            Self::Service(Service::ReadTuning) => write!(f, "Read the sensors' parameters"),
            Self::Service(Service::LimitPixels(count)) => write!(f, "Limit the lit pixels to {count}"),
            Self::Service(Service::Count(counter)) => write!(f, "Read {counter}"),
            Self::Service(Service::ResetCharging) => write!(f, "Reset the counts of charging"),
            Self::Service(Service::ResetDisplayTime) => write!(f, "Reset the time that the display was on"),
            Self::Service(Service::ShutDown) => write!(f, "Shut down"),
            Self::Service(Service::Restart) => write!(f, "Restart"),
            Self::Service(Service::Describe(_)) => write!(f, "Read device information"),
        }
    }
}
