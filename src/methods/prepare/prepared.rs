//! A series with its scale, its effects and its outliers.

use std::ops::Range;

use super::closed::falls_on;
use super::crisis::bridged;
use super::feasts::{Crowd, plain_feast};
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::Estimate;
use crate::methods::core::terms::{Holiday, Outlier, Terms};
use crate::methods::core::transform::Transform;
use crate::numeric::monte_carlo::Engine;

#[derive(Debug, Clone)]
pub struct Prepared {
    /// The observations that are used, with their effects, in the units of the data.
    pub series: Series,
    /// The indices of each crisis that `series` bridges.
    pub crises: Vec<Range<i64>>,
    /// The holidays on which it was zero each time, which it bridges too.
    pub closed: Terms,
    /// The scale on which the effects add up.
    pub transform: Transform,
    /// The effects that the user gave, and the calendar effects and recurring events that were found.
    pub given: Terms,
    /// The trends and fixed patterns among the user's effects, where the airline model cannot estimate them.
    /// They belong among the method's own terms.
    pub hidden: Terms,
    /// `None` without a search.
    pub outliers: Option<Vec<Outlier>>,
    /// The outliers among those that may be a moving holiday.
    pub crowd: Option<Crowd>,
    /// Why there was no search, where the policy goes on without one.
    pub search_failure: Option<String>,
    /// The estimates of the given effects, and then of the outliers.
    pub effects: FittedEffects,
    /// The model that estimated them, where that was not the method's own.
    pub estimated_by: Option<String>,
    /// The scaled series less its effects and with a value in each gap, where the policy predicts them.
    pub without_gaps: Option<Series>,
}

impl Prepared {
    pub fn untouched(y: &Series) -> Self {
        Self {
            series: y.clone(),
            transform: Transform::Identity,
            given: Terms::default(),
            crises: Vec::new(),
            closed: Terms::default(),
            crowd: None,
            hidden: Terms::default(),
            outliers: None,
            search_failure: None,
            without_gaps: None,
            effects: FittedEffects::default(),
            estimated_by: None,
        }
    }

    pub fn is_closed(&self, index: i64) -> bool {
        falls_on(&self.closed, &self.series, index)
    }

    /// `y` with the same crises and closed days bridged.
    pub fn bridged(&self, y: &Series) -> Result<Series> {
        bridged(y, |index| {
            self.is_closed(index) || self.crises.iter().any(|crisis| crisis.contains(&index))
        })
    }

    /// A moving feast that was not given. That takes some twenty fits, so it is for a pattern that seems to change.
    pub fn plain_feast(&self, engine: &Engine) -> Result<Option<Holiday>> {
        plain_feast(&self.transform.of_series(&self.series)?, &self.terms(), engine)
    }

    /// The given effects and the outliers.
    pub fn terms(&self) -> Terms {
        self.given.and(&Terms::of_outliers(self.outliers.as_deref().unwrap_or_default()))
    }

    /// The series less its effects and outliers, in the units of the data.
    pub fn linearized(&self) -> Result<Series> {
        if self.effects.estimates.is_empty() {
            return Ok(self.series.clone());
        }
        self.transform
            .undo_series(&self.effects.removed_from(&self.transform.of_series(&self.series)?)?)
    }

    /// The estimates of the given effects and of the outliers.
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
