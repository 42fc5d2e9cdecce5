//! The configuration's images, animations and fonts.

use std::collections::BTreeMap;

use iced::widget::{Column, column, container, row};
use iced::{Center, Element, Fill};

use super::edit::{self, Then, edit, place, set};
use super::{Message, tools};
use crate::art::{Art, Depth, Drawing, Size};
use crate::devices::activelook::protocol::{self, Id, Key, Request, Shelf};
use crate::devices::activelook::{Animation, FontSlot, Image, Setup, export};
use crate::ui::deed::Deed;
use crate::ui::deed::Item;
use crate::ui::icons::Icon;
use crate::ui::purpose::Purpose;
use crate::ui::theme::{Emphasis, NEAR};
use crate::ui::widgets::{
    Names, Screen, Source, action, button, clipped, dim, empty, group, icon_button, labelled_choice, page_title,
    switch, symbols, tip,
};

/// The width of the column of pictures, each of which has its true size. One of over twice that stands above its name.
const PICTURES: u32 = 48;

/// How each item is encoded, and what it takes on the air, in words.
pub type Weights = BTreeMap<Key, String>;

pub fn weigh(setup: &Setup, art: &Art) -> Weights {
    let weigh = |piece: export::Piece| {
        let format =
            if let protocol::Item::Image(image) = &piece.item { format!("{}, ", image.format) } else { String::new() };
        let bytes: usize =
            Request::Save(piece.key.1, piece.item).packets(setup.firmware).map(|packet| packet.len()).sum();
        (piece.key, format!("{format}{bytes} bytes to send"))
    };
    export::manifest(setup, art).0.pieces.into_iter().map(weigh).collect()
}

pub fn view<'a>(
    setup: &'a Setup,
    art: &'a Art,
    shelf: Shelf,
    chosen: Option<Key>,
    weights: Option<&Weights>,
) -> Column<'a, Message> {
    let (title, about, none) = match shelf {
        Shelf::Font => (
            "Fonts",
            "Made from a font file, an installed font, or from nothing. Every glyph can be retouched.",
            "No fonts yet. Layouts can use the built-in ones, or make your own with New font.",
        ),
        Shelf::Image => (
            "Images",
            "In 16 greys. Each is sent in the smallest encoding that loses nothing.",
            "No images yet. Draw one, import a picture, or click a symbol below.",
        ),
        _ => (
            "Animations",
            "For firmware 4.x. After the first frame, only what changes is stored.",
            "No animations yet. Draw one on the timeline, or import a GIF.",
        ),
    };
    let ids = setup.ids(shelf);
    let names = Names::of(ids.iter().map(|&id| setup.name(Key(shelf, id), art)));
    let rows = ids
        .iter()
        .map(|&id| Key(shelf, id))
        .map(|key| entry(setup, art, &names, key, chosen == Some(key), weights.and_then(|weights| weights.get(&key))));
    let symbol = |symbol| edit("Add image", move |setup, art| tools::add_symbol(setup, art, symbol).map(Then::Choose));
    column![
        page_title(title, about, setup.free_id(shelf).map(|id| adding(setup, art, Key(shelf, id)))),
        ids.is_empty().then(|| empty(none)),
        Column::with_children(rows).spacing(2),
        (shelf == Shelf::Image).then(|| group("Add a symbol", row![], column![symbols(None, symbol)])),
    ]
}

