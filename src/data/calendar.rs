//! How the observations of a series are numbered, dated and given a season.

use jiff::civil::Date;
use jiff::{SignedDuration, ToSpan};

use crate::base::error::{Result, bail};
use crate::base::limits;

/// Day 0, a Monday.
const EPOCH: Date = Date::constant(1, 1, 1);
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// Consecutive observations have consecutive indices.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Calendar {
    step: Step,
    /// Added to an index before its season is taken.
    season_shift: i64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// One of so many equal parts of a year; the index is year × frequency + season.
    PartOfYear(usize),
    Day,
    /// One of so many working days a week, from Monday on.
    Workday(i64),
    /// Dated on this day of the week, counted from Monday.
    Week(i64),
}

/// Counted from a Monday.
pub fn day_number(date: Date) -> i64 {
    date.duration_since(EPOCH).as_hours() / 24
}

impl Calendar {
    pub const QUARTERLY: Self = Self::with(Step::PartOfYear(4));
    pub const MONTHLY: Self = Self::with(Step::PartOfYear(12));
    pub const DAILY: Self = Self::with(Step::Day);
    pub const WEEKDAYS: Self = Self::with(Step::Workday(5));
    pub const SIX_DAYS: Self = Self::with(Step::Workday(6));

    const fn with(step: Step) -> Self {
        Self { step, season_shift: 0 }
    }

    pub fn yearly(frequency: usize) -> Result<Self> {
        if !(1..=limits::FREQUENCY).contains(&frequency) {
            bail!("a frequency lies between 1 and {}, not {frequency}", limits::FREQUENCY);
        }
        Ok(Self::with(Step::PartOfYear(frequency)))
    }

    /// Weeks of 52 seasons. `first` has its week of the year; the rest are counted on from it.
    pub fn weekly(first: Date) -> Self {
        let day = day_number(first);
        let week_of_year = (i64::from(first.day_of_year() - 1) / 7).min(51);
        let season_shift = i64::from(first.year()) * 52 + week_of_year - day.div_euclid(7);
        Self { step: Step::Week(day.rem_euclid(7)), season_shift }
    }

    /// With this season, counted from 1, as the first of the year.
    pub fn starting_in(self, season: usize) -> Result<Self> {
        if !(1..=self.frequency()).contains(&season) {
            bail!(
                "{} data has no season {season} for the year to start in", self.adjective();
                "count its own seasons: a year from April starts in 2 for quarters and in 4 for \
                 months"
            );
        }
        Ok(Self { season_shift: self.season_shift - (season as i64 - 1), ..self })
    }

    /// With `index` in this season, counted from 0.
    pub fn with_season_at(self, index: i64, season: usize) -> Self {
        let seasons = self.frequency() as i64;
        let lead = self.season(index) as i64 - season as i64;
        // A week moves to its nearest such season; a year starts later.
        let back = if matches!(self.step, Step::Week(_)) {
            (lead + seasons / 2).rem_euclid(seasons) - seasons / 2
        } else {
            lead.rem_euclid(seasons)
        };
        Self { season_shift: self.season_shift - back, ..self }
    }

    /// The calendar that dates are written in, whose year starts in January.
    pub fn unshifted(self) -> Self {
        if matches!(self.step, Step::Week(_)) { self } else { Self::with(self.step) }
    }

    pub fn frequency(self) -> usize {
        match self.step {
            Step::PartOfYear(frequency) => frequency,
            Step::Day => 7,
            Step::Workday(days) => days as usize,
            Step::Week(_) => 52,
        }
    }

    /// Whether an index means the same time in both.
    pub fn aligns_with(self, other: Self) -> bool {
        self.step == other.step
    }

    /// Whether observations are dated by a day and not by a year and season.
    pub fn has_days(self) -> bool {
        !matches!(self.step, Step::PartOfYear(_))
    }

    /// Counted from 0.
    pub fn season(self, index: i64) -> usize {
        (index + self.season_shift).rem_euclid(self.frequency() as i64) as usize
    }

    /// The number of the year, or for daily data of the week.
    pub fn cycle(self, index: i64) -> i64 {
        (index + self.season_shift).div_euclid(self.frequency() as i64)
    }

    pub fn date(self, index: i64) -> Option<Date> {
        let day = match self.step {
            Step::PartOfYear(_) => return None,
            Step::Day => index,
            Step::Workday(days) => index.div_euclid(days).checked_mul(7)? + index.rem_euclid(days),
            Step::Week(weekday) => index.checked_mul(7)? + weekday,
        };
        EPOCH.checked_add(SignedDuration::from_secs(day.checked_mul(86_400)?)).ok()
    }

