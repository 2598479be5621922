//! Runs source without the interpreter lock, while Python stays able to interrupt it.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use sezon::session::{Error, Interrupter, Output, Settings};

use crate::value::{Report, Value};
use crate::{exception, memory};

/// How often Python is asked whether Ctrl-C has been pressed.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// With this much a session need not allocate another stack for each run.
const STACK_BYTES: usize = 20 << 20;
/// Most fits end within this time, and waking a thread that sleeps can take longer than they do.
const TIME_AWAKE: Duration = Duration::from_millis(3);
/// A run gets at most so many outputs ahead of their reader.
const MOST_WAITING: usize = 2;

enum Message {
    Output(Output),
    End(Result<(), Error>),
}

#[pyclass(module = "sezon._native")]
pub struct Session(sezon::Session);

#[pymethods]
impl Session {
    #[new]
    fn new(
        seed: u64,
        threads: Option<usize>,
        out: PathBuf,
        memory: u32,
        embeds_plots: bool,
    ) -> PyResult<Self> {
        let mut settings = Settings::default();
        settings.seed = seed;
        settings.threads = threads;
        settings.output_folder = out;
        settings.embeds_plots = embeds_plots;
        settings.memory_megabytes = memory;
        settings.memory_in_use = memory::in_use;
        sezon::Session::new(settings).map(Self).map_err(exception)
    }

    fn bind(&mut self, name: &str, value: &Value) -> PyResult<()> {
        self.0.bind(name, value.0.clone()).map_err(exception)
    }

    fn set_input(&mut self, contents: &[u8]) {
        self.0.set_input(contents.to_vec());
    }

    fn clear(&mut self) -> PyResult<()> {
        self.0.clear().map_err(exception)
    }

    /// Calls `receive` with each value, and with each warning as a `str`. Python runs its signal handlers
    /// only on its own thread, so the work goes to another and this one waits.
    fn run(&mut self, py: Python, source: &str, receive: Py<PyAny>) -> PyResult<()> {
        let (interrupter, session) = (self.0.interrupter(), &mut self.0);
        py.detach(|| {
            thread::scope(|scope| {
                let (sender, messages) = mpsc::sync_channel(MOST_WAITING);
                let work = move || {
                    let outcome =
                        session.run(source, |output| _ = sender.send(Message::Output(output)));
                    _ = sender.send(Message::End(outcome));
                };
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
                let outcome =
                    deliver(&messages, &receive).inspect_err(|_| stop(&interrupter, &messages))?;
                outcome.map_err(exception)
            })
        })
    }

    fn variables(&self) -> Vec<(String, Value)> {
        self.0.variables().into_iter().map(|(name, value)| (name, Value(value))).collect()
    }

    fn type_of(&self, source: &str) -> PyResult<String> {
        self.0.type_of(source).map_err(exception)
    }

    fn help(&self, topic: &str) -> PyResult<Report> {
        self.0.help(topic).map(Report).map_err(exception)
    }

    fn overview(&self) -> Report {
        Report(self.0.overview())
    }

    /// The start is counted in characters, as Python counts.
    fn complete(&self, before: &str, after: &str) -> (usize, Vec<String>) {
        let completions = self.0.complete(before, after);
        (before[..completions.start].chars().count(), completions.words)
    }

    fn describe(&self, before: &str, after: &str) -> Option<Report> {
        self.0.describe(before, after).map(Report)
    }

    #[staticmethod]
    fn is_unfinished(source: &str) -> bool {
        sezon::Session::is_unfinished(source)
    }

    fn declarations(&self) -> String {
        self.0.declarations()
    }
}

/// The run's own outcome, unless Python raises an exception first.
fn deliver(messages: &Receiver<Message>, receive: &Py<PyAny>) -> PyResult<Result<(), Error>> {
    let start = Instant::now();
    loop {
        let patience = if start.elapsed() < TIME_AWAKE { Duration::ZERO } else { SIGNAL_INTERVAL };
        match messages.recv_timeout(patience) {
            Ok(Message::End(outcome)) => return Ok(outcome),
            Ok(Message::Output(output)) => Python::attach(|py| {
                py.check_signals()?;
                match output {
                    Output::Value(value) => receive.call1(py, (Value(value),)).map(drop),
                    Output::Warning(words) => receive.call1(py, (words,)).map(drop),
                    _ => Ok(()),
                }
            })?,
            Err(RecvTimeoutError::Timeout) if patience.is_zero() => thread::yield_now(),
            Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("sezon's thread ended without a result"));
            }
        }
    }
}

/// Asks again and again, since a run that has not yet begun would not hear it.
fn stop(interrupter: &Interrupter, messages: &Receiver<Message>) {
    interrupter.interrupt();
    while !matches!(messages.recv_timeout(SIGNAL_INTERVAL), Err(RecvTimeoutError::Disconnected)) {
        interrupter.interrupt();
    }
}
