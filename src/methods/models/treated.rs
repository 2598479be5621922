//! Any model with a transform, effects and a search for outliers around it.

use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::words::{counted, shortened};
use crate::data::Series;
use crate::methods::core::admissible::Admissibility;
use crate::methods::core::estimates::Estimation;
use crate::methods::core::model::{Forecaster, Model, NormalModel, Recipe};
use crate::methods::core::prediction::{Normal, Prediction};
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::Outlier;
use crate::methods::core::terms::Terms;
use crate::methods::core::transform::Transform;
use crate::methods::prepare::{Policy, prepare_with};
use crate::methods::prepare::{Prepared, Request};
use crate::methods::prepare::{calm_stretches, choose_scale};
use crate::methods::regarima::ArimaOptions;
use crate::methods::regarima::find_outliers_by_simple_model;
use crate::numeric::Matrix;
use crate::numeric::monte_carlo::{Engine, Stream};

#[derive(Debug, Clone)]
pub struct Treated<R: Recipe> {
    recipe: R,
    pub request: Request,
    /// This is the model of the transformed series. Its log-likelihood is that of the data, with
    /// the Jacobian.
    pub inner: R::Fitted,
    pub prepared: Prepared,
    /// With the series and its predictions in the units of the data, and the effects among the
    /// estimates. `None` where that is the inner model's own.
    whole: Option<Estimation>,
}

impl<R: Recipe> Treated<R> {
    pub fn fit(recipe: &R, y: &Series, request: &Request, engine: &Engine) -> Result<Self> {
        let y = &request.effects.covered(y, 0)?;
        if request.transform.is_some() || !y.is_positive() {
            return Self::fit_under(recipe, y, request, Policy::MODELS, engine);
        }
        let on_scale = |transform| Self::fit_on_scale(recipe, y, request, transform, engine);
        // A crisis would outweigh all the ordinary years in the model's own likelihood.
        if calm_stretches(y)?[0].len() < y.len() {
            return on_scale(choose_scale(y, &request.effects, 0.0, engine)?);
        }
        match [
            Error::tolerate(on_scale(Transform::Identity))?,
            Error::tolerate(on_scale(Transform::Log))?,
        ] {
            [Ok(levels), Ok(logs)] => {
                Ok(if levels.is_worse_than(&logs, engine)? { logs } else { levels })
            }
            [Ok(only), Err(_)] | [Err(_), Ok(only)] => Ok(only),
            [Err(failure), Err(_)] => Err(failure),
        }
    }

    /// One of the two fits that an open scale is chosen from.
    fn fit_on_scale(
        recipe: &R,
        y: &Series,
        request: &Request,
        transform: Transform,
        engine: &Engine,
    ) -> Result<Self> {
        let on_scale = Request { transform: Some(transform), ..request.clone() };
        let model = Self::fit_under(recipe, y, &on_scale, Policy::MODELS, engine)?;
        Ok(Self { request: request.clone(), ..model })
    }

