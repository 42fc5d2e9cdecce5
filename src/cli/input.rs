//! From INPUT and its flags to a setup and the art that it needs.

use std::path::{Path, PathBuf};

use super::arguments::{Choice, Loose, Shared, Source, Switch};
use super::device::{Added, Flags, Notes};
use super::{Error, console, profile};
use crate::art::convert::Options;
use crate::art::{Art, Drawing, Scaling};
use crate::devices::{Job, Kind, Named, Setup};
use crate::disk;
use crate::formats::fonts::{self, Supply};
use crate::formats::import::Settings;
use crate::formats::{self, Picture};
use crate::project::{Device, Project};

/// INPUT once it has been read, when the kind of device may not be known yet.
pub(super) struct Input<'a> {
    source: &'a Source,
    content: Content,
}

enum Content {
    /// With what was lost in reading it.
    Project(Project, Vec<String>),
    Picture(Picture, PathBuf),
    Text(String),
}

/// What goes to one device.
pub(super) struct Subject {
    pub device: Device,
    pub art: Art,
    /// What was lost in reading the input.
    pub notes: Notes,
}

pub(super) fn which_device() -> Error {
    let kinds: Vec<String> = Kind::all().map(|kind| format!("--device {}", kind.key())).collect();
    Error::Usage(format!("say which kind of device this is for, with {}", kinds.join(" or ")))
}

impl<'a> Input<'a> {
    pub(super) fn read(source: &'a Source) -> Result<Self, Error> {
        let content = match &source.input {
            None => Content::Text(source.text.clone().unwrap_or_default()),
            Some(path) => match formats::read_with(path, &source.loose.font_request())? {
                formats::Input::Project(_) | formats::Input::Foreign(_) if source.loose.needs_loose_input() => {
                    let devices = Kind::all().filter_map(|kind| profile(kind).loose_only);
                    return Err(Error::Usage(format!(
                        "{} has its own settings: leave out the flags for {}",
                        path.display(),
                        ["pictures"].into_iter().chain(devices).collect::<Vec<_>>().join(" and ")
                    )));
                }
                formats::Input::Project(project) => Content::Project(project, Vec::new()),
                formats::Input::Foreign(foreign) => Content::Project(foreign.project, foreign.notes),
                formats::Input::Picture(picture) => Content::Picture(picture, path.clone()),
            },
        };
        Ok(Self { source, content })
    }

    /// The name by which a device's ledger knows this input.
    pub(super) fn origin(&self) -> String {
        self.source
            .input
            .as_deref()
            .map_or_else(|| Job::TEXT.to_owned(), |path| disk::absolute(path).to_string_lossy().into_owned())
    }

    /// The kind of device, if the flags or the input settle it.
    pub(super) fn kind(&self) -> Result<Option<Kind>, Error> {
        match &self.content {
            Content::Project(project, _) => self.source.choice.kind_in(project),
            _ => Ok(self.source.choice.device.or(self.source.loose.implied_kind())),
        }
    }

    /// All drawings and fonts, whichever device they are for.
    pub(super) fn art(&self) -> Result<Art, Error> {
        let Content::Project(project, _) = &self.content else { return Ok(self.sole_subject()?.art) };
        let mut art = project.art.clone();
        Supply::find(&art.fonts, &project.wanted_glyphs()).add_to(&mut art);
        Ok(art)
    }

    /// The input for the one device that it and the flags settle.
    pub(super) fn sole_subject(&self) -> Result<Subject, Error> {
        self.subject(self.kind()?.ok_or_else(which_device)?)
    }

    /// Every device of a project unless the flags choose one.
    pub(super) fn subjects(&self) -> Result<Vec<Subject>, Error> {
        let Choice { device, setup, firmware } = &self.source.choice;
        match &self.content {
            Content::Project(project, _) if device.is_none() && setup.is_none() && project.devices.len() > 1 => {
                let subject = |device: &Device| {
                    let mut device = device.clone();
                    if let Some(firmware) = firmware {
                        device.setup.driver_mut().assume(*firmware);
                    }
                    Subject { device, art: project.art.clone(), notes: Vec::new() }.supplied()
                };
                Ok(project.devices.iter().map(subject).collect())
            }
            _ => Ok(vec![self.sole_subject()?]),
        }
    }

