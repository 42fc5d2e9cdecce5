//! The selection while it floats: from when its pixels are first moved until it is let go.

use super::{Editor, Outcome, Refusal, Touch};
use crate::art::floating::{Floating, Pose};
use crate::art::selection::Selection;
use crate::art::{Block, Drawing};
use crate::project::{Document, State};

/// The floating pixels as they were in each state of the document, so that they float on after an undo.
#[derive(Default)]
pub(super) struct Floats {
    steps: Vec<(State, Floating)>,
    /// The cels that they were lifted from.
    block: Block,
    /// The one of the document's present state.
    pose: Option<Pose>,
}

impl Floats {
    fn at(&self, document: &Document) -> Option<&Floating> {
        self.steps.iter().rfind(|(state, _)| *state == document.state()).map(|(_, floating)| floating)
    }

    pub(super) fn keep_only_on(&mut self, block: &Block) {
        if self.block != *block {
            *self = Self { block: block.clone(), ..Self::default() };
        }
    }
}

impl Editor {
    /// Whatever floated stays where it is.
    pub(super) fn select(&mut self, selection: Option<Selection>) {
        (self.selection, self.floats.steps, self.floats.pose) = (selection, Vec::new(), None);
    }

    pub(super) fn deselect(&mut self) {
        self.select(None);
    }

    /// Where the selection's handles are.
    pub(super) fn pose(&self) -> Option<Pose> {
        self.selection.as_ref().map(|selection| self.floats.pose.unwrap_or(Pose::of(selection.bounds())))
    }

    pub(super) fn show_floating(&mut self, floating: &Floating) {
        (self.selection, self.floats.pose) = (floating.selection().or(self.selection.take()), Some(floating.pose));
    }

    /// After an undo or redo. Tells whether pixels float in the state that the document is in now.
    pub(super) fn resume_floating(&mut self, document: &Document) -> bool {
        let floating = self.floats.at(document).cloned();
        match &floating {
            Some(floating) => self.show_floating(floating),
            None if self.floats.steps.is_empty() => {}
            None => (self.selection, self.floats.pose) = (None, None),
        }
        floating.is_some()
    }

    /// Those that float in the document as it is.
    pub(super) fn floating(&self, document: &Document) -> Option<&Floating> {
        self.floats.at(document).filter(|_| self.selection.is_some())
    }

    /// The pixels that float already, or else the selected ones of the chosen cels, or all on the canvas.
    pub(super) fn lift(&mut self, drawing: &Drawing, document: &Document) -> Result<Floating, Refusal> {
        self.player.stop();
        let spots = self.targets(drawing, Touch::Pixels)?;
        if let Some(floating) = self.floating(document) {
            return Ok(floating.clone());
        }
        let selection = self.selection.clone().unwrap_or_else(|| Selection::rectangle(drawing.size.rect()));
        let floating = Floating::lift(drawing, &spots, &selection)?;
        self.floats.steps.push((document.state(), floating.clone()));
        Ok(floating)
    }

    /// Puts floating pixels on their cels as a step of undo, and keeps hold of them.
    pub(super) fn land(&mut self, label: &'static str, floating: Floating, document: &mut Document) -> Outcome {
        self.try_edit(document, label, |drawing| floating.landed().map(|landed| *drawing = landed))?;
        self.show_floating(&floating);
        self.floats.steps.push((document.state(), floating));
        Ok(())
    }

    /// Removes the selected pixels, or empties the chosen cels. What floating pixels had covered comes back.
    pub(super) fn clear(&mut self, label: &'static str, drawing: &Drawing, document: &mut Document) -> Outcome {
        if self.selection.is_some() {
            let rest = self.lift(drawing, document)?.below().clone();
            self.edit(document, label, |drawing| *drawing = rest);
        } else {
            let spots = self.targets(drawing, Touch::Pixels)?;
            self.edit(document, label, |drawing| drawing.clear_cels(&spots));
        }
        Ok(())
    }
}
