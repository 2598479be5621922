//! What every fitted model reports.

use std::f64::consts::TAU;

use super::regressors::Regressors;
use super::stat::Criterion;
use super::terms::Term;
use crate::base::error::Result;
use crate::data::Series;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::distribution::Distribution;
use crate::numeric::least_squares::Coefficient;

#[derive(Debug, Clone)]
pub struct Estimate {
    pub name: String,
    pub value: f64,
    pub se: f64,
    /// It is true for a term or regressor, and false for the series' own dynamics.
    pub is_term: bool,
    /// "intercept" or "trend", if every season has one of these.
    pub seasonal_term: Option<&'static str>,
}

impl Estimate {
    pub fn of_dynamics(name: String, value: f64, se: f64) -> Self {
        Self { name, value, se, is_term: false, seasonal_term: None }
    }
}

impl Regressors {
    pub fn estimate(&self, coefficient: Coefficient, value: f64, se: f64) -> Estimate {
        let (column, season) = self.column(coefficient);
        let seasonal_term = match (&column.term, season) {
            (Some(Term::Intercept), Some(_)) => Some("intercept"),
            (Some(Term::Trend(_)), Some(_)) => Some("trend"),
            _ => None,
        };
        Estimate {
            name: self.name(coefficient),
            value,
            se,
            is_term: column.term.is_some(),
            seasonal_term,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Estimation {
    /// The series as used, with the observations that only serve as lags.
    pub series: Series,
    pub residuals: Series,
    /// One step ahead, where they are not just the series less the residuals.
    pub predictions: Option<Series>,
    pub estimates: Vec<Estimate>,
    pub degrees_of_freedom: usize,
    pub loglik: f64,
    /// Free parameters, variances included.
    pub parameters: usize,
    /// For the residual checks: what the residuals were regressed on, each season's weight,
    /// and how many lags went to whitening them.
    pub regressors: Regressors,
    pub weights: Option<Vec<f64>>,
    pub dynamic_terms: usize,
}

impl Estimation {
    pub fn nobs(&self) -> usize {
        self.residuals.len() - self.residuals.gaps().count()
    }

    /// Allows for so many more coefficients, which were estimated beside its own.
    pub fn count_coefficients(&mut self, count: usize) {
        self.parameters += count;
        self.degrees_of_freedom = self.degrees_of_freedom.saturating_sub(count).max(1);
    }

    pub fn rss(&self) -> f64 {
        sum_of_squares(&self.residuals.present())
    }

    pub fn fitted(&self) -> Result<Series> {
        let label = self.series.label().derived(|y| format!("fitted({y})"));
        match &self.predictions {
            Some(predictions) => Ok(predictions.labelled(label)),
            None => self.series.zip(&self.residuals, label, |y, residual| Ok(y - residual)),
        }
    }

    pub fn criterion(&self, criterion: Criterion) -> f64 {
        -2.0 * self.loglik + criterion.penalty(self.nobs()) * self.parameters as f64
    }

    /// AICc (Hurvich and Tsai 1989).
    pub fn small_sample_aic(&self) -> f64 {
        let spare = self.nobs().saturating_sub(self.parameters + 1).max(1);
        -2.0 * self.loglik + 2.0 * (self.parameters * self.nobs()) as f64 / spare as f64
    }

    /// Two-sided, by Student's t. NaN for a coefficient that a restriction fixes.
    pub fn p_value(&self, estimate: &Estimate) -> f64 {
        match estimate.se > 0.0 {
            true => {
                Distribution::AbsoluteT(self.degrees_of_freedom).tail(estimate.value / estimate.se)
            }
            false => f64::NAN,
        }
    }
}

/// The residuals of a regression on the last rows of `y`, as a series.
pub fn residual_series(y: &Series, residuals: &[f64]) -> Result<Series> {
    y.sibling(
        y.label().derived(|y| format!("residuals({y})")),
        y.len() - residuals.len(),
        residuals,
    )
}

/// Gives the log-likelihood of normal errors with one variance, at its maximum-likelihood estimate.
pub fn gaussian_loglik(rss: f64, rows: usize) -> f64 {
    -0.5 * rows as f64 * ((TAU * rss / rows as f64).ln() + 1.0)
}
