//! The periodic vector autoregression (Brendstrup and others 2001, section 2.2.3). Every equation has the
//! same regressors, so least squares is maximum likelihood.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::process::Process;
use super::{SystemModel, prepared_of_any_number};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::some_of;
use crate::data::Series;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::sample::{common_span, fewer_periodic_terms, require_length};
use crate::methods::core::stat::{Criterion, Stat};
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::periodic::{NonperiodicNull, SimulatedPeriodicity};
use crate::methods::models::periodic::{HIGHEST_DEFAULT_ORDER, Order, OrderChoice};
use crate::numeric::Matrix;
use crate::numeric::distribution::Distribution;
use crate::numeric::least_squares::{
    Coefficient, Failure, LEAST_DEGREES_OF_FREEDOM, regress_columns,
};
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::summary::position_of_least;

#[derive(Debug, Clone)]
pub struct PeriodicVarOptions {
    pub order: Order,
    pub terms: Terms,
}

#[derive(Debug, Clone)]
pub struct PeriodicVar {
    pub series: Vec<Series>,
    pub options: PeriodicVarOptions,
    pub order: usize,
    pub choice: Option<OrderChoice>,
    pub process: Process,
    /// For each season and lag, a row for each equation.
    pub phi_se: Vec<Vec<Matrix>>,
    pub residuals: Vec<Series>,
    pub regressors: Regressors,
    pub loglik: f64,
    pub parameters: usize,
    candidates: Candidates,
}

/// The terms of each order that may be chosen, so that the data and every simulated sample go through the
/// same steps.
#[derive(Debug, Clone)]
struct Candidates {
    lowest: usize,
    terms: Vec<Regressors>,
    criterion: Criterion,
}

/// What the tests and criteria need of a system's regression.
#[derive(Clone, Copy)]
struct Residuals {
    /// This is the log-determinant of their cross-products.
    log_determinant: f64,
    rows: usize,
    /// In each equation.
    coefficients: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum LagCoefficients {
    BySeason,
    Common,
}

/// Rao's F for Wilks's Λ, which is the usual F for one equation.
fn rao_f(restricted: Residuals, free: Residuals, equations: usize) -> Stat {
    let m = equations as f64;
    let q = (free.coefficients - restricted.coefficients) as f64;
    let power = if m * m + q * q > 5.0 {
        ((m * m * q * q - 4.0) / (m * m + q * q - 5.0)).sqrt()
    } else {
        1.0
    };
    let df = ((free.rows - free.coefficients) as f64 - (m - q + 1.0) / 2.0) * power
        - (m * q - 2.0) / 2.0;
    let gain = ((restricted.log_determinant - free.log_determinant).max(0.0) / power).exp_m1();
    Stat::new(gain * df / (m * q), Distribution::F((m * q) as usize, df.round().max(1.0) as usize))
}

impl Candidates {
    fn highest(&self) -> usize {
        self.lowest + self.terms.len() - 1
    }

    /// Finds the residuals of the model of `order`, on the rows after `skipped`.
    fn regress(
        &self,
        values: &[&[f64]],
        order: usize,
        skipped: usize,
        kind: LagCoefficients,
    ) -> Result<Residuals, Failure> {
        let last = values.len() - 1;
        let mut design = self.terms[skipped - self.lowest].design(&values[last][skipped..]);
        let lags = (1..=order)
            .flat_map(|lag| values.iter().map(move |of_member| &of_member[skipped - lag..]));
        (if kind == LagCoefficients::BySeason {
            &mut design.by_season
        } else {
            &mut design.common
        })
        .extend(lags);
        let common = design.common.len();
        design.common.extend(values[..last].iter().map(|of_member| &of_member[skipped..]));
        let decomposition = design.decompose()?;
        let factors = decomposition.factors()?;
        Ok(Residuals {
            log_determinant: (common..=common + last)
                .map(|response| factors.pivot(response).ln())
                .sum(),
            rows: decomposition.rows(),
            coefficients: decomposition.coefficients(usize::MAX, common),
        })
    }

