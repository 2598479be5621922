//! Ordinary regression of one series on others.

use nalgebra::DVector;

use super::effects::FittedEffects;
use super::estimates::{Estimate, Estimation, gaussian_loglik, residual_series};
use super::model::{NormalModel, Recipe};
use super::periodic::{Dynamics, Process};
use super::prediction::Normal;
use super::sample::{require_length, require_variation};
use super::stat::Stat;
use super::terms::{FittedTerms, Presence, Terms};
use crate::data::Series;
use crate::error::{Result, bail};
use crate::numeric::Matrix;
use crate::numeric::dense::{cholesky, solve_upper_transposed, sum_of_squares};
use crate::numeric::distribution::Distribution;
use crate::numeric::least_squares::LEAST_DEGREES_OF_FREEDOM;
use crate::numeric::monte_carlo::{Engine, Stream};
use crate::numeric::summary::demeaned;
use crate::words::{counted, listed};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum StandardErrors {
    Classic,
    White,
    /// With this bandwidth, or else ⌊4(n/100)^(2/9)⌋ (Newey and West 1994).
    Hac(Option<usize>),
}

#[derive(Debug, Clone)]
pub struct Regression {
    pub estimation: Estimation,
    pub terms: Terms,
    fitted_terms: FittedTerms,
    explanatory: Vec<Series>,
    /// With the bandwidth that was used.
    pub standard_errors: StandardErrors,
    pub r_squared: f64,
    pub adjusted_r_squared: f64,
    pub durbin_watson: f64,
    /// That every explanatory series has coefficient zero.
    pub joint: Option<Stat>,
}

#[derive(Debug, Clone)]
pub struct RegressionOptions {
    pub explanatory: Vec<Series>,
    pub terms: Terms,
    pub errors: StandardErrors,
}

impl Recipe for RegressionOptions {
    type Fitted = Regression;

    fn fit(&self, y: &Series, _: &Terms, _: &Engine) -> Result<(Regression, FittedEffects)> {
        Ok((regress(y, &self.explanatory, &self.terms, self.errors)?, FittedEffects::default()))
    }

    fn terms(&self) -> Terms {
        self.terms.clone()
    }

    /// A model is fitted again only for its forecasts, which need no robust standard errors.
    fn within(&self, y: &Series) -> Self {
        Self {
            explanatory: Terms::of_regressors(&self.explanatory)
                .within(y)
                .regressors()
                .cloned()
                .collect(),
            terms: self.terms.within(y),
            errors: StandardErrors::Classic,
        }
    }
}

pub fn regress(
    y: &Series,
    xs: &[Series],
    terms: &Terms,
    errors: StandardErrors,
) -> Result<Regression> {
    let mut all_terms = terms.clone();
    all_terms.extras.extend(Terms::of_regressors(xs).extras);
    let y = all_terms.covered(y, 0)?;
    let count = all_terms.count(y.frequency());
    if count == 0 {
        bail!("there is nothing to regress {} on", y.name(); "give other series, or terms such as `with seasonal`");
    }
    y.require_no_gaps()?;
    let method = format!("a regression with {}", counted(count, "coefficient"));
    require_length(
        &y,
        count + LEAST_DEGREES_OF_FREEDOM,
        &method,
        "use a longer sample or fewer regressors",
    )?;
    require_variation(&y)?;

    let regressors = all_terms.columns(&y, 0)?;
    if errors != StandardErrors::Classic {
        regressors.require_room_for(4 * count)?;
    }
    let (fit, design) = (regressors.fit(&y, y.values())?, regressors.design(y.values()));
    let (rows, df) = (fit.rows, fit.degrees_of_freedom());
    let (standard_errors, covariance) = match errors {
        StandardErrors::Classic => {
            (errors, fit.factor() * fit.factor().transpose() * fit.variance())
        }
        StandardErrors::White => (errors, fit.robust_covariance(&design, 0)),
        StandardErrors::Hac(bandwidth) => {
            let bandwidth =
                bandwidth.unwrap_or((4.0 * (rows as f64 / 100.0).powf(2.0 / 9.0)) as usize);
            if bandwidth >= rows {
                bail!("a bandwidth of {bandwidth} needs more than the {rows} observations"; "use a smaller one");
            }
            (StandardErrors::Hac(Some(bandwidth)), fit.robust_covariance(&design, bandwidth))
        }
    };
    let values = fit.estimates();
    let estimates = fit.layout().into_iter().enumerate().map(|(k, coefficient)| {
        regressors.estimate(coefficient, values[k], covariance[(k, k)].sqrt())
    });
    let slopes: Vec<usize> = (values.len() - xs.len()..values.len()).collect();
    let residuals = fit.residuals(&design);
    let changes: Vec<f64> = residuals.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let has_intercept = terms.intercept != Presence::Absent;
    let unexplained = fit.rss
        / if has_intercept {
            sum_of_squares(&demeaned(y.values()))
        } else {
            sum_of_squares(y.values())
        };
    Ok(Regression {
        terms: terms.clone(),
        fitted_terms: regressors.fitted_terms(&fit.layout(), &values),
        explanatory: xs.to_vec(),
        standard_errors,
        r_squared: 1.0 - unexplained,
        adjusted_r_squared: 1.0
            - unexplained * (rows - usize::from(has_intercept)) as f64 / df as f64,
        durbin_watson: sum_of_squares(&changes) / fit.rss,
        joint: wald_f(&values, &covariance, &slopes)
            .map(|f| Stat::new(f, Distribution::F(xs.len(), df))),
        estimation: Estimation {
            residuals: residual_series(&y, &residuals)?,
            predictions: None,
            estimates: estimates.collect(),
            degrees_of_freedom: df,
            loglik: gaussian_loglik(fit.rss, rows),
            parameters: values.len() + 1,
            series: y,
            regressors,
            weights: None,
            dynamic_terms: 0,
        },
    })
}

impl Regression {
    /// The estimates for the explanatory series.
    pub fn slopes(&self) -> &[Estimate] {
        &self.estimation.estimates[self.estimation.estimates.len() - self.explanatory.len()..]
    }

    /// The fitted line with normal errors.
    fn process(&self) -> Process {
        let y = &self.estimation.series;
        let sigma = vec![(self.estimation.rss() / y.len() as f64).sqrt(); y.frequency()];
        Process::continuing(
            y,
            Dynamics { phi: Matrix::zeros(0, y.frequency()) },
            sigma,
            self.fitted_terms.clone(),
        )
    }
}

impl NormalModel for Regression {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn description(&self) -> String {
        let on = match listed(self.explanatory.iter().map(Series::name), "and") {
            none if none.is_empty() => none,
            names => format!(" on {names}"),
        };
        format!("regression{on} with {}", self.terms)
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        self.process().draw(length, stream)
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        self.process().predict(y, horizon)
    }

    fn regressors(&self) -> Vec<Series> {
        self.terms.regressors().chain(&self.explanatory).cloned().collect()
    }
}

/// The Wald statistic that the chosen coefficients are zero, over their number. `None` if there
/// are none, or if their covariance is singular.
pub fn wald_f(estimates: &[f64], covariance: &Matrix, chosen: &[usize]) -> Option<f64> {
    let mut block = covariance.select_rows(chosen).select_columns(chosen);
    let mut scaled = DVector::from_iterator(chosen.len(), chosen.iter().map(|&k| estimates[k]));
    (!chosen.is_empty() && cholesky(block.as_mut_slice(), chosen.len())).then(|| {
        solve_upper_transposed(block.as_slice(), chosen.len(), scaled.as_mut_slice());
        scaled.norm_squared() / chosen.len() as f64
    })
}
