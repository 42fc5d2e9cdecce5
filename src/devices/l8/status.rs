//! All that an L8 tells about itself, in units and words.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::Session;
use super::protocol::{Matrix, Query, Reading, Sensor, Thresholds, Trace};
use crate::devices::{Error, Named};

/// The readings that change by themselves.
const SENSORS: [Query; 10] = [
    Query::Battery,
    Query::Charging,
    Query::UsbVoltage,
    Query::Temperature,
    Query::ProcessorTemperature,
    Query::Ambient,
    Query::Proximity,
    Query::Noise,
    Query::Motion,
    Query::Button,
];

#[derive(Debug, Clone, Default)]
pub struct Status {
    /// Without those that the L8 refused or did not answer, as it may for a sensor that has failed.
    readings: BTreeMap<Query, Reading>,
    pub traces: Vec<Trace>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Fact {
    /// Its name in JSON. Scripts rely on it.
    pub key: &'static str,
    pub label: &'static str,
    pub value: Option<Value>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value {
    Whole(Quantity<i32>),
    Fraction(Quantity<f64>),
    Flag(bool),
    Words(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Quantity<T> {
    amount: T,
    #[serde(skip)]
    unit: &'static str,
}

impl Value {
    fn whole(amount: impl Into<i32>, unit: &'static str) -> Self {
        Self::Whole(Quantity { amount: amount.into(), unit })
    }

    fn fraction(amount: impl Into<f64>, divisor: f64, unit: &'static str) -> Self {
        Self::Fraction(Quantity { amount: (amount.into() * 1000.0 / divisor).round() / 1000.0, unit })
    }

    fn words(words: impl ToString) -> Self {
        Self::Words(words.to_string())
    }

    pub fn amount(&self) -> Option<f64> {
        match self {
            Self::Whole(quantity) => Some(quantity.amount.into()),
            Self::Fraction(quantity) => Some(quantity.amount),
            Self::Flag(_) | Self::Words(_) => None,
        }
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(Value::Whole(Quantity { amount, unit })) => f.write_str(format!("{amount} {unit}").trim_end()),
            Some(Value::Fraction(Quantity { amount, unit })) => {
                write!(f, "{} {unit}", (amount * 100.0).round() / 100.0)
            }
            Some(Value::Flag(flag)) => f.write_str(if *flag { "Yes" } else { "No" }),
            Some(Value::Words(words)) => f.write_str(words),
            None => f.write_str("Not told"),
        }
    }
}

/// A list of facts from lines of `key, label: pattern => value;`.
macro_rules! facts {
    ($status:expr, $($key:literal, $label:literal: $pattern:pat => $value:expr;)*) => {
        vec![$(Fact {
            key: $key,
            label: $label,
            value: $status.readings.values().find_map(|reading| if let $pattern = reading { Some($value) } else { None }),
        },)*]
    };
}

impl Status {
    pub async fn read(session: &mut Session<'_>) -> Result<Self, Error> {
        let mut status = Self { traces: session.traces().await?, ..Self::default() };
        status.ask(session, Query::ALL).await?;
        Ok(status)
    }

    pub async fn refresh_sensors(&mut self, session: &mut Session<'_>) -> Result<(), Error> {
        self.refresh(session, &SENSORS).await
    }

    /// What has gone untold is not asked again, as waiting for it would hold up all the rest each time.
    pub async fn refresh(&mut self, session: &mut Session<'_>, queries: &[Query]) -> Result<(), Error> {
        let known: Vec<Query> = queries.iter().copied().filter(|query| self.readings.contains_key(query)).collect();
        self.ask(session, &known).await
    }

    /// Reads the screen afresh, or fails.
    pub async fn grab(&mut self, session: &mut Session<'_>) -> Result<(), Error> {
        self.readings.insert(Query::Screen, Reading::Screen(session.screen().await?));
        Ok(())
    }

    async fn ask(&mut self, session: &mut Session<'_>, queries: &[Query]) -> Result<(), Error> {
        for &query in queries {
            match session.query(query).await? {
                Some(reading) => self.readings.insert(query, reading),
                None => self.readings.remove(&query),
            };
        }
        Ok(())
    }

    /// The amounts, which can be plotted.
    pub fn measures(&self) -> Vec<Fact> {
        facts! { self,
            "battery_percent", "Battery": Reading::Battery(battery) => Value::whole(battery.percent.get(), "%");
            "battery_volts", "Battery voltage": Reading::Battery(battery) => Value::fraction(battery.millivolts, 1000.0, "V");
            "usb_volts", "USB voltage": Reading::UsbVoltage(millivolts) => Value::fraction(*millivolts, 1000.0, "V");
            "temperature_celsius", "Temperature": Reading::Temperature(tenths) => Value::fraction(*tenths, 10.0, "°C");
            "processor_celsius", "Processor": Reading::ProcessorTemperature(degrees) => Value::whole(*degrees, "°C");
            "noise_raw", "Noise": Reading::Noise(raw) => Value::whole(*raw, "");
            "ambient_percent", "Ambient light": Reading::Ambient(level) => Value::whole(level.percent.get(), "%");
            "ambient_raw", "Ambient light, raw": Reading::Ambient(level) => Value::whole(level.raw, "");
            "proximity_percent", "Proximity": Reading::Proximity(level) => Value::whole(level.percent.get(), "%");
            "proximity_raw", "Proximity, raw": Reading::Proximity(level) => Value::whole(level.raw, "");
            "acceleration_x_g", "Acceleration X": Reading::Motion(motion) => Value::fraction(motion.gravity()[0], 1.0, "g");
            "acceleration_y_g", "Acceleration Y": Reading::Motion(motion) => Value::fraction(motion.gravity()[1], 1.0, "g");
            "acceleration_z_g", "Acceleration Z": Reading::Motion(motion) => Value::fraction(motion.gravity()[2], 1.0, "g");
        }
    }

    pub fn states(&self) -> Vec<Fact> {
        facts! { self,
            "charging", "Charging": Reading::Charging(Some(state)) => Value::words(state);
            "orientation", "Orientation": Reading::Orientation(Some(orientation)) => Value::words(orientation);
            "face_up", "Face up": Reading::Motion(motion) => Value::Flag(motion.face_up);
            "tapped", "Tapped": Reading::Motion(motion) => Value::Flag(motion.tapped);
            "shaking", "Shaking": Reading::Motion(motion) => Value::Flag(motion.shaking);
            "button_pressed", "Button pressed": Reading::Button(pressed) => Value::Flag(*pressed);
            "silenced", "Silenced": Reading::Silenced(silenced) => Value::Flag(*silenced);
        }
    }

    /// The firmware's version first.
    pub fn identity(&self) -> Vec<Fact> {
        facts! { self,
            "firmware", "Firmware": Reading::Versions(versions) => Value::words(&versions.parts()[0].1);
            "hardware", "Hardware": Reading::Versions(versions) => Value::words(&versions.parts()[1].1);
            "bootloader", "Bootloader": Reading::Versions(versions) => Value::words(&versions.parts()[2].1);
            "memory", "Memory layout": Reading::Versions(versions) => Value::words(&versions.parts()[3].1);
            "id", "Id": Reading::Id(id) => Value::words(id);
        }
    }

    pub fn thresholds(&self) -> Vec<(Sensor, Thresholds)> {
        let Some(Reading::Thresholds(all)) = self.readings.get(&Query::Thresholds) else { return Vec::new() };
        Sensor::ALL.iter().copied().zip(*all).collect()
    }

    pub fn is_silenced(&self) -> bool {
        self.readings.get(&Query::Silenced) == Some(&Reading::Silenced(true))
    }

    pub fn screen(&self) -> Option<&Matrix> {
        if let Reading::Screen(screen) = self.readings.get(&Query::Screen)? { Some(screen) } else { None }
    }
}
