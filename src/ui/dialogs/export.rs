//! Choosing what picture is written: its kind, its frames and its scale.

use iced::widget::{column, container, row};
use iced::{Center, Element};

use crate::art::glow::Look;
use crate::art::{Art, DrawingId, Size};
use crate::devices::count;
use crate::formats::output::Shape;
use crate::ui::deed::Deed;
use crate::ui::purpose::Purpose;
use crate::ui::recipe::{self, Recipe};
use crate::ui::theme::NEAR;
use crate::ui::widgets::{dim, labelled, labelled_choice, number, switch, warning};
use crate::ui::work::sentence;

const MOST_SCALE: u32 = 64;
const MOST_GLOWING_SCALE: u32 = 4;

pub struct Form {
    pub recipe: Recipe,
    pub art: Art,
    /// The one in sight, and its current frame.
    pub drawing: Option<(DrawingId, usize)>,
    /// The chosen one's place, look and screen.
    pub device: Option<(usize, Look, Size)>,
}

impl Form {
    /// What will be written, in words.
    fn outcome(&self) -> Result<String, String> {
        match (self.recipe.form, self.device) {
            (recipe::Form::Pixels(shape), _) => {
                let drawing = self.recipe.drawing(&self.art)?;
                let frames = if let Shape::Frame(_) = shape { 1 } else { drawing.frames.len() };
                Ok(format!(
                    "{} pixels, {}",
                    shape.size(&drawing, self.recipe.scale).map_err(sentence)?,
                    count(frames, "frame")
                ))
            }
            (_, Some((_, look, screen))) => {
                self.recipe.subject.map(|_| self.recipe.drawing(&self.art)).transpose()?;
                Ok(format!("{} pixels", look.fitted_size(screen, self.recipe.room())))
            }
            (_, None) => Err("The project has no device.".to_owned()),
        }
    }

    pub fn deed(&self) -> Option<Deed> {
        self.outcome().ok().map(|_| Deed::Choose(Purpose::Export(self.recipe)))
    }

    fn kinds(&self) -> Element<'_, Recipe> {
        let (recipe, own) = (self.recipe, self.drawing.map(|(id, _)| id));
        let sheet =
            if recipe.form == recipe::Form::Pixels(Shape::Sheet) { Shape::Sheet } else { Shape::DescribedSheet };
        let shapes = self.drawing.into_iter().flat_map(|(_, frame)| {
            [(Shape::Frame(frame), "This frame, PNG"), (Shape::Gif, "Animation, GIF"), (sheet, "Sprite sheet, PNG")]
        });
        let glows = self.device.into_iter().flat_map(|(device, ..)| {
            [(true, "Glowing device, GIF"), (false, "Glowing device, PNG")]
                .map(|(animated, name)| (recipe::Form::Glowing { device, animated }, name))
        });
        let kinds = shapes.map(|(shape, name)| (recipe::Form::Pixels(shape), name)).chain(glows);
        let choose = move |form| match form {
            recipe::Form::Pixels(Shape::Frame(_)) => Recipe { form, subject: own, range: None, ..recipe },
            recipe::Form::Pixels(_) => Recipe { form, subject: recipe.subject.or(own), ..recipe },
            recipe::Form::Glowing { .. } => Recipe { form, scale: 1, ..recipe },
        };
        container(labelled_choice(
            Vec::from_iter(kinds.map(|(form, name)| (form, name.to_owned()))),
            Some(&recipe.form),
            choose,
        ))
        .id("Kind of picture")
        .into()
    }

    fn frames(&self) -> Option<Element<'_, Recipe>> {
        let (recipe, drawing) = (self.recipe, self.art.drawing(self.drawing?.0)?);
        let (own, all) = (Some(drawing.id), drawing.frames.len());
        let tags = drawing.tags.iter().map(|tag| ((Some(tag.id), false), format!("The tag “{}”", tag.name)));
        let others = [((own, true), "A range"), ((None, false), "All that the device is sent")];
        let others = others.into_iter().take(if let recipe::Form::Glowing { .. } = recipe.form { 2 } else { 1 });
        let parts = [((own, false), "All".to_owned())]
            .into_iter()
            .chain(tags)
            .chain(others.map(|(part, name)| (part, name.to_owned())));
        let choose =
            move |(subject, is_range): (_, bool)| Recipe { subject, range: is_range.then_some((0, all - 1)), ..recipe };
        let list = labelled_choice(Vec::from_iter(parts), Some(&(recipe.subject, recipe.range.is_some())), choose)
            .max_width(200.0);
        let range = recipe.range.map(|(first, last)| {
            let from = number("First frame", first + 1, 1..=all, move |first| Recipe {
                range: Some((first - 1, last.max(first - 1))),
                ..recipe
            });
            let to = number("Last frame", last + 1, 1..=all, move |last| Recipe {
                range: Some((first.min(last - 1), last - 1)),
                ..recipe
            });
            row![from, dim("to"), to].spacing(NEAR).align_y(Center)
        });
        Some(labelled("Frames", row![container(list).id("Frames to export"), range].spacing(NEAR)))
    }

    pub fn view(&self) -> Element<'_, Recipe> {
        let recipe = self.recipe;
        let (shape, most) = match recipe.form {
            recipe::Form::Pixels(shape) => (Some(shape), MOST_SCALE),
            recipe::Form::Glowing { .. } => (None, MOST_GLOWING_SCALE),
        };
        let json = shape.filter(|shape| matches!(shape, Shape::Sheet | Shape::DescribedSheet)).map(|shape| {
            let other = if shape == Shape::Sheet { Shape::DescribedSheet } else { Shape::Sheet };
            labelled(
                "",
                switch(
                    "With Aseprite's JSON beside it",
                    shape != Shape::Sheet,
                    Some(Recipe { form: recipe::Form::Pixels(other), ..recipe }),
                ),
            )
        });
        let scale = number("Scale", recipe.scale, 1..=most, move |scale| Recipe { scale, ..recipe });
        let parts = column![
            labelled("As", self.kinds()),
            self.frames().filter(|_| !matches!(shape, Some(Shape::Frame(_)))),
            labelled(
                "Scale",
                row![scale, self.outcome().map_or_else(warning, |words| dim(words).into())]
                    .spacing(NEAR)
                    .align_y(Center)
            ),
            json,
        ];
        parts.spacing(10).into()
    }
}
