use std::fmt;

use jiff::civil::Date;

use super::inputs::{Error, public, require, within};
use crate::data::{self, Calendar};

/// A date: a season of a year, or a day. It prints as `1992Q1`, `1992M3`, `1992:2` or `2011-01-03`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Period(pub(crate) data::Period);

impl Period {
    /// One of the `frequency` seasons of a year, counted from 1.
    pub fn new(year: i16, season: usize, frequency: usize) -> Result<Self, Error> {
        let calendar = public(Calendar::yearly(frequency))?;
        let season = within("season", season, 1..=frequency)?;
        let index = i64::from(year) * frequency as i64 + season as i64 - 1;
        Ok(Self(data::Period::At(calendar, index)))
    }

    /// A day, which dates daily and weekly data.
    pub fn on_day(year: i16, month: i8, day: i8) -> Result<Self, Error> {
        let date = Date::new(year, month, day).ok().filter(|_| year >= 0);
        require(date.is_some(), &format!("{year}-{month:02}-{day:02} is not a date"))?;
        Ok(Self(data::Period::Day(date.unwrap_or_default())))
    }

    /// Gives the calendar year, also in a series with a fiscal year.
    pub fn year(self) -> i64 {
        self.0.year()
    }

    /// Counted from 1 and from January. For daily data it is the day of the week, from Monday.
    pub fn season(self) -> usize {
        self.0.written_season()
    }

    /// `None` for a day, or a numbered season, that belongs to no series.
    pub fn frequency(self) -> Option<usize> {
        if let data::Period::At(calendar, _) = self.0 { Some(calendar.frequency()) } else { None }
    }

    /// The season of the calendar in which its series' year starts, which is 1 unless that is a fiscal year.
    pub fn year_starts(self) -> usize {
        let seasons = self.frequency().unwrap_or(1);
        1 + (self.season() + seasons - self.0.season()) % seasons
    }

    /// The year, month and day, if it is dated by a day.
    pub fn day(self) -> Option<(i16, i8, i8)> {
        self.0.date().map(|date| (date.year(), date.month(), date.day()))
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
