//! Replacing one colour by another.

use iced::widget::{column, container, mouse_area, row};
use iced::{Center, Element, Task, mouse};

use super::sheet::{PREVIEW, with_preview};
use crate::art::font::Font;
use crate::art::selection::Selection;
use crate::art::{Bitmap, Block, Drawing, Lettering, Point, Rgba, Spot};
use crate::ui::deed::Deed;
use crate::ui::editor::{self, Editor};
use crate::ui::theme::NEAR;
use crate::ui::widgets::{Screen, Source, colour_field, dim, labelled, reachable, swatch, switch};
use crate::ui::work::{Derived, Done};

const MOST_SWATCHES: usize = 40;

pub struct Form {
    drawing: Drawing,
    at: Spot,
    block: Block,
    fonts: Vec<Font>,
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
    pub fn new(drawing: Drawing, fonts: Vec<Font>, editor: &Editor) -> Self {
        let (block, to) = (editor.timeline.block.clone(), drawing.depth.quantise(editor.colours.first()));
        let is_all = block.count() == 1;
        let in_use = if is_all {
            editor::in_use(&drawing, editor.at.frame)
        } else {
            editor::in_use(&drawing.excerpt(&block), 0)
        };
        let from = in_use.iter().copied().find(|&colour| colour != to).unwrap_or(to);
        let choices = Choices { from, to, all_frames: is_all, all_layers: is_all };
        Self {
            drawing,
            at: editor.at,
            block,
            fonts,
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
        let reach = self.reach();
        let work = || {
            let (drawing, block, selection, choices) =
                (self.drawing.clone(), reach, self.selection.clone(), self.choices);
            let fonts = self.fonts.clone();
            move || replace(drawing, &block, &fonts, selection.as_ref(), choices)
        };
        self.result.settle(self.choices, work).map(Message::Replaced)
    }

    /// The cels that were chosen on the timeline, or more.
    fn reach(&self) -> Block {
        Block {
            frames: if self.choices.all_frames {
                (0..self.drawing.frames.len()).collect()
            } else {
                self.block.frames.clone()
            },
            layers: if self.choices.all_layers {
                (0..self.drawing.layers.len()).collect()
            } else {
                self.block.layers.clone()
            },
        }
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
        let inside = if self.selection.is_some() { ", only inside the selection" } else { "" };
        let cels = crate::devices::count(self.reach().count(), "cel");
        let about = format!("In {cels}{inside}. Locked and hidden layers stay as they are.");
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

fn replace(
    mut drawing: Drawing,
    block: &Block,
    fonts: &[Font],
    selection: Option<&Selection>,
    Choices { from, to, .. }: Choices,
) -> Drawing {
    let is_open = |spot: &Spot| !drawing.layers[spot.layer].locked && !drawing.layers[spot.layer].hidden;
    let (texts, spots): (Vec<Spot>, Vec<Spot>) =
        block.spots().filter(is_open).partition(|spot| drawing.layers[spot.layer].lettering().is_some());
    let swap = |pixels: &mut Bitmap, corner: Point| {
        if pixels.pixels().contains(&from) {
            let points = pixels.size().rect().moved(corner).points();
            let is_wanted =
                |(pixel, point): &(&mut Rgba, Point)| **pixel == from && selection.is_none_or(|it| it.contains(*point));
            pixels.pixels_mut().iter_mut().zip(points).filter(is_wanted).for_each(|(pixel, _)| *pixel = to);
        }
    };
    // What is transparent has no edge but the canvas's.
    let area = selection.map(Selection::bounds).or(from.is_clear().then_some(drawing.size.rect()));
    let before = drawing.clone();
    if drawing.repaint(&spots, area, swap).is_err() {
        return before;
    }
    for spot in drawing.distinct(&texts).into_iter().filter(|_| selection.is_none() && !to.is_clear()) {
        let recoloured = drawing.layers[spot.layer]
            .lettering()
            .filter(|it| it.colour == from)
            .map(|it| Lettering { colour: to, ..it.clone() });
        if recoloured.is_some_and(|lettering| drawing.set_text(spot.layer, lettering, fonts).is_err()) {
            return before;
        }
    }
    drawing
}
