//! `import "file.szn";` runs another script in place, once.

use super::Checker;
use super::index::Meaning;
use crate::base::error::{Error, Result, bail};
use crate::base::limits::IMPORT_DEPTH;
use crate::data::files;
use crate::plan::Statement;
use crate::source::diagnostics::{Diagnostic, Span};

impl Checker {
    pub(super) fn import(&mut self, path: &str, span: Span) -> Vec<Statement> {
        self.try_import(path, span).unwrap_or_else(|error| {
            self.report(Diagnostic { span, error });
            Vec::new()
        })
    }

    fn try_import(&mut self, path: &str, span: Span) -> Result<Vec<Statement>> {
        if !path.ends_with(".szn") {
            bail!(
                "only scripts can be imported";
                "a script's name ends in `.szn`; read data with `load`"
            );
        }
        let path = self.sources.of(span).folder.join(path);
        let text = files::read_script(&path)?;
        let identity = path.canonicalize().map_err(|error| Error::new(error.to_string()))?;
        let text = self.open_scripts.get(&identity).cloned().unwrap_or(text);
        if self.importing.contains(&identity) {
            bail!(
                "`{}` imports itself", path.display();
                "move what the scripts share into a third"
            );
        }
        if self.importing.len() >= IMPORT_DEPTH {
            bail!("imports are nested past the limit of {IMPORT_DEPTH} levels");
        }
        if self.imported.contains(&identity) {
            return Ok(Vec::new());
        }
        self.imported.push(identity.clone());
        self.importing.push(identity);
        let source =
            self.sources.add(&path.to_string_lossy(), &text, files::folder_of(&path), false);
        self.mention(span, || Meaning::Script(Span { start: source.base, end: source.base }));
        let statements = self.script(&source);
        self.importing.pop();
        Ok(statements)
    }
}
