//! The periodic ARMA model φₛ(L)y = terms + θₛ(L)ε (Dua and Kumawat 2005, equation 2).
//!
//! Given the first values, φₛ(L)y less the terms is a moving average with a banded covariance. Its Cholesky
//! factor gives the Kalman filter's prediction errors, and given θ the rest is generalised least squares.

use super::par::{
    Order, OrderChoice, Par, ParOptions, PeriodicModel, by_lag_and_season, par_of_order_at_least,
};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::data::Series;
use crate::methods::core::dynamics::{Dynamics, season_before};
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::{Estimate, Estimation, gaussian_loglik, residual_series};
use crate::methods::core::model::Recipe;
use crate::methods::core::pattern::season_values;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::sample::{fewer_periodic_terms, require_length};
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::Terms;
use crate::methods::prepare::fit_after_removal;
use crate::numeric::Matrix;
use crate::numeric::banded::BandFactor;
use crate::numeric::dense::{add_scaled, sum_of_squares, triangularise};
use crate::numeric::least_squares::Design;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::optimise::finite_differences::{FiniteDifferences, MOST_MEASURED};

/// The search starts with the first MA lag at each of these in all seasons.
const STARTS: [f64; 3] = [0.0, -0.5, 0.5];
const MOST_STEPS: usize = 100;
/// The width of the differences that give the residuals' slopes in θ.
const NUDGE: f64 = 1e-6;
/// Observations that each season needs beyond its own coefficients.
const SPARE_A_SEASON: usize = 4;

#[derive(Debug, Clone)]
pub struct ParmaOptions {
    pub par: ParOptions,
    /// The lags of the shocks, at least one.
    pub ma: usize,
}

#[derive(Debug, Clone)]
pub struct Parma {
    pub model: PeriodicModel,
    /// The largest modulus of the moving average's roots over a year. From 1 on it is not invertible.
    pub ma_modulus: f64,
    pub noise: MovingAverage,
}

#[derive(Debug, Clone)]
pub struct MovingAverage {
    /// A row for each lag, a column for each season.
    theta: Matrix,
    /// The standard deviation of each season's shocks.
    pub sigma: Vec<f64>,
}

impl MovingAverage {
    /// A point holds θ, and then any logarithms of the later seasons' σ over the first one's.
    fn at(point: &[f64], lags: usize, seasons: usize) -> Self {
        let (theta, ratios) = point.split_at(lags * seasons);
        let sigma = |season: usize| {
            season
                .checked_sub(1)
                .and_then(|later| ratios.get(later))
                .map_or(1.0, |ratio| ratio.exp())
        };
        Self {
            theta: Matrix::from_column_slice(lags, seasons, theta),
            sigma: (0..seasons).map(sigma).collect(),
        }
    }

    /// The weight in a season's value of the standardised shock so many periods earlier.
    pub fn weight(&self, season: usize, lag: usize) -> f64 {
        let theta = if lag == 0 { 1.0 } else { self.theta[(lag - 1, season)] };
        theta * self.sigma[season_before(season, lag, self.sigma.len())]
    }

    /// Factorises the covariance of so many values.
    pub fn factor(&self, first_season: usize, rows: usize) -> Option<BandFactor> {
        let (lags, seasons) = self.theta.shape();
        let covariances = Matrix::from_fn(lags + 1, seasons, |back, season| {
            let earlier = season_before(season, back, seasons);
            (back..=lags)
                .map(|lag| self.weight(season, lag) * self.weight(earlier, lag - back))
                .sum()
        });
        BandFactor::new(rows, lags, |row, back| covariances[(back, (first_season + row) % seasons)])
    }
}

/// The regression of a pure autoregression, whose errors are now a moving average.
struct Problem<'a> {
    par: &'a Par,
    lags: usize,
    /// The size of the pure model's residuals.
    unit: f64,
    /// One for each of its coefficients, and then its residuals in that unit.
    columns: Vec<Vec<f64>>,
}

impl<'a> Problem<'a> {
    fn new(par: &'a Par, lags: usize) -> Self {
        let Estimation { regressors, residuals, .. } = &par.model.estimation;
        let design = regressors.design(residuals.values());
        let unit = (par.model.estimation.rss() / residuals.len() as f64).sqrt();
        let mut columns: Vec<Vec<f64>> =
            par.fit.layout().into_iter().map(|coefficient| design.column_of(coefficient)).collect();
        columns.push(residuals.values().iter().map(|residual| residual / unit).collect());
        Self { par, lags, unit, columns }
    }

