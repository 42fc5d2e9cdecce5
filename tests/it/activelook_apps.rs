//! What an app's developer needs: constants for the ids, and glasses that draw what an app tells them.

use std::process::Command;

use lightloom::art::{Bitmap, Point, Rect, Size};
use lightloom::devices::activelook::protocol::{Assembler, Decoder, Firmware};
use lightloom::link::{hex, unhex};

use crate::activelook_cases::config;
use crate::support::Home;

/// Layout 10, which is 244 by 50 at 30, 25; and page 1, which holds it.
const STORED: &str =
    "FFD00011617070000000000100000000AA FF6000160A00001E1900F4320F00020100C8280401AA FF80000A010A001E19AA";

fn frame(command: &str) -> String {
    let (code, data) = command.split_at(2);
    format!("FF{code}00{:02X}{data}AA", 5 + data.len() / 2)
}

/// After commands, each of which is its code and its data.
fn screen(commands: &str) -> Bitmap {
    let home = Home::new();
    let frames = commands.split(' ').map(frame);
    home.write("app.hex", Vec::from_iter(STORED.split(' ').map(str::to_owned).chain(frames)).join("\n"));
    home.run("render app.hex --flat -o x.png").ok();
    home.read_picture("x.png").flatten(0).map(|pixel| if pixel.is_lit() { pixel } else { Default::default() })
}

#[test]
fn shapes_are_drawn_in_the_grey_that_was_set() {
    let drawn = screen("3008 340000000000090004");
    assert_eq!(drawn.content(), Some(Rect::new(Point::new(294, 251), Size::new(10, 5))));
    assert_eq!((drawn.count_lit(), drawn.get(Point::new(303, 255)).r), (50, 8 * 17));
    assert_eq!(screen("330000000000090004").count_lit(), 26);
    assert_eq!(screen("35006400640A").content().unwrap().size, Size::new(21, 21));
    assert_eq!(screen("380000000000090000"), screen("320000000000090000"));
    assert_eq!(screen("3C00640064140000005A01").content().unwrap().size, Size::new(21, 21));
}

#[test]
fn what_is_drawn_during_holds_is_seen_when_the_last_is_flushed() {
    let lit = |commands: &str| screen(&format!("3100010001 3900 3900 3100020002{commands}")).count_lit();
    assert_eq!([lit(""), lit(" 3901"), lit(" 3901 3901"), lit(" 39FF")], [1, 1, 2, 2]);
}

#[test]
fn a_layout_or_a_page_is_cleared_before_it_is_drawn_afresh() {
    let one = screen("620A3100");
    assert_eq!([screen("620A38383800 690A3100"), screen("830138383800 86013100")], [one.clone(), one.clone()]);
    assert!(
        screen("620A3100 630A").is_clear() && screen("620A3100 8401").is_clear() && screen("620A3100 0000").is_clear()
    );
    assert_eq!(screen("020F 680A001E19").count_lit(), 304 * 256 - 244 * 50);
    let moved = screen("660A001E2331000600000000");
    assert_eq!(
        (moved.count_lit(), moved.content().unwrap().at.y),
        (one.count_lit() + 1, one.content().unwrap().at.y - 10)
    );
}

#[test]
fn drawing_commands_are_written_as_they_are_read() {
    let commands = "0001 0207 3008 5202 3100010002 35000100020A 3803000000010002 39FF 3C00640064140000005A01 630A \
        650A001E96 6A0A001E963432000305 680A001E96 690A3100 8401 860131003200 9803";
    for line in commands.split_whitespace().map(frame) {
        let mut decoder = Decoder::default();
        decoder.push(&unhex(&line).unwrap());
        let request = Assembler::new(Firmware::Four).take(&decoder.next_frame().unwrap().unwrap()).unwrap().unwrap();
        assert_eq!(hex(&request.packets(Firmware::Four).next().unwrap()).to_uppercase(), line);
    }
}

const NAME: &str = "a\"$b\\ e??/";

/// With layouts whose names are alike, are no identifiers, or would end a comment or a string.
fn with_constants(format: &str, file: &str) -> Home {
    let mut config: serde_json::Value = serde_json::from_str(&config("app", &[10, 11, 12, 13])).unwrap();
    config["config"][0]["cfg"] = NAME.into();
    for (index, name) in ["Größe & 2 km", "größe-2/KM", "*/ \"\n};", "速度"].into_iter().enumerate() {
        config["layouts"][index]["name"] = name.into();
    }
    let home = Home::new();
    home.write("config.json", config.to_string());
    home.run(&format!("export config.json --as {format} -o {file}")).ok();
    home
}

fn output(home: &Home, command: &str) -> String {
    let words: Vec<&str> = command.split(' ').collect();
    let program = if words[0].starts_with("./") { home.path(words[0]) } else { words[0].into() };
    let run = Command::new(program).args(&words[1..]).current_dir(home.path("")).output().unwrap();
    assert!(run.status.success(), "{command}: {}", String::from_utf8_lossy(&run.stderr));
    String::from_utf8(run.stdout).unwrap()
}

#[test]
fn a_name_is_only_ever_an_identifier_or_an_escaped_string() {
    let swift = with_constants("swift", "ids.swift").read("ids.swift");
    assert!(swift.contains(r#"static let configName = "a\u{22}\u{24}b\u{5C} e\u{3F}\u{3F}\u{2F}""#), "{swift}");
    assert!(
        swift.contains("static let layoutGroE2Km11: UInt8 = 11") && swift.contains("layout13: UInt8 = 13"),
        "{swift}"
    );
    let monkey = with_constants("monkey-c", "ids.mc").read("ids.mc");
    assert!(monkey.contains("module ActiveLookIds {") && monkey.contains("const LAYOUT_12 = 12;"), "{monkey}");
    let json: serde_json::Value = serde_json::from_str(&with_constants("json", "ids.json").read("ids.json")).unwrap();
    assert_eq!(json["layouts"][3], serde_json::json!({ "id": 13, "name": "速度" }));
    Home::new().run("export --text Hi --device l8 --as c -o x.h").fails(1, &["no ids"]);
}

#[test]
#[ignore = "needs a C compiler called cc"]
fn the_header_compiles() {
    let home = with_constants("c", "ids.h");
    let print = r#"printf("%s %d", ACTIVELOOKIDS_CONFIG_NAME, ACTIVELOOKIDS_LAYOUT_GRO_E_2_KM_11)"#;
    home.write("main.c", format!("#include <stdio.h>\n#include \"ids.h\"\nint main(void) {{ {print}; return 0; }}\n"));
    output(&home, "cc -std=c99 -Wall -Werror main.c -o main");
    assert_eq!(output(&home, "./main"), format!("{NAME} 11"));
}

#[test]
#[ignore = "needs kotlin"]
fn the_kotlin_compiles() {
    let home = with_constants("kotlin", "Ids.kt");
    home.write("Main.kt", "fun main() { print(ActiveLookIds.CONFIG_NAME + ActiveLookIds.LAYOUT_13) }");
    output(&home, "kotlinc Ids.kt Main.kt -d classes");
    assert_eq!(output(&home, "kotlin -cp classes MainKt"), format!("{NAME}13"));
}
