//! Matches the cells of a row above the data to the columns, one for one or not at all.

use std::ops::Range;

use super::table::Table;
use crate::data::read::saved::unguarded;
use crate::data::read::values::vocabulary;

pub struct Matcher<'a> {
    table: &'a Table<'a>,
    time: Vec<usize>,
    numeric: &'a [usize],
    /// The cells of the shortest and of the longest row of data.
    narrowest: usize,
    widest: usize,
    /// The characters that each column covers, if the rows are lined up with blanks.
    spans: Option<Vec<Range<u16>>>,
}

/// The cell of each column, and the number of columns that the row reaches.
pub struct Header {
    pub names: Vec<String>,
    pub reach: usize,
}

impl<'a> Matcher<'a> {
    pub fn new(table: &'a Table<'a>, numeric: &'a [usize]) -> Self {
        let view = table.view;
        let lengths = || table.rows.iter().map(|&row| view.length_of(row as usize));
        let narrowest = table.sample().map(|row| view.length_of(row)).min().unwrap_or(0);
        let covered = |column: usize| {
            let spans = table.sample().filter_map(|row| view.span(row, column));
            spans.reduce(|all, span| all.start.min(span.start)..all.end.max(span.end))
        };
        let spans: Option<Vec<_>> = (0..narrowest).map(covered).collect();
        let spans =
            spans.filter(|spans| !view.is_turned && spans.is_sorted_by(|a, b| a.end < b.start));
        Self {
            table,
            time: table.axis.columns(),
            numeric,
            narrowest,
            widest: lengths().max().unwrap_or(0),
            spans,
        }
    }

    /// `None` if the row has too many cells or too few to say which column each one names.
    pub fn matched(&self, row: usize) -> Option<Header> {
        let view = self.table.view;
        let length = view.length_of(row);
        let separator = view.sheet.separator;
        // One name cannot be taken for another's.
        if view.is_turned
            || separator.is_none()
            || (self.numeric.len() == 1 && self.heads_time(row, 0))
        {
            return Some(self.in_order(row));
        }
        if separator != Some(b' ') {
            // A comma in a name that has no quotes moves the later names to the right.
            let is_surplus = |column: usize| {
                !view.cell(row, column).is_empty()
                    && !vocabulary::names_flag(view.cell(row, column))
            };
            let header = self.in_order(row);
            // With commas, a short header more likely means numbers that were cut in two, which is refused later.
            let falls_short = separator != Some(b',')
                && self.numeric.last().is_some_and(|&last| last >= header.reach);
            let is_shifted = self.numeric.len() > 1 && (self.widest..length).any(is_surplus);
            return (!is_shifted && !falls_short).then_some(header);
        }
        if (self.narrowest..=self.widest).contains(&length) {
            return Some(self.shifted(row, 0));
        }
        let places = self.places(row);
        if let Some(header) = places.as_ref().and_then(|places| self.by_place(row, places)) {
            return Some(header);
        }
        let lacking = self.narrowest.checked_sub(length)?;
        let lacks_dates = self.time.iter().all(|&column| column < lacking)
            && lacking == self.time.len()
            && !self.heads_time(row, lacking);
        let is_against_places = places.is_some_and(|places| {
            places.iter().enumerate().any(|(k, place)| {
                place.is_some_and(|column| column != k + lacking && !self.time.contains(&column))
            })
        });
        ((lacks_dates && !vocabulary::names_time(view.cell(row, 0)) || self.shift(row) == lacking)
            && !is_against_places)
            .then(|| self.shifted(row, lacking))
    }

    /// The cells as they come, for a header that the user or a grid vouches for.
    pub fn in_order(&self, row: usize) -> Header {
        self.shifted(row, self.shift(row))
    }

    /// Whether a heading for the dates stands over them when the row is moved so far to the right.
    fn heads_time(&self, row: usize, shift: usize) -> bool {
        let over = self.time.iter().filter_map(|column| column.checked_sub(shift));
        over.map(|column| self.table.view.cell(row, column)).any(vocabulary::names_time)
    }

    /// A header may lack a cell for the row names, or have one cell for a date that blanks cut in two.
    fn shift(&self, row: usize) -> usize {
        let view = self.table.view;
        let ends_in_values = self
            .table
            .sample()
            .any(|data| !view.cell(data, self.narrowest.saturating_sub(1)).is_empty());
        let lacks_one = view.length_of(row) + 1 == self.narrowest && ends_in_values;
        let is_in_place = self.time.len() == 1 && self.heads_time(row, 0);
        let may_lack =
            matches!(view.sheet.separator, Some(b' ' | b'\t')) || self.heads_time(row, 1);
        usize::from(lacks_one && may_lack && !is_in_place && !view.is_turned)
    }

    fn shifted(&self, row: usize, shift: usize) -> Header {
        let view = self.table.view;
        let name = |column: usize| {
            column
                .checked_sub(shift)
                .map_or("", |column| unguarded(view.cell(row, column)))
                .replace('\n', " ")
        };
        Header {
            names: (0..view.columns()).map(name).collect(),
            reach: view.length_of(row) + shift,
        }
    }

    /// For each cell of a row that is padded with blanks, the one column that it stands over.
    fn places(&self, row: usize) -> Option<Vec<Option<usize>>> {
        let view = self.table.view;
        let columns = self.spans.as_ref()?;
        let mut places = Vec::<Option<usize>>::new();
        let mut end_of_last = 0;
        for cell in (0..view.length_of(row)).filter_map(|column| view.span(row, column)) {
            let overlaps = |&column: &usize| {
                columns[column].start < cell.end && cell.start < columns[column].end
            };
            places.push(match (0..columns.len()).filter(overlaps).collect::<Vec<_>>()[..] {
                [only] => Some(only),
                // A name of several words may reach past its column.
                [] if cell.start == end_of_last + 1 => places.last().copied().flatten(),
                _ => None,
            });
            end_of_last = cell.end.min(u16::MAX - 1);
        }
        self.is_padded(row).then_some(places)
    }

    /// Whether the row has runs of blanks, as a header over lined-up columns has and a sentence has not.
    pub fn is_padded(&self, row: usize) -> bool {
        let view = self.table.view;
        let cells: Vec<Range<u16>> =
            (0..view.length_of(row)).filter_map(|column| view.span(row, column)).collect();
        cells.first().is_some_and(|first| first.start > 2)
            || cells.windows(2).any(|pair| pair[1].start > pair[0].end.saturating_add(1))
    }

    /// Several words over one column are one name.
    fn by_place(&self, row: usize, places: &[Option<usize>]) -> Option<Header> {
        let view = self.table.view;
        let mut words = vec![Vec::new(); view.columns()];
        for (k, place) in places.iter().enumerate() {
            words[(*place)?].push(view.cell(row, k));
        }
        let names_all = self.numeric.iter().all(|&column| !words[column].is_empty());
        names_all.then(|| Header {
            names: words.iter().map(|words| words.join(" ")).collect(),
            reach: self.narrowest,
        })
    }
}
