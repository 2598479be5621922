//! In a long table dates repeat, and some columns tell the series apart.

use std::collections::{HashMap, HashSet};

use super::columns::Profile;
use crate::data::read::ReadOptions;
use crate::data::read::layout::Table;
use crate::data::read::values::vocabulary;
use crate::error::Result;

/// The series that each row belongs to, numbered in order of appearance.
#[derive(Clone)]
pub struct Groups {
    pub columns: Vec<usize>,
    pub of_row: Vec<u32>,
    /// Each group's first row, as a position among the data rows.
    pub firsts: Vec<usize>,
}

impl Groups {
    fn one(rows: usize) -> Self {
        Self { columns: Vec::new(), of_row: vec![0; rows], firsts: vec![0] }
    }

    fn split(&self, table: &Table, column: usize) -> Self {
        let (mut known, mut firsts, mut last) = (HashMap::new(), Vec::new(), None);
        let of_row =
            table.rows.iter().zip(&self.of_row).enumerate().map(|(position, (&row, &group))| {
                let key = (group, table.view.cell(row as usize, column));
                let own = last.filter(|(before, _)| *before == key).map_or_else(
                    || {
                        *known.entry(key).or_insert_with(|| {
                            firsts.push(position);
                            firsts.len() as u32 - 1
                        })
                    },
                    |(_, own)| own,
                );
                last = Some((key, own));
                own
            });
        let of_row = of_row.collect();
        Self { columns: [&self.columns[..], &[column]].concat(), of_row, firsts }
    }

    fn is_unique(&self, indices: &[Option<i64>]) -> bool {
        let mut seen = HashSet::new();
        self.of_row
            .iter()
            .zip(indices)
            .all(|(&group, index)| index.is_none_or(|index| seen.insert((group, index as i32))))
    }

    pub fn name(&self, table: &Table, group: usize) -> String {
        let row = table.rows[self.firsts[group]] as usize;
        self.columns
            .iter()
            .map(|&column| table.view.cell(row, column))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// The first column that alone tells the series apart, or else as few as do so together. If none
/// do, the groups still have repeated dates. `values` may hold numeric codes too.
pub fn find(
    table: &Table,
    profiles: &[Profile],
    values: &[usize],
    indices: &[Option<i64>],
    options: &ReadOptions,
) -> Result<Groups> {
    let one = Groups::one(table.rows.len());
    if !options.key.is_empty() {
        return options
            .key
            .iter()
            .try_fold(one, |groups, place| Ok(groups.split(table, table.column(place)?)));
    }
    if one.is_unique(indices) {
        return Ok(one);
    }
    let time = table.axis.columns();
    let could_tell = |&column: &usize| {
        let (profile, name) = (&profiles[column], &table.names[column]);
        let is_code = !values.contains(&column)
            || (values.len() > 1
                && !profile.has_fractions
                && (vocabulary::names_code(name) || column < time[0]));
        is_code
            && profile.varies
            && profile.blanks == 0
            && !time.contains(&column)
            && !vocabulary::names_flag(name)
            && !vocabulary::names_time(name)
    };
    let mut candidates: Vec<usize> = (0..profiles.len()).filter(could_tell).take(30).collect();
    candidates.sort_by_key(|&column| profiles[column].is_numeric());
    // A column that numbers the rows tells all apart, but names no series.
    let is_plausible = |groups: &Groups| 3 * groups.firsts.len() <= 2 * table.rows.len();
    let mut together = one.clone();
    for &column in &candidates {
        let alone = one.split(table, column);
        if is_plausible(&alone) && alone.is_unique(indices) {
            return Ok(alone);
        }
        let finer = if together.columns.is_empty() { alone } else { together.split(table, column) };
        if is_plausible(&finer)
            && finer.firsts.len() > together.firsts.len()
            && (together.columns.len() < 2 || !together.is_unique(indices))
        {
            together = finer;
        }
    }
    Ok(together)
}
