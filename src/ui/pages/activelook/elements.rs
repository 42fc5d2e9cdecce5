//! The settings of each kind of element.

use iced::widget::{Column, column, row};

use super::Message;
use super::edit::{self, amount, edit, place, set};
use crate::art::text::is_right_to_left;
use crate::art::{Art, Point};
use crate::devices::activelook::protocol::{Gauge, Id};
use crate::devices::activelook::{Element, Layout, Setup, drawn};
use crate::ui::icons::Icon;
use crate::ui::theme::Emphasis;
use crate::ui::widgets::{action, dim, labelled, level, switch};

pub fn title(element: &Element, setup: &Setup, art: &Art) -> (Icon, String) {
    let (icon, name) = match element {
        // The marks keep the quotes from turning round with it.
        Element::Text { text, .. } if is_right_to_left(text) => {
            return (Icon::Type, format!("\u{200E}“{text}”\u{200E}"));
        }
        Element::Text { text, .. } => return (Icon::Type, format!("“{text}”")),
        Element::Image { .. } => (Icon::Image, None),
        Element::Animation { .. } => (Icon::Film, None),
        Element::Gauge { .. } => (Icon::Gauge, None),
        Element::Point { .. } => (Icon::Dot, Some("Point")),
        Element::Line { .. } => (Icon::Slash, Some("Line")),
        Element::Polyline { .. } => (Icon::Waypoints, Some("Polyline")),
        Element::Rectangle { .. } => (Icon::Square, Some("Rectangle")),
        Element::Circle { .. } => (Icon::Circle, Some("Circle")),
        Element::SetFont(_) => (Icon::Type, Some("Change of font")),
        Element::SetGrey(_) => (Icon::Blend, Some("Change of grey")),
    };
    (icon, name.map(str::to_owned).or_else(|| Some(setup.name(element.uses()?, art))).unwrap_or_default())
}

pub fn view<'a>(layout: &Layout, index: usize, setup: &Setup, art: &Art) -> Column<'a, Message> {
    let (id, Some(element)) = (layout.id, layout.elements.get(index)) else { return Column::new() };
    let own = place(move |setup| setup.layout_mut(id)?.elements.get_mut(index));
    macro_rules! member {
        ($($kind:ident)|+, $member:ident) => {
            place(move |setup| match own(setup)? {
                $(Element::$kind { $member, .. })|+ => Some($member),
                _ => None,
            })
        };
    }
    let fill = |filled: bool| {
        labelled("", switch("Filled", filled, Some(set("Fill", member!(Rectangle | Circle, filled), !filled))))
    };
    let particular = match element {
        Element::Text { text, .. } => {
            let is_plain = drawn::is_plain(text);
            let ask = (!text.trim().is_empty()).then_some(Message::Drawn(super::drawn::Message::Ask(id, index)));
            column![
                edit::words("Text", text, member!(Text, text)),
                (!is_plain).then(|| dim("The glasses cannot set these letters, but can show them as an image.")),
                labelled(
                    "",
                    action(None, "Make it an image", if is_plain { Emphasis::Normal } else { Emphasis::Primary }, ask)
                ),
            ]
        }
        Element::Rectangle { filled, .. } => column![fill(*filled)],
        Element::Circle { radius, filled, .. } => {
            column![amount("Radius", *radius, 1..=400, member!(Circle, radius)), fill(*filled)]
        }
        Element::Animation { handler, delay, repeat, .. } => column![
            amount("Each frame, ms", *delay, 1..=u16::MAX, member!(Animation, delay)),
            amount("Repeats", *repeat, 1..=u8::MAX, member!(Animation, repeat)),
            dim("255 repeats is for ever."),
            amount("Handler", *handler, 0..=254, member!(Animation, handler)),
        ],
        Element::Polyline { points, thickness, .. } => {
            let change = |label, points: Option<Vec<Point>>| {
                action(
                    None,
                    label,
                    Emphasis::Normal,
                    points.map(|points| set(label, member!(Polyline, points), points)),
                )
            };
            let longer = points.last().map(|&last| [&points[..], &[last + Point::new(20, -10)]].concat());
            let shorter = points.split_last().map(|(_, rest)| rest.to_vec()).filter(|rest| rest.len() >= 2);
            column![
                amount("Thickness", *thickness, 1..=32, member!(Polyline, thickness)),
                row![change("Add a point", longer), change("Drop the last", shorter)].spacing(4)
            ]
        }
        Element::Gauge { gauge: id } => gauge(setup, *id),
        _ => Column::new(),
    };
    let used = element.uses().map(|key| {
        let label = if matches!(element, Element::Text { .. } | Element::SetFont(_)) { "Font" } else { "Shows" };
        edit::item(label, key, setup, art, place(move |setup| Some(own(setup)?.used_mut()?.1)))
    });
    let points = element.points();
    let positions = points.iter().enumerate().map(|(nth, &at)| {
        let label = if points.len() == 1 { "Position".to_owned() } else { format!("Point {}", nth + 1) };
        edit::position(label, at, place(move |setup| own(setup)?.points_mut().into_iter().nth(nth)))
    });
    let grey = element.grey().map(|grey| edit::grey("Grey", grey, place(move |setup| own(setup)?.grey_mut())));
    column![used, particular.spacing(6)].extend(positions).push(grey)
}

pub fn gauge<'a>(setup: &Setup, id: Id) -> Column<'a, Message> {
    let Some(&it) = setup.gauge(id) else { return Column::new() };
    let portions = move |portions| {
        edit("Portions", move |setup, _| setup.gauge_mut(id).map(|gauge| gauge.portions = portions).and(None))
    };
    let clockwise = set("Direction", place(move |setup| Some(&mut setup.gauge_mut(id)?.clockwise)), !it.clockwise);
    let settings = column![
        edit::position("Centre", it.centre, place(move |setup| Some(&mut setup.gauge_mut(id)?.centre))),
        amount("Radius", it.radius, 1..=400, place(move |setup| Some(&mut setup.gauge_mut(id)?.radius))),
        amount(
            "Inner radius",
            it.inner_radius,
            0..=399,
            place(move |setup| Some(&mut setup.gauge_mut(id)?.inner_radius))
        ),
        labelled(
            "First portion",
            level(1..=Gauge::PORTIONS, it.portions.0, move |first| portions((first, it.portions.1)))
        ),
        labelled(
            "Last portion",
            level(1..=Gauge::PORTIONS, it.portions.1, move |last| portions((it.portions.0, last)))
        ),
        labelled("", switch("Clockwise", it.clockwise, Some(clockwise))),
    ];
    settings.spacing(6)
}