    /// As for one series: the best criterion, and then more lags while the test of the next rejects.
    fn choose(&self, values: &[&[f64]]) -> Result<OrderChoice, Failure> {
        let max = self.highest();
        let criterion = self.criterion;
        let periodic =
            |order, skipped| self.regress(values, order, skipped, LagCoefficients::BySeason);
        let score = |order| {
            let candidate = periodic(order, max)?;
            Ok(candidate.rows as f64 * candidate.log_determinant
                + criterion.penalty(candidate.rows)
                    * (candidate.coefficients * values.len()) as f64)
        };
        let scores = (self.lowest..=max)
            .filter(|_| max > self.lowest)
            .map(score)
            .collect::<Result<Vec<f64>, Failure>>()?;
        let test_of_lag =
            |next: usize| Ok(rao_f(periodic(next - 1, next)?, periodic(next, next)?, values.len()));
        OrderChoice::raised(criterion, max, self.lowest + position_of_least(scores), test_of_lag)
    }

    fn test_periodicity(&self, values: &[&[f64]], order: usize) -> Result<Stat, Failure> {
        let regress = |kind| self.regress(values, order, order, kind);
        Ok(rao_f(
            regress(LagCoefficients::Common)?,
            regress(LagCoefficients::BySeason)?,
            values.len(),
        ))
    }

    fn new(series: &[Series], options: &PeriodicVarOptions) -> Result<Self> {
        let y = &series[0];
        let count = series.len();
        let terms = &options.terms;
        let seasons = y.frequency();
        let needed = |order: usize| {
            order + order * count * seasons + terms.count(seasons) + count - 1
                + LEAST_DEGREES_OF_FREEDOM
        };
        let leaves_enough = |&order: &usize| {
            y.len() >= needed(order)
                && (y.len() - order) / seasons >= 2 * (order * count + terms.count_per_season())
        };
        let (lowest, highest, criterion) = match options.order {
            Order::Fixed(order) => (order, order, Criterion::Bic),
            Order::Auto { max, criterion } => (
                1,
                max.or_else(|| (1..=HIGHEST_DEFAULT_ORDER).rfind(leaves_enough)).unwrap_or(1),
                criterion,
            ),
        };
        let method = format!(
            "a periodic autoregression of {count} series of order {highest} with {}",
            terms.in_a_sentence()
        );
        require_length(
            y,
            needed(highest),
            &method,
            [
                Advice::LONGER_SAMPLE,
                Advice::plain("use fewer series"),
                Advice::LOWER_ORDER.than(highest),
                fewer_periodic_terms(terms, y.frequency()),
            ],
        )?;
        if highest * count > limits::SYSTEM_REGRESSORS {
            bail!(
                "{method} is past the limit of {} regressors in a season",
                limits::SYSTEM_REGRESSORS;
                [Advice::plain("use fewer series"), Advice::LOWER_ORDER.than(highest)]
            );
        }
        Regressors::new(y.calendar(), y.indices())
            .require_room_for(highest * (2 * count + terms.count_per_season()))?;
        Ok(Self {
            lowest,
            criterion,
            terms: (lowest..=highest)
                .map(|order| terms.columns(y, order))
                .collect::<Result<_>>()?,
        })
    }
}

pub fn periodic_var(series: &[Series], options: &PeriodicVarOptions) -> Result<PeriodicVar> {
    let series =
        prepared_of_any_number(series, &options.terms, "a periodic vector autoregression")?;
    let count = series.len();
    let seasons = series[0].frequency();
    let candidates = Candidates::new(&series, options)?;
    let values: Vec<&[f64]> = series.iter().map(Series::values).collect();
    let explain =
        |failure| Error::from(failure).within(some_of(series.iter().map(Series::name), 6));
    let choice = candidates.choose(&values).map_err(explain)?;
    let order = choice.order;
    let joint =
        candidates.regress(&values, order, order, LagCoefficients::BySeason).map_err(explain)?;

    let mut regressors = candidates.terms[order - candidates.lowest].clone();
    let first_lag = regressors.by_season.len();
    for (lag, x) in (1..=order).flat_map(|lag| series.iter().map(move |x| (lag, x))) {
        regressors.by_season.push(Column::new(
            format!("{}(−{lag})", x.name()),
            x.values()[order - lag..x.len() - lag].to_vec(),
        ));
    }
    let mut process = Process::periodic(&series, order);
    let mut phi_se = vec![vec![Matrix::zeros(count, count); order]; seasons];
    let mut residuals = Vec::new();
    for (equation, y) in series.iter().enumerate() {
        let response = &y.values()[order..];
        let fit = regressors.fit(y, response)?;
        let layout = fit.layout();
        let estimates = fit.estimates();
        for ((coefficient, &value), se) in layout.iter().zip(&estimates).zip(fit.standard_errors())
        {
            if let Coefficient::BySeason { column, season } = *coefficient
                && let Some(place) = column.checked_sub(first_lag)
            {
                *process.weight(season, equation, place % count, 1 + place / count) = value;
                phi_se[season][place / count][(equation, place % count)] = se;
            }
        }
        process.terms.push(regressors.fitted_terms(&layout, &estimates));
        residuals.push(
            residual_series(y, &fit.residuals(&regressors.design(response)))?.renamed(y.name()),
        );
    }
    let all = Matrix::from_iterator(
        joint.rows,
        count,
        residuals.iter().flat_map(|of_member| of_member.values().to_vec()),
    );
    let rows = joint.rows as f64;
    process.shocks =
        regress_columns(all, 0).ok_or_else(|| explain(Failure::ExactFit))?.residuals / rows.sqrt();
    Ok(PeriodicVar {
        loglik: -0.5 * rows * (count as f64 * ((TAU / rows).ln() + 1.0) + joint.log_determinant),
        parameters: count * joint.coefficients + count * (count + 1) / 2,
        choice: matches!(options.order, Order::Auto { .. }).then_some(choice),
        options: options.clone(),
        series,
        order,
        process,
        phi_se,
        residuals,
        regressors,
        candidates,
    })
}

impl PeriodicVar {
    /// By Rao's F, which holds for stationary series with one covariance.
    pub fn test_periodicity(&self) -> Result<Stat> {
        Ok(self.candidates.test_periodicity(
            &self.series.iter().map(Series::values).collect::<Vec<_>>(),
            self.order,
        )?)
    }

