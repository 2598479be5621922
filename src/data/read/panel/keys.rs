//! In a long table dates repeat, and some columns tell the series apart.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::columns::Profile;
use crate::data::read::layout::{SEARCHED, Table, looks_dated};
use crate::data::read::refusal::Result;
use crate::data::read::timeline::Timeline;
use crate::data::read::values::clock::Clock;
use crate::data::read::values::{number, stamp, vocabulary};
use crate::data::read::{Notes, ReadOptions};

const MOST_CANDIDATES: usize = 30;

/// What no two rows of one series may share: the period, and the time of day if there is one. It may wrap
/// around, which only periods that lie thousands of years apart could show.
pub type Moment = Option<i32>;

pub fn moments(timeline: &Timeline, clocks: &[Clock]) -> Vec<Moment> {
    const MINUTES_IN_A_DAY: i64 = 24 * 60;
    let moment = |(row, index): (usize, &Option<i64>)| {
        index.map(|index| {
            clocks
                .get(row)
                .map_or(index, |clock| index * MINUTES_IN_A_DAY + i64::from(clock.minute))
                as i32
        })
    };
    timeline.indices.iter().enumerate().map(moment).collect()
}

#[derive(Clone, Copy)]
struct Key {
    column: usize,
    /// An empty cell stands for the one above it, as in merged cells.
    is_merged: bool,
}

impl Key {
    fn plain(column: usize) -> Self {
        Self { column, is_merged: false }
    }

    /// Merged if the column starts with a name, and never has the same name twice running.
    fn maybe_merged(column: usize, table: &Table) -> Self {
        let cells = table.cells(column);
        let repeats = cells
            .clone()
            .zip(cells.clone().skip(1))
            .any(|(above, cell)| !cell.is_empty() && above == cell);
        Self {
            column,
            is_merged: !repeats && cells.clone().next().is_some_and(|first| !first.is_empty()),
        }
    }

    fn cell<'a>(self, table: &Table<'a>, position: usize) -> &'a str {
        let mut upwards =
            (0..=position).rev().map(|above| table.view.cell(table.row(above), self.column));
        upwards.find(|cell| !cell.is_empty() || !self.is_merged).unwrap_or("")
    }
}

/// The series that each row belongs to, numbered in order of appearance.
#[derive(Clone)]
pub struct Groups {
    keys: Vec<Key>,
    /// In place of keys, the title above each group's block of rows.
    titles: Vec<String>,
    pub of_row: Vec<u32>,
    /// Each group's first row, as a position among the data rows.
    pub firsts: Vec<usize>,
}

impl Groups {
    fn one(rows: usize) -> Self {
        Self { keys: Vec::new(), titles: Vec::new(), of_row: vec![0; rows], firsts: vec![0] }
    }

    pub fn columns(&self) -> Vec<usize> {
        self.keys.iter().map(|key| key.column).collect()
    }

    pub fn has_titles(&self) -> bool {
        !self.titles.is_empty()
    }

    pub fn has_names(&self) -> bool {
        !self.keys.is_empty() || self.has_titles()
    }

    fn split(&self, table: &Table, key: Key) -> Self {
        let mut known = HashMap::new();
        let mut firsts = Vec::new();
        let mut of_row = Vec::with_capacity(self.of_row.len());
        let mut above = None;
        for (position, (cell, &group)) in table.cells(key.column).zip(&self.of_row).enumerate() {
            let cell =
                above.filter(|_| key.is_merged && cell.is_empty()).map_or(cell, |(_, cell)| cell);
            // Most rows are of the same series as the one above, which spares the search.
            let finer = match of_row.last() {
                Some(&same) if above == Some((group, cell)) => same,
                _ => *known.entry((group, cell)).or_insert_with(|| {
                    firsts.push(position);
                    firsts.len() as u32 - 1
                }),
            };
            of_row.push(finer);
            above = Some((group, cell));
        }
        Self { keys: [&self.keys[..], &[key]].concat(), titles: Vec::new(), of_row, firsts }
    }

    fn is_unique(&self, moments: &[Moment]) -> bool {
        let dated = || {
            self.of_row.iter().zip(moments).filter_map(|(&group, moment)| Some((group, (*moment)?)))
        };
        // Most files run forwards within each series, which is much quicker to see.
        let mut latest = vec![None; self.firsts.len()];
        let runs_forwards =
            dated().all(|(group, moment)| latest[group as usize].replace(moment) < Some(moment));
        let mut seen = HashSet::new();
        runs_forwards || dated().all(|both| seen.insert(both))
    }

    /// A column that numbers the rows tells all apart, but names no series.
    fn is_plausible(&self) -> bool {
        3 * self.firsts.len() <= 2 * self.of_row.len()
    }

    pub fn are_constant_in(&self, table: &Table, column: usize) -> bool {
        let first_cell =
            |group: u32| table.view.cell(table.row(self.firsts[group as usize]), column);
        table.cells(column).zip(&self.of_row).all(|(cell, &group)| cell == first_cell(group))
    }

