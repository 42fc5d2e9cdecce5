//! The generators that make a motion, whose keys can be dragged afterwards.

use std::fmt;

use super::{Error, Made, Recipe, scroll};
use crate::art::font::Font;
use crate::art::motion::Ease;
use crate::art::{Direction, Drawing, Point, Rect, Spot};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Path {
    /// From just outside the canvas to where it is.
    ComeIn,
    GoOut,
    /// From outside to outside.
    Cross,
    /// To the edge and back.
    Bounce,
    /// Once round, wrapping.
    Round,
    /// Keys at both ends, where it is.
    ByHand,
}

impl Path {
    pub const ALL: [Self; 6] = [Self::ComeIn, Self::GoOut, Self::Cross, Self::Bounce, Self::Round, Self::ByHand];
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ComeIn => "Come in",
            Self::GoOut => "Go out",
            Self::Cross => "Cross",
            Self::Bounce => "Bounce",
            Self::Round => "Go round",
            Self::ByHand => "By hand",
        })
    }
}

/// How far an area has to go in a direction to reach the canvas's edge there, and how much further to be past it.
fn to_the_edge(area: Rect, drawing: &Drawing, direction: Direction) -> (i32, i32) {
    let last = drawing.size.rect().last();
    let gap = match direction {
        Direction::Left => area.at.x,
        Direction::Right => last.x - area.last().x,
        Direction::Up => area.at.y,
        Direction::Down => last.y - area.last().y,
    };
    (gap, direction.across(area.size) as i32)
}

impl Recipe {
    /// The area that a cel and the cycle that follows it cover.
    fn traveller(drawing: &Drawing, at: Spot) -> Option<Rect> {
        const LONGEST_CYCLE: usize = 64;
        let (first, is_text) = (drawing.cel(at), drawing.layers[at.layer].lettering().is_some());
        let moves = drawing.steered(at.layer).contains(&at.frame);
        let cycle = drawing.row(at.layer).skip(at.frame).take(LONGEST_CYCLE).map_while(|cel| {
            let area =
                if is_text { cel.picture.content().and(Some(cel.picture.bounds())) } else { cel.picture.content() }?;
            Some(area.moved(if moves || cel.link.is_some() { first.at } else { cel.at }))
        });
        cycle.reduce(Rect::union)
    }

    /// How far along the direction the motion starts and ends, counted from where the cel is.
    fn stretch(&self, drawing: &Drawing, at: Spot) -> Option<(i32, i32)> {
        let (gap, length) = to_the_edge(Self::traveller(drawing, at)?, drawing, self.direction);
        let (out, behind) = (gap + length, gap - self.direction.across(drawing.size) as i32);
        let period =
            drawing.repeats_of(at)[usize::from(matches!(self.direction, Direction::Up | Direction::Down))].period;
        Some(match self.path {
            Path::ComeIn => (behind, 0),
            Path::GoOut => (0, out),
            Path::Cross => (behind, out),
            Path::Bounce => (0, gap),
            Path::Round => (0, period as i32),
            Path::ByHand => (0, 0),
        })
    }

    /// A step of the stride in each frame.
    pub(super) fn frames_to_travel(&self, drawing: &Drawing, at: Spot) -> u32 {
        let steps = self.stretch(drawing, at).map_or(0, |(from, to)| from.abs_diff(to).div_ceil(self.stride.max(1)));
        match self.path {
            Path::Bounce | Path::ByHand => 12,
            Path::Round => steps.max(2),
            _ => steps.max(1) + 1,
        }
    }

    /// Moves a cel, or the cycle of cels that starts with it.
    pub(super) fn travel(&self, mut drawing: Drawing, at: Spot) -> Result<Made, Error> {
        let (from, to) = self.stretch(&drawing, at).ok_or(Error::NothingDrawn)?;
        let count = self.count(&drawing, at).max(if self.path == Path::Bounce { 3 } else { 2 }) as usize;
        let (layer, frames, home) = (at.layer, at.frame..at.frame + count, drawing.cel(at).at);
        let steered = drawing.steered(layer);
        // A cycle's cels are about to share one position, so where each stood becomes part of its picture.
        for (_, cel) in
            drawing.row_mut(layer).enumerate().filter(|(frame, _)| frames.contains(frame) && !steered.contains(frame))
        {
            if cel.link.is_none() {
                (cel.picture, cel.at) = (cel.picture.moved(cel.at - home), home);
            }
        }
        self.make_room(&mut drawing, layer, frames.end, &frames)?;
        drawing.carry_on(layer, at.frame, frames.clone());
        let last = count - 1;
        let keys = match self.path {
            Path::Bounce => vec![(0, from, Ease::Faster), (count / 2, to, Ease::Slower), (last, from, Ease::Slower)],
            // The last frame stops a step short, as the first follows it.
            Path::Round => vec![
                (0, from, Ease::Wrapping),
                (last, (to as f32 * last as f32 / count as f32).round() as i32, Ease::Wrapping),
            ],
            _ => vec![(0, from, self.ease), (last, to, self.ease)],
        };
        let keys = keys.into_iter().map(|(step, along, ease)| (at.frame + step, home + self.direction.by(along), ease));
        Ok(keyed(drawing, layer, frames.clone(), keys))
    }

    /// On a new text layer, from the first frame. The other layers play on, to the end of a round.
    pub(super) fn scroll_text(&self, mut drawing: Drawing, at: Spot, fonts: &[Font]) -> Result<Made, Error> {
        self.lettering.line(fonts, drawing.depth)?.whole()?;
        let mut layer = drawing.add_text_layer(at.layer, self.lettering.clone(), fonts)?;
        if self.behind {
            drawing.swap_layers(layer, at.layer);
            layer = at.layer;
        }
        let line = drawing.frames[0].cels[layer].picture.pixels().clone();
        let places: Vec<Point> =
            scroll(&line, drawing.size, self.direction, self.stride).take(Drawing::MAX_FRAMES + 1).collect();
        let round = if drawing.is_animated_beside(layer) && 4 * drawing.frames.len() <= places.len() {
            drawing.frames.len()
        } else {
            1
        };
        let frames = 0..places.len();
        self.make_room(&mut drawing, layer, places.len().next_multiple_of(round), &frames)?;
        let ends = [0, places.len() - 1].map(|frame| (frame, places[frame], Ease::Straight));
        Ok(keyed(drawing, layer, frames, ends.into_iter()))
    }
}

/// With these keys, and no others among the frames.
fn keyed(
    mut drawing: Drawing,
    layer: usize,
    frames: std::ops::Range<usize>,
    keys: impl Iterator<Item = (usize, Point, Ease)>,
) -> Made {
    drawing.row_mut(layer).take(frames.end).skip(frames.start).for_each(|cel| cel.key = None);
    for (frame, at, ease) in keys {
        let cel = drawing.cel_mut(Spot { frame, layer });
        cel.key = Some(ease);
        cel.move_to(at);
    }
    drawing.tidy();
    Made { drawing, frames, layer }
}
