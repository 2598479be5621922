//! `cargo bench --bench accuracy` measures every figure in `docs/accuracy.md` anew, and rewrites it.
//! With `-- WORD` it takes only the blocks whose names hold that word.

#[path = "../../tests/support/expectations.rs"]
mod expectations;
#[path = "../page.rs"]
mod page;

use std::path::Path;
use std::process::Command;

use expectations::expectations;
use page::project_path;

fn output_of(script: &Path, format: &str) -> String {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut command = Command::new(env!("CARGO_BIN_EXE_sezon"));
    let done = command
        .current_dir(&folder)
        .arg(script)
        .args(["--format", format])
        .output()
        .expect("sezon starts");
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8_lossy(&done.stdout).into_owned()
}

/// For each folder of reference values: how many agree, and the largest differences.
fn agreement() -> String {
    let mut table = format!(
        "{:<12}{:>8}{:>8}{:>22}{:>26}\n",
        "folder", "checks", "agree", "largest relative gap", "largest gap in tolerances"
    );
    for folder in [
        "periodic",
        "unit_roots",
        "stability",
        "forecast",
        "effects",
        "decisions",
        "systems",
        "more_methods",
        "adjustment",
    ] {
        let mut count = 0;
        let mut agreeing = 0;
        let mut relative = 0.0f64;
        let mut share = 0.0f64;
        for entry in
            project_path("tests/cases").join(folder).read_dir().expect("the cases").flatten()
        {
            let shown: Vec<_> =
                output_of(&entry.path(), "json").lines().flat_map(serde_json::from_str).collect();
            for expectation in
                expectations(&std::fs::read_to_string(entry.path()).expect("a script"))
            {
                let difference = expectation.difference(&shown);
                (count, agreeing) =
                    (count + 1, agreeing + usize::from(difference <= expectation.tolerance));
                relative = relative.max(if expectation.is_relative { difference } else { 0.0 });
                share = share.max(difference / expectation.tolerance);
            }
        }
        table += &format!("{folder:<12}{count:>8}{agreeing:>8}{relative:>22.0e}{share:>26.2}\n");
    }
    table
}

/// The script's output, with no blank lines and no word of its plots.
fn study(script: &str) -> String {
    let output = output_of(&project_path(script), "text");
    output
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with("wrote "))
        .map(|line| format!("{line}\n"))
        .collect()
}

fn main() {
    let word =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    page::rewrite("docs/accuracy.md", |name| {
        name.contains(&word).then(|| if name.ends_with(".szn") { study(name) } else { agreement() })
    });
}
