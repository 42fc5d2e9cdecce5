//! Reading Aseprite's files, with their layers and durations.

use std::sync::Once;
use std::thread;

use asefile::{AsepriteFile, BlendMode, LayerType};

use super::room::check_room;
use super::{Flaw, Picture};
use crate::art::{Bitmap, Cel, Depth, Drawing, Frame, Layer, Millis, Size};

const MAGIC: [u8; 2] = [0xE0, 0xA5];
const READER: &str = "aseprite reader";

pub(super) fn resembles(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(&MAGIC)
}

fn damaged(cause: impl ToString) -> Flaw {
    Flaw::Damaged { format: "Aseprite", cause: cause.to_string() }
}

/// The library panics on some damaged files, so it runs on a thread whose panics are errors and print nothing.
pub(super) fn decode(bytes: &[u8], name: &str) -> Result<Picture, Flaw> {
    static HUSH: Once = Once::new();
    HUSH.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if thread::current().name() != Some(READER) {
                usual(panic);
            }
        }));
    });
    thread::scope(|scope| {
        let reader = thread::Builder::new()
            .name(READER.to_owned())
            .spawn_scoped(scope, || read(bytes, name))
            .map_err(damaged)?;
        reader.join().unwrap_or_else(|_| Err(damaged("its parts contradict each other")))
    })
}

fn read(bytes: &[u8], name: &str) -> Result<Picture, Flaw> {
    let file = AsepriteFile::read(bytes).map_err(damaged)?;
    let size = Size::new(file.width() as u32, file.height() as u32);
    let layers: Vec<_> = file.layers().filter(|layer| !matches!(layer.layer_type(), LayerType::Group)).collect();
    if size.area() == 0 || layers.is_empty() || file.num_frames() == 0 {
        return Err(damaged("it holds no picture"));
    }
    let blended = layers.iter().find(|layer| layer.is_visible() && layer.blend_mode() != BlendMode::Normal);
    let merged = match blended {
        Some(layer) => Some(format!("its layers were merged, because “{}” has a blend mode", layer.name())),
        None => (layers.len() > Drawing::MAX_LAYERS)
            .then(|| format!("its {} layers were merged, being too many", layers.len())),
    };
    check_room(size, file.num_frames() as usize, if merged.is_some() { 1 } else { layers.len() })?;

    let frame = |index| {
        let cel = |cel: asefile::Cel| {
            if cel.is_empty() { Cel::default() } else { Bitmap::from_bytes(size, cel.image().as_raw()).into() }
        };
        let cels = match merged {
            Some(_) => vec![Bitmap::from_bytes(size, file.frame(index).image().as_raw()).into()],
            None => layers.iter().map(|layer| cel(layer.frame(index))).collect(),
        };
        Frame { duration: Millis::new(file.frame(index).duration()), cels }
    };
    let mut drawing =
        Drawing { frames: (0..file.num_frames()).map(frame).collect(), ..Drawing::blank(name, size, Depth::Full) };
    if merged.is_none() {
        let locked = |layer: &asefile::Layer| !layer.flags().contains(asefile::LayerFlags::EDITABLE);
        drawing.layers = layers
            .iter()
            .map(|layer| Layer { hidden: !layer.is_visible(), locked: locked(layer), ..Layer::named(layer.name()) })
            .collect();
    }
    Ok(Picture { drawing, notes: merged.into_iter().collect() })
}
