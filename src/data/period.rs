//! A date as users write it.

use std::cmp::Ordering;
use std::fmt;

use jiff::ToSpan;
use jiff::civil::Date;

use super::Calendar;
use crate::base::error::{Error, Result, bail};

/// Keeps sums of indices far from overflow.
const FARTHEST_INDEX: u64 = 1 << 40;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Period {
    /// An observation of a known calendar: `1992Q1`, or a date taken from a series.
    At(Calendar, i64),
    /// `period(1992, 3)`, which fits any frequency. The season is counted from 1.
    Numbered { year: i64, season: usize },
    /// `date("2011-01-03")`, which fits daily and weekly data.
    Day(Date),
}

impl Period {
    /// Reads `1992Q1` or `1992M03`, in either letter case.
    pub fn from_literal(text: &str) -> Result<Self> {
        let unreadable = || Error::new(format!("`{text}` is not a quarter or a month"));
        let (year, season) = text.split_once(['q', 'Q', 'm', 'M']).ok_or_else(unreadable)?;
        let (calendar, rule) = match text.contains(['q', 'Q']) {
            true => (Calendar::QUARTERLY, "quarters run from Q1 to Q4"),
            false => (Calendar::MONTHLY, "months run from M1 to M12"),
        };
        let year: u16 = year.parse().map_err(|_| unreadable())?;
        let index =
            calendar.index_of_season(year.into(), season.parse().map_err(|_| unreadable())?);
        Ok(Self::At(calendar, index.ok_or_else(|| unreadable().hint(rule))?))
    }

    pub fn from_iso(text: &str) -> Result<Self> {
        match Date::strptime("%Y-%m-%d", text) {
            Ok(date) if date.year() >= 0 => Ok(Self::Day(date)),
            _ => bail!("`{text}` is not a date"; "write year-month-day, as in \"2011-01-03\""),
        }
    }

    pub fn index_in(self, calendar: Calendar) -> Result<i64> {
        let index = match self {
            Self::At(given, index) if given.aligns_with(calendar) => Some(index),
            Self::Numbered { year, season } => calendar.index_of_season(year, season),
            _ if calendar.has_days() => self.date().and_then(|date| calendar.index_of_date(date)),
            _ => None,
        };
        index.ok_or_else(|| {
            let example = match calendar.frequency() {
                _ if calendar.has_days() => "date(\"2011-01-03\"), on a day that it observes",
                4 => "1992Q1",
                12 => "1992M3",
                _ => "period(1992, 1)",
            };
            let what = match self {
                Self::At(given, _) => format!("the {} date {self}", given.adjective()),
                _ => self.to_string(),
            };
            Error::new(format!("{what} does not fit {} data", calendar.adjective()))
                .hint(format!("such data is dated like {example}"))
        })
    }

    /// Like [`Self::index_in`], but a day that is not observed gives way to the next one that is,
    /// going forward for a `direction` of 1 and back for −1.
    pub fn index_from(self, calendar: Calendar, direction: i64) -> Result<i64> {
        let days = self
            .date()
            .filter(|_| calendar.has_days())
            .into_iter()
            .flat_map(|date| date.series(direction.days()));
        days.take(7)
            .find_map(|date| calendar.index_of_date(date))
            .map_or_else(|| self.index_in(calendar), Ok)
    }

    /// The calendar of a series of this frequency that starts here.
    pub fn calendar_for(self, frequency: Option<usize>) -> Result<Calendar> {
        match (self, frequency) {
            (Self::At(calendar, _), _) if frequency.is_none_or(|f| f == calendar.frequency()) => {
                Ok(calendar)
            }
            (_, None) => {
                bail!("{self} does not tell the frequency"; "add it, as in `frequency: 7`")
            }
            (_, Some(frequency)) => match (self.date(), frequency) {
                (Some(_), 7) => Ok(Calendar::DAILY),
                (Some(_), 6) => Ok(Calendar::SIX_DAYS),
                (Some(_), 5) => Ok(Calendar::WEEKDAYS),
                (Some(date), 52) => Ok(Calendar::weekly(date)),
                _ => Calendar::yearly(frequency),
            },
        }
    }

    pub fn date(self) -> Option<Date> {
        match self {
            Self::At(calendar, index) => calendar.date(index),
            Self::Day(date) => Some(date),
            Self::Numbered { .. } => None,
        }
    }

    pub fn year(self) -> i64 {
        match (self, self.date()) {
            (Self::Numbered { year, .. }, _) => year,
            (Self::At(calendar, index), None) => calendar.unshifted().cycle(index),
            (_, date) => date.map_or(0, |date| date.year().into()),
        }
    }

    /// Counted from 1; for a day, the day of the week from Monday.
    pub fn season(self) -> usize {
        match self {
            Self::At(calendar, index) => calendar.season(index) + 1,
            Self::Numbered { season, .. } => season,
            Self::Day(date) => date.weekday().to_monday_one_offset() as usize,
        }
    }

    /// The season as a date is written, whatever season the year starts in.
    pub fn written_season(self) -> usize {
        if let Self::At(calendar, index) = self {
            Self::At(calendar.unshifted(), index)
        } else {
            self
        }
        .season()
    }

    /// The calendar in which two periods can be compared and counted.
    fn shared_calendar(self, other: Self) -> Result<Calendar> {
        match (self, other) {
            (Self::At(calendar, _), _) | (_, Self::At(calendar, _)) => Ok(calendar),
            (Self::Day(_), _) => Ok(Calendar::DAILY),
            _ => {
                bail!(
                    "{self} does not tell its frequency";
                    "take the date from a series, as in `start(y)`"
                )
            }
        }
    }

    pub fn steps_after(self, other: Self) -> Result<i64> {
        let calendar = self.shared_calendar(other)?;
        Ok(self.index_in(calendar)? - other.index_in(calendar)?)
    }

    pub fn compare(self, other: Self) -> Result<Ordering> {
        match (self, other, self.date().zip(other.date())) {
            (_, _, Some((mine, others))) => Ok(mine.cmp(&others)),
            (Self::Numbered { .. }, Self::Numbered { .. }, _) => {
                Ok((self.year(), self.season()).cmp(&(other.year(), other.season())))
            }
            _ => Ok(self.steps_after(other)?.cmp(&0)),
        }
    }

    pub fn moved(self, steps: i64) -> Result<Self> {
        let calendar = self.shared_calendar(self)?;
        let index = self.index_in(calendar)?.saturating_add(steps);
        if index.unsigned_abs() > FARTHEST_INDEX
            || (calendar.has_days() && calendar.date(index).is_none())
        {
            bail!("{steps} periods from {self} is outside the calendar");
        }
        Ok(Self::At(calendar, index))
    }

    /// How a script writes it.
    pub fn source(self) -> String {
        let is_literal =
            matches!(self, Self::At(calendar, _) if [4, 12].contains(&calendar.frequency()));
        match self.date() {
            Some(date) => format!("date(\"{date}\")"),
            None if is_literal && (1000..10_000).contains(&self.year()) => self.to_string(),
            None => format!("period({}, {})", self.year(), self.written_season()),
        }
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(date) = self.date() {
            return write!(f, "{date}");
        }
        let mark = match self {
            Self::At(calendar, _) if calendar.frequency() == 4 => 'Q',
            Self::At(calendar, _) if calendar.frequency() == 12 => 'M',
            _ => ':',
        };
        write!(f, "{}{mark}{}", self.year(), self.written_season())
    }
}
