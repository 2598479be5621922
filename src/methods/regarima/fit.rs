//! Estimates one ARIMA model whose orders are known.

use super::filtered::{Filtered, orders_in_words};
use super::likelihood::{Likelihood, Maximum, Shortcut};
use super::polynomials::{Polynomials, ma_places};
use super::{ArimaOptions, Part};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::{Estimate, Estimation, gaussian_loglik, residual_series};
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::terms::{FittedTerms, Terms};
use crate::numeric::Matrix;
use crate::numeric::dense::add_scaled;
use crate::numeric::innovations::Innovations;
use crate::numeric::least_squares::{Design, Fit};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::inverse_roots;

/// An inverse root of a larger modulus counts as on the unit circle.
const UNIT_CIRCLE: f64 = 0.999;
/// An update that takes more steps is crawling along a ridge where AR and MA roots cancel. It serves only for
/// forecasts, which hardly change there.
const UPDATE: Shortcut = Shortcut { steps: 8, tolerance: 1e-6 };

/// The model of the series less its effects.
#[derive(Debug, Clone)]
pub struct Arima {
    pub effects: FittedEffects,
    pub options: ArimaOptions,
    pub parts: [Part; 2],
    /// The given filter times the differences.
    pub filter: Vec<f64>,
    pub terms: Terms,
    pub fitted_terms: FittedTerms,
    pub polynomials: Polynomials,
    /// The same as the search holds them.
    pub point: Vec<f64>,
    pub innovations: Innovations,
    pub sigma2: f64,
    /// The largest modulus of an inverse root of the regular and of the seasonal factor.
    pub largest_ar_roots: [f64; 2],
    pub largest_ma_roots: [f64; 2],
    /// False if the likelihood is flat in some direction, so that there are no standard errors.
    pub is_identified: bool,
    /// How many models a search compared.
    pub candidates: Option<usize>,
    pub estimation: Estimation,
}

/// Generalised least squares for the terms and effects, given the ARMA coefficients.
pub struct Gls {
    pub fit: Fit,
    pub log_determinant: f64,
    /// The whitened columns, one after another.
    pub whitened: Vec<f64>,
    /// Standardised prediction errors; zero in the rows that are not used.
    pub residuals: Vec<f64>,
    /// The filtered series less its terms and effects.
    pub deviations: Vec<f64>,
}

impl Gls {
    pub fn new(data: &Filtered, polynomials: &Polynomials) -> Result<Self> {
        let mut whitened = [&data.columns[..], &data.values].concat();
        let log_determinant = data
            .whiten(polynomials, &mut whitened)
            .ok_or_else(|| Error::numerics("the AR part is not stationary"))?;
        let fit = Design::of_last(&data.used_part(&whitened))
            .fit()
            .map_err(|failure| Error::from(failure).within(data.series.name()))?;
        let less_columns = |mut values: Vec<f64>, columns: &[f64]| {
            for (column, estimate) in columns.chunks(data.rows()).zip(&fit.common) {
                add_scaled(&mut values, -estimate, column);
            }
            values
        };
        let response = whitened.split_off(data.columns.len());
        let residuals = less_columns(response, &whitened);
        let deviations = less_columns(data.values.clone(), &data.columns);
        Ok(Self { fit, log_determinant, whitened, residuals, deviations })
    }

    /// For the maximum-likelihood variance of the shocks.
    pub fn covariance(&self) -> Matrix {
        let factor = &self.fit.common_factor * (self.fit.rss / self.fit.rows as f64).sqrt();
        &factor * factor.transpose()
    }
}

pub fn unconverged(y: &Series, parts: &[Part; 2]) -> Error {
    Error::numerics(format!(
        "the likelihood of {} for {} did not converge",
        orders_in_words(parts),
        y.name()
    ))
    .advise([
        Advice::remark("its factors may cancel, or the series may need another difference"),
        Advice::lower("order", "use lower orders"),
        Advice::set("order", "auto"),
    ])
}

pub fn largest_roots(factors: &[Vec<f64>; 2], sign: f64) -> Result<[f64; 2]> {
    let largest = |factor: &[f64]| {
        let roots = inverse_roots(&factor.iter().map(|c| sign * c).collect::<Vec<_>>());
        roots.map(|roots| roots.iter().map(|root| root.norm()).fold(0.0, f64::max))
    };
    Ok([largest(&factors[0])?, largest(&factors[1])?])
}

