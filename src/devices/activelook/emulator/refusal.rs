//! Why the glasses turn a command down. They themselves tell only a code.

use super::{LOWEST_BATTERY, MAX_CONFIGURATIONS};
use crate::devices::activelook::protocol::{AssemblyError, Key, Lack, Name, Reason};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(super) enum Refusal {
    #[error("the selected configuration has no {0}")]
    NoItem(Key),
    #[error("its picture cannot be decoded")]
    BadPicture,
    #[error("the glasses have no configuration “{0}”")]
    NoConfiguration(Name),
    #[error("the glasses have a configuration “{0}” already")]
    NameTaken(Name),
    #[error("“{0}” is the glasses' own, and nobody may change it")]
    System(Name),
    #[error("the password is not that of “{0}”")]
    Password(Name),
    #[error("the glasses hold at most {MAX_CONFIGURATIONS} configurations")]
    TooMany,
    #[error("there is none that may be deleted")]
    NoneToDelete,
    #[error("writing needs more than {LOWEST_BATTERY} % of battery")]
    LowBattery,
    #[error("no configuration is open for writing")]
    NotOpen,
    #[error("the memory is full")]
    Full,
    #[error("the glasses restart only while on USB, and shut down only while not")]
    Power,
    #[error(transparent)]
    Lacks(#[from] Lack),
    #[error(transparent)]
    Undecodable(#[from] AssemblyError),
    #[error("the glasses were set to refuse it")]
    Arranged(Reason),
}

impl Refusal {
    pub(super) const fn reason(&self) -> Reason {
        match self {
            Self::LowBattery => Reason::LOW_BATTERY,
            Self::NotOpen => Reason::NOT_OPEN,
            Self::Full => Reason::FULL,
            Self::Lacks(_) | Self::Undecodable(_) => Reason::UNDECODABLE,
            Self::Arranged(reason) => *reason,
            _ => Reason::GENERAL,
        }
    }
}
