//! From a press to a release in the grid. Nothing changes in the drawing before the release.

use std::time::{Duration, Instant};

use iced::{Point, Vector, mouse};

use super::metrics::Hit;
use super::{Timeline, toggle};
use crate::art::{Block, Drawing, Spot};
use crate::project::Document;
use crate::ui::commands::{Action, Context};
use crate::ui::editor::editing::check;
use crate::ui::editor::frames::pictures_among;
use crate::ui::editor::{Editor, Outcome, Touch};
use crate::ui::widgets::Pointer;

/// How far the pointer must move for a press to become a drag.
const SLACK: f32 = 5.0;
/// Within this of a side of the grid, and beyond that, a drag scrolls it at every tick.
const EDGE: f32 = 12.0;
const TICK: Duration = Duration::from_millis(50);

pub(super) struct Drag {
    grip: Grip,
    from: Spot,
    pressed_at: Point,
    pointer: Point,
    has_moved: bool,
    scrolled_at: Instant,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Grip {
    Choosing,
    Block,
    Key,
    Bar,
}

/// Where what is dragged would land.
pub(super) enum Landing {
    /// Before this frame.
    Gap(usize),
    /// So many frames and layers on.
    Shifted(isize, isize),
    Key(Spot),
}

impl Timeline {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// Whether cels or frames are on their way somewhere.
    pub fn is_carrying(&self) -> bool {
        self.drag.as_ref().is_some_and(|drag| drag.grip == Grip::Block && drag.has_moved)
    }

    /// Tells whether there was one.
    pub fn cancel_drag(&mut self) -> bool {
        self.drag.take().is_some()
    }

    pub fn hint(&self) -> Option<&'static str> {
        match self.is_carrying() {
            true => Some("Let go to move them, with Ctrl to copy them, or on a drawing at the left to copy them there"),
            false => (self.has_keys && self.held).then_some(
                "Drag what is chosen to move it, with Ctrl to copy it. Shift+click chooses more; Esc lets go",
            ),
        }
    }

    /// Whether a drag from here would move something.
    pub(super) fn would_carry(&self, hit: Hit) -> bool {
        match hit {
            Hit::Number(frame) => self.held && self.whole && self.block.frames.contains(&frame),
            Hit::Cel(spot) => self.held && !self.whole && self.block.contains(spot),
            Hit::Tag(_) | Hit::Bar => false,
        }
    }

    pub(super) fn landing(&self, drawing: &Drawing) -> Option<Landing> {
        let (Drag { grip, from, pointer, .. }, metrics) =
            (self.drag.as_ref().filter(|drag| drag.has_moved)?, self.metrics(drawing));
        // Far from the grid, a release does nothing.
        let is_near = pointer.y > -4.0 * EDGE;
        let to = metrics.spot(*pointer);
        match grip {
            Grip::Block if self.whole && is_near => {
                Some(Landing::Gap((metrics.along(*pointer).round() as usize).min(drawing.frames.len())))
            }
            Grip::Block if is_near => {
                let (first, last) = (self.block.spots().next()?, self.block.spots().last()?);
                let (frames, layers) =
                    (to.frame as isize - from.frame as isize, to.layer as isize - from.layer as isize);
                let room = -(first.layer as isize)..=(drawing.layers.len() - 1 - last.layer) as isize;
                Some(Landing::Shifted(frames.max(-(first.frame as isize)), layers.clamp(*room.start(), *room.end())))
            }
            Grip::Key => Some(Landing::Key(metrics.nearest(Spot { frame: to.frame, ..*from }))),
            _ => None,
        }
    }

    /// Where the grid would be after a tick of the drag.
    fn scrolled_on(&self, drawing: &Drawing) -> Option<Vector> {
        let (drag, metrics) =
            (self.drag.as_ref().filter(|drag| drag.has_moved && drag.grip != Grip::Bar)?, self.metrics(drawing));
        let past = |at: f32, low: f32, high: f32| at - at.max(low).min(high);
        let across = past(drag.pointer.x, EDGE, metrics.size.width - EDGE);
        let down = past(drag.pointer.y, metrics.header, metrics.height_for(metrics.rows()) - EDGE);
        let down = if down == 0.0 || self.whole || drag.grip == Grip::Key { 0.0 } else { down.signum() / 4.0 };
        Some(metrics.bounded(self.scroll + Vector::new(across.clamp(-120.0, 120.0), down)))
            .filter(|&scroll| scroll != self.scroll)
    }

