//! The timeline: a grid of layers by frames, and which of its cels are chosen.

mod bar;
mod drag;
mod grid;
mod metrics;
mod names;
mod painting;

use std::collections::BTreeSet;

use iced::mouse::ScrollDelta;

use self::drag::Drag;
use super::{Editor, Outcome};
use crate::art::{Block, Drawing, Millis, Spot};
use crate::project::Document;
use crate::ui::widgets::Pointer;

pub(super) const FRAME_FIELD: &str = "Frame number";

#[derive(Debug, Clone, Copy)]
pub enum Message {
    Grid(Pointer),
    /// Over the layers' names.
    Wheel(ScrollDelta),
    Height(f32),
    GoTo(usize),
    Duration(Millis),
    OnionRange(u8),
}

#[derive(Default)]
pub struct Timeline {
    /// Always holds the current cel, except while playing.
    pub block: Block,
    /// Whether it was chosen by the frames' numbers. Copies and drags then take whole frames, with all their layers.
    pub(super) whole: bool,
    /// Whether the timeline was clicked after the canvas, so that it is cels that are copied.
    pub(super) has_keys: bool,
    pub(super) thumbnails: bool,
    /// Whether the block was chosen on purpose. A drag that starts on it then moves it, and else chooses another.
    held: bool,
    anchor: Spot,
    /// As the user has dragged it.
    height: Option<f32>,
    /// The grid's, as it was last laid out.
    size: iced::Size,
    /// How far the grid is scrolled: across in the screen's pixels, and down in layers.
    scroll: iced::Vector,
    /// The cel that was last brought into sight.
    followed: Option<Spot>,
    drag: Option<Drag>,
}

impl Timeline {
    /// For another drawing.
    pub(super) fn reset(&mut self) {
        *self = Self { thumbnails: self.thumbnails, height: self.height, size: self.size, ..Self::default() };
    }

    pub(super) fn toggle_thumbnails(&mut self) {
        (self.thumbnails, self.followed) = (!self.thumbnails, None);
    }

    pub(super) fn settle(&mut self, at: Spot, drawing: &Drawing, is_playing: bool) {
        self.block.frames.retain(|&frame| frame < drawing.frames.len());
        self.block.layers.retain(|&layer| layer < drawing.layers.len());
        if !self.block.contains(at) && (!is_playing || self.block.count() < 2) {
            self.choose(at);
        }
        self.anchor = self.metrics(drawing).nearest(self.anchor);
        if self.followed.replace(at) != Some(at) && self.drag.is_none() {
            self.scroll = self.metrics(drawing).showing(at);
        }
        self.scroll = self.metrics(drawing).bounded(self.scroll);
    }

    fn choose(&mut self, spot: Spot) {
        (self.block, self.anchor, self.whole, self.held) = (Block::spanning(spot, spot), spot, false, false);
    }

    /// The chosen frames if there are several, and else all.
    pub(super) fn several(&self, drawing: &Drawing) -> BTreeSet<usize> {
        if self.block.frames.len() > 1 { self.block.frames.clone() } else { (0..drawing.frames.len()).collect() }
    }

    fn turn_wheel(&mut self, delta: ScrollDelta, downwards: bool, drawing: &Drawing) {
        let metrics = self.metrics(drawing);
        let (x, y) = match delta {
            ScrollDelta::Lines { x, y } => {
                (x * 3.0 * metrics.pitch, y * if downwards { metrics.row } else { 3.0 * metrics.pitch })
            }
            ScrollDelta::Pixels { x, y } => (x, y),
        };
        self.scroll -= if downwards { iced::Vector::new(x, y / metrics.row) } else { iced::Vector::new(x + y, 0.0) };
    }
}

impl Editor {
    pub(super) fn go_to(&mut self, spot: Spot) {
        self.at = spot;
        self.timeline.choose(spot);
    }

    pub(super) fn go_to_frame(&mut self, frame: usize) {
        self.go_to(Spot { frame, ..self.at });
    }

    /// The current cel stays so if it is in the block. Of whole frames, it is the current layer that is edited.
    pub(super) fn choose_block(&mut self, mut block: Block, whole: bool) {
        let within =
            |set: &BTreeSet<usize>, own| if set.contains(&own) { own } else { set.first().copied().unwrap_or(own) };
        self.go_to(Spot { frame: within(&block.frames, self.at.frame), layer: within(&block.layers, self.at.layer) });
        block.layers.retain(|&layer| !whole || layer == self.at.layer);
        (self.timeline.block, self.timeline.whole, self.timeline.held) = (block, whole, true);
    }

    /// With Shift, all layers up to it; else it joins the chosen ones, or leaves them.
    pub(super) fn add_to_layers(&mut self, layer: usize) {
        let mut block = self.timeline.block.clone();
        if self.modifiers.shift() {
            block.layers = Block::spanning(self.timeline.anchor, Spot { layer, ..self.at }).layers;
        } else {
            toggle(&mut block.layers, layer);
        }
        self.choose_block(block, false);
    }

    pub(super) fn update_timeline(&mut self, message: Message, drawing: &Drawing, document: &mut Document) -> Outcome {
        match message {
            Message::Grid(pointer) => return self.point_in_grid(pointer, drawing, document),
            Message::Wheel(delta) => self.timeline.turn_wheel(delta, true, drawing),
            Message::Height(height) => self.timeline.height = Some(height),
            Message::OnionRange(range) => (self.onion_skin, self.onion_range) = (true, range),
            Message::GoTo(frame) => {
                self.player.stop();
                self.go_to_frame(frame);
            }
            Message::Duration(duration) => self.retype(document, "Duration", self.at.frame, |drawing| {
                self.timeline.block.frames.iter().for_each(|&frame| drawing.frames[frame].duration = duration);
            }),
        }
        Ok(())
    }
}

/// The last one stays.
fn toggle(set: &mut BTreeSet<usize>, index: usize) {
    if !set.insert(index) && set.len() > 1 {
        set.remove(&index);
    }
}
