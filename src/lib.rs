//! sezon: a small modelling language for seasonal time series.
//!
//! The program's interface is its language and command line, which `docs/` describes. A Rust program
//! can run that language in a [`Session`], or call the main tests and models directly through [`methods`].

#![warn(missing_docs, unnameable_types)]

mod assist;
mod base;
mod check;
mod cli;
mod data;
mod help;
mod lsp;
pub mod methods;
mod natives;
mod numeric;
mod plan;
mod render;
mod repl;
mod run;
pub mod session;
mod source;
mod syntax;
#[cfg(any(fuzzing, test))]
mod testing;
mod value;

pub use cli::{run_program, run_program_with};
pub use session::Session;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use testing::fuzzing;

/// Runs the manual's Rust example as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
struct Manual;
