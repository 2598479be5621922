//! Reads the fields of a binary file, each only if the file is long enough.

use crate::base::error::{Error, Result};

pub fn damaged() -> Error {
    Error::new("the Stata file is damaged or cut short").hint("save it again, or export it as CSV")
}

#[derive(Clone, Copy)]
pub struct Bytes<'a> {
    pub rest: &'a [u8],
    pub is_big_endian: bool,
}

impl<'a> Bytes<'a> {
    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(damaged)
    }

    /// So many fields of one size, which is not zero.
    pub fn fields(&mut self, count: usize, size: usize) -> Result<Vec<&'a [u8]>> {
        Ok(self.take(count.saturating_mul(size))?.chunks(size).collect())
    }

    /// Reads an unsigned number of `size` bytes, which is at most eight.
    pub fn unsigned(&mut self, size: usize) -> Result<u64> {
        let bytes = self.take(size)?.iter();
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        Ok(if self.is_big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    pub fn count(&mut self, size: usize) -> Result<usize> {
        self.unsigned(size)?.try_into().map_err(|_| damaged())
    }

    /// Steps over `tag` if it comes next.
    pub fn skips(&mut self, tag: &str) -> bool {
        self.rest.strip_prefix(tag.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    pub fn expect(&mut self, tag: &str) -> Result<()> {
        if self.skips(tag) { Ok(()) } else { Err(damaged()) }
    }
}