    pub fn next_scroll(&self, drawing: &Drawing) -> Option<Instant> {
        self.scrolled_on(drawing).and(self.drag.as_ref()).map(|drag| drag.scrolled_at + TICK)
    }
}

impl Editor {
    pub(super) fn point_in_grid(&mut self, pointer: Pointer, drawing: &Drawing, document: &mut Document) -> Outcome {
        match pointer {
            Pointer::Resized(size) => (self.timeline.size, self.timeline.followed) = (size, None),
            Pointer::Scrolled(_, delta) => {
                let metrics = self.timeline.metrics(drawing);
                let downwards = metrics.length() <= metrics.size.width && !self.modifiers.shift();
                self.timeline.turn_wheel(delta, downwards, drawing);
            }
            Pointer::Pressed(at, button) if self.gesture.is_none() => {
                match (self.timeline.metrics(drawing).hit(at, drawing), button) {
                    (Some(hit), mouse::Button::Left) => return self.press(hit, at, drawing, document),
                    (Some(hit), mouse::Button::Right) => self.press_for_menu(hit, drawing),
                    _ => {}
                }
            }
            Pointer::Moved(at) => {
                if let Some(drag) = &mut self.timeline.drag {
                    (drag.pointer, drag.has_moved) = (at, drag.has_moved || at.distance(drag.pressed_at) > SLACK);
                }
                self.follow_in_grid(drawing);
            }
            Pointer::Released(_) => return self.release(drawing, document),
            Pointer::Pressed(..) | Pointer::Left => {}
        }
        Ok(())
    }

    fn choose_tag(&mut self, index: usize, drawing: &Drawing) {
        let tag = &drawing.tags[index];
        self.player.tag = Some(tag.id);
        self.go_to_frame(self.at.frame.clamp(*tag.frames.start(), *tag.frames.end()));
    }

    fn press(&mut self, hit: Hit, at: Point, drawing: &Drawing, document: &mut Document) -> Outcome {
        let (from, whole) = match hit {
            Hit::Tag(index) if self.player.tag == Some(drawing.tags[index].id) => {
                self.timeline.has_keys = true;
                return self.act_on_frames(Action::ChooseTagged, drawing, document);
            }
            Hit::Tag(index) => {
                self.choose_tag(index, drawing);
                return Ok(());
            }
            Hit::Number(frame) => (Spot { frame, ..self.at }, true),
            Hit::Cel(spot) => (spot, false),
            Hit::Bar => (self.at, false),
        };
        let (carries, is_key) = (self.timeline.would_carry(hit), !whole && drawing.cel(from).key.is_some());
        let grip = match hit {
            Hit::Bar => Grip::Bar,
            _ if self.modifiers.shift() => Grip::Choosing,
            _ if carries && (!is_key || self.timeline.block.count() > 1) => Grip::Block,
            _ if self.modifiers.command() => {
                self.toggle_chosen(from, whole);
                return Ok(());
            }
            _ => {
                self.go_to(from);
                if is_key { Grip::Key } else { Grip::Choosing }
            }
        };
        if grip != Grip::Bar {
            (self.timeline.whole, self.timeline.has_keys) = (whole, true);
            self.player.stop();
        }
        self.timeline.drag =
            Some(Drag { grip, from, pressed_at: at, pointer: at, has_moved: false, scrolled_at: Instant::now() });
        self.follow_in_grid(drawing);
        Ok(())
    }

    fn toggle_chosen(&mut self, spot: Spot, whole: bool) {
        let mut block = self.timeline.block.clone();
        if block.layers.insert(spot.layer) {
            block.frames.insert(spot.frame);
        } else {
            toggle(&mut block.frames, spot.frame);
        }
        self.player.stop();
        (self.at, self.timeline.has_keys) = (spot, true);
        self.choose_block(block, whole);
    }

