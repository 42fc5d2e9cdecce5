//! The apps whose notifications the L8 shows.

use iced::widget::{Column, column, container, row, space};
use iced::{Center, Element, Fill, Task};

use super::forwarding::Forwarding;
use super::parts::picture;
use super::{Errand, Event, Page, Scene, library, pending};
use crate::art::{Art, Drawing, Rgba, unique_name};
use crate::devices::l8::protocol::{self, App, AppName, Category, Request, Shelf, Slot};
use crate::devices::l8::{MODEL, Rule, Setup};
use crate::devices::{Action, Named};
use crate::formats::l8::icons;
use crate::notifications::{
    self,
    installed::{self, Installed},
};
use crate::project::Document;
use crate::ui::host::Host;
use crate::ui::icons::Icon;
use crate::ui::page::setup_of;
use crate::ui::theme::{self, CONTROL, Emphasis, NEAR};
use crate::ui::widgets::{
    Names, Source, action, button, caption, card, choice, clipped, colour_choice, dim, empty, field, group,
    icon_button, labelled, labelled_choice, page_title, remark, section, swatch, switch, tip,
};
use crate::ui::work::{Derived, Done, sentence};

/// The widths of the table's columns: icon, back light, on the device, and on.
const COLUMNS: [f32; 4] = [44.0, 40.0, 86.0, 34.0];

#[derive(Debug, Clone)]
pub enum Message {
    /// With a name that no app has yet.
    Add,
    /// For one that has notified, or that is installed.
    AddFor(notifications::App),
    Listed(Done<Vec<Offer>>),
    /// Moves the app at the first place up to the second.
    Raise(usize, usize),
    Remove(usize),
    Rename(usize, String),
    Enable(usize, bool),
    EnableAll(bool),
    Icon(usize, Drawing),
    DrawIcon(usize),
    BackLight(usize, Rgba),
    /// Opens or closes the choice of an app's icon and colour.
    Unfold(usize),
    Copy(App),
    Delete(Slot, String),
    Category(Category),
    Event(protocol::Event),
    Sender(String),
}

impl From<Message> for super::Message {
    fn from(message: Message) -> Self {
        Self::Notifications(message)
    }
}

pub struct State {
    unfolded: Option<usize>,
    category: Category,
    event: protocol::Event,
    sender: String,
    installed: Derived<(), Vec<Offer>>,
}

/// An installed app, with its icon if that can be read.
type Offer = (notifications::App, Option<Drawing>);

impl Default for State {
    fn default() -> Self {
        Self {
            unfolded: None,
            category: Category::Other,
            event: protocol::Event::Added,
            sender: "Phone".to_owned(),
            installed: Derived::default(),
        }
    }
}

impl Page {
    pub(super) fn update_notifications(
        &mut self,
        message: Message,
        device: usize,
        document: &mut Document,
    ) -> Option<Event> {
        let state = &mut self.notifications;
        match message {
            Message::Add => return self.add_app(None, device, document),
            Message::AddFor(app) => return self.add_app(Some(app), device, document),
            Message::Listed(done) => {
                state.installed.finish(done);
                return None;
            }
            Message::Raise(from, to) => {
                let raise =
                    |setup: &mut Setup, _: &mut Art| setup.apps.get_mut(to..=from).map(|apps| apps.rotate_right(1));
                document.edit("Move app", |project| project.change(device, raise));
                state.unfolded = None;
            }
            Message::Remove(index) => {
                document.edit("Remove app", |project| {
                    let removed =
                        project.change(device, |setup: &mut Setup, _| setup.apps.extract_if(index.., |_| true).next());
                    removed.flatten().into_iter().for_each(|rule| icons::discard_if_unused(project, rule.icon));
                });
                state.unfolded = None;
            }
            Message::Rename(index, name) => document.retype("App name", index, |project| {
                _ = project
                    .change(device, |setup: &mut Setup, _| setup.apps.get_mut(index).map(|rule| rule.name = name))
            }),
            Message::Enable(index, on) => change(document, device, index, "Switch app", |rule, _| rule.enabled = on)?,
            Message::BackLight(index, colour) => {
                change(document, device, index, "Back light", |rule, _| rule.back_light = colour)?
            }
            Message::Icon(index, icon) => {
                change(document, device, index, "App icon", |rule, art| rule.icon = art.find_or_add(icon))?
            }
            Message::DrawIcon(index) => {
                let blank =
                    |name: &str| Drawing::blank(format!("{name} icon"), MODEL.target.screen, MODEL.target.depth);
                return change(document, device, index, "App icon", |rule, art| {
                    rule.icon = art.add(blank(&rule.name));
                    Event::Open(crate::ui::deed::Item::Drawing(rule.icon))
                });
            }
            Message::EnableAll(on) => {
                document.edit("Switch all apps", |project| {
                    project
                        .change(device, |setup: &mut Setup, _| setup.apps.iter_mut().for_each(|rule| rule.enabled = on))
                });
                self.remote.status()?;
                self.run(Errand::Set(Request::EnableAllApps(on)));
            }
            Message::Unfold(index) => state.unfolded = Some(index).filter(|_| state.unfolded != Some(index)),
            Message::Copy(app) => {
                return document
                    .edit("Copy from the L8", |project| {
                        project.change(device, |setup: &mut Setup, art| app.copy_to(setup, art))
                    })?
                    .map(|note| Event::Done(sentence(note)));
            }
            Message::Delete(slot, name) => {
                return Some(Event::from(library::deletion(&name, Errand::Delete(Shelf::Apps, slot))));
            }
            Message::Category(category) => state.category = category,
            Message::Event(event) => state.event = event,
            Message::Sender(sender) => state.sender = sender,
        }
        self.preview_icon(device, document);
        None
    }

