//! Screens the values that are newer than a fit, as its own were screened.

use super::Prepared;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::terms::{Outlier, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::regarima::{find_outliers_by_simple_model, simple_model, with_few_gaps_filled};
use crate::numeric::monte_carlo::Engine;

/// Under logarithms, a new value that has none stands at this share of the smallest older one.
const NEXT_TO_NOTHING: f64 = 0.01;

impl Prepared {
    /// `y` without the outliers and temporary changes among its new values, and all the events there. Lasting ones
    /// stay in, for the model to follow. `None` if there is none, or if no search was made or can be made.
    pub fn screened(&self, y: &Series, engine: &Engine) -> Result<Option<(Series, Vec<Outlier>)>> {
        if self.outliers.is_none() || y.indices().end <= self.series.indices().end {
            return Ok(None);
        }
        Ok(Error::tolerate(self.without_new_events(y, engine))?.ok().flatten())
    }

    /// `y` from the start of the fit on, with the fit's own values before it begins, and all fit for the scale.
    fn continued_by(&self, y: &Series) -> Result<Series> {
        let least = self.series.present().into_iter().fold(f64::INFINITY, f64::min);
        let value = |index: i64| match if index < y.indices().start {
            self.series.at(index)
        } else {
            y.at(index)
        } {
            ..=0.0 if self.transform == Transform::Log => NEXT_TO_NOTHING * least,
            value => value,
        };
        let values: Vec<f64> = (self.series.indices().start..y.indices().end).map(value).collect();
        self.series.sibling(y.label().clone(), 0, &values)
    }

    fn without_new_events(
        &self,
        y: &Series,
        engine: &Engine,
    ) -> Result<Option<(Series, Vec<Outlier>)>> {
        let first_new = self.series.indices().end;
        let scaled = self.transform.of_series(&self.bridged(&self.continued_by(y)?)?)?;
        let linearized = with_few_gaps_filled(&self.effects.removed_from(&scaled)?)?;
        let found = find_outliers_by_simple_model(&linearized, &Terms::default(), engine)?;
        let is_new = |event: &&Outlier| {
            event.date.index_in(y.calendar()).is_ok_and(|index| index >= first_new)
        };
        let new: Vec<Outlier> = found.iter().filter(is_new).copied().collect();
        if new.is_empty() {
            return Ok(None);
        }
        let passing: Vec<Outlier> =
            new.iter().copied().filter(|event| event.kind.passes()).collect();
        let model = simple_model(&linearized, &Terms::of_outliers(&found), engine)?;
        let effects = model.effects.only(&Terms::of_outliers(&passing), &linearized)?;
        let mut values = y.values().to_vec();
        for (index, value) in y
            .indices()
            .zip(&mut values)
            .filter(|(index, _)| *index >= first_new && !self.is_closed(*index))
        {
            *value = self.transform.undo(scaled.at(index) - effects.total_at(y.calendar(), index)?);
        }
        Ok(Some((y.sibling(y.label().clone(), 0, &values)?, new)))
    }
}
