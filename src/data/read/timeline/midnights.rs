//! Local midnights that were exported in UTC.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::column::{Column, date};
use crate::data::read::Notes;
use crate::data::read::values::clock::Clock;
use crate::data::read::values::stamp::Stamp;

const HOUR: u16 = 60;
/// Midnight in the zones farthest east, by the clock of UTC.
const EARLIEST_MIDNIGHT: u16 = 10 * HOUR;

impl Column<'_> {
    /// East of Greenwich, a midnight that is exported in UTC falls on the day before.
    pub(super) fn settle_midnights(&mut self, notes: &mut Notes) {
        let given = self.options.are_local_midnights;
        if !given.unwrap_or_else(|| self.has_times_of_midnights()) {
            return;
        }
        let written: Option<Vec<Date>> =
            self.stamps.iter().map(|&stamp| date(stamp)?.ok()).collect();
        let is_late = |clock: &Clock| clock.minute >= EARLIEST_MIDNIGHT;
        let (Some(written), Some(row)) = (written, self.clocks.iter().position(is_late)) else {
            return;
        };
        let next_day =
            |(date, clock): (&Date, &Clock)| date.saturating_add(i32::from(is_late(clock)).days());
        let moved: Vec<Date> = written.iter().zip(self.clocks).map(next_day).collect();
        match given.or_else(|| self.are_midnights(&written, &moved)) {
Some(false) => return,
None => {
return notes.caution(format!(
"Times such as {} may be local midnights written in UTC; their dates were kept, and `clock \
 local_midnight` moves each to the next day.",
(self.quote)(row)
));
}
Some(true) if given.is_none() => notes.caution(format!(
"Times such as {} look like local midnights written in UTC, so that one was dated {}; `clock \
 as_written` keeps the dates.",
(self.quote)(row), moved[row]
)),
Some(true) => {}
}
        self.stamps = moved.into_iter().map(Stamp::of_day).collect();
    }

    /// What the dates show, as they are `written` and `moved` to the next day. `None` if they do not.
    fn are_midnights(&self, written: &[Date], moved: &[Date]) -> Option<bool> {
        let begin_months = |dates: &[Date]| dates.iter().all(|date| date.day() == 1);
        let has_weekend = |dates: &[Date]| {
            dates.iter().any(|date| matches!(date.weekday(), Weekday::Saturday | Weekday::Sunday))
        };
        let all_at = |hours: [u16; 2]| {
            self.clocks.iter().all(|clock| {
                clock.minute == 0 || hours.map(|hour| hour * HOUR).contains(&clock.minute)
            })
        };
        // New York's markets close at these hours, also on the last day of a month.
        let may_be_closes = all_at([20, 21]);
        if begin_months(written) {
            Some(false)
        } else if begin_months(moved) {
            (!may_be_closes).then_some(true)
        } else if has_weekend(written) != has_weekend(moved) {
            Some(has_weekend(written))
        } else {
            all_at([22, 23]).then_some(true)
        }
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
