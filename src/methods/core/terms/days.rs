//! Calendar effects: what the days of a period add up to.

use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::Date;

use crate::base::error::{Result, bail};
use crate::data::{Calendar, day_number};

/// X-13 centres the Easter effect on its mean over these years.
const EASTER_YEARS: std::ops::Range<i16> = 1600..2100;
const WEEKDAYS: [&str; 6] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const SUNDAY: i64 = 6;
/// The days of a lunar year.
const SHORTEST_YEAR: i64 = 354;

#[derive(Debug, Clone, PartialEq)]
pub enum CalendarEffect {
    TradingDays,
    WorkingDays,
    LeapYear,
    /// So many days before Easter Sunday.
    Easter(usize),
    Holiday(Holiday),
}

/// A window around each of some days.
#[derive(Debug, Clone, PartialEq)]
pub struct Holiday {
    /// Rising, and never empty.
    pub dates: Arc<[Date]>,
    pub before: usize,
    pub after: usize,
}

/// One column of a calendar effect.
#[derive(Debug, Clone)]
pub enum DayCount {
    /// The days of this weekday, counted from Monday, less the Sundays.
    Weekday(i64),
    WorkingDays,
    LeapYear,
    /// With the mean share of the window that falls on each day, by [`place_in_year`].
    Easter {
        length: usize,
        usual_shares: Arc<[f64]>,
    },
    Holiday(Holiday),
}

