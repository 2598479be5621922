//! The seasonal error-correction model as one to forecast from.

use std::sync::Arc;

use super::{Vecm, seasonal_vecm};
use crate::base::error::{Result, bail};
use crate::base::words::{counted, joined};
use crate::data::Series;
use crate::methods::core::regressors::Regressors;
use crate::methods::core::sample::common_span;
use crate::methods::core::terms::Terms;
use crate::methods::multivariate::systems::SystemModel;
use crate::methods::multivariate::systems::process::Process;
use crate::methods::multivariate::systems::regression::Regression;
use crate::numeric::monte_carlo::Engine;

impl SystemModel for Vecm {
    fn series(&self) -> &[Series] {
        &self.sample.series
    }

    fn terms(&self) -> &Terms {
        &self.sample.options.terms
    }

    fn description(&self) -> String {
        let intercepts = if self.options.restricts_intercepts {
            ", the seasonal intercepts restricted"
        } else {
            ""
        };
        format!(
            "seasonal VECM of ranks [{}] with {} and {}{intercepts}",
            joined(&self.ranks, ", "),
            counted(self.sample.lags, "lag"),
            self.sample.options.terms.in_a_sentence()
        )
    }

    fn process(&self) -> &Process {
        &self.process
    }

    fn residuals(&self) -> &[Series] {
        &self.residuals
    }

    /// An equilibrium error is on average shared among the equations.
    fn regressors(&self) -> (&Regressors, usize) {
        let errors: usize = self.relations.iter().map(|relation| relation.loadings.ncols()).sum();
        (&self.regressors, self.sample.lags + errors / self.sample.series.len())
    }

    fn refit(&self, series: &[Series], engine: &Engine) -> Result<Arc<dyn SystemModel>> {
        if self.free_vectors.is_none() {
            bail!(
                "a model with restricted vectors cannot be estimated again";
                "use the one from `seasonal_vecm`"
            );
        }
        let series = common_span(series)?;
        let mut options = self.options.clone();
        (options.system.lags, options.system.terms) =
            (self.asked_lags, options.system.terms.within(&series[0]));
        Ok(Arc::new(seasonal_vecm(&series, &options, engine)?))
    }

    fn refit_own_sample(&self, series: Vec<Series>) -> Result<Arc<dyn SystemModel>> {
        let regression = Regression { series, ..self.regression.clone() };
        let problem = self.problem_of(&regression)?;
        Ok(Arc::new(Self::at(
            &problem,
            &problem.maximise()?,
            regression,
            self.options.clone(),
            self.scales.clone(),
        )?))
    }

    fn shared(&self) -> Arc<dyn SystemModel> {
        Arc::new(self.clone())
    }
}
