//! What worked against release 0.1.0 still works, and what it stored still opens. That release wrote the files in
//! `tests/files/release-0.1.0`, with `HOME` standing for its folder. They are never edited.

use std::fs;
use std::path::PathBuf;

use clap::{Arg, CommandFactory};
use lightloom::cli::Arguments;
use lightloom::disk;
use serde_json::{Value, json};

use crate::support::{Home, files_in, root};

fn released(name: &str) -> PathBuf {
    root().join("tests/files/release-0.1.0").join(name)
}

fn text(name: &str) -> String {
    fs::read_to_string(released(name)).unwrap()
}

/// With the files that the release was given.
fn home() -> Home {
    let home = Home::new();
    // The glasses take no font that reaches from ' ' to 'é'.
    home.write("all.ron", include_str!("../files/version-1.ron").replace('é', "!"));
    home.write("people.csv", "name\nAda\nGrace\n");
    home
}

/// After it had sent the project to each virtual device, served both people, and lost a window with unsaved work.
fn home_as_it_was_left() -> Home {
    let (home, data) = (home(), released("data"));
    let folder = disk::absolute(&home.path(""));
    for file in ["ron", "note"].into_iter().flat_map(|extension| files_in(&data, extension)) {
        let copy = home.path("data/lightloom").join(file.strip_prefix(&data).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(copy, fs::read_to_string(file).unwrap().replace("HOME", folder.to_str().unwrap())).unwrap();
    }
    home
}

fn spellings(argument: &Arg) -> Vec<String> {
    let longs = argument.get_long().into_iter().chain(argument.get_all_aliases().unwrap_or_default());
    longs.map(|long| format!("--{long}")).chain(argument.get_short().map(|short| format!("-{short}"))).collect()
}

/// A line is `COMMAND: FLAG FLAG=VALUE,VALUE`.
#[test]
fn every_command_flag_and_value_is_still_there() {
    let mut program = Arguments::command();
    program.build();
    for line in text("commands.txt").lines() {
        let (path, flags) = line.split_once(':').unwrap();
        let command = path
            .split_whitespace()
            .fold(&program, |command, word| command.find_subcommand(word).unwrap_or_else(|| panic!("{path} is gone")));
        for entry in flags.split_whitespace() {
            let (flag, values) = entry.split_once('=').unwrap_or((entry, ""));
            let argument = command.get_arguments().find(|argument| spellings(argument).iter().any(|it| it == flag));
            let taken = argument.unwrap_or_else(|| panic!("{path} {flag} is gone")).get_possible_values();
            for value in values.split_terminator(',') {
                assert!(taken.iter().any(|it| it.matches(value, false)), "{path} {flag} {value} is gone");
            }
        }
    }
}

/// A line is `ARGUMENTS | EXIT CODE | POINTER:TYPE ...`, and they follow on.
#[test]
fn every_answer_has_its_exit_code_and_its_fields() {
    let home = home();
    for line in text("answers.txt").lines() {
        let [arguments, code, fields] = Vec::from_iter(line.split('|').map(str::trim))[..] else { panic!("{line}") };
        let run = home.run(arguments);
        assert_eq!(run.code, code.parse().ok(), "{arguments}: {run:#?}");
        let answer: Value = serde_json::from_str(&run.out).unwrap_or_default();
        for (pointer, kind) in fields.split_whitespace().map(|field| field.split_once(':').unwrap()) {
            let is_so = matches!(
                (kind, answer.pointer(pointer)),
                ("string", Some(Value::String(_)))
                    | ("number", Some(Value::Number(_)))
                    | ("bool", Some(Value::Bool(_)))
                    | ("list", Some(Value::Array(_)))
                    | ("any", Some(_))
            );
            assert!(is_so, "{arguments} has no {kind} at {pointer}: {answer:#}");
        }
    }
}

#[test]
fn a_drawing_larger_than_its_device_is_scaled_as_it_was_also_after_the_project_is_saved() {
    let home = Home::new();
    home.write("p.ron", text("oversize.ron"));
    for change in ["check p.ron", "import --text x --device badge -o p.ron"] {
        home.run(change).ok();
        assert_eq!(home.run("export p.ron --device l8 -o -").ok().out, text("oversize.hex"), "after {change}");
    }
    assert!(home.read("p.ron").contains("version: 2"));
}

#[test]
fn its_virtual_devices_hold_what_they_held() {
    let home = home_as_it_was_left();
    let ask = |command: &str| home.run(&format!("{command} --to virtual --json")).json();
    let (l8, glasses, strip, controller) =
        (ask("l8 list"), ask("activelook status"), ask("jacdac status"), ask("sp601e status"));
    assert_eq!(l8["animations"][1], json!({ "slot": 1, "name": "One bit", "steps": 1 }));
    assert_eq!((&l8["apps"][0]["name"], &l8["frames"]), (&json!("Mail"), &json!(4)));
    assert_eq!(
        glasses["items"],
        json!({ "fonts": [4], "images": [12], "animations": [1], "gauges": [1], "layouts": [10], "pages": [0] })
    );
    assert_eq!((&strip["pixels"], &strip["intensity"]), (&json!(64), &json!(128)));
    assert_eq!((&controller["channels"][0]["effect"], &controller["auto_cycle"]), (&json!("comet"), &json!(true)));

    // A badge cannot be asked, but stores all that it holds when a setting changes.
    let upload = || home.read("data/lightloom/virtual/badge.ron").lines().nth(1).unwrap().to_owned();
    let before = upload();
    ask("badge set --always-on on");
    assert!(home.read("data/lightloom/virtual/badge.ron").contains("always_on: Some(true)"));
    assert!(before.contains("77616e67") && upload() == before);
}

#[test]
fn its_records_spare_a_second_send_and_a_second_badge() {
    let home = home_as_it_was_left();
    for device in ["l8", "activelook"] {
        let sent = home.run(&format!("send all.ron --device {device} --to virtual --json")).json();
        let changes = sent["changes"].as_array().unwrap();
        assert!(changes.len() > 2 && changes.iter().all(|change| change["action"] == "keep"), "{sent:#}");
    }
    let batch = home.run("badge batch people.csv --text {name} --to serial:no-such-port").ok();
    assert!(batch.out.contains("2 had been sent before"), "{batch:#?}");
}

#[cfg(feature = "gui")]
#[test]
fn the_window_takes_up_its_settings_recent_files_and_unsaved_work() {
    use lightloom::{project::file, ui};

    let home = home_as_it_was_left();
    let mut window = crate::support::window::Window::open(&home.path("data/lightloom"), None, ui::SIZE);
    assert!(window.app.theme().palette().background.r > 0.9);
    assert!(window.texts().iter().any(|text| text == "all" || text.ends_with("all.ron")), "{:?}", window.texts());
    window.sees("Unfinished").click("Recover").sees("Kitchen");
    assert_eq!(window.app.document().project(), &file::load(&home.path("all.ron")).unwrap());
}
