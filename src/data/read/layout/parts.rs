//! Divides a sheet that holds several tables, each with dates or names of its own.

use std::collections::HashSet;
use std::ops::Range;

use super::axis::Axis;
use super::clues::{SEARCHED, column_of};
use super::survey::{Survey, is_plainly_a_date};
use super::table::Table;
use crate::base::words::shortened;
use crate::data::read::cells::{Sheet, View};
use crate::data::read::refusal::Result;
use crate::data::read::values::stamp::{self, Stamp};
use crate::data::read::values::{number, vocabulary};
use crate::data::read::{Notes, Place, ReadOptions};

pub struct Part {
    pub sheet: Sheet,
    /// The options that concern this table.
    pub options: ReadOptions,
    /// "columns 5 to 7".
    pub place: String,
    /// A lone cell above it; may be empty.
    pub title: String,
}

/// Cuts the view before each of the columns `starts`. `None` if the options speak of the sheet as one table.
fn cut(view: View, starts: &[usize], options: &ReadOptions) -> Result<Option<Vec<Part>>> {
    let ends = starts.iter().copied().chain([view.columns()]);
    let ranges: Vec<Range<usize>> = [0]
        .into_iter()
        .chain(starts.iter().copied())
        .zip(ends)
        .map(|(start, end)| start..end)
        .collect();
    let mut parts = Vec::new();
    let mut placed = Vec::new();
    for columns in ranges {
        let kind = if view.is_turned { "rows" } else { "columns" };
        let place = format!(
            "{kind} {} to {}",
            view.column_number(columns.start),
            view.column_number(columns.end - 1)
        );
        let sheet = view.columns_apart(columns)?;
        let part = View { sheet: &sheet, is_turned: false };
        let is_here = |place: &&Place| column_of(part, place).is_some();
        let wanted: Vec<Place> = options.columns.iter().filter(is_here).cloned().collect();
        if !options.time.iter().all(|place| is_here(&place))
            || (wanted.is_empty() && !options.columns.is_empty())
        {
            continue;
        }
        placed.extend(wanted.clone());
        let above = (0..part.rows().min(SEARCHED))
            .take_while(|&row| !part.filled(row).any(number::is_number));
        let title = above
            .filter(|&row| part.filled(row).count() == 1)
            .last()
            .and_then(|row| part.filled(row).next());
        let title = title.filter(|title| !vocabulary::names_time(title)).unwrap_or("").to_string();
        parts.push(Part {
            sheet,
            options: ReadOptions { columns: wanted, ..options.clone() },
            place,
            title,
        });
    }
    let places_all = options.columns.iter().all(|place| placed.contains(place));
    Ok((places_all && !parts.is_empty()).then_some(parts))
}

/// Tables beside one another, which a second run of dates gives away.
pub fn side_by_side(
    view: View,
    axis: &Axis,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Option<Vec<Part>>> {
    if !options.time.is_empty() && !options.columns.is_empty() || !options.key.is_empty() {
        return Ok(None);
    }
    let runs = Runs::new(view, axis);
    let found = runs.all();
    let mut starts = Vec::new();
    let mut previous = found[0];
    for (k, &run) in found.iter().enumerate().skip(1) {
        if !runs.has_numbers(previous + 1..run) || runs.agree(previous, run) {
            continue;
        }
        let mut later =
            found[k..].iter().copied().skip_while(|&next| !runs.has_numbers(run + 1..next));
        let gap = (previous + 1..run).rfind(|&column| runs.is_blank(column));
        let has_values = runs.has_numbers(run + 1..later.next().unwrap_or(view.columns()));
        if !has_values || (gap.is_none() && !runs.are_headed_alike(previous, run)) {
            let other = if run == runs.chosen { previous } else { run };
            notes.caution(format!(
                "There is a second run of dates in {}, but all values were dated by {}; `time` \
                 and `columns` choose.",
                view.column_name(other),
                view.column_name(runs.chosen)
            ));
            continue;
        }
        starts.push(gap.map_or(run.saturating_sub(runs.lead), |blank| blank + 1).max(previous + 1));
        previous = run;
    }
    if starts.is_empty() { Ok(None) } else { cut(view, &starts, options) }
}

/// The columns of a view that hold dates.
struct Runs<'a> {
    view: View<'a>,
    survey: Survey<'a>,
    /// The axis's column of dates or years, all its columns, and how many of them lie before that one.
    chosen: usize,
    time: Vec<usize>,
    lead: usize,
    /// The rows of the survey that the axis dates.
    dated_rows: Vec<usize>,
}

impl<'a> Runs<'a> {
    fn new(view: View<'a>, axis: &Axis) -> Self {
        let survey = Survey::new(view);
        let time = axis.columns();
        let dated_rows = survey
            .rows
            .iter()
            .copied()
            .filter(|&row| axis.stamp(view, row, None).is_some())
            .collect();
        let lead = time.iter().filter(|&&column| column < time[0]).count();
        Self { view, survey, chosen: time[0], time, lead, dated_rows }
    }

