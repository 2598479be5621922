//! The bodies of the fuzzers, which the tests also run. None of this is in a release.

pub mod fuzzing;
