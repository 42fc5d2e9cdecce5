//! The dialogs. One is open at a time, and ends in a [`Deed`] or in nothing.

pub mod blank;
pub mod clashes;
pub mod export;
pub mod font;
pub mod generate;
mod help;
pub mod import;
pub mod path;
pub mod recolour;
pub mod resize;
mod sheet;

use iced::widget::{Column, column, row, text};
use iced::{Element, Fill, Task};

use self::sheet::Sheet;
use super::deed::{Deed, Intent, Item, Question};
use super::icons::Icon;
use super::pages;
use super::purpose::{Export, Purpose};
use super::theme::{self, Emphasis, NEAR};
use super::widgets::{Names, action, button, dim, field, remark, shortened, strong};
use super::work::sentence;
use crate::devices::{Report, Severity};
use crate::project::recovery::Orphan;

pub enum Dialog {
    NewProject,
    AddDevice,
    NewDrawing(blank::Form),
    Import(Box<import::Form>),
    Export(export::Form),
    Generate(Box<generate::Form>),
    Resize(resize::Form),
    Font(Box<font::Form>),
    Clashes(Box<clashes::Form>),
    Recolour(recolour::Form),
    Rename(Item, String),
    Confirm(Question),
    /// With the project's name.
    Unsaved(String, Intent),
    Recover(Vec<Orphan>),
    /// What a device's setup can be written as.
    Exports(Vec<Export>),
    Problems,
    Shortcuts,
    About,
}

#[derive(Debug, Clone)]
pub enum Message {
    Accept,
    Cancel,
    Decide(Deed),
    Name(String),
    Blank(blank::Message),
    Import(import::Message),
    Export(super::recipe::Recipe),
    Generate(generate::Message),
    Resize(resize::Message),
    Font(font::Message),
    Clashes(clashes::Message),
    Recolour(recolour::Message),
}

pub enum Event {
    Cancelled,
    /// The dialog stays open meanwhile.
    Browse(Purpose),
    /// It was accepted before its result was ready, and is to be accepted again then.
    Waiting,
    Decided(Deed),
}

