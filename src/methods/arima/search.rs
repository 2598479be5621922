//! Chooses the differences by tests, and then the orders by a criterion, one step at a time.

use std::collections::{BTreeMap, BTreeSet};

use super::filtered::{Filtered, rows_needed};
use super::fit::{Arima, fit, largest_roots, standard_errors};
use super::likelihood::{Likelihood, Polynomials};
use super::working::simple_model;
use super::{ArimaOptions, Part};
use crate::data::Series;
use crate::error::Result;
use crate::methods::cleaning::Cleaning;
use crate::methods::effects::Parted;
use crate::methods::lags::Lags;
use crate::methods::stability::test_kpss;
use crate::methods::stat::Criterion;
use crate::methods::terms::{Presence, Terms};
use crate::methods::unit_roots::{UnitRootOptions, test_ocsb};
use crate::numeric::monte_carlo::Engine;

/// p, q, P and Q.
type Orders = [usize; 4];

const HIGHEST: Orders = [3, 3, 2, 2];
/// Of the four together. Larger models have many near-equal maxima, and are slow to fit.
const MOST_COEFFICIENTS: usize = 6;
const STARTS: [Orders; 5] = [[0, 0, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [1, 1, 1, 1], [2, 0, 0, 1]];
const REPS: usize = 2000;
const LEVEL: f64 = 0.05;

pub(super) fn search(
    y: &Series,
    options: &ArimaOptions,
    given: [Part; 2],
    engine: &Engine,
) -> Result<Arima> {
    // The orders are chosen for the series less a first estimate of its effects, and the differences with
    // its gaps filled too.
    let Parted { visible, hidden } = Parted::new(&options.effects, y)?;
    let (mut linearized, mut complete) = (y.clone(), y.clone());
    if !visible.is_empty() || y.gaps().next().is_some() {
        let first = simple_model(y, &visible, engine)?;
        complete = first.with_gaps_predicted()?;
        linearized = first.estimation.series;
    }
    let plain = ArimaOptions { effects: hidden, ..options.clone() };
    let (parts, candidates) = choose_orders(&linearized, &complete, &plain, given, engine)?;
    Ok(Arima { candidates: Some(candidates), ..fit(y, options, parts, engine)? })
}

/// The best orders, and how many were compared. `complete` is `y` without gaps.
fn choose_orders(
    y: &Series,
    complete: &Series,
    options: &ArimaOptions,
    given: [Part; 2],
    engine: &Engine,
) -> Result<([Part; 2], usize)> {
    let is_free = [options.parts[0].is_none(), options.parts[1].is_none() && y.frequency() > 1];
    let base = if options.filter.is_some() {
        given
    } else {
        with_differences(complete, options, given, is_free, engine)?
    };
    let data = Filtered::new(y, options, &base)?;
    let (likelihood, rows) = (Likelihood::new(&data, engine), data.used_rows());
    let parts_of = |orders: Orders| {
        [0, 1].map(|k| {
            if is_free[k] {
                Part::new([orders[2 * k], base[k].differences, orders[2 * k + 1]])
            } else {
                base[k].clone()
            }
        })
    };
    let score = |orders: Orders| -> Result<f64> {
        let parts = parts_of(orders);
        if orders != STARTS[0]
            && rows
                < 2 * rows_needed(&parts, &Terms::default(), y.frequency())
                    + data.terms.count(y.frequency())
        {
            return Ok(f64::INFINITY);
        }
        let Some(maximum) = likelihood.maximise(&parts, false)? else { return Ok(f64::INFINITY) };
        let is_stationary = largest_roots(&Polynomials::at(&parts, &maximum.point).ar, -1.0)?
            .iter()
            .all(|&root| root < 0.9999);
        let penalty = options.criterion.penalty(rows) * maximum.point.len() as f64;
        Ok(if is_stationary && standard_errors(&parts, &maximum, rows).is_some() {
            rows as f64 * maximum.value + penalty
        } else {
            f64::INFINITY
        })
    };
    let free = |orders: Orders| std::array::from_fn(|k| if is_free[k / 2] { orders[k] } else { 0 });
    let (mut scores, mut pending, mut best) =
        (BTreeMap::new(), BTreeSet::from(STARTS.map(free)), STARTS[0]);
    while !pending.is_empty() {
        let round: Vec<Orders> = pending.into_iter().collect();
        let found =
            engine.try_map("comparing orders", round.len(), || (), |(), k| score(round[k]))?;
        scores.extend(round.into_iter().zip(found));
        best = scores.iter().min_by(|a, b| a.1.total_cmp(b.1)).map_or(best, |(orders, _)| *orders);
        pending = neighbours(best, is_free).filter(|orders| !scores.contains_key(orders)).collect();
    }
    Ok((parts_of(best), scores.len()))
}

/// With the AR order, the MA order or both of one part moved by one.
fn neighbours(orders: Orders, is_free: [bool; 2]) -> impl Iterator<Item = Orders> {
    let moves = (0..2)
        .filter(move |&part| is_free[part])
        .flat_map(|part| (0..9).map(move |k| (part, [k / 3 - 1, k % 3 - 1])));
    moves.filter_map(move |(part, steps): (usize, [isize; 2])| {
        let mut moved = orders;
        for (k, step) in (2 * part..).zip(steps) {
            moved[k] = moved[k].checked_add_signed(step).filter(|&order| order <= HIGHEST[k])?;
        }
        (moved.iter().sum::<usize>() <= MOST_COEFFICIENTS).then_some(moved)
    })
}

/// A seasonal difference unless OCSB rejects it; then first differences while KPSS rejects
/// stationarity around the terms that the model would have, up to two differences in all.
fn with_differences(
    y: &Series,
    options: &ArimaOptions,
    mut parts: [Part; 2],
    is_free: [bool; 2],
    engine: &Engine,
) -> Result<[Part; 2]> {
    if is_free[1] {
        let terms =
            Terms::new(options.terms_given(true).and(&options.effects).intercept, Presence::Absent);
        let lags = Lags::Auto { max: None, criterion: Criterion::Aic };
        let test = UnitRootOptions::plain(lags, terms, REPS, LEVEL);
        let ocsb = test_ocsb(y, &test, engine)
            .map_err(|error| error.within("choosing the differences"))?;
        parts[1].differences = usize::from(!ocsb.stats[1].rejects(LEVEL));
    }
    while is_free[0] && parts[0].differences + parts[1].differences < 2 {
        let data = Filtered::new(y, options, &parts)?;
        let filtered = data.series.filtered(y.label().clone(), &data.filter)?;
        // A second first difference is for a wandering drift, not for one that the terms omit.
        let mean = Terms::new(
            if parts[0].differences > 0 { Presence::Common } else { Presence::Absent },
            Presence::Absent,
        );
        let hidden = if data.filter.len() > 1 {
            options.effects.base().differenced(y)?
        } else {
            options.effects.base()
        };
        if !test_kpss(
            &filtered,
            &data.terms.within(&filtered).and(&mean).and(&hidden),
            &Cleaning::default(),
            None,
            REPS,
            engine,
        )?
        .stat
        .rejects(LEVEL)
        {
            break;
        }
        parts[0].differences += 1;
    }
    Ok(parts)
}
