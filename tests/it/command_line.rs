//! The commands as a script or a person would use them.

use lightloom::art::{Bitmap, Rgba, Size};
use lightloom::project::{examples, file};

use crate::support::{Home, dot, dots};

#[test]
fn every_example_is_tidy_has_no_problems_and_can_be_sent() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/projects")).unwrap();
    assert_eq!(folder.count(), examples::ALL.len(), "every project in the folder is built in");
    for example in examples::ALL.iter() {
        let home = Home::new();
        assert_eq!(file::to_text(&example.project()), example.text, "{} is as the program saves it", example.name);
        home.write("p.ron", example.text);
        assert!(home.run("check p.ron").ok().out.ends_with("No problems.\n"));
        assert!(home.run("send p.ron --to virtual").ok().out.contains('█'));
    }
}

#[test]
fn new_import_check_export_render_and_send_follow_on() {
    let home = Home::new();
    home.write_gif("ball.gif", &dots("", [(0, 200), (9, 100), (0, 300)]));
    home.run("new lamp.ron --device L8").ok();
    assert_eq!(home.run("import ball.gif -o lamp.ron").ok().out, "Added “ball” to lamp.ron: 8×8, 3 frames.\n");

    let report = home.run("check lamp.ron --json").json();
    assert_eq!(report["devices"][0]["meters"][1], serde_json::json!({ "name": "Frames", "used": 2, "limit": 255 }));
    home.run("export lamp.ron -o lamp.hex").ok();
    assert_eq!(home.packets("lamp.hex").iter().map(|packet| packet[3]).collect::<Vec<_>>(), [0x70, 0x70, 0x77, 0x7C]);

    home.run("render lamp.ron --flat -o flat.gif").ok();
    let rendered: Vec<_> =
        home.read_picture("flat.gif").pictures().map(|(picture, time)| (picture, time.get())).collect();
    assert_eq!(rendered, [(0, 200), (9, 100), (0, 300)].map(|(n, millis)| (dot(n).map(Rgba::on_black), millis)));
    home.run("render lamp.ron -o glow.png").ok();
    assert!(home.read_picture("glow.png").size.width > 300);

    assert_eq!(home.run("send lamp.ron --to virtual --json").json()["screen"][0], "#.......");
}

#[test]
fn the_virtual_device_keeps_its_memory_and_a_dry_run_changes_nothing() {
    let home = Home::new();
    home.example("campfire");
    let actions = |flags: &str| {
        let result = home.run(&format!("send campfire.ron --to virtual --json {flags}")).json();
        result["changes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|change| change["action"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!([actions("--dry-run"), actions(""), actions("")], [["add"; 2], ["add"; 2], ["keep"; 2]]);
}

#[test]
fn text_is_set_in_the_built_in_font_on_either_device() {
    let home = Home::new();
    let letter = home.run("send --text T --device l8 --to virtual --json").json();
    assert_eq!(letter["screen"][1], "..###...");
    let word = home.run("send --text Hi --device badge --to virtual --json").json();
    assert_eq!(word["screen"][4].as_str().unwrap().trim_matches('.'), "#####..#");
    home.run("render --text Hello --device l8 --flat -o hello.gif").ok();
    assert!(home.read_picture("hello.gif").frames.len() > 20);
    home.run("check --text \u{10FFFD} --device badge").fails(1, &["U+10FFFD"]);
}

#[test]
fn one_drawing_serves_another_device_and_can_be_rendered_alone() {
    let home = Home::new();
    home.example("heartbeat");
    home.run("render heartbeat.ron --device badge --item Heartbeat --flat -o badge.png").ok();
    assert_eq!(home.read_picture("badge.png").flatten(0).to_text()[3].trim_matches('.'), "########");
    home.run("render heartbeat.ron --item Moon -o x.png").fails(1, &["\"Moon\"", "\"Sun\""]);
}

#[test]
fn a_picture_that_comes_out_all_dark_or_all_lit_is_reported() {
    let home = Home::new();
    home.write_picture("red.png", &Bitmap::filled(Size::new(11, 11), Rgba::rgb(255, 0, 0)));
    let warnings = home.run("send red.png --device badge --to virtual").ok().err;
    assert!(warnings.contains("all dark") && warnings.contains("--threshold"), "{warnings}");
    assert!(home.run("export red.png --device badge --threshold 50 -o -").ok().err.contains("all lit"));
}

#[test]
fn wrong_usage_exits_with_2() {
    let home = Home::new();
    home.write_picture("a.png", &dot(0));
    home.example("conference");
    for (line, word) in [
        ("send a.png --to virtual", "--device"),
        ("send a.png --device l8 --to nowhere", "ble:NAME"),
        ("send a.png --device badge --speed 9 --to virtual", "--speed"),
        ("send a.png --device l8 --flash --to virtual", "for a badge"),
        ("check a.png --device badge --firmware 4", "no firmware"),
        ("check conference.ron --mode laser", "its own settings"),
        ("render a.png --device l8 -o a.jpg", ".png or .gif"),
        ("check", "INPUT"),
        ("sned", "neither a command nor a file"),
    ] {
        home.run(line).fails(2, &[word]);
    }
}

#[test]
fn bad_files_are_named_with_the_cause() {
    let home = Home::new();
    home.write("empty.png", "");
    home.write("letter.png", "Dear all,");
    let png = std::fs::read(home.write_picture("whole.png", &dot(0))).unwrap();
    home.write("cut.png", &png[..png.len() / 2]);
    home.write("broken.ron", "(\n  version: 1,\n  drawings: [}\n)");
    for (file, words) in [
        ("gone.png", "no such file"),
        ("empty.png", "is empty"),
        ("letter.png", "neither a project"),
        ("cut.png", "cut short"),
        ("broken.ron", "line 3, column 14"),
    ] {
        home.run(&format!("check {file} --device l8")).fails(1, &[file, words]);
    }
}

#[test]
fn no_command_overwrites_a_project_or_its_own_input() {
    let home = Home::new();
    home.example("heartbeat");
    home.write_picture("a.png", &dot(0));
    let before = home.read("heartbeat.ron");
    home.run("new heartbeat.ron --device l8").fails(1, &["exists already"]);
    home.run("export a.png --device l8 -o heartbeat.ron").fails(1, &["not overwritten"]);
    home.run("render a.png --device l8 -o a.png").fails(1, &["is the input"]);
    home.run("import a.png gone.png -o heartbeat.ron").fails(1, &["gone.png"]);
    assert_eq!(home.read("heartbeat.ron"), before);
}

#[test]
fn names_cannot_steer_the_terminal() {
    let home = Home::new();
    home.example("campfire");
    home.write("p.ron", home.read("campfire.ron").replace("\"Rain\"", r#""\u{1b}[2J""#));
    let printed = home.run("send p.ron --to virtual").ok().out;
    assert!(printed.contains("[2J") && !printed.contains('\u{1b}'));
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_one_line_names_the_readmes_command() {
    let error = Home::new().run("").fails(1, &[]).err;
    let command = error.trim_end().split_once("run: ").unwrap().1;
    assert!(error.lines().count() == 1 && include_str!("../../README.md").contains(command), "{error}");
}
