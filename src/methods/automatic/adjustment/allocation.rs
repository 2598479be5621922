//! Sorts a model's effects into the components that they belong to.

use crate::base::error::Result;
use crate::methods::core::effects::Effects;
use crate::methods::core::terms::{Component, Event, Extra};
use crate::methods::prepare::Prepared;
use crate::numeric::dense::add_scaled;

/// On the model's scale, at each date of the series.
pub struct Allocation {
    /// Level shifts and ramps.
    pub trend: Vec<f64>,
    /// Shifts of the pattern, and waves.
    pub seasonal: Vec<f64>,
    pub calendar: Vec<f64>,
    /// Outliers, temporary changes and regressors.
    pub irregular: Vec<f64>,
}

impl Allocation {
    pub fn of(prepared: &Prepared) -> Result<Self> {
        let y = &prepared.series;
        let zeros = || vec![0.0; prepared.series.len()];
        let mut all =
            Self { trend: zeros(), seasonal: zeros(), calendar: zeros(), irregular: zeros() };
        for extra in prepared.terms().extras {
            let mut sum_of_estimates = 0.0;
            for effect in Effects::of(&extra.clone().into(), y)?.list {
                let Some(estimate) = prepared.effects.estimate_of(&effect.name) else { continue };
                add_scaled(all.component_of(&extra), estimate, &effect.column(y)?);
                sum_of_estimates += estimate;
            }
            // What the seasons shift by on average is a shift of the level.
            if let Extra::Event(Event::SeasonalShift, date) | Extra::SeasonalOutlier(date) = extra {
                let first = date.index_in(y.calendar())?;
                let level = sum_of_estimates / y.frequency() as f64;
                for (t, _) in y.indices().enumerate().filter(|(_, index)| *index >= first) {
                    all.seasonal[t] -= level;
                    all.trend[t] += level;
                }
            }
        }
        Ok(all)
    }

    fn component_of(&mut self, extra: &Extra) -> &mut Vec<f64> {
        match extra {
            Extra::Event(Event::Shift, _)
            | Extra::Ramp(..)
            | Extra::Regressor(_, Component::Trend) => &mut self.trend,
            Extra::Event(Event::SeasonalShift, _)
            | Extra::SeasonalOutlier(_)
            | Extra::Fourier { .. }
            | Extra::Regressor(_, Component::Seasonal) => &mut self.seasonal,
            Extra::Calendar(_) | Extra::Regressor(_, Component::Calendar) => &mut self.calendar,
            Extra::Event(Event::Outlier, _)
            | Extra::Temporary(..)
            | Extra::Regressor(_, Component::Irregular) => &mut self.irregular,
            Extra::Filtered(inner, _) => self.component_of(inner),
        }
    }

    pub fn has_seasonal_part(&self) -> bool {
        self.seasonal.iter().any(|&value| value != 0.0)
    }
}
