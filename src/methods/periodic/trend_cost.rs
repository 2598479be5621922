//! The cost in fit of restricting the seasonal trends along with the unit roots, as an [`Objective`].
//!
//! Each restriction says that a sequence solves a season's recursion. With b that season's coefficients, it is
//! w′b = t, where w and t are linear in the parameters. With all of them as the columns of W, the gaps are
//! d = W′b − t and the cost is d′M⁻¹d, where M = W′VW and V = FF′ is the covariance of b. As in `root_cost`, shared
//! terms move b by Uz at the cost z′z.

use std::ops::Range;

use super::dynamics::{Dynamics, season_before};
use crate::numeric::Matrix;
use crate::numeric::dense::{
    add_scaled, cholesky, dot, solve_upper, solve_upper_transposed, sum_of_squares,
};
use crate::numeric::least_squares::Fit;
use crate::numeric::newton::Objective;

/// Their places among a season's coefficients.
const INTERCEPT: usize = 0;
const SLOPE: usize = 1;
/// After a step that gains less than this share of the cost, the minimum is near.
const SMALL_GAIN: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
pub enum TrendRestriction {
    /// The slopes lie in the range of Φ(1): some seasonal growth rates g solve the recursion.
    NoQuadraticTrend,
    /// φₛ(L)(y − cₛ − d·t) = ε.
    CommonTrend,
}

/// Where the parameters lie: g or c, then d, then z, then H. Growth is per sample, so that it is of order one.
#[derive(Clone)]
pub struct Layout {
    pub growth: usize,
    pub shared: Range<usize>,
    pub solutions: Range<usize>,
}

/// How one parameter enters one restriction's sequence at one lag.
struct Entry {
    /// The parameter's place among those of the season.
    local: usize,
    restriction: usize,
    lag: usize,
    weight: f64,
}

struct SeasonRestrictions {
    entries: Vec<Entry>,
    /// The parameters that this season depends on, z first.
    parameters: Vec<usize>,
}

/// What all samples of one design share.
pub struct Restrictions {
    pub layout: Layout,
    order: usize,
    /// For each restriction, the term that drives its sequence.
    inputs: Vec<Option<usize>>,
    seasons: Vec<SeasonRestrictions>,
}

impl SeasonRestrictions {
    fn add(&mut self, restriction: usize, lag: usize, parameter: usize, weight: f64) {
        let local = self
            .parameters
            .iter()
            .position(|&known| known == parameter)
            .unwrap_or(self.parameters.len());
        if local == self.parameters.len() {
            self.parameters.push(parameter);
        }
        self.entries.push(Entry { local, restriction, lag, weight });
    }
}

impl Restrictions {
    /// For fits like this one, of a series of that length.
    pub fn new(
        kind: TrendRestriction,
        fit: &Fit,
        order: usize,
        roots: usize,
        length: usize,
    ) -> Self {
        let (seasons, per_period) = (fit.seasons.len(), 1.0 / length as f64);
        let shared = seasons + 1..seasons + 1 + fit.common.len();
        let layout =
            Layout { growth: seasons, solutions: shared.end..shared.end + roots * seasons, shared };
        let mut inputs = vec![None; roots];
        inputs.push(Some(SLOPE));
        inputs.extend((kind == TrendRestriction::CommonTrend).then_some(Some(INTERCEPT)));

        let of_season = |season: usize| {
            let mut restrictions = SeasonRestrictions {
                entries: Vec::new(),
                parameters: layout.shared.clone().collect(),
            };
            for lag in 0..=order {
                let earlier = season_before(season, lag, seasons);
                for root in 0..roots {
                    restrictions.add(
                        root,
                        lag,
                        layout.solutions.start + root * seasons + earlier,
                        1.0,
                    );
                }
                match kind {
                    TrendRestriction::NoQuadraticTrend => {
                        restrictions.add(roots, lag, earlier, per_period)
                    }
                    TrendRestriction::CommonTrend => {
                        restrictions.add(roots, lag, layout.growth, per_period);
                        restrictions.add(roots + 1, lag, earlier, 1.0);
                        restrictions.add(roots + 1, lag, layout.growth, -per_period * lag as f64);
                    }
                }
            }
            restrictions
        };
        Self { seasons: (0..seasons).map(of_season).collect(), layout, order, inputs }
    }
}

/// One season at one point. Matrices are stored by columns.
#[derive(Default)]
struct SeasonState {
    /// b + Uz, and W.
    coefficients: Vec<f64>,
    weights: Vec<f64>,
    /// F′W.
    whitened: Vec<f64>,
    /// The Cholesky factor R of M.
    factor: Vec<f64>,
    /// R⁻ᵀd, whose squares add up to the cost.
    gaps: Vec<f64>,
}

