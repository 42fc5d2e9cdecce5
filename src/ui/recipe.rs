//! A picture to be written from the project, which can be written again after an edit.

use std::path::Path;

use super::work::sentence;
use crate::art::{Art, Drawing, DrawingId, Size};
use crate::formats::output::{self, GLOW_ROOM, Shape};
use crate::link::Watch;
use crate::project::Project;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Pixels(Shape),
    /// The screen of the device at this place in the project.
    Glowing {
        device: usize,
        animated: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Recipe {
    pub form: Form,
    /// A drawing or a tag. With neither, all that the device is sent.
    pub subject: Option<DrawingId>,
    /// Its first and last frame, if not all are taken.
    pub range: Option<(usize, usize)>,
    pub scale: u32,
}

impl Recipe {
    pub const fn is_gif(self) -> bool {
        matches!(self.form, Form::Pixels(Shape::Gif) | Form::Glowing { animated: true, .. })
    }

    pub fn drawing(self, art: &Art) -> Result<Drawing, String> {
        let mut drawing =
            self.subject.and_then(|id| art.drawing(id)).ok_or("That drawing is no longer in the project.")?.clone();
        if let Some((first, last)) = self.range {
            drawing.frames = drawing
                .frames
                .get(first..=last)
                .filter(|it| !it.is_empty())
                .ok_or("The drawing has no such frames.")?
                .to_vec();
            drawing.tags.retain(|tag| first <= *tag.frames.start() && *tag.frames.end() <= last);
            drawing.tags.iter_mut().for_each(|tag| tag.frames = tag.frames.start() - first..=tag.frames.end() - first);
        }
        Ok(drawing)
    }

    pub fn room(self) -> Size {
        GLOW_ROOM.scaled(self.scale.into())
    }

    pub fn write(self, project: &Project, path: &Path, watch: &Watch) -> Result<(), String> {
        let (device, animated) = match self.form {
            Form::Pixels(shape) => {
                return output::write_drawing(&self.drawing(&project.art)?, shape, self.scale, path).map_err(sentence);
            }
            Form::Glowing { device, animated } => (device, animated),
        };
        let (mut setup, mut art) = (
            project.devices.get(device).ok_or("That device is no longer in the project.")?.setup.clone(),
            project.art.clone(),
        );
        if let Some(id) = self.subject {
            let id = if self.range.is_some() { art.add(self.drawing(&project.art)?) } else { id };
            setup = setup.alone(id, &art);
        }
        let playback = setup.preview(&setup.export(&art)).map_err(sentence)?;
        output::write_screen(&playback, Some((setup.look(), self.room())), animated, path, watch).map_err(sentence)
    }
}
