//! How the grid looks: a dot is a picture, a bar one picture across frames, a diamond a key, and a line the frames
//! whose positions are worked out.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::time::Duration;

use iced::advanced::image::{FilterMethod, Handle};
use iced::advanced::text::{self, Renderer as _};
use iced::advanced::{Renderer as _, renderer};
use iced::{Border, Color, Point, Rectangle, Renderer, Size, Vector, alignment, border, color};

use super::drag::Landing;
use super::metrics::{LANE, Metrics, NUMBERS};
use crate::art::{self, Course, Drawing, LayerKind, Opacity, Spot, Stack};
use crate::ui::editor::Editor;
use crate::ui::theme;
use crate::ui::widgets::{handle, paint, shortened, thumbnail};

const DOT: f32 = 8.0;
const DIGIT: f32 = 6.6;
/// For text layers, and every other tag. It can be read in both themes.
const BLUE: Color = color!(0x4f8ff7);

pub type Thumbnails = HashMap<Spot, (Stack, Handle)>;

pub struct Painting<'a> {
    pub renderer: &'a mut Renderer,
    pub editor: &'a Editor,
    pub drawing: &'a Drawing,
    pub metrics: &'a Metrics,
    /// The grid's, in the window.
    pub corner: Vector,
}

/// The unbroken runs of a set within a range.
fn runs(set: &BTreeSet<usize>, within: Range<usize>) -> Vec<(usize, usize)> {
    let members: Vec<usize> = set.range(within.start..within.end.max(within.start)).copied().collect();
    members.chunk_by(|one, next| one + 1 == *next).map(|run| (run[0], run[run.len() - 1])).collect()
}

