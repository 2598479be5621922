//! Estimates one ARIMA model whose orders are known.

use super::likelihood::{Likelihood, Maximum, Polynomials, ma_places};
use super::{ArimaOptions, Part};
use crate::data::Series;
use crate::error::{Error, Result};
use crate::methods::estimates::{Estimate, Estimation, gaussian_loglik, residual_series};
use crate::methods::regressors::{Column, Regressors};
use crate::methods::sample::{require_length, require_random_part};
use crate::methods::terms::{FittedTerms, Terms};
use crate::numeric::Matrix;
use crate::numeric::innovations::Innovations;
use crate::numeric::least_squares::{Design, LEAST_DEGREES_OF_FREEDOM};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::inverse_roots;

/// An inverse root of a larger modulus counts as on the unit circle.
const UNIT_CIRCLE: f64 = 0.999;

#[derive(Debug, Clone)]
pub struct Arima {
    pub options: ArimaOptions,
    pub parts: [Part; 2],
    /// The given filter times the differences.
    pub filter: Vec<f64>,
    pub terms: Terms,
    pub(super) fitted_terms: FittedTerms,
    pub polynomials: Polynomials,
    pub(super) innovations: Innovations,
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

/// The series that the ARMA part describes, and its terms.
pub(super) struct Filtered {
    pub series: Series,
    pub filter: Vec<f64>,
    pub values: Vec<f64>,
    pub terms: Terms,
    pub columns: Regressors,
}

/// Each coefficient needs an observation, and the longest lag must be seen at work.
pub(super) fn rows_needed(parts: &[Part; 2], terms: &Terms, seasons: usize) -> usize {
    let coefficients = parts.iter().map(|part| part.ar.len() + part.ma.len()).sum::<usize>()
        + terms.count(seasons);
    let [regular, seasonal] = parts.each_ref().map(|part| part.orders()[0].max(part.orders()[2]));
    coefficients + LEAST_DEGREES_OF_FREEDOM + regular.max(seasonal * seasons)
}

impl Filtered {
    pub fn new(y: &Series, options: &ArimaOptions, parts: &[Part; 2]) -> Result<Self> {
        let filter = options.whole_filter(parts, y.frequency());
        let (lost, terms) = (filter.len() - 1, options.terms_given(filter.len() > 1));
        let series = terms.covered(y, lost)?;
        series.require_no_gaps()?;
        let method = format!("{} with {terms}", orders_in_words(parts));
        require_length(
            &series,
            lost + rows_needed(parts, &terms, y.frequency()),
            &method,
            "use a longer sample, lower orders or fewer terms",
        )?;
        require_random_part(&series)?;
        let values = series.filtered(series.label().clone(), &filter)?.values().to_vec();
        Ok(Self { columns: terms.columns(&series, lost)?, series, filter, values, terms })
    }

    pub fn likelihood<'a>(&self, engine: &'a Engine) -> Result<Likelihood<'a>> {
        Likelihood::new(&self.series, &self.values, &self.columns, engine)
    }
}

/// "ARIMA(0,1,1)(0,1,1)".
pub(super) fn orders_in_words(parts: &[Part; 2]) -> String {
    let [regular, seasonal] =
        parts.each_ref().map(|part| format!("({})", crate::words::joined(part.orders(), ",")));
    format!("ARIMA{regular}{}", if parts[1] == Part::default() { "" } else { &seasonal })
}

pub(super) fn largest_roots(factors: &[Vec<f64>; 2], sign: f64) -> Result<[f64; 2]> {
    let largest = |factor: &[f64]| {
        let roots = inverse_roots(&factor.iter().map(|c| sign * c).collect::<Vec<_>>());
        roots.map(|roots| roots.iter().map(|root| root.norm()).fold(0.0, f64::max))
    };
    Ok([largest(&factors[0])?, largest(&factors[1])?])
}

