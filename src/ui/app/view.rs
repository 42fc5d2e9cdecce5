//! Where each part stands in the window.

use iced::widget::{Column, center, column, container, row, space, stack};
use iced::{Bottom, Center, Element, Fill, Right};

use super::{App, Message, Page, files};
use crate::art::Size;
use crate::devices::Setup;
use crate::ui::commands::{Command, Commands, Standing};
use crate::ui::deed::Item;
use crate::ui::frame::menus::{self, Popup};
use crate::ui::frame::{picker, sidebar, status};
use crate::ui::icons::Icon;
use crate::ui::theme::{self, APART, Emphasis, INSPECTOR, INSPECTOR_INSIDE, NEAR, TOP_BAR};
use crate::ui::widgets::{
    Inputs, across, action, dim, heading, labelled_choice, name, scrolling, section, tip, upright,
};

/// In a window lower than this, the preview makes room for the colours and layers.
const ROOMY: f32 = 800.0;
const METERS_BESIDE_A_DRAWING: usize = 2;

/// What the timeline leaves for the canvas, however it is dragged.
const LEAST_CANVAS: f32 = 300.0;

const BASE: &str = "Base layer";
const POPUP: &str = "Popup layer";
const FINDER: &str = "Finder layer";
const DIALOG: &str = "Dialog layer";
const PATH: &str = "Path layer";
const FAILURE: &str = "Failure layer";

