//! From a column of stamps to a calendar, and the place of each row in it.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;

use super::values::stamp::{Stamp, Within};
use super::{DateOrder, Notes, ReadOptions};
use crate::data::{Calendar, Period};
use crate::error::{Error, Result, bail};
use crate::words::{counted, listed};

/// Spreadsheets put two-digit years between this one and a century later.
const USUAL_FIRST_YEAR: i32 = 1930;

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
        self.settle_five_digits(notes);
        self.settle_centuries(notes);
        self.settle_fractions()?;
        self.settle_numbered()?;
        self.settle_order(notes)?;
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

    fn any(&self, is_wanted: impl Fn(Within) -> bool) -> Option<usize> {
        self.stamps.iter().position(|stamp| is_wanted(stamp.within))
    }

    fn settle_five_digits(&mut self, notes: &mut Notes) {
        let Some(first) = self.any(|within| within == Within::FiveDigits) else { return };
        let counts = || {
            self.stamps
                .iter()
                .filter(|stamp| stamp.within == Within::FiveDigits)
                .map(|stamp| stamp.year)
        };
        let are_quarters = counts()
            .all(|count| (1..=4).contains(&(count % 10)) && (15_000..22_000).contains(&count));
        if !are_quarters {
            notes.tell(format!(
                "Dates are a spreadsheet's counts of days from 1900 ({}).",
                (self.quote)(first)
            ));
        }
        for stamp in self.stamps.iter_mut().filter(|stamp| {
            stamp.within == Within::FiveDigits || (stamp.within == Within::Year && !are_quarters)
        }) {
            let date = Date::constant(1899, 12, 30).saturating_add(stamp.year.days());
            *stamp = match are_quarters {
                true => Stamp {
                    year: stamp.year / 10,
                    within: Within::Part { frequency: 4, season: (stamp.year % 10) as u16 },
                },
                false => Stamp {
                    year: date.year().into(),
                    within: Within::Day { month: date.month() as u8, day: date.day() as u8 },
                },
            };
        }
    }

    /// The years run on without a jump, and end as late as a spreadsheet would have them.
    fn settle_centuries(&mut self, notes: &mut Notes) {
        let is_short =
            |stamp: &Stamp| stamp.year < 100 && !matches!(stamp.within, Within::Numbered { .. });
        let years: std::collections::BTreeSet<i32> =
            self.stamps.iter().filter(|stamp| is_short(stamp)).map(|stamp| stamp.year).collect();
        let gaps = years
            .iter()
            .zip(years.iter().cycle().skip(1))
            .map(|(&last, &first)| ((first - last - 1).rem_euclid(100), last));
        let Some((_, last)) = gaps.max() else { return };
        let first_year = self
            .options
            .first_year
            .unwrap_or(USUAL_FIRST_YEAR + (last - USUAL_FIRST_YEAR).rem_euclid(100) - 99);
        let full = |year: i32| first_year + (year - first_year).rem_euclid(100);
        if self.options.first_year.is_none() {
            let earliest = years.iter().map(|&year| full(year)).min().unwrap_or(0);
            notes.caution(format!("Years of two digits were read as {earliest} to {}; `first_year` sets their century.", full(last)));
        }
        self.stamps
            .iter_mut()
            .filter(|stamp| is_short(stamp))
            .for_each(|stamp| stamp.year = full(stamp.year));
    }

    /// Decimal years if they lie on the starts or the middles of equal parts, and else numbered seasons.
    fn settle_fractions(&mut self) -> Result<()> {
        let Some(first) = self.any(|within| matches!(within, Within::Fraction { .. })) else {
            return Ok(());
        };
        let parts = |stamp: &Stamp| match stamp.within {
            Within::Fraction { value, digits } => Some((value, digits)),
            within => (within == Within::Year).then_some((0, 1)),
        };
        let fractions = || self.stamps.iter().filter_map(parts);
        let precision = 0.6
            / 10f64.powi(
                fractions().map(|(_, digits)| i32::from(digits)).max().unwrap_or(0).clamp(2, 3),
            );
        let position = |(value, digits): (u32, u8), frequency: usize, offset: f64| {
            f64::from(value) / 10f64.powi(digits.into()) * frequency as f64 - offset
        };
        let fits = |&(frequency, offset): &(usize, f64)| {
            let is_near = |position: f64| {
                (position - position.round()).abs() <= precision * frequency as f64
                    && position.round() < frequency as f64
            };
            precision * (frequency as f64) < 0.1
                && fractions().all(|fraction| is_near(position(fraction, frequency, offset)))
        };
        let frequencies =
            self.options.frequency.map_or(vec![1, 2, 4, 3, 6, 12, 24, 52], |given| vec![given]);
        let decimal = frequencies
            .into_iter()
            .flat_map(|frequency| [(frequency, 0.0), (frequency, 0.5)])
            .find(fits);
        // A spreadsheet drops the last zero of 1992.10.
        let is_padded = fractions().any(|(value, digits)| digits == 2 && value < 10);
        if decimal.is_none() && fractions().any(|(value, digits)| value == 0 || digits > 2) {
            bail!("{} is not a decimal year of a usual frequency", (self.quote)(first); "give `frequency`, or write dates like 1992Q1");
        }
        for stamp in &mut self.stamps {
            let Some((value, digits)) = parts(stamp) else { continue };
            stamp.within = match decimal {
                Some((frequency, offset)) => Within::Part {
                    frequency: frequency as u16,
                    season: position((value, digits), frequency, offset).round() as u16 + 1,
                },
                None => Within::Numbered {
                    season: value as u16 * if is_padded && digits == 1 { 10 } else { 1 },
                    is_month_like: is_padded,
                },
            };
        }
        Ok(())
    }

    /// The frequency is the highest season's number, if the next year follows it.
    fn settle_numbered(&mut self) -> Result<()> {
        let numbered = || {
            (self.stamps.iter().enumerate()).filter_map(|(row, stamp)| {
                if let Within::Numbered { season, is_month_like } = stamp.within {
                    Some((season, stamp.year, is_month_like, row))
                } else {
                    None
                }
            })
        };
        let Some((highest, _, _, row)) = numbered().max() else { return Ok(()) };
        let mut seen = vec![false; usize::from(highest) + 1];
        numbered().for_each(|(season, ..)| seen[usize::from(season)] = true);
        let wraps =
            numbered().any(|own| own.1 != self.stamps[row].year) && !seen[1..].contains(&false);
        let (is_month_like, given) =
            (numbered().any(|own| own.2), self.options.frequency.map(|frequency| frequency as u16));
        let frequency = match (given, highest) {
            (Some(given), _) if highest <= given && !(is_month_like && given < 12 && !wraps) => {
                given
            }
            (Some(_), ..=12) => 12,
            (None, 1 | 3 | 5..=12) if is_month_like => 12,
            (None, ..=12) if is_month_like && !wraps => 12,
            (None, 1..=12 | 24 | 52) if !is_month_like && wraps => highest,
            (None, 5..=12) => 12,
            (None, 4) if !is_month_like => 4,
            (None, _) => {
                bail!("{} is the highest season, which does not tell how many a year has", (self.quote)(row); "give `frequency`, as in `frequency 4` or `frequency 12`")
            }
            (Some(given), _) => {
                bail!("{} has a season above the frequency of {given}", (self.quote)(row); "check `frequency`, and the `time` column")
            }
        };
        for stamp in &mut self.stamps {
            if let Within::Numbered { season, .. } = stamp.within {
                stamp.within = Within::Part { frequency, season };
            }
        }
        Ok(())
    }

    fn settle_order(&mut self, notes: &mut Notes) -> Result<()> {
        let either = |within| {
            if let Within::Either { first, second, is_dotted } = within {
                Some((first, second, is_dotted))
            } else {
                None
            }
        };
        let find = |is_wanted: fn((u8, u8, bool)) -> bool| {
            self.any(|within| either(within).is_some_and(is_wanted))
        };
        let read = |stamp: Stamp, order| match (either(stamp.within), order) {
            (Some((day, month, _)), DateOrder::DayFirst)
            | (Some((month, day, _)), DateOrder::MonthFirst) => {
                Stamp { within: Within::Day { month, day }, ..stamp }
            }
            (None, _) => stamp,
        };
        let is_regular = |order| {
            is_evenly_spaced(
                &self
                    .stamps
                    .iter()
                    .filter_map(|&stamp| date(read(stamp, order))?.ok())
                    .collect::<Vec<_>>(),
            )
        };
        let order = match (
            self.options.date_order,
            find(|(first, ..)| first > 12),
            find(|(_, second, _)| second > 12),
            find(|(first, second, _)| first != second),
        ) {
            (Some(order), ..) => order,
            (_, Some(day), Some(month), _) => {
                bail!("{} has the day first, but {} the month", (self.quote)(day), (self.quote)(month); "write all dates one way")
            }
            (_, _, Some(_), _) => DateOrder::MonthFirst,
            (_, Some(_), ..) | (.., None) => DateOrder::DayFirst,
            _ if find(|(.., is_dotted)| is_dotted).is_some() => DateOrder::DayFirst,
            (.., Some(row)) => match [DateOrder::DayFirst, DateOrder::MonthFirst].map(is_regular) {
                [true, false] => DateOrder::DayFirst,
                [false, true] => DateOrder::MonthFirst,
                _ => {
                    bail!("{} may have the day or the month first, and no other date tells which", (self.quote)(row); "add `dates day_first` or `dates month_first`")
                }
            },
        };
        if find(|_| true).is_some() {
            notes.tell(format!(
                "Dates have the {} first.",
                if order == DateOrder::DayFirst { "day" } else { "month" }
            ));
            self.stamps.iter_mut().for_each(|stamp| *stamp = read(*stamp, order));
        }
        Ok(())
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

/// Whether the dates fill at least half of their span at their shortest step.
fn is_evenly_spaced(dates: &[Date]) -> bool {
    let gaps = gaps(&sorted_once(dates.to_vec()));
    gaps.iter()
        .min()
        .is_some_and(|shortest| gaps.iter().sum::<i64>() <= 2 * shortest * gaps.len() as i64)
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
