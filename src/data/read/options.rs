//! What a user can say in place of each of the reader's decisions.

use std::ops::RangeInclusive;

use crate::base::budget::Budget;
use crate::data::Period;

#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    pub sheet: Option<Place>,
    pub encoding: Option<String>,
    /// A space stands for any run of blanks.
    pub separator: Option<u8>,
    pub decimal: Option<Mark>,
    /// The rows of the file to read, counted from 1.
    pub rows: Option<RangeInclusive<usize>>,
    pub layout: Option<Layout>,
    /// The row with the names, counted from 1; 0 if there is none.
    pub header: Option<usize>,
    /// One column of dates, or those of the year and the season, and perhaps the day.
    pub time: Vec<Place>,
    /// The columns that tell the series of a long table apart.
    pub key: Vec<Place>,
    /// The columns of values to read.
    pub columns: Vec<Place>,
    pub date_order: Option<DateOrder>,
    /// Years of two digits lie in the hundred years from this one.
    pub first_year: Option<i32>,
    pub frequency: Option<usize>,
    /// Dates the rows in turn from here.
    pub start: Option<Period>,
    /// The season, counted from 1, that becomes the first.
    pub year_starts: Option<usize>,
    /// Further cells that mean a missing value.
    pub missing: Vec<String>,
    /// Whether a dash means zero, and not a missing value.
    pub dash_is_zero: Option<bool>,
    pub duplicates: Duplicates,
    /// Which year a fiscal year of one number is called after.
    pub fiscal_years: Option<FiscalName>,
    /// Whether values such as -999 stay values.
    pub keeps_codes: bool,
    /// Whether a late time of day stands for the next midnight in another time zone.
    pub are_local_midnights: Option<bool>,
    pub budget: Budget,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Place {
    Named(String),
    /// Counted from 1.
    Numbered(usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Layout {
    /// A row for each date and a column for each series.
    Wide,
    /// A row for each date of each series.
    Long,
    /// A column for each date.
    Across,
    /// Years against seasons.
    Grid,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// What to do where a series has two values for one date.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Duplicates {
    #[default]
    Refuse,
    First,
    Last,
    Sum,
    Mean,
}

impl Duplicates {
    pub fn combines(self) -> bool {
        matches!(self, Self::Sum | Self::Mean)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FiscalName {
    ByStart,
    ByEnd,
}

impl ReadOptions {
    /// Whether nothing is said of how the table is to be read.
    pub(super) fn leave_table_alone(&self) -> bool {
        self.sheet.is_none()
            && self.encoding.is_none()
            && self.separator.is_none()
            && self.decimal.is_none()
            && self.rows.is_none()
            && self.layout.is_none()
            && self.header.is_none()
            && self.frequency.is_none()
            && self.start.is_none()
            && self.fiscal_years.is_none()
            && self.missing.is_empty()
            && [&self.time, &self.key, &self.columns].iter().all(|places| places.is_empty())
    }
}
