//! The pixel editor: one drawing of the document, and the tools at work on it.

mod actions;
mod camera;
mod canvas;
mod clipboard;
mod colours;
mod editing;
mod fitting;
mod floating;
mod frames;
mod gesture;
mod handles;
mod layers;
mod marks;
mod panel;
mod playing;
mod raster;
mod tags;
mod timeline;
mod toolbar;
mod tools;

use std::collections::{BTreeMap, HashMap};

use iced::Element;
use iced::keyboard::Modifiers;
use iced::widget::{column, row};

pub use clipboard::{Clip, fit_for_pasting};
pub use colours::in_use;
pub use editing::Touch;
pub use panel::font_choice;

use self::camera::Camera;
use self::colours::Colours;
use self::floating::Floats;
use self::gesture::Gesture;
use self::playing::Player;
use self::timeline::Timeline;
use self::tools::Tools;
use super::commands::{Command, Commands, Context, Tool};
use super::widgets::{Pointer, across, upright};
use crate::art::convert::Target;
use crate::art::font::Font;
use crate::art::selection::Selection;
use crate::art::{Bitmap, Depth, Drawing, DrawingId, Fitting, Lettering, Point, Rect, Rgba, Size, Spot, onion};
use crate::project::Document;

#[derive(Debug, Clone)]
pub enum Message {
    Command(Command),
    Canvas(Pointer),
    Tools(tools::Message),
    Colours(colours::Message),
    Layers(layers::Message),
    Tags(tags::Message),
    Timeline(timeline::Message),
    Fit(Target, Fitting),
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
    pub at: Spot,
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
    pub player: Player,
    /// What was left out or replaced by the last thing done, for the status bar.
    pub remark: Option<String>,
    /// The menu that a right click has asked for.
    pub wants_menu: Option<Context>,
    /// The field that is to get the keys.
    pub wants_keys: Option<&'static str>,
    /// The layer whose name is being typed.
    renaming: Option<usize>,
    tools: Tools,
    camera: Camera,
    selection: Option<Selection>,
    floats: Floats,
    gesture: Option<Gesture>,
    /// Where the last stroke ended, for a line from there.
    last_point: Option<Point>,
    grid: bool,
    guides: bool,
    tiled: bool,
    onion_skin: bool,
    /// How many frames to either side the onion skin shows.
    onion_range: u8,
    /// Where each drawing was left.
    visited: HashMap<DrawingId, Visit>,
    /// The rectangle around what the current cel has drawn, on the canvas or off it.
    outline: Option<Rect>,
    fittings: BTreeMap<String, Fitting>,
    /// The picture with the onion skin and any text that is about to be placed.
    scene: Bitmap,
    scene_of: Option<SceneKey>,
    /// The drawing as it was when the editor last settled.
    shape: Option<(DrawingId, Size, Depth)>,
}

struct Visit {
    at: Spot,
    camera: Camera,
    size: Size,
}

#[derive(PartialEq)]
struct SceneKey {
    revision: u64,
    drawing: DrawingId,
    at: Spot,
    onion_range: u8,
    ghost: Option<(Bitmap, Point)>,
}

