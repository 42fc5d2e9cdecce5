//! What glasses tell about themselves, and what can be done on them beside a send.

use super::protocol::{
    self, Configuration, Firmware, Grey, Id, Key, Name, Request, Rotation, SCREEN, Settings, Shelf, Step, Version,
};
use super::{Error as GlassesError, Session, export, layout, turn};
use crate::art::{Point, Size};
use crate::devices::{Error, Named};

#[derive(Debug, Clone)]
pub struct Status {
    pub version: Version,
    pub battery: u8,
    pub settings: Settings,
    /// 3.6.3 lists none, and does not tell its room.
    pub configurations: Vec<Configuration>,
    /// All the memory, and what is free.
    pub room: Option<(u32, u32)>,
    /// Of the selected configuration, with an image's size.
    pub items: Vec<(Key, Size)>,
}

/// Something to do at once.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Order {
    /// Changes settings, or shows what has been worked out from a project.
    Requests(Vec<Request>),
    /// A name, or on 3.6.3 a number.
    Select(Name),
    Delete(Name),
    Clear,
    /// An item of the selected configuration. A picture goes in the middle unless it is given a top left corner.
    Show {
        key: Key,
        values: Vec<Vec<u8>>,
        at: Option<Point>,
        delay: u16,
    },
}

impl Status {
    pub async fn read(session: &mut Session<'_>) -> Result<Self, Error> {
        let (new, mut items) = (session.firmware() == Firmware::Four, Vec::new());
        for &shelf in Shelf::ALL.iter().filter(|shelf| new || matches!(shelf, Shelf::Image | Shelf::Font)) {
            items.extend(
                session
                    .list(shelf)
                    .await?
                    .into_iter()
                    .map(|(id, height, width)| (Key(shelf, id), Size::new(width.into(), height.into()))),
            );
        }
        items.sort_by_key(|(key, _)| *key);
        Ok(Self {
            version: session.version,
            battery: session.battery().await?,
            settings: session.settings().await?,
            configurations: if new { session.configurations().await? } else { Vec::new() },
            room: if new { Some(session.room().await?) } else { None },
            items,
        })
    }

    /// The one that was selected last.
    pub fn selected(&self) -> Option<&Configuration> {
        self.configurations.iter().max_by_key(|configuration| configuration.used)
    }
}

impl Order {
    pub async fn give(self, session: &mut Session<'_>) -> Result<(), Error> {
        let (firmware, missing) =
            (session.firmware(), |name: &Name| GlassesError::NoSuchConfiguration(name.to_string()));
        let requests = match (self, firmware) {
            (Self::Requests(requests), _) => requests,
            (Self::Clear, _) => export::cleared(firmware),
            (Self::Select(name), Firmware::Three) => {
                vec![Request::SelectNumbered(name.to_string().parse().or(Err(missing(&name)))?)]
            }
            (Self::Delete(_), Firmware::Three) => {
                return Err(GlassesError::TooOld(session.revision(), "delete a configuration").into());
            }
            (ref order @ (Self::Select(ref name) | Self::Delete(ref name)), Firmware::Four) => {
                match (session.configurations().await?.into_iter().find(|other| other.name == *name), order) {
                    (None, _) => return Err(missing(name).into()),
                    (Some(_), Self::Select(_)) => vec![Request::Select(name.clone())],
                    (Some(found), _) if found.system => return Err(GlassesError::System(name.to_string()).into()),
                    (Some(_), _) => vec![Request::DeleteConfiguration(name.clone())],
                }
            }
            (Self::Show { key: Key(Shelf::Page | Shelf::Animation, _), .. }, Firmware::Three) => {
                return Err(GlassesError::TooOld(session.revision(), "show a page or an animation").into());
            }
            (Self::Show { key, values, at, delay }, _) => export::cleared(firmware)
                .into_iter()
                .chain([show(key, size_of(key, session).await?, values, at, delay)])
                .collect(),
        };
        session.perform(&requests).await
    }
}

/// Only an image's is known.
async fn size_of(key: Key, session: &mut Session<'_>) -> Result<Size, Error> {
    let listed = (session.firmware() == Firmware::Four
        && layout::built_in_font(key.1).filter(|_| key.0 == Shelf::Font).is_none())
        || key.0 == Shelf::Image;
    if !listed {
        return Ok(Size::new(0, 0));
    }
    let (_, height, width) =
        session.list(key.0).await?.into_iter().find(|(id, ..)| *id == key.1).ok_or(GlassesError::NoSuchItem(key))?;
    Ok(Size::new(width.into(), height.into()))
}

fn show(Key(shelf, id): Key, size: Size, values: Vec<Vec<u8>>, at: Option<Point>, delay: u16) -> Request {
    let (first, area) = (values.first().cloned().unwrap_or_default(), layout::SAFE_AREA);
    match shelf {
        Shelf::Layout => Request::ShowLayout(id, first),
        Shelf::Page => Request::ShowPage(id, values),
        Shelf::Gauge => Request::ShowGauge(id, protocol::from_latin(&first).parse().unwrap_or(100).min(100)),
        Shelf::Image => Request::ShowImage(id, turn::on_screen(at.unwrap_or(size.centred_in(SCREEN)), size)),
        // The glasses do not tell an animation's size, so it is placed by its bottom right corner.
        Shelf::Animation => Request::Play(Step::Animation {
            handler: 0,
            id,
            delay,
            repeat: layout::FOR_EVER,
            at: turn::on_screen(at.unwrap_or(area.last()), Size::new(1, 1)),
        }),
        Shelf::Font => Request::Text {
            at: turn::on_screen(at.unwrap_or(area.at), Size::new(1, 1)),
            rotation: Rotation::Normal,
            font: Id(id.0),
            grey: Grey::WHITE,
            text: first,
        },
    }
}
