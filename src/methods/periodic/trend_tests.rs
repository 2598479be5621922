//! Restrictions on the seasonal trends of a model with unit roots (Paap and Franses 1999).
//!
//! Each says that certain sequences solve the model's recursion, which given those sequences is
//! linear in a season's intercept, slope and lags. The sequences are found by least squares.

use nalgebra::DVector;

use super::Par;
use super::dynamics::{Dynamics, season_before};
use super::unit_roots::Restricted;
use crate::base::error::{Error, Result};
use crate::numeric::Matrix;
use crate::numeric::dense::{cholesky, dot, solve_upper, solve_upper_transposed};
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

/// The parameters are g or c, then d, then the shared terms' z, then H; growth is per sample.
struct Problem {
    restriction: TrendRestriction,
    fit: Fit,
    order: usize,
    length: f64,
}

/// The best model with both the unit roots and a restriction on the trends.
pub struct RestrictedTrends {
    /// On the scale of [`Restricted::cost`].
    pub cost: f64,
    pub dynamics: Dynamics,
    /// H.
    pub solutions: Matrix,
}

/// One season's restrictions at a point, brought to independent ones of unit variance.
struct SeasonGaps {
    gaps: Vec<f64>,
    /// F′W, where the columns of W are the restrictions' weights on the coefficients.
    whitened: Matrix,
    /// The Cholesky factor of W′FF′W.
    factor: Matrix,
}

/// The model must have seasonal intercepts and trends.
pub fn restrict(
    par: &Par,
    unit_roots: &Restricted,
    restriction: TrendRestriction,
    engine: &Engine,
) -> Result<RestrictedTrends> {
    let y = &par.model.estimation.series;
    let mut solutions = vec![unit_roots.solutions.scale((y.frequency() as f64).sqrt())];
    solutions
        .extend((unit_roots.solutions.ncols() == 1).then(|| Matrix::repeat(y.frequency(), 1, 1.0)));
    restrict_from(par, y.values(), &solutions, &[1.0, 0.0, -3.0, 5.0], restriction, engine)
}

/// For any values on the model's dates. The searches start from each of `solutions`, with each of these
/// multiples of the slope of the values as the growth.
pub fn restrict_from(
    par: &Par,
    values: &[f64],
    solutions: &[Matrix],
    multiples: &[f64],
    restriction: TrendRestriction,
    engine: &Engine,
) -> Result<RestrictedTrends> {
    let (y, order) = (&par.model.estimation.series, par.model.dynamics.order());
    let seasons = y.frequency();
    // Both restrictions are free of level and units, and the optimiser wants numbers near one.
    let values = standardised(values);
    let fit = par
        .setup
        .fit(&values, order)
        .map_err(|failure| failure.explain(&par.model.estimation.regressors, y))?;
    let problem = Problem { restriction, fit, order, length: y.len() as f64 };

    let (shared, roots) = (problem.shared_places(), solutions[0].ncols());
    let block = |season: usize| {
        let rows = (0..=order.min(seasons - 1)).map(|lag| season_before(season, lag, seasons));
        let in_row =
            |row: usize| (0..roots).map(move |root| shared.end + root * seasons + row).chain([row]);
        rows.flat_map(in_row).chain(seasons..shared.end).collect()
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
    for solutions in solutions {
        for growth in multiples.iter().map(|multiple| multiple * line.common[0]) {
            let second = line.seasons.iter().map(|season| match restriction {
                TrendRestriction::NoQuadraticTrend => growth,
                TrendRestriction::CommonTrend => season.coefficients[0],
            });
            let mut start: Vec<f64> = second.chain([growth]).collect();
            start.resize(shared.end, 0.0);
            start.extend(solutions.iter());
            starts.push(start);
        }
    }
    let residuals = |block: usize, point: &[f64]| match block < seasons {
        true => Some(problem.gaps(block, point)?.gaps),
        false => Some(point[shared.clone()].to_vec()),
    };
    let descend = |(): &mut (), start: usize| {
        let mut objective = SumOfSquares::new(&blocks, residuals, starts[start].clone());
        minimise(&mut objective, 1e-11, 500).then(|| (objective.value(), objective.point))
    };
    let minima = engine.map("restricting the trends", starts.len(), || (), descend)?;
    let failure = || Error::numerics("the fit with restricted trends did not converge");
    let (cost, point) =
        minima.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0)).ok_or_else(failure)?;
    Ok(RestrictedTrends {
        cost,
        dynamics: problem.dynamics(&point).ok_or_else(failure)?,
        solutions: Matrix::from_column_slice(seasons, roots, &point[shared.end..]),
    })
}

impl Problem {
    fn shared_places(&self) -> std::ops::Range<usize> {
        let first = self.fit.seasons.len() + 1;
        first..first + self.fit.common.len()
    }

    fn sigma(&self) -> f64 {
        (self.fit.rss / self.fit.rows as f64).sqrt()
    }

    /// The lag coefficients, moved onto the restrictions at the least cost in fit.
    fn dynamics(&self, point: &[f64]) -> Option<Dynamics> {
        let shared = DVector::from_column_slice(&point[self.shared_places()]);
        let mut phi = Matrix::zeros(self.order, self.fit.seasons.len());
        for (season, fit) in self.fit.seasons.iter().enumerate() {
            let SeasonGaps { mut gaps, whitened, factor } = self.gaps(season, point)?;
            solve_upper(factor.as_slice(), gaps.len(), &mut gaps);
            let change =
                &fit.shared_factor * &shared - &fit.own_factor * whitened * DVector::from_vec(gaps);
            let coefficients =
                DVector::from_column_slice(&fit.coefficients) + change * self.sigma();
            phi.set_column(season, &coefficients.rows(coefficients.len() - self.order, self.order));
        }
        Some(Dynamics { phi })
    }

    fn gaps(&self, season: usize, point: &[f64]) -> Option<SeasonGaps> {
        const INTERCEPT: usize = 0;
        const SLOPE: usize = 1;
        let seasons = self.fit.seasons.len();
        let SeasonFit { coefficients, own_factor, shared_factor, .. } = &self.fit.seasons[season];
        let (second, growth) = (&point[..seasons], point[seasons] / self.length);
        let shared = &point[self.shared_places()];
        let solutions = point[self.shared_places().end..].chunks_exact(seasons);
        // Says that `path`, a function of the lag, solves the recursion with one term as its input.
        let restriction = |input: Option<usize>, path: &dyn Fn(usize) -> f64| {
            let mut weights: Vec<f64> =
                (0..coefficients.len() - self.order).map(|k| f64::from(input == Some(k))).collect();
            weights.extend((1..=self.order).map(path));
            (weights, path(0))
        };
        let before = |lag| season_before(season, lag, seasons);
        let mut restrictions = solutions
            .map(|solution| restriction(None, &|lag| solution[before(lag)]))
            .collect::<Vec<_>>();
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

        let sigma = self.sigma();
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
            SeasonGaps { gaps, whitened, factor: covariance }
        })
    }
}
