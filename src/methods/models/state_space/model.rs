//! Forecasts, samples and interpolation from a fitted model of components.

use super::cycle::with_best_period;
use super::fit::{Component, Components, fit_components, run_filter};
use super::system::Persistence;
use super::{Cycle, Specification};
use crate::base::error::Result;
use crate::data::{Label, Series};
use crate::methods::core::effects::{Effects, FittedEffects};
use crate::methods::core::estimates::Estimation;
use crate::methods::core::model::{NormalModel, Recipe};
use crate::methods::core::prediction::Normal;
use crate::methods::core::terms::Terms;
use crate::numeric::Matrix;
use crate::numeric::lanes::Sparse;
use crate::numeric::monte_carlo::{Engine, Stream};
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct ComponentOptions {
    pub specification: Specification,
    pub terms: Terms,
    /// A model with the same variances, whose estimates are tried before the usual starts.
    pub near: Option<Arc<Components>>,
}

/// The terms are added to the components, so they are effects already.
impl Recipe for ComponentOptions {
    type Fitted = Components;

    const HOLDS_EFFECTS: bool = true;

    fn fit(
        &self,
        y: &Series,
        effects: &Terms,
        engine: &Engine,
    ) -> Result<(Components, FittedEffects)> {
        let terms = self.terms.and(&effects.within(y));
        let fit = |specification: &Specification| {
            fit_components(y, specification, &terms, self.near.as_deref(), engine)
        };
        let model = match self.specification {
            Specification::Structural { trend, seasonal, cycle: Cycle::Searched(periods) } => {
                with_best_period(y, periods, |cycle| {
                    fit(&Specification::Structural { trend, seasonal, cycle })
                })?
            }
            _ => fit(&self.specification)?,
        };
        let listed = Terms::of(self.terms.extras.clone()).and(effects);
        let mut fitted = FittedEffects {
            effects: Effects::of(&listed, &model.estimation.series)?,
            ..FittedEffects::default()
        };
        let mut variances = Vec::new();
        while let Some(effect) = fitted.effects.list.get(variances.len()) {
            match model.estimation.estimates.iter().find(|estimate| estimate.name == effect.name) {
                Some(estimate) => {
                    fitted.estimates.push(estimate.value);
                    variances.push(estimate.se.powi(2));
                }
                None => fitted.effects.leave_out(variances.len()),
            }
        }
        // The filter carries their covariances into the forecasts itself.
        fitted.covariance = Matrix::from_diagonal(&variances.into());
        Ok((model, fitted))
    }

    fn terms(&self) -> Terms {
        self.terms.clone()
    }

    fn within(&self, y: &Series) -> Self {
        let mut within = Self { terms: self.terms.within(y), ..self.clone() };
        if let Specification::TimeVarying { regressors, .. } = &mut within.specification {
            *regressors =
                Terms::of_regressors(regressors).within(y).regressors().cloned().collect();
        }
        within
    }

    fn starting_from(&self, fitted: &Components) -> Self {
        Self { near: Some(Arc::new(fitted.clone())), ..self.clone() }
    }
}

impl Components {
    /// For each of the variances, the autoregressive coefficient of its part, if that is stationary.
    pub fn dampings(&self) -> Vec<Option<f64>> {
        let damping = |variance| match self.system.persistence_with(variance)? {
            Persistence::Diffuse => None,
            Persistence::Fixed(rho) => Some(rho),
            Persistence::Estimated(place) => Some(self.persistences[place]),
        };
        (0..self.variances.len()).map(damping).collect()
    }

    pub fn component(&self, name: &str) -> Option<&Component> {
        self.components.iter().find(|component| component.mean.name() == name)
    }
}

impl NormalModel for Components {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn marginal_correction(&self) -> f64 {
        self.marginal_correction
    }

    fn description(&self) -> String {
        let terms = if self.terms.count(1) > 0 {
            format!(" with {}", self.terms.in_a_sentence())
        } else {
            String::new()
        };
        self.specification.in_words() + &terms
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        let y = &self.estimation.series;
        let model = self.system.with(&self.parameters);
        let mut state = self.first_state.clone();
        let mut values = Vec::with_capacity(length);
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

    fn regressors(&self) -> Vec<Series> {
        self.specification.regressors().iter().chain(self.terms.regressors()).cloned().collect()
    }
}
