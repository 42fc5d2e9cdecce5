//! The row of frames under the canvas. Only those in sight cost anything, however many there are.

use std::cell::RefCell;
use std::collections::HashMap;
use std::time::Duration;

use iced::advanced::image::{FilterMethod, Handle};
use iced::advanced::text::{self, Renderer as _};
use iced::advanced::widget::{Id, Operation, Tree, tree};
use iced::advanced::{Clipboard, Layout, Renderer as _, Shell, Widget, layout, renderer};
use iced::{
    Border, Color, Element, Event, Length, Point, Rectangle, Renderer, Size, Theme, Vector, alignment, border,
    keyboard, mouse,
};

use super::timeline::{Message, Timeline};
use crate::art::{self, Bitmap, Drawing};
use crate::ui::theme;
use crate::ui::widgets::{handle, paint, thumbnail};

/// From top to bottom: the ruler to scrub on, the cards, and the scroll bar.
const RULER: f32 = 14.0;
const CARD_HEIGHT: f32 = 98.0;
const BAR: f32 = 10.0;
const GAP: f32 = 6.0;
const PADDING: f32 = 8.0;
const PICTURE_HEIGHT: u32 = 56;
const LABEL_HEIGHT: f32 = 14.0;
/// How far the pointer must move for a press to become a drag.
const SLACK: f32 = 6.0;

pub struct Strip<'a> {
    pub drawing: &'a Drawing,
    pub current: usize,
    pub timeline: &'a Timeline,
    /// How long the device shows each frame.
    pub timing: Option<&'a [Duration]>,
    /// Whether a click would add to the choice of frames.
    pub extends: bool,
}

#[derive(Clone, Copy)]
enum Grip {
    Card {
        frame: usize,
        from: f32,
    },
    /// Cards on their way to a gap.
    Cards {
        gap: usize,
    },
    Ruler,
    Bar,
}

#[derive(Default)]
struct State {
    scroll: f32,
    /// The frame that was last scrolled into sight.
    followed: Option<usize>,
    grip: Option<Grip>,
    pointer: Option<Point>,
    thumbnails: RefCell<HashMap<usize, (Vec<Bitmap>, Handle)>>,
}

impl Strip<'_> {
    fn picture_size(&self) -> art::Size {
        let art::Size { width, height } = self.drawing.size;
        if width >= 3 * height { art::Size::new(132, PICTURE_HEIGHT) } else { art::Size::new(72, PICTURE_HEIGHT) }
    }

    fn pitch(&self) -> f32 {
        self.picture_size().width as f32 + 2.0 * PADDING + GAP
    }

    fn length(&self) -> f32 {
        self.pitch() * self.drawing.frames.len() as f32 - GAP
    }

    fn card(&self, frame: usize, bounds: Rectangle, scroll: f32) -> Rectangle {
        Rectangle::new(
            bounds.position() + Vector::new(frame as f32 * self.pitch() - scroll, RULER),
            Size::new(self.pitch() - GAP, CARD_HEIGHT),
        )
    }

    fn in_sight(&self, bounds: Rectangle, scroll: f32) -> std::ops::Range<usize> {
        (scroll / self.pitch()) as usize
            ..(((scroll + bounds.width) / self.pitch()) as usize + 1).min(self.drawing.frames.len())
    }

    fn draw_card(&self, renderer: &mut Renderer, frame: usize, card: Rectangle, state: &State) {
        let outline = match (frame == self.current, self.timeline.chosen.contains(&frame)) {
            (true, _) => theme::outline(theme::tones().accent, 2.0),
            (false, true) => theme::outline(theme::tones().accent.scale_alpha(0.55), 1.0),
            (false, false) => border::rounded(theme::RADIUS),
        };
        let chosen = self.timeline.chosen.len() > 1 && self.timeline.chosen.contains(&frame);
        quad(renderer, card, if chosen { theme::tones().hover } else { theme::tones().raised }, outline);

        let cels: Vec<Bitmap> = self.drawing.visible_cels(frame).cloned().collect();
        let mut thumbnails = state.thumbnails.borrow_mut();
        if thumbnails.get(&frame).is_none_or(|(known, _)| *known != cels) {
            thumbnails.insert(frame, (cels.clone(), handle(&thumbnail(&cels, self.picture_size()))));
        }
        paint(renderer, &thumbnails[&frame].1, card.position() + Vector::new(PADDING, PADDING), FilterMethod::Nearest);

        let line = |row: f32, indent: f32| {
            let corner = Vector::new(PADDING + indent, PADDING + PICTURE_HEIGHT as f32 + 3.0 + row * LABEL_HEIGHT);
            Rectangle::new(card.position() + corner, Size::new(card.width - PADDING - indent - 2.0, LABEL_HEIGHT))
        };
        let (number, duration) = ((frame + 1).to_string(), self.drawing.frames[frame].duration);
        label(renderer, duration.to_string(), line(0.0, 7.0 * number.len().max(2) as f32 + 6.0), theme::tones().text);
        label(renderer, number, line(0.0, 0.0), theme::tones().dim);
        match self.timing.and_then(|timing| timing.get(frame)).map(Duration::as_millis) {
            Some(0) => label(renderer, "skipped".to_owned(), line(1.0, 0.0), theme::tones().warning),
            Some(shown) if shown.abs_diff(duration.get().into()) > 1 => {
                label(renderer, format!("plays {shown} ms"), line(1.0, 0.0), theme::tones().accent)
            }
            _ => {}
        }
    }

    /// The ruler with the loop and the playhead, the scroll bar, and where dragged frames would land.
    fn draw_marks(&self, renderer: &mut Renderer, bounds: Rectangle, state: &State) {
        let card = |frame| self.card(frame, bounds, state.scroll);
        let mut rail = |from: f32, to: f32, y: f32, height: f32, colour| {
            let (from, to) = (from.max(bounds.x), to.min(bounds.x + bounds.width));
            quad(
                renderer,
                Rectangle::new(Point::new(from, y), Size::new((to - from).max(1.0), height)),
                colour,
                border::rounded(2),
            );
        };
        let span = |first, last| (card(first).x, card(last).x + card(last).width);
        let (start, end) = span(0, self.drawing.frames.len() - 1);
        rail(start, end, bounds.y + 5.0, 3.0, theme::tones().line);
        if let Some((from, to)) = self.timeline.looped.as_ref().map(|range| span(*range.start(), *range.end())) {
            rail(from, to, bounds.y + 5.0, 3.0, theme::tones().good);
        }
        rail(
            card(self.current).center_x() - 9.0,
            card(self.current).center_x() + 9.0,
            bounds.y + 2.0,
            9.0,
            theme::tones().accent,
        );
        if self.length() > bounds.width {
            let width = (bounds.width * bounds.width / self.length()).max(24.0);
            let from = bounds.x + (bounds.width - width) * state.scroll / (self.length() - bounds.width);
            rail(from, from + width, bounds.y + bounds.height - 5.0, 5.0, theme::tones().faint);
        }
        if let Some(Grip::Cards { gap }) = state.grip {
            let from = (card(gap).x - GAP + 1.0).max(bounds.x);
            rail(from, from + GAP - 2.0, bounds.y + RULER, CARD_HEIGHT, theme::tones().text);
        }
    }
}

