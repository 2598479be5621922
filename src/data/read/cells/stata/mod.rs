//! Stata's `.dta` files, from Stata 7 on. The crates for them allocate whatever length a damaged file
//! states, which the memory limit cannot allow.

mod bytes;
mod layout;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use encoding_rs::{Encoding, WINDOWS_1252};
use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::Sheet;
use crate::base::error::{Result, bail};
use crate::data::read::ReadOptions;
use crate::data::read::values::stamp::Epoch;
use bytes::Bytes;
use layout::{File, Storage, Variable, until_zero};

/// Stata counts every kind of date from here.
const EPOCH: DateTime = DateTime::constant(1960, 1, 1, 0, 0, 0, 0);

pub fn is_one(bytes: &[u8]) -> bool {
    matches!(bytes, [110 | 111 | 113..=115, 1 | 2, 1, 0, ..]) || bytes.starts_with(b"<stata_dta>")
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Sheet> {
    let file = if bytes[0] == b'<' { File::tagged(bytes)? } else { File::untagged(bytes)? };
    if file.variables.is_empty() {
        bail!("the Stata file has no variables");
    }
    // Before Stata 14 a file does not say how its text is encoded.
    let legacy = options.encoding.as_ref().and_then(|label| Encoding::for_label(label.as_bytes()));
    let text = |bytes| decoded(bytes, legacy.unwrap_or(WINDOWS_1252));
    let mut sheet = Sheet::of_variables(&options.budget);
    // R writes its dates without a format.
    sheet.epoch = Epoch::Stata;
    file.variables.iter().try_for_each(|variable| sheet.push(&text(variable.name), false))?;
    sheet.end_row(1, false);
    let labels = naming_labels(&file)?;
    let mut records = file.records;
    for row in 2..file.observations + 2 {
        for (variable, labels) in file.variables.iter().zip(&labels) {
            if let Storage::Text(length) = variable.storage {
                sheet.push(&text(until_zero(records.take(length)?)), false)?;
                continue;
            }
            let Some(value) = number(&mut records, variable.storage, file.release)? else {
                sheet.push("", false)?;
                continue;
            };
            match (
                date(value, variable.format),
                labels.and_then(|labels| labels.get(&(value as i32))),
            ) {
                (Some(date), _) => sheet.push(&date, false)?,
                (_, Some(label)) => sheet.push(&text(until_zero(label)), false)?,
                _ => sheet.push(&value.to_string(), true)?,
            }
        }
        sheet.end_row(row, false);
    }
    Ok(sheet)
}

fn decoded<'a>(bytes: &'a [u8], legacy: &'static Encoding) -> Cow<'a, str> {
    str::from_utf8(bytes).map_or_else(|_| legacy.decode(bytes).0, Cow::Borrowed)
}

/// The values of one variable.
fn column(file: &File, position: usize) -> Result<Vec<Option<f64>>> {
    let before: usize =
        file.variables[..position].iter().map(|variable| variable.storage.size()).sum();
    let mut records = file.records;
    let size = file.record_size();
    let value = |_| {
        let mut field = Bytes { rest: &records.take(size)?[before..], ..records };
        number(&mut field, file.variables[position].storage, file.release)
    };
    (0..file.observations).map(value).collect()
}

type Labels<'a> = HashMap<i32, &'a [u8]>;

/// For each variable, its labels if they may name the members of a panel: dates repeat, and every value
/// has a label. In one time series a labelled variable is a dummy, and keeps its numbers.
fn naming_labels<'a, 'f>(file: &'f File<'a>) -> Result<Vec<Option<&'f Labels<'a>>>> {
    let is_dated = |variable: &Variable| date(0.0, variable.format).is_some();
    let mut is_panel = !file.labels.is_empty();
    if let Some(position) = file.variables.iter().position(is_dated).filter(|_| is_panel) {
        let mut seen = HashSet::new();
        is_panel =
            !column(file, position)?.into_iter().flatten().all(|date| seen.insert(date.to_bits()));
    }
    let labels_of = |(position, variable): (usize, &Variable)| {
        let Some(labels) = file.labels.get(variable.label_set).filter(|_| is_panel) else {
            return Ok(None);
        };
        let is_labelled = |value: f64| value.fract() == 0.0 && labels.contains_key(&(value as i32));
        Ok(column(file, position)?.into_iter().flatten().all(is_labelled).then_some(labels))
    };
    file.variables.iter().enumerate().map(labels_of).collect()
}

/// `None` for text, and for the codes of missing values, which lie at the top of each range.
fn number(bytes: &mut Bytes, storage: Storage, release: u8) -> Result<Option<f64>> {
    if let Storage::Text(_) | Storage::LongText = storage {
        return bytes.take(storage.size()).map(|_| None);
    }
    let bits = bytes.unsigned(storage.size())?;
    // From Stata 8 on there are .a to .z too.
    let codes = if release >= 113 { 26.0 } else { 0.0 };
    let (value, first_code) = match storage {
        Storage::Byte => (f64::from(bits as i8), f64::from(i8::MAX) - codes),
        Storage::Int => (f64::from(bits as i16), f64::from(i16::MAX) - codes),
        Storage::Long => (f64::from(bits as i32), f64::from(i32::MAX) - codes),
        Storage::Float => (as_typed(f32::from_bits(bits as u32)), 1.7e38),
        _ => (f64::from_bits(bits), 8.9e307),
    };
    Ok((value.is_finite() && value < first_code).then_some(value))
}

/// 1.1 and not 1.100000023841858, which nobody typed.
fn as_typed(value: f32) -> f64 {
    if value.fract() == 0.0 { value.into() } else { value.to_string().parse().unwrap_or(f64::NAN) }
}

/// The value in writing, if the format is one for dates.
fn date(value: f64, format: &[u8]) -> Option<String> {
    let kind = match format.strip_prefix(b"%-").or(format.strip_prefix(b"%"))? {
        [b'd', ..] => b'd',
        [b't', kind, ..] => *kind,
        _ => return None,
    };
    let count = value.floor() as i64;
    let part = |frequency: i64, mark: &str| {
        Some(format!(
            "{}{mark}{}",
            1960 + count.div_euclid(frequency),
            1 + count.rem_euclid(frequency)
        ))
    };
    let after = |seconds: i64| EPOCH.checked_add(SignedDuration::from_secs(seconds)).ok();
    match kind {
        b'y' => Some(count.to_string()),
        b'h' => part(2, "H"),
        b'q' => part(4, "Q"),
        b'm' => part(12, "M"),
        // Stata's years always have 52 weeks.
        b'w' => part(52, ":"),
        b'd' => Some(after(count.checked_mul(86_400)?)?.date().to_string()),
        b'c' | b'C' => Some(after(count.div_euclid(1000))?.to_string()),
        _ => None,
    }
}
