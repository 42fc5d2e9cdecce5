//! Selected pixels that are held above their cels, to be moved, scaled and turned.
//!
//! They are always worked out from the pixels as they were lifted, so nothing wears off however often they turn.

use std::cell::OnceCell;
use std::rc::Rc;

use super::selection::Selection;
use super::transform::Turn;
use super::{Bitmap, Drawing, Picture, Point, Rect, Rgba, Size, Spot, TooLarge};

/// Where floating pixels are, how large and how far turned.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    /// Counted in pixels' edges: the middle of the first pixel is at a half.
    pub centre: (f32, f32),
    pub size: Size,
    /// Clockwise.
    pub degrees: f32,
}

impl Pose {
    pub fn of(area: Rect) -> Self {
        let centre =
            (area.at.x as f32 + area.size.width as f32 / 2.0, area.at.y as f32 + area.size.height as f32 / 2.0);
        Self { centre, size: area.size, degrees: 0.0 }
    }

    /// From its own axes, which count from its middle, to the canvas.
    pub fn outward(self, (x, y): (f32, f32)) -> (f32, f32) {
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        (self.centre.0 + x * cos - y * sin, self.centre.1 + x * sin + y * cos)
    }

    /// The reverse of [`Self::outward`].
    pub fn inward(self, (x, y): (f32, f32)) -> (f32, f32) {
        let ((sin, cos), x, y) = (self.degrees.to_radians().sin_cos(), x - self.centre.0, y - self.centre.1);
        (x * cos + y * sin, y * cos - x * sin)
    }

    /// A point of its outline: -1, 0 or 1 across and down.
    pub fn rim(self, (across, down): (i32, i32)) -> (f32, f32) {
        self.outward((across as f32 * self.size.width as f32 / 2.0, down as f32 * self.size.height as f32 / 2.0))
    }

    pub fn moved(self, by: Point) -> Self {
        Self { centre: (self.centre.0 + by.x as f32, self.centre.1 + by.y as f32), ..self }
    }

    /// With some of its sides, as for [`Self::rim`], pulled by so much, and the opposite ones where they are.
    pub fn stretched(self, (across, down): (i32, i32), by: (f32, f32), in_proportion: bool) -> Self {
        const LONGEST: f32 = 2048.0;
        let (pull, Size { width, height }) = (self.inward((self.centre.0 + by.0, self.centre.1 + by.1)), self.size);
        let (width, height) = (width as f32, height as f32);
        let mut factors = [1.0 + across as f32 * pull.0 / width, 1.0 + down as f32 * pull.1 / height];
        if in_proportion {
            factors = [if across == 0 || (down != 0 && factors[1] > factors[0]) { factors[1] } else { factors[0] }; 2];
        }
        let side = |length: f32, factor: f32| (length * factor).round().clamp(1.0, LONGEST.max(length));
        let (wider, higher) = (side(width, factors[0]), side(height, factors[1]));
        let centre = self.outward((across as f32 * (wider - width) / 2.0, down as f32 * (higher - height) / 2.0));
        Self { centre, size: Size::new(wider as u32, higher as u32), ..self }
    }

    fn bounds(self) -> Rect {
        if self.degrees == 0.0 {
            let corner = self.rim((-1, -1));
            return Rect::new(Point::new(corner.0.round() as i32, corner.1.round() as i32), self.size);
        }
        let corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)].map(|corner| self.rim(corner));
        let pixels = corners.map(|(x, y)| Point::new(x.floor() as i32, y.floor() as i32));
        Rect::spanning(pixels[0], pixels[2]).union(Rect::spanning(pixels[1], pixels[3]))
    }
}

#[derive(Debug, Clone)]
struct Piece {
    pixels: Bitmap,
    /// Enlarged so that its edges follow their slopes, as RotSprite does before it turns pixel art.
    fine: Rc<OnceCell<Bitmap>>,
}

impl Piece {
    fn new(pixels: Bitmap) -> Self {
        Self { pixels, fine: Rc::default() }
    }

    fn enlarged(&self) -> &Bitmap {
        const MOST_PIXELS: usize = 1 << 20;
        self.fine.get_or_init(|| {
            (0..3).fold(
                self.pixels.clone(),
                |fine, _| if 4 * fine.size().area() <= MOST_PIXELS { fine.doubled() } else { fine },
            )
        })
    }

    /// It fills the pose's bounds.
    fn posed(&self, pose: Pose) -> Bitmap {
        if pose.degrees == 0.0 {
            return if pose.size == self.pixels.size() { self.pixels.clone() } else { self.pixels.scaled(pose.size) };
        }
        let source = if pose.degrees % 90.0 == 0.0 { &self.pixels } else { self.enlarged() };
        let (bounds, Size { width, height }) = (pose.bounds(), source.size());
        // Just off the pixel's middle, which may lie on the edge between two of the source's.
        const NEAR_MIDDLE: f32 = 0.501;
        Bitmap::from_fn(bounds.size, |point| {
            let Point { x, y } = point + bounds.at;
            let (x, y) = pose.inward((x as f32 + NEAR_MIDDLE, y as f32 + NEAR_MIDDLE));
            let along = |at: f32, length: u32, fine: u32| ((at / length as f32 + 0.5) * fine as f32).floor() as i32;
            source.get(Point::new(along(x, pose.size.width, width), along(y, pose.size.height, height)))
        })
    }
}

/// Whatever they cover comes back when they move on.
#[derive(Debug, Clone)]
pub struct Floating {
    below: Drawing,
    pieces: Vec<(Spot, Piece)>,
    mask: Piece,
    pub pose: Pose,
}

