//! From a press to a release on the canvas.
//!
//! Each move redoes the whole gesture on the drawing as it was before, so a shape follows the pointer, Shift can be
//! pressed halfway, and Esc has nothing to repair.

use iced::{Vector, mouse};

use super::colours::Side;
use super::handles::Handle;
use super::{Editor, Outcome, Tool, Touch};
use crate::art::floating::Floating;
use crate::art::paint::Painter;
use crate::art::selection::{Combine, Selection};
use crate::art::shapes::{self, Figure};
use crate::art::{Bitmap, Depth, Drawing, Point, Rect, Rgba, Spot};
use crate::project::Document;
use crate::ui::commands::{Action, Command};
use crate::ui::widgets::Pointer as Event;

/// How far a notch of the wheel pans, and how far a touchpad must move to zoom a step.
const NOTCH: f32 = 48.0;

pub(super) struct Gesture {
    button: mouse::Button,
    kind: Kind,
    /// The pixels that the pointer has been on. Never empty.
    path: Vec<Point>,
    /// Where it began and where it is, in fractions of pixels.
    ends: [(f32, f32); 2],
    selection_before: Option<Selection>,
}

enum Kind {
    Paint(Tool, Vec<Spot>),
    Pick,
    Marquee(Combine),
    /// Whole cels, with no selection.
    Move(Vec<Spot>),
    /// Selected pixels, by a handle or by themselves.
    Float(Box<Floating>, Option<Handle>),
    Pan(iced::Point),
}

impl Gesture {
    fn offset(&self) -> Point {
        self.path[self.path.len() - 1] - self.path[0]
    }

    fn posed(&self, floating: &Floating, handle: Option<Handle>, evenly: bool) -> Floating {
        let (mut posed, [from, to]) = (floating.clone(), self.ends);
        posed.pose =
            handle.map_or(floating.pose.moved(self.offset()), |handle| handle.dragged(floating.pose, from, to, evenly));
        posed
    }
}

