//! A date that names one period of the calendar: "1992Q1", "Mar 1992", "31/03/1992".

use super::meaning::{Form, Stamp, UNKNOWN_WEEK, Within, YEAR_AS_MONTH};
use super::pieces::{Pieces, Word, is_bare_number, pieces};
use crate::data::read::values::clock;

/// A date that is neither a range nor in a fiscal year.
pub fn single(cell: &str) -> Option<Stamp> {
    let cell = clock::without_time(cell);
    if let Some((year, fraction)) = cell
        .split_once(['.', ','])
        .filter(|(year, fraction)| year.len() == 4 && !fraction.is_empty() && is_bare_number(cell))
    {
        let digits = fraction.len().min(6);
        let within =
            Within::Fraction { value: fraction[..digits].parse().ok()?, digits: digits as u8 };
        return stamp(year.parse().ok().filter(|year| *year >= 1000)?, within);
    }
    let Pieces { numbers, count, word } = pieces(cell)?;
    let numbers = &numbers[..count];
    if numbers.iter().any(|&(value, length)| length == 4 && value < 1000) {
        return None;
    }
    match word {
        None => of_numbers(numbers, cell),
        Some((word, numbers_before)) => of_word(word, numbers, numbers_before),
    }
}

/// "1992-03" and "1992-03-31" fill the longest files, and are read without a search.
pub fn iso(cell: &str) -> Option<Stamp> {
    let number = |digits: &[u8]| {
        digits
            .iter()
            .try_fold(0, |value, &digit| Some(10 * value + char::from(digit).to_digit(10)?))
    };
    let (year, rest) = cell.as_bytes().split_at_checked(4)?;
    let year = number(year).filter(|&year| year >= 1000)?;
    match *rest {
        [b'-', tens, ones] => of_numbers(&[(year, 4), (number(&[tens, ones])?, 2)], cell),
        [b'-', tens, ones, b'-', day_tens, day_ones] => {
            day(year, number(&[tens, ones])?, number(&[day_tens, day_ones])?)
        }
        _ => None,
    }
}

fn stamp(year: u32, within: Within) -> Option<Stamp> {
    Some(Stamp::new(year as i32, within))
}

fn day(year: u32, month: u32, day: u32) -> Option<Stamp> {
    let is_day = (1..=12).contains(&month) && (1..=31).contains(&day);
    is_day.then(|| stamp(year, Within::Day { month: month as u8, day: day as u8 }))?
}

/// Each number comes with the count of its digits.
fn of_numbers(numbers: &[(u32, usize)], cell: &str) -> Option<Stamp> {
    match *numbers {
        [(year, 4)] => stamp(year, Within::Year),
        [(count, 5)] if is_bare_number(cell) => stamp(count, Within::FiveDigits),
        [(both, 6)] if both >= 100_000 => match (both % 100) as u16 {
            0 => stamp(both / 100, Within::Year),
            season @ (..=53 | UNKNOWN_WEEK) => {
                stamp(both / 100, Within::Numbered { season, form: Form::MonthLike })
            }
            _ => None,
        },
        [(all, 8)] if all >= 10_000_000 => day(all / 10_000, all / 100 % 100, all % 100),
        // Statistics Netherlands writes a year as 2020JJ00.
        [(year, 4), (0, 2)] if cell.contains("JJ") => stamp(year, Within::Year),
        [(year, 4), (season @ 1.., length @ 1..=3)]
        | [(season @ 1.., length @ 1..=2), (year, 4)]
            if !is_bare_number(cell) =>
        {
            let form =
                if length == 2 && !cell.contains(':') { Form::MonthLike } else { Form::Plain };
            stamp(year, Within::Numbered { season: season as u16, form })
        }
        [(year, 4), (month, 1..=2), (number, 1..=2)] => day(year, month, number),
        [(first @ 1..=31, 1..=2), (second @ 1..=31, 1..=2), (year, 2 | 4)]
            if first.min(second) <= 12 && !cell.contains([':', ',', ' ']) | cell.contains(". ") =>
        {
            stamp(
                year,
                Within::Either {
                    first: first as u8,
                    second: second as u8,
                    is_dotted: cell.contains('.'),
                },
            )
        }
        _ => None,
    }
}

fn of_word(word: Word, numbers: &[(u32, usize)], numbers_before: usize) -> Option<Stamp> {
    let part = |year, frequency: u16, season: u32| match (frequency, season as u16) {
        (52, 1..=53) => stamp(year, Within::Week(season as u8)),
        (52, UNKNOWN_WEEK) | (12, YEAR_AS_MONTH) => stamp(year, Within::Year),
        (_, season) => (1..=frequency)
            .contains(&season)
            .then(|| stamp(year, Within::Part { frequency, season }))?,
    };
    match (word, numbers) {
        (Word::Month(last), &[(year, 2 | 4)]) => stamp(year, Within::Months { last, count: 1 }),
        (Word::Month(month), &[(year, 4), (number, 1..=2)] | &[(number, 1..=2), (year, 2 | 4)]) => {
            day(year, month.into(), number)
        }
        (Word::Roman(number), &[(year, 4)]) => stamp(year, Within::Roman(number)),
        // The V of the Swedish 2020V05 is for a week.
        (Word::Roman(5), &[(year, 4), (week, 2)]) => part(year, 52, week),
        (Word::Roman(month), &[(number, 1..=2), (year, 4)]) if numbers_before == 1 => {
            day(year, month.into(), number)
        }
        (Word::Kind(frequency), &[(year, 4), (season, 1..=2)] | &[(season, 1..=2), (year, 4)])
        | (Word::Kind(frequency @ ..52), &[(season, 1), (year, 2)]) => {
            part(year, frequency, season)
        }
        (Word::Kind(frequency @ ..52), &[(year, 2), (season, 1..=2)]) if numbers_before == 1 => {
            part(year, frequency, season)
        }
        // The Nordic 2020M01D05.
        (Word::Kind(12), &[(year, 4), (month, 2), (number, 2)]) if numbers_before == 1 => {
            day(year, month, number)
        }
        _ => None,
    }
}
