//! The one list of commands behind the menus, buttons, tooltips, keys and the sheet of shortcuts.

mod menu;
mod tool;

use iced::Element;
use iced::keyboard::key::Named::{
    ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Backspace, Delete, End, Enter, F1, F2, F3, Home,
};
use iced::widget::container;

pub use menu::{Context, Menu};
pub use tool::Tool;

use super::icons::Icon;
use super::keys::{Chord, Press, key, named};
use super::theme::{CONTROL, Emphasis};
use super::widgets::{square, tip};
use crate::art::Direction;
use crate::art::generate::Effect;
use crate::art::transform::Turn;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    Save,
    SaveAs,
    Import,
    ExportFrame,
    ExportGif,
    ExportSheet,
    ExportGlowing,
    ExportDevice,
    ExportAgain,
    Send,
    Close,
    Quit,
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    ReplaceColour,
    NewDrawing,
    DuplicateDrawing,
    RenameDrawing,
    DeleteDrawing,
    CanvasSize,
    Scale,
    Convert,
    LoadPalette,
    SavePalette,
    NewFont,
    RemakeFont,
    ExportFont,
    DeleteFont,
    AddDevice,
    RenameDevice,
    RemoveDevice,
    Generate(Effect),
    SendTag,
    ExportTagGif,
    ExportTagSheet,
    DeleteTag,
    Live,
    Problems,
    LightTheme,
    Find,
    Shortcuts,
    About,
    Editor(Action),
}

/// The commands that the editor carries out by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Use(Tool),
    SwapColours,
    SmallerBrush,
    LargerBrush,
    Clear,
    SelectAll,
    InvertSelection,
    Deselect,
    Nudge(Direction),
    Turn(Turn),
    Shift(Direction),
    Invert,
    Crop,
    AddSwatch,
    RemoveSwatch,
    StandardPalette,
    AddLayer,
    AddTextLayer,
    DuplicateLayer,
    StaticLayer,
    EditText,
    TextToPixels,
    RenameLayer,
    DeleteLayer,
    RaiseLayer,
    LowerLayer,
    MergeDown,
    AddFrame,
    DuplicateFrames,
    LinkedFrames,
    Link,
    Unlink,
    Key,
    AddTag,
    ChooseTagged,
    GoToFrame,
    DeleteFrames,
    ChooseAllFrames,
    ReverseFrames,
    PingPong,
    Play,
    FirstFrame,
    PreviousFrame,
    NextFrame,
    LastFrame,
    LoopRange,
    OnionSkin,
    MirrorLeftRight,
    MirrorTopBottom,
    ZoomIn,
    ZoomOut,
    Fit,
    Grid,
    Guides,
    Tiled,
    Thumbnails,
}

pub struct About {
    pub label: &'static str,
    pub icon: Option<Icon>,
    /// The first is the one that is shown.
    pub keys: Vec<Chord>,
}

fn about<const N: usize>(label: &'static str, icon: impl Into<Option<Icon>>, keys: [Chord; N]) -> About {
    About { label, icon: icon.into(), keys: keys.into() }
}

