//! Finding out what deleting a frame does to the animations that use later ones, by trying it on scratch items.

use std::num::NonZeroU8;

use super::clerk::Clerk;
use crate::art::{Bitmap, Rgba};
use crate::devices::Error;
use crate::devices::l8::export::{Film, Work};
use crate::devices::l8::protocol::{Item, Matrix, Shelf, Tenths};

/// Step times by which the scratch animation is known, even after its frame has moved from under it.
const SIGNATURE: [u8; 4] = [251, 1, 241, 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Harmless,
    Garbles,
    NoRoom,
}

/// Two pictures that nobody would draw.
fn frames() -> [Matrix; 2] {
    [1, 2].map(|seed| {
        let noise =
            |n: usize| Rgba::from_nibbles([n * 7 + seed, n * n / 3, n * 11 + 5].map(|level| (level % 16) as u8));
        Matrix::of(&Bitmap::from_pixels(Matrix::SIZE, (0..Matrix::SIZE.area()).map(noise)))
    })
}

/// Whether a probe that was cut short left this.
pub(super) fn left(work: &Work) -> bool {
    work.film().is_some_and(|film| film.0.iter().map(|(_, time)| time.0.get()).eq(SIGNATURE))
}

pub fn is_scratch(frame: &Matrix) -> bool {
    static FRAMES: std::sync::LazyLock<[Matrix; 2]> = std::sync::LazyLock::new(frames);
    FRAMES.contains(frame)
}

/// For an L8 without holes, which therefore stores behind all that it holds. The scratch frames are left unused.
pub(super) async fn run(clerk: &mut Clerk<'_, '_>) -> Result<Verdict, Error> {
    let [first, second] = frames();
    let times = SIGNATURE.into_iter().filter_map(NonZeroU8::new).map(Tenths);
    let film = Film(times.map(|time| (second.clone(), time)).collect());
    let Some(first) = clerk.put(&Item::Frame(first)).await? else { return Ok(Verdict::NoRoom) };
    let second = clerk.put(&Item::Frame(second)).await?;
    let Some(steps) = film.steps(|_| second) else { return Ok(Verdict::NoRoom) };
    let Some(animation) = clerk.put(&Item::Animation(steps)).await? else { return Ok(Verdict::NoRoom) };

    clerk.remove(Shelf::Frames, vec![first]).await?;
    let inventory = &clerk.holdings.inventory;
    let whole = inventory.animations().any(|(slot, steps)| slot == animation && inventory.film(steps) == film);
    clerk.remove(Shelf::Animations, vec![animation]).await?;
    Ok(if whole { Verdict::Harmless } else { Verdict::Garbles })
}
