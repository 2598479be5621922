//! Settles days: a spreadsheet's counts, the order of day and month, and midnights in another time zone.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::{BOTH_ORDERS, Column, date, gaps, sorted_once};
use crate::data::read::cells::Epoch;
use crate::data::read::refusal::{Result, refuse};
use crate::data::read::values::stamp::{Stamp, Within};
use crate::data::read::{DateOrder, Notes};

const HOUR: u16 = 60;
/// Midnight in the zones farthest east, by the clock of UTC.
const EARLIEST_MIDNIGHT: u16 = 10 * HOUR;

/// The two numbers before the year of 01/02/1992.
#[derive(Clone, Copy)]
struct Unordered {
    first: u8,
    second: u8,
    is_dotted: bool,
}

fn unordered(within: Within) -> Option<Unordered> {
    let Within::Either { first, second, is_dotted } = within else { return None };
    Some(Unordered { first, second, is_dotted })
}

fn in_order(stamp: Stamp, order: DateOrder) -> Stamp {
    let within = match (unordered(stamp.within), order) {
        (Some(numbers), DateOrder::DayFirst) => {
            Within::Day { day: numbers.first, month: numbers.second }
        }
        (Some(numbers), DateOrder::MonthFirst) => {
            Within::Day { month: numbers.first, day: numbers.second }
        }
        (None, _) => stamp.within,
    };
    Stamp { within, ..stamp }
}

