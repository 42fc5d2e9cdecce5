//! A badge's eight messages, and how each is shown.

use std::time::Instant;

use iced::widget::{Column, column, container, row};
use iced::{Center, Element, Fill, Task};

use crate::art::font::{Font, ICONS, Origin, Sign};
use crate::art::{Art, DrawingId, Size, clip_art};
use crate::devices::badge::protocol::MAX_MESSAGES;
use crate::devices::badge::{self, Brightness, Content, Firmware, MODEL, Mode, Panel, Setup, Speed, Typeface};
use crate::devices::{self, Named, Playback};
use crate::project::Document;
use crate::ui::deed::{Deed, FontOrder, Item};
use crate::ui::icons::Icon;
use crate::ui::page::{Context, Event, setup_of};
use crate::ui::theme::{Emphasis, NEAR};
use crate::ui::widgets::{
    Caret, Names, Screen, Source, action, button, captioned, card, dim, field, icon_button, labelled, labelled_choice,
    page_title, segments, switch, tip,
};
use crate::ui::work::{Derived, Done};

#[derive(Debug, Clone)]
pub enum Message {
    Add(Content),
    Remove(usize),
    /// Swaps a message with the next.
    Lower(usize),
    Change(usize, badge::Message),
    Retype(usize, String),
    Caret(usize, Caret),
    /// A picture's name, at the caret.
    Insert(usize, String),
    NewFont(usize),
    TakeFont(usize, Font),
    /// Opens or closes the pictures that a text can hold.
    Pictures(usize),
    /// Previews one message, or all again.
    Watch(Option<usize>),
    Watched(Done<Option<(Playback, Instant)>>),
    Firmware(Firmware),
    Panel(Panel),
    Brightness(Brightness),
    Edit(DrawingId),
}

#[derive(Default)]
pub struct State {
    pictures: Option<usize>,
    /// In the text that last had the keys.
    caret: Option<(usize, Caret)>,
    watched: Option<usize>,
    playback: Derived<(u64, usize, usize), Option<(Playback, Instant)>>,
}

impl State {
    pub fn update(&mut self, message: Message, device: usize, document: &mut Document) -> Option<Event> {
        if let Message::Insert(index, token) = &message {
            let text = setup_of::<Setup>(document, device)?.messages.get(*index).and_then(|it| it.content.text());
            let caret = self.caret.take().filter(|(of, _)| of == index).map_or(Caret::END, |(_, caret)| caret);
            let (text, at) = caret.insert(text.unwrap_or_default(), token);
            self.update(Message::Retype(*index, text), device, document);
            return Some(Event::Caret(text_field(*index).into(), at));
        }
        let mut edit = |label, change: &dyn Fn(&mut Setup)| {
            _ = document.edit(label, |project| project.change(device, |setup, _| change(setup)))
        };
        self.watched = match message {
            Message::Change(index, _) | Message::Retype(index, _) | Message::Pictures(index) => Some(index),
            Message::Add(_) | Message::Remove(_) | Message::Lower(_) => self.pictures.take().and(None),
            _ => self.watched,
        };
        match message {
            Message::Add(content) => {
                edit("Add message", &|setup| _ = setup.add(content.clone()));
                let last = setup_of::<Setup>(document, device)?.messages.len().checked_sub(1)?;
                return Some(Event::Focus(text_field(last).into()));
            }
            Message::Remove(index) => {
                edit("Remove message", &|setup| _ = setup.messages.extract_if(index.., |_| true).next())
            }
            Message::Lower(index) => {
                edit("Move message", &|setup| setup.messages.get_mut(index..index + 2).map_or((), <[_]>::reverse))
            }
            Message::Change(index, changed) => {
                edit("Change message", &|setup| slot(setup, index).map_or((), |message| *message = changed.clone()))
            }
            Message::Firmware(firmware) => edit("Firmware", &|setup| setup.firmware = firmware),
            Message::Panel(panel) => edit("Model", &|setup| setup.panel = panel),
            Message::Brightness(brightness) => edit("Brightness", &|setup| setup.brightness = brightness),
            Message::Retype(index, text) => {
                let retype = |setup: &mut Setup, _: &mut Art| {
                    slot(setup, index).map(|message| message.content = Content::Text(text))
                };
                document.retype("Message text", index, |project| _ = project.change(device, retype));
            }
            Message::NewFont(index) => {
                let height = document.project().devices.get(device)?.setup.target().screen.height;
                let then = Box::new(move |font| Deed::tell(super::Message::Messages(Message::TakeFont(index, font))));
                let usual = FontOrder::for_texts(height);
                let text = setup_of::<Setup>(document, device)?.messages.get(index).and_then(|it| it.content.text());
                let sample = text.filter(|text| !text.trim().is_empty()).map_or(usual.sample.clone(), clip_art::plain);
                return Some(Event::MakeFont(FontOrder { tallest: height, sample, then, ..usual }));
            }
            Message::TakeFont(index, font) => {
                let take = |setup: &mut Setup, art: &mut Art| {
                    slot(setup, index).map(|message| message.font = Typeface::Font(art.add_font(font)))
                };
                document.edit("Font", |project| project.change(device, take));
            }
            Message::Pictures(index) => self.pictures = Some(index).filter(|_| self.pictures != Some(index)),
            Message::Caret(index, caret) => self.caret = Some((index, caret)),
            Message::Insert(..) => {}
            Message::Watch(index) => self.watched = index,
            Message::Watched(done) => self.playback.finish(done),
            Message::Edit(drawing) => return Some(Event::Open(Item::Drawing(drawing))),
        }
        None
    }

