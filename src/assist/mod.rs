//! Help with code that is being written, for the REPL, notebooks and editors. Nothing here runs a script.

mod completion;
mod survey;
#[cfg(test)]
mod tests;

pub use completion::{Completion, Context, Kind, Word};
pub use survey::{Script, Survey, complete_in};
