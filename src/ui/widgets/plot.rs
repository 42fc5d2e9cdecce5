//! A small plot of a reading over time, the latest at the right.

use std::collections::VecDeque;

use iced::advanced::widget::Tree;
use iced::advanced::{Layout, Renderer as _, Widget, layout, renderer};
use iced::{Color, Element, Length, Rectangle, Renderer, Size, Theme, mouse};

use crate::ui::theme;

const HEIGHT: f32 = 28.0;
const LINE: f32 = 2.0;

pub struct Plot<'a>(pub &'a VecDeque<f64>);

impl Plot<'_> {
    pub const POINTS: usize = 46;
}

impl<M> Widget<M, Theme, Renderer> for Plot<'_> {
    fn size(&self) -> Size<Length> {
        Size::new(Length::Fill, HEIGHT.into())
    }

    fn layout(&mut self, _: &mut Tree, _: &Renderer, limits: &layout::Limits) -> layout::Node {
        layout::atomic(limits, Length::Fill, HEIGHT)
    }

    fn draw(
        &self,
        _: &Tree,
        renderer: &mut Renderer,
        _: &Theme,
        _: &renderer::Style,
        layout: Layout<'_>,
        _: mouse::Cursor,
        _: &Rectangle,
    ) {
        let area = layout.bounds();
        let (low, high) =
            self.0.iter().fold((f64::MAX, f64::MIN), |(low, high), &amount| (low.min(amount), high.max(amount)));
        let width = (area.width / Self::POINTS as f32).floor();
        let mut fill =
            |bounds, colour: Color| renderer.fill_quad(renderer::Quad { bounds, ..Default::default() }, colour);
        fill(area, theme::tones().background);
        for (age, &amount) in self.0.iter().rev().enumerate() {
            let share = if high > low { ((amount - low) / (high - low)) as f32 } else { 0.5 };
            let (x, y) =
                (area.x + area.width - width * (age + 1) as f32, area.y + ((1.0 - share) * (HEIGHT - LINE)).round());
            fill(Rectangle { x, y, width, height: area.y + HEIGHT - y }, Color { a: 0.15, ..theme::tones().accent });
            fill(Rectangle { x, y, width, height: LINE }, theme::tones().accent);
        }
    }
}

impl<'a, M> From<Plot<'a>> for Element<'a, M> {
    fn from(plot: Plot<'a>) -> Self {
        Self::new(plot)
    }
}
