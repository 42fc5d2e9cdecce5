//! The project's drawings beside the L8's own.

use iced::widget::{Column, column, container, row, text};
use iced::{Center, Element, Fill};

use super::parts::picture;
use super::pending::{self, Pending};
use super::{Errand, Event, Page, Scene};
use crate::art::{Drawing, DrawingId};
use crate::devices::l8::export::Work;
use crate::devices::l8::protocol::{Matrix, Request};
use crate::devices::l8::{Held, Setup};
use crate::devices::{Driver, count};
use crate::project::Document;
use crate::ui::deed::{Deed, Question};
use crate::ui::icons::Icon;
use crate::ui::theme::{APART, Emphasis, NEAR};
use crate::ui::widgets::{
    Name, Names, Source, action, card, clipped, dim, empty, extent, icon_button, page_title, section, switch, tip,
};

#[derive(Debug, Clone)]
pub enum Message {
    Keep(DrawingId, bool),
    Feature(Option<DrawingId>),
    PlayOnce(bool),
    Preview(Drawing),
    Copy(Held),
    /// Asks first, unless the project has a copy.
    Delete(Held),
}

impl From<Message> for super::Message {
    fn from(message: Message) -> Self {
        Self::Library(message)
    }
}

impl Page {
    pub(super) fn update_library(&mut self, message: Message, device: usize, document: &mut Document) -> Option<Event> {
        let mut edit = |label, change: &dyn Fn(&mut Setup)| {
            _ = document.edit(label, |project| project.change(device, |setup: &mut Setup, _| change(setup)))
        };
        match message {
            Message::Keep(drawing, true) => {
                _ = document.edit("Keep on the L8", |project| {
                    project.change(device, |setup: &mut Setup, art| setup.adopt(drawing, art))
                })
            }
            Message::Keep(drawing, false) => edit("Do not keep on the L8", &|setup| {
                setup.library.retain(|entry| entry.drawing != drawing);
                setup.show.take_if(|shown| *shown == drawing);
            }),
            Message::Feature(drawing) => {
                edit("Show after a send", &|setup| setup.show = drawing);
                self.focus = None;
            }
            Message::PlayOnce(once) => edit("Loop", &|setup| setup.play_once = once),
            Message::Preview(drawing) => self.preview(drawing),
            Message::Copy(held) => {
                _ = document.edit("Copy from the L8", |project| {
                    project.change(device, |setup: &mut Setup, art| held.copy_to(setup, art))
                })
            }
            Message::Delete(held) if self.compared()?.name_in_project(&held.work).is_some() => {
                self.run(Errand::Delete(held.shelf, held.slot))
            }
            Message::Delete(held) => {
                return Some(Event::from(deletion(&held.name, Errand::Delete(held.shelf, held.slot))));
            }
        }
        None
    }
}

pub fn deletion(name: &str, errand: Errand) -> Question {
    let detail = "This project has no copy of it, and deleting from the L8 cannot be undone.".to_owned();
    Question {
        title: format!("Delete “{name}” from the L8?"),
        detail,
        verb: "Delete",
        deed: Deed::tell(super::Message::Run(errand)),
        rather: None,
    }
}

