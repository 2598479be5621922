//! Checks that reach across the whole program. None of this is in a release.

#[cfg(test)]
mod awkward_data;
pub mod fuzzing;
