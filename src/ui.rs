//! The window.
//!
//! Each part has its own state, `Message` and `update`, and tells [`App`] what it cannot do itself by an `Event`.
//! After every message the app lets each part settle: catch up with the document, and start any slow work that has
//! become due. Nothing slow runs in `update` or `view`.

mod app;
mod commands;
mod deed;
mod dialogs;
mod editor;
mod envelope;
mod font;
mod frame;
mod heap;
mod host;
mod icons;
mod keys;
mod page;
mod pages;
mod preferences;
mod preview;
mod purpose;
mod recipe;
mod render;
mod safekeeping;
mod talk;
mod theme;
mod widgets;
mod work;

use std::path::PathBuf;
use std::sync::Arc;

pub use app::{App, Message};
pub use host::Host;
pub use purpose::Filter;
pub use render::{Painter, Sheet};

use crate::art::Size;
use crate::art::font::{INTER_REGULAR, INTER_SEMIBOLD};
use crate::disk::DataFolder;
use crate::formats::svg::Vector;

pub const SIZE: iced::Size = iced::Size::new(1360.0, 840.0);
pub const MIN_SIZE: iced::Size = iced::Size::new(1024.0, 700.0);

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("there is no display to open the window on")]
    NoDisplay,
    #[error("the window cannot be opened ({0})")]
    Failed(String),
}

pub fn settings() -> iced::Settings {
    iced::Settings {
        id: Some("lightloom".to_owned()),
        fonts: [INTER_REGULAR, INTER_SEMIBOLD, icons::BYTES].map(Into::into).into(),
        default_font: theme::REGULAR,
        default_text_size: theme::TEXT_SIZE.into(),
        ..iced::Settings::default()
    }
}

fn view(app: &App) -> iced::Element<'_, Message, iced::Theme, render::Renderer> {
    render::root(app.view())
}

/// For the title bar on Windows and X11. Wayland and macOS take theirs from the package.
fn icon() -> Option<iced::window::Icon> {
    let (vector, _) = Vector::parse(include_bytes!("../packaging/lightloom.svg")).ok()?;
    let size = Size::new(64, 64);
    iced::window::icon::from_rgba(vector.whole(size).to_bytes(), size.width, size.height).ok()
}

pub fn run(file: Option<PathBuf>) -> Result<(), Error> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err(Error::NoDisplay);
    }
    heap::share();
    let boot = move || App::new(Arc::new(host::Desktop::default()), DataFolder::of_user(), file.clone());
    let window = iced::window::Settings {
        size: preferences::Preferences::load(&DataFolder::of_user()).size(),
        #[cfg(target_os = "linux")]
        platform_specific: iced::window::settings::PlatformSpecific {
            application_id: "lightloom".to_owned(),
            ..Default::default()
        },
        icon: icon(),
        min_size: Some(MIN_SIZE),
        exit_on_close_request: false,
        ..Default::default()
    };
    let application = iced::application(boot, App::update, view).settings(settings()).window(window);
    host::catch_start_failure(|| application.title(App::title).theme(App::theme).run())
        .and_then(|result| result.map_err(|error| error.to_string()))
        .map_err(Error::Failed)
}
