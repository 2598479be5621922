//! Finds the events that come back in daily and weekly data: on a date of the year, on a day of the month, or with
//! a feast. A search for outliers would take out each occurrence, and forecast none.
//!
//! Each candidate is judged on the deviations from a running median. It recurs if most of its occurrences lie in
//! one tail of all the deviations, further out than chance would put those of any candidate. Tails are counted and
//! not assumed, so a series with many spikes gets no more false events than a normal one.

use std::collections::BTreeSet;

use super::scale::on_relative_scale;
use crate::base::error::{Error, Result};
use crate::data::{Series, day_number};
use crate::methods::core::holidays::Feast;
use crate::methods::core::pattern::{interpolated, season_values};
use crate::methods::core::terms::{Extra, Holiday, Occasion, Terms};
use crate::methods::regarima::{simple_model, with_few_gaps_filled};
use crate::numeric::distribution::binomial_tail;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::robust::median;
use crate::numeric::summary::position_of_least;

/// The chance that a series without such events is given one.
const LEVEL: f64 = 0.02;
/// An event shows in at least this share of its occurrences.
const SHARE_THAT_SHOWS: f64 = 0.75;
const MOST_EVENTS: usize = 24;
/// The running median reaches so many weeks each way in daily data, and in weekly data.
const WEEKS_AROUND_A_DAY: usize = 2;
const WEEKS_AROUND_A_WEEK: usize = 4;
/// The days around any feast that are tried, and the further ones around Easter: carnival, Ascension, Whit Monday
/// and Corpus Christi.
const DAYS_FROM_A_FEAST: std::ops::RangeInclusive<i64> = -3..=6;
const DAYS_FROM_EASTER: [i64; 5] = [-48, -47, 39, 50, 60];
/// A fixed pattern of 52 weeks looks like events on dates, unless the airline model needs those with this t.
const WEEKLY_T: f64 = 3.0;

/// The positions that one occurrence touches, each with its share of the window.
type Occurrence = Vec<(usize, f64)>;

struct Candidate {
    holiday: Holiday,
    occurrences: Vec<Occurrence>,
}

/// Those beside the holidays among `known`.
pub fn recurring_events(y: &Series, known: &Terms, engine: &Engine) -> Result<Terms> {
    if !y.calendar().has_days() {
        return Ok(Terms::default());
    }
    let scaled = on_relative_scale(y)?;
    let mut deviations = deviations(&scaled)?;
    for holiday in known.extras.iter().filter_map(Extra::holiday) {
        let touched =
            y.indices().enumerate().filter(|&(_, index)| holiday.at(y.calendar(), index) > 0.0);
        touched.for_each(|(position, _)| deviations[position] = f64::NAN);
    }
    let candidates = candidates(y, &deviations);
    let level = LEVEL / (2 * distinct(&candidates)).max(1) as f64;

    let mut found = Terms::default();
    while found.extras.len() < MOST_EVENTS {
        engine.check_interrupt()?;
        let mut sorted: Vec<f64> =
            deviations.iter().copied().filter(|value| !value.is_nan()).collect();
        sorted.sort_by(f64::total_cmp);
        let recurring =
            candidates.iter().filter(|candidate| candidate.chance(&deviations, &sorted) < level);
        // Of equals the first is taken, so a date goes before a feast that happens to fall on it.
        let Some(best) =
            recurring.min_by(|a, b| b.explained(&deviations).total_cmp(&a.explained(&deviations)))
        else {
            break;
        };
        best.remove_from(&mut deviations);
        found = found.and(&Extra::from(best.holiday.clone()).into());
    }
    if is_weekly(y) { needed_beside_the_seasons(&scaled, known, found, engine) } else { Ok(found) }
}

fn is_weekly(y: &Series) -> bool {
    y.frequency() > 7
}

