//! Forecasts, samples and interpolation from a fitted model of components.

use super::fit::{Component, Components, fit_components, fit_from, run_filter};
use crate::data::{Label, Series};
use crate::error::Result;
use crate::methods::estimates::Estimation;
use crate::methods::model::Model;
use crate::methods::prediction::Normal;
use crate::numeric::lanes::Sparse;
use crate::numeric::monte_carlo::{Engine, Stream};

impl Components {
    pub fn component(&self, name: &str) -> Option<&Component> {
        self.components.iter().find(|component| component.mean.name() == name)
    }

    /// The series with each gap filled by its mean given all the observations.
    pub fn interpolated(&self) -> Result<Series> {
        let y = &self.estimation.series;
        let values = y
            .values()
            .iter()
            .zip(self.signal.mean.values())
            .map(|(&value, &mean)| if value.is_nan() { mean } else { value });
        y.sibling(y.label().clone(), 0, &values.collect::<Vec<_>>())
    }
}

impl Model for Components {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn description(&self) -> String {
        let terms =
            if self.terms.count(1) > 0 { format!(" with {}", self.terms) } else { String::new() };
        self.specification.in_words() + &terms
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        let (y, model) = (&self.estimation.series, self.system.with(&self.parameters));
        let (mut state, mut values) = (self.first_state.clone(), Vec::with_capacity(length));
        for index in (y.indices().start..).take(length) {
            let signal = self.system.loadings(y.calendar(), index..index + 1)?[0].times(&state, 1);
            values.push(
                self.scaling.centre
                    + self.scaling.unit
                        * (signal + model.irregular_variance.sqrt() * stream.normal()),
            );
            let next = |(i, row): (usize, &Sparse)| {
                row.times(&state, 1) * model.damping[i].unwrap_or(1.0)
                    + model.state_variances[i].sqrt() * stream.normal()
            };
            state = model.transition.iter().enumerate().map(next).collect();
        }
        y.sibling(Label::unnamed(), 0, &values)
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        let loadings = self
            .system
            .loadings(y.calendar(), y.indices().start..y.indices().end + horizon as i64)?;
        let model = self.system.with(&self.parameters);
        let (_, mut filter) =
            run_filter(y, &self.system, &model, &self.scaling.apply(y), &loadings)?;
        let ahead = loadings[y.len()..].iter().map(|loading| {
            let (mean, variance) = filter.predict(loading);
            filter.step(f64::NAN, loading);
            (self.scaling.centre + self.scaling.unit * mean, self.scaling.unit * variance.sqrt())
        });
        let (mean, se) = ahead.unzip();
        Ok(Normal { mean, se })
    }

    fn refit(&self, y: &Series, engine: &Engine) -> Result<Box<dyn Model>> {
        Ok(Box::new(fit_components(y, &self.specification, &self.terms.within(y), engine)?))
    }

    fn refit_own_sample(&self, y: &Series, engine: &Engine) -> Result<Box<dyn Model>> {
        Ok(Box::new(fit_from(y, &self.specification, &self.terms, Some(self), engine)?))
    }

    fn regressors(&self) -> Vec<Series> {
        self.specification.regressors().iter().chain(self.terms.regressors()).cloned().collect()
    }
}
