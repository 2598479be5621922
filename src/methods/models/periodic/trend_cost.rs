//! The cost in fit of restricting the seasonal trends along with the unit roots, as an [`Objective`].
//!
//! Each restriction says that a sequence solves a season's recursion. With b that season's coefficients, it is
//! w′b = t, where w and t are linear in the parameters. With all of them as the columns of W, the gaps are
//! d = W′b − t and the cost is d′M⁻¹d, where M = W′VW and V = FF′ is the covariance of b. As in `root_cost`, shared
//! terms move b by Uz at the cost z′z.
//!
//! A season's coefficients are its intercept, its slope, any other terms, and then lags 1 to p. They index the
//! rows of b, F, U and W. The restrictions index the columns of W, and the rows of d and λ: first one for each
//! unit root, then one for growth, and with a common trend one for the level.
//!
//! Each season's matrices are tiny and have one shape, so several seasons go side by side.

use std::ops::Range;

use crate::methods::core::dynamics::{Dynamics, season_before};
use crate::numeric::Matrix;
use crate::numeric::dense::{add_scaled, sum_of_squares};
use crate::numeric::lanes::{FEW_LANES, SideBySide, accumulate, inner};
use crate::numeric::least_squares::Fit;
use crate::numeric::optimise::newton::Objective;
use crate::numeric::symmetric::{Symmetric, zeros};

type BySeason = SideBySide<FEW_LANES>;

/// Their places among a season's coefficients.
const INTERCEPT: usize = 0;
const SLOPE: usize = 1;
/// After a step that gains less than this share of the cost, the minimum is near.
const SMALL_GAIN: f64 = 0.01;

/// Gives the place of an entry in a matrix with so many rows that is stored by columns.
fn at(row: usize, column: usize, rows: usize) -> usize {
    column * rows + row
}

/// Gives the places of a whole column of such a matrix.
fn column_at(column: usize, rows: usize) -> Range<usize> {
    column * rows..(column + 1) * rows
}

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
    /// The same in every season.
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
        let seasons = fit.seasons.len();
        let per_period = 1.0 / length as f64;
        let shared = seasons + 1..seasons + 1 + fit.common.len();
        let layout =
            Layout { growth: seasons, solutions: shared.end..shared.end + roots * seasons, shared };
        let mut inputs = vec![None; roots];
        inputs.push(Some(SLOPE));
        inputs.extend((kind == TrendRestriction::CommonTrend).then_some(Some(INTERCEPT)));

        let growth_restriction = roots;
        let level_restriction = roots + 1;
        let of_season = |season: usize| {
            let mut restrictions = SeasonRestrictions {
                entries: Vec::new(),
                parameters: layout.shared.clone().collect(),
            };
            for lag in 0..=order {
                let earlier = season_before(season, lag, seasons);

                for root in 0..roots {
                    let solution = layout.solutions.start + at(earlier, root, seasons);
                    restrictions.add(root, lag, solution, 1.0);
                }
                // The parameters begin with g or c, so `earlier` is also the place of that season's.
                match kind {
                    TrendRestriction::NoQuadraticTrend => {
                        restrictions.add(growth_restriction, lag, earlier, per_period)
                    }
                    TrendRestriction::CommonTrend => {
                        restrictions.add(growth_restriction, lag, layout.growth, per_period);
                        restrictions.add(level_restriction, lag, earlier, 1.0);
                        restrictions.add(
                            level_restriction,
                            lag,
                            layout.growth,
                            -per_period * lag as f64,
                        );
                    }
                }
            }
            restrictions
        };
        Self { seasons: (0..seasons).map(of_season).collect(), layout, order, inputs }
    }
}

/// The unrestricted estimates of a few seasons. Matrices are stored by columns.
struct Group {
    seasons: Range<usize>,
    /// b, F and U.
    coefficients: Vec<BySeason>,
    own_factor: Vec<BySeason>,
    shared_factor: Vec<BySeason>,
}