    /// The first and the last day of an observation. `None` where periods are not made of whole days.
    /// A week that is dated on a Sunday or a Monday begins on its date, and any other ends there.
    pub fn days(self, index: i64) -> Option<[Date; 2]> {
        const MONDAY: i64 = 0;
        const SUNDAY: i64 = 6;
        let Step::PartOfYear(frequency) = self.step else {
            let date = self.date(index)?;
            return Some(match self.step {
                Step::Week(MONDAY | SUNDAY) => [date, date.checked_add(6.days()).ok()?],
                Step::Week(_) => [date.checked_sub(6.days()).ok()?, date],
                _ => [date, date],
            });
        };
        let months = 12usize.is_multiple_of(frequency).then_some(12 / frequency as i64)?;
        let start_of = |month: i64| {
            Date::new(month.div_euclid(12).try_into().ok()?, month.rem_euclid(12) as i8 + 1, 1).ok()
        };
        Some([start_of(index * months)?, start_of((index + 1) * months - 1)?.last_of_month()])
    }

    /// The observation that `date` names, or for quarters and months the one that holds it.
    pub fn index_of_date(self, date: Date) -> Option<i64> {
        let day = day_number(date);
        let week = day.div_euclid(7);
        let weekday = day.rem_euclid(7);
        match self.step {
            Step::PartOfYear(frequency) => (12 % frequency == 0).then(|| {
                (i64::from(date.year()) * 12 + i64::from(date.month() - 1)) * frequency as i64 / 12
            }),
            Step::Day => Some(day),
            Step::Workday(days) => (weekday < days).then_some(week * days + weekday),
            Step::Week(dated_on) => (weekday == dated_on).then_some(week),
        }
    }

    /// `season` is counted from 1. Daily data has no seasons of a year.
    pub fn index_of_season(self, year: i64, season: usize) -> Option<i64> {
        let is_yearly = !matches!(self.step, Step::Day | Step::Workday(_));
        (is_yearly && (1..=self.frequency()).contains(&season)).then(|| {
            year * self.frequency() as i64 + season as i64 - 1 - self.unshifted().season_shift
        })
    }

    /// The start of an observation as a decimal year.
    pub fn time(self, index: i64) -> f64 {
        match self.date(index) {
            Some(date) => decimal_year(date),
            None => index as f64 / self.frequency() as f64,
        }
    }

    /// "Q3", "Mar", "Tue" or "S3"; "FQ3" in a fiscal year.
    pub fn season_name(self, season: usize) -> String {
        let calendar_season = self.unshifted().season(season as i64 - self.season_shift);
        match self.step {
            Step::PartOfYear(4) => {
                format!("{}Q{}", if calendar_season == season { "" } else { "F" }, season + 1)
            }
            Step::PartOfYear(12) => MONTHS[calendar_season].to_string(),
            Step::Day | Step::Workday(_) => WEEKDAYS[calendar_season].to_string(),
            Step::Week(_) => format!("W{}", season + 1),
            Step::PartOfYear(_) => format!("S{}", season + 1),
        }
    }

    pub fn season_names(self) -> Vec<String> {
        (0..self.frequency()).map(|season| self.season_name(season)).collect()
    }

    /// What one round of the seasons is called.
    pub fn cycle_name(self) -> &'static str {
        if matches!(self.step, Step::Day | Step::Workday(_)) { "week" } else { "year" }
    }

    /// "quarterly", "monthly" and the like.
    pub fn adjective(self) -> String {
        match self.step {
            Step::PartOfYear(1) => "annual".into(),
            Step::PartOfYear(2) => "half-yearly".into(),
            Step::PartOfYear(4) => "quarterly".into(),
            Step::PartOfYear(12) => "monthly".into(),
            Step::PartOfYear(frequency) => format!("frequency-{frequency}"),
            Step::Day => "daily".into(),
            Step::Workday(5) => "five-day".into(),
            Step::Workday(_) => "six-day".into(),
            Step::Week(weekday) => format!("weekly ({})", WEEKDAYS[weekday as usize]),
        }
    }
}

pub fn decimal_year(date: Date) -> f64 {
    f64::from(date.year()) + f64::from(date.day_of_year() - 1) / f64::from(date.days_in_year())
}
