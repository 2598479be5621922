//! How many lags a regression has.

use super::stat::Criterion;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lags {
    Fixed(usize),
    /// The best criterion on the sample of the largest candidate.
    Auto {
        max: Option<usize>,
        criterion: Criterion,
    },
}

impl Lags {
    /// ⌊12(T/100)^¼⌋ (Schwert 1989).
    pub fn usual_most(length: usize) -> usize {
        (12.0 * (length as f64 / 100.0).powf(0.25)) as usize
    }

    /// With the largest candidate filled in, where none was given.
    pub fn up_to(self, most: impl FnOnce() -> usize) -> Self {
        match self {
            Self::Auto { max: None, criterion } => Self::Auto { max: Some(most()), criterion },
            given => given,
        }
    }

    /// 0 while the largest candidate is not known.
    pub fn most(self) -> usize {
        match self {
            Self::Fixed(lags) => lags,
            Self::Auto { max, .. } => max.unwrap_or(0),
        }
    }

    /// Says how `chosen` came about.
    pub fn in_words(self, chosen: usize) -> String {
        match self {
            Self::Fixed(lags) => format!("{lags}, as given"),
            _ if self.most() == 0 => "0, the only candidate".into(),
            Self::Auto { criterion, .. } => {
                format!("{chosen}, chosen by {} from 0 to {}", criterion.name(), self.most())
            }
        }
    }
}