    fn add_app(&mut self, app: Option<notifications::App>, device: usize, document: &mut Document) -> Option<Event> {
        let is_it = |offer: &&Offer| {
            app.as_ref().is_some_and(|app| app.names().any(|name| name.eq_ignore_ascii_case(offer.0.name())))
        };
        let icon = self.notifications.installed.shown().and_then(|offers| offers.iter().find(is_it)?.1.clone());
        let add = |setup: &mut Setup, art: &mut Art| add(app.as_ref().map(|app| app.name()), icon, setup, art);
        let index = document.edit("Add app", |project| project.change(device, add))?;
        self.notifications.unfolded = Some(index);
        self.preview_icon(device, document);
        Some(Event::Focus(name_field(index).into()))
    }

    /// That of the app that is unfolded.
    fn preview_icon(&mut self, device: usize, document: &Document) {
        let rule = self.notifications.unfolded.and_then(|index| setup_of::<Setup>(document, device)?.apps.get(index));
        if let Some(icon) = rule.and_then(|rule| document.project().art.drawing(rule.icon)) {
            self.preview(Drawing::still(icon.name.as_str(), icon.depth, icon.flatten(0)));
        }
    }
}

fn name_field(index: usize) -> String {
    format!("App {}", index + 1)
}

fn change<T>(
    document: &mut Document,
    device: usize,
    index: usize,
    label: &'static str,
    change: impl FnOnce(&mut Rule, &mut Art) -> T,
) -> Option<T> {
    document.edit(label, |project| {
        let changed =
            |setup: &mut Setup, art: &mut Art| setup.apps.get_mut(index).map(|rule| (rule.icon, change(rule, art)));
        let (icon_before, result) = project.change(device, changed)??;
        icons::discard_if_unused(project, icon_before);
        Some(result)
    })
}

fn add(name: Option<&str>, icon: Option<Drawing>, setup: &mut Setup, art: &mut Art) -> usize {
    // The end of a long id such as org.example.Chat tells the most.
    let telling = |name: &str| {
        let mut ends = std::iter::once(name).chain(name.match_indices('.').map(|(dot, _)| &name[dot + 1..]));
        AppName::truncated(
            ends.find(|end| !name.contains(' ') && !end.is_empty() && AppName::truncated(end).to_string() == *end)
                .unwrap_or(name),
        )
        .to_string()
    };
    let name = name.map_or_else(|| unique_name("New app", setup.apps.iter().map(|rule| rule.name.as_str())), telling);
    setup.apps.iter().position(|rule| rule.name == name).unwrap_or_else(|| {
        setup.apps.push(Rule::new(&name, icon.unwrap_or_else(|| icons::suiting(&name).clone()), art));
        setup.apps.len() - 1
    })
}

impl State {
    pub(super) fn settle(&mut self, host: &dyn Host, in_sight: bool) -> Task<Message> {
        if !in_sight || !notifications::AVAILABLE {
            return Task::none();
        }
        let offer = |app: &Installed| Some((notifications::App::called([&*app.name])?, icons::of_app(app)));
        let list = || {
            let folders = host.app_folders();
            move || installed::list(&folders).iter().filter_map(offer).collect()
        };
        self.installed.settle((), list).map(Message::Listed)
    }

