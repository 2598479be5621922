//! `sezon fmt`.

use std::path::{Path, PathBuf};

use super::{Outcome, failed, read_file, refused};
use crate::base::words::printable;
use crate::data::files;
use crate::session::Failure;
use crate::session::console::{Console, Status, tell};
use crate::source::diagnostics::Sources;
use crate::syntax;

/// Rewrites each file, or with `only_checks` names those that would change. `-` goes to the output.
pub fn run(paths: &[PathBuf], only_checks: bool, console: &mut Console) -> Outcome {
    let mut status = Status::Success;
    for path in paths {
        let input = refused(read_file(path))?;
        let mut sources = Sources::default();
        let source = sources.add(&input.name, &input.text, &input.folder, false);
        let parsed = syntax::parse(&source);
        if !parsed.errors.is_empty() {
            status =
                console.failure(&Failure { errors: parsed.errors, sources, was_refused: true });
            continue;
        }
        let mut formatted = failed(syntax::format(&source, &parsed.statements))?;
        if input.text.contains("\r\n") {
            formatted = formatted.replace('\n', "\r\n");
        }
        if only_checks && formatted != input.text {
            tell(&printable(&format!("{} is not formatted\n", input.name)));
            status = if status == Status::Success { Status::Failed } else { status };
        } else if !only_checks && path == Path::new("-") {
            failed(console.write(&formatted))?;
        } else if formatted != input.text {
            failed(files::write_whole(
                &path.canonicalize().unwrap_or_else(|_| path.clone()),
                formatted.as_bytes(),
            ))?;
        }
    }
    Ok(status)
}
