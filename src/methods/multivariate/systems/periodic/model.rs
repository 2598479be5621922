//! The regression of the periodic cointegration test as a model to forecast from.

use super::{Columns, chosen_lags, test_periodic_cointegration};
use crate::base::error::{Error, Result, bail};
use crate::base::words::{counted, listed, superscript};
use crate::data::Series;
use crate::methods::core::dynamics::Dynamics;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::{Estimation, gaussian_loglik, residual_series};
use crate::methods::core::model::{NormalModel, Recipe};
use crate::methods::core::prediction::Normal;
use crate::methods::core::process;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{FittedTerms, Term, Terms};
use crate::methods::multivariate::systems::process::Process;
use crate::methods::multivariate::systems::regression::Regression;
use crate::methods::multivariate::systems::{Sample, SystemOptions, prepared};
use crate::numeric::Matrix;
use crate::numeric::least_squares::{Design, Fit, regress_columns};
use crate::numeric::monte_carlo::{Engine, Stream};
use crate::numeric::polynomial::{difference, filtered, of_autoregression, product};
use crate::numeric::summary::position_of_least;

/// The seasons that have level terms.
#[derive(Debug, Clone)]
pub enum EcmSeasons {
    All,
    /// Those in which the test finds cointegration.
    Cointegrated,
    /// Counted from 0.
    Given(Vec<usize>),
}

/// Where the forecasts get the regressors' later values from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LaterValues {
    Given,
    /// From an autoregression of each one's seasonal difference.
    Forecast,
}

#[derive(Debug, Clone)]
pub struct EcmOptions {
    pub explanatory: Vec<Series>,
    pub system: SystemOptions,
    pub seasons: EcmSeasons,
    pub later_values: LaterValues,
}

#[derive(Debug, Clone)]
pub struct PeriodicEcm {
    pub estimation: Estimation,
    pub sample: Sample,
    pub options: EcmOptions,
    /// For each season; `None` without level terms.
    pub relations: Vec<Option<Relation>>,
    given: process::Process,
    /// With the regressors' own equations, if they are forecast.
    joint: Option<Process>,
}

/// One season's adjustment·(y − β′x), of the year before.
#[derive(Debug, Clone)]
pub struct Relation {
    pub adjustment: f64,
    pub adjustment_se: f64,
    pub beta: Vec<f64>,
    /// By the delta method.
    pub beta_se: Vec<f64>,
}

/// The equation in levels. For each season, a row for each lag from 0 and a column for each series.
struct InLevels(Vec<Matrix>);

impl EcmOptions {
    fn seasons_with_levels(&self, series: &[Series], engine: &Engine) -> Result<Vec<usize>> {
        let seasons = series[0].frequency();
        match &self.seasons {
            EcmSeasons::All => Ok((0..seasons).collect()),
            EcmSeasons::Given(given) => Ok(given.clone()),
            EcmSeasons::Cointegrated => {
                let test = test_periodic_cointegration(series, &self.system, engine)?;
                let level = self.system.level;
                Ok((0..seasons)
                    .filter(|&season| {
                        test.all.rejects(level) && test.seasons[season].rejects(level)
                    })
                    .collect())
            }
        }
    }

