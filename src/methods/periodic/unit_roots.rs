//! The cost in fit of imposing unit roots, and its minimisation.
//!
//! The model has q unit roots when the q columns of an S×q matrix H solve its recursion:
//! H[s] = Σⱼ φ[j,s]·H[s−j]. Given H that is linear in φ. With Aₛ the rows H[s−1], …, H[s−p] and
//! Vₛ the covariance of season s's coefficients, the cost is Σₛ dₛ′(Aₛ′VₛAₛ)⁻¹dₛ, where
//! dₛ = Aₛ′φₛ − H[s]. Terms that the seasons share would couple them, so their standardised
//! coefficients z are minimised over beside H: φₛ becomes φₛ + Uₛz, and z′z is added.

use super::dynamics::{Dynamics, season_before};
use crate::numeric::Matrix;
use crate::numeric::dense::{
    add_scaled, cholesky, dot, orthonormalise, project_out, solve_cholesky, sum_of_squares,
};
use crate::numeric::least_squares::Fit;
use crate::numeric::newton::{Objective, minimise};
use crate::numeric::summary::position_of_least;

const MOST_STEPS: usize = 300;

/// The unrestricted lag coefficients and their uncertainty, for errors of variance RSS/n.
#[derive(Debug, Clone)]
pub struct LagEstimates {
    pub dynamics: Dynamics,
    /// Each season's F, with FF′ = V.
    pub own_factors: Vec<Matrix>,
    /// Each season's U.
    pub shared_factors: Vec<Matrix>,
    rows: usize,
}

/// A model that has unit roots.
#[derive(Debug, Clone)]
pub struct Restricted {
    /// H, with orthonormal columns.
    pub solutions: Matrix,
    /// n·(RSS_H − RSS)/RSS.
    pub cost: f64,
    shared: Vec<f64>,
}

impl LagEstimates {
    /// The lags must be the last of each season's own columns.
    pub fn new(fit: &Fit, order: usize) -> Self {
        let sigma = (fit.rss / fit.rows as f64).sqrt();
        let seasons = || fit.seasons.iter().map(|season| (season, season.columns.len() - order));
        let phi = seasons().flat_map(|(season, first)| &season.coefficients[first..]).copied();
        Self {
            dynamics: Dynamics { phi: Matrix::from_iterator(order, fit.seasons.len(), phi) },
            own_factors: seasons()
                .map(|(s, first)| s.own_factor.view((first, first), (order, order)) * sigma)
                .collect(),
            shared_factors: seasons()
                .map(|(s, first)| s.shared_factor.rows(first, order) * sigma)
                .collect(),
            rows: fit.rows,
        }
    }

    /// n·ln of the ratio of the residual sums of squares at two costs.
    pub fn likelihood_ratio(&self, cost: f64, baseline: f64) -> f64 {
        let n = self.rows as f64;
        (n * ((cost - baseline) / (n + baseline)).ln_1p()).max(0.0)
    }

    /// The best model near `start`; `None` if the search does not converge.
    pub fn restrict_near(&self, start: &Matrix, tolerance: f64) -> Option<Restricted> {
        let mut search = Search::new(self, start)?;
        // A shared trend can make a good H look poor until z has adjusted to it.
        let _ = minimise(&mut search, 1e-3, 3);
        search.moves_solutions = true;
        search.finish(tolerance)
    }

    /// The best model with exactly these solutions; `None` if no model has them.
    pub fn restrict_to(&self, solutions: &Matrix) -> Option<Restricted> {
        Search::new(self, solutions)?.finish(1e-13)
    }

    pub fn dynamics_of(&self, restricted: &Restricted) -> Dynamics {
        let mut season = SeasonWork::new(
            self.dynamics.order(),
            restricted.solutions.ncols(),
            restricted.shared.len(),
        );
        let mut phi = self.dynamics.phi.clone();
        for (s, mut column) in phi.column_iter_mut().enumerate() {
            season.cost(self, s, &restricted.solutions, &restricted.shared);
            season.restrict(self, s);
            column.copy_from_slice(&season.phi);
        }
        Dynamics { phi }
    }
}

