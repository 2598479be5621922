//! Tries the options that a refusal offers, so that the error names only those with which the file loads.

use std::mem::discriminant;

use super::ReadOptions;
use super::attempt::attempt;
use super::refusal::{Refusal, Remedy};
use crate::base::error::{Error, Kind};
use crate::base::words::listed;

/// A file can leave several things open, such as the order of its dates and its decimal mark.
const MOST_OPTIONS_TOGETHER: usize = 3;
/// Trials read about this many bytes in all, within the bounds on their number below.
const BYTES_TRIED: usize = 100 << 20;
const FEWEST_TRIALS: usize = 2;
const MOST_TRIALS: usize = 24;

pub fn with_tried_advice(refusal: Refusal, bytes: &[u8], options: &ReadOptions) -> Error {
    let Refusal { mut error, offers } = refusal;
    let left = (BYTES_TRIED / bytes.len().max(1)).clamp(FEWEST_TRIALS, MOST_TRIALS);
    let mut trials = Trials { bytes, left };
    let first_fault = error.message.clone();
    let mut advice: Vec<String> = error.hint.take().into_iter().collect();
    for offer in offers {
        let mut working = Vec::new();
        for remedy in offer.remedies {
            match trials.ways_to_load(options, vec![remedy], &first_fault) {
                Ok(ways) => working.extend(ways),
                Err(interrupt) => return interrupt,
            }
        }
        if !working.is_empty() {
            advice.push(format!("{}, add {}", offer.purpose, listed(working, "or")));
        }
    }
    if advice.is_empty() { error } else { error.hint(advice.join("; ")) }
}

struct Trials<'a> {
    bytes: &'a [u8],
    left: usize,
}

impl Trials<'_> {
    /// The `chosen` options in words if the file loads with them, or else each completion with which it does.
    fn ways_to_load(
        &mut self,
        given: &ReadOptions,
        chosen: Vec<Remedy>,
        fault: &str,
    ) -> Result<Vec<String>, Error> {
        if self.left == 0 {
            return Ok(Vec::new());
        }
        self.left -= 1;
        let options =
            chosen.iter().fold(given.clone(), |options, remedy| remedy.applied_to(&options));
        let refusal = match attempt(self.bytes, &options) {
            Ok(_) => return Ok(vec![format!("`{}`", crate::base::words::joined(chosen, " "))]),
            Err(refusal) if refusal.error.kind == Kind::Interrupt => return Err(refusal.error),
            // The last option has mended nothing.
            Err(refusal) if refusal.error.message == fault => return Ok(Vec::new()),
            Err(refusal) => refusal,
        };
        let may_follow = |next: &Remedy| {
            let is_new = chosen.iter().all(|remedy| discriminant(remedy) != discriminant(next));
            let is_safe = !next.loses_values() || chosen.iter().all(Remedy::is_about_spelling);
            is_new && is_safe && chosen.len() < MOST_OPTIONS_TOGETHER
        };
        let mut ways = Vec::new();
        for offer in refusal.offers {
            for next in offer.remedies.into_iter().filter(may_follow) {
                ways.extend(self.ways_to_load(
                    given,
                    [&chosen[..], &[next]].concat(),
                    &refusal.error.message,
                )?);
            }
            // The first offer that works is the likeliest, and more would bury it.
            if !ways.is_empty() {
                break;
            }
        }
        Ok(ways)
    }
}
