//! Point forecasts with their intervals.

use crate::data::Series;
use crate::error::{Error, Result, bail};
use crate::methods::model::{Model, Prediction};
use crate::methods::simulation::REPS_PER_FAILURE;
use crate::methods::systems::Vecm;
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
    prediction: Prediction,
    /// From a bootstrap: for each horizon, the sorted errors over their standard errors.
    pivots: Option<Vec<Vec<f64>>>,
}

/// Forecasts what follows `y`. With `reps`, the intervals come from re-estimating the model on so
/// many samples from it, and setting each one's errors against its own standard errors.
pub fn forecast(
    model: &dyn Model,
    y: &Series,
    horizon: usize,
    level: f64,
    reps: Option<usize>,
    engine: &Engine,
) -> Result<Forecast> {
    model.estimation().series.require_same_calendar(y)?;
    let mut forecast = Forecast::new(model.description(), y, level, model.predict(y, horizon)?)?;
    forecast.regressors = model.regressors().iter().map(|x| x.name().into()).collect();
    forecast.pivots = reps.map(|reps| pivots(model, horizon, reps, engine)).transpose()?;
    Ok(forecast)
}

/// The same for each series of a system, whose ranks and lags the bootstrap keeps.
pub fn forecast_system(
    model: &Vecm,
    horizon: usize,
    level: f64,
    reps: Option<usize>,
    engine: &Engine,
) -> Result<Vec<Forecast>> {
    let (series, length) = (&model.sample.series, model.sample.series[0].len());
    let replicate = |stream: &mut Stream| {
        let sample = model.process.simulate(length + horizon, stream)?;
        let known = sample
            .iter()
            .map(|y| y.sibling(y.label().clone(), 0, &y.values()[..length]))
            .collect::<Result<_>>()?;
        let predictions = model.refit(known)?.process.predict(horizon)?;
        Ok(predictions
            .iter()
            .zip(&sample)
            .flat_map(|(prediction, y)| pivots_of(prediction, y))
            .collect())
    };
    let pivots =
        reps.map(|reps| sorted_pivots(&model.residuals[0], replicate, reps, engine)).transpose()?;
    let each = series.iter().zip(model.process.predict(horizon)?).enumerate().map(
        |(k, (y, prediction))| {
            Ok(Forecast {
                regressors: model
                    .sample
                    .options
                    .terms
                    .regressors()
                    .map(|x| x.name().into())
                    .collect(),
                pivots: pivots.as_ref().map(|all| all[k * horizon..][..horizon].to_vec()),
                ..Forecast::new(model.description(), y, level, prediction)?
            })
        },
    );
    each.collect()
}

/// The errors in predicting the last values of `sample`, over their standard errors.
fn pivots_of(Prediction { mean, se }: &Prediction, sample: &Series) -> Vec<f64> {
    (0..mean.len())
        .map(|h| (sample.values()[sample.len() - mean.len() + h] - mean[h]) / se[h])
        .collect()
}

fn pivots(
    model: &dyn Model,
    horizon: usize,
    reps: usize,
    engine: &Engine,
) -> Result<Vec<Vec<f64>>> {
    let y = &model.estimation().series;
    let replicate = |stream: &mut Stream| -> Result<Vec<f64>> {
        let sample = model.simulate(y.len() + horizon, stream)?;
        let known: Vec<f64> = sample
            .values()
            .iter()
            .zip(y.values())
            .map(|(drawn, own)| if own.is_nan() { *own } else { *drawn })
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
        if !prediction.mean.iter().chain(&prediction.se).all(|value| value.is_finite()) {
            bail!("the model is explosive, and its forecasts of {} overflow", y.name(); "use a shorter horizon or another model");
        }
        y.last().moved(prediction.mean.len() as i64)?;
        Ok(Self {
            description,
            history: y.clone(),
            level,
            is_exponentiated: false,
            regressors: Vec::new(),
            prediction,
            pivots: None,
        })
    }

    pub fn exponentiated(&self) -> Result<Self> {
        if self.is_exponentiated {
            bail!("this forecast is in levels already");
        }
        let history =
            self.history.map(self.history.label().exponentiated(), |value| Ok(value.exp()))?;
        let levels = Self { history, is_exponentiated: true, ..self.clone() };
        levels
            .se()
            .and(levels.bound(self.level, 1.0))
            .map_err(|error| error.hint("check that the forecast is of logarithms"))?;
        Ok(levels)
    }

    pub fn bootstrap_reps(&self) -> Option<usize> {
        self.pivots.as_ref().map(|pivots| pivots[0].len())
    }

    /// A function of each horizon's mean and standard error on the model's scale.
    fn series(&self, name: &str, function: impl Fn(usize, f64, f64) -> f64) -> Result<Series> {
        let Prediction { mean, se } = &self.prediction;
        let values: Vec<f64> = (0..mean.len()).map(|h| function(h, mean[h], se[h])).collect();
        self.history.sibling(
            self.history.label().derived(|y| format!("{name}({y})")),
            self.history.len(),
            &values,
        )
    }

    /// How much larger the errors are than the model takes them to be.
    fn inflation(&self, horizon: usize) -> f64 {
        self.pivots.as_ref().map_or(1.0, |pivots| {
            (sum_of_squares(&pivots[horizon]) / pivots[horizon].len() as f64).sqrt()
        })
    }

    fn on_own_scale(&self, value: f64) -> f64 {
        if self.is_exponentiated { value.exp() } else { value }
    }

    /// The mean, its standard error, and the ends of the interval.
    pub fn columns(&self) -> Result<[Series; 4]> {
        Ok([self.mean()?, self.se()?, self.bound(self.level, -1.0)?, self.bound(self.level, 1.0)?])
    }

    pub fn median(&self) -> Result<Series> {
        self.series("median", |_, mean, _| self.on_own_scale(mean))
    }

    /// In levels, that of the lognormal distribution.
    pub fn mean(&self) -> Result<Series> {
        self.series("forecast", |h, mean, se| {
            if self.is_exponentiated {
                (mean + (se * self.inflation(h)).powi(2) / 2.0).exp()
            } else {
                mean
            }
        })
    }

    pub fn se(&self) -> Result<Series> {
        self.series("se", |h, mean, se| match se * self.inflation(h) {
            se if self.is_exponentiated => (mean + se * se / 2.0).exp() * (se * se).exp_m1().sqrt(),
            se => se,
        })
    }

    /// The lower end of the interval that holds this share of outcomes, for a `side` of −1, or the upper.
    pub fn bound(&self, level: f64, side: f64) -> Result<Series> {
        let share = (1.0 + side * level) / 2.0;
        self.series(if side < 0.0 { "lower" } else { "upper" }, |h, mean, se| {
            let pivot = self.pivots.as_ref().map_or_else(
                || normal_quantile(share),
                |pivots| {
                    // The kth of n draws leaves a share k/(n + 1) below it.
                    let count = pivots[h].len() as f64;
                    quantile(
                        &pivots[h],
                        ((share * (count + 1.0) - 1.0) / (count - 1.0)).clamp(0.0, 1.0),
                    )
                },
            );
            self.on_own_scale(mean + se * pivot)
        })
    }
}