    /// 2,000, and fewer for a model so large that they would take many seconds.
    pub fn usual_periodicity_reps(&self) -> usize {
        let columns = 2 + (self.candidates.highest() + 1) * self.series.len();
        (1_000_000_000
            / (self.series[0].len() * columns * columns * (self.candidates.terms.len() + 2)))
            .clamp(199, 2000)
    }

    /// Each sample repeats the choice of order. Mixing the series changes no statistic, so they are drawn
    /// independently.
    pub fn simulate_periodicity(
        &self,
        test: &Stat,
        reps: usize,
        engine: &Engine,
    ) -> Result<SimulatedPeriodicity> {
        let candidates = &self.candidates;
        let p_value = |samples: &[Vec<f64>]| {
            let values: Vec<&[f64]> = samples.iter().map(Vec::as_slice).collect();
            Some(
                candidates
                    .test_periodicity(&values, candidates.choose(&values).ok()?.order)
                    .ok()?
                    .p,
            )
        };
        let design = Key::new("periodic system").sizes([
            candidates.lowest,
            candidates.highest(),
            candidates.criterion as usize,
        ]);
        NonperiodicNull::of(&self.series, engine)?.test(
            test,
            candidates.terms[0].key(design),
            reps,
            engine,
            p_value,
        )
    }
}

impl SystemModel for PeriodicVar {
    fn series(&self) -> &[Series] {
        &self.series
    }

    fn terms(&self) -> &Terms {
        &self.options.terms
    }

    fn description(&self) -> String {
        format!("periodic VAR({}) with {}", self.order, self.options.terms.in_a_sentence())
    }

    fn process(&self) -> &Process {
        &self.process
    }

    fn residuals(&self) -> &[Series] {
        &self.residuals
    }

    fn regressors(&self) -> (&Regressors, usize) {
        (&self.regressors, self.order)
    }

    fn refit(&self, series: &[Series], _: &Engine) -> Result<Arc<dyn SystemModel>> {
        let series = common_span(series)?;
        let options = PeriodicVarOptions {
            terms: self.options.terms.within(&series[0]),
            order: self.options.order,
        };
        Ok(Arc::new(periodic_var(&series, &options)?))
    }

    fn refit_own_sample(&self, series: Vec<Series>) -> Result<Arc<dyn SystemModel>> {
        Ok(Arc::new(periodic_var(
            &series,
            &PeriodicVarOptions { order: Order::Fixed(self.order), ..self.options.clone() },
        )?))
    }

    fn shared(&self) -> Arc<dyn SystemModel> {
        Arc::new(self.clone())
    }
}
