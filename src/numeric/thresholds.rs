//! The bounds on up to three statistics that give a set of draws the least loss, found exactly.
//!
//! The first bound sweeps through the sorted draws, while a tree for each other bound keeps its
//! best place. That needs the loss to be a sum of a part for each of the others. Where it is not,
//! the second bound is found by branch and bound around the same sweep.
//!
//! A bound's *place* is the number of draws below it. A draw's *sides* are a set of bits, one for each
//! bound that the draw lies below.

use std::ops::RangeInclusive;

use super::monte_carlo::Engine;
use super::running_sums::{RunningSums, least_running_sum};
use super::summary::order_key;
use crate::base::error::Result;

const BELOW_NONE: usize = 0;
const BELOW_FIRST: usize = 0b001;
const BELOW_SECOND: usize = 0b010;
const BELOW_THIRD: usize = 0b100;

#[derive(Clone, Copy)]
struct Draw {
    value: f64,
    number: u32,
}

/// The draws of one statistic, in order.
struct Ranked {
    sorted: Vec<Draw>,
    /// By the number of the draw.
    ranks: Vec<u32>,
}

impl Ranked {
    fn new(values: &[f64]) -> Self {
        let mut sorted: Vec<Draw> =
            values.iter().zip(0..).map(|(&value, number)| Draw { value, number }).collect();
        sorted.sort_unstable_by_key(|draw| order_key(draw.value));
        let mut ranks = vec![0; values.len()];
        for (rank, draw) in (0..).zip(&sorted) {
            ranks[draw.number as usize] = rank;
        }
        Self { sorted, ranks }
    }

    /// The numbers of the draws, from the lowest value to the highest.
    fn rising(&self) -> impl ExactSizeIterator<Item = usize> {
        self.sorted.iter().map(|draw| draw.number as usize)
    }

    fn rank(&self, draw: usize) -> usize {
        self.ranks[draw] as usize
    }

    /// Halfway between the draws on either side of a place.
    fn bound_at(&self, place: usize) -> f64 {
        let below = place.checked_sub(1).map(|last| self.sorted[last].value);
        let above = self.sorted.get(place).map(|draw| draw.value);
        match (below, above) {
            (Some(below), Some(above)) => below.midpoint(above),
            (Some(below), None) => below.next_up(),
            (None, Some(above)) => above.next_down(),
            (None, None) => 0.0,
        }
    }
}

struct Solution {
    loss: f64,
    /// One for each bound.
    places: Vec<usize>,
}

/// Raises the first bound past one draw at a time, and keeps the place with the least loss.
///
/// `loss` takes a draw and its sides. What it changes by for one of the `others` must not depend on the rest of them.
fn sweep(first: &Ranked, others: &[&Ranked], loss: impl Fn(usize, usize) -> f64) -> Solution {
    // What it costs to raise another bound past a draw that is on this side of the first.
    let cost_of_passing = |other: usize, draw: usize, first_side: usize| {
        loss(draw, first_side | BELOW_SECOND << other) - loss(draw, first_side)
    };

    // At the start no draw is below the first bound. A running sum of the costs is the loss at a place of another.
    let mut costs: Vec<RunningSums> = Vec::new();
    for (other, ranked) in others.iter().enumerate() {
        costs.push(RunningSums::new(
            ranked.rising().map(|draw| cost_of_passing(other, draw, BELOW_NONE)),
        ));
    }
    let best_of_others = |costs: &[RunningSums]| costs.iter().map(RunningSums::least).sum::<f64>();
    let mut others_before = best_of_others(&costs);
    let loss_at_start =
        (0..first.sorted.len()).map(|draw| loss(draw, BELOW_NONE)).sum::<f64>() + others_before;

    // Passing a draw changes its own loss, and with it the best places of the other bounds.
    let changes = first.rising().map(|draw| {
        for (other, (sums, ranked)) in costs.iter_mut().zip(others).enumerate() {
            sums.set(ranked.rank(draw), cost_of_passing(other, draw, BELOW_FIRST));
        }
        let others_after = best_of_others(&costs);
        let change =
            loss(draw, BELOW_FIRST) - loss(draw, BELOW_NONE) + others_after - others_before;
        others_before = others_after;
        change
    });
    let best = least_running_sum(changes);

    // The trees hold only the least losses, so the places of the others are found once more.
    let first_side =
        |draw: usize| if first.rank(draw) < best.length { BELOW_FIRST } else { BELOW_NONE };
    let mut places = vec![best.length];
    for (other, ranked) in others.iter().enumerate() {
        let costs = ranked.rising().map(|draw| cost_of_passing(other, draw, first_side(draw)));
        places.push(least_running_sum(costs).length);
    }
    Solution { loss: loss_at_start + best.sum, places }
}

/// Places that the second bound may have, with a solution for the other two whose loss none of them can beat.
struct Stretch {
    places: RangeInclusive<usize>,
    relaxed: Solution,
}

