//! A window of days around an occasion that recurs.

use std::ops::RangeInclusive;
use std::sync::Arc;

use jiff::civil::Date;

use crate::base::error::{Result, bail};
use crate::base::words::joined;
use crate::data::{Calendar, Series, day_number};
use crate::methods::core::holidays::{Country, Feast, Named};
use crate::numeric::summary::mean;

/// The days of a lunar year.
const SHORTEST_YEAR: i64 = 354;
const LAST_DAY: &str = "last day";

#[derive(Debug, Clone, PartialEq)]
pub enum Occasion {
    /// Rising, and never empty.
    Listed(Arc<[Date]>),
    Feast(Feast),
    /// One of a country's holidays, by its place among them.
    National(&'static Country, usize),
    Yearly {
        month: i8,
        day: i8,
    },
    /// `None` is the last day of each month.
    Monthly(Option<i8>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Holiday {
    pub occasion: Occasion,
    /// The window runs from so many days before the occasion to so many after. One of them may be negative.
    pub before: i64,
    pub after: i64,
    /// Its usual size in each period of a year, or in any period, which is taken off. Empty if it is not centred.
    centre: Arc<[f64]>,
}

/// The share of the days from `before` ahead of `date` to `after` behind it that lie in `period`.
pub fn share_of_window(period: [Date; 2], date: Date, before: i64, after: i64) -> f64 {
    let first = day_number(period[0]).max(day_number(date) - before);
    let last = day_number(period[1]).min(day_number(date) + after);
    (last - first + 1).max(0) as f64 / (before + after + 1) as f64
}

impl Occasion {
    /// What a script's name stands for, which for a country is all its holidays.
    pub fn all_named(name: &str) -> Result<Vec<Self>> {
        if let Some(single) = Self::day_named(name)? {
            return Ok(vec![single]);
        }
        if let Some((code, holiday)) = name.split_once(": ") {
            let country = Country::find(code)?;
            let names = || country.holidays().iter().map(|(name, _)| *name);
            let Some(place) = names().position(|known| known.eq_ignore_ascii_case(holiday)) else {
                bail!(
                    "{code} has no holiday called \"{holiday}\"";
                    "it has {}", joined(names(), ", ")
                );
            };
            return Ok(vec![Self::National(country, place)]);
        }
        Ok(match Named::find(name)? {
            Named::Feast(feast) => vec![Self::Feast(feast)],
            Named::Country(country) => Self::all_of(country),
        })
    }

    pub fn all_of(country: &'static Country) -> Vec<Self> {
        (0..country.holidays().len()).map(|place| Self::National(country, place)).collect()
    }

    /// "2024-10-31", "12-25", "day 1" or "last day".
    fn day_named(name: &str) -> Result<Option<Self>> {
        const LEAP_YEAR: i16 = 2000;
        let number = |text: &str| text.parse::<i8>().ok();
        if name == LAST_DAY {
            return Ok(Some(Self::Monthly(None)));
        }
        if let Ok(date) = name.parse::<Date>() {
            return Ok(Some(Self::Listed([date].into())));
        }
        if let Some(day) = name.strip_prefix("day ").and_then(number) {
            if !(1..=31).contains(&day) {
                bail!("no month has a day {day}");
            }
            return Ok(Some(Self::Monthly(Some(day))));
        }
        let Some((month, day)) =
            name.split_once('-').and_then(|(month, day)| number(month).zip(number(day)))
        else {
            return Ok(None);
        };
        if Date::new(LEAP_YEAR, month, day).is_err() {
            bail!("\"{name}\" is no day of the year"; "write the month first, as in \"12-25\"");
        }
        Ok(Some(Self::Yearly { month, day }))
    }

    /// As a script writes it, in quotes. A list goes by its first date.
    pub fn name(&self) -> String {
        match self {
            Self::Listed(dates) => dates[0].to_string(),
            Self::Feast(feast) => feast.name().into(),
            Self::National(country, place) => {
                format!("{}: {}", country.code, country.holidays()[*place].0)
            }
            Self::Yearly { month, day } => format!("{month:02}-{day:02}"),
            Self::Monthly(Some(day)) => format!("day {day}"),
            Self::Monthly(None) => LAST_DAY.into(),
        }
    }

    fn in_words(&self) -> String {
        match self {
            Self::Listed(dates) if dates.len() == 1 => format!("a holiday on {}", dates[0]),
            Self::Listed(dates) => format!("{} holidays from {} on", dates.len(), dates[0]),
            Self::Feast(feast) => feast.in_words().into(),
            Self::National(country, place) => {
                format!("{} in {}", country.holidays()[*place].0, country.code)
            }
            Self::Yearly { month, day } => format!(
                "{day} {} of every year",
                Calendar::MONTHLY.season_name(*month as usize - 1)
            ),
            Self::Monthly(Some(day)) => format!("day {day} of every month"),
            Self::Monthly(None) => "the last day of every month".into(),
        }
    }

    /// The calendar that its dates come from, where that has a first and a last year.
    pub fn source_of_dates(&self) -> Option<Named> {
        match *self {
            Self::Feast(feast) => Some(Named::Feast(feast)),
            Self::National(country, _) => Some(Named::Country(country)),
            Self::Listed(_) | Self::Yearly { .. } | Self::Monthly(_) => None,
        }
    }

    /// Where a week has five or six days, a day of the month that is none of them moves to the next that is, and the
    /// last day to the one before.
    pub fn dates_in(&self, years: RangeInclusive<i16>, calendar: Calendar) -> Vec<Date> {
        let dates = self.plain_dates_in(years);
        let Self::Monthly(day) = self else { return dates };
        if !calendar.has_days() || calendar.frequency() >= 7 {
            return dates;
        }
        let step = jiff::Span::new().days(if day.is_some() { 1 } else { -1 });
        let observed =
            |date: Date| date.series(step).find(|&day| calendar.index_of_date(day).is_some());
        dates.into_iter().filter_map(observed).collect()
    }

    fn plain_dates_in(&self, years: RangeInclusive<i16>) -> Vec<Date> {
        let part_of = |dates: &[Date]| {
            let first = dates.partition_point(|date| date.year() < *years.start());
            dates[first..].iter().copied().take_while(|date| date.year() <= *years.end()).collect()
        };
        match *self {
            Self::Listed(ref dates) => part_of(dates),
            Self::National(country, place) => part_of(&country.holidays()[place].1),
            Self::Feast(feast) => years.flat_map(|year| feast.dates(year)).collect(),
            Self::Yearly { month, day } => {
                years.filter_map(|year| Date::new(year, month, day).ok()).collect()
            }
            Self::Monthly(day) => {
                let in_month = move |year, month| match day {
                    Some(day) => Date::new(year, month, day).ok(),
                    None => Date::new(year, month, 1).ok().map(Date::last_of_month),
                };
                years
                    .flat_map(|year| (1..=12).filter_map(move |month| in_month(year, month)))
                    .collect()
            }
        }
    }
}

impl Holiday {
    pub fn new(occasion: Occasion, before: i64, after: i64) -> Self {
        Self { occasion, before, after, centre: [].into() }
    }

    /// The share of its windows that falls in a period. NaN where its dates are not known.
    pub fn at(&self, calendar: Calendar, index: i64) -> f64 {
        let Some(period @ [first, last]) = calendar.days(index) else { return f64::NAN };
        if self.occasion.source_of_dates().is_some_and(|source| !source.knows(period)) {
            return f64::NAN;
        }
        let year_of =
            |day: Date, offset: i64| day.saturating_add(jiff::Span::new().days(offset)).year();
        let dates = self
            .occasion
            .dates_in(year_of(first, -self.after)..=year_of(last, self.before), calendar);
        let share = dates
            .iter()
            .fold(0.0, |sum, &date| sum + share_of_window(period, date, self.before, self.after));
        match self.centre.len() {
            0 => share,
            seasons => {
                without_rounding(share - self.centre[index.rem_euclid(seasons as i64) as usize])
            }
        }
    }

    /// Less its mean in each month or quarter of `y`. Days and weeks have one mean, since their seasons would hold
    /// all of a holiday that has a fixed date.
    pub fn centred_on(&self, y: &Series) -> Self {
        let plain = Self::new(self.occasion.clone(), self.before, self.after);
        let seasons = if y.calendar().has_days() { 1 } else { y.frequency() as i64 };
        let usual = |season: i64| {
            let indices = y.indices().filter(|index| index.rem_euclid(seasons) == season);
            mean(
                &indices
                    .map(|index| plain.at(y.calendar(), index))
                    .filter(|share| !share.is_nan())
                    .collect::<Vec<_>>(),
            )
        };
        Self { centre: (0..seasons).map(usual).collect(), ..plain.clone() }
    }

    /// The last of a list of dates, if the holiday recurs and its next date would be due by `day`.
    pub fn runs_out_before(&self, day: Date) -> Option<Date> {
        let Occasion::Listed(dates) = &self.occasion else { return None };
        let [.., earlier, last] = dates[..] else { return None };
        let usual_gap = (day_number(last) - day_number(earlier)).max(SHORTEST_YEAR);
        (day_number(day) >= day_number(last) + usual_gap.min(366)).then_some(last)
    }

    /// Its name in the tables.
    pub fn name(&self) -> String {
        let signed = |days: i64, zero: &str| match days {
            0 => format!("{zero}0"),
            ..0 => format!("−{}", -days),
            1.. => format!("+{days}"),
        };
        let window = match (-self.before, self.after) {
            (0, 0) => String::new(),
            (first, last) if first == last => format!(" {}", signed(first, "")),
            (first, last) => format!(" {} to {}", signed(first, "−"), signed(last, "+")),
        };
        format!("holiday {}{window}", self.occasion.name())
    }

    pub fn in_words(&self) -> String {
        let occasion = self.occasion.in_words();
        match (-self.before, self.after) {
            (0, 0) => occasion,
            _ if matches!(self.occasion, Occasion::Listed(_)) => occasion,
            (first, last) if first == last && first < 0 => {
                format!("day {} before {occasion}", -first)
            }
            (first, last) if first == last => format!("day {first} after {occasion}"),
            (first, 0) => format!("the {} days up to {occasion}", 1 - first),
            (0, last) => format!("the {} days from {occasion}", 1 + last),
            (first, last) => format!("{} days around {occasion}", last - first + 1),
        }
    }

    /// As a script writes it.
    pub fn source(&self) -> String {
        let Self { before, after, .. } = self;
        match &self.occasion {
            Occasion::Listed(dates) => {
                let dates = joined(dates.iter().map(|date| format!("\"{date}\"")), ", ");
                format!("holiday([{dates}], before: {before}, after: {after})")
            }
            named if (*before, *after) == (0, 0) => format!("holiday(\"{}\")", named.name()),
            named => format!("holiday(\"{}\", before: {before}, after: {after})", named.name()),
        }
    }
}

/// A period that always holds the same share of a window differs from its usual share only by rounding.
pub fn without_rounding(deviation: f64) -> f64 {
    if deviation.abs() < 1e-12 { 0.0 } else { deviation }
}
