//! Variables, their slots, and the models that were fitted to them.

use std::collections::HashMap;

use crate::plan::{Slot, Type, Variable};
use crate::source::diagnostics::Span;

#[derive(Debug, Clone)]
pub struct Binding {
    pub variable: Variable,
    pub ty: Type,
    pub declared_at: Option<Span>,
    /// A function relies on a model fitted to this variable, so its value must not change.
    pub pinned_by: Option<String>,
}

/// A model that a statement fitted to a variable, kept in a slot of its own.
#[derive(Debug, Clone)]
pub struct FittedModel {
    pub subject: Slot,
    pub model: Variable,
    pub ty: Type,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ScopeKind {
    Block,
    Function,
    Replicate,
}

#[derive(Debug, Clone)]
struct Scope {
    kind: ScopeKind,
    bindings: HashMap<String, Binding>,
    models: Vec<FittedModel>,
}

#[derive(Debug, Clone)]
pub struct Scopes {
    stack: Vec<Scope>,
    global_slots: usize,
    /// Inside a function, the slots that it has used.
    local_slots: Option<usize>,
}

impl Scopes {
    pub fn new() -> Self {
        let mut scopes = Self { stack: Vec::new(), global_slots: 0, local_slots: None };
        scopes.enter(ScopeKind::Block);
        scopes
    }

    pub fn enter(&mut self, kind: ScopeKind) {
        if kind == ScopeKind::Function {
            self.local_slots = Some(0);
        }
        self.stack.push(Scope { kind, bindings: HashMap::new(), models: Vec::new() });
    }

    pub fn leave(&mut self) {
        if self.stack.pop().is_some_and(|scope| scope.kind == ScopeKind::Function) {
            self.local_slots = None;
        }
    }

    pub fn global_slots(&self) -> usize {
        self.global_slots
    }

    pub fn local_slots(&self) -> usize {
        self.local_slots.unwrap_or(0)
    }

    fn innermost(&mut self) -> &mut Scope {
        let last = self.stack.len() - 1;
        &mut self.stack[last]
    }

    fn new_variable(&mut self, name: &str) -> Variable {
        let (count, slot): (_, fn(usize) -> Slot) = match &mut self.local_slots {
            Some(count) => (count, Slot::Local),
            None => (&mut self.global_slots, Slot::Global),
        };
        *count += 1;
        Variable { slot: slot(*count - 1), name: name.into() }
    }

    pub fn declare(&mut self, name: &str, ty: Type, declared_at: Option<Span>) -> Variable {
        let variable = self.new_variable(name);
        let binding = Binding { variable: variable.clone(), ty, declared_at, pinned_by: None };
        self.innermost().bindings.insert(name.to_string(), binding);
        variable
    }

    pub fn find(&self, name: &str) -> Option<&Binding> {
        self.stack.iter().rev().find_map(|scope| scope.bindings.get(name))
    }

    pub fn visible(&self) -> impl Iterator<Item = &Binding> {
        self.stack.iter().flat_map(|scope| scope.bindings.values())
    }

    /// The function or `replicate` block that lies between here and the variable, if any.
    pub fn barrier_before(&self, name: &str) -> Option<ScopeKind> {
        let between =
            self.stack.iter().rev().take_while(|scope| !scope.bindings.contains_key(name));
        between.map(|scope| scope.kind).find(|&kind| kind != ScopeKind::Block)
    }

    pub fn innermost_barrier(&self) -> Option<ScopeKind> {
        self.stack.iter().rev().map(|scope| scope.kind).find(|&kind| kind != ScopeKind::Block)
    }

    pub fn pin(&mut self, name: &str, function: &str) {
        if let Some(binding) = self.stack[0].bindings.get_mut(name) {
            binding.pinned_by = Some(function.to_string());
        }
    }

    pub fn remember_model(&mut self, subject: Slot, name: &str, ty: Type) -> Variable {
        let model = self.new_variable(name);
        let models = &mut self.innermost().models;
        models.retain(|earlier| earlier.subject != subject || earlier.ty != ty);
        models.push(FittedModel { subject, model: model.clone(), ty });
        model
    }

    /// Latest first.
    pub fn models_of(&self, subject: Slot) -> impl Iterator<Item = &FittedModel> {
        let all = self.stack.iter().flat_map(|scope| &scope.models);
        all.rev().filter(move |model| model.subject == subject)
    }

    pub fn forget_models(&mut self, name: &str) {
        if let Some(subject) = self.find(name).map(|binding| binding.variable.slot) {
            for scope in &mut self.stack {
                scope.models.retain(|model| model.subject != subject);
            }
        }
    }
}
