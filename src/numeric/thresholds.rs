//! The bounds on up to three statistics that give a set of draws the least loss, found exactly.
//!
//! The first bound sweeps through the sorted draws, while a tree for each other bound keeps its
//! best place. That needs the loss to be a sum of a part for each of the others. Where it is not,
//! the second bound is found by branch and bound around the same sweep.

use super::monte_carlo::Engine;
use crate::base::error::Result;
use crate::base::sorting::Sorting;

/// The draws of one statistic, in order.
struct Ranked {
    sorted: Vec<(f64, u32)>,
    ranks: Vec<u32>,
}

impl Ranked {
    fn new(values: &[f64]) -> Self {
        let mut sorted: Vec<(f64, u32)> = values.iter().copied().zip(0..).collect();
        sorted.sort_unstable_by_key(|&(value, _)| super::summary::order_key(value));
        let mut ranks = vec![0; values.len()];
        (0..).zip(&sorted).for_each(|(rank, &(_, draw))| ranks[draw as usize] = rank);
        Self { sorted, ranks }
    }

    /// Halfway between the draws on either side, when `below` of them lie below it.
    fn bound(&self, below: usize) -> f64 {
        match (below.checked_sub(1).map(|last| self.sorted[last].0), self.sorted.get(below)) {
            (Some(low), Some(&(high, _))) => low.midpoint(high),
            (Some(low), None) => low.next_up(),
            (None, high) => high.map_or(0.0, |high| high.0.next_down()),
        }
    }
}

/// Numbers that change one at a time, and the least of their running sums, the empty one included.
struct RunningSums {
    /// A binary tree of each stretch's sum and least running sum.
    nodes: Vec<(f64, f64)>,
}

impl RunningSums {
    fn new(values: impl ExactSizeIterator<Item = f64>) -> Self {
        let leaves = values.len().next_power_of_two();
        let mut sums = Self { nodes: vec![(0.0, 0.0); 2 * leaves] };
        sums.nodes[leaves..].iter_mut().zip(values).for_each(|(leaf, x)| *leaf = (x, x.min(0.0)));
        (1..leaves).rev().for_each(|node| sums.join(node));
        sums
    }

    fn join(&mut self, node: usize) {
        let (left, right) = (self.nodes[2 * node], self.nodes[2 * node + 1]);
        let through = left.0 + right.1;
        self.nodes[node] = (left.0 + right.0, if through < left.1 { through } else { left.1 });
    }

    fn set(&mut self, position: usize, value: f64) {
        let mut node = self.nodes.len() / 2 + position;
        if self.nodes[node].0 != value {
            self.nodes[node] = (value, value.min(0.0));
            while node > 1 {
                node /= 2;
                self.join(node);
            }
        }
    }

    fn least(&self) -> f64 {
        self.nodes[1].1
    }
}

/// The least running sum, and the middle one of the lengths that give it.
fn least_running_sum(values: impl Iterator<Item = f64>) -> (f64, usize) {
    let (mut sum, mut least, mut lengths) = (0.0, 0.0, vec![0]);
    for (length, value) in (1..).zip(values) {
        sum += value;
        if sum < least {
            least = sum;
            lengths.clear();
        }
        if sum == least {
            lengths.push(length);
        }
    }
    (least, lengths[lengths.len() / 2])
}

/// The least loss, and how many draws lie below each bound. `loss` takes a draw and the bounds that
/// it lies below, as bits from the lowest; the parts of `others` must add up.
fn sweep(
    first: &Ranked,
    others: &[&Ranked],
    loss: impl Fn(usize, usize) -> f64,
) -> (f64, Vec<usize>) {
    let change = |draw: u32, side: usize, k: usize| {
        loss(draw as usize, side | 2 << k) - loss(draw as usize, side)
    };
    let tree = |(k, ranked): (usize, &&Ranked)| {
        RunningSums::new(ranked.sorted.iter().map(|&(_, draw)| change(draw, 0, k)))
    };
    let mut trees: Vec<RunningSums> = others.iter().enumerate().map(tree).collect();
    let of_others = |trees: &[RunningSums]| trees.iter().map(RunningSums::least).sum::<f64>();
    let mut before = of_others(&trees);
    let start = (0..first.sorted.len()).map(|draw| loss(draw, 0)).sum::<f64>() + before;
    let (gain, below) = least_running_sum(first.sorted.iter().map(|&(_, draw)| {
        for (k, (tree, ranked)) in trees.iter_mut().zip(others).enumerate() {
            tree.set(ranked.ranks[draw as usize] as usize, change(draw, 1, k));
        }
        let after = of_others(&trees);
        loss(draw as usize, 1) - loss(draw as usize, 0) + after
            - std::mem::replace(&mut before, after)
    }));
    let side = |draw: u32| usize::from((first.ranks[draw as usize] as usize) < below);
    let places = others.iter().enumerate().map(|(k, ranked)| {
        least_running_sum(ranked.sorted.iter().map(|&(_, draw)| change(draw, side(draw), k))).1
    });
    (start + gain, [below].into_iter().chain(places).collect())
}

/// `statistics` has the draws of each, and `classes` each draw's row of `losses`. A row's entries
/// are numbered by the bounds that a draw lies below, as bits from the lowest.
pub fn least_loss(
    statistics: &[Vec<f64>],
    classes: &[usize],
    losses: &[[f64; 8]],
    engine: &Engine,
) -> Result<Vec<f64>> {
    let ranked: Vec<Ranked> = statistics.iter().map(|values| Ranked::new(values)).collect();
    let loss = |draw: usize, below: usize| losses[classes[draw]][below];
    let adds_up = |row: &[f64; 8]| {
        (0..2).all(|side| row[side] + row[side + 6] == row[side + 2] + row[side + 4])
    };
    let places = match &ranked[..] {
        [first, second, third] if !losses.iter().all(adds_up) => {
            // While the second bound may be anywhere in a stretch, a draw in it takes the better side.
            let relaxed = |low: usize, high: usize| {
                let (least, places) = sweep(first, &[third], |draw, below| {
                    let (rank, others) =
                        (second.ranks[draw] as usize, below & 1 | (below & 2) << 1);
                    let side = |is_below: bool| loss(draw, others | usize::from(is_below) << 1);
                    side(rank < low).min(side(rank < high))
                });
                (least, low, high, places)
            };
            let mut open = vec![relaxed(0, classes.len())];
            loop {
                engine.check_interrupt()?;
                open.order_by(|a, b| b.0.total_cmp(&a.0).then((b.2 - b.1).cmp(&(a.2 - a.1))));
                let (_, low, high, places) = open.swap_remove(open.len() - 1);
                if low == high {
                    break vec![places[0], low, places[1]];
                }
                let middle = low.midpoint(high);
                open.extend([relaxed(low, middle), relaxed(middle + 1, high)]);
            }
        }
        _ => sweep(&ranked[0], &ranked[1..].iter().collect::<Vec<_>>(), loss).1,
    };
    Ok(ranked.iter().zip(places).map(|(ranked, below)| ranked.bound(below)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::monte_carlo::{Key, Stream};

    #[test]
    fn no_combination_of_bounds_has_a_smaller_loss() {
        let mut stream = Stream::new(Key::new("thresholds"));
        for trial in 0..120 {
            let (count, draws) = (1 + trial % 3, 12);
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
