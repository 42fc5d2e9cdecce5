//! A grid of pixels that is cheap to copy.

use std::fmt;
use std::sync::Arc;

use super::{Point, Rect, Rgba, Size};

/// Copies share their pixels until one is changed, which is what keeps undo and repeated frames small.
#[derive(Clone, Eq)]
pub struct Bitmap {
    size: Size,
    pixels: Arc<[Rgba]>,
}

/// Of a pixel as a word.
const ALPHA: u32 = u32::from_ne_bytes([0, 0, 0, u8::MAX]);

fn words(pixels: &[Rgba]) -> &[u32] {
    bytemuck::cast_slice(pixels)
}

impl Bitmap {
    pub fn filled(size: Size, colour: Rgba) -> Self {
        Self { size, pixels: std::iter::repeat_n(colour, size.area()).collect() }
    }

    pub fn clear(size: Size) -> Self {
        Self::filled(size, Rgba::CLEAR)
    }

    pub fn from_fn(size: Size, colour_at: impl FnMut(Point) -> Rgba) -> Self {
        Self { size, pixels: size.rect().points().map(colour_at).collect() }
    }

    /// From pixels in rows. Any that are missing are transparent.
    pub fn from_pixels(size: Size, pixels: impl IntoIterator<Item = Rgba>) -> Self {
        let pixels = pixels.into_iter();
        if pixels.size_hint() == (size.area(), Some(size.area())) {
            return Self { size, pixels: pixels.collect() };
        }
        let mut bitmap = Self::clear(size);
        bitmap.pixels_mut().iter_mut().zip(pixels).for_each(|(place, pixel)| *place = pixel);
        bitmap
    }

