//! What every fitted model of one series can do.

use super::admissible::Admissibility;
use super::estimates::Estimation;
use super::prediction::Normal;
use super::terms::Terms;
use crate::data::Series;
use crate::error::Result;
use crate::numeric::monte_carlo::{Engine, Stream};

pub trait Model: Send + Sync {
    fn estimation(&self) -> &Estimation;

    /// "PAR(2) with seasonal", for the reports that build on the model.
    fn description(&self) -> String;

    /// A sample with normal shocks that starts where the data does.
    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series>;

    /// What follows `y`, which is on the data's calendar, by this model's parameters.
    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal>;

    /// Fits the same options to `y`, automatic choices included. Dated terms after its end are dropped.
    fn refit(&self, y: &Series, engine: &Engine) -> Result<Box<dyn Model>>;

    /// The same for a sample that was drawn from this model, whose estimates are then a good start.
    fn refit_own_sample(&self, y: &Series, engine: &Engine) -> Result<Box<dyn Model>> {
        self.refit(y, engine)
    }

    /// The other series that its forecasts take as known.
    fn regressors(&self) -> Vec<Series>;

    /// By default no terms drive a seasonal unit root.
    fn admissibility(&self) -> Result<Admissibility> {
        Ok(Admissibility::new(Vec::new(), &Terms::default()))
    }
}
