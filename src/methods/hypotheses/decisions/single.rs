//! Kunst's statistics and prior for one series (equations 8 to 11).

use super::regression::{QUARTERS, filters, require_usable, stationary_coefficients, wave_columns};
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::residuals::usual_ljung_box;
use crate::methods::core::stat::Stat;
use crate::numeric::lag_products::{Filters, KeptTerms, LagProducts};
use crate::numeric::lanes::{Lanes, Real, inner};
use crate::numeric::least_squares::Design;
use crate::numeric::monte_carlo::Stream;
use crate::numeric::samples::{Recursion, Samples, Shape};
use crate::numeric::symmetric::{Symmetric, grow};

/// The first differences are an autoregression of this order.
const ORDER: usize = 3;

/// c₁ and c₂, from the factors of the waves and the columns of [`filters`].
#[inline(always)]
fn statistics<R: Real>(factors: &Symmetric<R>, rows: usize, scratch: &mut Vec<R>) -> [R; 2] {
    let response = factors.size() - 1;
    let estimates = grow(scratch, response);
    factors.coefficients(response, estimates);
    let levels = &estimates[response - 3..];
    let waves = &estimates[1..QUARTERS];
    let variance = factors.pivot(response) * (1.0 / (rows - response) as f64);
    [inner(levels, levels).map(f64::sqrt), (inner(waves, waves) / variance).map(f64::sqrt)]
}

/// With the Ljung–Box test of the residuals.
pub fn statistics_of(y: &Series, lags: usize) -> Result<(Vec<f64>, Result<Stat>)> {
    require_usable(y, "Kunst's rule", 1, lags)?;
    let filtered = filters(lags).apply(&[&y.changes()]);
    let columns = [wave_columns(filtered[0].len()), filtered].concat();
    let design = Design::of_last(&columns);
    let (factors, fit) = (design.decompose().and_then(|all| Ok((all.factors()?, all.fit(None)?))))
        .map_err(|failure| Error::from(failure).within(y.name()))?;
    let check = usual_ljung_box(&fit.residuals(&design), QUARTERS, ORDER + lags);
    Ok((statistics(&factors, fit.rows, &mut Vec::new()).to_vec(), check))
}

#[derive(Clone)]
pub struct Kernel {
    rows: usize,
    filters: Filters,
    terms: KeptTerms,
    process: Recursion,
    pub samples: Samples,
    products: LagProducts,
    factors: Symmetric<Lanes>,
    estimates: Vec<Lanes>,
}

impl Kernel {
    pub fn new(rows: usize, lags: usize) -> Self {
        let shape = Shape::single(ORDER + lags + rows, QUARTERS);
        Self {
            rows,
            filters: filters(lags),
            terms: KeptTerms::new(&wave_columns(rows), shape),
            process: Recursion::new(1, ORDER, QUARTERS, ORDER + lags),
            samples: Samples::new(shape),
            products: LagProducts::default(),
            factors: Symmetric::default(),
            estimates: Vec::new(),
        }
    }

    /// The classes are no seasonality, unit roots and seasonal intercepts.
    #[inline(always)]
    pub fn run(&mut self, classes: &[usize], streams: &mut [Stream]) -> [Lanes; 2] {
        for (lane, (&class, stream)) in classes.iter().zip(&mut *streams).enumerate() {
            let mut phi = [0.0; ORDER];
            let mut intercepts = [stream.normal(); QUARTERS];
            match class {
                0 => phi.copy_from_slice(&stationary_coefficients(ORDER, stream)),
                1 => phi = [-1.0; ORDER],
                _ => stream.fill_normal(&mut intercepts[1..]),
            }
            (1..).zip(phi).for_each(|(lag, phi)| self.process.weight(0, 0, lag).0[lane] = phi);
            self.process
                .inputs
                .iter_mut()
                .zip(intercepts)
                .for_each(|(input, intercept)| input.0[lane] = intercept);
        }
        self.samples.draw(&self.process, streams, Stream::fill_normal);
        self.products.load(&self.samples, &self.filters);
        self.products.with_terms(&self.samples, &self.filters, &self.terms, &mut self.factors);
        self.factors.factorise();
        statistics(&self.factors, self.rows, &mut self.estimates)
    }
}
