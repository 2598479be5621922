//! The periodic linear-quadratic problem (Todd 1990; Brendstrup and others 2001, section 2.3): minimise
//! EΣβᵗ(x′Qₛx + u′Rₛu + 2x′Nₛu) subject to x[t + 1] = Aₛx + Bₛu + Cₛε.

use nalgebra::DVector;

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::numeric::Matrix;
use crate::numeric::dense::{cholesky, solve_cholesky};
use crate::numeric::eigen::moduli;
use crate::numeric::monte_carlo::{Engine, Stream};

/// The values have settled when a year changes none by more than this share of itself, plus the second share
/// of the largest.
const SETTLED_SHARE: f64 = 1e-13;
const SETTLED_SHARE_OF_LARGEST: f64 = 1e-15;
/// The iteration gives up after so many periods, or after so many times the cube of the problem's size.
const MOST_PERIODS: usize = 2_000_000;
const MOST_WORK: usize = 20_000_000_000;
/// Values so many times the costs have diverged.
const DIVERGED: f64 = 1e60;

/// One season's matrices.
#[derive(Debug, Clone)]
pub struct Season {
    pub a: Matrix,
    pub b: Matrix,
    pub c: Matrix,
    pub q: Matrix,
    pub r: Matrix,
    pub n: Matrix,
}

#[derive(Debug, Clone)]
pub struct Solution {
    pub seasons: Vec<Season>,
    pub discount: f64,
    /// F in u = −Fx, for each season.
    pub rules: Vec<Matrix>,
    /// P in the cost x′Px of starting in each season, but for the part that the shocks add.
    pub values: Vec<Matrix>,
    /// These are the moduli of the roots of the product of the seasons' A − BF, largest first.
    pub root_moduli: Vec<f64>,
}

fn symmetric(matrix: Matrix) -> Matrix {
    (&matrix + matrix.transpose()) / 2.0
}

impl Season {
    /// One step of the Riccati equation: this season's rule and value, given the next one's value. `None` if
    /// the cost has no minimum in the controls.
    fn step_back(&self, next_value: &Matrix, discount: f64) -> Option<(Matrix, Matrix)> {
        let later = next_value * discount;
        let controls = self.b.ncols();
        let mut curvature = symmetric(&self.r + self.b.transpose() * &later * &self.b);
        let slope = self.b.transpose() * &later * &self.a + self.n.transpose();
        cholesky(curvature.as_mut_slice(), controls).then_some(())?;
        let mut rule = slope.clone();
        rule.as_mut_slice()
            .chunks_exact_mut(controls)
            .for_each(|column| solve_cholesky(curvature.as_slice(), column));
        let value =
            symmetric(&self.q + self.a.transpose() * &later * &self.a - slope.transpose() * &rule);
        Some((rule, value))
    }
}

fn unstable() -> Error {
    Error::numerics(
        "the problem cannot be stabilised: under every rule some state grows too fast for the \
         discount",
    )
    .advise([
        Advice::plain("let a control reach that state"),
        Advice::option("beta", "lower `beta`; a constant among the states needs `beta` below 1"),
    ])
}

/// Iterates round the year from a positive definite value, which leads to the rule that stabilises.
pub fn solve(seasons: Vec<Season>, discount: f64, engine: &Engine) -> Result<Solution> {
    let (states, controls) = seasons[0].b.shape();
    let largest_cost =
        seasons.iter().flat_map(|season| [season.q.amax(), season.r.amax()]).fold(0.0, f64::max);
    let mut values = vec![Matrix::identity(states, states) * largest_cost; seasons.len()];
    let mut rules = vec![Matrix::default(); seasons.len()];
    let years = MOST_PERIODS.min(MOST_WORK / (states + controls).pow(3)).div_ceil(seasons.len());
    for _ in 0..years {
        engine.check_interrupt()?;
        let before = values[0].clone();
        for (place, season) in seasons.iter().enumerate().rev() {
            let Some(solved) = season.step_back(&values[(place + 1) % seasons.len()], discount)
            else {
                bail!(
                    "in season {} the cost has no minimum: R + βB′PB is not positive definite",
                    place + 1;
                    "the problem is one of costs, so give profits with their signs turned"
                );
            };
            (rules[place], values[place]) = solved;
            if values[place]
                .iter()
                .any(|value| value.is_nan() || value.abs() > DIVERGED * largest_cost)
            {
                return Err(unstable());
            }
        }
        let floor = SETTLED_SHARE_OF_LARGEST * values[0].amax().max(largest_cost);
        if values[0]
            .iter()
            .zip(&before)
            .all(|(now, before)| (now - before).abs() <= SETTLED_SHARE * now.abs() + floor)
        {
            return Solution::checked(seasons, discount, rules, values);
        }
    }
    Err(Error::numerics(format!(
        "the Riccati equation did not settle in {years} years, so the problem may not be one \
         that can be stabilised"
    ))
    .advise(Advice::option(
        "beta",
        "a constant or a random walk among the states needs `beta` below 1",
    )))
}

impl Solution {
    fn checked(
        seasons: Vec<Season>,
        discount: f64,
        rules: Vec<Matrix>,
        values: Vec<Matrix>,
    ) -> Result<Self> {
        let states = seasons[0].a.nrows();
        let mut solution = Self { seasons, discount, rules, values, root_moduli: Vec::new() };
        let over_year = solution
            .transitions()
            .iter()
            .fold(Matrix::identity(states, states), |product, next| next * product);
        solution.root_moduli = moduli(&over_year)?;
        match solution.root_moduli[0] * discount.powf(solution.seasons.len() as f64 / 2.0) < 1.0 {
            true => Ok(solution),
            false => Err(unstable()),
        }
    }

    /// A − BF for each season.
    pub fn transitions(&self) -> Vec<Matrix> {
        self.seasons
            .iter()
            .zip(&self.rules)
            .map(|(season, rule)| &season.a - &season.b * rule)
            .collect()
    }

    /// The path of each state and then of each control, with normal shocks.
    pub fn simulate(
        &self,
        initial: &[f64],
        first_season: usize,
        length: usize,
        stream: &mut Stream,
    ) -> Result<Vec<Vec<f64>>> {
        let transitions = self.transitions();
        let mut state = DVector::from_column_slice(initial);
        let mut paths = vec![Vec::with_capacity(length); initial.len() + self.rules[0].nrows()];
        for season in (0..self.seasons.len()).cycle().skip(first_season).take(length) {
            let controls = -(&self.rules[season] * &state);
            paths
                .iter_mut()
                .zip(state.iter().chain(&controls))
                .for_each(|(path, &value)| path.push(value));
            let loadings = &self.seasons[season].c;
            state = &transitions[season] * state
                + loadings * DVector::from_vec(stream.normals(loadings.ncols()));
        }
        if !paths.iter().flatten().all(|value| value.is_finite()) {
            bail!("the states overflow within {length} periods"; "draw fewer periods");
        }
        Ok(paths)
    }
}
