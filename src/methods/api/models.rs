use super::inputs::{public, require, within};
use super::{Error, Options, Series, Stat, Terms};
use crate::base::limits;
use crate::methods::core::model::Model;
use crate::methods::core::stat::Criterion;
use crate::methods::forecast::forecast;
use crate::methods::hypotheses::periodic::{Scope, test_periodic_integration, test_periodicity};
use crate::methods::models::periodic::{Order, ParOptions};
use crate::methods::models::treated::Treated;
use crate::methods::prepare::Request;
use crate::methods::regarima::{ArimaOptions, Part};
use crate::numeric::monte_carlo::Engine;

const USUAL_REPS: usize = 2000;

/// One value for each period ahead. The intervals take the estimates as the truth.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Forecast {
    /// The point forecasts.
    pub mean: Vec<f64>,
    /// Their standard errors.
    pub se: Vec<f64>,
    /// The lower ends of the intervals.
    pub lower: Vec<f64>,
    /// The upper ends.
    pub upper: Vec<f64>,
}

fn forecast_by(model: &dyn Model, horizon: usize, level: f64) -> Result<Forecast, Error> {
    require(0.0 < level && level < 1.0, "`level` must lie between 0 and 1")?;
    let horizon = within("horizon", horizon, 1..=limits::HORIZON)?;
    let forecasts =
        forecast(model, &model.estimation().series, horizon, level, None, &Engine::default());
    let [mean, se, lower, upper] = public(forecasts.and_then(|forecasts| forecasts.columns()))?
        .map(|column| column.values().to_vec());
    Ok(Forecast { mean, se, lower, upper })
}

/// A fitted periodic autoregression.
#[derive(Debug, Clone)]
pub struct Par(Treated<ParOptions>);

/// Fits an autoregression whose coefficients change with the season, as `par` does.
pub fn par(y: &Series, options: &Options) -> Result<Par, Error> {
    let given = options.lags.map(|order| within("lags", order, 1..=limits::ORDER)).transpose()?;
    let order = given.map_or(Order::Auto { max: None, criterion: Criterion::Bic }, Order::Fixed);
    let recipe = ParOptions {
        order,
        terms: options.terms_or(Terms::SeasonalTrend),
        periodic_variance: false,
        harmonics: None,
    };
    public(Treated::fit(&recipe, &y.0, &Request::default(), &Engine::default())).map(Par)
}

/// The result of [`Par::test_periodic_integration`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PeriodicIntegration {
    /// The likelihood ratios for 1, 2, … unit roots.
    pub lr: Vec<Stat>,
    /// The signed root of the first; left-tailed.
    pub tau: Stat,
    /// For each season, the coefficient of the periodic difference.
    pub alpha: Vec<f64>,
    /// The first number of roots that is not rejected, going down.
    pub unit_roots: usize,
    /// As the command's field `class`, such as "periodically_integrated".
    pub class: &'static str,
}

impl Par {
    /// As given or chosen.
    pub fn order(&self) -> usize {
        self.0.inner.model.dynamics.order()
    }

    /// For each lag, the coefficient of each season.
    pub fn phi(&self) -> Vec<Vec<f64>> {
        self.0
            .inner
            .model
            .dynamics
            .phi
            .row_iter()
            .map(|lag| lag.iter().copied().collect())
            .collect()
    }

    /// F for equal coefficients in all seasons.
    pub fn test_periodicity(&self) -> Result<Stat, Error> {
        Ok(Stat::of(&public(test_periodicity(&self.0.inner))?))
    }

    /// How many unit roots it has, and of what kind. Of `options`, the lags and terms are not used.
    pub fn test_periodic_integration(
        &self,
        options: &Options,
    ) -> Result<PeriodicIntegration, Error> {
        let reps = options.reps.unwrap_or(USUAL_REPS);
        let test = public(test_periodic_integration(
            &self.0.inner,
            reps,
            options.level,
            Scope::Whole,
            &options.engine()?,
        ))?;
        Ok(PeriodicIntegration {
            lr: test.likelihood_ratios.iter().map(Stat::of).collect(),
            tau: Stat::of(&test.tau),
            alpha: test.alpha,
            unit_roots: test.unit_roots,
            class: test.class.name(),
        })
    }

    /// With intervals that should hold a share `level` of the outcomes.
    pub fn forecast(&self, horizon: usize, level: f64) -> Result<Forecast, Error> {
        forecast_by(&self.0, horizon, level)
    }
}

/// A fitted seasonal ARIMA model.
#[derive(Debug, Clone)]
pub struct Arima(Treated<ArimaOptions>);

/// Fits the orders (p, d, q) and (P, D, Q) by exact likelihood, as `arima` does. Of `options`, only
/// the terms are used.
pub fn arima(
    y: &Series,
    order: [usize; 3],
    seasonal: [usize; 3],
    options: &Options,
) -> Result<Arima, Error> {
    order
        .into_iter()
        .chain(seasonal)
        .try_for_each(|given| within("order", given, 0..=limits::ORDER).map(drop))?;
    let parts = [order, seasonal].map(|orders| Some(Part::new(orders)));
    let given =
        ArimaOptions { terms: options.terms.map(Terms::inner), ..ArimaOptions::of_parts(parts) };
    public(Treated::fit(&given, &y.0, &Request::default(), &Engine::default())).map(Arima)
}

impl Arima {
    /// Each coefficient's name, estimate and standard error. The last is NaN where it is not identified.
    pub fn coefficients(&self) -> Vec<(&str, f64, f64)> {
        self.0
            .inner
            .estimation
            .estimates
            .iter()
            .map(|estimate| (estimate.name.as_str(), estimate.value, estimate.se))
            .collect()
    }

    /// The Gaussian log-likelihood of the differenced series.
    pub fn loglik(&self) -> f64 {
        self.0.inner.estimation.loglik
    }

    /// With intervals that should hold a share `level` of the outcomes.
    pub fn forecast(&self, horizon: usize, level: f64) -> Result<Forecast, Error> {
        forecast_by(&self.0, horizon, level)
    }
}
