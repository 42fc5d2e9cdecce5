//! SLCP's frames: two header bytes, a length, the payload and its checksum.

use crc::{CRC_8_SMBUS, Crc};

use crate::devices::Packet;

const HEADER: [u8; 2] = [0xAA, 0x55];
const CHECKSUM: Crc<u8> = Crc::<u8>::new(&CRC_8_SMBUS);
pub(super) const MAX_PAYLOAD: usize = u8::MAX as usize;
pub const MAX_FRAME_BYTES: usize = HEADER.len() + 1 + MAX_PAYLOAD + 1;

/// No request or response can be made that is longer than a payload may be.
pub fn frame(payload: &[u8]) -> Packet {
    debug_assert!(payload.len() <= MAX_PAYLOAD);
    [&HEADER[..], &[payload.len() as u8], payload, &[CHECKSUM.checksum(payload)]].concat()
}

/// Finds the frames in a stream that may be cut anywhere, and hold noise.
#[derive(Debug, Clone, Default)]
pub struct Decoder {
    pending: Vec<u8>,
}

impl Decoder {
    pub fn push(&mut self, bytes: &[u8]) {
        self.pending.extend(bytes);
    }

    /// The next payload whose checksum is right.
    pub fn next_payload(&mut self) -> Option<Vec<u8>> {
        loop {
            let start = self.pending.windows(HEADER.len()).position(|pair| pair == HEADER);
            self.pending.drain(..start.unwrap_or(self.pending.len().saturating_sub(1)));
            let (&length, rest) = self.pending.get(HEADER.len()..)?.split_first()?;
            let (payload, rest) = rest.split_at_checked(length.into())?;
            if CHECKSUM.checksum(payload) == *rest.first()? && length > 0 {
                let payload = payload.to_vec();
                self.pending.drain(..self.pending.len() - rest.len() + 1);
                return Some(payload);
            }
            self.skip();
        }
    }

    /// Gives up on the frame that is being waited for, whose header may have been noise. False if there is none.
    pub fn skip(&mut self) -> bool {
        self.pending.drain(..self.pending.len().min(1)).len() > 0
    }
}
