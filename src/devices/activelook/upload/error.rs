//! Why glasses did not do what was wanted.

use crate::devices::activelook::emulator::{LOWEST_BATTERY, MAX_CONFIGURATIONS};
use crate::devices::activelook::protocol::{Command, Complaint, Key, Lack, Revision};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the glasses' battery is at {0} %, and they store nothing at {LOWEST_BATTERY} % or less: charge them")]
    Battery(u8),
    #[error(
        "the glasses would need {0} more bytes to keep a tenth of their memory free: delete a configuration from them"
    )]
    Full(usize),
    #[error("the glasses hold {MAX_CONFIGURATIONS} configurations, which is the most: delete one from them")]
    TooMany,
    #[error(
        "the glasses will not open the configuration “{0}”: they have battery and room, so its password must be another than the project's. Correct that, or choose another name"
    )]
    Password(String),
    #[error("“{0}” is the glasses' own configuration, and stays as it is")]
    System(String),
    #[error("the glasses have no configuration called “{0}”")]
    NoSuchConfiguration(String),
    #[error("the selected configuration has no {0}")]
    NoSuchItem(Key),
    #[error("firmware {0} cannot {1}: that takes 4.0 or later")]
    TooOld(Revision, &'static str),
    #[error(transparent)]
    Lacking(#[from] Lack),
    #[error("these glasses answer in text on USB, as firmware before 3.7 does: use Bluetooth, or update them")]
    TextOnUsb,
    #[error(transparent)]
    Complaint(#[from] Complaint),
    #[error("the glasses did not acknowledge {}: check the cable, and try again", Command(*.0))]
    Unacknowledged(u8),
    #[error("the glasses asked for a pause and have not ended it in {0} s: switch them off and on")]
    Stuck(u64),
    #[error("the glasses' answer to {} makes no sense: try again", Command(*.0))]
    Garbled(u8),
    #[error("{0} did not reach the glasses")]
    Lost(Key),
    #[error("the glasses have not taken the configuration's version, which marks it as whole")]
    Unsealed,
}
