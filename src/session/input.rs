//! What a session is given to run, and why that can fail.

use std::path::{Path, PathBuf};

use crate::base::error::Result;
use crate::source::diagnostics::{Diagnostic, Sources};

/// A script, or one entry of the REPL.
#[derive(Debug, Clone)]
pub(crate) struct Input {
    pub name: String,
    pub text: String,
    /// What its paths are relative to.
    pub folder: PathBuf,
}

impl Input {
    pub fn typed(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.into(), folder: PathBuf::new() }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let text = crate::data::files::read_script(path)?;
        Ok(Self {
            name: path.to_string_lossy().into(),
            text,
            folder: crate::data::files::folder_of(path).into(),
        })
    }
}

/// Why an input did not succeed, with the sources that its errors point into.
pub(crate) struct Failure {
    pub errors: Vec<Diagnostic>,
    pub sources: Sources,
    /// Nothing ran.
    pub was_refused: bool,
}
