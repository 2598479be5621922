//! Takes out of a series what its preparation has found, and puts it back into the forecasts.

use crate::base::error::Result;
use crate::base::words::{counted, shortened, some_of};
use crate::data::{Period, Series};
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::Estimate;
use crate::methods::core::prediction::Band;
use crate::methods::core::terms::Terms;
use crate::methods::core::terms::{Outlier, OutlierKind};
use crate::methods::core::transform::Transform;
use crate::methods::prepare::Prepared;

/// The members follow an old shift with a smaller t by themselves, and it rightly widens their intervals.
const OVERWHELMING_SHIFT: f64 = 8.0;
/// For a year, but within these numbers of periods, nobody knows whether an event will last.
const RECENT_PERIODS: [usize; 2] = [4, 12];

#[derive(Debug, Clone)]
pub struct Removal {
    /// A shift that stays in the series has an effect of zero.
    pub prepared: Prepared,
    /// The sum of the shifts, so that the prepared series is at today's level throughout.
    present_level: f64,
    recent_events: Vec<Outlier>,
    /// What is left of those at the last date, on the prepared scale: of the shifts, and of the passing ones.
    lasting: f64,
    passing: f64,
    /// The estimates of the passing ones.
    fading: FittedEffects,
}

impl Removal {
    pub fn new(prepared: Prepared) -> Result<Self> {
        let mut removal = Self {
            prepared,
            present_level: 0.0,
            recent_events: Vec::new(),
            lasting: 0.0,
            passing: 0.0,
            fading: FittedEffects::default(),
        };
        removal.sort_out_events()?;
        Ok(removal)
    }

    fn sort_out_events(&mut self) -> Result<()> {
        let y = self.prepared.series.clone();
        let found = self.prepared.found_estimates();
        let last = y.indices().end - 1;
        let recent_periods = y.frequency().clamp(RECENT_PERIODS[0], RECENT_PERIODS[1]);
        let is_recent = |event: &Outlier| {
            y.position_of(event.date).is_ok_and(|place| y.len() - place <= recent_periods)
        };
        // All or none, since a fall without its recovery would make a false trend.
        let removes_shifts = found.iter().any(|(event, estimate)| {
            event.kind == OutlierKind::Shift
                && (is_recent(event) || estimate.value.abs() > OVERWHELMING_SHIFT * estimate.se)
        });
        // A seasonal outlier is neither: it lasts, but leaves the level as it is.
        let of_the_level =
            found.into_iter().filter(|(event, _)| event.kind != OutlierKind::Seasonal);
        for (event, Estimate { name, value, se, .. }) in of_the_level {
            let effects = &mut self.prepared.effects;
            let is_shift = event.kind == OutlierKind::Shift;
            let Some(place) = effects.effects.list.iter().position(|effect| effect.name == name)
            else {
                continue;
            };
            let left_over = value * effects.effects.list[place].at(y.calendar(), last)?;
            if is_recent(&event) && left_over.abs() > se {
                *(if is_shift { &mut self.lasting } else { &mut self.passing }) += left_over;
                self.recent_events.push(event);
            }
            if is_shift && removes_shifts {
                self.present_level += value;
            } else if is_shift {
                effects.estimates[place] = 0.0;
            }
        }
        let passing: Vec<Outlier> =
            self.recent_events.iter().copied().filter(|event| event.kind.passes()).collect();
        self.fading = self.prepared.effects.only(&Terms::of_outliers(&passing), &y)?;
        Ok(())
    }

    fn with_effect(&self, value: f64, effect: f64) -> f64 {
        if self.prepared.transform == Transform::Log {
            value * effect.exp()
        } else {
            value + effect
        }
    }

    /// A value with the effects of its date put back, for a `sign` of 1, or taken out.
    fn moved(&self, value: f64, index: i64, sign: f64) -> Result<f64> {
        let effect = self.prepared.effects.total_at(self.prepared.series.calendar(), index)?
            - self.present_level;
        Ok(self.with_effect(value, sign * effect))
    }

    /// A band in the units of the data, widened to where the series would be if all the recent events vanished, and
    /// if all lasted. The way there counts as a further error.
    pub fn allowing_for_recent_events(&self, band: Band, index: i64) -> Result<Band> {
        let fading = self.fading.total_at(self.prepared.series.calendar(), index)?;
        let [if_none, if_all] = [-self.lasting, self.passing]
            .map(|change| self.with_effect(band.median, change - fading) - band.median);
        Ok(Band {
            lower: band.median - (band.median - band.lower).hypot(if_none.min(if_all).min(0.0)),
            median: band.median,
            upper: band.median + (band.upper - band.median).hypot(if_none.max(if_all).max(0.0)),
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
        let fitted_span = self.prepared.series.indices();
        let used = y
            .window(fitted_span.start..y.indices().end)
            .filter(|_| y.indices().end >= fitted_span.end)
            .unwrap_or_else(|| y.clone());
        let used = self.prepared.bridged(&used)?;
        let values = used.indices().map(|index| self.moved(used.at(index), index, -1.0));
        used.sibling(used.label().clone(), 0, &values.collect::<Result<Vec<_>>>()?)
    }

    pub fn bridged_periods(&self) -> usize {
        self.prepared.crises.iter().map(|crisis| (crisis.end - crisis.start) as usize).sum()
    }

    /// "2020M3 to 2022M2" for each crisis.
    pub fn crises_in_words(&self) -> Vec<String> {
        let date = |index| Period::At(self.prepared.series.calendar(), index);
        self.prepared
            .crises
            .iter()
            .map(|crisis| format!("{} to {}", date(crisis.start), date(crisis.end - 1)))
            .collect()
    }

    /// The outliers that were taken out.
    pub fn removed(&self) -> Vec<(Outlier, Estimate)> {
        self.prepared
            .found_estimates()
            .into_iter()
            .filter(|(_, estimate)| estimate.value != 0.0)
            .collect()
    }

    /// Follows the ensemble's description.
    pub fn in_words(&self) -> String {
        let mut words = String::new();
        if !self.prepared.given.is_empty() {
            words += &format!(", effects {}", shortened(&self.prepared.given.to_string(), 120));
        }
        if !self.prepared.closed.is_empty() {
            words += &format!(", closed on {}", self.prepared.closed.in_a_sentence());
        }
        if !self.prepared.crises.is_empty() {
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
                "{} ends in unusual values ({events}); the forecasts take a shift to last and \
                 any other event to pass, and the intervals allow for the opposite; if you know \
                 better, give the events to `ensemble` as its `effects`",
                self.prepared.series.name()
            )
        })
    }
}
