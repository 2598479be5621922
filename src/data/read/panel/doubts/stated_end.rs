//! A last date that the lines above the data state, and that the data does not reach or goes past.

use crate::base::words::shortened;
use crate::data::read::Notes;
use crate::data::read::layout::SEARCHED;
use crate::data::read::panel::plan::Plan;
use crate::data::read::values::stamp::{self, Form, Stamp, Within, ranges};
use crate::data::read::values::vocabulary;
use crate::data::{Calendar, Period};

const LONGEST_LINE: usize = 300;

pub fn check(plan: &Plan, notes: &mut Notes) {
    let table = plan.table;
    let calendar = plan.timeline.calendar;
    let last = plan.timeline.indices.iter().flatten().max();
    let Some(&last) = last.filter(|_| !table.axis.is_grid() && plan.options.rows.is_none()) else {
        return;
    };
    // Titles stand above the table whichever way time runs.
    let view = if table.view.is_turned { table.view.turned() } else { table.view };
    let top =
        if table.view.is_turned { plan.values.first().copied().unwrap_or(0) } else { table.row(0) };
    for row in 0..top.min(SEARCHED) {
        let cells: Vec<&str> = view.filled(row).take(SEARCHED).collect();
        let text = cells.join(" ");
        let stated = match cells.split_first() {
            Some((label, dates)) if vocabulary::names_end(label) => dates
                .iter()
                .filter_map(|cell| index_of(cell, calendar))
                .max()
                .filter(|&end| end > last),
            _ => text
                .lines()
                .filter(|line| line.len() <= LONGEST_LINE)
                .find_map(|line| end_of_sample(line, calendar)),
        };
        if let Some(end) = stated.filter(|&end| end != last) {
            notes.caution(format!(
                "The file gives {} as its last date ({}: `{}`), but its rows end at {}; it may \
                 be cut short or misdated.",
                Period::At(calendar, end),
                view.row_name(row),
                shortened(text.trim().lines().next().unwrap_or(""), 50),
                Period::At(calendar, last)
            ));
            return;
        }
    }
}

/// The end of a span of over a year, such as "1972Q2 to 1998Q4", somewhere in the line.
fn end_of_sample(line: &str, calendar: Calendar) -> Option<i64> {
    // A base period is written the same way.
    if ["=", "relative", "base", "anomal"].iter().any(|sign| line.to_lowercase().contains(sign)) {
        return None;
    }
    ranges::halves(line).find_map(|(before, after)| {
        let before: Vec<&str> = before.split(' ').collect();
        let after: Vec<&str> = after.split(' ').collect();
        let date = |words: &[&str]| {
            index_of(words.join(" ").trim_matches(['(', ')', ',', '.', ';']), calendar)
        };
        let start =
            (1..=before.len().min(2)).find_map(|count| date(&before[before.len() - count..]))?;
        let end = (1..=after.len().min(2)).find_map(|count| date(&after[..count]))?;
        (end - start > calendar.frequency() as i64).then_some(end)
    })
}

fn index_of(text: &str, calendar: Calendar) -> Option<i64> {
    let Stamp { year, within, .. } =
        stamp::parse(text).filter(|stamp| (1000..3000).contains(&stamp.year))?;
    let season = match within {
        Within::Day { month, day } => {
            return calendar
                .index_of_date(jiff::civil::Date::new(year as i16, month as i8, day as i8).ok()?);
        }
        Within::Numbered { season, form: Form::MonthLike } if calendar.frequency() == 12 => season,
        _ => {
            within
                .season()
                .filter(|&(frequency, _)| usize::from(frequency) == calendar.frequency())?
                .1
        }
    };
    calendar.index_of_season(year.into(), season.into())
}
