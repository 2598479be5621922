//! Checks names, types, choices and options, and builds the plan.

mod access;
mod calls;
mod declarations;
mod expressions;
mod imports;
pub mod index;
mod models;
mod names;
mod operators;
mod scopes;
mod statements;
mod texts;
pub mod topics;

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use crate::plan::{Expr, Function, NamedType, Plan, Signature, Slot, Statement, Type};
use crate::source::diagnostics::{Diagnostic, Source, Sources, Span};
use crate::syntax;
use scopes::Scopes;

/// What the standard library declares.
#[derive(Clone, Default)]
pub struct Library {
    /// A name has several signatures if its subjects may be of several types.
    pub commands: BTreeMap<String, Vec<Arc<Signature>>>,
    /// Natives that are read like variables: `pi`, `seasonal`.
    pub constants: BTreeMap<String, Arc<Signature>>,
    pub types: BTreeMap<String, Arc<NamedType>>,
}

/// Holds all that has been declared so far. A copy is cheap, and is how the REPL undoes an input.
#[derive(Clone)]
pub struct Checker {
    pub sources: Sources,
    library: Arc<Library>,
    /// What the library declares under names that begin with `_`, for its own use.
    private: Arc<Library>,
    find_native: fn(&str) -> Option<usize>,
    /// The script's own commands, which hide the library's so that a new release breaks no script.
    own_commands: BTreeMap<String, Vec<Arc<Signature>>>,
    aliases: BTreeMap<String, Type>,
    functions: Vec<Arc<Function>>,
    scopes: Scopes,
    /// The function whose body is being checked.
    function: Option<declarations::Enclosing>,
    /// Names whose definition could not be read.
    broken: HashSet<String>,
    /// Functions of the script that is being checked, to tell "not yet" from "unknown".
    upcoming: Vec<syntax::tree::Name>,
    imported: Vec<PathBuf>,
    importing: Vec<PathBuf>,
    open_scripts: Arc<index::OpenScripts>,
    errors: Vec<Diagnostic>,
    /// Only while a script is surveyed.
    index: Option<index::Index>,
    /// Where the innermost block ends.
    block_end: usize,
}

impl Checker {
    pub fn new(find_native: fn(&str) -> Option<usize>) -> Self {
        Self {
            sources: Sources::default(),
            library: Arc::default(),
            private: Arc::default(),
            find_native,
            own_commands: BTreeMap::new(),
            aliases: BTreeMap::new(),
            functions: Vec::new(),
            scopes: Scopes::new(),
            function: None,
            broken: HashSet::new(),
            upcoming: Vec::new(),
            imported: Vec::new(),
            importing: Vec::new(),
            open_scripts: Arc::default(),
            errors: Vec::new(),
            index: None,
            block_end: usize::MAX,
        }
    }

    /// Checks sources as one script. After errors the checker must make no more plans that are run.
    pub fn check(&mut self, sources: &[Arc<Source>]) -> Result<Plan, Vec<Diagnostic>> {
        let statements = sources.iter().flat_map(|source| self.script(source)).collect();
        let mut errors = std::mem::take(&mut self.errors);
        errors.sort_by_key(|error| error.span.start);
        errors.dedup();
        if !errors.is_empty() {
            return Err(errors);
        }
        Ok(Plan {
            statements,
            functions: self.functions.clone(),
            global_slots: self.scopes.global_slots(),
            imports: self.imported.clone(),
        })
    }

    fn script(&mut self, source: &Source) -> Vec<Statement> {
        let parsed = syntax::parse(source);
        self.errors.extend(parsed.errors);
        self.top_level(&parsed.statements)
    }

    /// Declares a variable whose value comes from outside the script, and gives its global slot.
    pub fn declare_input(&mut self, name: &str, ty: Type) -> usize {
        let (Slot::Global(slot) | Slot::Local(slot)) = self.scopes.declare(name, ty, None).slot;
        slot
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    pub fn command(&self, name: &str) -> Option<&[Arc<Signature>]> {
        self.own_commands.get(name).or_else(|| self.library.commands.get(name)).map(Vec::as_slice)
    }

    pub fn command_names(&self) -> impl Iterator<Item = &str> {
        self.own_commands.keys().chain(self.library.commands.keys()).map(String::as_str)
    }

    pub fn own_commands(&self) -> impl Iterator<Item = &Arc<Signature>> {
        self.own_commands.values().flatten()
    }

    /// The top-level variables in order of name, with their types and slots.
    pub fn variables(&self) -> Vec<(&str, &Type, Slot)> {
        let mut all: Vec<_> =
            self.scopes.visible().map(|b| (&*b.variable.name, &b.ty, b.variable.slot)).collect();
        all.sort_by_key(|(name, ..)| *name);
        all
    }

    fn report(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    /// Reports an error and gives an expression that will cause no more.
    fn refuse(&mut self, error: Diagnostic) -> Expr {
        let span = error.span;
        self.report(error);
        Expr::invalid(span)
    }

    fn in_library(&self, span: Span) -> bool {
        self.sources.of(span).is_library
    }

    /// The declarations among which a name at `span` is looked for.
    fn declared(&self, name: &str, span: Span) -> &Library {
        if name.starts_with('_') && self.in_library(span) { &self.private } else { &self.library }
    }

    /// Where the library declares `name`.
    fn declared_mut(&mut self, name: &str) -> &mut Library {
        Arc::make_mut(if name.starts_with('_') { &mut self.private } else { &mut self.library })
    }

    /// Whether a hint is worth working out: only the first errors are shown.
    fn wants_hints(&self) -> bool {
        self.errors.len() <= 5 * crate::base::limits::ERRORS_SHOWN
    }
}
