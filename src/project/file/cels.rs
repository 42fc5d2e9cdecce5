//! A cel as it is written: its rows alone, the number of its link alone, or all that there is to say of it.

use std::borrow::Cow;
use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::art::motion::Ease;
use crate::art::{Depth, Link, Picture, Point, Size, rows};

#[derive(Default, Serialize, Deserialize)]
#[serde(remote = "Self", rename = "Cel", default, deny_unknown_fields)]
pub(super) struct CelRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<Link>,
    #[serde(skip_serializing_if = "is_origin")]
    pub at: Point,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key: Option<Ease>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<Rows>,
}

fn is_origin(at: &Point) -> bool {
    *at == Point::ORIGIN
}

impl Serialize for CelRecord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match (self.link, &self.rows, is_origin(&self.at) && self.key.is_none()) {
            (None, Some(rows), true) => rows.serialize(serializer),
            (Some(link), None, true) => link.serialize(serializer),
            _ => Self::serialize(self, serializer),
        }
    }
}

impl<'de> Deserialize<'de> for CelRecord {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct AnyForm;

        impl<'de> de::Visitor<'de> for AnyForm {
            type Value = CelRecord;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a cel: its rows, the number of its link, or its fields in brackets")
            }

            fn visit_unit<E>(self) -> Result<CelRecord, E> {
                Ok(CelRecord::default())
            }

            fn visit_u64<E: de::Error>(self, link: u64) -> Result<CelRecord, E> {
                Ok(CelRecord { link: Some(Link(link.try_into().map_err(E::custom)?)), ..CelRecord::default() })
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, rows: A) -> Result<CelRecord, A::Error> {
                Ok(CelRecord {
                    rows: Some(Rows::deserialize(SeqAccessDeserializer::new(rows))?),
                    ..CelRecord::default()
                })
            }

            fn visit_map<A: de::MapAccess<'de>>(self, fields: A) -> Result<CelRecord, A::Error> {
                CelRecord::deserialize(MapAccessDeserializer::new(fields))
            }
        }

        deserializer.deserialize_any(AnyForm)
    }
}

/// A picture becomes text only as it is written, so that a large project is never held twice.
#[derive(Deserialize)]
#[serde(from = "Vec<String>")]
pub(super) enum Rows {
    Text(Vec<String>),
    /// With its drawing's size and depth.
    Pixels(Picture, Size, Depth),
}

impl From<Vec<String>> for Rows {
    fn from(lines: Vec<String>) -> Self {
        Self::Text(lines)
    }
}

impl Rows {
    pub(super) fn lines(&self) -> Cow<'_, [String]> {
        match self {
            Self::Text(lines) => Cow::Borrowed(lines),
            Self::Pixels(picture, canvas, depth) => Cow::Owned(rows::write_picture(picture, *canvas, *depth)),
        }
    }
}

impl Serialize for Rows {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.lines().serialize(serializer)
    }
}
