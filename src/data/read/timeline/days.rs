//! Settles days: counts of them, and the order of day, month and year.

use jiff::ToSpan;
use jiff::civil::Date;

use super::column::{BOTH_ORDERS, Column, date, gaps, sorted_once};
use crate::data::read::refusal::{Result, refuse};
use crate::data::read::values::stamp::{Epoch, Stamp, Within};
use crate::data::read::{DateOrder, Notes};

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
        let was_text: Vec<bool> =
            self.stamps.iter().map(|stamp| unordered(stamp.within).is_some()).collect();
        self.stamps.iter_mut().for_each(|stamp| *stamp = in_order(*stamp, order));
        self.mend_half_converted(notes, &was_text);
        Ok(())
    }

    /// A number above 12 shows it; failing that, dots do, or only one order spaces the dates evenly.
    fn order_shown(&self) -> Result<DateOrder> {
        let find = |is_wanted: fn(Unordered) -> bool| {
            self.any(|within| unordered(within).is_some_and(is_wanted))
        };
        match (find(|numbers| numbers.first > 12), find(|numbers| numbers.second > 12)) {
            (Some(day), Some(month)) => {
                refuse!(
                    "{} has the day first, but {} the month",
                    (self.quote)(day),
                    (self.quote)(month);
                    "write all dates one way"
                )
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
                refuse!(
                    "{} may have the day or the month first, and no other date tells which",
                    (self.quote)(row);
                    "to say which" => BOTH_ORDERS
                )
            }
        }
    }

    /// A spreadsheet that expects the other order turns the dates that it can read round, and leaves the rest as text.
    fn mend_half_converted(&mut self, notes: &mut Notes, was_text: &[bool]) {
        let swapped = |(stamp, was_text): (&Stamp, &bool)| match stamp.within {
            Within::Day { month, day } if !was_text => {
                Stamp { within: Within::Day { month: day, day: month }, ..*stamp }
            }
            _ => *stamp,
        };
        let Some(row) = was_text.iter().position(|was_text| !was_text) else { return };
        let mended: Vec<Stamp> = self.stamps.iter().zip(was_text).map(swapped).collect();
        if !are_in_order(&self.stamps) && are_in_order(&mended) {
            notes.caution(format!(
                "A spreadsheet seems to have swapped day and month in some dates, such as {}; \
                 they were swapped back, which puts all in order.",
                (self.quote)(row)
            ));
            self.stamps = mended;
        }
    }

    /// 21/01/04 has the year first if only that gives dates that follow one another evenly.
    pub(super) fn settle_year_first(&mut self, notes: &mut Notes) {
        const ANY_CENTURY: i32 = 2000;
        let year_first = |stamp: &Stamp| {
            let numbers = unordered(stamp.within).filter(|_| stamp.year < 100)?;
            Some(Stamp::new(
                numbers.first.into(),
                Within::Day { month: numbers.second, day: stamp.year as u8 },
            ))
        };
        let turned: Option<Vec<Stamp>> = self.stamps.iter().map(year_first).collect();
        let Some(turned) = turned.filter(|_| self.options.date_order.is_none()) else { return };
        let is_regular = |stamps: Vec<Stamp>| {
            let stamps: Vec<Stamp> = stamps
                .into_iter()
                .map(|stamp| Stamp { year: stamp.year + ANY_CENTURY, ..stamp })
                .collect();
            let dates: Option<Vec<Date>> = stamps.iter().map(|&stamp| date(stamp)?.ok()).collect();
            are_in_order(&stamps) && dates.is_some_and(is_evenly_spaced)
        };
        let in_usual_order =
            |order| is_regular(self.stamps.iter().map(|&stamp| in_order(stamp, order)).collect());
        if !in_usual_order(DateOrder::DayFirst)
            && !in_usual_order(DateOrder::MonthFirst)
            && is_regular(turned.clone())
        {
            notes.caution(format!(
                "Dates such as {} were read with the year first, since only then do they follow \
                 one another; `dates` chooses another order.",
                (self.quote)(0)
            ));
            self.stamps = turned;
        }
    }
}

/// Whether all are days, and run forwards or backwards.
fn are_in_order(stamps: &[Stamp]) -> bool {
    let dates: Option<Vec<Date>> = stamps.iter().map(|&stamp| date(stamp)?.ok()).collect();
    dates.is_some_and(|dates| dates.is_sorted() || dates.iter().rev().is_sorted())
}

/// Whether the dates fill at least half of their span at their shortest step.
fn is_evenly_spaced(dates: Vec<Date>) -> bool {
    let gaps = gaps(&sorted_once(dates));
    gaps.iter()
        .min()
        .is_some_and(|shortest| gaps.iter().sum::<i64>() <= 2 * shortest * gaps.len() as i64)
}
