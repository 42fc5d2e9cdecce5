//! Writing and choosing light programs.

use iced::keyboard::Key;
use iced::widget::text_editor::{self, Binding, Content, KeyPress};
use iced::widget::{Column, column, container, row, space, text};
use iced::{Center, Element, Fill, Task};

use super::{Message as Outer, changed};
use crate::art::{Art, Drawing, DrawingId, unique_name};
use crate::devices::jacdac::export::{self, Plan};
use crate::devices::jacdac::language::{self, Note};
use crate::devices::jacdac::protocol::{self, MAX_PROGRAM};
use crate::devices::jacdac::{Program, READY, Setup, Written};
use crate::devices::{Contents, Driver, Meter, Report, Severity};
use crate::project::Document;
use crate::ui::commands::Command;
use crate::ui::deed::Item;
use crate::ui::icons::Icon;
use crate::ui::page::{Context, Event};
use crate::ui::theme::{self, APART, Emphasis, NEAR};
use crate::ui::widgets::{
    Names, action, button, card, dim, empty, field, group, icon_button, labelled, labelled_choice, meter, named_action,
    number, numbered, page_title, remark, shortened, strong,
};
use crate::ui::work::{Derived, Done, sentence};

const EDITOR: &str = "Program";

#[derive(Debug, Clone)]
pub enum Message {
    Type(text_editor::Action),
    /// Puts the cursor at a note's line and column.
    GoTo(usize, usize),
    Command(Command),
    Write(Written),
    Draw,
    Open(DrawingId),
    Studied(Done<Study>),
}

impl From<Message> for Outer {
    fn from(message: Message) -> Self {
        Self::Programs(message)
    }
}

/// What becomes of the chosen program.
#[derive(Debug, Clone, Default)]
pub struct Study {
    notes: Vec<Note>,
    bytes: usize,
    /// The most mA that it would draw, and the intensity that it is dimmed to.
    load: Option<(u32, u8)>,
    streamed: bool,
    /// The start of what a drawing compiles to.
    listing: String,
}

#[derive(Default)]
pub struct State {
    content: Content,
    study: Derived<(u64, usize), Study>,
}

fn study(setup: &Setup, art: &Art) -> Option<Study> {
    let program = &setup.programs[setup.chosen()?];
    let plan = export::plan(setup, program, art, setup.length(), &mut Report::default());
    let known = Study {
        load: plan.as_ref().map(|plan| plan.load(setup)),
        streamed: matches!(plan, Some(Plan::Streamed(_))),
        ..Study::default()
    };
    if let Program::Written(written) = program {
        let parsed = language::parse(&written.text(), &written.arguments, Some(setup.length()));
        return Some(Study { bytes: protocol::encode(&parsed.commands).len(), notes: parsed.notes, ..known });
    }
    let programs: Vec<String> = plan.as_ref()?.programs().into_iter().take(12).map(language::write).collect();
    let lines: Vec<String> =
        programs.iter().flat_map(|program| program.lines()).take(12).map(|line| shortened(line, 160)).collect();
    Some(Study { bytes: plan?.bytes(), listing: lines.join("\n"), ..known })
}

fn written(setup: &mut Setup) -> Option<&mut Written> {
    setup
        .chosen()
        .and_then(|index| if let Program::Written(written) = &mut setup.programs[index] { Some(written) } else { None })
}

fn lines(content: &Content) -> Vec<String> {
    content.lines().map(|line| line.text.into_owned()).collect()
}

fn add(setup: &mut Setup, program: Program) {
    setup.playing = setup.programs.len();
    setup.programs.push(program);
}

