//! What is taken out of a series before the members see it: the given effects, the year's waves in daily
//! data, outliers, and a crisis that is over.

use std::ops::Range;

use super::crisis::{bridged, crises};
use super::members::MOST_AIRLINE_SEASONS;
use super::waves::{best_waves, second_period};
use crate::base::error::{Error, Result};
use crate::base::words::{counted, shortened, some_of};
use crate::data::{Period, Series};
use crate::methods::core::effects::Parted;
use crate::methods::core::estimates::Estimate;
use crate::methods::core::pattern::interpolated;
use crate::methods::core::prediction::Band;
use crate::methods::core::sample::require_random_part;
use crate::methods::core::terms::{Extra, Outlier, OutlierKind};
use crate::methods::core::transform::Transform;
use crate::methods::prepare::cleaning::{Cleaned, Cleaning};
use crate::methods::regarima::{
    ArimaOptions, find_outliers_by_simple_model, gain_of_logs, simple_model, with_few_gaps_filled,
};
use crate::numeric::monte_carlo::Engine;

/// Older observations than these say little of the next years, and cost time. Daily data keep six years.
const LONGEST_HISTORY: usize = 600;
const LONGEST_DAILY_HISTORY: usize = 2200;
const FEWEST_CYCLES_KEPT: usize = 12;
/// Where more than one observation in so many is an outlier, and more than a few, jumps are the nature of
/// the series.
const OBSERVATIONS_PER_OUTLIER: usize = 12;
const A_FEW_OUTLIERS: usize = 4;
/// Among more zeros than one in so many values, any other value would pass for an outlier.
const OBSERVATIONS_PER_ZERO: usize = 4;
/// The members follow an old shift with a smaller t by themselves, and it rightly widens their intervals.
const OVERWHELMING_SHIFT: f64 = 8.0;
/// For a year, but within these numbers of periods, nobody knows whether an event will last.
const RECENT_PERIODS: [usize; 2] = [4, 12];

#[derive(Debug, Clone)]
pub struct Preparation {
    /// Of the part of the series that is used. A shift that stays in the series has an effect of zero.
    pub cleaned: Cleaned,
    crises: Vec<Range<i64>>,
    /// The sum of the shifts, so that the prepared series is at today's level throughout.
    present_level: f64,
    recent_events: Vec<Outlier>,
    /// How much lower and higher the series would go on if those were of the other kind, lasting or passing.
    pub unresolved: [f64; 2],
}

/// Only the given effects must be estimable; a series that allows no search stays as it is.
fn cleaned(y: &Series, cleaning: &Cleaning, engine: &Engine) -> Result<Cleaned> {
    // The members have their own trends and patterns.
    let given = Parted::new(&cleaning.effects, y)?.visible;
    let mut cleaned = Cleaned { given: given.clone(), ..Cleaned::untouched(y) };
    let zeros = y.values().iter().filter(|&&value| value == 0.0).count();
    let searches = cleaning.searches_outliers
        && y.frequency() <= MOST_AIRLINE_SEASONS
        && zeros * OBSERVATIONS_PER_ZERO <= y.len();
    let year = second_period(y.calendar());
    let is_exact = Error::tolerate(require_random_part(&interpolated(y)?))?.is_err();
    if given.is_empty() && (is_exact || (!searches && year.is_none())) {
        return Ok(cleaned);
    }
    if gain_of_logs(y, &given, engine)?.is_some_and(|gain| gain > 0.0) {
        cleaned.transform = Transform::Log;
    }
    let scaled = with_few_gaps_filled(&cleaned.transform.of_series(y)?)?;
    if let Some(period) = year {
        let model = ArimaOptions { effects: given.clone(), ..ArimaOptions::airline(y.frequency()) };
        cleaned.given = given.and(&best_waves(&scaled, period, &model, engine)?);
    }
    if searches {
        let most = (y.len() / OBSERVATIONS_PER_OUTLIER).max(A_FEW_OUTLIERS);
        let found =
            Error::tolerate(find_outliers_by_simple_model(&scaled, &cleaned.given, engine))?;
        cleaned.outliers = found.ok().filter(|found| found.len() <= most);
    }
    if !cleaned.terms().is_empty() {
        match Error::tolerate(simple_model(&scaled, &cleaned.terms(), engine))? {
            Ok(model) => {
                (cleaned.estimated_by, cleaned.effects) = (Some(model.name()), model.effects)
            }
            Err(reason) if !given.is_empty() => return Err(reason.within("estimating the effects")),
            Err(_) => return Ok(Cleaned::untouched(y)),
        }
    }
    Ok(cleaned)
}

impl Preparation {
    pub fn new(y: &Series, cleaning: &Cleaning, engine: &Engine) -> Result<Self> {
        let longest = match second_period(y.calendar()) {
            Some(_) => LONGEST_DAILY_HISTORY,
            None => LONGEST_HISTORY.max(FEWEST_CYCLES_KEPT * y.frequency()),
        };
        let end = y.indices().end;
        let used = y
            .window(end - longest as i64..end)
            .filter(|used| used.len() > 1)
            .unwrap_or_else(|| y.clone());
        // An event that the user gives may be this very crisis, and could not be estimated once it is bridged.
        let may_bridge = cleaning.searches_outliers
            && cleaning
                .effects
                .extras
                .iter()
                .all(|extra| matches!(extra, Extra::Calendar(_) | Extra::Fourier { .. }));
        let crises = if may_bridge { crises(&used)? } else { Vec::new() };
        let cleaned = cleaned(&bridged(&used, &crises)?, cleaning, engine)?;
        let mut preparation = Self {
            cleaned,
            crises,
            present_level: 0.0,
            recent_events: Vec::new(),
            unresolved: [0.0; 2],
        };
        preparation.sort_out_events()?;
        Ok(preparation)
    }

