//! Finding the one strip, ring or bar on a bus that is meant.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::Instant;

use super::Error as StripError;
use crate::devices::Error;
use crate::devices::jacdac::protocol::{Decoder, DeviceId, Frame, Framing, Service};
use crate::link::{Link, Medium};

/// Every device announces itself within this time.
const ROUND: Duration = Duration::from_millis(600);
const ROUNDS: usize = 4;

#[derive(Debug, Clone)]
pub struct Strip {
    pub id: DeviceId,
    pub service: Service,
    /// The service's, on its device.
    pub index: u8,
    pub acknowledges: bool,
    /// The rings and bars that it was chosen over.
    pub passed_over: Vec<DeviceId>,
}

impl Strip {
    fn announced(frame: &Frame) -> Option<Self> {
        Service::ALL.into_iter().find_map(|service| {
            let (acknowledges, index) = frame.announces(service.class())?;
            Some(Self { id: frame.device, service, index, acknowledges, passed_over: Vec::new() })
        })
    }
}

/// Many modules have a few LEDs of their own, so a bus's only strip comes before whatever has the LED service.
fn choose(found: &BTreeMap<DeviceId, Strip>) -> Result<Strip, StripError> {
    let (strips, rings): (Vec<_>, Vec<_>) = found.values().partition(|strip| strip.service == Service::Strip);
    match (strips.as_slice(), rings.as_slice()) {
        (&[only], rings) => Ok(Strip { passed_over: rings.iter().map(|ring| ring.id).collect(), ..only.clone() }),
        ([], &[only]) => Ok(only.clone()),
        _ => Err(StripError::Several(found.keys().copied().collect())),
    }
}

pub async fn find(link: &mut Link, decoder: &mut Decoder, wanted: Option<DeviceId>) -> Result<Strip, Error> {
    let (mut found, mut heard) = (BTreeMap::new(), false);
    link.watch.report(format!("Listening for a strip on {}", link.name()), 0, 0);
    for _ in 0..ROUNDS {
        if decoder.framing == Framing::Bridge && !heard {
            link.write(&Framing::Bridge.wrap(&Frame::opening_the_bridge())).await?;
        }
        let deadline = Instant::now() + ROUND;
        while let Some(bytes) = link.read(deadline).await?.filter(|_| Instant::now() < deadline) {
            for frame in decoder.push(&bytes) {
                heard = true;
                let Some(strip) = Strip::announced(&frame) else { continue };
                if wanted == Some(strip.id) || link.medium() == Medium::Virtual {
                    return Ok(strip);
                }
                found.insert(strip.id, strip);
            }
        }
        if wanted.is_none() && !found.is_empty() {
            return Ok(choose(&found)?);
        }
    }
    let name = link.name().to_owned();
    Err(if decoder.framing == Framing::Bridge && !heard {
        StripError::NoBridge(name)
    } else {
        wanted.map_or(StripError::NoStrip(name), StripError::Absent)
    }
    .into())
}
