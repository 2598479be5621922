//! Turns a country's rules into its days.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::countries::COUNTRIES;
use super::feasts::easter_sunday;
use crate::base::error::{Result, bail};
use crate::base::words::listed;

/// The name under which substitute days, bridging days and one-off days are one holiday.
const OTHER_DAYS: &str = "other days off";

#[derive(Debug, Clone, Copy)]
pub enum Day {
    /// A month, and a day in it.
    Fixed(i8, i8),
    /// The first such weekday on or after this month and day.
    FirstFrom(Weekday, i8, i8),
    /// So many days after Easter Sunday.
    Easter(i8),
    /// In this month, with the day and its fraction that it had in Japan in 1980.
    Equinox(i8, f64),
}

/// The day off that stands in for a holiday at a weekend.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Substitute {
    Never,
    NearestWeekday,
    NextFreeWeekday,
    MondayForSunday,
    NextFreeWeekdayForSunday,
}

#[derive(Debug, Clone, Copy)]
pub struct Rule {
    name: &'static str,
    day: Day,
    first_year: i16,
    last_year: i16,
    /// It comes once in so many years, from the first on.
    interval: i16,
    skipped_years: &'static [i16],
    has_substitute: bool,
}

#[derive(Debug)]
pub struct Country {
    pub code: &'static str,
    pub(super) rules: &'static [Rule],
    pub(super) substitute: Substitute,
    /// From this year on, a day between two holidays is off too.
    pub(super) bridges_from: Option<i16>,
    /// Year, month and day.
    pub(super) one_off_days: &'static [(i16, i8, i8)],
}

/// What the rules come to over all the years.
struct Days {
    holidays: Vec<(&'static str, Vec<Date>)>,
    days_off: Vec<Date>,
}

impl PartialEq for Country {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl Day {
    fn in_year(self, year: i16) -> Option<Date> {
        match self {
            Self::Fixed(month, day) => Date::new(year, month, day).ok(),
            Self::FirstFrom(weekday, month, day) => {
                Date::new(year, month, day).ok()?.yesterday().ok()?.nth_weekday(1, weekday).ok()
            }
            Self::Easter(offset) => easter_sunday(year)?.checked_add(offset.days()).ok(),
            Self::Equinox(month, in_1980) => {
                const BEYOND_365_DAYS: f64 = 0.242194;
                let leap_days = (year - 1980).div_euclid(4);
                let day = in_1980 + BEYOND_365_DAYS * f64::from(year - 1980) - f64::from(leap_days);
                Date::new(year, month, day as i8).ok()
            }
        }
    }
}

impl Rule {
    pub const fn new(name: &'static str, day: Day) -> Self {
        Self {
            name,
            day,
            first_year: 0,
            last_year: i16::MAX,
            interval: 1,
            skipped_years: &[],
            has_substitute: true,
        }
    }

    pub const fn since(self, first_year: i16) -> Self {
        Self { first_year, ..self }
    }

    pub const fn until(self, last_year: i16) -> Self {
        Self { last_year, ..self }
    }

    pub const fn every(self, interval: i16) -> Self {
        Self { interval, ..self }
    }

    pub const fn except(self, skipped_years: &'static [i16]) -> Self {
        Self { skipped_years, ..self }
    }

    pub const fn without_substitute(self) -> Self {
        Self { has_substitute: false, ..self }
    }

