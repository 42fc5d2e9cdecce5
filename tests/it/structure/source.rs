//! The files of `src`, and the paths that their code mentions.

use crate::support::{files_in, root};

pub struct File {
    /// Such as `src/cli/input.rs`.
    pub path: String,
    /// Such as `cli`, `input`. That of the library's root is empty.
    pub module: Vec<String>,
    pub text: String,
    pub mentions: Vec<Mention>,
}

pub struct Mention {
    /// From the crate's root. One that starts with neither `crate` nor `super` is taken to be below its module.
    pub path: Vec<String>,
    pub line: usize,
    /// The name that it gets, if it stands in a `use`.
    pub imported_as: Option<String>,
}

pub fn files() -> Vec<File> {
    let read = |path: std::path::PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        let path = path.strip_prefix(root()).unwrap().to_str().unwrap().replace('\\', "/");
        let name = path.trim_start_matches("src/").trim_end_matches(".rs").trim_end_matches("/mod");
        let module = if name == "lib" { Vec::new() } else { name.split('/').map(str::to_owned).collect() };
        File { mentions: mentions(&text, &module), path, module, text }
    };
    let mut paths = files_in(&root().join("src"), "rs");
    paths.sort();
    paths.into_iter().map(read).collect()
}

/// The first step of a path below a folder such as `ui/pages`, if it leads there.
pub fn child_of<'a>(folder: &str, path: &'a [String]) -> Option<&'a str> {
    let mut steps = path.iter().map(String::as_str);
    let leads_there = folder.split_terminator('/').all(|step| steps.next() == Some(step));
    steps.next().filter(|_| leads_there)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The length of the word, comment, literal or sign that a text starts with.
fn token_length(text: &str) -> usize {
    let through = |from: usize, end: &str| from + text[from..].find(end).unwrap() + end.len();
    let raw = text.strip_prefix("r").or(text.strip_prefix("br")).map(|rest| (rest, rest.trim_start_matches('#')));
    if let Some((fenced, quoted)) = raw.filter(|(_, quoted)| quoted.starts_with('"')) {
        return through(text.len() - quoted.len() + 1, &format!("\"{}", "#".repeat(fenced.len() - quoted.len())));
    }
    let mut characters = text.chars();
    match [characters.next(), characters.next(), characters.next()] {
        [Some('/'), Some('/'), _] => through(2, "\n"),
        [Some('/'), Some('*'), _] => through(2, "*/"),
        [Some(':'), Some(':'), _] => 2,
        [Some('\''), Some('\\'), _] => through(3, "'"),
        [Some('\''), Some(character), Some('\'')] => character.len_utf8() + 2,
        [Some('"'), ..] => {
            let mut at = 1;
            while text.as_bytes()[at] != b'"' {
                at += if text.as_bytes()[at] == b'\\' { 2 } else { 1 };
            }
            at + 1
        }
        [Some(first), ..] if is_in_word(first) => text.len() - text.trim_start_matches(is_in_word).len(),
        [first, ..] => first.map_or(0, char::len_utf8),
    }
}

/// Each with its line. Spaces and comments are left out.
fn tokens(mut text: &str) -> Vec<(&str, usize)> {
    let mut tokens = Vec::new();
    let mut line = 1;
    while !text.is_empty() {
        let (token, rest) = text.split_at(token_length(text));
        if !token.trim().is_empty() && !token.starts_with("//") && !token.starts_with("/*") {
            tokens.push((token, line));
        }
        line += token.matches('\n').count();
        text = rest;
    }
    tokens
}

/// Takes a path off the tokens, or the many of a tree such as `a::{b, c::d}`, each as going on from `path`.
fn take_tree(tokens: &mut &[(&str, usize)], mut path: Vec<String>, is_use: bool) -> Vec<Mention> {
    if tokens[0].0 == "{" {
        let mut branches = Vec::new();
        while tokens[0].0 != "}" {
            *tokens = &tokens[1..];
            if tokens[0].0 != "}" {
                branches.extend(take_tree(tokens, path.clone(), is_use));
            }
        }
        *tokens = &tokens[1..];
        return branches;
    }
    let (step, line) = tokens[0];
    match step {
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name.to_owned()),
    }
    let (name, length) = match tokens[1..] {
        [("::", _), ..] => {
            *tokens = &tokens[2..];
            return take_tree(tokens, path, is_use);
        }
        [("as", _), (alias, _), ..] if is_use => (Some(alias.to_owned()), 3),
        _ => (path.last().cloned(), 1),
    };
    *tokens = &tokens[length..];
    vec![Mention { path, line, imported_as: name.filter(|_| is_use) }]
}

fn mentions(text: &str, module: &[String]) -> Vec<Mention> {
    let tokens = tokens(text);
    let mut rest = tokens.as_slice();
    let mut mentions = Vec::new();
    // For each open brace, the inline module that it opens, if it does.
    let mut open: Vec<Option<String>> = Vec::new();
    while !rest.is_empty() {
        let here = || module.iter().chain(open.iter().flatten()).cloned().collect();
        match *rest {
            [("use", _), (next, _), ..] if next != "<" => {
                rest = &rest[1..];
                mentions.extend(take_tree(&mut rest, here(), true));
                continue;
            }
            [("crate" | "super", _), ("::", _), ..] => {
                mentions.extend(take_tree(&mut rest, here(), false));
                continue;
            }
            [("mod", _), (name, _), ("{", _), ..] => {
                open.push(Some(name.to_owned()));
                rest = &rest[2..];
            }
            [("{", _), ..] => open.push(None),
            [("}", _), ..] => drop(open.pop()),
            _ => {}
        }
        rest = &rest[1..];
    }
    mentions
}

#[test]
fn paths_are_followed_through_trees_and_inline_modules_and_not_into_text() {
    let text = r##"use super::{a::{self, B as C}, d};
        // crate::comment
        fn f<'x>() { g('"', '\'', '{', "crate::text \" {", r#"" crate::raw"#); crate::e::f::<u8>() }
        mod tests { use super::super::h; }
        use super::i;"##;
    let found = mentions(text, &["top".to_owned(), "own".to_owned()]);
    let found = Vec::from_iter(found.iter().map(|it| format!("{} {}", it.line, it.path.join("/"))));
    assert_eq!(found, ["1 top/a", "1 top/a/B", "1 top/d", "3 e/f/<", "4 top/h", "5 top/i"]);
}