    pub fn name(&self, table: &Table, group: usize) -> String {
        let cells = self.keys.iter().map(|key| key.cell(table, self.firsts[group]));
        let parts: Vec<&str> = self
            .titles
            .get(group)
            .map(String::as_str)
            .into_iter()
            .chain(cells)
            .filter(|part| !part.is_empty())
            .collect();
        parts.join(" ")
    }

    /// Makes one series of keys that differ only in case or Unicode form, unless they share a date.
    fn with_spellings_joined(self, table: &Table, moments: &[Moment], notes: &mut Notes) -> Self {
        let mut known = HashMap::new();
        let mut firsts = Vec::new();
        let mut example = None;
        let mut joined_group = Vec::new();
        for group in 0..self.firsts.len() {
            let folded = |key: &Key| {
                key.cell(table, self.firsts[group]).nfkc().collect::<String>().to_lowercase()
            };
            let (joined, earliest) = *known
                .entry(self.keys.iter().map(folded).collect::<Vec<_>>())
                .or_insert_with(|| {
                    firsts.push(self.firsts[group]);
                    (firsts.len() as u32 - 1, group)
                });
            example = example.or((earliest != group).then_some([earliest, group]));
            joined_group.push(joined);
        }
        let Some([first, second]) =
            example.map(|groups| groups.map(|group| self.name(table, group)))
        else {
            return self;
        };
        let of_row = self.of_row.iter().map(|&group| joined_group[group as usize]).collect();
        let joined = Self { keys: self.keys.clone(), titles: Vec::new(), of_row, firsts };
        let are_one = joined.is_unique(moments);
        let outcome = if are_one {
            "so they were read as one series"
        } else {
            "but they share a date, so they were kept apart"
        };
        notes.caution(format!(
            "Keys such as `{first}` and `{second}` differ only in case or Unicode form, {outcome}."
        ));
        if are_one { joined } else { self }
    }
}