    fn dated(&self) -> &Series {
        &self.par.model.estimation.residuals
    }

    fn noise(&self, point: &[f64]) -> MovingAverage {
        MovingAverage::at(point, self.lags, self.dated().frequency())
    }

    fn factor(&self, point: &[f64]) -> Option<BandFactor> {
        self.noise(point).factor(self.dated().season(0), self.dated().len())
    }

    /// −2·loglik over the rows, but for a constant.
    fn deviance(&self, point: &[f64]) -> Option<f64> {
        let factor = self.factor(point)?;
        let rows = self.dated().len();
        let mut triangle = self.columns.concat();
        triangle.chunks_exact_mut(rows).for_each(|column| factor.whiten(column));
        triangularise(&mut triangle, rows);
        let rss = triangle[(self.columns.len() - 1) * (rows + 1)].powi(2);
        Some((rss / rows as f64).ln() + factor.log_determinant() / rows as f64)
    }

    fn whitened_columns(&self, factor: &BandFactor) -> Vec<Vec<f64>> {
        let mut whitened = self.columns.clone();
        whitened.iter_mut().for_each(|column| factor.whiten(column));
        whitened
    }

    /// The series less its regression at the mean of some points.
    fn deviations_amid(&self, points: &[f64], size: usize) -> Option<Vec<f64>> {
        let mut centre = vec![0.0; size];
        let weight = size as f64 / points.len() as f64;
        points.chunks(size).for_each(|point| add_scaled(&mut centre, weight, point));
        let whitened = self.whitened_columns(&self.factor(&centre)?);
        Some(Design::of_last(&whitened).fit().ok()?.residuals(&Design::of_last(&self.columns)))
    }

    /// As [`Self::deviance`], but with the regression's coefficients held.
    fn deviance_of(&self, deviations: &[f64], point: &[f64]) -> Option<f64> {
        let factor = self.factor(point)?;
        let rows = deviations.len() as f64;
        let mut errors = deviations.to_vec();
        factor.whiten(&mut errors);
        Some((sum_of_squares(&errors) / rows).ln() + factor.log_determinant() / rows)
    }

    /// Finds the deviance at one point, or at the probes around one.
    fn deviances(&self, points: &[f64], values: &mut [f64]) {
        let size = points.len() / values.len();
        // Where the probes serve only for a gradient, one regression does for all: its coefficients are at
        // their optimum, so moving them would have no effect of the first order.
        let is_for_gradient = values.len() > 1 && size > MOST_MEASURED;
        let held = is_for_gradient.then(|| self.deviations_amid(points, size)).flatten();
        for (point, value) in points.chunks(size).zip(values) {
            let deviance = match &held {
                Some(deviations) => self.deviance_of(deviations, point),
                None => self.deviance(point),
            };
            *value = deviance.unwrap_or(f64::NAN);
        }
    }

    fn maximise(&self, engine: &Engine) -> Result<Vec<f64>> {
        let model = &self.par.model;
        let seasons = self.dated().frequency();
        let descend = |first_lag: f64| {
            let mut start: Vec<f64> = (0..self.lags * seasons)
                .map(|place| if place % self.lags == 0 { first_lag } else { 0.0 })
                .collect();
            if model.options.periodic_variance {
                start.extend(model.sigma[1..].iter().map(|sigma| (sigma / model.sigma[0]).ln()));
            }
            let deviances = |points: &[f64], values: &mut [f64]| match engine.check_interrupt() {
                Ok(()) => self.deviances(points, values),
                Err(_) => values.fill(f64::NAN),
            };
            let mut search = FiniteDifferences::new(deviances, start);
            search.descend(MOST_STEPS).then_some((search.value, search.point))
        };
        let best = STARTS.into_iter().filter_map(descend).min_by(|a, b| a.0.total_cmp(&b.0));
        engine.check_interrupt()?;
        best.map(|(_, point)| point).ok_or_else(|| self.failure("did not converge"))
    }

    fn failure(&self, what: &str) -> Error {
        Error::numerics(format!(
            "the periodic moving average of {} {what}",
            self.par.model.estimation.series.name()
        ))
        .advise([
            Advice::remark("the two sides may cancel"),
            Advice::LOWER_ORDER,
            Advice::lower("ma", "use a lower `ma`"),
            Advice::set("variance", "common"),
            Advice::FEWER_TERMS,
        ])
    }

