//! Forecasts and samples of a fitted ARIMA model.

use super::filtered::{carried_forward, gaps_in, orders_in_words};
use super::fit::Arima;
use crate::base::error::{Error, Result};
use crate::base::words::{joined, polynomial_in_words, shortened};
use crate::data::{Label, Series};
use crate::methods::core::admissible::Admissibility;
use crate::methods::core::dynamics::Dynamics;
use crate::methods::core::estimates::Estimation;
use crate::methods::core::model::NormalModel;
use crate::methods::core::prediction::Normal;
use crate::methods::core::sample::require_length;
use crate::numeric::Matrix;
use crate::numeric::gaps::Gaps;
use crate::numeric::monte_carlo::Stream;
use crate::numeric::polynomial::{filtered, unit_roots_of};

impl Arima {
    /// Undoes the filter.
    fn integration(&self) -> Dynamics {
        Dynamics {
            phi: Matrix::from_iterator(
                self.filter.len() - 1,
                1,
                self.filter[1..].iter().map(|c| -c),
            ),
        }
    }

    /// Predicts each date after those that start the filter, and `horizon` more, from the observations
    /// before it.
    fn predict_across_gaps(&self, y: &Series, horizon: usize) -> Result<(Normal, Gaps)> {
        let mut observed = y.values().to_vec();
        let mut filled = carried_forward(y);
        observed.resize(y.len() + horizon, f64::NAN);
        filled.resize(y.len() + horizon, filled[y.len() - 1]);
        let lost = self.filter.len() - 1;
        let gaps = gaps_in(y, &observed, &self.filter)?;
        let mut errors = filtered(&filled, &self.filter);
        for (index, value) in (y.indices().start + lost as i64..).zip(&mut errors) {
            *value -= self.fitted_terms.at(y.calendar(), index)?;
        }
        let [ar, ma] = self.polynomials.expanded(y.frequency());
        let variances = gaps
            .prediction_errors(&ar, &ma, &mut errors)
            .ok_or_else(|| Error::internal("a fitted AR part is not stationary"))?;
        let predicted = Normal {
            mean: filled[lost..].iter().zip(errors).map(|(value, error)| value - error).collect(),
            se: variances.iter().map(|variance| (variance * self.sigma2).sqrt()).collect(),
        };
        Ok((predicted, gaps))
    }

    /// The linearized series with each gap holding its prediction from the earlier values. It begins after
    /// any gap that comes too early for that.
    pub fn with_gaps_predicted(&self) -> Result<Series> {
        let y = &self.estimation.series;
        let (predicted, gaps) = self.predict_across_gaps(y, 0)?;
        let lost = self.filter.len() - 1;
        let mut values = y.values().to_vec();
        for row in gaps.first_determined_row()..predicted.mean.len() {
            if values[lost + row].is_nan() {
                values[lost + row] = predicted.mean[row];
            }
        }
        let first = values.iter().rposition(|value| value.is_nan()).map_or(0, |gap| gap + 1);
        y.sibling(y.label().clone(), first, &values[first..])
    }

    /// The orders and the filter, without the terms.
    pub fn name(&self) -> String {
        let mut name = orders_in_words(&self.parts);
        for (side, lags) in [("AR", &self.parts[0].ar), ("MA", &self.parts[0].ma)] {
            if lags.last().is_some_and(|&longest| longest > lags.len()) {
                name += &format!(", {side} lags {}", joined(lags, " "));
            }
        }
        match &self.options.filter {
            Some(filter) if filter.len() > 1 => {
                format!("{name} after {}", shortened(&polynomial_in_words(filter), 40))
            }
            _ => name,
        }
    }
}

impl NormalModel for Arima {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn description(&self) -> String {
        let terms = if self.terms.count(1) > 0 {
            format!(" with {}", self.terms.in_a_sentence())
        } else {
            String::new()
        };
        let choice = self
            .candidates
            .map(|_| format!(", orders chosen by {}", self.options.criterion.name()));
        self.name() + &terms + &choice.unwrap_or_default()
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        let y = &self.estimation.series;
        let mut innovations = self.innovations.clone();
        let mut values = carried_forward(y)[..self.filter.len() - 1].to_vec();
        let mut state = innovations.state();
        let draw = |position: usize| {
            let error = (self.sigma2 * innovations.variance).sqrt() * stream.normal();
            let value = self.fitted_terms.at(y.calendar(), y.indices().start + position as i64)?
                + state[0]
                + error;
            innovations.update(&mut state, error);
            innovations.advance();
            Ok(value)
        };
        let filtered = (values.len()..length).map(draw).collect::<Result<Vec<_>>>()?;
        self.integration().extend(&mut values, 0, filtered.into_iter());
        y.sibling(Label::unnamed(), 0, &values[..length])
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        require_length(y, self.filter.len(), "this forecast", "give more data")?;
        if y.gaps().next().is_some() {
            let (mut predicted, _) = self.predict_across_gaps(y, horizon)?;
            let first = predicted.mean.len() - horizon;
            return Ok(Normal {
                mean: predicted.mean.split_off(first),
                se: predicted.se.split_off(first),
            });
        }
        let filtered = y.filtered(y.label().clone(), &self.filter)?;
        let integration = self.integration();
        let mut innovations = self.innovations.clone();
        let mut state = innovations.state();
        for (index, value) in filtered.indices().zip(filtered.values()) {
            let error = value - self.fitted_terms.at(y.calendar(), index)? - state[0];
            innovations.update(&mut state, error);
            innovations.advance();
        }
        let mut path = y.values().to_vec();
        let mut variances = vec![0.0; horizon];
        for ahead in 0..horizon {
            let mean =
                self.fitted_terms.at(y.calendar(), y.indices().end + ahead as i64)? + state[0];
            integration.extend(&mut path, 0, [mean].into_iter());
            innovations.update(&mut state, 0.0);
            // The effect of this period's prediction error on it and on the later ones.
            let mut effect = innovations.state();
            let mut response = Vec::new();
            let effects = (ahead..horizon).map(|later| {
                let error = f64::from(later == ahead);
                let value = effect[0] + error;
                innovations.update(&mut effect, error);
                value
            });
            integration.extend(&mut response, 0, effects);
            variances[ahead..]
                .iter_mut()
                .zip(response)
                .for_each(|(sum, r)| *sum += r * r * innovations.variance);
            innovations.advance();
        }
        Ok(Normal {
            mean: path.split_off(y.len()),
            se: variances.iter().map(|v| (v * self.sigma2).sqrt()).collect(),
        })
    }

    fn regressors(&self) -> Vec<Series> {
        self.terms.regressors().cloned().collect()
    }

    fn admissibility(&self) -> Result<Admissibility> {
        Ok(Admissibility::new(
            unit_roots_of(&self.filter, self.estimation.series.frequency()),
            &self.terms,
            self.estimation.series.frequency(),
        ))
    }
}
