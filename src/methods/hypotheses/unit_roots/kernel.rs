//! The steps of [`Setup`] on simulated samples, in lanes and by cross-products.

use std::ops::Range;
use std::sync::OnceLock;

use super::Break;
use super::dating::{Dating, DatingScratch};
use super::equation::Hypothesis;
use super::setup::{Choice, Setup, part_of_levels};
use crate::base::error::Result;
use crate::methods::core::stat::Criterion;
use crate::numeric::lag_products::{Filters, FixedTerms, LagProducts};
use crate::numeric::lanes::{LANES, Lanes, Real, Sparse, inner, vectorised};
use crate::numeric::samples::{Samples, Shape};
use crate::numeric::summary::position_of_least;
use crate::numeric::symmetric::{Symmetric, grow, zeros};

/// What all replications share.
pub struct Kernel<'a> {
    setup: &'a Setup,
    /// If it is given shocks and not series: the period over which to add them up, which is quicker in lanes.
    pub walk_period: Option<usize>,
    /// The levels, the most lags and the left side, so that one factorisation serves every lag.
    search: Regression,
    /// In a search for a break.
    dating: Option<Dating>,
    /// For each number of lags, once needed: the lags, the levels and the left side.
    regressions: Vec<OnceLock<Option<Regression>>>,
}

struct Regression {
    filters: Filters,
    terms: FixedTerms,
    unread_sums: Range<usize>,
}

pub struct Scratch {
    samples: Samples,
    products: LagProducts,
    dating: DatingScratch<Lanes>,
    factors: Symmetric<Lanes>,
    block: Symmetric<Lanes>,
    estimates: Vec<Lanes>,
    covariance: Vec<Lanes>,
    columns: Vec<Lanes>,
    vector: Vec<Lanes>,
    statistics: Vec<Lanes>,
    /// Each replication's choice, and its number.
    chosen: Vec<(Choice, usize)>,
}

fn shape(setup: &Setup) -> Shape {
    Shape::single(setup.length(), setup.series.frequency())
}

impl Regression {
    fn new(setup: &Setup, filters: Filters, choice: Choice) -> Result<Self> {
        let columns = setup.terms(choice)?;
        let terms = FixedTerms::new(&columns.design(&[]), columns.row_count(), shape(setup));
        Ok(Self { unread_sums: terms.unread_sums(&filters, shape(setup)), filters, terms })
    }
}

/// The levels, so many lags and the left side, or anything else that has the same residuals.
fn nested_filters(setup: &Setup, lags: usize) -> Filters {
    let equation = &setup.equation;
    let depth = setup.equation.period + lags;
    // An autoregression in levels needs no filtering, but does not show the levels' coefficients.
    let columns = match equation.levels.len() == equation.period
        && setup.criterion != Criterion::ModifiedAic
    {
        true => (1..=depth).chain([0]).map(Sparse::unit).collect(),
        false => equation
            .levels
            .iter()
            .cloned()
            .chain((1..=lags).chain([0]).map(|lag| equation.left_side(lag)))
            .collect(),
    };
    Filters { depth, columns }
}

impl<'a> Kernel<'a> {
    pub fn new(setup: &'a Setup) -> Result<Self> {
        let most = setup.most_lags();
        Ok(Self {
            setup,
            walk_period: None,
            search: Regression::new(
                setup,
                nested_filters(setup, most),
                Choice { lags: most, break_at: setup.breaks[0] },
            )?,
            dating: (setup.options.shift == Break::Searched)
                .then(|| Dating::new(setup))
                .transpose()?,
            regressions: (0..=most).map(|_| OnceLock::new()).collect(),
        })
    }

    pub fn scratch(&self) -> Scratch {
        Scratch {
            samples: Samples::new(shape(self.setup)),
            products: LagProducts::default(),
            dating: DatingScratch::default(),
            factors: Symmetric::default(),
            block: Symmetric::default(),
            estimates: Vec::new(),
            covariance: Vec::new(),
            columns: Vec::new(),
            vector: Vec::new(),
            statistics: vec![Lanes::default(); self.setup.equation.hypotheses.len()],
            chosen: Vec::new(),
        }
    }

