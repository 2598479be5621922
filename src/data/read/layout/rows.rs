//! Tells the rows of data from titles, headers, totals and footers.

use super::axis::{Axis, Grid};
use super::clues::{SEARCHED, looks_dated, tells_calendar};
use crate::base::words::{counted, shortened};
use crate::data::read::cells::View;
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::saved::parse_saved_date;
use crate::data::read::values::stamp::{Stamp, season_label, year};
use crate::data::read::values::{number, vocabulary};
use crate::data::read::{Notes, ReadOptions};

/// This many rows of numbers together are a piece of the table, not a note.
const FEWEST_UNREAD_ROWS: usize = 3;

pub fn find(
    view: View,
    axis: &Axis,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Vec<u32>, Vec<Stamp>)> {
    let after =
        |header: usize| (0..view.rows()).take_while(|&row| view.row_number(row) <= header).count();
    let first = match axis {
        Axis::Grid(Grid { header: Some(header), .. }) => header + 1,
        _ => options.header.map_or(0, after),
    };
    if *axis == Axis::Undated {
        return undated(view, first).map(|rows| (rows, Vec::new()));
    }
    let mut sorting = Sorting {
        view,
        time: axis.columns(),
        rows: Vec::new(),
        stamps: Vec::new(),
        undated: Vec::new(),
    };
    sorting.sort(axis, first);
    if sorting.rows.is_empty() {
        refuse!("no row has both a date and a number");
    }
    sorting.date_merged_rows(notes);
    sorting.account_for_undated(options, notes)?;
    Ok((sorting.rows, sorting.stamps))
}

struct Sorting<'a> {
    view: View<'a>,
    time: Vec<usize>,
    /// The rows of data, and the stamp of each.
    rows: Vec<u32>,
    stamps: Vec<Stamp>,
    /// The rows with numbers but no date.
    undated: Vec<usize>,
}

