//! Tests of the `sezon` program, as its users run it.

mod analyze;
mod awkward_data;
mod cases;
mod command_line;
mod declared;
mod documents;
mod examples_in_help;
mod expectations;
mod files;
mod formats;
mod layering;
mod limits;
mod reading;
mod repl;
mod rust_api;
mod saving;
mod session;

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value as Json;

struct Run {
    status: i32,
    output: String,
    errors: String,
}

/// Runs the program in `folder`.
fn sezon_in(folder: &Path, arguments: &[&str], input: &str) -> Run {
    finish(assert_cmd::Command::new(env!("CARGO_BIN_EXE_sezon")), folder, arguments, input)
}

/// The same after a shell has set a limit.
#[cfg(unix)]
fn sezon_under(limit: &str, folder: &Path, arguments: &[&str]) -> Run {
    let mut shell = assert_cmd::Command::new("sh");
    shell.args(["-c", &format!("{limit}; exec \"$0\" \"$@\""), env!("CARGO_BIN_EXE_sezon")]);
    finish(shell, folder, arguments, "")
}

fn finish(mut command: assert_cmd::Command, folder: &Path, arguments: &[&str], input: &str) -> Run {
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
fn sezon(arguments: &[&str], input: &str) -> Run {
    sezon_in(tempfile::tempdir().unwrap().path(), arguments, input)
}

impl Run {
    #[track_caller]
    fn succeeds(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.errors);
        self
    }

    #[track_caller]
    fn fails(self, status: i32, message: &str) -> Self {
        assert!(
            self.status == status && self.errors.contains(message),
            "status {}: {}",
            self.status,
            self.errors
        );
        self
    }

    fn json(&self) -> Vec<Json> {
        self.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn project_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = project_path(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!paths.is_empty(), "{folder} has no .{extension} file");
    paths.sort();
    paths
}
