//! Whether a part moves at all. Half of the fixed parts get a variance above zero by chance, so each is
//! tested by its likelihood ratio.

use super::Specification;
use super::fit::Components;
use super::search::Search;
use super::system::Persistence;
use crate::error::Result;
use crate::numeric::distribution::Distribution;
use crate::numeric::monte_carlo::Engine;

/// Each test is a fit, so a model with more variances than this is not tested.
const MOST_TESTED: usize = 14;
/// The other variances start from at least this share of the tested one, whose work they may take over.
const LEAST_SHARE: f64 = 0.05;

impl Components {
    /// For each of the variances, the p-value for its being zero; NaN where there is no test.
    pub fn movement_p_values(&self, engine: &Engine) -> Result<Vec<f64>> {
        let (y, variances) = (&self.estimation.series, &self.parameters.variances);
        let (observations, loadings) =
            (&self.scaling.apply(y), &self.system.loadings(y.calendar(), y.indices())?);
        let point = |variances: Vec<f64>| [variances, self.persistences.clone()].concat();
        let best = Search { system: &self.system, observations, loadings, engine }
            .deviance_at(point(variances.clone()));
        let p_value = |tested: usize| {
            if variances[tested] == 0.0 {
                return Some(1.0);
            } else if variances.len() > MOST_TESTED || Some(tested) == self.system.irregular {
                return None;
            }
            let mut system = self.system.clone();
            system
                .states
                .iter_mut()
                .filter(|state| state.variance == Some(tested))
                .for_each(|state| state.variance = None);
            let start = variances
                .iter()
                .map(|variance| variance.max(LEAST_SHARE * variances[tested]))
                .collect();
            let ratio = Search { system: &system, observations, loadings, engine }
                .deviance_near(point(start))?
                - best?;
            // Zero is on the boundary, which halves the tail. An estimated ρ goes with the variance, and so does the
            // period of a cycle, whose search is worth about two.
            let df = match (self.system.persistence_with(tested), &self.specification) {
                (Some(Persistence::Estimated(_)), Specification::Structural { .. }) => 4,
                (Some(Persistence::Estimated(_)), _) => 2,
                _ => 1,
            };
            Some(Distribution::ChiSquared(df).tail(ratio) / 2.0)
        };
        let p_values =
            (0..variances.len()).map(|tested| p_value(tested).unwrap_or(f64::NAN)).collect();
        engine.check_interrupt().map(|()| p_values)
    }
}
