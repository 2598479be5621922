//! A cell as a date. What one cell leaves open, the whole column settles in `timeline`.

use super::vocabulary::{is_filler, kind, month, plain, roman_quarter};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stamp {
    /// Below 100 if it was written with two digits.
    pub year: i32,
    pub within: Within,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Within {
    Year,
    Part {
        frequency: u16,
        season: u16,
    },
    /// 1992:3, or a number in a column of seasons. `is_month_like`: 1992-03.
    Numbered {
        season: u16,
        is_month_like: bool,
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

enum Word {
    Month(u16),
    Kind(u16),
    Roman(u16),
}

/// The numbers of a cell with their lengths, and its one telling word with the numbers before it.
#[derive(Default)]
struct Pieces {
    numbers: [(u32, usize); 3],
    count: usize,
    word: Option<(Word, usize)>,
}

fn pieces(cell: &str) -> Option<Pieces> {
    let (mut pieces, mut rest) = (Pieces::default(), cell);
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
            let found = kind(&word)
                .map(Word::Kind)
                .or_else(|| roman_quarter(&word).map(Word::Roman))
                .or_else(|| month(&word).map(Word::Month));
            pieces.word = match (found, pieces.word) {
                (Some(found), None) => Some((found, pieces.count)),
                (Some(Word::Kind(4)), Some((Word::Roman(quarter), at)))
                | (Some(Word::Roman(quarter)), Some((Word::Kind(4), at))) => {
                    Some((Word::Roman(quarter), at))
                }
                (None, known) if is_filler(&word) => known,
                _ => return None,
            };
            rest = after;
        } else if first.is_whitespace() || "-–/.,:_'()*°".contains(first) {
            rest = &rest[first.len_utf8()..];
        } else {
            return None;
        }
    }
    Some(pieces)
}

/// The frequency and the season that "Mar", "Q3", "M03" or "III" stands for.
pub fn season_label(cell: &str) -> Option<(u16, u16)> {
    let Pieces { numbers, count, word } = pieces(Some(cell).filter(|cell| cell.len() <= 24)?)?;
    match (word?.0, count) {
        (Word::Month(month), 0) => Some((12, month)),
        (Word::Roman(quarter), 0) => Some((4, quarter)),
        (Word::Kind(frequency), 1)
            if frequency < 52 && (1..=frequency.into()).contains(&numbers[0].0) =>
        {
            Some((frequency, numbers[0].0 as u16))
        }
        _ => None,
    }
}

/// Whether the cell could just as well be a value.
pub fn is_bare_number(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b',')
        && cell.bytes().filter(|byte| !byte.is_ascii_digit()).count() < 2
}

pub fn year(cell: &str) -> Option<i32> {
    let stamp = parse(cell.strip_suffix(".0").unwrap_or(cell))?;
    (stamp.within == Within::Year).then_some(stamp.year)
}

/// Cuts off a time of day: "T00:00:00Z", " 0:00".
fn without_time(cell: &str) -> &str {
    let Some(colon) = cell.find(':') else { return cell };
    let date = cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    date.strip_suffix([' ', 'T']).filter(|date| date.len() >= 6).unwrap_or(cell)
}