/// Scratch space for one season's part of the problem. Matrices are column-major.
struct SeasonWork {
    order: usize,
    roots: usize,
    /// A, p×q.
    lagged: Vec<f64>,
    /// F′A, p×q.
    whitened: Vec<f64>,
    /// The Cholesky factor of M = A′VA.
    factor: Vec<f64>,
    gap: Vec<f64>,
    /// λ = M⁻¹d.
    multipliers: Vec<f64>,
    phi: Vec<f64>,
    /// VA, p×q.
    gain: Vec<f64>,
    /// M⁻¹.
    inverse: Vec<f64>,
    /// N = M⁻¹A′V after a column of zeros for lag 0, q×(p + 1).
    response: Vec<f64>,
    /// E = A′U and M⁻¹E, q×m.
    loading: Vec<f64>,
    solved_loading: Vec<f64>,
}

impl SeasonWork {
    fn new(order: usize, roots: usize, shared: usize) -> Self {
        let zeros = |length| vec![0.0; length];
        Self {
            order,
            roots,
            lagged: zeros(order * roots),
            whitened: zeros(order * roots),
            factor: zeros(roots * roots),
            gap: zeros(roots),
            multipliers: zeros(roots),
            phi: zeros(order),
            gain: zeros(order * roots),
            inverse: zeros(roots * roots),
            response: zeros(roots * (order + 1)),
            loading: zeros(roots * shared),
            solved_loading: zeros(roots * shared),
        }
    }

    fn cost(
        &mut self,
        estimates: &LagEstimates,
        season: usize,
        solutions: &Matrix,
        shared: &[f64],
    ) -> f64 {
        let (p, q, seasons) = (self.order, self.roots, solutions.nrows());
        self.phi.copy_from_slice(estimates.dynamics.of_season(season));
        for (direction, &z) in
            estimates.shared_factors[season].as_slice().chunks_exact(p).zip(shared)
        {
            add_scaled(&mut self.phi, z, direction);
        }
        let own_factor = estimates.own_factors[season].as_slice();
        for (a, solution) in solutions.as_slice().chunks_exact(seasons).enumerate() {
            let lagged = &mut self.lagged[a * p..][..p];
            let before = solution[..season].iter().rev().chain(solution.iter().rev().cycle());
            lagged.iter_mut().zip(before).for_each(|(entry, value)| *entry = *value);
            self.gap[a] = dot(lagged, &self.phi) - solution[season];
            for j in 0..p {
                self.whitened[a * p + j] = dot(&lagged[..=j], &own_factor[j * p..]);
            }
            for b in 0..=a {
                self.factor[a * q + b] = dot(&self.whitened[a * p..][..p], &self.whitened[b * p..]);
            }
        }
        if !cholesky(&mut self.factor, q) {
            return f64::INFINITY;
        }
        self.multipliers.copy_from_slice(&self.gap);
        solve_cholesky(&self.factor, &mut self.multipliers);
        dot(&self.gap, &self.multipliers)
    }

    /// After [`Self::cost`], moves φ onto the restriction.
    fn restrict(&mut self, estimates: &LagEstimates, season: usize) {
        let p = self.order;
        self.gain.fill(0.0);
        for (a, gain) in self.gain.chunks_exact_mut(p).enumerate() {
            for (j, column) in estimates.own_factors[season].as_slice().chunks_exact(p).enumerate()
            {
                add_scaled(gain, self.whitened[a * p + j], column);
            }
            add_scaled(&mut self.phi, -self.multipliers[a], gain);
        }
    }

