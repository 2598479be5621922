//! The best model with unit roots near a given one, by Newton's method on the cost of `root_cost`.

use super::root_cost::{Coefficients, Derivatives, Point, RootCost};
use crate::methods::core::dynamics::{Dynamics, season_before};
use crate::numeric::Matrix;
use crate::numeric::dense::{add_scaled, orthonormalise, project_out, sum_of_squares};
use crate::numeric::least_squares::Fit;
use crate::numeric::optimise::newton::{Objective, minimise};
use crate::numeric::summary::position_of_least;

const MOST_STEPS: usize = 300;
/// For the statistics of the user's data.
pub const FINE_TOLERANCE: f64 = 1e-13;
/// Before H moves, z takes so many steps to this tolerance.
const SETTLING_STEPS: usize = 3;
const SETTLING_TOLERANCE: f64 = 1e-3;

/// The unrestricted lag coefficients and their uncertainty, for errors of variance RSS/n.
#[derive(Debug, Clone)]
pub struct LagEstimates {
    pub dynamics: Dynamics,
    pub coefficients: Coefficients<f64>,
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

/// n·ln of the ratio of the residual sums of squares at two costs.
pub fn likelihood_ratio(rows: usize, cost: f64, baseline: f64) -> f64 {
    let n = rows as f64;
    (n * ((cost - baseline) / (n + baseline)).ln_1p()).max(0.0)
}

impl LagEstimates {
    /// The lags must be the last of each season's own columns.
    pub fn new(fit: &Fit, order: usize) -> Self {
        let seasons = fit.seasons.len();
        let shared = fit.common.len();
        let sigma = (fit.rss / fit.rows as f64).sqrt();
        let mut phi = Vec::with_capacity(seasons * order);
        let mut own_factors = Vec::with_capacity(seasons * order * order);
        let mut shared_factors = Vec::with_capacity(seasons * order * shared);
        for season in &fit.seasons {
            let first = season.columns.len() - order;
            phi.extend(&season.coefficients[first..]);
            own_factors.extend(
                season
                    .own_factor
                    .view((first, first), (order, order))
                    .iter()
                    .map(|entry| entry * sigma),
            );
            shared_factors
                .extend(season.shared_factor.rows(first, order).iter().map(|entry| entry * sigma));
        }
        Self {
            dynamics: Dynamics { phi: Matrix::from_column_slice(order, seasons, &phi) },
            coefficients: Coefficients { seasons, order, shared, phi, own_factors, shared_factors },
            rows: fit.rows,
        }
    }

    pub fn likelihood_ratio(&self, cost: f64, baseline: f64) -> f64 {
        likelihood_ratio(self.rows, cost, baseline)
    }

    /// The best model near `start`; `None` if the search does not converge.
    pub fn restrict_near(&self, start: &Matrix, tolerance: f64) -> Option<Restricted> {
        let mut search = Search::new(self, start)?;
        // A shared trend can make a good H look poor until z has adjusted to it.
        let _ = minimise(&mut search, SETTLING_TOLERANCE, SETTLING_STEPS);
        search.moves_solutions = true;
        search.finish(tolerance)
    }

    /// The best model with exactly these solutions; `None` if no model has them.
    pub fn restrict_to(&self, solutions: &Matrix) -> Option<Restricted> {
        Search::new(self, solutions)?.finish(FINE_TOLERANCE)
    }

