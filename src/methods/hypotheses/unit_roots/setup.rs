//! The steps of a unit root test by QR, as they are taken on the user's data.

use std::ops::Range;

use super::dating::{Dating, DatingScratch};
use super::detrend::{Detrender, detrend_under_null};
use super::equation::{Equation, Hypothesis};
use super::{Break, Detrending, Lags, UnitRootOptions};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::breaks::{TRIMMED, require_searchable};
use crate::methods::core::effects::Effects;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::sample::{require_length, require_random_part, require_random_residuals};
use crate::methods::core::stat::{Criterion, wald_f};
use crate::methods::core::terms::{Event, Extra, Terms};
use crate::numeric::dense::{add_scaled, in_units_of_largest};
use crate::numeric::lanes::{Real, Sparse};
use crate::numeric::least_squares::LEAST_DEGREES_OF_FREEDOM;
use crate::numeric::monte_carlo::Key;
use crate::numeric::polynomial::{difference, filtered};
use crate::numeric::summary::position_of_least;
use crate::numeric::symmetric::{Symmetric, grow};

#[derive(Debug, Clone)]
pub struct Setup {
    pub equation: Equation,
    pub series: Series,
    pub options: UnitRootOptions,
    /// The lags that may be chosen.
    pub candidates: Range<usize>,
    pub criterion: Criterion,
    /// The positions in the series at which a break may be put; one `None` without a break.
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
        let detrends_first = options.detrending != Detrending::Ols;
        if detrends_first && options.shift == Break::Searched {
            bail!(
                "a break cannot be searched for under GLS detrending";
                [Advice::option("break", "give its date"), Advice::set("detrend", "ols")]
            );
        }
        let seasons = y.frequency();
        let lost = equation.period + equation.differences;
        let fewest = if let Lags::Fixed(lags) = options.lags { lags } else { 0 };
        let y = options.terms.covered(y, if detrends_first { 0 } else { lost + fewest })?;
        y.require_no_gaps()?;
        let fixed = options.terms.count(seasons)
            + equation.levels.len()
            + match options.shift {
                Break::Absent => 0,
                _ if detrends_first => seasons,
                _ => 2 * seasons,
            };
        let mut options = options.clone();
        let mut criterion = Criterion::Aic;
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
            options.terms.in_a_sentence()
        );
        let needed = lost + 2 * most + fixed + LEAST_DEGREES_OF_FREEDOM;
        require_length(
            &y,
            needed,
            &method,
            [Advice::LONGER_SAMPLE, Advice::FEWER_LAGS.than(most), Advice::FEWER_TERMS],
        )?;
        require_random_part(&y)?;
        let mut removed_by_gls = options.terms.clone();
        let breaks = match options.shift {
            Break::Absent => vec![None],
            Break::Searched => break_positions(&y, lost + most)?,
            Break::From(date) => {
                removed_by_gls = removed_by_gls.and(&Terms::event(Event::SeasonalShift, date));
                vec![Some(y.position_of(date).map_err(|error| error.within("the break"))?)]
            }
        };
        Ok(Self {
            breaks,
            detrender: (options.detrending == Detrending::Gls)
                .then(|| Detrender::new(&y, &removed_by_gls, equation.period))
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
        if self.options.detrending == Detrending::UnderNull {
            detrend_under_null(x, self.equation.period, self.breaks[0]);
        }
    }

    /// Whether some step works on one simulated series at a time.
    pub fn needs_whole_series(&self) -> bool {
        self.options.detrending != Detrending::Ols
            || self.options.shift == Break::Searched
            || !self.effect_remover.is_empty()
    }

    /// All that the statistics of a given x depend on.
    pub fn key(&self) -> Result<Key> {
        let UnitRootOptions { white_errors, detrending, shift, .. } = self.options;
        let flags = [
            white_errors.into(),
            detrending as usize,
            (shift == Break::Searched).into(),
            self.equation.hypotheses.len(),
        ];
        let key = Key::new(self.equation.name)
            .sizes(flags)
            .sizes([self.candidates.start, self.candidates.end, self.criterion as usize])
            .sizes(self.breaks.iter().flatten().copied());
        let terms = match detrending {
            Detrending::Gls | Detrending::UnderNull => {
                self.options.terms.columns(&self.series, 0)?
            }
            Detrending::Ols => {
                self.terms(Choice { lags: self.candidates.start, break_at: None })?
            }
        };
        Ok(self.effect_remover.key(terms.key(key)))
    }

    pub fn terms(&self, Choice { lags, break_at }: Choice) -> Result<Regressors> {
        let Some(first) = break_at else { return self.terms_and(lags, Terms::default()) };
        let shift = Terms::event(Event::SeasonalShift, self.series.period(first));
        self.terms_and(lags, shift.and(&self.pulses_from(first)))
    }

    /// Under the null a shift in the means is a pulse in the left side at each of its first dates (Franses
    /// and Vogelsang 1998). Without them it would look like a return to the new means.
    fn pulses_from(&self, first: usize) -> Terms {
        let dates = first..self.series.len().min(first + self.equation.period);
        Terms::of(dates.map(|at| Extra::Event(Event::Outlier, self.series.period(at))))
    }

    fn terms_and(&self, lags: usize, more: Terms) -> Result<Regressors> {
        let terms = match self.options.detrending {
            Detrending::Ols => self.options.terms.and(&more),
            Detrending::Gls | Detrending::UnderNull => Terms::default(),
        };
        terms.columns(&self.series, self.equation.differences + self.equation.period + lags)
    }

    /// The terms, the levels and the lags; and the left side.
    pub fn regression(
        &self,
        x: &[f64],
        mut regressors: Regressors,
        lags: usize,
    ) -> Result<(Regressors, Vec<f64>)> {
        let equation = &self.equation;
        let first = self.equation.period + lags;
        let filtered = |filter: &Sparse| {
            let mut values = vec![0.0; x.len() - first];
            filter
                .0
                .iter()
                .for_each(|&(lag, weight)| add_scaled(&mut values, weight, &x[first - lag..]));
            values
        };
        regressors.require_room_for(equation.levels.len() + lags)?;
        let levels = equation
            .levels
            .iter()
            .map(|level| Column::new("a lagged level".into(), filtered(level)));
        let lags = (1..=lags)
            .map(|lag| Column::new(format!("lag {lag}"), filtered(&equation.left_side(lag))));
        regressors.common.extend(levels.chain(lags));
        Ok((regressors, filtered(&equation.left_side(0))))
    }

    pub fn choose(&self, x: &[f64]) -> Result<Choice> {
        let break_at = match self.options.shift {
            Break::Searched => self.choose_break(x)?,
            Break::Absent | Break::From(_) => self.breaks[0],
        };
        self.choose_lags(x, break_at)
    }

    /// The date at which the pulses matter most, with the fewest lags (Harvey, Leybourne and Newbold 2002). The
    /// shift is not in that regression: a date a year early would often win, at which the series looks stationary.
    fn choose_break(&self, x: &[f64]) -> Result<Option<usize>> {
        let mut scratch = DatingScratch::default();
        let gains = Dating::new(self)?.gains(&in_units_of_largest(x), &mut scratch);
        Ok(self.breaks[position_of_least(gains.iter().map(|gain| -gain))])
    }

    /// The best criterion on the sample of the most lags.
    pub fn choose_lags(&self, x: &[f64], break_at: Option<usize>) -> Result<Choice> {
        let most = self.most_lags();
        if self.candidates.len() == 1 {
            return Ok(Choice { lags: most, break_at });
        }
        let (regressors, left) =
            self.regression(x, self.terms(Choice { lags: most, break_at })?, most)?;
        let explain = |failure| regressors.explain(failure, &self.series);
        let decomposition = regressors.design(&left).decompose().map_err(explain)?;
        let nested_rss = decomposition.nested_rss().map_err(explain)?;
        let first_lag = regressors.common.len() - most;
        let factors = (self.criterion == Criterion::ModifiedAic)
            .then(|| decomposition.factors())
            .transpose()
            .map_err(explain)?;
        let score = |lags: usize| {
            let rss = nested_rss[first_lag + lags];
            let levels = first_lag - self.equation.levels.len()..first_lag;
            let level_part = factors
                .as_ref()
                .map_or(0.0, |factors| part_of_levels(factors, levels, lags, &mut Vec::new()));
            self.criterion.of_regression(rss, left.len(), lags)
                + 2.0 * left.len() as f64 * level_part / rss
        };
        Ok(Choice {
            lags: self.candidates.start + position_of_least(self.candidates.clone().map(score)),
            break_at,
        })
    }

    pub fn fit(&self, x: &[f64], choice: Choice) -> Result<Fitted> {
        let (regressors, left) = self.regression(x, self.terms(choice)?, choice.lags)?;
        let fit = regressors.fit(&self.series, &left)?;
        let design = regressors.design(&left);
        let residuals = fit.residuals(&design);
        require_random_residuals(&self.series, &residuals)?;
        let count = self.equation.levels.len();
        let tested = self.equation.levels.len() + choice.lags;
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
            Some(if let Hypothesis::T(level) | Hypothesis::TwoSidedT(level) = hypothesis {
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
                    .advise(Advice::set("se", "classic"))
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

/// Σπ²Σx² over the lagged levels x, net of the terms, and their coefficients π: what the modified AIC
/// penalises. The factors are of any terms, the levels, the most lags and the left side.
#[inline(always)]
pub fn part_of_levels<R: Real>(
    factors: &Symmetric<R>,
    levels: Range<usize>,
    lags: usize,
    scratch: &mut Vec<R>,
) -> R {
    let estimates = grow(scratch, levels.end + lags);
    factors.coefficients(factors.size() - 1, estimates);
    let mut part = R::default();
    for level in levels.clone() {
        part += estimates[level] * estimates[level] * factors.remainder(levels.start, level, level);
    }
    part
}

/// The middle of the sample, less the dates that leave a season unobserved before the break or after its pulses.
fn break_positions(y: &Series, first_row: usize) -> Result<Vec<Option<usize>>> {
    require_searchable(y)?;
    let trimmed = (TRIMMED * y.len() as f64).ceil() as usize;
    let positions = trimmed.max(first_row + y.frequency())
        ..=y.len().saturating_sub(trimmed.max(2 * y.frequency()));
    if positions.is_empty() {
        bail!(
            "{} is too short to search for a break: it needs a year before the break and two \
             after it, beside its lags",
            y.name();
            [Advice::FEWER_LAGS, Advice::option("break", "give the date")]
        );
    }
    Ok(positions.map(Some).collect())
}
