//! Finds what the rows above the data call each column.

use std::collections::HashSet;

use super::axis::{Axis, Grid};
use super::clues::SEARCHED;
use super::header::{Header, Matcher};
use super::table::Table;
use crate::data::read::refusal::{Result, refuse};
use crate::data::read::values::{number, stamp, vocabulary};
use crate::data::read::{Notes, ReadOptions};

/// Between blanks: the names, perhaps over two lines, then units and a rule.
const MOST_HEADER_LINES: usize = 4;

pub fn fill_in(table: &mut Table, options: &ReadOptions, notes: &mut Notes) -> Result<()> {
    let view = table.view;
    let top = table.row(0);
    let numeric = table.columns_with_numbers();
    let matcher = Matcher::new(table, &numeric);
    let headers = match (options.header, &table.axis) {
        (_, Axis::Grid(Grid { header: Some(header), .. })) => vec![matcher.in_order(*header)],
        (Some(0), _) => Vec::new(),
        (Some(number), _) => match (0..top).find(|&row| view.row_number(row) == number) {
            Some(row) => vec![matcher.matched(row).unwrap_or_else(|| matcher.in_order(row))],
            None => refuse!(
                "`header {number}` is blank, or is not above the data, which begins in {}",
                view.row_name(top)
            ),
        },
        _ => Search { table, numeric: &numeric, matcher }.headers(notes),
    };
    if view.sheet.separator.is_some() && !headers.is_empty() {
        table.headed = headers.iter().map(|header| header.reach).max().unwrap_or(0);
    }
    let mut names = combined(
        headers.into_iter().map(|header| header.names).collect(),
        &numeric,
        view.columns(),
    );
    shorten_keys(&mut names, &numeric);
    if let Axis::Grid(grid) = &table.axis {
        table.headed =
            grid.seasons.iter().fold(table.headed, |end, (column, _)| end.max(column + 1));
        let has_names = names.iter().any(|name| !name.is_empty());
        let header = grid.header.unwrap_or(top - usize::from(has_names));
        table.title = grid_title(table, header, &names[grid.year]);
    }
    table.names = names;
    Ok(())
}

struct Search<'a> {
    table: &'a Table<'a>,
    numeric: &'a [usize],
    matcher: Matcher<'a>,
}

/// A row above the data that could be matched to the columns.
struct Candidate {
    header: Header,
    /// It names every column of values, each differently.
    tells_apart: bool,
    is_distinct: bool,
    has_names: bool,
    /// It has a heading for the dates too.
    is_labelled: bool,
    is_metadata: bool,
}

impl Search<'_> {
    /// The one row with the names, or else those that give them together.
    fn headers(&self, notes: &mut Notes) -> Vec<Header> {
        let block = self.block_above(self.table.row(0));
        let mut candidates: Vec<Candidate> =
            block.iter().filter_map(|&row| self.candidate(row)).collect();
        let mut chosen = choose(&candidates, block.len());
        // A row of units may stand apart from the names.
        if chosen.is_none()
            && self.numeric.len() > 1
            && candidates.iter().all(|row| !row.is_distinct)
            && !candidates.is_empty()
        {
            let higher: Vec<Candidate> =
                self.block_above(block[0]).iter().filter_map(|&row| self.candidate(row)).collect();
            if let Some(found) = choose(&higher, 0).filter(|&found| higher[found].is_distinct) {
                (candidates, chosen) = (higher, Some(found));
            }
        }
        if let Some(chosen) = chosen {
            return vec![candidates.swap_remove(chosen).header];
        }
        candidates.retain(|row| row.has_names);
        let view = self.table.view;
        let is_like_header =
            |&&row: &&usize| 2 * view.filled(row).count() > self.numeric.len().max(2);
        if let Some(&row) =
            block.last().filter(is_like_header).filter(|&&row| self.matcher.matched(row).is_none())
        {
            notes.caution(format!(
                "The names in {} do not match the columns one for one, so the series are \
                 numbered; put quotes around a name that holds a separator, or take the names in \
                 order with `header {}`.",
                view.row_name(row),
                view.row_number(row)
            ));
            return Vec::new();
        }
        // A heading that is centred over its columns does not show where they begin.
        let lowest = candidates.last().map(|row| row.header.names.clone()).unwrap_or_default();
        let first_recurs =
            |first: usize| self.numeric[1..].iter().any(|&column| lowest[column] == lowest[first]);
        let is_centred = |row: &Candidate| {
            self.numeric.first().is_some_and(|&first| {
                row.header.names[first].is_empty()
                    && !lowest[first].is_empty()
                    && first_recurs(first)
            })
        };
        if candidates.iter().any(is_centred) {
            notes.caution(
                "A row of headings does not start over the first series, so it is unclear which \
                 series each one heads, and it was left out of the names."
                    .into(),
            );
            candidates.retain(|row| !is_centred(row));
        }
        candidates.into_iter().map(|row| row.header).collect()
    }

    /// The nearest rows above this one that stand together, from the top down.
    fn block_above(&self, row: usize) -> Vec<usize> {
        let view = self.table.view;
        let above = (row.saturating_sub(SEARCHED)..row).rev().skip_while(|&row| view.is_blank(row));
        // A dated row without numbers is data, not a header.
        let above = above.filter(|&row| self.table.axis.stamp(view, row, None).is_none());
        let mut block: Vec<usize> = above.take_while(|&row| !view.is_blank(row)).collect();
        if view.sheet.separator == Some(b' ') {
            // A sentence may by chance have a word for each column, so only the nearest lines count.
            let ends_padded = block.first().is_some_and(|&nearest| self.matcher.is_padded(nearest));
            let may_head = |row: &&usize| {
                !ends_padded
                    || self.matcher.is_padded(**row)
                    || self.candidate(**row).is_some_and(|row| row.is_labelled)
            };
            block.truncate(block.iter().take(MOST_HEADER_LINES).take_while(may_head).count());
        }
        block.reverse();
        block
    }

    fn candidate(&self, row: usize) -> Option<Candidate> {
        let view = self.table.view;
        let header = self.matcher.matched(row)?;
        let mut names: Vec<&str> =
            self.numeric.iter().map(|&column| header.names[column].as_str()).collect();
        // R leaves the column of row numbers without a name.
        if names.len() > 1 && names[0].is_empty() {
            names.remove(0);
        }
        let is_distinct = names.len() == names.iter().collect::<HashSet<_>>().len();
        let has_names = names.iter().any(|name| !name.is_empty());
        let heads_time = self
            .table
            .axis
            .columns()
            .iter()
            .any(|&column| vocabulary::names_time(&header.names[column]));
        let first = view.cell(row, 0);
        Some(Candidate {
            tells_apart: is_distinct && !names.contains(&""),
            is_distinct,
            has_names,
            is_labelled: has_names && heads_time,
            is_metadata: first.ends_with(':')
                || first.starts_with('#')
                || view.is_marked_comment(row),
            header,
        })
    }
}