impl<'a> Sorting<'a> {
    /// The cells beside the date.
    fn others(&self, row: usize) -> impl Iterator<Item = &'a str> {
        let columns = (0..self.view.length_of(row)).filter(|column| !self.time.contains(column));
        columns.map(move |column| self.view.cell(row, column))
    }

    /// What stands where the date should.
    fn label(&self, row: usize) -> String {
        self.time
            .iter()
            .map(|&column| self.view.cell(row, column))
            .collect::<Vec<_>>()
            .join(" ")
            .trim()
            .into()
    }

    fn sort(&mut self, axis: &Axis, first: usize) {
        let view = self.view;
        let is_saved = tells_calendar(self.view);
        let mut before = None;
        let mut without_values = Vec::new();
        for row in (first..view.rows()).filter(|&row| !view.is_marked_comment(row)) {
            let saved = is_saved.then(|| parse_saved_date(view.cell(row, 0))).flatten();
            let Some(stamp) = saved.or_else(|| axis.stamp(view, row, before)) else {
                if !vocabulary::begins_comment(view.cell(row, 0))
                    && self.others(row).any(number::is_number)
                {
                    self.undated.push(row);
                }
                continue;
            };
            before = Some(stamp);
            // A title or a note may begin with a year.
            let is_note = !is_saved
                && !self.others(row).any(number::is_value)
                && (self.rows.is_empty() || self.others(row).all(str::is_empty));
            if is_note || (self.rows.is_empty() && self.gives_span(row)) {
                without_values.push((row, stamp));
                continue;
            }
            if self.rows.is_empty() {
                self.begin_with_faulty_rows(&without_values, row);
            }
            self.rows.push(row as u32);
            self.stamps.push(stamp);
        }
    }

    /// A first line of two years, above longer rows, says where the table starts and ends.
    fn gives_span(&self, row: usize) -> bool {
        let view = self.view;
        let cells = self.view.filled(row);
        let is_above_longer = row + 1 < view.rows() && view.filled(row + 1).count() > 4;
        cells.clone().count() == 2
            && is_above_longer
            && cells.clone().all(|cell| year(cell).is_some())
            && view.cell(row, 0) == view.cell(row + 1, 0)
    }

    /// A row without a number, just above the `top` one and dated like it, is data with a faulty value.
    fn begin_with_faulty_rows(&mut self, without_values: &[(usize, Stamp)], top: usize) {
        let is_year = |row| self.view.cell(row, self.time[0]).parse::<u16>().is_ok();
        let is_like_data = |&(distance, &(row, _)): &(usize, &(usize, Stamp))| {
            row + distance == top
                && is_year(row) == is_year(top)
                && self.view.length_of(row) == self.view.length_of(top)
                && self.others(row).any(|cell| !cell.is_empty())
        };
        let count = (1..).zip(without_values.iter().rev()).take_while(is_like_data).count();
        let faulty = &without_values[without_values.len() - count..];
        (self.rows, self.stamps) = faulty.iter().map(|&(row, stamp)| (row as u32, stamp)).unzip();
    }

    /// Where a date is written once for several series, the rows below it are empty there and have a name.
    fn date_merged_rows(&mut self, notes: &mut Notes) {
        let is_name = |cell: &str| !cell.is_empty() && !number::is_value(cell);
        let mut merged = Vec::new();
        let tops = self.rows.iter().map(|&row| row as usize);
        if 2 * self.undated.len() < self.rows.len() {
            return;
        }
        for (top, &stamp) in tops.zip(&self.stamps) {
            let continues = |&row: &usize| {
                self.label(row).is_empty()
                    && self.others(row).any(is_name)
                    && self.others(row).any(number::is_value)
            };
            merged.extend(
                (top + 1..self.view.rows()).take_while(continues).map(|row| (row as u32, stamp)),
            );
        }
        if 2 * merged.len() < self.rows.len().max(4) {
            return;
        }
        notes.tell("A row without a date has that of the row before it.");
        self.undated
            .retain(|&row| merged.binary_search_by_key(&(row as u32), |&(row, _)| row).is_err());
        merged.extend(self.rows.iter().copied().zip(self.stamps.iter().copied()));
        merged.sort_by_key(|&(row, _)| row);
        (self.rows, self.stamps) = merged.into_iter().unzip();
    }

    /// Numbers without a date may be headings, totals or notes. Otherwise data would be lost.
    fn account_for_undated(&self, options: &ReadOptions, notes: &mut Notes) -> Result<()> {
        let view = self.view;
        let top = self.rows[0] as usize;
        let bottom = self.rows[self.rows.len() - 1] as usize;
        let repeats_header = |row: usize| {
            let is_same = |above: usize| {
                (0..view.length_of(row))
                    .all(|column| view.cell(row, column) == view.cell(above, column))
            };
            (0..top.min(row).min(SEARCHED)).any(is_same)
        };
        // The options count the file's rows, which in a turned view are the series.
        let rows_from_to =
            |first: usize, last: usize| (!view.is_turned).then_some(Remedy::Rows { first, last });
        let first_read = options.rows.as_ref().map_or(1, |rows| *rows.start());
        let up_to_bottom = rows_from_to(first_read, view.row_number(bottom));
        let numbers_at_top = self.others(top).filter(|cell| number::is_number(cell)).count();
        let mut unread = Vec::new();
        let mut below = Vec::new();
        for &row in self.undated.iter().filter(|&&row| !repeats_header(row)) {
            let label = self.label(row);
            let is_total =
                self.time.iter().any(|&column| vocabulary::names_total(view.cell(row, column)));
            let is_like_date = |&column: &usize| {
                let cell = view.cell(row, column);
                cell.starts_with(|c: char| c.is_ascii_digit()) || season_label(cell).is_some()
            };
            let is_beside =
                (row + 1 == top || row == bottom + 1) && self.time.iter().any(is_like_date);
            if !is_total && ((top..bottom).contains(&row) || is_beside) {
                let without_it = match row {
                    _ if row > bottom => up_to_bottom,
                    _ if row < top => rows_from_to(view.row_number(top), view.row_number(bottom)),
                    _ => None,
                };
                refuse!(
                    "{}: `{}` is not a date, but the row has numbers",
                    view.place(row, self.time[0]),
                    shortened(&label, 40);
                    "correct or remove it";
                    "to leave it out" => without_it
                );
            }
            let is_full =
                self.others(row).filter(|cell| number::is_number(cell)).count() >= numbers_at_top;
            let is_like_data = is_full && view.length_of(row) == view.length_of(top) && !is_total;
            unread.extend(
                (is_like_data
                    && (label.is_empty()
                        || looks_dated(&label)
                        || self.time.iter().any(is_like_date)))
                .then_some(row),
            );
            below.extend((row > top).then_some(row));
        }
        let left_out = |rows: &[usize]| {
            let label = shortened(&self.label(rows[0]), 30);
            format!(
                "{} with numbers but no date, from {} (`{label}`)",
                counted(rows.len(), "row"),
                view.row_name(rows[0])
            )
        };
        if unread.len() >= FEWEST_UNREAD_ROWS && 10 * unread.len() >= self.rows.len() {
            let dated_part = if unread[0] > bottom {
                up_to_bottom
            } else {
                rows_from_to(view.row_number(top), view.row_number(bottom))
            };
            refuse!(
                "there are {}", left_out(&unread);
                "date them like the others";
                "to read only the dated rows" => dated_part
            );
        }
        for rows in [&unread[..unread.partition_point(|&row| row < top)], &below] {
            let is_note = rows.first().is_none_or(|&row| {
                row < top && rows.len() < FEWEST_UNREAD_ROWS && !looks_dated(&self.label(row))
            });
            if !is_note {
                notes.caution(format!("Left out: {}.", left_out(rows)));
            }
        }
        Ok(())
    }
}

/// From the first row that ends in a value to the last with a number. Each row is a period, so
/// none in between may be in doubt.
fn undated(view: View, first: usize) -> Result<Vec<u32>> {
    // A rule under the header is no row of missing values.
    let is_missing = |cell: &str| number::is_value(cell) && cell != "x" && !cell.starts_with("---");
    let is_data = |&row: &usize| {
        let has_values = view.filled(row).any(number::is_number)
            || (!view.is_blank(row) && view.filled(row).all(is_missing));
        has_values
            && !view.is_marked_comment(row)
            && !vocabulary::begins_comment(view.cell(row, 0).trim_start_matches("#N/A"))
    };
    let Some((top, bottom)) =
        (first..view.rows()).find(is_data).zip((first..view.rows()).rfind(is_data))
    else {
        refuse!("there are no numbers to date");
    };
    if let Some(blank) =
        (top..bottom).find(|&row| view.length_of(row) == 0 && !view.is_marked_comment(row))
    {
        refuse!(
            "{} is blank, which may or may not stand for a missing value", view.row_name(blank);
            "write NA there, or remove it"
        );
    }
    Ok((top..=bottom).filter(|&row| !view.is_marked_comment(row)).map(|row| row as u32).collect())
}