impl Stretch {
    fn width(&self) -> usize {
        self.places.end() - self.places.start()
    }
}

/// Halves the most promising stretch of the second bound until it is one place, which then is the best.
fn branch_and_bound(
    [first, second, third]: [&Ranked; 3],
    loss: impl Fn(usize, usize) -> f64,
    engine: &Engine,
) -> Result<Vec<usize>> {
    let stretch = |lowest: usize, highest: usize| {
        // A draw inside the stretch takes whichever side of the second bound suits it, so this loss is too low.
        let relaxed = sweep(first, &[third], |draw, swept_sides| {
            let third_side = if swept_sides & BELOW_SECOND == 0 { BELOW_NONE } else { BELOW_THIRD };
            let loss_if_second_at = |place: usize| {
                let second_side = if second.rank(draw) < place { BELOW_SECOND } else { BELOW_NONE };
                loss(draw, swept_sides & BELOW_FIRST | second_side | third_side)
            };
            loss_if_second_at(lowest).min(loss_if_second_at(highest))
        });
        Stretch { places: lowest..=highest, relaxed }
    };

    let mut open = vec![stretch(0, second.sorted.len())];
    loop {
        engine.check_interrupt()?;
        // The least loss comes last, and of equal ones the narrowest, which is nearest to an answer.
        open.sort_by(|a, b| {
            b.relaxed.loss.total_cmp(&a.relaxed.loss).then(b.width().cmp(&a.width()))
        });
        let Stretch { places, relaxed } = open.swap_remove(open.len() - 1);
        let (lowest, highest) = places.into_inner();
        if lowest == highest {
            return Ok(vec![relaxed.places[0], lowest, relaxed.places[1]]);
        }
        let middle = lowest.midpoint(highest);
        open.extend([stretch(lowest, middle), stretch(middle + 1, highest)]);
    }
}

/// Whether the cost of passing the second bound is the same on both sides of the third.
fn is_additive(losses: &[f64; 8]) -> bool {
    [BELOW_NONE, BELOW_FIRST].into_iter().all(|first_side| {
        let loss = |sides: usize| losses[first_side | sides];
        loss(BELOW_NONE) + loss(BELOW_SECOND | BELOW_THIRD)
            == loss(BELOW_SECOND) + loss(BELOW_THIRD)
    })
}

/// `statistics` has the draws of each, and `classes` each draw's row of `losses`. A row's entries
/// are numbered by the sides of a draw.
pub fn least_loss(
    statistics: &[Vec<f64>],
    classes: &[usize],
    losses: &[[f64; 8]],
    engine: &Engine,
) -> Result<Vec<f64>> {
    let ranked: Vec<Ranked> = statistics.iter().map(|values| Ranked::new(values)).collect();
    let loss = |draw: usize, sides: usize| losses[classes[draw]][sides];
    let places = match &ranked[..] {
        [first, second, third] if !losses.iter().all(is_additive) => {
            branch_and_bound([first, second, third], loss, engine)?
        }
        _ => sweep(&ranked[0], &ranked[1..].iter().collect::<Vec<_>>(), loss).places,
    };
    Ok(ranked.iter().zip(places).map(|(ranked, place)| ranked.bound_at(place)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::monte_carlo::{Key, Stream};

    #[test]
    fn no_combination_of_bounds_has_a_smaller_loss() {
        let mut stream = Stream::new(Key::new("thresholds"));
        for trial in 0..120 {
            let count = 1 + trial % 3;
            let draws = 12;
            let statistics: Vec<Vec<f64>> = (0..count).map(|_| stream.normals(draws)).collect();
            let classes: Vec<usize> = (0..draws).map(|_| stream.index(4)).collect();
            let mut losses = [[0.0; 8]; 4].map(|row| row.map(|_| stream.index(5) as f64));
            for (row, side) in
                (0..4).flat_map(|row| [(row, 0), (row, 1)]).filter(|_| trial % 2 == 0)
            {
                losses[row][side + 6] =
                    losses[row][side + 2] + losses[row][side + 4] - losses[row][side];
            }
            let total = |bounds: &[f64]| -> f64 {
                let below = |draw: usize| {
                    (0..count)
                        .map(|k| usize::from(statistics[k][draw] < bounds[k]) << k)
                        .sum::<usize>()
                };
                (0..draws).map(|draw| losses[classes[draw]][below(draw)]).sum()
            };
            let candidate = |number: usize| -> Vec<f64> {
                let place = |k: usize| number / (draws + 1).pow(k as u32) % (draws + 1);
                (0..count).map(|k| statistics[k].get(place(k)).copied().unwrap_or(9.0)).collect()
            };
            let least = (0..(draws + 1).pow(count as u32))
                .map(|n| total(&candidate(n)))
                .fold(f64::MAX, f64::min);
            let found = least_loss(&statistics, &classes, &losses, &Engine::default()).unwrap();
            assert_eq!(total(&found), least, "trial {trial}");
        }
    }
}
