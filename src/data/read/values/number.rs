//! A cell as a number, under either decimal mark.

use crate::data::read::Mark;

const MISSING: [&str; 23] = [
    ".", "..", "...", "....", "…", ":", "/", "x", "na", "n/a", "n.a.", "n.a", "nan", "null",
    "none", "nd", "#n/a", "#nv", "(na)", "#div/0!", "#value!", "#ref!", "#num!",
];
const DASHES: [&str; 5] = ["-", "--", "–", "—", "−"];
const CURRENCIES: [char; 11] = ['$', '€', '£', '¥', '₹', '₩', '₽', '₺', '₪', '￥', '円'];
/// Japanese tables write a triangle for the minus.
const MINUS_SIGNS: [char; 5] = ['-', '−', '–', '△', '▲'];
/// Marks for a footnote.
const SYMBOLS: [char; 15] =
    ['*', '#', '†', '‡', '§', '⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// Letters after a number that change its size, and so are no flags.
const MAGNITUDES: [&str; 8] = ["k", "m", "mn", "bn", "tn", "mio", "mrd", "mil"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reading {
    Missing,
    Dash,
    /// Its value with a decimal point and with a decimal comma; one of them is there.
    Number {
        values: [Option<f64>; 2],
        has_sign_or_flag: bool,
    },
    Text,
}

impl Reading {
    pub fn under(self, mark: Mark) -> Option<f64> {
        if let Self::Number { values, .. } = self { values[mark as usize] } else { None }
    }
}

pub fn is_number(cell: &str) -> bool {
    matches!(read(cell, false), Reading::Number { .. })
}

/// A number, or a visible mark for a missing one.
pub fn is_value(cell: &str) -> bool {
    !cell.is_empty() && read(cell, false) != Reading::Text
}

/// "C12" and "1992-03" fill whole columns, and are told from numbers at a glance.
fn is_code_or_date(cell: &[u8]) -> bool {
    match cell {
        [first, .., last] if first.is_ascii_alphabetic() => {
            last.is_ascii_digit() && cell.iter().all(u8::is_ascii_alphanumeric)
        }
        [b'0'..=b'9', _, _, _, b'-', ..] => {
            cell.iter().all(|&byte| byte.is_ascii_digit() || byte == b'-')
        }
        _ => false,
    }
}

pub fn read(cell: &str, is_typed: bool) -> Reading {
    let bytes = cell.as_bytes();
    let plain = |point, comma| Reading::Number { values: [point, comma], has_sign_or_flag: false };
    if is_code_or_date(bytes) {
        return Reading::Text;
    }
    let point = bytes.iter().position(|&byte| byte == b'.');
    let may_group = point.is_some_and(|at| at + 4 == bytes.len());
    if let Some(value) =
        cell.parse::<f64>().ok().filter(|value| value.is_finite() && (is_typed || !may_group))
    {
        return plain(Some(value), (is_typed || point.is_none()).then_some(value));
    }
    if let Some(narrow) = super::east_asian::narrowed(cell) {
        return read(&narrow, is_typed);
    }
    let is_run =
        |mark: u8, fewest: usize| cell.len() >= fewest && bytes.iter().all(|&byte| byte == mark);
    let bare = without_flag(cell);
    if bare.is_empty()
        || is_run(b'*', 1)
        || is_run(b'-', 3)
        || MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(bare))
    {
        return Reading::Missing;
    }
    if DASHES.contains(&bare) {
        return Reading::Dash;
    }
    if !bare.bytes().any(|byte| byte.is_ascii_digit()) {
        return Reading::Text;
    }
    let is_unit = |c: char| c == '%' || CURRENCIES.contains(&c) || c.is_whitespace();
    let (sign, unsigned) = match bare.trim_matches(is_unit) {
        text if text.starts_with('(') && text.ends_with(')') => (-1.0, &text[1..text.len() - 1]),
        text => text
            .strip_prefix(MINUS_SIGNS)
            .map_or((1.0, text.strip_prefix('+').unwrap_or(text)), |rest| (-1.0, rest)),
    };
    let digits = unsigned.trim_matches(is_unit);
    // Other dates and codes need no parsing either.
    let odd = digits.bytes().find(|&byte| byte == b'-' || byte.is_ascii_alphabetic());
    if odd.is_some_and(|byte| !matches!(byte, b'e' | b'E')) {
        return Reading::Text;
    }
    match [('.', ','), (',', '.')]
        .map(|(decimal, grouping)| parse(digits, decimal, grouping).map(|value| sign * value))
    {
        [None, None] => Reading::Text,
        values => Reading::Number {
            values,
            has_sign_or_flag: bare.len() < cell.len()
                || bare.contains('%')
                || bare.contains(CURRENCIES),
        },
    }
}

/// "12.5 p", "12.5 (p)", "12.5p", "12.5*", "12.5 A", "12.5 1)" and ": c" all end in a flag; "p 12.5" begins with one.
fn without_flag(cell: &str) -> &str {
    let is_flag = |word: &str| {
        // What follows `@` or `|` says that a value is confidential.
        let (letters, secrecy) = word.split_once(['@', '|']).unwrap_or((word, ""));
        letters.len() <= 3
            && secrecy.len() <= 1
            && letters.bytes().all(|byte| byte.is_ascii_lowercase())
            && !MAGNITUDES.contains(&word)
    };
    let is_bracketed = |word: &str| {
        word.len() == 3
            && matches!(word.as_bytes(), [b'(' | b'[', b'a'..=b'z' | b'A'..=b'Z', b')' | b']'])
    };
    let ends_in_digit = |value: &&str| value.trim_end().ends_with(|c: char| c.is_ascii_digit());
    // After a whole number a capital may be part of a code, and these are magnitudes.
    let is_grade = |value: &str, word: &str| {
        value.contains(['.', ','])
            && matches!(word.as_bytes(), [letter @ b'A'..=b'Z'] if !b"KMBT".contains(letter))
    };
    let is_footnote = |word: &str| matches!(word.as_bytes(), [b'1'..=b'9' | b'a'..=b'z', b')']);
    match cell.rsplit_once(' ') {
        Some((value, flag))
            if is_flag(flag)
                || is_bracketed(flag)
                || is_footnote(flag)
                || is_grade(value, flag) =>
        {
            value.trim_end()
        }
        Some(("p" | "r" | "e" | "p)" | "r)" | "e)", value)) => value,
        _ if cell.get(cell.len().saturating_sub(3)..).is_some_and(is_bracketed) => {
            &cell[..cell.len() - 3]
        }
        _ => cell
            .strip_suffix(['e', 'p', 'r', 'E', 'P', 'R'])
            .or(Some(cell.trim_end_matches(SYMBOLS)))
            .filter(ends_in_digit)
            .map_or(cell, str::trim_end),
    }
}

/// Groups of thousands must be regular: 1,234,567 or the Indian 12,34,567.
fn parse(text: &str, decimal: char, grouping: char) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let groups: Vec<&str> = whole
        .split(|c: char| {
            c == grouping || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’')
        })
        .collect();
    let is_regular = match &groups[..] {
        [first, middle @ .., last] => {
            let is_indian = whole.contains(',') && middle.iter().all(|group| group.len() == 2);
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && (is_indian || middle.iter().all(|group| group.len() == 3))
        }
        _ => true,
    };
    let is_number = is_regular
        && groups.iter().all(|group| is_digits(group))
        && is_digits(fraction)
        && whole.len() + fraction.len() > 0;
    is_number.then(|| {
        format!("0{}.{fraction}e{exponent}", groups.concat())
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
    })?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_its_value_under_each_mark() {
        let spellings = [
            ("1234", Some(1234.0), Some(1234.0)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("0.125", Some(0.125), None),
            ("1.234,5", None, Some(1234.5)),
            ("−1 234,5", None, Some(-1234.5)),
            ("12,34,567", Some(1234567.0), None),
            ("($1,234.50)", Some(-1234.5), None),
            ("1,5E-3", None, Some(0.0015)),
            ("12.5 bep", Some(12.5), None),
            ("12.5(P)", Some(12.5), None),
            ("29.4#", Some(29.4), None),
            ("12.5 A", Some(12.5), None),
            ("12.5 1)", Some(12.5), None),
            ("p 12.5", Some(12.5), None),
            ("１２．５", Some(12.5), None),
            ("△12.5", Some(-12.5), None),
            ("12.5²", Some(12.5), None),
            ("12.5 M", None, None),
            ("3 bn", None, None),
            ("1e999", None, None),
            ("1.2.3", None, None),
            ("1992-03", None, None),
        ];
        for (cell, point, comma) in spellings {
            assert_eq!(
                [Mark::Point, Mark::Comma].map(|mark| read(cell, false).under(mark)),
                [point, comma],
                "{cell}"
            );
        }
        for cell in [": c", "*", "*****", "---"] {
            assert_eq!(read(cell, false), Reading::Missing, "{cell}");
        }
    }
}
