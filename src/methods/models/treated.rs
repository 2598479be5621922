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
use crate::methods::core::transform::Transform;
use crate::methods::prepare::cleaning::{Cleaned, Cleaning};
use crate::methods::regarima::ArimaOptions;
use crate::methods::regarima::find_outliers_by_simple_model;
use crate::numeric::Matrix;
use crate::numeric::monte_carlo::{Engine, Stream};

#[derive(Debug, Clone)]
pub struct Treatment {
    pub cleaning: Cleaning,
    /// `None` chooses between the levels and their logarithms.
    pub transform: Option<Transform>,
}

#[derive(Debug, Clone)]
pub struct Treated<R: Recipe> {
    recipe: R,
    pub treatment: Treatment,
    /// Of the transformed series. Its log-likelihood is that of the data, with the Jacobian.
    pub inner: R::Fitted,
    pub cleaned: Cleaned,
    /// With the series and its predictions in the units of the data, and the effects among the
    /// estimates. `None` where that is the inner model's own.
    whole: Option<Estimation>,
}

impl Default for Treatment {
    fn default() -> Self {
        Self { cleaning: Cleaning::default(), transform: Some(Transform::Identity) }
    }
}

impl<R: Recipe> Treated<R> {
    pub fn fit(recipe: &R, y: &Series, treatment: &Treatment, engine: &Engine) -> Result<Self> {
        let y = &treatment.cleaning.effects.covered(y, 0)?;
        let on_scale = |transform| Self::fit_on_scale(recipe, y, treatment, transform, engine);
        if let Some(transform) = treatment.transform {
            return on_scale(transform);
        }
        if !y.is_positive() {
            return on_scale(Transform::Identity);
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

    fn fit_on_scale(
        recipe: &R,
        y: &Series,
        treatment: &Treatment,
        transform: Transform,
        engine: &Engine,
    ) -> Result<Self> {
        let Cleaning { effects: given, searches_outliers } = &treatment.cleaning;
        let scaled = transform.of_series(y)?;
        let mut cleaned = Cleaned { transform, given: given.clone(), ..Cleaned::untouched(y) };
        if *searches_outliers {
            let by_simple_model =
                || find_outliers_by_simple_model(&scaled, &given.and(&recipe.terms()), engine);
            cleaned.outliers =
                Some(recipe.find_outliers(&scaled, given, engine).unwrap_or_else(by_simple_model)?);
        }
        let (mut inner, effects) = recipe.fit(&scaled, &cleaned.terms(), engine)?;
        cleaned.effects = effects;
        if inner.estimation().series.indices() != y.indices() {
            cleaned.series = y
                .window(inner.estimation().series.indices())
                .ok_or_else(|| Error::internal("a model left its sample"))?;
        }
        inner.estimation_mut().loglik += transform.log_jacobian(y, &inner.estimation().residuals);

        let is_plain = transform == Transform::Identity && cleaned.effects.estimates.is_empty();
        let mut treated = Self {
            recipe: recipe.clone(),
            treatment: treatment.clone(),
            inner,
            cleaned,
            whole: None,
        };
        if !is_plain {
            let mut whole = treated.inner.estimation().clone();
            whole.predictions = Some(treated.in_units_of_data(&whole.fitted()?)?);
            whole.series = treated.cleaned.series.clone();
            whole.estimates.extend(treated.cleaned.estimates().filter(|_| !R::HOLDS_EFFECTS));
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
            Treated::fit_on_scale(&airline, self.series(), &self.treatment, transform, engine)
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
            true => self.cleaned.transform.undo_series(inner),
            false => self.cleaned.transform.undo_series(&self.cleaned.effects.added_to(inner)?),
        }
    }

    /// The forecasts of the linearized series, plus the effects' later values.
    fn predict_with_effects(&self, scaled: &Series, horizon: usize) -> Result<Normal> {
        let (effects, calendar) = (&self.cleaned.effects, scaled.calendar());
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

    /// Follows the inner model's description.
    pub fn treatment_in_words(&self) -> String {
        let mut words = String::new();
        if self.cleaned.transform != Transform::Identity {
            words += &format!(", in {}", self.cleaned.transform.in_words());
        }
        if !self.cleaned.given.is_empty() && !R::HOLDS_EFFECTS {
            words += &format!(", effects {}", shortened(&self.cleaned.given.to_string(), 120));
        }
        if let Some(found) = &self.cleaned.outliers {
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
        let refitted = Self::fit(&recipe.within(y), y, &self.treatment, engine)?;
        // The terms that `y` cannot show are kept in the recipe, for when a longer series does.
        Ok(Arc::new(Self { recipe: self.recipe.clone(), ..refitted }))
    }
}

impl<R: Recipe> Forecaster for Treated<R> {
    fn series(&self) -> &Series {
        &self.cleaned.series
    }

    fn description(&self) -> String {
        self.inner.description() + &self.treatment_in_words()
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Prediction> {
        let scaled = self.cleaned.transform.of_series(y)?;
        let normal = match R::HOLDS_EFFECTS || self.cleaned.effects.estimates.is_empty() {
            true => self.inner.predict(&scaled, horizon)?,
            false => self.predict_with_effects(&scaled, horizon)?,
        };
        Ok(Prediction::Normal(normal).restored(self.cleaned.transform))
    }

    fn refit(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        self.refit_by(&self.recipe, y, engine)
    }

    fn update(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        self.refit_by(&self.recipe.following(&self.inner), y, engine)
    }

    fn regressors(&self) -> Vec<Series> {
        let outside = self.cleaned.given.regressors().filter(|_| !R::HOLDS_EFFECTS);
        self.inner.regressors().into_iter().chain(outside.cloned()).collect()
    }

    fn warnings(&self, y: &Series, horizon: usize) -> Vec<String> {
        let mut warnings = self.inner.forecast_warnings();
        if self.cleaned.ends_in_outlier() && y.last() == self.series().last() {
            warnings.push(format!(
                "the last value of {}, at {}, was taken as an outlier, so the forecasts ignore it; if it begins a \
                 lasting change, give `effects shift({})`", y.name(), y.last(), y.last().source()
            ));
        }
        warnings.extend(self.cleaned.given.and(&self.recipe.terms()).holiday_warnings(y, horizon));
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
