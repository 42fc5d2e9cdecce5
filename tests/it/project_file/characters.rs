//! Every character survives in every string and key of what is stored.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::LazyLock;

use lightloom::art::font::Origin;
use lightloom::art::{Bitmap, Size};
use lightloom::devices::badge::desk::Progress;
use lightloom::disk::DataFolder;
use lightloom::project::recovery::{self, Keeper, Note};
use lightloom::project::{Project, file, recent};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

use super::everything;
use crate::support::{Home, seeded};

/// What the first release saved on importing [`SLOTS`]. The keys of the slots 10 to 13 are in it unescaped.
const RELEASED: &str = include_str!("../../files/version-1-slots.ron");
/// A font whose slots 10 to 13 have glyphs 1 to 4 pixels wide.
const SLOTS: &str = include_str!("../../files/slot13.hex");

const AWKWARD: [char; 20] = [
    '\0', '\t', '\n', '\u{B}', '\u{C}', '\r', '\u{1A}', '\u{1B}', '\u{7F}', '\u{85}', '\u{A0}', '\u{301}', '\u{2028}',
    '\u{FEFF}', '\u{FFFD}', '"', '\'', '\\', '#', ' ',
];

fn character() -> impl Strategy<Value = char> {
    prop_oneof![4 => prop::sample::select(&AWKWARD[..]), 1 => any::<char>()]
}

fn text() -> impl Strategy<Value = String> {
    vec(character(), 1..8).prop_map(String::from_iter)
}

fn from_file(path: PathBuf) -> Origin {
    Origin::File {
        path,
        index: 0,
        weight: None,
        size: 9,
        threshold: Some(9),
        descent: None,
        trimmed: true,
        kerned: false,
    }
}

/// A saved project, cut at each string that may hold any text.
static AROUND_STRINGS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut project = everything();
    project.art.fonts[0].origin = from_file("a.ttf".into());
    let saved = file::to_text(&project);
    let is_unescaped = |&at: &usize| !saved[..at].ends_with('\\');
    let quotes: Vec<usize> = saved.match_indices('"').map(|(at, _)| at).filter(is_unescaped).collect();
    let (mut parts, mut from) = (Vec::new(), 0);
    for pair in quotes.chunks(2) {
        let tried = format!("{}\"Ωmega, and any other words\"{}", &saved[..pair[0]], &saved[pair[1] + 1..]);
        if file::parse(tried.as_bytes()).is_ok() {
            parts.push(saved[from..pair[0]].to_owned());
            from = pair[1] + 1;
        }
    }
    parts.push(saved[from..].to_owned());
    assert!(parts.len() > 20, "{}", parts.len());
    parts
});

/// With one text in every string, and a glyph of its own for each character.
fn project_of(text: &str, characters: impl IntoIterator<Item = char>) -> Project {
    let literal = format!("\"{}\"", text.escape_unicode());
    let mut project = file::parse(AROUND_STRINGS.join(&literal).as_bytes()).unwrap();
    let font = &mut project.art.fonts[0];
    let glyph = |(character, n): (char, u32)| (character, Bitmap::clear(Size::new(1 + n % 50, font.height)));
    font.glyphs = characters.into_iter().zip(0..).map(glyph).collect();
    project
}

fn widths(project: &Project) -> Vec<(u32, u32)> {
    project.art.fonts[0].glyphs.iter().map(|(&slot, glyph)| (slot.into(), glyph.size().width)).collect()
}

fn in_every_encoding(text: &str) -> [Vec<u8>; 5] {
    let marked = format!("\u{FEFF}{text}");
    [
        text.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ]
}

#[test]
fn the_slots_10_to_13_are_kept_through_an_import_and_a_save() {
    let home = Home::new();
    home.write("slots.hex", SLOTS);
    home.run("import slots.hex -o slots.ron").ok();
    assert_eq!(widths(&file::load(&home.path("slots.ron")).unwrap()), [(10, 1), (11, 2), (12, 3), (13, 4)]);
    assert_eq!(home.run("export slots.ron -o -").ok().out, home.run("export slots.hex -o -").ok().out);
}

#[test]
fn what_the_first_release_saved_opens_right_whatever_became_of_its_line_ends() {
    assert!(RELEASED.contains("'\n'") && RELEASED.contains("'\r'"), "the file's line ends have been converted");
    let levelled = RELEASED.replace('\r', "\n");
    for text in [
        RELEASED.to_owned(),
        RELEASED.replace('\n', "\r\n"),
        RELEASED.replace('\n', "\r"),
        RELEASED.replace('\n', " \t\n  "),
        levelled.replace('\n', "\r\n"),
        levelled,
    ] {
        for bytes in in_every_encoding(&text) {
            assert_eq!(widths(&file::parse(&bytes).unwrap()), [(10, 1), (11, 2), (12, 3), (13, 4)], "{text:?}");
        }
    }
}

