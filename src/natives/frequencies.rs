//! Frequencies and filters in words.

use super::{Arguments, Native};
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{angle, counted, polynomial_in_words, some_of, superscript};
use crate::data::Calendar;
use crate::methods::core::stat::Stat;
use crate::numeric::polynomial::unit_root_filter;
use crate::render::document::Cell;
use crate::value::{Fields, Value};

pub const NATIVES: &[Native] = &[
    ("root_filter", root_filter),
    ("_frequency_name", |args| {
        Ok(frequency_in_words(
            args.count("cycles", 0..=limits::FREQUENCY)?,
            args.series()?.calendar(),
        )
        .into())
    }),
    ("_angles", |args| Ok(angles(&cycles(args)?, args.series()?.frequency()).into())),
    ("_filter_name", |args| {
        Ok(root_filter_in_words(&cycles(args)?, args.series()?.frequency()).into())
    }),
];

fn root_filter(args: &Arguments) -> Result<Value> {
    let mut cycles = cycles(args)?;
    let seasons = args.count("frequency", 1..=limits::FREQUENCY)?;
    cycles.sort();
    cycles.dedup();
    if cycles.last().is_some_and(|&highest| highest > seasons / 2) {
        bail!("{seasons} seasons have frequencies of 0 to {} cycles a year", seasons / 2);
    }
    Ok(unit_root_filter(cycles, seasons).into())
}

fn cycles(args: &Arguments) -> Result<Vec<usize>> {
    Ok(args.get::<Vec<i64>>("cycles")?.into_iter().map(|cycles| cycles as usize).collect())
}

/// "2 cycles a year (π)".
pub fn frequency_in_words(cycles: usize, calendar: Calendar) -> String {
    match cycles {
        0 => "zero frequency".into(),
        _ => format!(
            "{} a {} ({})",
            counted(cycles, "cycle"),
            calendar.cycle_name(),
            angle(cycles, calendar.frequency())
        ),
    }
}

/// "0, π/2 and π".
pub fn angles(cycles: &[usize], seasons: usize) -> String {
    some_of(cycles.iter().map(|&cycles| angle(cycles, seasons)), 8)
}

/// The filter with unit roots at these cycles, in the shortest of its usual spellings.
pub fn root_filter_in_words(cycles: &[usize], seasons: usize) -> String {
    let spelt =
        |cycles: &[usize]| polynomial_in_words(&unit_root_filter(cycles.iter().copied(), seasons));
    let factors =
        |cycles: &[usize]| cycles.iter().map(|&j| format!("({})", spelt(&[j]))).collect::<String>();
    let others: Vec<usize> = (0..=seasons / 2).filter(|j| !cycles.contains(j)).collect();
    let divisor =
        if others.len() > 1 { format!("({})", factors(&others)) } else { factors(&others) };
    let spellings =
        [spelt(cycles), factors(cycles), format!("(1 − L{})/{divisor}", superscript(seasons))];
    let usable = spellings.into_iter().filter(|words| (1..=80).contains(&words.chars().count()));
    usable
        .min_by_key(|words| words.chars().count())
        .unwrap_or_else(|| "the product of their factors".into())
}

/// The fields at π and at the frequencies short of it, given the value at so many cycles a year.
pub fn by_frequency<'a, T: Into<Value>>(
    seasons: usize,
    at: impl Fn(usize) -> T + Copy + 'a,
) -> [Box<dyn Fn() -> Value + 'a>; 2] {
    let odd = move || Error::new(format!("with {seasons} seasons there is no frequency π"));
    [
        Box::new(move || seasons.is_multiple_of(2).then(|| at(seasons / 2)).ok_or_else(odd).into()),
        Box::new(move || Value::list((1..=(seasons - 1) / 2).map(at))),
    ]
}

/// `nyquist` and `pairs`, from something for each frequency from one cycle a year up.
pub fn seasonal_fields<T: Clone + Into<Value>>(each: &[T], seasons: usize) -> Fields<'_> {
    ["nyquist", "pairs"]
        .into_iter()
        .zip(by_frequency(seasons, |cycles| each[cycles - 1].clone()))
        .collect()
}

/// `zero`, `nyquist` and `pairs`, given the value at so many cycles a year.
pub fn frequency_fields<'a, T: Into<Value>>(
    seasons: usize,
    at: impl Fn(usize) -> T + Copy + 'a,
) -> Fields<'a> {
    let [nyquist, pairs] = by_frequency(seasons, at);
    vec![("zero", Box::new(move || at(0).into())), ("nyquist", nyquist), ("pairs", pairs)]
}

/// The p-values of the first frequencies under their angles, for a row of a summary.
pub fn p_cells(
    stats: &[Stat],
    first_cycles: usize,
    seasons: usize,
) -> impl Iterator<Item = (String, Cell)> {
    let cell = move |(cycles, stat): (usize, &Stat)| {
        (angle(cycles, seasons), Cell::p_value(stat.p_value()))
    };
    (first_cycles..).zip(stats).take(7).map(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn filters_read_as_in_a_paper() {
        assert_eq!(root_filter_in_words(&[0, 2], 4), "1 − L²");
        assert_eq!(root_filter_in_words(&[0, 1, 2, 3, 4, 5, 6], 12), "1 − L¹²");
        assert_eq!(root_filter_in_words(&[0, 1], 12), "(1 − L)(1 − 1.732L + L²)");
        assert_eq!(root_filter_in_words(&[0, 1, 2, 3, 4, 5], 12), "(1 − L¹²)/(1 + L)");
    }
}
