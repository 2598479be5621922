//! One regression and the statistics of its residuals, on the user's data and on simulated samples.

use super::statistic::{Scratch, Statistics};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::sample::{require_random_residuals, require_simulable};
use crate::methods::core::simulation::Simulation;
use crate::methods::core::stat::{Stat, Tail};
use crate::numeric::dense::largest_magnitude;
use crate::numeric::distribution::Distribution;
use crate::numeric::lanes::{LANES, Lanes, Real, Sparse, inner, vectorised};
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::projection::Projection;
use crate::numeric::symmetric::{grow, zeros};

pub struct Stage {
    /// Applied to each series first.
    pub filter: Sparse,
    /// 1 to regress the filtered series on its own lag too, else 0.
    pub lags: usize,
    /// For the rows that the filter and the lag leave.
    pub terms: Regressors,
    pub statistics: Statistics,
}

#[derive(Default)]
struct Replication {
    draws: Vec<f64>,
    samples: Vec<Lanes>,
    filtered: Vec<Lanes>,
    residuals: Vec<Lanes>,
    coefficients: Vec<Lanes>,
    scratch: Scratch<Lanes>,
    statistics: Vec<Lanes>,
}

impl Stage {
    /// Writes the filtered values for the rows and the lag.
    #[inline(always)]
    fn filter_into<R: Real>(&self, values: &[R], filtered: &mut [R]) {
        let first = values.len() - filtered.len();
        for &(lag, weight) in &self.filter.0 {
            for (sum, &value) in filtered.iter_mut().zip(&values[first - lag..]) {
                *sum += value * weight;
            }
        }
    }

    /// By QR.
    pub fn residuals(&self, y: &Series) -> Result<Vec<f64>> {
        let mut filtered = vec![0.0; self.terms.row_count() + self.lags];
        self.filter_into(y.values(), &mut filtered);
        let mut regressors = self.terms.clone();
        if self.lags > 0 {
            regressors
                .common
                .push(Column::new("lag 1".into(), filtered[..filtered.len() - 1].to_vec()));
        }
        let response = &filtered[self.lags..];
        let residuals = regressors.fit(y, response)?.residuals(&regressors.design(response));
        require_random_residuals(y, &residuals)?;
        Ok(residuals)
    }

    /// Computes the statistics from each member's residuals.
    pub fn statistics_of(&self, residuals: &[Vec<f64>]) -> Result<Vec<f64>> {
        let scaled = residuals.iter().flat_map(|of_member| {
            let scale = largest_magnitude(of_member);
            of_member.iter().map(move |residual| residual / scale)
        });
        let mut statistics = Vec::new();
        self.statistics.compute(
            &scaled.collect::<Vec<f64>>(),
            &mut Scratch::default(),
            &mut statistics,
        );
        if !statistics.iter().all(|statistic| statistic.is_finite()) {
            bail!(
                "the residuals repeat one another, so their long-run covariance cannot be \
                 estimated";
                [
                    Advice::plain("leave out a series that follows from the others"),
                    Advice::SMALLER_BANDWIDTH,
                    Advice::set("covariance", "pooled"),
                ]
            );
        }
        Ok(statistics)
    }

    #[inline(always)]
    fn replicate(&self, projection: &Projection, length: usize, state: &mut Replication) {
        let Replication { samples, filtered, residuals, coefficients, scratch, statistics, .. } =
            state;
        let rows = self.terms.row_count();
        let residuals = grow(residuals, samples.len() / length * rows);
        for (sample, sample_residuals) in
            samples.chunks_exact(length).zip(residuals.chunks_exact_mut(rows))
        {
            let filtered = zeros(filtered, rows + self.lags);
            self.filter_into(sample, filtered);
            sample_residuals.copy_from_slice(&filtered[self.lags..]);
            projection.remove_from(sample_residuals, coefficients);
            if self.lags > 0 {
                let lagged = &mut filtered[..rows];
                projection.remove_from(lagged, coefficients);
                let slope = inner(sample_residuals, lagged) / inner(lagged, lagged);
                sample_residuals
                    .iter_mut()
                    .zip(&*lagged)
                    .for_each(|(residual, &lag)| *residual -= slope * lag);
            }
        }
        self.statistics.compute(residuals, scratch, statistics);
    }
}

