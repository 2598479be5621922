//! Runs the scripts in `tests/cases`, which state what they expect in comments:
//!
//! - `#= JSON` after a statement: it shows this value;
//! - `#= JSON ~ T` or `#= JSON +- T`: within T times the largest magnitude, or within T;
//! - `#! STATUS "word" …` on a line: the run ends with this status and these words in its error.
//!
//! Each script is a test, named by its path: `cargo test --test cases periodic/order`.

#[path = "../support/expectations.rs"]
mod expectations;
#[path = "../support/runner.rs"]
mod runner;

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use regex::Regex;

use expectations::expectations;
use runner::{project_path, sezon};

fn faults(script: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(script).unwrap();
    let run = sezon(&["run", script.to_str().unwrap(), "--format", "json"], "");
    let refusal = text.lines().find_map(|line| line.strip_prefix("#! ")).unwrap_or("0");
    if run.status.to_string() != refusal[..1] || (run.status == 2 && !run.output.is_empty()) {
        return vec![format!("status {}:\n{}{}", run.status, run.output, run.errors)];
    }
    // The quoted source must not be what supplies the words.
    let quotation = Regex::new(r"(?m)^ *\d+ │.*$|\[ .* \]$").unwrap();
    let message = quotation.replace_all(&run.errors, "").to_lowercase();
    let unsaid = refusal
        .split('"')
        .skip(1)
        .step_by(2)
        .filter(|word| !message.contains(&word.to_lowercase()));
    let mut faults: Vec<String> =
        unsaid.map(|word| format!("does not say {word}:\n{}", run.errors)).collect();

    let shown = run.json();
    let unmet = expectations(&text)
        .filter(|expectation| expectation.difference(&shown) > expectation.tolerance);
    faults.extend(unmet.map(|expectation| {
        format!(
            "line {}: {} against {}",
            expectation.line,
            expectation.found(&shown),
            expectation.value
        )
    }));
    faults
}

/// Every script in `folder` and in the folders below it.
fn scripts_in(folder: &Path) -> Vec<PathBuf> {
    let mut scripts = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            scripts.extend(scripts_in(&path));
        } else if path.extension().is_some_and(|extension| extension == "szn") {
            scripts.push(path);
        }
    }
    scripts
}

fn trial(root: &Path, script: PathBuf) -> Trial {
    let stem = script.strip_prefix(root).unwrap().with_extension("");
    let name = stem.to_str().unwrap().replace(MAIN_SEPARATOR, "/");
    Trial::test(name, move || {
        let faults = faults(&script);
        if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
    })
}

fn main() -> ExitCode {
    let root = project_path("tests/cases");
    let mut scripts = scripts_in(&root);
    assert!(!scripts.is_empty(), "{} has no scripts", root.display());
    scripts.sort();
    let trials = scripts.into_iter().map(|script| trial(&root, script)).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
