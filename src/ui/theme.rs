//! Colours, sizes and the styles made of them.

use std::cell::Cell;

use iced::widget::{button, container, progress_bar, scrollable, slider, text_input, toggler};
use iced::{Background, Border, Color, Font, Theme, border, color, font};

use crate::art::Rgba;

pub struct Tones {
    pub background: Color,
    pub panel: Color,
    pub raised: Color,
    pub line: Color,
    pub hover: Color,
    pub text: Color,
    pub dim: Color,
    pub faint: Color,
    pub accent: Color,
    pub selected: Color,
    pub good: Color,
    pub warning: Color,
}

const DARK_TONES: Tones = Tones {
    background: color!(0x101216),
    panel: color!(0x181b21),
    raised: color!(0x232730),
    line: color!(0x2c313c),
    hover: color!(0x363c49),
    text: color!(0xe6e9ef),
    dim: color!(0x8b93a3),
    faint: color!(0x515866),
    accent: color!(0xffb23e),
    selected: color!(0x4da3ff),
    good: color!(0x4cd08a),
    warning: color!(0xff7a66),
};
const LIGHT_TONES: Tones = Tones {
    background: color!(0xf4f5f7),
    panel: color!(0xffffff),
    raised: color!(0xe9ebef),
    line: color!(0xd9dce3),
    hover: color!(0xccd1da),
    text: color!(0x1a1d23),
    dim: color!(0x5a6272),
    faint: color!(0xa3aab7),
    accent: color!(0xa85a00),
    selected: color!(0x2b84ea),
    good: color!(0x17804a),
    warning: color!(0xc4361f),
};

thread_local! {
    /// A text's colour is fixed when its widget is made, before iced passes any theme, so the choice is kept here.
    static LIGHT: Cell<bool> = const { Cell::new(false) };
}

/// For all that this thread draws from now on.
pub fn choose(light: bool) {
    LIGHT.set(light);
}

pub fn tones() -> &'static Tones {
    if LIGHT.get() { &LIGHT_TONES } else { &DARK_TONES }
}

/// For what is drawn over a device's screen, which is black in either theme.
pub const ON_BLACK: &Tones = &DARK_TONES;

const SCRIM: Color = color!(0x000000, 0.6);

pub const REGULAR: Font = Font::with_name("Inter");
pub const STRONG: Font = Font { weight: font::Weight::Semibold, ..REGULAR };
pub const TEXT_SIZE: u32 = 13;
pub const SMALL: u32 = 12;
pub const CAPTION: u32 = 11;
pub const HEADING: u32 = 18;
pub const ICON: u32 = 16;

/// The space between things that belong together, and between those that do not.
pub const NEAR: f32 = 8.0;
pub const APART: f32 = 16.0;
pub const RADIUS: f32 = 6.0;
/// The height of buttons, fields and rows.
pub const CONTROL: f32 = 28.0;
pub const TOP_BAR: f32 = 46.0;
pub const SIDEBAR: f32 = 208.0;
pub const INSPECTOR: f32 = 280.0;
/// The room for what is inside the inspector.
pub const INSPECTOR_INSIDE: f32 = INSPECTOR - 2.0 * APART;

pub fn theme() -> Theme {
    let palette = iced::theme::Palette {
        background: tones().background,
        text: tones().text,
        primary: tones().accent,
        success: tones().good,
        warning: tones().accent,
        danger: tones().warning,
    };
    Theme::custom(if LIGHT.get() { "Light" } else { "Dark" }, palette)
}

pub fn colour(colour: Rgba) -> Color {
    Color::from_rgba8(colour.r, colour.g, colour.b, f32::from(colour.a) / 255.0)
}

pub fn outline(color: Color, width: f32) -> Border {
    Border { color, width, radius: RADIUS.into() }
}

pub fn filled(color: Color) -> impl Fn(&Theme) -> container::Style {
    move |_| container::background(color)
}

pub fn rounded(color: Color) -> impl Fn(&Theme) -> container::Style {
    move |_| container::background(color).border(border::rounded(RADIUS))
}

/// Menus, dialogs and whatever else floats.
pub fn floating(_: &Theme) -> container::Style {
    container::background(tones().panel).border(outline(tones().hover, 1.0).rounded(NEAR))
}