    fn fit_to(&self, y: &Series, engine: &Engine) -> Result<PeriodicEcm> {
        let method = "the periodic error-correction model";
        let terms = &self.system.terms;
        let series =
            prepared(&[std::slice::from_ref(y), &self.explanatory].concat(), terms, method)?;
        let seasons = y.frequency();
        let y = &series[0];
        let regression =
            Regression::seasonal(&series, terms, self.system.lags).with_lags_up_to(seasons);
        regression.require_room(method, 0)?;
        let values: Vec<&[f64]> = series.iter().map(Series::values).collect();
        let lags = chosen_lags(&regression, &values)?;
        let columns = Columns::new(&regression, &values, lags)?;

        let regressors = named(&columns, &series, &self.seasons_with_levels(&series, engine)?);
        let fit = regressors.fit(y, &columns.response)?;
        let layout = fit.layout();
        let estimates = fit.estimates();
        let relation = |season| relation(&fit, season, columns.fixed.by_season.len(), series.len());
        let relations = (0..seasons).map(relation).collect::<Result<Vec<_>>>()?;
        let equation = InLevels::new(
            &relations,
            &fit.common[columns.fixed.common.len()..],
            series.len(),
            lags,
        );
        let fitted_terms = regressors.fitted_terms(&layout, &estimates);
        let sigma = (fit.rss / fit.rows as f64).sqrt();

        let listed = layout.iter().zip(&estimates).zip(fit.standard_errors());
        Ok(PeriodicEcm {
            given: equation.given(y, &self.explanatory, &fitted_terms, sigma),
            joint: (self.later_values == LaterValues::Forecast)
                .then(|| equation.joint(&series, &fitted_terms, sigma))
                .transpose()?,
            estimation: Estimation {
                series: y.clone(),
                residuals: residual_series(
                    y,
                    &fit.residuals(&regressors.design(&columns.response)),
                )?,
                predictions: None,
                estimates: listed
                    .map(|((&coefficient, &value), se)| regressors.estimate(coefficient, value, se))
                    .collect(),
                degrees_of_freedom: fit.degrees_of_freedom(),
                loglik: gaussian_loglik(fit.rss, fit.rows),
                parameters: layout.len() + 1,
                regressors,
                weights: None,
                dynamic_terms: lags + 1,
            },
            sample: Sample {
                rows: fit.rows,
                lags,
                options: SystemOptions { lags: regression.lags, ..self.system.clone() },
                series,
            },
            options: self.clone(),
            relations,
        })
    }
}

/// The columns under their names. A level that is zero throughout a season has no coefficient there.
fn named(columns: &Columns, series: &[Series], with_levels: &[usize]) -> Regressors {
    let mut regressors = columns.fixed.clone();
    let seasons = series[0].frequency();
    for (x, level) in series.iter().zip(&columns.levels) {
        let is_kept = |index: i64| with_levels.contains(&x.calendar().season(index));
        let values = level
            .iter()
            .zip(columns.fixed.rows.clone())
            .map(|(&value, index)| if is_kept(index) { value } else { 0.0 });
        regressors
            .by_season
            .push(Column::new(format!("{}(−{seasons})", x.name()), values.collect()));
    }
    for (place, changes) in (1..).zip(&columns.changes) {
        let lag = match place / series.len() {
            0 => String::new(),
            lag => format!("(−{lag})"),
        };
        let name =
            format!("(1 − L{}){}{lag}", superscript(seasons), series[place % series.len()].name());
        regressors.common.push(Column::new(name, changes.clone()));
    }
    regressors
}

/// The by-season columns are so many `terms`, and then a level for each of `count` series.
fn relation(fit: &Fit, season: usize, terms: usize, count: usize) -> Result<Option<Relation>> {
    let season_fit = &fit.seasons[season];
    let first = season_fit.columns.partition_point(|&column| column < terms);
    match season_fit.columns.len() - first {
        0 => return Ok(None),
        levels if levels < count => {
            bail!(
                "a series is zero throughout season {}, so its relation there is collinear",
                season + 1;
                "leave it out"
            )
        }
        _ => {}
    }
    let covariance = (&season_fit.own_factor * season_fit.own_factor.transpose()
        + &season_fit.shared_factor * season_fit.shared_factor.transpose())
        * fit.variance();
    let adjustment = season_fit.coefficients[first];
    let variance = covariance[(first, first)];
    let beta: Vec<f64> =
        season_fit.coefficients[first + 1..].iter().map(|slope| -slope / adjustment).collect();
    let se = |(x, beta): (usize, &f64)| {
        (covariance[(x, x)] + 2.0 * beta * covariance[(first, x)] + beta * beta * variance).sqrt()
            / adjustment.abs()
    };
    Ok(Some(Relation {
        adjustment,
        adjustment_se: variance.sqrt(),
        beta_se: (first + 1..).zip(&beta).map(se).collect(),
        beta,
    }))
}

