//! From a setup to commands.

use super::protocol::{Channels, Request, Setting};
use super::{LENGTHS, Lights, SENSITIVITIES, SPEEDS, Scene, Setup};
use crate::devices::{Export, Report};

#[derive(Debug, thiserror::Error)]
#[error("the {name} of channel {channel} is {value}, and has to be {least} to {most}")]
struct OutOfRange {
    name: &'static str,
    channel: Channels,
    value: u8,
    least: u8,
    most: u8,
}

/// What sets the lights, leaving out what `now` has already. What both channels get is sent once.
pub(super) fn changes(now: Option<&Lights>, wanted: &Lights) -> Vec<Request> {
    let [first, second] = wanted.map(super::Channel::settings);
    let both = first.into_iter().zip(second).enumerate().flat_map(|(index, (first, second))| {
        let differs = |channel: usize, setting| now.is_none_or(|now| now[channel].settings()[index] != setting);
        match (differs(0, first), differs(1, second)) {
            (true, true) if first == second => [Some(Request::Set(Channels::Both, first)), None],
            (one, two) => [
                one.then_some(Request::Set(Channels::First, first)),
                two.then_some(Request::Set(Channels::Second, second)),
            ],
        }
    });
    both.flatten().collect()
}

pub(super) fn orders(setup: &Setup) -> impl Iterator<Item = Request> {
    Channels::EACH
        .into_iter()
        .zip(setup.orders)
        .filter_map(|(channel, order)| Some(Request::Set(channel, Setting::Order(order?))))
}

pub(super) fn export(setup: &Setup) -> Export {
    let (mut report, mut requests, mut now) = (Report::default(), Vec::from_iter(orders(setup)), None);
    let scenes = setup.scenes.iter().map(|(scene, lights)| (Some(*scene), lights));
    for (scene, lights) in scenes.chain(setup.lights.iter().map(|lights| (None, lights))) {
        for (channel, it) in Channels::EACH.into_iter().zip(lights) {
            for (name, value, range) in [
                ("speed", it.speed, SPEEDS),
                ("length", it.length, LENGTHS),
                ("sensitivity", it.sensitivity, SENSITIVITIES),
            ] {
                if !range.contains(&value) {
                    let flaw = OutOfRange { name, channel, value, least: *range.start(), most: *range.end() };
                    report.refuse(&scene.map_or_else(|| "Lights".to_owned(), |scene| scene.to_string()), flaw);
                }
            }
        }
        requests.extend(changes(now.replace(lights), lights).into_iter().chain(scene.map(Request::Store)));
    }
    requests.extend(setup.auto_cycle.map(Request::AutoCycle));
    report.meter("Scenes", setup.scenes.len(), Scene::COUNT.into());
    Export { packets: requests.iter().map(Request::bytes).collect(), showing: Vec::new(), report }
}
