//! A project as it is written, and the checks that what is read makes sense.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::drawings::DrawingRecord;
use super::fonts::FontRecord;
use super::{Flaw, VERSION, flaw};
use crate::art::Art;
use crate::project::{Device, Project};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Project", deny_unknown_fields)]
pub(super) struct ProjectRecord {
    pub(super) version: u32,
    #[serde(default)]
    devices: Vec<Device>,
    #[serde(default)]
    drawings: Vec<DrawingRecord>,
    #[serde(default)]
    fonts: Vec<FontRecord>,
}

impl ProjectRecord {
    pub(super) fn of(project: &Project) -> Self {
        Self {
            version: VERSION,
            devices: project.devices.clone(),
            drawings: project.art.drawings.iter().map(DrawingRecord::of).collect(),
            fonts: project.art.fonts.iter().map(FontRecord::of).collect(),
        }
    }

    pub(super) fn into_project(self) -> Result<Project, Flaw> {
        match self.version {
            0 => return Err(flaw("version", "there is no version 0")),
            version if version > VERSION => return Err(Flaw::Newer(version)),
            _ => {}
        }
        let (mut drawings, mut fonts) = (HashSet::new(), HashSet::new());
        if let Some((item, id)) =
            self.drawings.iter().flat_map(DrawingRecord::ids).find(|(_, id)| !drawings.insert(*id))
        {
            return Err(flaw(item, format!("another drawing has the id {} too", id.0)));
        } else if let Some(twin) = self.fonts.iter().find(|font| !fonts.insert(font.id)) {
            return Err(flaw(format!("font “{}”", twin.name), format!("another font has the id {} too", twin.id.0)));
        }
        for Device { name, setup } in &self.devices {
            let drawing =
                setup.contents().drawings().into_iter().find(|id| !drawings.contains(id)).map(|id| ("drawing", id.0));
            let font = setup.contents().fonts().into_iter().find(|id| !fonts.contains(id)).map(|id| ("font", id.0));
            if let Some((kind, id)) = drawing.or(font) {
                return Err(flaw(
                    format!("device “{name}”"),
                    format!("it uses {kind} {id}, and the project has none with that id"),
                ));
            }
        }
        let mut art = Art::default();
        art.fonts = self.fonts.into_iter().map(FontRecord::into_font).collect::<Result<_, _>>()?;
        art.drawings =
            self.drawings.into_iter().map(|record| record.into_drawing(&art.fonts)).collect::<Result<_, _>>()?;
        art.refresh();
        Ok(Project { art, devices: self.devices })
    }
}
