//! The deterministic terms and outside regressors of a model.

use std::fmt;

use super::regressors::{Column, Regressors};
use crate::data::{Calendar, Period, Series};
use crate::error::{Result, bail};
use crate::numeric::least_squares::{Coefficient, Failure};
use crate::numeric::monte_carlo::{Key, Stream};
use crate::words::{joined, listed};

/// Whether a term is there, and if so whether each season has its own coefficient.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    #[default]
    Absent,
    Common,
    BySeason,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    SeasonalShift,
    Shift,
    Outlier,
}

#[derive(Debug, Clone, Default)]
pub struct Terms {
    pub intercept: Presence,
    pub trend: Presence,
    pub events: Vec<(Event, Period)>,
    pub regressors: Vec<Series>,
}

/// One term as a function of the calendar's index, so that it extends past the sample.
#[derive(Debug, Clone)]
pub enum Term {
    Intercept,
    /// 1 at this index.
    Trend(i64),
    Step(i64),
    Pulse(i64),
    Regressor(Series),
}

impl Term {
    /// NaN where a regressor has no value.
    pub fn at(&self, index: i64) -> f64 {
        match self {
            Self::Intercept => 1.0,
            Self::Trend(first) => (index - first + 1) as f64,
            Self::Step(from) => f64::from(index >= *from),
            Self::Pulse(at) => f64::from(index == *at),
            Self::Regressor(x) => x.at(index),
        }
    }
}

impl Event {
    fn keyword(self) -> &'static str {
        match self {
            Self::SeasonalShift => "seasonal_shift",
            Self::Shift => "shift",
            Self::Outlier => "outlier",
        }
    }
}

impl Terms {
    pub fn new(intercept: Presence, trend: Presence) -> Self {
        Self { intercept: intercept.max(trend), trend, ..Self::default() }
    }

    pub fn event(event: Event, date: Period) -> Self {
        Self { events: vec![(event, date)], ..Self::default() }
    }

    pub fn regressors(regressors: Vec<Series>) -> Self {
        Self { regressors, ..Self::default() }
    }

    /// Both sets, with what they share once.
    pub fn and(&self, other: &Self) -> Self {
        let mut all = self.clone();
        all.intercept = self.intercept.max(other.intercept);
        all.trend = self.trend.max(other.trend);
        all.events.extend(other.events.iter().filter(|event| !self.events.contains(event)));
        let is_same = |a: &Series, b: &Series| {
            a.label() == b.label() && a.indices() == b.indices() && a.values() == b.values()
        };
        let is_new = |x: &&Series| !self.regressors.iter().any(|own| is_same(own, x));
        all.regressors.extend(other.regressors.iter().filter(is_new).cloned());
        all
    }

    /// Without the dated terms that lie outside `y`.
    pub fn within(&self, y: &Series) -> Self {
        let events = self.events.iter().filter(|(_, date)| y.position_of(*date).is_ok());
        Self { events: events.copied().collect(), ..self.clone() }
    }

    /// What these terms of a model for `y` become in one for its first difference.
    pub fn differenced(&self, y: &Series) -> Result<Self> {
        let pattern =
            if self.intercept == Presence::BySeason { self.intercept } else { self.trend };
        let trend = if self.trend == Presence::BySeason { self.trend } else { Presence::Absent };
        let mut terms = Self::new(pattern, trend);
        for &(event, date) in &self.events {
            let position = y.position_of(date)?;
            let pulses =
                position.max(1)..(position + 1 + usize::from(event == Event::Outlier)).min(y.len());
            terms = pulses
                .fold(terms, |terms, at| terms.and(&Self::event(Event::Outlier, y.period(at))));
            if event == Event::SeasonalShift && position > 0 {
                terms.events.push((event, date));
            }
        }
        terms.regressors =
            self.regressors.iter().map(|x| x.differenced(1)).collect::<Result<_>>()?;
        Ok(terms)
    }

    /// The coefficients in one season's equation, outliers aside.
    pub fn count_per_season(&self) -> usize {
        let present =
            [self.intercept, self.trend].iter().filter(|&&p| p != Presence::Absent).count();
        present
            + self.regressors.len()
            + self.events.iter().filter(|(event, _)| *event != Event::Outlier).count()
    }

    /// All the coefficients, before any overlap is taken out.
    pub fn count(&self, seasons: usize) -> usize {
        let base = [self.intercept, self.trend].map(|presence| [0, 1, seasons][presence as usize]);
        let events = self
            .events
            .iter()
            .map(|(event, _)| if *event == Event::SeasonalShift { seasons } else { 1 });
        base.into_iter().chain(events).sum::<usize>() + self.regressors.len()
    }

    /// The part of `y` that the regressors cover, and up to `presample` values before it.
    pub fn covered(&self, y: &Series, presample: usize) -> Result<Series> {
        self.regressors.iter().try_fold(y.clone(), |y, x| {
            let shared = y.shared_indices(x)?;
            match y.window(shared.start - presample as i64..shared.end).zip(x.window(shared)) {
                Some((y, x)) => x.require_no_gaps().map(|()| y),
                None => bail!("{} and {} have no observations in common", y.name(), x.name()),
            }
        })
    }

