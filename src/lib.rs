//! sezon: a small modelling language for seasonal time series.
//!
//! The program's interface is its language and command line, which `docs/` describes. [`methods`]
//! offers the main tests and models to Rust programs.

#![warn(missing_docs, unnameable_types)]

#[cfg(test)]
mod awkward_data;
mod budget;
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
pub mod methods;
mod names;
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

/// Runs the manual's Rust example as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
struct Manual;