impl Editor {
    pub(super) fn is_selecting(&self) -> bool {
        matches!(self.gesture, Some(Gesture { kind: Kind::Marquee(_), .. }))
    }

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
                self.timeline.has_keys = false;
                self.begin(position, button, drawing, document)?;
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
                    (Some(gesture @ Gesture { kind: Kind::Float(_, Some(_)), .. }), _) => {
                        gesture.ends[1] = view.place_at(position);
                        return self.follow(drawing, document);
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
                    return self.finish(gesture, document);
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
            tool if tool.selects() => inside && !self.modifiers.shift() && !self.modifiers.alt(),
            tool => tool == Tool::Move,
        }
    }

    fn begin(
        &mut self,
        position: iced::Point,
        button: mouse::Button,
        drawing: &Drawing,
        document: &Document,
    ) -> Outcome {
        let (Some(at), tool, modifiers) = (self.hover, self.tools.tool, self.modifiers) else { return Ok(()) };
        let (mut path, view) = (vec![at], self.camera.view(drawing.size));
        let handle = self.handle_at(position, view);
        let kind = match button {
            mouse::Button::Middle => Kind::Pan(position),
            mouse::Button::Back | mouse::Button::Forward | mouse::Button::Other(_) => return Ok(()),
            _ if self.space || tool == Tool::Hand => Kind::Pan(position),
            _ if tool == Tool::Picker || (tool.paints() && modifiers.alt()) => Kind::Pick,
            _ if tool.paints() => {
                let spots = self.targets(drawing, Touch::Pixels)?;
                if tool == Tool::Text {
                    let set = self.tools.text_in(Rgba::WHITE).line(&self.tools.fonts, drawing.depth)?.whole()?;
                    self.remark = set.notes.first().map(crate::ui::work::sentence);
                }
                path.splice(
                    ..0,
                    self.last_point.filter(|_| modifiers.shift() && matches!(tool, Tool::Pencil | Tool::Eraser)),
                );
                Kind::Paint(tool, spots)
            }
            mouse::Button::Left if handle.is_some() => Kind::Float(Box::new(self.lift(drawing, document)?), handle),
            mouse::Button::Left if self.would_move(at) && modifiers.command() => {
                Kind::Float(Box::new(self.lift(drawing, document)?.duplicated()?), None)
            }
            mouse::Button::Left if self.would_move(at) && self.selection.is_some() => {
                Kind::Float(Box::new(self.lift(drawing, document)?), None)
            }
            mouse::Button::Left if self.would_move(at) => Kind::Move(self.targets(drawing, Touch::Position)?),
            _ if tool == Tool::Move => return Ok(()),
            _ if modifiers.alt() || button == mouse::Button::Right => Kind::Marquee(Combine::Subtract),
            _ => Kind::Marquee(if modifiers.shift() { Combine::Add } else { Combine::Replace }),
        };
        if let Kind::Marquee(_) = kind {
            self.player.stop();
        }
        let ends = [view.place_at(position); 2];
        self.gesture = Some(Gesture { button, kind, path, ends, selection_before: self.selection.clone() });
        Ok(())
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
                    Tool::Wand => Selection::by_colour(&drawing.view(self.at), from, self.tools.connected),
                    // A click that goes nowhere lets go of the selection.
                    _ if gesture.path.len() == 1 && *combine == Combine::Replace => None,
                    Tool::Lasso => Selection::enclosed(&gesture.path, drawing.size),
                    _ => Rect::spanning(from, to).intersection(drawing.size.rect()).map(Selection::rectangle),
                };
                self.selection = combine.apply(gesture.selection_before.as_ref(), new, drawing.size);
            }
            Kind::Move(spots) => self.attempt(document, |drawing| {
                drawing.move_cels(spots, to - from);
                Ok(())
            })?,
            Kind::Float(floating, handle) => {
                let posed = gesture.posed(floating, *handle, self.modifiers.shift());
                self.attempt(document, |drawing| posed.landed().map(|landed| *drawing = landed))?;
                self.remark =
                    handle.map(|_| format!("{}, turned by {}°", posed.pose.size, posed.pose.degrees.rem_euclid(360.0)));
                self.show_floating(&posed);
            }
            Kind::Paint(tool, spots) => {
                let (canvas, depth) = (drawing.size.rect(), drawing.depth);
                let paint =
                    |pixels: &mut Bitmap, _| self.paint(*tool, &gesture.path, side, &mut self.painter(pixels, depth));
                self.attempt(document, |drawing| drawing.repaint(spots, Some(canvas), paint))?;
            }
        }
        self.focus = to;
        Ok(())
    }

    pub(super) fn painter<'a>(&'a self, cel: &'a mut Bitmap, depth: Depth) -> Painter<'a> {
        Painter { cel, depth, selection: self.selection.as_ref(), mirror: self.tools.mirror, tiled: self.tiled }
    }

    fn paint(&self, tool: Tool, path: &[Point], side: Side, painter: &mut Painter) {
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
                let side = canvas.last() + Point::new(1, 1);
                let canvas =
                    if painter.tiled { canvas.moved(Point::ORIGIN - side).union(canvas.moved(side)) } else { canvas };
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
                // A text that cannot be set was refused at the press.
                if let Ok((line, corner)) =
                    tools.lettering(to, if colour.is_clear() { Rgba::BLACK } else { colour }, painter.depth)
                {
                    painter.stamp(&line, corner);
                }
            }
            Tool::Picker | Tool::Select | Tool::Lasso | Tool::Wand | Tool::Move | Tool::Hand => {}
        }
    }

    fn finish(&mut self, gesture: Gesture, document: &mut Document) -> Outcome {
        match &gesture.kind {
            Kind::Paint(tool, _) => {
                document.commit(Command::from(Action::Use(*tool)).about().label);
                self.last_point = gesture.path.last().copied();
            }
            Kind::Move(_) => _ = document.commit("Move"),
            // With the move tool, a click outside drops the selection.
            Kind::Float(_, None)
                if gesture.path.len() == 1
                    && !gesture.selection_before.as_ref().is_some_and(|it| it.contains(gesture.path[0])) =>
            {
                document.cancel();
                self.deselect();
            }
            Kind::Float(floating, handle) => {
                let label = match handle {
                    None => "Move",
                    Some(Handle::Turn) => "Rotate",
                    Some(Handle::Rim(..)) => "Scale",
                };
                return self.land(label, gesture.posed(floating, *handle, self.modifiers.shift()), document);
            }
            Kind::Marquee(_) => self.select(self.selection.clone()),
            Kind::Pick | Kind::Pan(_) => {}
        }
        Ok(())
    }

    /// Takes back the drag under way, or else lets go of the selection, or else of all cels but the current one.
    pub fn escape(&mut self, document: &mut Document) {
        document.cancel();
        match self.gesture.take() {
            Some(gesture) => {
                self.resume_floating(document);
                self.selection = gesture.selection_before;
            }
            None if self.timeline.cancel_drag() => {}
            None if self.selection.is_some() => self.deselect(),
            None => self.go_to(self.at),
        }
    }

    pub fn set_modifiers(&mut self, modifiers: iced::keyboard::Modifiers, document: &mut Document) -> Outcome {
        self.modifiers = modifiers;
        self.current(document)
            .filter(|_| self.is_busy())
            .cloned()
            .map_or(Ok(()), |drawing| self.follow(&drawing, document))
    }
}