fn quad(renderer: &mut Renderer, bounds: Rectangle, colour: Color, border: Border) {
    renderer.fill_quad(renderer::Quad { bounds, border, ..Default::default() }, colour);
}

fn label(renderer: &mut Renderer, content: String, bounds: Rectangle, colour: Color) {
    let text = text::Text {
        content,
        bounds: bounds.size(),
        size: theme::CAPTION.into(),
        line_height: text::LineHeight::Absolute(LABEL_HEIGHT.into()),
        font: theme::REGULAR,
        align_x: text::Alignment::Left,
        align_y: alignment::Vertical::Top,
        shaping: text::Shaping::Basic,
        wrapping: text::Wrapping::None,
    };
    renderer.fill_text(text, bounds.position(), colour, bounds);
}

impl Widget<Message, Theme, Renderer> for Strip<'_> {
    fn size(&self) -> Size<Length> {
        Size::new(Length::Fill, Length::Fixed(RULER + CARD_HEIGHT + BAR))
    }

    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<State>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(State::default())
    }

    fn layout(&mut self, tree: &mut Tree, _: &Renderer, limits: &layout::Limits) -> layout::Node {
        let (state, width) = (tree.state.downcast_mut::<State>(), limits.max().width);
        if state.followed.replace(self.current) != Some(self.current)
            && !matches!(state.grip, Some(Grip::Card { .. } | Grip::Ruler))
        {
            let start = self.current as f32 * self.pitch();
            state.scroll = state.scroll.max(start + self.pitch() - GAP - width).min(start);
        }
        state.scroll = state.scroll.min(self.length() - width).max(0.0).round();
        layout::Node::new(Size::new(width, RULER + CARD_HEIGHT + BAR))
    }

    fn operate(&mut self, tree: &mut Tree, layout: Layout<'_>, _: &Renderer, operation: &mut dyn Operation) {
        let (bounds, scroll) = (layout.bounds(), tree.state.downcast_ref::<State>().scroll);
        for frame in self.in_sight(bounds, scroll) {
            operation.container(Some(&Id::from(format!("Frame {}", frame + 1))), self.card(frame, bounds, scroll));
        }
    }

    fn update(
        &mut self,
        tree: &mut Tree,
        event: &Event,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Renderer,
        _: &mut dyn Clipboard,
        shell: &mut Shell<'_, Message>,
        _: &Rectangle,
    ) {
        let (state, bounds, count) = (tree.state.downcast_mut::<State>(), layout.bounds(), self.drawing.frames.len());
        if let Event::Mouse(mouse::Event::CursorMoved { position }) = event {
            state.pointer = Some(*position);
        }
        let Some(pointer) = state.pointer.or(cursor.position()) else { return };
        let (at, is_over) = (pointer - bounds.position(), cursor.position().is_some() && bounds.contains(pointer));
        let place = ((at.x + state.scroll + GAP / 2.0) / self.pitch()).max(0.0);
        match (event, state.grip) {
            (Event::Mouse(mouse::Event::ButtonPressed(mouse::Button::Left)), _) if is_over => {
                state.grip = match (at.y, place as usize) {
                    (..RULER, _) => Some(Grip::Ruler),
                    (y, _) if y > RULER + CARD_HEIGHT => Some(Grip::Bar),
                    (_, frame) if frame >= count => None,
                    (_, frame) => {
                        shell.publish(if self.extends { Message::Click(frame) } else { Message::Show(frame) });
                        (!self.extends).then_some(Grip::Card { frame, from: at.x })
                    }
                }
            }
            (Event::Mouse(mouse::Event::ButtonReleased(mouse::Button::Left)), Some(grip)) => {
                state.grip = None;
                match grip {
                    Grip::Card { frame, .. } => shell.publish(Message::Click(frame)),
                    Grip::Cards { gap } => shell.publish(Message::Drop(gap)),
                    Grip::Ruler | Grip::Bar => {}
                }
            }
            (
                Event::Keyboard(keyboard::Event::KeyPressed {
                    key: keyboard::Key::Named(keyboard::key::Named::Escape),
                    ..
                }),
                Some(_),
            ) => state.grip = None,
            (Event::Mouse(mouse::Event::WheelScrolled { delta }), _) if is_over => {
                state.scroll -= match *delta {
                    mouse::ScrollDelta::Lines { x, y } => (x + y) * self.pitch(),
                    mouse::ScrollDelta::Pixels { x, y } => x + y,
                };
            }
            (Event::Mouse(mouse::Event::CursorMoved { .. }), Some(Grip::Card { from, .. }))
                if (at.x - from).abs() < SLACK =>
            {
                return;
            }
            (Event::Mouse(mouse::Event::CursorMoved { .. }), Some(grip)) => {
                // Dragging past an end scrolls on.
                state.scroll += (at.x - at.x.clamp(0.0, bounds.width)).clamp(-24.0, 24.0);
                if matches!(grip, Grip::Card { .. } | Grip::Cards { .. }) {
                    state.grip = Some(Grip::Cards { gap: (place.round() as usize).min(count) });
                }
            }
            _ => return,
        }
        match state.grip {
            Some(Grip::Ruler) => shell.publish(Message::Show((place as usize).min(count - 1))),
            Some(Grip::Bar) => state.scroll = at.x / bounds.width * self.length() - bounds.width / 2.0,
            _ => {}
        }
        state.scroll = state.scroll.min(self.length() - bounds.width).max(0.0).round();
        shell.request_redraw();
    }

    fn draw(
        &self,
        tree: &Tree,
        renderer: &mut Renderer,
        _: &Theme,
        _: &renderer::Style,
        layout: Layout<'_>,
        _: mouse::Cursor,
        _: &Rectangle,
    ) {
        let (state, bounds) = (tree.state.downcast_ref::<State>(), layout.bounds());
        let in_sight = self.in_sight(bounds, state.scroll);
        state.thumbnails.borrow_mut().retain(|frame, _| in_sight.contains(frame));
        renderer.with_layer(bounds, |renderer| {
            for frame in in_sight {
                self.draw_card(renderer, frame, self.card(frame, bounds, state.scroll), state);
            }
            self.draw_marks(renderer, bounds, state);
        });
    }

    fn mouse_interaction(
        &self,
        tree: &Tree,
        layout: Layout<'_>,
        cursor: mouse::Cursor,
        _: &Rectangle,
        _: &Renderer,
    ) -> mouse::Interaction {
        match (tree.state.downcast_ref::<State>().grip, cursor.position_in(layout.bounds())) {
            (Some(Grip::Cards { .. }), _) => mouse::Interaction::Grabbing,
            (_, Some(at)) if at.y < RULER => mouse::Interaction::ResizingHorizontally,
            (_, Some(at)) if at.x < self.length() => mouse::Interaction::Pointer,
            _ => mouse::Interaction::None,
        }
    }
}

impl<'a> From<Strip<'a>> for Element<'a, Message> {
    fn from(strip: Strip<'a>) -> Self {
        Self::new(strip)
    }
}
