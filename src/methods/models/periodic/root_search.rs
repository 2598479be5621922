//! Finds the best model with q unit roots among its many local minima.

use std::sync::Arc;

use super::root_cost::Coefficients;
use super::unit_roots::{FINE_TOLERANCE, LagEstimates, Restricted};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::base::words::counted;
use crate::methods::core::dynamics::Dynamics;
use crate::numeric::Matrix;
use crate::numeric::dense::{add_scaled, orthonormalise};
use crate::numeric::fourier::waves;
use crate::numeric::monte_carlo::{Engine, Key, Stream};

const RANDOM_STARTS: usize = 100;
const STARTS_FROM_NEARBY_MODELS: usize = 60;
const STARTS_FROM_MORE_ROOTS: usize = 40;
/// Each round restarts around this many of the best models so far, since the way to the best
/// often leads through a slightly worse one.
const MODELS_KEPT: usize = 8;
const STARTS_A_SEASON: usize = 8;
const MOST_ROUNDS: usize = 30;
/// Costs that differ by a smaller share belong to one minimum.
const SAME_MINIMUM: f64 = 1e-8;

/// The solutions of the non-periodic unit roots at these numbers of cycles a year.
pub fn nonperiodic_solutions(cycles: &[usize], seasons: usize) -> Matrix {
    let columns: Vec<f64> =
        cycles.iter().flat_map(|&cycles| waves(cycles, seasons)).flatten().collect();
    Matrix::from_vec(seasons, columns.len() / seasons, columns)
}

fn random_matrix(rows: usize, columns: usize, stream: &mut Stream) -> Matrix {
    Matrix::from_vec(rows, columns, stream.normals(rows * columns))
}

/// `with_more_roots` is the best model with one more root, any part of which has this many.
fn first_starts(
    estimates: &LagEstimates,
    roots: usize,
    with_more_roots: Option<&Restricted>,
    stream: &mut Stream,
) -> Vec<Matrix> {
    let seasons = estimates.dynamics.seasons();
    let order = estimates.dynamics.order();
    // The roots that the estimates are nearest to having, and the ordinary ones.
    let mut starts =
        vec![slowest_solutions(&estimates.dynamics, random_matrix(order, roots, stream))];
    if roots == 1 {
        let powers = |root: f64| Matrix::from_fn(seasons, 1, |season, _| root.powi(season as i32));
        starts.extend([1.0, -1.0].map(powers));
    }
    starts.extend((0..RANDOM_STARTS).map(|_| random_matrix(seasons, roots, stream)));
    for standard_errors in [1.0, 2.0, 3.0, 4.0].into_iter().cycle().take(STARTS_FROM_NEARBY_MODELS)
    {
        let nearby = perturbed(estimates, standard_errors, stream);
        starts.push(slowest_solutions(&nearby, random_matrix(order, roots, stream)));
    }
    starts.extend((0..RANDOM_STARTS).map(|_| random_waves(seasons, roots, stream)));
    if let Some(larger) = with_more_roots {
        starts.extend(
            (0..STARTS_FROM_MORE_ROOTS)
                .map(|_| &larger.solutions * random_matrix(roots + 1, roots, stream)),
        );
    }
    starts
}

/// It is searched for once a run, since a test of the roots is often followed by the model that has them.
pub fn best_with_roots(
    estimates: &LagEstimates,
    roots: usize,
    engine: &Engine,
) -> Result<Restricted> {
    /// About what a remembered result takes beside its solutions.
    const OVERHEAD: usize = 64;
    let Coefficients { seasons, order, shared, phi, own_factors, shared_factors } =
        &estimates.coefficients;
    let key = Key::new("best unit roots")
        .sizes([*seasons, *order, *shared, roots])
        .numbers(phi.iter().chain(own_factors).chain(shared_factors));
    let search = || search_for_roots(estimates, roots, None, engine);
    engine.shared(key, seasons * roots + shared + OVERHEAD, search).map(Arc::unwrap_or_clone)
}

/// Searches from many starts, and then in rounds around the best results until those bring no gain.
/// The starts do not depend on the run's seed, so neither do the statistics.
pub fn search_for_roots(
    estimates: &LagEstimates,
    roots: usize,
    with_more_roots: Option<&Restricted>,
    engine: &Engine,
) -> Result<Restricted> {
    let seasons = estimates.dynamics.seasons();
    let failure = || {
        Error::numerics(format!(
            "the search for the model with {} did not converge",
            counted(roots, "unit root")
        ))
        .advise([Advice::LOWER_ORDER, Advice::FEWER_TERMS])
    };
    if roots == seasons {
        return estimates.restrict_to(&Matrix::identity(seasons, seasons)).ok_or_else(failure);
    }
    // Local minima multiply with the seasons.
    let starts_a_round = (STARTS_A_SEASON * seasons).min(RANDOM_STARTS);
    let most_idle_rounds = if seasons > 4 { 1 + roots.min(3) } else { 1 };

    let stream = &mut Stream::new(Key::new("unit root starts"));
    let mut starts: Vec<Matrix> = first_starts(estimates, roots, with_more_roots, stream);
    let mut kept: Vec<Restricted> = Vec::new();
    let mut idle_rounds = 0;
    for _ in 0..MOST_ROUNDS {
        let best_before = kept.first().map_or(f64::INFINITY, |best| best.cost);
        let descend =
            |(): &mut (), start: usize| estimates.restrict_near(&starts[start], FINE_TOLERANCE);
        kept.extend(
            engine
                .map("searching for unit roots", starts.len(), || (), descend)?
                .into_iter()
                .flatten(),
        );
        kept.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        kept.dedup_by(|later, earlier| later.cost <= earlier.cost * (1.0 + SAME_MINIMUM));
        kept.truncate(MODELS_KEPT);

        let has_gained =
            kept.first().ok_or_else(failure)?.cost < best_before * (1.0 - SAME_MINIMUM);
        idle_rounds = if has_gained { 0 } else { idle_rounds + 1 };
        if idle_rounds == most_idle_rounds {
            break;
        }
        starts = kept
            .iter()
            .cycle()
            .take(starts_a_round)
            .map(|model| moved(&model.solutions, stream))
            .collect();
    }
    Ok(kept.swap_remove(0))
}

