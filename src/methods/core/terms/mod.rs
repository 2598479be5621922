//! The deterministic terms and outside regressors of a model.

mod days;
mod extra;
mod holiday;
mod outlier;
mod term;

use std::fmt;

pub use days::CalendarEffect;
pub use extra::{Component, Event, Extra, NamedTerm, usual_decay};
pub use holiday::{Holiday, Occasion};
pub use outlier::{Outlier, OutlierKind};
pub use term::{FittedTerms, Term};

use crate::base::error::{Result, bail};
use crate::base::words::{joined, listed};
use crate::data::{Period, Series};

/// Whether a term is there, and if so whether each season has its own coefficient.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    #[default]
    Absent,
    Common,
    BySeason,
}

#[derive(Debug, Clone, Default)]
pub struct Terms {
    pub intercept: Presence,
    pub trend: Presence,
    /// In the order given.
    pub extras: Vec<Extra>,
}

impl From<Extra> for Terms {
    fn from(extra: Extra) -> Self {
        Self::of([extra])
    }
}

impl Terms {
    pub fn new(intercept: Presence, trend: Presence) -> Self {
        Self { intercept: intercept.max(trend), trend, extras: Vec::new() }
    }

    pub fn of(extras: impl IntoIterator<Item = Extra>) -> Self {
        Self { extras: extras.into_iter().collect(), ..Self::default() }
    }

    pub fn event(event: Event, date: Period) -> Self {
        Extra::Event(event, date).into()
    }

    pub fn of_regressors(regressors: &[Series]) -> Self {
        Self::of(regressors.iter().map(|x| Extra::Regressor(x.clone(), Component::Irregular)))
    }

    pub fn is_empty(&self) -> bool {
        self.intercept == Presence::Absent && self.extras.is_empty()
    }

    /// The intercepts and trends alone.
    pub fn base(&self) -> Self {
        Self::new(self.intercept, self.trend)
    }

    pub fn events(&self) -> impl Iterator<Item = (Event, Period)> {
        self.extras.iter().filter_map(|extra| match extra {
            Extra::Event(event, date) => Some((*event, *date)),
            _ => None,
        })
    }

    pub fn regressors(&self) -> impl Iterator<Item = &Series> {
        self.extras.iter().filter_map(|extra| match extra {
            Extra::Regressor(x, _) => Some(x),
            _ => None,
        })
    }

    /// One for each holiday whose dates end before `y` does, with so many forecasts after it.
    pub fn holiday_warnings(&self, y: &Series, horizon: usize) -> Vec<String> {
        let last_day =
            y.calendar().days(y.indices().end - 1 + horizon as i64).map(|[_, last]| last);
        let warning = |extra: &Extra| {
            let last_listed = extra.holiday()?.runs_out_before(last_day?)?;
            let later = if horizon == 0 { "the later observations" } else { "the later forecasts" };
            Some(format!(
                "the dates of a holiday end at {last_listed}, so {later} have no such holiday; \
                 list its coming dates too"
            ))
        };
        self.extras.iter().filter_map(warning).collect()
    }

    /// Both sets, with what they share once.
    pub fn and(&self, other: &Self) -> Self {
        let is_new = |extra: &&Extra| !self.extras.iter().any(|known| known.is_same_as(extra));
        Self {
            intercept: self.intercept.max(other.intercept),
            trend: self.trend.max(other.trend),
            extras: self.extras.iter().chain(other.extras.iter().filter(is_new)).cloned().collect(),
        }
    }

    /// Without the terms that are dated outside `y`, and the regressors that are all zero there.
    pub fn within(&self, y: &Series) -> Self {
        let shown = self.extras.iter().filter(|extra| extra.misses(y) != Ok(true));
        Self { extras: shown.cloned().collect(), ..self.base() }
    }

    /// With all but the intercepts, trends and events put through `filter`.
    pub fn filtered_but_for_events(&self, filter: &[f64]) -> Result<Self> {
        let filtered = |extra: &Extra| match extra {
            Extra::Event(..) => Ok(extra.clone()),
            _ => extra.filtered(filter),
        };
        Ok(Self { extras: self.extras.iter().map(filtered).collect::<Result<_>>()?, ..self.base() })
    }

