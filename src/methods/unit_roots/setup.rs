//! The steps of a unit root test by QR, as they are taken on the user's data.

use std::ops::Range;

use super::detrend::Detrender;
use super::equation::{Equation, Hypothesis};
use super::{Lags, UnitRootOptions};
use crate::data::Series;
use crate::error::{Error, Result, bail};
use crate::limits;
use crate::methods::effects::Effects;
use crate::methods::regress::wald_f;
use crate::methods::regressors::{Column, Regressors};
use crate::methods::sample::{require_length, require_random_part, require_random_residuals};
use crate::methods::stat::Criterion;
use crate::methods::terms::{Event, Terms};
use crate::numeric::dense::add_scaled;
use crate::numeric::lanes::Sparse;
use crate::numeric::least_squares::LEAST_DEGREES_OF_FREEDOM;
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::polynomial::{difference, filtered};
use crate::words::{counted, grouped};

/// The share of the sample at each end in which no break is looked for.
const TRIMMED: f64 = 0.15;

#[derive(Debug, Clone)]
pub struct Setup {
    pub equation: Equation,
    pub series: Series,
    pub options: UnitRootOptions,
    /// The lags that may be chosen.
    pub candidates: Range<usize>,
    pub criterion: Criterion,
    /// The positions in the series at which a break may be put; one `None` without a search.
    pub breaks: Vec<Option<usize>>,
    detrender: Option<Detrender>,
    /// Takes out of a simulated sample the effects that were taken out of the data.
    pub effect_remover: Detrender,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Choice {
    pub lags: usize,
    pub break_at: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Fitted {
    pub statistics: Vec<f64>,
    pub lag_coefficients: Vec<f64>,
    pub residuals: Vec<f64>,
    pub left_out: Vec<String>,
}

impl Setup {
    pub fn new(equation: Equation, y: &Series, options: &UnitRootOptions) -> Result<Self> {
        if options.gls && options.searches_break {
            bail!("a break cannot be searched for under GLS detrending"; "give its date, or use `detrend ols`");
        }
        let (seasons, lost) = (y.frequency(), equation.period + equation.differences);
        let fewest = if let Lags::Fixed(lags) = options.lags { lags } else { 0 };
        let y = options.terms.covered(y, if options.gls { 0 } else { lost + fewest })?;
        y.require_no_gaps()?;
        let fixed = options.terms.count(seasons)
            + equation.levels.len()
            + if options.searches_break { seasons } else { 0 };
        let (mut options, mut criterion) = (options.clone(), Criterion::Aic);
        let mut most = fewest;
        if let Lags::Auto { max, criterion: chosen } = &mut options.lags {
            let leaves_half = |lags: &usize| {
                y.len()
                    >= lost + lags + (fixed + lags) + (fixed + lags).max(LEAST_DEGREES_OF_FREEDOM)
            };
            (most, criterion) = (
                *max.get_or_insert((0..=Lags::usual_most(y.len())).rfind(leaves_half).unwrap_or(0)),
                *chosen,
            );
        }
        let method = format!(
            "the {} test of {} data with {} and {}",
            equation.name,
            y.calendar().adjective(),
            counted(most, "lag"),
            options.terms
        );
        let needed = lost + 2 * most + fixed + LEAST_DEGREES_OF_FREEDOM;
        require_length(&y, needed, &method, "use a longer sample, fewer lags or fewer terms")?;
        require_random_part(&y)?;
        Ok(Self {
            breaks: if options.searches_break {
                break_positions(&y, lost + most)?
            } else {
                vec![None]
            },
            detrender: options
                .gls
                .then(|| Detrender::new(&y, &options.terms, equation.period))
                .transpose()?,
            effect_remover: Detrender::default(),
            candidates: fewest..most + 1,
            criterion,
            equation,
            series: y,
            options,
        })
    }

    /// In a simulated sample, whose process is known, the effects get their efficient estimates, as they
    /// did in the data.
    pub fn repeat_removal_of(&mut self, effects: &Effects) -> Result<()> {
        let to_tested = if self.equation.differences == 0 { vec![1.0] } else { difference(1) };
        let columns = effects
            .columns(&self.series)?
            .iter()
            .map(|column| filtered(column, &to_tested))
            .collect();
        self.effect_remover = Detrender::of_columns(columns, &difference(self.equation.period));
        Ok(())
    }

    /// The length of x.
    pub fn length(&self) -> usize {
        self.series.len() - self.equation.differences
    }

    pub fn most_lags(&self) -> usize {
        self.candidates.end - 1
    }

    /// The user's x.
    pub fn tested_values(&self) -> Vec<f64> {
        match self.equation.differences {
            0 => self.series.values().to_vec(),
            _ => self.series.changes(),
        }
    }

    pub fn detrend(&self, x: &mut [f64]) {
        self.detrender.iter().for_each(|detrender| detrender.apply(x));
    }

    /// All that the statistics of a given x depend on.
    pub fn key(&self) -> Result<Key> {
        let UnitRootOptions { white_errors, gls, searches_break, .. } = self.options;
        let flags = [white_errors, gls, searches_break].map(usize::from);
        let key = Key::new(self.equation.name).sizes(flags).sizes([
            self.candidates.start,
            self.candidates.end,
            self.criterion as usize,
        ]);
        let terms = match gls {
            true => self.options.terms.columns(&self.series, 0)?,
            false => self.terms(Choice { lags: self.candidates.start, break_at: None })?,
        };
        Ok(self.effect_remover.key(terms.key(key)))
    }

    pub fn terms(&self, Choice { lags, break_at }: Choice) -> Result<Regressors> {
        let skipped = self.equation.differences + self.equation.period + lags;
        let columns = |terms: &Terms| terms.columns(&self.series, skipped);
        match break_at {
            _ if self.options.gls => columns(&Terms::default()),
            Some(at) => columns(
                &self
                    .options
                    .terms
                    .and(&Terms::event(Event::SeasonalShift, self.series.period(at))),
            ),
            None => columns(&self.options.terms),
        }
    }

    /// The terms, the levels and the lags; and the left side.
    fn regression(&self, x: &[f64], choice: Choice) -> Result<(Regressors, Vec<f64>)> {
        let (equation, first) = (&self.equation, self.equation.period + choice.lags);
        let filtered = |filter: &Sparse| {
            let mut values = vec![0.0; x.len() - first];
            filter
                .0
                .iter()
                .for_each(|&(lag, weight)| add_scaled(&mut values, weight, &x[first - lag..]));
            values
        };
        let mut regressors = self.terms(choice)?;
        regressors.require_room_for(equation.levels.len() + choice.lags)?;
        let levels = equation
            .levels
            .iter()
            .map(|level| Column::new("a lagged level".into(), filtered(level)));
        let lags = (1..=choice.lags)
            .map(|lag| Column::new(format!("lag {lag}"), filtered(&equation.left_side(lag))));
        regressors.common.extend(levels.chain(lags));
        Ok((regressors, filtered(&equation.left_side(0))))
    }

    /// The lags and the break with the best criterion, on the sample of the most lags.
    pub fn choose(&self, x: &[f64], engine: &Engine) -> Result<Choice> {
        let most = self.most_lags();
        let mut best = (f64::INFINITY, Choice { lags: most, break_at: self.breaks[0] });
        for &break_at in self.breaks.iter().filter(|_| self.has_choice()) {
            engine.check_interrupt()?;
            let (regressors, left) = self.regression(x, Choice { lags: most, break_at })?;
            let explain = |failure| regressors.explain(failure, &self.series);
            let decomposition = regressors.design(&left).decompose().map_err(explain)?;
            let (rss, all) = (
                decomposition.nested_rss().map_err(explain)?,
                decomposition.coefficients(usize::MAX, regressors.common.len()),
            );
            for lags in self.candidates.clone() {
                let score = self.criterion.of_regression(
                    rss[rss.len() - 1 - (most - lags)],
                    left.len(),
                    all - (most - lags),
                );
                if score < best.0 {
                    best = (score, Choice { lags, break_at });
                }
            }
        }
        Ok(best.1)
    }

    pub fn has_choice(&self) -> bool {
        self.candidates.len() * self.breaks.len() > 1
    }

    pub fn fit(&self, x: &[f64], choice: Choice) -> Result<Fitted> {
        let (regressors, left) = self.regression(x, choice)?;
        let (fit, design) = (regressors.fit(&self.series, &left)?, regressors.design(&left));
        let residuals = fit.residuals(&design);
        require_random_residuals(&self.series, &residuals)?;
        let (count, tested) =
            (self.equation.levels.len(), self.equation.levels.len() + choice.lags);
        let first = fit.common.len() - tested;
        let covariance = match self.options.white_errors {
            true => {
                let first = fit.coefficient_count() - tested;
                fit.robust_covariance(&design, 0).view((first, first), (count, count)).into()
            }
            false => {
                let factor = fit.common_factor.rows(first, count) * fit.variance().sqrt();
                &factor * factor.transpose()
            }
        };
        let estimates = &fit.common[first..];
        let statistic = |hypothesis: &Hypothesis| {
            let f = wald_f(estimates, &covariance, &hypothesis.levels().collect::<Vec<_>>())?;
            Some(if let Hypothesis::T(level) = hypothesis {
                f.sqrt().copysign(estimates[*level])
            } else {
                f
            })
        };
        let statistics =
            self.equation.hypotheses.iter().map(statistic).collect::<Option<_>>().ok_or_else(
                || {
                    Error::new(format!(
                        "{} varies in too few periods for White's standard errors",
                        self.series.name()
                    ))
                    .hint("use `se classic`")
                },
            )?;
        Ok(Fitted {
            statistics,
            lag_coefficients: estimates[count..].to_vec(),
            residuals,
            left_out: regressors.left_out.clone(),
        })
    }
}

/// The middle of the sample, less the dates that leave a season unobserved on one side.
fn break_positions(y: &Series, first_row: usize) -> Result<Vec<Option<usize>>> {
    if y.len() > limits::BREAK_SEARCH {
        bail!("a break is searched for in at most {} observations, but {} has {}", grouped(limits::BREAK_SEARCH), y.name(), grouped(y.len()); "give its date");
    }
    let trimmed = (TRIMMED * y.len() as f64).ceil() as usize;
    let positions = trimmed.max(first_row + y.frequency())..=y.len() - trimmed.max(y.frequency());
    Ok(positions.map(Some).collect())
}
