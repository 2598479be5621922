//! What a cell says of its date, which may be less than the whole date.

use jiff::civil::Date;

/// The number that offices give to values whose week is not known.
pub const UNKNOWN_WEEK: u16 = 99;
/// The number that offices give to a year's total among its months.
pub const YEAR_AS_MONTH: u16 = 13;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stamp {
    /// Below 100 if it was written with two digits.
    pub year: i32,
    pub within: Within,
    pub years: Years,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Years {
    Calendar,
    /// 2004-05, whose `year` is the first of the two.
    Split,
    /// FY2005, which may start or end in its `year`.
    Fiscal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Within {
    Year,
    /// A season by its code, such as Q3 or M03.
    Part {
        frequency: u16,
        season: u16,
    },
    /// A month by its name, or the `count` months that end with it.
    Months {
        last: u8,
        count: u8,
    },
    /// III, which is a month if the column goes on past IV.
    Roman(u8),
    Week(u8),
    /// 1992:3, or a number in a column of seasons.
    Numbered {
        season: u16,
        form: Form,
    },
    /// 1992.3 or 1992.25, as the first digits after the point and how many they are.
    Fraction {
        value: u32,
        digits: u8,
    },
    Day {
        month: u8,
        day: u8,
    },
    /// 01/02/1992.
    Either {
        first: u8,
        second: u8,
        is_dotted: bool,
    },
    /// A spreadsheet's count of days, or a year and a quarter run together; `year` holds it.
    FiveDigits,
}

/// What the spelling or the heading of a season's number suggests.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Plain,
    /// 1992-03 or 199203.
    MonthLike,
    Week,
}

/// The year from which a date that is a bare number counts its days.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Epoch {
    #[default]
    Spreadsheet = 1900,
    MacSpreadsheet = 1904,
    Stata = 1960,
}

impl Stamp {
    pub fn new(year: i32, within: Within) -> Self {
        Self { year, within, years: Years::Calendar }
    }

    pub fn of_day(date: Date) -> Self {
        Self::new(
            date.year().into(),
            Within::Day { month: date.month() as u8, day: date.day() as u8 },
        )
    }
}

impl Within {
    /// The frequency and the season, counted from 1, where the cell alone gives them.
    pub fn season(self) -> Option<(u16, u16)> {
        match self {
            Self::Part { frequency, season } => Some((frequency, season)),
            Self::Months { last, count } if last % count == 0 => {
                Some(((12 / count).into(), (last / count).into()))
            }
            Self::Roman(number) => Some((if number > 4 { 12 } else { 4 }, number.into())),
            _ => None,
        }
    }
}
