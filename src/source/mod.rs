//! What the parser, the checker and the interpreter all know of a script: its places, names and operators.

pub mod diagnostics;
pub mod names;
pub mod operator;