    fn all(&self) -> Vec<usize> {
        let is_other = |column: usize| !self.time.contains(&column) && self.is_run(column);
        (0..self.view.columns())
            .filter(|&column| column == self.chosen || is_other(column))
            .collect()
    }

    fn is_run(&self, column: usize) -> bool {
        const ROWS_PROBED: usize = 3;
        let middle = self.dated_rows.get(self.dated_rows.len() / 2);
        let probed = self
            .dated_rows
            .iter()
            .take(ROWS_PROBED)
            .chain(middle)
            .map(|&row| self.view.cell(row, column));
        let Some(date) = probed.into_iter().find(|cell| stamp::parse(cell).is_some()) else {
            return false;
        };
        let is_set_apart = || {
            column == 0
                || self.is_blank(column - 1)
                || self.survey.heading(column, vocabulary::names_time).is_some()
        };
        let holds_dates =
            is_plainly_a_date(date) || (is_set_apart() && self.survey.are_numbers_dates(column));
        if !holds_dates {
            return false;
        }
        // The day of the last update is the same in many rows; a column of years repeats each for its seasons.
        let stamps: Vec<Stamp> = self.survey.cells(column).filter_map(stamp::parse).collect();
        let distinct = stamps.iter().collect::<HashSet<_>>().len();
        distinct > 1
            && (2 * distinct >= stamps.len() || self.time.len() > 1 && !is_plainly_a_date(date))
            && !self.survey.own_heading(column).is_some_and(vocabulary::names_other_date)
    }

    fn is_blank(&self, column: usize) -> bool {
        self.dated_rows.iter().all(|&row| self.view.cell(row, column).is_empty())
    }

    /// As `Date` and `Date.1` are, or `date_gdp` and `date_cpi`; but not `date` and `lag_date`.
    fn are_headed_alike(&self, first: usize, second: usize) -> bool {
        let [first, second] = [first, second].map(|column| {
            self.survey
                .own_heading(column)
                .unwrap_or("")
                .trim_end_matches(|c: char| !c.is_alphabetic())
        });
        first.eq_ignore_ascii_case(second)
            || !(vocabulary::names_time(first) || vocabulary::names_time(second))
    }

    /// Whether any of these columns has values, and is not part of the date.
    fn has_numbers(&self, mut columns: Range<usize>) -> bool {
        columns.any(|column| {
            !self.time.contains(&column) && self.survey.cells(column).any(number::is_number)
        })
    }

    /// Whether both columns give each row the same date, or the same year where they are written differently.
    fn agree(&self, first: usize, second: usize) -> bool {
        // Within one table a fiscal year may stand beside the dates.
        let leeway = i32::from(!self.is_blank(second - 1));
        let pairs = self.survey.rows.iter().filter_map(|&row| {
            stamp::parse(self.view.cell(row, first)).zip(stamp::parse(self.view.cell(row, second)))
        });
        pairs.into_iter().all(|(a, b)| {
            let is_alike = std::mem::discriminant(&a.within) == std::mem::discriminant(&b.within);
            let is_serial = |stamp: Stamp| stamp.within == stamp::Within::FiveDigits;
            // A year may have only two digits.
            let are_years_near = (a.year - b.year + leeway).rem_euclid(100) <= 2 * leeway;
            if is_alike { a == b } else { are_years_near || is_serial(a) || is_serial(b) }
        })
    }
}

/// Tables one below the other, which a header with other names gives away.
pub fn stacked(
    table: &Table,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Option<Vec<Part>>> {
    if options.header.is_some() || !options.key.is_empty() || table.axis.is_grid() {
        return Ok(None);
    }
    let view = table.view;
    let time = table.axis.columns();
    let values = table.columns_with_numbers();
    let heads_time =
        |row: usize| time.iter().any(|&column| vocabulary::names_time(view.cell(row, column)));
    let is_new_header = |&row: &usize| {
        let is_text = |column: usize| {
            !view.cell(row, column).is_empty() && !number::is_value(view.cell(row, column))
        };
        let repeats = |above: usize| {
            values.iter().all(|&column| view.cell(row, column) == view.cell(above, column))
        };
        let names_values = match heads_time(row) {
            true => values.iter().any(|&column| is_text(column)),
            false => values.len() > 1 && values.iter().all(|&column| is_text(column)),
        };
        names_values
            && !view.is_marked_comment(row)
            && !(0..table.row(0).min(SEARCHED)).any(repeats)
    };
    let mut starts = Vec::new();
    for position in 1..table.rows.len() {
        let between = table.row(position - 1) + 1..table.row(position);
        let Some(header) = between.clone().find(is_new_header) else { continue };
        if heads_time(header) || table.stamps[..position].contains(&table.stamps[position]) {
            starts.push(between.start);
        } else {
            let text = shortened(view.cell(header, values[0]), 40);
            notes.caution(format!(
                "The series were read on across {}, which heads them anew (`{text}`); `rows` \
                 takes one part.",
                view.row_name(header)
            ));
            return Ok(None);
        }
    }
    if starts.is_empty() { Ok(None) } else { cut(view.turned(), &starts, options) }
}
