//! The commands' numbers. Queries, and what is done to a shelf, have theirs in their own types.

pub const OK: u8 = 0x00;
pub const PING: u8 = 0x01;
pub const PONG: u8 = 0x02;
pub const SET_LED: u8 = 0x43;
pub const SET_MATRIX: u8 = 0x44;
pub const MATRIX_OFF: u8 = 0x45;
pub const BOOTLOADER: u8 = 0x4A;
pub const SET_SUPER_LED: u8 = 0x4B;
pub const SHOW_L8Y: u8 = 0x6E;
pub const PLAY: u8 = 0x7C;
pub const STOP_ANIMATION: u8 = 0x7D;
pub const ERASE_MEMORY: u8 = 0x7E;
pub const CHARACTER: u8 = 0x7F;
pub const SET_ORIENTATION: u8 = 0x80;
pub const RUN_APP: u8 = 0x81;
pub const STOP_APP: u8 = 0x82;
pub const TEXT: u8 = 0x83;
pub const TRACE: u8 = 0x84;
pub const ASK_TRACES: u8 = 0x85;
pub const SET_AUTOROTATE: u8 = 0x86;
pub const ENABLE_APP: u8 = 0x97;
pub const NOTIFY: u8 = 0x99;
pub const SET_BRIGHTNESS: u8 = 0x9A;
pub const POWER_OFF: u8 = 0x9D;
pub const SET_STATUS_LEDS: u8 = 0x9E;
pub const ENABLE_ALL_APPS: u8 = 0xA4;
pub const SILENCE: u8 = 0xA5;
pub const ERROR: u8 = 0xFF;

/// Data comes back under the number after its request's.
pub const fn answer(request: u8) -> u8 {
    request + 1
}
