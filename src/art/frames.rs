//! Adding, removing and rearranging a drawing's frames. A choice of frames is a set of their indices.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Cel, Drawing, Frame, LayerKind, Spot, TooLarge};

impl Drawing {
    /// Puts frames before the one at `at`, and tells where they are.
    pub(super) fn insert_frames(&mut self, at: usize, frames: Vec<Frame>) -> Result<Range<usize>, TooLarge> {
        let inserted = at..at + frames.len();
        let room = Self::check_shape(self.size, self.frames.len() + frames.len(), self.layers.len());
        if room.is_ok() {
            self.follow_insertion(at, frames.len());
            self.frames.splice(at..at, frames);
        }
        self.tidy();
        room.map(|()| inserted)
    }

    /// Whether a new frame after this cel goes on with its picture: on a static or text layer, or during a motion.
    fn goes_on(&self, spot: Spot) -> bool {
        let steered = self.steered(spot.layer);
        self.layers[spot.layer].links_all() || (steered.contains(&spot.frame) && steered.contains(&(spot.frame + 1)))
    }

    /// A frame that could follow this one, lasting as long. It is empty but for the layers that go on.
    pub(super) fn sequel(&mut self, frame: usize) -> Frame {
        let spots = (0..self.layers.len()).map(|layer| Spot { frame, layer });
        let cels = spots.map(|spot| if self.goes_on(spot) { self.twin(spot) } else { Cel::default() }).collect();
        Frame { duration: self.frames[frame].duration, cels }
    }

    pub fn add_frame(&mut self, frame: usize) -> Result<Range<usize>, TooLarge> {
        let sequel = self.sequel(frame);
        self.insert_frames(frame + 1, vec![sequel])
    }

    /// Copies of frames that move as they do, with keys at their ends. One frame alone has no keys.
    pub(super) fn copies(&self, order: &[usize]) -> Vec<Frame> {
        let mut frames: Vec<Frame> = order.iter().map(|&index| self.frames[index].clone()).collect();
        for layer in 0..self.layers.len() {
            let steered = self.steered(layer);
            let ends =
                [order.iter().position(|it| steered.contains(it)), order.iter().rposition(|it| steered.contains(it))];
            for end in ends.into_iter().flatten() {
                frames[end].cels[layer].key =
                    (ends[0] != ends[1]).then(|| self.ease_at(Spot { frame: order[end], layer }));
            }
        }
        frames
    }

    fn insert_copies(&mut self, order: &[usize], after: usize, linked: bool) -> Result<Range<usize>, TooLarge> {
        let mut frames = self.copies(order);
        for layer in 0..self.layers.len() {
            let linked = linked || self.goes_on(Spot { frame: after, layer });
            for (copy, &frame) in frames.iter_mut().zip(order) {
                let is_drawn = !copy.cels[layer].picture.is_empty();
                copy.cels[layer].link = (linked && is_drawn).then(|| self.twin(Spot { frame, layer }).link).flatten();
            }
        }
        self.insert_frames(after + 1, frames)
    }

    /// The copies follow the last of them, and share their pictures if they are `linked`.
    pub fn duplicate_frames(&mut self, chosen: &BTreeSet<usize>, linked: bool) -> Result<Range<usize>, TooLarge> {
        self.insert_copies(&Vec::from_iter(chosen.iter().copied()), chosen.last().copied().unwrap_or(0), linked)
    }

    /// Follows the frames with their way back, leaving out both ends so that a loop does not linger there.
    pub fn ping_pong_frames(&mut self, chosen: &BTreeSet<usize>) -> Result<Range<usize>, TooLarge> {
        let back: Vec<usize> = chosen.iter().copied().skip(1).rev().skip(1).collect();
        self.insert_copies(&back, chosen.last().copied().unwrap_or(0), false)
    }

    /// Adds frames up to `count`, in which one layer is empty. A layer that moves rests at its end, and any other
    /// plays again. The layers of a still drawing become static.
    pub(super) fn lengthen(&mut self, count: usize, but: usize) -> Result<(), TooLarge> {
        let length = self.frames.len();
        Self::check_shape(self.size, count, self.layers.len())?;
        for layer in (0..self.layers.len()).filter(|&layer| layer != but && length == 1 && count > 1) {
            if !self.layers[layer].links_all() && !self.frames[0].cels[layer].picture.is_empty() {
                self.layers[layer].kind = LayerKind::Static;
            }
        }
        let rests: Vec<bool> = (0..self.layers.len())
            .map(|layer| self.layers[layer].links_all() || !self.steered(layer).is_empty())
            .collect();
        for frame in length..count {
            let cel = |(layer, &rests): (usize, &bool)| {
                let source = Spot { frame: if rests { length - 1 } else { frame % length }, layer };
                let is_wanted =
                    self.layers[layer].links_all() || (layer != but && !self.cel(source).picture.is_empty());
                if is_wanted { self.twin(source) } else { Cel::default() }
            };
            let cels = rests.iter().enumerate().map(cel).collect();
            self.frames.push(Frame { duration: self.frames[frame % length].duration, cels });
        }
        self.tidy();
        Ok(())
    }