    pub fn settle(&mut self, context: &Context) -> Task<Message> {
        let (Some(device), Some(index), project) = (context.device, self.watched, context.document.project()) else {
            return Task::none();
        };
        let work = || {
            let (mut setup, art) = (project.devices[device].setup.clone(), project.art.clone());
            if let devices::Setup::Badge(badge) = &mut setup {
                badge.messages = badge
                    .messages
                    .get(index)
                    .map(|message| badge::Message { off: false, ..message.clone() })
                    .into_iter()
                    .collect();
            }
            move || Some((setup.preview(&setup.export(&art)).ok()?, Instant::now()))
        };
        self.playback.settle((context.document.revision(), device, index), work).map(Message::Watched)
    }

    pub fn screen<'a, M: 'a>(&self, setup: &Setup, room: Size) -> Option<Element<'a, M>> {
        let (index, (playback, since)) =
            (self.watched.filter(|_| setup.messages.len() > 1)?, self.playback.shown()?.clone()?);
        Some(captioned(
            Screen::glowing(Source::Device(playback, since), MODEL.look, room),
            format!("Message {} alone", index + 1),
        ))
    }

    pub fn view<'a>(&self, setup: &'a Setup, art: &'a Art) -> Column<'a, Message> {
        let room = setup.messages.len() < MAX_MESSAGES;
        let drawings = art.showable().map(|drawing| (drawing.id, drawing.name.clone()));
        let add_drawing = (room && !art.drawings.is_empty()).then(|| {
            let list = labelled_choice(drawings, None, |id| Message::Add(Content::Drawing(id)));
            container(list.placeholder("Add a drawing").max_width(140.0)).id("Drawings to add")
        });
        let add_text = action(
            Some(Icon::Plus),
            "Add a text",
            Emphasis::Normal,
            room.then(|| Message::Add(Content::Text("Hello".to_owned()))),
        );
        let firmwares = [(Firmware::Oem, "The maker's (OEM)"), (Firmware::Open, "FOSSASIA's open one")]
            .map(|(firmware, name)| (firmware, name.to_owned()));
        let firmware = row![
            container(labelled_choice(firmwares, Some(&setup.firmware), Message::Firmware)).id("Firmware choice"),
            dim("Send asks the badge itself, where it can.").width(Fill)
        ];
        // One that is left from the other firmware is warned of, so there has to be a way to undo it.
        let brightness: Element<Message> = match (setup.firmware, setup.brightness) {
            (Firmware::Open, Brightness::Full) => dim("This firmware has its own, on the Firmware tab.").into(),
            _ => row![segments(Brightness::ALL, setup.brightness, Message::Brightness), dim("%")]
                .spacing(NEAR)
                .align_y(Center)
                .into(),
        };
        let device = column![
            labelled("Model", segments(Panel::ALL, setup.panel, Message::Panel)),
            labelled("Firmware", firmware.spacing(NEAR).align_y(Center)),
            labelled("Brightness", brightness),
        ];
        column![
            page_title(
                "Messages",
                "The badge holds eight. A send replaces them all.",
                row![add_drawing, add_text].spacing(NEAR)
            ),
            Column::with_children((0..setup.messages.len().max(1)).map(|index| self.slot(setup, index, art)))
                .spacing(NEAR),
            device.spacing(NEAR),
        ]
    }

    fn slot<'a>(&self, setup: &'a Setup, index: usize, art: &'a Art) -> Element<'a, Message> {
        let (message, change) =
            (setup.messages.get(index).unwrap_or(&UNWRITTEN), move |changed| Message::Change(index, changed));
        let content = match &message.content {
            Content::Text(words) => row![
                field(text_field(index), words.as_str(), move |text| Message::Retype(index, text.to_owned()))
                    .placeholder("Your name")
                    .on_caret(move |caret| Message::Caret(index, caret)),
                icon_button(
                    Icon::Smile,
                    "Add a picture to the text",
                    Emphasis::lit_if(self.pictures == Some(index)),
                    Some(Message::Pictures(index))
                ),
            ],
            Content::Drawing(id) => row![
                art.drawing(*id).map(|drawing| Screen::flat(Source::frame(drawing, 0), Size::new(96, 24))),
                Names::of(art.showable().map(|drawing| &drawing.name)).label(message.content.name(art)),
                icon_button(Icon::Pencil, "Edit the drawing", Emphasis::Quiet, Some(Message::Edit(*id))),
            ],
        };
        let watched = self.watched == Some(index);
        let order = row![
            icon_button(
                Icon::Eye,
                "Preview this message alone",
                Emphasis::lit_if(watched),
                Some(Message::Watch((!watched).then_some(index)))
            ),
            icon_button(Icon::ArrowUp, "Move up", Emphasis::Quiet, index.checked_sub(1).map(Message::Lower)),
            icon_button(
                Icon::ArrowDown,
                "Move down",
                Emphasis::Quiet,
                (index + 1 < setup.messages.len()).then_some(Message::Lower(index))
            ),
            icon_button(
                Icon::Trash2,
                "Remove the message",
                Emphasis::Quiet,
                setup.messages.get(index).map(|_| Message::Remove(index))
            ),
        ];
        let on =
            container(switch("", !message.off, Some(change(badge::Message { off: !message.off, ..message.clone() }))))
                .id(format!("Send message {}", index + 1));
        let head = row![
            dim(index + 1),
            tip(on, "Whether this message is sent"),
            content.spacing(NEAR).align_y(Center).width(Fill),
            order
        ];
        let pictures = message
            .content
            .text()
            .filter(|_| self.pictures == Some(index))
            .map(|_| pictures(art, message.font, |token| Message::Insert(index, token)));
        card(
            column![
                head.spacing(NEAR).align_y(Center),
                pictures,
                style(message, art, change, Some(Message::NewFont(index)))
            ]
            .spacing(NEAR),
        )
        .into()
    }
}

