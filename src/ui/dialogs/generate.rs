//! Choosing a generator's settings while its result plays, with what that costs of the device's memory.

use std::sync::Arc;
use std::time::{Duration, Instant};

use iced::widget::{Column, column, container, row};
use iced::{Center, Element, Fill, Task};

use super::sheet::{PREVIEW, with_preview};
use crate::art::generate::{Effect, Made, Path, Recipe, Way};
use crate::art::motion::Ease;
use crate::art::{Art, Direction, Drawing, Lettering, Millis, Rgba, Spot};
use crate::devices::{Meter, Report, Setup, count};
use crate::formats::fonts::Supply;
use crate::ui::deed::Deed;
use crate::ui::editor::font_choice;
use crate::ui::theme::{APART, NEAR};
use crate::ui::widgets::{
    Screen, Source, choice, dim, field, labelled, labelled_choice, meter, number, segments, switch, warning,
};
use crate::ui::work::{Derived, Done, sentence};

pub struct Form {
    drawing: Drawing,
    /// The cel that was current, and the one that the effect starts at.
    current: Spot,
    at: Spot,
    art: Art,
    /// Of the chosen device.
    setup: Option<Setup>,
    recipe: Recipe,
    result: Derived<(Recipe, Spot), Result<Outcome, String>>,
}

#[derive(Debug, Clone)]
pub struct Outcome {
    made: Made,
    supply: Supply,
    playing: Source,
    /// Each of the device's meters that it raises, as that then stands, with what was used before.
    costs: Vec<(Meter, usize)>,
    /// Those that are new.
    problems: Vec<String>,
}

#[derive(Debug, Clone)]
pub enum Message {
    Effect(Effect),
    Change(Recipe),
    Start(usize),
    Made(Done<Result<Outcome, String>>),
}

fn work_out(
    recipe: &Recipe,
    drawing: &Drawing,
    at: Spot,
    mut art: Art,
    setup: Option<&Setup>,
) -> Result<Outcome, String> {
    let supply = match recipe.effect {
        Effect::ScrollingText => Supply::for_text(&art.fonts, &recipe.lettering),
        _ => Supply::default(),
    };
    supply.clone().add_to(&mut art);
    let made = recipe.apply(drawing, at, &art.fonts).map_err(sentence)?;
    let report = |art: &Art| {
        setup.map_or_else(Report::default, |setup| setup.featuring(Some(drawing.id), art).export(art).report)
    };
    let before = report(&art);
    art.drawing_mut(drawing.id).into_iter().for_each(|open| *open = made.drawing.clone());
    art.refresh();
    let after = report(&art);
    let earlier = |meter: &Meter| before.meters.iter().find(|old| old.name == meter.name).map_or(0, |old| old.used);
    let costs = after
        .meters
        .iter()
        .map(|meter| (meter.clone(), earlier(meter)))
        .filter(|(meter, was)| meter.used > *was)
        .collect();
    let problems = after.problems.iter().filter(|problem| !before.problems.contains(problem)).map(sentence).collect();
    Ok(Outcome {
        playing: Source::Frames(Arc::new(made.drawing.clone()), Instant::now()),
        made,
        supply,
        costs,
        problems,
    })
}

/// A motion takes the whole cycle that the current cel is in, or the whole of a text. One that is there is continued.
fn start(effect: Effect, drawing: &Drawing, current: Spot) -> Spot {
    let is_new = drawing.steered(current.layer).is_empty() || drawing.layers[current.layer].lettering().is_some();
    let drawn = drawing.row(current.layer).take(current.frame).rev().take_while(|cel| !cel.picture.is_empty()).count();
    Spot { frame: current.frame - if effect == Effect::Motion && is_new { drawn } else { 0 }, ..current }
}

impl Form {
    pub fn new(effect: Effect, drawing: Drawing, current: Spot, colour: Rgba, art: Art, setup: Option<Setup>) -> Self {
        let at = start(effect, &drawing, current);
        Self {
            recipe: Recipe::new(effect, &drawing, at, colour),
            drawing,
            current,
            at,
            art,
            setup,
            result: Derived::default(),
        }
    }

