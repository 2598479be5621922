//! The regressions behind a periodic autoregression, on plain values, so that the user's data and
//! every simulated sample go through the same steps.

use super::par::{Order, OrderChoice, ParOptions};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::stat::{Criterion, Stat};
use crate::numeric::fourier::waves;
use crate::numeric::least_squares::{Decomposition, Design, Failure, Fit};
use crate::numeric::monte_carlo::Key;
use crate::numeric::summary::position_of_least;

#[derive(Debug, Clone)]
pub struct Setup {
    /// The terms for each order, since an order decides which rows there are.
    terms: Vec<Option<Regressors>>,
    /// With harmonics, each wave's name and its value in each season.
    pub waves: Option<Vec<(String, Vec<f64>)>>,
    pub order: Order,
    pub periodic_variance: bool,
}

pub fn harmonic_waves(harmonics: usize, seasons: usize) -> Vec<(String, Vec<f64>)> {
    let named = |cycles: usize| {
        let name =
            move |kind| if cycles == 0 { "mean".to_string() } else { format!("{kind} {cycles}") };
        ["cos", "sin"].map(name).into_iter().zip(waves(cycles, seasons))
    };
    (0..=harmonics).flat_map(named).collect()
}

impl Setup {
    /// `order` must have its largest candidate filled in.
    pub fn new(y: &Series, options: &ParOptions, order: Order) -> Result<Self> {
        let (lowest, highest) = match order {
            Order::Fixed(order) => (order, order),
            Order::Auto { max, .. } => (1, max.unwrap_or(1)),
        };
        let each_order = (highest + 1 - lowest) * options.terms.count_per_season();
        Regressors::new(y.calendar(), y.indices()).require_room_for(each_order + highest)?;
        let terms = (0..=highest)
            .map(|order| (order >= lowest).then(|| options.terms.columns(y, order)).transpose());
        Ok(Self {
            terms: terms.collect::<Result<_>>()?,
            waves: options.harmonics.map(|harmonics| harmonic_waves(harmonics, y.frequency())),
            order,
            periodic_variance: options.periodic_variance,
        })
    }

    /// Adds to `key` all that a simulation through this setup depends on.
    pub fn key(&self, key: Key) -> Key {
        let criterion = match self.order {
            Order::Fixed(_) => 0,
            Order::Auto { criterion, .. } => 1 + criterion as usize,
        };
        let key = key.sizes([self.highest_order(), criterion, self.periodic_variance.into()]);
        self.terms.iter().flatten().take(1).fold(key, |key, terms| terms.key(key))
    }

    pub fn highest_order(&self) -> usize {
        self.terms.len() - 1
    }

    pub fn terms(&self, order: usize) -> &Regressors {
        self.terms[order].as_ref().expect("the terms of every candidate order are prepared")
    }

    /// The terms and the lags, named.
    pub fn regressors(&self, y: &[f64], order: usize) -> Regressors {
        let mut regressors = self.terms(order).clone();
        for lag in 1..=order {
            let lagged = &y[order - lag..y.len() - lag];
            let Some(waves) = &self.waves else {
                regressors.by_season.push(Column::new(format!("lag {lag}"), lagged.to_vec()));
                continue;
            };
            for (name, wave) in waves {
                let season = |index| regressors.calendar.season(index);
                let values = lagged
                    .iter()
                    .zip(regressors.rows.clone())
                    .map(|(y, index)| y * wave[season(index)]);
                regressors.common.push(Column::new(format!("lag {lag} {name}"), values.collect()));
            }
        }
        regressors
    }

    pub fn decompose(&self, y: &[f64], order: usize) -> Result<Decomposition, Failure> {
        if self.waves.is_some() {
            return self.regressors(y, order).design(&y[order..]).decompose();
        }
        let mut design: Design = self.terms(order).design(&y[order..]);
        design.by_season.extend((1..=order).map(|lag| &y[order - lag..]));
        let decomposition = design.decompose()?;
        // A lag that is zero throughout a season would silently lose its coefficient.
        match decomposition.absent_from(design.by_season.len() - order) {
            Some(coefficient) => Err(Failure::Collinear(coefficient)),
            None => Ok(decomposition),
        }
    }

