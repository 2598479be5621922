//! Simulates the unit root statistics from the model that has the roots.

use std::sync::Arc;

use super::dynamics::{Dynamics, season_before};
use super::par::{Order, Par};
use super::unit_roots::{LagEstimates, Restricted};
use crate::base::error::{Result, bail};
use crate::base::words::counted;
use crate::methods::simulation::{REPS_PER_FAILURE, Simulation};
use crate::methods::stat::{NullDistribution, Stat, Tail};
use crate::numeric::Matrix;
use crate::numeric::monte_carlo::{Engine, Key, Stream};

/// A p-value has far fewer digits than the statistics of the user's data need.
const TOLERANCE: f64 = 1e-7;
/// After so many samples of too low an order, a replication takes the lowest order that has the roots.
const MOST_REDRAWS: usize = 20;

pub struct Null {
    pub likelihood_ratio: NullDistribution,
    /// Of the signed root, which is only meant for one unit root.
    pub tau: NullDistribution,
    /// The restricted fit exploded, so the samples came from its unit roots alone.
    pub is_simplified: bool,
}

/// √LR, negative if the largest root is inside the unit circle.
pub fn signed_root(likelihood_ratio: f64, largest_modulus: f64) -> f64 {
    likelihood_ratio.sqrt().copysign(largest_modulus - 1.0)
}

/// The standard deviation of each season's shocks, given these dynamics.
fn shock_sizes(par: &Par, dynamics: &Dynamics) -> Result<Vec<f64>> {
    if !par.setup.periodic_variance {
        return Ok(vec![1.0; dynamics.seasons()]);
    }
    Ok(par
        .fit_terms_given(dynamics)?
        .seasons
        .iter()
        .map(|season| (season.rss / season.rows as f64).sqrt())
        .collect())
}

/// The streams follow the generating model, so that separate samples get separate draws. It is rounded
/// and read from the sample's first season, so units and labels change nothing.
fn streams(par: &Par, dynamics: &Dynamics, key: Key) -> Key {
    let y = &par.model.estimation.series;
    let in_sample_order = (0..y.frequency()).flat_map(|t| dynamics.of_season(y.season(t)));
    key.all(in_sample_order.map(|phi| (phi * 1e3).round() as i64 as u64))
}

/// On the model's dates, with no terms.
fn draw(par: &Par, dynamics: &Dynamics, sigma: &[f64], stream: &mut Stream) -> Vec<f64> {
    let y = &par.model.estimation.series;
    let (sizes, mut sample) =
        (sigma.iter().cycle().skip(y.season(0)).take(y.len()), Vec::with_capacity(y.len()));
    dynamics.extend(&mut sample, y.season(0), sizes.map(|size| size * stream.normal()));
    sample
}

/// A further restriction on the model with one unit root.
pub struct Restriction<'a> {
    pub name: &'a str,
    /// Of the restricted fit.
    pub dynamics: Dynamics,
    pub solution: Matrix,
    pub likelihood_ratio: f64,
}

impl Restriction<'_> {
    /// Sets the likelihood ratio against samples from the restricted fit, at the model's order. `cost` gives
    /// that of the restriction for a sample and its estimates.
    pub fn simulate(
        &self,
        par: &Par,
        reps: usize,
        engine: &Engine,
        cost: impl Fn(&[f64], &LagEstimates) -> Option<f64> + Sync,
    ) -> Result<Stat> {
        let (y, order, sigma) = (
            &par.model.estimation.series,
            self.dynamics.order(),
            shock_sizes(par, &self.dynamics)?,
        );
        let statistic = |stream: &mut Stream| {
            let sample = draw(par, &self.dynamics, &sigma, stream);
            let estimates = LagEstimates::new(&par.setup.fit(&sample, order).ok()?, order);
            Some(estimates.likelihood_ratio(
                cost(&sample, &estimates)?,
                estimates.restrict_near(&self.solution, TOLERANCE)?.cost,
            ))
        };
        let streams = streams(par, &self.dynamics, Key::new(self.name).sizes([y.len()]));
        let design = par
            .setup
            .key(streams)
            .sizes([y.season(0)])
            .numbers(self.dynamics.phi.iter().chain(&sigma));
        let label = &format!("simulating {}", self.name);
        Simulation { label, streams, design, reps, batch: 8, tails: &[Tail::Right] }.test_one(
            self.likelihood_ratio,
            engine,
            statistic,
        )
    }
}

