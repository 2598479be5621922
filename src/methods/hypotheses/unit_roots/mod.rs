//! Tests whose null is a unit root: HEGY, ADF, DHF and OCSB.
//!
//! Each regresses a difference of the series on terms, its own lags and some lagged levels, so
//! all go through the same steps and differ only in their [`equation::Equation`].

mod dating;
mod detrend;
mod equation;
mod hegy;
mod kernel;
mod koop_van_dijk;
mod null;
mod setup;
#[cfg(test)]
mod tests;

pub use detrend::Detrender;
pub use hegy::{Hegy, test_hegy, test_hegy_with_t_ratios};
pub use koop_van_dijk::{RootKinds, RootProbabilities, test_koop_van_dijk};

use equation::Equation;
use setup::Setup;

use super::troubles::{self, Trouble};
use crate::base::error::Result;
use crate::data::{Period, Series};
use crate::methods::core::breaks::Break;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::lags::Lags;
use crate::methods::core::sample::require_seasons;
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::Terms;
use crate::methods::prepare::prepare_for_test;
use crate::methods::prepare::{Prepared, Request};
use crate::numeric::monte_carlo::Engine;

/// What drives the simulated samples.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NullShocks {
    Normal,
    /// Residuals drawn from their own season (Burridge and Taylor 2004).
    Resampled,
    /// Each date's own residual with a random sign (Cavaliere, Skrobotov and Taylor 2019).
    Wild,
}

/// How the terms are taken out.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Detrending {
    /// They are among the regressors.
    Ols,
    /// First, after quasi-differencing.
    Gls,
    /// First, as the null would estimate a pattern, a drift and a break from the seasonal differences. That
    /// makes the test a Lagrange multiplier test.
    UnderNull,
}

#[derive(Debug, Clone)]
pub struct UnitRootOptions {
    pub lags: Lags,
    pub terms: Terms,
    pub request: Request,
    pub white_errors: bool,
    pub detrending: Detrending,
    pub shift: Break,
    pub shocks: NullShocks,
    pub reps: usize,
    pub level: f64,
}

impl UnitRootOptions {
    /// Least squares with classic standard errors and simulated p-values.
    pub fn plain(lags: Lags, terms: Terms, reps: usize, level: f64) -> Self {
        Self {
            lags,
            terms,
            request: Request::default(),
            white_errors: false,
            detrending: Detrending::Ols,
            shift: Break::Absent,
            shocks: NullShocks::Normal,
            reps,
            level,
        }
    }
}

#[derive(Debug, Clone)]
pub struct UnitRootTest {
    /// Less its effects.
    pub series: Series,
    pub prepared: Prepared,
    /// With the largest automatic lag filled in.
    pub options: UnitRootOptions,
    pub lags: usize,
    pub break_date: Option<Period>,
    pub residuals: Series,
    pub left_out: Vec<String>,
    /// The bootstrap's lag polynomial was explosive, and was shrunk.
    pub was_shrunk: bool,
    /// One for each hypothesis of the equation.
    pub stats: Vec<Stat>,
}

impl UnitRootTest {
    /// A moving average only matters at the frequencies that are tested, and where it could have
    /// caused a rejection at zero.
    pub fn troubles(
        &self,
        tests_seasons: bool,
        rejects_at_zero: bool,
        engine: &Engine,
    ) -> Result<Vec<Trouble>> {
        let mut found = troubles::in_residuals(&self.residuals, 1);
        if tests_seasons {
            found.extend(troubles::seasonal_moving_average(&self.series, engine)?);
        }
        if rejects_at_zero {
            found.extend(troubles::regular_moving_average(&self.series, engine)?);
        }
        found.extend(troubles::autocorrelation(&self.residuals, self.lags));
        Ok(found)
    }
}

/// The augmented Dickey–Fuller t.
pub fn test_adf(y: &Series, options: &UnitRootOptions, engine: &Engine) -> Result<UnitRootTest> {
    run(Equation::adf(), y, options, engine)
}

/// The t of y[t − S] (Dickey, Hasza and Fuller 1984).
pub fn test_dhf(y: &Series, options: &UnitRootOptions, engine: &Engine) -> Result<UnitRootTest> {
    require_seasons(y, "the DHF test")?;
    run(Equation::dhf(y.frequency()), y, options, engine)
}

/// The t of Δ_S y[t − 1], that of Δy[t − S], and their F (Osborn, Chui, Smith and Birchenhall 1988).
pub fn test_ocsb(y: &Series, options: &UnitRootOptions, engine: &Engine) -> Result<UnitRootTest> {
    require_seasons(y, "the OCSB test")?;
    run(Equation::ocsb(y.frequency()), y, options, engine)
}

fn run(
    equation: Equation,
    y: &Series,
    options: &UnitRootOptions,
    engine: &Engine,
) -> Result<UnitRootTest> {
    let prepared = prepare_for_test(y, &options.request, &options.terms, engine)?;
    let options = UnitRootOptions { terms: options.terms.and(&prepared.hidden), ..options.clone() };
    let mut setup = Setup::new(equation, &prepared.linearized()?, &options)?;
    setup.repeat_removal_of(&prepared.effects.effects)?;
    let mut x = setup.tested_values();
    setup.detrend(&mut x);
    let choice = setup.choose(&x)?;
    let fit = setup.fit(&x, choice)?;
    let source = null::Source::new(&setup, &x, choice)?;
    Ok(UnitRootTest {
        stats: null::simulate(&setup, &source, engine)?.test(&fit.statistics),
        was_shrunk: source.was_shrunk(),
        lags: choice.lags,
        break_date: choice.break_at.map(|position| setup.series.period(position)),
        residuals: residual_series(&setup.series, &fit.residuals)?,
        left_out: fit.left_out,
        options: setup.options,
        series: setup.series,
        prepared,
    })
}
