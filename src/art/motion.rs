//! Motion: key positions on a layer, with the positions between them worked out.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::cel::Repeat;
use super::{Cel, Drawing, LayerKind, Point, Rect, Spot};

/// How a layer gets from one key to the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ease {
    #[default]
    Straight,
    /// Slow at both ends.
    Eased,
    Faster,
    Slower,
    /// Straight, with what leaves at one edge coming back at the other.
    Wrapping,
}

impl Ease {
    pub const ALL: [Self; 5] = [Self::Straight, Self::Eased, Self::Faster, Self::Slower, Self::Wrapping];

    pub(super) const fn reversed(self) -> Self {
        match self {
            Self::Faster => Self::Slower,
            Self::Slower => Self::Faster,
            other => other,
        }
    }

    /// The share of the way that is behind it at a share of the time.
    fn share(self, time: f64) -> f64 {
        match self {
            Self::Straight | Self::Wrapping => time,
            Self::Eased => time * time * (3.0 - 2.0 * time),
            Self::Faster => time * time,
            Self::Slower => time * (2.0 - time),
        }
    }
}

impl fmt::Display for Ease {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Straight => "Straight",
            Self::Eased => "Eased",
            Self::Faster => "Speeding up",
            Self::Slower => "Slowing down",
            Self::Wrapping => "Wrapping round",
        })
    }
}

impl Drawing {
    /// The frames that have a key on a layer.
    pub fn keys(&self, layer: usize) -> impl DoubleEndedIterator<Item = usize> {
        self.row(layer).enumerate().filter(|(_, cel)| cel.key.is_some()).map(|(frame, _)| frame)
    }

    /// The frames whose positions a layer's keys settle. A static or text layer rests at its first and last key.
    pub fn steered(&self, layer: usize) -> Range<usize> {
        match self.keys(layer).next().zip(self.keys(layer).next_back()) {
            Some(_) if self.layers[layer].links_all() => 0..self.frames.len(),
            Some((first, last)) => first..last + 1,
            None => 0..0,
        }
    }

    /// Makes a cel's position a key, or changes the way on from it. The layer's pictures go on up to it.
    pub fn set_key(&mut self, spot: Spot, ease: Ease) {
        let steered = self.steered(spot.layer);
        if !steered.is_empty() && !steered.contains(&spot.frame) {
            self.carry_on(spot.layer, steered.start, spot.frame.min(steered.end)..spot.frame.max(steered.start) + 1);
        }
        self.cel_mut(spot).key = Some(ease);
        self.tidy_layer(spot.layer);
    }

    pub fn remove_key(&mut self, spot: Spot) {
        self.cel_mut(spot).key = None;
        self.tidy_layer(spot.layer);
    }

    /// The way on from the last key at or before a cel.
    pub fn ease_at(&self, spot: Spot) -> Ease {
        self.row(spot.layer).take(spot.frame + 1).rev().find_map(|cel| cel.key).unwrap_or_default()
    }

    /// Moves a key, with its position, to another frame short of its neighbours. Tells where it is then.
    pub fn move_key(&mut self, spot: Spot, to: usize) -> usize {
        let layer = spot.layer;
        let earliest = self.keys(layer).rfind(|&key| key < spot.frame).map_or(0, |key| key + 1);
        let latest = self.keys(layer).find(|&key| key > spot.frame).unwrap_or(self.frames.len()) - 1;
        let (to, Cel { at, key: Some(ease), .. }) = (to.clamp(earliest, latest), self.cel(spot).clone()) else {
            return spot.frame;
        };
        self.set_key(Spot { frame: to, layer }, ease);
        // The frames that it passes, and that are then outside the motion, rest where that ends.
        for frame in spot.frame.min(to)..=spot.frame.max(to) {
            let cel = self.cel_mut(Spot { frame, layer });
            (cel.at, cel.key) = (at, (frame == to).then_some(ease));
        }
        self.tidy_layer(layer);
        to
    }

