//! What models of one series can do.
//!
//! A family of models is a [`Recipe`] that fits a [`NormalModel`]. `Treated` wraps that
//! in effects, outliers and a transform, and is then a [`Model`], and so a [`Forecaster`].

use std::sync::Arc;

use super::admissible::Admissibility;
use super::effects::FittedEffects;
use super::estimates::Estimation;
use super::prediction::{Normal, Prediction};
use super::terms::{Outlier, Terms};
use crate::base::error::Result;
use crate::data::Series;
use crate::numeric::monte_carlo::{Engine, Stream};

/// All that `forecast` and `compare` need.
pub trait Forecaster: Send + Sync {
    /// What it was fitted to, in the units of the data.
    fn series(&self) -> &Series;

    /// "PAR(2) with seasonal", for the reports that build on it.
    fn description(&self) -> String;

    /// What follows `y`, which is on the data's calendar, by the estimates that it has.
    fn predict(&self, y: &Series, horizon: usize) -> Result<Prediction>;

    /// Fits the same options to `y`, automatic choices included, without the terms that `y` cannot show.
    fn refit(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>>;

    /// Like [`Self::refit`] for its own series with a few more values. It may search only near its estimates.
    fn update(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        self.refit(y, engine)
    }

    /// `y` without the passing events among its values that are newer than the fit, and all the events there. `None` if
    /// there are none, or if the fit did not search for outliers either.
    fn screened(&self, _y: &Series, _engine: &Engine) -> Result<Option<(Series, Vec<Outlier>)>> {
        Ok(None)
    }

    /// The other series that its forecasts take as known.
    fn regressors(&self) -> Vec<Series>;

    /// What a user must know before believing its forecasts of so many periods after `y`.
    fn warnings(&self, y: &Series, horizon: usize) -> Vec<String>;

    fn as_model(&self) -> Option<&dyn Model> {
        None
    }

    /// How its intervals come about, where they are not a single model's.
    fn intervals_in_words(&self) -> Option<&'static str> {
        None
    }

    /// A copy that another forecaster can keep.
    fn shared(&self) -> Arc<dyn Forecaster>;
}

/// A forecaster that has a likelihood, and can be simulated.
pub trait Model: Forecaster {
    fn estimation(&self) -> &Estimation;

    /// A sample with normal shocks that starts where the data does.
    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series>;

    /// Like [`Forecaster::refit`], for a sample from this model, whose estimates are then a good start.
    fn refit_own_sample(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>>;

    fn admissibility(&self) -> Result<Admissibility>;
}

/// A fitted model of a series that is transformed already, and has normal forecast errors.
pub trait NormalModel: Send + Sync {
    fn estimation(&self) -> &Estimation;

    fn estimation_mut(&mut self) -> &mut Estimation;

    fn description(&self) -> String;

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series>;

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal>;

    fn regressors(&self) -> Vec<Series>;

    /// By default no terms drive a seasonal unit root.
    fn admissibility(&self) -> Result<Admissibility> {
        Ok(Admissibility::new(Vec::new(), &Terms::default(), 1))
    }

    /// Added to a diffuse log-likelihood, it gives the marginal one, which can be compared across models.
    fn marginal_correction(&self) -> f64 {
        0.0
    }

    fn forecast_warnings(&self) -> Vec<String> {
        Vec::new()
    }
}

/// The options of a family of models, which can be fitted to any series.
pub trait Recipe: Clone + Send + Sync + 'static {
    type Fitted: NormalModel + Clone;

    /// The fitted model holds the effects as terms of its own. Otherwise it describes the series less them.
    const HOLDS_EFFECTS: bool = false;

    fn fit(
        &self,
        y: &Series,
        effects: &Terms,
        engine: &Engine,
    ) -> Result<(Self::Fitted, FittedEffects)>;

    /// The terms of its equation.
    fn terms(&self) -> Terms;

    /// Without the terms that `y` cannot show.
    fn within(&self, y: &Series) -> Self;

    /// `None` if the family has no search of its own.
    fn find_outliers(
        &self,
        _y: &Series,
        _effects: &Terms,
        _engine: &Engine,
    ) -> Option<Result<Vec<Outlier>>> {
        None
    }

    /// For the series that `fitted` describes with a few more values, whose estimates will be near.
    fn following(&self, _fitted: &Self::Fitted) -> Self {
        self.clone()
    }

    /// For a series that is known to be like the one that `fitted` describes.
    fn starting_from(&self, _fitted: &Self::Fitted) -> Self {
        self.clone()
    }
}

/// For each season, the change over a year in the forecasts so many years ahead.
pub fn yearly_changes(model: &dyn Model, years: usize) -> Result<Vec<f64>> {
    let y = &model.estimation().series;
    let seasons = model.estimation().series.frequency();
    let path = model.predict(y, years * seasons)?.medians();
    let mut changes = vec![0.0; seasons];
    for ahead in path.len() - seasons..path.len() {
        changes[y.season(y.len() + ahead)] = path[ahead] - path[ahead - seasons];
    }
    Ok(changes)
}
