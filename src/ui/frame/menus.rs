//! The menus, made from the list of commands.

use iced::widget::{Column, column, container, mouse_area, opaque, pin, row, space, text};
use iced::{Center, Color, Element, Fill, Point, Size};

use crate::ui::commands::{Command, Commands, Context, Menu, Standing};
use crate::ui::deed::Item;
use crate::ui::icons::Icon;
use crate::ui::theme::{self, Emphasis, NEAR, TOP_BAR};
use crate::ui::widgets::{across, action, clipped, list_row, scrolling};

const WIDTH: f32 = 280.0;
const ROW: f32 = 26.0;
const TITLE_PADDING: [u16; 2] = [0, 8];

/// What has dropped open over the window. A click elsewhere closes it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Popup {
    Menu(Menu),
    Context(Item, Point),
    Timeline(Context, Point),
    Picker,
}

#[derive(Debug, Clone)]
pub enum Message {
    Show(Option<Popup>),
    Command(Command),
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

/// While one menu is open, pointing at another opens that.
pub fn titles<'a>(open: Option<Popup>) -> Element<'a, Message> {
    let title = |menu: Menu| {
        let (this, browsing) = (Some(Popup::Menu(menu)), matches!(open, Some(Popup::Menu(_))));
        let press = Message::Show(this.filter(|_| open != this));
        let area = mouse_area(
            action(None, menu.title(), Emphasis::chosen_if(open == this), Some(press)).padding(TITLE_PADDING),
        );
        if browsing && open != this { area.on_move(move |_| Message::Show(this)) } else { area }.into()
    };
    row(Menu::ALL.map(title)).into()
}

/// The titles once more, above whatever covers the window, and one menu below its own.
pub fn opened<'a>(menu: Menu, commands: Commands) -> Element<'a, Message> {
    let unseen = |before: Menu| container(text(before.title()).color(Color::TRANSPARENT)).padding(TITLE_PADDING).into();
    let indent = row(Menu::ALL.into_iter().take_while(|&before| before != menu).map(unseen));
    let titles = container(titles(Some(Popup::Menu(menu)))).center_y(TOP_BAR);
    column![titles, row![indent, list(&menu.groups(), commands)]].padding([0.0, NEAR]).into()
}

pub fn context<'a>(groups: &[Vec<Command>], at: Point, window: Size, commands: Commands) -> Element<'a, Message> {
    let lowest = window.height - groups.iter().map(|group| ROW * (group.len() as f32 + 0.5)).sum::<f32>();
    pin(list(groups, commands)).position(Point::new(at.x.min(window.width - WIDTH), at.y.min(lowest))).into()
}

pub fn dismissible<'a, M: Clone + 'a>(content: Element<'a, M>, close: M) -> Element<'a, M> {
    opaque(mouse_area(container(content).width(Fill).height(Fill)).on_press(close.clone()).on_right_press(close))
}

fn list<'a>(groups: &[Vec<Command>], commands: Commands) -> Element<'a, Message> {
    let mut list = Column::new();
    for (index, group) in groups.iter().enumerate() {
        list = list
            .push((index > 0).then(|| container(across()).padding([4, 0])))
            .extend(group.iter().map(|&command| entry(command, commands)));
    }
    opaque(container(scrolling(list)).padding(4).width(WIDTH).style(theme::floating))
}

fn entry<'a>(command: Command, commands: Commands) -> Element<'a, Message> {
    let (about, standing) = (command.about(), commands.standing(command));
    let icon = match standing {
        Standing::On => Some(Icon::Check.sized(14).color(theme::tones().accent)),
        _ => about.icon.map(|icon| icon.sized(14)),
    };
    let faint = if standing == Standing::Unavailable { theme::tones().faint } else { theme::tones().dim };
    let key = about.keys.first().map(|chord| text(chord.to_string()).size(theme::SMALL).color(faint));
    let content =
        row![container(icon.map_or_else(|| space().into(), Element::from)).width(16), clipped(text(about.label)), key];
    list_row(content.spacing(NEAR).align_y(Center), false, commands.message(command)).height(ROW).into()
}