impl Default for Editor {
    fn default() -> Self {
        let nothing = Bitmap::clear(Size::new(1, 1));
        Self {
            drawing: DrawingId::default(),
            at: Spot::default(),
            modifiers: Modifiers::empty(),
            space: false,
            hover: None,
            focus: Point::ORIGIN,
            picture: nothing.clone(),
            colours: Colours::default(),
            timeline: Timeline::default(),
            player: Player::default(),
            remark: None,
            wants_menu: None,
            wants_keys: None,
            renaming: None,
            tools: Tools::default(),
            camera: Camera::default(),
            selection: None,
            floats: Floats::default(),
            gesture: None,
            last_point: None,
            grid: true,
            guides: true,
            tiled: false,
            onion_skin: false,
            onion_range: 1,
            visited: HashMap::new(),
            outline: None,
            fittings: BTreeMap::new(),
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
        if drawing == self.drawing {
            return;
        }
        if let Some((left, size, _)) = self.shape.filter(|(shown, ..)| *shown == self.drawing) {
            self.visited.insert(left, Visit { at: self.at, camera: self.camera, size });
        }
        self.at = self.visited.get(&drawing).map_or(Spot { frame: 0, layer: usize::MAX }, |visit| visit.at);
        (self.drawing, self.gesture) = (drawing, None);
        self.timeline.reset();
        self.player.reset(self.at.frame);
    }

    /// For another document. The tools stay as they are.
    pub fn start_afresh(&mut self) {
        (self.gesture, self.scene_of) = (None, None);
        self.deselect();
    }

    /// Goes to the nearest of the cels that an undo or redo has changed.
    pub fn reveal(&mut self, drawing: DrawingId, changed: &[Spot], document: &Document) {
        self.open(drawing);
        if self.resume_floating(document) || changed.contains(&self.at) {
            return;
        }
        let distance = |spot: &&Spot| (spot.layer.abs_diff(self.at.layer), spot.frame.abs_diff(self.at.frame));
        if let Some(&nearest) = changed.iter().min_by_key(distance) {
            self.player.stop();
            self.go_to(nearest);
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
            Message::Layers(message) => return self.update_layers(message, &drawing, document),
            Message::Tags(message) => self.update_tag(message, document),
            Message::Timeline(message) => return self.update_timeline(message, &drawing, document),
            Message::Fit(target, fitting) => self.retype(document, "Fitting", 0, |it| it.set_fitting(target, fitting)),
        }
        Ok(())
    }

    /// Catches up with the document, whoever changed it.
    pub fn settle(&mut self, document: &Document) {
        if self.current(document).is_none() {
            self.open(document.project().art.drawings.first().map(|drawing| drawing.id).unwrap_or_default());
        }
        let Some(drawing) = self.current(document) else { return };
        self.at = Spot {
            frame: self.at.frame.min(drawing.frames.len() - 1),
            layer: self.at.layer.min(drawing.layers.len() - 1),
        };
        self.renaming.take_if(|layer| *layer != self.at.layer);
        self.player.settle(self.at.frame, drawing);
        self.timeline.settle(self.at, drawing, self.player.is_playing());
        let shape = Some((drawing.id, drawing.size, drawing.depth));
        if std::mem::replace(&mut self.shape, shape) != shape {
            (self.last_point, self.focus) = (None, Point::ORIGIN);
            self.deselect();
            self.camera
                .resume(self.visited.remove(&drawing.id).filter(|it| it.size == drawing.size).map(|it| it.camera));
            self.tools.suit(drawing);
        }
        if self.gesture.is_none() {
            self.floats.keep_only_on(&self.timeline.block);
            self.colours.settle(drawing, self.at.frame, document.revision());
        }
        self.settle_scene(drawing, document.revision());
    }

    fn settle_scene(&mut self, drawing: &Drawing, revision: u64) {
        let placing = self.hover.filter(|_| self.tools.tool == Tool::Text && self.gesture.is_none());
        let ghost = placing.and_then(|at| self.tools.lettering(at, self.colours.first(), drawing.depth).ok());
        let onion_range = if self.onion_skin && !self.player.is_playing() { self.onion_range } else { 0 };
        let key = SceneKey { revision, drawing: drawing.id, at: self.at, onion_range, ghost };
        if self.scene_of.as_ref() == Some(&key) {
            return;
        }
        (self.picture, self.outline) = (drawing.flatten(self.at.frame), drawing.cel(self.at).content());
        (self.scene, self.fittings) = (self.picture.clone(), drawing.fittings.clone());
        onion::skin(&mut self.scene, drawing, self.at.frame, onion_range.into());
        if let Some((text, at)) = &key.ghost {
            self.scene.draw(&text.map(|pixel| pixel.with_alpha(pixel.a / 2)), *at);
        }
        self.scene_of = Some(key);
    }

    /// The current frame, in the way that the drawing has been given for a display if it has one.
    pub fn picture_for(&self, target: Target) -> Bitmap {
        let fitting = self.fittings.get(target.key);
        fitting.map_or_else(|| self.picture.clone(), |fitting| fitting.picture(self.picture.clone(), target))
    }

    /// The current frame; of a banner on a display that scrolls, the screenful where the user last worked.
    pub fn in_focus(&self, target: Target) -> Bitmap {
        let picture = self.picture_for(target);
        let (size, width) = (picture.size(), target.screen.width);
        if target.page.is_none() || size.width <= width || size.height > target.screen.height {
            return picture;
        }
        let left = (self.focus.x.max(0) as u32 / width * width).min(size.width - width);
        picture.cropped(Rect::new(Point::new(left as i32, 0), Size::new(width, size.height)))
    }

    /// While the text tool is in hand.
    pub fn text_to_place(&self) -> Option<Lettering> {
        (self.tools.tool == Tool::Text).then(|| self.tools.text_in(Rgba::WHITE))
    }

    /// For the text tool.
    pub fn take_fonts(&mut self, fonts: Vec<Font>) {
        self.tools.fonts = fonts;
    }

    pub fn selection(&self) -> Option<&Selection> {
        self.selection.as_ref()
    }

    pub fn is_busy(&self) -> bool {
        self.gesture.is_some() || self.timeline.is_dragging()
    }

    pub fn zoom(&self, drawing: &Drawing) -> f32 {
        self.camera.view(drawing.size).zoom
    }

    pub fn hint(&self) -> &'static str {
        match self.timeline.hint() {
            Some(hint) => hint,
            None if self.has_handles() => handles::HINT,
            None => self.tools.tool.hint(),
        }
    }

    /// The colour under the pointer, if that is on the canvas.
    pub fn hovered(&self) -> Option<(Point, Rgba)> {
        self.hover.filter(|&at| self.picture.size().rect().contains(at)).map(|at| (at, self.picture.get(at)))
    }

    /// The tools and the canvas. `target` is what the chosen device shows.
    pub fn view<'a>(
        &'a self,
        drawing: &'a Drawing,
        target: Option<Target>,
        commands: Commands,
    ) -> Element<'a, Message> {
        let canvas = Element::from(canvas::Canvas::new(self, drawing, target)).map(Message::Canvas);
        row![toolbar::tools(commands), upright(), column![toolbar::options(&self.tools, commands), across(), canvas]]
            .into()
    }

    /// The editor's part of the inspector.
    pub fn panels<'a>(
        &'a self,
        drawing: &'a Drawing,
        fonts: &[Font],
        target: Option<Target>,
        advised: Option<u8>,
        commands: Commands,
    ) -> Element<'a, Message> {
        let parts = column![
            target.and_then(|target| fitting::view(drawing, target, advised)),
            self.tag_view(drawing, commands),
            self.text_view(drawing, fonts, commands),
            self.colours.view(drawing, commands),
            self.layer_view(drawing, commands),
        ];
        parts.spacing(12).into()
    }
}
