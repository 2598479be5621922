//! Periodic autoregressions as models to forecast from.

use super::{Growth, Par, ParOptions, PeriodicModel, Piar, Process, par, piar};
use crate::data::Series;
use crate::error::Result;
use crate::methods::admissible::Admissibility;
use crate::methods::estimates::Estimation;
use crate::methods::model::Model;
use crate::methods::prediction::Normal;
use crate::numeric::monte_carlo::{Engine, Stream};
use crate::words::counted;

impl PeriodicModel {
    /// With the maximum-likelihood standard deviation of each season's shocks.
    fn process(&self) -> Process {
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

    fn options_for(&self, y: &Series) -> ParOptions {
        ParOptions { terms: self.options.terms.within(y), ..self.options.clone() }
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
            self.options.terms,
            harmonics.unwrap_or_default(),
            choice.unwrap_or_default()
        )
    }
}

/// The part of [`Model`] that does not depend on whether roots are imposed.
macro_rules! by_the_fitted_dynamics {
    () => {
        fn estimation(&self) -> &Estimation {
            &self.model.estimation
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

impl Model for Par {
    by_the_fitted_dynamics!();

    fn description(&self) -> String {
        self.model.description(&format!("PAR({})", self.model.dynamics.order()))
    }

    fn refit(&self, y: &Series, _: &Engine) -> Result<Box<dyn Model>> {
        Ok(Box::new(par(y, &self.model.options_for(y))?))
    }

    fn admissibility(&self) -> Result<Admissibility> {
        Ok(Admissibility::new(Vec::new(), &self.model.options.terms))
    }
}

impl Model for Piar {
    by_the_fitted_dynamics!();

    fn description(&self) -> String {
        let growth = if self.growth == Growth::Linear { " and linear growth" } else { "" };
        self.model.description(&format!(
            "PIAR({}) of {}{growth}",
            self.model.dynamics.order(),
            counted(self.roots, "unit root")
        ))
    }

    fn refit(&self, y: &Series, engine: &Engine) -> Result<Box<dyn Model>> {
        Ok(Box::new(piar(
            y,
            &super::PiarOptions {
                par: self.model.options_for(y),
                roots: self.roots,
                growth: self.growth,
            },
            engine,
        )?))
    }

    fn admissibility(&self) -> Result<Admissibility> {
        Ok(Admissibility::new(
            self.model.dynamics.root_frequencies(self.roots)?,
            &self.model.options.terms,
        ))
    }
}
