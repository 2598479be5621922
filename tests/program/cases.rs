//! Runs the scripts in `tests/cases`, which state what they expect in comments:
//!
//! - `#= JSON` after a statement: it shows this value;
//! - `#= JSON ~ T` or `#= JSON +- T`: within T times the largest magnitude, or within T;
//! - `#! STATUS "word" …` on a line: the run ends with this status and these words in its error.

use std::path::Path;

use regex::Regex;

use crate::{Json, files_in, sezon};

fn largest(value: &Json) -> f64 {
    value.as_array().map_or(value.as_f64().map_or(0.0, f64::abs), |items| {
        items.iter().map(largest).fold(0.0, f64::max)
    })
}

fn agrees(found: &Json, expected: &Json, tolerance: f64) -> bool {
    match (found, expected) {
        (Json::Array(a), Json::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agrees(a, b, tolerance))
        }
        _ => found
            .as_f64()
            .zip(expected.as_f64())
            .map_or(found == expected, |(a, b)| (a - b).abs() <= tolerance),
    }
}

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

    let (shown, expectation) = (run.json(), Regex::new(r"#= (.*?)(?: (~|\+-) (\S+))?$").unwrap());
    for (number, found) in (1..)
        .zip(text.lines())
        .filter_map(|(number, line)| Some((number, expectation.captures(line)?)))
    {
        let expected: Json = serde_json::from_str(&found[1]).unwrap();
        let scale = if found.get(2).is_some_and(|mode| mode.as_str() == "~") {
            largest(&expected)
        } else {
            1.0
        };
        let tolerance = found.get(3).map_or(0.0, |tolerance| tolerance.as_str().parse().unwrap());
        let value = shown.iter().rfind(|row| row["line"] == number).map(|row| &row["value"]);
        if !value.is_some_and(|value| agrees(value, &expected, tolerance * scale)) {
            faults.push(format!(
                "line {number}: {} against {}",
                value.unwrap_or(&Json::Null),
                &found[0]
            ));
        }
    }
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

folders!(behaviour, decisions, errors, forecast, language, periodic, systems, unit_roots);
