//! One column as a function of the calendar's index, so that it extends past the sample.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::days::DayCount;
use crate::base::error::{Error, Result};
use crate::data::{Calendar, Period, Series};
use crate::methods::core::holidays::Named;
use crate::source::names::name_or_y;

/// What a filter leaves of a term is rounding below this share of the values that went in.
const CANCELLED: f64 = 1e-10;

#[derive(Debug, Clone)]
pub enum Term {
    Intercept,
    /// 1 at this index.
    Trend(i64),
    Step(i64),
    Pulse(i64),
    /// 1 at this index, and after each further so many periods.
    SeasonalStep(i64, i64),
    Decay {
        from: i64,
        rate: f64,
    },
    Ramp {
        from: i64,
        to: i64,
    },
    Days(Calendar, DayCount),
    /// A cosine of this period, delayed by a share `delay` of it; a quarter makes it a sine.
    Wave {
        period: f64,
        delay: f64,
    },
    Regressor(Series),
    /// After the lag polynomial with these coefficients, from lag 0.
    Filtered(Box<Term>, Arc<[f64]>),
}

impl Term {
    /// NaN where a regressor has no value, or the calendar no days.
    pub fn at(&self, index: i64) -> f64 {
        match *self {
            Self::Intercept => 1.0,
            Self::Trend(first) => (index - first + 1) as f64,
            Self::Step(from) => f64::from(index >= from),
            Self::Pulse(at) => f64::from(index == at),
            Self::SeasonalStep(from, seasons) => {
                f64::from(index >= from && (index - from) % seasons == 0)
            }
            Self::Decay { from, .. } if index < from => 0.0,
            Self::Decay { from, rate } => rate.powf((index - from) as f64),
            Self::Ramp { from, to } => ((index - from) as f64 / (to - from) as f64).clamp(0.0, 1.0),
            Self::Days(calendar, ref count) => count.at(calendar, index),
            Self::Wave { period, delay } => {
                (TAU * ((index as f64).rem_euclid(period) / period - delay)).cos()
            }
            Self::Regressor(ref x) => x.at(index),
            Self::Filtered(ref term, ref filter) => {
                let used = (0..).zip(filter.iter()).filter(|(_, weight)| **weight != 0.0);
                let mut sum = 0.0;
                let mut size = 0.0;
                for (lag, weight) in used {
                    let value = term.at(index - lag);
                    sum += weight * value;
                    // A wave's rounding is that of its amplitude, also where it crosses zero.
                    size += weight.abs()
                        * if matches!(**term, Self::Wave { .. }) { 1.0 } else { value.abs() };
                }
                if sum.abs() <= CANCELLED * size { 0.0 } else { sum }
            }
        }
    }

    fn source_of_dates(&self) -> Option<Named> {
        match self {
            Self::Days(_, count) => count.source_of_dates(),
            Self::Filtered(term, _) => term.source_of_dates(),
            _ => None,
        }
    }

    /// Like [`Self::at`], but says why there is no value.
    pub fn required_at(&self, calendar: Calendar, index: i64) -> Result<f64> {
        let value = self.at(index);
        if !value.is_nan() {
            return Ok(value);
        }
        let date = Period::At(calendar, index);
        if let Some(source) = self.source_of_dates() {
            return Err(source
                .unknown_at(date)
                .hint("shorten the sample, or give the days as a list to `holiday`"));
        }
        let Self::Regressor(x) = self else {
            return Err(Error::new(format!("a term has no value at {date}"))
                .hint("calendar effects are known up to the year 9999"));
        };
        let name = if name_or_y(x.name()) == x.name() { x.name() } else { "x" };
        let message =
            format!("the regressor {} has no value at {date}; it runs from {}", x.name(), x.span());
        Err(Error::new(message).hint(format!(
            "fit the model with a regressor that extends that far: add a list `later` of the \
             values that you expect, or of their forecasts, with `series(concat(values({name}), \
             later), start: start({name}))`"
        )))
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
            self.0.iter().filter(|(_, only, _)| only.is_none_or(|only| only == season))
        {
            sum += coefficient * term.required_at(calendar, index)?;
        }
        Ok(sum)
    }
}
