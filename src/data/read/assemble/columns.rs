//! Decides which columns hold values, and which decimal mark they use.

use crate::data::read::layout::{Axis, Table};
use crate::data::read::values::number::{self, Reading};
use crate::data::read::values::vocabulary;
use crate::data::read::{Mark, Notes, ReadOptions};
use crate::error::{Result, bail};
use crate::words::{counted, some_of};

/// What a column holds. Each `Option` is the first row of its kind.
#[derive(Debug, Clone, Default)]
pub struct Profile {
    pub numbers: usize,
    pub texts: usize,
    pub blanks: usize,
    pub varies: bool,
    pub has_fractions: bool,
    /// Its cells are not 1, 2, 3, … or 0, 1, 2, …
    breaks_count: bool,
    dashes: usize,
    text: Option<usize>,
    flagged: Option<usize>,
    /// Numbers that only a decimal point, or only a decimal comma, can read.
    only_under: [Option<usize>; 2],
    /// A number such as 1,234, which both read differently.
    ambiguous: Option<usize>,
}

pub fn reading(table: &Table, row: usize, column: usize, options: &ReadOptions) -> Reading {
    match table.view.typed_cell(row, column) {
        (cell, _) if options.missing.iter().any(|mark| mark == cell) => Reading::Missing,
        (cell, is_typed) => number::read(cell, is_typed),
    }
}

pub fn profiles(table: &Table, options: &ReadOptions) -> Vec<Profile> {
    let (mut profiles, time) =
        (vec![Profile::default(); table.view.columns()], table.axis.columns());
    for (number, row) in table.rows.iter().map(|&row| row as usize).enumerate() {
        for (column, profile) in
            profiles.iter_mut().enumerate().filter(|(column, _)| !time.contains(column))
        {
            let (cell, first) =
                (table.view.cell(row, column), table.view.cell(table.rows[0] as usize, column));
            profile.varies |= cell != first;
            profile.blanks += usize::from(cell.is_empty());
            profile.breaks_count =
                profile.breaks_count || cell.parse() != Ok(number + usize::from(first == "1"));
            match reading(table, row, column, options) {
                Reading::Missing => {}
                Reading::Dash => profile.dashes += 1,
                Reading::Text => {
                    (profile.texts, profile.text) = (profile.texts + 1, profile.text.or(Some(row)))
                }
                Reading::Number { values, has_sign_or_flag } => {
                    profile.numbers += 1;
                    profile.has_fractions |=
                        values.iter().flatten().any(|value| value.fract() != 0.0);
                    profile.flagged = profile.flagged.or(has_sign_or_flag.then_some(row));
                    match values {
                        [Some(point), Some(comma)] if point == comma => {}
                        [Some(_), Some(_)] => _ = profile.ambiguous.get_or_insert(row),
                        [point, _] => {
                            _ = profile.only_under[usize::from(point.is_none())].get_or_insert(row)
                        }
                    }
                }
            }
        }
    }
    profiles
}

impl Profile {
    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.texts
    }
}

/// The columns that could hold series: numeric, and neither row numbers nor another form of the date.
pub fn numeric(table: &Table, profiles: &[Profile], options: &ReadOptions) -> Result<Vec<usize>> {
    if !options.columns.is_empty() {
        return options.columns.iter().map(|place| table.column(place)).collect();
    }
    if let Axis::Grid { seasons, .. } = &table.axis {
        return Ok(seasons.iter().map(|(column, _)| *column).collect());
    }
    let all: Vec<usize> =
        (0..profiles.len()).filter(|&column| profiles[column].is_numeric()).collect();
    let is_saved = crate::data::read::saved::parse_heading(table.view.cell(0, 0)).is_some();
    let is_other = |column: usize| {
        let counts_rows = column == 0
            && table.names[0].is_empty()
            && !profiles[0].breaks_count
            && table.rows.len() > 2;
        counts_rows
            || (vocabulary::names_time(&table.names[column])
                && table.axis != Axis::Dates(0)
                && !is_saved)
    };
    let kept: Vec<usize> = all.iter().copied().filter(|&column| !is_other(column)).collect();
    Ok(if kept.is_empty() { all } else { kept })
}

