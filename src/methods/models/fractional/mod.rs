//! Fractional integration at zero and at each seasonal frequency (Brendstrup and others 2001, section
//! 2.1.2): ρ(L) = (1 − L)^d₀·(1 + L)^d_π·∏(1 − 2cos ωⱼ·L + L²)^dⱼ, with zeros before the sample.

pub mod filter;
pub mod frequencies;
mod model;

pub use model::{Fractional, FractionalOptions, ORDER_BOUNDS};

use crate::base::advice::Advice;
use crate::base::error::Result;
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::regressors::Regressors;
use crate::methods::core::sample::{
    require_length, require_random_part, require_random_residuals, require_seasons,
};
use crate::methods::core::terms::Terms;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::least_squares::Fit;

/// With fewer years, too few frequencies lie between the seasonal ones to tell their orders apart.
const FEWEST_YEARS: usize = 5;
/// Observations beyond the coefficients.
const FEWEST_SPARE: usize = 12;

/// A series less the least-squares fit of its terms. That changes no estimate of the orders, and keeps
/// the filter's rounding small.
pub struct Detrended {
    pub series: Series,
    pub regressors: Regressors,
    pub fit: Fit,
    /// The largest residual.
    pub unit: f64,
    /// One for each coefficient of the terms, and then the residuals in that unit.
    pub columns: Vec<Vec<f64>>,
}

impl Detrended {
    pub fn new(y: &Series, terms: &Terms, order: usize, method: &str) -> Result<Self> {
        require_seasons(y, method)?;
        let series = terms.covered(y, 0)?;
        let seasons = y.frequency();
        series.require_no_gaps()?;
        let coefficients = terms.count(seasons) + seasons / 2 + 1 + order;
        let needed = (FEWEST_YEARS * seasons).max(coefficients + order + seasons + FEWEST_SPARE);
        let method = format!("{method} with {}", counted(order, "lag"));
        require_length(
            &series,
            needed,
            &method,
            [
                Advice::LONGER_SAMPLE,
                Advice::LOWER_ORDER.down_to(0).than(order),
                Advice::FEWER_TERMS,
            ],
        )?;
        require_random_part(&series)?;

        let regressors = terms.columns(&series, 0)?;
        regressors.require_room_for(6 * coefficients)?;
        let fit = regressors.fit(&series, series.values())?;
        let design = regressors.design(series.values());
        let residuals = fit.residuals(&design);
        require_random_residuals(&series, &residuals)?;
        let unit = largest_magnitude(&residuals);
        let mut columns: Vec<Vec<f64>> =
            fit.layout().into_iter().map(|coefficient| design.column_of(coefficient)).collect();
        columns.push(residuals.iter().map(|residual| residual / unit).collect());
        Ok(Self { series, regressors, fit, unit, columns })
    }
}
