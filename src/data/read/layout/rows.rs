//! Tells the rows of data from titles, headers, totals and footers.

use super::Axis;
use crate::data::read::cells::View;
use crate::data::read::saved::{parse_heading, parse_saved_date};
use crate::data::read::values::stamp::{Stamp, season_label};
use crate::data::read::values::{number, vocabulary};
use crate::data::read::{Notes, ReadOptions};
use crate::error::{Result, bail};
use crate::words::{counted, shortened};

pub fn find(
    view: View,
    axis: &Axis,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Vec<u32>, Vec<Stamp>)> {
    let after =
        |header: usize| (0..view.rows()).take_while(|&row| view.row_number(row) <= header).count();
    let first = if let Axis::Grid { header, .. } = axis {
        header + 1
    } else {
        options.header.map_or(0, after)
    };
    if *axis == Axis::Undated {
        return undated(view, first).map(|rows| (rows, Vec::new()));
    }
    let (own, is_saved) = (axis.columns(), parse_heading(view.cell(0, 0)).is_some());
    let others = |row: usize| {
        (0..view.length_of(row))
            .filter(|column| !own.contains(column))
            .map(move |column| view.cell(row, column))
    };
    let (mut rows, mut stamps, mut undated) = (Vec::new(), Vec::new(), Vec::new());
    let (mut before, mut without_values) = (None, Vec::new());
    for row in first..view.rows() {
        let stamp = is_saved
            .then(|| parse_saved_date(view.cell(row, 0)))
            .flatten()
            .or_else(|| axis.stamp(view, row, before));
        before = stamp.or(before);
        match stamp {
            // A title or a note may begin with a year.
            Some(stamp)
                if others(row).all(|cell| !number::is_value(cell))
                    && (rows.is_empty() || others(row).all(str::is_empty))
                    && !is_saved =>
            {
                without_values.push((row, stamp))
            }
            Some(stamp) => {
                if rows.is_empty() {
                    // Just above the data and dated like it, such a row has a faulty value.
                    let is_year = |row| view.cell(row, own[0]).parse::<u16>().is_ok();
                    let is_like_data = |(below, (above, _)): &(usize, &(usize, Stamp))| {
                        above + below == row
                            && is_year(*above) == is_year(row)
                            && view.length_of(*above) == view.length_of(row)
                            && others(*above).any(|cell| !cell.is_empty())
                    };
                    let faulty = (1..).zip(without_values.iter().rev()).take_while(is_like_data);
                    let first = without_values.len() - faulty.count();
                    (rows, stamps) =
                        without_values[first..].iter().map(|&(row, own)| (row as u32, own)).unzip();
                }
                rows.push(row as u32);
                stamps.push(stamp);
            }
            None if others(row).any(number::is_number) => undated.push(row),
            None => {}
        }
    }
    let (Some(&top), Some(&bottom)) = (rows.first(), rows.last()) else {
        bail!("no row has both a date and a number"; "check the `time` column and the `separator`");
    };
    let mut skipped = Vec::new();
    for row in undated {
        let labels: Vec<&str> = own.iter().map(|&column| view.cell(row, column)).collect();
        let is_header = (0..top as usize).take(super::axis::SEARCHED).any(|above| {
            row > above
                && (0..view.length_of(row))
                    .all(|column| view.cell(row, column) == view.cell(above, column))
        });
        let looks_dated = labels.iter().any(|label| {
            label.starts_with(|c: char| c.is_ascii_digit()) || season_label(label).is_some()
        });
        let is_inside = (top as usize..bottom as usize).contains(&row);
        let is_beside = row + 1 == top as usize || row == bottom as usize + 1;
        if is_header {
            continue;
        } else if !labels.iter().any(|label| vocabulary::names_total(label))
            && (is_inside || (is_beside && looks_dated))
        {
            bail!(
                "{}: `{}` is not a date, but the row has numbers", view.place(row, own[0]), shortened(labels.join(" ").trim(), 40);
                "correct it, choose the dates with `time`, or read only some rows, as in `rows 1..{}`", view.row_number(row).saturating_sub(1).max(1)
            );
        } else if row > top as usize {
            skipped.push((row, shortened(labels.join(" ").trim(), 30)));
        }
    }
    if let Some((row, label)) = skipped.first() {
        notes.caution(format!(
            "Left out: {} with numbers but no date, from {} (`{label}`).",
            counted(skipped.len(), "row"),
            view.row_name(*row)
        ));
    }
    Ok((rows, stamps))
}

/// From the first row that ends in a value to the last with a number. Each row is a period, so
/// none in between may be in doubt.
fn undated(view: View, first: usize) -> Result<Vec<u32>> {
    let cells = |row: usize| {
        (0..view.length_of(row))
            .map(move |column| view.cell(row, column))
            .filter(|cell| !cell.is_empty())
    };
    let is_data = |row: &usize| {
        cells(*row).any(number::is_number)
            || (cells(*row).count() > 0
                && cells(*row).all(|cell| number::is_value(cell) && cell != "x"))
    };
    let Some((top, bottom)) =
        (first..view.rows()).find(is_data).zip((first..view.rows()).rfind(is_data))
    else {
        bail!("there are no numbers to date"; "check the file and its `separator`");
    };
    if let Some(blank) = (top..bottom).find(|&row| view.length_of(row) == 0) {
        bail!("{} is blank, which may or may not stand for a missing value", view.row_name(blank); "write NA there or remove it, or choose the `rows`");
    }
    Ok((top as u32..=bottom as u32).collect())
}
