//! Samples and forecasts from a periodic autoregression with known parameters.

use super::dynamics::Dynamics;
use super::prediction::Normal;
use super::sample::require_length;
use super::terms::FittedTerms;
use crate::base::error::{Result, bail};
use crate::data::{Calendar, Label, Series};
use crate::numeric::monte_carlo::Stream;

#[derive(Debug, Clone)]
pub struct Process {
    pub dynamics: Dynamics,
    /// The standard deviation of each season's normal shocks.
    pub sigma: Vec<f64>,
    pub terms: FittedTerms,
    pub calendar: Calendar,
    /// The calendar's index of a sample's first value.
    pub start: i64,
    /// The values that every sample begins with; before them the process is zero.
    pub first_values: Vec<f64>,
    /// Periods drawn before the start and thrown away. Only without first values.
    pub burn_in: usize,
}

impl Process {
    /// One whose samples begin with the first values of `y`.
    pub fn continuing(y: &Series, dynamics: Dynamics, sigma: Vec<f64>, terms: FittedTerms) -> Self {
        let first_values = y.values()[..dynamics.order()].to_vec();
        Self {
            dynamics,
            sigma,
            terms,
            calendar: y.calendar(),
            start: y.indices().start,
            first_values,
            burn_in: 0,
        }
    }

    pub fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        y.require_no_gaps()?;
        require_length(y, self.dynamics.order(), "this forecast", "give more data")?;
        let dates = (y.indices().end..).take(horizon);
        let mut path = y.values().to_vec();
        let terms = dates
            .clone()
            .map(|index| self.terms.at(self.calendar, index))
            .collect::<Result<Vec<_>>>()?;
        self.dynamics.extend(&mut path, self.calendar.season(y.indices().end), terms.into_iter());
        let mut se = vec![0.0f64; horizon];
        for (ahead, season) in dates.map(|index| self.calendar.season(index)).enumerate() {
            let shock = (ahead..horizon).map(|later| f64::from(later == ahead));
            let mut response = Vec::new();
            self.dynamics.extend(&mut response, season, shock);
            se[ahead..]
                .iter_mut()
                .zip(response)
                .for_each(|(se, effect)| *se = se.hypot(effect * self.sigma[season]));
        }
        Ok(Normal { mean: path.split_off(y.len()), se })
    }

    pub fn draw(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        let mut values = self.first_values.clone();
        let drawn =
            self.start - self.burn_in as i64 + values.len() as i64..self.start + length as i64;
        let input = |index| {
            Ok(self.terms.at(self.calendar, index)?
                + self.sigma[self.calendar.season(index)] * stream.normal())
        };
        let inputs = drawn.clone().map(input).collect::<Result<Vec<f64>>>()?;
        self.dynamics.extend(&mut values, self.calendar.season(drawn.start), inputs.into_iter());
        if !values.iter().all(|value| value.is_finite()) {
            bail!(
                "the process is explosive, and overflows within {length} periods";
                "check its coefficients, or draw fewer periods"
            );
        }
        Series::new(Label::unnamed(), self.calendar, self.start, &values[self.burn_in..][..length])
    }
}