    /// The policy must leave the estimates of the effects to the model.
    pub fn fit_under(
        recipe: &R,
        y: &Series,
        request: &Request,
        policy: Policy,
        engine: &Engine,
    ) -> Result<Self> {
        let search = |y: &Series, effects: &Terms| {
            let by_simple_model =
                || find_outliers_by_simple_model(y, &effects.and(&recipe.terms()), engine);
            recipe.find_outliers(y, effects, engine).unwrap_or_else(by_simple_model)
        };
        let mut prepared = prepare_with(y, request, policy, &search, engine)?;
        let transform = prepared.transform;
        // A later fit is made under the policy of models, so it keeps what any other policy has chosen.
        let request = match policy == Policy::MODELS {
            true => request.clone(),
            false => Request {
                effects: prepared.given.clone(),
                transform: Some(transform),
                chooses_calendar: false,
                ..request.clone()
            },
        };
        let y = &prepared.series.clone();
        let (mut inner, effects) =
            recipe.fit(&transform.of_series(y)?, &prepared.terms(), engine)?;
        prepared.effects = effects;
        if inner.estimation().series.indices() != y.indices() {
            prepared.series = y
                .window(inner.estimation().series.indices())
                .ok_or_else(|| Error::internal("a model left its sample"))?;
        }
        inner.estimation_mut().loglik += transform.log_jacobian(y, &inner.estimation().residuals);

        let is_plain = transform == Transform::Identity && prepared.effects.estimates.is_empty();
        let mut treated = Self { recipe: recipe.clone(), request, inner, prepared, whole: None };
        if !is_plain {
            let mut whole = treated.inner.estimation().clone();
            whole.predictions = Some(treated.in_units_of_data(&whole.fitted()?)?);
            whole.series = treated.prepared.series.clone();
            whole.estimates.extend(treated.prepared.estimates().filter(|_| !R::HOLDS_EFFECTS));
            treated.whole = Some(whole);
        }
        Ok(treated)
    }

    /// By BIC. Automatic choices may have left the two with different observations, whose likelihoods
    /// cannot be compared; then the airline model decides.
    fn is_worse_than(&self, logs: &Self, engine: &Engine) -> Result<bool> {
        let bic = |estimation: &Estimation| estimation.criterion(Criterion::Bic);
        if self.estimation().nobs() == logs.estimation().nobs() {
            let marginal_bic =
                |model: &Self| bic(model.estimation()) - 2.0 * model.inner.marginal_correction();
            return Ok(marginal_bic(logs) < marginal_bic(self));
        }
        let airline = ArimaOptions::airline(self.series().frequency());
        let on_scale = |transform| {
            Treated::fit_on_scale(&airline, self.series(), &self.request, transform, engine)
        };
        Ok(
            match [
                Error::tolerate(on_scale(Transform::Identity))?,
                Error::tolerate(on_scale(Transform::Log))?,
            ] {
                [Ok(levels), Ok(logs)] => bic(logs.estimation()) < bic(levels.estimation()),
                _ => false,
            },
        )
    }

    /// From the scale of the inner model.
    fn in_units_of_data(&self, inner: &Series) -> Result<Series> {
        match R::HOLDS_EFFECTS {
            true => self.prepared.transform.undo_series(inner),
            false => self.prepared.transform.undo_series(&self.prepared.effects.added_to(inner)?),
        }
    }

    /// The forecasts of the linearized series, plus the effects' later values.
    fn predict_with_effects(&self, scaled: &Series, horizon: usize) -> Result<Normal> {
        let effects = &self.prepared.effects;
        let calendar = scaled.calendar();
        let linearized = effects.removed_from(scaled)?;
        let mut prediction = self.inner.predict(&linearized, horizon)?;

        // An event's estimate rests on a few observations, and after a recent one that matters much.
        // The forecasts are linear in the series, so moving the estimate once shows how they depend on it.
        let mut slopes = Matrix::zeros(horizon, effects.estimates.len());
        for (position, effect) in
            effects.effects.list.iter().enumerate().filter(|(_, effect)| effect.is_dated)
        {
            let step = effects.se(position);
            let moved = linearized
                .values()
                .iter()
                .zip(effect.column(scaled)?)
                .map(|(value, event)| value - step * event);
            let moved =
                linearized.sibling(linearized.label().clone(), 0, &moved.collect::<Vec<_>>())?;
            for (ahead, mean) in self.inner.predict(&moved, horizon)?.mean.into_iter().enumerate() {
                let direct = effect.at(calendar, scaled.indices().end + ahead as i64)?;
                slopes[(ahead, position)] = direct + (mean - prediction.mean[ahead]) / step;
            }
        }
        prediction.allow_for(&slopes, &effects.covariance);

        for (index, mean) in (scaled.indices().end..).zip(&mut prediction.mean) {
            *mean += effects.total_at(calendar, index)?;
        }
        Ok(prediction)
    }

