//! The model φ(L)ρ(L)(y − terms) = ε, by restricted likelihood.

use super::Detrended;
use super::filter::{Filterable, fractional_weights};
use super::frequencies::Frequencies;
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{angle, counted, grouped};
use crate::data::{Label, Series};
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::{Estimate, Estimation, gaussian_loglik, residual_series};
use crate::methods::core::model::{NormalModel, Recipe};
use crate::methods::core::prediction::Normal;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{FittedTerms, Terms};
use crate::methods::prepare::fit_after_removal;
use crate::numeric::dense::{add_scaled, triangularise};
use crate::numeric::innovations::from_partial_correlations;
use crate::numeric::least_squares::Design;
use crate::numeric::monte_carlo::{Engine, Stream};
use crate::numeric::optimise::finite_differences::FiniteDifferences;
use crate::numeric::polynomial::{integrate, inverse_roots, of_autoregression, product};

pub const ORDER_BOUNDS: [f64; 2] = [-0.49, 2.0];
/// The search starts with every order at each of these.
const STARTS: [f64; 2] = [0.2, 0.9];
/// An order this near a bound is on it.
const ON_BOUND: f64 = 1e-3;
const LARGEST_PARTIAL: f64 = 0.999;
/// A first partial autocorrelation that can stand in for a unit root at zero frequency.
const NEARLY_A_ROOT: f64 = 0.93;
/// Another maximum is a rival if its order at zero differs by this much, and −2·loglik by less than the 5% point.
const OTHER_ORDER: f64 = 0.25;
const CLOSE_DEVIANCE: f64 = 3.84;
/// An automatic order is at most this.
const HIGHEST_AUTOMATIC: usize = 2;
const MOST_STEPS: usize = 200;

#[derive(Debug, Clone)]
pub struct FractionalOptions {
    /// `None` chooses it by BIC.
    pub order: Option<usize>,
    pub terms: Terms,
    /// A point of an earlier search, which is tried in place of the usual starts.
    near: Option<Vec<f64>>,
}

#[derive(Debug, Clone)]
pub struct Fractional {
    pub estimation: Estimation,
    pub terms: Terms,
    /// By cycles a year, from zero.
    pub d: Vec<f64>,
    /// NaN for an order on a bound.
    pub d_se: Vec<f64>,
    pub ar: Vec<f64>,
    /// The largest modulus of its inverse roots.
    pub largest_ar_root: f64,
    pub sigma: f64,
    pub rival: Option<Rival>,
    fitted_terms: FittedTerms,
    point: Vec<f64>,
}

/// A second maximum of the likelihood that is nearly as high.
#[derive(Debug, Clone)]
pub struct Rival {
    pub d_at_zero: f64,
    pub first_lag: f64,
    /// By how much it is worse, in −2·loglik.
    pub deviance: f64,
}

impl FractionalOptions {
    pub fn new(order: Option<usize>, terms: Terms) -> Self {
        Self { order, terms, near: None }
    }
}

/// The search moves freely over angles, whose sines keep each parameter within its bounds.
struct Parameters {
    d: Vec<f64>,
    partials: Vec<f64>,
}

impl Parameters {
    fn at(point: &[f64], frequencies: usize) -> Self {
        let [low, high] = ORDER_BOUNDS;
        Self {
            d: point[..frequencies]
                .iter()
                .map(|angle| low + (high - low) * (1.0 + angle.sin()) / 2.0)
                .collect(),
            partials: point[frequencies..]
                .iter()
                .map(|angle| LARGEST_PARTIAL * angle.sin())
                .collect(),
        }
    }

    fn angle_of(d: f64) -> f64 {
        let [low, high] = ORDER_BOUNDS;
        (2.0 * (d - low) / (high - low) - 1.0).clamp(-0.99, 0.99).asin()
    }

    fn start(d: f64, frequencies: usize, order: usize) -> Vec<f64> {
        [vec![Self::angle_of(d); frequencies], vec![0.0; order]].concat()
    }

    /// An AR root near one does the work of one order at zero frequency. These points trade the one for the other.
    fn with_root_moved(point: &[f64], frequencies: usize) -> Vec<Vec<f64>> {
        let d = Self::at(point, frequencies).d[0];
        let moved = |(d, partial): (f64, f64)| {
            let mut point = point.to_vec();
            point[0] = Self::angle_of(d);
            *point.get_mut(frequencies)? = partial.asin();
            Some(point)
        };
        [(d - 1.0, NEARLY_A_ROOT), (d + 1.0, 0.0)].into_iter().filter_map(moved).collect()
    }

    fn ar(&self) -> Vec<f64> {
        from_partial_correlations(self.partials.iter().copied())
    }
}

/// Gives the weights of φ(L)ρ(L), from lag 0.
fn filter_weights(d: &[f64], ar: &[f64], seasons: usize, length: usize) -> Vec<f64> {
    product(&fractional_weights(d, seasons, length), &of_autoregression(ar))
}

