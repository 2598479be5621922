//! Settles from the whole column what a single stamp leaves open.

use jiff::ToSpan;
use jiff::civil::Date;

use super::{Column, date, gaps, sorted_once};
use crate::data::read::values::stamp::{Stamp, Within};
use crate::data::read::{DateOrder, Notes};
use crate::error::{Result, bail};

/// Spreadsheets put two-digit years between this one and a century later.
const USUAL_FIRST_YEAR: i32 = 1930;

impl Column<'_> {
    pub(super) fn settle(&mut self, notes: &mut Notes) -> Result<()> {
        self.settle_five_digits(notes);
        self.settle_centuries(notes);
        self.settle_fractions()?;
        self.settle_numbered()?;
        self.settle_order(notes)
    }

    pub(super) fn any(&self, is_wanted: impl Fn(Within) -> bool) -> Option<usize> {
        self.stamps.iter().position(|stamp| is_wanted(stamp.within))
    }

    fn settle_five_digits(&mut self, notes: &mut Notes) {
        let Some(first) = self.any(|within| within == Within::FiveDigits) else { return };
        let counts = || {
            self.stamps
                .iter()
                .filter(|stamp| stamp.within == Within::FiveDigits)
                .map(|stamp| stamp.year)
        };
        let are_quarters = counts()
            .all(|count| (1..=4).contains(&(count % 10)) && (15_000..22_000).contains(&count));
        if !are_quarters {
            notes.tell(format!(
                "Dates are a spreadsheet's counts of days from 1900 ({}).",
                (self.quote)(first)
            ));
        }
        for stamp in self.stamps.iter_mut().filter(|stamp| {
            stamp.within == Within::FiveDigits || (stamp.within == Within::Year && !are_quarters)
        }) {
            let date = Date::constant(1899, 12, 30).saturating_add(stamp.year.days());
            *stamp = match are_quarters {
                true => Stamp {
                    year: stamp.year / 10,
                    within: Within::Part { frequency: 4, season: (stamp.year % 10) as u16 },
                },
                false => Stamp {
                    year: date.year().into(),
                    within: Within::Day { month: date.month() as u8, day: date.day() as u8 },
                },
            };
        }
    }

    /// The years run on without a jump, and end as late as a spreadsheet would have them.
    fn settle_centuries(&mut self, notes: &mut Notes) {
        let is_short =
            |stamp: &Stamp| stamp.year < 100 && !matches!(stamp.within, Within::Numbered { .. });
        let years: std::collections::BTreeSet<i32> =
            self.stamps.iter().filter(|stamp| is_short(stamp)).map(|stamp| stamp.year).collect();
        let gaps = years
            .iter()
            .zip(years.iter().cycle().skip(1))
            .map(|(&last, &first)| ((first - last - 1).rem_euclid(100), last));
        let Some((_, last)) = gaps.max() else { return };
        let first_year = self
            .options
            .first_year
            .unwrap_or(USUAL_FIRST_YEAR + (last - USUAL_FIRST_YEAR).rem_euclid(100) - 99);
        let full = |year: i32| first_year + (year - first_year).rem_euclid(100);
        if self.options.first_year.is_none() {
            let earliest = years.iter().map(|&year| full(year)).min().unwrap_or(0);
            notes.caution(format!("Years of two digits were read as {earliest} to {}; `first_year` sets their century.", full(last)));
        }
        self.stamps
            .iter_mut()
            .filter(|stamp| is_short(stamp))
            .for_each(|stamp| stamp.year = full(stamp.year));
    }

    /// Decimal years if they lie on the starts or the middles of equal parts, and else numbered seasons.
    fn settle_fractions(&mut self) -> Result<()> {
        let Some(first) = self.any(|within| matches!(within, Within::Fraction { .. })) else {
            return Ok(());
        };
        let parts = |stamp: &Stamp| match stamp.within {
            Within::Fraction { value, digits } => Some((value, digits)),
            within => (within == Within::Year).then_some((0, 1)),
        };
        let fractions = || self.stamps.iter().filter_map(parts);
        let precision = 0.6
            / 10f64.powi(
                fractions().map(|(_, digits)| i32::from(digits)).max().unwrap_or(0).clamp(2, 3),
            );
        let position = |(value, digits): (u32, u8), frequency: usize, offset: f64| {
            f64::from(value) / 10f64.powi(digits.into()) * frequency as f64 - offset
        };
        let fits = |&(frequency, offset): &(usize, f64)| {
            let is_near = |position: f64| {
                (position - position.round()).abs() <= precision * frequency as f64
                    && position.round() < frequency as f64
            };
            precision * (frequency as f64) < 0.1
                && fractions().all(|fraction| is_near(position(fraction, frequency, offset)))
        };
        let frequencies =
            self.options.frequency.map_or(vec![1, 2, 4, 3, 6, 12, 24, 52], |given| vec![given]);
        let decimal = frequencies
            .into_iter()
            .flat_map(|frequency| [(frequency, 0.0), (frequency, 0.5)])
            .find(fits);
        // A spreadsheet drops the last zero of 1992.10.
        let is_padded = fractions().any(|(value, digits)| digits == 2 && value < 10);
        if decimal.is_none() && fractions().any(|(value, digits)| value == 0 || digits > 2) {
            bail!("{} is not a decimal year of a usual frequency", (self.quote)(first); "give `frequency`, or write dates like 1992Q1");
        }
        for stamp in &mut self.stamps {
            let Some((value, digits)) = parts(stamp) else { continue };
            stamp.within = match decimal {
                Some((frequency, offset)) => Within::Part {
                    frequency: frequency as u16,
                    season: position((value, digits), frequency, offset).round() as u16 + 1,
                },
                None => Within::Numbered {
                    season: value as u16 * if is_padded && digits == 1 { 10 } else { 1 },
                    is_month_like: is_padded,
                },
            };
        }
        Ok(())
    }

    /// The frequency is the highest season's number, if the next year follows it.
    fn settle_numbered(&mut self) -> Result<()> {
        let numbered = || {
            (self.stamps.iter().enumerate()).filter_map(|(row, stamp)| {
                if let Within::Numbered { season, is_month_like } = stamp.within {
                    Some((season, stamp.year, is_month_like, row))
                } else {
                    None
                }
            })
        };
        let Some((highest, _, _, row)) = numbered().max() else { return Ok(()) };
        let mut seen = vec![false; usize::from(highest) + 1];
        numbered().for_each(|(season, ..)| seen[usize::from(season)] = true);
        let wraps =
            numbered().any(|own| own.1 != self.stamps[row].year) && !seen[1..].contains(&false);
        let (is_month_like, given) =
            (numbered().any(|own| own.2), self.options.frequency.map(|frequency| frequency as u16));
        let frequency = match (given, highest) {
            (Some(given), _) if highest <= given && !(is_month_like && given < 12 && !wraps) => {
                given
            }
            (Some(_), ..=12) => 12,
            (None, 1 | 3 | 5..=12) if is_month_like => 12,
            (None, ..=12) if is_month_like && !wraps => 12,
            (None, 1..=12 | 24 | 52) if !is_month_like && wraps => highest,
            (None, 5..=12) => 12,
            (None, 4) if !is_month_like => 4,
            (None, _) => {
                bail!("{} is the highest season, which does not tell how many a year has", (self.quote)(row); "give `frequency`, as in `frequency 4` or `frequency 12`")
            }
            (Some(given), _) => {
                bail!("{} has a season above the frequency of {given}", (self.quote)(row); "check `frequency`, and the `time` column")
            }
        };
        for stamp in &mut self.stamps {
            if let Within::Numbered { season, .. } = stamp.within {
                stamp.within = Within::Part { frequency, season };
            }
        }
        Ok(())
    }

    fn settle_order(&mut self, notes: &mut Notes) -> Result<()> {
        let either = |within| {
            if let Within::Either { first, second, is_dotted } = within {
                Some((first, second, is_dotted))
            } else {
                None
            }
        };
        let find = |is_wanted: fn((u8, u8, bool)) -> bool| {
            self.any(|within| either(within).is_some_and(is_wanted))
        };
        let read = |stamp: Stamp, order| match (either(stamp.within), order) {
            (Some((day, month, _)), DateOrder::DayFirst)
            | (Some((month, day, _)), DateOrder::MonthFirst) => {
                Stamp { within: Within::Day { month, day }, ..stamp }
            }
            (None, _) => stamp,
        };
        let is_regular = |order| {
            is_evenly_spaced(
                &self
                    .stamps
                    .iter()
                    .filter_map(|&stamp| date(read(stamp, order))?.ok())
                    .collect::<Vec<_>>(),
            )
        };
        let order = match (
            self.options.date_order,
            find(|(first, ..)| first > 12),
            find(|(_, second, _)| second > 12),
            find(|(first, second, _)| first != second),
        ) {
            (Some(order), ..) => order,
            (_, Some(day), Some(month), _) => {
                bail!("{} has the day first, but {} the month", (self.quote)(day), (self.quote)(month); "write all dates one way")
            }
            (_, _, Some(_), _) => DateOrder::MonthFirst,
            (_, Some(_), ..) | (.., None) => DateOrder::DayFirst,
            _ if find(|(.., is_dotted)| is_dotted).is_some() => DateOrder::DayFirst,
            (.., Some(row)) => match [DateOrder::DayFirst, DateOrder::MonthFirst].map(is_regular) {
                [true, false] => DateOrder::DayFirst,
                [false, true] => DateOrder::MonthFirst,
                _ => {
                    bail!("{} may have the day or the month first, and no other date tells which", (self.quote)(row); "add `dates day_first` or `dates month_first`")
                }
            },
        };
        if find(|_| true).is_some() {
            notes.tell(format!(
                "Dates have the {} first.",
                if order == DateOrder::DayFirst { "day" } else { "month" }
            ));
            self.stamps.iter_mut().for_each(|stamp| *stamp = read(*stamp, order));
        }
        Ok(())
    }
}

/// Whether the dates fill at least half of their span at their shortest step.
fn is_evenly_spaced(dates: &[Date]) -> bool {
    let gaps = gaps(&sorted_once(dates.to_vec()));
    gaps.iter()
        .min()
        .is_some_and(|shortest| gaps.iter().sum::<i64>() <= 2 * shortest * gaps.len() as i64)
}
