//! The posterior probability of a unit root at each frequency, in the HEGY regression with drifting
//! intercepts (Koop and van Dijk 2000; equation 45 of Brendstrup and others 2001).
//!
//! At frequency ω the errors have the covariance V = I + qK, with K = c·min(t, u)·cos ω(t − u). The filter
//! F of that frequency's roots makes FVF′ banded, so each q costs one regression.

use std::f64::consts::PI;

use statrs::function::gamma::ln_gamma;

use super::UnitRootOptions;
use super::equation::Equation;
use super::setup::Setup;
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::Series;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::sample::require_seasons;
use crate::methods::prepare::Prepared;
use crate::methods::prepare::prepare_for_test;
use crate::numeric::banded::BandFactor;
use crate::numeric::dense::{sum_of_squares, triangularise};
use crate::numeric::fourier::{radians, roots_at};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::{product, seasonal_factor};

/// The integral over q is a sum over ln q, from the first of these in so many steps of this size.
const LOWEST_LOG_RATIO: f64 = -20.0;
const STEPS: usize = 128;
const STEP: f64 = 0.25;
/// Each frequency costs some hundred regressions with twice as many columns as seasons.
const MOST_SEASONS: usize = 60;

/// Posterior probabilities, which add up to one.
#[derive(Debug, Clone, Copy)]
pub struct RootKinds {
    pub none: f64,
    pub drifting_intercepts: f64,
    pub autoregressive: f64,
    pub both: f64,
}

impl RootKinds {
    pub fn any(&self) -> f64 {
        1.0 - self.none
    }
}

#[derive(Debug, Clone)]
pub struct RootProbabilities {
    /// Less its effects.
    pub series: Series,
    pub prepared: Prepared,
    /// With the largest automatic lag filled in.
    pub options: UnitRootOptions,
    pub lags: usize,
    /// They come from least squares, with fixed intercepts.
    pub residuals: Series,
    pub left_out: Vec<String>,
    /// By cycles a year, from zero.
    pub by_frequency: Vec<RootKinds>,
}

pub fn test_koop_van_dijk(
    y: &Series,
    options: &UnitRootOptions,
    engine: &Engine,
) -> Result<RootProbabilities> {
    let seasons = y.frequency();
    require_seasons(y, "the test of Koop and van Dijk")?;
    if y.len() > limits::PARAMETRIC_LENGTH || seasons > MOST_SEASONS {
        bail!(
            "this series is past the limit of {} observations or {MOST_SEASONS} seasons for this \
             test",
            grouped(limits::PARAMETRIC_LENGTH);
            "use `test hegy`, or `aggregate` it"
        );
    }
    let prepared = prepare_for_test(y, &options.request, &options.terms, engine)?;
    let options = UnitRootOptions { terms: options.terms.and(&prepared.hidden), ..options.clone() };
    let equation = Equation { name: "Koop–van Dijk", ..Equation::hegy(seasons) };
    let setup = Setup::new(equation, &prepared.linearized()?, &options)?;
    let x = setup.tested_values();
    let choice = setup.choose(&x)?;
    let fit = setup.fit(&x, choice)?;

    let (regressors, left) = setup.regression(&x, setup.terms(choice)?, choice.lags)?;
    let columns: Vec<Vec<f64>> = regressors.design(&left).dense_columns(left.len()).collect();
    let first_level = columns.len() - choice.lags - seasons;
    let weigh = |(): &mut (), cycles: usize| {
        let levels = setup.equation.hypotheses[cycles].levels();
        let mut ordered = columns.clone();
        ordered[first_level + levels.start..].rotate_left(levels.len());
        ordered.push(left.clone());
        Frequency::new(&ordered, cycles, seasons).kinds(engine)
    };
    Ok(RootProbabilities {
        by_frequency: engine.try_map("weighing each frequency", seasons / 2 + 1, || (), weigh)?,
        lags: choice.lags,
        residuals: residual_series(&setup.series, &fit.residuals)?,
        left_out: fit.left_out,
        options: setup.options,
        series: setup.series,
        prepared,
    })
}

struct Frequency {
    cycles: usize,
    seasons: usize,
    filter: Vec<f64>,
    rows: usize,
    /// After the filter: the other regressors, this frequency's levels, and the left side.
    columns: Vec<f64>,
}

/// The logarithms of the marginal likelihoods at one q.
struct Evidence {
    without_root: f64,
    with_root: f64,
}