    /// Writes the statistics of each of the series that `batch` holds one after another.
    pub fn run(&self, scratch: &mut Scratch, batch: &[f64], statistics: &mut [f64]) {
        vectorised!(self.run_portably(scratch, batch, statistics));
    }

    #[inline(always)]
    pub fn run_portably(&self, scratch: &mut Scratch, batch: &[f64], statistics: &mut [f64]) {
        let setup = self.setup;
        let length = self.setup.length();
        let width = scratch.statistics.len();
        let series = |number: usize| &batch[number * length..][..length];
        // Spare lanes repeat the last series.
        let in_lanes = |group: &[(Choice, usize)]| {
            std::array::from_fn(|lane| series(group[lane.min(group.len() - 1)].1))
        };
        let mut chosen = std::mem::take(&mut scratch.chosen);
        chosen.clear();
        let only = Choice { lags: setup.most_lags(), break_at: setup.breaks[0] };
        chosen.extend((0..batch.len() / length).map(|number| (only, number)));
        let searches_break = self.dating.is_some();
        if searches_break || setup.candidates.len() > 1 {
            for group in chosen.chunks_mut(LANES) {
                scratch.samples.load(
                    in_lanes(group),
                    self.walk_period,
                    self.search.unread_sums.clone(),
                );
                match &self.dating {
                    Some(dating) => self.choose_break(dating, scratch, group),
                    None => self.choose_lags(scratch, group),
                }
            }
            chosen.sort_unstable_by_key(|(choice, _)| choice.lags);
        }
        for group in
            chosen.chunk_by(|a, b| a.0.lags == b.0.lags).flat_map(|alike| alike.chunks(LANES))
        {
            if searches_break {
                // Few replications share a date, and the search costs more than these fits.
                for &(choice, number) in group {
                    let x = series(number);
                    if let Ok(fit) = setup
                        .choose_lags(x, choice.break_at)
                        .and_then(|choice| setup.fit(x, choice))
                    {
                        statistics[number * width..][..width].copy_from_slice(&fit.statistics);
                    }
                }
            } else if let Some(Regression { filters, terms, unread_sums }) =
                self.regression(group[0].0)
            {
                scratch.samples.load(in_lanes(group), self.walk_period, unread_sums.clone());
                self.estimate(scratch, filters, terms);
                self.test(scratch);
                for (lane, &(_, number)) in group.iter().enumerate() {
                    for (statistic, lanes) in
                        statistics[number * width..].iter_mut().zip(&scratch.statistics)
                    {
                        *statistic = lanes.0[lane];
                    }
                }
            }
        }
        scratch.chosen = chosen;
    }

    fn regression(&self, choice: Choice) -> &Option<Regression> {
        self.regressions[choice.lags].get_or_init(|| {
            let equation = &self.setup.equation;
            let lags = (1..=choice.lags).map(|lag| equation.left_side(lag));
            let columns =
                lags.chain(equation.levels.iter().cloned()).chain([equation.left_side(0)]);
            let filters =
                Filters { depth: equation.period + choice.lags, columns: columns.collect() };
            Regression::new(self.setup, filters, choice).ok()
        })
    }

    fn choose_break(&self, dating: &Dating, scratch: &mut Scratch, group: &mut [(Choice, usize)]) {
        let gains = dating.gains(scratch.samples.values(), &mut scratch.dating);
        for (lane, (choice, _)) in group.iter_mut().enumerate() {
            choice.break_at =
                self.setup.breaks[position_of_least(gains.iter().map(|gain| -gain.0[lane]))];
        }
    }

    /// Compares RSS·exp(penalty/n), which orders the candidates as the criterion does.
    #[inline(always)]
    fn choose_lags(&self, scratch: &mut Scratch, group: &mut [(Choice, usize)]) {
        let Scratch { samples, products, factors, vector, .. } = scratch;
        let Regression { filters, terms, .. } = &self.search;
        let setup = self.setup;
        let response = filters.columns.len() - 1;
        let rows = setup.length() - filters.depth;
        let per_coefficient = (setup.criterion.penalty(rows) / rows as f64).exp();
        products.load(samples, filters);
        products.factorise(samples, filters, terms, factors);
        let mut rss = factors.pivot(response);
        let mut weight = 1.0;
        let mut best = [f64::INFINITY; LANES];
        for (lags, column) in setup.candidates.clone().rev().zip((0..response).rev()) {
            let mut scores = rss * weight;
            if setup.criterion == Criterion::ModifiedAic {
                let level_part =
                    part_of_levels(factors, 0..setup.equation.levels.len(), lags, vector);
                scores = scores * (level_part * 2.0 / rss).map(f64::exp);
            }
            for ((best, score), (choice, _)) in best.iter_mut().zip(scores.0).zip(&mut *group) {
                if score < *best {
                    (*best, choice.lags) = (score, lags);
                }
            }
            let coefficient = factors.row(response)[column];
            rss += coefficient * coefficient * factors.pivot(column);
            weight /= per_coefficient;
        }
    }

