//! Adding, removing and rearranging a drawing's frames. A choice of frames is a set of their indices.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Bitmap, Drawing, Frame, TooLarge};

impl Drawing {
    /// Puts frames before the one at `at`, and tells where they are.
    pub fn insert_frames(&mut self, at: usize, frames: Vec<Frame>) -> Result<Range<usize>, TooLarge> {
        Self::check_shape(self.size, self.frames.len() + frames.len(), self.layers.len())?;
        let inserted = at..at + frames.len();
        self.frames.splice(at..at, frames);
        Ok(inserted)
    }

    /// Adds an empty frame after `frame`, lasting as long.
    pub fn add_frame(&mut self, frame: usize) -> Result<Range<usize>, TooLarge> {
        let cels = vec![Bitmap::clear(self.size); self.layers.len()];
        self.insert_frames(frame + 1, vec![Frame { duration: self.frames[frame].duration, cels }])
    }

    fn copies(&self, chosen: &BTreeSet<usize>) -> Vec<Frame> {
        chosen.iter().filter_map(|&index| self.frames.get(index)).cloned().collect()
    }

    fn insert_after(&mut self, chosen: &BTreeSet<usize>, frames: Vec<Frame>) -> Result<Range<usize>, TooLarge> {
        self.insert_frames(chosen.last().map_or(0, |last| last + 1), frames)
    }

    pub fn duplicate_frames(&mut self, chosen: &BTreeSet<usize>) -> Result<Range<usize>, TooLarge> {
        self.insert_after(chosen, self.copies(chosen))
    }

    /// Follows the frames with their way back, leaving out both ends so that a loop does not linger there.
    pub fn ping_pong_frames(&mut self, chosen: &BTreeSet<usize>) -> Result<Range<usize>, TooLarge> {
        self.insert_after(chosen, self.copies(chosen).into_iter().skip(1).rev().skip(1).collect())
    }

    pub fn reverse_frames(&mut self, chosen: &BTreeSet<usize>) {
        for (&early, &late) in chosen.iter().zip(chosen.iter().rev()).take(chosen.len() / 2) {
            self.frames.swap(early, late);
        }
    }

    /// If all are chosen, the first stays.
    pub fn delete_frames(&mut self, chosen: &BTreeSet<usize>) {
        for &index in chosen.iter().rev() {
            if self.frames.len() > 1 {
                self.frames.remove(index);
            }
        }
    }

    /// Moves frames to the gap before the frame now at `gap`, and tells where they are.
    pub fn move_frames(&mut self, chosen: &BTreeSet<usize>, gap: usize) -> Range<usize> {
        let moved = self.copies(chosen);
        for &index in chosen.iter().rev() {
            self.frames.remove(index);
        }
        let at = gap - chosen.range(..gap).count();
        self.frames.splice(at..at, moved);
        at..at + chosen.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Depth, Millis, Size};

    /// The order of five frames after a change, each known by its duration.
    fn order<T>(change: impl FnOnce(&mut Drawing) -> T) -> Vec<u32> {
        let frames = (1..=5).map(|n| (Bitmap::clear(Size::new(1, 1)), Millis::new(n)));
        let mut drawing = Drawing::animated("", Depth::Mono, frames).unwrap();
        change(&mut drawing);
        drawing.frames.iter().map(|frame| frame.duration.get()).collect()
    }

    #[test]
    fn copies_follow_the_last_chosen_frame() {
        assert_eq!(order(|d| d.duplicate_frames(&[0, 2].into())), [1, 2, 3, 1, 3, 4, 5]);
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
