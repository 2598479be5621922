//! Finds the variables, the records and the value labels in each release of Stata's format.

use std::collections::HashMap;

use super::bytes::{Bytes, damaged};
use crate::base::error::{Result, bail};

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Byte,
    Int,
    Long,
    Float,
    Double,
    Text(usize),
    /// A reference to a long text, which is not read.
    LongText,
}

impl Storage {
    pub fn size(self) -> usize {
        match self {
            Self::Byte => 1,
            Self::Int => 2,
            Self::Long | Self::Float => 4,
            Self::Double | Self::LongText => 8,
            Self::Text(length) => length,
        }
    }

    fn new(code: u64, release: u8) -> Result<Self> {
        Ok(match (release, code) {
            (110, 98) | (111..=115, 251) | (117.., 65530) => Self::Byte,
            (110, 105) | (111..=115, 252) | (117.., 65529) => Self::Int,
            (110, 108) | (111..=115, 253) | (117.., 65528) => Self::Long,
            (110, 102) | (111..=115, 254) | (117.., 65527) => Self::Float,
            (110, 100) | (111..=115, 255) | (117.., 65526) => Self::Double,
            (110, 128..) => Self::Text(code as usize - 127),
            (111..=115, 1..=244) | (117.., 1..=2045) => Self::Text(code as usize),
            (117.., 32768) => Self::LongText,
            _ => return Err(damaged()),
        })
    }
}

pub struct Variable<'a> {
    pub storage: Storage,
    pub name: &'a [u8],
    /// How Stata shows it, which is all that marks a date.
    pub format: &'a [u8],
    pub label_set: &'a [u8],
}

pub struct File<'a> {
    pub release: u8,
    pub variables: Vec<Variable<'a>>,
    pub observations: usize,
    pub records: Bytes<'a>,
    /// By the name of each set, the text of each value, which runs on to the next zero.
    pub labels: HashMap<&'a [u8], HashMap<i32, &'a [u8]>>,
}

/// A field of text ends at its first zero.
pub fn until_zero(field: &[u8]) -> &[u8] {
    field.split(|&byte| byte == 0).next().unwrap_or(field)
}

/// The bytes of a name, and of a format.
fn field_sizes(release: u8) -> (usize, usize) {
    match release {
        ..=113 => (33, 12),
        114..=117 => (33, 49),
        _ => (129, 57),
    }
}

fn variables<'a>(
    storages: Vec<Storage>,
    [names, formats, label_sets]: [Vec<&'a [u8]>; 3],
) -> Vec<Variable<'a>> {
    let variable = |(k, storage)| Variable {
        storage,
        name: until_zero(names[k]),
        format: until_zero(formats[k]),
        label_set: until_zero(label_sets[k]),
    };
    storages.into_iter().enumerate().map(variable).collect()
}

fn storages(mut bytes: Bytes, count: usize, release: u8) -> Result<Vec<Storage>> {
    let size = if release >= 117 { 2 } else { 1 };
    (0..count).map(|_| Storage::new(bytes.unsigned(size)?, release)).collect()
}

impl<'a> File<'a> {
    /// Stata 7 to 12, and R's `write.dta`: one section after another.
    pub fn untagged(whole: &'a [u8]) -> Result<Self> {
        const LABEL_AND_TIME: usize = 81 + 18;
        const VARIABLE_LABEL: usize = 81;
        let release = whole[0];
        let mut bytes = Bytes { rest: &whole[4..], is_big_endian: whole[1] == 1 };
        let (name_size, format_size) = field_sizes(release);
        let count = bytes.count(2)?;
        let observations = bytes.count(4)?;
        bytes.take(LABEL_AND_TIME)?;
        let storages = storages(bytes, count, release)?;
        bytes.take(count)?;
        let names = bytes.fields(count, name_size)?;
        let _sort_order = bytes.fields(count + 1, 2)?;
        let formats = bytes.fields(count, format_size)?;
        let label_sets = bytes.fields(count, name_size)?;
        bytes.fields(count, VARIABLE_LABEL)?;
        // Expansion fields, up to one of kind 0.
        loop {
            let kind = bytes.count(1)?;
            let length = bytes.count(4)?;
            bytes.take(length)?;
            if kind == 0 {
                break;
            }
        }
        let variables = variables(storages, [names, formats, label_sets]);
        let mut file =
            Self { release, variables, observations, records: bytes, labels: HashMap::new() };
        bytes.take(file.record_size().saturating_mul(observations))?;
        while !bytes.rest.is_empty() {
            file.add_label_set(&mut bytes)?;
        }
        Ok(file)
    }

