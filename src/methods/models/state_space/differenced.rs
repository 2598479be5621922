//! A quicker way to the prediction errors of a model whose states are all removed by one filter.
//!
//! The filtered series is then a moving average (Harvey 1989, section 2.5.3), whose autocovariances are linear in
//! the variances. Its innovations are the errors that the Kalman filter gives after the diffuse start, but a period
//! costs as much as there are states, and not their square.

use super::system::System;
use crate::numeric::dense::add_scaled;
use crate::numeric::innovations::Innovations;
use crate::numeric::lanes::{Real, Sparse};
use crate::numeric::polynomial::{autocovariances, filtered, product};

/// With a fixed trend, rounding in the autocovariances weighs as the fourth power of the length.
const LONGEST_SAMPLE: usize = 1000;

pub struct Differenced {
    values: Vec<f64>,
    /// For each of the model's variances, the autocovariances that one unit of it gives, from lag 0.
    covariances: Vec<Vec<f64>>,
}

impl Differenced {
    /// `None` unless the system has such a filter, and the sample is short enough and has no gap.
    pub fn new(system: &System, observations: &[f64], loadings: &[Sparse]) -> Option<Self> {
        let filter = &system.differences;
        let size = system.states.len();
        let has_gap = observations.iter().any(|value| value.is_nan());
        if filter.len() != size + 1 || observations.len() > LONGEST_SAMPLE || has_gap {
            return None;
        }
        let mut covariances = vec![vec![0.0; size + 1]; system.variances.len()];
        let mut add_moving_average = |variance: usize, weights: &[f64]| {
            add_scaled(&mut covariances[variance], 1.0, &autocovariances(weights));
        };
        if let Some(irregular) = system.irregular {
            add_moving_average(irregular, filter);
        }
        for (state, response) in system.states.iter().zip(responses(system, &loadings[0])) {
            if let Some(variance) = state.variance {
                add_moving_average(variance, &product(&response, filter)[..size]);
            }
        }
        Some(Self { values: filtered(observations, filter), covariances })
    }

    /// Each error and its variance.
    pub fn prediction_errors<R: Real>(&self, variances: &[R]) -> Vec<(R, R)> {
        let mut covariances = vec![R::default(); self.covariances[0].len()];
        for (&variance, of_unit) in variances.iter().zip(&self.covariances) {
            for (covariance, &weight) in covariances.iter_mut().zip(of_unit) {
                *covariance += variance * weight;
            }
        }
        Innovations::of_covariances(&[], covariances).prediction_errors(&self.values)
    }
}

/// For each state, what a shock to it adds to the series, in as many periods as there are states.
fn responses(system: &System, loading: &Sparse) -> Vec<Vec<f64>> {
    let size = system.states.len();
    let mut responses = vec![Vec::new(); size];
    let mut weights = vec![0.0; size];
    loading.add_to(&mut weights, 1.0);
    for _ in 0..size {
        let mut next = vec![0.0; size];
        for (state, &weight) in weights.iter().enumerate() {
            responses[state].push(weight);
            system.transition[state].add_to(&mut next, weight);
        }
        weights = next;
    }
    responses
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{Calendar, Label, Series};
    use crate::methods::core::terms::Terms;
    use crate::methods::models::state_space::system::Parameters;
    use crate::methods::models::state_space::{Cycle, Seasonal, Specification, Trend};
    use crate::numeric::kalman::prediction_errors;
    use crate::numeric::monte_carlo::{Key, Stream};

    #[test]
    fn the_errors_are_those_of_the_kalman_filter_also_where_variances_are_zero() {
        let values = Stream::new(Key::new("differenced")).normals(LONGEST_SAMPLE);
        for seasons in [1, 4, 7, 12] {
            let y = Series::new(Label::new("y"), Calendar::yearly(seasons).unwrap(), 0, &values)
                .unwrap();
            for trend in [Trend::LocalLinear, Trend::LocalLevel, Trend::Smooth] {
                for seasonal in [Seasonal::Dummy, Seasonal::Trigonometric, Seasonal::Absent] {
                    let specification =
                        Specification::Structural { trend, seasonal, cycle: Cycle::Absent };
                    let system = specification.system(&y, &Terms::default()).unwrap();
                    let loadings = system.loadings(y.calendar(), y.indices()).unwrap();
                    let differenced = Differenced::new(&system, &values, &loadings).unwrap();
                    for variances in
                        [[0.7, 0.3, 0.01, 0.2], [1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.5]]
                    {
                        let variances = variances[..system.variances.len()].to_vec();
                        let quick = differenced.prediction_errors(&variances);
                        let model =
                            system.with(&Parameters { variances, persistences: Vec::new() });
                        let exact = prediction_errors(&model, &values, &loadings);
                        assert_eq!(quick.len(), exact.len());
                        for (quick, exact) in quick.iter().zip(&exact) {
                            let gap = (quick.0 - exact.0).abs() + (quick.1 / exact.1 - 1.0).abs();
                            assert!(gap < 1e-6, "{seasons} {trend:?} {seasonal:?} {gap}");
                        }
                    }
                }
            }
        }
    }
}
