//! A season that is written without its year.

use super::meaning::Within;
use super::pieces::{Pieces, Word, is_bare_number, pieces};
use super::ranges;
use crate::data::read::values::east_asian;

const LONGEST_LABEL: usize = 32;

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
pub fn korean_quarter(label: &str) -> Option<Within> {
    match label.trim_end_matches(" q").as_bytes() {
        &[quarter @ b'1'..=b'4', b'/', b'4'] => {
            Some(Within::Part { frequency: 4, season: (quarter - b'0').into() })
        }
        _ => None,
    }
}