impl App {
    /// The id of the layer that takes the keys.
    pub(super) fn top_layer(&self) -> &'static str {
        let layers = [
            (FAILURE, self.failure.is_some()),
            (PATH, self.path.is_some()),
            (DIALOG, self.dialog.is_some()),
            (FINDER, self.finder.is_some()),
            (POPUP, self.popup.is_some()),
        ];
        layers.into_iter().find(|(_, open)| *open).map_or(BASE, |(id, _)| id)
    }

    pub fn view(&self) -> Element<'_, Message> {
        theme::choose(self.light);
        let body = match self.page {
            Page::Start => column![self.start.view(Commands(self)).map(Message::Start)],
            Page::Drawing | Page::Font | Page::Device => column![self.workspace(), across(), self.status_bar()],
        };
        // Each layer keeps its place when it is empty, so that the others keep their widgets' state.
        let named = |id: &'static str, layer: Option<_>| {
            layer.map_or_else(|| space().into(), |layer: Element<'_, Message>| Element::from(container(layer).id(id)))
        };
        let base = stack![
            column![self.top_bar(), across(), body].width(Fill).height(Fill),
            self.result_card().unwrap_or_else(|| space().into())
        ];
        let layers = [
            named(BASE, Some(base.into())),
            named(POPUP, self.popup()),
            named(FINDER, self.finder_view()),
            named(DIALOG, self.dialog()),
            named(PATH, self.path.as_ref().map(|form| form.view().map(|message| files::Message::Path(message).into()))),
            named(FAILURE, self.failure.as_ref().map(|failure| failure.view(Message::DismissFailure))),
            self.drop_hint().unwrap_or_else(|| space().into()),
        ];
        let is_watched = !self.is_minimised || self.live.is_on();
        let playing = self.drawing().filter(|_| is_watched).and_then(|drawing| self.editor.alarm(drawing));
        let alarm = playing.into_iter().chain(self.safekeeping.alarm(&self.document)).min();
        Element::new(Inputs::new(stack(layers).into(), Message::Input, &self.keyboard, alarm).frozen(self.is_minimised))
    }

    fn top_bar(&self) -> Element<'_, Message> {
        let commands = Commands(self);
        let mut bar = row![menus::titles(self.popup).map(Message::Menus)].spacing(NEAR).align_y(Center);
        if self.page != Page::Start {
            let title = format!("{}{}", self.document.name(), if self.document.is_modified() { "  •" } else { "" });
            let route = self
                .kind()
                .map(|kind| self.picker.button(kind, menus::Message::Show(Some(Popup::Picker))).map(Message::Menus));
            let send = action(Some(Icon::Send), "Send", Emphasis::Primary, commands.message(Command::Send))
                .width(picker::SEND_WIDTH);
            bar = bar
                .push(row![commands.button(Command::Undo), commands.button(Command::Redo)])
                .push(center(name(title).color(theme::tones().dim).width(iced::Shrink)))
                .push(route)
                .push(tip(send, Command::Send.tooltip()));
        }
        container(bar)
            .padding([0.0, NEAR])
            .width(Fill)
            .center_y(TOP_BAR)
            .style(theme::filled(theme::tones().panel))
            .into()
    }

    fn workspace(&self) -> Element<'_, Message> {
        let open = match self.page {
            Page::Device => Item::Device(self.device),
            Page::Font => Item::Font(self.font.font),
            Page::Start | Page::Drawing => Item::Drawing(self.editor.drawing),
        };
        let height = self.window.height - TOP_BAR - status::HEIGHT;
        let sidebar = iced::widget::responsive(move |room| {
            sidebar::view(self.document.project(), &self.posters, open, room.height, Commands(self))
        });
        let sidebar = Element::from(sidebar.width(theme::SIDEBAR)).map(Message::Sidebar);
        let timeline = self.drawing().map(|drawing| {
            let timeline =
                self.editor.timeline_view(drawing, self.preview.timing(drawing), height - LEAST_CANVAS, Commands(self));
            column![across(), timeline.map(Message::Editor)]
        });
        let above = row![sidebar, upright(), container(self.middle()).width(Fill).height(Fill)];
        row![column![above, timeline], upright(), self.inspector()].height(Fill).into()
    }

    fn middle(&self) -> Element<'_, Message> {
        let commands = Commands(self);
        if let Some(drawing) = self.drawing() {
            let target = self.chosen_device().map(|device| device.setup.target());
            return self.editor.view(drawing, target, commands).map(Message::Editor);
        }
        if let Some(page) = self.open_font().and_then(|font| self.font.view(font, commands)) {
            return page.map(Message::Font);
        }
        let notice = |title: String, about: &'static str| {
            column![heading(title), dim(about).center()].spacing(NEAR).align_x(Center).max_width(360)
        };
        self.page_view().unwrap_or_else(|| {
            let new = action(Some(Icon::Plus), "New drawing", Emphasis::Primary, commands.message(Command::NewDrawing));
            center(notice("No drawings yet".to_owned(), "Start one, or drop a picture on the window.").push(new)).into()
        })
    }

    fn inspector(&self) -> Element<'_, Message> {
        let project = self.document.project();
        let own = self.shown_page().and_then(|(page, setup)| page.inspector(setup, &project.art));
        let parts = match (self.open_font(), own.map(|own| own.map(Message::Pages))) {
            (Some(font), _) => {
                let weigh = |setup: &Setup| self.pages.of(setup.kind()).weigh_font(setup, font, self.font.glyph(font));
                let meters =
                    project.devices.iter().map(|device| weigh(&device.setup)).find(|meters| !meters.is_empty());
                column![self.font.panel(font, &project.art, &meters.unwrap_or_default()).map(Message::Font)]
            }
            (None, Some(own)) => column![own, self.preview.meters(1)].spacing(6),
            (None, None) => self.on_the_device(),
        };
        container(scrolling(parts.padding([NEAR, APART])))
            .width(INSPECTOR)
            .height(Fill)
            .style(theme::filled(theme::tones().panel))
            .into()
    }

    fn on_the_device(&self) -> Column<'_, Message> {
        let (commands, devices) = (Commands(self), &self.document.project().devices);
        let names = devices.iter().map(|device| device.name.clone()).enumerate();
        let choice = (devices.len() > 1).then(|| {
            container(labelled_choice(names, Some(&self.device), Message::ChooseDevice).max_width(116.0)).id("Device")
        });
        let live = (commands.standing(Command::Live) != Standing::Unavailable).then(|| commands.button(Command::Live));
        let room = Size::new(
            INSPECTOR_INSIDE as u32,
            if self.window.height < ROOMY && self.page == Page::Drawing { 170 } else { 248 },
        );
        let mut parts =
            Column::new().spacing(NEAR).push(section("On the device", row![live, choice].spacing(4).align_y(Center)));
        parts = parts.push(match self.kind() {
            Some(_) => self
                .shown_page()
                .and_then(|(page, setup)| page.screen(setup, room))
                .map_or_else(|| self.preview.screen(room), |own| own.map(Message::Pages)),
            None => {
                action(Some(Icon::Plus), "Add a device", Emphasis::Normal, commands.message(Command::AddDevice)).into()
            }
        });
        let meters = match self.shown_page().and_then(|(page, _)| page.meters()) {
            Some(own) => Column::with_children(own.iter().map(crate::ui::widgets::meter)).spacing(6).into(),
            None => self.preview.meters(if self.page == Page::Drawing { METERS_BESIDE_A_DRAWING } else { usize::MAX }),
        };
        let (fonts, target) =
            (&self.document.project().art.fonts, self.chosen_device().map(|device| device.setup.target()));
        parts
            .push(self.shown_page().and_then(|(page, setup)| page.panel(setup)).map(|own| own.map(Message::Pages)))
            .push(meters)
            .push(self.drawing().map(|drawing| {
                self.editor
                    .panels(drawing, fonts, target, self.preview.advised_threshold(), commands)
                    .map(Message::Editor)
            }))
    }

    fn status_bar(&self) -> Element<'_, Message> {
        let figures = self.canvas().map(|(editor, drawing)| status::Figures::of(editor, drawing));
        let hint = self
            .canvas()
            .map(|(editor, _)| editor.hint().to_owned())
            .or_else(|| self.shown_page()?.0.summary())
            .unwrap_or_default();
        status::view(figures, hint, self.notice.as_ref(), self.preview.report(), Commands(self))
    }

    fn result_card(&self) -> Option<Element<'_, Message>> {
        let card = self.sender.view()?.map(Message::Sender);
        Some(
            container(card)
                .padding([status::HEIGHT + NEAR, NEAR])
                .width(Fill)
                .height(Fill)
                .align_x(Right)
                .align_y(Bottom)
                .into(),
        )
    }

    fn popup(&self) -> Option<Element<'_, Message>> {
        let close = Message::Menus(menus::Message::Show(None));
        let content = match self.popup? {
            Popup::Menu(menu) => menus::opened(menu, Commands(self)).map(Message::Menus),
            Popup::Context(item, at) => {
                menus::context(&[sidebar::commands(item)], at, self.window, Commands(self)).map(Message::Menus)
            }
            Popup::Timeline(context, at) => {
                menus::context(&context.groups(), at, self.window, Commands(self)).map(Message::Menus)
            }
            Popup::Picker => self.picker.view(self.kind()?).map(Message::Picker),
        };
        Some(menus::dismissible(content, close))
    }

    fn dialog(&self) -> Option<Element<'_, Message>> {
        Some(self.dialog.as_ref()?.view(self.preview.report()).map(Message::Dialog))
    }

    fn drop_hint(&self) -> Option<Element<'_, Message>> {
        let hint = || {
            container(heading("Drop a project to open it, or pictures to import them"))
                .padding(2.0 * APART)
                .style(theme::floating)
        };
        self.file_hovering.then(|| center(hint()).style(theme::scrim).into())
    }
}