pub fn tooltip(_: &Theme) -> container::Style {
    container::background(tones().hover).border(border::rounded(RADIUS))
}

/// Why a field has not taken what was typed.
pub fn refusal(_: &Theme) -> container::Style {
    container::background(tones().panel).border(outline(tones().warning, 1.0))
}

pub fn scrim(_: &Theme) -> container::Style {
    container::background(SCRIM)
}

/// How much a button stands out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    /// No background until it is pointed at.
    Quiet,
    Normal,
    /// A large button on the window's background.
    Card,
    /// A switch that is on.
    Lit,
    Primary,
    Danger,
}

impl Emphasis {
    pub const fn lit_if(on: bool) -> Self {
        if on { Self::Lit } else { Self::Quiet }
    }

    pub const fn chosen_if(chosen: bool) -> Self {
        if chosen { Self::Normal } else { Self::Quiet }
    }

    pub fn style(self) -> impl Fn(&Theme, button::Status) -> button::Style {
        let (rest, pointed, text) = match self {
            Self::Quiet => (None, tones().raised, tones().text),
            Self::Normal => (Some(tones().raised), tones().line, tones().text),
            Self::Card => (Some(tones().panel), tones().raised, tones().text),
            Self::Lit => (Some(tones().raised), tones().line, tones().accent),
            Self::Primary => (Some(tones().accent), tones().accent.scale_alpha(0.88), tones().background),
            Self::Danger => (Some(tones().warning), tones().warning.scale_alpha(0.88), tones().background),
        };
        move |_, status| {
            let (background, text_color) = match status {
                button::Status::Active => (rest, text),
                button::Status::Hovered | button::Status::Pressed => (Some(pointed), text),
                button::Status::Disabled => (rest.map(|_| tones().raised), tones().faint),
            };
            button::Style {
                background: background.map(Background::from),
                text_color,
                border: border::rounded(RADIUS),
                ..Default::default()
            }
        }
    }
}

pub fn field(invalid: bool) -> impl Fn(&Theme, text_input::Status) -> text_input::Style {
    move |_, status| text_input::Style {
        background: tones().raised.into(),
        border: match status {
            _ if invalid => outline(tones().warning, 1.0),
            text_input::Status::Focused { .. } => outline(tones().accent, 1.0),
            text_input::Status::Hovered => outline(tones().faint, 1.0),
            _ => outline(tones().line, 1.0),
        },
        icon: tones().dim,
        placeholder: tones().dim,
        value: tones().text,
        selection: Color { a: 0.35, ..tones().accent },
    }
}

pub fn editor(_: &Theme, status: iced::widget::text_editor::Status) -> iced::widget::text_editor::Style {
    let focused = matches!(status, iced::widget::text_editor::Status::Focused { .. });
    iced::widget::text_editor::Style {
        background: tones().panel.into(),
        border: outline(if focused { tones().accent } else { tones().line }, 1.0),
        placeholder: tones().dim,
        value: tones().text,
        selection: tones().accent.scale_alpha(0.35),
    }
}

pub fn rail(theme: &Theme, status: slider::Status) -> slider::Style {
    let mut style = slider::default(theme, status);
    style.rail.backgrounds = (tones().accent.into(), tones().line.into());
    style.handle.background = tones().text.into();
    style
}

pub fn switch(theme: &Theme, status: toggler::Status) -> toggler::Style {
    let (background, foreground) = match status {
        toggler::Status::Active { is_toggled: true } | toggler::Status::Hovered { is_toggled: true } => {
            (tones().accent, tones().background)
        }
        toggler::Status::Disabled { .. } => (tones().raised, tones().faint),
        _ => (tones().hover, tones().dim),
    };
    toggler::Style { background: background.into(), foreground: foreground.into(), ..toggler::default(theme, status) }
}

pub fn bar(color: Color) -> impl Fn(&Theme) -> progress_bar::Style {
    move |_| progress_bar::Style { background: tones().line.into(), bar: color.into(), border: border::rounded(2) }
}

pub fn scroller(theme: &Theme, status: scrollable::Status) -> scrollable::Style {
    let mut style = scrollable::default(theme, status);
    style.vertical_rail.background = None;
    style.vertical_rail.scroller.background =
        if matches!(status, scrollable::Status::Active { .. }) { tones().hover } else { tones().faint }.into();
    style
}
