//! The icons in use, by their names and code points in the Lucide font.

use iced::Font;
use iced::widget::{Text, text};

use crate::art::{Bitmap, Depth, Rgba, Size};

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
    BatteryMedium = 0xE057,
    Bell = 0xE059,
    BellRing = 0xE224,
    Bike = 0xE1D2,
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
    Clock = 0xE087,
    Code = 0xE093,
    Compass = 0xE09B,
    Copy = 0xE09E,
    CornerUpLeft = 0xE0A7,
    CornerUpRight = 0xE0A8,
    Crop = 0xE0AB,
    Diamond = 0xE2D2,
    Dot = 0xE44F,
    Download = 0xE0B2,
    Droplet = 0xE0B4,
    Equal = 0xE1BD,
    Eraser = 0xE28F,
    Eye = 0xE0BA,
    EyeOff = 0xE0BB,
    File = 0xE0C0,
    FilePlus = 0xE0C9,
    Film = 0xE0D0,
    Flag = 0xE0D1,
    Flame = 0xE0D2,
    FlipHorizontal = 0xE35D,
    FlipHorizontal2 = 0xE35E,
    FlipVertical = 0xE35F,
    FlipVertical2 = 0xE360,
    FolderOpen = 0xE247,
    Footprints = 0xE3B9,
    GalleryThumbnails = 0xE4D0,
    Gauge = 0xE1BF,
    Eyewear = 0xE20D,
    Grid3x3 = 0xE0E9,
    GripVertical = 0xE0EB,
    Hand = 0xE1D7,
    HeartPulse = 0xE36E,
    IdCard = 0xE617,
    Image = 0xE0F6,
    ImagePlus = 0xE1F7,
    Info = 0xE0F9,
    Keyboard = 0xE284,
    Lasso = 0xE1CE,
    Layers = 0xE529,
    LayoutGrid = 0xE0FF,
    LayoutPanelTop = 0xE471,
    Link = 0xE102,
    Loader = 0xE109,
    Lock = 0xE10B,
    LockOpen = 0xE10C,
    MapPin = 0xE111,
    Maximize = 0xE112,
    Minus = 0xE11C,
    Monitor = 0xE11D,
    Mountain = 0xE231,
    MousePointer2 = 0xE1C3,
    Move = 0xE121,
    Music = 0xE122,
    Network = 0xE125,
    PaintBucket = 0xE2E6,
    Pause = 0xE12E,
    PenLine = 0xE130,
    Pencil = 0xE1F9,
    Phone = 0xE133,
    Pipette = 0xE13B,
    Play = 0xE13C,
    Plus = 0xE13D,
    Radio = 0xE142,
    Redo2 = 0xE2A0,
    RefreshCw = 0xE145,
    Repeat = 0xE146,
    RotateCcw = 0xE148,
    RotateCw = 0xE149,
    Route = 0xE53E,
    Save = 0xE14D,
    Scissors = 0xE14E,
    Search = 0xE151,
    Send = 0xE152,
    SkipBack = 0xE15F,
    SkipForward = 0xE160,
    Slash = 0xE51D,
    SlidersHorizontal = 0xE29A,
    Smile = 0xE164,
    Sparkles = 0xE412,
    Spline = 0xE38B,
    Square = 0xE167,
    SquareDashed = 0xE1CB,
    Star = 0xE176,
    Sun = 0xE178,
    Table = 0xE17D,
    Tag = 0xE17F,
    TextCursorInput = 0xE265,
    Thermometer = 0xE186,
    Timer = 0xE1E0,
    ToggleRight = 0xE18C,
    Trash2 = 0xE18E,
    TrendingUp = 0xE191,
    TriangleAlert = 0xE193,
    Type = 0xE198,
    Undo2 = 0xE2A1,
    Unlink = 0xE19C,
    Usb = 0xE356,
    WandSparkles = 0xE357,
    Waypoints = 0xE542,
    Wind = 0xE1B0,
    X = 0xE1B2,
    Zap = 0xE1B4,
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

/// An icon that users can put on their devices.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Symbol {
    pub icon: Icon,
    pub name: &'static str,
}

impl Symbol {
    pub const ALL: [Self; 24] = {
        const fn symbol(icon: Icon, name: &'static str) -> Symbol {
            Symbol { icon, name }
        }
        [
            symbol(Icon::Timer, "Stopwatch"),
            symbol(Icon::HeartPulse, "Pulse"),
            symbol(Icon::Footprints, "Steps"),
            symbol(Icon::Route, "Distance"),
            symbol(Icon::Bike, "Bicycle"),
            symbol(Icon::Mountain, "Mountain"),
            symbol(Icon::Flame, "Flame"),
            symbol(Icon::Zap, "Power"),
            symbol(Icon::Clock, "Clock"),
            symbol(Icon::Thermometer, "Temperature"),
            symbol(Icon::Wind, "Wind"),
            symbol(Icon::Droplet, "Water"),
            symbol(Icon::Compass, "Compass"),
            symbol(Icon::MapPin, "Place"),
            symbol(Icon::Flag, "Flag"),
            symbol(Icon::BatteryMedium, "Battery"),
            symbol(Icon::CornerUpLeft, "Turn left"),
            symbol(Icon::ArrowUp, "Straight on"),
            symbol(Icon::CornerUpRight, "Turn right"),
            symbol(Icon::TrendingUp, "Climb"),
            symbol(Icon::Bell, "Bell"),
            symbol(Icon::Phone, "Phone"),
            symbol(Icon::Music, "Music"),
            symbol(Icon::TriangleAlert, "Warning"),
        ]
    };

    /// In white, on a square.
    pub fn picture(self, side: u32, depth: Depth) -> Bitmap {
        let mut outline = Outline(tiny_skia::PathBuilder::new());
        let face = ttf_parser::Face::parse(BYTES, 0).expect("the built-in font is whole");
        let bounds = face.glyph_index(self.icon.glyph()).and_then(|glyph| face.outline_glyph(glyph, &mut outline));
        let mut mask = tiny_skia::Mask::new(side.max(1), side.max(1)).expect("it has an area");
        if let (Some(bounds), Some(path)) = (bounds, outline.0.finish()) {
            let (scale, middle) = (side as f32 / f32::from(face.units_per_em()), |low: i16, high: i16| {
                (f32::from(low) + f32::from(high)) / 2.0
            });
            let centred = tiny_skia::Transform::from_translate(
                -middle(bounds.x_min, bounds.x_max),
                -middle(bounds.y_min, bounds.y_max),
            );
            mask.fill_path(
                &path,
                tiny_skia::FillRule::Winding,
                true,
                centred.post_scale(scale, -scale).post_translate(side as f32 / 2.0, side as f32 / 2.0),
            );
        }
        let pixel =
            |&level: &u8| Some(depth.quantise(Rgba::grey(level))).filter(|pixel| pixel.is_lit()).unwrap_or(Rgba::CLEAR);
        Bitmap::from_pixels(Size::new(mask.width(), mask.height()), mask.data().iter().map(pixel))
    }
}

/// Only the one glyph is read, where a rasteriser of whole fonts would stall the window on this large one.
struct Outline(tiny_skia::PathBuilder);

impl ttf_parser::OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
