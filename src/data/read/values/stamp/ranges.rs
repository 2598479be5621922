//! A period that is written from its start to its end: "Jan-Mar 2020", "2020-01-06/2020-01-12".

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::meaning::{Form, Stamp, Within};
use super::single::single;
use crate::data::read::values::months;
use crate::data::read::values::vocabulary::plain;

const JOINERS: [&str; 11] =
    [" to ", " bis ", " au ", " al ", " a ", "--", "..", "–", "~", "-", "/"];

/// Each way to cut `text` in two at a word or sign for "to".
pub fn halves(text: &str) -> impl Iterator<Item = (&str, &str)> {
    // This runs on nearly every cell of a file, and the search is slow to set up.
    JOINERS
        .into_iter()
        .filter(move |joiner| text.len() > joiner.len() + 1 && text.contains(joiner))
        .flat_map(move |joiner| {
            text.match_indices(joiner)
                .map(move |(at, _)| (text[..at].trim(), text[at + joiner.len()..].trim()))
        })
}

/// "Jan-Mar". Numbers count as months only with a mark after them, as in Japan's "4- 6." and "4-6月".
pub fn of_months(label: &str) -> Option<Within> {
    let (label, takes_numbers) = match label.strip_suffix(" m").or(label.strip_suffix('.')) {
        Some(unmarked) => (unmarked, true),
        None => (label, false),
    };
    let month = |side: &str| {
        let number = side
            .trim_end_matches(" m")
            .parse()
            .ok()
            .filter(|month| takes_numbers && (1..=12).contains(month));
        number.or_else(|| months::named(&plain(side.trim_end_matches('.'))))
    };
    halves(label).find_map(|(first, last)| {
        let first = month(first)?;
        let last = month(last)?;
        let count = (last + 12 - first) % 12 + 1;
        [3, 6, 12]
            .contains(&count)
            .then_some(Within::Months { last: last as u8, count: count as u8 })
    })
}

/// A year with a range of months. One that crosses New Year is read only with the year at its end.
pub fn months_of_year(cell: &str) -> Option<Stamp> {
    let year =
        |digits: &str| digits.parse::<u16>().ok().filter(|year| *year >= 1000).map(i32::from);
    let padding = [' ', ',', '/', ':'];
    if let Some((year, label)) =
        cell.split_at_checked(4).and_then(|(start, label)| Some((year(start)?, label)))
    {
        let within = of_months(label.strip_prefix(padding)?.trim_start())?;
        let stays_in_year = matches!(within, Within::Months { last, count } if last >= count);
        return stays_in_year.then_some(Stamp::new(year, within));
    }
    let (label, end) = cell.split_at_checked(cell.len().checked_sub(4)?)?;
    Some(Stamp::new(year(end)?, of_months(label.trim_end_matches(padding))?))
}

/// Two dates, of which the first may leave out what it shares with the second.
pub fn between_dates(cell: &str) -> Option<Stamp> {
    const SHORTEST: usize = "1-7/1/2020".len();
    if cell.len() < SHORTEST {
        return None;
    }
    halves(cell).find_map(|(first, last)| {
        let start = single(first);
        let end = single(last).filter(|end| end.year >= 1000)?;
        if let Some(end) = month_index(end) {
            let count = u8::try_from(end - month_index(start?)? + 1)
                .ok()
                .filter(|count| [3, 6, 12].contains(count))?;
            return Some(Stamp::new(
                end / 12,
                Within::Months { last: (end % 12) as u8 + 1, count },
            ));
        }
        match (start, day(end)) {
            (Some(start), Some(end)) if let Some(start) = day(start) => of_days(start, end),
            (_, Some(end)) if !first.is_empty() => of_days(shortened_start(first, end)?, end),
            // Which number is the month is for the column to settle.
            (Some(start @ Stamp { within: Within::Either { .. }, .. }), None) => {
                let is_alike = matches!(end.within, Within::Either { .. })
                    && (0..=1).contains(&(end.year - start.year));
                is_alike.then_some(start)
            }
            _ => None,
        }
    })
}

fn month_index(stamp: Stamp) -> Option<i32> {
    let month = match stamp.within {
        Within::Numbered { season: month @ ..=12, form: Form::MonthLike } => month,
        within => within.season().filter(|&(frequency, _)| frequency == 12)?.1,
    };
    Some(stamp.year * 12 + i32::from(month) - 1)
}

fn day(stamp: Stamp) -> Option<Date> {
    let (Within::Day { month, day }
    | Within::Either { first: day, second: month, is_dotted: true }) = stamp.within
    else {
        return None;
    };
    Date::new(stamp.year as i16, month as i8, day as i8).ok()
}

/// The start of the week, working week or month that ends at `end`, if `text` has that day's number.
fn shortened_start(text: &str, end: Date) -> Option<Date> {
    let number: i8 = text
        .split(|c: char| !c.is_ascii_digit())
        .find(|digits| !digits.is_empty())?
        .parse()
        .ok()?;
    let is_month = end == end.last_of_month() && number == 1;
    let weeks = [6, 4].into_iter().map(|days| end.saturating_sub(days.days()));
    weeks.chain(is_month.then(|| end.first_of_month())).find(|start| start.day() == number)
}

/// The first day, or for a week whichever day the calendar takes it to be dated by.
fn of_days(start: Date, end: Date) -> Option<Stamp> {
    let length = end.duration_since(start).as_hours() / 24 + 1;
    let is_dated_by_end =
        length == 7 && !matches!(start.weekday(), Weekday::Sunday | Weekday::Monday);
    (2..=366).contains(&length).then(|| Stamp::of_day(if is_dated_by_end { end } else { start }))
}
