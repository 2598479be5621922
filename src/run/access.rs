//! Reads items and windows.

use std::ops::Range;

use crate::base::error::{Error, Result, bail};
use crate::base::words::{counted, some_of};
use crate::data::{Calendar, Panel, Period, Series};
use crate::value::Value;

pub fn index(target: &Value, indices: &[Value], warnings: &mut Vec<String>) -> Result<Value> {
    Ok(match (target, indices) {
        (Value::List(items), [Value::Int(place)]) => {
            items[position(*place, items.len(), "list", "item")?].clone()
        }
        (Value::List(items), [Value::Range(ends)]) => {
            let first = ends[0].unwrap_or(1);
            let last = ends[1].unwrap_or(items.len() as i64);
            let within = |place| position(place, items.len(), "list", "item");
            Value::List(if first > last {
                [].into()
            } else {
                items[within(first)?..=within(last)?].into()
            })
        }
        (Value::Matrix(matrix), [Value::Int(row), columns @ ..]) => {
            let row = matrix.row(position(*row, matrix.nrows(), "matrix", "row")?);
            match columns {
                [column] => {
                    row[position(column.get()?, matrix.ncols(), "matrix", "column")?].into()
                }
                _ => Value::list(row.iter().copied()),
            }
        }
        (Value::Series(y), [Value::Period(date)]) => y.values()[y.position_of(**date)?].into(),
        (Value::Series(y), [range @ Value::DateRange(ends)]) => {
            let wanted = dates(ends, y.calendar(), y.indices())?;
            let outside = || {
                format!(
                    "{range} reaches outside the sample of {}, which runs from {}",
                    y.name(),
                    y.span()
                )
            };
            let window = y.window(wanted.clone()).ok_or_else(|| {
                Error::new(format!(
                    "{} has no observations in {range}; it runs from {}",
                    y.name(),
                    y.span()
                ))
                .hint(format!("choose dates from {}", y.span()))
            })?;
            if wanted.start < y.indices().start || wanted.end > y.indices().end {
                warnings.push(format!("{}; using {}", outside(), window.span()));
            }
            window.into()
        }
        (Value::Panel(panel), [range @ Value::DateRange(ends)]) => {
            let wanted = dates(ends, panel.calendar(), panel.indices())?;
            let windows: Vec<_> =
                panel.members().iter().map(|y| y.window(wanted.clone()).ok_or(y.name())).collect();
            let empty: Vec<&str> =
                windows.iter().filter_map(|window| window.as_ref().err().copied()).collect();
            if empty.len() == windows.len() {
                let [first, last] = [panel.indices().start, panel.indices().end - 1]
                    .map(|index| Period::At(panel.calendar(), index));
                bail!("the panel has no observations in {range}; it runs from {first} to {last}");
            }
            if !empty.is_empty() {
                warnings.push(format!(
                    "left out, with no observations in {range}: {}",
                    some_of(empty, 10)
                ));
            }
            Panel::new(windows.into_iter().flatten().collect())?.into()
        }
        (Value::Panel(panel), [Value::Text(name)]) => panel.get(name)?.clone().into(),
        (Value::Panel(panel), [names]) => {
            let members =
                names.get::<Vec<&str>>()?.into_iter().map(|name| panel.get(name).cloned());
            Panel::new(members.collect::<Result<Vec<Series>>>()?)?.into()
        }
        (Value::ByMember(members), [name]) => members.get(name.get()?)?,
        _ => {
            return Err(Error::internal(format!(
                "a {} cannot take this index",
                target.type_name()
            )));
        }
    })
}

fn position(place: i64, count: usize, whole: &str, part: &str) -> Result<usize> {
    if !(1..=count as i64).contains(&place) {
        bail!(
            "there is no {part} {place}: the {whole} has {}", counted(count, part);
            "{part}s are counted from 1"
        );
    }
    Ok(place as usize - 1)
}

/// An open end is the sample's.
fn dates(ends: &[Option<Period>; 2], calendar: Calendar, sample: Range<i64>) -> Result<Range<i64>> {
    let first = ends[0].map(|date| date.index_from(calendar, 1)).transpose()?;
    let last = ends[1].map(|date| date.index_from(calendar, -1)).transpose()?;
    if let ([Some(from), Some(to)], true) = (ends, first > last) {
        bail!("the range {from}..{to} ends before it starts"; "put the earlier date first");
    }
    Ok(first.unwrap_or(sample.start)..last.map_or(sample.end, |last| last + 1))
}
