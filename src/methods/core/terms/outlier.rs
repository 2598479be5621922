//! An event that a search has found.

use std::fmt;

use super::{Event, Extra, Terms, usual_decay};
use crate::data::Period;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum OutlierKind {
    Outlier,
    Shift,
    Temporary,
}

#[derive(Debug, Clone, Copy)]
pub struct Outlier {
    pub kind: OutlierKind,
    pub date: Period,
}

impl OutlierKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Outlier => "outlier",
            Self::Shift => "shift",
            Self::Temporary => "temporary",
        }
    }

    /// The share of the event that is left a period later.
    pub fn persistence(self, seasons: usize) -> f64 {
        match self {
            Self::Outlier => 0.0,
            Self::Shift => 1.0,
            Self::Temporary => usual_decay(seasons),
        }
    }
}

/// "shift 2020M3".
impl fmt::Display for Outlier {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.kind.name(), self.date)
    }
}

impl Outlier {
    pub fn as_extra(&self) -> Extra {
        match self.kind {
            OutlierKind::Outlier => Extra::Event(Event::Outlier, self.date),
            OutlierKind::Shift => Extra::Event(Event::Shift, self.date),
            OutlierKind::Temporary => Extra::Temporary(self.date, None),
        }
    }
}

impl Terms {
    pub fn of_outliers(found: &[Outlier]) -> Self {
        Self::of(found.iter().map(Outlier::as_extra))
    }
}
