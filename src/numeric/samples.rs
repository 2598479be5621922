//! Simulated series, one replication in each lane.

use std::ops::Range;

use super::lanes::{LANES, Lanes, SideBySide, inner, vectorised};
use super::monte_carlo::Stream;

/// The series, its running sum by season, and the running sum of that.
pub const SUMS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shape {
    pub periods: usize,
    pub seasons: usize,
    /// Their values are interleaved: those of one period stand together.
    pub series: usize,
}

impl Shape {
    pub fn single(periods: usize, seasons: usize) -> Self {
        Self { periods, seasons, series: 1 }
    }

    pub fn values(self) -> usize {
        self.periods * self.series
    }

    /// Each sum follows zeros that stand for the time before the sample.
    pub fn start_of_sum(self, order: usize) -> usize {
        order * self.values() + (order + 1) * (SUMS - 1) * self.seasons * self.series
    }
}

/// A vector autoregression whose coefficients may differ between lanes.
#[derive(Debug, Clone, Default)]
pub struct Recursion {
    /// For each series, the weights on the values of the last periods, from the earliest.
    pub weights: Vec<Vec<Lanes>>,
    /// Added to the values in turn from the first period on, and repeated as needed.
    pub inputs: Vec<Lanes>,
    /// The values of the first periods, in all lanes. They cover the longest lag.
    pub start: Vec<f64>,
}

impl Recursion {
    /// White noise after `start` periods of zeros.
    pub fn new(series: usize, order: usize, seasons: usize, start: usize) -> Self {
        Self {
            weights: vec![vec![Lanes::default(); order * series]; series],
            inputs: vec![Lanes::default(); seasons * series],
            start: vec![0.0; start * series],
        }
    }

    /// The first `walks` series are random walks over `period` periods, and the rest white noise.
    pub fn of_walks(series: usize, walks: usize, period: usize) -> Self {
        let mut process = Self::new(series, period, 1, period);
        (0..walks).for_each(|member| *process.weight(member, member, period) = 1.0.into());
        process
    }

    /// The weight of series `from`, so many periods ago, in the equation of series `to`.
    pub fn weight(&mut self, to: usize, from: usize, lag: usize) -> &mut Lanes {
        let place = self.weights[to].len() - lag * self.weights.len() + from;
        &mut self.weights[to][place]
    }
}

#[derive(Debug, Clone)]
pub struct Samples {
    shape: Shape,
    sums: Vec<Lanes>,
    shocks: Vec<f64>,
}

impl Samples {
    pub fn new(shape: Shape) -> Self {
        let room = shape.start_of_sum(SUMS - 1) + shape.values();
        Self { shape, sums: vec![Lanes::default(); room], shocks: Vec::new() }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The values must be loaded or drawn again afterwards.
    pub fn reshape(&mut self, shape: Shape) {
        if shape != self.shape {
            self.shape = shape;
            self.sums.clear();
            self.sums.resize(shape.start_of_sum(SUMS - 1) + shape.values(), Lanes::default());
        }
    }

    /// Takes the values of each lane. With a period they are shocks instead, of a random walk over that period.
    /// The running sums at the `unread` positions are not stored, which keeps the rest in the fastest cache.
    #[inline(never)]
    pub fn load(
        &mut self,
        series: [&[f64]; LANES],
        walk_period: Option<usize>,
        unread: Range<usize>,
    ) {
        let values = &mut self.sums[self.shape.start_of_sum(0)..][..self.shape.values()];
        vectorised!({
            transpose(series, values);
            if let Some(period) = walk_period {
                for t in period..values.len() {
                    values[t] += values[t - period];
                }
            }
        });
        self.accumulate(unread);
    }

    #[inline(always)]
    pub fn set(&mut self, values: &[Lanes]) {
        self.sums[self.shape.start_of_sum(0)..][..values.len()].copy_from_slice(values);
        self.accumulate(0..0);
    }

    /// Runs `process` on the shocks that `fill` takes from each stream. Spare lanes repeat the last.
    pub fn draw(
        &mut self,
        process: &Recursion,
        streams: &mut [Stream],
        fill: impl Fn(&mut Stream, &mut [f64]),
    ) {
        let drawn = self.shape.values() - process.start.len();
        self.shocks.resize(LANES * drawn, 0.0);
        for (stream, shocks) in streams.iter_mut().zip(self.shocks.chunks_exact_mut(drawn)) {
            fill(stream, shocks);
        }
        self.run_recursion(process, streams.len());
        self.accumulate(0..0);
    }

    /// Turns the shocks of the first `used_lanes` into the values of `process`.
    #[inline(never)]
    fn run_recursion(&mut self, process: &Recursion, used_lanes: usize) {
        vectorised!({
            let x = &mut self.sums[self.shape.start_of_sum(0)..][..self.shape.values()];
            let given = process.start.len();
            let drawn = x.len() - given;
            x.iter_mut().zip(&process.start).for_each(|(value, &start)| *value = start.into());
            let shocks =
                std::array::from_fn(|lane| &self.shocks[lane.min(used_lanes - 1) * drawn..]);
            transpose(shocks, &mut x[given..]);

            let mut input = given % process.inputs.len();
            for row in (given..x.len()).step_by(self.shape.series) {
                for (member, weights) in process.weights.iter().enumerate() {
                    let known = x[row + member] + process.inputs[input + member];
                    x[row + member] = known + inner(weights, &x[row - weights.len()..]);
                }
                input += self.shape.series;
                input = if input == process.inputs.len() { 0 } else { input };
            }
        })
    }

    #[inline(never)]
    fn accumulate(&mut self, unread: Range<usize>) {
        let length = self.shape.values();
        let cycle = self.shape.seasons * self.shape.series;
        let [values, first_sums, second_sums] =
            [0, 1, 2].map(|order| self.shape.start_of_sum(order));
        let (before, second_sums) = self.sums.split_at_mut(second_sums);
        let (before, first_sums) = before.split_at_mut(first_sums);
        vectorised!({
            let values = &before[values..][..length];
            let Range { start, end } = unread;
            let first_sums = &mut first_sums[..length];
            let second_sums = &mut second_sums[..length];
            for season in 0..cycle {
                let mut first = Lanes::default();
                let mut second = Lanes::default();
                let mut t = season;
                while t < length {
                    first += values[t];
                    second += first;
                    if t < start || t >= end {
                        (first_sums[t], second_sums[t]) = (first, second);
                    }
                    t += cycle;
                }
            }
        })
    }

    #[inline(always)]
    pub fn values(&self) -> &[Lanes] {
        &self.sums[self.shape.start_of_sum(0)..][..self.shape.values()]
    }

    /// All the [`SUMS`], where [`Shape::start_of_sum`] places them.
    #[inline(always)]
    pub fn sums(&self) -> &[Lanes] {
        &self.sums
    }

    /// One series of one replication.
    #[cfg(test)]
    pub fn series(&self, lane: usize, member: usize) -> Vec<f64> {
        self.values()[member..]
            .iter()
            .step_by(self.shape.series)
            .map(|lanes| lanes.0[lane])
            .collect()
    }
}

#[inline(always)]
fn transpose(series: [&[f64]; LANES], target: &mut [Lanes]) {
    let series = series.map(|values| &values[..target.len()]);
    for (t, lanes) in target.iter_mut().enumerate() {
        *lanes = SideBySide(std::array::from_fn(|lane| series[lane][t]));
    }
}
