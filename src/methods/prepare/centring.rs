//! Centres the effects that an adjustment removes, so that it moves them between the seasons and the year keeps its
//! level. Easter and the counts of days are centred by their definitions.

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::pattern::season_values;
use crate::methods::core::terms::{CalendarEffect, Component, Extra, Terms};
use crate::numeric::summary::mean;

pub fn centred(effects: &Terms, y: &Series) -> Result<Terms> {
    let centred = |extra: &Extra| {
        Ok(match extra {
            Extra::Calendar(CalendarEffect::Holiday(holiday)) => holiday.centred_on(y).into(),
            Extra::Regressor(x, part @ (Component::Calendar | Component::Seasonal)) => {
                let by_season = *part == Component::Calendar && !y.calendar().has_days();
                Extra::Regressor(less_usual(x, y, by_season)?, *part)
            }
            other => other.clone(),
        })
    };
    Ok(Terms {
        extras: effects.extras.iter().map(centred).collect::<Result<_>>()?,
        ..effects.base()
    })
}

/// Less its mean over the dates of `y`: that of each season, or that of the seasons' means.
fn less_usual(x: &Series, y: &Series, by_season: bool) -> Result<Series> {
    let seen = x.window(y.indices()).unwrap_or_else(|| x.clone());
    let usual: Vec<f64> =
        (0..x.frequency()).map(|season| mean(&season_values(&seen, season))).collect();
    let overall = mean(&usual);
    let centred =
        |(t, value): (usize, &f64)| value - if by_season { usual[x.season(t)] } else { overall };
    x.sibling(x.label().clone(), 0, &x.values().iter().enumerate().map(centred).collect::<Vec<_>>())
}
