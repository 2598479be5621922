//! A cell as a date. What one cell leaves open, the whole column settles in `timeline`.

use jiff::civil::Date;

use super::vocabulary::{is_filler, kind, plain, roman};
use super::{clock, east_asian, fiscal, months, ranges};

/// The number that offices give to values whose week is not known.
pub const UNKNOWN_WEEK: u16 = 99;
/// And to a year's total among its months.
pub const YEAR_AS_MONTH: u16 = 13;
const LONGEST_DATE: usize = 64;
const LONGEST_LABEL: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stamp {
    /// Below 100 if it was written with two digits.
    pub year: i32,
    pub within: Within,
    pub years: Years,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Years {
    Calendar,
    /// 2004-05, whose `year` is the first of the two.
    Split,
    /// FY2005, which may start or end in its `year`.
    Fiscal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Within {
    Year,
    /// A season by its code, such as Q3 or M03.
    Part {
        frequency: u16,
        season: u16,
    },
    /// A month by its name, or so many up to it.
    Months {
        last: u8,
        count: u8,
    },
    /// III, which is a month if the column goes on past IV.
    Roman(u8),
    Week(u8),
    /// 1992:3, or a number in a column of seasons.
    Numbered {
        season: u16,
        form: Form,
    },
    /// 1992.3 or 1992.25, as the first digits after the point and how many they are.
    Fraction {
        value: u32,
        digits: u8,
    },
    Day {
        month: u8,
        day: u8,
    },
    /// 01/02/1992.
    Either {
        first: u8,
        second: u8,
        is_dotted: bool,
    },
    /// A spreadsheet's count of days, or a year and a quarter run together; `year` holds it.
    FiveDigits,
}

/// What the spelling or the heading of a season's number suggests.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Plain,
    /// 1992-03 or 199203.
    MonthLike,
    Week,
}

impl Stamp {
    pub fn new(year: i32, within: Within) -> Self {
        Self { year, within, years: Years::Calendar }
    }

    pub fn of_day(date: Date) -> Self {
        Self::new(
            date.year().into(),
            Within::Day { month: date.month() as u8, day: date.day() as u8 },
        )
    }
}

impl Within {
    /// The frequency and the season, counted from 1, where the cell alone gives them.
    pub fn season(self) -> Option<(u16, u16)> {
        match self {
            Self::Part { frequency, season } => Some((frequency, season)),
            Self::Months { last, count } if last % count == 0 => {
                Some(((12 / count).into(), (last / count).into()))
            }
            Self::Roman(number) => Some((if number > 4 { 12 } else { 4 }, number.into())),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Word {
    Month(u8),
    Kind(u16),
    Roman(u8),
}

/// The numbers of a cell with their lengths, and its one telling word with the numbers before it.
#[derive(Default)]
struct Pieces {
    numbers: [(u32, usize); 3],
    count: usize,
    word: Option<(Word, usize)>,
}

fn telling_word(letters: &str, word: &str) -> Option<Word> {
    // A small x marks a missing value far more often than October.
    let numeral = roman(word).filter(|&number| number <= 4 || letters != word);
    (numeral.map(Word::Roman))
        .or_else(|| kind(word).map(Word::Kind))
        .or_else(|| Some(Word::Month(months::named(word)? as u8)))
}

fn pieces(cell: &str) -> Option<Pieces> {
    let mut pieces = Pieces::default();
    let mut rest = cell;
    let is_letter = |c: char| c.is_alphabetic() || ('\u{300}'..'\u{370}').contains(&c);
    while let Some(first) = rest.chars().next() {
        let run = |is_part: &dyn Fn(char) -> bool| {
            rest.split_at(rest.find(|c| !is_part(c)).unwrap_or(rest.len()))
        };
        if first.is_ascii_digit() {
            let (digits, after) = run(&|c| c.is_ascii_digit());
            *pieces.numbers.get_mut(pieces.count)? = (digits.parse().ok()?, digits.len());
            (pieces.count, rest) = (pieces.count + 1, after);
        } else if is_letter(first) {
            let (letters, after) = run(&is_letter);
            let word = plain(letters);
            pieces.word = match (telling_word(letters, &word), pieces.word) {
                (Some(found), None) => Some((found, pieces.count)),
                (Some(Word::Kind(4)), Some((Word::Roman(quarter @ ..=4), at)))
                | (Some(Word::Roman(quarter @ ..=4)), Some((Word::Kind(4), at))) => {
                    Some((Word::Roman(quarter), at))
                }
                (Some(Word::Kind(frequency @ (2 | 12))), Some((Word::Roman(number), at))) => {
                    *pieces.numbers.get_mut(pieces.count)? = (number.into(), 1);
                    pieces.count += 1;
                    Some((Word::Kind(frequency), at))
                }
                // "Mar Qtr" is the quarter that ends in March.
                (Some(Word::Kind(4)), known @ Some((Word::Month(_), _))) if word.len() > 1 => known,
                (None, known) if is_filler(&word) => known,
                _ => return None,
            };
            rest = after;
        } else if first.is_whitespace() || "-–/.,:_'()[]*°".contains(first) {
            rest = &rest[first.len_utf8()..];
        } else {
            return None;
        }
    }
    Some(pieces)
}

/// The season that "Mar", "Q3", "M03", "III", "Jan-Mar" or "W12" stands for.
pub fn season_label(cell: &str) -> Option<Within> {
    let cell = Some(cell).filter(|cell| cell.len() <= LONGEST_LABEL && !is_bare_number(cell))?;
    let latin = east_asian::in_latin(cell);
    let cell = latin.as_deref().unwrap_or(cell);
    let simple =
        pieces(cell).and_then(|Pieces { numbers: [(number, _), ..], count, word }| {
            match (word?.0, count) {
                (Word::Month(last), 0) => Some(Within::Months { last, count: 1 }),
                (Word::Roman(number), 0) => Some(Within::Roman(number)),
                (Word::Kind(52), 1) if (1..=53).contains(&number) => {
                    Some(Within::Week(number as u8))
                }
                (Word::Kind(frequency), 1) if (1..=frequency.into()).contains(&number) => {
                    Some(Within::Part { frequency, season: number as u16 })
                }
                _ => None,
            }
        });
    simple.or_else(|| korean_quarter(cell)).or_else(|| ranges::of_months(cell))
}

/// "1/4" is the first quarter.
fn korean_quarter(label: &str) -> Option<Within> {
    match label.trim_end_matches(" q").as_bytes() {
        &[quarter @ b'1'..=b'4', b'/', b'4'] => {
            Some(Within::Part { frequency: 4, season: (quarter - b'0').into() })
        }
        _ => None,
    }
}

/// Whether the cell could just as well be a value.
pub fn is_bare_number(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b',')
        && cell.bytes().filter(|byte| !byte.is_ascii_digit()).count() < 2
}

/// A cell of a column that is known to hold years, where 2004-05 is therefore no month.
pub fn year(cell: &str) -> Option<Stamp> {
    match fiscal::split_year(cell) {
        Some((year, "" | "*")) => Some(Stamp { year, within: Within::Year, years: Years::Split }),
        _ => parse(cell.strip_suffix(".0").unwrap_or(cell))
            .filter(|stamp| stamp.within == Within::Year),
    }
}

/// The year in a text that is like a date, though perhaps not one that is read.
pub fn year_inside(cell: &str) -> Option<i32> {
    let numbers = cell
        .split(|c: char| !c.is_ascii_digit())
        .filter(|digits| digits.len() >= 4 && digits.len() % 2 == 0);
    let mut years = numbers.filter_map(|digits| digits[..4].parse().ok());
    years.find(|year| (1800..2100).contains(year)).filter(|_| cell.len() <= LONGEST_DATE)
}

pub fn parse(cell: &str) -> Option<Stamp> {
    if !(4..=LONGEST_DATE).contains(&cell.len()) || cell.starts_with(['-', '(']) {
        return None;
    }
    if is_bare_number(cell) {
        return single(cell);
    }
    if let Some(stamp) = iso(cell) {
        return Some(stamp);
    }
    let latin = east_asian::in_latin(cell);
    let cell = latin.as_deref().unwrap_or(cell);
    if !cell.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    // These would pass for a day: "2004-05 Apr", "2021.1/4" and "1994/ 1- 3.".
    let quarter = || {
        let (year, label) = cell.split_at_checked(4)?;
        let within = korean_quarter(label.strip_prefix(['.', ' '])?.trim_start())?;
        Some(Stamp::new(year.parse().ok().filter(|year| *year >= 1000)?, within))
    };
    let months = || ranges::months_of_year(cell);
    fiscal::parse(cell)
        .or_else(quarter)
        .or_else(|| cell.ends_with(['.', 'm']).then(months)?)
        .or_else(|| single(cell))
        .or_else(months)
        .or_else(|| ranges::between_dates(cell))
}

/// A date that is neither a range nor in a fiscal year.
pub(super) fn single(cell: &str) -> Option<Stamp> {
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
fn iso(cell: &str) -> Option<Stamp> {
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
