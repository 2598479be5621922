//! Reads the values into their series.

use std::collections::HashSet;
use std::ops::Range;

use super::codes::Watch;
use super::plan::Plan;
use super::sources::Source;
use super::{columns, duplicates};
use crate::base::limits;
use crate::base::words::{counted, grouped, some_of};
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::values::number::Reading;
use crate::data::read::{Duplicates, Notes};
use crate::data::{Label, Period, Series};

/// More periods than this for each row, beyond a thousand, mean that a date is wrong.
const PERIODS_PER_ROW: usize = 50;
const NO_ROW: u32 = u32::MAX;

pub fn members(plan: &Plan, notes: &mut Notes) -> Result<Vec<Series>> {
    let filling = Filling::new(plan, notes)?;
    let mut watch = Watch::new(filling.spans.len() * filling.width);
    let mut values = filling.values(|member, value| {
        watch.see(member, value);
        true
    })?;
    // A code is known only once all the values are, and by then it may be part of a sum.
    let codes = watch.codes(plan, notes);
    if !codes.is_empty() {
        values = filling.values(|member, value| !codes.contains(&(member, value.to_bits())))?;
    }
    match plan.options.duplicates {
        Duplicates::Sum => {
            notes.tell("The values of one date were added up; a date without any is a gap.")
        }
        Duplicates::Mean => notes.tell("The values of one date were averaged."),
        _ => {}
    }
    filling.named(values, notes)
}

struct Filling<'a> {
    plan: &'a Plan<'a>,
    /// The members of each group.
    width: usize,
    /// The indices of each group's periods.
    spans: Vec<Range<i64>>,
    /// For each source, whether a text such as "5.2%" stands among fractions such as 0.052.
    has_percent_of_fractions: Vec<bool>,
}

/// A row of data that has a place in the calendar.
#[derive(Clone, Copy)]
struct Dated {
    position: usize,
    group: usize,
    index: i64,
}

fn dated_rows(plan: &Plan) -> impl Iterator<Item = Dated> {
    let rows = plan.groups.of_row.iter().zip(&plan.timeline.indices).enumerate();
    rows.filter_map(|(position, (&group, index))| {
        Some(Dated { position, group: group as usize, index: (*index)? })
    })
}

impl<'a> Filling<'a> {
    fn new(plan: &'a Plan<'a>, notes: &mut Notes) -> Result<Self> {
        let width = plan.sources.iter().map(|source| source.member + 1).max().unwrap_or(0);
        let periods_in_a_row =
            1 + plan.sources.iter().map(|source| source.offset).max().unwrap_or(0);
        let mut spans = vec![0..0; plan.groups.firsts.len()];
        for Dated { group, index, .. } in dated_rows(plan) {
            let span = &mut spans[group];
            let end = index + periods_in_a_row;
            *span = if span.end > span.start {
                span.start.min(index)..span.end.max(end)
            } else {
                index..end
            };
        }
        let periods: usize = spans.iter().map(|span| (span.end - span.start) as usize).sum();
        let likely = (1000 * spans.len())
            .max(PERIODS_PER_ROW * plan.table.rows.len() * periods_in_a_row as usize);
        if periods.saturating_mul(width) > limits::CELLS || periods > likely {
            refuse_span(plan, periods)?;
        }
        plan.options.budget.require(periods * (width + 1) * 2 * size_of::<f64>())?;
        let percents =
            plan.sources.iter().map(|source| has_percent_of_fractions(plan, source.column, notes));
        Ok(Self { plan, width, spans, has_percent_of_fractions: percents.collect() })
    }

    /// The values of each member, but for those that it does not `keep`.
    fn values(&self, mut keeps: impl FnMut(usize, f64) -> bool) -> Result<Vec<Vec<f64>>> {
        let plan = self.plan;
        let rule = self.plan.options.duplicates;
        let lengths = || self.spans.iter().map(|span| (span.end - span.start) as usize);
        let mut members: Vec<Vec<f64>> =
            lengths().flat_map(|length| vec![vec![f64::NAN; length]; self.width]).collect();
        let mut taken_by: Vec<Vec<u32>> = lengths().map(|length| vec![NO_ROW; length]).collect();
        let mut counts: Vec<Vec<u32>> = members
            .iter()
            .filter(|_| rule == Duplicates::Mean)
            .map(|values| vec![0; values.len()])
            .collect();
        let marked: Vec<f64> =
            plan.options.missing.iter().filter_map(|mark| mark.parse().ok()).collect();
        for Dated { position, group, index } in dated_rows(plan) {
            let period = (index - self.spans[group].start) as usize;
            match (std::mem::replace(&mut taken_by[group][period], position as u32), rule) {
                (NO_ROW, _) | (_, Duplicates::Last | Duplicates::Sum | Duplicates::Mean) => {}
                (_, Duplicates::First) => continue,
                (earlier, Duplicates::Refuse) => {
                    return Err(duplicates::refusal(plan, [earlier as usize, position], index));
                }
            }
            for (k, source) in plan.sources.iter().enumerate() {
                let member = group * self.width + source.member;
                let at = period + source.offset as usize;
                let value = self.value(plan.table.row(position), k);
                let Some(value) =
                    value.filter(|value| !marked.contains(value) && keeps(member, *value))
                else {
                    continue;
                };
                let earlier = members[member][at];
                members[member][at] =
                    if rule.combines() && !earlier.is_nan() { earlier + value } else { value };
                if let Some(counts) = counts.get_mut(member) {
                    counts[at] += 1;
                }
            }
        }
        for (values, counts) in members.iter_mut().zip(counts) {
            values.iter_mut().zip(counts).for_each(|(sum, count)| *sum /= f64::from(count));
        }
        Ok(members)
    }