    /// How the standardised prediction errors of `deviations` move with each θ.
    fn slopes(&self, point: &[f64], deviations: &[f64], errors: &[f64]) -> Option<Vec<Vec<f64>>> {
        let slope = |place: usize| {
            let mut moved_point = point.to_vec();
            let mut moved = deviations.to_vec();
            moved_point[place] += NUDGE;
            self.factor(&moved_point)?.whiten(&mut moved);
            Some(moved.iter().zip(errors).map(|(moved, error)| (moved - error) / NUDGE).collect())
        };
        (0..self.lags * self.dated().frequency()).map(slope).collect()
    }

    fn model_at(&self, point: &[f64]) -> Result<Parma> {
        let pure = &self.par.model;
        let dated = self.dated();
        let singular = || self.failure("is singular at its optimum");
        let y = &pure.estimation.series;
        let rows = dated.len();
        let count = self.columns.len() - 1;
        let mut noise = self.noise(point);
        let factor = self.factor(point).ok_or_else(singular)?;
        let mut whitened = self.whitened_columns(&factor);
        let fit = Design::of_last(&whitened).fit().map_err(|_| singular())?;
        let errors = fit.residuals(&Design::of_last(&whitened));
        let deviations = fit.residuals(&Design::of_last(&self.columns));

        // The Gauss–Newton regression gives the standard errors of all the coefficients together.
        whitened.truncate(count);
        whitened.extend(self.slopes(point, &deviations, &errors).ok_or_else(singular)?);
        let joint = Design::plain(whitened.iter().map(Vec::as_slice).collect(), &errors)
            .fit()
            .map_err(|_| singular())?;
        let spread = (fit.rss / joint.degrees_of_freedom() as f64).sqrt();
        let joint_se: Vec<f64> =
            joint.common_factor.row_iter().map(|row| spread * row.norm()).collect();
        let se: Vec<f64> = joint_se[..count].iter().map(|se| se * self.unit).collect();
        let mut values = self.par.fit.estimates();
        add_scaled(&mut values, self.unit, &fit.common);

        let layout = self.par.fit.layout();
        let named = &pure.estimation.regressors;
        let order = pure.dynamics.order();
        let mut estimates: Vec<Estimate> =
            (0..count).map(|k| named.estimate(layout[k], values[k], se[k])).collect();
        estimates.extend(noise.theta.iter().zip(&joint_se[count..]).enumerate().map(
            |(place, (&theta, &se))| {
                let name = format!(
                    "ma {} {}",
                    place % self.lags + 1,
                    y.calendar().season_name(place / self.lags)
                );
                Estimate::of_dynamics(name, theta, se)
            },
        ));
        let in_own_units = |column: &[f64]| -> Vec<f64> {
            (0..rows).map(|row| column[row] * self.unit * noise.sigma[dated.season(row)]).collect()
        };
        let residuals = residual_series(y, &in_own_units(&errors))?;
        let predictions: Vec<f64> = (0..rows)
            .map(|row| y.values()[order + row] - self.unit * errors[row] * factor.entry(row, 0))
            .collect();
        let checked_against = estimates
            .iter()
            .zip(&whitened)
            .map(|(estimate, column)| Column::new(estimate.name.clone(), in_own_units(column)))
            .collect();
        let shock_size = self.unit * (fit.rss / rows as f64).sqrt();
        noise.sigma.iter_mut().for_each(|sigma| *sigma *= shock_size);

        let dynamics = Dynamics { phi: by_lag_and_season(&self.par.fit, order, &values) };
        let root_mean_square =
            |values: Vec<f64>| (sum_of_squares(&values) / values.len() as f64).sqrt();
        let model = PeriodicModel {
            root_moduli: dynamics.root_moduli()?,
            dynamics,
            phi_se: by_lag_and_season(&self.par.fit, order, &se),
            ma: noise.theta.clone(),
            ma_se: Matrix::from_column_slice(self.lags, y.frequency(), &joint_se[count..]),
            sigma: (0..y.frequency())
                .map(|season| root_mean_square(season_values(&residuals, season)))
                .collect(),
            terms: named.fitted_terms(&layout, &values),
            estimation: Estimation {
                series: y.clone(),
                predictions: Some(residual_series(y, &predictions)?),
                residuals,
                estimates,
                degrees_of_freedom: joint.degrees_of_freedom(),
                loglik: gaussian_loglik(fit.rss * self.unit.powi(2), rows)
                    - factor.log_determinant() / 2.0,
                parameters: count + point.len() + 1,
                regressors: Regressors {
                    by_season: Vec::new(),
                    common: checked_against,
                    ..named.clone()
                },
                weights: pure
                    .options
                    .periodic_variance
                    .then(|| noise.sigma.iter().map(|sigma| sigma.recip()).collect()),
                dynamic_terms: order + self.lags,
            },
            options: pure.options.clone(),
            choice: None,
        };
        Ok(Parma { model, ma_modulus: Dynamics { phi: -&noise.theta }.root_moduli()?[0], noise })
    }
}

