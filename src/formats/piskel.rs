//! Piskel's files: JSON, with each layer's frames in PNGs.

use base64::Engine;
use serde::Deserialize;

use super::picture::Raster;
use super::room::check_room;
use super::{Flaw, Picture};
use crate::art::{Cel, Depth, Drawing, Frame, Layer, Millis, Opacity, Point, Rect, Size};

#[derive(Deserialize)]
pub(super) struct File {
    piskel: Sprite,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Sprite {
    width: u32,
    height: u32,
    fps: Option<f64>,
    /// Each is JSON again.
    layers: Vec<String>,
    /// Some versions write an empty text among them.
    #[serde(default)]
    hidden_frames: serde_json::Value,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stored {
    name: String,
    opacity: Option<f64>,
    frame_count: usize,
    #[serde(default)]
    chunks: Vec<Chunk>,
    /// All frames in a row, in older files.
    #[serde(rename = "base64PNG")]
    strip: Option<String>,
}

#[derive(Deserialize)]
struct Chunk {
    /// The frames' numbers, column by column.
    layout: Vec<Vec<usize>>,
    #[serde(rename = "base64PNG")]
    picture: String,
}

fn damaged(cause: impl ToString) -> Flaw {
    Flaw::Damaged { format: "Piskel", cause: cause.to_string() }
}

pub(super) fn read(File { piskel }: File, name: &str) -> Result<Picture, Flaw> {
    let layers = piskel
        .layers
        .iter()
        .map(|text| serde_json::from_str(text).map_err(damaged))
        .collect::<Result<Vec<Stored>, _>>()?;
    let (size, count) =
        (Size::new(piskel.width, piskel.height), layers.iter().map(|it| it.frame_count).max().unwrap_or(0));
    check_room(size, count, layers.len())?;
    Drawing::check_shape(size, count, layers.len())?;
    let duration =
        piskel.fps.filter(|&fps| fps > 0.0).map_or(Millis::DEFAULT, |fps| Millis::new((1000.0 / fps).round() as u32));
    let mut drawing = Drawing::blank(name, size, Depth::Full);
    (drawing.layers, drawing.frames) =
        (Vec::new(), vec![Frame { duration, cels: vec![Cel::default(); layers.len()] }; count]);
    for (index, Stored { name, opacity, frame_count, chunks, strip }) in layers.into_iter().enumerate() {
        let opacity = Opacity::new((100.0 * opacity.unwrap_or(1.0)).round() as u8);
        drawing.layers.push(Layer { opacity, ..Layer::named(name) });
        let strip = strip.map(|picture| Chunk { layout: (0..frame_count).map(|frame| vec![frame]).collect(), picture });
        for Chunk { layout, picture } in chunks.into_iter().chain(strip) {
            let png = base64::engine::general_purpose::STANDARD
                .decode(picture.rsplit(',').next().unwrap_or_default())
                .map_err(damaged)?;
            Raster::open(&png).map_err(damaged)?.play(&mut |sheet, _| {
                for (frame, x, y) in layout
                    .iter()
                    .zip(0..)
                    .flat_map(|(column, x)| column.iter().zip(0..).map(move |(&frame, y)| (frame, x, y)))
                {
                    let area = Rect::new(Point::new(x * size.width as i32, y * size.height as i32), size);
                    let frame = drawing.frames.get_mut(frame).filter(|_| sheet.size().rect().holds(area));
                    frame.ok_or_else(|| damaged("a frame is missing"))?.cels[index] = sheet.cropped(area).into();
                }
                Ok(())
            })?;
        }
    }
    let hidden =
        Vec::from_iter(piskel.hidden_frames.as_array().into_iter().flatten().filter_map(serde_json::Value::as_u64));
    let mut numbers = 0..;
    drawing.frames.retain(|_| numbers.next().is_some_and(|number| !hidden.contains(&number)));
    let note = (drawing.frames.len() < count).then(|| "its hidden frames are left out".to_owned());
    if drawing.frames.is_empty() {
        Err(damaged("it holds no picture"))
    } else {
        Ok(Picture::from(drawing).noting(note))
    }
}