fn less_running_median(values: &[f64], reach: usize) -> Vec<f64> {
    let around =
        |t: usize| values[t.saturating_sub(reach)..(t + reach + 1).min(values.len())].to_vec();
    (0..values.len()).map(|t| values[t] - median(&mut around(t))).collect()
}

/// From the local level and, in daily data, from the pattern of the week. NaN where nothing can show: in a gap, and
/// on a day of the week that never varies.
fn deviations(y: &Series) -> Result<Vec<f64>> {
    let mut values = interpolated(y)?.values().to_vec();
    let mut never_varies = vec![false; y.frequency()];
    let reach = if is_weekly(y) { WEEKS_AROUND_A_WEEK } else { WEEKS_AROUND_A_DAY * y.frequency() };
    if !is_weekly(y) {
        let rough = y.sibling(y.label().clone(), 0, &less_running_median(&values, reach))?;
        for season in (0..y.frequency().min(y.len())).map(|position| y.season(position)) {
            let usual = median(&mut season_values(&rough, season));
            (0..y.len()).filter(|&t| y.season(t) == season).for_each(|t| values[t] -= usual);
            never_varies[season] =
                season_values(y, season).windows(2).all(|pair| pair[0] == pair[1]);
        }
    }
    let mut deviations = less_running_median(&values, reach);
    for t in (0..y.len()).filter(|&t| y.values()[t].is_nan() || never_varies[y.season(t)]) {
        deviations[t] = f64::NAN;
    }
    Ok(deviations)
}

fn holidays_to_try(is_weekly: bool) -> Vec<Holiday> {
    let dates = (1..=12).flat_map(|month| (1..=31).map(move |day| Occasion::Yearly { month, day }));
    let days_of_the_month = (1..=30).map(Some).chain([None]).map(Occasion::Monthly);
    // Christmas is among the dates.
    let feasts =
        Feast::ALL.into_iter().filter(|&feast| feast != Feast::Christmas).map(Occasion::Feast);
    let one_day = |occasion: Occasion, offset: i64| Holiday::new(occasion, -offset, offset);

    let mut all: Vec<Holiday> =
        dates.clone().chain(days_of_the_month).map(|occasion| one_day(occasion, 0)).collect();
    if is_weekly {
        all.extend(dates.map(|date| Holiday::new(date, 6, 0)));
        for feast in feasts {
            all.extend(
                [(0, 0), (6, 0), (0, 6)]
                    .map(|(before, after)| Holiday::new(feast.clone(), before, after)),
            );
        }
    } else {
        all.extend(
            feasts.flat_map(|feast| {
                DAYS_FROM_A_FEAST.map(move |offset| one_day(feast.clone(), offset))
            }),
        );
        all.extend(DAYS_FROM_EASTER.map(|offset| one_day(Occasion::Feast(Feast::Easter), offset)));
    }
    all
}

/// Two storms may share a date by chance, so two occurrences are enough only for a feast or the turn of the year.
fn fewest_occurrences(occasion: &Occasion) -> usize {
    match occasion {
        Occasion::Feast(_)
        | Occasion::Yearly { month: 12, day: 24.. }
        | Occasion::Yearly { month: 1, day: 1 } => 2,
        _ => 3,
    }
}

