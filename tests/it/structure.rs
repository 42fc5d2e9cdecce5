//! The source keeps its shape: layers, no circles, and each device in its own files.

mod source;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use lightloom::devices::Kind;

use self::source::{File, files};

/// The folders in which a device has files of its own, and the line that opens the list in each one's parent file.
const LISTS: [(&str, &str); 4] = [
    ("devices", "devices! {"),
    ("formats", "const DEVICES: &[Formats] = &["),
    ("cli", "devices! {"),
    ("ui/pages", "pages! {"),
];
const NICKNAMES: [(&str, Kind); 1] = [("glasses", Kind::ActiveLook)];
/// The folders whose children form no circle. The first is `src` itself.
const UNTANGLED: [&str; 5] = ["", "cli", "formats", "ui", "ui/pages"];

#[track_caller]
fn assert_none(offences: &[String]) {
    assert!(offences.is_empty(), "{} offences:\n{}", offences.len(), offences.join("\n"));
}

/// In any case. A name of two letters must start a word or a hump, or `Pixel8` would hold one.
fn holds(line: &str, name: &str) -> bool {
    line.to_ascii_lowercase().match_indices(name).any(|(at, _)| {
        let before = line[..at].chars().next_back().unwrap_or(' ');
        let is_hump = before.is_lowercase() && line[at..].starts_with(char::is_uppercase);
        name.len() > 2 || !before.is_alphabetic() || is_hump
    })
}

fn named_in(line: &str) -> BTreeSet<&'static str> {
    let names = Kind::all().map(|kind| (kind.model().key, kind)).chain(NICKNAMES);
    names.filter(|(name, _)| holds(line, name)).map(|(_, kind)| kind.model().key).collect()
}

fn is_a_devices_own(file: &File) -> bool {
    let is_device = |child: &str| Kind::all().any(|kind| kind.model().key == child);
    LISTS.iter().any(|(folder, _)| source::child_of(folder, &file.module).is_some_and(is_device))
}

/// The lines between the first that is `opening` and the next that is not indented.
fn list_in(text: &str, opening: &str) -> Range<usize> {
    let Some(start) = text.lines().position(|line| line == opening).map(|index| index + 1) else { return 0..0 };
    start..start + text.lines().skip(start).take_while(|line| line.starts_with(' ')).count()
}

/// It stands beside the list, because rustfmt does not reach a module that a macro declares.
fn declares(line: &str, device: &str) -> bool {
    line.strip_prefix("pub ").unwrap_or(line) == format!("mod {device};")
}

#[test]
fn a_device_is_named_only_in_its_own_files_and_once_in_each_list() {
    let mut offences = Vec::new();
    for file in files().iter().filter(|file| !is_a_devices_own(file)) {
        if !named_in(&file.path).is_empty() {
            offences.push(format!("{}:1: it is called after a device", file.path));
        }
        let opening = LISTS.iter().find(|(folder, _)| *folder == file.module.join("/")).map(|(_, opening)| opening);
        let list = opening.map_or(0..0, |opening| list_in(&file.text, opening));
        let mut listed = BTreeSet::new();
        for (index, line) in file.text.lines().enumerate() {
            let allowed = match Vec::from_iter(named_in(line))[..] {
                [] => true,
                [device] if list.contains(&index) => listed.insert(device),
                [device] => opening.is_some() && declares(line, device),
                _ => false,
            };
            if !allowed {
                offences.push(format!("{}:{}: {}", file.path, index + 1, line.trim()));
            }
        }
    }
    assert_none(&offences);
}

/// Which child of a folder uses which other, and where. A name that their parent imports counts as its owner's.
fn uses_within<'a>(folder: &str, files: &'a [File]) -> BTreeMap<(&'a str, &'a str), BTreeSet<String>> {
    let children = files.iter().filter_map(|file| source::child_of(folder, &file.module));
    let mut owners: BTreeMap<&str, &str> = children.map(|child| (child, child)).collect();
    let parents = files.iter().filter(|file| file.module.join("/") == folder);
    for mention in parents.flat_map(|file| &file.mentions) {
        let owner = source::child_of(folder, &mention.path).and_then(|child| owners.get(child).copied());
        if let (Some(name), Some(owner)) = (&mention.imported_as, owner) {
            owners.entry(name).or_insert(owner);
        }
    }
    let mut uses = BTreeMap::<_, BTreeSet<_>>::new();
    for file in files {
        let Some(user) = source::child_of(folder, &file.module) else { continue };
        for mention in &file.mentions {
            let used = source::child_of(folder, &mention.path).and_then(|name| owners.get(name));
            if let Some(&used) = used.filter(|&&used| used != user) {
                uses.entry((user, used)).or_default().insert(format!("{}:{}", file.path, mention.line));
            }
        }
    }
    uses
}

/// One of the shortest chains of uses from one module to another, with both its ends.
fn chain<'a>(from: &'a str, to: &str, uses: &[(&'a str, &'a str)]) -> Option<Vec<&'a str>> {
    let mut chains = std::collections::VecDeque::from([(from, vec![from])]);
    let mut seen = BTreeSet::from([from]);
    while let Some((end, chain)) = chains.pop_front() {
        if end == to {
            return Some(chain);
        }
        for &(user, used) in uses {
            if user == end && seen.insert(used) {
                chains.push_back((used, [&chain[..], &[used]].concat()));
            }
        }
    }
    None
}

#[test]
fn no_siblings_import_each_other_in_a_circle() {
    let files = files();
    let mut offences = Vec::new();
    for folder in UNTANGLED {
        let uses = uses_within(folder, &files);
        let pairs = Vec::from_iter(uses.keys().copied());
        for ((user, used), places) in &uses {
            if let Some(back) = chain(used, user, &pairs) {
                offences.extend(places.iter().map(|place| format!("{place}: {user} -> {}", back.join(" -> "))));
            }
        }
    }
    assert_none(&offences);
}

#[test]
fn each_folder_uses_only_those_above_it() {
    const ORDER: [&str; 10] =
        ["disk", "parallel", "art", "link", "notifications", "devices", "project", "formats", "cli", "ui"];
    for file in files() {
        let Some(folder) = source::child_of("", &file.module) else { continue };
        let Some(rank) = ORDER.iter().position(|name| *name == folder) else { continue };
        for name in file.mentions.iter().filter_map(|mention| source::child_of("", &mention.path)) {
            assert!(!ORDER[rank + 1..].contains(&name) && (folder, name) != ("ui", "cli"), "{} uses {name}", file.path);
        }
        assert!(folder == "ui" || !file.text.contains("iced::"), "{} uses iced", file.path);
    }
}
