use super::unit_roots::LagEstimates;
use super::*;
use crate::data::bundled::Dataset;
use crate::methods::terms::{Presence, Terms};
use crate::numeric::Matrix;
use crate::numeric::monte_carlo::{Engine, Key, Stream};

/// A model whose seasons share a trend, so that every part of the cost is in play.
fn estimates(dataset: &str, order: usize) -> LagEstimates {
    let panel = Dataset::find(dataset).unwrap().panel().unwrap();
    let y = &panel.members()[0];
    let y = y.map(y.label().clone(), |value| Ok(value.ln())).unwrap();
    let terms = Terms::new(Presence::BySeason, Presence::Common);
    let options =
        ParOptions { order: Order::Fixed(order), terms, periodic_variance: false, harmonics: None };
    par::par_of_order_at_least(&y, &options, 1).unwrap().lag_estimates().unwrap()
}

#[test]
fn no_further_random_start_beats_the_search() {
    let stream = &mut Stream::new(Key::new("other starts"));
    for (dataset, order) in [("german_unemployment", 5), ("uk_gas", 3), ("airline", 3)] {
        let estimates = estimates(dataset, order);
        let seasons = estimates.dynamics.seasons();
        for best in estimates.best_models(&Engine::default()).unwrap() {
            let roots = best.solutions.ncols();
            let mut start = || Matrix::from_vec(seasons, roots, stream.normals(seasons * roots));
            let others: Vec<_> =
                (0..500).filter_map(|_| estimates.restrict_near(&start(), 1e-10)).collect();
            assert!(others.len() > 450, "{dataset}: {} of 500 searches converged", others.len());
            assert!(
                others.iter().all(|other| other.cost > best.cost * (1.0 - 1e-7)),
                "{dataset}, {roots} roots"
            );
        }
    }
}

#[test]
fn small_moves_from_the_optimum_cost_more() {
    let stream = &mut Stream::new(Key::new("moves"));
    let estimates = estimates("german_unemployment", 6);
    for best in &estimates.best_models(&Engine::default()).unwrap()[..3] {
        for _ in 0..50 {
            let moved = best.solutions.map(|entry| entry + 1e-4 * stream.normal());
            assert!(estimates.restrict_to(&moved).unwrap().cost > best.cost);
        }
    }
}
