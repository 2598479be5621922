//! Settles how many seasons a year has, where they are numbered, named or written as decimals.

use jiff::civil::Date;

use super::column::Column;
use crate::data::read::Notes;
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::values::stamp::{Form, Stamp, UNKNOWN_WEEK, Within, YEAR_AS_MONTH};

/// The frequencies of decimal years, in the order in which they are tried.
const DECIMAL_FREQUENCIES: [usize; 8] = [1, 2, 4, 3, 6, 12, 24, 52];

/// What follows the point of 1992.25.
#[derive(Clone, Copy)]
struct Decimals {
    value: u32,
    digits: u8,
}

impl Decimals {
    fn of(stamp: &Stamp) -> Option<Self> {
        match stamp.within {
            Within::Fraction { value, digits } => Some(Self { value, digits }),
            Within::Year => Some(Self { value: 0, digits: 1 }),
            _ => None,
        }
    }

    /// In periods from the start of the year, less `offset`.
    fn position(self, frequency: usize, offset: f64) -> f64 {
        f64::from(self.value) / 10f64.powi(self.digits.into()) * frequency as f64 - offset
    }
}

/// What a column of seasons' numbers shows.
struct Numbers {
    highest: u16,
    highest_row: usize,
    /// Every number up to the highest occurs, and there is more than one year.
    wraps: bool,
    is_month_like: bool,
    is_headed_weeks: bool,
}

