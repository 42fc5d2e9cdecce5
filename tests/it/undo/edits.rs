//! Every edit of a project, steered by a few random numbers.

use std::error::Error;

use lightloom::art::convert::{self, Fit, Options};
use lightloom::art::floating::Floating;
use lightloom::art::generate::{Effect, Path, Recipe};
use lightloom::art::motion::Ease;
use lightloom::art::paint::{Mirror, Painter};
use lightloom::art::selection::Selection;
use lightloom::art::text::Face;
use lightloom::art::transform::Turn;
use lightloom::art::{
    Bitmap, Block, Course, Depth, Direction, Dither, Drawing, Fitting, Lettering, Millis, Opacity, Point, Rect, Rgba,
    Size, Spot, TextFont, shapes,
};
use lightloom::devices::Kind;
use lightloom::project::Project;

macro_rules! edits {
    ($($name:ident)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Edit { $($name),* }

        pub const EDITS: &[Edit] = &[$(Edit::$name),*];
    };
}

edits! {
    Erase Brush Fill Gradient Shift
    AddFrame DuplicateFrames PingPong Reverse DeleteFrames MoveFrames Time
    AddLayer DuplicateLayer DeleteLayer SwapLayers Merge Hide Fade
    Link Unlink Static Plain SetKey RemoveKey MoveKey
    MoveCels TurnCels ClearCels Repaint Lift PastePixels PasteFrames PasteCels ShiftBlock
    Reframe Crop Scale Recolour TurnAll Convert Fit
    AddTag Course UseTag DeleteTag AddText Reword DrawGlyph DeleteFont Generate Travel
    Rename AddDrawing DuplicateDrawing DeleteDrawing
}

const TURNS: [Turn; 4] = [Turn::FlipHorizontal, Turn::FlipVertical, Turn::Clockwise, Turn::Anticlockwise];

fn pick<T: Copy>(choices: &[T], number: u8) -> T {
    choices[usize::from(number) % choices.len()]
}

