//! Annual series that may be the seasons of one.

use crate::data::Panel;
use crate::data::read::panel::plan::Plan;
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::values::{stamp, vocabulary};
use crate::data::read::{Layout, Notes};

/// This many names of seasons cannot be a coincidence, as M1, M2 and M3 can.
const FEWEST_SEASON_NAMES: usize = 6;

pub fn check(plan: &Plan, panel: &Panel, notes: &mut Notes) -> Result<()> {
    let table = plan.table;
    let options = plan.options;
    let is_spelt_out = options.layout.is_some()
        || options.frequency.is_some()
        || !options.key.is_empty()
        || !options.columns.is_empty();
    if panel.calendar().frequency() != 1 || is_spelt_out {
        return Ok(());
    }
    let names = || plan.values.iter().map(|&column| table.names[column].as_str());
    let as_series = if table.view.is_turned { Layout::Across } else { Layout::Wide };
    let seasons: Vec<&str> = names().filter(|name| stamp::season_label(name).is_some()).collect();
    if seasons.len() >= FEWEST_SEASON_NAMES {
        refuse!(
            "the table seems annual, but its series are called after seasons, such as `{}`, and \
             make no grid",
            seasons[0];
            "give each season one column, and each series its own rows";
            "to read them as annual series" => [Remedy::Layout(as_series)]
        );
    }
    let count = plan.values.len();
    if matches!(count, 12 | 13 | 52 | 53) || (matches!(count, 4 | 5) && names().all(str::is_empty))
    {
        let remedy = if count == 53 { "" } else { "; `layout grid` reads them so" };
        notes.caution(format!("These {count} annual series may be the seasons of one{remedy}."));
    }
    if let [key] = plan.groups.columns()[..] {
        let count = plan.groups.firsts.len();
        let is_numbered = (0..count).all(|group| {
            plan.groups.name(table, group).parse().is_ok_and(|number| (1..=count).contains(&number))
        });
        let is_like_seasons = matches!(count, 12 | 52 | 53) || (count == 4 && is_numbered);
        if is_like_seasons && !vocabulary::names_code(&table.names[key]) {
            let [year, season] =
                [table.axis.columns()[0], key].map(|column| table.view.column_number(column));
            let remedy = if is_numbered {
                format!("; `time [{year}, {season}]` reads them so")
            } else {
                String::new()
            };
            notes.caution(format!(
                "The {count} keys of these annual series, in {}, may be seasons{remedy}.",
                table.column_in_words(key)
            ));
        }
    }
    Ok(())
}
