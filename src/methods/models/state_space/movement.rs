//! Whether a part moves at all. Half of the fixed parts get a variance above zero by chance, so each is
//! tested by its likelihood ratio.

use super::Specification;
use super::evaluation::Likelihood;
use super::fit::Components;
use super::system::Persistence;
use crate::base::error::Result;
use crate::numeric::distribution::Distribution;
use crate::numeric::monte_carlo::Engine;

/// Each test is a fit, so a model with more variances than this is not tested.
const MOST_TESTED: usize = 14;
/// The other variances start from at least this share of the tested one, whose work they may take over.
const LEAST_SHARE: f64 = 0.05;

impl Components {
    /// For each of the variances, the p-value for its being zero; NaN where there is no test.
    pub fn movement_p_values(&self, engine: &Engine) -> Result<Vec<f64>> {
        let variances = &self.parameters.variances;
        let p_value = |tested: usize| match variances[tested] {
            0.0 => Ok(1.0),
            _ if variances.len() > MOST_TESTED || Some(tested) == self.system.irregular => {
                Ok(f64::NAN)
            }
            _ => self.p_value_without(&[tested], engine),
        };
        (0..variances.len()).map(p_value).collect()
    }

    /// For all the parts being fixed, where each alone may be since another can stand in for it. It errs on the
    /// side of not rejecting. NaN if there is no irregular to be left with.
    pub fn joint_movement_p_value(&self, engine: &Engine) -> Result<f64> {
        let Some(irregular) = self.system.irregular else { return Ok(f64::NAN) };
        let parts: Vec<usize> =
            (0..self.variances.len()).filter(|&variance| variance != irregular).collect();
        self.p_value_without(&parts, engine)
    }

    /// An estimated ρ goes with its variance, and so does the period of a cycle, whose search is worth about two.
    fn degrees_of_freedom(&self, variance: usize) -> usize {
        match self.system.persistence_with(variance) {
            _ if self.is_of_cycle(variance) => 4,
            Some(Persistence::Estimated(_)) => 2,
            _ => 1,
        }
    }

    fn is_of_cycle(&self, variance: usize) -> bool {
        matches!(
            (self.system.persistence_with(variance), &self.specification),
            (Some(Persistence::Estimated(_)), Specification::Structural { .. })
        )
    }

    /// NaN if the model without these variances does not converge.
    fn p_value_without(&self, tested: &[usize], engine: &Engine) -> Result<f64> {
        let y = &self.estimation.series;
        let variances = &self.parameters.variances;
        let observations = &self.scaling.apply(y);
        let loadings = &self.system.loadings(y.calendar(), y.indices())?;
        let point = |variances: Vec<f64>| [variances, self.persistences.clone()].concat();
        let best = Likelihood::new(&self.system, observations, loadings, engine)
            .deviance_at(point(variances.clone()));

        let mut system = self.system.clone();
        system.states.iter_mut().for_each(|state| {
            state.variance = state.variance.filter(|part| !tested.contains(part))
        });
        let least = LEAST_SHARE * tested.iter().map(|&part| variances[part]).sum::<f64>();
        let start = variances.iter().map(|variance| variance.max(least)).collect();
        let restricted =
            Likelihood::new(&system, observations, loadings, engine).deviance_near(point(start));
        engine.check_interrupt()?;
        // Zero is on the boundary, which halves the tail. But a cycle nearly always finds a period at which it
        // gains something.
        let share = if tested.iter().any(|&part| self.is_of_cycle(part)) { 1.0 } else { 0.5 };
        let chi_squared = Distribution::ChiSquared(
            tested.iter().map(|&part| self.degrees_of_freedom(part)).sum(),
        );
        Ok(restricted
            .zip(best)
            .map_or(f64::NAN, |(restricted, best)| share * chi_squared.tail(restricted - best)))
    }
}