    /// After [`Self::restrict`], solves for what the second derivatives need.
    fn prepare_derivatives(&mut self, shared_factor: &Matrix) {
        let (p, q) = (self.order, self.roots);
        for (a, column) in self.inverse.chunks_exact_mut(q).enumerate() {
            column.fill(0.0);
            column[a] = 1.0;
            solve_cholesky(&self.factor, column);
        }
        for (a, row) in self.inverse.chunks_exact(q).enumerate() {
            for j in 0..p {
                self.response[(j + 1) * q + a] = row
                    .iter()
                    .zip(self.gain[j..].iter().step_by(p))
                    .map(|(m, gain)| m * gain)
                    .sum();
            }
            for (i, direction) in shared_factor.as_slice().chunks_exact(p).enumerate() {
                self.loading[i * q + a] = dot(direction, &self.lagged[a * p..]);
            }
        }
        self.solved_loading.copy_from_slice(&self.loading);
        self.solved_loading
            .chunks_exact_mut(q)
            .for_each(|column| solve_cholesky(&self.factor, column));
    }
}

/// Newton's method over the column space of H. Only that space matters, so each step holds q
/// well-conditioned rows of H fixed, and H is made orthonormal again afterwards.
struct Search<'a> {
    estimates: &'a LagEstimates,
    point: Restricted,
    trial: Restricted,
    moves_solutions: bool,
    /// For each row of H that is free, the place of its q entries in a step. z comes first.
    places: Vec<Option<usize>>,
    work: SeasonWork,
}

impl<'a> Search<'a> {
    fn new(estimates: &'a LagEstimates, start: &Matrix) -> Option<Self> {
        let shared = vec![0.0; estimates.shared_factors[0].ncols()];
        let work = SeasonWork::new(estimates.dynamics.order(), start.ncols(), shared.len());
        let point = Restricted { solutions: start.clone(), cost: f64::INFINITY, shared };
        let places = vec![None; start.nrows()];
        let mut search =
            Self { estimates, trial: point.clone(), point, moves_solutions: false, places, work };
        search.accept_trial_if_better().then_some(search)
    }

    fn finish(mut self, tolerance: f64) -> Option<Restricted> {
        minimise(&mut self, tolerance, MOST_STEPS).then_some(self.point)
    }

    fn accept_trial_if_better(&mut self) -> bool {
        let Restricted { solutions, shared, cost } = &mut self.trial;
        let seasons = solutions.nrows();
        if !orthonormalise(solutions.as_mut_slice(), seasons) {
            return false;
        }
        let by_season =
            (0..seasons).map(|season| self.work.cost(self.estimates, season, solutions, shared));
        *cost = sum_of_squares(shared) + by_season.sum::<f64>();
        let is_better = (0.0..self.point.cost).contains(cost);
        if is_better {
            std::mem::swap(&mut self.point, &mut self.trial);
        }
        is_better
    }

    /// Holds fixed the rows that pivoted Gram–Schmidt picks.
    fn choose_free_rows(&mut self) {
        let roots = self.point.solutions.ncols();
        let mut rows = self.point.solutions.transpose();
        self.places.fill(Some(0));
        for _ in 0..roots {
            let lengths = rows.column_iter().map(|row| -row.norm_squared());
            let pivot = position_of_least(lengths);
            let direction = rows.column(pivot).normalize();
            rows.as_mut_slice()
                .chunks_exact_mut(roots)
                .for_each(|row| project_out(direction.as_slice(), row));
            self.places[pivot] = None;
        }
        for (number, place) in self.places.iter_mut().flatten().enumerate() {
            *place = self.point.shared.len() + number * roots;
        }
    }

