//! Runs source without the interpreter lock, while Python stays able to interrupt it.

use std::cell::RefCell;
use std::path::PathBuf;

use pyo3::prelude::*;
use sezon::session::{Output, Settings};

use crate::value::{Report, Value};
use crate::{exception, memory};

thread_local! {
    /// What a signal handler or a receiver has raised during this thread's run.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

/// Calls into Python, unless that has raised an exception already. Tells whether it has.
fn has_raised(call: impl FnOnce(Python) -> PyResult<()>) -> bool {
    let raised = RAISED.take().or_else(|| Python::attach(call).err());
    let has_raised = raised.is_some();
    RAISED.set(raised);
    has_raised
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
        settings.should_stop = Some(|| has_raised(|py| py.check_signals()));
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

    /// Calls `receive` with each value, and with each warning as a `str`.
    fn run(&mut self, py: Python, source: &str, receive: Py<PyAny>) -> PyResult<()> {
        let interrupter = self.0.interrupter();
        let deliver = |output: Output| {
            let call = |py: Python| match output {
                Output::Value(value) => receive.call1(py, (Value(value),)).map(drop),
                Output::Warning(words) => receive.call1(py, (words,)).map(drop),
                _ => Ok(()),
            };
            if has_raised(call) {
                interrupter.interrupt();
            }
        };
        let outcome = py.detach(|| self.0.run(source, deliver));
        RAISED.take().map_or_else(|| outcome.map_err(exception), Err)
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
