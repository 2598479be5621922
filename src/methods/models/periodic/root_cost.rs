//! The cost in fit of imposing unit roots, with its derivatives, for one sample or for one in each lane.
//!
//! The model has q unit roots when the q columns of an S×q matrix H solve its recursion:
//! H[s] = Σⱼ φ[j,s]·H[s−j]. Given H that is linear in φ. With Aₛ the rows H[s−1], …, H[s−p] and
//! Vₛ the covariance of season s's coefficients, the cost is Σₛ dₛ′Mₛ⁻¹dₛ, where Mₛ = Aₛ′VₛAₛ and
//! dₛ = Aₛ′φₛ − H[s]. Terms that the seasons share would couple them, so their standardised
//! coefficients z are minimised over beside H: φₛ becomes φₛ + Uₛz, and z′z is added.
//!
//! Matrices are stored by columns.

use crate::numeric::lanes::{Real, accumulate, inner, vectorised};
use crate::numeric::symmetric::{Symmetric, grow, zeros};

/// The unrestricted lag coefficients and their uncertainty, season after season.
#[derive(Debug, Clone, Default)]
pub struct Coefficients<R> {
    pub seasons: usize,
    pub order: usize,
    /// The length of z.
    pub shared: usize,
    pub phi: Vec<R>,
    /// The upper triangle F, with FF′ = V.
    pub own_factors: Vec<R>,
    /// U.
    pub shared_factors: Vec<R>,
}

impl<R> Coefficients<R> {
    #[inline(always)]
    pub fn phi(&self, season: usize) -> &[R] {
        &self.phi[season * self.order..][..self.order]
    }

    #[inline(always)]
    pub fn own_factor(&self, season: usize) -> &[R] {
        &self.own_factors[season * self.order * self.order..][..self.order * self.order]
    }

    #[inline(always)]
    pub fn shared_factor(&self, season: usize) -> &[R] {
        &self.shared_factors[season * self.order * self.shared..][..self.order * self.shared]
    }
}

#[derive(Clone, Copy)]
pub struct Point<'a, R> {
    /// H.
    pub solutions: &'a [R],
    /// z.
    pub shared: &'a [R],
}

/// Half the gradient, and the upper triangle of half the Hessian.
pub struct Derivatives<'a, R> {
    /// For each row of H that is free, the place of its q entries. z comes first.
    pub places: &'a [Option<usize>],
    pub gradient: &'a mut [R],
    pub hessian: &'a mut [R],
}

/// Scratch space, which holds one season at a time.
#[derive(Default)]
pub struct RootCost<R> {
    roots: usize,
    /// −1 for lag 0, and then φ.
    weights: Vec<R>,
    /// A and F′A, p×q.
    lagged: Vec<R>,
    whitened: Vec<R>,
    /// M, factorised.
    gap_covariance: Symmetric<R>,
    gap: Vec<R>,
    /// λ = M⁻¹d.
    multipliers: Vec<R>,
    /// A′V and N = M⁻¹A′V after a column of zeros for lag 0, q×(p + 1).
    gain: Vec<R>,
    response: Vec<R>,
    /// M⁻¹.
    inverse: Vec<R>,
    /// E = A′U and M⁻¹E, q×m.
    loading: Vec<R>,
    solved_loading: Vec<R>,
    /// The lags whose row of H is free, with the place of that row.
    free_lags: Vec<(usize, usize)>,
}

impl<R: Real> RootCost<R> {
    pub fn new(roots: usize) -> Self {
        Self { roots, ..Self::default() }
    }

    /// NaN where no model has these solutions.
    #[inline(never)]
    pub fn value(&mut self, estimates: &Coefficients<R>, point: Point<R>) -> R {
        vectorised!({
            let mut cost = inner(point.shared, point.shared);
            for season in 0..estimates.seasons {
                self.measure_gap(estimates, season, point);
                cost += inner(&self.gap[..self.roots], &self.multipliers);
            }
            cost
        })
    }

