//! Pictures in a line of text, written as `:name:`.

use std::sync::LazyLock;

use super::{Art, Bitmap, Rgba, Size};

const HEIGHT: u32 = 11;
/// Not seen when text is set, but no name holds it.
const BREAK: char = '\u{200B}';

pub enum Piece<'a> {
    Text(&'a str),
    Picture(Bitmap),
}

/// From `assets/clip-art.txt`: a name, rows of `#` and `.`, and an empty line.
pub fn built_in() -> &'static [(&'static str, Bitmap)] {
    static ALL: LazyLock<Vec<(&str, Bitmap)>> = LazyLock::new(|| {
        let entry = |entry: &'static str| {
            let (name, rows) = entry.split_once('\n')?;
            let rows: Vec<&[u8]> = rows.lines().map(str::as_bytes).collect();
            let size = Size::new(rows.iter().map(|row| row.len() as u32).max()?, HEIGHT);
            let lit = |x: i32, y: i32| rows.get(y as usize).and_then(|row| row.get(x as usize)) == Some(&b'#');
            Some((name, Bitmap::from_fn(size, |p| if lit(p.x, p.y) { Rgba::WHITE } else { Rgba::CLEAR })))
        };
        include_str!("../../assets/clip-art.txt").split("\n\n").filter_map(entry).collect()
    });
    &ALL
}

/// The picture that an emoji is shown as, and all the characters that mean the same. From `assets/emoji.txt`.
pub fn for_emoji(character: char) -> Option<(&'static Bitmap, &'static str)> {
    let mut lines = include_str!("../../assets/emoji.txt").lines().filter_map(|line| line.split_once(' '));
    let (name, alike) = lines.find(|(_, alike)| alike.contains(character))?;
    built_in().iter().find(|(known, _)| *known == name).map(|(_, picture)| (picture, alike))
}

pub fn token(name: &str) -> String {
    format!(":{name}:")
}

/// Whether a name can stand between colons. A number cannot, so that 12:30:45 stays a time.
pub fn is_name(name: &str) -> bool {
    !name.contains(':') && !name.chars().all(|character| character.is_numeric() || character.is_whitespace())
}

/// A text that shows as it is, whatever it holds and whatever stands beside it.
pub fn literal(text: &str) -> String {
    format!("{BREAK}{}{BREAK}", text.replace(':', &format!("{BREAK}:{BREAK}")))
}

/// A text without what [`literal`] has added.
pub fn plain(text: &str) -> String {
    text.replace(BREAK, "")
}

/// The project's drawing of that very name, or else a built-in picture, or else a drawing named so in another case.
fn find(name: &str, art: &Art) -> Option<Bitmap> {
    let own = |same: fn(&str, &str) -> bool| {
        art.drawings.iter().find(|drawing| same(&drawing.name, name)).map(|drawing| drawing.flatten(0))
    };
    let built_in =
        || built_in().iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, picture)| picture.clone());
    is_name(name)
        .then(|| own(|one, other| one == other).or_else(built_in).or_else(|| own(str::eq_ignore_ascii_case)))?
}

/// What stands between colons and names no picture stays text.
pub fn pieces<'a>(text: &'a str, art: &Art) -> Vec<Piece<'a>> {
    let (mut pieces, mut done, mut opening) = (Vec::new(), 0, None);
    for (colon, _) in text.match_indices(':') {
        if let Some(start) = opening.replace(colon)
            && let Some(picture) = find(&text[start + 1..colon], art)
        {
            pieces.extend([Piece::Text(&text[done..start]), Piece::Picture(picture)]);
            (done, opening) = (colon + 1, None);
        }
    }
    pieces.push(Piece::Text(&text[done..]));
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Depth, Drawing};

    #[test]
    fn only_names_of_pictures_are_taken_out_of_a_text() {
        let mut art = Art::default();
        art.add(Drawing::blank("30", Size::new(1, 1), Depth::Mono));
        let shape = |text: &str| {
            pieces(text, &art)
                .iter()
                .map(|piece| if let Piece::Text(text) = piece { plain(text) } else { "□".into() })
                .collect::<String>()
        };
        assert_eq!(shape("12:30:45 a:b :heart::Star: x:heart"), "12:30:45 a:b □□ x:heart");
        assert_eq!(shape(&format!("{}:{}:", literal(":heart:"), literal("star"))), ":heart::star:");
        assert_eq!(built_in().len(), 30);
    }
}
