//! What the pointer does on a widget that keeps the meaning of that to its owner.

use iced::{Event, Point, Rectangle, Size, mouse};

/// Positions count from the widget's top left corner.
#[derive(Debug, Clone, Copy)]
pub enum Pointer {
    Resized(Size),
    Pressed(Point, mouse::Button),
    Moved(Point),
    Released(mouse::Button),
    Left,
    Scrolled(Point, mouse::ScrollDelta),
}

#[derive(Default)]
pub struct Tracker {
    /// Events come in batches, with only the last position given for all of them. This is each one's own.
    position: Option<Point>,
    /// Known here before the owner hears of it.
    pub pressed: bool,
}

impl Tracker {
    /// `dragging` is whether the owner has a drag under way, which goes on outside the widget.
    pub fn track(
        &mut self,
        event: &Event,
        bounds: Rectangle,
        cursor: mouse::Cursor,
        dragging: bool,
    ) -> Option<Pointer> {
        let Event::Mouse(event) = *event else { return None };
        if let mouse::Event::CursorMoved { position } = event {
            self.position = Some(position);
        }
        // A menu or dialog above the widget takes the cursor away.
        let position = self.position.or(cursor.position());
        let is_over = cursor.position().is_some() && position.is_some_and(|position| bounds.contains(position));
        let (at, dragging) =
            (position.unwrap_or_default() - (bounds.position() - Point::ORIGIN), dragging || self.pressed);
        match event {
            mouse::Event::ButtonPressed(button) if is_over => {
                self.pressed = true;
                Some(Pointer::Pressed(at, button))
            }
            mouse::Event::ButtonReleased(button) if dragging => {
                self.pressed = false;
                Some(Pointer::Released(button))
            }
            mouse::Event::CursorMoved { .. } if dragging || is_over => Some(Pointer::Moved(at)),
            mouse::Event::CursorMoved { .. } | mouse::Event::CursorLeft if !dragging => Some(Pointer::Left),
            mouse::Event::WheelScrolled { delta } if is_over => Some(Pointer::Scrolled(at, delta)),
            _ => None,
        }
    }
}
