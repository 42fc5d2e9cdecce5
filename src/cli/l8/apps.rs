//! An L8's notification apps, and notifying it.

use std::path::Path;

use super::arguments::{App, Which};
use super::{Answer, library, orders};
use crate::art::{Art, Drawing, Rgba};
use crate::cli::{Error, console};
use crate::devices::l8::protocol::{self, AppName, Category, Event, Request, Shelf, Slot};
use crate::devices::l8::relay::{self, Verdict};
use crate::devices::l8::{self, MODEL, Rule, Session};
use crate::devices::{Action, Job, Setup};
use crate::disk::DataFolder;
use crate::formats::l8::icons;

pub(super) async fn run(command: &App, session: &mut Session<'_>) -> Result<Answer, Error> {
    let mut holdings = library::read(session).await?;
    match command {
        App::Add { name, icon, colour } => {
            let known: Vec<_> = holdings.inventory.apps().map(|(_, app)| app).collect();
            add(name, icon.as_deref(), *colour, &known, session).await
        }
        App::Remove { name, slot } => {
            let apps = holdings.find_apps(name)?;
            let (slot, others) = (which(name, &apps, slot.map(Slot))?, apps.len() - 1);
            holdings.delete(session, Shelf::Apps, slot).await?;
            let rest = if others > 0 { format!(" The L8 has {others} more of that name.") } else { String::new() };
            Ok(Answer::done(format!("Removed “{name}”.{rest}")))
        }
        App::Enable(Which { name, .. }) | App::Disable(Which { name, .. }) => {
            let on = matches!(command, App::Enable(_));
            let (requests, subject) = match name {
                Some(name) => {
                    let switch = |(slot, _)| Request::EnableApp(slot, on);
                    (holdings.find_apps(name)?.into_iter().map(switch).collect(), format!("“{name}”"))
                }
                None => (vec![Request::EnableAllApps(on)], "Every app".to_owned()),
            };
            for request in &requests {
                session.command(request).await?;
            }
            Ok(Answer::done(format!("{subject} is {}.", if on { "on" } else { "off" })))
        }
    }
}

/// The one of some namesakes that is meant. Where they are all alike, any will do.
fn which(name: &str, apps: &[(Slot, &protocol::App)], asked: Option<Slot>) -> Result<Slot, Error> {
    let alike = apps.windows(2).all(|pair| pair[0].1 == pair[1].1);
    let mut slots = apps.iter().map(|&(slot, _)| slot);
    let numbers: Vec<String> = slots.clone().map(|slot| format!("--slot {slot}")).collect();
    slots.find(|&slot| asked.map_or(alike, |asked| asked == slot)).ok_or_else(|| {
        Error::Failed(format!("nothing was removed: say which “{name}” is meant, with {}", numbers.join(" or ")))
    })
}

/// A send of just this app, which replaces one of the same name and leaves the rest alone.
async fn add(
    name: &str,
    icon: Option<&Path>,
    colour: Option<Rgba>,
    known: &[&protocol::App],
    session: &mut Session<'_>,
) -> Result<Answer, Error> {
    let (own, mut art) = (AppName::truncated(name), Art::default());
    let present = known.iter().find(|app| app.name == own);
    let drawing = match (icon, present) {
        (Some(icon), _) => icon_named(icon)?,
        (None, Some(app)) => app.icon.drawing(name),
        (None, None) => icons::suiting(name).clone(),
    };
    let mut rule = Rule::new(name, drawing, &mut art);
    rule.back_light = colour.or(present.map(|app| app.back_light.into())).unwrap_or(rule.back_light);
    rule.enabled = present.is_none_or(|app| app.enabled);
    let setup = Setup::L8(l8::Setup { apps: vec![rule], is_excerpt: true, ..l8::Setup::default() });
    let outcome = session.send(&Job::new(setup, art, DataFolder::of_user())).await?;
    outcome.warnings.iter().for_each(console::warn);
    for other in
        known.iter().filter(|other| other.name != own && (other.name.matches(&own) || own.matches(&other.name)))
    {
        console::warn(format_args!("“{name}” and “{}” match some of the same notifications", other.name));
    }
    let removals = outcome.changes.iter().filter(|change| change.action == Action::Remove).map(ToString::to_string);
    Ok(Answer::done(removals.chain([outcome.summary.clone()]).collect::<Vec<_>>().join("\n")))
}

fn icon_named(icon: &Path) -> Result<Drawing, Error> {
    match icon.to_str().and_then(icons::named) {
        _ if icon.exists() => Ok(Drawing::still("Icon", MODEL.target.depth, orders::picture(icon)?)),
        Some(starter) => Ok(starter.clone()),
        None => {
            let names: Vec<String> =
                icons::all().iter().map(|icon| icon.name.to_lowercase().replace(' ', "-")).collect();
            Err(Error::Failed(format!(
                "{} is neither a file nor one of the starter icons: {}",
                icon.display(),
                names.join(", ")
            )))
        }
    }
}

pub(super) fn explained(app: &str, verdict: &Verdict) -> String {
    match verdict {
        Verdict::Unmatched => format!(
            "the L8 has no app that matches “{app}”, so it shows nothing: add one in the window, or with `lightloom l8 app add`"
        ),
        _ => verdict.to_string(),
    }
}

pub(super) async fn notify(
    app: &str,
    event: Event,
    category: Category,
    session: &mut Session<'_>,
) -> Result<Answer, Error> {
    let verdict = relay::notify(session, app, event, category).await?;
    if !verdict.shows() {
        console::warn(explained(app, &verdict));
    }
    let mut answer = Answer::done(format!("Notified as “{app}”.")).showing();
    answer.json["matched"] = verdict.is_matched().into();
    answer.json["shown"] = verdict.shows().into();
    Ok(answer)
}
