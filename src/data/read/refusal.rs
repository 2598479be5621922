//! Why a file is not read, and the options that might mend that.

use std::fmt;

use super::{DateOrder, Duplicates, FiscalName, Layout, Mark, Place, ReadOptions};
use crate::base::error::Error;
use crate::base::words::joined;
use crate::data::Period;

pub type Result<T, E = Refusal> = std::result::Result<T, E>;

/// The error's own hint names no option. Those are in the offers, which are tried first.
#[derive(Debug, Clone)]
pub struct Refusal {
    pub error: Error,
    pub offers: Vec<Offer>,
}

/// Alternatives that serve one purpose, such as "to keep one of them".
#[derive(Debug, Clone)]
pub struct Offer {
    pub purpose: String,
    pub remedies: Vec<Remedy>,
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self { error, offers: Vec::new() }
    }
}

impl Refusal {
    pub fn new(message: String) -> Self {
        Error::new(message).into()
    }

    /// What the user can do to the file itself.
    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { error: self.error.hint(hint), ..self }
    }

    pub fn offer(mut self, purpose: &str, remedies: impl IntoIterator<Item = Remedy>) -> Self {
        self.offers
            .push(Offer { purpose: purpose.into(), remedies: remedies.into_iter().collect() });
        self
    }

    pub fn within(self, place: impl fmt::Display) -> Self {
        Self { error: self.error.within(place), ..self }
    }
}

/// Like `bail!`. After the message come an optional hint and then offers, as `purpose => remedies`.
macro_rules! refuse {
    ($($message:expr),+ $(,)?; $($purpose:literal => $remedies:expr),+ $(,)?) => {
        return Err($crate::data::read::refusal::Refusal::new(format!($($message),+))
            $(.offer($purpose, $remedies))+)
    };
    (
        $($message:expr),+ $(,)?
        $(; $hint:literal $(; $($purpose:literal => $remedies:expr),+ $(,)?)?)?
    ) => {
        return Err($crate::data::read::refusal::Refusal::new(format!($($message),+))
            $(.hint($hint)$($(.offer($purpose, $remedies))+)?)?)
    };
}
pub(super) use refuse;

/// One option of `load` with its value. Rows and columns are counted from 1.
#[derive(Debug, Clone, PartialEq)]
pub enum Remedy {
    Columns(Vec<usize>),
    Dates(DateOrder),
    Decimal(Mark),
    Duplicates(Duplicates),
    FiscalYears(FiscalName),
    Frequency(usize),
    Key(usize),
    Layout(Layout),
    Missing(Vec<String>),
    NoHeader,
    Rows { first: usize, last: usize },
    Separator(u8),
    Sheet(String),
    Start(Period),
    Time(Vec<usize>),
    YearStarts(usize),
}

impl Remedy {
    pub fn applied_to(&self, options: &ReadOptions) -> ReadOptions {
        let mut options = options.clone();
        let places = |columns: &[usize]| columns.iter().copied().map(Place::Numbered).collect();
        match self.clone() {
            Self::Columns(columns) => options.columns = places(&columns),
            Self::Dates(order) => options.date_order = Some(order),
            Self::Decimal(mark) => options.decimal = Some(mark),
            Self::Duplicates(rule) => options.duplicates = rule,
            Self::FiscalYears(name) => options.fiscal_years = Some(name),
            Self::Frequency(frequency) => options.frequency = Some(frequency),
            Self::Key(column) => options.key = places(&[column]),
            Self::Layout(layout) => options.layout = Some(layout),
            Self::Missing(marks) => options.missing = marks,
            Self::NoHeader => options.header = Some(0),
            Self::Rows { first, last } => options.rows = Some(first..=last),
            Self::Separator(separator) => options.separator = Some(separator),
            Self::Sheet(name) => options.sheet = Some(Place::Named(name)),
            Self::Start(period) => options.start = Some(period),
            Self::Time(columns) => options.time = places(&columns),
            Self::YearStarts(season) => options.year_starts = Some(season),
        }
        options
    }

    /// Whether it leaves out or merges values, which could hide that another remedy was wrong.
    pub fn loses_values(&self) -> bool {
        matches!(self, Self::Columns(_) | Self::Duplicates(_) | Self::Rows { .. } | Self::Sheet(_))
    }

    /// Whether it only says how cells are spelt.
    pub fn is_about_spelling(&self) -> bool {
        matches!(self, Self::Dates(_) | Self::Decimal(_) | Self::Missing(_))
    }
}

fn quoted(text: &str) -> String {
    let escaped =
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('{', "\\{").replace('}', "\\}");
    format!("\"{}\"", escaped.replace('\t', "\\t").replace('\n', "\\n"))
}

/// As a script writes it.
impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let list = |columns: &[usize]| match columns {
            [only] => only.to_string(),
            _ => format!("[{}]", joined(columns, ", ")),
        };
        match self {
            Self::Columns(columns) => write!(f, "columns {}", list(columns)),
            Self::Dates(DateOrder::DayFirst) => write!(f, "dates day_first"),
            Self::Dates(DateOrder::MonthFirst) => write!(f, "dates month_first"),
            Self::Decimal(mark) => write!(f, "decimal {}", format!("{mark:?}").to_lowercase()),
            Self::Duplicates(rule) => {
                write!(f, "duplicates {}", format!("{rule:?}").to_lowercase())
            }
            Self::FiscalYears(FiscalName::ByStart) => write!(f, "fiscal_years by_start"),
            Self::FiscalYears(FiscalName::ByEnd) => write!(f, "fiscal_years by_end"),
            Self::Frequency(frequency) => write!(f, "frequency {frequency}"),
            Self::Key(column) => write!(f, "key {column}"),
            Self::Layout(layout) => write!(f, "layout {}", format!("{layout:?}").to_lowercase()),
            Self::Missing(marks) => {
                write!(f, "missing [{}]", joined(marks.iter().map(|mark| quoted(mark)), ", "))
            }
            Self::NoHeader => write!(f, "header none"),
            Self::Rows { first, last } => write!(f, "rows {first}..{last}"),
            Self::Separator(separator) => {
                write!(f, "separator {}", quoted(&char::from(*separator).to_string()))
            }
            Self::Sheet(name) => write!(f, "sheet {}", quoted(name)),
            Self::Start(period) => write!(f, "start {}", period.source()),
            Self::Time(columns) => write!(f, "time {}", list(columns)),
            Self::YearStarts(season) => write!(f, "year_starts {season}"),
        }
    }
}