pub fn view(scene: Scene<'_>) -> Column<'_, super::Message> {
    let connected = |message| scene.remote.status().map(|_| message);
    let stop = action(Some(Icon::CircleStop), "Stop", Emphasis::Normal, scene.run(Errand::Stop));
    let held_names = scene.pending.into_iter().flat_map(|pending| &pending.held).map(|held| &held.name);
    let names = &Names::of(scene.art.showable().map(|drawing| &drawing.name).chain(held_names));
    let own = Column::with_children(scene.art.showable().map(|drawing| own_row(scene, drawing, names))).spacing(4);
    let held: Element<_> = match scene.pending {
        Some(pending) if pending.held.is_empty() => empty("It holds no stills or animations."),
        Some(pending) => Column::with_children(pending.held.iter().map(|held| held_row(scene, pending, held, names)))
            .spacing(4)
            .into(),
        None => empty("Not connected."),
    };
    let looped = switch("Loop", !scene.setup.play_once, Some(Message::PlayOnce(!scene.setup.play_once).into()));
    let whole = row![
        tip(
            action(Some(Icon::Download), "Back up…", Emphasis::Normal, connected(super::Message::Pull)),
            "Save all that the L8 holds as a new project, which restores it when it is sent"
        ),
        tip(
            action(None, "Mirror…", Emphasis::Normal, connected(super::Message::Mirror)),
            "Send, and delete from the L8 whatever this project does not hold"
        ),
        stop,
    ];
    let sides = row![
        column![section("In this project", tip(looped, "Whether an animation starts again when it ends")), own]
            .spacing(4)
            .width(Fill),
        column![
            section(
                "On the L8",
                icon_button(Icon::RefreshCw, "Read the L8 again", Emphasis::Quiet, scene.run(Errand::Read))
            ),
            held,
            scene.remote.holdings().map(|holdings| dim(format!("Frames: {}", holdings.frame_use())))
        ]
        .spacing(4)
        .width(Fill),
    ];
    column![
        page_title(
            "Library",
            "Send stores what is switched on, shows what has the star, and leaves the rest of the L8 alone. The L8 calls a still picture an “L8y”.",
            whole.spacing(NEAR)
        ),
        sides.spacing(APART)
    ]
}

fn item<'a>(
    source: Source,
    preview: Drawing,
    name: Name<'a, super::Message>,
    detail: text::Text<'a>,
    controls: Element<'a, super::Message>,
) -> Element<'a, super::Message> {
    let words = column![name, clipped(detail)];
    card(row![picture(source, 32, false, Message::Preview(preview).into()), words, controls].spacing(6).align_y(Center))
        .padding(6)
        .into()
}

fn own_row<'a>(scene: Scene<'a>, drawing: &'a Drawing, names: &Names) -> Element<'a, super::Message> {
    let (kept, shown) = (scene.setup.stores(drawing.id), scene.setup.show == Some(drawing.id));
    let detail = scene.pending.and_then(|pending| pending.for_drawing(drawing.id)).map_or_else(
        || dim(if drawing.is_untouched() { "Blank, so not sent".to_owned() } else { extent(drawing) }),
        |action| pending::standing(Some(action)),
    );
    let star = icon_button(
        Icon::Star,
        "Show this after a send",
        Emphasis::lit_if(shown),
        Some(Message::Feature((!shown).then_some(drawing.id)).into()),
    );
    let keep =
        container(switch("", kept, Some(Message::Keep(drawing.id, !kept).into()))).id(format!("Keep {}", drawing.name));
    let controls = row![star, tip(keep, "Keep this in the L8's memory")].spacing(4).align_y(Center);
    item(
        Source::frame(drawing, drawing.fullest_frame()),
        drawing.clone(),
        names.label(&drawing.name),
        detail,
        controls.into(),
    )
}

fn held_row<'a>(scene: Scene<'a>, pending: &'a Pending, held: &'a Held, names: &Names) -> Element<'a, super::Message> {
    let (copy, drawing) = (pending.name_in_project(&held.work), held.drawing());
    let (verb, detail) = match &held.work {
        Work::L8y(_) => ("Show", format!("L8y {}", held.slot)),
        Work::Animation(film) => ("Play", count(film.0.len(), "step")),
    };
    let name = copy.unwrap_or(&held.name);
    let controls = row![
        icon_button(
            Icon::Play,
            format!("{verb} “{name}”"),
            Emphasis::Quiet,
            scene.run((!held.is_empty()).then(|| Errand::Show(held.request(!scene.setup.play_once))))
        ),
        icon_button(
            Icon::ArrowLeftToLine,
            format!("Copy “{name}” into the project"),
            Emphasis::Quiet,
            (copy.is_none() && !held.is_empty()).then(|| Message::Copy(held.clone()).into())
        ),
        icon_button(
            Icon::Trash2,
            format!("Delete “{name}” from the L8"),
            Emphasis::Quiet,
            (!scene.remote.is_busy()).then(|| Message::Delete(held.clone()).into())
        ),
    ];
    item(Source::frame(&drawing, drawing.fullest_frame()), drawing, names.label(name), dim(detail), controls.into())
}

/// What shows a drawing's first frame at once.
pub fn show(drawing: &Drawing) -> Errand {
    Errand::Show(Request::SetMatrix(Matrix::of(&crate::art::convert::picture(
        drawing.flatten(0),
        crate::devices::l8::MODEL.target,
    ))))
}
