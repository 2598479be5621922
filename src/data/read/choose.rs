//! Chooses among the sheets of a workbook, and joins the tables that one sheet holds.

use std::collections::HashMap;

use super::cells::Sheet;
use super::layout::{self, Found, Part};
use super::refusal::{Refusal, Remedy, Result, refuse};
use super::{Notes, ReadOptions, panel};
use crate::base::words::{shortened, some_of};
use crate::data::{Calendar, Label, Panel, Series};

/// Tables may stand side by side, and each again hold several one below the other.
const DEEPEST_DIVISION: usize = 2;

fn observations(panel: &Panel) -> usize {
    panel.members().iter().map(|y| y.len() - y.gaps().count()).sum()
}

/// Reads every sheet of a workbook, and takes the one with the most observations.
pub fn best_sheet(sheets: &[Sheet], options: &ReadOptions, notes: &mut Notes) -> Result<Panel> {
    let mut results = Vec::new();
    for sheet in sheets {
        let mut sheet_notes = notes.clone();
        sheet.cautions.iter().for_each(|caution| sheet_notes.caution(caution.clone()));
        results.push(match all_tables(sheet, options, 0, &mut sheet_notes) {
            Err(refusal) if refusal.error.stops_run() => return Err(refusal),
            result => result.map(|panel| (panel, sheet_notes)),
        });
    }
    // A sheet that fails is sized by its count of numbers, so that a small table of notes cannot be
    // chosen in its place.
    let size = |k: usize| match &results[k] {
        Ok((panel, _)) => 2 * observations(panel),
        Err(_) => sheets[k].typed_numbers(),
    };
    let Some(best) = (0..sheets.len()).rev().max_by_key(|&k| size(k)) else {
        refuse!("the workbook has no sheet with any cells")
    };
    let others =
        (0..sheets.len()).filter(|&k| k != best && results[k].is_ok() && 10 * size(k) > size(best));
    let others: Vec<&String> = others.map(|k| &sheets[k].name).collect();
    let (panel, sheet_notes) = results[best].clone().map_err(|refusal| {
        let remedies = others.iter().take(3).map(|&name| Remedy::Sheet(name.clone()));
        in_sheet(refusal, &sheets[best]).offer("to read another sheet", remedies)
    })?;
    *notes = sheet_notes;
    let name = &sheets[best].name;
    if !name.is_empty() {
        notes.all.insert(0, format!("Sheet `{name}`."));
    }
    if !others.is_empty() {
        let others = some_of(others.iter().map(|name| format!("`{name}`")), 8);
        notes.caution(format!(
            "Only the sheet `{name}` was read, but there is data in {others} too; `sheet` chooses."
        ));
    }
    Ok(panel)
}

/// What is odd about the sheet's cells may be the cause, so the refusal says that too.
fn in_sheet(mut refusal: Refusal, sheet: &Sheet) -> Refusal {
    for caution in &sheet.cautions {
        refusal.error.message += &format!(". {}", caution.trim_end_matches('.'));
    }
    if sheet.name.is_empty() { refusal } else { refusal.within(format!("sheet `{}`", sheet.name)) }
}