impl ParmaOptions {
    fn needed(&self, order: usize, seasons: usize) -> usize {
        order + seasons * (order + self.ma + self.par.terms.count_per_season() + SPARE_A_SEASON)
    }

    fn fit_at_order(&self, y: &Series, order: usize, engine: &Engine) -> Result<Parma> {
        let method = format!(
            "a periodic ARMA({order}, {}) with {}",
            self.ma,
            self.par.terms.in_a_sentence()
        );
        require_length(
            y,
            self.needed(order, y.frequency()),
            &method,
            [
                Advice::LONGER_SAMPLE,
                Advice::LOWER_ORDER.than(order),
                Advice::lower("ma", "use a lower `ma`"),
                fewer_periodic_terms(&self.par.terms, y.frequency()),
            ],
        )?;
        let par = par_of_order_at_least(
            y,
            &ParOptions { order: Order::Fixed(order), ..self.par.clone() },
            1,
        )?;
        par.model
            .estimation
            .regressors
            .require_room_for(4 * (par.fit.coefficient_count() + self.ma * y.frequency()))?;
        let problem = Problem::new(&par, self.ma);
        problem.model_at(&problem.maximise(engine)?)
    }

    /// A moving average stands for many lags, so the pure autoregression's order is the highest candidate.
    /// The order grows while that improves the criterion, on the rows of that highest one.
    fn choose_order(
        &self,
        y: &Series,
        criterion: Criterion,
        engine: &Engine,
    ) -> Result<OrderChoice> {
        let pure = par_of_order_at_least(y, &self.par, 1)?.model;
        let y = &pure.estimation.series;
        let max = (1..=pure.dynamics.order())
            .rfind(|&order| y.len() >= self.needed(order, y.frequency()))
            .unwrap_or(1);
        let mut best = (f64::INFINITY, 1);
        let mut tried = 1;
        for order in (1..=max).filter(|_| max > 1) {
            let rows = y.sibling(y.label().clone(), max - order, &y.values()[max - order..])?;
            let fitted = Error::tolerate(self.within(&rows).fit_at_order(&rows, order, engine))?;
            let score = fitted
                .map_or(f64::INFINITY, |candidate| candidate.model.estimation.criterion(criterion));
            tried = order;
            if score < best.0 {
                best = (score, order);
            } else if order >= best.1 + 2 {
                break;
            }
        }
        Ok(OrderChoice {
            criterion,
            max: tried,
            by_criterion: best.1,
            order: best.1,
            next_lag: None,
        })
    }

    fn fit_without_effects(&self, y: &Series, engine: &Engine) -> Result<Parma> {
        if self.par.harmonics.is_some() {
            bail!(
                "a periodic moving average cannot be combined with `harmonics`";
                "leave one of them out"
            );
        }
        if self.ma * y.frequency() > limits::ARMA_COEFFICIENTS {
            bail!(
                "{} MA coefficients are past the limit of {}",
                self.ma * y.frequency(),
                limits::ARMA_COEFFICIENTS;
                [Advice::lower("ma", "lower `ma`"), Advice::plain("use `arima`")]
            );
        }
        y.require_no_gaps()?;
        match self.par.order {
            Order::Fixed(order) => self.fit_at_order(y, order, engine),
            Order::Auto { criterion, .. } => {
                let choice = self.choose_order(y, criterion, engine)?;
                let mut fitted = self.fit_at_order(y, choice.order, engine)?;
                fitted.model.choice = Some(choice);
                Ok(fitted)
            }
        }
    }
}

impl Recipe for ParmaOptions {
    type Fitted = Parma;

    fn fit(&self, y: &Series, effects: &Terms, engine: &Engine) -> Result<(Parma, FittedEffects)> {
        fit_after_removal(y, effects, engine, |y| self.fit_without_effects(y, engine))
    }

    fn terms(&self) -> Terms {
        self.par.terms.clone()
    }

    fn within(&self, y: &Series) -> Self {
        Self { par: self.par.within(y), ma: self.ma }
    }
}
