//! From bytes to sheets of cells.

mod delimited;
mod encoding;
mod gretl;
mod jmulti;
mod open_document;
mod separator;
mod sheet;
mod split;
mod stata;
mod workbook;

pub use sheet::{Sheet, View};

use super::{Notes, ReadOptions, saved};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::{Panel, files};

pub enum Contents {
    Sheets(Vec<Sheet>),
    /// A table that `save` wrote and that is unchanged, so that it needs no guessing.
    SavedCsv(Panel),
    SavedJson(Panel),
}

pub fn read(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Contents> {
    let budget = &options.budget;
    let unpacked = match bytes {
        [0x1f, 0x8b, ..] => {
            let unpacking = flate2::read::MultiGzDecoder::new(bytes);
            Some(files::read_all(unpacking, limits::DATA_FILE_BYTES, "the unpacked file", budget)?)
        }
        _ => None,
    };
    let bytes = unpacked.as_deref().unwrap_or(bytes);
    if workbook::is_one(bytes) {
        return workbook::read(bytes, options, notes).map(Contents::Sheets);
    }
    if options.sheet.is_some() {
        bail!("this is not a workbook, so it has no sheets"; "leave `sheet` out");
    }
    if stata::is_one(bytes) {
        return Ok(Contents::Sheets(vec![stata::read(bytes, options)?]));
    }
    let text = encoding::decode(bytes, options, notes)?;
    if options.leave_table_alone()
        && let Some(panel) = saved::read_csv(&text, budget)?
    {
        return Ok(Contents::SavedCsv(panel));
    }
    let opening: String = text.trim_start().chars().take(2000).collect();
    let is_markup =
        ["<?xml", "<html", "<!doctype"].iter().any(|tag| opening.to_lowercase().starts_with(tag));
    let sheet = match opening.chars().next() {
        Some('{') if opening[1..].trim_start().starts_with('"') => {
            return saved::read_json(&text, budget).map(Contents::SavedJson);
        }
        Some('<') if opening.contains("<gretldata") => gretl::read(&text, budget)?,
        _ if is_markup => {
            bail!(
                "this is a web page or XML, not a table";
                "the download may have failed; ask for CSV or Excel"
            )
        }
        _ => match jmulti::read(&text, budget)? {
            Some(sheet) => sheet,
            None => delimited::read(&text, options, notes)?,
        },
    };
    Ok(Contents::Sheets(vec![sheet]))
}
