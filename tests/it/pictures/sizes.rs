//! Large input, and small output.

use lightloom::art::{Bitmap, Rgba, Size};
use lightloom::project::file;

use crate::support::Home;

/// Each frame is black but for one of its 64 squares, and a speck that keeps it from being pixel art.
fn clip(side: u16, frames: u16) -> Vec<u8> {
    let (mut encoder, eighth) =
        (gif::Encoder::new(Vec::new(), side, side, &[0, 0, 0, 255, 255, 255]).unwrap(), side / 8);
    for frame in 0..frames {
        let (left, top, dispose) = (frame % 8 * eighth, frame / 8 % 8 * eighth, gif::DisposalMethod::Background);
        let buffer = (0..usize::from(eighth).pow(2)).map(|index| u8::from(index > 0)).collect();
        encoder
            .write_frame(&gif::Frame {
                left,
                top,
                width: eighth,
                height: eighth,
                dispose,
                delay: 10,
                buffer,
                ..Default::default()
            })
            .unwrap();
    }
    encoder.into_inner().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_clip_and_numbered_frames_become_one_animation_in_little_memory() {
    let home = Home::new();
    home.write("clip.gif", clip(512, 64));
    let still = clip(512, 1);
    (0..64).for_each(|number| _ = home.write(&format!("f{number}.gif"), &still));
    for (input, project) in [("clip.gif", "a.ron"), ("f*.gif", "b.ron")] {
        crate::limits::limited(&home, "ulimit -d 50000", &format!("import {input} --device l8 -o {project}")).ok();
        let [drawing] = &file::load(&home.path(project)).unwrap().art.drawings[..] else { panic!("not one drawing") };
        let lit = drawing.pictures().map(|(frame, _)| frame.pixels().iter().position(|&pixel| pixel == Rgba::WHITE));
        assert!(lit.eq((0..64).map(|frame| Some(if input == "clip.gif" { frame } else { 0 }))), "{input}");
    }
}

#[test]
fn long_pixel_art_is_reduced_exactly_and_a_clip_past_the_limit_is_refused_unread() {
    let home = Home::new();
    std::fs::create_dir(home.path("art")).unwrap();
    let art = Bitmap::from_text(&["#..", ".#.", "##."]);
    (0..6).for_each(|number| _ = home.write_picture(&format!("art/{number}.png"), &art.scaled(Size::new(993, 993))));
    home.run("import art --device l8 -o p.ron").ok();
    assert_eq!(file::load(&home.path("p.ron")).unwrap().art.drawings[0].flatten(5), art.centred(Size::new(8, 8)));
    let mut vast = clip(8, 9000);
    vast[6..10].copy_from_slice(&[0, 8, 0, 8]);
    home.write("vast.gif", vast);
    home.run("check vast.gif --device l8").fails(1, &["too large", "8000 million in all"]);
}

#[test]
fn a_glowing_gif_has_one_palette_and_only_what_changes() {
    let home = Home::new();
    home.run("render --text Hi --mode left --device badge -o hi.gif").ok();
    let bytes = std::fs::read(home.path("hi.gif")).unwrap();
    let frames = Vec::from_iter(gif::Decoder::new(&bytes[..]).unwrap().into_iter().map(Result::unwrap));
    assert!(frames.len() > 40 && frames.iter().all(|frame| frame.palette.is_none()));
    assert!(frames[1..].iter().all(|frame| frame.width < frames[0].width / 2) && bytes.len() < 2000 * frames.len());
    home.run("render --text Hi --mode left --device badge --flat -o flat.png").ok();
    let [glowing, flat] = ["hi.gif", "flat.png"].map(|name| home.read_picture(name).flatten(0));
    let leds = glowing
        .cropped(lightloom::art::Rect::new(lightloom::art::Point::new(7, 7), flat.size().scaled(14.0)))
        .scaled(flat.size());
    assert!(
        flat.count_lit() > 0
            && leds.pixels().iter().map(|it| it.r > 127).eq(flat.pixels().iter().map(|it| it.is_lit()))
    );
}
