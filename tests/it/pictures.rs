//! Other programs' pictures in and out. The files are put together here from their formats' specifications.

mod cases;
mod sizes;

use std::io::Cursor;

use image::{DynamicImage, ImageEncoder, ImageFormat, RgbaImage};
use lightloom::art::{Bitmap, Drawing, Point, Rgba, Size};
use lightloom::devices::Kind;
use lightloom::formats::import::Settings;
use lightloom::formats::output::{self, Shape};
use lightloom::formats::{self, Input};
use lightloom::project::file;
use proptest::prelude::*;

use crate::support::{Home, dot, dots, seeded, shared};

fn encoded(picture: &Bitmap, format: ImageFormat) -> Vec<u8> {
    let image = RgbaImage::from_raw(picture.size().width, picture.size().height, picture.to_bytes()).unwrap();
    let mut bytes = Cursor::new(Vec::new());
    DynamicImage::from(image).into_rgb8().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn read(bytes: &[u8]) -> Result<Drawing, String> {
    match formats::read(&Home::new().write("picture.dat", bytes)).map_err(|error| error.to_string())? {
        Input::Picture(picture) => Ok(picture.drawing),
        Input::Project(_) | Input::Foreign(_) => Err("a project".to_owned()),
    }
}

/// Each frame's first row, and its duration.
fn strip(drawing: &Drawing) -> Vec<String> {
    drawing.pictures().map(|(picture, time)| format!("{} {}", picture.to_text()[0], time.get())).collect()
}

/// Four frames that each light a pixel, disposed of in the four ways, and then an empty one.
fn gif() -> Vec<u8> {
    use gif::DisposalMethod::{Any, Background, Keep, Previous};
    let mut encoder = gif::Encoder::new(Vec::new(), 4, 1, &[255, 255, 255, 0, 0, 0]).unwrap();
    for (left, dispose, delay, index) in
        [(0, Keep, 20, 0), (1, Background, 0, 0), (2, Previous, 5, 0), (3, Any, 30, 0), (0, Any, 7, 1)]
    {
        let frame = gif::Frame {
            left,
            width: 1,
            height: 1,
            dispose,
            delay,
            transparent: Some(1),
            buffer: vec![index].into(),
            ..Default::default()
        };
        encoder.write_frame(&frame).unwrap();
    }
    encoder.into_inner().unwrap()
}

fn apng() -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 1);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_animated(2, 0).unwrap();
    let mut writer = encoder.write_header().unwrap();
    for (row, eighths) in [("#.", 1), (".#", 4)] {
        writer.set_frame_delay(eighths, 8).unwrap();
        writer.write_image_data(&Bitmap::from_text(&[row]).to_bytes()).unwrap();
    }
    writer.finish().unwrap();
    bytes
}

fn animated_webp() -> Vec<u8> {
    let chunk =
        |name: &[u8], data: &[u8]| [name, &(data.len() as u32).to_le_bytes(), data, &vec![0; data.len() % 2]].concat();
    let frame = |row: &str, millis: u8| {
        let still = encoded(&Bitmap::from_text(&[row]).map(Rgba::on_black), ImageFormat::WebP);
        chunk(b"ANMF", &[&[0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, millis, 0, 0, 2], &still[12..]].concat())
    };
    let header =
        [chunk(b"VP8X", &[0x12, 0, 0, 0, 1, 0, 0, 0, 0, 0]), chunk(b"ANIM", &[255, 255, 255, 255, 0, 0])].concat();
    chunk(b"RIFF", &[b"WEBP".to_vec(), header, frame("#.", 70), frame(".#", 200)].concat())
}

/// Three layers, the middle one hidden and the top one locked and half transparent, and two frames.
fn aseprite(top_blend_mode: u16) -> Vec<u8> {
    let words = |words: &[u16]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let sized = |data: Vec<u8>| [(data.len() as u32 + 4).to_le_bytes().to_vec(), data].concat();
    let layer = |flags, blend, opacity, name: &str| {
        sized([words(&[0x2004, flags, 0, 0, 0, 0, blend, opacity, 0, name.len() as u16]), name.into()].concat())
    };
    let cel = |layer, x| {
        sized(
            [words(&[0x2005, layer, x, 0]), vec![255], words(&[0]), vec![0; 7], words(&[1, 1]), vec![255; 4]].concat(),
        )
    };
    let frame = |millis, chunks: &[Vec<u8>]| {
        sized([words(&[0xF1FA, chunks.len() as u16, millis, 0, chunks.len() as u16, 0]), chunks.concat()].concat())
    };
    let mut header = words(&[0xA5E0, 2, 3, 1, 32, 1, 0, 100]);
    header.resize(124, 0);
    (header[30], header[31]) = (1, 1);
    let link = sized([words(&[0x2005, 0, 1, 0]), vec![255], words(&[1]), vec![0; 7], words(&[0])].concat());
    let first = [
        layer(3, 0, 255, "Ball"),
        layer(2, 0, 255, "Sketch"),
        layer(1, top_blend_mode, 128, "Glow"),
        cel(0, 0),
        cel(1, 1),
    ];
    sized([header, frame(120, &first), frame(340, &[link, cel(2, 2)])].concat())
}