    pub(super) fn subject(&self, kind: Kind) -> Result<Subject, Error> {
        let Source { choice, loose, .. } = self.source;
        let (mut device, mut art, mut notes) =
            (Device { name: kind.model().product.to_owned(), setup: kind.setup() }, Art::default(), vec![]);
        let size = match &self.content {
            Content::Picture(picture, _) => Some(loose.sheet.unwrap_or(picture.drawing.size)),
            _ => None,
        };
        loose.flags().for_each(|flags| flags.guess(&mut device.setup, size));
        loose.describe(&mut device.setup)?;
        let mut added = Added::default();
        match &self.content {
            Content::Project(project, lost) => {
                art = project.art.clone();
                notes.extend(lost.iter().map(|note| (self.origin(), note.clone())));
                if let Some(index) = choice.device_in(project, kind)? {
                    device = project.devices[index].clone();
                } else {
                    // A project made for another device: its drawings serve this one too.
                    let driver = device.setup.driver_mut();
                    let left_out = art.drawings.iter().filter(|drawing| !driver.adopt(drawing.id, &art));
                    notes.extend(
                        left_out.map(|drawing| (drawing.name.clone(), "the device has no room for it".to_owned())),
                    );
                }
            }
            Content::Picture(picture, path) => {
                let drawing = loose.drawing(picture, &device.setup, path, &mut notes)?;
                let drawing = art.add(drawing);
                device.setup.driver_mut().isolate(drawing, &art);
                added.drawings.push(drawing);
            }
            Content::Text(text) => {
                let said = fonts::add_text(&mut device.setup, text, &mut art)?;
                notes.extend(said.into_iter().map(|note| (text.clone(), note)));
                added.text = true;
            }
        }
        loose.flags().try_for_each(|flags| flags.overrule(&mut device.setup))?;
        notes.extend(loose.dress(&added, &mut device.setup, &mut art)?);
        choice.apply_firmware(&mut device.setup)?;
        Ok(Subject { device, art, notes }.supplied())
    }
}

impl Subject {
    /// With the glyphs that its texts need.
    fn supplied(mut self) -> Self {
        let mut wanted = self.device.setup.contents().wanted_glyphs(&self.art);
        wanted.extend(self.art.wanted_glyphs());
        Supply::find(&self.art.fonts, &wanted).add_to(&mut self.art);
        self
    }

    /// With nothing to send but the item of this name, if one is named. A tag also goes by its own name alone.
    pub(super) fn narrowed(mut self, item: Option<&str>) -> Result<Self, Error> {
        let Some(name) = item else { return Ok(self) };
        let (driver, art) = (self.device.setup.driver_mut(), &self.art);
        let exact = art.showable().find(|drawing| drawing.name == name);
        let drawing = exact.or_else(|| art.showable().find(|drawing| drawing.name.eq_ignore_ascii_case(name)));
        let tags =
            art.drawings.iter().flat_map(|drawing| &drawing.tags).filter(|tag| tag.name.eq_ignore_ascii_case(name));
        match (drawing, tags.filter_map(|tag| art.drawing(tag.id)).collect::<Vec<_>>().as_slice()) {
            (Some(drawing), _) | (None, &[drawing]) => driver.isolate(drawing.id, art),
            (None, []) if driver.isolate_named(name, art) => {}
            (None, []) => {
                let names = listed(art.showable().map(|drawing| &drawing.name));
                return Err(Error::Failed(format!("there is no item called {name:?}: the drawings are {names}")));
            }
            (None, tags) => {
                let names = listed(tags.iter().map(|tag| &tag.name));
                return Err(Error::Usage(format!("several tags are called {name:?}: choose one of {names}")));
            }
        }
        Ok(self)
    }

    pub(super) fn print_notes(&self) {
        self.notes.iter().for_each(|(item, note)| console::warn(format_args!("“{item}”: {note}")));
    }
}

impl Choice {
    /// The kind that the flags name, or that all of a project's devices are.
    pub(super) fn kind_in(&self, project: &Project) -> Result<Option<Kind>, Error> {
        let named = self.named_in(project)?.map(|index| project.devices[index].setup.kind());
        let first = project.devices.first().map(|device| device.setup.kind());
        let only = first.filter(|&kind| project.devices.iter().all(|device| device.setup.kind() == kind));
        match (self.device, named) {
            (Some(kind), Some(other)) if kind != other => {
                Err(Error::Usage(format!("--setup names a device that is no {kind}")))
            }
            (kind, named) => Ok(kind.or(named).or(only)),
        }
    }