    /// From four bytes a pixel: red, green, blue, alpha.
    pub fn from_bytes(size: Size, bytes: &[u8]) -> Self {
        let pixels = bytes.as_chunks::<4>().0.iter().map(|&pixel| pixel.into());
        if pixels.len() == size.area() {
            Self { size, pixels: pixels.collect() }
        } else {
            Self::from_pixels(size, pixels)
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        bytemuck::cast_slice(&self.pixels).to_vec()
    }

    pub const fn size(&self) -> Size {
        self.size
    }

    pub fn pixels(&self) -> &[Rgba] {
        &self.pixels
    }

    pub fn pixels_mut(&mut self) -> &mut [Rgba] {
        Arc::make_mut(&mut self.pixels)
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Rgba]> {
        self.pixels.chunks(self.size.width.max(1) as usize)
    }

    /// The same for all copies that share their pixels, and for no other living bitmap.
    pub fn identity(&self) -> usize {
        self.pixels.as_ptr().addr()
    }

    #[inline]
    fn index(&self, Point { x, y }: Point) -> Option<usize> {
        let (x, y) = (u32::try_from(x).ok()?, u32::try_from(y).ok()?);
        (x < self.size.width && y < self.size.height).then(|| y as usize * self.size.width as usize + x as usize)
    }

    /// Everything outside is transparent.
    #[inline]
    pub fn get(&self, point: Point) -> Rgba {
        self.index(point).map_or(Rgba::CLEAR, |index| self.pixels[index])
    }

    /// Does nothing outside.
    #[inline]
    pub fn set(&mut self, point: Point, colour: Rgba) {
        if let Some(index) = self.index(point).filter(|&index| self.pixels[index] != colour) {
            self.pixels_mut()[index] = colour;
        }
    }

    pub fn is_clear(&self) -> bool {
        self.pixels.iter().all(|pixel| pixel.is_clear())
    }

    pub fn map(&self, change: impl Fn(Rgba) -> Rgba) -> Self {
        Self { size: self.size, pixels: self.pixels.iter().map(|&pixel| change(pixel)).collect() }
    }

    /// The part under `area`, which may reach outside.
    pub fn cropped(&self, area: Rect) -> Self {
        if area == self.size.rect() {
            return self.clone();
        }
        let mut part = Self::clear(area.size);
        part.put(self, Point::ORIGIN - area.at);
        part
    }

    /// This picture in the middle of a canvas of another size.
    pub fn centred(&self, size: Size) -> Self {
        self.cropped(Rect::new(Point::ORIGIN - self.size.centred_in(size), size))
    }

    /// Has `join` take each row of `top`, with its top left corner at `at`, into the part of a row that it covers.
    fn join(&mut self, top: &Self, at: Point, join: impl Fn(&mut [Rgba], &[Rgba])) {
        let Some(area) = Rect::new(at, top.size).intersection(self.size.rect()) else { return };
        let (length, width) = (area.size.width as usize, self.size.width as usize);
        let rows = self.pixels_mut().chunks_mut(width).skip(area.at.y as usize);
        for (row, source) in rows.zip(top.rows().skip((area.at.y - at.y) as usize)) {
            join(&mut row[area.at.x as usize..][..length], &source[(area.at.x - at.x) as usize..][..length]);
        }
    }

    /// Lays `top` over this with its top left corner at `at`.
    pub fn draw(&mut self, top: &Self, at: Point) {
        self.join(top, at, |row, source| {
            // Most rows have no translucent pixel, and a choice between two words needs no branch.
            if words(source).iter().fold(false, |any, word| any | !matches!(word & ALPHA, 0 | ALPHA)) {
                return row.iter_mut().zip(source).for_each(|(below, pixel)| *below = pixel.over(*below));
            }
            for (below, &word) in bytemuck::cast_slice_mut::<_, u32>(row).iter_mut().zip(words(source)) {
                *below = if word & ALPHA == 0 { *below } else { word };
            }
        });
    }

    /// As [`Self::draw`], but all of `top` takes the place of what is there, its transparent pixels too.
    pub fn put(&mut self, top: &Self, at: Point) {
        self.join(top, at, <[Rgba]>::copy_from_slice);
    }

    /// The rectangle around the pixels that are not transparent.
    pub fn content(&self) -> Option<Rect> {
        Rect::around(self.rows().zip(0..).flat_map(|(row, y)| {
            let first = row.iter().position(|pixel| !pixel.is_clear());
            let last = first.and_then(|_| row.iter().rposition(|pixel| !pixel.is_clear()));
            first.into_iter().chain(last).map(move |x| Point::new(x as i32, y))
        }))
    }

    /// The rectangle around the pixels that differ from those of a bitmap of the same size.
    pub fn difference(&self, other: &Self) -> Option<Rect> {
        if self.identity() == other.identity() {
            return None;
        }
        let rows = self.rows().zip(other.rows()).zip(0..).filter(|((mine, theirs), _)| words(mine) != words(theirs));
        Rect::around(rows.flat_map(|((mine, theirs), y)| {
            let differs = |(a, b): (&Rgba, &Rgba)| a != b;
            let first = mine.iter().zip(theirs).position(differs);
            let last = first.and_then(|_| mine.iter().zip(theirs).rposition(differs));
            first.into_iter().chain(last).map(move |x| Point::new(x as i32, y))
        }))
    }

    pub fn is_grey(&self) -> bool {
        words(&self.pixels).iter().fold(0, |any, word| any | (word.to_le() ^ word.to_le() >> 8) & 0xFFFF) == 0
    }

    pub fn is_opaque(&self) -> bool {
        Self::are_opaque(&self.pixels)
    }

    /// Looks at all of them, which is quicker than stopping at the first that is not.
    pub fn are_opaque(pixels: &[Rgba]) -> bool {
        words(pixels).iter().fold(ALPHA, |all, word| all & word) == ALPHA
    }

    pub fn count_lit(&self) -> usize {
        self.pixels.iter().filter(|pixel| pixel.is_lit()).count()
    }

    /// A line a row: `#` lit, `.` dark.
    pub fn to_text(&self) -> Vec<String> {
        self.rows().map(|row| row.iter().map(|pixel| if pixel.is_lit() { '#' } else { '.' }).collect()).collect()
    }

    /// The reverse of [`Self::to_text`]: white for `#`, else transparent.
    pub fn from_text(rows: &[impl AsRef<str>]) -> Self {
        let width = rows.iter().map(|row| row.as_ref().len()).max().unwrap_or(0);
        Self::from_fn(Size::new(width as u32, rows.len() as u32), |Point { x, y }| {
            if rows[y as usize].as_ref().as_bytes().get(x as usize) == Some(&b'#') { Rgba::WHITE } else { Rgba::CLEAR }
        })
    }
}

impl PartialEq for Bitmap {
    /// Shared pixels are not looked at, so comparing two states of a large project costs next to nothing.
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && (self.identity() == other.identity() || words(&self.pixels) == words(&other.pixels))
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Bitmap({})", self.size)?;
        if self.size.area() <= 1024 {
            super::rows::write(self, super::Depth::Full).iter().try_for_each(|row| write!(f, "\n{row}"))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drawing_over_an_edge_keeps_the_part_inside() {
        let mut canvas = Bitmap::clear(Size::new(3, 3));
        let corner = Bitmap::from_text(&["#.", "##"]);
        canvas.draw(&corner, Point::new(-1, -1));
        canvas.draw(&corner, Point::new(2, 1));
        assert_eq!(canvas.to_text(), ["#..", "..#", "..#"]);
    }

    #[test]
    fn the_difference_is_the_rectangle_around_the_changes() {
        let (before, after) =
            (Bitmap::from_text(&["#...", "....", "...."]), Bitmap::from_text(&["#...", "..#.", ".#.."]));
        assert_eq!(before.difference(&after), Some(Rect::spanning(Point::new(1, 1), Point::new(2, 2))));
        assert_eq!(before.difference(&before.map(|pixel| pixel)), None);
    }
}