impl Command {
    pub fn about(self) -> About {
        match self {
            Self::New => about("New project…", Icon::FilePlus, [key('n').ctrl()]),
            Self::Open => about("Open…", Icon::FolderOpen, [key('o').ctrl()]),
            Self::Save => about("Save", Icon::Save, [key('s').ctrl()]),
            Self::SaveAs => about("Save as…", None, [key('s').ctrl().shift()]),
            Self::Import => about("Import art, config.json, hex…", Icon::ImagePlus, [key('i').ctrl()]),
            Self::ExportFrame => about("Export frame as PNG…", None, []),
            Self::ExportGif => about("Export as GIF…", None, []),
            Self::ExportSheet => about("Export sprite sheet…", None, [key('e').ctrl()]),
            Self::ExportGlowing => about("Export the glowing device…", None, []),
            Self::ExportAgain => about("Export again", None, [key('e').ctrl().shift()]),
            Self::ExportDevice => about("Export for the device…", None, []),
            Self::Send => about("Send to the device", Icon::Send, [named(Enter).ctrl()]),
            Self::Close => about("Close project", None, [key('w').ctrl()]),
            Self::Quit => about("Quit", None, [key('q').ctrl()]),
            Self::Undo => about("Undo", Icon::Undo2, [key('z').ctrl()]),
            Self::Redo => about("Redo", Icon::Redo2, [key('y').ctrl(), key('z').ctrl().shift()]),
            Self::Cut => about("Cut", Icon::Scissors, [key('x').ctrl()]),
            Self::Copy => about("Copy", Icon::Copy, [key('c').ctrl()]),
            Self::Paste => about("Paste", Icon::Clipboard, [key('v').ctrl()]),
            Self::ReplaceColour => about("Replace a colour…", None, [key('r').shift()]),
            Self::NewDrawing => about("New drawing…", Icon::Plus, [key('n').ctrl().shift()]),
            Self::DuplicateDrawing => about("Duplicate drawing", Icon::Copy, []),
            Self::RenameDrawing => about("Rename drawing…", Icon::PenLine, [named(F2)]),
            Self::DeleteDrawing => about("Delete drawing", Icon::Trash2, []),
            Self::CanvasSize => about("Canvas size…", None, [key('c')]),
            Self::Scale => about("Scale…", None, [key('i').ctrl().alt()]),
            Self::Convert => about("Convert for another device…", None, []),
            Self::LoadPalette => about("Load a palette…", Icon::FolderOpen, []),
            Self::SavePalette => about("Save the palette…", Icon::Save, []),
            Self::NewFont => about("New font…", Icon::Plus, []),
            Self::RemakeFont => about("Make the font again…", None, []),
            Self::ExportFont => about("Export the font as BDF…", Icon::Download, []),
            Self::DeleteFont => about("Delete font", Icon::Trash2, []),
            Self::AddDevice => about("Add a device…", Icon::Plus, []),
            Self::RenameDevice => about("Rename device…", Icon::PenLine, []),
            Self::RemoveDevice => about("Remove device", Icon::Trash2, []),
            Self::Generate(Effect::ScrollingText) => about("Scrolling text…", Icon::Sparkles, []),
            Self::Generate(Effect::Motion) => about("Move along…", Icon::Route, [key('m').shift()]),
            Self::SendTag => about("Send the tag alone", Icon::Send, []),
            Self::ExportTagGif => about("Export the tag as GIF…", Icon::Film, []),
            Self::ExportTagSheet => about("Export the tag as a sprite sheet…", Icon::Table, []),
            Self::DeleteTag => about("Delete the tag", Icon::Trash2, []),
            Self::Generate(Effect::Fade) => about("Fade…", None, []),
            Self::Generate(Effect::CrossFade) => about("Cross-fade…", None, []),
            Self::Generate(Effect::Blink) => about("Blink…", None, []),
            Self::Generate(Effect::HueCycle) => about("Hue cycle…", None, []),
            Self::Live => about("Live on the device", Icon::Radio, [key('l').ctrl()]),
            Self::LightTheme => about("Light theme", Icon::Sun, []),
            Self::Find => about("Find anything…", Icon::Search, [key('k').ctrl()]),
            Self::Problems => about("Problems", None, []),
            Self::Shortcuts => about("Keyboard shortcuts", Icon::Keyboard, [named(F1)]),
            Self::About => about("About Lightloom", None, []),
            Self::Editor(action) => action.about(),
        }
    }

    /// Whether its key is one that no text field has a use for.
    pub const fn works_while_typing(self) -> bool {
        matches!(
            self,
            Self::New
                | Self::Open
                | Self::Save
                | Self::SaveAs
                | Self::Close
                | Self::Quit
                | Self::Shortcuts
                | Self::Find
                | Self::ExportAgain
                | Self::Send
        )
    }

    /// The label, and the key if there is one.
    pub fn tooltip(self) -> String {
        let About { label, keys, .. } = self.about();
        let label = label.trim_end_matches('…');
        keys.first().map_or_else(|| label.to_owned(), |chord| format!("{label}  ({chord})"))
    }

    /// Every command, in the groups of the sheet of shortcuts.
    pub fn groups() -> Vec<(&'static str, Vec<Self>)> {
        let tools = Tool::ALL.map(Action::Use).into_iter().chain([
            Action::SwapColours,
            Action::SmallerBrush,
            Action::LargerBrush,
        ]);
        let steps = [Action::PreviousFrame, Action::NextFrame, Action::FirstFrame, Action::LastFrame];
        let moving = steps.into_iter().chain(Direction::ALL.map(Action::Nudge));
        let mut groups =
            vec![("Tools", tools.map(Self::Editor).collect()), ("Moving", moving.map(Self::Editor).collect())];
        groups.extend(Menu::ALL.map(|menu| (menu.title(), menu.groups().concat())));
        groups.push(("Tag", Context::Tag.groups().concat()));
        groups
    }

    pub fn for_press(press: Press) -> Option<Self> {
        Self::groups()
            .into_iter()
            .flat_map(|(_, commands)| commands)
            .find(|command| command.about().keys.into_iter().any(|chord| press.is(chord)))
    }
}

