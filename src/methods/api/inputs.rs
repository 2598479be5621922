use std::ops::RangeInclusive;

use super::Period;
use crate::base::limits;
use crate::data::bundled::Dataset;
use crate::data::{self, Label};
use crate::methods::core::lags::Lags;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{self, Presence};
use crate::numeric::monte_carlo::Engine;

/// Why there is no result, in the user's terms.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(pub(crate) crate::base::error::Error);

impl Error {
    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

pub(super) fn public<T>(result: crate::base::error::Result<T>) -> Result<T, Error> {
    result.map_err(Error)
}

pub(super) fn require(holds: bool, message: &str) -> Result<(), Error> {
    holds.then_some(()).ok_or_else(|| Error(crate::base::error::Error::new(message)))
}

pub(super) fn within(
    name: &str,
    count: usize,
    allowed: RangeInclusive<usize>,
) -> Result<usize, Error> {
    let message =
        format!("`{name}` must lie between {} and {}, not {count}", allowed.start(), allowed.end());
    require(allowed.contains(&count), &message).map(|()| count)
}

/// Dated values. NaN marks a gap, and is left out at the ends.
#[derive(Debug, Clone)]
pub struct Series(pub(crate) data::Series);

impl Series {
    /// With `frequency` values a year. `start` is the year and the season, counted from 1.
    pub fn new(
        name: &str,
        frequency: usize,
        start: (i16, usize),
        values: &[f64],
    ) -> Result<Self, Error> {
        Self::starting(name, Period::new(start.0, start.1, frequency)?, frequency, values)
    }

    /// On any calendar. If `start` is a day, a `frequency` of 7, 6 or 5 is daily data with so many days a
    /// week, from Monday on, and 52 is weekly data.
    pub fn starting(
        name: &str,
        start: Period,
        frequency: usize,
        values: &[f64],
    ) -> Result<Self, Error> {
        let calendar = public(start.0.calendar_for(Some(frequency)))?;
        let first = public(start.0.index_in(calendar))?;
        public(data::Series::new(Label::new(name), calendar, first, values)).map(Self)
    }

    /// With this season of the calendar, counted from 1, as the first of a fiscal year. The dates stay.
    pub fn with_year_starting_in(&self, season: usize) -> Result<Self, Error> {
        public(self.0.calendar().unshifted().starting_in(season))
            .map(|calendar| Self(self.0.on(calendar)))
    }

    /// As reports call it.
    pub fn name(&self) -> &str {
        self.0.name()
    }

    /// The number of seasons.
    pub fn frequency(&self) -> usize {
        self.0.frequency()
    }

    /// The date of the first value.
    pub fn start(&self) -> Period {
        Period(self.0.first())
    }

    /// A column of one of the datasets that come with sezon.
    pub fn bundled(dataset: &str, column: &str) -> Result<Self, Error> {
        public(
            Dataset::find(dataset)
                .and_then(Dataset::panel)
                .and_then(|panel| panel.get(column).cloned()),
        )
        .map(Self)
    }

    /// From the first to the last that is present.
    pub fn values(&self) -> &[f64] {
        self.0.values()
    }

    /// Applies `function` to each value. A result that is not finite is an error.
    pub fn map(&self, function: impl Fn(f64) -> f64) -> Result<Self, Error> {
        let finite = |value: f64| Some(function(value)).filter(|result| result.is_finite());
        let apply = |value| {
            finite(value).ok_or_else(|| {
                crate::base::error::Error::new("the function gives no finite number")
            })
        };
        public(self.0.map(self.0.label().clone(), apply)).map(Self)
    }

    /// The change over so many periods.
    pub fn diff(&self, periods: usize) -> Result<Self, Error> {
        public(self.0.differenced(within("periods", periods, 1..=limits::LENGTH)?)).map(Self)
    }
}

/// The deterministic part of a model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Terms {
    /// Nothing.
    None,
    /// A constant.
    Constant,
    /// A constant and a trend.
    Trend,
    /// Seasonal intercepts.
    Seasonal,
    /// Seasonal intercepts and one trend.
    SeasonalAndTrend,
    /// Seasonal intercepts and a trend for each season.
    SeasonalTrend,
}

impl Terms {
    pub(super) fn inner(self) -> terms::Terms {
        use Presence::*;
        let (intercept, trend) = match self {
            Self::None => (Absent, Absent),
            Self::Constant => (Common, Absent),
            Self::Trend => (Common, Common),
            Self::Seasonal => (BySeason, Absent),
            Self::SeasonalAndTrend => (BySeason, Common),
            Self::SeasonalTrend => (BySeason, BySeason),
        };
        terms::Terms::new(intercept, trend)
    }
}

/// Start from [`Options::default`]. Wherever a field is `None`, the command's own default holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// The lags of a test, or the order of a periodic autoregression.
    pub lags: Option<usize>,
    /// The command's `with`.
    pub terms: Option<Terms>,
    /// Replications for a simulated p-value.
    pub reps: Option<usize>,
    /// The significance level of each decision is 0.05 by default.
    pub level: f64,
    /// The seed of the simulations is 1 by default, as in the program.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { lags: None, terms: None, reps: None, level: 0.05, seed: 1 }
    }
}

impl Options {
    /// Checks the options first.
    pub(super) fn engine(&self) -> Result<Engine, Error> {
        require(0.0 < self.level && self.level <= 0.5, "`level` must lie between 0 and 0.5")?;
        within("lags", self.lags.unwrap_or(0), 0..=limits::ORDER)?;
        let fewest = ((1.0 / self.level).ceil() - 1.0) as usize;
        self.reps.map(|reps| within("reps", reps, fewest..=limits::REPLICATIONS)).transpose()?;
        Ok(Engine::new(self.seed, Default::default(), None))
    }

    pub(super) fn lags_by(&self, criterion: Criterion) -> Lags {
        self.lags.map_or(Lags::Auto { max: None, criterion }, Lags::Fixed)
    }

    pub(super) fn terms_or(&self, default: Terms) -> terms::Terms {
        self.terms.unwrap_or(default).inner()
    }
}
