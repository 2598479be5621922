//! The terms beside intercepts and trends: events, calendar effects, waves and regressors.

use std::sync::Arc;

use super::days::CalendarEffect;
use super::{Holiday, Occasion, Presence, Term};
use crate::base::error::{Result, bail};
use crate::base::words::counted;
use crate::data::{Calendar, Period, Series};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    SeasonalShift,
    Shift,
    Outlier,
}

#[derive(Debug, Clone)]
pub enum Extra {
    Event(Event, Period),
    /// Without a rate of decay it has the usual one for the frequency.
    Temporary(Period, Option<f64>),
    Ramp(Period, Period),
    /// A lasting change in the one season of this date.
    SeasonalOutlier(Period),
    Calendar(CalendarEffect),
    Fourier {
        period: f64,
        pairs: usize,
    },
    Regressor(Series, Component),
    /// After the lag polynomial with these coefficients, from lag 0.
    Filtered(Box<Extra>, Arc<[f64]>),
}

/// The part of a seasonal adjustment that an effect belongs to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Component {
    Irregular,
    Calendar,
    Trend,
    Seasonal,
}

/// A term with its name in the tables.
#[derive(Debug, Clone)]
pub struct NamedTerm {
    pub name: String,
    pub term: Term,
    pub presence: Presence,
}

/// X-13's rate of 0.7 a month.
pub fn usual_decay(seasons: usize) -> f64 {
    0.7f64.powf(12.0 / seasons as f64)
}