    pub(super) fn view<'a>(&'a self, scene: Scene<'a>, forwarding: &'a Forwarding) -> Column<'a, super::Message> {
        let add = action(Some(Icon::Plus), "Add an app", Emphasis::Normal, Some(Message::Add.into()));
        let installed = self.installed.shown().filter(|offers| !offers.is_empty()).map(|offers| {
            let apps = offers.iter().map(|(app, _)| (app.clone(), app.name().to_owned()));
            let list = labelled_choice(apps, None, |app| Message::AddFor(app).into()).placeholder("Installed apps");
            container(list.max_width(140.0)).id("Installed")
        });
        let [icon, light, standing, on] = COLUMNS;
        let heads = row![
            caption("Icon").width(icon),
            clipped(caption("App name contains")),
            caption("Light").width(light),
            caption("On the L8").width(standing),
            caption("On").width(on + NEAR + 3.0 * CONTROL)
        ];
        let table: Element<_> = match scene.setup.apps.len() {
            0 => empty("No apps yet. Add one, and the L8 shows its icon whenever it notifies."),
            apps => column![heads.spacing(NEAR).padding([4.0, NEAR])]
                .extend((0..apps).map(|index| self.rule(scene, index)))
                .spacing(6)
                .into(),
        };
        let silenced = scene.remote.status().is_some_and(|status| status.is_silenced());
        let all = |label, on| {
            tip(
                action(None, label, Emphasis::Quiet, Some(Message::EnableAll(on).into())),
                "In this project, and at once on the L8",
            )
        };
        let switches = row![
            switch("Silence all", silenced, scene.run(Errand::Set(Request::Silence(!silenced)))),
            space::horizontal(),
            all("All on", true),
            all("All off", false)
        ];
        column![
            page_title(
                "Notifications",
                "The L8 shows an icon when a notification comes from an app whose name contains the text. The first that matches counts.",
                row![installed, add].spacing(NEAR)
            ),
            table,
            self.others(scene),
            switches.align_y(Center),
            forwarding.view(scene.setup),
            self.test(scene),
        ]
    }

    fn notify(&self, name: AppName) -> Errand {
        Errand::Set(Request::Notify { app: name, event: self.event, category: self.category })
    }

    fn rule<'a>(&self, scene: Scene<'a>, index: usize) -> Element<'a, super::Message> {
        let (rule, unfolded, unfold) =
            (&scene.setup.apps[index], self.unfolded == Some(index), || Message::Unfold(index).into());
        let due = scene.pending.and_then(|pending| pending.for_app(&rule.name));
        let icon = scene.art.drawing(rule.icon).map(|icon| picture(Source::frame(icon, 0), 40, unfolded, unfold()));
        let light =
            button(swatch(rule.back_light, 22.0, false)).padding(2).style(Emphasis::Quiet.style()).on_press(unfold());
        let test = scene.run(self.notify(AppName::truncated(&rule.name))).filter(|_| due != Some(Action::Add));
        let line = row![
            tip(container(icon).width(COLUMNS[0]).id(format!("Icon {}", index + 1)), "Choose the icon"),
            field(name_field(index), rule.name.as_str(), move |name| Message::Rename(index, name.to_owned()).into()),
            tip(container(light).width(COLUMNS[1]), "Choose the colour of the super LED at the back"),
            pending::standing(due).width(COLUMNS[2]),
            container(switch("", rule.enabled, Some(Message::Enable(index, !rule.enabled).into()))).width(COLUMNS[3]),
            row![
                icon_button(
                    Icon::ArrowUp,
                    format!("Move “{}” up", rule.name),
                    Emphasis::Quiet,
                    index.checked_sub(1).map(|to| Message::Raise(index, to).into())
                ),
                icon_button(
                    Icon::BellRing,
                    if test.is_some() {
                        format!("Test “{}”", rule.name)
                    } else {
                        "Send first, to test it".to_owned()
                    },
                    Emphasis::Quiet,
                    test
                ),
                icon_button(
                    Icon::Trash2,
                    format!("Remove “{}”", rule.name),
                    Emphasis::Quiet,
                    Some(Message::Remove(index).into())
                ),
            ],
        ];
        let flaws = scene
            .setup
            .flaws_of(rule)
            .into_iter()
            .map(|flaw| remark(Icon::TriangleAlert, theme::tones().accent, sentence(flaw)));
        card(
            column![line.spacing(NEAR).align_y(Center), unfolded.then(|| choices(scene, rule, index))]
                .extend(flaws)
                .extend(scene.setup.hidden_by(rule).map(|(from, hidden)| {
                    let label = format!("Put “{}” above it", hidden.name);
                    action(Some(Icon::ArrowUp), label, Emphasis::Normal, Some(Message::Raise(from, index).into()))
                        .into()
                }))
                .spacing(NEAR),
        )
        .padding(NEAR)
        .into()
    }

    /// The apps that are on the L8 and not in the project.
    fn others<'a>(&self, scene: Scene<'a>) -> Option<Element<'a, super::Message>> {
        let foreign = scene
            .remote
            .holdings()?
            .inventory
            .apps()
            .filter(|(_, app)| scene.setup.apps.iter().all(|rule| AppName::truncated(&rule.name) != app.name))
            .filter(|(_, app)| scene.pending.and_then(|it| it.for_app(&app.name.to_string())) != Some(Action::Remove));
        let names = Names::of(scene.remote.holdings()?.inventory.apps().map(|(_, app)| app.name.to_string()));
        let line = |(slot, app): (Slot, &App)| {
            let name = app.name.to_string();
            let controls = row![
                icon_button(
                    Icon::BellRing,
                    format!("Test “{name}”"),
                    Emphasis::Quiet,
                    scene.run(self.notify(app.name.clone()))
                ),
                icon_button(
                    Icon::ArrowUpToLine,
                    format!("Copy “{name}” into the project"),
                    Emphasis::Quiet,
                    Some(Message::Copy(app.clone()).into())
                ),
                icon_button(
                    Icon::Trash2,
                    format!("Delete “{name}” from the L8"),
                    Emphasis::Quiet,
                    Some(Message::Delete(slot, name.clone()).into())
                ),
            ];
            let icon =
                picture(app.icon.picture(), 32, false, library::Message::Preview(app.icon.drawing(&name)).into());
            let on = switch("", app.enabled, scene.run(Errand::Set(Request::EnableApp(slot, !app.enabled))));
            card(
                row![icon, names.label(&name), swatch(app.back_light.into(), 22.0, false), on, controls]
                    .spacing(NEAR)
                    .align_y(Center),
            )
            .padding(6)
            .into()
        };
        let lines: Vec<_> = foreign.map(line).collect();
        (!lines.is_empty()).then(|| column![section("Only on the L8", space())].extend(lines).spacing(4).into())
    }

    fn test<'a>(&'a self, scene: Scene<'a>) -> Element<'a, super::Message> {
        let notify = action(
            Some(Icon::BellRing),
            "Notify",
            Emphasis::Normal,
            scene.run(self.notify(AppName::truncated(&self.sender))),
        );
        let kind = row![
            choice(Category::ALL, Some(self.category), |category| Message::Category(category).into()),
            choice(protocol::Event::ALL, Some(self.event), |event| Message::Event(event).into()),
        ];
        let form = column![
            labelled(
                "From the app",
                field("Sender", self.sender.as_str(), |name| Message::Sender(name.to_owned()).into())
            ),
            labelled("As", kind.spacing(NEAR)),
            dim("The bells above test with this category and event too. An incoming call needs no app."),
        ];
        group("Test", notify, form)
    }
}

