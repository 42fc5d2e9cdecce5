//! From a press to a release on the canvas.
//!
//! Each move redoes the whole gesture on the drawing as it was before, so a shape follows the pointer, Shift can be
//! pressed halfway, and Esc has nothing to repair.

use iced::{Vector, mouse};

use super::canvas::Event;
use super::colours::Side;
use super::{Editor, Outcome, Tool};
use crate::art::paint::Painter;
use crate::art::selection::{Combine, Floating, Selection};
use crate::art::shapes::{self, Figure};
use crate::art::{Drawing, Point, Rect, Rgba};
use crate::project::Document;
use crate::ui::commands::{Action, Command};

/// How far a notch of the wheel pans, and how far a touchpad must move to zoom a step.
const NOTCH: f32 = 48.0;

pub(super) struct Gesture {
    button: mouse::Button,
    kind: Kind,
    /// The pixels that the pointer has been on. Never empty.
    path: Vec<Point>,
    selection_before: Option<Selection>,
}

enum Kind {
    Paint(Tool),
    Pick,
    Marquee(Combine),
    /// `whole` is a layer that is moved with no selection.
    Move {
        floating: Floating,
        whole: bool,
    },
    Pan(iced::Point),
}

impl Editor {
    pub(super) fn point(&mut self, event: Event, drawing: &Drawing, document: &mut Document) -> Outcome {
        let view = self.camera.view(drawing.size);
        // However far the pointer is dragged at a small zoom, a shape stays of a size that can be drawn.
        let reach = 2 * Drawing::MAX_SIDE as i32;
        let pixel_at = |position| {
            Some(view.pixel_at(position))
                .map(|Point { x, y }| Point::new(x.clamp(-reach, reach), y.clamp(-reach, reach)))
        };
        match event {
            Event::Resized(size) => self.camera.window = size,
            Event::Left => self.hover = None,
            Event::Scrolled(position, delta) => {
                self.scroll(position, delta, drawing);
                self.hover = Some(self.camera.view(drawing.size).pixel_at(position));
            }
            Event::Pressed(position, button) if self.gesture.is_none() => {
                self.hover = pixel_at(position);
                self.begin(position, button, drawing)?;
                return self.follow(drawing, document);
            }
            Event::Moved(position) => {
                self.hover = pixel_at(position);
                match (&mut self.gesture, self.hover) {
                    (Some(Gesture { kind: Kind::Pan(last), .. }), _) => {
                        let by = Vector::new((position.x - last.x).round(), (position.y - last.y).round());
                        *last += by;
                        self.camera.pan(by, drawing.size);
                        self.hover = Some(self.camera.view(drawing.size).pixel_at(position));
                    }
                    (Some(gesture), Some(pixel)) if gesture.path.last() != Some(&pixel) => {
                        gesture.path.push(pixel);
                        return self.follow(drawing, document);
                    }
                    _ => {}
                }
            }
            Event::Released(button) => {
                if let Some(gesture) = self.gesture.take_if(|gesture| gesture.button == button) {
                    self.finish(gesture, document);
                }
            }
            Event::Pressed(..) => {}
        }
        Ok(())
    }

    /// A wheel zooms, or with Shift pans. A touchpad pans, or with Ctrl zooms.
    fn scroll(&mut self, position: iced::Point, delta: mouse::ScrollDelta, drawing: &Drawing) {
        let (by, zooms) = match delta {
            mouse::ScrollDelta::Lines { x, y } if self.modifiers.shift() => (Vector::new((x + y) * NOTCH, 0.0), false),
            mouse::ScrollDelta::Lines { x, y } => (Vector::new(x, y) * NOTCH, y.abs() > x.abs()),
            mouse::ScrollDelta::Pixels { x, y } => (Vector::new(x, y), self.modifiers.command()),
        };
        if zooms {
            self.camera.zoom(by.y / NOTCH, Some(position), drawing.size)
        } else {
            self.camera.pan(by, drawing.size)
        }
    }

