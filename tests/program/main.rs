//! Tests of the `sezon` program, as its users run it.

mod analyze;
mod awkward_data;
mod calendars;
mod command_line;
mod declared;
mod documents;
mod examples_in_help;
mod files;
mod formats;
mod layering;
mod limits;
mod reading;
mod repl;
#[path = "../support/runner.rs"]
mod runner;
mod rust_api;
mod saving;
mod session;

use std::path::PathBuf;

use runner::{Run, project_path, sezon, sezon_in};

/// Runs the program in `folder` after a shell has set a limit.
#[cfg(unix)]
fn sezon_under(limit: &str, folder: &std::path::Path, arguments: &[&str]) -> Run {
    let mut shell = assert_cmd::Command::new("sh");
    shell.args(["-c", &format!("{limit}; exec \"$0\" \"$@\""), env!("CARGO_BIN_EXE_sezon")]);
    runner::finish(shell, folder, arguments, "")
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
}

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = project_path(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!paths.is_empty(), "{folder} has no .{extension} file");
    paths.sort();
    paths
}
