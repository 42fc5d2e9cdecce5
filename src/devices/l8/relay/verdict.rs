//! What an L8 shows for a notification, or why it shows nothing. Of several apps that match, it takes the first.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::devices::l8::protocol::{self, AppName, Category};
use crate::notifications::App;

/// Each name is that of one of the L8's apps.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    Shown(String),
    Call,
    SwitchedOff(String),
    Silenced(String),
    Unmatched,
    Quiet,
}

pub(super) fn rule<'a>(app: &App, rules: &'a [protocol::App]) -> Option<&'a protocol::App> {
    rules.iter().find(|rule| rule.enabled && app.answers_to(&rule.name.to_string()))
}

/// The name to give the L8, which takes only a short one, so that it comes to the same rule.
pub(super) fn sender(app: &App, rules: &[protocol::App]) -> AppName {
    let Some(rule) = rule(app, rules) else { return AppName::truncated(app.name()) };
    app.names().map(AppName::truncated).find(|name| rule.name.matches(name)).unwrap_or_else(|| rule.name.clone())
}

impl Verdict {
    pub(super) fn of(app: &App, rules: &[protocol::App], is_silenced: bool) -> Self {
        let mut names = rules.iter().map(|rule| rule.name.to_string());
        match rule(app, rules).map(|rule| rule.name.to_string()) {
            Some(name) if is_silenced => Self::Silenced(name),
            Some(name) => Self::Shown(name),
            None => names.find(|name| app.answers_to(name)).map_or(Self::Unmatched, Self::SwitchedOff),
        }
    }

    pub fn of_test(sender: &AppName, category: Category, rules: &[protocol::App], is_silenced: bool) -> Self {
        let app = App::called([sender.to_string().as_str()]);
        match app.map_or(Self::Unmatched, |app| Self::of(&app, rules, is_silenced)) {
            Self::Unmatched | Self::SwitchedOff(_) if category == Category::IncomingCall => {
                if is_silenced {
                    Self::Silenced(category.to_string())
                } else {
                    Self::Call
                }
            }
            verdict => verdict,
        }
    }

    pub const fn is_matched(&self) -> bool {
        !matches!(self, Self::Unmatched | Self::Quiet)
    }

    pub const fn shows(&self) -> bool {
        matches!(self, Self::Shown(_) | Self::Call)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shown(rule) => write!(f, "shown as “{rule}”"),
            Self::Call => f.write_str("shown as a call"),
            Self::SwitchedOff(rule) => write!(f, "“{rule}” is switched off on the L8, so it shows nothing"),
            Self::Silenced(rule) => write!(f, "“{rule}” matches, but the L8 is silenced and shows nothing"),
            Self::Unmatched => f.write_str("the L8 has no app that matches, so it shows nothing"),
            Self::Quiet => f.write_str("not shown in the quiet hours"),
        }
    }
}
