//! Draws series from a fitted ARIMA model for the null of a test, with each season's own variance.

use super::polynomials::Polynomials;
use super::{Arima, Factors, moving_average_factors};
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::pattern::season_values;
use crate::numeric::dense::{in_units_of_largest, sum_of_squares};
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::{filtered, integrate};
use crate::numeric::robust::spread_differs_p;

const SEASONAL_VARIANCE_LEVEL: f64 = 0.1;
/// A likelihood ratio against an MA coefficient of −1 that one true null in eight exceeds.
const CANCELS_BELOW: f64 = 1.0;

#[derive(Debug, Clone)]
pub struct Sampler {
    /// Both from lag 0.
    ar: Vec<f64>,
    ma: Vec<f64>,
    /// The standard deviation of each season's shocks, from the season of a sample's first value.
    sigmas: Vec<f64>,
}

impl Sampler {
    /// Samples begin in `first_season`, and their shocks have the sizes of `residuals`. The seasons get
    /// their own only on some evidence, since chance differences would make a test too cautious.
    pub fn new(polynomials: &Polynomials, residuals: &Series, first_season: usize) -> Self {
        let seasons = residuals.frequency();
        let [ar, ma] = polynomials.expanded(seasons);
        let by_season: Vec<Vec<f64>> = (0..seasons)
            .map(|offset| season_values(residuals, (first_season + offset) % seasons))
            .collect();
        let size = |values: &Vec<f64>| (sum_of_squares(values) / values.len().max(1) as f64).sqrt();
        let sigmas = match spread_differs_p(&by_season) <= SEASONAL_VARIANCE_LEVEL {
            true => by_season.iter().map(size).collect(),
            false => vec![size(&by_season.concat()); seasons],
        };
        Self { ar: [1.0].into_iter().chain(ar.iter().map(|phi| -phi)).collect(), ma, sigmas }
    }

    /// For samples on the dates of a working model's series. An MA factor that may as well undo its
    /// difference does so exactly, so that the samples have no unit root that the data do not ask for.
    pub fn of_working_model(model: &Arima, engine: &Engine) -> Result<Self> {
        let y = &model.estimation.series;
        let mut polynomials = model.polynomials.clone();
        if let Some(Factors { regular, seasonal, .. }) =
            moving_average_factors(y, model.parts[0].ar.len(), engine)?
        {
            for (coefficients, factor) in polynomials.ma.iter_mut().zip([Some(regular), seasonal]) {
                if factor.is_some_and(|factor| factor.against_cancelling < CANCELS_BELOW) {
                    coefficients.fill(-1.0);
                }
            }
        }
        Ok(Self::new(&polynomials, &model.estimation.residuals, y.season(0)))
    }

    pub fn has_seasonal_variances(&self) -> bool {
        self.sigmas.iter().any(|&sigma| sigma != self.sigmas[0])
    }

    /// The ARMA part, with no shocks before the sample.
    pub fn draw_from_rest(&self, length: usize, stream: &mut Stream) -> Vec<f64> {
        let mut shocks = vec![0.0; self.ma.len() - 1];
        shocks.extend(
            stream
                .normals(length)
                .iter()
                .zip(self.sigmas.iter().cycle())
                .map(|(shock, sigma)| shock * sigma),
        );
        let mut values = filtered(&shocks, &self.ma);
        integrate(&mut values, &self.ar);
        values
    }

    /// The same after it has run long enough to forget its start.
    pub fn draw_stationary(&self, length: usize, stream: &mut Stream) -> Vec<f64> {
        let burn_in =
            (self.ma.len() + 50 * (self.ar.len() - 1)).next_multiple_of(self.sigmas.len());
        self.draw_from_rest(burn_in + length, stream).split_off(burn_in)
    }

    /// For the random streams. Separate samples get separate draws; rounding keeps units from changing them.
    pub fn streams(&self, key: Key) -> Key {
        let numbers =
            self.ar.iter().chain(&self.ma).copied().chain(in_units_of_largest(&self.sigmas));
        key.all(numbers.map(|number| (number * 100.0).round() as i64 as u64))
    }

    pub fn design(&self, key: Key) -> Key {
        key.numbers(self.ar.iter().chain(&self.ma).chain(&self.sigmas))
    }
}
