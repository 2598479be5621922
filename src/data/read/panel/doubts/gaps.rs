//! Gaps that come back every year or every week, which is how misread dates show.

use std::collections::BTreeSet;

use crate::base::words::some_of;
use crate::data::read::layout::Axis;
use crate::data::read::panel::plan::Plan;
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::values::stamp::Within;
use crate::data::read::{DateOrder, Notes};
use crate::data::{Calendar, Panel, Series};

/// Quarters that are taken for months, and months that are taken for days, all end by April.
const MONTHS_OF_A_MISREADING: usize = 4;

pub fn check(plan: &Plan, panel: &Panel, notes: &mut Notes) -> Result<()> {
    let calendar = panel.calendar();
    if plan.options.frequency.is_some() || calendar.frequency() == 1 {
        return Ok(());
    }
    // Days and weeks are judged by the months that they fall in.
    let year = if calendar.has_days() { Calendar::MONTHLY } else { calendar };
    let in_year = |index: i64| {
        calendar.date(index).and_then(|date| year.index_of_date(date)).unwrap_or(index)
    };
    if let Some(missed) = missed_by_most(panel, year, &in_year) {
        let names = some_of(missed.iter().map(|&season| year.season_name(season)), 8);
        let ends_early = |index: &i64| year.season(in_year(*index)) < MONTHS_OF_A_MISREADING;
        let names_months = match &plan.table.axis {
            Axis::Grid(grid) => grid.names_months || grid.seasons.len() > MONTHS_OF_A_MISREADING,
            _ => matches!(plan.table.stamps[0].within, Within::Months { .. }),
        };
        // Where the other months have rows too, as in a saved table, they are only empty.
        let table = plan.table;
        let count = plan.table.rows.len();
        let has_empty_rows = table.row(count - 1) - table.row(0) >= 3 * count / 2;
        if year.frequency() == 12
            && !names_months
            && !has_empty_rows
            && plan.timeline.indices.iter().flatten().all(ends_early)
        {
            refuse!(
                "read as {} data, no year has a date in {names}, so the dates may have been \
                 misread",
                calendar.adjective();
                "check how they are written";
                "if day and month are the other way round" =>
                    [DateOrder::DayFirst, DateOrder::MonthFirst].map(Remedy::Dates),
                "if the data does end so early each year" =>
                    [Remedy::Frequency(calendar.frequency())]
            );
        }
        notes.caution(format!(
            "Most series have no value in {names} of any year; check that the dates and keys \
             were read as meant."
        ));
    }
    if calendar.cycle_name() == "week"
        && let Some(missed) = missed_by_most(panel, calendar, &|index| index)
    {
        let days = some_of(missed.iter().map(|&day| calendar.season_name(day)), 7);
        let remedy =
            if missed.iter().eq(&[6]) { "; `frequency 6` gives a week of six days" } else { "" };
        notes.caution(format!(
            "Most series have no value on any {days}, so every week has a gap{remedy}."
        ));
    }
    Ok(())
}

/// The seasons of `cycle` that one series passes twice without a value, if most series have such seasons.
/// `place` gives an observation's index in that cycle.
fn missed_by_most(
    panel: &Panel,
    cycle: Calendar,
    place: &dyn Fn(i64) -> i64,
) -> Option<BTreeSet<usize>> {
    let missed = |y: &Series| {
        y.gaps().next()?;
        let first = place(y.indices().start);
        let last = place(y.indices().end - 1);
        let mut passes = vec![0; cycle.frequency()];
        (first..=last)
            .take(2 * cycle.frequency())
            .for_each(|index| passes[cycle.season(index)] += 1);
        for (index, _) in y.indices().zip(y.values()).filter(|(_, value)| !value.is_nan()) {
            passes[cycle.season(place(index))] = 0;
        }
        Some((0..cycle.frequency()).filter(|&season| passes[season] > 1).collect::<BTreeSet<_>>())
            .filter(|missed| !missed.is_empty())
    };
    let mut each: Vec<BTreeSet<usize>> = panel.members().iter().filter_map(missed).collect();
    (2 * each.len() > panel.members().len()).then(|| each.swap_remove(0))
}