impl Action {
    fn about(self) -> About {
        match self {
            Self::Use(Tool::Pencil) => about("Pencil", Icon::Pencil, [key('b')]),
            Self::Use(Tool::Eraser) => about("Eraser", Icon::Eraser, [key('e')]),
            Self::Use(Tool::Fill) => about("Fill", Icon::PaintBucket, [key('g')]),
            Self::Use(Tool::Picker) => about("Colour picker", Icon::Pipette, [key('i')]),
            Self::Use(Tool::Line) => about("Line", Icon::Slash, [key('l')]),
            Self::Use(Tool::Rectangle) => about("Rectangle", Icon::Square, [key('u')]),
            Self::Use(Tool::Ellipse) => about("Ellipse", Icon::Circle, [key('u').shift()]),
            Self::Use(Tool::Gradient) => about("Gradient", Icon::Blend, [key('g').shift()]),
            Self::Use(Tool::Text) => about("Text", Icon::Type, [key('t')]),
            Self::Use(Tool::Select) => about("Select a rectangle", Icon::SquareDashed, [key('m')]),
            Self::Use(Tool::Lasso) => about("Lasso", Icon::Lasso, [key('q')]),
            Self::Use(Tool::Wand) => about("Select by colour", Icon::WandSparkles, [key('w')]),
            Self::Use(Tool::Move) => about("Move", Icon::Move, [key('v')]),
            Self::Use(Tool::Hand) => about("Pan", Icon::Hand, [key('h')]),
            Self::SwapColours => about("Swap the colours", Icon::ArrowLeftRight, [key('x')]),
            Self::SmallerBrush => about("Smaller brush", Icon::Minus, [key('[')]),
            Self::LargerBrush => about("Larger brush", Icon::Plus, [key(']')]),
            Self::Clear => about("Delete", None, [named(Delete), named(Backspace)]),
            Self::SelectAll => about("Select all", None, [key('a').ctrl()]),
            Self::InvertSelection => about("Invert the selection", None, [key('i').ctrl().shift()]),
            Self::Deselect => about("Deselect", Icon::X, [key('d').ctrl()]),
            Self::Nudge(Direction::Left) => about("Nudge left, or previous frame", None, [named(ArrowLeft)]),
            Self::Nudge(Direction::Right) => about("Nudge right, or next frame", None, [named(ArrowRight)]),
            Self::Nudge(Direction::Up) => about("Nudge up, or layer above", None, [named(ArrowUp)]),
            Self::Nudge(Direction::Down) => about("Nudge down, or layer below", None, [named(ArrowDown)]),
            Self::Turn(Turn::FlipHorizontal) => about("Flip horizontally", Icon::FlipVertical2, [key('h').shift()]),
            Self::Turn(Turn::FlipVertical) => about("Flip vertically", Icon::FlipHorizontal2, [key('v').shift()]),
            Self::Turn(Turn::Clockwise) => about("Rotate clockwise", Icon::RotateCw, [key('r')]),
            Self::Turn(Turn::Anticlockwise) => about("Rotate anticlockwise", Icon::RotateCcw, []),
            Self::Shift(Direction::Left) => about("Shift left, wrapping", None, [named(ArrowLeft).shift()]),
            Self::Shift(Direction::Right) => about("Shift right, wrapping", None, [named(ArrowRight).shift()]),
            Self::Shift(Direction::Up) => about("Shift up, wrapping", None, [named(ArrowUp).shift()]),
            Self::Shift(Direction::Down) => about("Shift down, wrapping", None, [named(ArrowDown).shift()]),
            Self::Invert => about("Invert", None, []),
            Self::Crop => about("Crop to the selection or canvas", Icon::Crop, []),
            Self::AddSwatch => about("Add the colour to the palette", Icon::Plus, []),
            Self::RemoveSwatch => about("Remove the colour from the palette", Icon::Minus, []),
            Self::StandardPalette => about("Use the standard palette", None, []),
            Self::AddLayer => about("New layer", Icon::Plus, [key('n').shift()]),
            Self::AddTextLayer => about("New text layer", Icon::Type, [key('t').shift()]),
            Self::DuplicateLayer => about("Duplicate layer", Icon::Copy, []),
            Self::StaticLayer => about("Static: the same in every frame", None, []),
            Self::EditText => about("Reword the text", Icon::TextCursorInput, []),
            Self::TextToPixels => about("Turn the text into pixels", Icon::Grid3x3, []),
            Self::RenameLayer => about("Rename layer", Icon::PenLine, []),
            Self::DeleteLayer => about("Delete layer", Icon::Trash2, []),
            Self::RaiseLayer => about("Move layer up", Icon::ArrowUp, []),
            Self::LowerLayer => about("Move layer down", Icon::ArrowDown, []),
            Self::MergeDown => about("Merge down", Icon::ArrowDownToLine, []),
            Self::AddFrame => about("New empty frame", Icon::Plus, [key('b').alt()]),
            Self::DuplicateFrames => about("Duplicate frames", Icon::Copy, [key('n').alt()]),
            Self::LinkedFrames => about("Duplicate frames, linked", None, [key('m').alt()]),
            Self::Link => about("Link the cels", Icon::Link, []),
            Self::Unlink => about("Unlink the cels", Icon::Unlink, []),
            Self::Key => about("Key position", Icon::Diamond, [key('k')]),
            Self::AddTag => about("Tag the frames", Icon::Tag, [key('t').alt()]),
            Self::ChooseTagged => about("Select the tag's frames", None, []),
            Self::GoToFrame => about("Go to frame", None, [key('g').alt(), key('g').ctrl()]),
            Self::DeleteFrames => about("Delete frames", Icon::Trash2, [key('c').alt()]),
            Self::ChooseAllFrames => about("Select all frames", None, [key('a').alt()]),
            Self::ReverseFrames => about("Reverse frames", None, [key('i').alt()]),
            Self::PingPong => about("Ping-pong frames", None, []),
            Self::Play => about("Play or stop", Icon::Play, [named(Enter)]),
            Self::FirstFrame => about("First frame", None, [named(Home)]),
            Self::PreviousFrame => about("Previous frame", Icon::SkipBack, [key(',')]),
            Self::NextFrame => about("Next frame", Icon::SkipForward, [key('.')]),
            Self::LastFrame => about("Last frame", None, [named(End)]),
            Self::LoopRange => about("Loop the selected frames", Icon::Repeat, []),
            Self::OnionSkin => about("Onion skin", Icon::Layers, [named(F3)]),
            Self::MirrorLeftRight => about("Mirror left and right", Icon::FlipHorizontal, []),
            Self::MirrorTopBottom => about("Mirror top and bottom", Icon::FlipVertical, []),
            Self::ZoomIn => about("Zoom in", Icon::ZoomIn, [key('+'), key('='), key('+').ctrl(), key('=').ctrl()]),
            Self::ZoomOut => about("Zoom out", Icon::ZoomOut, [key('-'), key('-').ctrl()]),
            Self::Fit => about("Fit in the window", Icon::Maximize, [key('0').ctrl()]),
            Self::Grid => about("Grid", Icon::Grid3x3, [key('\'').ctrl()]),
            Self::Tiled => about("Tiled view", Icon::LayoutGrid, []),
            Self::Thumbnails => about("Thumbnails", Icon::GalleryThumbnails, []),
            Self::Guides => about("Screen and page guides", None, []),
        }
    }
}