pub struct TrendCost<'a> {
    restrictions: &'a Restrictions,
    fit: &'a Fit,
    sigma: f64,
    pub point: Vec<f64>,
    value: f64,
    /// At the point, and at a trial point.
    seasons: Vec<SeasonState>,
    trial_seasons: Vec<SeasonState>,
    /// The last step gained so little that the point is near a minimum, where the whole Hessian can be trusted.
    pub(super) is_near_minimum: bool,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    point: Vec<f64>,
    multipliers: Vec<f64>,
    restricted: Vec<f64>,
    /// A column for each of a season's parameters: how it moves the gaps, and F′Wλ.
    gap_slopes: Vec<f64>,
    weight_slopes: Vec<f64>,
}

fn reset(values: &mut Vec<f64>, length: usize) {
    values.clear();
    values.resize(length, 0.0);
}

impl<'a> TrendCost<'a> {
    pub fn new(restrictions: &'a Restrictions, fit: &'a Fit, start: &[f64]) -> Self {
        let states = || fit.seasons.iter().map(|_| SeasonState::default()).collect();
        let mut cost = Self {
            restrictions,
            fit,
            sigma: (fit.rss / fit.rows as f64).sqrt(),
            point: vec![0.0; start.len()],
            value: f64::INFINITY,
            seasons: states(),
            trial_seasons: states(),
            is_near_minimum: false,
            scratch: Scratch::default(),
        };
        cost.try_step(start);
        cost
    }

    /// `None` if the restrictions are dependent.
    fn measure(&self, season: usize, point: &[f64], state: &mut SeasonState) -> Option<f64> {
        let (fit, restrictions) = (&self.fit.seasons[season], &self.restrictions.seasons[season]);
        let (size, count) = (fit.coefficients.len(), self.restrictions.inputs.len());
        let first_lag = size - self.restrictions.order;
        state.coefficients.clone_from(&fit.coefficients);
        for (direction, z) in fit
            .shared_factor
            .as_slice()
            .chunks_exact(size)
            .zip(&point[self.restrictions.layout.shared.clone()])
        {
            add_scaled(&mut state.coefficients, self.sigma * z, direction);
        }

        reset(&mut state.weights, size * count);
        reset(&mut state.gaps, count);
        for entry in &restrictions.entries {
            let value = entry.weight * point[restrictions.parameters[entry.local]];
            match entry.lag {
                0 => state.gaps[entry.restriction] -= value,
                lag => state.weights[entry.restriction * size + first_lag + lag - 1] += value,
            }
        }

        reset(&mut state.whitened, size * count);
        reset(&mut state.factor, count * count);
        for (restriction, input) in self.restrictions.inputs.iter().enumerate() {
            let weights = &mut state.weights[restriction * size..][..size];
            input.iter().for_each(|&term| weights[term] = 1.0);
            state.gaps[restriction] += dot(weights, &state.coefficients);
            for (k, direction) in fit.own_factor.as_slice().chunks_exact(size).enumerate() {
                state.whitened[restriction * size + k] = self.sigma * dot(weights, direction);
            }
            for earlier in 0..=restriction {
                state.factor[restriction * count + earlier] = dot(
                    &state.whitened[restriction * size..][..size],
                    &state.whitened[earlier * size..],
                );
            }
        }
        cholesky(&mut state.factor, count).then_some(())?;
        solve_upper_transposed(&state.factor, count, &mut state.gaps);
        Some(sum_of_squares(&state.gaps))
    }

    /// Finds λ = M⁻¹d, and the coefficients b − VWλ that meet the restrictions at the least cost.
    fn restrict(&self, season: usize, scratch: &mut Scratch) {
        let state = &self.seasons[season];
        let size = state.coefficients.len();
        scratch.multipliers.clone_from(&state.gaps);
        solve_upper(&state.factor, state.gaps.len(), &mut scratch.multipliers);
        scratch.restricted.clone_from(&state.coefficients);
        for (k, direction) in
            self.fit.seasons[season].own_factor.as_slice().chunks_exact(size).enumerate()
        {
            let along: f64 = scratch
                .multipliers
                .iter()
                .zip(state.whitened[k..].iter().step_by(size))
                .map(|(a, b)| a * b)
                .sum();
            add_scaled(&mut scratch.restricted, -self.sigma * along, direction);
        }
    }

    /// The lag coefficients at the point, whose cost must be finite.
    pub fn dynamics(&self) -> Dynamics {
        let (order, mut scratch) = (self.restrictions.order, Scratch::default());
        let mut phi = Matrix::zeros(order, self.seasons.len());
        for (season, mut column) in phi.column_iter_mut().enumerate() {
            self.restrict(season, &mut scratch);
            column.copy_from_slice(&scratch.restricted[scratch.restricted.len() - order..]);
        }
        Dynamics { phi }
    }

