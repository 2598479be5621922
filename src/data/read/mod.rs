//! Reads a CSV file with a header, a column of dates and columns of numbers.

mod dates;

use super::{Label, Panel, Period, Series};
use crate::error::{Error, Result, bail};
use crate::limits;
use crate::words::{grouped, shortened};

const MISSING: [&str; 5] = ["", ".", "NA", "NaN", "#N/A"];

pub fn panel(bytes: &[u8]) -> Result<Panel> {
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(bytes);
    let header = reader.headers().map_err(unreadable)?.clone();
    let mut rows = reader.records().collect::<Result<Vec<_>, _>>().map_err(unreadable)?;
    rows.retain(|row| row.iter().any(|cell| !cell.is_empty()));
    let layout =
        "write a header line, then one line a period: a date and numbers, separated by commas";
    if rows.is_empty() || header.len() < 2 {
        bail!("there is no table of dates and numbers"; "{layout}");
    }
    if dates::parse(&header[0]).is_some() {
        bail!("the first line holds data, so the series have no names"; "{layout}");
    }
    let line = |row: &csv::StringRecord| row.position().map_or(0, csv::Position::line);

    let date_column = rows[0].iter().position(|cell| dates::parse(cell).is_some()).unwrap_or(0);
    let stamps = rows.iter().map(|row| {
        dates::parse(&row[date_column]).ok_or_else(|| {
            Error::new(format!(
                "line {}: `{}` is not a date",
                line(row),
                shortened(&row[date_column], 40)
            ))
            .hint("write dates like 1992Q1, 1992M3, 1992-03, 1992-03-31 or 1992")
        })
    });
    let (calendar, indices) = dates::place(&stamps.collect::<Result<Vec<_>>>()?)?;
    let start = indices.iter().copied().min().unwrap_or_default();
    let length = indices.iter().map(|index| (index - start) as usize + 1).max().unwrap_or_default();
    if length.saturating_mul(header.len()) > limits::CELLS {
        bail!("the table spans more than the limit of {} values", grouped(limits::CELLS));
    }
    let mut line_of_period = vec![None; length];
    for (row, &index) in rows.iter().zip(&indices) {
        if let Some(earlier) = line_of_period[(index - start) as usize].replace(line(row)) {
            bail!(
                "lines {earlier} and {} are both dated {}", line(row), Period::At(calendar, index);
                "keep one line for each period"
            );
        }
    }

    let mut members = Vec::new();
    let mut notes = Vec::new();
    for (column, name) in header.iter().enumerate().filter(|&(column, _)| column != date_column) {
        let mut values = vec![f64::NAN; length];
        for (row, &index) in rows.iter().zip(&indices) {
            values[(index - start) as usize] = number(&row[column])
                .map_err(|error| error.within(format!("line {}, column `{name}`", line(row))))?;
        }
        let name = if name.is_empty() { format!("column{}", column + 1) } else { name.to_string() };
        match values.iter().all(|value| value.is_nan()) {
            true => notes.push(format!("The column `{name}` is empty and was left out.")),
            false => members.push(Series::new(Label::new(&name), calendar, start, &values)?),
        }
    }
    Ok(Panel::new(members)?.with_notes(notes))
}

fn number(cell: &str) -> Result<f64> {
    match cell.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ if MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell)) => Ok(f64::NAN),
        _ => bail!(
            "`{}` is not a number", shortened(cell, 40);
            "write numbers like 1234.5, and leave a missing value empty"
        ),
    }
}

fn unreadable(error: csv::Error) -> Error {
    let line = error.position().map_or(1, csv::Position::line);
    match error.kind() {
        csv::ErrorKind::UnequalLengths { expected_len, len, .. } => {
            Error::new(format!("line {line} has {len} cells, but the header has {expected_len}"))
                .hint("separate cells with commas and write decimals with a point")
        }
        _ => Error::new(format!("line {line} is not UTF-8 text"))
            .hint("save the file as CSV in UTF-8"),
    }
}