    /// The terms of the model's equation.
    pub fn terms(&self) -> Terms {
        self.recipe.terms()
    }

    /// Follows the inner model's description.
    pub fn treatment_in_words(&self) -> String {
        let mut words = String::new();
        if self.prepared.transform != Transform::Identity {
            words += &format!(", in {}", self.prepared.transform.in_words());
        }
        if !self.prepared.given.is_empty() && !R::HOLDS_EFFECTS {
            words += &format!(", effects {}", shortened(&self.prepared.given.to_string(), 120));
        }
        if let Some(found) = &self.prepared.outliers {
            words += &format!(", {} found", counted(found.len(), "outlier"));
        }
        words
    }

    /// Without what only reports and residual checks need, since a large panel keeps many thousands.
    pub fn for_forecasts_only(mut self) -> Arc<dyn Forecaster> {
        let estimation = self.inner.estimation_mut();
        (estimation.regressors.common, estimation.predictions, self.whole) =
            (Vec::new(), None, None);
        Arc::new(self)
    }

    fn refit_by(&self, recipe: &R, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        let refitted = Self::fit(&recipe.within(y), y, &self.request, engine)?;
        // The terms that `y` cannot show are kept in the recipe, for when a longer series does.
        Ok(Arc::new(Self { recipe: self.recipe.clone(), ..refitted }))
    }
}

impl<R: Recipe> Forecaster for Treated<R> {
    fn series(&self) -> &Series {
        &self.prepared.series
    }

    fn description(&self) -> String {
        self.inner.description() + &self.treatment_in_words()
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Prediction> {
        let scaled = self.prepared.transform.of_series(y)?;
        let normal = match R::HOLDS_EFFECTS || self.prepared.effects.estimates.is_empty() {
            true => self.inner.predict(&scaled, horizon)?,
            false => self.predict_with_effects(&scaled, horizon)?,
        };
        Ok(Prediction::Normal(normal).restored(self.prepared.transform))
    }

    fn refit(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        self.refit_by(&self.recipe, y, engine)
    }

    fn update(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        self.refit_by(&self.recipe.following(&self.inner), y, engine)
    }

    fn screened(&self, y: &Series, engine: &Engine) -> Result<Option<(Series, Vec<Outlier>)>> {
        self.prepared.screened(y, engine)
    }

    fn regressors(&self) -> Vec<Series> {
        let outside = self.prepared.given.regressors().filter(|_| !R::HOLDS_EFFECTS);
        self.inner.regressors().into_iter().chain(outside.cloned()).collect()
    }

    fn warnings(&self, y: &Series, horizon: usize) -> Vec<String> {
        let mut warnings = self.inner.forecast_warnings();
        if self.prepared.ends_in_outlier() && y.last() == self.series().last() {
            warnings.push(format!(
                "the last value of {}, at {}, was taken as an outlier, so the forecasts ignore \
                 it; if it begins a lasting change, give `effects shift({})`",
                y.name(),
                y.last(),
                y.last().source()
            ));
        }
        warnings.extend(self.prepared.given.and(&self.recipe.terms()).holiday_warnings(y, horizon));
        warnings
    }

    fn as_model(&self) -> Option<&dyn Model> {
        Some(self)
    }

    fn shared(&self) -> Arc<dyn Forecaster> {
        Arc::new(self.clone())
    }
}

impl<R: Recipe> Model for Treated<R> {
    fn estimation(&self) -> &Estimation {
        self.whole.as_ref().unwrap_or(self.inner.estimation())
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        self.in_units_of_data(&self.inner.simulate(length, stream)?)
    }

    fn refit_own_sample(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        self.refit_by(&self.recipe.starting_from(&self.inner), y, engine)
    }

    fn admissibility(&self) -> Result<Admissibility> {
        self.inner.admissibility()
    }
}
