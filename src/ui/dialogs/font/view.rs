//! The font dialog's controls and preview.

use std::path::PathBuf;

use iced::widget::{Column, column, container, row};
use iced::{Center, Element, Fill};

use super::choices::{Choices, Made, Shapes};
use super::{Form, Message};
use crate::art::font::listed;
use crate::formats::fonts::{self, Source};
use crate::ui::deed::{FontManner, FontOrder};
use crate::ui::dialogs::sheet::{PREVIEW, with_preview};
use crate::ui::theme::{Emphasis, NEAR};
use crate::ui::widgets::{
    Screen, action, checked, dim, field, labelled, labelled_choice, level, number, one_character, switch, warning,
};
use crate::ui::work::sentence;

impl Form {
    fn with(&self, change: impl FnOnce(&mut Choices)) -> Message {
        let mut changed = Box::new(self.choices.clone());
        change(&mut changed);
        Message::Choose(changed)
    }

    pub fn view(&self) -> Element<'_, Message> {
        let source = self.source.shown().and_then(|source| source.as_ref().ok()?.as_ref());
        let browse = action(None, "File…", Emphasis::Normal, Some(Message::Browse));
        let has_own_work = self.own_work.shown().is_some_and(|slots| !slots.is_empty());
        let keep = self.with(|choices| choices.keeps_own_work ^= true);
        let sample =
            field("Sample", &self.choices.sample, |text| self.with(|choices| text.clone_into(&mut choices.sample)));
        let controls = column![
            labelled("From", row![self.shapes(), browse].spacing(4)),
            labelled(
                "Find",
                field("Find a font", &self.search, |text| Message::Search(text.to_owned()))
                    .placeholder("An installed font, by name")
            ),
            source.and_then(|source| self.face(source)),
            source.and_then(|source| self.weight(source)),
            self.made.shown().map(|made| self.measures(made, source)),
            source.filter(|source| source.takes_threshold()).map(|_| self.threshold()),
            self.characters(),
            labelled("Sample", sample),
            has_own_work.then(|| labelled("", switch("Keep my own glyphs", self.choices.keeps_own_work, Some(keep)))),
        ];
        match (self.source.shown(), self.made.shown()) {
            (Some(Err(cause)), _) => with_preview(controls, dim("No preview"), [warning(cause)]),
            (_, Some(made)) => {
                with_preview(controls, Screen::flat(made.sample.clone(), PREVIEW), self.words(made, source))
            }
            (_, None) => with_preview(controls, dim("Reading the font…"), []),
        }
    }

    fn shapes(&self) -> Element<'_, Message> {
        let file = match &self.choices.shapes {
            shapes @ Shapes::File(path) if !path.as_os_str().is_empty() => {
                Some((shapes.clone(), crate::disk::stem(path)))
            }
            _ => None,
        };
        let own = [
            (Shapes::File(PathBuf::new()), "Inter (built in)".to_owned()),
            (Shapes::Nothing, "Nothing: draw every glyph".to_owned()),
        ];
        let chosen = if let Shapes::Installed(font) = self.choices.shapes { Some(font) } else { None };
        let unlisted = chosen.filter(|&chosen| self.found().all(|font| font != chosen));
        let installed =
            unlisted.into_iter().chain(self.found()).map(|font| (Shapes::Installed(font), font.name.clone()));
        let choose = |shapes| Message::Choose(Box::new(self.choices.with_shapes(shapes)));
        let choice = labelled_choice(file.into_iter().chain(own).chain(installed), Some(&self.choices.shapes), choose);
        container(choice.width(Fill)).id("Shapes").into()
    }

    /// An installed face is chosen by its own name.
    fn face(&self, source: &Source) -> Option<Element<'_, Message>> {
        let is_due = source.faces.len() > 1 && matches!(self.choices.shapes, Shapes::File(_));
        let choose = |index| {
            self.with(|it| (it.variant, it.size, it.baseline) = (fonts::Variant { index, weight: None }, None, None))
        };
        let faces = labelled_choice((0..).zip(source.faces.clone()), Some(&self.choices.variant.index), choose);
        is_due.then(|| labelled("Face", container(faces.width(Fill)).id("Face")))
    }

    fn weight(&self, source: &Source) -> Option<Element<'_, Message>> {
        let (weights, usual) = source.weights()?;
        let about = dim(format!("{} to {}", weights.start(), weights.end()));
        let choose = move |weight| self.with(|it| it.variant.weight = Some(weight).filter(|&weight| weight != usual));
        let weight = number("Weight", self.choices.variant.weight.unwrap_or(usual), weights, choose).width(64);
        Some(labelled("Weight", row![weight, about].spacing(NEAR).align_y(Center)))
    }

    fn measures(&self, made: &Made, source: Option<&Source>) -> Column<'_, Message> {
        const MOST: u32 = FontOrder::TALLEST;
        let choices = &self.choices;
        let height = number("Height", choices.height.unwrap_or(made.font.height), 1..=self.order.tallest, |rows| {
            self.with(|it| (it.height, it.size, it.baseline) = (Some(rows), None, None))
        });
        let has_sizes = source.is_some_and(|source| source.is_scalable() || source.fixed_sizes().is_some());
        let size = made.recipe.filter(|_| has_sizes).map(|recipe| {
            let choose = |size| self.with(|it| (it.size, it.baseline) = (Some(size), None));
            labelled("Size", number("Size", choices.size.unwrap_or(recipe.size), 1..=2 * MOST, choose))
        });
        let baseline = choices.baseline.unwrap_or(made.font.baseline);
        let baseline = number("Baseline", baseline, 0..=MOST, |rows| self.with(|it| it.baseline = Some(rows)));
        let spacing = choices.spacing.map(|columns| {
            labelled(
                "Spacing",
                number("Spacing", columns, 0..=16, |columns| self.with(|it| it.spacing = Some(columns))),
            )
        });
        column![labelled("Height", height), size, labelled("Baseline", baseline), spacing].spacing(NEAR)
    }

    fn threshold(&self) -> Column<'_, Message> {
        let threshold = self.choices.threshold;
        let other = self.with(|it| it.threshold = threshold.xor(Some(fonts::THRESHOLD)));
        let level = threshold
            .map(|own| labelled("Threshold", level(0..=254, own, |to| self.with(|it| it.threshold = Some(to)))));
        column![labelled("", switch("Fit strokes to the pixels", threshold.is_none(), Some(other))), level]
            .spacing(NEAR)
    }

    fn characters(&self) -> Column<'_, Message> {
        let choices = &self.choices;
        let end = |id, character: char, set: fn(&mut Choices, char)| {
            // A space cannot be seen, so it is the empty field.
            let typed = move |text: &str| match if text.is_empty() { ' ' } else { one_character(text)? } {
                character @ ..='ÿ' => Ok(self.with(|choices| set(choices, character))),
                _ => Err("The range ends at ÿ. Other characters go under More.".to_owned()),
            };
            checked(id, character.to_string().trim_matches(' '), typed).placeholder("space").width(56).eager()
        };
        let range = row![
            end("First character", choices.range.0, |choices, first| choices.range.0 = first),
            dim("to"),
            end("Last character", choices.range.1, |choices, last| choices.range.1 = last),
            action(None, "Digits", Emphasis::Quiet, Some(self.with(|choices| choices.range = (' ', ':')))),
            action(None, "All", Emphasis::Quiet, Some(self.with(|choices| choices.range = (' ', '~')))),
        ];
        let more = checked("More characters", &choices.more, |text| {
            fonts::characters(text).map(|_| self.with(|it| text.clone_into(&mut it.more))).map_err(sentence)
        });
        let digits =
            switch("Digits of equal width", choices.equal_digits, Some(self.with(|it| it.equal_digits ^= true)));
        let has_range = choices.spacing.is_none();
        column![
            has_range.then(|| labelled("Characters", range.spacing(4).align_y(Center))),
            labelled("More", more.placeholder("Other characters: é° or U+F004").eager()),
            has_range.then(|| labelled("", digits)),
        ]
        .spacing(NEAR)
    }

    fn words<'a>(&self, made: &'a Made, source: Option<&Source>) -> Vec<Element<'a, Message>> {
        if let Some(refusal) = &made.refusal {
            return vec![warning(refusal)];
        }
        let all = |slots: &[char]| listed(slots.iter().copied());
        let mut words = Vec::new();
        if !made.lost.is_empty() {
            words.push(warning(format!("Too tall to be kept: your {}.", all(&made.lost))));
        }
        words.extend(made.notes.iter().map(|note| warning(sentence(note))));
        if !made.kept.is_empty() {
            words.push(dim(format!("Kept as you made them, at their old size: {}.", all(&made.kept))).into());
        } else if let Some(slots) =
            self.own_work.shown().filter(|slots| !self.choices.keeps_own_work && !slots.is_empty())
        {
            words.push(warning(format!("Your {} will be lost.", listed(slots.iter().copied()))));
        }
        if let Some(size) = source.and_then(Source::own_size) {
            words.push(dim(format!("A pixel font: it is crisp at size {size} and its multiples.")).into());
        }
        let about = match (self.order.manner, self.choices.spacing) {
            (FontManner::Stored { weigh, .. }, None) => weigh(&made.font),
            _ => "The glyphs that your texts use are kept in the project.".to_owned(),
        };
        words.push(dim(about).into());
        words
    }
}
