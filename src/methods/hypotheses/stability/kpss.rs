//! The test of Kwiatkowski, Phillips, Schmidt and Shin (1992): Canova and Hansen's with one season.

use super::effects::with_effects;
use super::stage::{Stage, p_values};
use super::statistic::{Covariance, Kernel, Statistics};
use crate::base::advice::Advice;
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::sample::{require_length, require_random_part};
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::Terms;
use crate::methods::prepare::{Prepared, Request};
use crate::numeric::lanes::Sparse;
use crate::numeric::least_squares::LEAST_DEGREES_OF_FREEDOM;
use crate::numeric::monte_carlo::Engine;

#[derive(Debug, Clone)]
pub struct Kpss {
    pub series: Series,
    pub terms: Terms,
    pub prepared: Prepared,
    pub left_out: Vec<String>,
    pub bandwidth: usize,
    pub residuals: Series,
    pub stat: Stat,
}

/// `bandwidth` defaults to ⌊4(n/100)^¼⌋. Without `reps` the p-value is the limiting one around a mean.
pub fn test_kpss(
    y: &Series,
    given_terms: &Terms,
    request: &Request,
    bandwidth: Option<usize>,
    reps: Option<usize>,
    engine: &Engine,
) -> Result<Kpss> {
    let (prepared, terms) = with_effects(y, given_terms, request, 0, engine)?;
    let y = terms.covered(y, 0)?;
    y.require_no_gaps()?;
    let bandwidth = bandwidth.unwrap_or((4.0 * (y.len() as f64 / 100.0).powf(0.25)) as usize);
    let needed = (terms.count(y.frequency()) + LEAST_DEGREES_OF_FREEDOM).max(bandwidth + 3);
    let method = format!("the KPSS test with bandwidth {bandwidth} and {terms}");
    require_length(
        &y,
        needed,
        &method,
        [
            Advice::LONGER_SAMPLE,
            Advice::SMALLER_BANDWIDTH.than(bandwidth),
            Advice::FEWER_TERMS.than(terms.count(y.frequency())),
        ],
    )?;
    require_random_part(&y)?;
    let stages = [Stage {
        filter: Sparse::unit(0),
        lags: 0,
        terms: terms.columns(&y, 0)?,
        statistics: Statistics::new(1, 1, Covariance::Full, Kernel::Bartlett, bandwidth)
            .testing(vec![vec![Sparse::unit(0)]]),
    }];
    let residuals = stages[0].residuals(&y)?;
    let statistics = stages[0].statistics_of(std::slice::from_ref(&residuals))?;
    Ok(Kpss {
        residuals: residual_series(&y, &residuals)?,
        stat: p_values(&stages, std::slice::from_ref(&y), &statistics, reps, engine)?[0],
        left_out: stages[0].terms.left_out.clone(),
        terms: given_terms.clone(),
        prepared,
        bandwidth,
        series: y,
    })
}
