//! Holds each part of `src` to the parts that it may use.

use std::path::{Path, PathBuf};

use regex::Regex;

use crate::project_path;

/// What any part may use.
const BASICS: [&str; 2] = ["base", "source"];

const LAYERS: [(&str, &[&str]); 15] = [
    ("base", &[]),
    ("source", &[]),
    ("numeric", &[]),
    ("data", &[]),
    ("methods", &["numeric", "data"]),
    ("render", &["data"]),
    ("syntax", &[]),
    ("plan", &["data"]),
    ("check", &["syntax", "plan", "data"]),
    ("value", &["plan", "render", "methods", "numeric", "data"]),
    ("natives", &["value", "plan", "render", "methods", "numeric", "data"]),
    ("run", &["natives", "value", "plan", "render", "numeric", "data"]),
    ("help", &["check", "plan", "render"]),
    ("assist", &["help", "check", "syntax", "plan", "render", "data"]),
    ("lsp", &["assist", "help", "check", "syntax", "render", "data"]),
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let all = entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| !path.ends_with("tests.rs")).collect()
}

#[test]
fn no_part_reaches_against_the_layers() {
    let used = Regex::new(r"crate::(\w+)|\b(plotters)::").unwrap();
    let mut faults = String::new();
    for (part, allowed) in LAYERS {
        for path in sources(&project_path("src").join(part)) {
            for found in used.captures_iter(&std::fs::read_to_string(&path).unwrap()) {
                let other = found.get(1).map_or("render", |name| name.as_str());
                if other != part
                    && !(found.get(1).is_some()
                        && (BASICS.contains(&other) || allowed.contains(&other)))
                {
                    faults += &format!("{} uses {}\n", path.display(), &found[0]);
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}