pub fn fit(y: &Series, options: &ArimaOptions, parts: [Part; 2], engine: &Engine) -> Result<Arima> {
    let data = Filtered::new(y, options, &parts)?;
    let failure = || unconverged(y, &parts);
    let likelihood =
        Likelihood::new(&data, engine).with_shortcut(options.near.is_some().then_some(UPDATE));
    let mut maximum = options.near.clone().and_then(|start| likelihood.climb(&parts, start));
    if maximum.is_none() && !options.is_thorough {
        maximum = likelihood.maximise(&parts, false)?;
    }
    if maximum.is_none() {
        maximum = likelihood.maximise(&parts, true)?;
    }
    let maximum = maximum.ok_or_else(failure)?;
    let polynomials = Polynomials::at(&parts, &maximum.point);
    let innovations = polynomials.innovations(y.frequency()).ok_or_else(failure)?;

    let gls = Gls::new(&data, &polynomials)?;
    let rows = data.used_rows();
    let covariance = gls.covariance();
    let (term_values, effect_values) = gls.fit.common.split_at(data.layout.len());
    let term_estimates = data.layout.iter().enumerate().map(|(k, &coefficient)| {
        data.term_columns.estimate(coefficient, term_values[k], covariance[(k, k)].sqrt())
    });
    let effects = FittedEffects {
        effects: data.effects.clone(),
        estimates: effect_values.to_vec(),
        covariance: covariance
            .view(
                (term_values.len(), term_values.len()),
                (effect_values.len(), effect_values.len()),
            )
            .into(),
    };
    let linearized = effects.removed_from(&data.series)?;

    let largest_ma_roots = largest_roots(&polynomials.ma, 1.0)?;
    // On the unit circle the estimate is not normal, and the residuals do not depend on it.
    let on_circle: Vec<usize> = ma_places(&parts)
        .into_iter()
        .zip(largest_ma_roots)
        .filter(|(_, root)| *root > UNIT_CIRCLE)
        .flat_map(|(place, _)| place)
        .collect();
    let errors = standard_errors(&parts, &maximum, rows);
    let dynamic = names(&parts).into_iter().zip(polynomials.free(&parts)).enumerate().map(
        |(k, (name, value))| {
            let se = errors
                .as_ref()
                .filter(|_| !on_circle.contains(&k))
                .map_or(f64::NAN, |errors| errors[k]);
            Estimate { name, value, se, is_term: false, seasonal_term: None }
        },
    );

    let residuals = residual_series(&data.series, &data.where_used(&gls.residuals))?;
    // What the residuals are orthogonal to, which the tests for autocorrelation must allow for.
    let slopes = (0..maximum.point.len()).filter(|k| !on_circle.contains(k)).filter_map(|k| {
        let mut point = maximum.point.clone();
        let mut moved = gls.deviations.clone();
        point[k] += 1e-6;
        data.whiten(&Polynomials::at(&parts, &point), &mut moved)?;
        add_scaled(&mut moved, -1.0, &gls.residuals);
        Some(moved)
    });
    let first_row = (residuals.indices().start - data.term_columns.rows.start) as usize;
    let scores =
        gls.whitened.chunks(data.rows()).map(<[f64]>::to_vec).chain(slopes).map(|values| {
            Column::new("a score".into(), values[first_row..][..residuals.len()].to_vec())
        });
    let regressors = Regressors {
        common: scores.collect(),
        left_out: data.term_columns.left_out.clone(),
        ..Regressors::new(y.calendar(), residuals.indices())
    };

    let count = maximum.point.len();
    Ok(Arima {
        estimation: Estimation {
            predictions: Some(
                predictions(&data, &linearized, &gls.deviations, &polynomials)
                    .ok_or_else(failure)??,
            ),
            estimates: dynamic.chain(term_estimates).collect(),
            degrees_of_freedom: gls.fit.degrees_of_freedom() - count,
            loglik: gaussian_loglik(gls.fit.rss, rows) - gls.log_determinant / 2.0,
            parameters: count + gls.fit.common.len() + 1,
            weights: None,
            dynamic_terms: count,
            series: linearized,
            residuals,
            regressors,
        },
        fitted_terms: data.term_columns.fitted_terms(&data.layout, term_values),
        sigma2: gls.fit.rss / rows as f64,
        effects,
        largest_ar_roots: largest_roots(&polynomials.ar, -1.0)?,
        largest_ma_roots,
        is_identified: errors.is_some(),
        candidates: None,
        options: options.clone(),
        filter: data.filter,
        terms: data.terms,
        polynomials,
        innovations,
        parts,
        point: maximum.point,
    })
}

impl Arima {
    /// Whether the regular and the seasonal MA factor has a root on the unit circle.
    pub fn overdifferenced(&self) -> [bool; 2] {
        self.largest_ma_roots.map(|root| root > UNIT_CIRCLE)
    }
}

fn names(parts: &[Part; 2]) -> Vec<String> {
    let sides = parts
        .iter()
        .zip(["", "seasonal "])
        .flat_map(|(part, kind)| [(kind, "AR", &part.ar), (kind, "MA", &part.ma)]);
    sides
        .flat_map(|(kind, side, lags)| lags.iter().map(move |lag| format!("{kind}{side} {lag}")))
        .collect()
}

/// From the observed information, by the delta method.
pub fn standard_errors(parts: &[Part; 2], maximum: &Maximum, rows: usize) -> Option<Vec<f64>> {
    let size = maximum.point.len();
    let coefficients = |k: usize, offset: f64| {
        let mut point = maximum.point.clone();
        point[k] += offset;
        Polynomials::at(parts, &point).free(parts)
    };
    let slopes = (0..size).flat_map(|k| {
        coefficients(k, 1e-6).into_iter().zip(coefficients(k, -1e-6)).map(|(a, b)| (a - b) / 2e-6)
    });
    let jacobian = Matrix::from_iterator(size, size, slopes);
    let covariance = &jacobian
        * (&maximum.hessian * (rows as f64 / 2.0)).cholesky()?.solve(&jacobian.transpose());
    Some(covariance.diagonal().iter().map(|variance| variance.sqrt()).collect())
}

/// One step ahead, from the deviations of the filtered series from its terms. `None` if the AR part
/// is not stationary.
fn predictions(
    data: &Filtered,
    y: &Series,
    deviations: &[f64],
    polynomials: &Polynomials,
) -> Option<Result<Series>> {
    let mut errors = deviations.to_vec();
    if let Some(gaps) = &data.gaps {
        let [ar, ma] = polynomials.expanded(y.frequency());
        gaps.prediction_errors(&ar, &ma, &mut errors)?;
    } else {
        let mut innovations = polynomials.innovations(y.frequency())?;
        let mut state = innovations.state();
        for error in &mut errors {
            *error -= state[0];
            innovations.update(&mut state, *error);
            innovations.advance();
        }
    }
    let lost = y.len() - errors.len();
    let predicted =
        y.values()[lost..].iter().zip(data.where_used(&errors)).map(|(value, error)| value - error);
    Some(y.sibling(y.label().clone(), lost, &predicted.collect::<Vec<_>>()))
}