    /// Stata 13 and later: tagged sections, and a map of where each begins.
    pub fn tagged(whole: &'a [u8]) -> Result<Self> {
        let mut bytes = Bytes { rest: whole, is_big_endian: false };
        bytes.expect("<stata_dta><header><release>")?;
        let release = match bytes.take(3)? {
            b"117" => 117,
            b"118" => 118,
            b"119" => 119,
            other => {
                bail!(
                    "Stata's format {} is not read", String::from_utf8_lossy(other);
                    "in Stata, save it with `saveold`"
                )
            }
        };
        bytes.expect("</release><byteorder>")?;
        bytes.is_big_endian = bytes.take(3)? == b"MSF";
        bytes.expect("</byteorder><K>")?;
        let count = bytes.count(if release == 119 { 4 } else { 2 })?;
        bytes.expect("</K><N>")?;
        let observations = bytes.count(if release == 117 { 4 } else { 8 })?;
        for (tags, length_size) in
            [("</N><label>", if release == 117 { 1 } else { 2 }), ("</label><timestamp>", 1)]
        {
            bytes.expect(tags)?;
            let length = bytes.count(length_size)?;
            bytes.take(length)?;
        }
        bytes.expect("</timestamp></header><map>")?;
        let map = (0..14).map(|_| bytes.count(8)).collect::<Result<Vec<_>>>()?;
        let section = |entry: usize, tag: &str| {
            let mut section = Bytes { rest: whole.get(map[entry]..).ok_or_else(damaged)?, ..bytes };
            section.expect(tag).map(|()| section)
        };
        let (name_size, format_size) = field_sizes(release);
        let variables = variables(
            storages(section(2, "<variable_types>")?, count, release)?,
            [
                section(3, "<varnames>")?.fields(count, name_size)?,
                section(5, "<formats>")?.fields(count, format_size)?,
                section(6, "<value_label_names>")?.fields(count, name_size)?,
            ],
        );
        let records = section(9, "<data>")?;
        let mut file = Self { release, variables, observations, records, labels: HashMap::new() };
        records.clone().take(file.record_size().saturating_mul(observations))?;
        let mut labels = section(11, "<value_labels>")?;
        while labels.skips("<lbl>") {
            file.add_label_set(&mut labels)?;
            labels.expect("</lbl>")?;
        }
        labels.expect("</value_labels>")?;
        Ok(file)
    }

    pub fn record_size(&self) -> usize {
        self.variables.iter().map(|variable| variable.storage.size()).sum()
    }

    fn add_label_set(&mut self, bytes: &mut Bytes<'a>) -> Result<()> {
        const PADDING: usize = 3;
        let length = bytes.count(4)?;
        let name = until_zero(bytes.take(field_sizes(self.release).0)?);
        bytes.take(PADDING)?;
        let mut table = Bytes { rest: bytes.take(length)?, ..*bytes };
        let count = table.count(4)?;
        let text_length = table.count(4)?;
        let mut offsets = Bytes { rest: table.take(count.saturating_mul(4))?, ..table };
        let mut values = Bytes { rest: table.take(count * 4)?, ..table };
        let text = table.take(text_length)?;
        let set = self.labels.entry(name).or_default();
        for _ in 0..count {
            let label = text.get(offsets.count(4)?..).ok_or_else(damaged)?;
            set.insert(values.unsigned(4)? as i32, label);
        }
        Ok(())
    }
}