fn adding<'a>(setup: &Setup, art: &Art, key @ Key(shelf, id): Key) -> Element<'a, Message> {
    if shelf == Shelf::Font {
        let unused: Vec<_> = art
            .fonts
            .iter()
            .filter(|font| setup.fonts.iter().all(|slot| slot.font != font.id))
            .map(|font| (font.id, font.name.clone()))
            .collect();
        let add = move |font| {
            edit("Add font", move |setup, _| {
                setup.fonts.push(FontSlot { id, font });
                Some(Then::Choose(key))
            })
        };
        let existing = (!unused.is_empty()).then(|| labelled_choice(unused, None, add).placeholder("Add a font"));
        return row![existing, action(Some(Icon::Plus), "New font…", Emphasis::Normal, Some(Message::NewFont))]
            .spacing(NEAR)
            .into();
    }
    let add = move |setup: &mut Setup, drawing| match shelf {
        Shelf::Image => setup.images.push(Image { id, drawing, alpha: false, packed: false }),
        _ => setup.animations.push(Animation { id, drawing }),
    };
    let used: Vec<_> = setup.ids(shelf).into_iter().filter_map(|id: Id| setup.drawing_id(Key(shelf, id))).collect();
    let unused: Vec<_> = art
        .drawings
        .iter()
        .filter(|drawing| !used.contains(&drawing.id))
        .map(|drawing| (drawing.id, drawing.name.clone()))
        .collect();
    let existing = move |drawing| {
        edit("Add", move |setup, _| {
            add(setup, drawing);
            Some(Then::Choose(key))
        })
    };
    let new = edit("Add drawing", move |setup, art| {
        let drawing = art.add(Drawing::blank(format!("{shelf:?}"), Size::new(48, 48), Depth::Grey));
        add(setup, drawing);
        Some(Then::Open(drawing))
    });
    let controls = row![
        (!unused.is_empty())
            .then(|| labelled_choice(unused, None, existing).placeholder("Add a drawing").max_width(140.0)),
        action(None, "Import…", Emphasis::Normal, Some(Message::Do(Deed::Choose(Purpose::Import)))),
        action(Some(Icon::Plus), "Draw", Emphasis::Normal, Some(new)),
    ];
    controls.spacing(NEAR).into()
}

fn entry<'a>(
    setup: &'a Setup,
    art: &'a Art,
    names: &Names,
    key: Key,
    chosen: bool,
    weight: Option<&String>,
) -> Element<'a, Message> {
    let (drawing, font) =
        (setup.drawing_id(key).and_then(|id| art.drawing(id)), setup.font(key.1, art).filter(|_| key.0 == Shelf::Font));
    let (picture, extent, item) = match (drawing, font) {
        (Some(it), _) => (Some(Source::frame(it, it.fullest_frame())), it.size.to_string(), Some(Item::Drawing(it.id))),
        (_, Some(it)) => (
            it.glyphs.get(&'8').or(it.glyphs.values().last()).cloned().map(Source::from),
            format!("{} px", it.height),
            Some(Item::Font(it.id)),
        ),
        _ => (None, "Missing".to_owned(), None),
    };
    let about = weight.map_or(extent.clone(), |weight| format!("{extent}, {weight}"));
    let alpha = setup.images.iter().find(|image| Key(Shelf::Image, image.id) == key).map(|image| {
        let own =
            place(move |setup| setup.images.iter_mut().find(|image| image.id == key.1).map(|image| &mut image.alpha));
        tip(
            switch("Alpha", image.alpha, Some(set("Alpha", own, !image.alpha))),
            "8 bits a pixel, so that what is behind it shows through",
        )
    });
    let room = drawing.map_or(Size::new(PICTURES, PICTURES), |Drawing { size, .. }| {
        if size.fits_in(protocol::SCREEN) { *size } else { size.fitted_in(protocol::SCREEN) }
    });
    let picture = picture.map(|picture| container(Screen::flat(picture, room)).center_x(room.width.max(PICTURES)));
    let words = column![names.label(setup.name(key, art)), clipped(dim(about))];
    let title: Element<_> = if room.width > 2 * PICTURES {
        column![picture, words].spacing(4).into()
    } else {
        row![picture, words].spacing(12).align_y(Center).into()
    };
    let content = row![
        button(title)
            .width(Fill)
            .padding(6)
            .chosen(chosen)
            .style(Emphasis::chosen_if(chosen).style())
            .on_press(Message::Choose(key)),
        alpha,
        container(dim("Id")).padding(iced::padding::left(NEAR)),
        tip(edit::id(format!("Number of {key}"), key, setup, art).width(44), "Its id on the glasses"),
        icon_button(Icon::Pencil, format!("Edit {key}"), Emphasis::Quiet, item.map(Message::Open)),
        icon_button(Icon::X, format!("Take {key} off the glasses"), Emphasis::Quiet, Some(Message::Remove(key))),
    ];
    container(content.spacing(NEAR).align_y(Center)).into()
}