    /// For each parameter, u is the slope of the gaps at the restricted coefficients, and v that of F′Wλ. Half the
    /// gradient is λ′u. With a = R⁻ᵀ(u − W′Fv), half the Hessian is a′a − v′v, and a cross term of z with the rest.
    /// Far from the minimum v is left out, which keeps the Hessian positive as in the Gauss–Newton method.
    fn add_season(
        &self,
        season: usize,
        scratch: &mut Scratch,
        gradient: &mut [f64],
        hessian: &mut [f64],
    ) {
        self.restrict(season, scratch);
        let Scratch { multipliers, restricted, gap_slopes, weight_slopes, .. } = scratch;
        let (fit, state) = (&self.fit.seasons[season], &self.seasons[season]);
        let SeasonRestrictions { entries, parameters } = &self.restrictions.seasons[season];
        let (size, count, dimension) = (restricted.len(), multipliers.len(), gradient.len());
        let mut add_to_hessian =
            |i: usize, j: usize, value: f64| hessian[i.max(j) * dimension + i.min(j)] += value;

        reset(gap_slopes, count * parameters.len());
        reset(weight_slopes, size * parameters.len());
        let shared_directions = || fit.shared_factor.as_slice().chunks_exact(size).enumerate();
        for (local, direction) in shared_directions() {
            for (slope, weights) in
                gap_slopes[local * count..].iter_mut().zip(state.weights.chunks_exact(size))
            {
                *slope = self.sigma * dot(weights, direction);
            }
        }
        for &Entry { local, restriction, lag, weight } in entries {
            if lag == 0 {
                gap_slopes[local * count + restriction] -= weight;
                continue;
            }
            let row = size - self.restrictions.order + lag - 1;
            gap_slopes[local * count + restriction] += weight * restricted[row];
            let pull = self.sigma * weight * multipliers[restriction];
            for k in row..size {
                weight_slopes[local * size + k] += pull * fit.own_factor.as_slice()[k * size + row];
            }
            for (shared, direction) in shared_directions().filter(|_| self.is_near_minimum) {
                add_to_hessian(parameters[shared], parameters[local], pull * direction[row]);
            }
        }

        for (local, &parameter) in parameters.iter().enumerate() {
            let (earlier_slopes, gap_slope) =
                gap_slopes[..(local + 1) * count].split_at_mut(local * count);
            let weight_slope = &weight_slopes[local * size..][..size];
            gradient[parameter] += dot(multipliers, gap_slope);
            if self.is_near_minimum {
                for (slope, whitened) in gap_slope.iter_mut().zip(state.whitened.chunks_exact(size))
                {
                    *slope -= dot(weight_slope, whitened);
                }
            }
            solve_upper_transposed(&state.factor, count, gap_slope);
            for (other, other_slope) in
                earlier_slopes.chunks_exact(count).chain([&*gap_slope]).enumerate()
            {
                let bend = if self.is_near_minimum {
                    dot(weight_slope, &weight_slopes[other * size..])
                } else {
                    0.0
                };
                add_to_hessian(parameter, parameters[other], dot(gap_slope, other_slope) - bend);
            }
        }
    }
}

impl Objective for TrendCost<'_> {
    fn dimension(&self) -> usize {
        self.point.len()
    }

    fn value(&self) -> f64 {
        self.value
    }

    fn add_derivatives(&mut self, gradient: &mut [f64], hessian: &mut [f64]) {
        for place in self.restrictions.layout.shared.clone() {
            gradient[place] += self.point[place];
            hessian[place * (gradient.len() + 1)] += 1.0;
        }
        let mut scratch = std::mem::take(&mut self.scratch);
        for season in 0..self.seasons.len() {
            self.add_season(season, &mut scratch, gradient, hessian);
        }
        self.scratch = scratch;
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        let (mut point, mut states) =
            (std::mem::take(&mut self.scratch.point), std::mem::take(&mut self.trial_seasons));
        point.clone_from(&self.point);
        add_scaled(&mut point, 1.0, step);
        let mut value = sum_of_squares(&point[self.restrictions.layout.shared.clone()]);
        for (season, state) in states.iter_mut().enumerate() {
            value += self.measure(season, &point, state).unwrap_or(f64::INFINITY);
        }

        let is_better = value < self.value;
        if is_better {
            self.is_near_minimum = self.value - value < SMALL_GAIN * (1.0 + value);
            self.value = value;
            std::mem::swap(&mut self.point, &mut point);
            std::mem::swap(&mut self.seasons, &mut states);
        }
        (self.scratch.point, self.trial_seasons) = (point, states);
        is_better
    }
}
