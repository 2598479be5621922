//! ARIMA models whose orders may be left open, as a recipe that can be fitted to any series.

mod differences;
mod search;

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::model::Recipe;
use crate::methods::core::terms::{Outlier, Terms};
use crate::methods::regarima::{
    Arima, ArimaOptions, arima, find_outliers, find_outliers_by_simple_model,
};
use crate::numeric::monte_carlo::Engine;

/// Chooses the orders that are open, and fits the model.
pub fn automatic_arima(y: &Series, options: &ArimaOptions, engine: &Engine) -> Result<Arima> {
    if !options.has_open_orders() {
        return arima(y, options, engine);
    }
    options.require_sound(y)?;
    search::search(y, options, options.given_parts(), engine)
}

/// By the model of `options`, whose orders are chosen first where they are open.
fn outliers_by_own_model(
    y: &Series,
    options: &ArimaOptions,
    engine: &Engine,
) -> Result<Vec<Outlier>> {
    if !options.has_open_orders() {
        return find_outliers(y, options, &options.given_parts(), engine);
    }
    // Outliers would mislead the choice of orders, so a simple model finds the worst of them first.
    let first = Error::tolerate(find_outliers_by_simple_model(y, &options.effects, engine))?
        .unwrap_or_default();
    let effects = options.effects.and(&Terms::of_outliers(&first));
    let chosen = automatic_arima(
        y,
        &ArimaOptions { effects, is_thorough: false, ..options.clone() },
        engine,
    )?;
    find_outliers(y, options, &chosen.parts, engine)
}

impl Recipe for ArimaOptions {
    type Fitted = Arima;

    fn fit(&self, y: &Series, effects: &Terms, engine: &Engine) -> Result<(Arima, FittedEffects)> {
        let model = automatic_arima(y, &Self { effects: effects.clone(), ..self.clone() }, engine)?;
        let effects = model.effects.clone();
        Ok((model, effects))
    }

    fn terms(&self) -> Terms {
        self.terms.clone().unwrap_or_default()
    }

    fn within(&self, y: &Series) -> Self {
        Self { terms: self.terms.as_ref().map(|terms| terms.within(y)), ..self.clone() }
    }

    fn following(&self, fitted: &Arima) -> Self {
        let has_given_orders = !self.has_open_orders();
        Self { near: has_given_orders.then(|| fitted.point.clone()), ..self.clone() }
    }

    fn find_outliers(
        &self,
        y: &Series,
        effects: &Terms,
        engine: &Engine,
    ) -> Option<Result<Vec<Outlier>>> {
        Some(outliers_by_own_model(y, &Self { effects: effects.clone(), ..self.clone() }, engine))
    }
}