impl Component {
    fn keyword(self) -> &'static str {
        match self {
            Self::Irregular => "irregular",
            Self::Calendar => "calendar",
            Self::Trend => "trend",
            Self::Seasonal => "seasonal",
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

impl Extra {
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Event(a, first), Self::Event(b, second)) => (a, first) == (b, second),
            (Self::Regressor(a, _), Self::Regressor(b, _)) => {
                a.label() == b.label() && a.indices() == b.indices() && a.values() == b.values()
            }
            (Self::Filtered(a, first), Self::Filtered(b, second)) => {
                a.is_same_as(b) && first == second
            }
            (Self::Event(..) | Self::Regressor(..) | Self::Filtered(..), _)
            | (_, Self::Filtered(..)) => false,
            _ => self.source() == other.source(),
        }
    }

    /// Whether it belongs to a date, so that a longer sample tells no more about it.
    pub fn is_dated(&self) -> bool {
        match self {
            Self::Event(..) | Self::Temporary(..) | Self::Ramp(..) | Self::SeasonalOutlier(_) => {
                true
            }
            Self::Calendar(_) | Self::Fourier { .. } | Self::Regressor(..) => false,
            Self::Filtered(extra, _) => extra.is_dated(),
        }
    }

    pub fn holiday(&self) -> Option<&Holiday> {
        match self {
            Self::Calendar(CalendarEffect::Holiday(holiday)) => Some(holiday),
            _ => None,
        }
    }

    /// A country's list has holidays that are older or newer than any one sample.
    pub fn is_national_holiday(&self) -> bool {
        self.holiday().is_some_and(|holiday| matches!(holiday.occasion, Occasion::National(..)))
    }

    /// Whether the observations of `y` can show nothing of it: it is dated outside them, or all zero there.
    pub fn misses(&self, y: &Series) -> Result<bool> {
        let index_of = |date: &Period| date.index_in(y.calendar());
        Ok(match self {
            Self::Event(Event::Outlier, date) => y.at(index_of(date)?).is_nan(),
            Self::Event(_, date) | Self::Temporary(date, _) | Self::SeasonalOutlier(date) => {
                !y.indices().contains(&index_of(date)?)
            }
            Self::Ramp(from, to) => {
                index_of(to)? <= y.indices().start || index_of(from)? >= y.indices().end - 1
            }
            Self::Regressor(x, _) => {
                let shared = y.shared_indices(x)?;
                x.slice(shared).iter().all(|&value| value == 0.0)
            }
            Self::Calendar(CalendarEffect::Holiday(holiday))
                if self.is_national_holiday() && y.calendar().has_days() =>
            {
                y.indices().all(|index| {
                    holiday.at(y.calendar(), index) == holiday.at(y.calendar(), y.indices().start)
                })
            }
            Self::Calendar(_) | Self::Fourier { .. } => false,
            Self::Filtered(extra, _) => extra.misses(y)?,
        })
    }

    /// Its coefficients.
    pub fn count(&self, seasons: usize) -> usize {
        match self {
            Self::Event(Event::SeasonalShift, _) => seasons,
            Self::Calendar(CalendarEffect::TradingDays(_)) => 6,
            Self::Fourier { pairs, .. } => 2 * pairs,
            Self::Filtered(extra, _) => extra.count(seasons),
            _ => 1,
        }
    }

    pub fn terms(&self, calendar: Calendar) -> Result<Vec<NamedTerm>> {
        let common = |name: String, term| NamedTerm { name, term, presence: Presence::Common };
        let index_of =
            |date: &Period| date.index_in(calendar).map_err(|error| error.within(self.source()));
        Ok(match self {
            Self::Event(event, date) => {
                let name = format!("{} {date}", event.keyword().replace('_', " "));
                vec![match event {
                    Event::Outlier => common(name, Term::Pulse(index_of(date)?)),
                    Event::Shift => common(name, Term::Step(index_of(date)?)),
                    Event::SeasonalShift => NamedTerm {
                        name,
                        term: Term::Step(index_of(date)?),
                        presence: Presence::BySeason,
                    },
                }]
            }
            Self::Temporary(date, decay) => {
                let rate = decay.unwrap_or(usual_decay(calendar.frequency()));
                let given = decay.map(|decay| format!(" decay {decay}")).unwrap_or_default();
                vec![common(
                    format!("temporary {date}{given}"),
                    Term::Decay { from: index_of(date)?, rate },
                )]
            }
            Self::Ramp(first, last) => {
                let from = index_of(first)?;
                let to = index_of(last)?;
                if to <= from {
                    bail!(
                        "a ramp must end after it begins, but {last} is not after {first}";
                        "give the earlier date first"
                    );
                }
                vec![common(format!("ramp {first} to {last}"), Term::Ramp { from, to })]
            }
            Self::SeasonalOutlier(date) => {
                let step = Term::SeasonalStep(index_of(date)?, calendar.frequency() as i64);
                vec![common(format!("seasonal outlier {date}"), step)]
            }
            Self::Calendar(effect) => {
                let counts = effect.counts(calendar)?.into_iter();
                counts.map(|(name, count)| common(name, Term::Days(calendar, count))).collect()
            }
            &Self::Fourier { period, pairs } => {
                let mut waves = Vec::new();
                for harmonic in 1..=pairs {
                    let wave = |delay| Term::Wave { period: period / harmonic as f64, delay };
                    waves.push(common(format!("cos {harmonic}/{period}"), wave(0.0)));
                    // The sine of period two is zero at every observation.
                    if 2.0 * (harmonic as f64) < period {
                        waves.push(common(format!("sin {harmonic}/{period}"), wave(0.25)));
                    }
                }
                waves
            }
            Self::Regressor(x, _) => vec![common(x.name().into(), Term::Regressor(x.clone()))],
            Self::Filtered(extra, filter) => {
                let filtered = |named: NamedTerm| NamedTerm {
                    term: Term::Filtered(Box::new(named.term), filter.clone()),
                    ..named
                };
                extra.terms(calendar)?.into_iter().map(filtered).collect()
            }
        })
    }

    /// What it becomes for a series that has gone through `filter`.
    pub fn filtered(&self, filter: &[f64]) -> Result<Self> {
        Ok(match self {
            _ if filter == [1.0] => self.clone(),
            Self::Regressor(x, part) => {
                Self::Regressor(x.filtered(x.label().clone(), filter)?, *part)
            }
            _ => Self::Filtered(Box::new(self.clone()), filter.into()),
        })
    }

    /// As a part of the series.
    pub fn in_words(&self) -> String {
        match self {
            Self::Event(Event::Outlier, date) => format!("an outlier at {date}"),
            Self::Event(Event::Shift, date) => format!("a level shift from {date}"),
            Self::Event(Event::SeasonalShift, date) => {
                format!("a shift in the seasonal means from {date}")
            }
            Self::Temporary(date, _) => format!("a temporary change from {date}"),
            Self::Ramp(first, last) => format!("a ramp from {first} to {last}"),
            Self::SeasonalOutlier(date) => format!("a lasting change in one season from {date}"),
            Self::Calendar(effect) => effect.in_words(),
            Self::Fourier { period, pairs } => {
                format!("{} of Fourier terms of period {period}", counted(*pairs, "pair"))
            }
            Self::Regressor(x, _) => format!("the regressor {}", x.name()),
            Self::Filtered(extra, _) => extra.in_words(),
        }
    }

    /// As an input to an equation with lags or differences.
    pub fn in_words_as_input(&self) -> String {
        match self {
            Self::Event(Event::Outlier, date) => format!("a shock at {date}"),
            Self::Event(Event::Shift, date) => format!("a shock in every period from {date}"),
            Self::Event(Event::SeasonalShift, date) => {
                format!("a change in the seasonal intercepts from {date}")
            }
            Self::Temporary(date, _) => format!("fading shocks from {date}"),
            Self::Ramp(first, last) => format!("shocks that grow from {first} to {last}"),
            Self::Regressor(x, _) => format!("shocks in proportion to {}", x.name()),
            other => format!("shocks for {}", other.in_words()),
        }
    }

    /// As a script writes it.
    pub fn source(&self) -> String {
        match self {
            Self::Event(event, date) => format!("{}({})", event.keyword(), date.source()),
            Self::Temporary(date, None) => format!("temporary({})", date.source()),
            Self::Temporary(date, Some(decay)) => {
                format!("temporary({}, decay: {decay})", date.source())
            }
            Self::Ramp(first, last) => format!("ramp({}, {})", first.source(), last.source()),
            Self::Calendar(effect) => effect.source(),
            Self::Fourier { period, pairs } => format!("fourier({period}, {pairs})"),
            Self::SeasonalOutlier(date) => format!("seasonal_outlier({})", date.source()),
            Self::Regressor(x, Component::Irregular) => format!("regressor({})", x.name()),
            Self::Regressor(x, part) => {
                format!("regressor({}, part: {})", x.name(), part.keyword())
            }
            Self::Filtered(extra, _) => extra.source(),
        }
    }
}

impl From<Holiday> for Extra {
    fn from(holiday: Holiday) -> Self {
        Self::Calendar(CalendarEffect::Holiday(holiday))
    }
}
