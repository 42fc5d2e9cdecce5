//! Lining several parts up, and spacing them evenly.

use std::fmt;

use crate::art::{Point, Rect};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arrangement {
    Left,
    Centre,
    Right,
    Top,
    Middle,
    Bottom,
    EvenAcross,
    EvenDown,
}

impl fmt::Display for Arrangement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "Align left edges",
            Self::Centre => "Align centres",
            Self::Right => "Align right edges",
            Self::Top => "Align tops",
            Self::Middle => "Align middles",
            Self::Bottom => "Align bottoms",
            Self::EvenAcross => "Distribute across",
            Self::EvenDown => "Distribute down",
        })
    }
}

impl Arrangement {
    const ALL: [Self; 8] = [
        Self::Left,
        Self::Centre,
        Self::Right,
        Self::Top,
        Self::Middle,
        Self::Bottom,
        Self::EvenAcross,
        Self::EvenDown,
    ];

    /// Those that mean something for so many parts.
    pub fn for_parts(count: usize) -> &'static [Self] {
        &Self::ALL[..if count > 2 { 8 } else { 6 }]
    }

    /// How far each area moves. Together they reach as far as they did.
    pub fn moves(self, areas: &[Rect]) -> Vec<Point> {
        let is_across = matches!(self, Self::Left | Self::Centre | Self::Right | Self::EvenAcross);
        let span =
            |Rect { at, size }: Rect| if is_across { (at.x, size.width as i32) } else { (at.y, size.height as i32) };
        let Some((first, whole)) = areas.iter().copied().reduce(Rect::union).map(span) else { return Vec::new() };
        let spans: Vec<(i32, i32)> = areas.iter().copied().map(span).collect();
        let free = whole - spans.iter().map(|(_, length)| length).sum::<i32>();
        let step = |(index, &(start, length)): (usize, &(i32, i32))| {
            let before = spans.iter().enumerate().filter(|(other, (at, _))| (*at, *other) < (start, index));
            let (count, taken) = before.fold((0, 0), |(count, taken), (_, (_, length))| (count + 1, taken + length));
            let offset = match self {
                Self::Left | Self::Top => 0,
                Self::Centre | Self::Middle => (whole - length) / 2,
                Self::Right | Self::Bottom => whole - length,
                Self::EvenAcross | Self::EvenDown => taken + free * count / (spans.len() as i32 - 1).max(1),
            };
            if is_across { Point::new(first + offset - start, 0) } else { Point::new(0, first + offset - start) }
        };
        spans.iter().enumerate().map(step).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::Size;

    #[test]
    fn parts_line_up_within_what_they_span_and_share_its_gaps() {
        let areas = [(90, 10), (0, 20), (25, 30)].map(|(x, width)| Rect::new(Point::new(x, 0), Size::new(width, 5)));
        let moves = |arrangement: Arrangement| Vec::from_iter(arrangement.moves(&areas).iter().map(|by| by.x));
        assert_eq!(moves(Arrangement::Left), [-90, 0, -25]);
        assert_eq!(moves(Arrangement::Centre), [-45, 40, 10]);
        assert_eq!(moves(Arrangement::Right), [0, 80, 45]);
        assert_eq!(moves(Arrangement::EvenAcross), [0, 0, 15]);
    }
}
