//! The Theta method (Assimakopoulos and Nikolopoulos 2000), as simple exponential smoothing of the
//! adjusted series with half its slope as a drift (Hyndman and Billah 2003).

use super::recursion::{ErrorForm, SeasonForm, TrendForm};
use super::{Ets, EtsOptions};
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::{Estimate, Estimation};
use crate::methods::core::model::{NormalModel, Recipe};
use crate::methods::core::pattern::{Pattern, interpolated};
use crate::methods::core::prediction::Normal;
use crate::methods::core::sample::{require_length, require_random_part};
use crate::methods::core::terms::Terms;
use crate::methods::prepare::fit_after_removal;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::monte_carlo::{Engine, Stream};
use crate::numeric::summary::{autocorrelations, line};

/// The 10% point, two-sided, for the autocorrelation at a year.
const SEASONAL_CRITICAL: f64 = 1.645;
/// What its smoothing needs.
const FEWEST_OBSERVATIONS: usize = 6;

#[derive(Debug, Clone, Default)]
pub struct ThetaOptions {
    /// `None` adjusts a series whose autocorrelation at a year is significant.
    pub season: Option<SeasonForm>,
}

#[derive(Debug, Clone)]
pub struct Theta {
    pub pattern: Option<Pattern>,
    /// It smooths the adjusted series.
    pub smoothing: Ets,
    pub drift: f64,
    pub estimation: Estimation,
}

/// By Bartlett's standard error.
fn is_seasonal(y: &Series) -> bool {
    let seasons = y.frequency();
    if seasons < 2 || y.len() <= 2 * seasons {
        return false;
    }
    let correlations = autocorrelations(y.values(), seasons);
    let variance = (1.0 + 2.0 * sum_of_squares(&correlations[1..seasons])) / y.len() as f64;
    correlations[seasons].abs() > SEASONAL_CRITICAL * variance.sqrt()
}

fn adjusted(y: &Series, pattern: Option<&Pattern>) -> Result<Series> {
    pattern
        .map_or(Ok(y.clone()), |pattern| y.sibling(y.label().clone(), 0, &pattern.removed_from(y)))
}

impl ThetaOptions {
    fn pattern(&self, y: &Series) -> Result<Option<Pattern>> {
        EtsOptions { season: self.season.filter(|_| y.frequency() < 2), ..EtsOptions::default() }
            .require_sound(y)?;
        let complete = interpolated(y)?;
        require_random_part(&complete)?;
        let is_positive = complete.is_positive();
        Ok(match self.season {
            Some(SeasonForm::Absent) => None,
            Some(SeasonForm::Additive) => Some(Pattern::new(&complete, false)),
            Some(SeasonForm::Multiplicative) => {
                EtsOptions { error: Some(ErrorForm::Multiplicative), ..EtsOptions::default() }
                    .require_sound(y)?;
                Some(Pattern::new(&complete, true))
            }
            None => is_seasonal(&complete).then(|| Pattern::new(&complete, is_positive)),
        })
    }

    fn fit_plain(&self, y: &Series, engine: &Engine) -> Result<Theta> {
        require_length(
            y,
            FEWEST_OBSERVATIONS + y.gaps().count(),
            "the Theta method",
            "`forecast` with no model takes any series from two values",
        )?;
        let pattern = self.pattern(y)?;
        let adjusted = adjusted(y, pattern.as_ref())?;
        let simple = EtsOptions {
            error: Some(ErrorForm::Additive),
            trend: Some(TrendForm::Absent),
            season: Some(SeasonForm::Absent),
            ..EtsOptions::default()
        };
        let smoothing = simple.fit_all(&adjusted, engine)?.swap_remove(0);
        let mut theta = Theta {
            drift: line(adjusted.values())[1] / 2.0,
            estimation: smoothing.estimation.clone(),
            pattern,
            smoothing,
        };

        let predictions = theta.restored(&theta.estimation.fitted()?)?;
        let seasons = theta.pattern.as_ref().map_or(1, |pattern| pattern.values.len());
        let log_factors: f64 = (0..y.len())
            .filter(|&t| !y.values()[t].is_nan())
            .map(|t| theta.factor(y.season(t)).ln())
            .sum();
        let estimation = &mut theta.estimation;
        (estimation.series, estimation.predictions) = (y.clone(), Some(predictions));
        estimation.loglik -= log_factors;
        estimation.estimates.push(Estimate {
            name: "drift".into(),
            value: theta.drift,
            se: f64::NAN,
            is_term: true,
            seasonal_term: None,
        });
        // The drift, and the pattern but for its mean.
        estimation.count_coefficients(seasons);
        Ok(theta)
    }
}

impl Theta {
    /// By how much the pattern multiplies an error in this season.
    fn factor(&self, season: usize) -> f64 {
        self.pattern
            .as_ref()
            .filter(|pattern| pattern.is_multiplicative)
            .map_or(1.0, |pattern| pattern.values[season])
    }

    fn restore(&self, value: f64, season: usize) -> f64 {
        self.pattern.as_ref().map_or(value, |pattern| pattern.restore(value, season))
    }

    fn restored(&self, adjusted: &Series) -> Result<Series> {
        let values = adjusted
            .values()
            .iter()
            .enumerate()
            .map(|(t, &value)| self.restore(value, adjusted.season(t)));
        adjusted.sibling(adjusted.label().clone(), 0, &values.collect::<Vec<_>>())
    }
}

impl NormalModel for Theta {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn description(&self) -> String {
        format!(
            "Theta method{}",
            if self.pattern.is_some() { " on the adjusted series" } else { "" }
        )
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        let level = self.smoothing.simulate(length, stream)?;
        let drifting: Vec<f64> = level
            .values()
            .iter()
            .enumerate()
            .map(|(t, value)| value + self.drift * t as f64)
            .collect();
        self.restored(&level.sibling(level.label().clone(), 0, &drifting)?)
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        let mut forecast = self.smoothing.predict(&adjusted(y, self.pattern.as_ref())?, horizon)?;
        // The smoothed level trails a drifting series by so many periods.
        let alpha = self.smoothing.first.alpha;
        let delay = (1.0 - (1.0 - alpha).powi(y.len() as i32)) / alpha;
        for ahead in 0..horizon {
            let season = y.season(y.len() + ahead);
            forecast.mean[ahead] =
                self.restore(forecast.mean[ahead] + self.drift * (ahead as f64 + delay), season);
            forecast.se[ahead] *= self.factor(season);
        }
        Ok(forecast)
    }

    fn regressors(&self) -> Vec<Series> {
        Vec::new()
    }
}

impl Recipe for ThetaOptions {
    type Fitted = Theta;

    fn fit(&self, y: &Series, effects: &Terms, engine: &Engine) -> Result<(Theta, FittedEffects)> {
        fit_after_removal(y, effects, engine, |z| self.fit_plain(z, engine))
    }

    fn terms(&self) -> Terms {
        Terms::default()
    }

    fn within(&self, _: &Series) -> Self {
        self.clone()
    }
}
