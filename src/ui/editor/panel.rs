//! The current layer and cel in the inspector: its text, opacity, position and motion.

use iced::widget::{column, container, row};
use iced::{Center, Element, Fill};

use super::layers::{Message, stretch_start};
use super::{Editor, Message as Outer};
use crate::art::font::{Font, Origin};
use crate::art::motion::Ease;
use crate::art::text::Face;
use crate::art::{Depth, Drawing, LayerKind, Lettering, Opacity, Picture, Point, Spot, TextFont};
use crate::ui::commands::{Action, Commands};
use crate::ui::theme::NEAR;
use crate::ui::widgets::{
    choice, colour_field, dim, field, labelled, labelled_choice, level, name, number, section, swatch, switch, tip,
    warning,
};
use crate::ui::work::sentence;

pub(super) const TEXT_FIELD: &str = "Layer text";

/// Among the built-in fonts and the project's.
pub fn font_choice<'a, M: Clone + 'a>(
    fonts: &[Font],
    chosen: TextFont,
    choose: impl Fn(TextFont) -> M + 'a,
) -> Element<'a, M> {
    let built_in = Face::ALL.map(|face| (TextFont::BuiltIn(face), face.to_string()));
    let own = fonts
        .iter()
        .filter(|font| font.origin != Origin::Spare)
        .map(|font| (TextFont::Own(font.id), font.name.clone()));
    container(labelled_choice(built_in.into_iter().chain(own), Some(&chosen), choose).width(Fill))
        .id("Text font")
        .into()
}

impl Editor {
    pub(super) fn text_view<'a>(
        &self,
        drawing: &'a Drawing,
        fonts: &[Font],
        commands: Commands,
    ) -> Option<Element<'a, Outer>> {
        let lettering = drawing.layers[self.at.layer].lettering()?;
        let same = move || lettering.clone();
        let colour = move |colour| Message::Reword(Lettering { colour, ..same() });
        let take =
            iced::widget::mouse_area(swatch(self.colours.first(), 22.0, false)).on_press(colour(self.colours.first()));
        let colours =
            row![colour_field("Text colour", lettering.colour, colour), tip(take, "Give it the left button's colour")];
        let parts = column![
            field(TEXT_FIELD, lettering.text.as_str(), move |text| Message::Reword(Lettering {
                text: text.to_owned(),
                ..same()
            })),
            labelled(
                "Font",
                font_choice(fonts, lettering.font, move |font| Message::Reword(Lettering { font, ..same() }))
            ),
            (drawing.depth != Depth::Mono).then(|| labelled("Colour", colours.spacing(NEAR).align_y(Center))),
            match lettering.notes(fonts) {
                Ok(notes) => column(notes.iter().map(|note| warning(sentence(note)))).spacing(4).into(),
                Err(flaw) => warning(sentence(flaw)),
            },
        ];
        let title = section("Text layer", commands.button(Action::TextToPixels));
        Some(column![title, Element::from(parts.spacing(6)).map(Outer::Layers)].into())
    }

    pub(super) fn layer_view<'a>(&self, drawing: &'a Drawing, commands: Commands) -> Element<'a, Outer> {
        let layer = &drawing.layers[self.at.layer];
        let position = self.outline.map(|outline| {
            let (Point { x, y }, range) = (outline.at, -Picture::REACH..=Picture::REACH);
            let fields = row![
                number("Cel x", x, range.clone(), move |to| Message::Move(Point::new(to - x, 0))).width(Fill),
                number("Cel y", y, range, move |to| Message::Move(Point::new(0, to - y))).width(Fill),
            ];
            Element::from(fields.spacing(4))
        });
        // The row stays on an empty frame, so that the panel does not jump while it plays.
        let position = container(position.unwrap_or_else(|| dim("Nothing is drawn").into())).center_y(28);
        let start = stretch_start(drawing, self.at).map(|frame| Spot { frame, ..self.at });
        let ease = start.map(|start| {
            labelled(
                "Motion",
                container(choice(Ease::ALL, Some(drawing.ease_at(start)), Message::Ease).width(Fill)).id("Motion"),
            )
        });
        let opacity = level(0..=100, layer.opacity.percent(), |percent| Message::Opacity(Opacity::new(percent)));
        let settings = column![
            labelled("Position", position),
            ease,
            start.and_then(|start| pace(drawing, start)).map(dim),
            labelled("Opacity", container(opacity).id("Layer opacity"))
        ];
        let is_static = layer.kind == LayerKind::Static;
        column![
            section("Layer", container(name(&layer.name).width(iced::Shrink)).max_width(180)),
            Element::from(settings.spacing(6)).map(Outer::Layers),
            commands.message(Action::StaticLayer).map(|toggle| switch(
                "The same in every frame",
                is_static,
                Some(toggle)
            )),
        ]
        .spacing(6)
        .into()
    }
}

/// How fast the stretch of motion from a key goes.
fn pace(drawing: &Drawing, start: Spot) -> Option<String> {
    let end = drawing.keys(start.layer).find(|&key| key > start.frame)?;
    let Point { x, y } = drawing.cel(Spot { frame: end, ..start }).at - drawing.cel(start).at;
    let pace = x.abs().max(y.abs()) as f32 / (end - start.frame) as f32;
    Some(format!("Frames {} to {}, at {pace:.1} pixels a frame.", start.frame + 1, end + 1))
}