impl Frequency {
    fn new(columns: &[Vec<f64>], cycles: usize, seasons: usize) -> Self {
        let filter = seasonal_factor(cycles, seasons, 1.0);
        let rows = columns[0].len();
        let columns = columns
            .iter()
            .flat_map(|column| product(column, &filter).into_iter().take(rows))
            .collect();
        Self { cycles, seasons, filter, rows, columns }
    }

    fn roots(&self) -> usize {
        roots_at(self.cycles, self.seasons)
    }

    /// An entry of FVF′. The filter leaves of a drifting wave its last shock, or for a pair its last two.
    fn covariance(&self, ratio: f64, row: usize, back: usize) -> f64 {
        let noise: f64 = self
            .filter
            .iter()
            .zip(&self.filter[back..])
            .take(row - back + 1)
            .map(|(a, b)| a * b)
            .sum();
        let drift = match (self.roots(), back) {
            (1, 0) => 1.0,
            (2, 0) if row == 0 => 2.0,
            (2, 0) => 4.0,
            (2, 1) => -2.0 * radians(self.cycles, self.seasons).cos(),
            _ => 0.0,
        };
        noise + ratio * drift
    }

    fn evidence(&self, ratio: f64) -> Option<Evidence> {
        let rows = self.rows;
        let roots = self.roots();
        let factor = BandFactor::new(rows, roots, |row, back| self.covariance(ratio, row, back))?;
        let mut triangle = self.columns.clone();
        triangle.chunks_exact_mut(rows).for_each(|column| factor.whiten(column));
        triangularise(&mut triangle, rows);

        let regressors = triangle.len() / rows - 1;
        let log_pivot = |column: usize| triangle[column * (rows + 1)].abs().ln();
        let df = (rows - regressors) as f64;
        let c = roots as f64;
        let without_root = -factor.log_determinant() / 2.0
            - (0..regressors).map(log_pivot).sum::<f64>()
            - df * log_pivot(regressors);

        // Savage–Dickey: the levels' Student posterior density at zero, over their uniform prior on ±2c/S.
        let left = &triangle[regressors * rows..][regressors - roots..=regressors];
        let distance = sum_of_squares(&left[..roots]) / left[roots].powi(2);
        let precision: f64 = (regressors - roots..regressors)
            .map(|level| log_pivot(level) - log_pivot(regressors))
            .sum();
        let posterior = ln_gamma((df + c) / 2.0) - ln_gamma(df / 2.0) - c / 2.0 * PI.ln()
            + precision
            - (df + c) / 2.0 * distance.ln_1p();
        let with_root = without_root + posterior + c * (4.0 * c / self.seasons as f64).ln();
        with_root.is_finite().then_some(Evidence { without_root, with_root })
    }

    fn kinds(&self, engine: &Engine) -> Result<RootKinds> {
        let evidence = |ratio: f64| {
            engine.check_interrupt()?;
            self.evidence(ratio).ok_or_else(|| {
                Error::numerics("the regressors are collinear once the intercepts drift")
                    .advise([Advice::FEWER_LAGS, Advice::FEWER_TERMS])
            })
        };
        let fixed = evidence(0.0)?;
        let mut drifting = Vec::new();
        for step in 0..=STEPS {
            // θ = q/(1 + q) is uniform, and dθ = θ(1 − θ)·d ln q.
            let ratio = (LOWEST_LOG_RATIO + STEP * step as f64).exp();
            drifting.push((STEP * ratio / (1.0 + ratio).powi(2), evidence(ratio)?));
        }
        let all = drifting.iter().map(|(_, evidence)| evidence).chain([&fixed]);
        let largest = all
            .map(|evidence| evidence.without_root.max(evidence.with_root))
            .fold(f64::NEG_INFINITY, f64::max);
        let integral = |part: fn(&Evidence) -> f64| {
            drifting
                .iter()
                .map(|(weight, evidence)| weight * (part(evidence) - largest).exp())
                .sum()
        };
        let weights: [f64; 4] = [
            (fixed.without_root - largest).exp(),
            integral(|evidence| evidence.without_root),
            (fixed.with_root - largest).exp(),
            integral(|evidence| evidence.with_root),
        ];
        let [none, drifting_intercepts, autoregressive, both] =
            weights.map(|weight| weight / weights.iter().sum::<f64>());
        Ok(RootKinds { none, drifting_intercepts, autoregressive, both })
    }
}