    fn press_for_menu(&mut self, hit: Hit, drawing: &Drawing) {
        let block = self.timeline.block.clone();
        let (spot, whole) = match hit {
            Hit::Tag(index) => {
                self.wants_menu = Some(Context::Tag);
                return self.choose_tag(index, drawing);
            }
            Hit::Number(frame) => (Spot { frame, ..self.at }, true),
            Hit::Cel(spot) => (spot, false),
            Hit::Bar => return,
        };
        self.player.stop();
        (self.at, self.timeline.has_keys) = (spot, true);
        self.choose_block(if block.contains(spot) { block } else { Block::spanning(spot, spot) }, whole);
        self.wants_menu = Some(if whole { Context::Frames } else { Context::Cels });
    }

    fn follow_in_grid(&mut self, drawing: &Drawing) {
        let (metrics, timeline) = (self.timeline.metrics(drawing), &mut self.timeline);
        match timeline.drag {
            Some(Drag { grip: Grip::Bar, pointer, .. }) => {
                timeline.scroll.x = pointer.x / metrics.size.width * metrics.length() - metrics.size.width / 2.0;
            }
            Some(Drag { grip: Grip::Choosing, pointer, .. }) => {
                let to = metrics.nearest(metrics.spot(pointer));
                self.at = if timeline.whole { Spot { layer: timeline.anchor.layer, ..to } } else { to };
                timeline.block = Block::spanning(timeline.anchor, self.at);
            }
            _ => {}
        }
    }

    pub fn scroll_with_drag(&mut self, now: Instant, drawing: &Drawing) {
        self.timeline.scroll = self.timeline.scrolled_on(drawing).unwrap_or(self.timeline.scroll);
        self.timeline.drag.iter_mut().for_each(|drag| drag.scrolled_at = now);
        self.follow_in_grid(drawing);
    }

    fn release(&mut self, drawing: &Drawing, document: &mut Document) -> Outcome {
        let (landing, block, whole) =
            (self.timeline.landing(drawing), self.timeline.block.clone(), self.timeline.whole);
        let (Some(drag), copies) = (self.timeline.drag.take(), self.modifiers.command()) else { return Ok(()) };
        match landing {
            Some(Landing::Gap(gap)) => {
                let frames = self.try_edit(
                    document,
                    if copies { "Copy frames" } else { "Move frames" },
                    |drawing| match copies {
                        true => drawing.paste_frames(&drawing.excerpt(&drawing.block_of(&block.frames)), gap),
                        false => Ok(drawing.move_frames(&block.frames, gap)),
                    },
                )?;
                self.choose_frames(frames.collect());
            }
            Some(Landing::Shifted(0, 0)) => {}
            Some(Landing::Shifted(frames, layers)) => {
                let targets = block.layers.iter().map(|layer| layer.saturating_add_signed(layers));
                let mut touched = targets.chain(block.layers.iter().copied().filter(|_| !copies));
                touched.try_for_each(|layer| check(&drawing.layers[layer], Touch::Pixels))?;
                let label = if copies { "Copy cels" } else { "Move cels" };
                let landed =
                    self.try_edit(document, label, |drawing| drawing.shift_block(&block, frames, layers, copies))?;
                let covered: Vec<Spot> =
                    landed.spots().filter(|&spot| spot.frame < drawing.frames.len() && !block.contains(spot)).collect();
                self.remark_on_replaced(pictures_among(drawing, &covered));
                self.choose_block(landed, false);
            }
            Some(Landing::Key(to)) => {
                self.check_layer(drawing, Touch::Position)?;
                let frame = self.edit(document, "Move key", |drawing| drawing.move_key(drag.from, to.frame));
                self.go_to_frame(frame.unwrap_or(drag.from.frame));
            }
            None if drag.grip == Grip::Block && !drag.has_moved && copies => self.toggle_chosen(drag.from, whole),
            None if drag.grip == Grip::Block && !drag.has_moved => {
                self.choose_block(Block::spanning(drag.from, drag.from), whole)
            }
            None => self.timeline.held |= drag.grip != Grip::Bar,
        }
        Ok(())
    }
}
