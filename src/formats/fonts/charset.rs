//! The character sets that the fonts of X11 number their glyphs in.

use std::collections::BTreeMap;

use encoding_rs::Encoding;

use crate::art::ink::Ink;

const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

enum Charset {
    Unicode,
    /// A code is the character's bytes in this encoding.
    Bytes(&'static Encoding),
    /// A code is a row and a column of a national standard, which this encoding has with their top bits set.
    Rows(&'static Encoding, &'static [u8]),
    Cp437,
}

impl Charset {
    fn named(registry: &str, encoding: &str) -> Option<Self> {
        let (registry, encoding) = (registry.to_ascii_lowercase(), encoding.to_ascii_lowercase());
        let is = |starts: &[&str]| starts.iter().any(|start| registry.starts_with(start));
        let page = [&encoding, &registry].map(|name| name.trim_start_matches(|it: char| !it.is_ascii_digit()));
        Some(match () {
            () if registry.is_empty() || is(&["iso10646", "unicode"]) || encoding == "fontspecific" => Self::Unicode,
            () if is(&["fontspecific", "iso646", "ascii"]) => Self::Unicode,
            () if is(&["gb2312"]) => Self::Rows(encoding_rs::GBK, &[]),
            () if is(&["jisx0208"]) => Self::Rows(encoding_rs::EUC_JP, &[]),
            () if is(&["jisx0212"]) => Self::Rows(encoding_rs::EUC_JP, &[0x8F]),
            () if is(&["ksc5601", "ksx1001"]) => Self::Rows(encoding_rs::EUC_KR, &[]),
            () if is(&["jisx0201"]) => Self::Bytes(encoding_rs::SHIFT_JIS),
            () if is(&["gbk", "gb18030"]) => Self::Bytes(encoding_rs::GB18030),
            () if is(&["big5"]) => Self::Bytes(encoding_rs::BIG5),
            () if is(&["tis620"]) => Self::Bytes(encoding_rs::WINDOWS_874),
            () if is(&["apple"]) && encoding == "roman" => Self::Bytes(encoding_rs::MACINTOSH),
            () if page.contains(&"437") => Self::Cp437,
            () => {
                let pages = page.into_iter().flat_map(|page| [format!("cp{page}"), format!("windows-{page}")]);
                let labels = [format!("{registry}-{encoding}"), registry.clone(), encoding.clone()];
                let mut known =
                    labels.into_iter().chain(pages).filter_map(|label| Encoding::for_label(label.as_bytes()));
                Self::Bytes(known.find(|encoding| encoding.is_single_byte())?)
            }
        })
    }

    fn character(&self, code: u32) -> Option<char> {
        let decoded = |encoding: &'static Encoding, bytes: &[u8]| {
            encoding.decode_without_bom_handling_and_without_replacement(bytes)?.parse().ok()
        };
        match (self, code.to_be_bytes()) {
            (Self::Unicode, _) | (_, [0, 0, 0, ..0x80]) => char::from_u32(code),
            (Self::Cp437, [0, 0, 0, byte]) => CP437.chars().nth(usize::from(byte - 0x80)),
            (Self::Bytes(encoding), [0, 0, 0, byte]) => decoded(encoding, &[byte]),
            (Self::Bytes(encoding), [0, 0, lead, trail]) if !encoding.is_single_byte() => {
                decoded(encoding, &[lead, trail])
            }
            (Self::Rows(encoding, lead), [0, 0, row, column]) => {
                decoded(encoding, &[*lead, &[row | 0x80, column | 0x80]].concat())
            }
            // Fonts that have grown past 256 glyphs often keep the name of the set that they began with.
            _ => char::from_u32(code),
        }
    }
}

/// Glyphs by their characters. What has to be guessed is added to `notes`.
pub fn decoded(
    glyphs: Vec<(u32, Ink)>,
    [registry, encoding]: &[String; 2],
    notes: &mut Vec<String>,
) -> BTreeMap<char, Ink> {
    let charset = Charset::named(registry, encoding).unwrap_or_else(|| {
        if glyphs.iter().any(|(code, _)| *code >= 0x80) {
            notes.push(format!(
                "its character set, {registry}-{encoding}, is not known, so its codes are taken for Unicode"
            ));
        }
        Charset::Unicode
    });
    glyphs.into_iter().filter_map(|(code, ink)| Some((charset.character(code)?, ink))).collect()
}

#[cfg(test)]
mod tests {
    use super::Charset;

    #[test]
    fn a_code_means_what_its_set_says() {
        for (name, code, character) in [
            ("microsoft-cp1251", 0xEB, 'л'),
            ("Windows-1251", 0xEB, 'л'),
            ("CP1251-0", 0xEB, 'л'),
            ("KOI8-R", 0xCC, 'л'),
            ("ISO8859-5", 0xDB, 'л'),
            ("IBM-CP866", 0xAB, 'л'),
            ("ISO8859-1", 0xEB, 'ë'),
            ("IBM-CP437", 0xEA, 'Ω'),
            ("GB2312.1980-0", 0x4F60, '相'),
            ("JISX0208.1983-0", 0x2422, 'あ'),
            ("JISX0201.1976-0", 0xB1, 'ｱ'),
            ("KSC5601.1987-0", 0x3021, '가'),
            ("Big5.eten-0", 0xA440, '一'),
            ("TIS620.2533-1", 0xA1, 'ก'),
        ] {
            let (registry, encoding) = name.split_once('-').unwrap();
            assert_eq!(Charset::named(registry, encoding).unwrap().character(code), Some(character), "{name}");
        }
    }
}
