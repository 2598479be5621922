//! Restrictions on the seasonal trends of a model with one unit root (Paap and Franses 1999).
//!
//! Each says that certain sequences solve the model's recursion, which given those sequences is
//! linear in a season's intercept, slope and lags. The sequences are found by least squares.

use super::Par;
use super::dynamics::season_before;
use super::unit_roots::Restricted;
use crate::error::{Error, Result};
use crate::numeric::Matrix;
use crate::numeric::dense::{cholesky, dot, solve_upper_transposed};
use crate::numeric::least_squares::{Design, Fit, SeasonFit};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::newton::{Objective, SumOfSquares, minimise};
use crate::numeric::summary::standardised;

#[derive(Clone, Copy, PartialEq)]
pub enum TrendRestriction {
    /// The slopes lie in the range of Φ(1): some seasonal growth rates g solve the recursion.
    NoQuadraticTrend,
    /// φₛ(L)(y − cₛ − d·t) = ε.
    CommonTrend,
}

/// The parameters are H, then g or c, then d, then the shared terms' z; growth is per sample.
struct Problem {
    restriction: TrendRestriction,
    fit: Fit,
    order: usize,
    length: f64,
}

/// The cost of the restriction together with one unit root, on the scale of [`Restricted::cost`].
/// The model must have seasonal intercepts and trends.
pub fn cost(
    par: &Par,
    one_root: &Restricted,
    restriction: TrendRestriction,
    engine: &Engine,
) -> Result<f64> {
    let (y, order) = (&par.model.estimation.series, par.model.dynamics.order());
    let seasons = y.frequency();
    // Both restrictions are free of level and units, and the optimiser wants numbers near one.
    let values = standardised(y.values());
    let fit = par
        .setup
        .fit(&values, order)
        .map_err(|failure| failure.explain(&par.model.estimation.regressors, y))?;
    let problem = Problem { restriction, fit, order, length: y.len() as f64 };

    let shared = 2 * seasons + 1..2 * seasons + 1 + problem.fit.common.len();
    let block = |season: usize| {
        let rows = (0..=order.min(seasons - 1)).map(|lag| season_before(season, lag, seasons));
        rows.flat_map(|row| [row, seasons + row]).chain(2 * seasons..shared.end).collect()
    };
    let blocks: Vec<Vec<usize>> =
        (0..seasons).map(block).chain([shared.clone().collect()]).collect();

    let (ones, time) =
        (vec![1.0; y.len()], (1..=y.len()).map(|t| t as f64 / problem.length).collect::<Vec<_>>());
    let line = Design {
        seasons,
        first_season: y.season(0),
        by_season: vec![&ones],
        common: vec![&time],
        response: &values,
    }
    .fit()?;
    let mut starts = Vec::new();
    for solution in
        [one_root.solutions.scale((seasons as f64).sqrt()), Matrix::repeat(seasons, 1, 1.0)]
    {
        for growth in [1.0, 0.0, -3.0, 5.0].map(|multiple| multiple * line.common[0]) {
            let second = line.seasons.iter().map(|season| match restriction {
                TrendRestriction::NoQuadraticTrend => growth,
                TrendRestriction::CommonTrend => season.coefficients[0],
            });
            let mut start: Vec<f64> =
                solution.iter().copied().chain(second).chain([growth]).collect();
            start.resize(shared.end, 0.0);
            starts.push(start);
        }
    }
    let residuals = |block: usize, point: &[f64]| match block < seasons {
        true => problem.residuals(block, point),
        false => Some(point[shared.clone()].to_vec()),
    };
    let descend = |(): &mut (), start: usize| {
        let mut objective = SumOfSquares::new(&blocks, residuals, starts[start].clone());
        minimise(&mut objective, 1e-11, 500).then(|| objective.value())
    };
    let minima = engine.map("restricting the trends", starts.len(), || (), descend)?;
    minima
        .into_iter()
        .flatten()
        .min_by(f64::total_cmp)
        .ok_or_else(|| Error::numerics("the restricted fit did not converge"))
}

impl Problem {
    /// One season's gaps from the restrictions, scaled to unit variance.
    fn residuals(&self, season: usize, point: &[f64]) -> Option<Vec<f64>> {
        const INTERCEPT: usize = 0;
        const SLOPE: usize = 1;
        let seasons = self.fit.seasons.len();
        let SeasonFit { coefficients, own_factor, shared_factor, .. } = &self.fit.seasons[season];
        let (solution, second, growth) =
            (&point[..seasons], &point[seasons..], point[2 * seasons] / self.length);
        let shared = &point[2 * seasons + 1..];

        // Says that `path`, a function of the lag, solves the recursion with one term as its input.
        let restriction = |input: Option<usize>, path: &dyn Fn(usize) -> f64| {
            let mut weights: Vec<f64> =
                (0..coefficients.len() - self.order).map(|k| f64::from(input == Some(k))).collect();
            weights.extend((1..=self.order).map(path));
            (weights, path(0))
        };
        let before = |lag| season_before(season, lag, seasons);
        let mut restrictions = vec![restriction(None, &|lag| solution[before(lag)])];
        match self.restriction {
            TrendRestriction::NoQuadraticTrend => {
                restrictions
                    .push(restriction(Some(SLOPE), &|lag| second[before(lag)] / self.length));
            }
            TrendRestriction::CommonTrend => restrictions.extend([
                restriction(Some(SLOPE), &|_| growth),
                restriction(Some(INTERCEPT), &|lag| second[before(lag)] - growth * lag as f64),
            ]),
        }

        let sigma = (self.fit.rss / self.fit.rows as f64).sqrt();
        let count = restrictions.len();
        let weights = Matrix::from_fn(coefficients.len(), count, |k, r| restrictions[r].0[k]);
        let (whitened, loadings) = (own_factor.tr_mul(&weights), shared_factor.tr_mul(&weights));
        let mut covariance = whitened.tr_mul(&whitened);
        let gap = |(r, (weights, target)): (usize, &(Vec<f64>, f64))| {
            (dot(weights, coefficients) - target) / sigma
                + dot(shared, loadings.column(r).as_slice())
        };
        let mut gaps: Vec<f64> = restrictions.iter().enumerate().map(gap).collect();
        cholesky(covariance.as_mut_slice(), count).then(|| {
            solve_upper_transposed(covariance.as_slice(), count, &mut gaps);
            gaps
        })
    }
}