/// One that fails is to be taken back, as the window does.
pub fn edit(project: &mut Project, edit: Edit, [a, b, c, d, e, f]: [u8; 6]) -> Result<(), Box<dyn Error>> {
    let (count, fonts) = (project.art.drawings.len(), project.art.fonts.clone());
    // Most go to one drawing, so that they meet what the others left.
    let index = if f < 170 { 0 } else { usize::from(f) % count };
    let source = project.art.drawings[usize::from(e) % count].clone();
    let drawing = &mut project.art.drawings[index];
    let spot = |drawing: &Drawing, frame: u8, layer: u8| Spot {
        frame: usize::from(frame) % drawing.frames.len(),
        layer: usize::from(layer) % drawing.layers.len(),
    };
    let (id, depth, at, other) = (drawing.id, drawing.depth, spot(drawing, a, b), spot(drawing, c, d));
    let (block, chosen) = (Block::spanning(at, if e < 90 { at } else { other }), [at.frame, other.frame].into());
    let (spots, gap) = (Vec::from_iter(block.spots()), usize::from(b) % (drawing.frames.len() + 1));
    let point = |x: u8, y: u8| Point::new(i32::from(x % 13) - 3, i32::from(y % 13) - 3);
    let (from, to, size) = (point(a, b), point(c, d), Size::new(u32::from(c % 20) + 1, u32::from(d % 20) + 1));
    let (colour, target) =
        (Rgba::new(a, b, c, d | 1), pick(&[Kind::L8, Kind::Badge, Kind::Jacdac, Kind::ActiveLook], a).model().target);
    let built_in = TextFont::BuiltIn(pick(&[Face::Pixel6, Face::Pixel8, Face::Smooth(16)], c));
    let font = fonts.first().filter(|_| d > 127).map_or(built_in, |font| TextFont::Own(font.id));
    let lettering = Lettering { text: pick(&["Hi", "i", "", "Hi Hi"], e).to_owned(), font, colour };
    let mut copied = source.excerpt(&Block::spanning(spot(&source, c, d), spot(&source, d, a)));
    if copied.depth != depth {
        copied = convert::convert(&copied, convert::Target::fixed(copied.size, depth), Options::DRAWING);
    }
    let mut paint = |stroke: &dyn Fn(&mut Painter)| {
        let mirror = Mirror { left_right: a > 200, top_bottom: b > 200 };
        drawing.paint(at, |cel| stroke(&mut Painter { cel, depth, selection: None, mirror, tiled: e > 200 }))
    };
    match edit {
        Edit::Erase => paint(&|painter| painter.brush(shapes::line(from, to), c % 4, Rgba::CLEAR))?,
        Edit::Brush => paint(&|painter| painter.brush(shapes::line(from, to), c % 4, colour))?,
        Edit::Fill => paint(&|painter| painter.fill(from, c > 99, colour))?,
        Edit::Gradient => paint(&|painter| painter.gradient((from, to), (colour, Rgba::CLEAR), true))?,
        Edit::Shift => paint(&|painter| painter.shift(from))?,

        Edit::AddFrame => _ = drawing.add_frame(at.frame)?,
        Edit::DuplicateFrames => _ = drawing.duplicate_frames(&chosen, e > 127)?,
        Edit::PingPong => _ = drawing.ping_pong_frames(&block.frames)?,
        Edit::Reverse => drawing.reverse_frames(if d > 127 { &chosen } else { &block.frames }),
        Edit::DeleteFrames => drawing.delete_frames(if d > 50 { &chosen } else { &block.frames }),
        Edit::MoveFrames => _ = drawing.move_frames(&chosen, gap),
        Edit::Time => drawing.frames[at.frame].duration = Millis::new(c.into()),

        Edit::AddLayer => _ = drawing.add_layer(at.layer)?,
        Edit::DuplicateLayer => _ = drawing.duplicate_layer(at.layer)?,
        Edit::DeleteLayer => drawing.delete_layer(at.layer),
        Edit::SwapLayers => drawing.swap_layers(at.layer, other.layer),
        Edit::Merge => drawing.merge_down(at.layer)?,
        Edit::Hide => drawing.layers[at.layer].hidden ^= true,
        Edit::Fade => drawing.layers[at.layer].opacity = Opacity::new(c / 2),

        Edit::Link => drawing.link(&spots),
        Edit::Unlink => drawing.unlink(&spots),
        Edit::Static => drawing.make_static(at),
        Edit::Plain => drawing.make_plain(at.layer),
        Edit::SetKey => drawing.set_key(at, pick(&Ease::ALL, c)),
        Edit::RemoveKey | Edit::MoveKey => {
            let key = Spot { frame: drawing.keys(at.layer).find(|&key| key >= at.frame).unwrap_or(at.frame), ..at };
            if edit == Edit::MoveKey { _ = drawing.move_key(key, other.frame) } else { drawing.remove_key(key) }
        }

        Edit::MoveCels => drawing.move_cels(&spots, to),
        Edit::TurnCels => drawing.turn_cels(&spots, pick(&TURNS, f)),
        Edit::ClearCels => drawing.clear_cels(&spots),
        Edit::Repaint => drawing.repaint(&spots, (f > 80).then(|| Rect::spanning(from, to)), |pixels, _| {
            *pixels = pixels.map(|pixel| if pixel.is_clear() { pixel } else { depth.quantise(colour) })
        })?,
        Edit::Lift | Edit::PastePixels => {
            let mut floating = match edit {
                Edit::Lift => Floating::lift(drawing, &spots, &Selection::rectangle(Rect::spanning(from, to)))?,
                _ => Floating::paste(drawing, &spots, copied.view(Spot::default()), from),
            };
            floating.pose = floating.pose.moved(point(e, f)).stretched((1, 1), ((a % 3).into(), 0.0), b > 127);
            floating.pose.degrees = pick(&[0.0, 0.0, 90.0, 30.0], c);
            if d > 127 {
                floating = floating.duplicated()?;
                floating.turn(pick(&TURNS, e));
            }
            *drawing = floating.landed()?;
        }
        Edit::PasteFrames => _ = drawing.paste_frames(&copied, gap)?,
        Edit::PasteCels => _ = drawing.paste_cels(&copied, at)?,
        Edit::ShiftBlock => _ = drawing.shift_block(&block, from.x as isize / 2, isize::from(f % 3) - 1, f > 80)?,

        Edit::Reframe => drawing.reframe(Rect::new(from, size)),
        Edit::Crop => drawing.crop(Rect::new(from, size)),
        Edit::Scale => drawing.scale(size, e > 127)?,
        Edit::Recolour => drawing.recolour(|it| it.map(|pixel| depth.quantise(pixel.map(|level| level ^ a)))),
        Edit::TurnAll => drawing.map_views(|cel| cel.turned(Turn::Clockwise)),
        Edit::Convert => *drawing = convert::convert(drawing, target, Options { invert: b > 220, ..Options::DRAWING }),
        Edit::Fit => {
            let (threshold, dither) = ((c > 99).then_some(c), pick(&Dither::ALL, d));
            drawing.set_fitting(
                target,
                Fitting { fit: pick(&Fit::ALL, b), threshold, dither, invert: e > 127, ..Fitting::default() },
            )
        }

        Edit::AddTag => _ = drawing.add_tag(at.frame.min(other.frame)..=at.frame.max(other.frame)),
        Edit::Course | Edit::UseTag | Edit::DeleteTag => {
            let index = usize::from(a) % drawing.tags.len().max(1);
            let tag = drawing.tags.get_mut(index).ok_or("it has no tag")?;
            match (edit, tag.id) {
                (Edit::Course, _) => tag.course = pick(&Course::ALL, b),
                (Edit::UseTag, id) => _ = project.devices[0].setup.driver_mut().adopt(id, &project.art),
                (_, id) => project.delete_drawing(id),
            }
        }
        Edit::AddText => _ = drawing.add_text_layer(at.layer, lettering, &fonts)?,
        Edit::Reword => {
            let (layer, _) = drawing.texts().last().ok_or("it has no text")?;
            drawing.reword(layer, lettering, &fonts)?
        }
        Edit::DrawGlyph => {
            let font = project.art.fonts.first_mut().ok_or("it has no font")?;
            font.glyphs.insert('i', Bitmap::filled(Size::new(u32::from(a % 3) + 1, font.height), Rgba::WHITE));
        }
        Edit::DeleteFont => project.delete_font(fonts.first().ok_or("it has no font")?.id),
        Edit::Generate | Edit::Travel => {
            let effect = if edit == Edit::Travel { Effect::Motion } else { pick(&Effect::ALL, c) };
            let recipe = Recipe {
                count: (e > 60).then_some(u32::from(e % 7)),
                path: pick(&Path::ALL, d),
                direction: pick(&Direction::ALL, f),
                ease: pick(&Ease::ALL, c),
                behind: d > 127,
                stride: 3,
                lettering,
                ..Recipe::new(effect, drawing, at, colour)
            };
            *drawing = recipe.apply(drawing, at, &fonts)?.drawing;
        }

        Edit::Rename => project.rename_drawing(id, &a.to_string()),
        Edit::AddDrawing => _ = project.add_drawing(Drawing::blank("New", size, pick(&Depth::ALL, a)), Some(0)),
        Edit::DuplicateDrawing => _ = project.add_drawing(source, None),
        Edit::DeleteDrawing if count > 1 => project.delete_drawing(id),
        Edit::DeleteDrawing => return Err("it is the last".into()),
    }
    Ok(())
}
