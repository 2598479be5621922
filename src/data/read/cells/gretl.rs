//! gretl's `.gdt` files: XML with a frequency, a first date, variables and observations.

use roxmltree::{Document, ParsingOptions};

use super::Sheet;
use crate::data::read::saved::calendar_heading;
use crate::data::{Calendar, Period};
use crate::error::{Error, Result, bail};

pub fn read(text: &str) -> Result<Sheet> {
    let document = Document::parse_with_options(
        text.trim_start(),
        ParsingOptions { allow_dtd: true, ..Default::default() },
    )
    .map_err(|error| Error::new(format!("the gretl file cannot be read: {error}")))?;
    let root = document.root_element();
    let attribute = |name| root.attribute(name).unwrap_or("");
    if attribute("type").starts_with("stacked") || root.has_attribute("binary") {
        bail!("this gretl file holds a panel, or keeps its values in another file"; "in gretl, export it as CSV");
    }
    let tagged = |tag| root.descendants().filter(move |node| node.has_tag_name(tag));
    let frequency = attribute("frequency").trim_start_matches("special:").parse().unwrap_or(1);
    let start = (attribute("type") == "time-series")
        .then(|| first_date(attribute("startobs"), frequency))
        .transpose()?;
    let mut sheet = Sheet::default();
    let heading = start.map(|(calendar, index)| calendar_heading(calendar, index));
    let names: Vec<&str> =
        tagged("variable").map(|variable| variable.attribute("name").unwrap_or("")).collect();
    heading
        .iter()
        .map(String::as_str)
        .chain(names.iter().copied())
        .try_for_each(|name| sheet.push(name, false))?;
    sheet.end_row(1, false);
    for (number, observation) in tagged("obs").enumerate() {
        if let Some((calendar, first)) = start {
            // Daily data that skips holidays carries its own dates.
            let own = observation.attribute("label").filter(|_| calendar.has_days());
            sheet.push(
                &own.map_or_else(
                    || Period::At(calendar, first + number as i64).to_string(),
                    String::from,
                ),
                false,
            )?;
        }
        let values: Vec<&str> = observation.text().unwrap_or("").split_whitespace().collect();
        if values.len() != names.len() {
            bail!(
                "observation {} of the gretl file has {} values for {} variables",
                number + 1,
                values.len(),
                names.len()
            );
        }
        values.into_iter().try_for_each(|value| sheet.push(value, value != "NA"))?;
        sheet.end_row(number + 2, false);
    }
    Ok(sheet)
}

fn first_date(text: &str, frequency: usize) -> Result<(Calendar, i64)> {
    let (year, season) = text.split_once([':', '.']).unwrap_or((text, "1"));
    let start = match (year.parse::<i32>(), season.parse()) {
        (Ok(year), Ok(season)) => Period::Numbered { year: year.into(), season },
        _ => Period::from_iso(&text.replace('/', "-"))?,
    };
    // A six-day week becomes seven days with Sundays missing.
    let calendar = start.calendar_for(Some(if start.date().is_some() && frequency == 6 {
        7
    } else {
        frequency
    }))?;
    Ok((calendar, start.index_in(calendar)?))
}
