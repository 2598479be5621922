//! Screens the values that are newer than a fit, as its own were screened.

use super::Prepared;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::terms::{Outlier, Terms};
use crate::methods::regarima::{find_outliers_by_simple_model, simple_model, with_few_gaps_filled};
use crate::numeric::monte_carlo::Engine;

impl Prepared {
    /// `y` without the outliers and temporary changes among its new values, and those events. Lasting ones stay in,
    /// for the model to follow. `None` if there is none, or if no search was made or can be made.
    pub fn screened(&self, y: &Series, engine: &Engine) -> Result<Option<(Series, Vec<Outlier>)>> {
        if self.outliers.is_none() || y.indices().end <= self.series.indices().end {
            return Ok(None);
        }
        Ok(Error::tolerate(self.without_new_events(y, engine))?.ok().flatten())
    }

    fn without_new_events(
        &self,
        y: &Series,
        engine: &Engine,
    ) -> Result<Option<(Series, Vec<Outlier>)>> {
        let fitted = self.series.indices();
        let used = y.window(fitted.start..y.indices().end).unwrap_or_else(|| y.clone());
        let scaled = self.transform.of_series(&self.bridged(&used)?)?;
        let linearized = with_few_gaps_filled(&self.effects.removed_from(&scaled)?)?;
        let found = find_outliers_by_simple_model(&linearized, &Terms::default(), engine)?;
        let is_new = |event: &&Outlier| {
            event.kind.passes()
                && event.date.index_in(y.calendar()).is_ok_and(|index| index >= fitted.end)
        };
        let new: Vec<Outlier> = found.iter().filter(is_new).copied().collect();
        if new.is_empty() {
            return Ok(None);
        }
        let model = simple_model(&linearized, &Terms::of_outliers(&found), engine)?;
        let effects = model.effects.only(&Terms::of_outliers(&new), &linearized)?;
        let mut values = y.values().to_vec();
        for (index, value) in y
            .indices()
            .zip(&mut values)
            .filter(|(index, _)| *index >= fitted.end && !self.is_closed(*index))
        {
            *value = self
                .transform
                .undo(self.transform.of(*value) - effects.total_at(y.calendar(), index)?);
        }
        Ok(Some((y.sibling(y.label().clone(), 0, &values)?, new)))
    }
}
