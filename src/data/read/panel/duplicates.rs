//! Why a series has two values for one date, and what could be done about it.

use std::collections::HashSet;

use super::plan::Plan;
use crate::data::Period;
use crate::data::read::Duplicates;
use crate::data::read::layout::Axis;
use crate::data::read::refusal::{Refusal, Remedy};
use crate::data::read::values::vocabulary;

const MOST_COLUMNS_OFFERED: usize = 3;

/// The rows at these two positions are of one series, and both dated `index`.
pub fn refusal(plan: &Plan, [earlier, later]: [usize; 2], index: i64) -> Refusal {
    let table = plan.table;
    let view = plan.table.view;
    let fact = format!(
        "{} and {} are both dated {} (in {})",
        view.row_name(table.row(earlier)),
        view.row_name(table.row(later)),
        Period::At(plan.timeline.calendar, index),
        table.column_in_words(table.axis.columns()[0])
    );
    let combining = |refusal: Refusal| {
        refusal.offer(
            "to total or average the rows of each date",
            [Duplicates::Sum, Duplicates::Mean].map(Remedy::Duplicates),
        )
    };
    if plan.clocks.get(earlier) != plan.clocks.get(later) {
        return combining(Refusal::new(format!(
            "{fact}, at different times, and hours are not read"
        )));
    }
    let repeats = repeated_rows(plan);
    let is_copy = plan.values.iter().all(|&column| {
        view.cell(table.row(earlier), column) == view.cell(table.row(later), column)
    });
    // Where many dates repeat, keeping one row of each would mix different series.
    if repeats <= 2 || 10 * repeats <= table.rows.len() || is_copy {
        let keeping = [Duplicates::First, Duplicates::Last].map(Remedy::Duplicates);
        return Refusal::new(fact).hint("correct one").offer("to keep one of each pair", keeping);
    }
    let differs = |&column: &usize| {
        let profile = &plan.profiles[column];
        let is_like_key = !profile.has_fractions
            && !vocabulary::names_flag(&table.names[column])
            && plan.values != [column];
        is_like_key && view.cell(table.row(earlier), column) != view.cell(table.row(later), column)
    };
    let is_coarse = |&column: &usize| {
        3 * table.cells(column).collect::<HashSet<_>>().len() <= 2 * table.rows.len()
    };
    let time = table.axis.columns();
    let columns = (0..view.columns())
        .filter(|column| !time.contains(column))
        .filter(differs)
        .filter(is_coarse);
    let numbers: Vec<usize> =
        columns.take(MOST_COLUMNS_OFFERED).map(|column| view.column_number(column)).collect();
    let is_annual = plan.timeline.calendar.frequency() == 1
        && matches!(table.axis, Axis::Dates(_))
        && !view.is_turned;
    let as_seasons = numbers
        .iter()
        .filter(|_| is_annual)
        .map(|&season| Remedy::Time(vec![view.column_number(time[0]), season]));
    let refusal = Refusal::new(format!("{fact}, and no column was found to tell the series apart"))
        .offer("if a column holds the seasons", as_seasons)
        .offer("if one names the series", numbers.iter().copied().map(Remedy::Key));
    combining(refusal)
}

fn repeated_rows(plan: &Plan) -> usize {
    let mut seen = HashSet::new();
    let dated =
        plan.groups.of_row.iter().zip(&plan.timeline.indices).filter(|(_, index)| index.is_some());
    dated.filter(|&place| !seen.insert(place)).count()
}
