//! The whole window's state, and which part gets which message.

mod choosing;
mod commands;
mod deeds;
mod deleting;
mod files;
mod finder;
mod fonts;
mod input;
mod pages;
mod view;

use std::path::PathBuf;
use std::sync::Arc;

use iced::{Point, Size, Task, Theme};

use self::files::Files;
use super::commands::Command;
use super::deed::Item;
use super::dialogs::{self, Dialog, Failure};
use super::editor::{self, Clip, Editor, Refusal};
use super::envelope::Envelope;
use super::frame::menus::{self, Popup};
use super::frame::picker::{self, Picker};
use super::frame::{sidebar, start};
use super::pages::Pages;
use super::preferences::Preferences;
use super::preview::{self, Preview};
use super::safekeeping::{self, Safekeeping};
use super::talk::Lines;
use super::talk::live::{self, Live};
use super::talk::sender::{self, Sender};
use super::widgets::{Input, Keyboard};
use super::work::{Derived, Done};
use super::{Host, font, theme};
use crate::art::font::Font;
use crate::art::{Drawing, DrawingId, Spot};
use crate::devices::{Job, Kind};
use crate::disk::DataFolder;
use crate::project::recovery::Keeper;
use crate::project::{Device, Document, Project};

#[derive(Debug, Clone)]
pub enum Message {
    Input(Input),
    Command(Command),
    Menus(menus::Message),
    Start(start::Message),
    Sidebar(sidebar::Message),
    Editor(editor::Message),
    Font(font::Message),
    Pages(Envelope),
    Glyphs(fonts::Found),
    Preview(preview::Message),
    Picker(picker::Message),
    Sender(sender::Message),
    Live(live::Message),
    Dialog(dialogs::Message),
    Files(files::Message),
    Finder(finder::Message),
    Safekeeping(safekeeping::Message),
    Remembered(Done<()>),
    ChooseDevice(usize),
    Pasted(Option<Clip>),
    Minimised(bool),
    DismissFailure,
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Page {
    /// No project is open.
    Start,
    Drawing,
    Font,
    Device,
}

pub struct App {
    host: Arc<dyn Host>,
    data: DataFolder,
    window: Size,
    document: Document,
    page: Page,
    /// The device that is previewed and sent to.
    device: usize,
    editor: Editor,
    font: font::Page,
    pages: Pages,
    start: start::Page,
    posters: sidebar::Posters,
    preview: Preview,
    picker: Picker,
    sender: Sender,
    live: Live,
    lines: Lines,
    glyphs: fonts::Glyphs,
    files: Files,
    safekeeping: Safekeeping,
    remembered: Derived<Preferences, ()>,
    light: bool,
    finder: Option<finder::Finder>,
    popup: Option<Popup>,
    dialog: Option<Dialog>,
    /// Whether the dialog is accepted as soon as its result is ready.
    accepting: bool,
    /// In place of a file chooser, above the dialog that may have asked for it.
    path: Option<dialogs::path::Form>,
    keyboard: Keyboard,
    /// Above any dialog, so that what was entered there is kept.
    failure: Option<Failure>,
    /// In the status bar until the next click or key.
    notice: Option<Result<String, Refusal>>,
    clip: Option<Clip>,
    last_click: Point,
    file_hovering: bool,
    is_minimised: bool,
}

impl App {
    pub fn new(host: Arc<dyn Host>, data: DataFolder, file: Option<PathBuf>) -> (Self, Task<Message>) {
        let preferences = Preferences::load(&data);
        let app = Self {
            host,
            safekeeping: Safekeeping::new(Keeper::new(&data)),
            remembered: Derived::default(),
            light: preferences.light,
            finder: None,
            start: start::Page::new(&data),
            data,
            window: preferences.size(),
            document: Document::new(Project::default(), ""),
            page: Page::Start,
            device: 0,
            editor: Editor::default(),
            font: font::Page::default(),
            pages: Default::default(),
            posters: Default::default(),
            preview: Preview::default(),
            picker: Picker::remembering(&preferences),
            sender: Sender::default(),
            live: Live::default(),
            lines: Default::default(),
            glyphs: Default::default(),
            files: Files::default(),
            popup: None,
            dialog: None,
            accepting: false,
            path: None,
            keyboard: Keyboard::default(),
            failure: None,
            notice: None,
            clip: None,
            last_click: Point::ORIGIN,
            file_hovering: false,
            is_minimised: false,
        };
        let start = files::read(file.into_iter().collect()).chain(app.look_for_orphans(None));
        (app, start)
    }

    pub fn title(&self) -> String {
        match (self.page, self.document.is_modified()) {
            (Page::Start, _) => "Lightloom".to_owned(),
            (_, modified) => format!("{}{} – Lightloom", self.document.name(), if modified { " •" } else { "" }),
        }
    }

    pub fn theme(&self) -> Theme {
        theme::choose(self.light);
        theme::theme()
    }