#[test]
fn an_unescaped_line_end_is_told_by_its_bytes_or_else_by_its_place_in_its_own_font() {
    let slots = |fonts: &[&str], line_end: &str| {
        let font = |(keys, id): (&&str, u32)| {
            let glyphs: String = keys.chars().map(|key| format!("  '{key}': (width: 1, rows: [\"#\"]),\n")).collect();
            format!("(id: {id}, name: \"\", height: 1, baseline: 1, spacing: 0, glyphs: {{\n{glyphs}}}),\n")
        };
        let text = format!("(version: 1, fonts: [\n{}])", fonts.iter().zip(1..).map(font).collect::<String>());
        let fonts = file::parse(text.replace('\n', line_end).as_bytes()).unwrap().art.fonts;
        fonts.iter().map(|font| font.glyphs.keys().collect()).collect::<Vec<String>>()
    };
    for line_end in ["\n", "\r\n"] {
        assert_eq!(slots(&["\r", "\n", "\n", "\0\r\u{1A}"], line_end), ["\r", "\n", "\n", "\0\r\u{1A}"]);
        assert_eq!(slots(&["\n\n", "\u{C}\n", "\n\u{B}"], line_end), ["\n\r", "\u{C}\r", "\n\u{B}"]);
    }
}

#[test]
fn two_glyphs_for_one_character_are_named() {
    let twice = file::to_text(&project_of("Name", ['a', 'b'])).replace("'b':", "'a':");
    let error = file::parse(twice.as_bytes()).unwrap_err().to_string();
    assert!(error.contains("two glyphs for 'a'") && error.contains("line"), "{error}");
}

#[test]
fn each_awkward_character_survives_at_the_start_middle_and_end_and_is_never_written_bare() {
    for it in AWKWARD {
        let project = project_of(&format!("{it}a{it}b{it}"), ('\0'..='\u{FF}').chain([it]));
        let saved = file::to_text(&project);
        assert!(file::parse(saved.as_bytes()).unwrap() == project, "{it:?}");
        assert!(!saved.contains("'\n") && !saved.contains(|it: char| it != '\n' && it.is_control()), "{it:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_that_is_not_unicode_keeps_neither_a_project_nor_the_recent_files_from_being_saved() {
    use std::os::unix::ffi::OsStrExt;

    let home = Home::new();
    let odd = home.path("").join(std::ffi::OsStr::from_bytes(b"Zo\xEB"));
    let mut project = everything();
    project.art.fonts[0].origin = from_file(odd.clone());
    file::save(&project, &odd).unwrap();
    assert_eq!(file::load(&odd).unwrap().art.fonts[0].glyphs, project.art.fonts[0].glyphs);
    let data = DataFolder::at(home.path("data"));
    let plain = recent::note(&data, &home.write("plain.ron", ""));
    assert_eq!(recent::note(&data, &odd).len(), 2);
    assert_eq!(recent::list(&data), plain);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn in_a_project_however_it_is_saved_again(text in text(), characters in vec(character(), 1..12)) {
        let (home, project) = (Home::new(), project_of(&text, characters));
        file::save(&project, &home.path("a.ron")).unwrap();
        let saved = home.read("a.ron");
        prop_assert_eq!(&saved, &file::to_text(&project));
        let literal = format!("\"{}\"", text.chars().flat_map(char::escape_debug).collect::<String>());
        prop_assert!(saved.matches(&literal).count() >= AROUND_STRINGS.len() - 1);
        for bytes in ["\n", "\r\n", "\r"].into_iter().flat_map(|end| in_every_encoding(&saved.replace('\n', end))) {
            prop_assert!(file::parse(&bytes).unwrap() == project);
        }
    }

    #[test]
    fn in_unsaved_work(text in text(), characters in vec(character(), 1..12)) {
        let (home, project) = (Home::new(), project_of(&text, characters));
        let data = DataFolder::at(home.path("data"));
        let note = Note { name: text.clone(), path: Some(text.into()), stamp: None };
        Keeper::new(&data).keep(&project, &note).unwrap();
        // A process that another test is starting may hold the note's lock for a moment.
        let mut recovered = None;
        crate::support::eventually("the work is recovered", || {
            recovered = Keeper::new(&data).orphans().first().and_then(|it| recovery::recover(it, &data).unwrap());
            recovered.is_some()
        });
        let (kept, about, _) = recovered.unwrap();
        prop_assert_eq!(about, note);
        prop_assert!(kept == project);
    }

    #[test]
    fn in_the_data_folder(
        by_text in btree_map(text(), character(), 1..6),
        by_character in btree_map(character(), text().prop_map(PathBuf::from), 1..6),
        text in text(),
        character in character(),
    ) {
        let home = Home::new();
        let data = DataFolder::at(home.path("data"));
        let maps = (by_text, by_character);
        data.store("maps.ron", &maps).unwrap();
        prop_assert_eq!(data.load::<(BTreeMap<String, char>, BTreeMap<char, PathBuf>)>("maps.ron").unwrap(), maps);
        data.store("text.ron", &text).unwrap();
        prop_assert_eq!(&data.load::<String>("text.ron").unwrap(), &text);
        data.store("character.ron", &character).unwrap();
        prop_assert_eq!(data.load::<char>("character.ron").unwrap(), character);
        let progress = Progress::change(&data, &home.path(&text), |progress| progress.template.clone_from(&text)).unwrap();
        prop_assert_eq!(Progress::load(&data, &home.path(&text)).unwrap(), progress);
    }
}
