//! A badge's page: its messages, and how each is shown.

use iced::widget::{Column, column, container, row, text};
use iced::{Center, Element};

use super::icons::Icon;
use super::sidebar::Item;
use super::theme::{APART, Emphasis, NEAR};
use super::widgets::{
    Screen, Source, action, card, clipped, dim, empty, field, icon_button, labelled, labelled_choice, page_title,
    scrolling, segments, shortened, switch,
};
use crate::art::{Art, DrawingId, Size};
use crate::devices::badge::protocol::MAX_MESSAGES;
use crate::devices::badge::{self, Brightness, Content, Firmware, Mode, Setup, Speed};
use crate::devices::{self, Named};
use crate::project::{Document, Project};

#[derive(Debug, Clone)]
pub enum Message {
    Add(Content),
    Remove(usize),
    /// Swaps a message with the next.
    Lower(usize),
    Change(usize, badge::Message),
    Retype(usize, String),
    Firmware(Firmware),
    Brightness(Brightness),
    Edit(DrawingId),
}

/// Tells what to open, if anything.
pub fn update(message: Message, device: usize, document: &mut Document) -> Option<Item> {
    fn within(device: usize, change: impl FnOnce(&mut Setup)) -> impl FnOnce(&mut Project) {
        move |project| {
            if let Some(devices::Setup::Badge(setup)) = project.devices.get_mut(device).map(|device| &mut device.setup)
            {
                change(setup);
            }
        }
    }
    let change_message = |index: usize, change: Box<dyn FnOnce(&mut badge::Message)>| {
        within(device, move |setup| setup.messages.get_mut(index).map_or((), change))
    };
    match message {
        Message::Add(content) => document.edit("Add message", within(device, |setup| _ = setup.add(content))),
        Message::Remove(index) => document
            .edit("Remove message", within(device, |setup| _ = setup.messages.extract_if(index.., |_| true).next())),
        Message::Lower(index) => document.edit(
            "Move message",
            within(device, |setup| setup.messages.get_mut(index..index + 2).map_or((), <[_]>::reverse)),
        ),
        Message::Change(index, changed) => {
            document.edit("Change message", change_message(index, Box::new(|message| *message = changed)))
        }
        Message::Retype(index, text) => document.retype(
            "Message text",
            index,
            change_message(index, Box::new(|message| message.content = Content::Text(text))),
        ),
        Message::Firmware(firmware) => document.edit("Firmware", within(device, |setup| setup.firmware = firmware)),
        Message::Brightness(brightness) => {
            document.edit("Brightness", within(device, |setup| setup.brightness = brightness))
        }
        Message::Edit(drawing) => return Some(Item::Drawing(drawing)),
    }
    None
}

pub fn view<'a>(name: &'a str, setup: &'a Setup, art: &'a Art) -> Element<'a, Message> {
    let room = setup.messages.len() < MAX_MESSAGES;
    let drawings = art.drawings.iter().map(|drawing| (drawing.id, shortened(&drawing.name, 16)));
    let add_drawing = (room && !art.drawings.is_empty())
        .then(|| labelled_choice(drawings, None, |id| Message::Add(Content::Drawing(id))).placeholder("Add a drawing"));
    let add_text = action(
        Some(Icon::Plus),
        "Add a text",
        Emphasis::Normal,
        room.then(|| Message::Add(Content::Text("Hello".to_owned()))),
    );
    let firmwares = [(Firmware::Oem, "The maker's"), (Firmware::Open, "FOSSASIA's open one")]
        .map(|(firmware, name)| (firmware, name.to_owned()));
    let brightness: Element<Message> = match setup.firmware {
        Firmware::Oem => row![segments(Brightness::ALL, setup.brightness, Message::Brightness), dim("%")]
            .spacing(NEAR)
            .align_y(Center)
            .into(),
        Firmware::Open => dim("This firmware sets it with the badge's own button.").into(),
    };
    let page = column![
        page_title(
            name,
            "The badge holds eight messages. Its top button goes from one to the next.",
            row![add_drawing, add_text].spacing(NEAR)
        ),
        setup.messages.is_empty().then(|| empty("No messages yet. Add a text or a drawing.")),
        Column::with_children((0..setup.messages.len()).map(|index| message_card(setup, index, art))).spacing(NEAR),
        column![
            labelled("Firmware", labelled_choice(firmwares, Some(&setup.firmware), Message::Firmware)),
            labelled("Brightness", brightness)
        ]
        .spacing(NEAR),
    ];
    scrolling(page.spacing(APART).padding(APART + NEAR).max_width(860)).into()
}

fn message_card<'a>(setup: &'a Setup, index: usize, art: &'a Art) -> Element<'a, Message> {
    let message = &setup.messages[index];
    let content: Element<Message> = match &message.content {
        Content::Text(words) => field(format!("Message {}", index + 1), words.as_str(), move |text| {
            Some(Message::Retype(index, text.to_owned()))
        })
        .into(),
        Content::Drawing(id) => {
            let picture = art.drawing(*id).map(|drawing| Screen::flat(Source::frame(drawing, 0), Size::new(96, 24)));
            let edit = icon_button(Icon::Pencil, "Edit the drawing", Emphasis::Quiet, Some(Message::Edit(*id)));
            row![picture, clipped(text(message.content.name(art))), edit].spacing(NEAR).align_y(Center).into()
        }
    };
    let order = row![
        icon_button(Icon::ArrowUp, "Move up", Emphasis::Quiet, index.checked_sub(1).map(Message::Lower)),
        icon_button(
            Icon::ArrowDown,
            "Move down",
            Emphasis::Quiet,
            (index + 1 < setup.messages.len()).then_some(Message::Lower(index))
        ),
        icon_button(Icon::Trash2, "Remove the message", Emphasis::Quiet, Some(Message::Remove(index))),
    ];
    let modes = Mode::ALL.iter().map(|mode| (Some(*mode), mode.to_string()));
    let speeds = Speed::ALL.iter().map(|speed| (Some(*speed), format!("Speed {speed}")));
    let (modes, speeds) = (
        [(None, "Automatic".to_owned())].into_iter().chain(modes),
        [(None, "Own speed".to_owned())].into_iter().chain(speeds),
    );
    let change = move |changed| Message::Change(index, changed);
    let options = row![
        labelled_choice(modes, Some(&message.mode), move |mode| change(badge::Message { mode, ..message.clone() })),
        labelled_choice(speeds, Some(&message.speed), move |speed| change(badge::Message { speed, ..message.clone() })),
        switch("Flash", message.flash, Some(change(badge::Message { flash: !message.flash, ..message.clone() }))),
        switch(
            "Marquee",
            message.marquee,
            Some(change(badge::Message { marquee: !message.marquee, ..message.clone() }))
        ),
    ];
    let body =
        column![row![content, order].spacing(NEAR).align_y(Center), options.spacing(12).align_y(Center)].spacing(NEAR);
    card(row![container(dim(index + 1)).padding([6, 0]), body].spacing(12)).into()
}
