//! The pixel editor: one drawing of the document, and the tools at work on it.

mod actions;
mod camera;
mod canvas;
mod clipboard;
mod colours;
mod gesture;
mod layers;
mod raster;
mod strip;
mod timeline;
mod toolbar;
mod tools;

use iced::Element;
use iced::keyboard::Modifiers;
use iced::widget::{column, row};

pub use clipboard::{Clip, fit_for_pasting};
pub use colours::in_use;

use self::camera::Camera;
use self::colours::Colours;
use self::gesture::Gesture;
use self::timeline::Timeline;
use self::tools::Tools;
use super::commands::{Command, Commands, Tool};
use super::widgets::{across, upright};
use crate::art::convert::Target;
use crate::art::selection::{Floating, Selection};
use crate::art::{Bitmap, Cel, Depth, Drawing, DrawingId, Point, Rgba, Size};
use crate::project::{Document, Place};

#[derive(Debug, Clone)]
pub enum Message {
    Command(Command),
    Canvas(canvas::Event),
    Tools(tools::Message),
    Colours(colours::Message),
    Layers(layers::Message),
    Timeline(timeline::Message),
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

/// Why something could not be done, for the status bar.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Refusal(pub String);

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self(super::work::sentence(error))
    }
}

type Outcome = Result<(), Refusal>;

pub struct Editor {
    pub drawing: DrawingId,
    pub at: Cel,
    pub modifiers: Modifiers,
    /// Whether the space bar is held, which makes any drag a pan.
    pub space: bool,
    /// The pixel under the pointer, on the canvas or off it.
    pub hover: Option<Point>,
    /// Where the user last worked, which is what a small screen shows of a long drawing.
    pub focus: Point,
    /// The current frame as it is seen.
    pub picture: Bitmap,
    pub colours: Colours,
    pub timeline: Timeline,
    /// The field that is to get the keys.
    pub wants_keys: Option<&'static str>,
    /// The layer whose name is being typed.
    renaming: Option<usize>,
    tools: Tools,
    camera: Camera,
    selection: Option<Selection>,
    /// Good only while the document is at this revision.
    floating: Option<(Floating, u64)>,
    gesture: Option<Gesture>,
    /// Where the last stroke ended, for a line from there.
    last_point: Option<Point>,
    grid: bool,
    guides: bool,
    /// The picture with the onion skin and any text that is about to be placed.
    scene: Bitmap,
    scene_of: Option<SceneKey>,
    /// The drawing as it was when the editor last settled.
    shape: Option<(DrawingId, Size, Depth)>,
}

#[derive(PartialEq)]
struct SceneKey {
    revision: u64,
    drawing: DrawingId,
    frame: usize,
    onion_skin: bool,
    ghost: Option<(Bitmap, Point)>,
}

impl Default for Editor {
    fn default() -> Self {
        let nothing = Bitmap::clear(Size::new(1, 1));
        Self {
            drawing: DrawingId::default(),
            at: Cel::default(),
            modifiers: Modifiers::empty(),
            space: false,
            hover: None,
            focus: Point::ORIGIN,
            picture: nothing.clone(),
            colours: Colours::default(),
            timeline: Timeline::default(),
            wants_keys: None,
            renaming: None,
            tools: Tools::default(),
            camera: Camera::default(),
            selection: None,
            floating: None,
            gesture: None,
            last_point: None,
            grid: true,
            guides: true,
            scene: nothing,
            scene_of: None,
            shape: None,
        }
    }
}

