//! Calls: to natives and functions, on each member of a panel, and in replications.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Event, Flow, Frame, Machine, State, Stop};
use crate::base::error::{Error, Kind, Result};
use crate::base::limits::{CALL_DEPTH, REPLICATIONS};
use crate::base::words::grouped;
use crate::data::{Panel, Series};
use crate::natives::{self, Arguments};
use crate::plan::{Block, Call, Expr, Setting, Signature, Target, Type};
use crate::source::diagnostics::Span;
use crate::value::{Members, Value};

/// A function's body may need this much stack before it makes another call.
const STACK_MARGIN: usize = 1 << 20;

fn setting(value: &Value) -> Setting<'_> {
    match value {
        Value::Int(count) => usize::try_from(*count).map_or(Setting::Other, Setting::Count),
        Value::Terms(terms) if terms.is_empty() => Setting::Count(0),
        Value::Choice(word) => Setting::Word(word),
        _ => Setting::Other,
    }
}

impl Machine<'_> {
    pub(super) fn call(&mut self, call: &Call, expr: &Expr) -> Flow {
        let mut arguments = vec![Value::Nothing; call.signature.parameters.len()];
        for (position, argument) in &call.arguments {
            arguments[*position] = self.evaluate(argument)?;
        }
        match call.on_each_member {
            true => self.on_each_member(&call.signature, &arguments, expr),
            false => self.invoke(&call.signature, arguments, expr.span),
        }
    }

    /// A failure of a command that the user wrote keeps only the advice that the call can follow.
    fn vetted(&self, result: Flow, signature: &Signature, values: &[Value]) -> Flow {
        match result {
            Err(Stop::Failure(mut failure))
                if self.frame.call_site.is_none()
                    && self.shared.sources.of(signature.span).is_library =>
            {
                let settings: Vec<Setting> = values.iter().map(setting).collect();
                failure.error = signature.vetted(failure.error, &settings);
                Err(Stop::Failure(failure))
            }
            other => other,
        }
    }

    fn invoke(&mut self, signature: &Signature, values: Vec<Value>, span: Span) -> Flow {
        self.at(span, self.shared.host.engine.check_interrupt())?;
        let function = match signature.target {
            Target::Function(id) => &self.shared.functions[id],
            Target::Native(id) => {
                let folder = &self.shared.sources.of(self.user_span(span)).folder;
                let job = self.frame.job.as_deref();
                let arguments = Arguments::new(
                    signature,
                    values,
                    self.shared.host,
                    &mut self.state.stream,
                    folder,
                    job,
                )
                .after_failure(self.frame.caught.as_deref());
                let result = natives::run(id, &arguments);
                let (values, warnings) = arguments.into_values_and_warnings();
                self.warn(span, warnings)?;
                return self.vetted(self.at(span, result), signature, &values);
            }
        };
        if self.frame.depth >= CALL_DEPTH {
            let error = Error::of_kind(
                Kind::Limit,
                format!("recursion is past the limit of {} nested calls", grouped(CALL_DEPTH)),
            )
            .hint(format!(
                "check that `{}` has a case in which it stops calling itself",
                signature.name
            ));
            return self.at(span, Err(error));
        }
        let base = self.state.slots.len();
        self.state.slots.extend(values);
        self.state.slots.resize(base + function.slots, Value::Nothing);
        let call_site =
            self.shared.sources.of(signature.span).is_library.then(|| self.user_span(span));
        let inner = Frame { base, depth: self.frame.depth + 1, call_site, ..self.frame.clone() };
        let outer = std::mem::replace(&mut self.frame, inner);
        let result =
            stacker::maybe_grow(STACK_MARGIN, 16 * STACK_MARGIN, || self.block(&function.body));
        self.frame = outer;
        let arguments = &self.state.slots[base..base + signature.parameters.len()];
        let result = self.vetted(result, signature, arguments);
        self.state.slots.truncate(base);
        match result {
            Err(Stop::Return(value)) => Ok(value),
            other => other,
        }
    }

    /// Runs jobs on all threads, each on its own random stream and copy of the variables, and
    /// passes on what they show in order. It stops after the first job that `is_fatal`.
    fn in_parallel(
        &mut self,
        label: &str,
        names: &(dyn Fn(usize) -> Arc<str> + Sync),
        count: usize,
        job: &(dyn Fn(&mut Machine, usize) -> Flow + Sync),
        is_fatal: fn(&Error) -> bool,
        span: Span,
    ) -> Flow<Vec<Result<Value>>> {
        let streams = self.state.stream.branch();
        let shared = self.shared;
        let frame = &self.frame;
        let state = &*self.state;
        let first_fatal = AtomicUsize::new(usize::MAX);
        let run = |state: &mut State, index: usize| {
            if index > first_fatal.load(Ordering::Relaxed) {
                return (Vec::new(), Ok(Value::Nothing));
            }
            let mut events = Vec::new();
            let mut listener = |event| {
                events.push(event);
                Ok(())
            };
            state.stream = shared.host.engine.stream(streams, index);
            let name = frame
                .job
                .as_ref()
                .map_or_else(|| names(index), |outer| format!("{outer} {}", names(index)).into());
            let frame = Frame { job: Some(name), ..frame.clone() };
            let result = job(&mut Machine { shared, state, frame, listener: &mut listener }, index);
            if matches!(&result, Err(Stop::Failure(failure)) if is_fatal(&failure.error)) {
                first_fatal.fetch_min(index, Ordering::Relaxed);
            }
            (events, result)
        };
        let outcomes: Vec<(Vec<Event>, Flow)> =
            self.at(span, shared.host.engine.map(label, count, || state.clone(), run))?;

        let mut results = Vec::with_capacity(count);
        for (index, (events, outcome)) in outcomes.into_iter().enumerate() {
            events.into_iter().try_for_each(|event| self.emit(event, span))?;
            results.push(match outcome {
                Ok(value) | Err(Stop::Return(value)) => Ok(value),
                Err(Stop::Failure(mut failure)) if is_fatal(&failure.error) => {
                    failure.error = failure.error.within(names(index));
                    return Err(Stop::Failure(failure));
                }
                Err(Stop::Failure(failure)) => Err(failure.error),
            });
        }
        Ok(results)
    }

    pub(super) fn replicate(&mut self, count: &Expr, body: &Block, span: Span) -> Flow {
        let wanted: i64 = self.evaluate_as(count)?;
        let allowed = usize::try_from(wanted).ok().filter(|&count| count <= REPLICATIONS);
        let out_of_range = || {
            Error::new(format!(
                "`replicate` runs from 0 up to the limit of {} times, not {wanted}",
                grouped(REPLICATIONS)
            ))
        };
        let count = self.at(count.span, allowed.ok_or_else(out_of_range))?;
        let name = |index: usize| format!("replication {}", index + 1).into();
        let values = self.in_parallel(
            "replicating",
            &name,
            count,
            &|machine, _| machine.block(body),
            |_| true,
            span,
        )?;
        Ok(Value::list(values.into_iter().flatten()))
    }

    fn on_each_member(&mut self, signature: &Signature, arguments: &[Value], expr: &Expr) -> Flow {
        let members: Vec<(Arc<str>, Result<Value>)> = match &arguments[0] {
            Value::Panel(panel) => {
                panel.members().iter().map(|y| (y.name().into(), Ok(y.clone().into()))).collect()
            }
            other => self.at(expr.span, other.get::<&Members>())?.rows.clone(),
        };
        let job = |machine: &mut Machine, index: usize| {
            let mut arguments = arguments.to_vec();
            arguments[0] = machine.at(expr.span, members[index].1.clone())?;
            machine.invoke(signature, arguments, expr.span)
        };
        // A panel has no room for a failed member; a table of results has.
        let gives_panel = expr.ty == Type::Panel;
        let is_fatal: fn(&Error) -> bool = if gives_panel { |_| true } else { Error::stops_run };
        let name = |index: usize| format!("member {}", members[index].0).into();
        let results =
            self.in_parallel(&signature.name, &name, members.len(), &job, is_fatal, expr.span)?;
        let rows = members.iter().map(|(name, _)| name.clone()).zip(results);
        if !gives_panel {
            return Ok(rows.collect::<Members>().into());
        }
        let series = rows.map(|(name, result)| Ok(result?.get::<&Series>()?.renamed(&name)));
        self.at(expr.span, series.collect::<Result<_>>().and_then(Panel::new).map(Value::from))
    }
}
