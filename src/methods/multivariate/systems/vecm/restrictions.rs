//! Likelihood-ratio tests of linear restrictions on the cointegrating vectors.

use super::Vecm;
use super::likelihood::{Maximum, Space, with_imaginary};
use super::problem::{Problem, unconverged};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::words::{angle, counted};
use crate::methods::core::sample::require_weights;
use crate::methods::core::simulation::Simulation;
use crate::methods::core::stat::{Stat, Tail};
use crate::methods::multivariate::systems::regression::Regression;
use crate::numeric::Matrix;
use crate::numeric::dense::orthonormalise_against;
use crate::numeric::monte_carlo::{Engine, Key, Stream};

#[derive(Debug, Clone)]
pub struct VectorRestriction {
    /// The frequencies that it holds at.
    pub cycles: Vec<usize>,
    /// Each, times every vector and any lagged part of it, is zero.
    pub weights: Vec<Vec<f64>>,
    /// The vectors have no lagged part.
    pub is_synchronous: bool,
}

impl VectorRestriction {
    /// An orthonormal basis for the vectors on the series over their scales.
    fn basis(&self, scales: &[f64]) -> Result<Matrix> {
        let count = scales.len();
        let mut all = Vec::new();
        self.weights.iter().try_for_each(|row| require_weights(row, count, "series"))?;
        let mut add = |mut column: Vec<f64>| {
            let is_new = orthonormalise_against(&all, &mut column);
            all.extend(column.into_iter().filter(|_| is_new));
            is_new
        };
        let restrictions = self
            .weights
            .iter()
            .filter(|row| {
                add(row.iter().zip(scales).map(|(weight, scale)| weight / scale).collect())
            })
            .count();
        (0..count).for_each(|axis| _ = add((0..count).map(|k| f64::from(k == axis)).collect()));
        Ok(Matrix::from_column_slice(count, count - restrictions, &all[restrictions * count..]))
    }

    /// The restricted spaces, and the number of restrictions.
    fn spaces(
        &self,
        free: &[Space],
        scales: &[f64],
        seasons: usize,
    ) -> Result<(Vec<Space>, usize)> {
        let basis = self.basis(scales)?;
        let mut spaces = free.to_vec();
        let mut df = 0;
        let (count, left) = basis.shape();
        for &cycles in &self.cycles {
            let Some(space) = spaces.get_mut(cycles) else {
                bail!(
                    "{seasons} seasons have frequencies of 0 to {} cycles a year, not {cycles}",
                    seasons / 2
                );
            };
            if space.rank == 0 || space.rank > left {
                bail!(
                    "the rank at frequency {} is {}, so its vectors cannot meet {}",
                    angle(cycles, seasons),
                    space.rank,
                    counted(count - left, "restriction");
                    "the rank must be at least 1, and with the restrictions at most the {count} \
                     series"
                );
            }
            // A restricted intercept stays free.
            let waves = space.columns.len() - count;
            let mut widened = basis.clone().resize(count + waves, left + waves, 0.0);
            (0..waves).for_each(|k| widened[(count + k, left + k)] = 1.0);
            let first_complex = if !space.is_complex {
                left + waves
            } else if self.is_synchronous {
                left
            } else {
                0
            };
            space.basis = with_imaginary(&widened, first_complex);
            df += space.rank
                * (space.parts() * (count - left)
                    + usize::from(space.is_complex && self.is_synchronous) * (left - space.rank));
        }
        if df == 0 {
            bail!(
                "this restricts nothing, so there is nothing to test";
                [
                    Advice::option(
                        "weights",
                        "give `weights`, or `synchronous true` at a frequency inside (0, π) \
                         whose rank is reduced",
                    ),
                ]
            );
        }
        Ok((spaces, df))
    }
}

/// The likelihood ratio and the restricted maximum. Each maximum is also sought from the other.
fn ratio(problem: &Problem, spaces: &[Space]) -> Result<(f64, Maximum)> {
    let free = problem.maximise()?;
    let restricted = problem.maximise_from(spaces, &free.vectors).ok_or_else(unconverged)?;
    let again = problem
        .maximise_from(&problem.spaces, &restricted.vectors)
        .map_or(f64::INFINITY, |again| again.deviance);
    let gain = (restricted.deviance - free.deviance.min(again)).max(0.0);
    Ok((problem.fixed.row_count() as f64 * gain, restricted))
}

/// The test, its number of restrictions, and the restricted model. With `reps` the p-value comes from
/// samples of that model, and else from χ².
pub fn test_vectors(
    model: &Vecm,
    restriction: &VectorRestriction,
    reps: Option<usize>,
    engine: &Engine,
) -> Result<(Stat, usize, Vecm)> {
    let regression = &model.regression;
    let scales = &model.scales;
    let y = &model.sample.series[0];
    let problem = model.problem_of(regression)?;
    let (spaces, df) = restriction.spaces(&problem.spaces, scales, y.frequency())?;
    let (statistic, maximum) = ratio(&problem, &spaces)?;
    let mut restricted =
        Vecm::at(&problem, &maximum, regression.clone(), model.options.clone(), scales.clone())?;
    restricted.parameters -= df;
    restricted.free_vectors = None;
    let Some(reps) = reps else { return Ok((Stat::chi_squared(statistic, df), df, restricted)) };

    let draw = |stream: &mut Stream| -> Result<f64> {
        let series = restricted.process.simulate(y.len(), stream)?;
        Ok(ratio(&model.problem_of(&Regression { series, ..regression.clone() })?, &spaces)?.0)
    };
    let streams = Key::new("vectors")
        .all(model.residuals[0].values().iter().take(64).map(|e| u64::from(*e > 0.0)));
    let design = regression
        .key()?
        .numbers(restricted.residuals.iter().flat_map(|of_member| of_member.values()))
        .sizes([df]);
    let simulation = Simulation {
        label: "simulating the restricted model",
        streams,
        design,
        reps,
        batch: 1,
        tails: &[Tail::Right],
    };
    Ok((simulation.test_one(statistic, engine, |stream| draw(stream).ok())?, df, restricted))
}
