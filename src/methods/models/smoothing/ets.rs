//! Exponential smoothing as a model, with its form chosen by AICc.

use super::recursion::{ErrorForm, Form, SeasonForm, Smoother, TrendForm};
use super::search::{Given, Optimum, Problem, Start};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::data::{Label, Series};
use crate::methods::core::admissible::Admissibility;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::{Estimate, Estimation, gaussian_loglik, residual_series};
use crate::methods::core::model::{NormalModel, Recipe};
use crate::methods::core::pattern::interpolated;
use crate::methods::core::prediction::Normal;
use crate::methods::core::regressors::Regressors;
use crate::methods::core::sample::{require_length, require_random_part, require_random_residuals};
use crate::methods::core::terms::Terms;
use crate::methods::prepare::fit_after_removal;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::least_squares::Failure;
use crate::numeric::monte_carlo::{Engine, Stream};
use crate::numeric::summary::mean;

/// With more seasons than the first, each season's own state is too noisy to be chosen; with more than
/// the second, too slow to estimate.
const MOST_SEASONS_CHOSEN: usize = 24;
const MOST_SEASONS: usize = 60;
/// AICc needs at least so many observations more than parameters.
const SPARE_OBSERVATIONS: usize = 3;
/// A level that adapts at a middling pace, at once, and hardly at all; and a pattern that adapts.
const STARTS: [Start; 4] =
    [[0.3, 0.1, 0.1], [0.9, 0.05, 0.1], [0.02, 0.02, 0.005], [0.15, 0.3, 0.6]];
const TOLERANCE: f64 = 1e-9;
const QUICK_TOLERANCE: f64 = 1e-5;

/// A part of the form that is `None` is chosen.
#[derive(Debug, Clone, Default)]
pub struct EtsOptions {
    pub error: Option<ErrorForm>,
    pub trend: Option<TrendForm>,
    pub season: Option<SeasonForm>,
    /// α, β, γ and φ.
    pub given: Given,
    /// Searches from one start, to fewer digits, and pairs multiplicative errors only with seasonal factors.
    pub is_quick: bool,
}

#[derive(Debug, Clone)]
pub struct Ets {
    /// Before the first observation.
    pub first: Smoother,
    /// This is the standard deviation of the errors, which are shares of the prediction if they are
    /// multiplicative.
    pub sigma: f64,

    /// How many forms were compared.
    pub candidates: usize,
    pub estimation: Estimation,
}

impl EtsOptions {
    pub(super) fn require_sound(&self, y: &Series) -> Result<()> {
        let is_multiplicative = self.error == Some(ErrorForm::Multiplicative)
            || self.season == Some(SeasonForm::Multiplicative);
        if let Some(at) =
            y.values().iter().position(|&value| value <= 0.0).filter(|_| is_multiplicative)
        {
            bail!(
                "a multiplicative model needs positive values, but {} is {} at {}",
                y.name(),
                y.values()[at],
                y.period(at);
                [Advice::option("error", "use `error additive` and `seasonal additive`")]
            );
        }
        if self.error == Some(ErrorForm::Additive)
            && self.season == Some(SeasonForm::Multiplicative)
        {
            bail!(
                "additive errors with seasonal factors give forecasts of infinite variance";
                [Advice::set("error", "multiplicative")]
            );
        }
        let wants_seasons = self.season.is_some_and(|season| season != SeasonForm::Absent)
            || self.given[2].is_some();
        if wants_seasons && !(2..=MOST_SEASONS).contains(&y.frequency()) {
            bail!(
                "seasonal smoothing needs from 2 to {MOST_SEASONS} seasons, but {} is {}",
                y.name(),
                y.calendar().adjective();
                [
                    Advice::option(
                        "seasonal",
                        "use `seasonal none`, with any pattern as `effects fourier(…)`",
                    ),
                ]
            );
        }
        Ok(())
    }

