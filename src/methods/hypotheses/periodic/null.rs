//! Simulates the unit root statistics from the model that has the roots.
//!
//! The samples go through the lanes where the model allows. One that fails there is taken again by itself, with
//! the steps of the user's data.

use std::sync::Arc;

use super::lane_fit::LaneSetup;
use super::null_samples::{LaneSamples, Sampler};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::words::counted;
use crate::methods::core::dynamics::{Dynamics, season_before};
use crate::methods::core::simulation::{REPS_PER_FAILURE, Simulation};
use crate::methods::core::stat::{NullDistribution, Stat, Tail};
use crate::methods::models::periodic::par::{Order, Par};
use crate::methods::models::periodic::trend_search::TrendSearch;
use crate::methods::models::periodic::unit_roots::{LagEstimates, Restricted, likelihood_ratio};
use crate::numeric::Matrix;
use crate::numeric::lanes::LANES;
use crate::numeric::monte_carlo::{Engine, Key, Stream};

/// A p-value has far fewer digits than the statistics of the user's data need.
const TOLERANCE: f64 = 1e-7;
/// After so many samples of too low an order, a replication takes the lowest order that has the roots.
const MOST_REDRAWS: usize = 20;

pub struct Null {
    pub likelihood_ratio: NullDistribution,
    /// This is the distribution of the signed root, which is only meant for one unit root.
    pub tau: NullDistribution,
    /// The restricted fit exploded, so the samples came from its unit roots alone.
    pub is_simplified: bool,
}

/// √LR, negative if the largest root is inside the unit circle.
pub fn signed_root(likelihood_ratio: f64, largest_modulus: f64) -> f64 {
    likelihood_ratio.sqrt().copysign(largest_modulus - 1.0)
}

/// A further restriction on the model with one unit root.
pub struct Restriction<'a> {
    pub name: &'a str,
    /// These are the lag coefficients of the restricted fit.
    pub dynamics: Dynamics,
    pub solution: Matrix,
    pub likelihood_ratio: f64,
    /// A restriction on the trends. Without one, the restriction is to `solution` itself.
    pub trends: Option<TrendSearch<'a>>,
}

