//! Fits the unrestricted periodic autoregression (Dua and Kumawat 2005, equation 11).

use super::setup::{Setup, harmonic_waves};
use crate::base::advice::{Advice, Hint};
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::dynamics::Dynamics;
use crate::methods::core::estimates::{Estimation, gaussian_loglik, residual_series};
use crate::methods::core::regressors::Regressors;
use crate::methods::core::sample::{
    fewer_periodic_terms, require_length, require_random_part, require_seasons,
};
use crate::methods::core::stat::{Criterion, Stat};
use crate::methods::core::terms::{FittedTerms, Terms};
use crate::numeric::Matrix;
use crate::numeric::least_squares::{Fit, LEAST_DEGREES_OF_FREEDOM};

pub const HIGHEST_DEFAULT_ORDER: usize = 12;
/// The level at which the order grows by one more lag.
pub const NEXT_LAG_LEVEL: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Order {
    Fixed(usize),
    Auto { max: Option<usize>, criterion: Criterion },
}

#[derive(Debug, Clone)]
pub struct ParOptions {
    pub order: Order,
    pub terms: Terms,
    pub periodic_variance: bool,
    /// Sine and cosine pairs in each lag's coefficient; `None` leaves every season free.
    pub harmonics: Option<usize>,
}

/// How `order auto` came to its order.
#[derive(Debug, Clone, Copy)]
pub struct OrderChoice {
    pub criterion: Criterion,
    pub max: usize,
    pub by_criterion: usize,
    pub order: usize,
    /// The F test that stopped it from growing.
    pub next_lag: Option<Stat>,
}

impl OrderChoice {
    /// Adds lags to the criterion's order while the test of the next one rejects.
    pub fn raised<E>(
        criterion: Criterion,
        max: usize,
        by_criterion: usize,
        test_of_lag: impl Fn(usize) -> Result<Stat, E>,
    ) -> Result<Self, E> {
        let mut choice = Self { criterion, max, by_criterion, order: by_criterion, next_lag: None };
        while choice.order < max {
            let test = test_of_lag(choice.order + 1)?;
            if !test.rejects(NEXT_LAG_LEVEL) {
                choice.next_lag = Some(test);
                break;
            }
            choice.order += 1;
        }
        Ok(choice)
    }
}

/// What the unrestricted and the restricted model have in common.
#[derive(Debug, Clone)]
pub struct PeriodicModel {
    pub options: ParOptions,
    pub choice: Option<OrderChoice>,
    pub dynamics: Dynamics,
    pub phi_se: Matrix,
    /// A row for each lag of the shocks, a column for each season. A pure autoregression has no rows.
    pub ma: Matrix,
    pub ma_se: Matrix,
    /// √(RSS/n) within each season.
    pub sigma: Vec<f64>,
    pub root_moduli: Vec<f64>,
    pub terms: FittedTerms,
    pub estimation: Estimation,
}

#[derive(Debug, Clone)]
pub struct Par {
    pub model: PeriodicModel,
    pub setup: Setup,
    pub fit: Fit,
}

pub fn par_of_order_at_least(y: &Series, options: &ParOptions, lowest: usize) -> Result<Par> {
    require_seasons(y, "a periodic autoregression")?;
    let seasons = y.frequency();
    if let Some(harmonics) = options.harmonics.filter(|harmonics| 2 * harmonics > seasons) {
        bail!(
            "{seasons} seasons have at most {} harmonics, not {harmonics}", seasons / 2;
            [Advice::option("harmonics", "lower `harmonics`, or leave it out")]
        );
    }
    let y = &options
        .terms
        .covered(y, if let Order::Fixed(order) = options.order { order } else { 1 })?;
    y.require_no_gaps()?;
    let (order, highest) = match options.order {
        Order::Fixed(order) => (options.order, order),
        Order::Auto { max, criterion } => {
            let max = max.unwrap_or_else(|| default_max_order(y, options)).max(lowest);
            (Order::Auto { max: Some(max), criterion }, max)
        }
    };
    require_enough_observations(y, options, highest)?;
    require_random_part(y)?;

    let setup = Setup::new(y, options, order)?;
    setup.terms(highest).require_room_for(highest * setup.waves.as_ref().map_or(1, Vec::len))?;
    let choice = match order {
        Order::Auto { criterion, .. } => {
            Some(setup.choose_order(y.values(), criterion).map_err(|(order, failure)| {
                setup.regressors(y.values(), order).explain(failure, y)
            })?)
        }
        Order::Fixed(_) => None,
    };
    let order = choice.map_or(highest, |choice| choice.order.max(lowest));
    let regressors = setup.regressors(y.values(), order);
    let fit = setup.fit(y.values(), order).map_err(|failure| failure.explain(&regressors, y))?;
    let (phi, phi_se) = lag_coefficients(&setup, &fit, order);
    let solution = Solution {
        dynamics: Dynamics { phi },
        phi_se,
        estimates: fit.estimates(),
        standard_errors: fit.standard_errors(),
        restrictions: 0,
    };
    let model = PeriodicModel::new(y, options, choice, regressors, &fit, solution)?;
    Ok(Par { model, setup, fit })
}

fn coefficients_per_lag(options: &ParOptions, seasons: usize) -> usize {
    options.harmonics.map_or(seasons, |harmonics| harmonic_waves(harmonics, seasons).len())
}