pub fn parse(cell: &str) -> Option<Stamp> {
    if !(4..=48).contains(&cell.len()) || cell.starts_with(['-', '(']) {
        return None;
    }
    let cell = without_time(cell);
    let stamp = |year: u32, within| Some(Stamp { year: year as i32, within });
    let part = |year, frequency: u16, season: u32| {
        (1..=frequency.into())
            .contains(&season)
            .then(|| stamp(year, Within::Part { frequency, season: season as u16 }))?
    };
    let day = |year, month: u32, day: u32| {
        ((1..=12).contains(&month) && (1..=31).contains(&day))
            .then(|| stamp(year, Within::Day { month: month as u8, day: day as u8 }))?
    };
    if let Some((year, fraction)) = cell
        .split_once(['.', ','])
        .filter(|(year, fraction)| year.len() == 4 && !fraction.is_empty() && is_bare_number(cell))
    {
        let digits = fraction.len().min(6);
        return stamp(
            year.parse().ok().filter(|year| *year >= 1000)?,
            Within::Fraction { value: fraction[..digits].parse().ok()?, digits: digits as u8 },
        );
    }
    let Pieces { numbers, count, word } = pieces(cell)?;
    let numbers = &numbers[..count];
    if numbers.iter().any(|&(value, length)| length == 4 && value < 1000) {
        return None;
    }
    match (word, numbers) {
        (None, &[(year, 4)]) => stamp(year, Within::Year),
        (None, &[(count, 5)]) if is_bare_number(cell) => stamp(count, Within::FiveDigits),
        (None, &[(both, 6)]) if both >= 100_000 => part(both / 100, 12, both % 100),
        (None, &[(all, 8)]) if all >= 10_000_000 => day(all / 10_000, all / 100 % 100, all % 100),
        (
            None,
            &[(year, 4), (season @ 1.., length @ 1..=3)]
            | &[(season @ 1.., length @ 1..=2), (year, 4)],
        ) if !is_bare_number(cell) => stamp(
            year,
            Within::Numbered {
                season: season as u16,
                is_month_like: length == 2 && !cell.contains(':'),
            },
        ),
        (None, &[(year, 4), (month, 1..=2), (own, 1..=2)]) => day(year, month, own),
        (None, &[(first @ 1..=31, 1..=2), (second @ 1..=31, 1..=2), (year, 2 | 4)])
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
        (Some((Word::Month(month), _)), &[(year, 2 | 4)]) => part(year, 12, month.into()),
        (
            Some((Word::Month(month), _)),
            &[(year, 4), (own, 1..=2)] | &[(own, 1..=2), (year, 2 | 4)],
        ) => day(year, month.into(), own),
        (Some((Word::Roman(quarter), _)), &[(year, 4)]) => part(year, 4, quarter.into()),
        (Some((Word::Kind(52), _)), &[(year, 4), (week, 1..=2)] | &[(week, 1..=2), (year, 4)]) => {
            let monday = jiff::civil::ISOWeekDate::new(
                year as i16,
                week as i8,
                jiff::civil::Weekday::Monday,
            )
            .ok()?
            .date();
            day(monday.year() as u32, monday.month() as u32, monday.day() as u32)
        }
        (
            Some((Word::Kind(frequency @ ..52), _)),
            &[(year, 4), (season, 1..=2)]
            | &[(season, 1..=2), (year, 4)]
            | &[(season, 1), (year, 2)],
        ) => part(year, frequency, season),
        (Some((Word::Kind(frequency @ ..52), 1)), &[(year, 2), (season, 1..=2)]) => {
            part(year, frequency, season)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spellings_of_one_period_agree() {
        let quarters = [
            "1992-Q3",
            "1992 q3",
            "Q3 1992",
            "1992-T3",
            "3. Quartal 1992",
            "3e trimestre 1992",
            "III/1992",
            "3Q1992",
            "1992:Q3",
        ];
        let months = [
            "1992M03",
            "Mar 1992",
            "März 1992",
            "mars 1992",
            "marzo de 1992",
            "1992 MAR",
            "199203",
            "Mrz. 1992",
        ];
        let days = [
            "1992-03-31T00:00:00Z",
            "31 March 1992",
            "Mar 31st, 1992",
            "1992/3/31 0:00",
            "19920331",
            "Tue, 31-Mar-1992",
        ];
        for (first, others) in
            [("1992Q3", &quarters[..]), ("1992M3", &months), ("1992-03-31", &days)]
        {
            assert!(parse(first).is_some());
            others.iter().for_each(|cell| assert_eq!(parse(cell), parse(first), "{cell}"));
        }
        for cell in
            ["1992Q5", "2020=100", "jui 1992", "1991 to 2025", "12:30:15", "-1992", "1.234.567"]
        {
            assert_eq!(parse(cell), None, "{cell}");
        }
    }
}