    /// The coefficients of the best model that has these solutions.
    pub fn restricted_phi(
        &mut self,
        estimates: &Coefficients<R>,
        season: usize,
        point: Point<R>,
    ) -> &[R] {
        self.measure_gap(estimates, season, point);
        self.close_gap(estimates, season);
        &self.weights[1..=estimates.order]
    }

    #[inline(never)]
    pub fn add_derivatives(
        &mut self,
        estimates: &Coefficients<R>,
        point: Point<R>,
        mut sums: Derivatives<R>,
    ) {
        vectorised!({
            let size = sums.gradient.len();
            for (i, &z) in point.shared.iter().enumerate() {
                sums.gradient[i] += z;
                sums.hessian[i * size + i] += R::from(1.0);
            }
            for season in 0..estimates.seasons {
                self.measure_gap(estimates, season, point);
                self.close_gap(estimates, season);
                self.find_free_lags(estimates.order, season, sums.places);
                self.solve_responses(estimates.order);
                if estimates.shared > 0 {
                    self.add_shared_terms(estimates, season, &mut sums);
                }
                self.add_free_rows(estimates, season, &mut sums);
            }
        })
    }

    /// Finds d, M and λ.
    #[inline(always)]
    fn measure_gap(&mut self, estimates: &Coefficients<R>, season: usize, point: Point<R>) {
        let order = estimates.order;
        let roots = self.roots;
        let seasons = estimates.seasons;
        let weights = grow(&mut self.weights, order + 1);
        weights[0] = R::from(-1.0);
        let phi = &mut weights[1..];
        phi.iter_mut()
            .zip(estimates.phi(season))
            .for_each(|(weight, &estimate)| *weight = estimate);
        for (i, &z) in point.shared.iter().enumerate() {
            accumulate(phi, z, &estimates.shared_factor(season)[i * order..]);
        }

        let own_factor = estimates.own_factor(season);
        let whitened = grow(&mut self.whitened, order * roots);
        let all_lagged = grow(&mut self.lagged, order * roots);
        let gap = grow(&mut self.gap, roots);
        let multipliers = grow(&mut self.multipliers, roots);
        self.gap_covariance.resize(roots);
        for root in 0..roots {
            let solution = &point.solutions[root * seasons..][..seasons];
            let lagged = &mut all_lagged[root * order..][..order];
            let mut row = season;
            for lag in 0..order {
                row = row.checked_sub(1).unwrap_or(seasons - 1);
                lagged[lag] = solution[row];
                whitened[root * order + lag] = inner(&lagged[..=lag], &own_factor[lag * order..]);
            }
            gap[root] = inner(lagged, phi) - solution[season];
            multipliers[root] = gap[root];
            for other in 0..=root {
                let product = inner(&whitened[root * order..][..order], &whitened[other * order..]);
                self.gap_covariance.set(root, other, product);
            }
        }
        self.gap_covariance.factorise();
        self.gap_covariance.solve(multipliers);
    }

    /// Moves φ onto the restriction, by −VAλ.
    #[inline(always)]
    fn close_gap(&mut self, estimates: &Coefficients<R>, season: usize) {
        let order = estimates.order;
        let roots = self.roots;
        let own_factor = estimates.own_factor(season);
        let gain = grow(&mut self.gain, roots * (order + 1));
        for root in 0..roots {
            gain[root] = R::default();
            for lag in 1..=order {
                let mut entry = R::default();
                for column in lag - 1..order {
                    entry +=
                        own_factor[column * order + lag - 1] * self.whitened[root * order + column];
                }
                gain[lag * roots + root] = entry;
                self.weights[lag] -= entry * self.multipliers[root];
            }
        }
    }

    #[inline(always)]
    fn find_free_lags(&mut self, order: usize, season: usize, places: &[Option<usize>]) {
        self.free_lags.clear();
        let mut row = season;
        for lag in 0..=order {
            if let Some(place) = places[row] {
                self.free_lags.push((lag, place));
            }
            row = row.checked_sub(1).unwrap_or(places.len() - 1);
        }
    }