/// The largest order that leaves each season twice as many observations as coefficients.
fn default_max_order(y: &Series, options: &ParOptions) -> usize {
    let seasons = y.frequency();
    let leaves_enough = |&order: &usize| {
        let rows = y.len().saturating_sub(order);
        y.len() >= observations_needed(options, seasons, order)
            && match options.harmonics {
                None => rows / seasons >= 2 * (order + options.terms.count_per_season()),
                Some(_) => {
                    rows >= 2
                        * (order * coefficients_per_lag(options, seasons)
                            + options.terms.count(seasons))
                }
            }
    };
    (1..=HIGHEST_DEFAULT_ORDER).rfind(leaves_enough).unwrap_or(1)
}

fn observations_needed(options: &ParOptions, seasons: usize, order: usize) -> usize {
    let coefficients =
        order * coefficients_per_lag(options, seasons) + options.terms.count(seasons);
    // A season's variance needs residuals that its own equation cannot fit away.
    let coefficients_each =
        options.terms.count_per_season() + if options.harmonics.is_none() { order } else { 0 };
    let per_season = if options.periodic_variance { coefficients_each + 2 } else { 1 };
    order + (coefficients + LEAST_DEGREES_OF_FREEDOM).max(seasons * per_season)
}

fn require_enough_observations(y: &Series, options: &ParOptions, order: usize) -> Result<()> {
    let method = format!(
        "a periodic autoregression of order {order} with {}",
        options.terms.in_a_sentence()
    );
    let mut remedies = vec![
        Advice::LONGER_SAMPLE,
        Advice::LOWER_ORDER.than(order),
        fewer_periodic_terms(&options.terms, y.frequency()),
    ];
    if y.frequency() > 4 && options.harmonics.is_none() {
        remedies.push(Advice::set("harmonics", "1"));
    }
    require_length(
        y,
        observations_needed(options, y.frequency(), order),
        &method,
        Hint::from_iter(remedies),
    )
}

/// Picks the lags' entries out of values in the order of [`Fit::layout`].
pub fn by_lag_and_season(fit: &Fit, order: usize, values: &[f64]) -> Matrix {
    let mut end = 0;
    let lags = fit.seasons.iter().flat_map(|season| {
        end += season.columns.len();
        &values[end - order..end]
    });
    Matrix::from_iterator(order, fit.seasons.len(), lags.copied())
}

/// φ and its standard errors.
fn lag_coefficients(setup: &Setup, fit: &Fit, order: usize) -> (Matrix, Matrix) {
    let Some(waves) = &setup.waves else {
        return (
            by_lag_and_season(fit, order, &fit.estimates()),
            by_lag_and_season(fit, order, &fit.standard_errors()),
        );
    };
    let first = |lag: usize| fit.common.len() - (order - lag) * waves.len();
    let weights = |season: usize| Matrix::from_fn(1, waves.len(), |_, wave| waves[wave].1[season]);
    let table = |entry: &dyn Fn(usize, Matrix) -> f64| {
        Matrix::from_fn(order, fit.seasons.len(), |lag, season| entry(first(lag), weights(season)))
    };
    (
        table(&|first, weights| {
            crate::numeric::dense::dot(weights.as_slice(), &fit.common[first..])
        }),
        table(&|first, weights| {
            (weights * fit.common_factor.rows(first, waves.len())).norm() * fit.variance().sqrt()
        }),
    )
}

/// Coefficients, restricted or not, in the layout of the unrestricted fit.
pub struct Solution {
    pub dynamics: Dynamics,
    pub phi_se: Matrix,
    pub estimates: Vec<f64>,
    pub standard_errors: Vec<f64>,
    pub restrictions: usize,
}

impl PeriodicModel {
    pub fn new(
        y: &Series,
        options: &ParOptions,
        choice: Option<OrderChoice>,
        regressors: Regressors,
        unrestricted: &Fit,
        solution: Solution,
    ) -> Result<Self> {
        let Solution { dynamics, phi_se, estimates, standard_errors, restrictions } = solution;
        let order = dynamics.order();
        let layout = unrestricted.layout();
        let residuals = regressors.design(&y.values()[order..]).residuals(&layout, &estimates);
        let mut rss = vec![0.0; y.frequency()];
        for (row, residual) in residuals.iter().enumerate() {
            rss[y.season(order + row)] += residual * residual;
        }
        let by_season =
            rss.iter().zip(&unrestricted.seasons).map(|(&rss, season)| (rss, season.rows));
        let (loglik, variances) = match options.periodic_variance {
            true => (
                by_season.clone().map(|(rss, rows)| gaussian_loglik(rss, rows)).sum(),
                y.frequency(),
            ),
            false => (gaussian_loglik(rss.iter().sum(), residuals.len()), 1),
        };
        let named = layout.iter().zip(estimates.iter().zip(standard_errors));
        let weights = unrestricted.seasons.iter().map(|season| season.weight);
        Ok(Self {
            options: options.clone(),
            choice,
            root_moduli: dynamics.root_moduli()?,
            dynamics,
            phi_se,
            ma: Matrix::zeros(0, y.frequency()),
            ma_se: Matrix::zeros(0, y.frequency()),
            sigma: by_season.map(|(rss, rows)| (rss / rows as f64).sqrt()).collect(),
            terms: regressors.fitted_terms(&layout, &estimates),
            estimation: Estimation {
                series: y.clone(),
                residuals: residual_series(y, &residuals)?,
                predictions: None,
                estimates: named
                    .map(|(&k, (&value, se))| regressors.estimate(k, value, se))
                    .collect(),
                degrees_of_freedom: unrestricted.degrees_of_freedom() + restrictions,
                loglik,
                parameters: layout.len() - restrictions + variances,
                regressors,
                weights: options.periodic_variance.then(|| weights.collect()),
                dynamic_terms: order,
            },
        })
    }
}