impl From<Action> for Command {
    fn from(action: Action) -> Self {
        Self::Editor(action)
    }
}

/// How a command stands now.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Unavailable,
    Ready,
    /// A switch that is on.
    On,
}

impl Standing {
    pub const fn ready_if(ready: bool) -> Self {
        if ready { Self::Ready } else { Self::Unavailable }
    }

    pub const fn on_if(on: bool) -> Self {
        if on { Self::On } else { Self::Ready }
    }
}

/// Lets any view offer a command, as it stands now.
#[derive(Clone, Copy)]
pub struct Commands<'a>(pub &'a dyn Standings);

pub trait Standings {
    fn standing(&self, command: Command) -> Standing;
}

impl Commands<'_> {
    pub fn standing(self, command: impl Into<Command>) -> Standing {
        self.0.standing(command.into())
    }

    /// The message for a command, unless it is unavailable.
    pub fn message<M: From<Command>>(self, command: impl Into<Command>) -> Option<M> {
        Some(command.into()).filter(|&command| self.standing(command) != Standing::Unavailable).map(M::from)
    }

    /// A button with the command's icon, and its label as its id.
    pub fn button<'b, M: From<Command> + Clone + 'b>(self, command: impl Into<Command>) -> Element<'b, M> {
        let command = command.into();
        self.styled(
            command,
            command.about().icon.unwrap_or(Icon::Circle),
            Emphasis::lit_if(self.standing(command) == Standing::On),
            CONTROL,
        )
    }

    pub fn styled<'b, M: From<Command> + Clone + 'b>(
        self,
        command: Command,
        icon: Icon,
        emphasis: Emphasis,
        side: f32,
    ) -> Element<'b, M> {
        tip(container(square(icon, emphasis, side, self.message(command))).id(command.about().label), command.tooltip())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_key_or_a_label() {
        let all: Vec<About> =
            Command::groups().into_iter().flat_map(|(_, commands)| commands).map(Command::about).collect();
        for (index, one) in all.iter().enumerate() {
            for other in &all[..index] {
                assert!(
                    one.label != other.label && !one.keys.iter().any(|chord| other.keys.contains(chord)),
                    "{} and {}",
                    one.label,
                    other.label
                );
            }
        }
    }
}
