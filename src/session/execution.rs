//! Checks and runs inputs one after another, keeping what they define. The program drives a session
//! through these, since it reports places in files and reads only as much of the library as it needs.

use super::stdlib::{self, Extent};
use super::{Failure, Input, Session};
use crate::base::error::{Result, bail};
use crate::base::words::some_of;
use crate::check::Checker;
use crate::data::Panel;
use crate::natives::Host;
use crate::numeric::monte_carlo::Key;
use crate::plan::{Plan, Slot, Type};
use crate::run::{self, Event, State};
use crate::source::diagnostics::Sources;
use crate::source::names::{is_name, variable_name};
use crate::value::Value;

impl Session {
    pub(crate) fn with_host(host: Host, library: Extent) -> Result<Self> {
        let state = State { slots: Vec::new(), stream: host.engine.stream(Key::new("script"), 0) };
        Ok(Self { checker: stdlib::checker_with(library)?, state, bound: Vec::new(), host })
    }

    /// Takes the whole library if these inputs do not pass with a part of it. Nothing must have run yet.
    pub(crate) fn widen_library_for(&mut self, inputs: &[Input]) -> Result<()> {
        if self.check_inputs(inputs).is_err() {
            self.checker = stdlib::checker()?;
            for (name, ty) in &self.bound {
                self.checker.declare_input(name, ty.clone());
            }
        }
        Ok(())
    }

    pub(crate) fn checker(&self) -> &Checker {
        &self.checker
    }

    pub(super) fn value_in(&self, slot: Slot) -> Option<&Value> {
        if let Slot::Global(slot) = slot { self.state.slots.get(slot) } else { None }
    }

    /// Binds the panel as `data`, and each column under its name. Gives each variable and column.
    pub(crate) fn bind_columns<'a>(&mut self, panel: &'a Panel) -> Result<Vec<(String, &'a str)>> {
        let renamed = panel.names().into_iter().filter(|name| !is_name(name));
        let variables = some_of(renamed.map(|name| format!("`{}`", variable_name(name))), 12);
        let note = (!variables.is_empty()).then(|| format!("In a script, write {variables}."));
        let notes = panel.notes().iter().cloned().chain(note).collect();
        self.bind_as("data", Type::Panel, panel.clone().with_notes(notes).into());
        let mut taken = std::collections::HashMap::new();
        let mut bound = Vec::new();
        for member in panel.members() {
            let name = variable_name(member.name());
            if let Some(other) = taken.insert(name.clone(), member.name()) {
                bail!(
                    "the columns `{other}` and `{}` would both be called `{name}`", member.name();
                    "rename one, or use `load` in the script"
                );
            }
            self.bind_as(&name, Type::Series, member.clone().into());
            bound.push((name, member.name()));
        }
        Ok(bound)
    }

    pub(super) fn bind_as(&mut self, name: &str, ty: Type, value: Value) {
        self.bound.push((name.into(), ty.clone()));
        let slot = self.checker.declare_input(name, ty);
        self.state.slots.resize(slot + 1, Value::Nothing);
        self.state.slots[slot] = value;
    }

    /// Checks the inputs as one script, and changes nothing. Gives the checker as they leave it.
    pub(crate) fn check_inputs(&self, inputs: &[Input]) -> Result<(Plan, Checker), Failure> {
        let mut checker = self.checker.clone();
        let sources: Vec<_> = inputs
            .iter()
            .map(|input| checker.sources.add(&input.name, &input.text, &input.folder, false))
            .collect();
        match checker.check(&sources) {
            Ok(plan) => Ok((plan, checker)),
            Err(errors) => Err(Failure { errors, sources: checker.sources, was_refused: true }),
        }
    }

    /// Checks all the inputs and then runs them. A failure leaves the session as it was.
    pub(crate) fn run_inputs(
        &mut self,
        inputs: &[Input],
        mut listener: impl FnMut(Event, &Sources) -> Result<()>,
    ) -> Result<(), Failure> {
        let (plan, checker) = self.check_inputs(inputs)?;
        plan.imports.iter().for_each(|path| self.host.protect(path));
        let mut state = self.state.clone();
        let sources = &checker.sources;
        if let Err(error) = run::execute(&plan, &mut state, &self.host, sources, &mut |event| {
            listener(event, sources)
        }) {
            return Err(Failure {
                errors: vec![error],
                sources: checker.sources,
                was_refused: false,
            });
        }
        (self.checker, self.state) = (checker, state);
        Ok(())
    }
}
