//! Executes a plan.

mod access;
mod calls;
mod expressions;
mod operators;

use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::natives::Host;
use crate::numeric::monte_carlo::Stream;
use crate::plan::{Block, Function, Plan, Slot, Statement, StatementKind, Variable};
use crate::source::diagnostics::{Diagnostic, Sources, Span};
use crate::value::Value;

/// Something for the user to see.
pub enum Event {
    /// A statement at the top level is about to run.
    Begin(Span),
    Show {
        value: Value,
        span: Span,
    },
    Warning(Diagnostic),
}

/// What lasts from one plan to the next.
#[derive(Clone)]
pub struct State {
    /// The global slots, and above them the frames of the running functions.
    pub slots: Vec<Value>,
    pub stream: Stream,
}

pub fn execute(
    plan: &Plan,
    state: &mut State,
    host: &Host,
    sources: &Sources,
    listener: &mut dyn FnMut(Event) -> Result<()>,
) -> Result<(), Diagnostic> {
    state.slots.resize(plan.global_slots, Value::Nothing);
    let shared = Shared { functions: &plan.functions, host, sources };
    let mut machine = Machine { shared, state, frame: Frame::default(), listener };
    let run = |statement: &Statement| {
        machine.emit(Event::Begin(statement.span), statement.span)?;
        machine.statement(statement)
    };
    match plan.statements.iter().try_for_each(run) {
        Err(Stop::Failure(diagnostic)) => Err(*diagnostic),
        Ok(()) | Err(Stop::Return(_)) => Ok(()),
    }
}

/// Why evaluation left its ordinary course.
enum Stop {
    Failure(Box<Diagnostic>),
    Return(Value),
}

type Flow<T = Value> = Result<T, Stop>;

/// What all threads of a run see.
#[derive(Clone, Copy)]
struct Shared<'a> {
    functions: &'a [Arc<Function>],

    host: &'a Host,
    sources: &'a Sources,
}

#[derive(Clone, Default)]
struct Frame {
    /// The first slot of the running function.
    base: usize,
    depth: usize,
    /// Inside the library, the user's call that led there, which is where messages point.
    call_site: Option<Span>,
    /// Inside parallel work, the member or replication.
    job: Option<Arc<str>>,
    /// Inside the `else` of a `try`, what went wrong.
    caught: Option<Arc<str>>,
}

struct Machine<'a> {
    shared: Shared<'a>,
    state: &'a mut State,
    frame: Frame,
    listener: &'a mut dyn FnMut(Event) -> Result<()>,
}

impl Machine<'_> {
    fn user_span(&self, span: Span) -> Span {
        self.frame.call_site.unwrap_or(span)
    }

    /// Gives a failure its place in the script.
    fn at<T>(&self, span: Span, result: Result<T>) -> Flow<T> {
        result.map_err(|error| {
            Stop::Failure(Box::new(Diagnostic { span: self.user_span(span), error }))
        })
    }

    fn emit(&mut self, event: Event, span: Span) -> Flow<()> {
        let outcome = (self.listener)(event);
        self.at(span, outcome)
    }

    fn warn(&mut self, span: Span, warnings: Vec<String>) -> Flow<()> {
        let place = self.user_span(span);
        warnings.into_iter().try_for_each(|warning| {
            self.emit(Event::Warning(Diagnostic::new(place, warning)), span)
        })
    }

    fn slot(&mut self, variable: &Variable) -> &mut Value {
        match variable.slot {
            Slot::Global(slot) => &mut self.state.slots[slot],
            Slot::Local(slot) => &mut self.state.slots[self.frame.base + slot],
        }
    }

    fn block(&mut self, block: &Block) -> Flow {
        block.statements.iter().try_for_each(|statement| self.statement(statement))?;
        block.value.as_ref().map_or(Ok(Value::Nothing), |value| self.evaluate(value))
    }

    fn statement(&mut self, statement: &Statement) -> Flow<()> {
        let span = statement.span;
        self.at(span, self.shared.host.engine.check_interrupt())?;
        match &statement.kind {
            StatementKind::Bind(variable, value) => {
                *self.slot(variable) = match self.evaluate(value)? {
                    // The library's own variables mean nothing to the user.
                    Value::Series(y) if self.frame.call_site.is_none() => {
                        y.renamed(&variable.name).into()
                    }
                    other => other,
                };
            }
            StatementKind::Evaluate(value) => drop(self.evaluate(value)?),
            StatementKind::Show(value) => match self.evaluate(value)? {
                Value::Nothing => {}
                value => self.emit(Event::Show { value, span: self.user_span(span) }, span)?,
            },
            StatementKind::Assert { condition, message } => {
                if !self.truth(condition)? {
                    let message = match message {
                        Some(message) => self.evaluate(message)?.to_string(),
                        None => self.shared.sources.text(condition.span).to_string(),
                    };
                    return self.at(
                        condition.span,
                        Err(Error::new(format!("assertion failed: {message}"))),
                    );
                }
            }
            StatementKind::Return(value) => {
                return Err(Stop::Return(
                    value.as_ref().map_or(Ok(Value::Nothing), |value| self.evaluate(value))?,
                ));
            }
            StatementKind::For { variable, source, body } => {
                self.for_each(variable, source, |machine| machine.block(body).map(drop))?;
            }
        }
        Ok(())
    }

    fn for_each(
        &mut self,
        variable: &Variable,
        source: &crate::plan::Expr,
        mut body: impl FnMut(&mut Self) -> Flow<()>,
    ) -> Flow<()> {
        let items = self.evaluate(source)?;
        for item in self.at(source.span, items.items())? {
            self.at(source.span, self.shared.host.engine.check_interrupt())?;
            *self.slot(variable) = item;
            body(self)?;
        }
        Ok(())
    }
}
