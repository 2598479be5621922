use super::lane_fit::LaneSetup;
use super::null::Statistics;
use super::null_samples::{LaneSamples, Sampler};
use crate::data::bundled::Dataset;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{Event, Presence, Terms};
use crate::methods::models::periodic::trend_cost::{Restrictions, TrendCost, TrendRestriction};
use crate::methods::models::periodic::unit_roots::LagEstimates;
use crate::methods::models::periodic::*;
use crate::numeric::Matrix;
use crate::numeric::lanes::LANES;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::optimise::newton::Objective;

fn fitted(dataset: &str, order: Order, trend: Presence, periodic_variance: bool) -> Par {
    let panel = Dataset::find(dataset).unwrap().panel().unwrap();
    let y = &panel.members()[0];
    let y = y.map(y.label().clone(), |value| Ok(value.ln())).unwrap();
    let terms = Terms::new(Presence::BySeason, trend);
    par::par_of_order_at_least(
        &y,
        &ParOptions { order, terms, periodic_variance, harmonics: None },
        1,
    )
    .unwrap()
}

/// A model whose seasons share a trend, so that every part of the cost is in play.
fn estimates(dataset: &str, order: usize) -> LagEstimates {
    fitted(dataset, Order::Fixed(order), Presence::Common, false).lag_estimates().unwrap()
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

#[test]
fn samples_in_lanes_get_the_statistics_that_the_users_data_would() {
    let automatic = Order::Auto { max: None, criterion: Criterion::Bic };
    for (dataset, order, trend, periodic_variance) in [
        ("us_production", automatic, Presence::BySeason, false),
        ("german_unemployment", automatic, Presence::Absent, true),
        ("airline", Order::Fixed(2), Presence::Absent, false),
    ] {
        let par = fitted(dataset, order, trend, periodic_variance);
        let estimates = par.lag_estimates().unwrap();
        for model in estimates.best_models(&Engine::default()).unwrap() {
            let sampler = Sampler::new(&par, estimates.dynamics_of(&model)).unwrap();
            let setup = LaneSetup::new(&par.setup, sampler.length()).unwrap();
            let mut lanes = LaneSamples::new(&setup, &model.solutions);
            let mut streams: Vec<Stream> =
                (0..200).map(|k| Stream::new(Key::new("lanes").and(k))).collect();
            let mut agreeing = 0;
            for streams in streams.chunks_mut(LANES) {
                let in_lanes =
                    Statistics::in_lanes(&sampler, model.solutions.ncols(), &mut lanes, streams);
                for (fast, stream) in in_lanes
                    .into_iter()
                    .zip(streams)
                    .filter_map(|(fast, stream)| fast.zip(Some(stream)))
                {
                    let plain = Statistics::of_one(&sampler, &model.solutions, stream).unwrap();
                    agreeing +=
                        usize::from((fast.tau - plain.tau).abs() < 1e-4 * (1.0 + plain.tau.abs()));
                }
            }
            // The rest do not converge in the lanes, or end at another local minimum.
            assert!(
                agreeing >= 180,
                "{dataset}, {} roots: {agreeing} of 200",
                model.solutions.ncols()
            );
        }
    }
}

#[test]
fn the_derivatives_of_the_trend_cost_are_the_slopes_of_its_values() {
    let mut par = fitted("uk_gas", Order::Fixed(5), Presence::BySeason, false);
    let y = par.model.estimation.series.clone();
    par.model.options.terms =
        par.model.options.terms.and(&Terms::event(Event::Shift, y.period(44)));
    let par = par::par_of_order_at_least(&y, &par.model.options, 1).unwrap();
    for kind in [TrendRestriction::NoQuadraticTrend, TrendRestriction::CommonTrend] {
        let restrictions = Restrictions::new(kind, &par.fit, 5, 1, y.len());
        let size = restrictions.layout.solutions.end;
        let start = Stream::new(Key::new("trend")).normals(size);
        let derivatives = |point: &[f64]| {
            let mut cost = TrendCost::new(&restrictions, &par.fit, point);
            cost.is_near_minimum = true;
            let mut gradient = vec![0.0; size];
            let mut hessian = vec![0.0; size * size];
            cost.add_derivatives(&mut gradient, &mut hessian);
            (cost.value(), gradient, hessian)
        };
        let (_, gradient, hessian) = derivatives(&start);
        let is_close =
            |measured: f64, exact: f64| (measured - exact).abs() < 1e-4 * (1.0 + exact.abs());
        for k in 0..size {
            let [ahead, behind] = [1e-6, -1e-6].map(|step| {
                let mut point = start.clone();
                point[k] += step;
                derivatives(&point)
            });
            assert!(is_close((ahead.0 - behind.0) / 4e-6, gradient[k]), "slope {k}");
            for j in 0..=k {
                assert!(
                    is_close((ahead.1[j] - behind.1[j]) / 2e-6, hessian[k * size + j]),
                    "curvature {k}, {j}"
                );
            }
        }
    }
}
