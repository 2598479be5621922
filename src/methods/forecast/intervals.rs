//! Point forecasts with their intervals.

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::data::{Label, Period, Series};
use crate::methods::core::model::Forecaster;
use crate::methods::core::prediction::{Moments, Prediction};
use crate::methods::core::simulation::REPS_PER_FAILURE;
use crate::methods::core::transform::Transform;
use crate::methods::multivariate::systems::SystemModel;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::distribution::normal_quantile;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::summary::{quantile, sorted};

#[derive(Debug, Clone)]
pub struct Forecast {
    pub description: String,
    /// What is forecast, up to the origin.
    pub history: Series,
    /// The share of outcomes that an interval should hold.
    pub level: f64,
    /// The forecasts are of exp(y), where the model is for y.
    pub is_exponentiated: bool,
    /// The other series whose future values were taken as known.
    pub regressors: Vec<String>,
    /// How the intervals came about, where they are not a single model's.
    pub interval_method: Option<&'static str>,
    prediction: Prediction,
    /// From a bootstrap: for each horizon, the sorted normal scores of the outcomes.
    pivots: Option<Vec<Vec<f64>>>,
}

/// Forecasts what follows `y`. With `reps`, the intervals come from re-estimating the model on so
/// many samples from it, and setting each one's errors against its own standard errors.
pub fn forecast(
    model: &dyn Forecaster,
    y: &Series,
    horizon: usize,
    level: f64,
    reps: Option<usize>,
    engine: &Engine,
) -> Result<Forecast> {
    model.series().require_same_calendar(y)?;
    let mut forecast = Forecast::new(model.description(), y, level, model.predict(y, horizon)?)?;
    forecast.regressors = model.regressors().iter().map(|x| x.name().into()).collect();
    forecast.interval_method = model.intervals_in_words();
    forecast.pivots = reps.map(|reps| pivots(model, horizon, reps, engine)).transpose()?;
    Ok(forecast)
}

/// The same for each series of a system, whose ranks and lags the bootstrap keeps.
pub fn forecast_system(
    model: &dyn SystemModel,
    horizon: usize,
    level: f64,
    reps: Option<usize>,
    engine: &Engine,
) -> Result<Vec<Forecast>> {
    let series = model.series();
    let length = model.series()[0].len();
    let replicate = |stream: &mut Stream| {
        let sample = model.process().simulate(length + horizon, stream)?;
        let known = sample
            .iter()
            .map(|y| y.sibling(y.label().clone(), 0, &y.values()[..length]))
            .collect::<Result<_>>()?;
        let predictions = model.refit_own_sample(known)?.process().predict(horizon)?;
        Ok(predictions
            .into_iter()
            .zip(&sample)
            .flat_map(|(normal, y)| pivots_of(&Prediction::Normal(normal), y))
            .collect())
    };
    let pivots = reps
        .map(|reps| sorted_pivots(&model.residuals()[0], replicate, reps, engine))
        .transpose()?;
    let each = series.iter().zip(model.process().predict(horizon)?).enumerate().map(
        |(k, (y, prediction))| {
            Ok(Forecast {
                regressors: model.terms().regressors().map(|x| x.name().into()).collect(),
                pivots: pivots.as_ref().map(|all| all[k * horizon..][..horizon].to_vec()),
                ..Forecast::new(model.description(), y, level, Prediction::Normal(prediction))?
            })
        },
    );
    each.collect()
}

/// The normal scores of the last values of `sample`: for a normal prediction, its errors over their
/// standard errors.
fn pivots_of(prediction: &Prediction, sample: &Series) -> Vec<f64> {
    let outcomes = &sample.values()[sample.len() - prediction.horizon()..];
    outcomes
        .iter()
        .enumerate()
        .map(|(ahead, &outcome)| prediction.score_of(ahead, outcome))
        .collect()
}

