//! Cuts a cell into the numbers and the word that a date is made of.

use crate::data::read::values::months;
use crate::data::read::values::vocabulary::{is_filler, kind, plain, roman};

#[derive(Clone, Copy)]
pub enum Word {
    Month(u8),
    Kind(u16),
    Roman(u8),
}

/// The numbers of a cell with their lengths, and its one telling word with the numbers before it.
#[derive(Default)]
pub struct Pieces {
    pub numbers: [(u32, usize); 3],
    pub count: usize,
    pub word: Option<(Word, usize)>,
}

fn telling_word(letters: &str, word: &str) -> Option<Word> {
    // A small x marks a missing value far more often than October.
    let numeral = roman(word).filter(|&number| number <= 4 || letters != word);
    (numeral.map(Word::Roman))
        .or_else(|| kind(word).map(Word::Kind))
        .or_else(|| Some(Word::Month(months::named(word)? as u8)))
}

pub fn pieces(cell: &str) -> Option<Pieces> {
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

/// Whether the cell could just as well be a value.
pub fn is_bare_number(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b',')
        && cell.bytes().filter(|byte| !byte.is_ascii_digit()).count() < 2
}
