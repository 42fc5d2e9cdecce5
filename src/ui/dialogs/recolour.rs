//! Replacing one colour by another.

use iced::widget::{column, container, mouse_area, row};
use iced::{Center, Element, Task, mouse};

use super::sheet::{PREVIEW, with_preview};
use crate::art::selection::Selection;
use crate::art::{Cel, Drawing, Rgba};
use crate::ui::deed::Deed;
use crate::ui::editor::{self, Editor};
use crate::ui::theme::NEAR;
use crate::ui::widgets::{Screen, Source, colour_field, dim, labelled, reachable, swatch, switch};
use crate::ui::work::{Derived, Done};

const MOST_SWATCHES: usize = 40;

pub struct Form {
    drawing: Drawing,
    at: Cel,
    selection: Option<Selection>,
    in_use: Vec<Rgba>,
    choices: Choices,
    result: Derived<Choices, Drawing>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Choices {
    from: Rgba,
    to: Rgba,
    all_frames: bool,
    all_layers: bool,
}

#[derive(Debug, Clone)]
pub enum Message {
    Choose(Choices),
    Replaced(Done<Drawing>),
}

impl Form {
    pub fn new(drawing: Drawing, editor: &Editor) -> Self {
        let (in_use, to) = (editor::in_use(&drawing, editor.at.frame), drawing.depth.quantise(editor.colours.first()));
        let from = in_use.iter().copied().find(|&colour| colour != to).unwrap_or(to);
        let choices = Choices { from, to, all_frames: true, all_layers: true };
        Self {
            drawing,
            at: editor.at,
            selection: editor.selection().cloned(),
            in_use,
            choices,
            result: Derived::default(),
        }
    }

    pub fn update(&mut self, message: Message) {
        match message {
            Message::Choose(choices) => {
                self.choices = Choices {
                    from: self.drawing.depth.quantise(choices.from),
                    to: self.drawing.depth.quantise(choices.to),
                    ..choices
                }
            }
            Message::Replaced(done) => self.result.finish(done),
        }
    }

    pub fn settle(&mut self) -> Task<Message> {
        let work = || {
            let (drawing, at, selection, choices) =
                (self.drawing.clone(), self.at, self.selection.clone(), self.choices);
            move || replace(drawing, at, selection.as_ref(), choices)
        };
        self.result.settle(self.choices, work).map(Message::Replaced)
    }

    pub fn is_working(&self) -> bool {
        self.result.current().is_none()
    }

    pub fn deed(&self) -> Option<Deed> {
        Some(Deed::Replace("Replace a colour", self.result.current()?.clone()))
    }

    pub fn view(&self) -> Element<'_, Message> {
        let choices = self.choices;
        let palette = [Rgba::CLEAR].into_iter().chain(self.drawing.swatches());
        let controls = column![
            colour("Replace", choices.from, self.in_use.iter().copied(), move |from| Message::Choose(Choices {
                from,
                ..choices
            })),
            colour("With", choices.to, palette, move |to| Message::Choose(Choices { to, ..choices })),
            labelled(
                "",
                switch(
                    "In every frame",
                    choices.all_frames,
                    Some(Message::Choose(Choices { all_frames: !choices.all_frames, ..choices }))
                )
            ),
            labelled(
                "",
                switch(
                    "On every layer",
                    choices.all_layers,
                    Some(Message::Choose(Choices { all_layers: !choices.all_layers, ..choices }))
                )
            ),
        ];
        let picture = Screen::flat(Source::frame(self.result.shown().unwrap_or(&self.drawing), self.at.frame), PREVIEW);
        let about = if self.selection.is_some() {
            "Only inside the selection. Locked and hidden layers stay as they are."
        } else {
            "Locked and hidden layers stay as they are."
        };
        with_preview(controls, picture, [dim(about).into()])
    }
}

fn colour<'a>(
    label: &'static str,
    chosen: Rgba,
    offered: impl Iterator<Item = Rgba>,
    choose: impl Fn(Rgba) -> Message + Copy + 'a,
) -> Element<'a, Message> {
    let patch = |colour: Rgba| {
        let patch = container(swatch(colour, 22.0, colour == chosen)).id(format!("{label} {colour}"));
        reachable(mouse_area(patch).on_press(choose(colour)).interaction(mouse::Interaction::Pointer))
    };
    let hex = colour_field(format!("{label} colour"), chosen, choose).width(100);
    let patches = row(offered.take(MOST_SWATCHES + 1).map(patch)).spacing(3).wrap();
    column![
        labelled(label, row![swatch(chosen, 28.0, false), hex].spacing(NEAR).align_y(Center)),
        labelled("", patches)
    ]
    .spacing(6)
    .into()
}

fn replace(mut drawing: Drawing, at: Cel, selection: Option<&Selection>, choices: Choices) -> Drawing {
    let area = drawing.size.rect();
    let frames = drawing.frames.iter_mut().enumerate().filter(|(frame, _)| choices.all_frames || *frame == at.frame);
    for (layer, cel) in frames.flat_map(|(_, frame)| frame.cels.iter_mut().enumerate()) {
        let open =
            !drawing.layers[layer].locked && !drawing.layers[layer].hidden && (choices.all_layers || layer == at.layer);
        if open && cel.pixels().contains(&choices.from) {
            let pixels = cel.pixels_mut().iter_mut().zip(area.points());
            pixels
                .filter(|(pixel, point)| {
                    **pixel == choices.from && selection.is_none_or(|selection| selection.contains(*point))
                })
                .for_each(|(pixel, _)| *pixel = choices.to);
        }
    }
    drawing
}
