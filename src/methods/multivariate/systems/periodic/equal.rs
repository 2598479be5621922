//! Tests that the seasons have one cointegrating vector, whatever their speeds of adjustment.

use super::Columns;
use crate::base::error::{Error, Result};
use crate::methods::core::simulation::Simulation;
use crate::methods::core::stat::{Stat, Tail};
use crate::methods::multivariate::systems::regression::Regression;
use crate::methods::multivariate::systems::vectors::scales;
use crate::numeric::Matrix;
use crate::numeric::dense::{add_scaled, dot};
use crate::numeric::least_squares::{Fit, regress_columns};
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::optimise::finite_differences::FiniteDifferences;
use crate::numeric::summary::position_of_least;

pub const USUAL_REPS: usize = 2000;

/// What the restriction costs in squared residuals, from the unrestricted fit alone: the Wald form
/// of the conditions that each season's coefficients be proportional to the vector.
struct Cost {
    /// For each season, the whitened coefficients on the levels: what whitens them, and beside one
    /// another how they move with the common coefficients and their estimates.
    seasons: Vec<(Matrix, Matrix)>,
}

impl Cost {
    fn new(fit: &Fit, scales: &[f64]) -> Option<Self> {
        let count = scales.len();
        let season = |season_fit: &crate::numeric::least_squares::SeasonFit| {
            let first = season_fit.columns.len().checked_sub(count)?;
            let mut weights =
                season_fit.own_factor.view((first, first), (count, count)).try_inverse()?;
            let common = fit.common.len();
            let mut moves =
                season_fit.shared_factor.rows(first, count).into_owned().insert_column(common, 0.0);
            (0..count).for_each(|k| {
                moves[(k, common)] = season_fit.coefficients[first + k] / fit.rss.sqrt()
            });
            let moves = &weights * moves;
            weights.column_iter_mut().zip(scales).for_each(|(mut column, scale)| column /= *scale);
            Some((weights, moves))
        };
        Some(Self { seasons: fit.seasons.iter().map(season).collect::<Option<_>>()? })
    }

    /// As a share of the unrestricted sum, for a vector on the series over their scales.
    fn at(&self, vector: &[f64]) -> f64 {
        let (count, width) = self.seasons[0].1.shape();
        let mut rows = Matrix::identity(width - 1 + self.seasons.len() * count, width);
        rows[(width - 1, width - 1)] = 0.0;
        for (season, (weights, moves)) in self.seasons.iter().enumerate() {
            let direction = (weights * Matrix::from_column_slice(count, 1, vector)).normalize();
            rows.rows_mut(width - 1 + season * count, count)
                .copy_from(&(moves - &direction * (direction.transpose() * moves)));
        }
        regress_columns(rows, width - 1).map_or(f64::NAN, |fit| fit.residuals[0].powi(2))
    }
}

/// The likelihood ratio, and the vector.
fn estimate(columns: &Columns, scales: &[f64]) -> Option<(f64, Vec<f64>)> {
    let fit = columns.design(&columns.levels, &[]).fit().ok()?;
    let cost = Cost::new(&fit, scales)?;
    let count = scales.len();
    // Each season's own vector is a candidate start. The search moves at right angles to the best,
    // in steps that the first season's data makes about equally telling.
    let of_series = |season: usize| {
        let levels = &fit.seasons[season].coefficients[fit.seasons[season].columns.len() - count..];
        levels
            .iter()
            .zip(scales)
            .map(|(coefficient, scale)| coefficient * scale)
            .collect::<Vec<f64>>()
    };
    let start = of_series(position_of_least(
        (0..fit.seasons.len()).map(|season| cost.at(&of_series(season))),
    ));
    let weights = &cost.seasons[0].0;
    let whitened = (weights * Matrix::from_column_slice(count, 1, &start)).normalize();
    let mut basis = Matrix::identity(count, count).insert_column(0, 0.0);
    basis.set_column(0, &whitened.column(0));
    let basis = weights.clone().try_inverse()? * basis.qr().q();
    let vector = |point: &[f64]| {
        // The angles keep every direction within reach.
        let length = dot(point, point).sqrt().max(1e-300);
        let mut vector: Vec<f64> = basis.column(0).iter().map(|x| x * length.cos()).collect();
        (1..count).for_each(|k| {
            add_scaled(
                &mut vector,
                point[k - 1] * length.sin() / length,
                basis.column(k).as_slice(),
            )
        });
        vector
    };
    let mut search = FiniteDifferences::new(
        |points: &[f64], values: &mut [f64]| {
            values
                .iter_mut()
                .zip(points.chunks(count - 1))
                .for_each(|(value, point)| *value = cost.at(&vector(point)))
        },
        vec![0.0; count - 1],
    );
    search.descend(200).then(|| {
        let found =
            vector(&search.point).into_iter().zip(scales).map(|(x, scale)| x / scale).collect();
        (fit.rows as f64 * search.value.ln_1p(), found)
    })
}

/// The samples keep the regressors and the first values, and draw the rest from the restricted fit.
pub fn test(
    regression: &Regression,
    columns: &Columns,
    lags: usize,
    reps: usize,
    engine: &Engine,
) -> Result<(Stat, Vec<f64>)> {
    let series = &regression.series;
    let scales = scales(&regression.series);
    let failed = || Error::numerics("the fit with one vector for all seasons did not converge");
    let (statistic, vector) = estimate(columns, &scales).ok_or_else(failed)?;
    let mut errors = [vec![0.0; columns.response.len()]];
    columns
        .levels
        .iter()
        .zip(&vector)
        .for_each(|(level, &weight)| add_scaled(&mut errors[0], weight, level));
    let design = columns.design(&errors, &[]);
    let fit = design.fit().map_err(|_| failed())?;
    let residuals = fit.residuals(&design);
    let sigma = fit.variance().sqrt();
    let y = &series[0];
    let seasons = y.frequency();
    let first = y.len() - residuals.len();
    let own_lags: Vec<f64> = (1..=lags)
        .map(|lag| fit.common[columns.fixed.common.len() + lag * series.len() - 1])
        .collect();

    let draw = |stream: &mut Stream| {
        // How far the sample departs from the data, as new shocks replace the residuals.
        let mut gap = vec![0.0; y.len()];
        for (t, residual) in (first..).zip(&residuals) {
            let speed = fit.seasons[y.season(t)].coefficients.last()? * vector[0];
            let lagged: f64 = (1..)
                .zip(&own_lags)
                .map(|(lag, phi)| phi * (gap[t - lag] - gap[t - lag - seasons]))
                .sum();
            gap[t] = (1.0 + speed) * gap[t - seasons] + lagged + sigma * stream.normal() - residual;
        }
        add_scaled(&mut gap, 1.0, y.values());
        let values: Vec<&[f64]> =
            [&gap[..]].into_iter().chain(series[1..].iter().map(|x| x.values())).collect();
        Some(estimate(&Columns::new(regression, &values, lags).ok()?, &scales)?.0)
    };
    let streams =
        Key::new("equal vectors").all(residuals.iter().take(64).map(|e| u64::from(*e > 0.0)));
    let design = regression.key()?.numbers(series.iter().flat_map(|y| y.values()));
    let simulation = Simulation {
        label: "simulating equal vectors",
        streams,
        design,
        reps,
        batch: 1,
        tails: &[Tail::Right],
    };
    Ok((
        simulation.test_one(statistic, engine, draw)?,
        vector[1..].iter().map(|weight| -weight / vector[0]).collect(),
    ))
}