    /// Also in the year after the last, whose New Year's Day may have its substitute before it.
    fn dates(&self) -> impl Iterator<Item = Date> {
        let holds = |year: &i16| {
            (self.first_year..=self.last_year).contains(year)
                && (year - self.first_year) % self.interval == 0
                && !self.skipped_years.contains(year)
        };
        (*Country::YEARS.start()..=Country::YEARS.end() + 1)
            .filter(holds)
            .filter_map(|year| self.day.in_year(year))
    }
}

fn is_weekend(day: Date) -> bool {
    matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday)
}

impl Substitute {
    fn day_for(self, holiday: Date, taken: &BTreeSet<Date>) -> Option<Date> {
        let next_free =
            || holiday.series(1.day()).find(|&day| !is_weekend(day) && !taken.contains(&day));
        match (self, holiday.weekday()) {
            (Self::NearestWeekday, Weekday::Saturday) => holiday.yesterday().ok(),
            (Self::NearestWeekday | Self::MondayForSunday, Weekday::Sunday) => {
                holiday.tomorrow().ok()
            }
            (Self::NextFreeWeekday, Weekday::Saturday | Weekday::Sunday)
            | (Self::NextFreeWeekdayForSunday, Weekday::Sunday) => next_free(),
            _ => None,
        }
    }
}

impl Country {
    pub const YEARS: RangeInclusive<i16> = 1980..=2060;

    pub fn with_code(code: &str) -> Option<&'static Self> {
        let code = if code.eq_ignore_ascii_case("UK") { "GB" } else { code };
        COUNTRIES.iter().find(|country| country.code.eq_ignore_ascii_case(code))
    }

    pub fn find(code: &str) -> Result<&'static Self> {
        let Some(country) = Self::with_code(code) else {
            bail!(
                "no calendar is known for the country \"{code}\"";
                "the countries are {}", Self::codes()
            );
        };
        Ok(country)
    }

    pub fn codes() -> String {
        listed(COUNTRIES.iter().map(|country| country.code), "and")
    }

    /// From Monday to Friday, rising.
    pub fn days_off(&self) -> &'static [Date] {
        &self.days().days_off
    }

    /// Each holiday's name and rising dates, on whatever day of the week they fall.
    pub fn holidays(&self) -> &'static [(&'static str, Vec<Date>)] {
        &self.days().holidays
    }

    fn days(&self) -> &'static Days {
        static KNOWN: [OnceLock<Days>; COUNTRIES.len()] =
            [const { OnceLock::new() }; COUNTRIES.len()];
        let place = COUNTRIES.iter().position(|country| country == self).unwrap_or_default();
        KNOWN[place].get_or_init(|| self.work_out())
    }

    fn work_out(&self) -> Days {
        let mut holidays: Vec<(&str, Vec<Date>)> = Vec::new();
        for rule in self.rules {
            match holidays.iter_mut().find(|(name, _)| *name == rule.name) {
                Some((_, dates)) => dates.extend(rule.dates()),
                None => holidays.push((rule.name, rule.dates().collect())),
            }
        }
        let regular: BTreeSet<Date> = self.rules.iter().flat_map(Rule::dates).collect();
        let one_off = self
            .one_off_days
            .iter()
            .filter_map(|&(year, month, day)| Date::new(year, month, day).ok());
        let mut all: BTreeSet<Date> = regular.iter().copied().chain(one_off.clone()).collect();
        let bridging = self.bridging_days(&all);
        for holiday in self
            .rules
            .iter()
            .filter(|rule| rule.has_substitute)
            .flat_map(Rule::dates)
            .chain(one_off)
        {
            all.extend(self.substitute.day_for(holiday, &all));
        }
        all.extend(bridging);

        holidays.push((OTHER_DAYS, all.difference(&regular).copied().collect()));
        holidays.retain(|(_, dates)| !dates.is_empty());
        holidays.iter_mut().for_each(|(_, dates)| dates.sort());
        Days { holidays, days_off: all.into_iter().filter(|&day| !is_weekend(day)).collect() }
    }

    fn bridging_days(&self, holidays: &BTreeSet<Date>) -> Vec<Date> {
        let Some(first_year) = self.bridges_from else { return Vec::new() };
        let next_days = holidays.iter().filter_map(|holiday| holiday.tomorrow().ok());
        let is_bridge = |day: &Date| {
            day.year() >= first_year && day.tomorrow().is_ok_and(|next| holidays.contains(&next))
        };
        next_days.filter(is_bridge).collect()
    }
}
