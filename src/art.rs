//! Pixels with no device in mind: colours, bitmaps, drawings, fonts and what can be done to them.

mod beads;
mod bitmap;
pub mod clip_art;
mod colour;
pub mod convert;
mod dither;
mod drawing;
pub mod font;
mod frames;
pub mod generate;
mod geometry;
pub mod glow;
mod layers;
mod library;
pub mod paint;
pub mod palette;
pub mod rows;
pub mod selection;
pub mod shapes;
pub mod text;
mod timing;
pub mod transform;

pub use bitmap::Bitmap;
pub use colour::{Depth, Rgba};
pub use dither::Dither;
pub use drawing::{Cel, Drawing, DrawingId, Frame, Layer, TooLarge};
pub use geometry::{Point, Rect, Size};
pub use library::{Art, unique_name};
pub use timing::{Millis, locate, ticks};
