//! sezon: a small modelling language for seasonal time series.
//!
//! The program's interface is its language and command line, which `docs/` describes.

#[cfg(test)]
mod awkward_data;
mod check;
mod cli;
mod console;
mod data;
mod diagnostics;
mod error;
mod files;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod fuzzing;
mod help;
mod limits;
mod methods;
mod natives;
mod numeric;
mod operator;
mod plan;
mod render;
mod repl;
mod run;
mod session;
mod stdlib;
mod syntax;
mod value;
mod words;

pub use cli::run_program;
