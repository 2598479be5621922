//! A column of stamps while it is being settled, and what each step needs of it.

use jiff::civil::Date;

use crate::data::read::refusal::Remedy;
use crate::data::read::values::clock::Clock;
use crate::data::read::values::stamp::{Epoch, Stamp, Within};
use crate::data::read::{DateOrder, ReadOptions};

pub const BOTH_ORDERS: [Remedy; 2] =
    [Remedy::Dates(DateOrder::DayFirst), Remedy::Dates(DateOrder::MonthFirst)];

pub struct Column<'a> {
    pub stamps: Vec<Stamp>,
    /// The time of day of each stamp; empty if the dates have none.
    pub clocks: &'a [Clock],
    pub epoch: Epoch,
    pub has_value: &'a dyn Fn(usize) -> bool,
    /// "`01/02/1992` in row 5, column 1", for a message.
    pub quote: &'a dyn Fn(usize) -> String,
    pub options: &'a ReadOptions,
}

impl<'a> Column<'a> {
    /// A column for a trial, whose messages nobody reads.
    pub fn bare(stamps: Vec<Stamp>, options: &'a ReadOptions) -> Self {
        Self {
            stamps,
            clocks: &[],
            epoch: Epoch::default(),
            has_value: &|_| true,
            quote: &|_| String::new(),
            options,
        }
    }

    /// The first row whose stamp is as wanted.
    pub(super) fn any(&self, is_wanted: impl Fn(Within) -> bool) -> Option<usize> {
        self.stamps.iter().position(|stamp| is_wanted(stamp.within))
    }
}

pub fn date(stamp: Stamp) -> Option<Result<Date, jiff::Error>> {
    let Within::Day { month, day } = stamp.within else { return None };
    Some(Date::new(stamp.year as i16, month as i8, day as i8))
}

pub fn sorted_once(mut dates: Vec<Date>) -> Vec<Date> {
    dates.sort_unstable();
    dates.dedup();
    dates
}

/// The days from each date to the next.
pub fn gaps(sorted: &[Date]) -> Vec<i64> {
    sorted.windows(2).map(|pair| pair[1].duration_since(pair[0]).as_hours() / 24).collect()
}
