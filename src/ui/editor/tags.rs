//! The chosen tag in the inspector.

use std::ops::RangeInclusive;

use iced::widget::{column, container, row};
use iced::{Center, Element, Fill};

use super::{Editor, Message as Outer};
use crate::art::{Course, Drawing};
use crate::project::Document;
use crate::ui::commands::{Command, Commands};
use crate::ui::icons::Icon;
use crate::ui::theme::Emphasis;
use crate::ui::widgets::{checked, choice, dim, icon_button, labelled, number, section};

pub(super) const NAME_FIELD: &str = "Tag name";

#[derive(Debug, Clone)]
pub enum Message {
    Name(String),
    Frames(RangeInclusive<usize>),
    Course(Course),
    LetGo,
}

impl Editor {
    pub(super) fn update_tag(&mut self, message: Message, document: &mut Document) {
        let Some(id) = self.player.tag else { return };
        self.edit(document, "Tag", |drawing| {
            let (length, tag) = (drawing.frames.len(), drawing.tags.iter_mut().find(|tag| tag.id == id)?);
            match &message {
                Message::Name(name) => tag.name.clone_from(name),
                Message::Frames(frames) if *frames.end() < length => tag.frames = frames.clone(),
                Message::Course(course) => tag.course = *course,
                Message::Frames(_) | Message::LetGo => {}
            }
            Some(())
        });
        match message {
            Message::Frames(frames) if !frames.contains(&self.at.frame) => self.go_to_frame(*frames.start()),
            Message::LetGo => self.player.tag = None,
            _ => {}
        }
    }

    pub(super) fn tag_view<'a>(&self, drawing: &'a Drawing, commands: Commands) -> Option<Element<'a, Outer>> {
        let tag = self.player.tag(drawing)?;
        let (first, last) = (*tag.frames.start(), *tag.frames.end());
        let rename = |name: &str| match name.trim() {
            "" => Err("A tag needs a name.".to_owned()),
            name if drawing.tags.iter().any(|other| other.name == name && other.id != tag.id) => {
                Err("Another tag of this drawing has that name.".to_owned())
            }
            name => Ok(Message::Name(name.to_owned())),
        };
        let frames = row![
            number("First tagged", first + 1, 1..=last + 1, move |first| Message::Frames(first - 1..=last)).width(Fill),
            dim("to"),
            number("Last tagged", last + 1, first + 1..=drawing.frames.len(), move |last| Message::Frames(
                first..=last - 1
            ))
            .width(Fill),
        ];
        let settings = column![
            checked(NAME_FIELD, &tag.name, rename),
            labelled("Frames", frames.spacing(6).align_y(Center)),
            labelled(
                "Plays",
                container(choice(Course::ALL, Some(tag.course), Message::Course).width(Fill)).id("Course")
            ),
        ];
        let buttons = row([Command::SendTag, Command::ExportTagGif, Command::ExportTagSheet, Command::DeleteTag]
            .map(|it| commands.button(it)));
        let close = icon_button(Icon::X, "Play all frames again", Emphasis::Quiet, Some(Outer::Tags(Message::LetGo)));
        Some(column![section("Tag", buttons.push(close)), Element::from(settings.spacing(6)).map(Outer::Tags)].into())
    }
}
