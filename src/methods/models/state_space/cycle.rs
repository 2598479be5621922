//! The period of a stochastic cycle, by its profile likelihood, which often has several peaks.

use super::{Components, Cycle, Specification};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::data::Series;
use crate::numeric::optimise::line_search::least_in_interval;

/// The search tries about two frequencies for each that the sample can tell apart, within these numbers.
const FEWEST_TRIED: usize = 8;
const MOST_TRIED: usize = 40;
/// In cycles over the whole sample.
const TOLERANCE: f64 = 0.002;

/// The longest period is cut to half the sample.
pub(super) fn with_best_period(
    y: &Series,
    [shortest, longest]: [f64; 2],
    fit: impl Fn(Cycle) -> Result<Components>,
) -> Result<Components> {
    let length = y.len() as f64;
    let range = [length / longest.min(length / 2.0), length / shortest];
    if range[0] >= range[1] {
        bail!(
            "a cycle of at least {shortest} periods needs over {} observations, but {} has {}",
            2.0 * shortest,
            y.name(),
            y.len();
            [Advice::LONGER_SAMPLE, Advice::option("cycle_periods", "use shorter `cycle_periods`")]
        );
    }
    let mut best: Option<Components> = None;
    let mut failure = None;
    let points = ((2.0 * (range[1] - range[0])) as usize).clamp(FEWEST_TRIED, MOST_TRIED);
    let least = least_in_interval(range, points, TOLERANCE, |cycles| {
        match Error::tolerate(fit(Cycle::Found { period: length / cycles, is_on_boundary: false }))?
        {
            Ok(model) => {
                let loglik = model.estimation.loglik;
                if best.as_ref().is_none_or(|best| loglik > best.estimation.loglik) {
                    best = Some(model);
                }
                Ok(-loglik)
            }
            Err(error) => {
                failure = Some(error);
                Ok(f64::INFINITY)
            }
        }
    })?;
    let mut model =
        best.ok_or_else(|| failure.unwrap_or_else(|| Error::internal("no period was tried")))?;
    if let Specification::Structural { cycle: Cycle::Found { is_on_boundary, .. }, .. } =
        &mut model.specification
    {
        *is_on_boundary = least.is_on_boundary;
    }
    model.estimation.count_coefficients(1);
    Ok(model)
}
