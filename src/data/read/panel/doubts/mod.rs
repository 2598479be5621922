//! Checks a finished reading against what data is like. What is implausible is refused, and what is only
//! odd draws a warning that names the cause.

mod annual;
mod gaps;
mod stated_end;

use crate::data::read::Notes;
use crate::data::read::layout::{Axis, tells_calendar};
use crate::data::read::panel::plan::Plan;
use crate::data::read::refusal::Result;
use crate::data::read::values::{stamp, vocabulary};
use crate::data::{Panel, Period};

/// Thailand counts 543 years more.
const BUDDHIST_YEARS: std::ops::Range<i64> = 2450..2650;

pub fn check(plan: &Plan, panel: &Panel, notes: &mut Notes) -> Result<()> {
    if tells_calendar(plan.table.view) {
        return Ok(());
    }
    stated_end::check(plan, notes);
    if plan.table.axis == Axis::Undated {
        return Ok(());
    }
    annual::check(plan, panel, notes)?;
    gaps::check(plan, panel, notes)?;
    check_years(plan, panel, notes);
    Ok(())
}

/// Years in a column or in the names, where the dates say otherwise.
fn check_years(plan: &Plan, panel: &Panel, notes: &mut Notes) {
    let table = plan.table;
    let calendar = panel.calendar();
    let [first, last] = [panel.indices().start, panel.indices().end - 1]
        .map(|index| Period::At(calendar, index).year());
    if BUDDHIST_YEARS.contains(&first) && BUDDHIST_YEARS.contains(&last) {
        notes.caution(format!(
            "The years run from {first} to {last}, and may be those of the Buddhist era, which \
             are 543 higher."
        ));
    }
    // Seasons without a year take that of the row above, which is wrong if the years are totals below them.
    if let ([.., before, total], Axis::Dates(column)) = (&table.stamps[..], &table.axis)
        && total.within == stamp::Within::Year
        && total.year == before.year + 1
        && stamp::season_label(table.view.cell(table.row(table.rows.len() - 2), *column)).is_some()
    {
        notes.caution(format!(
            "Each season has the year of the row above it; if the years are totals below their \
             seasons, as {} suggests, the dates are a year early.",
            total.year
        ));
    }
    let names = panel.names();
    if first == last && names.len() > 2 && names.iter().all(|name| stamp::year(name).is_some()) {
        notes.caution(format!(
            "The series are called after years, but all the dates lie in {first}; the file may \
             hold one series, year by year."
        ));
    }
    if !plan.options.time.is_empty() {
        return;
    }
    let time = table.axis.columns();
    let counts_other_years = |&column: &usize| {
        let years = table
            .cells(column)
            .map(|cell| cell.parse::<i64>().ok().filter(|year| (1800..2200).contains(year)));
        let Some(years) = years.collect::<Option<Vec<i64>>>() else { return false };
        let steps =
            |size: i64| years.windows(2).filter(|pair| (pair[1] - pair[0]).abs() == size).count();
        // A year stays for several rows, unless the heading says what these are.
        let is_like_years = vocabulary::names_time(&table.names[column])
            || (steps(0) >= 2 * steps(1) && steps(0) + steps(1) + 1 == years.len());
        let differs = |(year, index): (&i64, &Option<i64>)| {
            index.is_some_and(|index| (Period::At(calendar, index).year() - year).abs() > 1)
        };
        is_like_years && steps(1) > 0 && years.iter().zip(&plan.timeline.indices).any(differs)
    };
    if let Some(column) =
        (0..table.view.columns()).filter(|column| !time.contains(column)).find(counts_other_years)
    {
        notes.caution(format!(
            "The years in {} are not those of the dates in {}; `time` chooses the dates.",
            table.column_in_words(column),
            table.column_in_words(time[0])
        ));
    }
}
