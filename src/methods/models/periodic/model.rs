//! Periodic autoregressions as models to forecast from.

use super::effects::par_with_effects;
use super::piar::piar;
use super::{Growth, Par, ParOptions, PeriodicModel, Piar, PiarOptions};
use crate::base::error::Result;
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::admissible::Admissibility;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::Estimation;
use crate::methods::core::model::{NormalModel, Recipe};
use crate::methods::core::prediction::Normal;
use crate::methods::core::process::Process;
use crate::methods::core::terms::Terms;
use crate::numeric::monte_carlo::{Engine, Stream};

impl PeriodicModel {
    /// With the maximum-likelihood standard deviation of each season's shocks, and without any moving average.
    pub fn process(&self) -> Process {
        let pooled = (self.estimation.rss() / self.estimation.nobs() as f64).sqrt();
        let sigma = if self.options.periodic_variance {
            self.sigma.clone()
        } else {
            vec![pooled; self.sigma.len()]
        };
        Process::continuing(
            &self.estimation.series,
            self.dynamics.clone(),
            sigma,
            self.terms.clone(),
        )
    }

    /// Also says how the order was chosen, since tests of the model repeat that.
    fn description(&self, name: &str) -> String {
        let choice = self.choice.map(|choice| {
            format!(
                ", order chosen by {} and F tests from 1 to {}",
                choice.criterion.name(),
                choice.max
            )
        });
        let harmonics =
            self.options.harmonics.map(|harmonics| format!(", {}", counted(harmonics, "harmonic")));
        let variance = if self.options.periodic_variance { ", periodic variance" } else { "" };
        format!(
            "{name} with {}{variance}{}{}",
            self.options.terms.in_a_sentence(),
            harmonics.unwrap_or_default(),
            choice.unwrap_or_default()
        )
    }
}

/// The part of [`NormalModel`] that does not depend on whether roots are imposed.
macro_rules! by_the_fitted_dynamics {
    () => {
        fn estimation(&self) -> &Estimation {
            &self.model.estimation
        }

        fn estimation_mut(&mut self) -> &mut Estimation {
            &mut self.model.estimation
        }

        fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
            self.model.process().draw(length, stream)
        }

        fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
            self.model.process().predict(y, horizon)
        }

        fn regressors(&self) -> Vec<Series> {
            self.model.options.terms.regressors().cloned().collect()
        }
    };
}

impl NormalModel for Par {
    by_the_fitted_dynamics!();

    fn description(&self) -> String {
        self.model.description(&format!("PAR({})", self.model.dynamics.order()))
    }

    fn admissibility(&self) -> Result<Admissibility> {
        Ok(Admissibility::new(Vec::new(), &self.model.options.terms, self.model.dynamics.seasons()))
    }
}

impl NormalModel for Piar {
    by_the_fitted_dynamics!();

    fn description(&self) -> String {
        let growth = if self.growth == Growth::Linear { " and linear growth" } else { "" };
        self.model.description(&format!(
            "PIAR({}) of {}{growth}",
            self.model.dynamics.order(),
            counted(self.roots, "unit root")
        ))
    }

    fn forecast_warnings(&self) -> Vec<String> {
        let warning = "the unit root adds up this model's trends to quadratic growth, so long \
            forecasts accelerate without limit; `piar` with `growth linear` rules that out";
        self.has_quadratic_growth().then(|| warning.into()).into_iter().collect()
    }

    fn admissibility(&self) -> Result<Admissibility> {
        Ok(Admissibility::new(
            self.model.dynamics.root_frequencies(self.roots)?,
            &self.model.options.terms,
            self.model.dynamics.seasons(),
        ))
    }
}

impl Recipe for ParOptions {
    type Fitted = Par;

    fn fit(&self, y: &Series, effects: &Terms, engine: &Engine) -> Result<(Par, FittedEffects)> {
        par_with_effects(y, self, effects, 1, None, engine)
    }

    fn terms(&self) -> Terms {
        self.terms.clone()
    }

    fn within(&self, y: &Series) -> Self {
        Self { terms: self.terms.within(y), ..self.clone() }
    }
}

/// The effects are those of the unrestricted model, like the order and the weights.
impl Recipe for PiarOptions {
    type Fitted = Piar;

    fn fit(&self, y: &Series, effects: &Terms, engine: &Engine) -> Result<(Piar, FittedEffects)> {
        if effects.is_empty() {
            return Ok((piar(y, self, engine)?, FittedEffects::default()));
        }
        self.require_room_for_roots(y)?;
        let near = self.near.as_ref().map(|near| &near.effects);
        let (par, effects) = par_with_effects(y, &self.par, effects, self.roots, near, engine)?;
        let mut piar = piar(
            &par.model.estimation.series,
            &Self { par: par.model.options, ..self.clone() },
            engine,
        )?;
        piar.model.estimation.count_coefficients(effects.estimates.len());
        piar.optimum.effects = effects.clone();
        Ok((piar, effects))
    }

    fn terms(&self) -> Terms {
        self.par.terms.clone()
    }

    fn within(&self, y: &Series) -> Self {
        Self { par: self.par.within(y), ..self.clone() }
    }

    fn following(&self, fitted: &Piar) -> Self {
        Self { near: Some(fitted.optimum.clone()), ..self.clone() }
    }
}
