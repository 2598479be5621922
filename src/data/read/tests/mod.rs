//! Each kind of file, in small examples. The tests of the program try the options as scripts write them.

mod dates;
mod doubts;
mod formats;
mod mixtures;
mod structure;

use super::refusal::Remedy;
use super::{ReadOptions, read};
use crate::base::words::joined;

fn options(remedies: &[Remedy]) -> ReadOptions {
    remedies.iter().fold(ReadOptions::default(), |options, remedy| remedy.applied_to(&options))
}

/// What came of reading a file.
struct Reading {
    /// "north from 1991Q4: 1.5 NaN 3; south from …", or the error with its hint.
    result: String,
    warnings: String,
}

fn load_with(file: impl AsRef<[u8]>, options: &ReadOptions) -> Reading {
    match read(file.as_ref(), options) {
        Ok((panel, notes)) => {
            let members = panel
                .members()
                .iter()
                .map(|y| format!("{} from {}: {}", y.name(), y.first(), joined(y.values(), " ")));
            Reading { result: joined(members, "; "), warnings: notes.cautions.join(" ") }
        }
        Err(error) => Reading {
            result: format!("error: {error}; {}", error.hint.clone().unwrap_or_default()),
            warnings: String::new(),
        },
    }
}

fn load(file: impl AsRef<[u8]>) -> Reading {
    load_with(file, &ReadOptions::default())
}

impl Reading {
    #[track_caller]
    fn gives(self, expected: &str) -> Self {
        assert_eq!(self.result, expected, "{}", self.warnings);
        self
    }

    #[track_caller]
    fn starts(self, expected: &str) -> Self {
        assert!(self.result.starts_with(expected), "{}", self.result);
        self
    }

    #[track_caller]
    fn warns(self, words: &str) {
        assert!(self.warnings.contains(words), "{} | {}", self.result, self.warnings);
    }

    #[track_caller]
    fn quietly(self) {
        assert_eq!(self.warnings, "", "{}", self.result);
    }

    #[track_caller]
    fn refuses(self, words: &str) -> Self {
        assert!(self.result.starts_with("error") && self.result.contains(words), "{}", self.result);
        self
    }
}

/// One series `y` of the values 1, 2, 3, … beside these dates.
fn dated(dates: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let rows = dates.into_iter().zip(1..).map(|(date, value)| format!("{date}\t{value}\n"));
    format!("period\ty\n{}", rows.collect::<String>())
}

/// Each year with each season from 1.
fn seasons(
    years: std::ops::RangeInclusive<i32>,
    frequency: usize,
) -> impl Iterator<Item = (i32, usize)> + Clone {
    years.flat_map(move |year| (1..=frequency).map(move |season| (year, season)))
}

/// "1 2 3".
fn counting(count: usize) -> String {
    joined(1..=count, " ")
}
