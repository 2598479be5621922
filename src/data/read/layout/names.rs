//! Finds what the rows above the data call each column.

use std::collections::HashSet;

use super::axis::SEARCHED;
use super::{Axis, Table};
use crate::data::read::ReadOptions;
use crate::data::read::saved::unguarded;
use crate::data::read::values::{number, vocabulary};
use crate::error::{Result, bail};

pub fn fill_in(table: &mut Table, options: &ReadOptions) -> Result<()> {
    let (view, top, time) = (table.view, table.rows[0] as usize, table.axis.columns());
    let above = (top.saturating_sub(SEARCHED)..top).rev().skip_while(|&row| view.is_blank(row));
    // A dated row without numbers is data, not a header.
    let above = above.filter(|&row| table.axis.stamp(view, row, None).is_none());
    let mut block: Vec<usize> = above.take_while(|&row| !view.is_blank(row)).collect();
    block.reverse();
    let sample =
        || table.rows.iter().step_by(table.rows.len().div_ceil(SEARCHED)).map(|&row| row as usize);
    let numeric: Vec<usize> = (0..view.columns())
        .filter(|column| {
            !time.contains(column) && sample().any(|row| number::is_number(view.cell(row, *column)))
        })
        .collect();
    let width = sample().map(|row| view.length_of(row)).min().unwrap_or(0);
    let shift = |row: usize| shift_of(table, row, width);
    let cells = |row: usize| -> Vec<String> {
        let shift = shift(row);
        (0..view.columns())
            .map(|column| {
                column
                    .checked_sub(shift)
                    .map_or("", |column| unguarded(view.cell(row, column)))
                    .replace('\n', " ")
            })
            .collect()
    };
    // R leaves the column of row numbers without a name.
    let named = |names: &Vec<String>| {
        numeric
            .iter()
            .map(|&column| names[column].clone())
            .enumerate()
            .filter(|(k, name)| !(*k == 0 && numeric.len() > 1 && name.is_empty()))
            .map(|(_, name)| name)
            .collect::<Vec<_>>()
    };
    let is_complete = |row: &usize| !named(&cells(*row)).contains(&String::new());
    let is_distinct = |row: &usize| {
        named(&cells(*row)).len() == named(&cells(*row)).into_iter().collect::<HashSet<_>>().len()
    };
    let is_labelled = |row: &usize| {
        time.iter().any(|&column| vocabulary::names_time(&cells(*row)[column]))
            && named(&cells(*row)).iter().any(|name| !name.is_empty())
    };
    let is_metadata =
        |row: &usize| view.cell(*row, 0).ends_with(':') || view.cell(*row, 0).starts_with('#');
    let chosen = match (options.header, &table.axis) {
        (_, Axis::Grid { header, .. }) => Some(*header),
        (Some(0), _) => None,
        (Some(number), _) => match (0..top).find(|&row| view.row_number(row) == number) {
            Some(row) => Some(row),
            None => {
                bail!("`header {number}` is blank, or is not above the data"; "the data begins in {}", view.row_name(top))
            }
        },
        _ => {
            let usable = || block.iter().copied().filter(is_complete).filter(is_distinct);
            let last_labelled = block.iter().copied().rfind(is_labelled);
            last_labelled
                .filter(|row| is_distinct(row) || block.len() == 1)
                .or_else(|| usable().find(|row| !is_metadata(row)))
                .or_else(|| usable().next_back())
        }
    };
    let rows: Vec<usize> = chosen.map_or_else(
        || {
            block
                .iter()
                .copied()
                .filter(|row| {
                    options.header.is_none()
                        && named(&cells(*row)).iter().any(|name| !name.is_empty())
                })
                .collect()
        },
        |row| vec![row],
    );
    let mut names =
        combined(rows.iter().map(|&row| cells(row)).collect(), &numeric, view.columns());
    shorten_keys(&mut names, &numeric);
    if view.sheet.separator.is_some() && !rows.is_empty() {
        table.headed = rows.iter().map(|&row| view.length_of(row) + shift(row)).max().unwrap_or(0);
    }
    if let Axis::Grid { year, header, ref seasons, .. } = table.axis {
        table.headed = seasons.iter().fold(table.headed, |end, (column, _)| end.max(column + 1));
        table.title = grid_title(table, header, &names[year]);
    }
    table.names = names;
    Ok(())
}

/// A header may lack a cell for the row names, or have one cell for a date that blanks cut in two.
fn shift_of(table: &Table, row: usize, width: usize) -> usize {
    let (view, time) = (table.view, table.axis.columns());
    let lacking = width.saturating_sub(view.length_of(row));
    let is_in_place =
        matches!(time[..], [column] if vocabulary::names_time(view.cell(row, column)));
    let follows_row_names = time
        .first()
        .is_some_and(|&column| column > 0 && vocabulary::names_time(view.cell(row, column - 1)));
    let may_lack = matches!(view.sheet.separator, Some(b' ' | b'\t')) || follows_row_names;
    usize::from(lacking == 1 && may_lack && !is_in_place && !view.is_turned)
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

/// Of keys such as "M,TOTAL,AT" under a heading of as many parts, keeps the parts that vary.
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
        .unwrap_or("value")
        .into()
}