impl Column<'_> {
    /// Decimal years if they lie on the starts or the middles of equal parts, and else numbered seasons.
    pub(super) fn settle_fractions(&mut self) -> Result<()> {
        let Some(first) = self.any(|within| matches!(within, Within::Fraction { .. })) else {
            return Ok(());
        };
        let all = || self.stamps.iter().filter_map(Decimals::of);
        let division = self.division_of_year();
        if division.is_none() && all().any(|decimals| decimals.value == 0 || decimals.digits > 2) {
            refuse!(
                "{} is not a decimal year of a usual frequency", (self.quote)(first);
                "write dates like 1992Q1"
            );
        }
        // A spreadsheet drops the last zero of 1992.10.
        let is_padded = all().any(|decimals| decimals.digits == 2 && decimals.value < 10);
        for stamp in &mut self.stamps {
            let Some(decimals) = Decimals::of(stamp) else { continue };
            stamp.within = match division {
                Some((frequency, offset)) => Within::Part {
                    frequency: frequency as u16,
                    season: decimals.position(frequency, offset).round() as u16 + 1,
                },
                None => Within::Numbered {
                    season: decimals.value as u16
                        * if is_padded && decimals.digits == 1 { 10 } else { 1 },
                    form: if is_padded { Form::MonthLike } else { Form::Plain },
                },
            };
        }
        Ok(())
    }

    /// The frequency, and 0 for the starts of its periods or 0.5 for their middles, that all decimals fit.
    fn division_of_year(&self) -> Option<(usize, f64)> {
        /// Rounding may move a decimal year by no more than this share of a period.
        const WIDEST_TOLERANCE: f64 = 0.1;
        let all = || self.stamps.iter().filter_map(Decimals::of);
        let digits = all().map(|decimals| i32::from(decimals.digits)).max()?.clamp(2, 3);
        // A little over half of the last digit.
        let rounding = 0.6 / 10f64.powi(digits);
        let fits = |&(frequency, offset): &(usize, f64)| {
            let tolerance = rounding * frequency as f64;
            let is_on_period = |position: f64| {
                (position - position.round()).abs() <= tolerance
                    && position.round() < frequency as f64
            };
            tolerance < WIDEST_TOLERANCE
                && all().all(|decimals| is_on_period(decimals.position(frequency, offset)))
        };
        let frequencies =
            self.options.frequency.map_or(DECIMAL_FREQUENCIES.to_vec(), |given| vec![given]);
        frequencies
            .into_iter()
            .flat_map(|frequency| [(frequency, 0.0), (frequency, 0.5)])
            .find(fits)
    }

    /// A range of months is a quarter, half or year. If any is none of those, each is dated by its last month.
    pub(super) fn settle_months(&mut self, notes: &mut Notes) {
        let rolling =
            self.any(|within| matches!(within, Within::Months { .. }) && within.season().is_none());
        if let Some(row) = rolling {
            notes.caution(format!(
                "Ranges of months, such as {}, are dated by their last month.",
                (self.quote)(row)
            ));
        }
        for stamp in &mut self.stamps {
            let Within::Months { last, .. } = stamp.within else { continue };
            stamp.within = match stamp.within.season().filter(|_| rolling.is_none()) {
                Some((1, _)) => Within::Year,
                Some((frequency, season)) => Within::Part { frequency, season },
                None => Within::Part { frequency: 12, season: last.into() },
            };
        }
    }

    pub(super) fn settle_roman(&mut self) {
        let are_months = self.any(|within| matches!(within, Within::Roman(5..))).is_some();
        for stamp in &mut self.stamps {
            if let Within::Roman(number) = stamp.within {
                stamp.within = Within::Part {
                    frequency: if are_months { 12 } else { 4 },
                    season: number.into(),
                };
            }
        }
    }

    pub(super) fn settle_numbered(&mut self, notes: &mut Notes) -> Result<()> {
        self.settle_totals(notes);
        let Some(numbers) = self.numbers() else { return Ok(()) };
        let given = self.options.frequency;
        let are_weeks = numbers.highest == 53
            && given.map_or(numbers.wraps || numbers.is_headed_weeks, |given| given == 52);
        let are_days = matches!(numbers.highest, 365 | 366) && given.is_none_or(|given| given == 7);
        let frequency = if are_weeks || are_days { 0 } else { self.frequency_of(&numbers)? };
        for (row, stamp) in self.stamps.iter_mut().enumerate() {
            let Within::Numbered { season, .. } = stamp.within else { continue };
            if are_days {
                let day = Date::new(stamp.year as i16, 1, 1)
                    .and_then(|first| first.with().day_of_year(season as i16).build());
                let Ok(day) = day else {
                    refuse!("{} is not a day of its year", (self.quote)(row); "correct it")
                };
                *stamp = Stamp::of_day(day);
            } else {
                stamp.within = if are_weeks {
                    Within::Week(season as u8)
                } else {
                    Within::Part { frequency, season }
                };
            }
        }
        Ok(())
    }

    /// Month 13 and week 99 stand for no season, but for the year.
    fn settle_totals(&mut self, notes: &mut Notes) {
        let Some(numbers) = self.numbers() else { return };
        let given = self.options.frequency;
        let is_total = match numbers.highest {
            YEAR_AS_MONTH => {
                !numbers.is_headed_weeks
                    && given.map_or(numbers.is_month_like, |given| 12 % given == 0)
            }
            UNKNOWN_WEEK => !numbers.wraps && given.is_none_or(|given| given == 52),
            _ => false,
        };
        if !is_total {
            return;
        }
        if numbers.highest == YEAR_AS_MONTH && given.is_none() {
            notes.caution(format!(
                "Month 13, as in {}, was taken for its year's total; `frequency 13` reads \
                 thirteen periods a year.",
                (self.quote)(numbers.highest_row)
            ));
        }
        for stamp in &mut self.stamps {
            if matches!(stamp.within, Within::Numbered { season, .. } if season == numbers.highest)
            {
                stamp.within = Within::Year;
            }
        }
    }

    /// `None` if no season is a bare number.
    fn numbers(&self) -> Option<Numbers> {
        let numbered = || {
            self.stamps.iter().enumerate().filter_map(|(row, stamp)| match stamp.within {
                Within::Numbered { season, .. } => Some((season, stamp.year, row)),
                _ => None,
            })
        };
        let (highest, its_year, highest_row) = numbered().max()?;
        let mut occurs = vec![false; usize::from(highest) + 1];
        numbered().for_each(|(season, ..)| occurs[usize::from(season)] = true);
        let has_form = |wanted| {
            self.any(|within| matches!(within, Within::Numbered { form, .. } if form == wanted))
                .is_some()
        };
        Some(Numbers {
            highest,
            highest_row,
            wraps: numbered().any(|(_, year, _)| year != its_year) && !occurs[1..].contains(&false),
            is_month_like: has_form(Form::MonthLike),
            is_headed_weeks: has_form(Form::Week),
        })
    }

    /// The highest season's number, if the next year follows it.
    fn frequency_of(&self, numbers: &Numbers) -> Result<u16> {
        let &Numbers { highest, wraps, is_month_like, is_headed_weeks, .. } = numbers;
        let quote = || (self.quote)(numbers.highest_row);
        Ok(match (self.options.frequency.map(|given| given as u16), highest) {
            // Months stay months unless they plainly wrap sooner; a lower frequency then coarsens them.
            (Some(given), _) if highest <= given && !(is_month_like && given < 12 && !wraps) => {
                given
            }
            (Some(_), ..=12) => 12,
            (Some(given), _) => refuse!("{} has a season above the frequency of {given}", quote()),
            (None, ..=52) if is_headed_weeks => 52,
            (None, 24 | 52) if wraps => highest,
            // 1992-01 to 1992-04, year after year, may be quarters.
            (None, ..=12) if is_month_like && !(wraps && matches!(highest, 2 | 4)) => 12,
            (None, 1..=12) if !is_month_like && wraps => highest,
            (None, 5..=12) => 12,
            (None, 4) if !is_month_like => 4,
            (None, _) => {
                let mut likely: Vec<u16> = [4, 12, 52]
                    .into_iter()
                    .filter(|&usual| highest <= usual + u16::from(usual > 4))
                    .take(2)
                    .collect();
                likely.extend(Some(highest).filter(|highest| wraps && !likely.contains(highest)));
                refuse!(
                    "{} is the highest season, which does not tell how many a year has", quote();
                    "to say how many" =>
                        likely.into_iter().map(|frequency| Remedy::Frequency(frequency.into()))
                )
            }
        })
    }
}
