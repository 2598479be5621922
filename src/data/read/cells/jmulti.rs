//! JMulTi's `.dat` files: perhaps a comment, then the first date as `<1972 Q2>`, the names and the values.

use super::Sheet;
use crate::base::budget::Budget;

use crate::base::error::{Result, bail};
use crate::data::read::values::number;
use crate::data::read::values::stamp::{self, Within};
use crate::data::{Calendar, Period};

/// `None` if the text is not of this form.
pub fn read(text: &str, budget: &Budget) -> Result<Option<Sheet>> {
    let commented = text.trim_start().strip_prefix("/*").and_then(|rest| rest.split_once("*/"));
    let (comment, body) = commented.unwrap_or(("", text));
    let tagged = body.trim_start().strip_prefix('<').and_then(|rest| rest.split_once('>'));
    let Some((tag, table)) = tagged else { return Ok(None) };
    let Some((calendar, first)) = first_date(tag.trim()) else { return Ok(None) };

    let mut sheet = Sheet::of_variables(budget);
    let line_of = |rest: &str| 1 + text[..text.len() - rest.len()].matches('\n').count();
    // The comment may state the sample, which the reading is checked against.
    sheet.push(comment, false)?;
    sheet.end_row(1, false);
    let lines =
        (line_of(table)..).zip(table.split('\n')).filter(|(_, line)| !line.trim().is_empty());
    let mut lines = lines.peekable();
    let Some(&(first_line, opening)) = lines.peek() else { bail!("the JMulTi file has no values") };
    let width = opening.split_whitespace().count();
    sheet.push("date", false)?;
    if !opening.split_whitespace().all(number::is_value) {
        opening.split_whitespace().try_for_each(|name| sheet.push(name, false))?;
        lines.next();
    }
    sheet.end_row(first_line, false);
    for (index, (number, line)) in (first..).zip(lines) {
        let count = line.split_whitespace().count();
        if count != width {
            bail!(
                "row {number} of the JMulTi file has {count} values for {width} variables";
                "write NaN for each missing value"
            );
        }
        let year = calendar.cycle(index);
        let season = calendar.season(index) + 1;
        let date = match calendar.frequency() {
            1 => year.to_string(),
            2 => format!("{year}H{season}"),
            _ => Period::At(calendar, index).to_string(),
        };
        sheet.push(&date, false)?;
        line.split_whitespace().try_for_each(|value| sheet.push(value, true))?;
        sheet.end_row(number, false);
    }
    Ok(Some(sheet))
}

fn first_date(tag: &str) -> Option<(Calendar, i64)> {
    let stamp = stamp::parse(tag).filter(|stamp| stamp.year >= 1000)?;
    let (frequency, season) =
        if stamp.within == Within::Year { (1, 1) } else { stamp.within.season()? };
    let calendar = Calendar::yearly(frequency.into()).ok()?;
    Some((calendar, calendar.index_of_season(stamp.year.into(), season.into())?))
}
