//! Changing a drawing's size: by its canvas, or by scaling.

use iced::widget::{column, row};
use iced::{Element, Task};

use super::sheet::{PREVIEW, size_fields, with_preview};
use crate::art::{Drawing, Point, Rect, Size, TooLarge};
use crate::ui::deed::Deed;
use crate::ui::icons::Icon;
use crate::ui::theme::Emphasis;
use crate::ui::widgets::{Screen, Source, dim, icon_button, labelled, switch, warning};
use crate::ui::work::{Derived, Done, sentence};

const ANCHORS: [[(Icon, &str); 3]; 3] = [
    [(Icon::ArrowUpLeft, "Top left"), (Icon::ArrowUp, "Top"), (Icon::ArrowUpRight, "Top right")],
    [(Icon::ArrowLeft, "Left"), (Icon::Dot, "Middle"), (Icon::ArrowRight, "Right")],
    [(Icon::ArrowDownLeft, "Bottom left"), (Icon::ArrowDown, "Bottom"), (Icon::ArrowDownRight, "Bottom right")],
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Where the picture stays, across and down: 0 at the start, 1 in the middle, 2 at the end.
    Canvas(Point),
    Scale {
        in_proportion: bool,
        smooth: bool,
    },
}

pub struct Form {
    drawing: Drawing,
    size: Size,
    method: Method,
    result: Derived<(Size, Method), Result<Drawing, String>>,
}

#[derive(Debug, Clone)]
pub enum Message {
    Size(Size),
    Method(Method),
    Resized(Done<Result<Drawing, String>>),
}

impl Form {
    pub fn canvas(drawing: Drawing) -> Self {
        Self { size: drawing.size, drawing, method: Method::Canvas(Point::ORIGIN), result: Derived::default() }
    }

    pub fn scale(drawing: Drawing) -> Self {
        Self { method: Method::Scale { in_proportion: true, smooth: false }, ..Self::canvas(drawing) }
    }

    pub fn title(&self) -> &'static str {
        if let Method::Canvas(_) = self.method { "Canvas size" } else { "Scale" }
    }

    pub fn update(&mut self, message: Message) {
        let from = self.drawing.size;
        match (message, self.method) {
            (Message::Size(size), Method::Scale { in_proportion: true, .. }) => {
                let (to, of) =
                    if size.width == self.size.width { (size.height, from.height) } else { (size.width, from.width) };
                self.size = from.scaled(f64::from(to) / f64::from(of));
            }
            (Message::Size(size), _) => self.size = size,
            (Message::Method(method), _) => self.method = method,
            (Message::Resized(done), _) => self.result.finish(done),
        }
    }

    pub fn settle(&mut self) -> Task<Message> {
        let (size, method) = (self.size, self.method);
        let work = || {
            let mut drawing = self.drawing.clone();
            move || {
                Drawing::check_shape(size, drawing.frames.len(), drawing.layers.len()).map_err(sentence)?;
                resize(&mut drawing, size, method).map_err(sentence)?;
                Ok(drawing)
            }
        };
        self.result.settle((size, method), work).map(Message::Resized)
    }

    pub fn is_working(&self) -> bool {
        self.result.current().is_none()
    }

    pub fn deed(&self) -> Option<Deed> {
        Some(Deed::Replace(self.title(), self.result.current()?.clone().ok()?))
    }

    pub fn view(&self) -> Element<'_, Message> {
        let controls = column![labelled("Size", size_fields(self.size, Message::Size))];
        let controls = match self.method {
            Method::Canvas(anchor) => {
                let button = |(icon, name), at| {
                    icon_button(icon, name, Emphasis::lit_if(at == anchor), Some(Message::Method(Method::Canvas(at))))
                };
                let rows = ANCHORS.into_iter().zip(0..).map(|(line, y)| {
                    row(line.into_iter().zip(0..).map(|(look, x)| button(look, Point::new(x, y)))).into()
                });
                controls.push(labelled("Keep it at", column(rows)))
            }
            Method::Scale { in_proportion, smooth } => controls
                .push(labelled(
                    "",
                    switch(
                        "In proportion",
                        in_proportion,
                        Some(Message::Method(Method::Scale { in_proportion: !in_proportion, smooth })),
                    ),
                ))
                .push(labelled(
                    "",
                    switch(
                        "Blend pixels when reducing",
                        smooth,
                        Some(Message::Method(Method::Scale { in_proportion, smooth: !smooth })),
                    ),
                )),
        };
        match self.result.shown() {
            Some(Ok(drawing)) => {
                let about = dim(format!("From {} to {}, in every frame and layer.", self.drawing.size, drawing.size));
                with_preview(
                    controls,
                    Screen::flat(Source::frame(drawing, drawing.fullest_frame()), PREVIEW),
                    [about.into()],
                )
            }
            Some(Err(cause)) => with_preview(controls, dim("No preview"), [warning(cause)]),
            None => with_preview(controls, dim("Resizing…"), []),
        }
    }
}

fn resize(drawing: &mut Drawing, size: Size, method: Method) -> Result<(), TooLarge> {
    match method {
        Method::Canvas(anchor) => {
            let (from, offset) =
                (drawing.size, |from: u32, to: u32, anchor: i32| (from as i32 - to as i32) * anchor / 2);
            let corner =
                Point::new(offset(from.width, size.width, anchor.x), offset(from.height, size.height, anchor.y));
            drawing.reframe(Rect::new(corner, size));
            Ok(())
        }
        Method::Scale { smooth, .. } => drawing.scale(size, smooth),
    }
}
