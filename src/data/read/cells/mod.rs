//! From bytes to sheets of cells.

mod delimited;
mod encoding;
mod gretl;
mod sheet;
mod workbook;

pub use sheet::{Sheet, View};

use super::{Notes, ReadOptions};
use crate::error::{Result, bail};
use crate::{files, limits};

pub enum Contents {
    Sheets(Vec<Sheet>),
    /// JSON, which only `save` writes.
    Saved(String),
}

pub fn read(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Contents> {
    let unpacked;
    let bytes = match bytes {
        [0x1f, 0x8b, ..] => {
            unpacked = files::read_all(
                flate2::read::MultiGzDecoder::new(bytes),
                limits::DATA_FILE_BYTES,
                "the unpacked file",
                &options.budget,
            )?;
            &unpacked
        }
        _ => bytes,
    };
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        return workbook::read(bytes, options).map(Contents::Sheets);
    }
    if options.sheet.is_some() {
        bail!("this is not a workbook, so it has no sheets"; "leave `sheet` out");
    }
    let text = encoding::decode(bytes, options.encoding.as_deref(), notes)?;
    let opening: String = text.trim_start().chars().take(2000).collect();
    Ok(Contents::Sheets(vec![match opening.chars().next() {
        Some('{') if opening[1..].trim_start().starts_with('"') => {
            return Ok(Contents::Saved(text.into_owned()));
        }
        Some('<') if opening.contains("<gretldata") => gretl::read(&text)?,
        Some('<')
            if ["<?xml", "<html", "<!doctype"]
                .iter()
                .any(|tag| opening.to_lowercase().starts_with(tag)) =>
        {
            bail!("this is a web page or XML, not a table"; "the download may have failed; ask for CSV or Excel")
        }
        _ => delimited::read(&text, options, notes)?,
    }]))
}