    /// Whether a drag from here would move pixels.
    pub(super) fn would_move(&self, at: Point) -> bool {
        let inside = self.selection.as_ref().is_some_and(|selection| selection.contains(at));
        match self.tools.tool {
            Tool::Select | Tool::Wand => inside && !self.modifiers.shift() && !self.modifiers.alt(),
            tool => tool == Tool::Move,
        }
    }

    fn begin(&mut self, position: iced::Point, button: mouse::Button, drawing: &Drawing) -> Outcome {
        let (Some(at), tool, modifiers) = (self.hover, self.tools.tool, self.modifiers) else { return Ok(()) };
        let mut path = vec![at];
        let kind = match button {
            mouse::Button::Middle => Kind::Pan(position),
            mouse::Button::Back | mouse::Button::Forward | mouse::Button::Other(_) => return Ok(()),
            _ if self.space || tool == Tool::Hand => Kind::Pan(position),
            _ if tool == Tool::Picker || (tool.paints() && modifiers.alt()) => Kind::Pick,
            _ if tool.paints() => {
                self.check_layer(drawing)?;
                if tool == Tool::Text {
                    self.tools.lettering(at, Rgba::WHITE, drawing.depth)?;
                }
                path.splice(
                    ..0,
                    self.last_point.filter(|_| modifiers.shift() && matches!(tool, Tool::Pencil | Tool::Eraser)),
                );
                Kind::Paint(tool)
            }
            mouse::Button::Left if self.would_move(at) => {
                self.check_layer(drawing)?;
                let floating = self.lifted(drawing);
                Kind::Move {
                    floating: if modifiers.command() { floating.duplicated() } else { floating },
                    whole: self.selection.is_none(),
                }
            }
            _ if tool == Tool::Move => return Ok(()),
            _ if modifiers.alt() || button == mouse::Button::Right => Kind::Marquee(Combine::Subtract),
            _ => Kind::Marquee(if modifiers.shift() { Combine::Add } else { Combine::Replace }),
        };
        self.gesture = Some(Gesture { button, kind, path, selection_before: self.selection.clone() });
        Ok(())
    }

    /// The pixels that are being moved about: those already lifted, or the selected ones, or the whole layer.
    pub(super) fn lifted(&self, drawing: &Drawing) -> Floating {
        let selection = self.selection.clone().unwrap_or_else(|| Selection::rectangle(drawing.size.rect()));
        let floating = self
            .floating
            .as_ref()
            .filter(|(floating, _)| floating.selection == selection && floating.landed() == *drawing.cel(self.at));
        floating.map_or_else(|| Floating::lift(drawing.cel(self.at), selection), |(floating, _)| floating.clone())
    }

    /// Brings the gesture under way up to date with the pointer and the modifiers.
    pub(super) fn follow(&mut self, drawing: &Drawing, document: &mut Document) -> Outcome {
        let Some(gesture) = &self.gesture else { return Ok(()) };
        let (from, to) = (gesture.path[0], gesture.path[gesture.path.len() - 1]);
        let side = if gesture.button == mouse::Button::Right { Side::Second } else { Side::First };
        match &gesture.kind {
            Kind::Pan(_) => return Ok(()),
            Kind::Pick if drawing.size.rect().contains(to) => self.colours.set(side, self.picture.get(to)),
            Kind::Pick => {}
            Kind::Marquee(combine) => {
                let new = match self.tools.tool {
                    Tool::Wand => Selection::by_colour(drawing.cel(self.at), from, self.tools.connected),
                    // A click that goes nowhere lets go of the selection.
                    _ if gesture.path.len() == 1 && *combine == Combine::Replace => None,
                    _ => Rect::spanning(from, to).intersection(drawing.size.rect()).map(Selection::rectangle),
                };
                self.selection = combine.apply(gesture.selection_before.as_ref(), new, drawing.size);
            }
            Kind::Move { floating, whole } => {
                let mut moved = floating.clone();
                moved.shift(to - from);
                document.preview(|project| {
                    project.art.drawing_mut(self.drawing).map(|drawing| *drawing.cel_mut(self.at) = moved.landed())
                });
                self.selection = (!whole).then_some(moved.selection);
            }
            Kind::Paint(tool) => document.preview(|project| {
                let Some(drawing) = project.art.drawing_mut(self.drawing) else { return Ok(()) };
                self.paint(*tool, &gesture.path, side, &mut self.painter(drawing))
            })?,
        }
        self.focus = to;
        Ok(())
    }