impl Editor {
    pub fn current<'a>(&self, document: &'a Document) -> Option<&'a Drawing> {
        document.project().art.drawing(self.drawing)
    }

    pub fn open(&mut self, drawing: DrawingId) {
        if drawing != self.drawing {
            (self.drawing, self.at, self.gesture) = (drawing, Cel { frame: 0, layer: usize::MAX }, None);
            self.timeline.reset();
        }
    }

    /// For another document. The tools stay as they are.
    pub fn start_afresh(&mut self) {
        (self.gesture, self.floating, self.selection, self.scene_of) = (None, None, None, None);
    }

    /// Goes to where an undo or redo has changed something.
    pub fn reveal(&mut self, place: Option<Place>) {
        if self.floating.take().is_some() {
            self.selection = None;
        }
        let Some(Place { drawing, cel }) = place else { return };
        self.open(drawing);
        if let Some(cel) = cel {
            self.at.layer = cel.layer;
            self.go_to_frame(cel.frame);
        }
    }

    pub fn update(&mut self, message: Message, document: &mut Document) -> Outcome {
        let Some(drawing) = self.current(document).cloned() else { return Ok(()) };
        match message {
            Message::Command(Command::Editor(action)) => return self.act(action, &drawing, document),
            Message::Command(_) => {}
            Message::Canvas(event) => return self.point(event, &drawing, document),
            Message::Tools(message) => self.tools.update(message),
            Message::Colours(message) => self.colours.update(message),
            Message::Layers(message) => self.update_layers(message, document),
            Message::Timeline(message) => self.update_timeline(message, document),
        }
        Ok(())
    }

    /// Catches up with the document, whoever changed it.
    pub fn settle(&mut self, document: &Document) {
        if self.current(document).is_none() {
            self.open(document.project().art.drawings.first().map(|drawing| drawing.id).unwrap_or_default());
        }
        let Some(drawing) = self.current(document) else { return };
        self.at = Cel {
            frame: self.at.frame.min(drawing.frames.len() - 1),
            layer: self.at.layer.min(drawing.layers.len() - 1),
        };
        self.renaming.take_if(|layer| *layer != self.at.layer);
        self.timeline.settle(self.at.frame, drawing);
        let shape = Some((drawing.id, drawing.size, drawing.depth));
        if std::mem::replace(&mut self.shape, shape) != shape {
            (self.selection, self.floating, self.last_point, self.focus) = (None, None, None, Point::ORIGIN);
            self.camera.reset();
            self.tools.suit(drawing);
        }
        if self.gesture.is_none() {
            self.floating.take_if(|(_, revision)| *revision != document.revision());
            self.colours.settle(drawing, self.at.frame, document.revision());
        }

        let placing = self.hover.filter(|_| self.tools.tool == Tool::Text && self.gesture.is_none());
        let ghost = placing.and_then(|at| self.tools.lettering(at, self.colours.first(), drawing.depth).ok());
        let onion_skin = self.timeline.onion_skin && !self.timeline.is_playing();
        let key =
            SceneKey { revision: document.revision(), drawing: drawing.id, frame: self.at.frame, onion_skin, ghost };
        if self.scene_of.as_ref() != Some(&key) {
            self.picture = drawing.flatten(key.frame);
            self.scene = if onion_skin {
                self.timeline.skinned(drawing, key.frame, &self.picture)
            } else {
                self.picture.clone()
            };
            if let Some((text, at)) = &key.ghost {
                self.scene.draw(&text.map(|pixel| pixel.with_alpha(pixel.a / 2)), *at);
            }
            self.scene_of = Some(key);
        }
    }

    /// Changes the drawing as one step of undo.
    pub fn edit<T>(
        &self,
        document: &mut Document,
        label: &'static str,
        change: impl FnOnce(&mut Drawing) -> T,
    ) -> Option<T> {
        document.edit(label, |project| project.art.drawing_mut(self.drawing).map(change))
    }

    /// Refuses a layer on which drawing would not be seen, or is not wanted.
    pub fn check_layer(&self, drawing: &Drawing) -> Outcome {
        match &drawing.layers[self.at.layer] {
            layer if layer.locked => {
                Err(Refusal(format!("“{}” is locked: click its padlock to change it.", layer.name)))
            }
            layer if layer.hidden => Err(Refusal(format!("“{}” is hidden: click its eye to change it.", layer.name))),
            _ => Ok(()),
        }
    }

    /// The current frame; of a banner on a display that scrolls, the screenful where the user last worked.
    pub fn in_focus(&self, target: Target) -> Bitmap {
        let (size, width) = (self.picture.size(), target.screen.width);
        if target.page.is_none() || size.width <= width || size.height > target.screen.height {
            return self.picture.clone();
        }
        let left = (self.focus.x.max(0) as u32 / width * width).min(size.width - width);
        self.picture.cropped(crate::art::Rect::new(Point::new(left as i32, 0), Size::new(width, size.height)))
    }

    pub fn selection(&self) -> Option<&Selection> {
        self.selection.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn zoom(&self, drawing: &Drawing) -> f32 {
        self.camera.view(drawing.size).zoom
    }

    pub fn hint(&self) -> &'static str {
        self.tools.tool.hint()
    }

    /// The colour under the pointer, if that is on the canvas.
    pub fn hovered(&self) -> Option<(Point, Rgba)> {
        self.hover.filter(|&at| self.picture.size().rect().contains(at)).map(|at| (at, self.picture.get(at)))
    }

    /// `target` is what the chosen device shows, and `timing` how long it shows each frame.
    pub fn view<'a>(
        &'a self,
        drawing: &'a Drawing,
        target: Option<Target>,
        timing: Option<&'a [std::time::Duration]>,
        commands: Commands,
    ) -> Element<'a, Message> {
        self.view_above(drawing, target, commands, |message| message, self.timeline_view(drawing, timing, commands))
    }

    /// The tools and the canvas, with anything in the timeline's place.
    pub fn view_above<'a, M: 'a>(
        &'a self,
        drawing: &'a Drawing,
        target: Option<Target>,
        commands: Commands,
        wrap: fn(Message) -> M,
        below: Element<'a, M>,
    ) -> Element<'a, M> {
        let middle = column![
            toolbar::options(&self.tools, commands).map(wrap),
            across(),
            Element::from(canvas::Canvas::new(self, drawing, target)).map(move |event| wrap(Message::Canvas(event))),
            across(),
            below,
        ];
        row![toolbar::tools(commands).map(wrap), upright(), middle].into()
    }

    /// The editor's part of the inspector.
    pub fn panels<'a>(&'a self, drawing: &'a Drawing, commands: Commands) -> Element<'a, Message> {
        column![self.colours.view(drawing, commands), self.layers_view(drawing, commands)].spacing(12).into()
    }
}
