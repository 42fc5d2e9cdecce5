//! A project that is being edited: every change goes through here, so every change can be undone.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use super::history::{Patch, Place};
use super::recovery::Note;
use super::{Project, file};
use crate::disk::{self, Stamp};

/// Past this, the oldest steps are forgotten. The latest is always kept.
const MAX_HISTORY_BYTES: usize = 256 * 1024 * 1024;

/// Names one state of the project, and is never given to another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct State(u64);

#[derive(Debug, Clone)]
struct Step {
    label: &'static str,
    patch: Patch,
    leads_to: State,
}

#[derive(Debug, Clone)]
pub struct Document {
    project: Project,
    name: String,
    path: Option<PathBuf>,
    /// Of that file, when it was last opened or saved.
    stamp: Option<Stamp>,
    origins: Vec<String>,
    undo: VecDeque<Step>,
    redo: Vec<Step>,
    /// The project before the gesture that is under way.
    before_gesture: Option<Project>,
    /// The field whose typing the last step holds, while more typing may join it.
    open_field: Option<(&'static str, usize)>,
    state: State,
    saved: Option<State>,
    revision: u64,
}

/// A state of a document, to be written while editing goes on.
#[derive(Debug, Clone)]
pub struct Snapshot {
    project: Project,
    state: State,
    pub path: PathBuf,
    /// What the file has to be like to be overwritten, if that matters; and afterwards what it is like.
    pub stamp: Option<Stamp>,
}

impl Snapshot {
    pub fn write(&mut self) -> Result<(), file::Error> {
        if self.stamp.zip(Stamp::of(&self.path)).is_some_and(|(known, found)| known != found) {
            return Err(file::Error::Changed(self.path.clone()));
        }
        file::save(&self.project, &self.path).map(|()| self.stamp = Stamp::of(&self.path))
    }
}

impl Document {
    /// A project that has no file yet, and is not missed if it is closed unchanged.
    pub fn new(project: Project, name: impl Into<String>) -> Self {
        Self {
            project,
            name: name.into(),
            path: None,
            stamp: None,
            origins: vec![format!("unsaved {:016x}", RandomState::new().hash_one(0))],
            undo: VecDeque::new(),
            redo: Vec::new(),
            before_gesture: None,
            open_field: None,
            state: State::default(),
            saved: Some(State::default()),
            revision: 0,
        }
    }

    /// A project that exists nowhere else.
    pub fn unsaved(project: Project, name: impl Into<String>) -> Self {
        Self { saved: None, ..Self::new(project, name) }
    }

    pub fn open(path: &Path) -> Result<Self, file::Error> {
        let stamp = Stamp::of(path);
        let mut document = Self { stamp, ..Self::new(file::load(path)?, "") };
        document.live_at(path);
        Ok(document)
    }

    /// Work that was never saved, as it was when its copy was kept.
    pub fn recovered(project: Project, note: Note) -> Self {
        let mut document = Self { stamp: note.stamp, ..Self::unsaved(project, note.name) };
        note.path.iter().for_each(|path| document.live_at(path));
        document
    }

    pub fn note(&self) -> Note {
        Note { name: self.name.clone(), path: self.path.as_deref().map(disk::absolute), stamp: self.stamp }
    }

    fn live_at(&mut self, path: &Path) {
        // What was sent before the first save is this file's. What was sent from another file stays that one's.
        self.origins.retain(|origin| !Path::new(origin).is_absolute());
        self.origins.insert(0, disk::absolute(path).to_string_lossy().into_owned());
        (self.name, self.path) = (disk::stem(path), Some(path.to_owned()));
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// See [`crate::devices::Job::origins`].
    pub fn origins(&self) -> &[String] {
        &self.origins
    }

    pub fn is_modified(&self) -> bool {
        self.saved != Some(self.state)
    }

    /// The same again after an undo and a redo.
    pub fn state(&self) -> State {
        self.state
    }

    /// Grows whenever the project may have changed.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn snapshot(&mut self, path: PathBuf) -> Snapshot {
        self.open_field = None;
        Snapshot {
            project: self.before_gesture.as_ref().unwrap_or(&self.project).clone(),
            state: self.state,
            stamp: self.stamp.filter(|_| self.path.as_ref() == Some(&path)),
            path,
        }
    }

    pub fn mark_saved(&mut self, snapshot: &Snapshot) {
        (self.saved, self.stamp) = (Some(snapshot.state), snapshot.stamp);
        self.live_at(&snapshot.path);
    }

    /// Shows how a gesture stands: `change` is given the project as it was before the gesture began.
    pub fn preview<T>(&mut self, change: impl FnOnce(&mut Project) -> T) -> T {
        let before = self.before_gesture.get_or_insert_with(|| self.project.clone());
        self.project = before.clone();
        self.revision += 1;
        let result = change(&mut self.project);
        self.project.follow(before);
        result
    }

    pub fn in_gesture(&self) -> bool {
        self.before_gesture.is_some()
    }

    /// Takes back the gesture that is under way.
    pub fn cancel(&mut self) {
        if let Some(before) = self.before_gesture.take() {
            self.project = before;
            self.revision += 1;
        }
    }

