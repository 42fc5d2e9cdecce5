//! Our pixels against FreeType's.
#![cfg(target_os = "linux")]

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use lightloom::art::{Bitmap, Size};
use lightloom::formats::fonts::bdf;

use super::{DEJAVU, glyph, lit, source};
use crate::support::{Home, shared};

type Glyphs = BTreeMap<char, Vec<String>>;

/// Of a font file, a size and some characters: prints each one's rows, hinted for one bit.
const RENDER: &str = "
import freetype, json, sys
face, glyphs = freetype.Face(sys.argv[1]), {}
face.set_pixel_sizes(0, int(sys.argv[2]))
for character in sys.argv[3]:
    face.load_char(character, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
    map, data = face.glyph.bitmap, face.glyph.bitmap.buffer
    glyphs[character] = [''.join('.#'[data[y * map.pitch + x // 8] >> 7 - x % 8 & 1] for x in range(map.width)) for y in range(map.rows)]
print(json.dumps(glyphs))
";

fn rendered(file: &Path, size: u32, characters: &str) -> Glyphs {
    let run =
        Command::new("/usr/bin/python3").args(["-c", RENDER]).arg(file).args([&size.to_string(), characters]).output();
    let run = run.unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    serde_json::from_slice(&run.stdout).unwrap()
}

/// The pixels that differ, in percent of those that FreeType lights.
fn difference(file: &Path, size: u32, theirs: &Glyphs) -> f64 {
    let (source, room, mut counts) = (source(file), Size::new(64, 64).rect(), [0, 0]);
    for (&character, rows) in theirs {
        let [ours, theirs] =
            [glyph(&source, character, size), lit(&Bitmap::from_text(rows))].map(|it| Bitmap::from_text(&it));
        counts[0] += room.points().filter(|&at| ours.get(at) != theirs.get(at)).count();
        counts[1] += theirs.count_lit();
    }
    100.0 * counts[0] as f64 / counts[1] as f64
}

#[test]
#[ignore = "needs ../shared and fonts-dejavu-core"]
fn the_shared_glyphs_are_within_5_percent() {
    let text = std::fs::read_to_string(shared("vectors/small-glyphs.json")).unwrap();
    let mut vectors: BTreeMap<String, serde_json::Value> = serde_json::from_str(&text).unwrap();
    vectors.remove("about");
    assert_eq!(vectors.len(), 4);
    for (name, glyphs) in vectors {
        let (file, size) = name.split_once(' ').unwrap();
        let file = Path::new(DEJAVU).with_file_name(file);
        let percent = difference(&file, size.parse().unwrap(), &serde_json::from_value(glyphs).unwrap());
        assert!(percent <= 5.0, "{name}: {percent:.1} %");
    }
}

#[test]
#[ignore = "needs python3-freetype, fonts-dejavu-core, fonts-liberation, fonts-lato and fonts-cantarell"]
fn faces_with_each_kind_of_hints_or_none_are_within_5_percent() {
    let installed = [
        "truetype/dejavu/DejaVuSerif.ttf",
        "truetype/liberation/LiberationSans-Regular.ttf",
        "truetype/lato/Lato-Regular.ttf",
        "opentype/cantarell/Cantarell-Regular.otf",
    ];
    let files = installed.map(|file| Path::new("/usr/share/fonts").join(file));
    let characters: String = ('0'..='z').filter(char::is_ascii_alphanumeric).chain(['É', 'Ö']).collect();
    for file in files.into_iter().chain([crate::support::root().join("assets/fonts/Inter-SemiBold.ttf")]) {
        for size in [8, 10, 12, 16, 24] {
            let percent = difference(&file, size, &rendered(&file, size, &characters));
            assert!(percent <= 5.0, "{} at {size}: {percent:.1} %", file.display());
        }
    }
}

#[test]
#[ignore = "needs python3-freetype"]
fn freetype_loads_our_bdf() {
    let (home, font) = (Home::new(), &*lightloom::art::font::PIXEL_11_BOLD);
    let theirs = rendered(&home.write("out.bdf", bdf::write(font)), 11, "Agжệ");
    assert_eq!(theirs, "Agжệ".chars().map(|it| (it, font.glyphs[&it].to_text())).collect());
}