/// Refuses text among the values, and settles the decimal mark.
pub fn settle(
    table: &Table,
    profiles: &[Profile],
    values: &[usize],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Mark> {
    let first = |kind: &dyn Fn(&Profile) -> Option<usize>| {
        values.iter().filter_map(|&column| Some((kind(&profiles[column])?, column))).min()
    };
    let quote = |(row, column): (usize, usize)| table.quote(row, column);
    if let Some((row, column)) = first(&|profile| profile.text) {
        let cell = crate::words::shortened(table.view.cell(row, column), 40);
        bail!("{} is not a number", quote((row, column)); "correct it, read it as missing with `missing [\"{cell}\"]`, or choose other `columns`");
    }
    let is_read = |column| values.contains(&column) || matches!(table.axis, Axis::Grid { .. });
    if let Some(column) = (table.headed..profiles.len())
        .find(|&column| profiles[column].numbers > 0 && is_read(column))
    {
        let row = table
            .rows
            .iter()
            .map(|&row| row as usize)
            .find(|&row| !table.view.cell(row, column).is_empty())
            .unwrap_or(0);
        bail!("{} lies past the end of the header, so a number may have been cut in two", quote((row, column)); "put such numbers in quotes, or give `separator` or `decimal comma`");
    }
    let [point, comma] = [0, 1].map(|mark| first(&|profile| profile.only_under[mark]));
    let ambiguous = first(&|profile| profile.ambiguous);
    let with_comma = values
        .iter()
        .filter_map(|&column| Some((profiles[column].ambiguous?, column)))
        .find(|&(row, column)| table.view.cell(row, column).contains(','));
    let mark = match (options.decimal, point, comma, ambiguous) {
        (Some(Mark::Point), _, Some(other), _) | (Some(Mark::Comma), Some(other), ..) => {
            bail!("{} does not have the decimal mark that was given", quote(other); "change `decimal`, or correct the cell")
        }
        (Some(mark), ..) => mark,
        (_, Some(point), Some(comma), _) => {
            bail!("{} has a decimal point, but {} a decimal comma", quote(point), quote(comma); "write all numbers one way")
        }
        (_, _, Some(_), _) => Mark::Comma,
        (_, Some(_), ..) | (.., None) => Mark::Point,
        (.., Some(cell)) if with_comma.is_none() && table.view.sheet.separator != Some(b';') => {
            if table.view.sheet.separator != Some(b',') {
                notes.caution(format!("In {} the point was read as a decimal point; `decimal comma` makes it mark thousands.", quote(cell)));
            }
            Mark::Point
        }
        (.., Some(cell)) => {
            bail!("{} may have decimals or thousands, and no other number tells which", quote(with_comma.unwrap_or(cell)); "add `decimal point` or `decimal comma`")
        }
    };
    if mark == Mark::Comma {
        notes.tell("Numbers have a decimal comma.");
    }
    if let Some(cell) = first(&|profile| profile.flagged) {
        notes.tell(format!(
            "Flags and unit signs beside numbers were dropped, as in {}.",
            quote(cell)
        ));
    }
    let dashes: usize = values.iter().map(|&column| profiles[column].dashes).sum();
    if dashes > 0 && options.dash_is_zero.is_none() {
        notes.caution(format!("{} with a dash: read as missing, though some offices mean zero; `dash zero` reads it so.", counted(dashes, "cell")));
    }
    Ok(mark)
}

/// Names the columns that hold something but were not used.
pub fn note_left_out(table: &Table, profiles: &[Profile], used: &[usize], notes: &mut Notes) {
    let mut is_used = vec![false; profiles.len()];
    used.iter().chain(&table.axis.columns()).for_each(|&column| is_used[column] = true);
    let is_worth_naming = |column: &usize| {
        !is_used[*column]
            && (profiles[*column].blanks < table.rows.len()
                || !table.names[*column].is_empty() && !table.view.is_turned)
    };
    let (empty, others): (Vec<usize>, Vec<usize>) = (0..profiles.len())
        .filter(is_worth_naming)
        .partition(|&column| profiles[column].numbers + profiles[column].texts == 0);
    for (columns, reason) in [(others, "not series"), (empty, "without values")]
        .into_iter()
        .filter(|(columns, _)| !columns.is_empty())
    {
        notes.tell(format!(
            "Left out, {reason}: {}.",
            some_of(columns.iter().map(|&column| table.column_in_words(column)), 8)
        ));
    }
    let is_doubtful = |column: &usize| {
        !is_used[*column]
            && profiles[*column].numbers > 0
            && !profiles[*column].is_numeric()
            && profiles[*column].has_fractions
    };
    if let Some((column, row)) = (0..profiles.len())
        .find(is_doubtful)
        .and_then(|column| Some((column, profiles[column].text?)))
    {
        notes.caution(format!("A column with more text than numbers was left out, as at {}; `missing` names marks for missing values.", table.quote(row, column)));
    }
}
