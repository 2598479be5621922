//! Settles a column step by step, finds its calendar and places each row in that.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;

use super::column::{BOTH_ORDERS, Column, date, gaps, sorted_once};
use crate::base::words::{counted, listed};
use crate::data::Calendar;
use crate::data::read::Notes;
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::values::stamp::{Stamp, Within};

pub struct Timeline {
    pub calendar: Calendar,
    /// `None` for a row of another frequency, or an empty one on a day that the calendar lacks.
    pub indices: Vec<Option<i64>>,
}

impl Column<'_> {
    pub fn place(mut self, notes: &mut Notes) -> Result<Timeline> {
        self.settle(notes)?;
        let days = self.days()?;
        if let Some(calendar) = self.calendar_of_days(&days, notes)? {
            if calendar.has_days() {
                return self.place_days(calendar, &days, notes);
            }
            let frequency = calendar.frequency() as u16;
            for stamp in &mut self.stamps {
                if let Within::Day { month, .. } = stamp.within {
                    stamp.within = Within::Part {
                        frequency,
                        season: (u16::from(month) - 1) * frequency / 12 + 1,
                    };
                }
            }
        }
        self.place_parts(days.is_empty(), notes)
    }

    /// Leaves each stamp a calendar year, a part of one, or a day.
    fn settle(&mut self, notes: &mut Notes) -> Result<()> {
        self.settle_five_digits(notes);
        self.settle_year_first(notes);
        self.settle_centuries(notes);
        self.settle_fractions()?;
        self.settle_split_years();
        let names_months = self.any(|within| matches!(within, Within::Months { .. })).is_some();
        self.settle_months(notes);
        self.settle_roman();
        self.settle_numbered(notes)?;
        self.settle_weeks(notes)?;
        self.settle_fiscal_years(names_months, notes)?;
        self.settle_order(notes)?;
        self.settle_midnights(notes);
        Ok(())
    }

    /// The rows that are dated by a day.
    fn days(&self) -> Result<Vec<(usize, Date)>> {
        let mut days = Vec::new();
        for (row, &stamp) in self.stamps.iter().enumerate() {
            match date(stamp) {
                Some(Ok(date)) => days.push((row, date)),
                Some(Err(_)) => {
                    refuse!(
                        "{} is not a day of the calendar", (self.quote)(row);
                        "correct it";
                        "to read it the other way round" => BOTH_ORDERS
                    )
                }
                None => {}
            }
        }
        Ok(days)
    }

    fn calendar_of_days(
        &self,
        days: &[(usize, Date)],
        notes: &mut Notes,
    ) -> Result<Option<Calendar>> {
        let Some(&(row, _)) = days.first() else { return Ok(None) };
        let distinct = sorted_once(days.iter().map(|(_, date)| *date).collect());
        let mut gaps = gaps(&distinct);
        gaps.sort_unstable();
        let weekly = || {
            let count = |date: &&Date| {
                distinct.iter().filter(|other| other.weekday() == date.weekday()).count()
            };
            Calendar::weekly(
                *distinct.iter().take(20).rev().max_by_key(count).unwrap_or(&distinct[0]),
            )
        };
        let has_weekends = days.iter().any(|&(row, date)| {
            Calendar::WEEKDAYS.index_of_date(date).is_none() && (self.has_value)(row)
        });
        Ok(Some(match (self.options.frequency, gaps.get(gaps.len().saturating_sub(1) / 2)) {
            (Some(7), _) => Calendar::DAILY,
            // Dates that lie months apart make six periods a year.
            (Some(6), None | Some(..28)) => Calendar::SIX_DAYS,
            (Some(5), _) => Calendar::WEEKDAYS,
            (Some(52), _) => weekly(),
            (Some(given), _) if 12 % given == 0 => Calendar::yearly(given)?,
            (Some(given), _) => {
                refuse!(
                    "dates such as {} cannot have frequency {given}", (self.quote)(row);
                    "dates with a day make a frequency of 7, 6, 5, 52, 12, 4 or 1"
                )
            }
            (None, Some(1..=3)) if has_weekends => Calendar::DAILY,
            (None, Some(1..=3)) => {
                notes.tell(
                    "No weekend has a value, so a week has 5 days; `frequency 7` keeps weekends \
                     as gaps.",
                );
                Calendar::WEEKDAYS
            }
            (None, Some(6..=8)) => weekly(),
            (None, Some(28..)) => Calendar::yearly(
                12 / month_step(
                    distinct.iter().filter_map(|&date| Calendar::MONTHLY.index_of_date(date)),
                    &[12, 6, 4, 3, 2],
                ),
            )?,
            (None, None) => {
                refuse!(
                    "{} is the only date, which does not tell the frequency", (self.quote)(row);
                    "to give it" => [12, 4].map(Remedy::Frequency)
                )
            }
            (None, Some(gap)) => {
                refuse!(
                    "the dates from {} are mostly {gap} days apart: not daily, weekly, monthly or \
                     longer",
                    (self.quote)(row);
                    "to keep the periods between them as gaps" =>
                        [Remedy::Frequency(if gap % 7 == 0 { 52 } else { 7 })]
                )
            }
        }))
    }

    fn place_days(
        &self,
        calendar: Calendar,
        days: &[(usize, Date)],
        notes: &mut Notes,
    ) -> Result<Timeline> {
        let mut indices = vec![None; self.stamps.len()];
        let mut moved = Vec::new();
        for &(row, date) in days {
            let reach = if calendar.frequency() == 52 { 7 } else { 1 };
            let mut nearby = [0, -1, 1, -2, 2, -3, 3][..reach]
                .iter()
                .map(|offset| (*offset, date.saturating_add(offset.days())));
            match nearby.find_map(|(offset, date)| Some((offset, calendar.index_of_date(date)?))) {
                Some((offset, index)) => {
                    indices[row] = Some(index);
                    moved.extend((offset != 0).then_some(row));
                }
                None if (self.has_value)(row) => {
                    refuse!(
                        "{} has a value, but is not a day of a {} week",
                        (self.quote)(row),
                        calendar.adjective();
                        "to keep it" => [Remedy::Frequency(7)]
                    )
                }
                None => {}
            }
        }
        if let Some(&first) = moved.first() {
            notes.caution(format!(
                "{} off the usual weekday went to the nearest week, the first at {}.",
                counted(moved.len(), "date"),
                (self.quote)(first)
            ));
        }
        if let Some(row) = self.any(|within| !matches!(within, Within::Day { .. })) {
            notes.caution(format!(
                "Rows for a longer or an unknown period, such as {}, were left out.",
                (self.quote)(row)
            ));
        }
        Ok(Timeline { calendar, indices })
    }

    /// Takes the finest frequency if there are several. With `may_coarsen`, months that name
    /// quarters become quarters.
    fn place_parts(&self, may_coarsen: bool, notes: &mut Notes) -> Result<Timeline> {
        let part = |stamp: &Stamp| match stamp.within {
            Within::Part { frequency, season } => (
                usize::from(frequency),
                i64::from(stamp.year) * i64::from(frequency) + i64::from(season) - 1,
            ),
            _ => (1, stamp.year.into()),
        };
        let mut found: BTreeMap<usize, (usize, usize)> = BTreeMap::new();
        self.stamps
            .iter()
            .enumerate()
            .for_each(|(row, stamp)| found.entry(part(stamp).0).or_insert((row, 0)).1 += 1);
        let Some((&finest, &(row, count))) = found.last_key_value() else {
            refuse!("there are no dates")
        };
        let stated =
            self.options.frequency.filter(|given| found.contains_key(given)).unwrap_or(finest);
        let adjective =
            |frequency| Calendar::yearly(frequency).map(Calendar::adjective).unwrap_or_default();
        if self.options.frequency.is_none() && found.len() > 1 {
            let kinds = listed(found.keys().map(|&frequency| adjective(frequency)), "and");
            if found.values().any(|other| other.1 > count) {
                refuse!(
                    "the dates are {kinds}, and those like {} are the fewest", (self.quote)(row);
                    "correct them";
                    "to read one kind" => found.keys().copied().map(Remedy::Frequency)
                );
            }
            let options = listed(
                found.keys().rev().skip(1).map(|frequency| format!("`frequency {frequency}`")),
                "or",
            );
            notes.caution(format!(
                "The file has {kinds} values; the {} ones were read. {options} takes others.",
                adjective(finest)
            ));
        }
        let indices = || {
            self.stamps.iter().map(|stamp| {
                Some(part(stamp))
                    .filter(|(frequency, _)| *frequency == stated)
                    .map(|(_, index)| index)
            })
        };
        let step = match self.options.frequency {
            Some(given) if stated.is_multiple_of(given) => stated / given,
            Some(given) => {
                refuse!(
                    "{} is {}, which does not go with `frequency {given}`",
                    (self.quote)(row),
                    adjective(stated);
                    "leave that option out"
                )
            }
            None if stated == 12 && may_coarsen => month_step(indices().flatten(), &[12, 6, 3]),
            None => 1,
        };
        if step > 1 {
            notes.tell(format!(
                "Each date stands for the {} period that holds it.",
                adjective(stated / step)
            ));
        }
        Ok(Timeline {
            calendar: Calendar::yearly(stated / step)?,
            indices: indices().map(|index| Some(index?.div_euclid(step as i64))).collect(),
        })
    }
}

/// The first of `steps` that divides every distance between the months, or else 1.
fn month_step(months: impl Iterator<Item = i64> + Clone, steps: &[usize]) -> usize {
    let first = months.clone().next().unwrap_or(0);
    let is_kept = |step: &usize| months.clone().all(|month| (month - first) % *step as i64 == 0);
    steps
        .iter()
        .copied()
        .find(is_kept)
        .filter(|_| months.clone().any(|month| month != first))
        .unwrap_or(1)
}
