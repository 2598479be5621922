//! From a column of stamps to a calendar, and the place of each row in it.

mod ambiguity;

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;

use super::values::stamp::{Stamp, Within};
use super::{Notes, ReadOptions};
use crate::data::{Calendar, Period};
use crate::error::{Error, Result, bail};
use crate::words::{counted, listed};

pub struct Timeline {
    pub calendar: Calendar,
    /// `None` for a row of another frequency, or an empty one on a day that the calendar lacks.
    pub indices: Vec<Option<i64>>,
}

pub struct Column<'a> {
    pub stamps: Vec<Stamp>,
    pub has_value: &'a dyn Fn(usize) -> bool,
    /// "row 5, column 1: `01/02/1992`", for a message.
    pub quote: &'a dyn Fn(usize) -> String,
    pub options: &'a ReadOptions,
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

    /// The rows that are dated by a day.
    fn days(&self) -> Result<Vec<(usize, Date)>> {
        let dated =
            self.stamps.iter().enumerate().filter_map(|(row, &stamp)| Some((row, date(stamp)?)));
        dated
            .map(|(row, date)| {
                Ok((
                    row,
                    date.map_err(|_| {
                        Error::new(format!("{} is not a day of the calendar", (self.quote)(row)))
                            .hint("correct it, or check `dates`")
                    })?,
                ))
            })
            .collect()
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
            (Some(5), _) => Calendar::WEEKDAYS,
            (Some(52), _) => weekly(),
            (Some(given), _) if 12 % given == 0 => Calendar::yearly(given)?,
            (Some(given), _) => {
                bail!("dates such as {} cannot have frequency {given}", (self.quote)(row); "they take 7, 5, 52, 12, 4 or 1; `start` dates the rows anew")
            }
            (None, Some(1..=3)) if has_weekends => Calendar::DAILY,
            (None, Some(1..=3)) => {
                notes.tell("No weekend has a value, so a week has 5 days; `frequency 7` keeps weekends as gaps.");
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
                bail!("{} is the only date, which does not tell the frequency", (self.quote)(row); "give `frequency`")
            }
            (None, Some(gap)) => {
                bail!("the dates from {} are mostly {gap} days apart: not daily, weekly, monthly or longer", (self.quote)(row); "give `frequency`, or `start` to date the rows anew")
            }
        }))
    }

    fn place_days(
        &self,
        calendar: Calendar,
        days: &[(usize, Date)],
        notes: &mut Notes,
    ) -> Result<Timeline> {
        let (mut indices, mut moved) = (vec![None; self.stamps.len()], Vec::new());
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
                    bail!("{} is on a weekend, but has a value", (self.quote)(row); "use `frequency 7`")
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
                "Rows for longer periods, such as {}, were left out.",
                (self.quote)(row)
            ));
        }
        Ok(Timeline { calendar, indices })
    }

    /// Of several frequencies the finest is taken. With `may_coarsen`, months that name quarters become quarters.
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
            bail!("there are no dates")
        };
        let own =
            self.options.frequency.filter(|given| found.contains_key(given)).unwrap_or(finest);
        let adjective =
            |frequency| Calendar::yearly(frequency).map(Calendar::adjective).unwrap_or_default();
        if self.options.frequency.is_none() && found.len() > 1 {
            let kinds = listed(found.keys().map(|&frequency| adjective(frequency)), "and");
            if found.values().any(|other| other.1 > count) {
                bail!("the dates are {kinds}, and those like {} are the fewest", (self.quote)(row); "correct them, or choose with `frequency`");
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
                Some(part(stamp)).filter(|(frequency, _)| *frequency == own).map(|(_, index)| index)
            })
        };
        let step = match self.options.frequency {
            Some(given) if own.is_multiple_of(given) => own / given,
            Some(given) => {
                bail!("{} is {}, which does not go with `frequency {given}`", (self.quote)(row), adjective(own); "leave it out, or give `start` to date the rows anew")
            }
            None if own == 12 && may_coarsen => month_step(indices().flatten(), &[12, 6, 3]),
            None => 1,
        };
        if step > 1 {
            notes.tell(format!(
                "Each date stands for the {} period that holds it.",
                adjective(own / step)
            ));
        }
        Ok(Timeline {
            calendar: Calendar::yearly(own / step)?,
            indices: indices().map(|index| Some(index?.div_euclid(step as i64))).collect(),
        })
    }
}

fn date(stamp: Stamp) -> Option<Result<Date, jiff::Error>> {
    let Within::Day { month, day } = stamp.within else { return None };
    Some(Date::new(stamp.year as i16, month as i8, day as i8))
}

fn sorted_once(mut dates: Vec<Date>) -> Vec<Date> {
    dates.sort_unstable();
    dates.dedup();
    dates
}

/// In days.
fn gaps(sorted: &[Date]) -> Vec<i64> {
    sorted.windows(2).map(|pair| pair[1].duration_since(pair[0]).as_hours() / 24).collect()
}

/// The first of `steps` that all the months keep.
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

/// How the weeks, counted on in 52s, have moved against the calendar by the last one.
pub fn drift_in_words(calendar: Calendar, indices: std::ops::Range<i64>) -> String {
    let lead = |index: i64| {
        calendar.time(index) - calendar.cycle(index) as f64 - calendar.season(index) as f64 / 52.0
    };
    let days = (365.25 * (lead(indices.start) - lead(indices.end - 1))).round();
    format!(
        "Seasons are counted on in 52s from the first week, so by {} each falls {days} days earlier in the year than at the start.",
        Period::At(calendar, indices.end - 1)
    )
}