    fn value(&self, row: usize, source: usize) -> Option<f64> {
        let plan = self.plan;
        let column = self.plan.sources[source].column;
        match columns::reading(plan.table, row, column, plan.options) {
            Reading::Dash => (plan.options.dash_is_zero == Some(true)).then_some(0.0),
            reading
                if self.has_percent_of_fractions[source]
                    && plan.table.view.cell(row, column).contains('%') =>
            {
                // Moving the point gives the very number that the spreadsheet would hold.
                format!("{}e-2", reading.under(plan.mark)?).parse().ok()
            }
            reading => reading.under(plan.mark),
        }
    }

    fn named(&self, members: Vec<Vec<f64>>, notes: &mut Notes) -> Result<Vec<Series>> {
        let plan = self.plan;
        let view = self.plan.table.view;
        let mut series = Vec::new();
        let mut empty = Vec::new();
        let mut names = HashSet::new();
        for (k, values) in members.into_iter().enumerate() {
            let group = k / self.width;
            let source = &plan.sources[k % self.width];
            let mut name = self.name(group, source);
            if values.iter().all(|value| value.is_nan()) {
                empty.push(format!("`{name}`"));
                continue;
            }
            if names.contains(&name) {
                let mut renamed = format!("{name} ({})", view.column_name(source.column));
                if names.contains(&renamed) {
                    renamed = format!(
                        "{name} ({})",
                        view.place(plan.table.row(plan.groups.firsts[group]), source.column)
                    );
                }
                if notes.cautions.len() < 10 {
                    notes.caution(format!(
                        "Two series are called `{name}`; the later is now `{renamed}`."
                    ));
                }
                name = renamed;
            }
            series.push(Series::new(
                Label::new(&name),
                plan.timeline.calendar,
                self.spans[group].start,
                &values,
            )?);
            names.insert(name);
        }
        if !empty.is_empty() {
            notes.tell(format!("Left out, without values: {}.", some_of(empty, 8)));
        }
        Ok(series)
    }

    fn name(&self, group: usize, source: &Source) -> String {
        let table = self.plan.table;
        let groups = &self.plan.groups;
        let is_grid = self.plan.sources.len() > self.width;
        let heading = match table.names[source.column].as_str() {
            _ if is_grid && !table.title.is_empty() => table.title.clone(),
            name if !name.is_empty() && !is_grid => name.into(),
            _ if self.width == 1 => "value".into(),
            _ => table.view.column_name(source.column).replace(' ', ""),
        };
        match groups.name(table, group) {
            key if key.is_empty() => heading,
            key if self.width == 1 => key,
            key => format!("{key} {heading}"),
        }
    }
}

fn refuse_span(plan: &Plan, periods: usize) -> Result<()> {
    let table = plan.table;
    let view = plan.table.view;
    let ends = [
        dated_rows(plan).min_by_key(|row| row.index),
        dated_rows(plan).max_by_key(|row| row.index),
    ];
    let [first, last] = ends.map(|end| {
        end.map_or(String::new(), |end| {
            format!(
                "{} ({})",
                Period::At(plan.timeline.calendar, end.index),
                view.row_name(table.row(end.position))
            )
        })
    });
    let bottom = table.rows.len() - 1;
    let ends_with_stray =
        !view.is_turned && ends.iter().flatten().any(|end| end.position == bottom);
    let first_read = plan.options.rows.as_ref().map_or(1, |rows| *rows.start());
    let without_last = ends_with_stray
        .then(|| Remedy::Rows { first: first_read, last: view.row_number(table.row(bottom)) - 1 });
    refuse!(
        "the dates run from {first} to {last}: {} periods for {} is past the limit",
        grouped(periods),
        counted(table.rows.len(), "row");
        "one of the two is probably mistyped, so correct it";
        "to leave out the last row" => without_last
    )
}

/// A spreadsheet holds 5.2% as 0.052, but as "5.2%" where it was typed as text. The sizes show which the
/// column's other numbers are.
fn has_percent_of_fractions(plan: &Plan, column: usize, notes: &mut Notes) -> bool {
    let table = plan.table;
    if table.view.sheet.separator.is_some() || plan.profiles[column].flagged.is_none() {
        return false;
    }
    let rows = || table.rows.iter().map(|&row| row as usize);
    let is_percent = |row: usize| table.view.cell(row, column).contains('%');
    let mean_size = |is_wanted: &dyn Fn(usize) -> bool| {
        let values = rows()
            .filter(|&row| is_wanted(row))
            .filter_map(|row| columns::reading(table, row, column, plan.options).under(plan.mark));
        let (sum, count) =
            values.fold((0.0, 0.0), |(sum, count), value| (sum + value.abs(), count + 1.0));
        (count > 0.0).then(|| sum / count)
    };

    let typed = mean_size(&|row| table.view.typed_cell(row, column).1);
    let (Some(typed), Some(percent), Some(row)) =
        (typed, mean_size(&is_percent), rows().find(|&row| is_percent(row)))
    else {
        return false;
    };
    let are_fractions = percent > 10.0 * typed || (typed < 0.1 && percent > typed);
    let reading = if are_fractions {
        "as fractions, like the numbers around them"
    } else {
        "without the sign, like the numbers around them"
    };
    notes.caution(format!(
        "Percentages that were typed as text, such as {}, were read {reading}.",
        table.quote(row, column)
    ));
    are_fractions
}
