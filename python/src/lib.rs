//! `sezon._native`: sezon's `Session` and its values, one for one. All that knows pandas is in Python.

#[path = "../../src/bin/sezon/memory.rs"]
mod memory;
mod session;
mod value;

use std::ffi::OsString;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use sezon::session::{Error, ErrorKind};

#[global_allocator]
static ALLOCATOR: memory::Counting = memory::Counting;

/// The exception that `sezon._errors` makes for it.
fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    if error.kind() == ErrorKind::Interrupted {
        return PyKeyboardInterrupt::new_err(());
    }
    let parts = (
        format!("{:?}", error.kind()),
        error.to_string(),
        error.hint(),
        error.line(),
        error.report(),
    );
    Python::attach(|py| {
        let made =
            py.import("sezon._errors").and_then(|module| module.call_method1("from_engine", parts));
        made.map_or_else(|failure| failure, PyErr::from_value)
    })
}

#[pyfunction]
fn run_program(py: Python, arguments: Vec<OsString>) -> u8 {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    memory::fit_under_cap();
    py.detach(|| sezon::run_program_with(arguments, memory::in_use))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<session::Session>()?;
    module.add_class::<value::Value>()?;
    module.add_class::<value::Report>()?;
    module.add_function(wrap_pyfunction!(run_program, module)?)
}
