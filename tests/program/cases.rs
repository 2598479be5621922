//! Runs the scripts in `tests/cases`, which state what they expect in comments:
//!
//! - `#= JSON` after a statement: it shows this value;
//! - `#= JSON ~ T` or `#= JSON +- T`: within T times the largest magnitude, or within T;
//! - `#! STATUS "word" …` on a line: the run ends with this status and these words in its error.

use std::path::Path;

use regex::Regex;

use crate::expectations::expectations;
use crate::{files_in, sezon};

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

macro_rules! folders {
    ($($folder:ident),*) => {$(
        #[test]
        fn $folder() {
            let scripts = files_in(concat!("tests/cases/", stringify!($folder)), "szn");
            let named = |script: &std::path::PathBuf| faults(script).iter().map(|fault| format!("{}: {fault}\n", script.display())).collect::<String>();
            let report: String = scripts.iter().map(named).collect();
            assert!(report.is_empty(), "{report}");
        }
    )*};
}

folders!(
    adjustment,
    behaviour,
    decisions,
    effects,
    errors,
    forecast,
    language,
    more_methods,
    periodic,
    reports,
    stability,
    systems,
    unit_roots
);
