//! Finds the separator that leaves the most of a text as dates and numbers.

use super::split;
use crate::data::read::values::{number, stamp};
use crate::data::read::{Mark, ReadOptions};

/// If several separators fit equally well, the last is taken.
pub const SEPARATORS: [(u8, &str); 5] =
    [(b' ', "blanks"), (b'|', "bars"), (b'\t', "tabs"), (b';', "semicolons"), (b',', "commas")];
const SAMPLE_BYTES: usize = 1 << 17;

/// How well one separator cuts the sample.
#[derive(Default)]
struct Fit {
    /// The characters that end up in dates and numbers.
    understood: usize,
    /// The number of cells in each row that ends up with a date or a number.
    widths: Vec<usize>,
    /// The rows in which one cell holds several numbers between blanks.
    crowded_rows: usize,
}

impl Fit {
    fn new(sample: &str, separator: u8, options: &ReadOptions) -> Self {
        let mut fit = Self::default();
        let _ = split::for_each_row(sample, separator, &options.budget, |row| {
            fit.add(row.cells);
            Ok(())
        });
        fit
    }

    fn add(&mut self, cells: &[&str]) {
        let mut has_data = false;
        let mut is_crowded = false;
        for cell in cells.iter().map(|cell| cell.trim()) {
            let is_value = number::is_value(cell);
            // Blanks inside one number are far rarer than blanks between two.
            let is_whole =
                (cells.len() > 1 || !cell.contains([' ', '\t'])) && !cell.ends_with([',', ';']);
            // `2005,5.7` could be read as a day, but is a year and a value.
            let may_be_date = !cell.contains(',') || cell.contains(", ");
            let is_date = || stamp::parse(cell).is_some() || stamp::season_label(cell).is_some();
            if is_whole && (is_value || (may_be_date && is_date())) {
                self.understood += 1 + cell.chars().filter(|c| !c.is_whitespace()).count();
                has_data = true;
            } else if cell.contains(' ') {
                let is_data = |word: &str| number::is_value(word) || stamp::parse(word).is_some();
                is_crowded |= cell.split_whitespace().all(is_data);
            }
        }
        self.widths.extend((has_data && cells.len() > 1).then_some(cells.len()));
        self.crowded_rows += usize::from(is_crowded);
    }

    /// Whether it makes a table of most lines, as tabs that only line up the cells do not.
    fn is_table(&self, lines: usize) -> bool {
        let Some(&usual) = self.widths.get(self.widths.len() / 2) else { return false };
        let alike = self.widths.iter().filter(|&&width| width == usual).count();
        2 * alike >= lines && 10 * alike >= 9 * self.widths.len() && self.crowded_rows == 0
    }
}

pub fn detect(text: &str, options: &ReadOptions) -> u8 {
    let head = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let tail =
        &text[text.ceil_char_boundary(text.len().saturating_sub(SAMPLE_BYTES)).max(head.len())..];
    let sample = format!("{head}\n{}", tail.split_once('\n').map_or("", |(_, lines)| lines));
    let fits = SEPARATORS.map(|(separator, _)| (separator, Fit::new(&sample, separator, options)));
    // Names such as "01 Andalucía" hold numbers too, so blanks can seem to fit better than they do.
    let lines = sample.lines().filter(|line| line.contains(|c: char| c.is_ascii_digit())).count();
    let rules_out_blanks =
        fits.iter().any(|(separator, fit)| b"\t;|".contains(separator) && fit.is_table(lines));
    let rank = |(separator, fit): &&(u8, Fit)| {
        let is_plausible = sample.contains(*separator as char)
            && !(*separator == b',' && options.decimal == Some(Mark::Comma));
        (fit.understood, is_plausible, *separator != b',' || is_plausible)
    };
    let candidates = fits.iter().filter(|(separator, _)| *separator != b' ' || !rules_out_blanks);
    candidates.max_by_key(rank).map_or(b',', |(separator, _)| *separator)
}