    /// Fills the empty cels among some frames with the cycle of pictures that starts at `start`, as links.
    pub(super) fn carry_on(&mut self, layer: usize, start: usize, frames: Range<usize>) {
        let run: Vec<&Cel> = self.row(layer).skip(start).take_while(|cel| !cel.picture.is_empty()).collect();
        let repeats_every =
            |period: &usize| run.iter().zip(&run[*period..]).all(|(a, b)| a.link.is_some() && a.link == b.link);
        let Some(period) = (1..=run.len()).find(repeats_every) else { return };
        for frame in frames {
            let spot = Spot { frame, layer };
            if self.cel(spot).picture.is_empty() {
                let step = (frame as isize - start as isize).rem_euclid(period as isize) as usize;
                *self.cel_mut(spot) = Cel { key: self.cel(spot).key, ..self.twin(Spot { frame: start + step, layer }) };
            }
        }
    }

    /// Before cels are moved: makes keys at the ends of each run of them whose positions would be worked out again.
    pub(super) fn pin(&mut self, layer: usize, is_moved: impl Fn(usize) -> bool) {
        let (count, steered) = (self.frames.len(), self.steered(layer));
        // A lone key is the start of a motion that has no end yet.
        let is_steered = |frame: usize| steered.contains(&frame) || steered.len() == 1;
        let is_end = |frame: usize| (frame > 0 && !is_moved(frame - 1)) || (frame + 1 < count && !is_moved(frame + 1));
        let ends = (0..count).filter(|&frame| is_moved(frame) && is_steered(frame) && is_end(frame));
        let pins: Vec<_> = ends.map(|frame| Spot { frame, layer }).map(|spot| (spot, self.cel(spot).at)).collect();
        for (spot, at) in pins {
            if steered.contains(&spot.frame) {
                self.cel_mut(spot).at = at;
            }
            self.set_key(spot, self.ease_at(spot));
        }
    }

    /// The stretch of a cel's picture that comes round again, across and down.
    pub(super) fn repeats_of(&self, spot: Spot) -> [Repeat; 2] {
        let (picture, canvas) = (&self.cel(spot).picture, self.size);
        // A text needs a gap before it starts again.
        let (area, gap) = match self.layers[spot.layer].kind {
            LayerKind::Text(_) => (picture.bounds(), picture.bounds().size.height / 2),
            _ => (picture.content().unwrap_or(canvas.rect()), 0),
        };
        let Rect { at, size } = area;
        [
            Repeat { start: at.x, period: canvas.width.max(size.width + gap) },
            Repeat { start: at.y, period: canvas.height.max(size.height) },
        ]
    }

    pub(super) fn work_out_motion(&mut self, layer: usize) {
        let (keys, steered): (Vec<usize>, _) = (self.keys(layer).collect(), self.steered(layer));
        let (spot, is_plain) = (|frame| Spot { frame, layer }, !self.layers[layer].links_all());
        let resting = keys
            .first()
            .zip(keys.last())
            .map(|(&first, &last)| (first, self.cel(spot(first)).at, self.cel(spot(last)).at));
        for (frame, cel) in self.row_mut(layer).enumerate() {
            cel.repeats = [None; 2];
            match resting {
                Some((first, start, end)) if steered.contains(&frame) && cel.key.is_none() => {
                    cel.at = if frame < first { start } else { end }
                }
                _ if is_plain && cel.picture.is_empty() && cel.link.is_none() && cel.key.is_none() => {
                    cel.at = Point::ORIGIN
                }
                _ => {}
            }
        }
        let mut known = None;
        for pair in keys.windows(2) {
            let (Cel { at: from, key, .. }, to) = (self.cel(spot(pair[0])).clone(), self.cel(spot(pair[1])).at);
            let ease = key.unwrap_or_default();
            for frame in pair[0]..=pair[1] {
                let share = ease.share((frame - pair[0]) as f64 / (pair[1] - pair[0]) as f64);
                let along = |from: i32, to: i32| from + (f64::from(to - from) * share).round() as i32;
                self.cel_mut(spot(frame)).at = Point::new(along(from.x, to.x), along(from.y, to.y));
                if ease == Ease::Wrapping {
                    let link = self.cel(spot(frame)).link;
                    known.take_if(|(of, _)| link.is_none() || *of != link);
                    let (_, [across, down]) = *known.get_or_insert_with(|| (link, self.repeats_of(spot(frame))));
                    self.cel_mut(spot(frame)).repeats =
                        [(from.x != to.x).then_some(across), (from.y != to.y).then_some(down)];
                }
            }
        }
    }
}
