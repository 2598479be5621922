//! Turns numbered weeks into days, by whichever count has a week 53 in the same years as the file.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::column::Column;
use crate::data::read::Notes;
use crate::data::read::refusal::{Result, refuse};
use crate::data::read::values::stamp::{Stamp, Within};

/// ISO weeks begin on Monday and those of US health statistics on Sunday. In both, week 1 holds 4 January.
const FIRST_DAYS: [Weekday; 2] = [Weekday::Monday, Weekday::Sunday];

fn start_of_week(year: i32, week: u8, first_day: Weekday) -> Option<Date> {
    let anchor = Date::new(year.try_into().ok()?, 1, 4).ok()?;
    let days = 7 * (i32::from(week) - 1) - i32::from(anchor.weekday().since(first_day));
    anchor.checked_add(days.days()).ok()
}

fn has_week_53(year: i32, first_day: Weekday) -> bool {
    start_of_week(year, 53, first_day) != start_of_week(year + 1, 1, first_day)
}

impl Column<'_> {
    pub(super) fn settle_weeks(&mut self, notes: &mut Notes) -> Result<()> {
        let Some(first) = self.any(|within| matches!(within, Within::Week(_))) else {
            return Ok(());
        };
        let years_with = |is_wanted: fn(u8) -> bool| -> BTreeSet<i32> {
            let rows = self
                .stamps
                .iter()
                .filter(|stamp| matches!(stamp.within, Within::Week(week) if is_wanted(week)));
            rows.map(|stamp| stamp.year).collect()
        };
        let years = years_with(|_| true);
        let long_years = years_with(|week| week == 53);
        // KW is a week in German but a quarter in Dutch.
        if years.len() > 1
            && years_with(|week| week > 4).is_empty()
            && self.options.frequency != Some(52)
        {
            notes.caution(format!(
                "No year goes past period 4, so dates such as {} were read as quarters; \
                 `frequency 52` makes them weeks.",
                (self.quote)(first)
            ));
            for stamp in &mut self.stamps {
                if let Within::Week(quarter) = stamp.within {
                    stamp.within = Within::Part { frequency: 4, season: quarter.into() };
                }
            }
            return Ok(());
        }
        let fits =
            |first_day: &Weekday| long_years.iter().all(|&year| has_week_53(year, *first_day));
        let weeks_missed = |first_day: &Weekday| {
            let ended_years = years.iter().rev().skip(1).filter(|_| !long_years.is_empty());
            ended_years
                .filter(|year| has_week_53(**year, *first_day) && !long_years.contains(year))
                .count()
        };
        let Some(first_day) = FIRST_DAYS.into_iter().filter(fits).min_by_key(weeks_missed) else {
            let is_wrong = |stamp: &Stamp| {
                stamp.within == Within::Week(53) && !has_week_53(stamp.year, Weekday::Monday)
            };
            let row = self.stamps.iter().position(is_wrong).unwrap_or(first);
            refuse!(
                "{} is a week 53 that fits neither the ISO nor the US count of weeks",
                (self.quote)(row);
                "date each week by its first day"
            )
        };
        notes.tell(match first_day {
            Weekday::Monday => "Weeks are counted as ISO does, and dated by their Mondays.",
            _ => "Weeks are counted as US health statistics do, and dated by their Sundays.",
        });
        for (row, stamp) in self.stamps.iter_mut().enumerate() {
            let Within::Week(week) = stamp.within else { continue };
            let Some(start) = start_of_week(stamp.year, week, first_day) else {
                refuse!("{} is outside the calendar", (self.quote)(row))
            };
            *stamp = Stamp::of_day(start);
        }
        Ok(())
    }
}