pub fn simulate(
    par: &Par,
    estimates: &LagEstimates,
    restricted: &Restricted,
    reps: usize,
    engine: &Engine,
) -> Result<Arc<Null>> {
    let (y, roots) = (&par.model.estimation.series, restricted.solutions.ncols());
    let dynamics = estimates.dynamics_of(restricted);
    let (sigma, streams) = (
        shock_sizes(par, &dynamics)?,
        streams(par, &dynamics, Key::new("periodic unit roots").sizes([y.len(), roots])),
    );
    let design = par
        .setup
        .key(streams)
        .sizes([reps, y.season(0)])
        .numbers(dynamics.phi.iter().chain(&sigma));

    engine.shared(design, 2 * reps, || {
        let label = format!("simulating {}", counted(roots, "unit root"));
        let candidates = [Some(dynamics), roots_alone(&restricted.solutions)];
        for (attempt, dynamics) in candidates.iter().flatten().enumerate() {
            let replicate = |stream: &mut Stream| {
                let (sample, order) = sample_with_order(par, dynamics, &sigma, roots, stream)?;
                statistics(par, &sample, order, &restricted.solutions)
            };
            let draws = engine.replicate(&label, streams, reps, replicate)?;
            let (ratios, taus): (Vec<f64>, Vec<f64>) = draws.into_iter().flatten().unzip();
            if reps - ratios.len() <= reps / REPS_PER_FAILURE {
                return Ok(Null {
                    likelihood_ratio: NullDistribution::new(ratios, Tail::Right),
                    tau: NullDistribution::new(taus, Tail::Left),
                    is_simplified: attempt > 0,
                });
            }
        }
        bail!(
            "samples from the model of {} with {} cannot be fitted, so there is no p-value", y.name(), counted(roots, "unit root");
            "the model is probably explosive or too large for the sample; try a lower order or `variance common`"
        )
    })
}

/// A sample, and its order chosen as the data's was. The test of q roots exists only from order q,
/// so a sample of a lower order is drawn again: its misfit would swamp the tail of the statistic.
fn sample_with_order(
    par: &Par,
    dynamics: &Dynamics,
    sigma: &[f64],
    roots: usize,
    stream: &mut Stream,
) -> Option<(Vec<f64>, usize)> {
    let mut sample = Vec::new();
    for _ in 0..=MOST_REDRAWS {
        sample = draw(par, dynamics, sigma, stream);
        let order = match par.setup.order {
            Order::Fixed(order) => order,
            Order::Auto { criterion, .. } => par.setup.choose_order(&sample, criterion).ok()?.order,
        };
        if order >= roots {
            return Some((sample, order));
        }
    }
    Some((sample, roots))
}

/// Repeats on a sample what was done to the data: the weights, and the search.
fn statistics(par: &Par, sample: &[f64], order: usize, solutions: &Matrix) -> Option<(f64, f64)> {
    let roots = solutions.ncols();
    let estimates = LagEstimates::new(&par.setup.fit(sample, order).ok()?, order);
    let ratio =
        estimates.likelihood_ratio(estimates.restrict_near(solutions, TOLERANCE)?.cost, 0.0);
    let largest = if roots == 1 { estimates.dynamics.root_moduli().ok()?[0] } else { 1.0 };
    Some((ratio, signed_root(ratio, largest)))
}

/// The model of order q that has these q solutions and no other dynamics.
fn roots_alone(solutions: &Matrix) -> Option<Dynamics> {
    let (seasons, roots) = solutions.shape();
    let mut phi = Matrix::zeros(roots, seasons);
    for season in 0..seasons {
        let lagged = Matrix::from_fn(roots, roots, |a, lag| {
            solutions[(season_before(season, lag + 1, seasons), a)]
        });
        phi.set_column(season, &lagged.lu().solve(&solutions.row(season).transpose())?);
    }
    Some(Dynamics { phi })
}
