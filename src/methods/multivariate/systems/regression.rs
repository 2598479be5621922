//! A regression of several responses on fixed terms, their own lags and some lagged levels, which
//! every test of a system is built on.

use std::ops::Range;

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{counted, some_of};
use crate::data::Series;
use crate::methods::core::lags::Lags;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::terms::Terms;
use crate::numeric::lag_products::Filters;
use crate::numeric::lanes::{Real, Sparse};
use crate::numeric::least_squares::{Coefficient, Failure, LEAST_DEGREES_OF_FREEDOM};
use crate::numeric::monte_carlo::Key;
use crate::numeric::summary::position_of_least;
use crate::numeric::symmetric::Symmetric;

#[derive(Debug, Clone)]
pub struct Regression {
    /// They all have one span.
    pub series: Vec<Series>,
    pub terms: Terms,
    /// Further fixed columns, whose coefficients are tested. They are as long as the series.
    pub waves: Vec<Vec<f64>>,
    pub levels: Filters,
    pub responses: Filters,
    pub lags: Lags,
}

/// Where the columns stand among the factors. They come in this order, after any terms and
/// with the lags before the levels.
#[derive(Debug, Clone)]
pub struct Layout {
    pub rows: usize,
    pub waves: Range<usize>,
    pub levels: Range<usize>,
    pub responses: Range<usize>,
}

impl Regression {
    /// Δ_S X on X[t − 1] to X[t − S].
    pub fn seasonal(series: &[Series], terms: &Terms, lags: Lags) -> Self {
        let seasons = series[0].frequency();
        Self {
            levels: Filters::of_each(series.len(), (1..=seasons).map(Sparse::unit)),
            responses: Filters::of_each(series.len(), [Sparse::difference(0, seasons)]),
            series: series.to_vec(),
            terms: terms.clone(),
            waves: Vec::new(),
            lags,
        }
    }

    /// The periods before the first row.
    pub fn presample(&self, lags: usize) -> usize {
        (self.levels.depth / self.series.len()).max(self.responses.depth / self.series.len() + lags)
    }

    /// In each equation, before any overlap of the terms is taken out.
    pub fn regressors(&self, lags: usize) -> usize {
        self.terms.count(self.series[0].frequency())
            + self.waves.len()
            + self.levels.columns.len()
            + lags * self.responses.columns.len()
    }

    pub fn needed(&self, lags: usize) -> usize {
        self.presample(lags) + self.regressors(lags) + self.responses.columns.len() - 1
            + LEAST_DEGREES_OF_FREEDOM
    }

    /// Fills in the largest automatic lag: `most`, lowered until half the rows are residual degrees
    /// of freedom.
    pub fn with_lags_up_to(mut self, most: usize) -> Self {
        let length = self.series[0].len();
        let fits = |&lags: &usize| {
            length >= self.needed(lags).max(self.presample(lags) + 2 * self.regressors(lags))
                && self.regressors(lags) <= limits::SYSTEM_REGRESSORS
        };
        self.lags = self.lags.up_to(|| (0..=most).rfind(fits).unwrap_or(0));
        self
    }

    /// `lost` observations went before the series that are held here.
    pub fn require_room(&self, method: &str, lost: usize) -> Result<()> {
        let lags = self.lags.most();
        let y = &self.series[0];
        let system = format!(
            "{method} of {} {} series with {}",
            self.series.len(),
            y.calendar().adjective(),
            counted(lags, "lag")
        );
        if self.regressors(lags) > limits::SYSTEM_REGRESSORS {
            bail!(
                "{system} has {} regressors, past the limit of {}",
                self.regressors(lags),
                limits::SYSTEM_REGRESSORS;
                [Advice::plain("use fewer series"), Advice::FEWER_LAGS.than(lags)]
            );
        }
        if y.len() < self.needed(lags) {
            bail!(
                "{system} needs at least {} observations, but {} share {}",
                self.needed(lags) + lost,
                self.names(),
                y.len() + lost;
                [
                    Advice::remark("the system is too large for its sample"),
                    Advice::plain("use fewer series"),
                    Advice::FEWER_LAGS.than(lags),
                    Advice::FEWER_TERMS,
                ]
            );
        }
        Ok(())
    }

    pub fn names(&self) -> String {
        some_of(self.series.iter().map(Series::name), 6)
    }

    /// In a search the levels come before the lags, so that one factorisation serves every lag.
    pub fn filters(&self, lags: usize, is_search: bool) -> Filters {
        let count = self.series.len();
        let responses = &self.responses.columns;
        let lagged = (1..=lags).flat_map(|lag| {
            responses.iter().map(move |filter| {
                Sparse(
                    filter.0.iter().map(|&(back, weight)| (back + lag * count, weight)).collect(),
                )
            })
        });
        let mut columns: Vec<Sparse> = lagged.chain(self.levels.columns.iter().cloned()).collect();
        columns.rotate_right(if is_search { self.levels.columns.len() } else { 0 });
        columns.extend_from_slice(responses);
        Filters { depth: (self.presample(lags) + 1) * count - 1, columns }
    }