pub(super) fn fit(
    y: &Series,
    options: &ArimaOptions,
    parts: [Part; 2],
    engine: &Engine,
) -> Result<Arima> {
    let data = Filtered::new(y, options, &parts)?;
    let failure = || {
        Error::numerics(format!("the likelihood of {} for {} did not converge", orders_in_words(&parts), y.name()))
            .hint("its factors may cancel, or the series may need another difference; try lower orders or `order auto`")
    };
    let maximum = data.likelihood(engine)?.maximise(&parts, true)?.ok_or_else(failure)?;
    let polynomials = Polynomials::at(&parts, &maximum.point);
    let innovations = polynomials.innovations(y.frequency()).ok_or_else(failure)?;
    let (rows, layout) =
        (data.values.len(), data.columns.fit(&data.series, &data.values)?.layout());

    // Generalised least squares for the terms.
    let design = data.columns.design(&data.values);
    let mut whitened: Vec<f64> = layout
        .iter()
        .flat_map(|&k| design.column_of(k))
        .chain(data.values.iter().copied())
        .collect();
    let log_determinant = innovations.clone().whiten(&mut whitened, rows);
    let (columns, response) = whitened.split_at(layout.len() * rows);
    let gls = Design::plain(columns.chunks(rows).collect(), response);
    let terms = gls.fit().map_err(|failure| Error::from(failure).within(y.name()))?;
    let shrinkage = (terms.degrees_of_freedom() as f64 / rows as f64).sqrt();
    let errors = terms.standard_errors().into_iter().map(|se| se * shrinkage);
    let term_estimates = layout
        .iter()
        .zip(&terms.common)
        .zip(errors)
        .map(|((&k, &value), se)| data.columns.estimate(k, value, se));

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

    let (residuals, deviations) = (terms.residuals(&gls), design.residuals(&layout, &terms.common));
    let slopes = (0..maximum.point.len()).filter(|k| !on_circle.contains(k)).filter_map(|k| {
        let (mut point, mut moved) = (maximum.point.clone(), deviations.clone());
        point[k] += 1e-6;
        Polynomials::at(&parts, &point).innovations(y.frequency())?.whiten(&mut moved, rows);
        Some(moved.iter().zip(&residuals).map(|(moved, residual)| moved - residual).collect())
    });
    // What the residuals are orthogonal to, which the tests for autocorrelation must allow for.
    let scores = columns
        .chunks(rows)
        .map(<[f64]>::to_vec)
        .chain(slopes)
        .map(|values| Column::new("a score".into(), values));
    let count = maximum.point.len();
    Ok(Arima {
        estimation: Estimation {
            residuals: residual_series(&data.series, &residuals)?,
            predictions: Some(predictions(&data.series, &deviations, innovations.clone())?),
            estimates: dynamic.chain(term_estimates).collect(),
            degrees_of_freedom: terms.degrees_of_freedom() - count,
            loglik: gaussian_loglik(terms.rss, rows) - log_determinant / 2.0,
            parameters: count + layout.len() + 1,
            regressors: Regressors {
                by_season: Vec::new(),
                common: scores.collect(),
                ..data.columns.clone()
            },
            weights: None,
            dynamic_terms: count,
            series: data.series,
        },
        fitted_terms: data.columns.fitted_terms(&layout, &terms.common),
        sigma2: terms.rss / rows as f64,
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
pub(super) fn standard_errors(
    parts: &[Part; 2],
    maximum: &Maximum,
    rows: usize,
) -> Option<Vec<f64>> {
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

/// One step ahead, from the deviations of the filtered series from its terms.
fn predictions(y: &Series, deviations: &[f64], mut innovations: Innovations) -> Result<Series> {
    let (mut state, lost) = (innovations.state(), y.len() - deviations.len());
    let predict = |(deviation, value): (&f64, &f64)| {
        let error = deviation - state[0];
        innovations.update(&mut state, error);
        innovations.advance();
        value - error
    };
    y.sibling(
        y.label().clone(),
        lost,
        &deviations.iter().zip(&y.values()[lost..]).map(predict).collect::<Vec<_>>(),
    )
}