impl Dialog {
    /// The id of the field that takes the keys at first.
    pub fn first_field(&self) -> &'static str {
        match self {
            Self::Generate(_) => "Words",
            Self::Resize(_) => "Width",
            Self::Export(_) => "Scale",
            _ => "Name",
        }
    }

    pub fn update(&mut self, message: Message) -> Option<Event> {
        match (message, self) {
            (Message::Cancel, _) | (Message::Accept, Self::Problems | Self::Shortcuts | Self::About) => {
                return Some(Event::Cancelled);
            }
            (Message::Accept, dialog) if dialog.is_working() => return Some(Event::Waiting),
            (Message::Accept, dialog) => return dialog.deed().map(Event::Decided),
            (Message::Decide(deed), _) => return Some(Event::Decided(deed)),
            (Message::Name(typed), Self::Rename(_, name)) => *name = typed,
            (Message::Blank(message), Self::NewDrawing(form)) => form.update(message),
            (Message::Import(message), Self::Import(form)) => form.update(message),
            (Message::Export(recipe), Self::Export(form)) => form.recipe = recipe,
            (Message::Generate(message), Self::Generate(form)) => form.update(message),
            (Message::Font(font::Message::Browse), _) => return Some(Event::Browse(Purpose::Font)),
            (Message::Font(message), Self::Font(form)) => form.update(message),
            (Message::Clashes(message), Self::Clashes(form)) => form.update(message),
            (Message::Resize(message), Self::Resize(form)) => form.update(message),
            (Message::Recolour(message), Self::Recolour(form)) => form.update(message),
            // Work that ended after its dialog had closed.
            _ => {}
        }
        None
    }

    pub fn settle(&mut self) -> Task<Message> {
        match self {
            Self::Import(form) => form.settle().map(Message::Import),
            Self::Generate(form) => form.settle().map(Message::Generate),
            Self::Font(form) => form.settle().map(Message::Font),
            Self::Resize(form) => form.settle().map(Message::Resize),
            Self::Recolour(form) => form.settle().map(Message::Recolour),
            _ => Task::none(),
        }
    }

    /// Whether its result is still being worked out.
    pub fn is_working(&self) -> bool {
        match self {
            Self::Import(form) => form.is_working(),
            Self::Generate(form) => form.is_working(),
            Self::Font(form) => form.is_working(),
            Self::Resize(form) => form.is_working(),
            Self::Recolour(form) => form.is_working(),
            _ => false,
        }
    }

    /// What Enter or the main button does now.
    fn deed(&self) -> Option<Deed> {
        match self {
            Self::NewDrawing(form) => form.deed(),
            Self::Import(form) => form.deed(),
            Self::Export(form) => form.deed(),
            Self::Generate(form) => form.deed(),
            Self::Font(form) => form.deed(),
            Self::Clashes(form) => Some(form.deed()),
            Self::Resize(form) => form.deed(),
            Self::Recolour(form) => form.deed(),
            Self::Rename(item, name) => {
                Some(name.trim()).filter(|name| !name.is_empty()).map(|name| Deed::Rename(*item, name.to_owned()))
            }
            Self::Unsaved(_, intent) => Some(Deed::SaveThen(intent.clone())),
            Self::Recover(orphans) => orphans.first().map(|orphan| Deed::Begin(Intent::Recover(orphan.clone()))),
            _ => None,
        }
    }

    pub fn view<'a>(&'a self, report: Option<&'a Report>) -> Element<'a, Message> {
        let cancel = || action(None, "Cancel", Emphasis::Normal, Some(Message::Cancel));
        let form = |sheet: Sheet<'a, Message>, verb| {
            let accept = (self.is_working() || self.deed().is_some()).then_some(Message::Accept);
            sheet.button(cancel()).button(action(None, verb, Emphasis::Primary, accept))
        };
        let closed =
            |sheet: Sheet<'a, Message>| sheet.button(action(None, "Close", Emphasis::Normal, Some(Message::Cancel)));
        let decide = |verb, emphasis, deed| action(None, verb, emphasis, Some(Message::Decide(deed)));
        let sheet = match self {
            Self::NewProject => {
                Sheet::new("New project", pages::cards(|kind| Message::Decide(Deed::Begin(Intent::Create(kind)))))
                    .wide()
                    .button(cancel())
            }
            Self::AddDevice => Sheet::new("Add a device", pages::cards(|kind| Message::Decide(Deed::AddDevice(kind))))
                .wide()
                .button(cancel()),
            Self::NewDrawing(blank) => form(Sheet::new("New drawing", blank.view().map(Message::Blank)), "Create"),
            Self::Import(import) => {
                form(Sheet::new(import.title(), import.view().map(Message::Import)).wide(), import.verb())
            }
            Self::Export(export) => {
                form(Sheet::new("Export a picture", export.view().map(Message::Export)).width(540.0), "Export…")
            }
            Self::Generate(generate) => {
                form(Sheet::new(generate.title(), generate.view().map(Message::Generate)).wide(), "Generate")
            }
            Self::Font(font) => form(Sheet::new("Font", font.view().map(Message::Font)).wide(), "Make the font"),
            Self::Clashes(clashes) => {
                form(Sheet::new("These ids are taken", clashes.view().map(Message::Clashes)).wide(), "Import")
            }
            Self::Resize(resize) => {
                form(Sheet::new(resize.title(), resize.view().map(Message::Resize)).wide(), "Apply")
            }
            Self::Recolour(recolour) => {
                form(Sheet::new("Replace a colour", recolour.view().map(Message::Recolour)).wide(), "Replace")
            }
            Self::Rename(_, name) => form(
                Sheet::new("New name", field("Name", name.as_str(), |name| Message::Name(name.to_owned()))),
                "Rename",
            ),
            Self::Confirm(Question { title, detail, verb, deed, rather }) => {
                let sheet = Sheet::new(title.as_str(), text(detail)).button(cancel());
                let sheet = rather
                    .iter()
                    .fold(sheet, |sheet, (verb, deed)| sheet.button(decide(*verb, Emphasis::Normal, deed.clone())));
                sheet.button(decide(*verb, Emphasis::Danger, deed.clone()))
            }
            Self::Unsaved(name, intent) => {
                let sheet = Sheet::new(
                    format!("Save “{}”?", shortened(name, 30)),
                    text("It has changes that will be lost otherwise."),
                );
                form(sheet.button(decide("Don't save", Emphasis::Quiet, Deed::Discard(intent.clone()))), "Save")
            }
            Self::Recover(orphans) => {
                let names = Names::of(orphans.iter().map(|orphan| &orphan.name));
                let offer = |orphan: &Orphan| {
                    let when = chrono::DateTime::<chrono::Local>::from(orphan.kept).format("%-d %b, %H:%M").to_string();
                    let buttons = [
                        decide("Discard", Emphasis::Quiet, Deed::Forget(orphan.clone())),
                        decide("Recover", Emphasis::Primary, Deed::Begin(Intent::Recover(orphan.clone()))),
                    ];
                    row![names.label(&orphan.name), dim(when)]
                        .extend(buttons.map(Element::from))
                        .spacing(NEAR)
                        .align_y(iced::Center)
                        .into()
                };
                let list = Column::new()
                    .push(dim("Lightloom did not close as it should, and has kept this."))
                    .extend(orphans.iter().map(offer));
                Sheet::new("Unsaved work", list.spacing(NEAR)).button(action(
                    None,
                    "Later",
                    Emphasis::Normal,
                    Some(Message::Cancel),
                ))
            }
            Self::Exports(exports) => {
                let offer = |&export: &Export| {
                    button(column![strong(export.title), dim(export.about)].spacing(2))
                        .width(Fill)
                        .padding(12)
                        .style(Emphasis::Normal.style())
                        .on_press(Message::Decide(Deed::Choose(Purpose::ExportDevice(export))))
                        .into()
                };
                Sheet::new("Export for the device", column(exports.iter().map(offer)).spacing(NEAR)).button(cancel())
            }
            Self::Problems => closed(Sheet::new("Problems", problems(report)).wide()),
            Self::Shortcuts => closed(Sheet::new("Keyboard shortcuts", help::shortcuts()).width(960.0)),
            Self::About => closed(Sheet::new(concat!("Lightloom ", env!("CARGO_PKG_VERSION")), help::about())),
        };
        sheet.into()
    }
}

fn problems<'a>(report: Option<&Report>) -> Element<'a, Message> {
    let problems = report.map_or(&[][..], |report| &report.problems);
    if problems.is_empty() {
        return remark(Icon::CircleCheck, theme::tones().good, "Nothing stands in the way of sending.");
    }
    let lines = problems.iter().map(|problem| match problem.severity {
        Severity::Error => remark(
            Icon::CircleAlert,
            theme::tones().warning,
            format!("{} Nothing is sent until this is mended.", sentence(problem)),
        ),
        Severity::Warning => remark(Icon::TriangleAlert, theme::tones().accent, sentence(problem)),
    });
    Column::with_children(lines).spacing(NEAR).into()
}

/// Something went wrong, and the user has to know.
pub struct Failure {
    pub title: &'static str,
    pub cause: String,
}

impl Failure {
    pub fn view<'a, M: Clone + 'a>(&'a self, dismiss: M) -> Element<'a, M> {
        let cause = text(&self.cause).wrapping(text::Wrapping::WordOrGlyph);
        Sheet::new(self.title, cause).button(action(None, "OK", Emphasis::Primary, Some(dismiss))).into()
    }
}