    pub fn title(&self) -> &'static str {
        self.recipe.effect.name()
    }

    pub fn update(&mut self, message: Message) {
        match message {
            Message::Effect(effect) => {
                let lettering = self.recipe.lettering.clone();
                self.at = start(effect, &self.drawing, self.current);
                self.recipe = Recipe { lettering, ..Recipe::new(effect, &self.drawing, self.at, Rgba::WHITE) };
            }
            // A text scrolls the way that it is read, until another way is chosen.
            Message::Change(recipe)
                if self.recipe.direction == self.recipe.lettering.direction()
                    && recipe.lettering != self.recipe.lettering =>
            {
                self.recipe = Recipe { direction: recipe.lettering.direction(), ..recipe };
            }
            Message::Change(recipe) => self.recipe = recipe,
            Message::Start(frame) => self.at.frame = frame,
            Message::Made(done) => self.result.finish(done),
        }
    }

    pub fn settle(&mut self) -> Task<Message> {
        let work = || {
            let (recipe, drawing, at, art, setup) =
                (self.recipe.clone(), self.drawing.clone(), self.at, self.art.clone(), self.setup.clone());
            move || work_out(&recipe, &drawing, at, art, setup.as_ref())
        };
        self.result.settle((self.recipe.clone(), self.at), work).map(Message::Made)
    }

    pub fn is_working(&self) -> bool {
        self.result.current().is_none()
    }

    pub fn deed(&self) -> Option<Deed> {
        let Outcome { made, supply, .. } = self.result.current()?.as_ref().ok()?;
        Some(Deed::Generated(self.recipe.effect, made.clone(), supply.clone()))
    }

    pub fn view(&self) -> Element<'_, Message> {
        let (above, costs) = match self.result.shown() {
            Some(Ok(Outcome { made, playing, costs, problems, .. })) => {
                let about = format!(
                    "Frames {} to {} of the layer “{}”. The drawing then has {} ({:.1} s).",
                    made.frames.start + 1,
                    made.frames.end,
                    made.drawing.layers[made.layer].name,
                    count(made.drawing.frames.len(), "frame"),
                    made.drawing.durations().sum::<Duration>().as_secs_f32(),
                );
                let words = problems.iter().map(warning).chain([dim(about).into()]);
                (with_preview(self.controls(), Screen::flat(playing.clone(), PREVIEW), words), costs.as_slice())
            }
            Some(Err(cause)) => (with_preview(self.controls(), dim("No preview"), [warning(cause)]), &[][..]),
            None => (with_preview(self.controls(), dim("Generating…"), []), &[][..]),
        };
        let cost = |(now, was): &(Meter, usize)| {
            column![meter(now), dim(format!("{} more than now", now.used - was))].spacing(2).width(Fill).into()
        };
        column![above, row(costs.iter().map(cost)).spacing(APART).height(44)].into()
    }

    fn controls(&self) -> Column<'_, Message> {
        let (recipe, effect) = (&self.recipe, self.recipe.effect);
        let (scrolls, moves, same) =
            (effect == Effect::ScrollingText, effect == Effect::Motion, move || recipe.clone());
        let with_unit = |field, unit| row![field, dim(unit)].spacing(NEAR).align_y(Center);
        let with_lettering = move |lettering| Message::Change(Recipe { lettering, ..same() });
        let effects = Effect::ALL.map(|effect| (effect, effect.name().to_owned()));
        let words = field("Words", recipe.lettering.text.as_str(), move |text| {
            with_lettering(Lettering { text: text.to_owned(), ..same().lettering })
        });
        let font = font_choice(&self.art.fonts, recipe.lettering.font, move |font| {
            with_lettering(Lettering { font, ..same().lettering })
        });
        let path = |path| {
            Message::Change(Recipe {
                path,
                direction: if path == Path::Bounce { Direction::Down } else { recipe.direction },
                ..same()
            })
        };
        let paths = column(Path::ALL.chunks(3).map(|paths| segments(paths, recipe.path, path))).spacing(2);
        let direction =
            segments(&Direction::ALL, recipe.direction, |direction| Message::Change(Recipe { direction, ..same() }));
        let eases = Vec::from_iter(Ease::ALL.into_iter().filter(|&ease| ease != Ease::Wrapping));
        let ease = choice(eases, Some(recipe.ease), move |ease| Message::Change(Recipe { ease, ..same() }));
        let behind = switch(
            "Behind this layer",
            recipe.behind,
            Some(Message::Change(Recipe { behind: !recipe.behind, ..same() })),
        );
        let stride = number("Step", recipe.stride, 1..=64, move |stride| Message::Change(Recipe { stride, ..same() }));
        let count =
            number("Count", recipe.count(&self.drawing, self.at), 1..=Drawing::MAX_FRAMES as u32, move |count| {
                Message::Change(Recipe { count: Some(count), ..same() })
            });
        let duration = number("Frame duration", recipe.duration.get(), 1..=Millis::MAX, move |millis| {
            Message::Change(Recipe { duration: Millis::new(millis), ..same() })
        });
        let from =
            number("From frame", self.at.frame + 1, 1..=self.drawing.frames.len(), |number| Message::Start(number - 1));
        let keeps_time = self.drawing.is_animated_beside(if scrolls { usize::MAX } else { self.at.layer });
        column![
            labelled("Effect", container(labelled_choice(effects, Some(&effect), Message::Effect)).id("Effect")),
            scrolls.then(|| labelled("Text", words)),
            scrolls.then(|| labelled("Font", font)),
            scrolls.then(|| labelled("", behind)),
            moves.then(|| labelled("Path", paths)),
            (scrolls || (moves && recipe.path != Path::ByHand)).then(|| labelled("Direction", direction)),
            (moves && !matches!(recipe.path, Path::Bounce | Path::Round)).then(|| labelled("Pace", ease)),
            (effect == Effect::Fade).then(|| labelled(
                "Way",
                segments(&Way::ALL, recipe.way, |way| Message::Change(Recipe { way, ..same() }))
            )),
            if scrolls {
                labelled("Step", with_unit(stride, "pixels a frame"))
            } else {
                labelled(if effect == Effect::Blink { "Blinks" } else { "Frames" }, count)
            },
            (!scrolls && self.drawing.is_animated()).then(|| labelled("From frame", from)),
            (!keeps_time).then(|| labelled("Each frame", with_unit(duration, "ms"))),
        ]
    }
}
