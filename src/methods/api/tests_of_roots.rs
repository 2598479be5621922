use super::inputs::{public, within};
use super::{Error, Options, Series, Terms};
use crate::methods::core::breaks::Break;
use crate::methods::core::stat::{self, Criterion};
use crate::methods::hypotheses::stability::{
    CanovaHansenOptions, Covariance, Kernel, test_canova_hansen,
};
use crate::methods::hypotheses::unit_roots::{UnitRootOptions, test_adf, test_hegy};
use crate::methods::multivariate::systems::{SystemOptions, test_seasonal_cointegration};

const USUAL_REPS: usize = 20_000;

/// A test statistic with its p-value.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Stat {
    /// Its value on the data.
    pub statistic: f64,
    /// A simulated one is (1 + draws as extreme)/(1 + draws).
    pub p: f64,
    /// At 1%, 5% and 10%.
    pub critical_values: [f64; 3],
}

impl Stat {
    pub(super) fn of(stat: &stat::Stat) -> Self {
        Self { statistic: stat.statistic, p: stat.p, critical_values: stat.critical_values() }
    }
}

fn unit_root_options(options: &Options, terms: Terms) -> UnitRootOptions {
    let reps = options.reps.unwrap_or(USUAL_REPS);
    UnitRootOptions::plain(
        options.lags_by(Criterion::Aic),
        options.terms_or(terms),
        reps,
        options.level,
    )
}

/// The augmented Dickey–Fuller t, as `test adf` gives it.
pub fn adf(y: &Series, options: &Options) -> Result<Stat, Error> {
    let test = test_adf(&y.0, &unit_root_options(options, Terms::Trend), &options.engine()?);
    Ok(Stat::of(&public(test)?.stats[0]))
}

/// The result of [`hegy`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Hegy {
    /// At 0, 1, … cycles a year: t at frequencies 0 and π, and else F.
    pub by_frequency: Vec<Stat>,
    /// F for all the seasonal frequencies.
    pub seasonal: Stat,
    /// F for all frequencies.
    pub all: Stat,
    /// As given or chosen.
    pub lags: usize,
    /// The cycles a year at which a unit root is not rejected.
    pub unit_roots: Vec<usize>,
    /// The coefficients, from lag 0, of the filter that removes those roots.
    pub filter: Vec<f64>,
}

/// Tests for a unit root at zero and at each seasonal frequency, as `test hegy` does.
pub fn hegy(y: &Series, options: &Options) -> Result<Hegy, Error> {
    let test = public(test_hegy(
        &y.0,
        &unit_root_options(options, Terms::SeasonalAndTrend),
        &options.engine()?,
    ))?;
    Ok(Hegy {
        by_frequency: test.by_frequency().iter().map(Stat::of).collect(),
        seasonal: Stat::of(&test.seasonal()),
        all: Stat::of(&test.all()),
        lags: test.0.lags,
        unit_roots: test.unit_roots(),
        filter: test.filter(),
    })
}

/// The result of [`canova_hansen`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CanovaHansen {
    /// For each season's intercept.
    pub seasons: Vec<Stat>,
    /// At 1, 2, … cycles a year.
    pub by_frequency: Vec<Stat>,
    /// For all the seasonal frequencies.
    pub seasonal: Stat,
}

/// Tests whether a seasonal pattern is stable, as `test canova_hansen` does.
pub fn canova_hansen(y: &Series, options: &Options) -> Result<CanovaHansen, Error> {
    let inner_options = CanovaHansenOptions {
        lags: within("lags", options.lags.unwrap_or(0), 0..=1)?,
        terms: options.terms_or(Terms::Seasonal),
        request: Default::default(),
        bandwidth: None,
        kernel: Kernel::Bartlett,
        covariance: Covariance::Full,
        prefilter: false,
        shift: Break::Absent,
        reps: Some(options.reps.unwrap_or(USUAL_REPS)),
    };
    let test =
        public(test_canova_hansen(std::slice::from_ref(&y.0), &inner_options, &options.engine()?))?;
    let [seasons, by_frequency] =
        [&test.seasons, &test.by_frequency].map(|all| all.iter().map(Stat::of).collect());
    Ok(CanovaHansen { seasons, by_frequency, seasonal: Stat::of(&test.seasonal) })
}

/// One frequency's part of [`seasonal_cointegration`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CointegratingRank {
    /// The squared canonical correlations, largest first.
    pub eigenvalues: Vec<f64>,
    /// For rank 0, 1, …
    pub trace: Vec<Stat>,
    /// The first that is not rejected.
    pub rank: usize,
}

/// The trace tests at 0, 1, … cycles a year, as `test seasonal_cointegration` gives them.
pub fn seasonal_cointegration(
    series: &[Series],
    options: &Options,
) -> Result<Vec<CointegratingRank>, Error> {
    let lags = options.lags_by(Criterion::Bic);
    let terms = options.terms_or(Terms::Seasonal);
    let inner_options = SystemOptions { lags, terms, reps: options.reps, level: options.level };
    let series: Vec<_> = series.iter().map(|y| y.0.clone()).collect();
    let test =
        public(test_seasonal_cointegration(&series, &inner_options, false, &options.engine()?))?;
    let each = test.by_frequency.into_iter().map(|(tests, _)| CointegratingRank {
        trace: tests.trace.iter().map(Stat::of).collect(),
        eigenvalues: tests.eigenvalues,
        rank: tests.rank,
    });
    Ok(each.collect())
}
