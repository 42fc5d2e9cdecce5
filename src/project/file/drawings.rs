//! A drawing as it is written, and the checks that what is read makes sense.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use serde::{Deserialize, Serialize};

use super::cels::{CelRecord, Rows};
use super::{Flaw, flaw};
use crate::art::font::Font;
use crate::art::{
    Cel, Course, Depth, Drawing, DrawingId, Fitting, Frame, Layer, LayerKind, Link, Millis, Picture, Point, Rgba, Size,
    Tag, TooLarge, palette, rows,
};
use crate::devices::Kind;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Drawing", deny_unknown_fields)]
pub(super) struct DrawingRecord {
    id: DrawingId,
    name: String,
    size: Size,
    depth: Depth,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    palette: Vec<Rgba>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    fittings: BTreeMap<String, Fitting>,
    layers: Vec<Layer>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tags: Vec<TagRecord>,
    frames: Vec<FrameRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Tag", deny_unknown_fields)]
struct TagRecord {
    id: DrawingId,
    name: String,
    /// The first and the last, counted from 1 as in the window.
    frames: (usize, usize),
    #[serde(default)]
    course: Course,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Frame", deny_unknown_fields)]
struct FrameRecord {
    ms: Millis,
    cels: Vec<CelRecord>,
}

impl DrawingRecord {
    /// Its own and its tags', each with what to call that in an error.
    pub(super) fn ids(&self) -> impl Iterator<Item = (String, DrawingId)> {
        let tags = self.tags.iter().map(|tag| (format!("drawing “{}”, tag “{}”", self.name, tag.name), tag.id));
        std::iter::once((format!("drawing “{}”", self.name), self.id)).chain(tags)
    }

    /// Nothing is written that can be worked out: a link's picture again, a text's, or a position between keys.
    pub(super) fn of(drawing: &Drawing) -> Self {
        let steered: Vec<_> = (0..drawing.layers.len()).map(|layer| drawing.steered(layer)).collect();
        let mut written = HashSet::new();
        let frame = |(number, frame): (usize, &Frame)| {
            let cel = |(layer, cel): (usize, &Cel)| {
                let link = cel.link.filter(|_| drawing.layers[layer].lettering().is_none());
                let has_rows = drawing.layers[layer].lettering().is_none()
                    && link.is_none_or(|link| written.insert((layer, link)));
                CelRecord {
                    link,
                    at: if steered[layer].contains(&number) && cel.key.is_none() { Point::ORIGIN } else { cel.at },
                    key: cel.key,
                    rows: has_rows.then(|| Rows::Pixels(cel.picture.clone(), drawing.size, drawing.depth)),
                }
            };
            FrameRecord { ms: frame.duration, cels: frame.cels.iter().enumerate().map(cel).collect() }
        };
        let tag = |tag: &Tag| TagRecord {
            id: tag.id,
            name: tag.name.clone(),
            frames: (tag.frames.start() + 1, tag.frames.end() + 1),
            course: tag.course,
        };
        Self {
            id: drawing.id,
            name: drawing.name.clone(),
            size: drawing.size,
            depth: drawing.depth,
            palette: drawing.palette.clone(),
            fittings: drawing.fittings.clone(),
            layers: drawing.layers.clone(),
            tags: drawing.tags.iter().map(tag).collect(),
            frames: drawing.frames.iter().enumerate().map(frame).collect(),
        }
    }

