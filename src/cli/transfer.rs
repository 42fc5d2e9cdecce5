//! The commands that reach devices.

use std::time::Duration;

use serde_json::json;

use super::arguments::{Pull, Scan, Send, Target, pullable};
use super::input::{Input, which_device};
use super::{Error, console, profile, screen};
use crate::devices::discovery::{self, Found};
use crate::devices::{self, Action, Job, Kind, Named, Outcome, Playback, count};
use crate::disk::DataFolder;
use crate::link::radio::Seen;
use crate::link::{Address, Watch};

pub(super) async fn send(arguments: &Send, watch: Watch) -> Result<(), Error> {
    let input = Input::read(&arguments.source)?;
    let (kind, found) = match (input.kind()?, &arguments.to) {
        (Some(kind), _) => (kind, None),
        (None, Address::Ble(name)) => {
            let (device, kind) = discovery::identify(name.as_deref(), &watch).await?;
            (kind.ok_or_else(which_device)?, Some(device))
        }
        (None, Address::Tcp { .. }) => {
            (Kind::all().find(|kind| kind.reach().tcp.is_some()).ok_or_else(which_device)?, None)
        }
        (None, _) => return Err(which_device()),
    };
    let subject = input.subject(kind)?.narrowed(arguments.item.as_deref())?;
    subject.print_notes();
    let job = Job {
        origins: vec![input.origin()],
        dry_run: arguments.dry_run,
        mirror: arguments.mirror,
        full: arguments.full,
        pin: arguments.pin,
        ..Job::new(subject.device.setup, subject.art, DataFolder::of_user())
    };
    let (outcome, playback) = deliver(job, &arguments.to, found.as_ref(), &watch).await?;
    let playback = playback.filter(|_| !arguments.dry_run);
    outcome.warnings.iter().for_each(console::warn);

    if arguments.json {
        console::say_json(&json!({
            "device": kind.key(),
            "address": arguments.to.to_string(),
            "dry_run": arguments.dry_run,
            "summary": outcome.summary,
            "changes": outcome.changes,
            "untouched": outcome.untouched,
            "warnings": outcome.warnings,
            "screen": playback.map(|playback| playback.poster().to_text()),
        }));
        return Ok(());
    }
    outcome.changes.iter().filter(|change| change.action != Action::Keep).for_each(console::say);
    if outcome.untouched > 0 {
        console::say(format_args!("Leave {} alone", count(outcome.untouched, "other item")));
    }
    console::say(&outcome.summary);
    if let Some(playback) = playback {
        screen::show(&playback, kind, &watch).await;
    }
    Ok(())
}

/// Sends, and at a terminal asks for a PIN if the device does.
pub(super) async fn deliver(
    mut job: Job,
    to: &Address,
    found: Option<&Seen>,
    watch: &Watch,
) -> Result<(Outcome, Option<Playback>), Error> {
    loop {
        match devices::send(&job, to, found, watch.clone()).await {
            Err(error) if error.wants_pin() && console::can_ask() => {
                console::note(&error);
                let pin = console::ask("PIN: ", watch).await.and_then(|digits| digits.parse().ok());
                job.pin = Some(pin.ok_or(error)?);
            }
            Err(error) if error.wants_pin() => return Err(Error::Failed(format!("{error} (--pin)"))),
            result => return Ok(result?),
        }
    }
}

pub(super) async fn pull(arguments: &Pull, watch: Watch) -> Result<(), Error> {
    super::projects::refuse_existing(&arguments.output)?;
    let (kind, to) = match (arguments.device, &arguments.from) {
        (None, Address::Ble(name)) => {
            let (device, kind) = discovery::identify(name.as_deref(), &watch).await?;
            (kind, Address::Ble(Some(device.advert.id)))
        }
        (kind, address) => (kind, address.clone()),
    };
    let target = Target { to, firmware: None, json: arguments.json };
    let kind = kind.unwrap_or_default();
    let Some(pull) = profile(kind).pull else {
        let product = kind.model().product;
        return Err(Error::Failed(format!("the {product} cannot be read: only {} can be pulled", pullable())));
    };
    pull(&target, &arguments.output, &watch).await
}

pub(super) async fn scan(arguments: &Scan, watch: Watch) -> Result<(), Error> {
    let mut found =
        vec![Found { address: Address::Virtual, name: "An emulator of any kind".to_owned(), kind: None, signal: None }];
    watch.report("Listening", 0, 0);
    let bluetooth = discovery::scan(Duration::from_secs(arguments.seconds), &watch, |device| found.push(device)).await;
    if arguments.json {
        let entry = |found: &Found| json!({ "address": found.address.to_string(), "name": found.name, "device": found.kind.map(Named::key), "signal": found.signal });
        let bluetooth_error = bluetooth.as_ref().err().map(ToString::to_string);
        console::say_json(
            &json!({ "devices": found.iter().map(entry).collect::<Vec<_>>(), "bluetooth_error": bluetooth_error }),
        );
    } else {
        for Found { address, name, kind, signal } in &found {
            let signal = signal.map(|signal| format!(", {signal} dBm")).unwrap_or_default();
            console::say(format_args!(
                "{:<24} {:<10} {name}{signal}",
                address.to_string(),
                kind.map(Named::key).unwrap_or_default()
            ));
        }
    }
    match bluetooth {
        // With a serial port to offer, the scan has done some good.
        Err(error) if found.len() == 1 => return Err(devices::Error::from(error).into()),
        Err(error) => console::warn(error),
        Ok(()) if found.iter().all(|found| found.kind.is_none()) => {
            console::note(format_args!("No Bluetooth device was heard.{}", discovery::advice()))
        }
        Ok(()) => {}
    }
    Ok(())
}