impl State {
    pub fn update(&mut self, message: Message, device: usize, document: &mut Document) -> Option<Event> {
        match message {
            Message::Type(action) => {
                let edits = action.is_edit();
                self.content.perform(action);
                if edits {
                    let retype = |setup: &mut Setup, _: &mut Art| {
                        written(setup).map(|written| written.lines = lines(&self.content))
                    };
                    document.retype("Program", device, |project| _ = project.change(device, retype));
                }
            }
            Message::GoTo(line, column) => {
                let column = self.content.line(line - 1)?.text.chars().take(column - 1).map(char::len_utf8).sum();
                self.content.move_to(text_editor::Cursor {
                    position: text_editor::Position { line: line - 1, column },
                    selection: None,
                });
                return Some(Event::Focus(EDITOR.into()));
            }
            Message::Command(command) => return Some(Event::Run(command)),
            Message::Write(written) => {
                self.content = Content::with_text(&written.text());
                let write = |setup: &mut Setup, _: &mut Art| add(setup, Program::Written(written));
                document.edit("Add program", |project| project.change(device, write));
                self.content.perform(text_editor::Action::Move(text_editor::Motion::DocumentEnd));
                return Some(Event::Focus(EDITOR.into()));
            }
            Message::Draw => {
                let draw = |setup: &mut Setup, art: &mut Art| {
                    let id = art.add(
                        Drawing::blank("Drawing", setup.screen(), setup.target()?.depth).paced(setup.frame_time()),
                    );
                    add(setup, Program::Drawn(id));
                    Some(Event::Open(Item::Drawing(id)))
                };
                return document.edit("Add drawing", |project| project.change(device, draw))?;
            }
            Message::Open(drawing) => return Some(Event::Open(Item::Drawing(drawing))),
            Message::Studied(done) => self.study.finish(done),
        }
        None
    }

    pub fn settle(&mut self, context: &Context) -> Task<Message> {
        let project = context.document.project();
        let Some((device, setup)) = context.shown::<Setup>() else { return Task::none() };
        if let Some(Program::Written(written)) = setup.chosen().map(|index| &setup.programs[index])
            && written.text() != lines(&self.content).join("\n")
        {
            self.content = Content::with_text(&written.text());
        }
        let work = || {
            let (setup, art) = (setup.clone(), project.art.clone());
            move || study(&setup, &art).unwrap_or_default()
        };
        self.study.settle((context.document.revision(), device), work).map(Message::Studied)
    }

