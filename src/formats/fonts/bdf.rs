//! The Glyph Bitmap Distribution Format.

use super::charset;
use super::pixels::{Pixels, Written};
use crate::art::font::{Font, Line};
use crate::art::ink::Ink;
use crate::art::{Bitmap, Point, Rgba, Size};
use crate::disk;
use crate::formats::Flaw;
use crate::link::unhex;

/// The columns of each glyph's advance that are the font's spacing. Only Lightloom writes it.
const SPACING: &str = "_LIGHTLOOM_SPACING";

pub(super) fn resembles(bytes: &[u8]) -> bool {
    let (head, _) = disk::lossy_text(&bytes[..bytes.len().min(4096)]);
    head.lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("COMMENT"))
        .is_some_and(|line| line.starts_with("STARTFONT"))
}

#[derive(Default, Clone)]
struct Glyph {
    code: Option<u32>,
    advance: Option<u32>,
    /// Its size, and where its bottom left corner is, with y upward.
    frame: Option<(Size, Point)>,
    rows: Option<Vec<Vec<u8>>>,
}

/// What a file says of the whole font.
#[derive(Default)]
struct Header {
    /// Its registry and its encoding.
    charset: [String; 2],
    name: String,
    ascent: Option<i32>,
    descent: Option<i32>,
    spacing: Option<u32>,
    count: usize,
}

impl Header {
    fn finish(self, mut glyphs: Vec<(u32, Ink)>, notes: &mut Vec<String>) -> Pixels {
        let side = |rows: i32| u32::try_from(rows).ok().filter(|&rows| rows <= Font::MAX_SIDE);
        let written = || {
            let height = side(self.ascent?.checked_add(self.descent?)?).filter(|&height| height > 0)?;
            Some(Written {
                name: self.name.clone(),
                line: Line { height, baseline: side(self.ascent?)? },
                spacing: self.spacing?,
            })
        };
        let written = written();
        let spacing = written.as_ref().map_or(0, |written| written.spacing);
        glyphs.iter_mut().for_each(|(_, ink)| ink.advance = ink.advance.saturating_sub(spacing));
        Pixels { glyphs: charset::decoded(glyphs, &self.charset, notes), written }
    }
}

/// What follows a line's keyword, without its quotes.
fn string(line: &str) -> String {
    let value = line.trim().split_once(char::is_whitespace).unwrap_or_default().1.trim();
    value.strip_prefix('"').and_then(|value| value.strip_suffix('"')).unwrap_or(value).replace("\"\"", "\"")
}

pub(super) fn parse(text: &str, notes: &mut Vec<String>) -> Result<Pixels, Flaw> {
    let (mut header, mut usual) = (Header::default(), Glyph::default());
    let (mut glyphs, mut glyph, mut count) = (Vec::new(), None, 0);
    for (line, number) in text.lines().zip(1..) {
        let damaged = |what: &str| Flaw::Damaged { format: "BDF", cause: format!("line {number} {what}") };
        let mut words = line.split_whitespace();
        let (Some(keyword), rest) = (words.next(), words) else { continue };
        let numbers: Vec<i32> = rest.map_while(|word| word.parse().ok()).collect();
        let side = |length: i32| {
            u32::try_from(length)
                .ok()
                .filter(|&length| length <= Font::MAX_SIDE)
                .ok_or_else(|| damaged("has a size that is out of range"))
        };
        let current = glyph.as_mut().unwrap_or(&mut usual);
        match (keyword, numbers.as_slice()) {
            ("COMMENT", _) => {}
            ("ENDFONT", _) => return Ok(header.finish(glyphs, notes)),
            ("STARTCHAR", _) => glyph = Some(usual.clone()),
            ("ENDCHAR", _) => {
                let code = current.code;
                let ink = glyph
                    .take()
                    .and_then(Glyph::ink)
                    .ok_or_else(|| damaged("ends a glyph with no box or too few rows"))?;
                glyphs.extend(code.map(|code| (code, ink)));
                count += 1;
            }
            _ if current.rows.is_some() => {
                current.rows.get_or_insert_default().push(unhex(keyword).ok_or_else(|| damaged("is not a row in hex"))?)
            }
            ("FONT", _) => {
                if let [_, .., registry, encoding] = Vec::from_iter(line.trim().splitn(15, '-'))[..]
                    && line.matches('-').count() == 14
                {
                    header.charset = [registry, encoding].map(str::to_owned);
                }
            }
            ("CHARSET_REGISTRY", _) => header.charset[0] = string(line),
            ("CHARSET_ENCODING", _) => header.charset[1] = string(line),
            ("FAMILY_NAME", _) => header.name = string(line),
            ("FONT_ASCENT", &[rows, ..]) => header.ascent = Some(rows),
            ("FONT_DESCENT", &[rows, ..]) => header.descent = Some(rows),
            (SPACING, &[columns, ..]) => header.spacing = Some(side(columns)?),
            ("CHARS", &[count, ..]) => header.count = count.max(0) as usize,
            ("ENCODING", &[code, ..]) => current.code = code.try_into().ok(),
            ("DWIDTH", &[advance, ..]) => current.advance = Some(side(advance / 2).map(|_| advance.unsigned_abs())?),
            ("BBX" | "FONTBOUNDINGBOX", &[width, height, x, y]) => {
                side(x.saturating_abs().max(y.saturating_abs()))?;
                current.frame = Some((Size::new(side(width)?, side(height)?), Point::new(x, y)));
            }
            ("ENCODING" | "DWIDTH" | "BBX" | "FONTBOUNDINGBOX", _) => return Err(damaged("lacks its numbers")),
            ("BITMAP", _) => current.rows = Some(Vec::new()),
            _ => {}
        }
    }
    // Many published fonts lack their last line.
    if glyph.is_some() || count == 0 {
        return Err(Flaw::Damaged { format: "BDF", cause: "it ends before a glyph does".to_owned() });
    } else if count < header.count {
        notes.push(format!("it ends after {count} of its {} glyphs, and may have been cut short", header.count));
    }
    Ok(header.finish(glyphs, notes))
}