    /// The columns for a regression on the dates of `y` after the first `skipped`.
    pub fn columns(&self, y: &Series, skipped: usize) -> Result<Regressors> {
        let first = y.indices().start;
        let mut regressors = Regressors::new(y.calendar(), first + skipped as i64..y.indices().end);
        regressors.require_room_for(self.count_per_season() + self.events.len())?;
        regressors.add_term(self.intercept, "intercept", Term::Intercept);
        regressors.add_term(self.trend, "trend", Term::Trend(first));
        let mut events = self.events.clone();
        events.sort_by_key(|(event, _)| *event);
        for (event, date) in events {
            let name = format!("{} {date}", event.keyword().replace('_', " "));
            let index = first
                + y.position_of(date)
                    .map_err(|error| error.within(format!("{}({date})", event.keyword())))?
                    as i64;
            match event {
                Event::Outlier if index < first + skipped as i64 => regressors.left_out.push(name),
                Event::Outlier => {
                    regressors.add_term(Presence::BySeason, &name, Term::Pulse(index))
                }
                Event::Shift => regressors.add_term(Presence::Common, &name, Term::Step(index)),
                Event::SeasonalShift => {
                    regressors.add_term(Presence::BySeason, &name, Term::Step(index))
                }
            }
        }
        if !self.events.is_empty() {
            remove_overlap(&mut regressors);
        }
        for x in &self.regressors {
            if let Some(index) = regressors.rows.clone().find(|&index| x.at(index).is_nan()) {
                bail!("{} has no value at {}", x.name(), Period::At(y.calendar(), index); "fill it in, or shorten the sample");
            }
            regressors.add_term(Presence::Common, x.name(), Term::Regressor(x.clone()));
        }
        Ok(regressors)
    }

    /// "seasonal intercepts and a trend".
    pub fn in_words(&self) -> String {
        let intercept = ["", "a constant", "seasonal intercepts"][self.intercept as usize];
        let trend = ["", "a trend", "seasonal trends"][self.trend as usize];
        let events = self.events.iter().map(|(event, date)| match event {
            Event::Outlier => format!("an outlier at {date}"),
            Event::Shift => format!("a level shift from {date}"),
            Event::SeasonalShift => format!("a shift in the seasonal means from {date}"),
        });
        let regressors = self.regressors.iter().map(|x| format!("the regressor {}", x.name()));
        let base = [intercept, trend].into_iter().filter(|part| !part.is_empty()).map(String::from);
        let all = listed(base.chain(events).chain(regressors), "and");
        if all.is_empty() { "none".into() } else { all }
    }
}

/// Takes out the dated terms that follow from the terms before them in this sample.
fn remove_overlap(regressors: &mut Regressors) {
    let noise = Stream::new(Key::new("overlap")).normals(regressors.row_count());
    while let Err(Failure::Collinear(redundant)) = regressors.design(&noise).fit() {
        regressors.left_out.push(regressors.name(redundant));
        match redundant {
            Coefficient::Common(column) => drop(regressors.common.remove(column)),
            Coefficient::BySeason { column, season } => {
                let (calendar, rows) = (regressors.calendar, regressors.rows.clone());
                let Column { values, .. } = &mut regressors.by_season[column];
                let in_season = values
                    .iter_mut()
                    .zip(rows)
                    .filter(|(_, index)| calendar.season(*index) == season);
                in_season.for_each(|(value, _)| *value = 0.0);
            }
        }
    }
}

/// As a script writes them.
impl fmt::Display for Terms {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let intercept = ["", "constant", "seasonal"][self.intercept as usize];
        let intercept = if self.intercept > self.trend { intercept } else { "" };
        let trend = ["", "trend", "seasonal_trend"][self.trend as usize];
        let events = self
            .events
            .iter()
            .map(|(event, date)| format!("{}({})", event.keyword(), date.source()));
        let regressors = self.regressors.iter().map(|x| format!("regressor({})", x.name()));
        let base = [intercept, trend].into_iter().filter(|part| !part.is_empty()).map(String::from);
        let all = joined(base.chain(events).chain(regressors), " + ");
        f.write_str(if all.is_empty() { "none" } else { &all })
    }
}

/// Terms with their coefficients. A season is given where the coefficient holds in it alone.
#[derive(Debug, Clone, Default)]
pub struct FittedTerms(pub Vec<(Term, Option<usize>, f64)>);

impl FittedTerms {
    pub fn at(&self, calendar: Calendar, index: i64) -> Result<f64> {
        let season = calendar.season(index);
        let mut sum = 0.0;
        for (term, _, coefficient) in
            self.0.iter().filter(|(_, own, _)| own.is_none_or(|own| own == season))
        {
            if let Term::Regressor(x) = term
                && x.at(index).is_nan()
            {
                bail!(
                    "the regressor {} has no value at {}; it runs from {}", x.name(), Period::At(calendar, index), x.span();
                    "give the model a regressor that extends that far"
                );
            }
            sum += coefficient * term.at(index);
        }
        Ok(sum)
    }
}
