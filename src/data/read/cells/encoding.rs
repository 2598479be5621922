//! From bytes to text whose lines end in `\n`.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::error::{Error, Result, bail};
use crate::data::read::{Notes, ReadOptions};

/// The encoding is guessed from so many bytes.
const SAMPLE: usize = 1 << 16;

pub fn decode<'a>(
    bytes: &'a [u8],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Cow<'a, str>> {
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        bail!("the text is in UTF-32"; "save it as UTF-8");
    }
    let encoding = match (Encoding::for_bom(bytes), options.encoding.as_deref()) {
        (Some((marked, _)), _) => marked,
        (_, Some(label)) => Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            Error::new(format!("`{label}` is not an encoding"))
                .hint("write, say, \"utf-8\", \"windows-1252\" or \"utf-16le\"")
        })?,
        _ => guess(bytes, notes),
    };
    if encoding != UTF_8 {
        options.budget.require(2 * bytes.len())?;
    }
    let (text, has_faults) = encoding.decode_with_bom_removal(bytes);
    if text.trim_end_matches('\0').contains('\0') {
        bail!(
            "this is not a text file, a workbook, or a file of gretl or Stata";
            "save the data as CSV or Excel"
        );
    }
    if has_faults {
        notes.caution(format!(
            "Some characters are not valid {}, and were replaced; `encoding` chooses another.",
            encoding.name()
        ));
    }
    if !text.contains(['\r', '\0', '\u{1a}']) {
        return Ok(text);
    }
    options.budget.require(text.len())?;
    Ok(with_plain_line_ends(text.trim_end_matches(['\0', '\u{1a}'])).into())
}

/// A line may end in `\r`, `\r\n`, or `\r\r\n` where it was converted twice.
fn with_plain_line_ends(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((line, after)) = rest.split_once('\r') {
        plain.extend([line, "\n"]);
        rest = after.strip_prefix("\r\n").or(after.strip_prefix('\n')).unwrap_or(after);
    }
    plain + rest
}

/// Whether most bytes beyond ASCII are €, £ or ¥ of Windows-1252 outside any word. Taken for letters,
/// they would suggest another code page.
fn has_western_money(bytes: &[u8]) -> bool {
    let is_sign = |around: &&[u8]| match **around {
        [before, 0x80 | 0xa3 | 0xa5, after] => {
            let neighbours = [before, after];
            neighbours.iter().all(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic())
        }
        _ => false,
    };
    2 * bytes.windows(3).filter(is_sign).count()
        >= bytes.iter().filter(|byte| !byte.is_ascii()).count().max(1)
}

fn guess(bytes: &[u8], notes: &mut Notes) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros =
        |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(0).max(zeros(1)) > sample.len() / 4 && zeros(0).min(zeros(1)) <= sample.len() / 50 {
        return if zeros(0) > zeros(1) { UTF_16BE } else { UTF_16LE };
    }
    let Err(fault) = std::str::from_utf8(bytes) else { return UTF_8 };
    let telling = &bytes[fault.valid_up_to().saturating_sub(1000)..];
    // A code page hardly ever makes valid UTF-8 by chance, so a few stray bytes do not rule it out.
    let (accents, strays) = bytes.utf8_chunks().fold((0, 0), |(accents, strays), chunk| {
        let in_chunk = chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        (accents + in_chunk, strays + chunk.invalid().len())
    });
    if accents > 3 * strays {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&telling[..telling.len().min(SAMPLE)], telling.len() <= SAMPLE);
    let encoding = match has_western_money(&telling[..telling.len().min(SAMPLE)]) {
        true => WINDOWS_1252,
        false => detector.guess(None, Utf8Detection::Deny),
    };
    notes.tell(format!(
        "The text was read as {}; if a name looks wrong, give `encoding`.",
        encoding.name()
    ));
    encoding
}
