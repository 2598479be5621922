//! The whole language for Rust programs: bind data, run source, and read the values that it shows.
//!
//! The `sezon` program, the Python package, the Jupyter kernel and the language server all use a [`Session`].
//!
//! ```
//! use sezon::session::{Contents, Period, Series, Session, Settings};
//!
//! let mut session = Session::new(Settings::default())?;
//! let values = [10.0, 14.0, 8.0, 12.0, 11.0, 15.0, 9.0, 13.0];
//! session.bind("y", Series::starting("sales", Period::new(2020, 1, 4)?, 4, &values)?)?;
//!
//! let forecast = session.evaluate("forecast(seasonal_naive y) horizon 2")?;
//! println!("{}", forecast.report()?.text());
//! let Contents::Series(mean) = forecast.field("mean")?.contents()? else { unreachable!() };
//! assert_eq!((mean.start().to_string().as_str(), mean.values()), ("2022Q1", &[11.0, 15.0][..]));
//! # Ok::<(), sezon::session::Error>(())
//! ```

pub(crate) mod console;
mod error;
mod execution;
mod input;
mod inspection;
mod report;
mod settings;
pub(crate) mod stdlib;
mod value;

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use error::{Error, ErrorKind};
pub(crate) use input::{Failure, Input};
pub use inspection::Completions;
pub use report::Report;
pub use settings::Settings;
pub use value::{Contents, Value};

use crate::base::error::Error as Cause;
use crate::base::limits;
use crate::check::Checker;
pub use crate::methods::{Period, Series};
use crate::natives::Host;
use crate::plan::Type;
use crate::run::{Event, State};
use crate::source::names::is_name;
use stdlib::Extent;

/// Enough for the deepest expression that the limits allow, also in a debug build.
pub(crate) const STACK_BYTES: usize = 32 << 20;

/// Variables, functions and random draws that last from one piece of source to the next.
///
/// It has its own threads. It prints nothing, reads no standard input and never ends the process.
pub struct Session {
    checker: Checker,
    state: State,
    /// The variables whose values come from outside the script, in the order of their slots.
    bound: Vec<(String, Type)>,
    pub(crate) host: Host,
}

/// Something that running source has for its user.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Output {
    /// The value of a `print`, or of an expression that stands alone.
    Value(Value),
    /// In a sentence. One run gives each warning once.
    Warning(String),
}

/// Stops a session's run from another thread.
#[derive(Debug, Clone)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// The run that is under way soon fails with [`ErrorKind::Interrupted`]. Later runs are not affected.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Session {
    /// Starts the threads, and knows the standard library.
    pub fn new(settings: Settings) -> Result<Self, Error> {
        let mut host = settings.host(Arc::default(), None)?;
        host.set_standard_input(Err(no_input()));
        guarded(|| Ok(Self::with_host(host, Extent::Whole)?))
    }

    /// Does what `let name = value;` would.
    pub fn bind(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        if !is_name(name) {
            let error = Cause::new(format!("`{name}` cannot be the name of a variable"));
            return Err(error.hint("use letters, digits and `_`, and no keyword").into());
        }
        let value = value.into();
        let inner = match &value.inner {
            crate::value::Value::Series(y) => y.renamed(name).into(),
            other => other.clone(),
        };
        self.bind_as(name, value.ty()?, inner);
        Ok(())
    }

    /// Gives `load "-"` the contents of a file to read.
    pub fn set_input(&mut self, contents: Vec<u8>) {
        self.host.set_standard_input(Ok(contents));
    }

    /// Checks all of `source` and then runs it, handing over each output as it comes. After a failure or
    /// an interrupt the session is as it was before, except that written files stay.
    pub fn run(&mut self, source: &str, mut receive: impl FnMut(Output)) -> Result<(), Error> {
        if source.len() as u64 > limits::SCRIPT_BYTES {
            let megabytes = limits::SCRIPT_BYTES >> 20;
            return Err(Cause::new(format!(
                "this script is larger than the limit of {megabytes} MB"
            ))
            .into());
        }
        let budget = self.host.engine.budget().clone();
        budget.begin_run();
        let limit = budget.memory_limit();
        let mut warned = HashSet::new();
        guarded(|| {
            let outcome = self.run_inputs(&[Input::typed("<input>", source)], |event, _| {
                match event {
                    Event::Show { value, .. } => {
                        receive(Output::Value(Value { inner: value, limit }))
                    }
                    Event::Warning(warning) if warned.insert(warning.error.message.clone()) => {
                        receive(Output::Warning(warning.error.message.clone()))
                    }
                    Event::Warning(_) | Event::Begin(_) => {}
                }
                // So an interrupt also undoes a run whose last output is being received.
                budget.check()
            });
            Ok(outcome?)
        })
    }

    /// Runs `source` and gives the last value that it shows. Use [`Session::run`] to get the warnings too.
    pub fn evaluate(&mut self, source: &str) -> Result<Value, Error> {
        let mut last = Value::default();
        self.run(source, |output| {
            if let Output::Value(value) = output {
                last = value;
            }
        })?;
        Ok(last)
    }

    /// The variables at the top level, in order of name.
    pub fn variables(&self) -> Vec<(String, Value)> {
        let limit = self.host.engine.budget().memory_limit();
        let named = |(name, _, slot): (&str, _, _)| {
            Some((name.to_string(), Value { inner: self.value_in(slot)?.clone(), limit }))
        };
        self.checker.variables().into_iter().filter_map(named).collect()
    }

    /// Forgets the variables, the functions, the input and which files were read. Random draws go on
    /// from where they are, and simulated distributions are kept for reuse.
    pub fn clear(&mut self) -> Result<(), Error> {
        self.checker = stdlib::checker()?;
        self.state.slots.clear();
        self.bound.clear();
        self.host.forget_files();
        self.host.set_standard_input(Err(no_input()));
        Ok(())
    }

    /// A handle that can be sent to another thread.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.host.engine.budget().interrupt().clone())
    }
}

fn no_input() -> Cause {
    Cause::new("`-` is standard input, which is not read here").hint("give a file's name")
}

/// Gives the work the stack that it may need on any thread, and turns a panic into an error.
fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let with_stack = || stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, work);
    catch_unwind(AssertUnwindSafe(with_stack)).unwrap_or_else(|panic| {
        let words = panic.downcast_ref::<String>().map(String::as_str);
        let words = words.or_else(|| panic.downcast_ref::<&str>().copied());
        Err(Cause::internal(words.unwrap_or("a panic")).into())
    })
}