impl Restriction<'_> {
    /// Sets the likelihood ratio against samples from the restricted fit, at the model's order.
    pub fn simulate(&self, par: &Par, reps: usize, engine: &Engine) -> Result<Stat> {
        let sampler = Sampler::new(par, self.dynamics.clone())?;
        let streams = sampler.streams(Key::new(self.name).sizes([sampler.length()]));
        let label = &format!("simulating {}", self.name);
        let simulation = Simulation {
            label,
            streams,
            design: sampler.design(streams),
            reps,
            batch: LANES,
            tails: &[Tail::Right],
        };
        let lane_setup = LaneSetup::new(&par.setup, sampler.length());
        let nulls = simulation.run(
            engine,
            || Ok(()),
            |()| lane_setup.as_ref().map(|setup| LaneSamples::new(setup, &self.solution)),
            |(), lanes, streams, draws| {
                if let Some(lanes) = lanes {
                    self.in_lanes(&sampler, lanes, streams, draws);
                }
                for (draw, stream) in
                    draws.iter_mut().zip(streams).filter(|(draw, _)| draw.is_nan())
                {
                    *draw = self.of_sample(par, &sampler.draw(stream)).unwrap_or(f64::NAN);
                }
            },
        )?;
        Ok(nulls.test(&[self.likelihood_ratio])[0])
    }

    fn of_sample(&self, par: &Par, sample: &[f64]) -> Option<f64> {
        let order = self.dynamics.order();
        let estimates = LagEstimates::new(&par.setup.fit(sample, order).ok()?, order);
        let cost = match &self.trends {
            Some(trends) => trends.cost_of_sample(sample, &self.solution, TOLERANCE)?,
            None => estimates.restrict_to(&self.solution)?.cost,
        };
        Some(
            estimates
                .likelihood_ratio(cost, estimates.restrict_near(&self.solution, TOLERANCE)?.cost),
        )
    }

    fn in_lanes(
        &self,
        sampler: &Sampler,
        lanes: &mut LaneSamples,
        streams: &[Stream],
        draws: &mut [f64],
    ) {
        let order = self.dynamics.order();
        lanes.draw_and_fit(sampler, streams, Some(order));
        let at_solution = lanes.search.cost_of_start(&lanes.estimates);
        let one_root = lanes.search.least_costs(&lanes.estimates, TOLERANCE);
        for (lane, draw) in
            draws.iter_mut().enumerate().filter(|(lane, _)| one_root.0[*lane].is_finite())
        {
            let cost = match &self.trends {
                Some(trends) => {
                    trends.cost_of_sample(&lanes.sample(lane), &self.solution, TOLERANCE)
                }
                None => Some(at_solution.0[lane]),
            };
            *draw = cost.map_or(f64::NAN, |cost| {
                likelihood_ratio(lanes.setup.rows(order), cost, one_root.0[lane])
            });
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Statistics {
    pub likelihood_ratio: f64,
    pub tau: f64,
}

impl Statistics {
    /// `dynamics` gives the unrestricted estimates, which only the test of one root needs.
    fn new(
        likelihood_ratio: f64,
        roots: usize,
        dynamics: impl FnOnce() -> Dynamics,
    ) -> Option<Self> {
        let largest = if roots == 1 { dynamics().root_moduli().ok()?[0] } else { 1.0 };
        Some(Self { likelihood_ratio, tau: signed_root(likelihood_ratio, largest) })
    }

    /// Repeats on a sample what was done to the data: the order, the weights, and the search.
    pub fn of_one(sampler: &Sampler, solutions: &Matrix, stream: &mut Stream) -> Option<Self> {
        let roots = solutions.ncols();
        let (sample, order) = sample_with_order(sampler, roots, stream)?;
        let estimates = LagEstimates::new(&sampler.par.setup.fit(&sample, order).ok()?, order);
        let cost = estimates.restrict_near(solutions, TOLERANCE)?.cost;
        Self::new(estimates.likelihood_ratio(cost, 0.0), roots, || estimates.dynamics)
    }

    pub fn in_lanes(
        sampler: &Sampler,
        roots: usize,
        lanes: &mut LaneSamples,
        streams: &[Stream],
    ) -> [Option<Self>; LANES] {
        let orders = lanes.draw_and_fit(sampler, streams, None);
        let costs = lanes.search.least_costs(&lanes.estimates, TOLERANCE);
        std::array::from_fn(|lane| {
            let order =
                orders[lane].filter(|&order| order >= roots && costs.0[lane].is_finite())?;
            let ratio = likelihood_ratio(lanes.setup.rows(order), costs.0[lane], 0.0);
            Self::new(ratio, roots, || lanes.dynamics(lane, order))
        })
    }
}

/// The statistics of the samples that could be fitted.
fn replicate(
    sampler: &Sampler,
    solutions: &Matrix,
    streams: Key,
    reps: usize,
    engine: &Engine,
) -> Result<Vec<Statistics>> {
    let roots = solutions.ncols();
    let lane_setup = LaneSetup::new(&sampler.par.setup, sampler.length());
    let batch = |lanes: &mut Option<LaneSamples>, number: usize| {
        let mut streams = engine.streams(streams, number * LANES..reps.min((number + 1) * LANES));
        let found = match lanes {
            Some(lanes) => Statistics::in_lanes(sampler, roots, lanes, &streams),
            None => [None; LANES],
        };
        let completed = streams.iter_mut().zip(found).map(|(stream, found)| {
            found.or_else(|| Statistics::of_one(sampler, solutions, stream))
        });
        completed.flatten().collect::<Vec<_>>()
    };
    let scratch = || lane_setup.as_ref().map(|setup| LaneSamples::new(setup, solutions));
    let label = format!("simulating {}", counted(roots, "unit root"));
    Ok(engine.map(&label, reps.div_ceil(LANES), scratch, batch)?.concat())
}

pub fn simulate(
    par: &Par,
    estimates: &LagEstimates,
    restricted: &Restricted,
    reps: usize,
    engine: &Engine,
) -> Result<Arc<Null>> {
    let y = &par.model.estimation.series;
    let roots = restricted.solutions.ncols();
    let mut sampler = Sampler::new(par, estimates.dynamics_of(restricted))?;
    let streams = sampler.streams(Key::new("periodic unit roots").sizes([y.len(), roots]));

    engine.shared(sampler.design(streams).sizes([reps]), 2 * reps, || {
        let candidates = [Some(sampler.dynamics.clone()), roots_alone(&restricted.solutions)];
        for (attempt, dynamics) in candidates.into_iter().flatten().enumerate() {
            sampler.dynamics = dynamics;
            let draws = replicate(&sampler, &restricted.solutions, streams, reps, engine)?;
            if reps - draws.len() <= reps / REPS_PER_FAILURE {
                return Ok(Null {
                    likelihood_ratio: NullDistribution::new(
                        draws.iter().map(|draw| draw.likelihood_ratio).collect(),
                        Tail::Right,
                    ),
                    tau: NullDistribution::new(
                        draws.iter().map(|draw| draw.tau).collect(),
                        Tail::Left,
                    ),
                    is_simplified: attempt > 0,
                });
            }
        }
        bail!(
            "samples from the model of {} with {} cannot be fitted, so there is no p-value",
            y.name(),
            counted(roots, "unit root");
            [
                Advice::remark("the model is probably explosive or too large for the sample"),
                Advice::LOWER_ORDER,
                Advice::set("variance", "common"),
            ]
        )
    })
}

/// A sample, and its order chosen as the data's was. The test of q roots exists only from order q,
/// so a sample of a lower order is drawn again: its misfit would swamp the tail of the statistic.
fn sample_with_order(
    sampler: &Sampler,
    roots: usize,
    stream: &mut Stream,
) -> Option<(Vec<f64>, usize)> {
    let setup = &sampler.par.setup;
    let mut sample = Vec::new();
    for _ in 0..=MOST_REDRAWS {
        sample = sampler.draw(stream);
        let order = match setup.order {
            Order::Fixed(order) => order,
            Order::Auto { criterion, .. } => setup.choose_order(&sample, criterion).ok()?.order,
        };
        if order >= roots {
            return Some((sample, order));
        }
    }
    Some((sample, roots))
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