    /// The RSS and the number of coefficients at a lower order, on the rows of `decomposed_order`.
    fn nested(
        &self,
        decomposition: &Decomposition,
        decomposed_order: usize,
        order: usize,
    ) -> (f64, usize) {
        let terms = self.terms(decomposed_order);
        let (by_season, common) = match &self.waves {
            Some(waves) => (terms.by_season.len(), terms.common.len() + order * waves.len()),
            None => (terms.by_season.len() + order, terms.common.len()),
        };
        (decomposition.rss(by_season, common, None), decomposition.coefficients(by_season, common))
    }

    /// A failure comes with the order at which it happened.
    pub fn choose_order(
        &self,
        y: &[f64],
        criterion: Criterion,
    ) -> Result<OrderChoice, (usize, Failure)> {
        let max = self.highest_order();
        let decompose = |order| self.decompose(y, order).map_err(|failure| (order, failure));
        let largest = decompose(max)?;
        let score = |order| {
            let (rss, coefficients) = self.nested(&largest, max, order);
            criterion.of_regression(rss, largest.rows(), coefficients)
        };
        let test_of_lag = |next: usize| {
            let larger = decompose(next)?;
            let [(restricted, fewer), (rss, more)] =
                [next - 1, next].map(|order| self.nested(&larger, next, order));
            Ok(Stat::f_test(restricted, rss, more - fewer, larger.rows() - more))
        };
        OrderChoice::raised(
            criterion,
            max,
            1 + position_of_least((1..=max).map(score)),
            test_of_lag,
        )
    }

    /// Least squares, with each season weighted by 1/σ if the variance is periodic.
    pub fn fit(&self, y: &[f64], order: usize) -> Result<Fit, FitFailure> {
        let decomposition = self.decompose(y, order)?;
        let mut fit = decomposition.fit(None)?;
        if !self.periodic_variance {
            return Ok(fit);
        }
        let pooled = fit.rss / fit.rows as f64;
        for _ in 0..2000 {
            let variances = fit.seasons.iter().map(|season| season.rss / season.rows as f64);
            if let Some(season) = variances
                .clone()
                .position(|variance| variance.is_nan() || variance < 1e-14 * pooled)
            {
                return Err(FitFailure::VanishingVariance(season));
            }
            let weights: Vec<f64> = variances.map(|variance| variance.sqrt().recip()).collect();
            let has_settled = fit
                .seasons
                .iter()
                .zip(&weights)
                .all(|(old, new)| (old.weight / new - 1.0).abs() < 1e-11);
            if has_settled {
                return Ok(fit);
            }
            fit = decomposition.fit(Some(&weights))?;
        }
        Err(FitFailure::UnsettledVariances)
    }
}

#[derive(Debug, Clone, Copy)]
pub enum FitFailure {
    LeastSquares(Failure),
    VanishingVariance(usize),
    UnsettledVariances,
}

impl From<Failure> for FitFailure {
    fn from(failure: Failure) -> Self {
        Self::LeastSquares(failure)
    }
}

impl FitFailure {
    pub fn explain(self, regressors: &Regressors, y: &Series) -> Error {
        let message = match self {
            Self::LeastSquares(failure) => return regressors.explain(failure, y),
            Self::VanishingVariance(season) => format!(
                "the model fits {} exactly in {}, so that season has no variance to weight by",
                y.name(),
                y.calendar().season_name(season)
            ),
            Self::UnsettledVariances => {
                format!("the seasons' variances of {} did not converge", y.name())
            }
        };
        Error::numerics(message).advise([
            Advice::set("variance", "common"),
            Advice::LOWER_ORDER,
            Advice::LONGER_SAMPLE,
        ])
    }
}