/// Near the ordinary unit roots of some frequencies. Shapeless starts seldom come close to these.
fn random_waves(seasons: usize, roots: usize, stream: &mut Stream) -> Matrix {
    let mut solutions = random_matrix(seasons, roots, stream) * 0.1;
    for mut solution in solutions.column_iter_mut() {
        for wave in waves(stream.index(seasons / 2 + 1), seasons) {
            add_scaled(solution.as_mut_slice(), stream.normal(), &wave);
        }
    }
    solutions
}

/// The coefficients moved by about `size` standard errors.
fn perturbed(estimates: &LagEstimates, size: f64, stream: &mut Stream) -> Dynamics {
    let coefficients = &estimates.coefficients;
    let order = estimates.dynamics.order();
    let mut phi = estimates.dynamics.phi.clone();
    let shared_shocks = stream.normals(coefficients.shared);
    for (season, phi) in phi.as_mut_slice().chunks_exact_mut(order).enumerate() {
        let own_shocks = stream.normals(order);
        let directions = coefficients
            .own_factor(season)
            .chunks_exact(order)
            .chain(coefficients.shared_factor(season).chunks_exact(order));
        for (direction, shock) in directions.zip(own_shocks.iter().chain(&shared_shocks)) {
            add_scaled(phi, size * shock, direction);
        }
    }
    Dynamics { phi }
}

/// One year of the solutions that die out most slowly, by subspace iteration from `states`.
fn slowest_solutions(dynamics: &Dynamics, mut states: Matrix) -> Matrix {
    const YEARS: usize = 20;
    let order = dynamics.order();
    let seasons = dynamics.seasons();
    let mut solutions = Matrix::zeros(seasons, states.ncols());
    for _ in 0..YEARS {
        if !orthonormalise(states.as_mut_slice(), order) {
            break;
        }
        for (mut state, mut solution) in states.column_iter_mut().zip(solutions.column_iter_mut()) {
            let mut path = state.as_slice().to_vec();
            dynamics.extend(&mut path, 0, std::iter::repeat_n(0.0, seasons));
            solution.copy_from_slice(&path[order..]);
            state.copy_from_slice(&path[seasons..]);
        }
    }
    solutions
}

/// Local minima are walled off where a season's lagged rows of H become dependent. A search leaves
/// one by drawing a few neighbouring rows anew, or by reflecting a stretch of rows, which changes
/// the cost only at the stretch's ends.
fn moved(solutions: &Matrix, stream: &mut Stream) -> Matrix {
    let (seasons, roots) = solutions.shape();
    let first = stream.index(seasons);
    let reflects = stream.index(2) == 0;
    let normal = nalgebra::RowDVector::from_vec(stream.normals(roots)).normalize();
    let mut changed = solutions.clone();
    for season in first..=first + stream.index(if reflects { seasons - 1 } else { 3 }) {
        let mut row = changed.row_mut(season % seasons);
        match reflects {
            true => row -= 2.0 * row.dot(&normal) * &normal,
            false => row.apply(|entry| *entry = stream.normal() / (seasons as f64).sqrt()),
        }
    }
    changed
}

/// The best model whose `roots` unit roots are non-periodic, and their cycles a year.
pub fn best_nonperiodic(
    estimates: &LagEstimates,
    roots: usize,
) -> Option<(Restricted, Vec<usize>)> {
    // Sets grow by one frequency at a time. Up to monthly data this many are all there are.
    const SETS_KEPT: usize = 64;
    let seasons = estimates.dynamics.seasons();
    // The best sets of each size, where a pair of complex roots counts as two.
    let mut by_size: Vec<Vec<(f64, Vec<usize>)>> = vec![Vec::new(); roots + 1];
    by_size[0].push((0.0, Vec::new()));
    for cycles in 0..=seasons / 2 {
        let width = waves(cycles, seasons).len();
        for size in (width..=roots).rev() {
            let grown = by_size[size - width].iter().filter_map(|(_, set)| {
                let set = [set, &[cycles][..]].concat();
                Some((estimates.restrict_to(&nonperiodic_solutions(&set, seasons))?.cost, set))
            });
            let grown: Vec<_> = grown.collect();
            by_size[size].extend(grown);
            by_size[size].sort_by(|a, b| a.0.total_cmp(&b.0));
            by_size[size].truncate(SETS_KEPT);
        }
    }
    let (_, set) = by_size.pop()?.into_iter().next()?;
    Some((estimates.restrict_to(&nonperiodic_solutions(&set, seasons))?, set))
}