/// The autoregression of one regressor's seasonal difference.
struct OwnEquation {
    constant: f64,
    /// The filter of its levels that leaves the constant and the shocks.
    filter: Vec<f64>,
    residuals: Vec<f64>,
}

impl OwnEquation {
    /// With the lags that BIC chooses, on the rows after the most.
    fn new(x: &Series, most: usize) -> Result<Self> {
        let changes = filtered(x.values(), &difference(x.frequency()));
        let explain = |failure| Error::from(failure).within(x.name());
        let ones = vec![1.0; changes.len()];
        let design = |lags: usize| {
            Design::plain(
                [&ones[..]]
                    .into_iter()
                    .chain((1..=lags).map(|lag| &changes[most - lag..]))
                    .collect(),
                &changes[most..],
            )
        };
        let nested = design(most).decompose().and_then(|all| all.nested_rss()).map_err(explain)?;
        let lags = position_of_least((0..=most).map(|lags| {
            Criterion::Bic.of_regression(nested[1 + lags], changes.len() - most, lags)
        }));
        let fit = design(lags).fit().map_err(explain)?;
        Ok(Self {
            constant: fit.common[0],
            filter: product(&of_autoregression(&fit.common[1..]), &difference(x.frequency())),
            residuals: fit.residuals(&design(lags)),
        })
    }
}

impl InLevels {
    /// `short_run` holds the coefficients of the seasonal differences, in the order of their columns.
    fn new(relations: &[Option<Relation>], short_run: &[f64], count: usize, lags: usize) -> Self {
        let seasons = relations.len();
        let mut shared = Matrix::zeros(seasons + lags + 1, count);
        shared[(seasons, 0)] = 1.0;
        for (place, coefficient) in (1..).zip(short_run) {
            shared[(place / count, place % count)] += coefficient;
            shared[(place / count + seasons, place % count)] -= coefficient;
        }
        let of_season = |relation: &Option<Relation>| {
            let mut weights = shared.clone();
            if let Some(Relation { adjustment, beta, .. }) = relation {
                weights[(seasons, 0)] += adjustment;
                (1..).zip(beta).for_each(|(x, beta)| weights[(seasons, x)] -= adjustment * beta);
            }
            weights
        };
        Self(relations.iter().map(of_season).collect())
    }

    fn order(&self) -> usize {
        self.0[0].nrows() - 1
    }

    /// A periodic autoregression with the regressors among its terms.
    fn given(
        &self,
        y: &Series,
        explanatory: &[Series],
        terms: &FittedTerms,
        sigma: f64,
    ) -> process::Process {
        let mut terms = terms.clone();
        for (season, weights) in self.0.iter().enumerate() {
            for (x, filter) in explanatory.iter().zip(weights.column_iter().skip(1)) {
                terms.0.push((
                    Term::Filtered(Box::new(Term::Regressor(x.clone())), filter.as_slice().into()),
                    Some(season),
                    1.0,
                ));
            }
        }
        let phi =
            Matrix::from_fn(self.order(), self.0.len(), |lag, season| self.0[season][(lag + 1, 0)]);
        process::Process::continuing(y, Dynamics { phi }, vec![sigma; self.0.len()], terms)
    }