/// By the Gregorian computus (Meeus 1991, chapter 8).
fn easter_sunday(year: i16) -> Option<Date> {
    let century = i32::from(year).div_euclid(100);
    let of_century = i32::from(year).rem_euclid(100);
    let lunar_cycle = i32::from(year).rem_euclid(19);
    let lunar_correction = (century - (century + 8) / 25 + 1) / 3;
    let to_full_moon =
        (19 * lunar_cycle + century - century / 4 - lunar_correction + 15).rem_euclid(30);
    let weekday = 32 + 2 * (century % 4) + 2 * (of_century / 4) - of_century % 4;
    let to_sunday = (weekday - to_full_moon).rem_euclid(7);
    let weeks_too_late = (lunar_cycle + 11 * to_full_moon + 22 * to_sunday) / 451;
    let after_march_22 = to_full_moon + to_sunday - 7 * weeks_too_late;
    Date::new(year, 3, 22).ok()?.checked_add(after_march_22.days()).ok()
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

/// The share of the days from `before` ahead of `date` to `after` behind it that lie in `period`.
fn share_of_window(period: [Date; 2], date: Date, before: i64, after: i64) -> f64 {
    let first = day_number(period[0]).max(day_number(date) - before);
    let last = day_number(period[1]).min(day_number(date) + after);
    (last - first + 1).max(0) as f64 / (before + after + 1) as f64
}

impl Holiday {
    /// The last date, if the holiday recurs and its next date would be due by `day`.
    pub fn runs_out_before(&self, day: Date) -> Option<Date> {
        let [.., earlier, last] = self.dates[..] else { return None };
        let usual_gap = (day_number(last) - day_number(earlier)).max(SHORTEST_YEAR);
        (day_number(day) >= day_number(last) + usual_gap.min(366)).then_some(last)
    }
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
        let count = match self {
            Self::TradingDays | Self::WorkingDays if is_weekly => {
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
            Self::TradingDays => {
                let named =
                    (0..).zip(WEEKDAYS).map(|(day, name)| (name.into(), DayCount::Weekday(day)));
                return Ok(named.collect());
            }
            Self::WorkingDays => ("working days".into(), DayCount::WorkingDays),
            Self::LeapYear => ("leap year".into(), DayCount::LeapYear),
            &Self::Easter(length) => (
                format!("Easter {length}"),
                DayCount::Easter { length, usual_shares: usual_easter_shares(length) },
            ),
            Self::Holiday(holiday) => {
                let window = match (holiday.before, holiday.after) {
                    (0, 0) => String::new(),
                    (before, after) => format!(" −{before} to +{after}"),
                };
                (
                    format!("holiday {}{window}", holiday.dates[0]),
                    DayCount::Holiday(holiday.clone()),
                )
            }
        };
        Ok(vec![count])
    }

    pub fn in_words(&self) -> String {
        match self {
            Self::TradingDays => "trading days".into(),
            Self::WorkingDays => "working days".into(),
            Self::LeapYear => "leap years".into(),
            Self::Easter(1) => "the day before Easter".into(),
            Self::Easter(length) => format!("the {length} days before Easter"),
            Self::Holiday(Holiday { dates, .. }) if dates.len() == 1 => {
                format!("a holiday on {}", dates[0])
            }
            Self::Holiday(Holiday { dates, .. }) => {
                format!("{} holidays from {} on", dates.len(), dates[0])
            }
        }
    }

    /// As a script writes it.
    pub fn source(&self) -> String {
        match self {
            Self::TradingDays => "trading_days()".into(),
            Self::WorkingDays => "working_days()".into(),
            Self::LeapYear => "leap_year()".into(),
            Self::Easter(length) => format!("easter({length})"),
            Self::Holiday(Holiday { dates, before, after }) => {
                let dates = crate::base::words::joined(
                    dates.iter().map(|date| format!("\"{date}\"")),
                    ", ",
                );
                format!("holiday([{dates}], before: {before}, after: {after})")
            }
        }
    }
}

impl DayCount {
    /// For the period with this first and last day.
    pub fn in_period(&self, period: [Date; 2]) -> f64 {
        let [first, last] = period;
        let occurrences = |weekday: i64| {
            let weeks_up_to = |day: i64| (day - weekday).div_euclid(7);
            (weeks_up_to(day_number(last)) - weeks_up_to(day_number(first) - 1)) as f64
        };
        match self {
            Self::Weekday(weekday) => occurrences(*weekday) - occurrences(SUNDAY),
            Self::WorkingDays => {
                (0..5).map(occurrences).sum::<f64>() - 2.5 * (5..7).map(occurrences).sum::<f64>()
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
                let deviation = share_of_window(period, sunday, *length as i64, -1) - usual;
                // A period that always holds the whole window leaves only rounding.
                if deviation.abs() < 1e-12 { 0.0 } else { deviation }
            }
            Self::Holiday(Holiday { dates, before, after }) => {
                let before = *before as i64;
                let after = *after as i64;
                let past =
                    dates.partition_point(|&date| day_number(date) + after < day_number(first));
                let near = dates[past..]
                    .iter()
                    .take_while(|&&date| day_number(date) - before <= day_number(last));
                near.fold(0.0, |sum, &date| sum + share_of_window(period, date, before, after))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn easter_falls_on_its_known_dates() {
        let known = [
            "1818-03-22",
            "1943-04-25",
            "1954-04-18",
            "1981-04-19",
            "2000-04-23",
            "2024-03-31",
            "2038-04-25",
        ];
        for date in known {
            assert_eq!(easter_sunday(date[..4].parse().unwrap()).unwrap().to_string(), date);
        }
    }

    #[test]
    fn the_days_and_the_weeks_of_a_year_add_up_to_its_months() {
        let day = |month, day| Date::constant(2024, month, day);
        let holiday = Holiday { dates: [day(2, 10), day(10, 31)].into(), before: 12, after: 3 };
        let effects = [
            CalendarEffect::TradingDays,
            CalendarEffect::WorkingDays,
            CalendarEffect::Easter(8),
            CalendarEffect::Holiday(holiday),
        ];
        // From Monday 1 January to Sunday 31 March: thirteen weeks, and three months.
        let total = |count: &DayCount, calendar: Calendar, periods: i64| {
            let first = calendar.index_of_date(day(1, 1)).unwrap();
            (first..first + periods)
                .map(|index| count.in_period(calendar.days(index).unwrap()))
                .sum::<f64>()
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