/// (n − k)·ln RSS + ln|Z′Z| over n, for the filtered terms Z and the series after them.
fn deviance(columns: &[Vec<f64>]) -> f64 {
    let rows = columns[0].len();
    let terms = columns.len() - 1;
    let mut triangle = columns.concat();
    triangularise(&mut triangle, rows);
    let log_square = |column: usize| 2.0 * triangle[column * (rows + 1)].abs().ln();
    ((rows - terms) as f64 * log_square(terms) + (0..terms).map(log_square).sum::<f64>())
        / rows as f64
}

fn fit(y: &Series, options: &FractionalOptions, engine: &Engine) -> Result<Fractional> {
    let mut best = fit_order(y, options, options.order.unwrap_or(0), engine)?;
    let bic = |model: &Fractional| model.estimation.criterion(Criterion::Bic);
    for order in (1..=HIGHEST_AUTOMATIC).filter(|_| options.order.is_none()) {
        if let Ok(larger) = Error::tolerate(fit_order(y, options, order, engine))?
            && bic(&larger) < bic(&best)
        {
            best = larger;
        }
    }
    Ok(best)
}

fn fit_order(
    y: &Series,
    options: &FractionalOptions,
    order: usize,
    engine: &Engine,
) -> Result<Fractional> {
    let frequencies = y.frequency() / 2 + 1;
    if y.len() > limits::PARAMETRIC_LENGTH || frequencies + order > limits::ARMA_COEFFICIENTS {
        bail!(
            "this fractional model is past the limit of {} observations, or of {} orders and \
             lags",
            grouped(limits::PARAMETRIC_LENGTH),
            limits::ARMA_COEFFICIENTS;
            "`seasonal_memory` estimates the orders of any series"
        );
    }
    let data = Detrended::new(y, &options.terms, order, "the seasonal fractional model")?;
    let columns = Filterable::new(&data.columns);
    let filtered_at = |point: &[f64]| {
        let parameters = Parameters::at(point, frequencies);
        columns.filtered(&filter_weights(
            &parameters.d,
            &parameters.ar(),
            y.frequency(),
            data.series.len(),
        ))
    };
    let descend = |start: Vec<f64>| {
        let size = start.len();
        let deviances = |points: &[f64], values: &mut [f64]| {
            for (point, value) in points.chunks(size).zip(values) {
                *value =
                    engine.check_interrupt().map_or(f64::NAN, |()| deviance(&filtered_at(point)));
            }
        };
        let mut search = FiniteDifferences::new(deviances, start);
        search.descend(MOST_STEPS).then_some((search.value, search.point))
    };
    let by_deviance = |a: &(f64, Vec<f64>), b: &(f64, Vec<f64>)| a.0.total_cmp(&b.0);
    let mut maxima: Vec<(f64, Vec<f64>)> =
        options.near.clone().and_then(descend).into_iter().collect();
    if maxima.is_empty() {
        maxima.extend(
            STARTS.into_iter().filter_map(|d| descend(Parameters::start(d, frequencies, order))),
        );
        let first = maxima.iter().min_by(|a, b| by_deviance(a, b));
        let further = first.map(|(_, point)| Parameters::with_root_moved(point, frequencies));
        maxima.extend(further.into_iter().flatten().filter_map(descend));
    }
    engine.check_interrupt()?;
    maxima.sort_by(by_deviance);
    let Some((least, point)) = maxima.first().cloned() else {
        return Err(Error::numerics(format!(
            "the fractional orders of {} did not converge",
            y.name()
        ))
        .advise([
            Advice::LOWER_ORDER.down_to(0),
            Advice::LONGER_SAMPLE,
            Advice::plain("use `seasonal_memory`"),
        ]));
    };
    let model = Fractional::at(&data, &filtered_at(&point), point, options)?;
    let as_rival = |(value, point): &(f64, Vec<f64>)| {
        let other = Parameters::at(point, frequencies);
        let deviance = (value - least) * data.series.len() as f64;
        let is_rival = (other.d[0] - model.d[0]).abs() > OTHER_ORDER && deviance < CLOSE_DEVIANCE;
        Some(Rival {
            d_at_zero: other.d[0],
            first_lag: *other.ar().first().filter(|_| is_rival)?,
            deviance,
        })
    };
    Ok(Fractional { rival: maxima.iter().find_map(as_rival), ..model })
}

