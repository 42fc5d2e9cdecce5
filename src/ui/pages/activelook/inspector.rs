//! Beside the designer: the item's exact numbers, its parts in order, and its room.

use iced::widget::{Column, column, container, mouse_area, row, space};
use iced::{Center, Element, Fill, mouse};

use super::Message;
use super::designer::{self, Designer};
use super::edit::{self, REACH, edit, place, set};
use super::elements;
use super::shapes::{self, Grip, Part, Scene};
use super::tools::{self, Stamp, Tool};
use crate::art::{Art, Point, Size};
use crate::devices::activelook::protocol::{self, Key, Rotation, Shelf};
use crate::devices::activelook::{Layout, Page, Setup, export};
use crate::devices::{Meter, Named};
use crate::ui::icons::{Icon, Symbol};
use crate::ui::theme::{self, Emphasis, NEAR};
use crate::ui::widgets::{
    Name, Names, Screen, Source, button, choice, dim, icon_button, labelled, list_row, long_list, meter, section,
    switch, symbols, tip,
};

pub fn view<'a>(designer: &Designer, setup: &'a Setup, art: &'a Art, key: Key) -> Element<'a, Message> {
    let scene = Scene { setup, art, key };
    let parts = match (key.0, setup.layout(key.1), setup.page(key.1)) {
        (Shelf::Layout, ..) if designer.tool == Tool::Image => gallery(designer.stamp, setup, art),
        (Shelf::Layout, Some(it), _) => layout(it, scene, designer.part),
        (Shelf::Page, _, Some(it)) => page(it, scene, designer.part),
        _ => column![
            section("Gauge", space()),
            labelled("Number", edit::id("Number", key, setup, art)),
            elements::gauge(setup, key.1),
            section("Room", space()),
        ],
    };
    parts.spacing(6).into()
}

fn layout<'a>(layout: &'a Layout, scene: Scene<'a>, selected: Option<Part>) -> Column<'a, Message> {
    let (Scene { setup, art, key }, id) = (scene, layout.id);
    let value =
        (Part::Value, Icon::TextCursorInput, if layout.shows_value { "Value" } else { "Value (not shown)" }.to_owned());
    let listed = layout.elements.iter().enumerate().map(|(index, element)| {
        let (icon, name) = elements::title(element, setup, art);
        (Part::Element(index), icon, name)
    });
    let parts = [(Part::Region, Icon::SquareDashed, "Region".to_owned()), value].into_iter().chain(listed);
    let chosen = match selected {
        Some(Part::Element(index)) => elements::view(layout, index, setup, art),
        Some(Part::Value) => column![
            labelled(
                "",
                switch(
                    "Shown",
                    layout.shows_value,
                    Some(set("Value", place(move |it| Some(&mut it.layout_mut(id)?.shows_value)), !layout.shows_value))
                )
            ),
            edit::position("Position", layout.value_at, place(move |it| Some(&mut it.layout_mut(id)?.value_at))),
            edit::item(
                "Font",
                Key(Shelf::Font, layout.font),
                setup,
                art,
                place(move |it| Some(&mut it.layout_mut(id)?.font))
            ),
            edit::grey("Grey", layout.grey, place(move |it| Some(&mut it.layout_mut(id)?.grey))),
        ],
        _ => region(layout, key),
    };
    let bytes = export::stored_layout(setup, art, layout).ok().map(|stored| {
        meter(&Meter {
            name: "This layout, bytes".to_owned(),
            used: stored.bytes().len() + 1,
            limit: protocol::Layout::max_bytes(setup.firmware),
        })
    });
    column![
        section("Layout", space()),
        edit::words("Name", &layout.name, place(move |it| Some(&mut it.layout_mut(id)?.name))),
        labelled("Number", edit::id("Number", key, setup, art)),
        list("Elements", key, parts, selected),
        chosen.spacing(6),
        section("Room", space()),
        bytes,
    ]
}

fn region<'a>(layout: &Layout, key: Key) -> Column<'a, Message> {
    let (id, area) = (key.1, layout.region);
    let drag =
        move |label, grip, by| edit(label, move |setup, _| shapes::drag(setup, key, Part::Region, grip, by).and(None));
    let size = Point::new(area.size.width as i32, area.size.height as i32);
    let rotation = choice(Rotation::ALL, Some(layout.rotation), move |rotation| {
        set("Rotation", place(move |it| Some(&mut it.layout_mut(id)?.rotation)), rotation)
    });
    let opaque = set("Background", place(move |it| Some(&mut it.layout_mut(id)?.opaque)), !layout.opaque);
    column![
        edit::pair("Position".to_owned(), area.at, 0..=*REACH.end(), move |at| drag(
            "Position",
            Grip::Whole,
            at - area.at
        )),
        edit::pair("Size".to_owned(), size, 1..=*REACH.end(), move |new| drag("Size", Grip::Sides(1, 1), new - size)),
        labelled("Texts read", rotation.width(Fill)),
        labelled("", switch("Fill behind texts", layout.opaque, Some(opaque))),
        layout.opaque.then(|| edit::grey(
            "Background",
            layout.background,
            place(move |it| Some(&mut it.layout_mut(id)?.background))
        )),
    ]
}