    /// Simplest first. A weight that is given rules out the forms that lack it.
    fn forms(&self, y: &Series) -> Vec<Form> {
        let is_positive = y.is_positive();
        let [_, has_beta, has_gamma, has_phi] = self.given.map(|weight| weight.is_some());
        let may_choose_seasons = has_gamma
            || ((2..=MOST_SEASONS_CHOSEN).contains(&y.frequency()) && y.len() >= 2 * y.frequency());
        let mut forms = Vec::new();
        for season in [SeasonForm::Absent, SeasonForm::Additive, SeasonForm::Multiplicative] {
            for trend in [TrendForm::Absent, TrendForm::Additive, TrendForm::Damped] {
                for error in [ErrorForm::Additive, ErrorForm::Multiplicative] {
                    let is_asked = self.error.is_none_or(|asked| asked == error)
                        && self.trend.is_none_or(|asked| asked == trend)
                        && self
                            .season
                            .map_or(season == SeasonForm::Absent || may_choose_seasons, |asked| {
                                asked == season
                            });
                    let has_weights = (!has_beta || trend != TrendForm::Absent)
                        && (!has_gamma || season != SeasonForm::Absent)
                        && (!has_phi || trend == TrendForm::Damped);
                    let is_sound = match error {
                        ErrorForm::Additive => season != SeasonForm::Multiplicative,
                        ErrorForm::Multiplicative => {
                            is_positive && !(self.is_quick && season == SeasonForm::Additive)
                        }
                    };
                    forms.extend((is_asked && has_weights && is_sound).then_some(Form {
                        error,
                        trend,
                        season,
                    }));
                }
            }
        }
        forms
    }

    /// The forms that can be fitted, from the lowest AICc up.
    pub fn fit_all(&self, y: &Series, engine: &Engine) -> Result<Vec<Ets>> {
        self.require_sound(y)?;
        let forms = self.forms(y);
        let (scaled, scale) = of_order_one(y)?;
        let problems: Vec<Problem> =
            forms.iter().map(|&form| Problem { form, given: self.given, y: &scaled }).collect();
        let needed = |problem: &Problem| {
            problem.free_places().len() + 1 + SPARE_OBSERVATIONS + y.gaps().count()
        };
        let Some(simplest) = problems.first() else {
            bail!(
                "a smoothing parameter was given for a component that the model lacks";
                [
                    Advice::option(
                        "phi",
                        "`beta` needs a trend, `phi` a damped one, and `gamma` seasons",
                    ),
                ]
            );
        };
        require_length(
            y,
            needed(simplest),
            &simplest.form.to_string(),
            "use a longer sample or a simpler form",
        )?;
        require_random_part(&interpolated(y)?)?;

        let (starts, tolerance) =
            if self.is_quick { (&STARTS[..1], QUICK_TOLERANCE) } else { (&STARTS[..], TOLERANCE) };
        let mut models = Vec::new();
        for problem in problems.iter().filter(|problem| y.len() >= needed(problem)) {
            engine.check_interrupt()?;
            if let Some(Optimum { first, .. }) = problem.maximise(starts, tolerance) {
                models.push(Ets::new(y, first.scaled(scale), problem.free_places().len())?);
            }
        }
        if models.is_empty() {
            let message = format!(
                "the likelihood of exponential smoothing for {} did not converge",
                y.name()
            );
            return Err(Error::numerics(message)
                .advise([Advice::plain("use a simpler form"), Advice::set("error", "additive")]));
        }
        models.sort_by(|a, b| {
            a.estimation.small_sample_aic().total_cmp(&b.estimation.small_sample_aic())
        });
        let candidates = models.len();
        models.iter_mut().for_each(|model| model.candidates = candidates);
        Ok(models)
    }
}

/// The series over its mean magnitude, and that.
fn of_order_one(y: &Series) -> Result<(Series, f64)> {
    let scale = mean(&y.present().iter().map(|value| value.abs()).collect::<Vec<_>>())
        .max(f64::MIN_POSITIVE);
    Ok((y.map(y.label().clone(), |value| Ok(value / scale))?, scale))
}

