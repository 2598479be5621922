//! What an ARIMA model expects of the values that were not observed: in gaps, and past the ends.

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::pattern::interpolated;
use crate::methods::core::regressors::Regressors;
use crate::methods::regarima::{Arima, Polynomials};
use crate::numeric::Matrix;
use crate::numeric::innovations::Innovations;
use crate::numeric::least_squares::regress_columns;
use crate::numeric::polynomial::filtered;

/// The mean of the differenced series.
pub fn drift(model: &Arima) -> f64 {
    model
        .estimation
        .estimates
        .iter()
        .find(|estimate| estimate.is_term)
        .map_or(0.0, |constant| constant.value)
}

fn innovations(polynomials: &Polynomials, seasons: usize) -> Result<Innovations> {
    polynomials
        .innovations(seasons)
        .ok_or_else(|| Error::internal("a fitted AR part is not stationary"))
}

/// The series less its effects, with each gap holding its mean given all the observations. Those are the
/// values that make the sum of the squared prediction errors least.
pub fn with_gaps_filled(model: &Arima) -> Result<Series> {
    let y = &model.estimation.series;
    let gaps: Vec<usize> = (0..y.len()).filter(|&t| y.values()[t].is_nan()).collect();
    if gaps.is_empty() {
        return Ok(y.clone());
    }
    Regressors::new(y.calendar(), y.indices()).require_room_for(2 * gaps.len())?;
    let mut values = interpolated(y)?.values().to_vec();
    let pulse = |&gap: &usize| {
        filtered(&(0..y.len()).map(|t| f64::from(t == gap)).collect::<Vec<_>>(), &model.filter)
    };
    let mut columns: Vec<f64> = gaps.iter().flat_map(pulse).collect();
    columns.extend(filtered(&values, &model.filter).iter().map(|change| change - drift(model)));
    let rows = columns.len() / (gaps.len() + 1);
    innovations(&model.polynomials, y.frequency())?.whiten(&mut columns, rows);
    let fit = regress_columns(Matrix::from_vec(rows, gaps.len() + 1, columns), gaps.len())
        .ok_or_else(|| {
            Error::new(format!("the observations of {} do not determine all its gaps", y.name()))
                .hint("each season needs some values")
        })?;
    gaps.iter().zip(&fit.coefficients).for_each(|(&gap, excess)| values[gap] -= excess);
    y.sibling(y.label().clone(), 0, &values)
}

/// The values and then so many forecasts, for a model with these differences and no drift.
pub fn continued(
    values: &[f64],
    differences: &[f64],
    polynomials: &Polynomials,
    seasons: usize,
    horizon: usize,
) -> Result<Vec<f64>> {
    let mut innovations = innovations(polynomials, seasons)?;
    let mut state = innovations.state();
    let mut path = values.to_vec();
    for change in filtered(values, differences) {
        let error = change - state[0];
        innovations.update(&mut state, error);
        innovations.advance();
    }
    for _ in 0..horizon {
        let carried: f64 = differences[1..]
            .iter()
            .zip(path.iter().rev())
            .map(|(weight, value)| weight * value)
            .sum();
        path.push(state[0] - carried);
        innovations.update(&mut state, 0.0);
    }
    Ok(path)
}