    /// Finds the levels' coefficients and the lower triangle of their covariance.
    #[inline(always)]
    fn estimate(&self, scratch: &mut Scratch, filters: &Filters, terms: &FixedTerms) {
        let Scratch { samples, products, factors, estimates, covariance, columns, vector, .. } =
            scratch;
        products.load(samples, filters);
        products.factorise(samples, filters, terms, factors);
        let count = self.setup.equation.levels.len();
        let response = filters.columns.len() - 1;
        let first = response - count;
        let rows = self.setup.length() - filters.depth;
        let estimates = grow(estimates, response + 1);
        let covariance = grow(covariance, count * count);
        estimates.copy_from_slice(factors.row(response));
        factors.solve_upper(&mut estimates[..response]);
        if self.setup.options.white_errors {
            let (residuals, influences) = grow(columns, (count + 1) * rows).split_at_mut(rows);
            estimates[response] = Lanes::from(-1.0);
            products.combine(samples, filters, terms, estimates, residuals);
            for i in 0..count {
                let inverse_row = zeros(vector, response);
                inverse_row[first + i] = Lanes::from(1.0);
                factors.solve_lower(first + i, &mut inverse_row[first + i..]);
                inverse_row
                    .iter_mut()
                    .zip(factors.inverse_pivots())
                    .for_each(|(x, &inverse)| *x = *x * inverse);
                factors.solve_upper(inverse_row);
                let influence = &mut influences[i * rows..][..rows];
                products.combine(samples, filters, terms, inverse_row, influence);
                influence.iter_mut().zip(&*residuals).for_each(|(x, &residual)| *x = *x * residual);
                for j in 0..=i {
                    covariance[i * count + j] =
                        inner(&influences[i * rows..][..rows], &influences[j * rows..]);
                }
            }
        } else {
            let variance =
                factors.pivot(response) * (1.0 / (rows - response - terms.count()) as f64);
            let inverse = zeros(columns, count * count);
            for i in 0..count {
                inverse[i * count + i] = Lanes::from(1.0);
                factors.solve_lower(first + i, &mut inverse[i * count..][i..count]);
                for j in 0..=i {
                    let [first_column, other] =
                        [i, j].map(|level| &inverse[level * count..][i..count]);
                    covariance[i * count + j] =
                        variance * factors.weighted_product(first + i, first_column, other);
                }
            }
        }
        estimates.copy_within(first..response, 0);
    }

    #[inline(always)]
    fn test(&self, scratch: &mut Scratch) {
        let Scratch { block, estimates, covariance, vector, statistics, .. } = scratch;
        let count = self.setup.equation.levels.len();
        for (statistic, hypothesis) in statistics.iter_mut().zip(&self.setup.equation.hypotheses) {
            *statistic = match hypothesis {
                Hypothesis::T(level) | Hypothesis::TwoSidedT(level) => {
                    estimates[*level] / covariance[level * (count + 1)].map(f64::sqrt)
                }
                Hypothesis::F(levels) => {
                    block.resize(levels.len());
                    for i in 0..levels.len() {
                        for j in 0..=i {
                            block.set(i, j, covariance[levels.start * (count + 1) + i * count + j]);
                        }
                    }
                    block.factorise();
                    let tested = grow(vector, levels.len());
                    tested.copy_from_slice(&estimates[levels.clone()]);
                    block.solve_lower(0, tested);
                    block.weighted_product(0, tested, tested) * (1.0 / levels.len() as f64)
                }
            };
        }
    }
}
