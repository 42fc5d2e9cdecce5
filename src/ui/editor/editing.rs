//! Changing the open drawing: which cels a change reaches, and making it one step of undo.

use super::{Editor, Outcome, Refusal};
use crate::art::{Drawing, Layer, Spot, TooLarge};
use crate::project::Document;

/// What a change does to a cel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Touch {
    Pixels,
    Position,
}

/// Why a layer is left as it is, and what would change that.
pub(super) fn guard(layer: &Layer, touch: Touch) -> Option<(&'static str, &'static str)> {
    match layer {
        Layer { locked: true, .. } => Some(("locked", "click its padlock to change it")),
        Layer { hidden: true, .. } => Some(("hidden", "click its eye to change it")),
        _ if touch == Touch::Pixels && layer.lettering().is_some() => {
            Some(("text", "reword it at the right, or choose Layer > Turn the text into pixels"))
        }
        _ => None,
    }
}

pub(super) fn check(layer: &Layer, touch: Touch) -> Outcome {
    guard(layer, touch).map_or(Ok(()), |(why, remedy)| Err(Refusal(format!("“{}” is {why}: {remedy}.", layer.name))))
}

impl Editor {
    /// Changes the drawing as one step of undo.
    pub fn edit<T>(
        &self,
        document: &mut Document,
        label: &'static str,
        change: impl FnOnce(&mut Drawing) -> T,
    ) -> Option<T> {
        document.edit(label, |project| project.art.drawing_mut(self.drawing).map(change))
    }

    /// As [`Self::edit`] for a value that is typed or dragged.
    pub(super) fn retype(
        &self,
        document: &mut Document,
        label: &'static str,
        field: usize,
        change: impl FnOnce(&mut Drawing),
    ) {
        document.retype(label, field, |project| _ = project.art.drawing_mut(self.drawing).map(change));
    }

    /// Shows a change that is no step of undo yet. One that fails leaves nothing behind.
    pub(super) fn attempt<T>(
        &self,
        document: &mut Document,
        change: impl FnOnce(&mut Drawing) -> Result<T, TooLarge>,
    ) -> Result<T, Refusal> {
        let outcome = match document.preview(|project| project.art.drawing_mut(self.drawing).map(change)) {
            Some(outcome) => outcome.map_err(Refusal::from),
            None => Err(Refusal("No drawing is open.".to_owned())),
        };
        outcome.inspect_err(|_| document.cancel())
    }

    pub(super) fn try_edit<T>(
        &self,
        document: &mut Document,
        label: &'static str,
        change: impl FnOnce(&mut Drawing) -> Result<T, TooLarge>,
    ) -> Result<T, Refusal> {
        self.attempt(document, change).inspect(|_| _ = document.commit(label))
    }

    /// Refuses the current layer if a change to it would not be seen, or is not wanted.
    pub fn check_layer(&self, drawing: &Drawing, touch: Touch) -> Outcome {
        check(&drawing.layers[self.at.layer], touch)
    }

    /// The chosen cels that may be changed, the current one first, so that a picture is painted where it is seen.
    pub fn open_cels(&self, drawing: &Drawing, touch: Touch) -> Vec<Spot> {
        let is_open = |spot: &Spot| guard(&drawing.layers[spot.layer], touch).is_none();
        let mut spots: Vec<Spot> = self.timeline.block.spots().filter(is_open).collect();
        spots.sort_by_key(|spot| (spot.frame != self.at.frame, spot.layer != self.at.layer));
        spots
    }

    /// As [`Self::open_cels`], remarking on the others. It refuses if there are none.
    pub(super) fn targets(&mut self, drawing: &Drawing, touch: Touch) -> Result<Vec<Spot>, Refusal> {
        let spots = self.open_cels(drawing, touch);
        if spots.is_empty() {
            self.check_layer(drawing, touch)?;
        }
        let layers = self.timeline.block.layers.iter().map(|&layer| &drawing.layers[layer]);
        let spared: Vec<String> =
            layers.filter_map(|layer| Some(format!("“{}” ({})", layer.name, guard(layer, touch)?.0))).collect();
        if !spared.is_empty() {
            self.remark = Some(format!("Left as it is: {}.", spared.join(", ")));
        }
        Ok(spots)
    }
}
