//! Heatshrink, with a window of 256 bytes that starts as zeros, and matches of up to 16.
//!
//! The `heatshrink` crate neither reaches into that first window nor looks for the best parse, so its output is
//! larger than the maker's tool's. The tests hold this against it.

const WINDOW: usize = 256;
const LONGEST: usize = 16;
const LITERAL_BITS: u32 = 1 + 8;
const MATCH_BITS: u32 = 1 + 8 + 4;

/// The shortest that there is.
pub fn compress(data: &[u8]) -> Vec<u8> {
    let padded = [&[0; WINDOW], data].concat();
    // From the end backward: how long a match at each place of the window would be, and the fewest bits from there on.
    let (mut runs, mut bits, mut lengths) = ([0_u8; WINDOW], vec![0; data.len() + 1], vec![0; data.len()]);
    for (at, &byte) in data.iter().enumerate().rev() {
        for (run, &earlier) in runs.iter_mut().zip(&padded[at..at + WINDOW]) {
            *run = if earlier == byte { (*run + 1).min(LONGEST as u8) } else { 0 };
        }
        let longest = usize::from(runs.iter().copied().fold(0, u8::max));
        let matches = (2..=longest).map(|length| (MATCH_BITS + bits[at + length], length));
        (bits[at], lengths[at]) = matches.fold((LITERAL_BITS + bits[at + 1], 1), Ord::min);
    }

    let (mut output, mut pending, mut count, mut at) = (Vec::new(), 0_u32, 0, 0);
    while let Some(&length) = lengths.get(at) {
        let place = || {
            padded[at..at + WINDOW + length - 1]
                .windows(length)
                .rposition(|earlier| earlier[0] == data[at] && *earlier == data[at..at + length])
        };
        let (value, width) = match (length > 1).then(place).flatten() {
            Some(place) => (((WINDOW - 1 - place) << 4 | (length - 1)) as u32, MATCH_BITS),
            None => (0x100 | u32::from(data[at]), LITERAL_BITS),
        };
        (pending, count, at) = (pending << width | value, count + width, at + length);
        while count >= 8 {
            count -= 8;
            output.push((pending >> count) as u8);
        }
    }
    output.extend((count > 0).then(|| (pending << (8 - count)) as u8));
    output
}

/// The first `length` bytes, or nothing if there are fewer.
pub fn expand(packed: &[u8], length: usize) -> Option<Vec<u8>> {
    let (mut input, mut pending, mut count) = (packed.iter(), 0_u32, 0);
    let mut take = |width: u32| {
        while count < width {
            (pending, count) = (pending << 8 | u32::from(*input.next()?), count + 8);
        }
        count -= width;
        Some((pending >> count & ((1 << width) - 1)) as usize)
    };
    let mut output = vec![0; WINDOW];
    while output.len() < WINDOW + length {
        if take(1)? == 1 {
            output.push(take(8)? as u8);
        } else {
            let back = take(8)? + 1;
            (0..=take(4)?).for_each(|_| output.push(output[output.len() - back]));
        }
    }
    Some(output[WINDOW..][..length].to_vec())
}