impl Ets {
    /// `estimated` counts the parameters and the first states.
    fn new(y: &Series, first: Smoother, estimated: usize) -> Result<Self> {
        let mut smoother = first.clone();
        let predictions: Vec<f64> = y.values().iter().map(|&value| smoother.step(value)).collect();
        let sizes: Vec<f64> = match first.form.error {
            ErrorForm::Additive => vec![1.0; y.len()],
            ErrorForm::Multiplicative => predictions.clone(),
        };
        let observed = || (0..y.len()).filter(|&t| !y.values()[t].is_nan());
        let typical_size = mean(&observed().map(|t| sizes[t].ln()).collect::<Vec<_>>()).exp();
        let residuals: Vec<f64> = (0..y.len())
            .map(|t| (y.values()[t] - predictions[t]) / sizes[t] * typical_size)
            .collect();
        let residuals = residual_series(y, &residuals)?;
        require_random_residuals(y, residuals.values())?;
        let rss = sum_of_squares(&residuals.present());
        let rows = observed().count();
        if !rss.is_normal() {
            return Err(Error::from(Failure::OutOfRange).within(y.name()));
        }

        let Form { trend, season, .. } = first.form;
        let weights = [
            ("alpha", first.alpha, true),
            ("beta", first.beta, trend != TrendForm::Absent),
            ("gamma", first.gamma, season != SeasonForm::Absent),
            ("phi", first.phi, trend == TrendForm::Damped),
        ];
        let estimates: Vec<Estimate> = weights
            .into_iter()
            .filter(|(.., is_used)| *is_used)
            .map(|(name, value, _)| Estimate {
                name: name.into(),
                value,
                se: f64::NAN,
                is_term: false,
                seasonal_term: None,
            })
            .collect();
        let loglik = gaussian_loglik(rss, rows);
        Ok(Self {
            sigma: (rss / (rows - estimated) as f64).sqrt() / typical_size,

            candidates: 1,
            estimation: Estimation {
                series: y.clone(),
                predictions: Some(y.sibling(y.label().clone(), 0, &predictions)?),
                degrees_of_freedom: rows - estimated,
                parameters: estimated + 1,
                regressors: Regressors::new(y.calendar(), y.indices()),
                weights: None,
                dynamic_terms: estimates.len(),
                estimates,
                residuals,
                loglik,
            },
            first,
        })
    }

    /// The state after each observation.
    pub fn states(&self) -> impl Iterator<Item = Smoother> {
        self.estimation.series.values().iter().scan(self.first.clone(), |smoother, &value| {
            smoother.step(value);
            Some(smoother.clone())
        })
    }

    /// The state after `y`. A series that begins otherwise than the model's own gets its own first state.
    pub fn after(&self, y: &Series) -> Result<Smoother> {
        let fitted_to = &self.estimation.series;
        let mut smoother = self.first.clone();
        if y.first() != fitted_to.first() || y.values()[0] != fitted_to.values()[0] {
            let Smoother { form, alpha, beta, gamma, phi, .. } = smoother;
            let (scaled, scale) = of_order_one(y)?;
            let problem = Problem { form, given: [alpha, beta, gamma, phi].map(Some), y: &scaled };
            require_length(y, problem.free_places().len() + 1, "this forecast", "give more data")?;
            let failure =
                || Error::numerics(format!("{form} finds no starting values for {}", y.name()));
            smoother =
                problem.maximise(&STARTS[..1], TOLERANCE).ok_or_else(failure)?.first.scaled(scale);
        }
        y.values().iter().for_each(|&value| _ = smoother.step(value));
        Ok(smoother)
    }
}

impl NormalModel for Ets {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn description(&self) -> String {
        self.first.form.to_string() + if self.candidates > 1 { ", chosen by AICc" } else { "" }
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        let mut smoother = self.first.clone();
        let mut draw = || {
            let prediction = smoother.prediction();
            let size =
                if smoother.form.error == ErrorForm::Multiplicative { prediction } else { 1.0 };
            let error = self.sigma * size * stream.normal();
            smoother.update(error);
            prediction + error
        };
        self.estimation.series.sibling(
            Label::unnamed(),
            0,
            &(0..length).map(|_| draw()).collect::<Vec<_>>(),
        )
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        Ok(self.after(y)?.forecast(self.sigma, horizon))
    }

    fn regressors(&self) -> Vec<Series> {
        Vec::new()
    }

    /// Seasonal states are random walks, with no drift.
    fn admissibility(&self) -> Result<Admissibility> {
        let seasons = self.first.seasons.len();
        Ok(Admissibility::new((0..=seasons / 2).collect(), &Terms::default(), seasons))
    }
}

impl Recipe for EtsOptions {
    type Fitted = Ets;

    fn fit(&self, y: &Series, effects: &Terms, engine: &Engine) -> Result<(Ets, FittedEffects)> {
        fit_after_removal(y, effects, engine, |z| Ok(self.fit_all(z, engine)?.swap_remove(0)))
    }

    fn terms(&self) -> Terms {
        Terms::default()
    }

    fn within(&self, _: &Series) -> Self {
        self.clone()
    }
}