/// Those that occur often enough where there are deviations.
fn candidates(y: &Series, deviations: &[f64]) -> Vec<Candidate> {
    let periods: Vec<_> = y.indices().map_while(|index| y.calendar().days(index)).collect();
    let (Some(&[first, _]), Some(&[_, last])) = (periods.first(), periods.last()) else {
        return Vec::new();
    };
    let spans: Vec<[i64; 2]> = periods.iter().map(|period| period.map(day_number)).collect();
    let position_of = |day: i64| {
        let position = spans.partition_point(|span| span[1] < day);
        (spans.get(position)?[0] <= day && !deviations[position].is_nan()).then_some(position)
    };
    let candidate = |holiday: Holiday| {
        if holiday.occasion.source_of_dates().is_some_and(|source| !source.knows([first, last])) {
            return None;
        }
        let share = 1.0 / (holiday.before + holiday.after + 1) as f64;
        let occurrence = |date| -> Occurrence {
            let window = day_number(date) - holiday.before..=day_number(date) + holiday.after;
            let positions: Vec<usize> = window.filter_map(position_of).collect();
            positions
                .chunk_by(|a, b| a == b)
                .map(|days| (days[0], share * days.len() as f64))
                .collect()
        };
        let dates = holiday.occasion.dates_in(first.year()..=last.year(), y.calendar());
        let occurrences: Vec<_> =
            dates.into_iter().map(occurrence).filter(|touched| !touched.is_empty()).collect();
        (occurrences.len() >= fewest_occurrences(&holiday.occasion))
            .then_some(Candidate { holiday, occurrences })
    };
    holidays_to_try(is_weekly(y)).into_iter().filter_map(candidate).collect()
}

/// The position that holds most of an occurrence.
fn peak(occurrence: &Occurrence) -> usize {
    occurrence.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |&(position, _)| position)
}

/// The number of different tests that the candidates come to. In weekly data many dates share their weeks.
fn distinct(candidates: &[Candidate]) -> usize {
    let peaks = |candidate: &Candidate| candidate.occurrences.iter().map(peak).collect::<Vec<_>>();
    candidates.iter().map(peaks).collect::<BTreeSet<_>>().len()
}

impl Candidate {
    /// The least-squares estimate of its effect, and the sum of the squares of its column.
    fn effect(&self, deviations: &[f64]) -> (f64, f64) {
        let shares = || self.occurrences.iter().flatten();
        let squares: f64 = shares().map(|(_, share)| share * share).sum();
        let products: f64 = shares().map(|&(position, share)| share * deviations[position]).sum();
        (products / squares, squares)
    }

    fn explained(&self, deviations: &[f64]) -> f64 {
        let (effect, squares) = self.effect(deviations);
        effect * effect * squares
    }

    fn remove_from(&self, deviations: &mut [f64]) {
        let (effect, _) = self.effect(deviations);
        for &(position, share) in self.occurrences.iter().flatten() {
            deviations[position] -= effect * share;
        }
    }

    /// That so many of as many deviations, drawn from `sorted` at random, lie as far out on its side.
    fn chance(&self, deviations: &[f64], sorted: &[f64]) -> f64 {
        let sign = self.effect(deviations).0.signum();
        let mut sizes: Vec<f64> =
            self.occurrences.iter().map(|occurrence| sign * deviations[peak(occurrence)]).collect();
        sizes.sort_by(|a, b| b.total_cmp(a));
        let showing = (SHARE_THAT_SHOWS * sizes.len() as f64).ceil() as usize;
        let least = sizes[showing - 1];
        let as_far = if sign > 0.0 {
            sorted.len() - sorted.partition_point(|&value| value < least)
        } else {
            sorted.partition_point(|&value| value <= -least)
        };
        binomial_tail(sizes.len(), as_far as f64 / sorted.len() as f64, showing)
    }
}

fn needed_beside_the_seasons(
    scaled: &Series,
    known: &Terms,
    mut found: Terms,
    engine: &Engine,
) -> Result<Terms> {
    let scaled = with_few_gaps_filled(scaled)?;
    while !found.is_empty() {
        let Ok(model) = Error::tolerate(simple_model(&scaled, &known.and(&found), engine))? else {
            return Ok(Terms::default());
        };
        let sizes = found.extras.iter().map(|extra| model.effects.largest_t(extra, &scaled));
        let sizes = sizes.collect::<Result<Vec<f64>>>()?;
        let weakest = position_of_least(sizes.iter().copied());
        if sizes[weakest] >= WEEKLY_T {
            break;
        }
        found.extras.remove(weakest);
    }
    Ok(found)
}
