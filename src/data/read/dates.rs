//! Reads a column of dates and finds its frequency.

use jiff::civil::Date;

use crate::data::{Calendar, Period};
use crate::error::{Result, bail};

/// Reads `1992Q1`, `1992M3`, `1992-03`, `1992-03-31` and `1992`.
pub fn parse(cell: &str) -> Option<Period> {
    let year = cell.get(..4).filter(|year| year.bytes().all(|byte| byte.is_ascii_digit()))?;
    match &cell.as_bytes()[4..] {
        [] => Some(Period::At(Calendar::yearly(1).ok()?, year.parse().ok()?)),
        [b'-', b'0'..=b'9', b'0'..=b'9'] => Period::from_literal(&cell.replace('-', "M")).ok(),
        [b'-', ..] => Period::from_iso(cell).ok(),
        _ => Period::from_literal(cell).ok(),
    }
}

/// The calendar of the dates, and the index of each in it.
pub fn place(stamps: &[Period]) -> Result<(Calendar, Vec<i64>)> {
    let dates: Option<Vec<Date>> = stamps.iter().map(|stamp| stamp.date()).collect();
    if let Some(dates) = dates {
        let calendar = calendar_of(&dates)?;
        let indices = dates.iter().filter_map(|&date| calendar.index_of_date(date));
        return Ok((calendar, indices.collect()));
    }
    let known = stamps.iter().find(|stamp| stamp.date().is_none()).unwrap_or(&stamps[0]);
    let calendar = known.calendar_for(None)?;
    let indices =
        stamps.iter().map(|stamp| stamp.index_in(calendar)).collect::<Result<Vec<_>>>()?;
    if calendar != Calendar::MONTHLY {
        return Ok((calendar, indices));
    }
    // Quarters and years are often dated by one of their months.
    let months = month_step(&indices);
    Ok((
        Calendar::yearly(12 / months as usize)?,
        indices.iter().map(|index| index / months).collect(),
    ))
}

/// The longest usual step that all the months keep.
fn month_step(months: &[i64]) -> i64 {
    let is_kept = |step: &i64| months.iter().all(|month| (month - months[0]) % step == 0);
    [12, 6, 3].into_iter().find(is_kept).filter(|_| months.len() > 1).unwrap_or(1)
}

fn calendar_of(dates: &[Date]) -> Result<Calendar> {
    let mut sorted = dates.to_vec();
    sorted.sort();
    sorted.dedup();
    let mut gaps: Vec<i64> =
        sorted.windows(2).map(|pair| pair[1].duration_since(pair[0]).as_hours() / 24).collect();
    gaps.sort_unstable();
    let Some(&usual_gap) = gaps.get(gaps.len().saturating_sub(1) / 2) else {
        bail!("one date does not tell the frequency"; "write it like 1992Q1 or 1992M3");
    };
    let all_fit =
        |calendar: Calendar| sorted.iter().all(|&date| calendar.index_of_date(date).is_some());
    match usual_gap {
        1 if sorted.len() > 5 && all_fit(Calendar::WEEKDAYS) => Ok(Calendar::WEEKDAYS),
        1 => Ok(Calendar::DAILY),
        7 if all_fit(Calendar::weekly(sorted[0])) => Ok(Calendar::weekly(sorted[0])),
        28.. => {
            let months = sorted.iter().filter_map(|&date| Calendar::MONTHLY.index_of_date(date));
            Calendar::yearly(12 / month_step(&months.collect::<Vec<_>>()) as usize)
        }
        _ => bail!(
            "the dates are not daily, weekly, monthly, quarterly or annual: most are {usual_gap} days apart";
            "weekly dates must all fall on the same day of the week"
        ),
    }
}