fn all_tables(
    sheet: &Sheet,
    options: &ReadOptions,
    depth: usize,
    notes: &mut Notes,
) -> Result<Panel> {
    let parts = match layout::find(sheet, options, depth < DEEPEST_DIVISION, notes)? {
        Found::One(table) => return panel::assemble(&table, options, notes),
        Found::Several(parts) => parts,
    };
    let mut read = Vec::new();
    let mut refused = Vec::new();
    for part in &parts {
        let mut part_notes = Notes::default();
        match all_tables(&part.sheet, &part.options, depth + 1, &mut part_notes) {
            Ok(panel) => read.push((part, panel, part_notes)),
            Err(refusal) if refusal.error.stops_run() => return Err(refusal),
            Err(refusal) => refused.push((part, refusal)),
        }
    }
    let largest = read.iter().map(|(part, ..)| part.sheet.cell_count()).max().unwrap_or(0);
    for (part, refusal) in refused {
        // A table of another frequency than the one asked for fails too.
        let is_minor = 4 * part.sheet.cell_count() < largest || options.frequency.is_some();
        if read.is_empty() || !is_minor {
            return Err(refusal);
        }
        notes.caution(format!("The table in {} was left out: {}.", part.place, refusal.error));
    }
    let finest =
        read.iter().rev().map(|(_, panel, _)| panel.calendar()).max_by_key(periods_in_a_year);
    let Some(calendar) = finest else { refuse!("there is no table of dates and numbers") };
    let mut members = Vec::new();
    let places = some_of(parts.iter().map(|part| &part.place), 4);
    notes.tell(format!(
        "The file holds separate tables, in {places}; each was read with its own dates."
    ));
    for (part, panel, part_notes) in read {
        if !panel.calendar().aligns_with(calendar) {
            notes.caution(format!(
                "The {} table in {} was left out for the {} one; `frequency {}` takes it.",
                panel.calendar().adjective(),
                part.place,
                calendar.adjective(),
                panel.calendar().frequency()
            ));
            continue;
        }
        if members.is_empty() {
            part_notes.all.into_iter().for_each(|note| notes.tell(note));
        }
        part_notes.cautions.into_iter().for_each(|caution| notes.caution(caution));
        members.extend(panel.members().iter().map(|y| (part, y.on(calendar))));
    }
    Ok(Panel::new(with_distinct_names(members, notes)?)?)
}

fn periods_in_a_year(calendar: &Calendar) -> usize {
    calendar.frequency() * if calendar.cycle_name() == "week" { 52 } else { 1 }
}

/// A series that goes on in the next table is joined. Others of one name take their table's title.
fn with_distinct_names(members: Vec<(&Part, Series)>, notes: &mut Notes) -> Result<Vec<Series>> {
    let mut by_name = HashMap::<&str, Vec<usize>>::new();
    members.iter().enumerate().for_each(|(k, (_, y))| by_name.entry(y.name()).or_default().push(k));
    let mut series = Vec::new();
    for (k, (part, y)) in members.iter().enumerate() {
        let namesakes: Vec<_> = by_name[y.name()].iter().map(|&other| &members[other]).collect();
        let has_own_title = !part.title.is_empty()
            && namesakes.iter().filter(|(other, _)| other.title == part.title).count() == 1;
        let are_untitled_parts = namesakes[1..]
            .iter()
            .all(|(other, _)| other.title.is_empty() || other.title == namesakes[0].0.title);
        match end_to_end(namesakes.iter().map(|(_, y)| y).collect())?.filter(|_| are_untitled_parts)
        {
            Some(whole) => series.extend((by_name[y.name()][0] == k).then_some(whole)),
            None if has_own_title => {
                series.push(y.labelled(Label::new(&format!(
                    "{} {}",
                    shortened(&part.title, 60),
                    y.name()
                ))));
            }
            None => {
                let renamed = format!("{} ({})", y.name(), part.place);
                notes.caution(format!(
                    "Several tables have a series called `{}`, so each now has its place in its \
                     name.",
                    y.name()
                ));
                series.push(y.labelled(Label::new(&renamed)));
            }
        }
    }
    Ok(series)
}

/// The pieces as one series, if each begins within a year of where another ends.
fn end_to_end(mut pieces: Vec<&Series>) -> Result<Option<Series>> {
    pieces.sort_by_key(|y| y.indices().start);
    let first = pieces[0];
    let year = periods_in_a_year(&pieces[0].calendar()) as i64;
    let follows =
        |pair: &[&Series]| (0..=year).contains(&(pair[1].indices().start - pair[0].indices().end));
    if !pieces.windows(2).all(follows) {
        return Ok(None);
    }
    let mut values = Vec::new();
    for piece in pieces {
        values.resize((piece.indices().start - first.indices().start) as usize, f64::NAN);
        values.extend(piece.values());
    }
    Ok(Some(first.sibling(first.label().clone(), 0, &values)?))
}