/// A group at one point.
#[derive(Default)]
struct GroupState {
    /// b + Uz, and W.
    coefficients: Vec<BySeason>,
    weights: Vec<BySeason>,
    /// F′W.
    whitened: Vec<BySeason>,
    /// M, factorised.
    gap_covariance: Symmetric<BySeason>,
    gaps: Vec<BySeason>,
    /// λ = M⁻¹d.
    multipliers: Vec<BySeason>,
}

pub struct TrendCost<'a> {
    restrictions: &'a Restrictions,
    groups: Vec<Group>,
    pub point: Vec<f64>,
    value: f64,
    /// At the point, and at a trial point.
    states: Vec<GroupState>,
    trial_states: Vec<GroupState>,
    /// The last step gained so little that the point is near a minimum, where the whole Hessian can be trusted.
    pub is_near_minimum: bool,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    point: Vec<f64>,
    restricted: Vec<BySeason>,
    /// A column for each of a season's parameters: how it moves the gaps, and F′Wλ.
    gap_slopes: Vec<BySeason>,
    weight_slopes: Vec<BySeason>,
    solved_slope: Vec<BySeason>,
    /// By the season's own parameters.
    gradient: Vec<BySeason>,
    hessian: Symmetric<BySeason>,
}

impl Group {
    /// A season that lacks a term gets zeros for it, just before its lags. Spare lanes hold zeros too.
    fn new(fit: &Fit, seasons: Range<usize>, order: usize) -> Self {
        let sigma = (fit.rss / fit.rows as f64).sqrt();
        let fits = &fit.seasons[seasons.clone()];
        let size = fits.iter().map(|fit| fit.coefficients.len()).fold(0, usize::max);
        let empty = |columns: usize| vec![BySeason::default(); size * columns];
        let mut group = Self {
            seasons,
            coefficients: empty(1),
            own_factor: empty(size),
            shared_factor: empty(fit.common.len()),
        };
        for (lane, fit) in fits.iter().enumerate() {
            let present = fit.coefficients.len();
            let terms = present - order;
            let place = |own: usize| if own < terms { own } else { own + size - present };
            for row in 0..present {
                group.coefficients[place(row)].0[lane] = fit.coefficients[row];
                for column in row..present {
                    group.own_factor[at(place(row), place(column), size)].0[lane] =
                        sigma * fit.own_factor[(row, column)];
                }
                for column in 0..fit.shared_factor.ncols() {
                    group.shared_factor[at(place(row), column, size)].0[lane] =
                        sigma * fit.shared_factor[(row, column)];
                }
            }
        }
        group
    }

    /// Counts a season's coefficients.
    fn size(&self) -> usize {
        self.coefficients.len()
    }

    /// Gives the row of the coefficient of a lag, from 1 to `order`.
    fn row_of_lag(&self, lag: usize, order: usize) -> usize {
        self.size() - order + lag - 1
    }

    /// The columns of F, down to its diagonal.
    fn own_directions(&self) -> impl Iterator<Item = &[BySeason]> {
        let columns = self.own_factor.chunks_exact(self.size()).enumerate();
        columns.map(|(diagonal, column)| &column[..=diagonal])
    }
}

impl<'a> TrendCost<'a> {
    pub fn new(restrictions: &'a Restrictions, fit: &Fit, start: &[f64]) -> Self {
        let seasons = fit.seasons.len();
        let group = |first: usize| {
            Group::new(fit, first..seasons.min(first + FEW_LANES), restrictions.order)
        };
        let groups: Vec<Group> = (0..seasons).step_by(FEW_LANES).map(group).collect();
        let states = || groups.iter().map(|_| GroupState::default()).collect();
        let mut cost = Self {
            restrictions,
            point: vec![0.0; start.len()],
            value: f64::INFINITY,
            states: states(),
            trial_states: states(),
            groups,
            is_near_minimum: false,
            scratch: Scratch::default(),
        };
        cost.try_step(start);
        cost
    }

