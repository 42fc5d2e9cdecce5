//! Choosing a generator's settings while its result plays.

use std::sync::Arc;
use std::time::{Duration, Instant};

use iced::widget::{column, row};
use iced::{Center, Element, Task};

use super::sheet::{PREVIEW, with_preview};
use crate::art::generate::{Direction, Effect, Recipe, Way};
use crate::art::text::Face;
use crate::art::{Cel, Drawing, Millis, Rgba};
use crate::devices::count;
use crate::ui::deed::Deed;
use crate::ui::theme::NEAR;
use crate::ui::widgets::{Screen, Source, choice, dim, field, labelled, labelled_choice, number, segments, warning};
use crate::ui::work::{Derived, Done, sentence};

/// The drawing with only the frames that were made, and when they began to play.
type Made = Result<(Arc<Drawing>, Instant), String>;

pub struct Form {
    drawing: Drawing,
    at: Cel,
    recipe: Recipe,
    result: Derived<Recipe, Made>,
}

#[derive(Debug, Clone)]
pub enum Message {
    Effect(Effect),
    Change(Recipe),
    Made(Done<Made>),
}

impl Form {
    pub fn new(effect: Effect, drawing: Drawing, at: Cel, colour: Rgba) -> Self {
        Self { recipe: Recipe::new(effect, &drawing, colour), drawing, at, result: Derived::default() }
    }

    pub fn update(&mut self, message: Message) {
        match message {
            Message::Effect(effect) => {
                self.recipe =
                    Recipe { text: self.recipe.text.clone(), ..Recipe::new(effect, &self.drawing, self.recipe.colour) }
            }
            Message::Change(recipe) => self.recipe = recipe,
            Message::Made(done) => self.result.finish(done),
        }
    }

    pub fn settle(&mut self) -> Task<Message> {
        let work = || {
            let (recipe, drawing, at) = (self.recipe.clone(), self.drawing.clone(), self.at);
            move || {
                recipe
                    .frames(&drawing, at)
                    .map(|frames| (Arc::new(Drawing { frames, ..drawing }), Instant::now()))
                    .map_err(sentence)
            }
        };
        self.result.settle(self.recipe.clone(), work).map(Message::Made)
    }

    pub fn is_working(&self) -> bool {
        self.result.current().is_none()
    }

    pub fn deed(&self) -> Option<Deed> {
        let (made, _) = self.result.current()?.as_ref().ok()?;
        Some(Deed::Splice(self.recipe.effect, made.frames.clone()))
    }

    pub fn view(&self) -> Element<'_, Message> {
        let (recipe, effect) = (&self.recipe, self.recipe.effect);
        let (scrolls, same) = (effect == Effect::ScrollingText, move || recipe.clone());
        let with_unit = |field, unit| row![field, dim(unit)].spacing(NEAR).align_y(Center);
        let duration = number("Frame duration", recipe.duration.get(), 1..=Millis::MAX, move |millis| {
            Message::Change(Recipe { duration: Millis::new(millis), ..same() })
        });
        let controls = column![
            labelled(
                "Effect",
                labelled_choice(
                    Effect::ALL.map(|effect| (effect, effect.name().to_owned())),
                    Some(&effect),
                    Message::Effect
                )
            ),
            scrolls.then(|| labelled(
                "Text",
                field("Words", recipe.text.as_str(), move |text| Message::Change(Recipe {
                    text: text.to_owned(),
                    ..same()
                }))
            )),
            scrolls.then(|| labelled(
                "Font",
                choice(Face::ALL, Some(recipe.face), move |face| Message::Change(Recipe { face, ..same() }))
            )),
            (scrolls || effect == Effect::Slide).then(|| labelled(
                "Direction",
                segments(&Direction::ALL, recipe.direction, |direction| Message::Change(Recipe {
                    direction,
                    ..same()
                }))
            )),
            matches!(effect, Effect::Slide | Effect::Fade).then(|| labelled(
                "Way",
                segments(&Way::ALL, recipe.way, |way| Message::Change(Recipe { way, ..same() }))
            )),
            if scrolls {
                labelled(
                    "Step",
                    with_unit(
                        number("Step", recipe.stride, 1..=64, move |stride| {
                            Message::Change(Recipe { stride, ..same() })
                        }),
                        "pixels a frame",
                    ),
                )
            } else {
                labelled(
                    if effect == Effect::Blink { "Blinks" } else { "Frames" },
                    number("Count", recipe.count, 1..=500, move |count| Message::Change(Recipe { count, ..same() })),
                )
            },
            labelled("Each frame", with_unit(duration, "ms")),
        ];
        match self.result.shown() {
            Some(Ok((made, since))) => {
                let seconds = made.durations().sum::<Duration>().as_secs_f32();
                let about = format!(
                    "{} ({seconds:.1} s) in place of frame {}, made on the layer “{}”.",
                    count(made.frames.len(), "frame"),
                    self.at.frame + 1,
                    made.layers[self.at.layer].name
                );
                with_preview(controls, Screen::flat(Source::Frames(made.clone(), *since), PREVIEW), [dim(about).into()])
            }
            Some(Err(cause)) => with_preview(controls, dim("No preview"), [warning(cause)]),
            None => with_preview(controls, dim("Generating…"), []),
        }
    }
}