    fn sort_out_events(&mut self) -> Result<()> {
        let (y, found) = (self.cleaned.series.clone(), self.cleaned.found_estimates());
        let (last, recent_periods) =
            (y.indices().end - 1, y.frequency().clamp(RECENT_PERIODS[0], RECENT_PERIODS[1]));
        let is_recent = |event: &Outlier| {
            y.position_of(event.date).is_ok_and(|place| y.len() - place <= recent_periods)
        };
        // All or none, since a fall without its recovery would make a false trend.
        let removes_shifts = found.iter().any(|(event, estimate)| {
            event.kind == OutlierKind::Shift
                && (is_recent(event) || estimate.value.abs() > OVERWHELMING_SHIFT * estimate.se)
        });
        let (mut lasting, mut passing) = (0.0, 0.0);
        for (event, Estimate { name, value, se, .. }) in found {
            let (effects, is_shift) = (&mut self.cleaned.effects, event.kind == OutlierKind::Shift);
            let Some(place) = effects.effects.list.iter().position(|effect| effect.name == name)
            else {
                continue;
            };
            let left_over = value * effects.effects.list[place].at(y.calendar(), last)?;
            if is_recent(&event) && left_over.abs() > se {
                *(if is_shift { &mut lasting } else { &mut passing }) += left_over;
                self.recent_events.push(event);
            }
            if is_shift && removes_shifts {
                self.present_level += value;
            } else if is_shift {
                effects.estimates[place] = 0.0;
            }
        }
        // The last value if all the recent events vanish, if all last, and as the forecasts take them.
        let transform = self.cleaned.transform;
        let [none, all, taken] = [lasting + passing, 0.0, passing]
            .map(|gone| transform.undo(transform.of(y.at(last)) - gone));
        self.unresolved = [(taken - none.min(all)).max(0.0), (none.max(all) - taken).max(0.0)];
        Ok(())
    }

    /// A value with the effects of its date put back, for a `sign` of 1, or taken out.
    fn moved(&self, value: f64, index: i64, sign: f64) -> Result<f64> {
        let effect = self.cleaned.effects.total_at(self.cleaned.series.calendar(), index)?
            - self.present_level;
        Ok(if self.cleaned.transform == Transform::Log {
            value * (sign * effect).exp()
        } else {
            value + sign * effect
        })
    }

    pub fn moved_band(&self, band: Band, index: i64, sign: f64) -> Result<Band> {
        let moved = |value| self.moved(value, index, sign);
        Ok(Band {
            lower: moved(band.lower)?,
            median: moved(band.median)?,
            upper: moved(band.upper)?,
        })
    }

    /// The series as the members see it.
    pub fn applied_to(&self, y: &Series) -> Result<Series> {
        let fitted_span = self.cleaned.series.indices();
        let used = y
            .window(fitted_span.start..y.indices().end)
            .filter(|_| y.indices().end >= fitted_span.end)
            .unwrap_or_else(|| y.clone());
        let used = bridged(&used, &self.crises)?;
        let values = used.indices().map(|index| self.moved(used.at(index), index, -1.0));
        used.sibling(used.label().clone(), 0, &values.collect::<Result<Vec<_>>>()?)
    }

    pub fn bridged_periods(&self) -> usize {
        self.crises.iter().map(|crisis| (crisis.end - crisis.start) as usize).sum()
    }

    /// "2020M3 to 2022M2" for each crisis.
    pub fn crises_in_words(&self) -> Vec<String> {
        let date = |index| Period::At(self.cleaned.series.calendar(), index);
        self.crises
            .iter()
            .map(|crisis| format!("{} to {}", date(crisis.start), date(crisis.end - 1)))
            .collect()
    }

    /// The outliers that were taken out.
    pub fn removed(&self) -> Vec<(Outlier, Estimate)> {
        self.cleaned
            .found_estimates()
            .into_iter()
            .filter(|(_, estimate)| estimate.value != 0.0)
            .collect()
    }

    /// Follows the ensemble's description.
    pub fn in_words(&self) -> String {
        let mut words = String::new();
        if !self.cleaned.given.is_empty() {
            words += &format!(", effects {}", shortened(&self.cleaned.given.to_string(), 120));
        }
        if !self.crises.is_empty() {
            words += &format!(", the crisis of {} bridged", some_of(self.crises_in_words(), 3));
        }
        if !self.removed().is_empty() {
            words += &format!(", {} taken out", counted(self.removed().len(), "outlier"));
        }
        words
    }

    pub fn recent_events_in_words(&self) -> Option<String> {
        let events = some_of(&self.recent_events, 6);
        (!self.recent_events.is_empty()).then(|| {
            format!(
                "{} ends in unusual values ({events}); the forecasts take a shift to last and any other event to \
                 pass, and the intervals allow for the opposite; if you know better, give the events to \
                 `ensemble` as its `effects`",
                self.cleaned.series.name()
            )
        })
    }
}
