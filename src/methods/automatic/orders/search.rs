//! Chooses the orders by a criterion, one step at a time, and with one difference in all tries a drift.

use std::collections::{BTreeMap, BTreeSet};

use super::differences::choose_differences;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::effects::Parted;
use crate::methods::core::pattern::{interpolated, season_values};
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::regarima::Polynomials;
use crate::methods::regarima::filtered::{Filtered, rows_needed};
use crate::methods::regarima::fit::{Arima, fit, largest_roots, standard_errors};
use crate::methods::regarima::likelihood::Likelihood;
use crate::methods::regarima::{ArimaOptions, Part};
use crate::methods::regarima::{simple_model, with_few_gaps_filled};
use crate::numeric::monte_carlo::Engine;

/// p, q, P and Q.
type Orders = [usize; 4];

const HIGHEST: Orders = [3, 3, 2, 2];
const STARTS: [Orders; 5] = [[0, 0, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [1, 1, 1, 1], [2, 0, 0, 1]];
/// An AR root beyond this is a difference in disguise.
const LARGEST_AR_ROOT: f64 = 0.9999;
/// If the best model fails in its final fit, so many in all are tried.
const MOST_FINAL_FITS: usize = 4;

pub(super) fn search(
    y: &Series,
    options: &ArimaOptions,
    given: [Part; 2],
    engine: &Engine,
) -> Result<Arima> {
    // The orders are chosen for the series less a first estimate of its effects.
    let Parted { visible, hidden } = Parted::new(&options.effects, y)?;
    let mut linearized = y.clone();
    if !visible.is_empty()
        && let Ok(first) = Error::tolerate(simple_model(y, &visible, engine))?
    {
        linearized = first.estimation.series;
    }
    let linearized = with_few_gaps_filled(&linearized)?;
    let plain = ArimaOptions { effects: hidden, ..options.clone() };
    let is_free = [options.parts[0].is_none(), options.parts[1].is_none() && y.frequency() > 1];
    // No seasonal difference can be taken of a season that is never observed.
    let is_seen = |position: usize| !season_values(y, y.season(position)).is_empty();
    let may_difference = [is_free[0], is_free[1] && (0..y.frequency().min(y.len())).all(is_seen)];
    let base = match options.filter {
        Some(_) => given,
        None => {
            choose_differences(&interpolated(&linearized)?, &plain, given, may_difference, engine)?
        }
    };

    // A trend among the effects is a drift already.
    let may_drift = options.terms.is_none()
        && options.filter.is_none()
        && plain.effects.trend == Presence::Absent
        && base[0].differences + base[1].differences == 1;
    let with_drift = ArimaOptions {
        terms: Some(Terms::new(Presence::Common, Presence::Absent)),
        ..plain.clone()
    };
    let drifting = if may_drift {
        Error::tolerate(Filtered::new(&linearized, &with_drift, &base))?.ok()
    } else {
        None
    };
    let data = Filtered::new(&linearized, &plain, &base)?;
    let contest = |data| Contest {
        data,
        likelihood: Likelihood::new(data, engine),
        options,
        base: &base,
        is_free,
    };
    let ranking = contest(drifting.as_ref().unwrap_or(&data)).ranking(engine)?;

    let mut first_failure = None;
    for &(orders, score) in ranking.iter().take(MOST_FINAL_FITS) {
        let without_drift = contest(&data);
        let keeps_drift = drifting.is_some() && score < without_drift.score(orders)?;
        let terms = if keeps_drift { with_drift.terms.clone() } else { options.terms.clone() };
        match Error::tolerate(fit(
            y,
            &ArimaOptions { terms, ..options.clone() },
            without_drift.parts(orders),
            engine,
        ))? {
            Ok(model) => return Ok(Arima { candidates: Some(ranking.len()), ..model }),
            Err(failure) => first_failure = first_failure.or(Some(failure)),
        }
    }
    Err(first_failure.unwrap_or_else(|| Error::internal("a search compared no model")))
}

/// Models of one filtered series, with the same terms.
struct Contest<'a> {
    data: &'a Filtered,
    likelihood: Likelihood<'a>,
    options: &'a ArimaOptions,
    base: &'a [Part; 2],
    is_free: [bool; 2],
}

impl Contest<'_> {
    fn parts(&self, orders: Orders) -> [Part; 2] {
        [0, 1].map(|k| match self.is_free[k] {
            true => Part::new([orders[2 * k], self.base[k].differences, orders[2 * k + 1]]),
            false => self.base[k].clone(),
        })
    }

    /// The criterion, but for a constant of the series. Infinite for a model that is too large for the
    /// sample, not stationary or not identified.
    fn score(&self, orders: Orders) -> Result<f64> {
        let parts = self.parts(orders);
        let rows = self.data.used_rows();
        let seasons = self.data.series.frequency();
        let terms = self.data.layout.len();
        let coefficients = orders.iter().sum::<usize>();
        if coefficients > 0
            && rows < rows_needed(&parts, &Terms::default(), seasons) + terms + 3 * coefficients
        {
            return Ok(f64::INFINITY);
        }
        let Some(maximum) = self.likelihood.maximise(&parts, false)? else {
            return Ok(f64::INFINITY);
        };
        let roots = largest_roots(&Polynomials::at(&parts, &maximum.point).ar, -1.0)?;
        if roots.iter().any(|&root| root >= LARGEST_AR_ROOT)
            || standard_errors(&parts, &maximum, rows).is_none()
        {
            return Ok(f64::INFINITY);
        }
        let deviance = rows as f64 * (maximum.value + 2.0 * self.likelihood.scale.ln());
        Ok(deviance + self.options.criterion.penalty(rows) * (maximum.point.len() + terms) as f64)
    }

    /// The orders that were compared, with their scores, best first.
    fn ranking(&self, engine: &Engine) -> Result<Vec<(Orders, f64)>> {
        let is_allowed =
            |orders: &Orders| orders.iter().sum::<usize>() <= self.options.most_coefficients;
        let free = |orders: Orders| {
            std::array::from_fn(|k| if self.is_free[k / 2] { orders[k] } else { 0 })
        };
        let mut pending: BTreeSet<Orders> =
            STARTS.map(free).into_iter().filter(is_allowed).collect();
        let mut scores = BTreeMap::new();
        while !pending.is_empty() {
            let round: Vec<Orders> = pending.into_iter().collect();
            let found = engine.try_map(
                "comparing orders",
                round.len(),
                || (),
                |(), k| self.score(round[k]),
            )?;
            scores.extend(round.into_iter().zip(found));
            let best = scores
                .iter()
                .min_by(|a, b| a.1.total_cmp(b.1))
                .map_or(STARTS[0], |(orders, _)| *orders);
            pending = neighbours(best, self.is_free)
                .filter(|orders| is_allowed(orders) && !scores.contains_key(orders))
                .collect();
        }
        let mut ranking: Vec<_> = scores.into_iter().collect();
        ranking.sort_by(|a, b| a.1.total_cmp(&b.1));
        Ok(ranking)
    }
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
        Some(moved)
    })
}