    /// The cost of a group's seasons. NaN if the restrictions are dependent.
    fn measure(&self, group: &Group, point: &[f64], state: &mut GroupState) -> f64 {
        let Restrictions { layout, order, inputs, seasons } = self.restrictions;
        let seasons = &seasons[group.seasons.clone()];
        let size = group.size();
        let restriction_count = inputs.len();
        state.coefficients.clone_from(&group.coefficients);
        for (direction, &z) in
            group.shared_factor.chunks_exact(size).zip(&point[layout.shared.clone()])
        {
            accumulate(&mut state.coefficients, z.into(), direction);
        }

        let weights = zeros(&mut state.weights, size * restriction_count);
        let gaps = zeros(&mut state.gaps, restriction_count);
        for &Entry { local, restriction, lag, weight } in &seasons[0].entries {
            let parameter = |lane: usize| {
                seasons.get(lane).map_or(0.0, |season| point[season.parameters[local]])
            };
            let value = SideBySide(std::array::from_fn(parameter)) * weight;
            match lag {
                0 => gaps[restriction] -= value,
                lag => weights[at(group.row_of_lag(lag, *order), restriction, size)] += value,
            }
        }

        let whitened = zeros(&mut state.whitened, size * restriction_count);
        state.gap_covariance.resize(restriction_count);
        for (restriction, input) in inputs.iter().enumerate() {
            let weights = &mut weights[column_at(restriction, size)];
            input.iter().for_each(|&term| weights[term] = 1.0.into());
            gaps[restriction] += inner(weights, &state.coefficients);
            for (entry, direction) in
                whitened[column_at(restriction, size)].iter_mut().zip(group.own_directions())
            {
                *entry = inner(direction, weights);
            }
            for earlier in 0..=restriction {
                let product = inner(
                    &whitened[column_at(restriction, size)],
                    &whitened[column_at(earlier, size)],
                );
                state.gap_covariance.set(restriction, earlier, product);
            }
        }
        state.gap_covariance.factorise();
        let multipliers = zeros(&mut state.multipliers, restriction_count);
        multipliers.copy_from_slice(gaps);
        state.gap_covariance.solve(multipliers);
        inner(gaps, multipliers).0[..seasons.len()].iter().sum()
    }

    /// The lag coefficients at the point, whose cost must be finite.
    pub fn dynamics(&self) -> Dynamics {
        let order = self.restrictions.order;
        let mut restricted = Vec::new();
        let mut phi = Matrix::zeros(order, self.restrictions.seasons.len());
        for (group, state) in self.groups.iter().zip(&self.states) {
            state.restrict(group, &mut restricted);
            for (lag, coefficient) in restricted[group.row_of_lag(1, order)..].iter().enumerate() {
                for (season, value) in group.seasons.clone().zip(coefficient.0) {
                    phi[(lag, season)] = value;
                }
            }
        }
        Dynamics { phi }
    }

    /// For each parameter, finds u, the slope of the gaps at the restricted coefficients, and v, that of F′Wλ. Near
    /// the minimum it also adds the Hessian's cross term of z with the rest.
    fn find_slopes(&self, group: &Group, state: &GroupState, scratch: &mut Scratch) {
        let SeasonRestrictions { entries, parameters } =
            &self.restrictions.seasons[group.seasons.start];
        let size = group.size();
        let restriction_count = self.restrictions.inputs.len();
        state.restrict(group, &mut scratch.restricted);
        let gap_slopes = zeros(&mut scratch.gap_slopes, restriction_count * parameters.len());
        let weight_slopes = zeros(&mut scratch.weight_slopes, size * parameters.len());
        let shared_directions = || group.shared_factor.chunks_exact(size).enumerate();
        for (local, direction) in shared_directions() {
            for restriction in 0..restriction_count {
                gap_slopes[at(restriction, local, restriction_count)] =
                    inner(direction, &state.weights[column_at(restriction, size)]);
            }
        }
        for &Entry { local, restriction, lag, weight } in entries {
            if lag == 0 {
                gap_slopes[at(restriction, local, restriction_count)] -= weight.into();
                continue;
            }
            let row = group.row_of_lag(lag, self.restrictions.order);
            gap_slopes[at(restriction, local, restriction_count)] +=
                scratch.restricted[row] * weight;
            if self.is_near_minimum {
                let pull = state.multipliers[restriction] * weight;
                for column in row..size {
                    weight_slopes[at(column, local, size)] +=
                        pull * group.own_factor[at(row, column, size)];
                }
                for (shared, direction) in shared_directions() {
                    scratch.hessian.add(shared, local, pull * direction[row]);
                }
            }
        }
    }

