//! What the glasses tell and do for those who service them. They have never been charged, and keep no time.

use super::{Emulator, Refusal};
use crate::devices::activelook::protocol::{Counter, Fact, Response, SCREEN, Sensors, Service, Tuning};

/// That of glasses that no brand has made its own.
pub(super) const MAKER_ID: u16 = 0xDAFA;

#[derive(Debug, Clone, Default)]
pub(super) struct Workshop {
    sensors: Sensors,
    pixel_limit: Option<u32>,
}

impl Emulator {
    /// Empty for the parts that glasses in software do not have.
    pub(super) fn fact(&self, fact: Fact) -> Vec<u8> {
        match fact {
            Fact::PLATFORM => "ALK02C".into(),
            Fact::MAKER => "Microoled".into(),
            Fact::MAKER_ID => MAKER_ID.to_be_bytes().into(),
            Fact::MODEL => "A.LooK".into(),
            Fact::FIRMWARE => format!("v{}", self.version()).into(),
            Fact::SERIAL_NUMBER => self.version().serial_number().replace('-', "").into(),
            _ => Vec::new(),
        }
    }

    pub(super) fn service(&mut self, service: Service) -> Result<Option<Response>, Refusal> {
        let Workshop { sensors, pixel_limit } = &mut self.workshop;
        match service {
            // Like the luminance, dimming changes no pixel's level.
            Service::Debug(_) | Service::DebugTasks | Service::Dim(_) => {}
            Service::ResetCharging | Service::ResetDisplayTime => {}
            Service::Tune(Tuning::Thresholds(all)) => sensors.thresholds = all,
            Service::Tune(Tuning::LightPeriod(period)) => sensors.light_period = period,
            Service::Tune(Tuning::GesturePeriod(period)) => sensors.gesture_period = period,
            Service::ReadTuning => return Ok(Some(Response::Sensors(*sensors))),
            Service::LimitPixels(count) => *pixel_limit = Some(count),
            Service::Count(Counter::PixelLimit) => {
                return Ok(Some(Response::Count(pixel_limit.unwrap_or(SCREEN.area() as u32))));
            }
            Service::Count(_) => return Ok(Some(Response::Count(0))),
            Service::Describe(fact) => return Ok(Some(Response::Fact(self.fact(fact)))),
            Service::ShutDown | Service::Restart if self.traits.usb.is_some() != (service == Service::Restart) => {
                return Err(Refusal::Power);
            }
            Service::ShutDown | Service::Restart => {
                self.screen.restart(service == Service::Restart);
                self.conversation.writing = false;
            }
        }
        Ok(None)
    }
}
