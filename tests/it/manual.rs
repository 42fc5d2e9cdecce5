//! The manual and the packages say what is so.

use std::fs;
use std::path::PathBuf;

use lightloom::project::{examples, file};

use crate::support::{Home, Run, files_in, root};

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files_in(&root().join("docs"), "md").into_iter().chain([root().join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn the_commands_work_as_they_are_written() {
    let mut count = 0;
    for (_, page) in pages() {
        let home = Home::new();
        fs::create_dir(home.path("projects")).unwrap();
        examples::ALL
            .iter()
            .for_each(|it| drop(home.write(&format!("projects/{}.ron", it.name.to_lowercase()), it.text)));
        for line in blocks(&page, "sh").flat_map(str::lines).map(|line| line.split("  #").next().unwrap()) {
            let Some(arguments) = line.strip_prefix("lightloom ").or(line.strip_prefix("cargo run --release -- "))
            else {
                continue;
            };
            let words = arguments
                .split('"')
                .enumerate()
                .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
            home.run_with(&words.collect::<Vec<_>>()).ok();
            count += 1;
        }
        blocks(&page, "ron").for_each(|project| drop(file::parse(project.as_bytes()).unwrap()));
    }
    assert!(count > 30, "{count}");
}

#[test]
fn every_link_and_picture_is_there() {
    for (path, page) in pages() {
        let targets = page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|target| !target.starts_with("https:"));
        targets
            .for_each(|target| assert!(path.with_file_name(target).exists(), "{} links to {target}", path.display()));
    }
}

#[test]
fn the_packages_get_their_pages_completions_and_version() {
    let home = Home::new();
    home.run("man-pages man").ok();
    assert!(home.read("man/lightloom-send.1").contains(r"\-\-dry\-run"));
    assert!(home.run("completions fish").ok().out.contains("sp601e"));
    assert!(include_str!("../../packaging/macos/Info.plist").contains(concat!(
        "<string>",
        env!("CARGO_PKG_VERSION"),
        "<"
    )));
}

#[test]
fn the_stated_rust_is_what_the_libraries_need() {
    let stated = env!("CARGO_PKG_RUST_VERSION");
    let minor = |version: &str| version.split('.').nth(1).unwrap().parse::<u32>().unwrap();
    let arguments = ["metadata", "--locked", "--format-version=1", "--filter-platform=host-tuple"];
    let run =
        Run::from(std::process::Command::new(env!("CARGO")).args(arguments).current_dir(root()).output().unwrap());
    let metadata = run.json();
    let libraries = metadata["packages"].as_array().unwrap().iter().filter(|package| package["name"] != "lightloom");
    let newest = libraries.filter_map(|it| Some((minor(it["rust_version"].as_str()?), it["name"].as_str()))).max();
    assert!(newest.unwrap().0 <= minor(stated), "{newest:?}");

    assert!(include_str!("../../README.md").contains(&format!("Rust {stated} ")));
    for (path, page) in pages() {
        let is_stated = |(at, _)| page[at..].starts_with(&format!("Rust {stated}"));
        assert!(page.match_indices("Rust 1.").all(is_stated), "{}", path.display());
    }
}