    pub fn dynamics_of(&self, restricted: &Restricted) -> Dynamics {
        let mut cost = RootCost::new(restricted.solutions.ncols());
        let mut phi = self.dynamics.phi.clone();
        for (season, mut column) in phi.column_iter_mut().enumerate() {
            column.copy_from_slice(cost.restricted_phi(
                &self.coefficients,
                season,
                restricted.point(),
            ));
        }
        Dynamics { phi }
    }
}

/// Only the column space of H matters, so q well-conditioned rows of it can be held fixed. This picks them by
/// pivoted Gram–Schmidt, and gives each other row its place among the parameters, from `first` on.
pub fn place_free_rows(solutions: &Matrix, first: usize, places: &mut [Option<usize>]) {
    let roots = solutions.ncols();
    let mut rows = solutions.transpose();
    let mut direction = vec![0.0; roots];
    places.fill(Some(0));
    for _ in 0..roots {
        let longest =
            position_of_least(rows.as_slice().chunks_exact(roots).map(|row| -sum_of_squares(row)));
        let pivot = &rows.as_slice()[longest * roots..][..roots];
        let length = sum_of_squares(pivot).sqrt();
        direction.iter_mut().zip(pivot).for_each(|(unit, entry)| *unit = entry / length);
        for row in rows.as_mut_slice().chunks_exact_mut(roots) {
            project_out(&direction, row);
        }
        places[longest] = None;
    }
    for (number, place) in places.iter_mut().flatten().enumerate() {
        *place = first + number * roots;
    }
}

/// Each step holds other rows of H fixed as needed, and H is made orthonormal again afterwards.
struct Search<'a> {
    estimates: &'a Coefficients<f64>,
    best: Restricted,
    trial: Restricted,
    moves_solutions: bool,
    places: Vec<Option<usize>>,
    cost: RootCost<f64>,
}

impl<'a> Search<'a> {
    fn new(estimates: &'a LagEstimates, start: &Matrix) -> Option<Self> {
        let estimates = &estimates.coefficients;
        let best = Restricted {
            solutions: start.clone(),
            cost: f64::INFINITY,
            shared: vec![0.0; estimates.shared],
        };
        let mut search = Self {
            estimates,
            trial: best.clone(),
            best,
            moves_solutions: false,
            places: vec![None; start.nrows()],
            cost: RootCost::new(start.ncols()),
        };
        search.accept_trial_if_better().then_some(search)
    }

    fn finish(mut self, tolerance: f64) -> Option<Restricted> {
        minimise(&mut self, tolerance, MOST_STEPS).then_some(self.best)
    }

    fn accept_trial_if_better(&mut self) -> bool {
        if !orthonormalise(self.trial.solutions.as_mut_slice(), self.estimates.seasons) {
            return false;
        }
        self.trial.cost = self.cost.value(self.estimates, self.trial.point());
        let is_better = (0.0..self.best.cost).contains(&self.trial.cost);
        if is_better {
            std::mem::swap(&mut self.best, &mut self.trial);
        }
        is_better
    }
}

impl Objective for Search<'_> {
    fn dimension(&self) -> usize {
        let (seasons, roots) = self.best.solutions.shape();
        self.estimates.shared + if self.moves_solutions { roots * (seasons - roots) } else { 0 }
    }

    fn value(&self) -> f64 {
        self.best.cost
    }

    fn add_derivatives(&mut self, gradient: &mut [f64], hessian: &mut [f64]) {
        if self.moves_solutions {
            place_free_rows(&self.best.solutions, self.estimates.shared, &mut self.places);
        }
        let sums = Derivatives { places: &self.places, gradient, hessian };
        self.cost.add_derivatives(self.estimates, self.best.point(), sums);
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        self.trial.shared.copy_from_slice(&self.best.shared);
        add_scaled(&mut self.trial.shared, 1.0, step);
        self.trial.solutions.copy_from(&self.best.solutions);
        for (mut row, place) in self.trial.solutions.row_iter_mut().zip(&self.places) {
            if let Some(place) = place {
                row.iter_mut().zip(&step[*place..]).for_each(|(entry, change)| *entry += change);
            }
        }
        self.accept_trial_if_better()
    }
}

impl Restricted {
    fn point(&self) -> Point<'_, f64> {
        Point { solutions: self.solutions.as_slice(), shared: &self.shared }
    }

    /// H[s]/H[s−1] of the first solution: the periodic differencing filter is 1 − αₛL.
    pub fn alpha(&self) -> Vec<f64> {
        let seasons = self.solutions.nrows();
        (0..seasons)
            .map(|s| self.solutions[(s, 0)] / self.solutions[(season_before(s, 1, seasons), 0)])
            .collect()
    }
}