    /// Adds one season's derivatives. Lag 0 stands for H[s] itself, with coefficient −1.
    fn add_season(&self, season: usize, gradient: &mut [f64], hessian: &mut [f64]) {
        let SeasonWork {
            order: p,
            roots: q,
            multipliers: lambda,
            inverse,
            response,
            loading,
            solved_loading,
            gain,
            ..
        } = &self.work;
        let (p, q, size, shared) = (*p, *q, gradient.len(), self.point.shared.len());
        let (own_factor, shared_factor) =
            (&self.estimates.own_factors[season], &self.estimates.shared_factors[season]);
        for i in 0..shared {
            gradient[i] += dot(lambda, &loading[i * q..]);
            for other in 0..shared {
                hessian[i * size + other] +=
                    dot(&loading[i * q..][..q], &solved_loading[other * q..]);
            }
        }
        let phi = |lag: usize| if lag == 0 { -1.0 } else { self.work.phi[lag - 1] };
        let free = || {
            (0..=p).filter_map(|lag| {
                Some((lag, self.places[season_before(season, lag, self.places.len())]?))
            })
        };
        for (j, first) in free() {
            let response_j = &response[j * q..][..q];
            add_scaled(&mut gradient[first..][..q], phi(j), lambda);
            for i in 0..shared {
                let direct = if j == 0 { 0.0 } else { shared_factor[(j - 1, i)] };
                let through_lambda = direct - dot(response_j, &loading[i * q..]);
                for a in 0..q {
                    let entry = phi(j) * solved_loading[i * q + a] + through_lambda * lambda[a];
                    hessian[(first + a) * size + i] += entry;
                }
            }
            for (k, second) in free().filter(|&(_, second)| second >= first) {
                let response_k = &response[k * q..][..q];
                // (VA·M⁻¹·A′V − V)[j, k]
                let curvature = match j.min(k) {
                    0 => 0.0,
                    _ => {
                        let explained: f64 =
                            (0..q).map(|a| gain[a * p + j - 1] * response_k[a]).sum();
                        explained
                            - (j.max(k) - 1..p)
                                .map(|c| own_factor[(j - 1, c)] * own_factor[(k - 1, c)])
                                .sum::<f64>()
                    }
                };
                for b in 0..q {
                    let column = &mut hessian[(second + b) * size + first..][..q];
                    let (inverse, lambda) = (&inverse[b * q..][..q], &lambda[..q]);
                    let (on_inverse, on_response) = (phi(j) * phi(k), -phi(j) * lambda[b]);
                    let on_lambda = curvature * lambda[b] - phi(k) * response_j[b];
                    for a in 0..q {
                        column[a] += on_inverse * inverse[a]
                            + on_response * response_k[a]
                            + on_lambda * lambda[a];
                    }
                }
            }
        }
    }
}

impl Objective for Search<'_> {
    fn dimension(&self) -> usize {
        let (seasons, roots) = self.point.solutions.shape();
        self.point.shared.len() + if self.moves_solutions { roots * (seasons - roots) } else { 0 }
    }

    fn value(&self) -> f64 {
        self.point.cost
    }

    fn add_derivatives(&mut self, gradient: &mut [f64], hessian: &mut [f64]) {
        if self.moves_solutions {
            self.choose_free_rows();
        }
        for (i, z) in self.point.shared.iter().enumerate() {
            gradient[i] += z;
            hessian[i * gradient.len() + i] += 1.0;
        }
        for season in 0..self.places.len() {
            self.work.cost(self.estimates, season, &self.point.solutions, &self.point.shared);
            self.work.restrict(self.estimates, season);
            self.work.prepare_derivatives(&self.estimates.shared_factors[season]);
            self.add_season(season, gradient, hessian);
        }
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        self.trial.shared.copy_from_slice(&self.point.shared);
        add_scaled(&mut self.trial.shared, 1.0, step);
        self.trial.solutions.copy_from(&self.point.solutions);
        for (mut row, place) in self.trial.solutions.row_iter_mut().zip(&self.places) {
            if let Some(place) = place {
                row.iter_mut().zip(&step[*place..]).for_each(|(entry, change)| *entry += change);
            }
        }
        self.accept_trial_if_better()
    }
}

impl Restricted {
    /// H[s]/H[s−1] of the first solution: the periodic differencing filter is 1 − αₛL.
    pub fn alpha(&self) -> Vec<f64> {
        let seasons = self.solutions.nrows();
        (0..seasons)
            .map(|s| self.solutions[(s, 0)] / self.solutions[(season_before(s, 1, seasons), 0)])
            .collect()
    }
}
