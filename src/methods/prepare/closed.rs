//! Closed days: holidays on which the series has been zero each time.
//!
//! No fixed amount or factor takes a growing series to zero, so they are bridged, and then forecast as zero.

use crate::data::Series;
use crate::methods::core::terms::{Extra, Terms};

/// Among more zeros than this share of the other days, a few on a holiday may be chance.
const MOST_ZEROS_WHEN_OPEN: f64 = 0.2;

pub fn falls_on(holidays: &Terms, y: &Series, index: i64) -> bool {
    holidays
        .extras
        .iter()
        .filter_map(Extra::holiday)
        .any(|holiday| holiday.at(y.calendar(), index) > 0.0)
}

/// Takes the closed days out of `effects`, and gives them.
pub fn split_off(effects: &mut Terms, y: &Series) -> Terms {
    let observed = || y.indices().filter(|&index| !y.at(index).is_nan());
    let is_always_zero = |extra: &Extra| {
        let one = Terms::from(extra.clone());
        let mut values = observed()
            .filter(|&index| falls_on(&one, y, index))
            .map(|index| y.at(index))
            .peekable();
        values.peek().is_some() && values.all(|value| value == 0.0)
    };
    if !y.values().contains(&0.0) {
        return Terms::default();
    }
    let closed = Terms::of(effects.extras.iter().filter(|extra| is_always_zero(extra)).cloned());
    let open: Vec<f64> =
        observed().filter(|&index| !falls_on(&closed, y, index)).map(|index| y.at(index)).collect();
    let zeros = open.iter().filter(|&&value| value == 0.0).count();
    if open.is_empty() || zeros as f64 > MOST_ZEROS_WHEN_OPEN * open.len() as f64 {
        return Terms::default();
    }
    effects.extras.retain(|extra| !closed.extras.iter().any(|day| day.is_same_as(extra)));
    closed
}