    pub(super) fn into_drawing(self, fonts: &[Font]) -> Result<Drawing, Flaw> {
        let Self { id, name, size, depth, palette, fittings, layers, tags, frames } = self;
        let item = format!("drawing “{name}”");
        if layers.is_empty() || frames.is_empty() {
            return Err(flaw(item, "it needs at least one layer and one frame"));
        } else if let Some(unknown) = fittings.keys().find(|key| Kind::all().all(|kind| kind.model().key != *key)) {
            return Err(flaw(item, format!("it has a fitting for {unknown:?}, which is no kind of device")));
        }
        Drawing::check_shape(size, frames.len(), layers.len()).map_err(|error| flaw(&item, error))?;
        let tags = tags.into_iter().map(|tag| tag.into_tag(&item, frames.len())).collect::<Result<_, _>>()?;
        let mut reader = Reader {
            size,
            depth,
            layers: &layers,
            alike: HashMap::new(),
            hasher: RandomState::new(),
            linked: HashMap::new(),
            pixels: 0,
        };
        let frame = |(record, number)| reader.frame(record, &format!("{item}, frame {number}"));
        let frames = frames.into_iter().zip(1_usize..).map(frame).collect::<Result<_, _>>()?;
        let palette = palette::distinct(palette, depth, palette::MAX_SWATCHES);
        let mut drawing = Drawing { id, name, size, depth, palette, layers, frames, tags, fittings };
        for (layer, lettering) in drawing.texts().map(|(layer, it)| (layer, it.clone())).collect::<Vec<_>>() {
            let item = format!("{item}, layer “{}”", drawing.layers[layer].name);
            if let Some(id) = lettering.own_font().filter(|&id| fonts.iter().all(|font| font.id != id)) {
                return Err(flaw(item, format!("it uses font {}, and the project has none with that id", id.0)));
            }
            drawing.set_text(layer, lettering, fonts).map_err(|error| flaw(item, error))?;
        }
        drawing.tidy();
        Ok(drawing)
    }
}

impl TagRecord {
    fn into_tag(self, drawing: &str, count: usize) -> Result<Tag, Flaw> {
        let Self { id, name, frames: (first, last), course } = self;
        let item = format!("{drawing}, tag “{name}”");
        if id == DrawingId::default() {
            return Err(flaw(item, "a tag's id is 1 or more"));
        } else if first == 0 || first > last || last > count {
            return Err(flaw(item, format!("its frames are {first} to {last}, and the drawing's are 1 to {count}")));
        }
        Ok(Tag { id, name, frames: first - 1..=last - 1, course })
    }
}

/// Reads a drawing's frames in order.
struct Reader<'a> {
    size: Size,
    depth: Depth,
    layers: &'a [Layer],
    /// Pictures that are written alike share their pixels.
    alike: HashMap<u64, Picture>,
    hasher: RandomState,
    linked: HashMap<(usize, Link), Picture>,
    pixels: usize,
}

impl Reader<'_> {
    fn frame(&mut self, record: FrameRecord, item: &str) -> Result<Frame, Flaw> {
        let (found, layers) = (record.cels.len(), self.layers);
        if found != layers.len() {
            return Err(flaw(item, format!("it has {found} cels, and needs one for each of {} layers", layers.len())));
        }
        let cel = |(layer, cel)| {
            self.cel(cel, layer).map_err(|what| flaw(format!("{item}, layer “{}”", layers[layer].name), what))
        };
        Ok(Frame { duration: record.ms, cels: record.cels.into_iter().enumerate().map(cel).collect::<Result<_, _>>()? })
    }

    fn cel(&mut self, CelRecord { link, at, key, rows }: CelRecord, layer: usize) -> Result<Cel, String> {
        if at.x.unsigned_abs().max(at.y.unsigned_abs()) > Picture::REACH as u32 {
            return Err(format!("a cel stands at most {} pixels from the canvas", Picture::REACH));
        }
        let link = if self.layers[layer].kind == LayerKind::Static { Some(Link(1)) } else { link };
        let known = link.and_then(|link| self.linked.get(&(layer, link))).cloned();
        let picture = match (rows, known, link) {
            (None, ..) if self.layers[layer].lettering().is_some() => Picture::default(),
            (Some(_), ..) if self.layers[layer].lettering().is_some() => {
                return Err("a text layer's cels have no rows".to_owned());
            }
            (Some(_), Some(_), _) => return Err("only the first of the cels that are linked has rows".to_owned()),
            (Some(rows), None, _) => self.picture(&rows.lines())?,
            (None, Some(picture), _) => picture,
            (None, None, Some(link)) => {
                return Err(format!("no earlier cel of the layer has rows for link {}", link.0));
            }
            (None, None, None) => Picture::default(),
        };
        self.linked.extend(link.map(|link| ((layer, link), picture.clone())));
        let mut cel = Cel::new(picture, at);
        (cel.link, cel.key) = (link, key);
        Ok(cel)
    }

    fn picture(&mut self, lines: &[String]) -> Result<Picture, String> {
        let picture = rows::read_picture(lines, self.size, self.depth).map_err(|error| error.to_string())?;
        self.pixels += picture.pixels().size().area().saturating_sub(self.size.area());
        if self.pixels > Drawing::MAX_PIXELS {
            return Err(TooLarge::Pixels.to_string());
        }
        let twin = self.alike.entry(self.hasher.hash_one(lines)).or_insert_with(|| picture.clone());
        Ok(if *twin == picture { twin.clone() } else { picture })
    }
}
