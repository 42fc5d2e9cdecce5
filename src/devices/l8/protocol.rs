//! SLCP, the L8's protocol: typed requests and responses to bytes and back.

mod code;
mod framing;
mod items;
mod readings;
mod request;
mod response;
mod settings;
mod wire;

pub use framing::{Decoder, MAX_FRAME_BYTES, frame};
pub use items::*;
pub use readings::*;
pub use request::{Patience, Request};
pub use response::Response;
pub use settings::*;

#[cfg(test)]
mod tests;
