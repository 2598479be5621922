//! The one way in which a series is made ready for a method: its sample, its scale, its calendar effects and its
//! outliers, chosen in that order under the method's [`Policy`].

mod calendar;
mod centring;
mod closed;
mod crisis;
mod estimation;
mod feasts;
mod outliers;
mod policy;
mod prepared;
mod recurring;
mod scale;
mod screening;
mod waves;
mod wild;

pub use calendar::counts_days;
pub use crisis::calm_stretches;
pub use estimation::fit_after_removal;
pub use outliers::MOST_AIRLINE_SEASONS;
pub use policy::Policy;
pub use prepared::Prepared;
pub use scale::{choose_scale, collapses};
pub use waves::{best_waves, periods_in_a_cycle};

use policy::{Calendar, Estimator, Gaps, History, Scale, Search};

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::effects::Parted;
use crate::methods::core::holidays::Country;
use crate::methods::core::pattern::interpolated;
use crate::methods::core::sample::require_random_part;
use crate::methods::core::terms::{Extra, Outlier, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::regarima::{find_outliers_by_simple_model, with_few_gaps_filled};
use crate::numeric::monte_carlo::Engine;

/// A recent history has so many values or so many years, whichever is more. Daily data keep six years.
const RECENT_VALUES: usize = 600;
const RECENT_YEARS: usize = 12;
const RECENT_DAYS: usize = 2200;

/// What the user has said of the preparation.
#[derive(Debug, Clone)]
pub struct Request {
    pub effects: Terms,
    pub searches_outliers: bool,
    /// `None` leaves the scale to the policy.
    pub transform: Option<Transform>,
    pub chooses_calendar: bool,
    /// The country whose days off the chosen calendar counts.
    pub country: Option<&'static Country>,
}

/// The series as it is.
impl Default for Request {
    fn default() -> Self {
        Self {
            effects: Terms::default(),
            searches_outliers: false,
            transform: Some(Transform::Identity),
            chooses_calendar: false,
            country: None,
        }
    }
}

/// Finds the outliers of a series on its scale, beside the effects that are known.
pub type OutlierSearch<'a> = &'a dyn Fn(&Series, &Terms) -> Result<Vec<Outlier>>;

/// With the airline model's search for outliers.
pub fn prepare(y: &Series, request: &Request, policy: Policy, engine: &Engine) -> Result<Prepared> {
    let search = |y: &Series, effects: &Terms| find_outliers_by_simple_model(y, effects, engine);
    prepare_with(y, request, policy, &search, engine)
}

/// For a test whose regression has these `terms`, which the search for outliers must allow for.
pub fn prepare_for_test(
    y: &Series,
    request: &Request,
    terms: &Terms,
    engine: &Engine,
) -> Result<Prepared> {
    let search =
        |y: &Series, effects: &Terms| find_outliers_by_simple_model(y, &effects.and(terms), engine);
    prepare_with(y, request, Policy::TESTS, &search, engine)
}

pub fn prepare_with(
    y: &Series,
    request: &Request,
    policy: Policy,
    search: OutlierSearch,
    engine: &Engine,
) -> Result<Prepared> {
    let mut prepared = sample(y, request, policy)?;
    let is_asked =
        request.searches_outliers || request.chooses_calendar || !request.effects.is_empty();
    if policy.gaps == Gaps::Refused && is_asked {
        prepared.series.require_no_gaps()?;
    }
    if policy.estimator == Estimator::Own {
        prepared.given = request.effects.clone();
    } else {
        Parted { visible: prepared.given, hidden: prepared.hidden } =
            Parted::new(&request.effects, &prepared.series)?;
    }
    let has_own_effects = !prepared.given.is_empty();
    add_holidays(&mut prepared, request, policy, engine)?;

    let y = &prepared.series.clone();
    let searches =
        request.searches_outliers && (policy.search != Search::IfRare || outliers::can_be_rare(y));
    let seeks_days = request.chooses_calendar && counts_days(y);
    let seeks_waves =
        policy.calendar == Calendar::ForForecasts && waves::second_period(y.calendar()).is_some();
    if policy.estimator != Estimator::Own
        && policy.search != Search::Required
        && prepared.given.is_empty()
    {
        if searches
            && y.gaps().next().is_none()
            && let Some(screened) = wild::with_wild_value(&prepared)?
        {
            return Ok(screened);
        }
        let is_exact = Error::tolerate(require_random_part(&interpolated(y)?))?.is_err();
        if policy.search == Search::IfRare && (is_exact || !(searches || seeks_days || seeks_waves))
        {
            return Ok(prepared);
        }
    }

    prepared.transform = match (request.transform, policy.scale) {
        (Some(given), _) => given,
        (None, Scale::LogsAbove(least_gain)) => {
            choose_scale(y, &prepared.given, least_gain, engine)?
        }
        (None, Scale::AsGiven | Scale::ByOwnFit) => Transform::Identity,
    };
    let mut scaled = prepared.transform.of_series(y)?;
    if policy.gaps == Gaps::Skimmed {
        scaled = with_few_gaps_filled(&scaled)?;
    }

    if seeks_days {
        prepared.given = prepared.given.and(&calendar::choose_days(&scaled, request, engine)?);
    }
    if seeks_waves {
        prepared.given = prepared.given.and(&waves::of_the_year(&scaled, &prepared.given, engine)?);
    }
    if policy.calendar == Calendar::Centred {
        prepared.given = centring::centred(&prepared.given, y)?;
    }

    if searches {
        outliers::add_to(&mut prepared, &scaled, policy.search, search)?;
        let found = prepared.outliers.as_deref().unwrap_or_default();
        prepared.crowd = feasts::crowd(&scaled, &prepared.given, found, engine)?;
    }
    estimation::estimate(prepared, &scaled, policy, has_own_effects, engine)
}

/// The holidays of daily and weekly data. They come before the scale, since a closed day has no logarithm.
fn add_holidays(
    prepared: &mut Prepared,
    request: &Request,
    policy: Policy,
    engine: &Engine,
) -> Result<()> {
    let y = &prepared.series.clone();
    if let Some(country) = request.country.filter(|_| request.chooses_calendar) {
        calendar::require_covered(y, country)?;
        if y.calendar().has_days() {
            prepared.given = prepared.given.and(&calendar::choose_holidays(
                y,
                country,
                &prepared.given,
                engine,
            )?);
        }
    }
    if request.searches_outliers {
        prepared.given =
            prepared.given.and(&recurring::recurring_events(y, &prepared.given, engine)?);
    }
    if policy.calendar == Calendar::ForForecasts {
        prepared.closed = closed::split_off(&mut prepared.given, y);
        prepared.series = crisis::bridged(y, |index| prepared.is_closed(index))?;
    }
    Ok(())
}

/// The observations that the method will use, with nothing found in them yet but any crises.
fn sample(y: &Series, request: &Request, policy: Policy) -> Result<Prepared> {
    let y = request.effects.covered(y, 0)?;
    if policy.history == History::Whole {
        return Ok(Prepared::untouched(&y));
    }
    let longest = match waves::second_period(y.calendar()) {
        Some(_) => RECENT_DAYS,
        None => RECENT_VALUES.max(RECENT_YEARS * y.frequency()),
    };
    let end = y.indices().end;
    let recent = y.window(end - longest as i64..end).filter(|recent| recent.len() > 1).unwrap_or(y);
    // An event that the user gives may be this very crisis, and could not be estimated once it is bridged.
    let is_regular = |extra: &Extra| matches!(extra, Extra::Calendar(_) | Extra::Fourier { .. });
    let may_bridge = request.searches_outliers && request.effects.extras.iter().all(is_regular);
    let crises = if may_bridge { crisis::crises(&recent)? } else { Vec::new() };
    let mut prepared = Prepared { crises, ..Prepared::untouched(&recent) };
    prepared.series = prepared.bridged(&recent)?;
    Ok(prepared)
}
