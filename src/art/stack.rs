//! One frame's visible cels, which are cheap to keep and to compare.

use super::{Bitmap, Cel, Opacity, Point, Rgba, Size};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stack {
    pub size: Size,
    /// The bottom one first.
    pub cels: Vec<(Cel, Opacity)>,
}

impl Stack {
    pub fn get(&self, point: Point) -> Rgba {
        self.cels.iter().fold(Rgba::CLEAR, |below, (cel, opacity)| opacity.apply(cel.get(point)).over(below))
    }

    pub fn flatten(&self) -> Bitmap {
        let seen = |(cel, opacity): &(Cel, Opacity)| opacity.fade(cel.view(self.size.rect()));
        let mut cels = self.cels.iter().filter(|(cel, _)| !cel.picture.is_empty());
        let mut picture = cels.next().map_or_else(|| Bitmap::clear(self.size), seen);
        for layer @ (cel, opacity) in cels {
            if cel.wraps() || *opacity != Opacity::FULL {
                picture.draw(&seen(layer), Point::ORIGIN);
            } else {
                picture.draw(cel.picture.pixels(), cel.at + cel.picture.bounds().at);
            }
        }
        picture
    }
}

impl From<Bitmap> for Stack {
    fn from(picture: Bitmap) -> Self {
        Self { size: picture.size(), cels: vec![(picture.into(), Opacity::FULL)] }
    }
}
