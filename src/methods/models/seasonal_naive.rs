//! The baseline: each season repeats its last value.

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::admissible::Admissibility;
use crate::methods::core::dynamics::Dynamics;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::{Estimation, gaussian_loglik, residual_series};
use crate::methods::core::model::{NormalModel, Recipe};
use crate::methods::core::prediction::Normal;
use crate::methods::core::process::Process;
use crate::methods::core::regressors::Regressors;
use crate::methods::core::sample::{require_length, require_random_residuals};
use crate::methods::core::terms::{FittedTerms, Terms};
use crate::numeric::Matrix;
use crate::numeric::least_squares::Failure;
use crate::numeric::monte_carlo::{Engine, Stream};

#[derive(Debug, Clone)]
pub struct SeasonalNaive {
    pub estimation: Estimation,
    /// The root mean square of the changes over a year.
    pub sigma: f64,
}

/// The model has no options.
#[derive(Debug, Clone)]
pub struct RepeatLastYear;

impl Recipe for RepeatLastYear {
    type Fitted = SeasonalNaive;

    fn fit(&self, y: &Series, _: &Terms, _: &Engine) -> Result<(SeasonalNaive, FittedEffects)> {
        Ok((seasonal_naive(y)?, FittedEffects::default()))
    }

    fn terms(&self) -> Terms {
        Terms::default()
    }

    fn within(&self, _: &Series) -> Self {
        Self
    }
}

fn seasonal_naive(y: &Series) -> Result<SeasonalNaive> {
    y.require_no_gaps()?;
    let remedy = format!(
        "it repeats the last {0} and takes its variance from the changes over a {0}, so it needs \
         more than one",
        y.calendar().cycle_name()
    );
    require_length(y, y.frequency() + 1, "the seasonal naive model", &remedy)?;
    let changes = y.differenced(y.frequency())?;
    require_random_residuals(y, changes.values())?;
    let rss = crate::numeric::dense::sum_of_squares(changes.values());
    let rows = changes.len();
    if !rss.is_normal() {
        return Err(crate::base::error::Error::from(Failure::OutOfRange).within(y.name()));
    }
    let estimation = Estimation {
        series: y.clone(),
        residuals: residual_series(y, changes.values())?,
        predictions: None,
        estimates: Vec::new(),
        degrees_of_freedom: rows,
        loglik: gaussian_loglik(rss, rows),
        parameters: 1,
        regressors: Regressors::new(y.calendar(), changes.indices()),
        weights: None,
        dynamic_terms: 0,
    };
    Ok(SeasonalNaive { estimation, sigma: (rss / rows as f64).sqrt() })
}

impl SeasonalNaive {
    fn process(&self) -> Process {
        let y = &self.estimation.series;
        let seasons = self.estimation.series.frequency();
        let dynamics = Dynamics {
            phi: Matrix::from_fn(seasons, seasons, |lag, _| f64::from(lag + 1 == seasons)),
        };
        Process::continuing(y, dynamics, vec![self.sigma; seasons], FittedTerms::default())
    }
}

impl NormalModel for SeasonalNaive {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn description(&self) -> String {
        "seasonal naive".into()
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        self.process().draw(length, stream)
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        self.process().predict(y, horizon)
    }

    fn regressors(&self) -> Vec<Series> {
        Vec::new()
    }

    fn admissibility(&self) -> Result<Admissibility> {
        Ok(Admissibility::new(
            (0..=self.estimation.series.frequency() / 2).collect(),
            &Terms::default(),
            self.estimation.series.frequency(),
        ))
    }
}