/// Parts in the order in which they are drawn, with buttons for the selected one.
fn list<'a>(
    title: &str,
    key: Key,
    parts: impl Iterator<Item = (Part, Icon, String)>,
    selected: Option<Part>,
) -> Element<'a, Message> {
    let movable = selected.filter(|part| matches!(part, Part::Element(_) | Part::Placed(_)));
    let reorder = |icon, name, step| {
        icon_button(
            icon,
            name,
            Emphasis::Quiet,
            movable.map(|part| edit("Reorder", move |setup, _| tools::reorder(setup, key, part, step))),
        )
    };
    let remove = movable.map(|part| edit("Remove", move |setup, _| tools::remove_part(setup, key, part)));
    let buttons = row![
        reorder(Icon::ArrowUp, "Earlier", -1),
        reorder(Icon::ArrowDown, "Later", 1),
        icon_button(Icon::Trash2, "Take it out", Emphasis::Quiet, remove)
    ];
    let parts: Vec<_> = parts.collect();
    let names = Names::of(parts.iter().map(|(.., name)| name));
    let chosen = parts.iter().position(|(part, ..)| selected == Some(*part));
    let rows = long_list(parts.len(), theme::CONTROL, chosen, move |index| {
        let (part, icon, name) = &parts[index];
        list_row(entry(*icon, names.label(name)), chosen == Some(index), Some(designer::Message::Select(*part).into()))
            .height(theme::CONTROL)
            .into()
    });
    column![section(title, buttons), container(rows).max_height(8.5 * theme::CONTROL)].into()
}

fn entry<'a>(icon: Icon, name: Name<'a, Message>) -> iced::widget::Row<'a, Message> {
    row![icon.sized(14), name].spacing(NEAR).align_y(Center)
}

fn page<'a>(page: &'a Page, scene: Scene<'a>, selected: Option<Part>) -> Column<'a, Message> {
    let (Scene { setup, art, key }, name) = (scene, |id| scene.setup.name(Key(Shelf::Layout, id), scene.art));
    let placed = page
        .layouts
        .iter()
        .enumerate()
        .map(|(index, placed)| (Part::Placed(index), Icon::LayoutPanelTop, name(placed.layout)));
    let position = selected.and_then(|part| Some((part, scene.bounds(part)?.at))).map(|(part, before)| {
        edit::pair("Position".to_owned(), before, 0..=*REACH.end(), move |at| {
            edit("Position", move |setup, _| shapes::drag(setup, key, part, Grip::Whole, at - before).and(None))
        })
    });
    let names = Names::of(setup.layouts.iter().map(|layout| name(layout.id)));
    let others =
        setup.layouts.iter().filter(|layout| page.layouts.iter().all(|placed| placed.layout != layout.id)).map(
            |layout| {
                let content = container(entry(Icon::GripVertical, names.label(name(layout.id))))
                    .padding([6, 8])
                    .style(theme::rounded(theme::tones().raised));
                mouse_area(content)
                    .on_press(designer::Message::Carry(layout.id).into())
                    .interaction(mouse::Interaction::Grab)
                    .into()
            },
        );
    column![
        section("Page", space()),
        edit::words("Name", &page.name, place(move |it| Some(&mut it.page_mut(key.1)?.name))),
        labelled("Number", edit::id("Number", key, setup, art)),
        list("On the page", key, placed, selected),
        position,
        section("Other layouts", space()),
        dim("Drag one onto the screen, or click it to put it where it was designed."),
        Column::with_children(others).spacing(4),
        section("Room", space()),
        meter(&Meter {
            name: "Layouts on this page".to_owned(),
            used: page.layouts.len(),
            limit: protocol::Page::MAX_LAYOUTS
        }),
    ]
}

/// What the image tool can place.
fn gallery<'a>(chosen: Stamp, setup: &Setup, art: &Art) -> Column<'a, Message> {
    let own = setup.keys().into_iter().filter_map(|key| {
        let (drawing, stamp) = (art.drawing(setup.drawing_id(key)?)?, Stamp::Own(key));
        let picture = Screen::flat(Source::frame(drawing, drawing.fullest_frame()), Size::new(48, 48));
        let offer = button(picture)
            .padding(3)
            .style(Emphasis::lit_if(stamp == chosen).style())
            .on_press(designer::Message::Stamp(stamp).into());
        Some(tip(container(offer).id(key.to_string()), setup.name(key, art)))
    });
    let symbol = Symbol::ALL.into_iter().find(|&symbol| chosen == Stamp::Symbol(symbol));
    column![
        section("Your pictures", space()),
        row(own).spacing(4).wrap(),
        dim("Draw or import more on the Images and Animations tabs."),
        section("Symbols", space()),
        symbols(symbol, |symbol| designer::Message::Stamp(Stamp::Symbol(symbol)).into()),
    ]
}