impl Floating {
    /// Takes the selected pixels off each picture among these cels.
    pub fn lift(drawing: &Drawing, spots: &[Spot], selection: &Selection) -> Result<Self, TooLarge> {
        let (mut below, area) = (drawing.clone(), selection.bounds());
        let piece = |spot: Spot| (spot, Piece::new(selection.cut_out(&drawing.cel(spot).view(area))));
        below.repaint(spots, Some(area), |pixels, at| {
            selection.points().for_each(|point| pixels.set(point - at, Rgba::CLEAR))
        })?;
        let pieces = drawing.distinct(spots).into_iter().map(piece).collect();
        Ok(Self { below, pieces, mask: Piece::new(selection.mask().clone()), pose: Pose::of(area) })
    }

    /// Holds the same pixels above each picture among these cels.
    pub fn paste(drawing: &Drawing, spots: &[Spot], pixels: Bitmap, at: Point) -> Self {
        let (mask, pose) =
            (Piece::new(Bitmap::filled(pixels.size(), Rgba::WHITE)), Pose::of(Rect::new(at, pixels.size())));
        let piece = Piece::new(pixels);
        Self {
            below: drawing.clone(),
            pieces: drawing.distinct(spots).into_iter().map(|spot| (spot, piece.clone())).collect(),
            mask,
            pose,
        }
    }

    /// Leaves a copy where the pixels are now.
    pub fn duplicated(self) -> Result<Self, TooLarge> {
        Ok(Self { below: self.landed()?, ..self })
    }

    /// Flips or turns about the middle.
    pub fn turn(&mut self, turn: Turn) {
        for piece in self.pieces.iter_mut().map(|(_, piece)| piece).chain([&mut self.mask]) {
            *piece = Piece::new(piece.pixels.turned(turn));
        }
        let Pose { size, degrees, .. } = self.pose;
        self.pose = match turn {
            Turn::FlipHorizontal | Turn::FlipVertical => Pose { degrees: -degrees, ..self.pose },
            _ if degrees == 0.0 => {
                Pose::of(Rect::new(self.pose.bounds().at + size.turned().centred_in(size), size.turned()))
            }
            _ => Pose { size: size.turned(), ..self.pose },
        };
    }

    pub fn selection(&self) -> Option<Selection> {
        Selection::masked(&self.mask.posed(self.pose), self.pose.bounds().at)
    }

    /// The first cel's pixels as they are now, and where their corner is.
    pub fn piece(&self) -> Option<(Bitmap, Point)> {
        self.pieces.first().map(|(_, piece)| (piece.posed(self.pose), self.pose.bounds().at))
    }

    /// The drawing without the pixels.
    pub fn below(&self) -> &Drawing {
        &self.below
    }

    /// The drawing with the pixels where they are now, be that beyond its edge.
    pub fn landed(&self) -> Result<Drawing, TooLarge> {
        let (mut drawing, area) = (self.below.clone(), self.pose.bounds());
        Picture::check_bounds(area)?;
        for (spot, piece) in &self.pieces {
            let posed = piece.posed(self.pose);
            drawing.paint_in(*spot, area, |pixels| {
                let pairs = pixels.pixels_mut().iter_mut().zip(posed.pixels());
                pairs.filter(|(_, own)| !own.is_clear()).for_each(|(pixel, own)| *pixel = *own);
            })?;
        }
        drawing.tidy();
        Ok(drawing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::Depth;

    fn lift(rows: &[&str], from: (i32, i32), to: (i32, i32)) -> Floating {
        let selection = Selection::rectangle(Rect::spanning(from.into(), to.into()));
        Floating::lift(&Drawing::still("", Depth::Mono, Bitmap::from_text(rows)), &[Spot::default()], &selection)
            .unwrap()
    }

    fn landed(floating: &Floating) -> Vec<String> {
        floating.landed().unwrap().flatten(0).to_text()
    }

    #[test]
    fn moved_pixels_spare_what_they_pass_over_and_survive_the_edge() {
        let mut floating = lift(&["#.#.."], (0, 0), (0, 0));
        floating.pose = floating.pose.moved(Point::new(9, 0));
        assert_eq!(landed(&floating), ["..#.."]);
        assert!(floating.landed().unwrap().cel(Spot::default()).get(Point::new(9, 0)).is_lit());
        floating.pose = floating.pose.moved(Point::new(-5, 0));
        assert_eq!(landed(&floating), ["..#.#"]);
    }

    #[test]
    fn a_selection_turns_about_its_middle() {
        let mut floating = lift(&["...", "##.", "..."], (0, 1), (2, 1));
        let mut freely = floating.clone();
        floating.turn(Turn::Clockwise);
        freely.pose.degrees = 90.0;
        assert_eq!([landed(&floating), landed(&freely)], [[".#.", ".#.", "..."]; 2]);
    }

    #[test]
    fn a_side_is_pulled_while_the_other_stays() {
        let mut floating = lift(&["....#."], (4, 0), (5, 0));
        floating.pose = floating.pose.stretched((-1, 0), (-4.0, 0.0), false);
        assert_eq!(landed(&floating), ["###..."]);
    }

    #[test]
    fn a_staircase_turned_level_is_a_straight_line() {
        let stairs = ["#......", ".#.....", "..#....", "...#...", "....#..", ".....#.", "......#"];
        let mut floating = lift(&stairs, (0, 0), (6, 6));
        floating.pose.degrees = -45.0;
        let rows = landed(&floating);
        assert_eq!((rows[3].as_str(), rows.concat().matches('#').count()), ("#######", 7));
    }
}