    /// Ends a gesture as one step of undo. False if it changed nothing.
    pub fn commit(&mut self, label: &'static str) -> bool {
        let Some(before) = self.before_gesture.take().filter(|before| *before != self.project) else { return false };
        self.revision += 1;
        let leads_to = std::mem::replace(&mut self.state, State(self.revision));
        self.undo.push_back(Step { label, patch: Patch::between(&self.project, before), leads_to });
        self.redo.clear();
        self.open_field = None;
        let mut bytes: usize = self.undo.iter().map(|step| step.patch.bytes()).sum();
        while bytes > MAX_HISTORY_BYTES && self.undo.len() > 1 {
            bytes -= self.undo.pop_front().map_or(0, |step| step.patch.bytes());
        }
        true
    }

    /// Makes a change as one step of undo, in place of any gesture under way.
    pub fn edit<T>(&mut self, label: &'static str, change: impl FnOnce(&mut Project) -> T) -> T {
        let result = self.preview(change);
        self.commit(label);
        result
    }

    /// As [`Self::edit`] for a value that is typed or dragged: a run of changes to one `field` is one step.
    pub fn retype(&mut self, label: &'static str, field: usize, change: impl FnOnce(&mut Project)) {
        self.cancel();
        let mut changed = self.project.clone();
        change(&mut changed);
        if self.open_field == Some((label, field)) {
            self.undo();
            self.redo.clear();
        }
        self.preview(|project| *project = changed);
        if self.commit(label) {
            self.open_field = Some((label, field));
        }
    }

    /// Adds to the last step of undo a change that follows from it.
    pub fn amend(&mut self, label: &'static str, change: impl FnOnce(&mut Project)) {
        let (mut changed, field, last) =
            (self.project.clone(), self.open_field, self.undo_label().filter(|_| self.redo.is_empty()));
        change(&mut changed);
        if changed != self.project {
            last.inspect(|_| _ = self.undo());
            self.edit(last.unwrap_or(label), |project| *project = changed);
            self.open_field = field;
        }
    }

    /// Ends a run of typing, so that the next change is a step of its own.
    pub fn close_field(&mut self) {
        self.open_field = None;
    }

    pub fn undo_label(&self) -> Option<&'static str> {
        self.undo.back().map(|step| step.label)
    }

    pub fn redo_label(&self) -> Option<&'static str> {
        self.redo.last().map(|step| step.label)
    }

    fn take(&mut self, step: Step) -> (Step, Option<Place>) {
        self.cancel();
        self.open_field = None;
        self.revision += 1;
        let (patch, place) = step.patch.apply(&mut self.project);
        (Step { label: step.label, patch, leads_to: std::mem::replace(&mut self.state, step.leads_to) }, place)
    }

    /// Tells where the change is to be seen.
    pub fn undo(&mut self) -> Option<Place> {
        let (back, place) = self.undo.pop_back().map(|step| self.take(step))?;
        self.redo.push(back);
        place
    }

    pub fn redo(&mut self) -> Option<Place> {
        let (back, place) = self.redo.pop().map(|step| self.take(step))?;
        self.undo.push_back(back);
        place
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::art::{Point, Rgba, Spot};
    use crate::devices::Kind;

    fn document() -> Document {
        Document::new(Project::for_device(Kind::default()), "")
    }

    fn dot(x: i32) -> impl FnOnce(&mut Project) {
        move |project| {
            project.art.drawings[0].paint(Spot::default(), |cel| cel.set(Point::new(x, 0), Rgba::WHITE)).unwrap()
        }
    }

    fn top_row(document: &Document) -> String {
        document.project().art.drawings[0].flatten(0).to_text().remove(0)
    }

    #[test]
    fn a_gesture_is_one_step_and_can_be_cancelled() {
        let mut document = document();
        document.preview(dot(0));
        document.preview(dot(1));
        document.commit("Pencil");
        document.preview(dot(2));
        assert_eq!(top_row(&document), ".##.....");
        document.cancel();
        assert_eq!(top_row(&document), ".#......");
        document.undo();
        assert_eq!((top_row(&document).as_str(), document.undo_label()), ("........", None));
    }

    #[test]
    fn undoing_back_to_the_saved_state_leaves_nothing_unsaved() {
        let mut document = document();
        document.edit("Pencil", dot(0));
        let snapshot = document.snapshot("a.ron".into());
        document.edit("Pencil", dot(1));
        document.mark_saved(&snapshot);
        assert!(document.is_modified());
        document.undo();
        assert!(!document.is_modified());
        document.undo();
        document.edit("Pencil", dot(5));
        assert!(document.is_modified());
    }

    #[test]
    fn a_change_that_changes_nothing_is_no_step() {
        let mut document = document();
        document.edit("Pencil", dot(99));
        assert_eq!((document.undo_label(), document.is_modified()), (None, false));
    }

    #[test]
    fn typing_a_name_is_one_step() {
        let mut document = document();
        for name in ["S", "Su", "Sun"] {
            document.retype("Rename", 0, |project| project.art.drawings[0].name = name.to_owned());
        }
        assert_eq!(document.project().art.drawings[0].name, "Sun");
        document.undo();
        assert_eq!((document.project().art.drawings[0].name.as_str(), document.undo_label()), ("Drawing 1", None));
    }
}
