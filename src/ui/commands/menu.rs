//! Which commands stand in which menu.

use super::{Action, Command};
use crate::art::Direction;
use crate::art::generate::Effect;
use crate::art::transform::Turn;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Menu {
    File,
    Edit,
    Drawing,
    Layer,
    Frame,
    View,
    Help,
}

impl Menu {
    pub const ALL: [Self; 7] =
        [Self::File, Self::Edit, Self::Drawing, Self::Layer, Self::Frame, Self::View, Self::Help];

    pub const fn title(self) -> &'static str {
        match self {
            Self::File => "File",
            Self::Edit => "Edit",
            Self::Drawing => "Drawing",
            Self::Layer => "Layer",
            Self::Frame => "Frame",
            Self::View => "View",
            Self::Help => "Help",
        }
    }

    /// Its commands, with a line between groups.
    pub fn groups(self) -> Vec<Vec<Command>> {
        use {Action as A, Command as C};
        let actions = |actions: &[Action]| actions.iter().copied().map(C::Editor).collect();
        match self {
            Self::File => vec![
                vec![C::New, C::Open, C::Save, C::SaveAs],
                vec![
                    C::Import,
                    C::ExportFrame,
                    C::ExportGif,
                    C::ExportSheet,
                    C::ExportGlowing,
                    C::ExportDevice,
                    C::ExportAgain,
                ],
                vec![C::Send, C::AddDevice, C::RenameDevice, C::RemoveDevice],
                vec![C::Close, C::Quit],
            ],
            Self::Edit => vec![
                vec![C::Undo, C::Redo],
                vec![C::Cut, C::Copy, C::Paste, A::Clear.into()],
                actions(&[A::SelectAll, A::InvertSelection, A::Deselect]),
                actions(&[Turn::FlipHorizontal, Turn::FlipVertical, Turn::Clockwise, Turn::Anticlockwise].map(A::Turn)),
                actions(&Direction::ALL.map(A::Shift)),
                vec![A::Invert.into(), C::ReplaceColour],
            ],
            Self::Drawing => vec![
                vec![C::NewDrawing, C::DuplicateDrawing, C::RenameDrawing, C::DeleteDrawing],
                vec![C::CanvasSize, C::Scale, A::Crop.into(), C::Convert],
                vec![C::NewFont, C::RemakeFont, C::ExportFont, C::DeleteFont],
                vec![
                    C::LoadPalette,
                    C::SavePalette,
                    A::AddSwatch.into(),
                    A::RemoveSwatch.into(),
                    A::StandardPalette.into(),
                ],
            ],
            Self::Layer => vec![
                actions(&[A::AddLayer, A::AddTextLayer, A::DuplicateLayer, A::RenameLayer, A::DeleteLayer]),
                actions(&[A::RaiseLayer, A::LowerLayer, A::MergeDown]),
                actions(&[A::StaticLayer, A::EditText, A::TextToPixels]),
            ],
            Self::Frame => vec![
                actions(&[A::AddFrame, A::DuplicateFrames, A::LinkedFrames, A::DeleteFrames]),
                actions(&[A::ChooseAllFrames, A::ReverseFrames, A::PingPong]),
                actions(&[A::Link, A::Unlink, A::Key, A::AddTag]),
                Effect::ALL.map(C::Generate).into(),
                actions(&[A::Play, A::LoopRange, A::GoToFrame]),
            ],
            Self::View => vec![
                actions(&[A::ZoomIn, A::ZoomOut, A::Fit]),
                actions(&[A::Grid, A::Guides, A::Tiled, A::MirrorLeftRight, A::MirrorTopBottom]),
                actions(&[A::OnionSkin, A::Thumbnails]),
                vec![C::Live, C::Problems],
                vec![C::LightTheme],
            ],
            Self::Help => vec![vec![C::Find, C::Shortcuts, C::About]],
        }
    }
}

/// What was right-clicked in the timeline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Cels,
    Frames,
    Layer,
    Tag,
}

impl Context {
    pub fn groups(self) -> Vec<Vec<Command>> {
        use {Action as A, Command as C};
        let actions = |actions: &[Action]| actions.iter().copied().map(C::Editor).collect();
        match self {
            Self::Cels => vec![
                vec![C::Cut, C::Copy, C::Paste, A::Clear.into()],
                actions(&[A::Link, A::Unlink, A::ChooseAllFrames]),
                vec![A::Key.into(), C::Generate(Effect::Motion)],
            ],
            Self::Frames => vec![
                vec![C::Cut, C::Copy, C::Paste],
                actions(&[A::AddFrame, A::DuplicateFrames, A::LinkedFrames, A::DeleteFrames]),
                actions(&[A::ChooseAllFrames, A::ReverseFrames, A::PingPong]),
                actions(&[A::AddTag, A::LoopRange]),
            ],
            Self::Layer => Menu::Layer.groups().into_iter().chain([actions(&[A::ChooseAllFrames])]).collect(),
            Self::Tag => {
                vec![vec![A::ChooseTagged.into(), C::DeleteTag], vec![C::SendTag, C::ExportTagGif, C::ExportTagSheet]]
            }
        }
    }
}