    /// The current that the chosen program draws, and what the limit does to it.
    pub fn load<'a, M: 'a>(&self, setup: &Setup) -> Option<Element<'a, M>> {
        let ((current, intensity), wanted) = (self.study.shown()?.load?, setup.intensity.unwrap_or(u8::MAX));
        let consequence = match setup.max_power {
            Some(limit) if intensity < wanted => format!(
                "To stay within {limit} mA it is dimmed to {} %, as shown.",
                u32::from(intensity) * 100 / u32::from(wanted)
            ),
            Some(_) => "That is within its limit.".to_owned(),
            None => "Set its limit on the Strip tab to see the dimming.".to_owned(),
        };
        Some(dim(format!("It would draw up to {current} mA. {consequence}")).into())
    }

    pub fn view<'a>(&'a self, setup: &'a Setup, art: &'a Art, screen: Element<'a, Outer>) -> Column<'a, Outer> {
        let names: Vec<String> = setup.programs.iter().map(|program| program.name(art)).collect();
        let starts = [("Empty", "")].into_iter().chain(READY).map(|start| (start, start.0.to_owned()));
        let taken = names.clone();
        let write = move |(name, text): (&str, &str)| {
            let program = Written::new(
                &unique_name(if name == "Empty" { "Program" } else { name }, taken.iter().map(String::as_str)),
                text,
            );
            Message::Write(program).into()
        };
        let unused: Vec<_> =
            art.showable().filter(|it| !setup.drawings().contains(&it.id)).map(|it| (it.id, it.name.clone())).collect();
        let controls = row![
            (!unused.is_empty()).then(|| labelled_choice(unused, None, |id| changed(setup, "Add drawing", |setup| {
                add(setup, Program::Drawn(id))
            }))
            .placeholder("Add a drawing")
            .max_width(140.0)),
            container(labelled_choice(starts, None, write).placeholder("Write")).id("Write"),
            action(Some(Icon::Pencil), "Draw", Emphasis::Normal, Some(Message::Draw.into())),
        ];
        let title =
            page_title("Programs", "A strip runs one at a time: Send runs the chosen one.", controls.spacing(NEAR));
        let Some(chosen) = setup.chosen() else {
            return column![title, empty("No programs yet. Write one, or draw it on the timeline.")];
        };
        let among = Names::of(&names);
        let chips = names.iter().enumerate().map(|(index, name)| {
            let icon = if matches!(setup.programs[index], Program::Drawn(_)) { Icon::Film } else { Icon::Code };
            let choose = changed(setup, "Choose program", |setup| setup.playing = index);
            named_action(icon, &among, name, Emphasis::lit_if(index == chosen), choose)
        });
        let remove = icon_button(
            Icon::Trash2,
            "Remove the program",
            Emphasis::Quiet,
            Some(changed(setup, "Remove program", |setup| _ = setup.programs.remove(chosen))),
        );
        let page = column![title, row![row(chips).spacing(4).width(Fill).wrap(), remove], screen];
        match &setup.programs[chosen] {
            Program::Written(written) => page.push(self.editor(setup, written)).push(reference()),
            Program::Drawn(id) => page.push(self.listing(*id)),
        }
    }

    fn bytes<'a>(&self) -> Option<Element<'a, Outer>> {
        self.study
            .shown()
            .map(|study| meter(&Meter { name: "Bytes".to_owned(), used: study.bytes, limit: MAX_PROGRAM }))
    }

    fn editor<'a>(&'a self, setup: &'a Setup, program: &'a Written) -> Element<'a, Outer> {
        let with =
            move |label, change: &dyn Fn(&mut Written)| changed(setup, label, |setup| _ = written(setup).map(change));
        let keys = |press: KeyPress| match (
            press.key.as_ref(),
            press.modifiers.command() && matches!(press.status, text_editor::Status::Focused { .. }),
        ) {
            (Key::Character("z"), true) if !press.modifiers.shift() => {
                Some(Binding::Custom(Message::Command(Command::Undo).into()))
            }
            (Key::Character("y" | "z"), true) => Some(Binding::Custom(Message::Command(Command::Redo).into())),
            (Key::Named(iced::keyboard::key::Named::Enter), true) => None,
            _ => Binding::from_key_press(press),
        };
        let editor = iced::widget::text_editor(&self.content)
            .id(EDITOR)
            .on_action(|action| Message::Type(action).into())
            .key_binding(keys);
        let notes = self.study.shown().into_iter().flat_map(|study| &study.notes).map(|note| {
            let (icon, colour) = if note.severity() == Severity::Error {
                (Icon::CircleAlert, theme::tones().warning)
            } else {
                (Icon::TriangleAlert, theme::tones().accent)
            };
            button(remark(icon, colour, sentence(note)))
                .padding(4)
                .style(Emphasis::Quiet.style())
                .on_press(Message::GoTo(note.line, note.column).into())
                .into()
        });
        let naming = row![
            field("Program name", program.name.as_str(), move |name| with("Rename", &|it| it.name = name.to_owned())),
            dim("Repeats"),
            number("Repeats", program.repeats, 0..=u16::MAX, move |times| with("Repeats", &|it| it.repeats = times)),
            dim("0 is for ever"),
        ];
        let arguments = field("Arguments", program.arguments.as_str(), move |text| {
            with("Arguments", &|it| it.arguments = text.to_owned())
        });
        let at = self.content.cursor().position;
        let parts = column![
            container(numbered(editor, &self.content, 168.0)).id("Program text"),
            row![
                container(self.bytes()).width(Fill),
                dim(format!("Line {}, column {}", at.line + 1, at.column + 1)).width(120).align_x(iced::Right)
            ]
            .align_y(Center),
            Column::with_children(notes),
            labelled("Name", naming.spacing(NEAR).align_y(Center)),
            labelled("Arguments", arguments.placeholder("For each # and %, as: 2 5 #ff0000,#0000ff")),
        ];
        parts.spacing(NEAR).into()
    }

    fn listing(&self, drawing: DrawingId) -> Element<'_, Outer> {
        let study = self.study.shown();
        let verdict = match study {
            Some(study) if study.streamed => remark(
                Icon::TriangleAlert,
                theme::tones().accent,
                "This is more than a strip holds. Send streams it, and it plays only while connected.",
            ),
            _ => remark(
                Icon::CircleCheck,
                theme::tones().good,
                "The strip plays this by itself. Only the part that repeats takes up its bytes.",
            ),
        };
        let edit =
            action(Some(Icon::Pencil), "Edit the drawing", Emphasis::Normal, Some(Message::Open(drawing).into()));
        group("As light commands", edit, column![verdict, self.bytes(), study.map(|study| dim(&study.listing))])
    }
}

fn reference<'a>() -> Element<'a, Outer> {
    let lines = language::REFERENCE
        .map(|(command, about)| row![text(command).size(theme::SMALL).width(112), dim(about)].spacing(NEAR).into());
    let title =
        row![strong("Commands"), space().width(APART), dim("C is a colour such as #ff8000, and // starts a comment.")]
            .align_y(Center);
    card(column![title].extend(lines).spacing(4)).into()
}