/// What stands in the first slot of a badge with no messages, until it is written in.
static UNWRITTEN: badge::Message = badge::Message::new(Content::Text(String::new()));

fn slot(setup: &mut Setup, index: usize) -> Option<&mut badge::Message> {
    if setup.messages.is_empty() {
        setup.messages.push(UNWRITTEN.clone());
    }
    setup.messages.get_mut(index)
}

pub fn text_field(index: usize) -> String {
    format!("Message {}", index + 1)
}

/// The built-in pictures, the project's drawings and the font's icons. `add` is given what stands for one in a text.
pub fn pictures<'a, M: Clone + 'a>(art: &'a Art, font: Typeface, add: impl Fn(String) -> M) -> Element<'a, M> {
    let built_in = clip_art::built_in().iter().map(|(name, picture)| (*name, Source::from(picture.clone())));
    let own = art
        .showable()
        .filter(|drawing| clip_art::is_name(&drawing.name) && !drawing.is_blank())
        .map(|drawing| (drawing.name.as_str(), Source::frame(drawing, 0)));
    let named = built_in.chain(own).map(|(name, picture)| (clip_art::token(name), clip_art::token(name), picture));
    let glyphs = font.id().and_then(|id| art.font(id)).into_iter().flat_map(|font| font.glyphs.range(ICONS));
    let icons =
        glyphs.take(256).map(|(&icon, glyph)| (Sign::from(icon).to_string(), icon.into(), glyph.clone().into()));
    let offer = |(name, text, picture): (String, String, Source)| {
        let picture = button(Screen::flat(picture, Size::new(28, 24))).padding(2).style(Emphasis::Quiet.style());
        tip(container(picture.on_press(add(text))).id(name.clone()), name)
    };
    row(icons.chain(named).map(offer)).spacing(2).wrap().into()
}

/// The choices of how a message is shown.
pub fn style<'a, M: Clone + 'a>(
    message: &'a badge::Message,
    art: &'a Art,
    change: impl Fn(badge::Message) -> M + Copy + 'a,
    new_font: Option<M>,
) -> Element<'a, M> {
    let modes = [(None, "Automatic".to_owned())]
        .into_iter()
        .chain(Mode::ALL.iter().map(|mode| (Some(*mode), mode.to_string())));
    let speeds = [(None, "Own speed".to_owned())]
        .into_iter()
        .chain(Speed::ALL.map(|speed| (Some(speed), format!("Speed {speed}"))));
    let own =
        art.fonts.iter().filter(|font| font.origin != Origin::Spare && font.height <= Panel::Tall.screen().height);
    let fonts = [(Typeface::Regular, "Regular".to_owned()), (Typeface::Bold, "Bold".to_owned())]
        .into_iter()
        .chain(own.map(|font| (Typeface::Font(font.id), font.name.clone())));
    let fonts = fonts
        .map(|(font, name)| (Some(font), name))
        .chain(new_font.as_ref().map(|_| (None, "Another font…".to_owned())));
    let choose_font = move |font: Option<Typeface>| {
        font.map(|font| change(badge::Message { font, ..message.clone() }))
            .or(new_font.clone())
            .unwrap_or_else(|| change(message.clone()))
    };
    let flag = |label, on: bool, changed| {
        container(switch(label, on, Some(change(changed)))).center_y(crate::ui::theme::CONTROL)
    };
    let choices = row![
        labelled_choice(modes, Some(&message.mode), move |mode| change(badge::Message { mode, ..message.clone() })),
        labelled_choice(speeds, Some(&message.speed), move |speed| change(badge::Message { speed, ..message.clone() })),
        message
            .content
            .text()
            .map(|_| container(labelled_choice(fonts, Some(&Some(message.font)), choose_font).max_width(140.0))
                .id("Font")),
    ];
    let flags = row![
        flag("Flash", message.flash, badge::Message { flash: !message.flash, ..message.clone() }),
        flag("Marquee", message.marquee, badge::Message { marquee: !message.marquee, ..message.clone() }),
        flag("Invert", message.invert, badge::Message { invert: !message.invert, ..message.clone() }),
    ];
    row![choices.spacing(NEAR), flags.spacing(12)].spacing(12).wrap().vertical_spacing(4).into()
}
