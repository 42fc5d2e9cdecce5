//! How the open drawing is shown on a device that it was not drawn for, in the inspector.

use iced::widget::{column, container};
use iced::{Element, Fill};

use super::Message;
use crate::art::convert::{Fit, Target};
use crate::art::{Depth, Dither, Drawing, Fitting};
use crate::ui::icons::Icon;
use crate::ui::theme::Emphasis;
use crate::ui::widgets::{action, choice, dim, icon_button, labelled, level, section, switch};

/// Nothing for a drawing that the device shows as it is. `advised` is a threshold that would part colours which
/// run together.
pub(super) fn view<'a>(drawing: &Drawing, target: Target, advised: Option<u8>) -> Option<Element<'a, Message>> {
    let fitting = drawing.fitting(target);
    let is_set = fitting != Fitting::default();
    if drawing.depth == target.depth && target.holds(drawing) && !is_set {
        return None;
    }
    let with = move |fitting| Message::Fit(target, fitting);
    let threshold = level(0..=u8::MAX, fitting.threshold.unwrap_or(Depth::THRESHOLD), move |level| {
        with(Fitting { threshold: Some(level), ..fitting })
    });
    let fit = choice(Fit::ALL, Some(fitting.fit), move |fit| with(Fitting { fit, ..fitting }));
    let dither = choice(Dither::ALL, Some(fitting.dither), move |dither| with(Fitting { dither, ..fitting }));
    let reset =
        icon_button(Icon::Undo2, "Show it as at first", Emphasis::Quiet, is_set.then(|| with(Fitting::default())));
    let advice = advised.map(|level| {
        let take = with(Fitting { threshold: Some(level), ..fitting });
        action(Some(Icon::TriangleAlert), "Part the colours that run together", Emphasis::Normal, Some(take))
            .width(Fill)
    });
    let is_plain = target.depth == Depth::Mono && fitting.threshold.is_none();
    let parts = column![
        section("Only on this device", reset),
        advice,
        is_plain.then(|| dim("Any strong colour is lit, until you set a threshold of brightness.")),
        labelled("Size", container(fit.width(Fill)).id("Fit")),
        (target.depth == Depth::Mono).then(|| labelled("Threshold", container(threshold).id("Threshold slider"))),
        (target.depth != Depth::Full).then(|| labelled("Dither", container(dither.width(Fill)).id("Dither"))),
        switch("Inverted", fitting.invert, Some(with(Fitting { invert: !fitting.invert, ..fitting }))),
    ];
    Some(parts.spacing(6).into())
}
