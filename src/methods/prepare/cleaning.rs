//! The effects that were given and the outliers that were found, with their estimates.

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::effects::{FittedEffects, Parted};
use crate::methods::core::estimates::Estimate;
use crate::methods::core::model::NormalModel;
use crate::methods::core::terms::{Outlier, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::regarima::{find_outliers_by_simple_model, working_model};
use crate::numeric::monte_carlo::Engine;

/// The options `effects` and `outliers`.
#[derive(Debug, Clone, Default)]
pub struct Cleaning {
    pub effects: Terms,
    pub searches_outliers: bool,
}

#[derive(Debug, Clone)]
pub struct Cleaned {
    /// With its effects, in the units of the data.
    pub series: Series,
    /// The scale on which the effects add up.
    pub transform: Transform,
    pub given: Terms,
    /// `None` without a search.
    pub outliers: Option<Vec<Outlier>>,
    /// Of the given effects, and then of the outliers.
    pub effects: FittedEffects,
    /// The model that estimated them, where that was not the one asked for.
    pub estimated_by: Option<String>,
}

impl Cleaning {
    pub fn is_asked(&self) -> bool {
        self.searches_outliers || !self.effects.is_empty()
    }

    /// Estimates the effects for a test, by an ARIMA model. Also gives those that such a model cannot
    /// estimate, which belong among the test's `terms`.
    pub fn for_test(&self, y: &Series, terms: &Terms, engine: &Engine) -> Result<(Cleaned, Terms)> {
        let mut cleaned = Cleaned::untouched(&self.effects.covered(y, 0)?);
        if !self.is_asked() {
            return Ok((cleaned, Terms::default()));
        }
        let y = &cleaned.series.clone();
        y.require_no_gaps()?;
        let Parted { visible, hidden } = Parted::new(&self.effects, y)?;
        if self.searches_outliers {
            cleaned.outliers = Some(find_outliers_by_simple_model(y, &visible.and(terms), engine)?);
        }
        cleaned.given = visible;
        if !cleaned.terms().is_empty() {
            let model = working_model(y, &cleaned.terms(), engine)
                .map_err(|error| error.within("estimating the effects"))?;
            cleaned.estimated_by = Some(model.name());
            cleaned.effects = model.effects;
        }
        Ok((cleaned, hidden))
    }
}

/// For a model that cannot estimate effects itself: an ARIMA model does, and `fit` gets the series less them.
pub fn fit_after_removal<M: NormalModel>(
    y: &Series,
    effects: &Terms,
    engine: &Engine,
    fit: impl Fn(&Series) -> Result<M>,
) -> Result<(M, FittedEffects)> {
    if effects.is_empty() {
        return Ok((fit(y)?, FittedEffects::default()));
    }
    let arima = working_model(y, effects, engine)
        .map_err(|error| error.within("estimating the effects"))?;
    let mut model = fit(&arima.estimation.series)?;
    model.estimation_mut().count_coefficients(arima.effects.estimates.len());
    Ok((model, arima.effects))
}

impl Cleaned {
    pub fn untouched(y: &Series) -> Self {
        Self {
            series: y.clone(),
            transform: Transform::Identity,
            given: Terms::default(),
            outliers: None,
            effects: FittedEffects::default(),
            estimated_by: None,
        }
    }

    /// The given effects and the outliers.
    pub fn terms(&self) -> Terms {
        self.given.and(&Terms::of(self.outliers.iter().flatten().map(Outlier::as_extra)))
    }

    /// The series less its effects and outliers, in the units of the data.
    pub fn linearized(&self) -> Result<Series> {
        if self.effects.estimates.is_empty() {
            return Ok(self.series.clone());
        }
        self.transform
            .undo_series(&self.effects.removed_from(&self.transform.of_series(&self.series)?)?)
    }

    /// Of the given effects and of the outliers.
    pub fn estimates(&self) -> impl Iterator<Item = Estimate> {
        self.effects.effects.list.iter().enumerate().map(|(position, effect)| Estimate {
            name: effect.name.clone(),
            value: self.effects.estimates[position],
            se: self.effects.se(position),
            is_term: true,
            seasonal_term: None,
        })
    }

    pub fn found_estimates(&self) -> Vec<(Outlier, Estimate)> {
        let estimate_of = |outlier: &Outlier| {
            let name = outlier.as_extra().terms(self.series.calendar()).ok()?.pop()?.name;
            Some((*outlier, self.estimates().find(|estimate| estimate.name == name)?))
        };
        self.outliers.iter().flatten().filter_map(estimate_of).collect()
    }

    pub fn given_estimates(&self) -> Vec<Estimate> {
        let found = self.found_estimates();
        self.estimates()
            .filter(|estimate| found.iter().all(|(_, other)| other.name != estimate.name))
            .collect()
    }

    /// Whether the search found the last value odd, which may as well begin a shift or a temporary change.
    pub fn ends_in_outlier(&self) -> bool {
        self.outliers.iter().flatten().any(|outlier| outlier.date == self.series.last())
    }
}
