//! gretl's `.gdt` files: XML with a frequency, a first date, variables and observations.

use roxmltree::{Document, Node, ParsingOptions};

use super::Sheet;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::data::read::saved::calendar_heading;
use crate::data::{Calendar, Period};

/// gretl's frequency for an observation every ten years.
const DECENNIAL: usize = 10;
/// About what the tree of XML takes for each tag.
const BYTES_A_TAG: usize = 128;

pub fn read(text: &str, budget: &Budget) -> Result<Sheet> {
    budget.require(text.matches('<').count() * BYTES_A_TAG)?;
    let document = Document::parse_with_options(
        text.trim_start(),
        ParsingOptions { allow_dtd: true, ..Default::default() },
    )
    .map_err(|error| Error::new(format!("the gretl file cannot be read: {error}")))?;
    let root = document.root_element();
    let kind = root.attribute("type").unwrap_or("");
    if kind.starts_with("stacked") || root.has_attribute("binary") {
        bail!(
            "this gretl file holds a panel, or keeps its values in another file";
            "in gretl, export it as CSV"
        );
    }
    let tagged = |tag| root.descendants().filter(move |node| node.has_tag_name(tag));
    let dates = (kind == "time-series").then(|| Dates::new(root)).transpose()?;
    let names: Vec<&str> =
        tagged("variable").map(|variable| variable.attribute("name").unwrap_or("")).collect();
    let texts: Vec<Vec<&str>> = names.iter().map(|name| texts_of(name, root)).collect();

    let mut sheet = Sheet::of_variables(budget);
    if let Some(dates) = &dates {
        sheet.push(&calendar_heading(dates.calendar, dates.first), false)?;
    }
    names.iter().try_for_each(|name| sheet.push(name, false))?;
    sheet.end_row(1, false);
    let mut last_counted = None;
    for (number, observation) in tagged("obs").enumerate() {
        if let Some(dates) = &dates {
            // Daily data that skips holidays carries its own dates.
            let label = observation.attribute("label").filter(|_| dates.calendar.has_days());
            let index = dates.first + dates.step * number as i64;
            last_counted = label.is_none().then_some(index);
            sheet.push(
                &label.map_or_else(|| Period::At(dates.calendar, index).to_string(), String::from),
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
        for (value, texts) in values.into_iter().zip(&texts) {
            let code = value.parse::<usize>().ok().and_then(|code| code.checked_sub(1));
            match code.and_then(|code| texts.get(code)) {
                // The quotes keep a text such as 2020 from passing for a number.
                Some(text) => sheet.push(&format!("\"{text}\""), false)?,
                None => sheet.push(value, value != "NA")?,
            }
        }
        sheet.end_row(number + 2, false);
    }
    if let (Some(dates), Some(last)) = (dates, last_counted) {
        dates.require_end(last, root.attribute("endobs").unwrap_or(""))?;
    }
    Ok(sheet)
}

/// A text series is kept as codes from 1, and these are what they stand for.
fn texts_of<'a>(name: &str, root: Node<'a, '_>) -> Vec<&'a str> {
    let tables = root.children().filter(|node| node.has_tag_name("string-tables"));
    let table = tables
        .flat_map(|tables| tables.children())
        .find(|table| table.attribute("owner") == Some(name));
    table.and_then(|table| table.text()).unwrap_or("").split('"').skip(1).step_by(2).collect()
}

struct Dates {
    calendar: Calendar,
    first: i64,
    /// The periods from one observation to the next.
    step: i64,
}

fn period(text: &str) -> Result<Period> {
    let (year, season) = text.split_once([':', '.']).unwrap_or((text, "1"));
    match (year.parse::<i32>(), season.parse()) {
        (Ok(year), Ok(season)) => Ok(Period::Numbered { year: year.into(), season }),
        _ => Period::from_iso(&text.replace('/', "-")),
    }
}

impl Dates {
    fn new(root: Node) -> Result<Self> {
        let attribute = |name| root.attribute(name).unwrap_or("");
        let is_decennial = attribute("frequency") == DECENNIAL.to_string()
            && attribute("startobs").parse::<u16>().is_ok_and(|year| year >= 1000);
        let (frequency, step) = match attribute("frequency").trim_start_matches("special:").parse()
        {
            _ if is_decennial => (1, DECENNIAL as i64),
            frequency => (frequency.unwrap_or(1), 1),
        };
        let start = period(attribute("startobs"))?;
        let calendar = start.calendar_for(Some(frequency))?;
        Ok(Self { calendar, first: start.index_in(calendar)?, step })
    }

    fn require_end(&self, last: i64, stated: &str) -> Result<()> {
        let Ok(end) = period(stated) else { return Ok(()) };
        if end.index_in(self.calendar) != Ok(last) {
            bail!(
                "the gretl file says that it ends at {stated}, but its observations end at {}",
                Period::At(self.calendar, last);
                "in gretl, export it as CSV with its dates"
            );
        }
        Ok(())
    }
}
