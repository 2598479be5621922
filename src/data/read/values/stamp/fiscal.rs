//! Dates in fiscal years, such as "2004-05 Q1", "Apr 2004/05" and "FY2005".

use super::label::season_label;
use super::meaning::{Stamp, Within, Years};

/// The run of digits that `text` begins with, and what follows it.
fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// The first year of "2004-05" or "2004/2005" at the start of `text`, and what follows.
pub fn split_year(text: &str) -> Option<(i32, &str)> {
    let (first, rest) = digits(text);
    let (second, rest) = digits(rest.strip_prefix(['-', '/', '–'])?);
    let year: i32 = first.parse().ok().filter(|year| (1000..9999).contains(year))?;
    let next = match second.len() {
        2 => (year + 1) % 100,
        4 => year + 1,
        _ => return None,
    };
    (second.parse() == Ok(next)).then_some((year, rest))
}

/// "2004-05" alone may be a month, which the column settles, so it is not taken here.
pub fn parse(cell: &str) -> Option<Stamp> {
    // Most dates are only digits and dashes, and must be passed over quickly.
    let is_plain = cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
    let may_be_year = cell.len() == "2004-2005".len() || cell.ends_with("00");
    if (is_plain && !may_be_year)
        || !cell.bytes().any(|byte| b"-/Ff".contains(&byte) || !byte.is_ascii())
    {
        return None;
    }
    let starts_number = |&(at, c): &(usize, char)| {
        c.is_ascii_digit() && !cell[..at].ends_with(|c: char| c.is_ascii_digit())
    };
    cell.char_indices().filter(starts_number).find_map(|(at, _)| {
        let (before, from_year) = cell.split_at(at);
        let before = before.trim_end_matches([' ', '\'']);
        let unmarked = before.strip_suffix("FY").or(before.strip_suffix("fy"));
        let (year, years, after) = match (split_year(from_year), digits(from_year)) {
            (Some((year, after)), _) => (year, Years::Split, after),
            (None, (year, after)) if unmarked.is_some() && matches!(year.len(), 2 | 4) => {
                (year.parse().ok()?, Years::Fiscal, after)
            }
            _ => return None,
        };
        let within = match [unmarked.unwrap_or(before), after]
            .map(|side| side.trim_matches([' ', '-', ':', ',', '_', '(', ')']))
        {
            ["", ""]
                if unmarked.is_some()
                    || from_year.len() > "2004-05".len() && after.is_empty()
                    || year % 100 == 99 =>
            {
                Within::Year
            }
            [label, ""] | ["", label] => season_label(label)?,
            _ => return None,
        };
        Some(Stamp { year, within, years })
    })
}