#[test]
fn every_kind_of_still_is_told_by_its_content() {
    let picture = Bitmap::from_text(&["#.", "##"]).scaled(Size::new(16, 16)).map(Rgba::on_black);
    for format in [ImageFormat::Png, ImageFormat::Gif, ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::WebP] {
        let seen = read(&encoded(&picture, format)).unwrap().flatten(0);
        assert_eq!(seen.map(|pixel| lightloom::art::Depth::Mono.quantise(pixel)), picture, "{format:?}");
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused_in_every_format() {
    let noise = Bitmap::from_fn(Size::new(48, 48), |Point { x, y }| Rgba::grey((x * 97 + y * y * 31) as u8));
    let stills = [ImageFormat::Png, ImageFormat::Gif, ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::WebP]
        .map(|format| encoded(&noise, format));
    for bytes in stills.into_iter().chain([gif(), apng(), animated_webp(), aseprite(0)]) {
        let error = read(&bytes[..bytes.len() * 3 / 4]).unwrap_err();
        assert!(error.contains("damaged or cut short"), "{error}");
    }
}

#[test]
fn a_cameras_rotation_is_honoured() {
    let picture = Bitmap::from_text(&["#."]).scaled(Size::new(16, 8)).map(Rgba::on_black);
    let mut bytes = Vec::new();
    let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut bytes);
    // One tag: orientation 6, to be turned clockwise.
    encoder.set_exif_metadata(b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0".to_vec()).unwrap();
    let levels: Vec<u8> = picture.pixels().iter().map(|pixel| pixel.r).collect();
    encoder.write_image(&levels, 16, 8, image::ExtendedColorType::L8).unwrap();
    assert_eq!(read(&bytes).unwrap().flatten(0).scaled(Size::new(1, 2)).to_text(), ["#", "."]);
}

#[test]
fn a_gif_keeps_every_disposal_mode_and_gives_a_frame_with_no_delay_a_tenth() {
    assert_eq!(strip(&read(&gif()).unwrap()), ["#... 200", "##.. 100", "#.#. 50", "#..# 300", "#..# 70"]);
}

#[test]
fn apng_and_animated_webp_keep_frames_and_durations() {
    assert_eq!(strip(&read(&apng()).unwrap()), ["#. 125", ".# 500"]);
    assert_eq!(strip(&read(&animated_webp()).unwrap()), ["#. 70", ".# 200"]);
}

#[test]
fn an_aseprite_file_keeps_its_layers_and_durations() {
    let drawing = read(&aseprite(0)).unwrap();
    let layers: Vec<_> = drawing.layers.iter().map(|layer| (layer.name.as_str(), layer.hidden, layer.locked)).collect();
    assert_eq!(layers, [("Ball", false, false), ("Sketch", true, false), ("Glow", false, true)]);
    assert_eq!(strip(&drawing), ["#.. 120", ".## 340"]);
    assert_eq!(
        (drawing.frames[0].cels[1].view(drawing.size.rect()).to_text(), drawing.flatten(1).get(Point::new(2, 0)).a),
        (vec![".#.".to_owned()], 128)
    );
}

#[test]
fn layers_with_a_blend_mode_are_merged_and_that_is_said() {
    let home = Home::new();
    home.write("glow.aseprite", aseprite(2));
    assert!(home.run("import glow.aseprite --device l8 -o p.ron").ok().err.contains("“Glow” has a blend mode"));
    assert_eq!(file::load(&home.path("p.ron")).unwrap().art.drawings[0].layers.len(), 1);
}

#[test]
fn numbered_files_become_one_animation_with_2_before_10() {
    let home = Home::new();
    std::fs::create_dir(home.path("walk")).unwrap();
    for (number, n) in [(10, 2), (1, 0), (2, 1)] {
        home.write_picture(&format!("walk/step-{number}.png"), &dot(n));
    }
    home.write("walk/Thumbs.db", "x");
    let expected = ["#....... 100", ".#...... 100", "..#..... 100"];
    assert_eq!(strip(&home.read_picture("walk")), expected);

    let import = "import walk/step-1.png walk/step-10.png walk/step-2.png --device l8 -o p.ron";
    home.run(import).ok();
    home.run(&format!("{import} --separate")).ok();
    let drawings = file::load(&home.path("p.ron")).unwrap().art.drawings;
    assert_eq!(
        (drawings[0].name.as_str(), strip(&drawings[0]), drawings.len()),
        ("step", expected.map(String::from).into(), 4)
    );
}

#[test]
fn exported_pictures_gifs_and_sheets_come_back_as_they_were() {
    let (home, drawing) = (Home::new(), dots("a", [(0, 100), (1, 100), (2, 100)]));
    for (shape, name) in [(Shape::Frame(1), "a.png"), (Shape::Gif, "a.gif"), (Shape::Sheet, "sheet.png")] {
        output::write_drawing(&drawing, shape, 1, &home.path(name)).unwrap();
    }
    assert_eq!(home.read_picture("a.png").flatten(0), dot(1));
    assert_eq!(home.read_picture("a.gif").frames, drawing.frames);
    let sheet = formats::Picture::from(home.read_picture("sheet.png"));
    let cut = Settings { sheet: Some(Size::new(8, 8)), ..Settings::DEFAULT }.apply(&sheet, Kind::L8.model().target);
    assert_eq!(cut.unwrap().drawing.frames, drawing.frames);
}

#[test]
fn a_picture_that_claims_to_be_vast_is_refused_unread() {
    let mut bytes = gif();
    bytes[6..10].fill(0xFF);
    assert!(read(&bytes).unwrap_err().contains("too large"));
}

#[test]
#[ignore = "needs ../shared"]
fn other_peoples_pictures_fit_either_device() {
    let home = Home::new();
    let demo = "activelook/demo/cfgDescriptor/demo";
    for (sample, frames) in [
        ("badge/starfield_020.png", 1),
        (&format!("{demo}/img/1_Chrono46x46.bmp"), 1),
        (&format!("{demo}/anim/counter-15x25"), 5),
    ] {
        for (device, height) in [("l8", 8), ("badge", 11)] {
            let path = shared(&format!("samples/{sample}"));
            let result =
                home.run_with(&["import", path.to_str().unwrap(), "--device", device, "-o", "p.ron", "--json"]).json();
            assert_eq!(
                (&result["drawings"][0]["height"], &result["drawings"][0]["frames"]),
                (&height.into(), &frames.into())
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_damaged_picture_is_refused_or_is_a_whole_drawing(kind in 0..4_usize, at: prop::sample::Index, bit in 0..3_u8) {
        let mut bytes = [gif(), apng(), animated_webp(), aseprite(0)][kind].clone();
        *at.get_mut::<u8>(&mut bytes) ^= 1 << bit;
        if let Ok(drawing) = read(&bytes) {
            prop_assert!(drawing.pictures().all(|(frame, _)| frame.size() == drawing.size));
            prop_assert_eq!(drawing.cels().count(), drawing.frames.len() * drawing.layers.len());
        }
    }
}

#[test]
#[ignore = "needs ImageMagick"]
fn pictures_as_another_program_writes_them_give_the_same_pixels() {
    let home = Home::new();
    let level = |at: lightloom::art::Point| if at.x < 4 { Rgba::grey(0x88) } else { Rgba::WHITE };
    home.write_picture("clean.png", &Bitmap::from_fn(Size::new(8, 8), level));
    let wanted = home.run("export clean.png --device l8 -o -").ok().out;
    for recipe in [
        "PNG8:indexed.png",
        "-type Grayscale grey.png",
        "PNG48:deep.png",
        "PNG64:deep-alpha.png",
        "-interlace PNG interlaced.png",
        "-interlace GIF interlaced.gif",
        "-colorspace CMYK -quality 100 cmyk.jpg",
        "-interlace JPEG -quality 100 progressive.jpg",
        "BMP2:old.bmp",
        "-type Palette -compress RLE BMP3:packed.bmp",
        "GIF:WRONG.JPG",
        "icon.ico",
        "-compress LZW packed.tif",
        "-depth 16 deep.tiff",
        "-type Palette -define tiff:endian=msb indexed.tif",
        "-type TrueColor colour.tif",
    ] {
        assert!(
            std::process::Command::new("convert")
                .arg("clean.png")
                .args(recipe.split(' '))
                .current_dir(home.path(""))
                .status()
                .unwrap()
                .success()
        );
        let name = recipe.rsplit([' ', ':']).next().unwrap();
        assert_eq!(home.run(&format!("export {name} --device l8 -o -")).ok().out, wanted, "{recipe}");
    }
}
