//! Cuts text into rows of cells at a known separator.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::budget::Budget;
use crate::base::error::{Error, Result};

const TAB_STOP: usize = 8;
/// The memory that each byte of a line may take while the line is cut, if it is all separators.
const BYTES_WHILE_CUT: usize = 32;
const LONG_LINE: usize = 1 << 16;

pub struct Row<'a> {
    pub cells: &'a [&'a str],
    /// Only where blanks separate the cells: the characters of the line that each covers.
    pub spans: &'a [Range<usize>],
    pub line: usize,
    pub follows_blank: bool,
}

pub fn for_each_row(
    text: &str,
    separator: u8,
    budget: &Budget,
    mut take: impl FnMut(Row) -> Result<()>,
) -> Result<()> {
    let long_lines = text.split('\n').filter(|line| line.len() > LONG_LINE);
    let most_cells = long_lines.map(|line| line.matches(separator as char).count()).max();
    budget.require(most_cells.unwrap_or(0) * BYTES_WHILE_CUT)?;
    if separator == b' ' {
        return at_blanks(text, take);
    }
    let text = without_blanks_before_quotes(text, separator);
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    while reader
        .read_record(&mut record)
        .map_err(|error| Error::new(format!("the text cannot be cut into cells: {error}")))?
    {
        let (byte, line) = record
            .position()
            .map_or((0, 1), |position| (position.byte() as usize, position.line() as usize));
        let blanks = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        let cells: Vec<&str> = record.iter().collect();
        take(Row { cells: &cells, spans: &[], line: line + blanks, follows_blank: blanks > 0 })?;
    }
    Ok(())
}

/// A blank after a separator would hide the quotes of the next cell. One inside quotes is text, and stays.
fn without_blanks_before_quotes(text: &str, separator: u8) -> Cow<'_, str> {
    let separator = separator as char;
    if !text.contains(&format!("{separator} \"")) {
        return text.into();
    }
    let mut tidied = String::with_capacity(text.len());
    let mut is_quoted = false;
    let mut may_open = true;
    for (at, c) in text.char_indices() {
        if c == ' ' && !is_quoted && tidied.ends_with(separator) && text[at + 1..].starts_with('"')
        {
            continue;
        }
        // A doubled quote closes the text and opens it again.
        let closes = c == '"' && is_quoted;
        is_quoted = if c == '"' { !is_quoted && may_open } else { is_quoted };
        may_open = closes || c == separator || c == '\n';
        tidied.push(c);
    }
    tidied.into()
}

/// Quotes keep the blanks inside a cell, but never reach past the end of their line.
fn at_blanks(text: &str, mut take: impl FnMut(Row) -> Result<()>) -> Result<()> {
    let is_blank = |c: char| c == ' ' || c == '\t';
    let advanced = |column: usize, part: &str| {
        part.chars().fold(column, |at, c| {
            if c == '\t' { (at + 1).next_multiple_of(TAB_STOP) } else { at + 1 }
        })
    };
    let mut cells = Vec::new();
    let mut spans = Vec::new();
    let mut follows_blank = false;
    for (line, whole) in (1..).zip(text.split('\n')) {
        let mut rest = whole;
        let mut column = 0;
        while let Some(start) = rest.find(|c| !is_blank(c)) {
            column = advanced(column, &rest[..start]);
            rest = &rest[start..];
            let (cell, length) =
                match rest.strip_prefix('"').and_then(|inner| inner.split_once('"')) {
                    Some((inner, after)) if after.is_empty() || after.starts_with(is_blank) => {
                        (inner, inner.len() + 2)
                    }
                    _ => rest.split(is_blank).next().map_or(("", 0), |word| (word, word.len())),
                };
            let end = advanced(column, &rest[..length]);
            cells.push(cell);
            spans.push(column..end);
            (column, rest) = (end, &rest[length..]);
        }
        if !cells.is_empty() {
            take(Row { cells: &cells, spans: &spans, line, follows_blank })?;
        }
        follows_blank = cells.is_empty();
        cells.clear();
        spans.clear();
    }
    Ok(())
}