    /// The reduced form, in which each current regressor is replaced by its own equation.
    fn joint(&self, series: &[Series], terms: &FittedTerms, sigma: f64) -> Result<Process> {
        let seasons = self.0.len();
        let count = series.len();
        let most = (seasons + 1).min((series[0].len() - seasons) / 5);
        let equations =
            series[1..].iter().map(|x| OwnEquation::new(x, most)).collect::<Result<Vec<_>>>()?;
        let impact = |x: usize| self.0[0][(0, x)];

        let mut process = Process::periodic(
            series,
            equations
                .iter()
                .map(|equation| equation.filter.len() - 1)
                .fold(self.order(), usize::max),
        );
        for (season, weights) in self.0.iter().enumerate() {
            for (lag, source) in
                (1..=self.order()).flat_map(|lag| (0..count).map(move |source| (lag, source)))
            {
                *process.weight(season, 0, source, lag) = weights[(lag, source)];
            }
            for (x, equation) in (1..).zip(&equations) {
                for (lag, weight) in equation.filter.iter().enumerate().skip(1) {
                    *process.weight(season, x, x, lag) = -weight;
                    *process.weight(season, 0, x, lag) -= impact(x) * weight;
                }
            }
        }
        process.terms.push(terms.clone());
        for (x, equation) in (1..).zip(&equations) {
            process.terms[0].0.push((Term::Intercept, None, impact(x) * equation.constant));
            process.terms.push(FittedTerms(vec![(Term::Intercept, None, equation.constant)]));
        }

        let rows = equations[0].residuals.len();
        let residuals = Matrix::from_iterator(
            rows,
            count - 1,
            equations.iter().flat_map(|equation| equation.residuals.clone()),
        );
        let root = regress_columns(residuals, 0)
            .ok_or_else(|| Error::internal("no regressor can be collinear"))?
            .residuals
            / (rows as f64).sqrt();
        process.shocks[(0, 0)] = sigma;
        for (shock, x) in (1..count).flat_map(|shock| (1..count).map(move |x| (shock, x))) {
            process.shocks[(shock, x)] = root[(shock - 1, x - 1)];
            process.shocks[(shock, 0)] += impact(x) * root[(shock - 1, x - 1)];
        }
        Ok(process)
    }
}

impl PeriodicEcm {
    /// The error names the regressor, which that of a filtered term would not.
    fn require_regressors_up_to(&self, y: &Series, length: usize) -> Result<()> {
        for x in &self.options.explanatory {
            let term = Term::Regressor(x.clone());
            (y.indices().end..y.indices().start + length as i64)
                .try_for_each(|index| term.required_at(y.calendar(), index).map(drop))?;
        }
        Ok(())
    }

    /// Gives the moduli of the roots of the dynamics of y, given the regressors.
    pub fn root_moduli(&self) -> Result<Vec<f64>> {
        self.given.dynamics.root_moduli()
    }
}

impl NormalModel for PeriodicEcm {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn description(&self) -> String {
        let later =
            if self.joint.is_some() { ", the regressors forecast by autoregressions" } else { "" };
        let names = listed(self.options.explanatory.iter().map(Series::name), "and");
        format!(
            "periodic error-correction model on {names} with {} and {}{later}",
            counted(self.sample.lags, "lag"),
            self.sample.options.terms.in_a_sentence()
        )
    }

    /// Given the regressors, but for their later values if those are forecast.
    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        let known = self.estimation.series.len();
        if let Some(joint) = self.joint.as_ref().filter(|_| length > known) {
            let sample = self.given.draw(known, stream)?;
            let later = joint.continue_member(0, &sample, length - known, stream)?;
            return sample.sibling(sample.label().clone(), 0, &[sample.values(), &later].concat());
        }
        self.require_regressors_up_to(&self.estimation.series, length)?;
        self.given.draw(length, stream)
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        if let Some(joint) = &self.joint {
            return joint.predict_member(0, y, horizon);
        }
        self.require_regressors_up_to(y, y.len() + horizon)?;
        self.given.predict(y, horizon)
    }

    fn regressors(&self) -> Vec<Series> {
        let given = self.options.explanatory.iter().filter(|_| self.joint.is_none());
        self.sample.options.terms.regressors().chain(given).cloned().collect()
    }
}

impl Recipe for EcmOptions {
    type Fitted = PeriodicEcm;

    fn fit(&self, y: &Series, _: &Terms, engine: &Engine) -> Result<(PeriodicEcm, FittedEffects)> {
        Ok((self.fit_to(y, engine)?, FittedEffects::default()))
    }

    fn terms(&self) -> Terms {
        self.system.terms.clone()
    }

    fn within(&self, y: &Series) -> Self {
        Self {
            system: SystemOptions { terms: self.system.terms.within(y), ..self.system.clone() },
            ..self.clone()
        }
    }
}