/// The last row that also heads the dates, or else the first that tells the series apart.
fn choose(candidates: &[Candidate], rows_in_block: usize) -> Option<usize> {
    let labelled = candidates.iter().rposition(|row| row.is_labelled);
    labelled
        .filter(|&labelled| candidates[labelled].is_distinct || rows_in_block == 1)
        .or_else(|| candidates.iter().position(|row| row.tells_apart && !row.is_metadata))
        .or_else(|| candidates.iter().rposition(|row| row.tells_apart))
}

/// Joins the rows that vary. A blank continues the cell on its left, as a merged cell does.
fn combined(mut rows: Vec<Vec<String>>, numeric: &[usize], width: usize) -> Vec<String> {
    if rows.len() <= 1 {
        return rows.pop().unwrap_or_else(|| vec![String::new(); width]);
    }
    for row in &mut rows {
        for pair in numeric.windows(2) {
            if row[pair[1]].is_empty() {
                row[pair[1]] = row[pair[0]].clone();
            }
        }
    }
    rows.retain(|row| numeric.iter().any(|&column| row[column] != row[numeric[0]]));
    (0..width)
        .map(|column| {
            rows.iter().map(|row| row[column].as_str()).collect::<Vec<_>>().join(" ").trim().into()
        })
        .collect()
}

/// Shortens keys such as "M,TOTAL,AT", under a heading of as many parts, to the parts that vary.
fn shorten_keys(names: &mut [String], numeric: &[usize]) {
    let count = |name: &String| name.split(',').count();
    let Some(parts) = numeric.first().map(|&first| count(&names[first])).filter(|&parts| parts > 1)
    else {
        return;
    };
    if names.iter().any(|name| !name.is_empty() && count(name) != parts)
        || names.iter().filter(|name| !name.is_empty()).count() == numeric.len()
    {
        return;
    }
    let part = |column: usize, k: usize| names[column].split(',').nth(k).unwrap_or("").to_string();
    let mut varying: Vec<usize> = (0..parts)
        .filter(|&k| numeric.iter().any(|&column| part(column, k) != part(numeric[0], k)))
        .collect();
    if varying.is_empty() {
        varying.push(parts - 1);
    }
    let short: Vec<String> = (0..names.len())
        .map(|column| {
            varying.iter().map(|&k| part(column, k)).collect::<Vec<_>>().join(" ").trim().into()
        })
        .collect();
    names.clone_from_slice(&short);
}

/// The corner cell, the first value that a label above gives, or a short title.
fn grid_title(table: &Table, header: usize, corner: &str) -> String {
    let lines = (0..header).map(|row| {
        (0..table.view.length_of(row).min(SEARCHED))
            .map(move |column| table.view.cell(row, column))
            .filter(|cell| !cell.is_empty())
            .collect::<Vec<_>>()
    });
    let labelled =
        lines.clone().find_map(|cells| if let [_, value] = cells[..] { Some(value) } else { None });
    let title =
        lines.clone().find_map(|cells| cells.first().copied()).filter(|title| title.len() <= 60);
    let corner =
        Some(corner).filter(|corner| !corner.is_empty() && !vocabulary::names_time(corner));
    corner
        .or(labelled.filter(|_| table.view.sheet.separator != Some(b' ')))
        .or(title)
        .filter(|title| !number::is_number(title) && stamp::season_label(title).is_none())
        .unwrap_or("value")
        .into()
}
