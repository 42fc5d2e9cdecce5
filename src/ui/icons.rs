//! The icons in use, by their names and code points in the Lucide font.

use iced::Font;
use iced::widget::{Text, text};

pub const BYTES: &[u8] = include_bytes!("../../assets/fonts/lucide.ttf");
pub const FONT: Font = Font::with_name("lucide");

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub enum Icon {
    ArrowDown = 0xE042,
    ArrowDownLeft = 0xE043,
    ArrowDownRight = 0xE045,
    ArrowDownToLine = 0xE455,
    ArrowLeft = 0xE048,
    ArrowLeftRight = 0xE24A,
    ArrowLeftToLine = 0xE457,
    ArrowRight = 0xE049,
    ArrowUp = 0xE04A,
    ArrowUpLeft = 0xE04B,
    ArrowUpRight = 0xE04D,
    ArrowUpToLine = 0xE45B,
    BellRing = 0xE224,
    Blend = 0xE59C,
    Bluetooth = 0xE05C,
    BluetoothOff = 0xE1B9,
    Camera = 0xE064,
    Check = 0xE06C,
    ChevronDown = 0xE06D,
    ChevronLeft = 0xE06E,
    ChevronRight = 0xE06F,
    Circle = 0xE076,
    CircleAlert = 0xE077,
    CircleCheck = 0xE226,
    CircleStop = 0xE083,
    Clipboard = 0xE085,
    Copy = 0xE09E,
    Crop = 0xE0AB,
    Dot = 0xE44F,
    Download = 0xE0B2,
    Equal = 0xE1BD,
    Eraser = 0xE28F,
    Eye = 0xE0BA,
    EyeOff = 0xE0BB,
    File = 0xE0C0,
    FilePlus = 0xE0C9,
    FlipHorizontal = 0xE35D,
    FlipHorizontal2 = 0xE35E,
    FlipVertical = 0xE35F,
    FlipVertical2 = 0xE360,
    FolderOpen = 0xE247,
    Glasses = 0xE20D,
    Grid3x3 = 0xE0E9,
    Hand = 0xE1D7,
    IdCard = 0xE617,
    ImagePlus = 0xE1F7,
    Info = 0xE0F9,
    Keyboard = 0xE284,
    Layers = 0xE529,
    Loader = 0xE109,
    Lock = 0xE10B,
    LockOpen = 0xE10C,
    Maximize = 0xE112,
    Minus = 0xE11C,
    Monitor = 0xE11D,
    Move = 0xE121,
    PaintBucket = 0xE2E6,
    Pause = 0xE12E,
    PenLine = 0xE130,
    Pencil = 0xE1F9,
    Pipette = 0xE13B,
    Play = 0xE13C,
    Plus = 0xE13D,
    Radio = 0xE142,
    Redo2 = 0xE2A0,
    RefreshCw = 0xE145,
    Repeat = 0xE146,
    RotateCcw = 0xE148,
    RotateCw = 0xE149,
    Save = 0xE14D,
    Scissors = 0xE14E,
    Send = 0xE152,
    SkipBack = 0xE15F,
    SkipForward = 0xE160,
    Slash = 0xE51D,
    SlidersHorizontal = 0xE29A,
    Sparkles = 0xE412,
    Spline = 0xE38B,
    Square = 0xE167,
    SquareDashed = 0xE1CB,
    Star = 0xE176,
    ToggleRight = 0xE18C,
    Trash2 = 0xE18E,
    TriangleAlert = 0xE193,
    Type = 0xE198,
    Undo2 = 0xE2A1,
    Usb = 0xE356,
    WandSparkles = 0xE357,
    X = 0xE1B2,
    ZoomIn = 0xE1B6,
    ZoomOut = 0xE1B7,
}

impl Icon {
    pub fn glyph(self) -> char {
        char::from_u32(self as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    pub fn sized<'a>(self, size: u32) -> Text<'a> {
        text(self.glyph()).font(FONT).size(size).line_height(1.0).shaping(text::Shaping::Basic)
    }
}
