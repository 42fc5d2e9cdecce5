//! The wrappings that fonts come in: gzip, WOFF and WOFF2.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::GzDecoder;

use crate::formats::Flaw;

const GZIP: &[u8] = &[0x1F, 0x8B];
const MOST_BYTES: usize = 128 << 20;

pub fn is_web_font(bytes: &[u8]) -> bool {
    bytes.starts_with(b"wOFF") || bytes.starts_with(b"wOF2")
}

/// Enough of a file's start to tell its kind, from within any gzip.
pub fn head(bytes: &[u8]) -> Cow<'_, [u8]> {
    if !bytes.starts_with(GZIP) {
        return Cow::Borrowed(bytes);
    }
    let mut head = Vec::new();
    // What is damaged is told when all of it is read.
    _ = GzDecoder::new(bytes).take(4096).read_to_end(&mut head);
    Cow::Owned(head)
}

pub fn unpacked(mut bytes: Vec<u8>) -> Result<Vec<u8>, Flaw> {
    let too_large = |format| Flaw::Damaged { format, cause: format!("it unpacks to over {} MB", MOST_BYTES >> 20) };
    if bytes.starts_with(GZIP) {
        let mut plain = Vec::new();
        let read = GzDecoder::new(&bytes[..]).take(MOST_BYTES as u64 + 1).read_to_end(&mut plain);
        if read.map_err(|error| Flaw::Damaged { format: "gzip", cause: error.to_string() })? > MOST_BYTES {
            return Err(too_large("gzip"));
        }
        bytes = plain;
    }
    if !is_web_font(&bytes) {
        return Ok(bytes);
    }
    let stated = bytes.get(16..).and_then(<[u8]>::first_chunk).map_or(0, |length| u32::from_be_bytes(*length));
    if stated as usize > MOST_BYTES {
        return Err(too_large("WOFF"));
    }
    let plain =
        if bytes.starts_with(b"wOFF") { wuff::decompress_woff1(&bytes) } else { wuff::decompress_woff2(&bytes) };
    plain.map_err(|_| Flaw::Damaged { format: "WOFF", cause: "its tables cannot be unpacked".to_owned() })
}
