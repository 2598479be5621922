//! Rewrites the measured parts of a page of the manual.

use std::path::{Path, PathBuf};

pub fn project_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Each block that opens with "```measured NAME" gets what `measure` gives for that name, if anything.
pub fn rewrite(page: &str, mut measure: impl FnMut(&str) -> Option<String>) {
    const OPENING: &str = "```measured ";
    let read = || std::fs::read_to_string(project_path(page)).expect("the page exists");
    let names: Vec<String> =
        read().lines().filter_map(|line| line.strip_prefix(OPENING)).map(String::from).collect();
    for name in names {
        let Some(result) = measure(&name) else { continue };
        println!("{name}\n{result}");
        let mut text = read();
        let opening = format!("{OPENING}{name}\n");
        let start = text.find(&opening).expect("the block is still there") + opening.len();
        let end = start + text[start..].find("```").expect("the block is closed");
        text.replace_range(start..end, &result);
        std::fs::write(project_path(page), text).expect("the page can be written");
    }
}