/// Gives the statistics of all stages their p-values: from `reps` samples of independent normal
/// values like `members`, or without `reps` from the limiting distribution.
pub fn p_values(
    stages: &[Stage],
    members: &[Series],
    statistics: &[f64],
    reps: Option<usize>,
    engine: &Engine,
) -> Result<Vec<Stat>> {
    let Some(reps) = reps else {
        let dimensions = stages.iter().flat_map(|stage| stage.statistics.degrees_of_freedom());
        return Ok(statistics
            .iter()
            .zip(dimensions)
            .map(|(&x, df)| Stat::new(x, Distribution::VonMises(df)))
            .collect());
    };
    let length = members[0].len();
    let values = members[0].len() * members.len();
    let streams = Key::new("stability").sizes([length, members.len()]);
    let design = stages
        .iter()
        .fold(streams, |key, stage| stage.statistics.key(stage.terms.key(key)).sizes([stage.lags]));
    let label = "simulating the stability test";
    let tails = &vec![Tail::Right; statistics.len()];
    let job = |projections: &Vec<Projection>,
               state: &mut Replication,
               streams: &mut [Stream],
               draws: &mut [f64]| {
        for (lane, stream) in streams.iter_mut().enumerate() {
            stream.fill_normal(grow(&mut state.draws, values));
            grow(&mut state.samples, values)
                .iter_mut()
                .zip(&state.draws)
                .for_each(|(lanes, &draw)| lanes.0[lane] = draw);
        }
        state.statistics.clear();
        for (stage, projection) in stages.iter().zip(projections) {
            vectorised!(stage.replicate(projection, length, state));
        }
        for (lane, draws) in draws.chunks_exact_mut(statistics.len()).enumerate() {
            draws.iter_mut().zip(&state.statistics).for_each(|(draw, lanes)| *draw = lanes.0[lane]);
        }
    };
    let projections = || {
        require_simulable(stages[0].terms.row_count())?;
        Ok(stages
            .iter()
            .map(|stage| Projection::new(&stage.terms.design(&[]), stage.terms.row_count()))
            .collect())
    };
    let nulls = Simulation { label, streams, design, reps, batch: LANES, tails }.run(
        engine,
        projections,
        |_| Replication::default(),
        job,
    )?;
    Ok(nulls.test(statistics))
}

#[cfg(test)]
mod tests {
    use super::super::{Covariance, Kernel};
    use super::*;
    use crate::data::{Calendar, Label};
    use crate::methods::core::terms::{Presence, Terms};

    #[test]
    fn simulated_samples_get_the_statistics_that_the_users_data_would() {
        let stream = &mut Stream::new(Key::new("stage"));
        for (count, lags, covariance) in
            [(1, 0, Covariance::Full), (3, 1, Covariance::Pooled), (2, 1, Covariance::Seasonal)]
        {
            let draw = |_| {
                Series::new(Label::new("y"), Calendar::QUARTERLY, 1, &stream.normals(61)).unwrap()
            };
            let members: Vec<Series> = (0..count).map(draw).collect();
            let hypotheses = vec![
                vec![Sparse::unit(2)],
                (1..4).map(|season| Sparse::difference(season, 0)).collect(),
            ];
            let stage = Stage {
                filter: Sparse::difference(0, 2),
                lags,
                terms: Terms::new(Presence::BySeason, Presence::Common)
                    .columns(&members[0], 2 + lags)
                    .unwrap(),
                statistics: Statistics::new(count, 4, covariance, Kernel::Parzen, 6)
                    .testing(hypotheses),
            };
            let residuals: Vec<_> = members.iter().map(|y| stage.residuals(y).unwrap()).collect();
            let samples =
                members.iter().flat_map(Series::values).map(|&value| value.into()).collect();
            let mut state = Replication { samples, ..Replication::default() };
            stage.replicate(&Projection::new(&stage.terms.design(&[]), 59 - lags), 61, &mut state);
            for (plain, lanes) in
                stage.statistics_of(&residuals).unwrap().iter().zip(&state.statistics)
            {
                assert!((lanes.0[5] / plain - 1.0).abs() < 1e-10);
            }
        }
    }
}
