//! The methods of the ensemble. They err in different ways: in how they carry a trend on, in how fast their
//! pattern adapts, and in whether they work in levels or in logarithms.

use std::sync::Arc;

use super::experience::{Experience, checked_horizon};
use super::repetition::Repetition;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::model::{Forecaster, Recipe};
use crate::methods::core::pattern::interpolated;
use crate::methods::core::prediction::USUAL_SCORE;
use crate::methods::core::sample::require_random_part;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::models::seasonal_naive::RepeatLastYear;
use crate::methods::models::smoothing::{EtsOptions, SeasonForm, ThetaOptions, TrendForm};
use crate::methods::models::treated::Treated;
use crate::methods::prepare::Request;
use crate::methods::prepare::{MOST_AIRLINE_SEASONS, best_waves, periods_in_a_cycle};
use crate::methods::regarima::{ArimaOptions, Part, with_few_gaps_filled};
use crate::numeric::monte_carlo::Engine;

/// With more seasons, a few waves stand for the pattern in the automatic ARIMA model.
const MOST_FREE_SEASONS: usize = 24;
/// Larger models take twice the time, and forecast no better.
const MOST_ARMA_COEFFICIENTS: usize = 3;
/// With fewer members, the simplest method joins them.
const FEWEST_MEMBERS: usize = 3;

#[derive(Clone)]
pub struct Member {
    pub name: &'static str,
    pub forecaster: Arc<dyn Forecaster>,
    /// It forecasts the series as it is, and not the prepared one.
    pub(super) is_guest: bool,
}

#[derive(Debug, Clone)]
pub struct Absentee {
    pub name: &'static str,
    pub reason: String,
    /// It could be fitted, but its forecasts cannot be believed.
    pub is_dropped: bool,
}

type Fitted = Result<Arc<dyn Forecaster>>;

struct Methods<'a> {
    y: &'a Series,
    /// Logarithms, where the values have them.
    relative: Transform,
    /// The pattern of a series with many seasons; empty for any other.
    waves: Terms,
    engine: &'a Engine,
}

impl Methods<'_> {
    fn fit(&self, recipe: &impl Recipe, transform: Transform, effects: Terms) -> Fitted {
        let request = Request { effects, transform: Some(transform), ..Request::default() };
        Ok(Treated::fit(recipe, self.y, &request, self.engine)?.for_forecasts_only())
    }

    fn in_levels(&self, recipe: &impl Recipe) -> Fitted {
        self.fit(recipe, Transform::Identity, Terms::default())
    }

    fn smoothing(&self) -> Fitted {
        if !self.waves.is_empty() {
            return Err(Error::new(format!("{} seasons are too many for it", self.y.frequency())));
        }
        let any_trend = EtsOptions { is_quick: true, ..EtsOptions::default() };
        let damped = EtsOptions { trend: Some(TrendForm::Damped), ..any_trend.clone() };
        Error::tolerate(self.in_levels(&damped))?.or_else(|_| self.in_levels(&any_trend))
    }

    fn theta(&self) -> Fitted {
        let seasons = self.y.frequency();
        let has_pattern = seasons > 1
            && self.y.len() >= 2 * seasons
            && (seasons <= MOST_FREE_SEASONS || !self.waves.is_empty());
        let season = Some(if has_pattern { SeasonForm::Additive } else { SeasonForm::Absent });
        self.fit(&ThetaOptions { season }, self.relative, Terms::default())
    }

    fn automatic_arima(&self) -> Fitted {
        let seasonal = (self.y.frequency() > MOST_FREE_SEASONS).then(Part::default);
        let options = ArimaOptions {
            criterion: Criterion::Aic,
            most_coefficients: MOST_ARMA_COEFFICIENTS,
            ..ArimaOptions::of_parts([None, seasonal])
        };
        self.fit(&options, Transform::Identity, self.waves.clone())
    }

    fn airline(&self) -> Fitted {
        if self.y.frequency() > MOST_AIRLINE_SEASONS {
            return Err(Error::new(format!("{} seasons are too many for it", self.y.frequency())));
        }
        self.fit(&ArimaOptions::airline(self.y.frequency()), self.relative, Terms::default())
    }

    /// With the mean yearly change as a drift, where that can be estimated.
    fn seasonal_naive(&self) -> Fitted {
        let mut parts = [Part::default(), Part::default()];
        parts[usize::from(self.y.frequency() > 1)].differences = 1;
        let drift = Some(Terms::new(Presence::Common, Presence::Absent));
        let drifting = ArimaOptions { terms: drift, ..ArimaOptions::of_parts(parts.map(Some)) };
        Error::tolerate(self.in_levels(&drifting))?.or_else(|_| self.in_levels(&RepeatLastYear))
    }
}

/// The members, of which there is at least one, and the methods that are not among them.
pub fn fit(y: &Series, engine: &Engine) -> Result<(Vec<Member>, Vec<Absentee>)> {
    let mut members = Vec::new();
    let mut absent = Vec::new();

    match Error::tolerate(require_random_part(&interpolated(y)?))? {
        Ok(()) => add_methods(y, &mut members, &mut absent, engine)?,
        Err(reason) => absent.push(Absentee {
            name: "every other method",
            reason: reason.message.clone(),
            is_dropped: false,
        }),
    }
    if members.len() < FEWEST_MEMBERS {
        members.push(Member {
            name: "repetition",
            forecaster: Arc::new(Repetition::new(y)),
            is_guest: false,
        });
    }
    Ok((members, absent))
}

fn add_methods(
    y: &Series,
    members: &mut Vec<Member>,
    absent: &mut Vec<Absentee>,
    engine: &Engine,
) -> Result<()> {
    let is_positive = y.is_positive();
    let waves = match y.frequency() > MOST_FREE_SEASONS {
        true => best_waves(
            &with_few_gaps_filled(y)?,
            periods_in_a_cycle(y.calendar()),
            &ArimaOptions::airline(1),
            engine,
        )?,
        false => Terms::default(),
    };
    let methods = Methods {
        y,
        relative: if is_positive { Transform::Log } else { Transform::Identity },
        waves,
        engine,
    };
    let fitted = [
        ("exponential smoothing", methods.smoothing()),
        ("Theta", methods.theta()),
        ("automatic ARIMA", methods.automatic_arima()),
        ("the airline model", methods.airline()),
        ("the seasonal naive model", methods.seasonal_naive()),
    ];
    let experience = Experience::of(y);
    for (name, forecaster) in fitted {
        let with_fault = forecaster.and_then(|forecaster| {
            let bands = forecaster.predict(y, checked_horizon(y))?.bands(USUAL_SCORE);
            Ok((forecaster, experience.fault_of(&bands)))
        });
        match Error::tolerate(with_fault)? {
            Ok((forecaster, None)) => members.push(Member { name, forecaster, is_guest: false }),
            Ok((_, Some(reason))) => absent.push(Absentee { name, reason, is_dropped: true }),
            Err(failure) => {
                absent.push(Absentee { name, reason: failure.message.clone(), is_dropped: false })
            }
        }
    }
    Ok(())
}
