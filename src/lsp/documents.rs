//! The scripts that the editor has open, each with its survey.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::locations;
use crate::assist::{Script, Survey};
use crate::base::limits;
use crate::check::Checker;
use crate::data::files;
use crate::source::diagnostics::as_lexed_in_editor;

pub struct Document {
    pub uri: String,
    pub version: Option<i64>,
    /// With the editor's lines and columns, but with `\n` for each line end.
    pub text: String,
    pub has_windows_line_ends: bool,
    /// `None` for a text that was never saved.
    pub path: Option<PathBuf>,
    /// What is declared before it begins, and the open scripts that it might import.
    pub earlier: Checker,
    /// `None` if it is not a script that could run: one that is too large, or a copy of the standard library.
    pub survey: Option<Survey>,
}

impl Document {
    pub fn script(&self) -> Script<'_> {
        Script {
            text: &self.text,
            folder: self.path.as_deref().map_or(Path::new(""), files::folder_of),
        }
    }

    fn can_be_checked(&self) -> bool {
        self.text.len() as u64 <= limits::SCRIPT_BYTES
            && !self.path.as_deref().is_some_and(locations::is_copy_of_library)
    }
}

pub struct Documents {
    checker: Checker,
    open: BTreeMap<String, Document>,
}

impl Documents {
    pub fn new(checker: Checker) -> Self {
        Self { checker, open: BTreeMap::new() }
    }

    pub fn get(&self, uri: &str) -> Option<&Document> {
        self.open.get(uri)
    }

    /// Opens or changes a document. Gives those whose errors may have changed.
    pub fn set(&mut self, uri: &str, text: &str, version: Option<i64>) -> Vec<String> {
        let document = Document {
            uri: uri.into(),
            version,
            text: as_lexed_in_editor(text),
            has_windows_line_ends: text.contains("\r\n"),
            path: locations::path_of(uri),
            earlier: self.checker.clone(),
            survey: None,
        };
        self.open.insert(uri.into(), document);
        self.survey_after_change_to(uri)
    }

    pub fn close(&mut self, uri: &str) -> Vec<String> {
        self.open.remove(uri);
        self.survey_after_change_to(uri)
    }

    fn survey_after_change_to(&mut self, changed: &str) -> Vec<String> {
        let by_real_path = |document: &Document| {
            Some((document.path.as_ref()?.canonicalize().ok()?, document.text.clone()))
        };
        self.checker.prefer_open_scripts(self.open.values().filter_map(by_real_path).collect());
        let mut affected = vec![changed.to_string()];
        for (uri, document) in &mut self.open {
            let may_import_it =
                uri != changed && document.survey.as_ref().is_some_and(Survey::imports_scripts);
            if may_import_it {
                affected.push(uri.clone());
            }
            if may_import_it || (uri == changed && document.can_be_checked()) {
                document.earlier = self.checker.clone();
                document.survey = Some(Survey::of(document.script(), &document.earlier));
            }
        }
        affected
    }
}