    /// The terms and then the waves.
    pub fn fixed(&self, lags: usize) -> Result<Regressors> {
        let mut fixed = self.terms.columns(&self.series[0], self.presample(lags))?;
        fixed.require_room_for(self.regressors(lags))?;
        fixed.common.extend(self.waves.iter().map(|wave| {
            Column::new("a seasonal wave".into(), wave[self.presample(lags)..].to_vec())
        }));
        Ok(fixed)
    }

    pub fn columns(&self, lags: usize, is_search: bool) -> Vec<Vec<f64>> {
        self.filters(lags, is_search)
            .apply(&self.series.iter().map(Series::values).collect::<Vec<_>>())
    }

    /// Factorises the cross-products of `fixed` and these columns.
    pub fn factorise(&self, fixed: &Regressors, columns: &[Vec<f64>]) -> Result<Symmetric<f64>> {
        let last = columns.len() - 1;
        let mut design = fixed.design(&columns[last]);
        design.common.extend(columns[..last].iter().map(Vec::as_slice));
        design.decompose().and_then(|all| all.factors()).map_err(|failure| match failure {
            Failure::Collinear(Coefficient::Common(column)) if column < fixed.common.len() => {
                fixed.explain(failure, &self.series[0])
            }
            Failure::Collinear(_) | Failure::ExactFit => Error::new(format!(
                "{} are collinear: some combination of them and their lags follows an exact rule",
                self.names()
            ))
            .advise([
                Advice::plain("leave out a series that is made from the others"),
                Advice::FEWER_LAGS,
            ]),
            _ => Error::from(failure).within(self.names()),
        })
    }

    pub fn layout(&self, lags: usize, size: usize) -> Layout {
        let responses = size - self.responses.columns.len()..size;
        let levels = responses.start - self.levels.columns.len()..responses.start;
        let lagged = levels.start - lags * responses.len()..levels.start;
        let rows = self.series[0].len() - self.presample(lags);
        Layout { rows, waves: lagged.start - self.waves.len()..lagged.start, levels, responses }
    }

    /// From the factors of a search: something that orders the numbers of lags as their criteria do.
    #[inline(always)]
    pub fn score<R: Real>(
        &self,
        factors: &Symmetric<R>,
        lags: usize,
        scratch: &mut Symmetric<R>,
    ) -> R {
        let most = self.lags.most();
        let count = self.responses.columns.len();
        let rows = self.series[0].len() - self.presample(most);
        let penalty = if let Lags::Auto { criterion, .. } = self.lags {
            criterion.penalty(rows)
        } else {
            0.0
        };
        let ratio =
            factors.determinant_ratio(factors.size() - (1 + most - lags) * count, count, scratch);
        ratio * (penalty * (lags * count * count) as f64 / rows as f64).exp()
    }

    pub fn chosen_lags(&self) -> Result<usize> {
        let most = self.lags.most();
        if most == 0 || self.lags == Lags::Fixed(most) {
            return Ok(most);
        }
        let factors = self.factorise(&self.fixed(most)?, &self.columns(most, true))?;
        Ok(position_of_least(
            (0..=most).map(|lags| self.score(&factors, lags, &mut Symmetric::default())),
        ))
    }

    /// The number of lags, and the regression with them.
    pub fn fit(&self) -> Result<(usize, Symmetric<f64>, Layout)> {
        let lags = self.chosen_lags()?;
        let factors = self.factorise(&self.fixed(lags)?, &self.columns(lags, false))?;
        let layout = self.layout(lags, factors.size());
        Ok((lags, factors, layout))
    }

    /// All of the design that a simulation depends on, beside the test and the process.
    pub fn key(&self) -> Result<Key> {
        let (fewest, criterion) = match self.lags {
            Lags::Fixed(lags) => (lags, 0),
            Lags::Auto { criterion, .. } => (0, 1 + criterion as usize),
        };
        Ok(self.fixed(fewest)?.key(Key::new("system").sizes([
            self.series.len(),
            self.lags.most(),
            criterion,
        ])))
    }

    /// Gives the residuals of each equation with these lags, unrestricted.
    pub fn residuals(&self, lags: usize) -> Result<Vec<Vec<f64>>> {
        let fixed = self.fixed(lags)?;
        let columns = self.columns(lags, false);
        let (regressors, responses) =
            columns.split_at(columns.len() - self.responses.columns.len());
        let of = |response: &Vec<f64>| {
            let mut design = fixed.design(response);
            design.common.extend(regressors.iter().map(Vec::as_slice));
            Ok(design.fit().map_err(|_| self.singular())?.residuals(&design))
        };
        responses.iter().map(of).collect()
    }

    pub fn singular(&self) -> Error {
        Error::new(format!("{} are too nearly collinear to analyse", self.names()))
            .hint("leave one of them out")
    }
}
