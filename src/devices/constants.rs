//! A setup's ids and names as constants for an app's source. A user's text is only ever an identifier or a string.

use std::collections::HashSet;

use serde_json::{Map, json};
use unicode_normalization::UnicodeNormalization;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Kotlin,
    Swift,
    MonkeyC,
    C,
    Json,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    Id(u8),
    Number(u32),
    Text(String),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Constant {
    /// A word of ours, which its identifier starts with, so that no name makes a keyword.
    pub group: &'static str,
    pub name: String,
    pub value: Value,
}

pub struct Constants {
    /// Of the object that holds them.
    pub title: &'static str,
    pub all: Vec<Constant>,
}

impl Constant {
    /// The letters and digits of its name, without their accents. A name that has none gives way to the id.
    fn words(&self) -> Vec<String> {
        let plain: String =
            self.name.nfkd().filter(|it| !unicode_normalization::char::is_combining_mark(*it)).collect();
        let words = plain.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let mut words: Vec<String> = words.map(str::to_ascii_lowercase).skip_while(|word| word == self.group).collect();
        if let (true, Value::Id(id)) = (words.is_empty(), &self.value) {
            words.push(id.to_string());
        }
        [vec![self.group.to_owned()], words].concat()
    }
}

impl Language {
    fn identifier(self, words: &[String]) -> String {
        let capitalised = |word: &String| word[..1].to_ascii_uppercase() + &word[1..];
        match self {
            Self::Swift => words[..1].iter().cloned().chain(words[1..].iter().map(capitalised)).collect(),
            _ => words.join("_").to_ascii_uppercase(),
        }
    }

    fn string(self, text: &str) -> String {
        let escaped = |character: char| match self {
            _ if character.is_ascii_alphanumeric() || " _-.".contains(character) => character.to_string(),
            Self::Swift => format!("\\u{{{:X}}}", u32::from(character)),
            Self::C => character.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect(),
            _ => character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04X}")).collect(),
        };
        format!("\"{}\"", text.chars().map(escaped).collect::<String>())
    }

    fn line(self, title: &str, name: &str, value: &Value) -> String {
        let literal = match (value, self) {
            (Value::Text(text), _) => self.string(text),
            (Value::Id(id), _) => id.to_string(),
            (Value::Number(number), Self::C) => format!("{number}UL"),
            (Value::Number(number), Self::Kotlin) => format!("{number}L"),
            (Value::Number(number), Self::MonkeyC) => format!("{number}l"),
            (Value::Number(number), _) => number.to_string(),
        };
        match (self, value) {
            (Self::Swift, Value::Id(_)) => format!("    static let {name}: UInt8 = {literal}"),
            (Self::Swift, Value::Number(_)) => format!("    static let {name}: UInt32 = {literal}"),
            (Self::Swift, Value::Text(_)) => format!("    static let {name} = {literal}"),
            (Self::Kotlin, _) => format!("    const val {name} = {literal}"),
            (Self::C, _) => format!("#define {}_{name} {literal}", title.to_ascii_uppercase()),
            _ => format!("    const {name} = {literal};"),
        }
    }
}

impl Constants {
    pub fn write(&self, language: Language) -> String {
        let title = self.title;
        let (opening, closing) = match language {
            Language::Json => return self.json(),
            Language::Kotlin => (format!("object {title} {{"), "}"),
            Language::Swift => (format!("enum {title} {{"), "}"),
            Language::MonkeyC => (format!("module {title} {{"), "}"),
            Language::C => (format!("#ifndef {0}_H\n#define {0}_H", title.to_ascii_uppercase()), "#endif"),
        };
        let mut lines = vec!["// Written by Lightloom. Export it again when the project changes.".to_owned(), opening];
        let mut taken = HashSet::new();
        for constant in &self.all {
            let mut words = constant.words();
            // One that is taken gains the item's id, so it does not change when another item goes.
            while !taken.insert(language.identifier(&words)) {
                words.push(if let Value::Id(id) = constant.value { id.to_string() } else { "2".to_owned() });
            }
            lines.push(language.line(title, &language.identifier(&words), &constant.value));
        }
        format!("{}\n{closing}\n", lines.join("\n"))
    }

    /// Items are lists of ids and names by their group, and the rest are the fields of their group.
    fn json(&self) -> String {
        let mut groups = Map::new();
        for Constant { group, name, value } in &self.all {
            match value {
                Value::Id(id) => {
                    if let Some(list) = groups.entry(format!("{group}s")).or_insert(json!([])).as_array_mut() {
                        list.push(json!({ "id": id, "name": name }));
                    }
                }
                Value::Number(number) => groups.entry(*group).or_insert(json!({}))[name] = json!(number),
                Value::Text(text) => groups.entry(*group).or_insert(json!({}))[name] = json!(text),
            }
        }
        format!("{:#}\n", serde_json::Value::Object(groups))
    }
}
