//! What models of several series can do, and one of their series as a forecaster of its own.

use std::sync::Arc;

use super::process::Process;
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::estimates::{Estimation, gaussian_loglik};
use crate::methods::core::model::Forecaster;
use crate::methods::core::prediction::Prediction;
use crate::methods::core::regressors::Regressors;
use crate::methods::core::terms::Terms;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::monte_carlo::Engine;

pub trait SystemModel: Send + Sync {
    /// Over the span that they share.
    fn series(&self) -> &[Series];

    fn terms(&self) -> &Terms;

    fn description(&self) -> String;

    fn process(&self) -> &Process;

    fn residuals(&self) -> &[Series];

    /// Those that every equation has, and the degrees of freedom that they cost a Ljung–Box test of one.
    fn regressors(&self) -> (&Regressors, usize);

    /// Fits the same options, automatic choices included, without the terms that the series cannot show.
    fn refit(&self, series: &[Series], engine: &Engine) -> Result<Arc<dyn SystemModel>>;

    /// Fits a sample from this model, keeping its ranks and lags.
    fn refit_own_sample(&self, series: Vec<Series>) -> Result<Arc<dyn SystemModel>>;

    fn shared(&self) -> Arc<dyn SystemModel>;

    /// One equation, as the residual checks take it. Its coefficients are not listed.
    fn equation(&self, member: usize) -> Estimation {
        let (regressors, dynamic_terms) = self.regressors();
        let residuals = self.residuals()[member].clone();
        let coefficients = regressors.design(&[]).dense_columns(residuals.len()).count();
        Estimation {
            series: self.series()[member].clone(),
            predictions: None,
            estimates: Vec::new(),
            degrees_of_freedom: residuals.len() - coefficients,
            loglik: gaussian_loglik(sum_of_squares(residuals.values()), residuals.len()),
            parameters: coefficients + 1,
            regressors: regressors.clone(),
            weights: None,
            dynamic_terms,
            residuals,
        }
    }
}

/// Forecasts one series of a system. The others are forecast along with it, and never taken as known.
#[derive(Clone)]
pub struct SystemEquation {
    pub system: Arc<dyn SystemModel>,
    pub member: usize,
}

impl Forecaster for SystemEquation {
    fn series(&self) -> &Series {
        &self.system.series()[self.member]
    }

    fn description(&self) -> String {
        self.system.description()
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Prediction> {
        self.system.process().predict_member(self.member, y, horizon).map(Prediction::Normal)
    }

    /// The system cuts the other series to the span of `y`.
    fn refit(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        let mut series = self.system.series().to_vec();
        series[self.member] = y.clone();
        Ok(Arc::new(Self { system: self.system.refit(&series, engine)?, member: self.member }))
    }

    fn regressors(&self) -> Vec<Series> {
        self.system.terms().regressors().cloned().collect()
    }

    fn warnings(&self, y: &Series, horizon: usize) -> Vec<String> {
        self.system.terms().holiday_warnings(y, horizon)
    }

    fn shared(&self) -> Arc<dyn Forecaster> {
        Arc::new(self.clone())
    }
}
