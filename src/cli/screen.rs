//! A device's screen in the terminal.

use std::io::IsTerminal;
use std::time::Duration;

use super::console;
use crate::art::glow::{Form, Look};
use crate::art::{Bitmap, Rgba};
use crate::devices::{Kind, Playback};
use crate::link::Watch;

/// How long an animation plays before the prompt comes back.
const PLAY_TIME: Duration = Duration::from_secs(3);
const UNLIT: Rgba = Rgba::rgb(44, 46, 52);
/// A screen up to this wide gets two characters an LED, which makes them about square.
const NARROW: u32 = 39;
const WIDEST: u32 = 76;

fn in_colour() -> bool {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    std::io::stdout().is_terminal()
        && set("NO_COLOR").is_none()
        && set("TERM").is_none_or(|terminal| terminal != "dumb")
}

pub(super) fn text(screen: &Bitmap, look: Look) -> String {
    if look.form != Form::Seamless && screen.size().height == 1 && screen.size().width > WIDEST {
        let line = |pixels: &[Rgba]| {
            text(&Bitmap::from_pixels(crate::art::Size::new(pixels.len() as u32, 1), pixels.iter().copied()), look)
        };
        return screen
            .pixels()
            .chunks(screen.size().width.div_ceil(screen.size().width.div_ceil(WIDEST)) as usize)
            .map(line)
            .collect();
    }
    // A character is about twice as high as wide.
    let reduced = (screen.size().width > WIDEST).then(|| {
        screen
            .averaged(crate::art::Size::new(WIDEST, (screen.size().height * WIDEST / screen.size().width).div_ceil(2)))
    });
    let screen = reduced.as_ref().unwrap_or(screen);
    let (colour, width) = (in_colour(), if screen.size().width <= NARROW { 2 } else { 1 });
    let led = |&pixel: &Rgba| {
        let Rgba { r, g, b, .. } = if pixel.is_lit() { look.tinted(pixel) } else { UNLIT };
        let shape = if pixel.is_lit() { "█" } else { "·" }.repeat(width);
        if colour { format!("\x1b[38;2;{r};{g};{b}m{shape}") } else { shape }
    };
    screen.rows().map(|row| row.iter().map(led).collect::<String>() + if colour { "\x1b[0m\n" } else { "\n" }).collect()
}

/// Draws the screen. On a colour terminal, what moves is played for a moment first.
pub(super) async fn show(playback: &Playback, kind: Kind, watch: &Watch) {
    let look = kind.model().look;
    let (poster, mut at) = (playback.poster(), Duration::ZERO);
    while let (true, moment) = (in_colour() && at < PLAY_TIME, playback.moment(at)) {
        let Some(until) = moment.until.map(|until| until.min(PLAY_TIME)) else { break };
        console::raw(&format!("{}\x1b[{}A", text(&moment.screen, look), text(&poster, look).lines().count()));
        if watch.or_cancelled(tokio::time::sleep(until - at)).await.is_err() {
            break;
        }
        at = until;
    }
    console::raw(&text(&poster, look));
    if let Some(caveat) = kind.model().caveat {
        console::note(caveat);
    }
}
