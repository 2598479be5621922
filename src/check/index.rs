//! What each name in a script means. It is kept for editors, and also where the script has errors.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::Checker;
use crate::plan::{Parameter, Signature, Slot, Type, Variable};
use crate::source::diagnostics::{Diagnostic, Source, Span};
use crate::syntax::tree::Name;

#[derive(Clone, Default)]
pub struct Index {
    pub mentions: Vec<Mention>,
    /// In the order of the script, so a later one hides an earlier one of its name.
    pub definitions: Vec<Definition>,
}

#[derive(Clone)]
pub struct Mention {
    pub span: Span,
    pub meaning: Meaning,
}

#[derive(Clone)]
pub enum Meaning {
    /// A variable, constant, field or column. Columns and values from outside are declared nowhere.
    Value {
        name: Arc<str>,
        ty: Type,
        declared_at: Option<Span>,
    },
    Command(Arc<Signature>),
    Option(Parameter),
    /// The start of the script that an `import` reads.
    Script(Span),
}

#[derive(Clone)]
pub struct Definition {
    pub name: Name,
    pub ty: Type,
    /// Where the name can be used.
    pub reach: Span,
}

/// The texts of scripts that an editor has open, by their paths with links resolved.
pub type OpenScripts = HashMap<PathBuf, String>;

impl Checker {
    /// Checks a script as far as it can be read, and gives no plan.
    pub fn survey(&mut self, source: &Arc<Source>) -> (Index, Vec<Diagnostic>) {
        self.index = Some(Index::default());
        let errors = self.check(std::slice::from_ref(source)).err().unwrap_or_default();
        (self.index.take().unwrap_or_default(), errors)
    }

    /// Makes `import` take these texts in place of the files.
    pub fn prefer_open_scripts(&mut self, scripts: OpenScripts) {
        self.open_scripts = Arc::new(scripts);
    }

    /// Leaves the variables that `earlier` had, and these. Gives the slot of each of these.
    pub fn keep_variables(&mut self, earlier: &Checker, definitions: &[&Definition]) -> Vec<Slot> {
        self.scopes = earlier.scopes.clone();
        let declare = |definition: &&Definition| {
            self.scopes.declare(&definition.name.text, definition.ty.clone(), None).slot
        };
        definitions.iter().map(declare).collect()
    }

    pub(super) fn mention(&mut self, span: Span, meaning: impl FnOnce() -> Meaning) {
        if let Some(index) = &mut self.index {
            index.mentions.push(Mention { span, meaning: meaning() });
        }
    }

    pub(super) fn mention_value(
        &mut self,
        span: Span,
        name: &str,
        ty: &Type,
        declared_at: Option<Span>,
    ) {
        self.mention(span, || Meaning::Value { name: name.into(), ty: ty.clone(), declared_at });
    }

    /// Declares a variable that can be used within `reach`.
    pub(super) fn define(&mut self, name: &Name, ty: Type, reach: Span) -> Variable {
        self.mention_value(name.span, &name.text, &ty, Some(name.span));
        if let Some(index) = &mut self.index {
            index.definitions.push(Definition { name: name.clone(), ty: ty.clone(), reach });
        }
        self.scopes.declare(&name.text, ty, Some(name.span))
    }
}