    fn named_in(&self, project: &Project) -> Result<Option<usize>, Error> {
        let find = |name: &String| {
            let index = project.devices.iter().position(|device| device.name.eq_ignore_ascii_case(name));
            index.ok_or_else(|| {
                Error::Usage(format!(
                    "the project has no device called {name:?}: it has {}",
                    listed(project.devices.iter().map(|d| &d.name))
                ))
            })
        };
        self.setup.as_ref().map(find).transpose()
    }

    /// The project's device of a kind, if it has one.
    pub(super) fn device_in(&self, project: &Project, kind: Kind) -> Result<Option<usize>, Error> {
        let names: Vec<_> =
            project.devices.iter().filter(|device| device.setup.kind() == kind).map(|device| &device.name).collect();
        match self.named_in(project)? {
            None if names.len() > 1 => Err(Error::Usage(format!("choose with --setup one of {}", listed(names)))),
            named => Ok(named.or(project.device_of(kind))),
        }
    }

    pub(super) fn apply_firmware(&self, setup: &mut Setup) -> Result<(), Error> {
        setup.driver_mut().insist(self.firmware.is_some());
        match self.firmware {
            Some(firmware) if !setup.driver_mut().assume(firmware) => {
                Err(Error::Usage(format!("the {} has no firmware {:?}", setup.kind().model().product, firmware.key())))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| format!("{name:?}")).collect();
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}

impl Loose {
    fn flags(&self) -> impl Iterator<Item = &dyn Flags> {
        Kind::all().map(|kind| self.devices.of(kind))
    }

    pub(super) fn implied_kind(&self) -> Option<Kind> {
        Kind::all().find(|&kind| self.devices.of(kind).are_given() || (self.alpha && Shared::Alpha.is_heeded_by(kind)))
    }

    /// Whether a flag was given that an input with its own settings would pass over.
    fn needs_loose_input(&self) -> bool {
        let Self {
            fit,
            threshold,
            dither,
            invert,
            icon,
            nearest,
            original_size,
            crop,
            sheet,
            alpha,
            height: _,
            characters: _,
            variant: _,
            devices,
        } = self;
        let for_pictures = fit.is_some()
            || threshold.is_some()
            || dither.is_some()
            || sheet.is_some()
            || icon.is_some()
            || crop.is_some()
            || [invert, nearest, original_size, alpha].contains(&&true);
        for_pictures || Kind::all().any(|kind| profile(kind).loose_only.is_some() && devices.of(kind).are_given())
    }

    /// Sets what the flags say of the device itself.
    pub(super) fn describe(&self, setup: &mut Setup) -> Result<(), Error> {
        self.flags().try_for_each(|flags| flags.describe(setup))
    }

    /// Sets how what was added is shown. Tells what is to be said of the font that it is given, by the font's name.
    pub(super) fn dress(&self, added: &Added, setup: &mut Setup, art: &mut Art) -> Result<Notes, Error> {
        let mut notes = Vec::new();
        self.flags().try_for_each(|flags| flags.dress(added, self, setup, art, &mut notes))?;
        Ok(notes)
    }

    /// A picture as a drawing for a device. What is lost on the way is added to `notes`.
    pub(super) fn drawing(
        &self,
        picture: &Picture,
        device: &Setup,
        path: &Path,
        notes: &mut Notes,
    ) -> Result<Drawing, Error> {
        let options = Options {
            fit: self.fit.unwrap_or_default(),
            threshold: self.threshold.unwrap_or(Options::IMPORT.threshold),
            dither: self.dither.unwrap_or_default(),
            invert: self.invert,
            scaling: if self.nearest { Scaling::Nearest } else { Scaling::Area },
            ..Options::IMPORT
        };
        let fitted = Settings {
            options,
            sheet: self.sheet,
            crop: self.crop,
            icon: self.icon.map(|it| matches!(it, Switch::On)),
            keeps_size: self.original_size,
        }
        .apply(picture, device.target())
        .map_err(|flaw| flaw.at(path))?;
        notes.extend(fitted.notes.into_iter().map(|note| (fitted.drawing.name.clone(), note)));
        Ok(fitted.drawing)
    }
}
