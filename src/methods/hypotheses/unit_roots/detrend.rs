//! GLS detrending (Elliott, Rothenberg and Stock 1996; Rodrigues and Taylor 2007): the terms are
//! estimated after quasi-differencing at a root near each unit root that they are aliased with.

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::terms::{Presence, Terms};
use crate::numeric::dense::{add_scaled, dot, in_units_of_largest, sum_of_squares};
use crate::numeric::monte_carlo::Key;
use crate::numeric::polynomial::{product_of_factors, seasonal_factor};
use crate::numeric::summary::demeaned;

/// The c in the root 1 + c/T, without terms, with an intercept and with a trend.
const REAL_ROOT: [f64; 3] = [0.0, -7.0, -13.5];
const COMPLEX_ROOTS: [f64; 3] = [0.0, -3.75, -8.65];

/// Each term, with the weights on the series that estimate its coefficient.
#[derive(Debug, Clone, Default)]
pub struct Detrender(Vec<(Vec<f64>, Vec<f64>)>);

fn quasi_difference(terms: &Terms, period: usize, length: usize) -> Vec<f64> {
    let factor = |cycles: usize| {
        let needed = if cycles == 0 { Presence::Common } else { Presence::BySeason };
        let present = usize::from(terms.intercept >= needed) + usize::from(terms.trend >= needed);
        let c =
            if (2 * cycles).is_multiple_of(period) { REAL_ROOT } else { COMPLEX_ROOTS }[present];
        seasonal_factor(cycles, period, 1.0 + c / length as f64)
    };
    product_of_factors(&(0..=period / 2).map(factor).collect::<Vec<_>>())
}

impl Detrender {
    pub fn new(y: &Series, terms: &Terms, period: usize) -> Result<Self> {
        let regressors = terms.columns(y, 0)?;
        regressors.require_room_for(2 * terms.count(y.frequency()))?;
        let columns = regressors.design(&[]).dense_columns(y.len()).collect();
        Ok(Self::of_columns(columns, &quasi_difference(terms, period, y.len())))
    }

    /// Estimates the coefficients by least squares after `filter`.
    pub fn of_columns(columns: Vec<Vec<f64>>, filter: &[f64]) -> Self {
        // With zeros before the sample, so that the first values are kept.
        let filtered = |values: &[f64]| {
            let mut result = vec![0.0; values.len()];
            filter
                .iter()
                .enumerate()
                .for_each(|(lag, &weight)| add_scaled(&mut result[lag..], weight, values));
            result
        };
        // Gram–Schmidt on the filtered terms, with the same steps on the terms themselves.
        let mut basis: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
        for column in columns {
            let mut term = in_units_of_largest(&column);
            let mut direction = filtered(&term);
            let before = sum_of_squares(&direction).sqrt();
            for (earlier_term, earlier) in basis.iter().chain(&basis) {
                let shared = dot(earlier, &direction);
                add_scaled(&mut direction, -shared, earlier);
                add_scaled(&mut term, -shared, earlier_term);
            }
            let after = sum_of_squares(&direction).sqrt();
            if after > 1e-13 * before {
                term.iter_mut().chain(&mut direction).for_each(|value| *value /= after);
                basis.push((term, direction));
            }
        }
        for (_, direction) in &mut basis {
            direction.reverse();
            *direction = filtered(direction);
            direction.reverse();
        }
        Self(basis)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds what it does to the key of a simulation.
    pub fn key(&self, key: Key) -> Key {
        key.numbers(self.0.iter().flat_map(|(term, _)| term))
    }

    pub fn apply(&self, x: &mut [f64]) {
        for (term, weights) in &self.0 {
            add_scaled(x, -dot(weights, x), term);
        }
    }
}

/// Cumulates the seasonal differences again by season, less their mean and without the year of them from
/// a break (Breitung and Franses 1998; Hassler and Rodrigues 2004).
pub fn detrend_under_null(x: &mut [f64], period: usize, break_at: Option<usize>) {
    let is_kept = |t: &usize| break_at.is_none_or(|first| !(first..first + period).contains(t));
    let kept: Vec<f64> = (period..x.len()).filter(is_kept).map(|t| x[t] - x[t - period]).collect();
    let mut changes = demeaned(&kept).into_iter();
    x[..period].fill(0.0);
    for t in period..x.len() {
        let change = if is_kept(&t) { changes.next() } else { None };
        x[t] = x[t - period] + change.unwrap_or(0.0);
    }
}