    /// What these terms of a model for `y` become in one for its first difference.
    pub fn differenced(&self, y: &Series) -> Result<Self> {
        let pattern =
            if self.intercept == Presence::BySeason { self.intercept } else { self.trend };
        let trend = if self.trend == Presence::BySeason { self.trend } else { Presence::Absent };
        let mut terms = Self::new(pattern, trend);
        for extra in &self.extras {
            match *extra {
                Extra::Event(event, date) => {
                    let position = y.position_of(date)?;
                    let end = position + 1 + usize::from(event == Event::Outlier);
                    for at in position.max(1)..end.min(y.len()) {
                        terms = terms.and(&Self::event(Event::Outlier, y.period(at)));
                    }
                    if event == Event::SeasonalShift && position > 0 {
                        terms.extras.push(extra.clone());
                    }
                }
                Extra::Regressor(ref x, part) => {
                    terms.extras.push(Extra::Regressor(x.differenced(1)?, part))
                }
                _ => terms.extras.push(extra.filtered(&[1.0, -1.0])?),
            }
        }
        Ok(terms)
    }

    /// The coefficients in one season's equation, outliers aside.
    pub fn count_per_season(&self) -> usize {
        let present =
            [self.intercept, self.trend].iter().filter(|&&p| p != Presence::Absent).count();
        let lasting =
            self.extras.iter().filter(|extra| !matches!(extra, Extra::Event(Event::Outlier, _)));
        present + lasting.map(|extra| extra.count(1)).sum::<usize>()
    }

    /// All the coefficients, before any overlap is taken out.
    pub fn count(&self, seasons: usize) -> usize {
        let base = [self.intercept, self.trend].map(|presence| [0, 1, seasons][presence as usize]);
        base.into_iter().chain(self.extras.iter().map(|extra| extra.count(seasons))).sum()
    }

    /// The part of `y` that the regressors cover, and up to `presample` values before it.
    pub fn covered(&self, y: &Series, presample: usize) -> Result<Series> {
        self.regressors().try_fold(y.clone(), |y, x| {
            let shared = y.shared_indices(x)?;
            match y.window(shared.start - presample as i64..shared.end).zip(x.window(shared)) {
                Some((y, x)) => x.require_no_gaps().map(|()| y),
                None => bail!("{} and {} have no observations in common", y.name(), x.name()),
            }
        })
    }

    /// Events first and regressors last.
    fn extras_as_shown(&self) -> Vec<&Extra> {
        let mut extras: Vec<&Extra> = self.extras.iter().collect();
        extras.sort_by_key(|extra| {
            (matches!(extra, Extra::Regressor(..)), !matches!(extra, Extra::Event(..)))
        });
        extras
    }

    fn listed_with(&self, extra_in_words: fn(&Extra) -> String) -> String {
        let intercept = ["", "a constant", "seasonal intercepts"][self.intercept as usize];
        let trend = ["", "a trend", "seasonal trends"][self.trend as usize];
        let base = [intercept, trend].into_iter().filter(|part| !part.is_empty()).map(String::from);
        let all = listed(base.chain(self.extras_as_shown().into_iter().map(extra_in_words)), "and");
        if all.is_empty() { "none".into() } else { all }
    }

    /// "seasonal intercepts and a trend".
    pub fn in_words(&self) -> String {
        self.listed_with(Extra::in_words)
    }

    /// The same to follow "with", and cut short where there are many.
    pub fn in_a_sentence(&self) -> String {
        const MOST_NAMED: usize = 3;
        match self.extras.len() {
            _ if self.is_empty() => "no deterministic terms".into(),
            0..=MOST_NAMED => self.in_words(),
            many if self.base().is_empty() => format!("{many} terms"),
            many => format!("{}, and {many} more terms", self.base().in_words()),
        }
    }

    /// The same for an equation with lags or differences, in which an event is a shock.
    pub fn in_words_as_inputs(&self) -> String {
        let carried =
            if self.extras.is_empty() { "" } else { ", which propagate through the lags" };
        self.listed_with(Extra::in_words_as_input) + carried
    }
}

/// As a script writes them.
impl fmt::Display for Terms {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let intercept = ["", "constant", "seasonal"][self.intercept as usize];
        let intercept = if self.intercept > self.trend { intercept } else { "" };
        let trend = ["", "trend", "seasonal_trend"][self.trend as usize];
        let extras = self.extras_as_shown().into_iter().map(Extra::source);
        let base = [intercept, trend].into_iter().filter(|part| !part.is_empty()).map(String::from);
        let all = joined(base.chain(extras), " + ");
        f.write_str(if all.is_empty() { "none" } else { &all })
    }
}
