//! Kunst's statistics for two series (section 4.2).

use std::f64::consts::PI;

use super::PairPrior;
use super::regression::{QUARTERS, require_quarterly, require_usable, wave_columns};
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::sample::{common_span, require_independent, require_overlap};
use crate::numeric::lag_products::{Filters, KeptTerms, LagProducts};
use crate::numeric::lanes::{Lanes, Real, Sparse};
use crate::numeric::least_squares::Design;
use crate::numeric::monte_carlo::Stream;
use crate::numeric::reduced_rank::{Block, ReducedRank};
use crate::numeric::samples::{Recursion, Samples, Shape};
use crate::numeric::symmetric::Symmetric;

/// After the waves, each for both series: S(L)X[t − 1], the lags, A(L)X[t − 1], Δ₂X[t − 2], then
/// Δ₂X[t − 1], which only the full autoregression has, and Δ₄X.
#[derive(Clone)]
struct Regression {
    filters: Filters,
    /// At π and at π/2.
    frequencies: [Block; 2],
    waves: Block,
}

impl Regression {
    fn new(lags: usize) -> Self {
        let annual = |lag: usize| Sparse::difference(lag, lag + QUARTERS);
        let last = [
            Sparse::new(1, [1.0, -1.0, 1.0, -1.0]),
            Sparse::difference(2, 4),
            Sparse::difference(1, 3),
            annual(0),
        ];
        let polynomials =
            [Sparse::sum(1..=QUARTERS)].into_iter().chain((1..=lags).map(annual)).chain(last);
        let a = QUARTERS + 2 + 2 * lags;
        let block = |columns: &[usize], regressors| {
            Block::of(columns.iter().copied(), regressors, a + 6..a + 8)
        };
        Self {
            filters: Filters::of_each(2, polynomials),
            frequencies: [block(&[1, a, a + 1], a + 4), block(&[2, 3, a + 2, a + 3], a + 4)],
            waves: block(&[1, 2, 3], a + 6),
        }
    }

    #[inline(always)]
    fn statistics<R: Real>(&self, factors: &Symmetric<R>, work: &mut ReducedRank<R>) -> [R; 3] {
        let one = R::from(1.0);
        let [mut smaller, mut larger, mut ratio] = [one; 3];
        for block in &self.frequencies {
            let odds = work.odds(factors, block);
            (larger, smaller) =
                (larger * odds[0] / (one + odds[0]), smaller * odds[1] / (one + odds[1]));
        }
        for (response, &gain) in self.waves.responses.clone().zip(work.gains(factors, &self.waves))
        {
            let rss = factors.remainder(self.waves.regressors, response, response);
            ratio = ratio * rss / (rss + gain);
        }
        [smaller.map(f64::sqrt), larger.map(f64::sqrt), ratio]
    }
}

/// With the series over their common span.
pub fn statistics_of(pair: &[Series], lags: usize) -> Result<(Vec<f64>, Vec<Series>)> {
    let rule = "Kunst's rule for pairs";
    pair.iter().try_for_each(|y| require_quarterly(y, rule))?;
    require_overlap(pair, QUARTERS + lags + super::regression::fewest_rows(2, lags), rule)?;
    let pair = common_span(pair)?;
    pair.iter().try_for_each(|y| require_usable(y, rule, 2, lags))?;
    require_independent(&pair)?;
    let regression = Regression::new(lags);
    let filtered = regression.filters.apply(&[pair[0].values(), pair[1].values()]);
    let columns = [wave_columns(filtered[0].len()), filtered].concat();
    let factors = (Design::of_last(&columns).decompose().and_then(|all| all.factors())).map_err(
        |failure| Error::from(failure).within(format!("{} and {}", pair[0].name(), pair[1].name())),
    )?;
    Ok((regression.statistics(&factors, &mut ReducedRank::default()).to_vec(), pair))
}

#[derive(Clone)]
pub struct Kernel {
    prior: PairPrior,
    regression: Regression,
    terms: KeptTerms,
    process: Recursion,
    pub samples: Samples,
    products: LagProducts,
    factors: Symmetric<Lanes>,
    work: ReducedRank<Lanes>,
}

impl Kernel {
    pub fn new(rows: usize, lags: usize, prior: PairPrior) -> Self {
        let shape = Shape { periods: QUARTERS + lags + rows, seasons: QUARTERS, series: 2 };
        Self {
            prior,
            regression: Regression::new(lags),
            terms: KeptTerms::new(&wave_columns(rows), shape),
            process: Recursion::new(2, QUARTERS, QUARTERS, QUARTERS + lags),
            samples: Samples::new(shape),
            products: LagProducts::default(),
            factors: Symmetric::default(),
            work: ReducedRank::default(),
        }
    }

    #[inline(always)]
    pub fn run(&mut self, classes: &[usize], streams: &mut [Stream]) -> [Lanes; 3] {
        for (lane, (&class, stream)) in classes.iter().zip(&mut *streams).enumerate() {
            self.prior.draw(class, stream, &mut self.process, lane);
        }
        self.samples.draw(&self.process, streams, |stream, shocks| {
            match self.prior.has_cauchy_errors {
                true => shocks.fill_with(|| (PI * (stream.uniform() - 0.5)).tan()),
                false => stream.fill_normal(shocks),
            }
        });
        let filters = &self.regression.filters;
        self.products.load(&self.samples, filters);
        self.products.with_terms(&self.samples, filters, &self.terms, &mut self.factors);
        self.factors.factorise();
        self.regression.statistics(&self.factors, &mut self.work)
    }
}
