//! Other badge tools' files, and tables of people.

use lightloom::devices::badge::protocol::{Column, Upload};
use lightloom::devices::badge::{Mode, Panel};

use crate::support::{Home, shared};

fn upload(home: &Home, line: &str) -> Upload {
    home.run(&format!("export {line} --device badge -o out.hex")).ok();
    Upload::decode(&home.packets("out.hex").concat(), Panel::Standard).unwrap().unwrap()
}

fn sample(home: &Home, name: &str) {
    home.write(name, std::fs::read(shared(&format!("samples/badge/{name}"))).unwrap());
}

#[test]
#[ignore = "needs ../shared"]
fn every_sample_imports_and_plays_as_its_loose_file_does() {
    for entry in std::fs::read_dir(shared("samples/badge")).unwrap() {
        let (home, name) = (Home::new(), entry.unwrap().file_name().into_string().unwrap());
        sample(&home, &name);
        home.run(&format!("import {name} --device badge -o p.ron")).ok();
        assert_eq!(upload(&home, "p.ron"), upload(&home, &name), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_samples_keep_their_modes_and_pages_on_either_firmware() {
    let home = Home::new();
    ["effects.toml", "jump.toml", "starfield_020.png"].iter().for_each(|name| sample(&home, name));
    upload(&home, "effects.toml");
    assert_eq!(home.packets("out.hex")[0][6..], [0x41, 0x41, 0x44, 0x48, 0x46, 0x47, 0x40, 0x42, 0x60, 0]);
    for (name, pages) in [("jump.toml", 4), ("starfield_020.png", 20)] {
        let [oem, open] =
            ["oem", "open"].map(|firmware| upload(&home, &format!("{name} --firmware {firmware}")).slots()[0].clone());
        assert_eq!((oem.mode, oem.columns.len()), (Mode::Animation, 48 * pages));
        assert!(oem.columns.chunks(48).map(|page| &page[..44]).eq(open.columns.chunks(44)), "{name}");
    }
}

#[test]
fn toml_json_xbm_and_an_exported_upload_give_the_same_pixels() {
    let home = Home::new();
    let lines = ["X_______", "_X______"].into_iter().chain(["________"; 9]).collect::<Vec<_>>().join("\n");
    home.write(
        "bits.toml",
        format!("brightness = 0.5\n[[message]]\nmode = \"center\"\nbitstring = \"\"\"\n{lines}\n\"\"\"\n"),
    );
    home.write("base.json", r#"{"message": [{"width": 8, "bitmap_base64": "gEA="}]}"#);
    home.write("Raw.bin", [0x80, 0x40]);
    home.write("file.toml", "[[message]]\nwidth = 8\nbitmap_file = '.\\raw.bin'");
    home.write("x.xbm", "/* two */\n#define x_width 8\n#define x_height 11\nstatic char x_bits[] = {\n0x01, 0x02, 0,0,0,0,0,0,0,0,0, };");
    for name in ["base.json", "file.toml", "x.xbm", "bits.toml"] {
        assert_eq!(upload(&home, name).slots()[0].columns[..3], [Column(1), Column(2), Column(0)], "{name}");
    }
    let first = home.read("out.hex");
    assert!(first.starts_with("77616e670020"));
    home.write("again.hex", first.to_uppercase());
    home.run("import again.hex -o p.ron").ok();
    upload(&home, "p.ron");
    assert_eq!(home.read("out.hex"), first);
}

#[test]
fn what_is_wrong_with_a_config_is_named() {
    let home = Home::new();
    let cases = [
        ("[[message]]\ntext = \"a\"\nmode = \"spin\"".to_owned(), "message 1: the mode \"spin\""),
        ("[[message]]\ntext = \"a\"\nspeeed = 3".to_owned(), "line 3"),
        ("[[message]]\nimg_file = \"gone.png\"".to_owned(), "gone.png"),
        ((1..=9).map(|n| format!("[[message]]\ntext = \"No. {n}\"\n")).collect(), "“No. 9”"),
        (
            format!("[[message]]\ntext = \"a\"\n[[message]]\ntext = \"{}\"", "W".repeat(1000)),
            "more than a badge's 8192: shorten message 2",
        ),
    ];
    for (text, words) in cases {
        home.write("c.toml", text);
        home.run("check c.toml").fails(1, &[words]);
    }
}

/// The names and contents of the files that a table gives.
fn batch(table: impl AsRef<[u8]>, template: &str) -> Vec<(String, String)> {
    let home = Home::new();
    home.write("people.csv", table);
    home.run_with(&["badge", "batch", "people.csv", "--text", template, "-o", "out"]).ok();
    let mut names: Vec<String> = std::fs::read_dir(home.path("out"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names.into_iter().map(|name| (name.clone(), home.read(&format!("out/{name}")))).collect()
}

fn exported_text(text: &str) -> String {
    Home::new().run_with(&["export", "--text", text, "--device", "badge", "-o", "-"]).ok().out
}

#[test]
fn a_table_reads_alike_however_a_spreadsheet_saved_it() {
    const TEMPLATE: &str = "{name} - {company}";
    let plain = "name,company\nZoë,\"Müller, Söhne\"\nRenée,Café\n";
    let clean = batch(plain, TEMPLATE);
    assert_eq!(clean[0], ("001-Zoë-Müller-Söhne.hex".to_owned(), exported_text("Zoë - Müller, Söhne")));
    let tabs = "Name\tCompany\r\nZoë\tMüller, Söhne\r\nRenée\tCafé\r\n";
    let variants = [
        format!("\u{FEFF}{plain}").into_bytes(),
        format!("\u{FEFF}{tabs}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(plain).0.into_owned(),
        "sep=;\nGuests, by name;;\n\nID; NAME ;Company\n1;Zoë;Müller, Söhne\n;;\n2;Renée;Café;;".into(),
    ];
    variants
        .iter()
        .for_each(|variant| assert_eq!(batch(variant, TEMPLATE), clean, "{}", String::from_utf8_lossy(variant)));
    let russian = "name\nИван Петров\nМария Иванова\n";
    assert_eq!(batch(encoding_rs::WINDOWS_1251.encode(russian).0, "{name}"), batch(russian, "{name}"));
}

#[test]
fn a_cell_is_only_ever_text_and_files_sort_as_the_rows_do() {
    let files = batch(format!("name\n../../x\n{{name}}\n:heart:\n{}", "A\n".repeat(997)), "{name}");
    assert_eq!([&files[0].0, &files[1].0, &files[999].0], ["0001-x.hex", "0002-name.hex", "1000-A.hex"]);
    assert_eq!([&files[1].1, &files[2].1], [&exported_text("{name}"), &exported_text(":\u{200B}heart:")]);
    assert_ne!(files[2].1, exported_text(":heart:"));
    assert_eq!(batch("name\nheart", ":{name}:")[0].1, files[2].1);
}

#[test]
fn every_row_is_checked_before_anything_is_done() {
    let home = Home::new();
    home.write("people.csv", "name,company\nAda,X\n\n\u{10FFFD},Y\n,Z\nDoe, Jane,W\n");
    home.run("badge batch people.csv --text {name} -o out")
        .fails(1, &["row 4: no font has", "row 5: every cell", "row 6: it has 3 cells"]);
    home.run("badge batch people.csv --text {name} --to virtual").fails(1, &["nothing was done"]);
    assert!(!home.path("out").exists() && !home.path("data").exists());
    home.run("badge batch people.csv --text {nmae} -o out").fails(1, &["no column called \"nmae\"", "name, company"]);
}

#[test]
fn a_stray_byte_in_a_utf8_table_is_named_and_not_taken_for_a_code_page() {
    let home = Home::new();
    home.write("p.csv", ["name\nZoë Müller\nB".as_bytes(), b"\xFFo\n"].concat());
    home.run("badge batch p.csv --text {name} -o out").fails(1, &["line 3"]);
}