fn choices<'a>(scene: Scene<'a>, rule: &'a Rule, index: usize) -> Element<'a, super::Message> {
    let own = scene
        .art
        .showable()
        .filter(|drawing| MODEL.target.holds(drawing))
        .map(|drawing| (drawing, drawing.id == rule.icon));
    let starters = icons::all()
        .iter()
        .filter(|icon| scene.art.showable().all(|drawing| drawing.frames != icon.frames))
        .map(|icon| (icon, false));
    let offer = |(icon, chosen): (&'a Drawing, bool)| {
        tip(
            container(picture(Source::frame(icon, 0), 24, chosen, Message::Icon(index, icon.clone()).into()))
                .id(format!("Use {}", icon.name)),
            icon.name.as_str(),
        )
    };
    let drawing = row![
        action(Some(Icon::Pencil), "Edit this icon", Emphasis::Normal, Some(super::Message::Edit(rule.icon))),
        action(Some(Icon::Plus), "Draw a new one", Emphasis::Normal, Some(Message::DrawIcon(index).into())),
    ];
    column![
        labelled("Icon", container(row(own.chain(starters).map(offer)).spacing(2).wrap()).width(Fill)),
        labelled("", drawing.spacing(NEAR)),
        labelled(
            "Back light",
            colour_choice("Back light", rule.back_light, MODEL.target.depth, move |colour| Message::BackLight(
                index, colour
            )
            .into())
        ),
    ]
    .spacing(NEAR)
    .into()
}
