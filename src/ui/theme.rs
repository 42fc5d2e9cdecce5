//! Colours, sizes and the styles made of them.

use iced::widget::{
    button, container, overlay::menu, pick_list, progress_bar, scrollable, slider, text_input, toggler,
};
use iced::{Background, Border, Color, Font, Theme, border, color, font};

use crate::art::Rgba;

pub const BACKGROUND: Color = color!(0x101216);
pub const PANEL: Color = color!(0x181b21);
pub const RAISED: Color = color!(0x232730);
pub const LINE: Color = color!(0x2c313c);
pub const HOVER: Color = color!(0x363c49);
pub const TEXT: Color = color!(0xe6e9ef);
pub const DIM: Color = color!(0x8b93a3);
pub const FAINT: Color = color!(0x515866);
pub const ACCENT: Color = color!(0xffb23e);
pub const SELECTED: Color = color!(0x4da3ff);
pub const GOOD: Color = color!(0x4cd08a);
pub const WARNING: Color = color!(0xff7a66);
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
        background: BACKGROUND,
        text: TEXT,
        primary: ACCENT,
        success: GOOD,
        warning: ACCENT,
        danger: WARNING,
    };
    Theme::custom("Lightloom", palette)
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
    container::background(PANEL).border(outline(HOVER, 1.0).rounded(NEAR))
}

pub fn tooltip(_: &Theme) -> container::Style {
    container::background(HOVER).border(border::rounded(RADIUS))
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
            Self::Quiet => (None, RAISED, TEXT),
            Self::Normal => (Some(RAISED), LINE, TEXT),
            Self::Card => (Some(PANEL), RAISED, TEXT),
            Self::Lit => (Some(RAISED), LINE, ACCENT),
            Self::Primary => (Some(ACCENT), color!(0xffc369), BACKGROUND),
            Self::Danger => (Some(WARNING), color!(0xff9585), BACKGROUND),
        };
        move |_, status| {
            let (background, text_color) = match status {
                button::Status::Active => (rest, text),
                button::Status::Hovered | button::Status::Pressed => (Some(pointed), text),
                button::Status::Disabled => (rest.map(|_| RAISED), FAINT),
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
        background: RAISED.into(),
        border: match status {
            _ if invalid => outline(WARNING, 1.0),
            text_input::Status::Focused { .. } => outline(ACCENT, 1.0),
            text_input::Status::Hovered => outline(FAINT, 1.0),
            _ => outline(LINE, 1.0),
        },
        icon: DIM,
        placeholder: DIM,
        value: TEXT,
        selection: Color { a: 0.35, ..ACCENT },
    }
}

pub fn editor(_: &Theme, status: iced::widget::text_editor::Status) -> iced::widget::text_editor::Style {
    let focused = matches!(status, iced::widget::text_editor::Status::Focused { .. });
    iced::widget::text_editor::Style {
        background: PANEL.into(),
        border: outline(if focused { ACCENT } else { LINE }, 1.0),
        placeholder: DIM,
        value: TEXT,
        selection: ACCENT.scale_alpha(0.35),
    }
}

pub fn choice(_: &Theme, status: pick_list::Status) -> pick_list::Style {
    let background = if status == pick_list::Status::Active { RAISED } else { LINE };
    pick_list::Style {
        text_color: TEXT,
        placeholder_color: DIM,
        handle_color: DIM,
        background: background.into(),
        border: border::rounded(RADIUS),
    }
}

pub fn choice_menu(_: &Theme) -> menu::Style {
    menu::Style {
        background: RAISED.into(),
        border: outline(HOVER, 1.0),
        text_color: TEXT,
        selected_text_color: TEXT,
        selected_background: HOVER.into(),
        shadow: iced::Shadow::default(),
    }
}

pub fn rail(theme: &Theme, status: slider::Status) -> slider::Style {
    let mut style = slider::default(theme, status);
    style.rail.backgrounds = (ACCENT.into(), LINE.into());
    style.handle.background = TEXT.into();
    style
}

pub fn switch(theme: &Theme, status: toggler::Status) -> toggler::Style {
    let (background, foreground) = match status {
        toggler::Status::Active { is_toggled: true } | toggler::Status::Hovered { is_toggled: true } => {
            (ACCENT, BACKGROUND)
        }
        toggler::Status::Disabled { .. } => (RAISED, FAINT),
        _ => (HOVER, DIM),
    };
    toggler::Style { background: background.into(), foreground: foreground.into(), ..toggler::default(theme, status) }
}

pub fn bar(color: Color) -> impl Fn(&Theme) -> progress_bar::Style {
    move |_| progress_bar::Style { background: LINE.into(), bar: color.into(), border: border::rounded(2) }
}

pub fn scroller(theme: &Theme, status: scrollable::Status) -> scrollable::Style {
    let mut style = scrollable::default(theme, status);
    style.vertical_rail.background = None;
    style.vertical_rail.scroller.background =
        if matches!(status, scrollable::Status::Active { .. }) { HOVER } else { FAINT }.into();
    style
}
