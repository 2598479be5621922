//! The days off of countries, and the days of the feasts.

mod countries;
mod feasts;
mod rules;

pub use feasts::{Feast, easter_sunday};
pub use rules::Country;

use std::fmt::Display;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::base::error::{Error, Result, bail};
use crate::base::words::listed;

/// Whatever has days in each year.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Named {
    Country(&'static Country),
    Feast(Feast),
}

impl Named {
    pub fn find(name: &str) -> Result<Self> {
        match (Country::with_code(name), Feast::named(name)) {
            (Some(country), _) => Ok(Self::Country(country)),
            (None, Some(feast)) => Ok(Self::Feast(feast)),
            (None, None) => bail!(
                "no country or feast is called \"{name}\"";
                "the countries are {}; the feasts are {}",
                Country::codes(),
                listed(Feast::ALL.map(Feast::name), "and")
            ),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Country(country) => country.code,
            Self::Feast(feast) => feast.name(),
        }
    }

    pub fn years(self) -> RangeInclusive<i16> {
        match self {
            Self::Country(_) => Country::YEARS,
            Self::Feast(feast) => feast.years(),
        }
    }

    /// Whether it has the dates for a period with this first and last day.
    pub fn knows(self, period: [Date; 2]) -> bool {
        period.iter().all(|day| self.years().contains(&day.year()))
    }

    pub fn unknown_at(self, date: impl Display) -> Error {
        let years = self.years();
        Error::new(format!(
            "the dates of \"{}\" are known from {} to {}, and not for {date}",
            self.name(),
            years.start(),
            years.end()
        ))
    }

    /// A country's days off from Monday to Friday, or the first day of a feast.
    pub fn dates(self, year: i64) -> Result<Vec<Date>> {
        let known = i16::try_from(year).ok().filter(|year| self.years().contains(year));
        let year = known.ok_or_else(|| self.unknown_at(year))?;
        Ok(match self {
            Self::Country(country) => {
                country.days_off().iter().copied().filter(|day| day.year() == year).collect()
            }
            Self::Feast(feast) => feast.dates(year),
        })
    }
}