fn pivots(
    forecaster: &dyn Forecaster,
    horizon: usize,
    reps: usize,
    engine: &Engine,
) -> Result<Vec<Vec<f64>>> {
    let Some(model) = forecaster.as_model() else {
        bail!(
            "only a single model can be simulated, so these forecasts have no bootstrap";
            [Advice::option("intervals", "leave `intervals` out")]
        );
    };
    let y = model.series();
    let replicate = |stream: &mut Stream| -> Result<Vec<f64>> {
        let sample = model.simulate(y.len() + horizon, stream)?;
        let known: Vec<f64> = sample
            .values()
            .iter()
            .zip(y.values())
            .map(|(drawn, observed)| if observed.is_nan() { *observed } else { *drawn })
            .collect();
        let known = y.sibling(y.label().clone(), 0, &known)?;
        Ok(pivots_of(&model.refit_own_sample(&known, engine)?.predict(&known, horizon)?, &sample))
    };
    sorted_pivots(&model.estimation().residuals, replicate, reps, engine)
}

fn sorted_pivots(
    residuals: &Series,
    replicate: impl Fn(&mut Stream) -> Result<Vec<f64>> + Sync,
    reps: usize,
    engine: &Engine,
) -> Result<Vec<Vec<f64>>> {
    // Separate samples get separate draws, whatever their units.
    let streams = Key::new("forecast intervals")
        .all(residuals.values().windows(2).map(|pair| u64::from(pair[0].abs() < pair[1].abs())));
    let draws = engine.replicate("re-estimating for the intervals", streams, reps, replicate)?;
    let draws = draws.into_iter().map(Error::tolerate).collect::<Result<Vec<_>>>()?;
    let failures: Vec<&Error> = draws.iter().filter_map(|draw| draw.as_ref().err()).collect();
    if failures.len() > reps / REPS_PER_FAILURE {
        return Err(failures[0]
            .clone()
            .within(format!("{} of {reps} bootstrap samples failed; the first", failures.len())));
    }
    let count = draws.iter().flatten().next().map_or(0, Vec::len);
    Ok((0..count).map(|h| sorted(draws.iter().flatten().map(|draw| draw[h]).collect())).collect())
}

impl Forecast {
    pub fn new(
        description: String,
        y: &Series,
        level: f64,
        prediction: Prediction,
    ) -> Result<Self> {
        y.last().moved(prediction.horizon() as i64)?;
        let forecast = Self {
            description,
            history: y.clone(),
            level,
            is_exponentiated: false,
            regressors: Vec::new(),
            interval_method: None,
            prediction,
            pivots: None,
        };
        if !forecast.is_finite() {
            let (fault, remedy) = match forecast.prediction {
                Prediction::Restored(_, transform) if transform.lambda() < 0.0 => (
                    "with a negative λ the interval has no upper end",
                    "use a shorter horizon, or a model of the logarithms",
                ),
                _ => ("the model is explosive", "use a shorter horizon or another model"),
            };
            return Err(Error::numerics(format!(
                "{fault}, and its forecasts of {} overflow",
                y.name()
            ))
            .hint(remedy));
        }
        Ok(forecast)
    }

    fn is_finite(&self) -> bool {
        (0..self.prediction.horizon()).all(|ahead| {
            let Moments { mean, se } = self.moments(ahead);
            let ends = [-1.0, 1.0].map(|side| self.end_of_interval(ahead, self.level, side));
            [mean, se].iter().chain(&ends).all(|value| value.is_finite())
        })
    }

    pub fn exponentiated(&self) -> Result<Self> {
        if self.is_exponentiated {
            bail!("this forecast is in levels already");
        }
        let history =
            self.history.map(self.history.label().exponentiated(), |value| Ok(value.exp()))?;
        let prediction = self.prediction.clone().restored(Transform::Log);
        let levels = Self { history, prediction, is_exponentiated: true, ..self.clone() };
        if !levels.is_finite() {
            bail!(
                "the forecast of {} is too large to represent", levels.history.name();
                "check that the forecast is of logarithms"
            );
        }
        Ok(levels)
    }

