//! Calendar effects: what the days of a period add up to.

use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::Date;

use super::holiday::{Holiday, Occasion, share_of_window, without_rounding};
use crate::base::error::{Result, bail};
use crate::data::{Calendar, day_number};
use crate::methods::core::holidays::{Country, Named, easter_sunday};

/// X-13 centres the Easter effect on its mean over these years.
const EASTER_YEARS: std::ops::Range<i16> = 1600..2100;
const WEEKDAYS: [&str; 6] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const SUNDAY: usize = 6;
/// Five working days less 2.5 times two days off are zero.
const WORKING_DAYS: [f64; 7] = [1.0, 1.0, 1.0, 1.0, 1.0, -2.5, -2.5];
const DAYS_A_YEAR: f64 = 365.25;

/// A country's days off count as Sundays.
#[derive(Debug, Clone, PartialEq)]
pub enum CalendarEffect {
    TradingDays(Option<&'static Country>),
    WorkingDays(Option<&'static Country>),
    LeapYear,
    /// So many days before Easter Sunday.
    Easter(usize),
    Holiday(Holiday),
}

/// One column of a calendar effect.
#[derive(Debug, Clone)]
pub enum DayCount {
    /// The sum of the weights of the days, which are given from Monday on.
    Weighted([f64; 7], Option<DaysOff>),
    LeapYear,
    /// With the mean share of the window that falls on each day, by [`place_in_year`].
    Easter {
        length: usize,
        usual_shares: Arc<[f64]>,
    },
    Holiday(Holiday),
}

/// What a country's days off add to a weighted count of days.
#[derive(Debug, Clone)]
pub struct DaysOff {
    country: &'static Country,
    /// The long-run mean of that in each month.
    usual: Arc<[f64; 12]>,
}

fn weekday_of(day: Date) -> usize {
    day.weekday().to_monday_zero_offset() as usize
}

impl DaysOff {
    fn new(country: &'static Country, weights: &[f64; 7]) -> Self {
        let mut usual = [0.0; 12];
        for &day in country.days_off().iter().filter(|day| Country::YEARS.contains(&day.year())) {
            usual[day.month() as usize - 1] +=
                (weights[SUNDAY] - weights[weekday_of(day)]) / Country::YEARS.len() as f64;
        }
        Self { country, usual: usual.into() }
    }

    /// Less the long-run mean of the period's months, or of so many days.
    fn in_period(
        &self,
        weights: &[f64; 7],
        calendar: Calendar,
        period @ [first, last]: [Date; 2],
    ) -> f64 {
        if !Named::Country(self.country).knows(period) {
            return f64::NAN;
        }
        let all = self.country.days_off();
        let inside =
            &all[all.partition_point(|&day| day < first)..all.partition_point(|&day| day <= last)];
        let change: f64 =
            inside.iter().map(|&day| weights[SUNDAY] - weights[weekday_of(day)]).sum();
        let usual: f64 = if calendar.has_days() {
            let days = day_number(last) - day_number(first) + 1;
            self.usual.iter().sum::<f64>() * days as f64 / DAYS_A_YEAR
        } else {
            self.usual[first.month() as usize - 1..last.month() as usize].iter().sum()
        };
        change - usual
    }
}

/// The same for a day of the month in every year, leap or not.
fn place_in_year(day: Date) -> usize {
    31 * (day.month() - 1) as usize + (day.day() - 1) as usize
}

fn usual_easter_shares(length: usize) -> Arc<[f64]> {
    let mut shares = vec![0.0; 12 * 31];
    for sunday in EASTER_YEARS.filter_map(easter_sunday) {
        for day in sunday.series((-1).days()).skip(1).take(length) {
            shares[place_in_year(day)] += 1.0 / (length * EASTER_YEARS.len()) as f64;
        }
    }
    shares.into()
}

impl CalendarEffect {
    /// Its columns with their names, if it means something in this calendar.
    pub fn counts(&self, calendar: Calendar) -> Result<Vec<(String, DayCount)>> {
        let name = self.in_words();
        let adjective = calendar.adjective();
        if !calendar.has_days() && !12usize.is_multiple_of(calendar.frequency()) {
            bail!(
                "the periods of {adjective} data have no known days, so {name} cannot be counted";
                "give weekly or daily data a start such as `date(\"2011-01-03\")`, or use \
                 `regressor(x)`"
            );
        }
        let is_weekly = calendar.has_days() && calendar.frequency() == 52;
        let weighted = |weights, country: &Option<_>| {
            DayCount::Weighted(weights, country.map(|country| DaysOff::new(country, &weights)))
        };
        let count = match self {
            Self::Holiday(Holiday { occasion: Occasion::National(country, _), .. })
                if !calendar.has_days() =>
            {
                bail!(
                    "single holidays of a country can be told apart only in daily and weekly data";
                    "`working_days(country: \"{}\")` counts them in {adjective} data", country.code
                )
            }
            Self::TradingDays(None) | Self::WorkingDays(None) if is_weekly => {
                bail!(
                    "every week has the same weekdays, so {name} have no effect on weekly data";
                    "leave them out; `holiday(dates)` marks the weeks with a day off"
                )
            }
            Self::LeapYear if calendar.has_days() => {
                bail!(
                    "the periods of {adjective} data are no longer in a leap year";
                    "leave `leap_year()` out"
                )
            }
            Self::TradingDays(country) => {
                let against_sundays = |(day, name): (usize, &str)| {
                    let mut weights = [0.0; 7];
                    weights[day] = 1.0;
                    weights[SUNDAY] = -1.0;
                    (name.into(), weighted(weights, country))
                };
                return Ok(WEEKDAYS.into_iter().enumerate().map(against_sundays).collect());
            }
            Self::WorkingDays(country) => (name, weighted(WORKING_DAYS, country)),
            Self::LeapYear => ("leap year".into(), DayCount::LeapYear),
            &Self::Easter(length) => (
                format!("Easter {length}"),
                DayCount::Easter { length, usual_shares: usual_easter_shares(length) },
            ),
            Self::Holiday(holiday) => (holiday.name(), DayCount::Holiday(holiday.clone())),
        };
        Ok(vec![count])
    }

    pub fn in_words(&self) -> String {
        let place = |country: &Option<&Country>| {
            country.map(|country| format!(" in {}", country.code)).unwrap_or_default()
        };
        match self {
            Self::TradingDays(country) => format!("trading days{}", place(country)),
            Self::WorkingDays(country) => format!("working days{}", place(country)),
            Self::LeapYear => "leap years".into(),
            Self::Easter(1) => "the day before Easter".into(),
            Self::Easter(length) => format!("the {length} days before Easter"),
            Self::Holiday(holiday) => holiday.in_words(),
        }
    }

    /// As a script writes it.
    pub fn source(&self) -> String {
        let option = |country: &Option<&Country>| {
            country.map(|country| format!("country: \"{}\"", country.code)).unwrap_or_default()
        };
        match self {
            Self::TradingDays(country) => format!("trading_days({})", option(country)),
            Self::WorkingDays(country) => format!("working_days({})", option(country)),
            Self::LeapYear => "leap_year()".into(),
            Self::Easter(length) => format!("easter({length})"),
            Self::Holiday(holiday) => holiday.source(),
        }
    }
}

impl DayCount {
    /// NaN where the days of the period, or its holidays, are not known.
    pub fn at(&self, calendar: Calendar, index: i64) -> f64 {
        let Some(period @ [first, last]) = calendar.days(index) else { return f64::NAN };
        match self {
            Self::Weighted(weights, days_off) => {
                let occurrences = |weekday: i64| {
                    let weeks_up_to = |day: i64| (day - weekday).div_euclid(7);
                    (weeks_up_to(day_number(last)) - weeks_up_to(day_number(first) - 1)) as f64
                };
                let plain: f64 =
                    (0..).zip(weights).map(|(weekday, weight)| weight * occurrences(weekday)).sum();
                plain
                    + days_off.as_ref().map_or(0.0, |off| off.in_period(weights, calendar, period))
            }
            Self::LeapYear if (first.month()..=last.month()).contains(&2) => {
                f64::from(first.in_leap_year()) - 0.25
            }
            Self::LeapYear => 0.0,
            Self::Easter { length, usual_shares } => {
                // Only a week can reach into the next year, and Easter's window is far from there.
                let Some(sunday) = easter_sunday(first.year()) else { return f64::NAN };
                let usual: f64 = usual_shares
                    .get(place_in_year(first)..=place_in_year(last))
                    .unwrap_or_default()
                    .iter()
                    .sum();
                without_rounding(share_of_window(period, sunday, *length as i64, -1) - usual)
            }
            Self::Holiday(holiday) => holiday.at(calendar, index),
        }
    }

    /// The calendar that it needs, where that has a first and a last year.
    pub fn source_of_dates(&self) -> Option<Named> {
        match self {
            Self::Weighted(_, days_off) => days_off.as_ref().map(|off| Named::Country(off.country)),
            Self::Holiday(holiday) => holiday.occasion.source_of_dates(),
            Self::LeapYear | Self::Easter { .. } => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn national_working_days_average_zero_in_each_month() {
        let effect = CalendarEffect::WorkingDays(Country::with_code("DE"));
        let (_, count) = effect.counts(Calendar::MONTHLY).unwrap().remove(0);
        for month in 0..12 {
            let total: f64 = Country::YEARS
                .map(|year| count.at(Calendar::MONTHLY, i64::from(year) * 12 + month))
                .sum();
            assert!(total.abs() / (Country::YEARS.len() as f64) < 0.15, "month {month}: {total}");
        }
    }

    #[test]
    fn the_days_and_the_weeks_of_a_year_add_up_to_its_months() {
        let day = |month, day| Date::constant(2024, month, day);
        let holiday = Holiday::new(Occasion::Listed([day(2, 10), day(10, 31)].into()), 12, 3);
        let effects = [
            CalendarEffect::TradingDays(None),
            CalendarEffect::WorkingDays(None),
            CalendarEffect::Easter(8),
            CalendarEffect::Holiday(holiday),
        ];
        // From Monday 1 January to Sunday 31 March: thirteen weeks, and three months.
        let total = |count: &DayCount, calendar: Calendar, periods: i64| {
            let first = calendar.index_of_date(day(1, 1)).unwrap();
            (first..first + periods).map(|index| count.at(calendar, index)).sum::<f64>()
        };
        for (name, count) in
            effects.iter().flat_map(|effect| effect.counts(Calendar::MONTHLY).unwrap())
        {
            let quarter = total(&count, Calendar::QUARTERLY, 1);
            for (calendar, periods) in
                [(Calendar::MONTHLY, 3), (Calendar::weekly(day(1, 1)), 13), (Calendar::DAILY, 91)]
            {
                assert!((total(&count, calendar, periods) - quarter).abs() < 1e-9, "{name}");
            }
        }
    }
}