impl Fractional {
    /// `filtered` holds the data's columns after the filter of this point.
    fn at(
        data: &Detrended,
        filtered: &[Vec<f64>],
        point: Vec<f64>,
        options: &FractionalOptions,
    ) -> Result<Self> {
        let y = &data.series;
        let seasons = data.series.frequency();
        let parameters = Parameters::at(&point, seasons / 2 + 1);
        let ar = parameters.ar();
        let design = Design::of_last(filtered);
        let fit = design.fit().map_err(|failure| Error::from(failure).within(y.name()))?;
        let mut values = data.fit.estimates();
        add_scaled(&mut values, data.unit, &fit.common);

        let mut ar_se = Frequencies::new(y.len(), seasons).standard_errors(&ar);
        let mut d_se = ar_se.split_off(ar.len());
        for (se, d) in d_se.iter_mut().zip(&parameters.d) {
            if ORDER_BOUNDS.iter().any(|bound| (d - bound).abs() < ON_BOUND) {
                *se = f64::NAN;
            }
        }
        let layout = data.fit.layout();
        let orders = (0..).zip(parameters.d.iter().zip(&d_se)).map(|(cycles, (&d, &se))| {
            Estimate::of_dynamics(format!("d at {}", angle(cycles, seasons)), d, se)
        });
        let lags = (1..)
            .zip(ar.iter().zip(ar_se))
            .map(|(lag, (&phi, se))| Estimate::of_dynamics(format!("lag {lag}"), phi, se));
        let terms = layout.iter().zip(&values).zip(fit.standard_errors()).map(
            |((&coefficient, &value), se)| {
                data.regressors.estimate(coefficient, value, data.unit * se)
            },
        );

        let residuals: Vec<f64> =
            fit.residuals(&design).iter().map(|residual| residual * data.unit).collect();
        let rss = fit.rss * data.unit.powi(2);
        let degrees_of_freedom = fit.degrees_of_freedom() - point.len();
        let named = layout.iter().zip(filtered).map(|(&coefficient, column)| {
            Column::new(data.regressors.name(coefficient), column.clone())
        });
        Ok(Self {
            estimation: Estimation {
                series: y.clone(),
                residuals: residual_series(y, &residuals)?,
                predictions: None,
                estimates: orders.chain(lags).chain(terms).collect(),
                degrees_of_freedom,
                loglik: gaussian_loglik(rss, y.len()),
                parameters: point.len() + layout.len() + 1,
                regressors: Regressors {
                    by_season: Vec::new(),
                    common: named.collect(),
                    ..data.regressors.clone()
                },
                weights: None,
                dynamic_terms: point.len(),
            },
            terms: options.terms.clone(),
            largest_ar_root: inverse_roots(&of_autoregression(&ar)[1..])?
                .iter()
                .map(|root| root.norm())
                .fold(0.0, f64::max),
            sigma: (rss / degrees_of_freedom as f64).sqrt(),
            fitted_terms: data.regressors.fitted_terms(&layout, &values),
            rival: None,
            d: parameters.d,
            d_se,
            ar,
            point,
        })
    }

    /// The effect of a shock on the value so many periods later.
    pub fn responses(&self, length: usize) -> Vec<f64> {
        let opposite: Vec<f64> = self.d.iter().map(|d| -d).collect();
        let mut responses =
            fractional_weights(&opposite, self.estimation.series.frequency(), length);
        integrate(&mut responses, &of_autoregression(&self.ar));
        responses
    }

    fn terms_from(&self, y: &Series, length: usize) -> Result<Vec<f64>> {
        (y.indices().start..)
            .take(length)
            .map(|index| self.fitted_terms.at(y.calendar(), index))
            .collect()
    }
}

impl NormalModel for Fractional {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn description(&self) -> String {
        format!(
            "seasonal fractional model with {} and {}",
            counted(self.ar.len(), "lag"),
            self.terms.in_a_sentence()
        )
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        if length > limits::SIMULATED_LENGTH {
            bail!(
                "a fractional sample of {} values is past the limit of {}",
                grouped(length),
                grouped(limits::SIMULATED_LENGTH)
            );
        }
        let y = &self.estimation.series;
        let mut values = self.terms_from(y, length)?;
        let deviations =
            Filterable::new(&[stream.normals(length)]).filtered(&self.responses(length));
        add_scaled(&mut values, self.sigma, &deviations[0]);
        y.sibling(Label::unnamed(), 0, &values)
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        y.require_no_gaps()?;
        let terms = self.terms_from(y, y.len() + horizon)?;
        let weights = filter_weights(&self.d, &self.ar, y.frequency(), terms.len());
        let mut deviations: Vec<f64> =
            y.values().iter().zip(&terms).map(|(value, term)| value - term).collect();
        for _ in 0..horizon {
            deviations.push(
                -deviations
                    .iter()
                    .rev()
                    .zip(&weights[1..])
                    .map(|(x, weight)| x * weight)
                    .sum::<f64>(),
            );
        }
        let widen = |se: &mut f64, response: &f64| {
            *se = se.hypot(self.sigma * response);
            Some(*se)
        };
        Ok(Normal {
            mean: (y.len()..terms.len()).map(|t| terms[t] + deviations[t]).collect(),
            se: self.responses(horizon).iter().scan(0.0, widen).collect(),
        })
    }

    fn regressors(&self) -> Vec<Series> {
        self.terms.regressors().cloned().collect()
    }
}

impl Recipe for FractionalOptions {
    type Fitted = Fractional;

    fn fit(
        &self,
        y: &Series,
        effects: &Terms,
        engine: &Engine,
    ) -> Result<(Fractional, FittedEffects)> {
        fit_after_removal(y, effects, engine, |y| fit(y, self, engine))
    }

    fn terms(&self) -> Terms {
        self.terms.clone()
    }

    fn within(&self, y: &Series) -> Self {
        Self { terms: self.terms.within(y), ..self.clone() }
    }

    fn starting_from(&self, fitted: &Fractional) -> Self {
        Self { near: Some(fitted.point.clone()), order: Some(fitted.ar.len()), ..self.clone() }
    }
}