    fn preferences(&self) -> Preferences {
        Preferences { size: (self.window.width, self.window.height), light: self.light, devices: self.picker.choices() }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn current_cel(&self) -> Spot {
        self.editor.at
    }

    pub fn update(&mut self, message: Message) -> Task<Message> {
        let (revision, layer, keyboard) = (self.document.revision(), self.top_layer(), self.keyboard.clone());
        let task = self.route(message);
        // Nothing behind a menu or a dialog keeps the keys.
        if layer != self.top_layer() && keyboard == self.keyboard {
            self.keyboard.take_back();
        }
        // The result of a send covers the colours and layers, and is about the project as it was.
        if revision != self.document.revision() {
            self.sender.dismiss();
        }
        Task::batch([task, self.settle()])
    }

    fn route(&mut self, message: Message) -> Task<Message> {
        match message {
            Message::Input(input) => return self.take_input(input),
            Message::Command(command)
            | Message::Editor(editor::Message::Command(command))
            | Message::Font(font::Message::Editor(editor::Message::Command(command)))
            | Message::Font(font::Message::Command(command))
            | Message::Menus(menus::Message::Command(command))
            | Message::Start(start::Message::Command(command))
            | Message::Sidebar(sidebar::Message::Command(command)) => return self.run(command),
            Message::Menus(menus::Message::Show(popup)) => self.popup = popup,
            Message::Start(start::Message::Begin(intent)) => return self.guard(intent),
            Message::Sidebar(sidebar::Message::Open(item)) => self.open(item),
            Message::Sidebar(sidebar::Message::Menu(item)) => {
                self.open(item);
                self.popup = Some(Popup::Context(item, self.last_click));
            }
            Message::Sidebar(sidebar::Message::Dropped(Item::Drawing(id))) if self.editor.timeline.is_carrying() => {
                self.with_editor(|editor, document| editor.carry_to(id, document));
                self.open(Item::Drawing(id));
            }
            Message::Sidebar(sidebar::Message::Dropped(_)) => {}
            Message::Editor(message) | Message::Font(font::Message::Editor(message)) => {
                self.with_editor(|editor, document| editor.update(message, document))
            }
            Message::Font(message) => {
                let event = self.font.update(message, &mut self.document);
                return self.take_event(event);
            }
            Message::Pages(message) => return self.update_page(message),
            Message::Glyphs(found) => self.glyphs.take(found),
            Message::Preview(message) => self.preview.update(message),
            Message::Picker(message) => {
                if let Some(picker::Event::Chosen) = self.kind().and_then(|kind| self.picker.update(message, kind)) {
                    self.popup = None;
                }
            }
            Message::Sender(message) => match self.sender.update(message) {
                Some(sender::Event::Ended { kind, address, delivered }) => {
                    self.pages.of_mut(kind).note_sent(delivered == Some(true));
                    if let Some(delivered) = delivered {
                        self.picker.note_sent(kind, address, delivered);
                    }
                }
                Some(sender::Event::Retry(job, to)) => return self.send_job(*job, to),
                None => {}
            },
            Message::Live(message) => {
                if let Err(cause) = self.live.update(message) {
                    if let Some(kind) = self.kind() {
                        self.picker.note_sent(kind, self.picker.address(kind), false);
                    }
                    self.fail("Live has stopped", cause);
                }
            }
            Message::Dialog(message) => return self.update_dialog(message),
            Message::Files(message) => return self.update_files(message),
            Message::Finder(message) => return self.update_finder(message),
            Message::Safekeeping(message) => {
                if let Err(cause) = self.safekeeping.update(message) {
                    self.note(Err(Refusal(format!("No copy is kept for recovery. {cause}"))));
                }
            }
            Message::Remembered(done) => self.remembered.finish(done),
            Message::ChooseDevice(device) => self.device = device,
            Message::Pasted(Some(clip)) => self.with_editor(|editor, document| editor.paste(clip, document)),
            Message::Pasted(None) => self.note(Err(Refusal("The clipboard holds no picture.".to_owned()))),
            Message::Minimised(is) => self.is_minimised = is,
            Message::DismissFailure => self.failure = None,
        }
        Task::none()
    }

    /// Lets each part catch up, and start what has become due.
    fn settle(&mut self) -> Task<Message> {
        let devices = &self.document.project().devices;
        self.device = self.device.min(devices.len().saturating_sub(1));
        if (self.page == Page::Device && devices.is_empty()) || (self.page == Page::Font && self.open_font().is_none())
        {
            self.page = Page::Drawing;
        }
        self.hand_fonts_to_the_text_tool();
        self.editor.settle(&self.document);
        self.posters.settle(&self.document);

        let font = if self.page == Page::Font { self.font.settle(&mut self.document) } else { Task::none() };
        let glyphs = self.settle_glyphs();
        let editor = (self.page == Page::Drawing).then_some(&self.editor);
        let way = self.kind().map(|kind| self.route_to(kind)).map(|route| (self.lines.to(route.setup.kind()), route));
        let preferences = self.preferences();
        let remember = || {
            let (preferences, data) = (preferences.clone(), self.data.clone());
            move || preferences.store(&data)
        };
        let tasks = [
            self.remembered.settle(preferences.clone(), remember).map(Message::Remembered),
            self.safekeeping.settle(&self.document).map(Message::Safekeeping),
            font.map(Message::Font),
            glyphs,
            self.preview.settle(&self.document, self.device, editor).map(Message::Preview),
            self.dialog.as_mut().map_or_else(Task::none, Dialog::settle).map(Message::Dialog),
            self.picker.settle(&*self.host, self.popup == Some(Popup::Picker)).map(Message::Picker),
            self.live.settle(way, editor.filter(|_| !self.sender.is_busy())).map(Message::Live),
            self.settle_pages(),
        ];
        Task::batch(tasks)
    }

    fn open(&mut self, item: Item) {
        let project = self.document.project();
        match item {
            Item::Drawing(id) => {
                self.page = Page::Drawing;
                self.editor.open(project.art.owner(id).map_or(id, |owner| owner.id));
                let uses = |device: &Device| device.setup.contents().drawings().contains(&id);
                if !self.chosen_device().is_some_and(uses) {
                    self.device = project.devices.iter().position(uses).unwrap_or(self.device);
                }
            }
            Item::Font(id) => {
                self.page = Page::Font;
                project.art.font(id).into_iter().for_each(|font| self.font.open(font));
                self.editor.player.stop();
            }
            Item::Device(device) => {
                (self.page, self.device) = (Page::Device, device);
                self.editor.player.stop();
            }
        }
    }

    fn note(&mut self, outcome: Result<(), Refusal>) {
        if let Err(refusal) = outcome {
            self.notice = Some(Err(refusal));
        }
    }

    fn fail(&mut self, title: &'static str, cause: String) {
        self.failure = Some(Failure { title, cause });
    }

    /// The drawing that is in sight.
    fn drawing(&self) -> Option<&Drawing> {
        self.editor.current(&self.document).filter(|_| self.page == Page::Drawing)
    }

    /// The chosen tag of the drawing that is in sight, as a drawing.
    fn tagged(&self) -> Option<&Drawing> {
        self.document.project().art.drawing(self.editor.player.tag(self.drawing()?)?.id)
    }

    fn open_font(&self) -> Option<&Font> {
        self.document.project().art.font(self.font.font).filter(|_| self.page == Page::Font)
    }

    /// The editor that is in sight and what is on its canvas, be it a drawing or a glyph.
    fn canvas(&self) -> Option<(&Editor, &Drawing)> {
        match self.page {
            Page::Font => Some((&self.font.editor, self.font.editor.current(&self.font.scratch)?)),
            _ => Some((&self.editor, self.drawing()?)),
        }
    }

    fn with_editor(&mut self, work: impl FnOnce(&mut Editor, &mut Document) -> Result<(), Refusal>) {
        let outcome = match self.page {
            Page::Font => work(&mut self.font.editor, &mut self.font.scratch),
            _ => work(&mut self.editor, &mut self.document),
        };
        if let Some(remark) = self.editor.remark.take().or(self.font.editor.remark.take()) {
            self.notice = Some(Ok(remark));
        }
        self.note(outcome);
        if let Some(context) = self.editor.wants_menu.take() {
            self.popup = Some(Popup::Timeline(context, self.last_click));
        }
        if let Some(field) = self.editor.wants_keys.take().or(self.font.editor.wants_keys.take()) {
            self.keyboard.give_to(field);
        }
    }

    /// Whether a drag is under way.
    fn is_busy(&self) -> bool {
        self.canvas().is_some_and(|(editor, _)| editor.is_busy()) || self.document.in_gesture()
    }

    fn chosen_device(&self) -> Option<&Device> {
        self.document.project().devices.get(self.device)
    }

    fn displays(&self) -> dialogs::blank::Displays {
        dialogs::blank::Displays::of(self.document.project(), self.device)
    }

    fn kind(&self) -> Option<Kind> {
        self.chosen_device().map(|device| device.setup.kind())
    }

    /// What Send sends: the chosen device's setup, showing the drawing that is in sight; or nothing but a tag.
    fn job(&mut self, tag: Option<DrawingId>) -> Option<Job> {
        let (art, origins) = (self.document.project().art.clone(), self.document.origins().to_vec());
        let (whole, open) = (&self.chosen_device()?.setup, self.drawing().map(|drawing| drawing.id));
        let setup = tag.map_or_else(|| whole.featuring(open, &art), |tag| whole.alone(tag, &art));
        let page = self.pages.of_mut(setup.kind());
        Some(page.job(Job { origins, ..Job::new(setup, art, self.data.clone()) }, self.page == Page::Device))
    }
}