    /// The forecast of `factor` times the series plus `offset`, which is then called `label`.
    pub fn scaled(&self, factor: f64, offset: f64, label: Label) -> Result<Self> {
        if factor == 0.0 || factor.is_nan() || offset.is_nan() {
            bail!("a forecast cannot be multiplied by zero, or combined with a missing value");
        }
        let mut scaled = Self {
            history: self.history.map(label, |value| Ok(factor * value + offset))?,
            prediction: self.prediction.clone().scaled(factor, offset),
            ..self.clone()
        };
        if factor < 0.0 {
            for pivots in scaled.pivots.iter_mut().flatten() {
                *pivots = pivots.iter().rev().map(|pivot| -pivot).collect();
            }
        }
        if !scaled.is_finite() {
            bail!("the forecast of {} is too large to represent", scaled.history.name());
        }
        Ok(scaled)
    }

    pub fn bootstrap_reps(&self) -> Option<usize> {
        self.pivots.as_ref().map(|pivots| pivots[0].len())
    }

    /// Whether the mean and the median differ.
    pub fn is_skewed(&self) -> bool {
        self.prediction.is_skewed()
    }

    /// The first date at which the mean lies outside the interval.
    pub fn first_stray_mean(&self) -> Option<Period> {
        let strays = |&ahead: &usize| {
            let [lower, upper] =
                [-1.0, 1.0].map(|side| self.end_of_interval(ahead, self.level, side));
            self.is_skewed() && !(lower..=upper).contains(&self.moments(ahead).mean)
        };
        (0..self.prediction.horizon())
            .find(strays)
            .map(|ahead| self.history.period(self.history.len() + ahead))
    }

    /// A value for each period ahead.
    fn series(&self, name: &str, value: impl Fn(usize) -> f64) -> Result<Series> {
        let values: Vec<f64> = (0..self.prediction.horizon()).map(value).collect();
        self.history.sibling(
            self.history.label().derived(|y| format!("{name}({y})")),
            self.history.len(),
            &values,
        )
    }

    fn moments(&self, ahead: usize) -> Moments {
        // How much larger the errors are than the model takes them to be.
        let spread = self.pivots.as_ref().map_or(1.0, |pivots| {
            (sum_of_squares(&pivots[ahead]) / pivots[ahead].len() as f64).sqrt()
        });
        self.prediction.moments(ahead, spread)
    }

    fn end_of_interval(&self, ahead: usize, level: f64, side: f64) -> f64 {
        let share = (1.0 + side * level) / 2.0;
        let score = match &self.pivots {
            None => normal_quantile(share),
            Some(pivots) => {
                // The kth of n draws leaves a share k/(n + 1) below it.
                let count = pivots[ahead].len() as f64;
                quantile(
                    &pivots[ahead],
                    ((share * (count + 1.0) - 1.0) / (count - 1.0)).clamp(0.0, 1.0),
                )
            }
        };
        self.prediction.at_score(ahead, score)
    }

    /// The mean, its standard error, and the ends of the interval.
    pub fn columns(&self) -> Result<[Series; 4]> {
        Ok([self.mean()?, self.se()?, self.bound(self.level, -1.0)?, self.bound(self.level, 1.0)?])
    }

    pub fn median(&self) -> Result<Series> {
        self.series("median", |ahead| self.prediction.at_score(ahead, 0.0))
    }

    pub fn mean(&self) -> Result<Series> {
        self.series("forecast", |ahead| self.moments(ahead).mean)
    }

    pub fn se(&self) -> Result<Series> {
        self.series("se", |ahead| self.moments(ahead).se)
    }

    /// The lower end of the interval that holds this share of outcomes, for a `side` of −1, or the upper.
    pub fn bound(&self, level: f64, side: f64) -> Result<Series> {
        self.series(if side < 0.0 { "lower" } else { "upper" }, |ahead| {
            self.end_of_interval(ahead, level, side)
        })
    }
}
