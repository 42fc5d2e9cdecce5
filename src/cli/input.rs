//! From INPUT and its flags to a setup and the art that it needs.

use std::path::{Path, PathBuf};

use super::arguments::{BadgeFlags, Choice, Loose, Source, StripFlags};
use super::{Error, console};
use crate::art::convert::Options;
use crate::art::{Art, Drawing};
use crate::devices::badge::Typeface;
use crate::devices::{Job, Kind, Named, Setup, jacdac};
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
    pub notes: Vec<(String, String)>,
}

pub(super) fn which_device() -> Error {
    let kinds: Vec<String> = Kind::all().map(|kind| format!("--device {}", kind.key())).collect();
    Error::Usage(format!("say which kind of device this is for, with {}", kinds.join(" or ")))
}

impl<'a> Input<'a> {
    pub(super) fn read(source: &'a Source) -> Result<Self, Error> {
        let content = match &source.input {
            None => Content::Text(source.text.clone().unwrap_or_default()),
            Some(path) => match formats::read_with(path, source.loose.height)? {
                formats::Input::Project(_) | formats::Input::Foreign(_)
                    if source.loose
                        != Loose {
                            height: source.loose.height,
                            strip: source.loose.strip.clone(),
                            ..Loose::default()
                        } =>
                {
                    return Err(Error::Usage(format!(
                        "{} has its own settings: leave out the flags for pictures and badges",
                        path.display()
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
        if let Setup::Jacdac(strip) = &mut device.setup {
            strip.guessed = true;
            if let (Content::Picture(picture, _), None) = (&self.content, loose.strip.pixels) {
                strip.guess_from(loose.sheet.unwrap_or(picture.drawing.size));
            }
        }
        loose.describe(&mut device.setup)?;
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
                device.setup.driver_mut().isolate(art.add(drawing), &art);
            }
            Content::Text(text) => loose.add_text(text, &mut device.setup, &mut art)?,
        }
        loose.keep_alpha(&mut device.setup, |_| true);
        loose.strip.apply(&mut device.setup)?;
        loose.badge.apply(&mut device.setup, &mut art, 0)?;
        choice.apply_firmware(&mut device.setup)?;
        Ok(Subject { device, art, notes }.supplied())
    }
}

impl Subject {
    /// With the glyphs that its texts need.
    fn supplied(mut self) -> Self {
        Supply::find(&self.art.fonts, &self.device.setup.contents().wanted_glyphs(&self.art)).add_to(&mut self.art);
        self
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
    pub(super) fn implied_kind(&self) -> Option<Kind> {
        self.badge
            .implied_kind()
            .or(self.alpha.then_some(Kind::ActiveLook))
            .or((self.strip != StripFlags::default()).then_some(Kind::Jacdac))
    }

    /// Sets what the flags say of the device itself.
    pub(super) fn describe(&self, setup: &mut Setup) -> Result<(), Error> {
        if let Setup::Badge(badge) = setup {
            badge.panel = self.badge.model.unwrap_or(badge.panel);
        }
        self.strip.apply(setup)
    }

    pub(super) fn keep_alpha(&self, setup: &mut Setup, is_new: impl Fn(crate::art::DrawingId) -> bool) {
        if let Setup::ActiveLook(glasses) = setup {
            glasses.images.iter_mut().for_each(|image| image.alpha |= self.alpha && is_new(image.drawing));
        }
    }

    pub(super) fn add_text(&self, text: &str, setup: &mut Setup, art: &mut Art) -> Result<(), Error> {
        setup.driver_mut().add_text(text, art)?;
        if let Setup::Badge(badge) = setup
            && let Some(message) = badge.messages.last_mut()
        {
            message.invert = self.invert;
        }
        Ok(())
    }

    /// A picture as a drawing for a device. What is lost on the way is added to `notes`.
    pub(super) fn drawing(
        &self,
        picture: &Picture,
        device: &Setup,
        path: &Path,
        notes: &mut Vec<(String, String)>,
    ) -> Result<Drawing, Error> {
        let options = Options {
            fit: self.fit.unwrap_or_default(),
            threshold: self.threshold.unwrap_or(Options::IMPORT.threshold),
            dither: self.dither.unwrap_or_default(),
            invert: self.invert,
            ..Options::IMPORT
        };
        let fitted =
            Settings { options, sheet: self.sheet }.apply(picture, device.target()).map_err(|flaw| flaw.at(path))?;
        notes.extend(fitted.notes.into_iter().map(|note| (fitted.drawing.name.clone(), note)));
        Ok(fitted.drawing)
    }
}

impl BadgeFlags {
    pub(super) fn implied_kind(&self) -> Option<Kind> {
        (*self != Self::default()).then_some(Kind::Badge)
    }

    fn typeface(&self, height: u32, art: &mut Art) -> Result<Typeface, Error> {
        let is = |name: &str| self.font.as_ref().is_some_and(|font| font.as_os_str().eq_ignore_ascii_case(name));
        let Some(name) = self.font.as_ref().filter(|_| !is("regular") && !is("bold")) else {
            return match self.font_size.or(self.baseline).or(self.spacing) {
                Some(_) => Err(Error::Usage("the built-in fonts have one size, baseline and spacing".to_owned())),
                None => Ok(if is("bold") { Typeface::Bold } else { Typeface::Regular }),
            };
        };
        let source = fonts::Source::named(name, "lightloom badge fonts")?;
        let fitting = source.fitting(height, &fonts::TALLEST, Some(self.spacing.unwrap_or(1)));
        let recipe = fonts::Recipe {
            size: self.font_size.unwrap_or(fitting.size),
            baseline: self.baseline.unwrap_or(fitting.baseline),
            ..fitting
        };
        Ok(Typeface::Font(art.add_font(source.font(recipe, []))))
    }

    /// Sets the brightness, and the messages from the `first` on.
    pub(super) fn apply(&self, setup: &mut Setup, art: &mut Art, first: usize) -> Result<(), Error> {
        match setup {
            _ if self.implied_kind().is_none() => {}
            Setup::Badge(badge) => {
                badge.brightness = self.brightness.unwrap_or(badge.brightness);
                badge.panel = self.model.unwrap_or(badge.panel);
                let font = self.typeface(badge.panel.screen().height, art)?;
                for message in badge.messages.iter_mut().skip(first) {
                    message.font = font;
                    (message.mode, message.speed, message.flash, message.marquee) =
                        (self.mode, self.speed, self.flash, self.marquee);
                }
            }
            _ => {
                return Err(Error::Usage(
                    "--mode, --speed, --flash, --marquee, --brightness, --model and --font are for a badge".to_owned(),
                ));
            }
        }
        Ok(())
    }
}

impl StripFlags {
    pub(super) fn apply(&self, setup: &mut Setup) -> Result<(), Error> {
        let Setup::Jacdac(strip) = setup else {
            let wrong =
                "--pixels, --columns, --serpentine, --ring, --arg, --repeats and --strip are for a Jacdac strip";
            return if *self == Self::default() { Ok(()) } else { Err(Error::Usage(wrong.to_owned())) };
        };
        (strip.pixels, strip.strip) = (self.pixels.unwrap_or(strip.pixels), self.strip.or(strip.strip));
        strip.guessed &= self.pixels.is_none();
        strip.shape = match (self.columns, strip.shape) {
            _ if self.ring => jacdac::Shape::Ring,
            (Some(columns), _) => jacdac::Shape::Matrix { columns, serpentine: self.serpentine },
            (_, jacdac::Shape::Matrix { columns, serpentine }) => {
                jacdac::Shape::Matrix { columns, serpentine: serpentine || self.serpentine }
            }
            _ if self.serpentine => return Err(Error::Usage("--serpentine is for a matrix: add --columns".to_owned())),
            (_, shape) => shape,
        };
        if let Some(jacdac::Program::Written(written)) = strip.chosen().map(|index| &mut strip.programs[index]) {
            written.repeats = self.repeats.unwrap_or(written.repeats);
            if !self.arguments.is_empty() {
                written.arguments = self.arguments.join(" ");
            }
        } else if !strip.programs.is_empty() && (self.repeats.is_some() || !self.arguments.is_empty()) {
            console::warn("--repeats and --arg are for a written program, and do nothing to a drawing");
        }
        Ok(())
    }
}