impl Column<'_> {
    /// 19921 is a quarter if all such numbers end in 1 to 4, and else a count of days.
    pub(super) fn settle_five_digits(&mut self, notes: &mut Notes) {
        let Some(first) = self.any(|within| within == Within::FiveDigits) else { return };
        let is_quarter =
            |number: i32| (1..=4).contains(&(number % 10)) && (15_000..22_000).contains(&number);
        let has_five_digits = |stamp: &Stamp| stamp.within == Within::FiveDigits;
        if self
            .stamps
            .iter()
            .filter(|stamp| has_five_digits(stamp))
            .all(|stamp| is_quarter(stamp.year))
        {
            for stamp in self.stamps.iter_mut().filter(|stamp| has_five_digits(stamp)) {
                *stamp = Stamp::new(
                    stamp.year / 10,
                    Within::Part { frequency: 4, season: (stamp.year % 10) as u16 },
                );
            }
            return;
        }
        let first_year = self.epoch as i16;
        let day_zero = match self.epoch {
            Epoch::Spreadsheet => Date::constant(1899, 12, 30),
            _ => Date::constant(first_year, 1, 1),
        };
        notes
            .tell(format!("Dates are counts of days from {first_year} ({}).", (self.quote)(first)));
        // An early count has four digits, and passed for a year.
        for stamp in self
            .stamps
            .iter_mut()
            .filter(|stamp| has_five_digits(stamp) || stamp.within == Within::Year)
        {
            *stamp = Stamp::of_day(day_zero.saturating_add(stamp.year.days()));
        }
    }

    pub(super) fn settle_order(&mut self, notes: &mut Notes) -> Result<()> {
        if self.any(|within| unordered(within).is_some()).is_none() {
            return Ok(());
        }
        let order = self.options.date_order.map_or_else(|| self.order_shown(), Ok)?;
        notes.tell(format!(
            "Dates have the {} first.",
            if order == DateOrder::DayFirst { "day" } else { "month" }
        ));
        self.stamps.iter_mut().for_each(|stamp| *stamp = in_order(*stamp, order));
        Ok(())
    }

    /// A number above 12 shows it; failing that, dots do, or only one order spaces the dates evenly.
    fn order_shown(&self) -> Result<DateOrder> {
        let find = |is_wanted: fn(Unordered) -> bool| {
            self.any(|within| unordered(within).is_some_and(is_wanted))
        };
        match (find(|numbers| numbers.first > 12), find(|numbers| numbers.second > 12)) {
            (Some(day), Some(month)) => {
                refuse!("{} has the day first, but {} the month", (self.quote)(day), (self.quote)(month); "write all dates one way")
            }
            (Some(_), None) => return Ok(DateOrder::DayFirst),
            (None, Some(_)) => return Ok(DateOrder::MonthFirst),
            (None, None) => {}
        }
        let in_doubt = find(|numbers| numbers.first != numbers.second);
        let Some(row) = in_doubt.filter(|_| find(|numbers| numbers.is_dotted).is_none()) else {
            return Ok(DateOrder::DayFirst);
        };
        let is_even = |order| {
            is_evenly_spaced(
                self.stamps
                    .iter()
                    .filter_map(|&stamp| date(in_order(stamp, order))?.ok())
                    .collect(),
            )
        };
        match [DateOrder::DayFirst, DateOrder::MonthFirst].map(is_even) {
            [true, false] => Ok(DateOrder::DayFirst),
            [false, true] => Ok(DateOrder::MonthFirst),
            _ => {
                refuse!("{} may have the day or the month first, and no other date tells which", (self.quote)(row); "to say which" => BOTH_ORDERS)
            }
        }
    }

    /// East of Greenwich, a midnight that is exported in UTC falls on the day before.
    pub(super) fn settle_midnights(&mut self, notes: &mut Notes) {
        if self.options.keeps_utc_dates || !self.has_times_of_midnights() {
            return;
        }
        let written: Option<Vec<Date>> =
            self.stamps.iter().map(|&stamp| date(stamp)?.ok()).collect();
        let Some(written) = written else { return };
        let next_day = |(date, minute): (&Date, u16)| {
            if minute > 0 { date.saturating_add(1.day()) } else { *date }
        };
        let moved: Vec<Date> = written
            .iter()
            .zip(self.clocks.iter().map(|clock| clock.minute))
            .map(next_day)
            .collect();
        let begin_months = |dates: &[Date]| dates.iter().all(|date| date.day() == 1);
        let has_weekend = |dates: &[Date]| {
            dates.iter().any(|date| matches!(date.weekday(), Weekday::Saturday | Weekday::Sunday))
        };
        // New York's markets close at such an hour, and Friday's close is not Saturday's.
        let are_closing_times =
            !has_weekend(&written) && has_weekend(&moved) && !begin_months(&moved);
        let Some(row) = self.clocks.iter().position(|clock| clock.minute > 0) else { return };
        if begin_months(&written) || are_closing_times {
            return;
        }
        notes.caution(format!(
            "Times such as {} look like local midnights written in UTC, so that one was dated {}; `clock as_written` keeps the dates.",
            (self.quote)(row), moved[row]
        ));
        self.stamps = moved.into_iter().map(Stamp::of_day).collect();
    }

    /// One late time of day, or two that summer time sets an hour apart.
    fn has_times_of_midnights(&self) -> bool {
        let minutes: Vec<u16> = self
            .clocks
            .iter()
            .map(|clock| clock.minute)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let is_utc = self.clocks.iter().all(|clock| clock.is_utc);
        let could_be_midnight =
            |minute: u16| minute >= EARLIEST_MIDNIGHT && minute.is_multiple_of(15);
        match minutes[..] {
            // Western and central Europe are plain to see even where the zone was dropped.
            [summer, winter]
                if [summer, winter] == [0, 23 * HOUR]
                    || [summer, winter] == [22 * HOUR, 23 * HOUR] =>
            {
                true
            }
            [summer, winter] => is_utc && winter - summer == HOUR && could_be_midnight(summer),
            // Noon is chosen so that no zone changes the day.
            [only] => is_utc && only != 12 * HOUR && could_be_midnight(only),
            _ => false,
        }
    }
}

/// Whether the dates fill at least half of their span at their shortest step.
fn is_evenly_spaced(dates: Vec<Date>) -> bool {
    let gaps = gaps(&sorted_once(dates));
    gaps.iter()
        .min()
        .is_some_and(|shortest| gaps.iter().sum::<i64>() <= 2 * shortest * gaps.len() as i64)
}
