//! A TrueType font whose outlines are the pixels of a bitmap font, as pixel fonts are published.

use lightloom::art::Point;
use lightloom::art::font::Font;

fn words(numbers: impl IntoIterator<Item = i32>) -> Vec<u8> {
    numbers.into_iter().flat_map(|number| (number as u16).to_be_bytes()).collect()
}

/// Its ASCII, at 1,000 units to an em of so many pixels.
pub fn truetype(font: &Font, size: i32) -> Vec<u8> {
    let units = |pixels: i32| (f64::from(pixels) * 1000.0 / f64::from(size)).round() as i32;
    let (mut outlines, mut places, mut metrics) = (Vec::new(), vec![0, 0], vec![500, 0]);
    for glyph in (' '..='~').map(|character| &font.glyphs[&character]) {
        let pixels: Vec<Point> = glyph.size().rect().points().filter(|&at| glyph.get(at).is_lit()).collect();
        let corners =
            |at: &Point| [(0, 1), (0, 0), (1, 0), (1, 1)].map(|(x, y)| [at.x + x, font.baseline as i32 - at.y - y]);
        let points: Vec<[i32; 2]> = pixels.iter().flat_map(corners).map(|point| point.map(units)).collect();
        if !pixels.is_empty() {
            outlines.extend(words([pixels.len() as i32, 0, -1000, 1000, 1000]));
            outlines.extend(words((1..=pixels.len() as i32).map(|square| 4 * square - 1).chain([0])));
            outlines.extend(vec![1; points.len()]);
            for axis in 0..2 {
                let before = [0].into_iter().chain(points.iter().map(|point| point[axis]));
                outlines.extend(words(points.iter().zip(before).map(|(point, before)| point[axis] - before)));
            }
        }
        places.push(outlines.len() as i32 / 2);
        metrics.extend([units(glyph.size().width as i32 + 1), 0]);
    }
    let tables: [(&[u8; 4], Vec<u8>); 7] = [
        (b"cmap", words([0, 1, 3, 1, 0, 12, 4, 32, 0, 4, 4, 1, 0, 126, 0xFFFF, 0, 32, 0xFFFF, -31, 1, 0, 0])),
        (b"glyf", outlines),
        (b"head", words([1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, 1000].into_iter().chain([0; 17]))),
        (b"hhea", words([1, 0, 800, -200].into_iter().chain([0; 13]).chain([96]))),
        (b"hmtx", words(metrics)),
        (b"loca", words(places)),
        (b"maxp", words([1, 0, 96, 256, 64, 0, 0, 2].into_iter().chain([0; 8]))),
    ];
    let (mut file, mut data) = (words([1, 0, 7, 64, 2, 48]), Vec::new());
    for (tag, table) in &tables {
        file.extend(*tag);
        file.extend([0, 12 + 16 * tables.len() + data.len(), table.len()].map(|it| (it as u32).to_be_bytes()).concat());
        data.extend(table);
        data.resize(data.len().next_multiple_of(4), 0);
    }
    [file, data].concat()
}