    pub(super) fn painter<'a>(&'a self, drawing: &'a mut Drawing) -> Painter<'a> {
        Painter {
            depth: drawing.depth,
            cel: drawing.cel_mut(self.at),
            selection: self.selection.as_ref(),
            mirror: self.tools.mirror,
        }
    }

    fn paint(&self, tool: Tool, path: &[Point], side: Side, painter: &mut Painter) -> Outcome {
        let (tools, from, to) = (&self.tools, path[0], path[path.len() - 1]);
        let colour = if tool == Tool::Eraser { Rgba::CLEAR } else { self.colours.get(side) };
        let constrained = |snap: fn(Point, Point) -> Point| if self.modifiers.shift() { snap(from, to) } else { to };
        match tool {
            Tool::Pencil | Tool::Eraser => {
                painter.brush(shapes::stroke(path, tools.pixel_perfect && tools.brush == 1), tools.brush, colour)
            }
            Tool::Line => painter.brush(shapes::line(from, constrained(shapes::snap_to_slope)), tools.brush, colour),
            Tool::Rectangle | Tool::Ellipse => {
                let figure = if tool == Tool::Ellipse { Figure::Ellipse } else { Figure::Rectangle };
                let (frame, canvas) =
                    (Rect::spanning(from, constrained(shapes::snap_to_square)), painter.cel.size().rect());
                let reach = Point::new(tools.brush.into(), tools.brush.into());
                painter.brush(
                    figure.pixels(frame, false, Rect::spanning(canvas.at - reach, canvas.last() + reach)),
                    tools.brush,
                    colour,
                );
                if tools.filled {
                    painter.brush(figure.pixels(frame, true, canvas), 1, colour);
                }
            }
            Tool::Fill => painter.fill(from, tools.connected, colour),
            Tool::Gradient if from == to => {}
            Tool::Gradient => painter.gradient(
                (from, constrained(shapes::snap_to_slope)),
                (colour, self.colours.get(side.other())),
                tools.dithered,
            ),
            Tool::Text => {
                let (line, corner) =
                    tools.lettering(to, if colour.is_clear() { Rgba::BLACK } else { colour }, painter.depth)?;
                painter.stamp(&line, corner);
            }
            Tool::Picker | Tool::Select | Tool::Wand | Tool::Move | Tool::Hand => {}
        }
        Ok(())
    }

    fn finish(&mut self, Gesture { kind, path, .. }: Gesture, document: &mut Document) {
        let (from, to) = (path[0], path[path.len() - 1]);
        match kind {
            Kind::Paint(tool) => {
                document.commit(Command::from(Action::Use(tool)).about().label);
                self.last_point = Some(to);
            }
            Kind::Move { mut floating, whole } => {
                document.commit("Move");
                floating.shift(to - from);
                self.floating = (!whole).then(|| (floating, document.revision()));
            }
            Kind::Pick | Kind::Marquee(_) | Kind::Pan(_) => {}
        }
    }

    /// Takes back the gesture under way, or else lets go of the selection.
    pub fn escape(&mut self, document: &mut Document) {
        document.cancel();
        self.selection = self.gesture.take().and_then(|gesture| gesture.selection_before);
    }

    pub fn set_modifiers(&mut self, modifiers: iced::keyboard::Modifiers, document: &mut Document) -> Outcome {
        self.modifiers = modifiers;
        self.current(document)
            .filter(|_| self.is_busy())
            .cloned()
            .map_or(Ok(()), |drawing| self.follow(&drawing, document))
    }
}
