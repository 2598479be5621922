//! Runs the `sezon` program, for `tests/program` and `tests/cases`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value as Json;

pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Run {
    pub fn json(&self) -> Vec<Json> {
        self.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Runs the program in `folder`.
pub fn sezon_in(folder: &Path, arguments: &[&str], input: &str) -> Run {
    finish(assert_cmd::Command::new(env!("CARGO_BIN_EXE_sezon")), folder, arguments, input)
}

pub fn finish(
    mut command: assert_cmd::Command,
    folder: &Path,
    arguments: &[&str],
    input: &str,
) -> Run {
    let done = command
        .current_dir(folder)
        .args(arguments)
        .write_stdin(input)
        .timeout(Duration::from_secs(200))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: done.status.code().unwrap_or(-1),
        output: text(done.stdout),
        errors: text(done.stderr),
    }
}

/// Runs the program in an empty folder.
pub fn sezon(arguments: &[&str], input: &str) -> Run {
    sezon_in(tempfile::tempdir().unwrap().path(), arguments, input)
}

pub fn project_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}
