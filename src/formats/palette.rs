//! Palettes: GIMP's `.gpl`, and `.hex` with a colour a line.

use std::path::Path;

use super::{Error, Flaw};
use crate::art::Rgba;
use crate::disk;

pub const EXTENSIONS: &[&str] = &["gpl", "hex"];

const GPL_HEADER: &str = "GIMP Palette";

pub fn read(path: &Path) -> Result<Vec<Rgba>, Error> {
    // Only the colours' names could be in a code page, and they are not kept.
    parse(&disk::lossy_text(&disk::read(path)?).0).map_err(|flaw| flaw.at(path))
}

fn parse(text: &str) -> Result<Vec<Rgba>, Flaw> {
    let mut lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty()).peekable();
    let is_gpl = lines.next_if(|(line, _)| line.eq_ignore_ascii_case(GPL_HEADER)).is_some();
    let mut colours = Vec::new();
    for (line, number) in lines {
        let colour =
            if is_gpl { gpl_colour(line) } else { line.split_whitespace().next().and_then(|hex| hex.parse().ok()) };
        let is_setting = is_gpl && line.split_once(':').is_some_and(|(key, _)| key.chars().all(char::is_alphabetic));
        let is_comment = line.starts_with([';', '/'])
            || line.strip_prefix('#').is_some_and(|rest| is_gpl || !rest.starts_with(|c: char| c.is_ascii_hexdigit()));
        match colour {
            Some(colour) => colours.push(colour),
            None if is_setting || is_comment => {}
            None => return Err(Flaw::NotColour { line: number, text: line.chars().take(40).collect() }),
        }
    }
    if colours.is_empty() { Err(Flaw::NoColours) } else { Ok(colours) }
}

fn gpl_colour(line: &str) -> Option<Rgba> {
    let mut levels = line.split_whitespace().map(|level| level.parse().ok());
    Some(Rgba::rgb(levels.next()??, levels.next()??, levels.next()??))
}

/// Writes `.hex` if the name ends so, and `.gpl` otherwise.
pub fn write(path: &Path, colours: &[Rgba]) -> Result<(), Error> {
    let hex = |colour: &Rgba| crate::link::hex(&colour.channels());
    let text: String = if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("hex")) {
        colours.iter().map(|colour| hex(colour) + "\n").collect()
    } else {
        let header = format!("{GPL_HEADER}\nName: {}\n#\n", disk::stem(path).replace(char::is_control, " "));
        header + &colours.iter().map(|c| format!("{:3} {:3} {:3}\t{}\n", c.r, c.g, c.b, hex(c))).collect::<String>()
    };
    Ok(disk::write(path, text.as_bytes())?)
}

#[cfg(test)]
mod tests {
    use super::*;

    const COLOURS: [Rgba; 2] = [Rgba::rgb(255, 34, 85), Rgba::rgb(0, 0, 7)];

    #[test]
    fn both_kinds_are_read_with_their_comments() {
        assert_eq!(
            parse("GIMP Palette\nName: Mine\nColumns: 4\n#a note\n255  34  85\tRose: pale\n\n  0   0   7\n").unwrap(),
            COLOURS
        );
        assert_eq!(parse("; from Lospec\n# a note\nFF2255\n#000007 night\n").unwrap(), COLOURS);
    }

    #[test]
    fn a_bad_line_is_named() {
        assert_eq!(
            parse("GIMP Palette\n1 2 3\n300 0 0").unwrap_err().to_string(),
            r#"line 3 is not a colour: "300 0 0""#
        );
        assert_eq!(parse("ff2255\n#ff22").unwrap_err().to_string(), r##"line 2 is not a colour: "#ff22""##);
    }

    #[test]
    fn what_is_written_is_read_back() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["a.gpl", "a.HEX"] {
            write(&folder.path().join(name), &COLOURS).unwrap();
            assert_eq!(read(&folder.path().join(name)).unwrap(), COLOURS);
        }
    }
}