    /// Half the gradient is λ′u. With a = u − W′Fv, half the Hessian is a′M⁻¹a − v′v, and the cross term. Far from the
    /// minimum v is left out, which keeps the Hessian positive as in the Gauss–Newton method.
    fn find_derivatives(&self, group: &Group, state: &GroupState, scratch: &mut Scratch) {
        let parameters = self.restrictions.seasons[group.seasons.start].parameters.len();
        let size = group.size();
        let restriction_count = self.restrictions.inputs.len();
        scratch.hessian.clear(parameters);
        self.find_slopes(group, state, scratch);

        let Scratch { gap_slopes, weight_slopes, solved_slope, gradient, hessian, .. } = scratch;
        let gradient = zeros(gradient, parameters);
        let solved_slope = zeros(solved_slope, restriction_count);
        for local in 0..parameters {
            let gap_slope = &mut gap_slopes[column_at(local, restriction_count)];
            gradient[local] = inner(gap_slope, &state.multipliers);
            if self.is_near_minimum {
                let weight_slope = &weight_slopes[column_at(local, size)];
                for (slope, whitened) in gap_slope.iter_mut().zip(state.whitened.chunks_exact(size))
                {
                    *slope -= inner(weight_slope, whitened);
                }
                for other in 0..=local {
                    let other_slope = &weight_slopes[column_at(other, size)];
                    hessian.add(local, other, inner(weight_slope, other_slope) * -1.0);
                }
            }
            solved_slope.copy_from_slice(gap_slope);
            state.gap_covariance.solve(solved_slope);
            for other in 0..=local {
                let other_slope = &gap_slopes[column_at(other, restriction_count)];
                hessian.add(local, other, inner(solved_slope, other_slope));
            }
        }
    }
}

impl GroupState {
    /// Finds the coefficients b − VWλ, which meet the restrictions at the least cost.
    fn restrict(&self, group: &Group, restricted: &mut Vec<BySeason>) {
        restricted.clone_from(&self.coefficients);
        for (column, direction) in group.own_directions().enumerate() {
            let mut along = BySeason::default();
            for restriction in 0..self.gap_covariance.size() {
                let whitened = self.whitened[at(column, restriction, group.size())];
                along -= self.multipliers[restriction] * whitened;
            }
            accumulate(restricted, along, direction);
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
        let dimension = gradient.len();
        for place in self.restrictions.layout.shared.clone() {
            gradient[place] += self.point[place];
            hessian[at(place, place, dimension)] += 1.0;
        }
        let mut scratch = std::mem::take(&mut self.scratch);
        for (group, state) in self.groups.iter().zip(&self.states) {
            self.find_derivatives(group, state, &mut scratch);
            for (lane, season) in
                self.restrictions.seasons[group.seasons.clone()].iter().enumerate()
            {
                for (local, &place) in season.parameters.iter().enumerate() {
                    gradient[place] += scratch.gradient[local].0[lane];
                    for (entry, &other) in scratch.hessian.row(local).iter().zip(&season.parameters)
                    {
                        // Only one triangle of the Hessian is filled.
                        hessian[at(place.min(other), place.max(other), dimension)] += entry.0[lane];
                    }
                }
            }
        }
        self.scratch = scratch;
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        let mut point = std::mem::take(&mut self.scratch.point);
        let mut states = std::mem::take(&mut self.trial_states);
        point.clone_from(&self.point);
        add_scaled(&mut point, 1.0, step);
        let mut value = sum_of_squares(&point[self.restrictions.layout.shared.clone()]);
        for (group, state) in self.groups.iter().zip(&mut states) {
            value += self.measure(group, &point, state);
        }

        let is_better = value < self.value;
        if is_better {
            self.is_near_minimum = self.value - value < SMALL_GAIN * (1.0 + value);
            self.value = value;
            std::mem::swap(&mut self.point, &mut point);
            std::mem::swap(&mut self.states, &mut states);
        }
        (self.scratch.point, self.trial_states) = (point, states);
        is_better
    }
}