/// A font's characters, each in its whole cell.
pub fn write(font: &Font) -> String {
    let Font { height, baseline, spacing, .. } = *font;
    let descent = i64::from(height) - i64::from(baseline);
    let widths = || font.glyphs.values().map(|glyph| glyph.size().width);
    let average = 10 * widths().map(|width| width + spacing).sum::<u32>() / font.glyphs.len().max(1) as u32;
    let name: String = font.name.chars().map(|it| if it.is_control() { ' ' } else { it }).collect();
    let family: String = name.chars().map(|it| if it.is_ascii_alphanumeric() { it } else { ' ' }).take(64).collect();
    let properties = [
        format!("FAMILY_NAME \"{}\"", name.replace('"', "\"\"")),
        format!("PIXEL_SIZE {height}"),
        format!("POINT_SIZE {}", 10 * height),
        "RESOLUTION_X 72".to_owned(),
        "RESOLUTION_Y 72".to_owned(),
        format!("AVERAGE_WIDTH {average}"),
        "CHARSET_REGISTRY \"ISO10646\"".to_owned(),
        "CHARSET_ENCODING \"1\"".to_owned(),
        format!("FONT_ASCENT {baseline}"),
        format!("FONT_DESCENT {descent}"),
        format!("{SPACING} {spacing}"),
    ];
    let mut lines = vec![
        "STARTFONT 2.1".to_owned(),
        format!("FONT -Lightloom-{family}-Medium-R-Normal--{height}-{}-72-72-P-{average}-ISO10646-1", 10 * height),
        format!("SIZE {height} 72 72"),
        format!("FONTBOUNDINGBOX {} {height} 0 {}", widths().max().unwrap_or(1), -descent),
        format!("STARTPROPERTIES {}", properties.len()),
    ];
    lines.extend(properties);
    lines.extend(["ENDPROPERTIES".to_owned(), format!("CHARS {}", font.glyphs.len())]);
    for (&character, glyph) in &font.glyphs {
        let (code, width) = (u32::from(character), glyph.size().width);
        lines.extend([
            format!("STARTCHAR U+{code:04X}"),
            format!("ENCODING {code}"),
            format!("SWIDTH {} 0", 1000 * (width + spacing) / height),
            format!("DWIDTH {} 0", width + spacing),
            format!("BBX {width} {height} 0 {}", -descent),
            "BITMAP".to_owned(),
        ]);
        let byte =
            |eight: &[Rgba]| eight.iter().zip(0..).map(|(it, x): (_, u8)| u8::from(it.is_lit()) << (7 - x)).sum::<u8>();
        lines.extend(
            glyph.rows().map(|row| row.chunks(8).map(|eight| format!("{:02X}", byte(eight))).collect::<String>()),
        );
        lines.push("ENDCHAR".to_owned());
    }
    lines.join("\n") + "\nENDFONT\n"
}

/// What [`write`] has to leave out of a font, if anything.
pub fn omission(font: &Font) -> Option<&'static str> {
    let has_more = !font.phrases.is_empty() || !font.kerning.is_empty();
    has_more.then_some("BDF holds single characters only, so the font's kerning and shaped phrases are left out")
}

impl Glyph {
    fn ink(self) -> Option<Ink> {
        let ((size, corner), rows) = (self.frame?, self.rows.unwrap_or_default());
        let lit = |p: Point| rows[p.y as usize].get(p.x as usize / 8).is_some_and(|byte| byte << (p.x % 8) >= 0x80);
        let cover = (rows.len() >= size.height as usize)
            .then(|| Bitmap::from_fn(size, |p| if lit(p) { Rgba::WHITE } else { Rgba::CLEAR }))?;
        Some(Ink {
            cover,
            corner: Point::new(corner.x, -corner.y - size.height as i32),
            advance: self.advance.unwrap_or(size.width),
        })
    }
}
