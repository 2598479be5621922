//! Bundled datasets and users' files.

use std::path::Path;

use super::choices::{Clock, Dash, Search};
use super::{Arguments, Native};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::bundled::{DATASETS, Dataset};
use crate::data::read::{self, Place, ReadOptions};
use crate::data::{Panel, Period};
use crate::value::Value;

pub const NATIVES: &[Native] = &[
    ("dataset", |args| Ok(Dataset::find(args.subject()?)?.panel()?.into())),
    ("datasets", datasets),
    ("load", adapter),
];

/// Reads the `bytes` of the file at `path`, and also gives the warnings. The path `-` is standard input.
pub fn load(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<(Panel, Vec<String>)> {
    let name =
        if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy() };
    let (panel, notes) = read::read(bytes, options).map_err(|error| error.within(&name))?;
    Ok((panel, notes.cautions.iter().map(|caution| format!("{name}: {caution}")).collect()))
}

fn adapter(args: &Arguments) -> Result<Value> {
    let path = match args.subject()? {
        "-" => "-".into(),
        relative => args.folder.join(relative),
    };
    let options = options(args)?;
    let (panel, warnings) = load(&path, &args.host.read(&path, false)?, &options)?;
    warnings.into_iter().for_each(|warning| args.warn(warning));
    Ok(panel.into())
}

fn places(args: &Arguments, name: &str) -> Result<Vec<Place>> {
    let given: &Value = args.get(name)?;
    let place = |value: &Value| match value {
        Value::Text(text) => Some(Ok(Place::Named(text.to_string()))),
        &Value::Int(number) if number > 0 => Some(Ok(Place::Numbered(number as usize))),
        Value::Int(number) => {
            Some((|| bail!("`{name}` counts from 1, so it cannot be {number}"))())
        }
        _ => None,
    };
    given
        .get::<&[Value]>()
        .unwrap_or(std::slice::from_ref(given))
        .iter()
        .filter_map(place)
        .collect()
}

fn options(args: &Arguments) -> Result<ReadOptions> {
    let separator = match args.get::<Option<&str>>("separator")?.map(str::as_bytes) {
        None => None,
        Some(&[byte]) if !b"\"\n\r".contains(&byte) => Some(byte),
        Some(_) => {
            bail!(
                "`separator` is one plain character";
                "write \",\", \";\", \"\\t\" for tabs, or \" \" for any run of blanks"
            )
        }
    };
    let rows = match args.get::<&Value>("rows")? {
        Value::Range(ends) => {
            Some(ends[0].unwrap_or(1).max(0) as usize..=ends[1].unwrap_or(i64::MAX).max(0) as usize)
        }
        _ => None,
    };
    Ok(ReadOptions {
        sheet: places(args, "sheet")?.pop(),
        encoding: args.get::<Option<&str>>("encoding")?.map(String::from),
        separator,
        decimal: args.choice("decimal")?,
        rows,
        layout: args.choice("layout")?,
        header: match args.optional_choice("header")? {
            Some(Search::Auto) => None,
            Some(Search::Off) => Some(0),
            None => Some(args.count("header", 1..=limits::CELLS)?),
        },
        time: places(args, "time")?,
        key: places(args, "key")?,
        columns: places(args, "columns")?,
        date_order: args.choice("dates")?,
        first_year: args.optional_count("first_year", 1000..=9000)?.map(|year| year as i32),
        frequency: args.optional_count("frequency", 1..=limits::FREQUENCY)?,
        start: args.get("start")?,
        year_starts: args.optional_count("year_starts", 1..=limits::FREQUENCY)?,
        missing: args.get::<Vec<&str>>("missing")?.into_iter().map(String::from).collect(),
        dash_is_zero: args.choice::<Option<Dash>>("dash")?.map(|dash| match dash {
            Dash::Zero => true,
            Dash::Missing => false,
        }),
        duplicates: args.choice("duplicates")?,
        fiscal_years: args.choice("fiscal_years")?,
        keeps_codes: args.choice::<Search>("missing_codes")? == Search::Off,
        are_local_midnights: args
            .choice::<Option<Clock>>("clock")?
            .map(|clock| clock == Clock::LocalMidnight),
        budget: args.budget().clone(),
    })
}

fn datasets(_: &Arguments) -> Result<Value> {
    let describe = |dataset: &Dataset| {
        let panel = dataset.panel()?;
        let date = |index| Period::At(panel.calendar(), index).to_string().into();
        Ok(Value::record([
            ("name", dataset.name.into()),
            ("description", dataset.description.into()),
            ("start", date(panel.indices().start)),
            ("end", date(panel.indices().end - 1)),
            ("source", dataset.credit().into()),
        ]))
    };
    Ok(DATASETS.iter().map(describe).collect::<Result<Vec<_>>>()?.into())
}