    pub fn reverse_frames(&mut self, chosen: &BTreeSet<usize>) {
        for layer in 0..self.layers.len() {
            self.pin(layer, |frame| chosen.contains(&frame));
            // A key tells of the way on from it, which becomes the way to it.
            let keys: Vec<usize> = self.keys(layer).filter(|frame| chosen.contains(frame)).collect();
            for pair in keys.windows(2).rev() {
                self.frames[pair[1]].cels[layer].key = self.frames[pair[0]].cels[layer].key.map(|ease| ease.reversed());
            }
        }
        for (&early, &late) in chosen.iter().zip(chosen.iter().rev()).take(chosen.len() / 2) {
            self.frames.swap(early, late);
        }
        self.tidy();
    }

    /// If all are chosen, the first stays. A key goes to the nearest frame of its motion that stays.
    pub fn delete_frames(&mut self, chosen: &BTreeSet<usize>) {
        let doomed: BTreeSet<usize> =
            chosen.iter().copied().skip(usize::from(chosen.len() == self.frames.len())).collect();
        for layer in 0..self.layers.len() {
            let steered = self.steered(layer);
            for key in self.keys(layer).filter(|key| doomed.contains(key)).collect::<Vec<_>>() {
                let is_free = |frame: &usize| self.frames[*frame].cels[layer].key.is_none();
                let later = (key + 1..steered.end).take_while(is_free).find(|frame| !doomed.contains(frame));
                let earlier = (steered.start..key).rev().take_while(is_free).find(|frame| !doomed.contains(frame));
                if let Some(heir) = later.or(earlier) {
                    let Cel { at, key, .. } = self.frames[key].cels[layer];
                    (self.frames[heir].cels[layer].at, self.frames[heir].cels[layer].key) = (at, key);
                }
            }
        }
        let mut indices = 0..;
        self.frames.retain(|_| indices.next().is_some_and(|index| !doomed.contains(&index)));
        self.follow_deletion(&doomed);
        self.tidy();
    }

    /// Moves frames to the gap before the frame now at `gap`, and tells where they are.
    pub fn move_frames(&mut self, chosen: &BTreeSet<usize>, gap: usize) -> Range<usize> {
        let mut order: Vec<usize> = (0..self.frames.len()).filter(|index| !chosen.contains(index)).collect();
        let at = order.partition_point(|&index| index < gap);
        order.splice(at..at, chosen.iter().copied());
        self.frames = order.iter().map(|&index| self.frames[index].clone()).collect();
        self.follow_move(&order, chosen);
        self.tidy();
        at..at + chosen.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Bitmap, Depth, Millis, Size};

    /// The order of five frames after a change, each known by its duration.
    fn order<T>(change: impl FnOnce(&mut Drawing) -> T) -> Vec<u32> {
        let frames = (1..=5).map(|n| (Bitmap::clear(Size::new(1, 1)), Millis::new(n)));
        let mut drawing = Drawing::animated("", Depth::Mono, frames).unwrap();
        change(&mut drawing);
        drawing.frames.iter().map(|frame| frame.duration.get()).collect()
    }

    #[test]
    fn copies_follow_the_last_chosen_frame() {
        assert_eq!(order(|d| d.duplicate_frames(&[0, 2].into(), false)), [1, 2, 3, 1, 3, 4, 5]);
    }

    #[test]
    fn ping_pong_repeats_neither_end() {
        assert_eq!(order(|d| d.ping_pong_frames(&[0, 1, 2, 3].into())), [1, 2, 3, 4, 3, 2, 5]);
    }

    #[test]
    fn reversing_leaves_unchosen_frames_in_place() {
        assert_eq!(order(|d| d.reverse_frames(&[0, 1, 4].into())), [5, 2, 3, 4, 1]);
    }

    #[test]
    fn frames_move_to_a_gap_in_either_direction() {
        assert_eq!(order(|d| d.move_frames(&[0, 2].into(), 4)), [2, 4, 1, 3, 5]);
        assert_eq!(order(|d| d.move_frames(&[4].into(), 0)), [5, 1, 2, 3, 4]);
    }

    #[test]
    fn a_drawing_keeps_one_frame() {
        assert_eq!(order(|d| d.delete_frames(&(0..5).collect())), [1]);
    }
}
