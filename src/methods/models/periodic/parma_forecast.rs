//! Samples and forecasts from a fitted periodic ARMA model.

use super::Parma;
use crate::base::error::{Error, Result, bail};
use crate::data::{Label, Series};
use crate::methods::core::estimates::Estimation;
use crate::methods::core::model::NormalModel;
use crate::methods::core::prediction::Normal;
use crate::methods::core::sample::require_length;
use crate::numeric::monte_carlo::Stream;

impl Parma {
    /// The standard deviation of each season's shocks, by maximum likelihood.
    pub fn shock_sizes(&self) -> &[f64] {
        &self.noise.sigma
    }

    fn terms_at(&self, y: &Series, position: usize) -> Result<f64> {
        self.model.terms.at(y.calendar(), y.indices().start + position as i64)
    }
}

impl NormalModel for Parma {
    fn estimation(&self) -> &Estimation {
        &self.model.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.model.estimation
    }

    fn description(&self) -> String {
        let model = &self.model;
        let variance = if model.options.periodic_variance { ", periodic variance" } else { "" };
        format!(
            "periodic ARMA({}, {}) with {}{variance}",
            model.dynamics.order(),
            model.ma.nrows(),
            model.options.terms.in_a_sentence()
        )
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        let y = &self.model.estimation.series;
        let order = self.model.dynamics.order();
        let lags = self.model.ma.nrows();
        let shocks = stream.normals(lags + length);
        let input = |t: usize| {
            let noise: f64 = (0..=lags)
                .map(|lag| self.noise.weight(y.season(t), lag) * shocks[lags + t - lag])
                .sum();
            Ok(self.terms_at(y, t)? + noise)
        };
        let inputs = (order..length).map(input).collect::<Result<Vec<f64>>>()?;
        let mut values = y.values()[..order].to_vec();
        self.model.dynamics.extend(&mut values, y.season(order), inputs.into_iter());
        if !values.iter().all(|value| value.is_finite()) {
            bail!(
                "the model is explosive, and overflows within {length} periods";
                "draw fewer periods"
            );
        }
        y.sibling(Label::unnamed(), 0, &values[..length])
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        let dynamics = &self.model.dynamics;
        let order = self.model.dynamics.order();
        let lags = self.model.ma.nrows();
        y.require_no_gaps()?;
        require_length(y, order, "this forecast", "give more data")?;
        let known = y.len() - order;
        let factor = (self.noise.factor(y.season(order), known + horizon))
            .ok_or_else(|| Error::numerics("the moving average is singular"))?;
        let noise = |t: usize| {
            Ok(y.values()[t]
                - dynamics.predict(y.season(t), &y.values()[..t])
                - self.terms_at(y, t)?)
        };
        let mut errors = (order..y.len()).map(noise).collect::<Result<Vec<f64>>>()?;
        factor.whiten(&mut errors);

        let input = |ahead: usize| {
            let row = known + ahead;
            let expected: f64 = (ahead + 1..=lags.min(row))
                .map(|back| factor.entry(row, back) * errors[row - back])
                .sum();
            Ok(self.terms_at(y, y.len() + ahead)? + expected)
        };
        let inputs = (0..horizon).map(input).collect::<Result<Vec<f64>>>()?;
        let mut path = y.values().to_vec();
        dynamics.extend(&mut path, y.season(y.len()), inputs.into_iter());

        let mut se = vec![0.0f64; horizon];
        for shocked in 0..horizon {
            let noise =
                (shocked..horizon).map(|ahead| factor.entry(known + ahead, ahead - shocked));
            let mut response = Vec::new();
            dynamics.extend(&mut response, y.season(y.len() + shocked), noise);
            se[shocked..].iter_mut().zip(response).for_each(|(se, effect)| *se = se.hypot(effect));
        }
        Ok(Normal { mean: path.split_off(y.len()), se })
    }

    fn regressors(&self) -> Vec<Series> {
        self.model.options.terms.regressors().cloned().collect()
    }
}
