//! Enums whose values have a byte on the wire and a name for people.

/// A choice that can be typed.
pub trait Named: Copy + 'static {
    const ALL: &'static [Self];

    /// The name on the command line.
    fn key(self) -> String;

    fn from_key(text: &str) -> Result<Self, UnknownName> {
        Self::ALL.iter().copied().find(|value| value.key().eq_ignore_ascii_case(text.trim())).ok_or_else(|| {
            let known: Vec<String> = Self::ALL.iter().map(|value| value.key()).collect();
            UnknownName { given: text.to_owned(), known: known.join(", ") }
        })
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{given:?} is not one of {known}")]
pub struct UnknownName {
    given: String,
    known: String,
}

/// Declares an enum from lines of `Variant = byte => "Label"`. Its key is the label in lower case, with hyphens.
macro_rules! coded {
    ($(#[$about:meta])* $name:ident { $($(#[$note:meta])* $variant:ident = $code:literal => $label:literal,)* }) => {
        $(#[$about])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $($(#[$note])* $variant,)*
        }

        impl $name {
            pub const fn code(self) -> u8 {
                match self {
                    $(Self::$variant => $code,)*
                }
            }

            pub const fn label(self) -> &'static str {
                match self {
                    $(Self::$variant => $label,)*
                }
            }

            pub const fn from_code(code: u8) -> Option<Self> {
                match code {
                    $($code => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.label())
            }
        }

        impl $crate::devices::Named for $name {
            const ALL: &'static [Self] = &[$(Self::$variant,)*];

            fn key(self) -> String {
                self.to_string().to_lowercase().replace(' ', "-")
            }
        }
    };
}