impl Painting<'_> {
    pub fn all(&mut self, timing: Option<&[Duration]>, thumbnails: &mut Thumbnails) {
        let (metrics, tones, timeline) = (self.metrics, theme::tones(), &self.editor.timeline);
        let (frames, layers) = (metrics.frames_in_sight(), metrics.layers_in_sight());
        let bottom = metrics.header + metrics.row * layers.len() as f32;
        for (first, last) in runs(&timeline.block.frames, frames.clone()).into_iter().filter(|_| timeline.whole) {
            let numbers = metrics.number(first).union(&metrics.number(last));
            self.fill(Rectangle { height: bottom - numbers.y, ..numbers }, tones.accent.scale_alpha(0.1), 0.0);
        }
        self.block((0, 0), |painting, area| painting.fill(area, tones.accent.scale_alpha(0.26), 0.0));
        for line in 0..=layers.len() {
            let y = metrics.header + metrics.row * line as f32;
            self.fill(Rectangle { x: 0.0, y, width: metrics.size.width, height: 1.0 }, tones.line, 0.0);
        }
        let current = metrics.number(self.editor.at.frame);
        self.outline(Rectangle { height: bottom - current.y + 1.0, ..current }, tones.accent);
        self.numbers(timing);
        self.tags();
        thumbnails
            .retain(|spot, _| timeline.thumbnails && frames.contains(&spot.frame) && layers.contains(&spot.layer));
        for layer in layers {
            self.row(layer, thumbnails);
        }
        match timeline.landing(self.drawing) {
            Some(Landing::Gap(gap)) => {
                let y = metrics.header - NUMBERS;
                self.fill(
                    Rectangle { x: (metrics.left(gap) - 1.0).max(0.0), y, width: 3.0, height: bottom - y },
                    tones.text,
                    0.0,
                );
            }
            Some(Landing::Shifted(frames, layers)) => {
                self.block((frames, layers), |painting, area| painting.outline(area, tones.text))
            }
            Some(Landing::Key(spot)) => self.diamond(metrics.cel(spot).center(), tones.accent),
            None => {}
        }
        metrics.grips().for_each(|grip| self.fill(grip, tones.faint, 2.0));
    }

    fn quad(&mut self, area: Rectangle, colour: Color, border: Border) {
        if let Some(area) = area.intersection(&Rectangle::with_size(self.metrics.size).expand(DOT)) {
            self.renderer
                .fill_quad(renderer::Quad { bounds: area + self.corner, border, ..Default::default() }, colour);
        }
    }

    fn fill(&mut self, area: Rectangle, colour: Color, radius: f32) {
        self.quad(area, colour, border::rounded(radius));
    }

    fn outline(&mut self, area: Rectangle, color: Color) {
        self.quad(area, Color::TRANSPARENT, Border { color, width: 1.0, radius: 3.0.into() });
    }

    fn diamond(&mut self, centre: Point, colour: Color) {
        for reach in 1..=5_u8 {
            let (across, down) = (f32::from(reach), f32::from(6 - reach));
            self.fill(
                Rectangle { x: centre.x - across, y: centre.y - down, width: 2.0 * across, height: 2.0 * down },
                colour,
                0.0,
            );
        }
    }

    fn label(&mut self, content: String, area: Rectangle, colour: Color) {
        let text = text::Text {
            content,
            bounds: area.size(),
            size: theme::CAPTION.into(),
            line_height: text::LineHeight::Absolute(area.height.into()),
            font: theme::REGULAR,
            align_x: text::Alignment::Left,
            align_y: alignment::Vertical::Top,
            shaping: text::Shaping::Auto,
            wrapping: text::Wrapping::None,
        };
        self.renderer.fill_text(text, area.position() + self.corner, colour, area + self.corner);
    }

    /// Each rectangle of the chosen block, so many frames and layers on.
    fn block(&mut self, (across, up): (isize, isize), paint: impl Fn(&mut Self, Rectangle)) {
        let (metrics, block) = (self.metrics, &self.editor.timeline.block);
        let shifted = |set: &BTreeSet<usize>, by| set.iter().map(|index| index.saturating_add_signed(by)).collect();
        // Dragged cels may land past the last frame.
        let frames = runs(&shifted(&block.frames, across), metrics.frames_in_sight().start..usize::MAX);
        for (low, high) in runs(&shifted(&block.layers, up), metrics.layers_in_sight()) {
            for &(first, last) in &frames {
                paint(
                    self,
                    metrics
                        .cel(Spot { frame: first, layer: low })
                        .union(&metrics.cel(Spot { frame: last, layer: high })),
                );
            }
        }
    }

    fn numbers(&mut self, timing: Option<&[Duration]>) {
        let (metrics, tones, current) = (self.metrics, theme::tones(), self.editor.at.frame);
        for frame in metrics.frames_in_sight() {
            let (number, area) = ((frame + 1).to_string(), metrics.number(frame));
            let mark = match timing.and_then(|timing| timing.get(frame)).map(Duration::as_millis) {
                Some(0) => Some(tones.warning),
                Some(shown) if shown.abs_diff(self.drawing.frames[frame].duration.get().into()) > 1 => {
                    Some(tones.accent)
                }
                _ => None,
            };
            if let Some(mark) = mark {
                self.fill(
                    Rectangle { x: area.x + 4.0, y: metrics.header - 2.0, width: area.width - 8.0, height: 2.0 },
                    mark,
                    0.0,
                );
            }
            let width = DIGIT * number.len() as f32;
            if width < metrics.pitch || frame == current || ((frame + 1) % 5 == 0 && frame.abs_diff(current) > 1) {
                let area = Rectangle { x: (area.center_x() - width / 2.0).round(), width: width + 3.0, ..area };
                self.label(number, area, if frame == current { tones.accent } else { tones.dim });
            }
        }
        if let Some(looped) = &self.editor.player.looped {
            let area = metrics.number(*looped.start()).union(&metrics.number(*looped.end()));
            self.fill(Rectangle { height: 2.0, ..area }, tones.good, 0.0);
        }
    }

    fn tags(&mut self) {
        for (index, tag) in self.drawing.tags.iter().enumerate() {
            let whole = self.metrics.tag(index, self.drawing).shrink([0.0, 1.0]);
            let Some(area) = whole.intersection(&Rectangle::with_size(self.metrics.size)) else { continue };
            let colour = [theme::tones().good, BLUE][index % 2];
            if self.editor.player.tag == Some(tag.id) {
                self.fill(area, colour.scale_alpha(0.25), 2.0);
            }
            self.fill(Rectangle { y: area.y + LANE - 3.0, height: 2.0, ..area }, colour, 0.0);
            let words = match tag.course {
                Course::Forward => tag.name.clone(),
                course => format!("{}, {}", tag.name, course.to_string().to_lowercase()),
            };
            let words = shortened(&words, (area.width / 6.0) as usize);
            self.label(
                words,
                Rectangle { x: area.x + 2.0, width: (area.width - 2.0).max(1.0), height: LANE - 2.0, ..area },
                colour,
            );
        }
    }

    fn row(&mut self, layer: usize, thumbnails: &mut Thumbnails) {
        let (metrics, drawing, tones) = (self.metrics, self.drawing, theme::tones());
        let colour = match &drawing.layers[layer] {
            own if own.hidden => tones.faint,
            own if own.lettering().is_some() => BLUE,
            own if own.kind == LayerKind::Static => tones.dim,
            _ => tones.text,
        };
        let (spot, has_pictures) = (|frame| Spot { frame, layer }, self.editor.timeline.thumbnails);
        // Below the thumbnails, the marks are a thin line.
        let (thickness, lower) = if has_pictures { (3.0, metrics.row / 2.0 - 3.0) } else { (DOT, 0.0) };
        let centre = |frame| metrics.cel(spot(frame)).center() + Vector::new(0.0, lower.round());
        let bar = |first, last, height: f32| {
            let corner = centre(first) - Vector::new(height / 2.0, (height / 2.0).floor());
            Rectangle::new(corner, Size::new(centre(last).x - centre(first).x + height, height))
        };
        let moving = drawing.keys(layer).next().zip(drawing.keys(layer).next_back());
        let is_moving = |frame: usize| moving.is_some_and(|(first, last)| (first..=last).contains(&frame));
        if let Some((first, last)) = moving {
            self.fill(bar(first, last, 2.0), colour, 0.0);
        }
        let shares = |one: usize, other: usize| {
            let link = drawing.frames.get(one).and_then(|frame| frame.cels[layer].link);
            link.is_some() && link == drawing.frames.get(other).and_then(|frame| frame.cels[layer].link)
        };
        let frames = metrics.frames_in_sight();
        let frames: Vec<usize> = (frames.start.saturating_sub(1)..(frames.end + 1).min(drawing.frames.len())).collect();
        for run in frames.chunk_by(|&one, &next| shares(one, next) && is_moving(one) == is_moving(next)) {
            let (first, last, cel) = (run[0], run[run.len() - 1], drawing.cel(spot(run[0])));
            if cel.picture.is_empty() && cel.link.is_none() {
                self.fill(bar(first, last, 2.0), tones.faint, 0.0);
            } else if !is_moving(first) {
                self.fill(bar(first, last, thickness), colour, if has_pictures { 0.0 } else { DOT / 2.0 });
            } else if first == last && cel.key.is_none() {
                self.fill(bar(first, last, 6.0), colour, 3.0);
            }
        }
        for frame in metrics.frames_in_sight() {
            let cel = drawing.cel(spot(frame));
            if cel.key.is_some() {
                self.diamond(centre(frame), colour);
            }
            if has_pictures && !cel.picture.is_empty() {
                let (area, stack) =
                    (metrics.cel(spot(frame)), Stack { size: drawing.size, cels: vec![(cel.clone(), Opacity::FULL)] });
                let room = art::Size::new(area.width as u32 - 4, area.height as u32 - 10);
                if thumbnails.get(&spot(frame)).is_none_or(|(known, _)| *known != stack) {
                    thumbnails.insert(spot(frame), (stack.clone(), handle(&thumbnail(&stack, room))));
                }
                paint(
                    self.renderer,
                    &thumbnails[&spot(frame)].1,
                    area.position() + self.corner + Vector::new(2.0, 2.0),
                    FilterMethod::Nearest,
                );
            }
        }
    }
}
