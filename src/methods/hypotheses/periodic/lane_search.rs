//! The search for the best model with unit roots, for a simulated sample in each lane.
//!
//! The samples were drawn from the start, so it is near their optimum, and the same rows of H can stay fixed
//! throughout. A lane that does not soon converge is left to the search of `unit_roots`.

use crate::methods::models::periodic::root_cost::{Coefficients, Derivatives, Point, RootCost};
use crate::methods::models::periodic::unit_roots::place_free_rows;
use crate::numeric::Matrix;
use crate::numeric::lanes::{LANES, Lanes, Real, SideBySide, inner};
use crate::numeric::optimise::newton::Damping;
use crate::numeric::symmetric::{Symmetric, zeros};

const MOST_ATTEMPTS: usize = 16;

/// Scratch space for one thread.
pub struct LaneSearch {
    start: Vec<Lanes>,
    places: Vec<Option<usize>>,
    /// The number of free entries of H.
    dimension: usize,
    cost: RootCost<Lanes>,
    solutions: Vec<Lanes>,
    trial: Vec<Lanes>,
    gradient: Vec<Lanes>,
    hessian: Vec<Lanes>,
    damped: Symmetric<Lanes>,
    /// The opposite of the step.
    ascent: Vec<Lanes>,
}

fn point(solutions: &[Lanes]) -> Point<'_, Lanes> {
    Point { solutions, shared: &[] }
}

impl LaneSearch {
    pub fn new(start: &Matrix) -> Self {
        let (seasons, roots) = start.shape();
        let mut places = vec![None; seasons];
        place_free_rows(start, 0, &mut places);
        Self {
            start: start.iter().map(|&entry| entry.into()).collect(),
            places,
            dimension: roots * (seasons - roots),
            cost: RootCost::new(roots),
            solutions: Vec::new(),
            trial: Vec::new(),
            gradient: Vec::new(),
            hessian: Vec::new(),
            damped: Symmetric::default(),
            ascent: Vec::new(),
        }
    }

    pub fn cost_of_start(&mut self, estimates: &Coefficients<Lanes>) -> Lanes {
        self.cost.value(estimates, point(&self.start))
    }

    /// The least cost in each lane, or NaN.
    pub fn least_costs(&mut self, estimates: &Coefficients<Lanes>, tolerance: f64) -> Lanes {
        let mut cost = self.cost_of_start(estimates);
        if self.dimension == 0 {
            return cost;
        }
        self.solutions.clone_from(&self.start);
        let mut damping = [Damping::INITIAL; LANES];
        let mut is_searching = cost.0.map(f64::is_finite);
        let mut has_moved = true;
        for _ in 0..MOST_ATTEMPTS {
            if has_moved {
                self.find_derivatives(estimates);
            }
            let promise = self.find_step(SideBySide(damping.map(Damping::weight)));
            for lane in 0..LANES {
                let is_at_minimum = promise.0[lane] <= tolerance * (1.0 + cost.0[lane])
                    && damping[lane].is_slight();
                is_searching[lane] &= !is_at_minimum;
            }
            if !is_searching.contains(&true) {
                break;
            }

            let trial_cost = self.try_step(estimates);
            let gains: [bool; LANES] = std::array::from_fn(|lane| {
                is_searching[lane] && (0.0..cost.0[lane]).contains(&trial_cost.0[lane])
            });
            cost.set_where(gains, trial_cost);
            self.solutions
                .iter_mut()
                .zip(&self.trial)
                .for_each(|(entry, &tried)| entry.set_where(gains, tried));
            damping = std::array::from_fn(|lane| {
                if gains[lane] { damping[lane].eased() } else { damping[lane].tightened() }
            });
            has_moved = gains.contains(&true);
        }
        cost.set_where(is_searching, f64::NAN.into());
        cost
    }

    fn find_derivatives(&mut self, estimates: &Coefficients<Lanes>) {
        let sums = Derivatives {
            places: &self.places,
            gradient: zeros(&mut self.gradient, self.dimension),
            hessian: zeros(&mut self.hessian, self.dimension * self.dimension),
        };
        self.cost.add_derivatives(estimates, point(&self.solutions), sums);
    }

    /// Gives the gain that the step promises: NaN where the damped Hessian is not positive definite.
    fn find_step(&mut self, damping: Lanes) -> Lanes {
        self.damped.resize(self.dimension);
        for (row, entries) in self.hessian.chunks_exact(self.dimension).enumerate() {
            (0..row).for_each(|column| self.damped.set(row, column, entries[column]));
            self.damped.set(row, row, entries[row] + damping * entries[row].map(f64::abs));
        }
        self.damped.factorise();
        self.ascent.clone_from(&self.gradient);
        self.damped.solve(&mut self.ascent);
        inner(&self.ascent, &self.gradient)
    }

    fn try_step(&mut self, estimates: &Coefficients<Lanes>) -> Lanes {
        self.trial.clone_from(&self.solutions);
        for (root, solution) in self.trial.chunks_exact_mut(self.places.len()).enumerate() {
            for (entry, place) in solution.iter_mut().zip(&self.places) {
                if let Some(place) = place {
                    *entry -= self.ascent[place + root];
                }
            }
        }
        self.cost.value(estimates, point(&self.trial))
    }
}