    /// Finds M⁻¹ and N.
    #[inline(always)]
    fn solve_responses(&mut self, order: usize) {
        let roots = self.roots;
        let inverse = zeros(&mut self.inverse, roots * roots);
        let response = grow(&mut self.response, roots * (order + 1));
        for root in 0..roots {
            let column = &mut inverse[root * roots..][..roots];
            column[root] = R::from(1.0);
            self.gap_covariance.solve(column);
            for &(lag, _) in &self.free_lags {
                response[lag * roots + root] = inner(column, &self.gain[lag * roots..]);
            }
        }
    }

    /// The derivatives by z, and by z and H together.
    fn add_shared_terms(
        &mut self,
        estimates: &Coefficients<R>,
        season: usize,
        sums: &mut Derivatives<R>,
    ) {
        let order = estimates.order;
        let roots = self.roots;
        let size = sums.gradient.len();
        let multipliers = &self.multipliers[..roots];
        let loadings = grow(&mut self.loading, roots * estimates.shared);
        let solved = grow(&mut self.solved_loading, roots);
        for (i, direction) in estimates.shared_factor(season).chunks_exact(order).enumerate() {
            for root in 0..roots {
                loadings[i * roots + root] = inner(direction, &self.lagged[root * order..]);
            }
            let loading = &loadings[i * roots..][..roots];
            solved.copy_from_slice(loading);
            self.gap_covariance.solve(solved);

            sums.gradient[i] += inner(multipliers, loading);
            for earlier in 0..=i {
                sums.hessian[i * size + earlier] += inner(solved, &loadings[earlier * roots..]);
            }
            for &(lag, place) in &self.free_lags {
                let direct = if lag == 0 { R::default() } else { direction[lag - 1] };
                let through_multipliers = direct - inner(loading, &self.response[lag * roots..]);
                for root in 0..roots {
                    sums.hessian[(place + root) * size + i] +=
                        self.weights[lag] * solved[root] + through_multipliers * multipliers[root];
                }
            }
        }
    }

    /// The derivatives by the rows of H that this season's recursion takes in.
    #[inline(always)]
    fn add_free_rows(&self, estimates: &Coefficients<R>, season: usize, sums: &mut Derivatives<R>) {
        let roots = self.roots;
        let size = sums.gradient.len();
        let multipliers = &self.multipliers[..roots];
        for &(lag, place) in &self.free_lags {
            let weight = self.weights[lag];
            let response = &self.response[lag * roots..][..roots];
            accumulate(&mut sums.gradient[place..][..roots], weight, multipliers);

            for &(other_lag, other_place) in
                self.free_lags.iter().filter(|(_, other)| *other >= place)
            {
                let other_weight = self.weights[other_lag];
                let other_response = &self.response[other_lag * roots..][..roots];
                // The covariance of the two coefficients that is left under the restriction: V − VA·M⁻¹·A′V.
                let left = covariance(estimates, season, lag, other_lag)
                    - inner(other_response, &self.gain[lag * roots..]);
                for root in 0..roots {
                    let column = &mut sums.hessian[(other_place + root) * size + place..][..roots];
                    let inverse = &self.inverse[root * roots..][..roots];
                    let on_response = weight * multipliers[root];
                    let on_multipliers = left * multipliers[root] + other_weight * response[root];
                    for row in 0..roots {
                        column[row] += weight * other_weight * inverse[row]
                            - on_response * other_response[row]
                            - on_multipliers * multipliers[row];
                    }
                }
            }
        }
    }
}

/// The entry of V for two lags. The weight of lag 0 is known.
#[inline(always)]
fn covariance<R: Real>(
    estimates: &Coefficients<R>,
    season: usize,
    lag: usize,
    other_lag: usize,
) -> R {
    let mut sum = R::default();
    if lag > 0 && other_lag > 0 {
        let factor = estimates.own_factor(season);
        let order = estimates.order;
        for column in lag.max(other_lag) - 1..order {
            sum += factor[column * order + lag - 1] * factor[column * order + other_lag - 1];
        }
    }
    sum
}
