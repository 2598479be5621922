//! An event that a search has found.

use std::fmt;

use super::{Event, Extra, Terms, usual_decay};
use crate::data::Period;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum OutlierKind {
    Outlier,
    Shift,
    Temporary,
    /// One season changes for good.
    Seasonal,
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
            Self::Seasonal => "seasonal_outlier",
        }
    }

    /// The share of the event that is there in its own period, and in each one after it.
    pub fn path(self, seasons: usize) -> impl Iterator<Item = f64> {
        let (persistence, interval) = match self {
            Self::Outlier => (0.0, 1),
            Self::Shift => (1.0, 1),
            Self::Temporary => (usual_decay(seasons), 1),
            Self::Seasonal => (1.0, seasons),
        };
        let shares = std::iter::successors(Some(1.0), move |share| Some(persistence * share));
        shares.enumerate().map(move |(age, share)| if age % interval == 0 { share } else { 0.0 })
    }

    pub fn passes(self) -> bool {
        matches!(self, Self::Outlier | Self::Temporary)
    }
}

/// "shift 2020M3".
impl fmt::Display for Outlier {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.kind.name().replace('_', " "), self.date)
    }
}

impl Outlier {
    pub fn as_extra(&self) -> Extra {
        match self.kind {
            OutlierKind::Outlier => Extra::Event(Event::Outlier, self.date),
            OutlierKind::Shift => Extra::Event(Event::Shift, self.date),
            OutlierKind::Temporary => Extra::Temporary(self.date, None),
            OutlierKind::Seasonal => Extra::SeasonalOutlier(self.date),
        }
    }
}

impl Terms {
    pub fn of_outliers(found: &[Outlier]) -> Self {
        Self::of(found.iter().map(Outlier::as_extra))
    }
}