/// If nothing tells the series apart, the groups still have repeated dates. `values` may hold numeric codes too.
pub fn find(
    table: &Table,
    profiles: &[Profile],
    values: &[usize],
    moments: &[Moment],
    timeline: &Timeline,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Groups> {
    let one = Groups::one(table.rows.len());
    let split_by = |keys: &mut dyn Iterator<Item = Key>| {
        keys.fold(one.clone(), |groups, key| groups.split(table, key))
    };
    if !options.key.is_empty() {
        let columns =
            options.key.iter().map(|place| table.column(place)).collect::<Result<Vec<_>, _>>()?;
        let plain = split_by(&mut columns.iter().copied().map(Key::plain));
        let has_blanks = columns.iter().any(|&column| profiles[column].blanks > 0);
        let groups = match has_blanks && !plain.is_unique(moments) {
            true => split_by(&mut columns.iter().map(|&column| Key::maybe_merged(column, table))),
            false => plain,
        };
        return Ok(groups.with_spellings_joined(table, moments, notes));
    }
    if one.is_unique(moments) {
        warn_of_splicing(table, profiles, values, timeline, options, notes);
        return Ok(one);
    }
    let columns = candidates(table, profiles, values, timeline);
    let full: Vec<Key> = columns
        .iter()
        .copied()
        .filter(|&column| profiles[column].blanks == 0)
        .map(Key::plain)
        .collect();
    let (found, is_unique) = fewest_that_tell(table, &full, moments, options)?;
    if is_unique {
        return Ok(found.with_spellings_joined(table, moments, notes));
    }
    // An empty cell may continue the one above, or be a name of its own, as for a total.
    if full.len() < columns.len() {
        let merged: Vec<Key> =
            columns.iter().map(|&column| Key::maybe_merged(column, table)).collect();
        for keys in [merged, columns.iter().copied().map(Key::plain).collect()] {
            if let (groups, true) = fewest_that_tell(table, &keys, moments, options)? {
                return Ok(groups.with_spellings_joined(table, moments, notes));
            }
        }
    }
    if let Some(blocks) = titled_blocks(table).filter(|blocks| blocks.is_unique(moments)) {
        return Ok(blocks);
    }
    if options.duplicates.combines() && found.has_names() {
        let column = found.keys[0].column;
        notes.caution(format!(
            "All rows of a date were combined, whatever they have in {}; `key {}` keeps those \
             apart.",
            table.column_in_words(column),
            table.view.column_number(column)
        ));
        return Ok(one);
    }
    Ok(found)
}

/// Series whose dates do not overlap pass for one, but for a name before the values or a title above them.
fn warn_of_splicing(
    table: &Table,
    profiles: &[Profile],
    values: &[usize],
    timeline: &Timeline,
    options: &ReadOptions,
    notes: &mut Notes,
) {
    if options.layout.is_some() {
        return;
    }
    let names_parts = |&column: &usize| {
        let is_name = profiles[column].numbers + profiles[column].blanks == 0
            && values.iter().all(|&value| column < value);
        let parts = || Groups::one(table.rows.len()).split(table, Key::plain(column));
        is_name && !looks_dated(table.view.cell(table.row(0), column)) && parts().is_plausible()
    };
    if let Some(column) =
        candidates(table, profiles, values, timeline).into_iter().find(names_parts)
    {
        notes.caution(format!(
"No date repeats, so the rows make one series, though {} has different names; `key {}` keeps \
 them apart.",
table.column_in_words(column), table.view.column_number(column)
));
    } else if let Some(blocks) = titled_blocks(table)
        .filter(|blocks| blocks.titles.len() > 1 && timeline.indices.iter().all(Option::is_some))
    {
        notes.caution(format!(
"No date repeats, so the blocks `{}` and `{}` were read as one series; `rows` takes one of them.",
blocks.titles[0], blocks.titles[1]
));
    }
}

/// The columns that could be keys, those of text first.
fn candidates(
    table: &Table,
    profiles: &[Profile],
    values: &[usize],
    timeline: &Timeline,
) -> Vec<usize> {
    let time = table.axis.columns();
    let could_tell = |&column: &usize| {
        let profile = &profiles[column];
        let name = &table.names[column];
        let is_code = !values.contains(&column)
            || (values.len() > 1
                && !profile.has_fractions
                && (vocabulary::names_code(name)
                    || time.first().is_some_and(|&first| column < first)));
        is_code
            && profile.varies
            && profile.texts + profile.numbers > 0
            && !time.contains(&column)
            && !vocabulary::names_flag(name)
            && !vocabulary::names_time(name)
            && !repeats_calendar(table, column, timeline)
    };
    let mut columns: Vec<usize> =
        (0..profiles.len()).filter(could_tell).take(MOST_CANDIDATES).collect();
    columns.sort_by_key(|&column| profiles[column].is_numeric());
    columns
}

/// Whether the column only says again which season or year it is. As a key it would cut each series to pieces.
fn repeats_calendar(table: &Table, column: usize, timeline: &Timeline) -> bool {
    let follows = |part: &dyn Fn(i64) -> i64| {
        let mut cell_of = HashMap::new();
        let mut dated = table
            .cells(column)
            .zip(&timeline.indices)
            .filter_map(|(cell, index)| Some((cell, (*index)?)));
        dated.all(|(cell, index)| *cell_of.entry(part(index)).or_insert(cell) == cell)
    };
    let holds_years = stamp::year(table.view.cell(table.row(0), column)).is_some();
    follows(&|index| timeline.calendar.season(index) as i64)
        || (holds_years && follows(&|index| index))
}

/// The first key that alone tells the series apart, or else as few as do so together; and whether they do.
fn fewest_that_tell(
    table: &Table,
    keys: &[Key],
    moments: &[Moment],
    options: &ReadOptions,
) -> Result<(Groups, bool)> {
    let one = Groups::one(table.rows.len());
    let mut together = one.clone();
    let mut is_unique = false;
    for &key in keys {
        options.budget.check()?;
        let alone = one.split(table, key);
        if alone.is_plausible() && alone.is_unique(moments) {
            return Ok((alone, true));
        }
        if is_unique {
            continue;
        }
        let finer = if together.keys.is_empty() { alone } else { together.split(table, key) };
        if finer.is_plausible() && finer.firsts.len() > together.firsts.len() {
            is_unique = finer.keys.len() > 1 && finer.is_unique(moments);
            together = finer;
        }
    }
    Ok((together, is_unique))
}

/// Blocks of rows one below the other, each under a lone cell with a title of its own.
fn titled_blocks(table: &Table) -> Option<Groups> {
    let view = table.view;
    let title_in = |row: usize| {
        let mut cells = view.filled(row);
        let is_title = |cell: &&str| {
            !number::is_value(cell)
                && stamp::parse(cell).is_none()
                && !table.names.iter().any(|name| name == cell)
        };
        cells.next().filter(|_| cells.next().is_none()).filter(is_title)
    };
    let mut blocks = Groups { firsts: Vec::new(), ..Groups::one(table.rows.len()) };
    for position in 0..table.rows.len() {
        let row = table.row(position);
        let first_above = position
            .checked_sub(1)
            .map_or(row.saturating_sub(SEARCHED), |before| table.row(before) + 1);
        if let Some(title) = (first_above..row).rev().find_map(title_in) {
            blocks.titles.push(title.into());
            blocks.firsts.push(position);
        }
        blocks.of_row[position] = blocks.firsts.len().checked_sub(1)? as u32;
    }
    let are_distinct = blocks.titles.iter().collect::<HashSet<_>>().len() == blocks.titles.len();
    (are_distinct && blocks.is_plausible()).then_some(blocks)
}
