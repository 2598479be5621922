//! Values such as −99.99 or −999, which some offices write for a missing one.

use std::collections::{BTreeMap, HashSet};

use super::plan::Plan;
use crate::base::words::counted;
use crate::data::Period;
use crate::data::read::Notes;
use crate::data::read::layout::{SEARCHED, tells_calendar};
use crate::data::read::values::number;
use crate::data::write::exact;

/// A code at least this large is no ordinary value once it is far from the rest.
const SMALLEST_PLAIN_CODE: f64 = 99.0;
/// A positive code must be this large, and so many times the other values, since prices end in nines too.
const SMALLEST_POSITIVE_CODE: f64 = 999.0;
const TIMES_THE_REST: f64 = 5.0;

/// Whether the value is written with nines alone, or is the end of the range of a machine's numbers.
fn is_like_code(value: f64) -> bool {
    const POWERS: [f64; 13] = [1.0, 10.0, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
    const FILL_OF_A_FLOAT: f64 = 1e30;
    let size = value.abs();
    if size >= FILL_OF_A_FLOAT || matches!(value, -32768.0 | -32767.0 | 32767.0) {
        return true;
    }
    let is_just_below_power = POWERS.iter().any(|&power| size < power && size >= 0.99 * power);
    is_just_below_power && {
        let digits = size.to_string().replace('.', "");
        let nines = digits.trim_matches('0');
        nines.bytes().all(|byte| byte == b'9') && (nines.len() > 2 || size < 100.0)
    }
}

/// Watches the values of each member as they are read.
pub struct Watch {
    /// The lowest and the highest of each member's other values.
    ranges: Vec<[f64; 2]>,
    /// How often each member has each value of nines, by its bits.
    nines: BTreeMap<(u64, usize), usize>,
}

impl Watch {
    pub fn new(members: usize) -> Self {
        Self { ranges: vec![[f64::INFINITY, f64::NEG_INFINITY]; members], nines: BTreeMap::new() }
    }

    pub fn see(&mut self, member: usize, value: f64) {
        if is_like_code(value) {
            *self.nines.entry((value.to_bits(), member)).or_default() += 1;
        } else {
            let [low, high] = self.ranges[member];
            self.ranges[member] = [low.min(value), high.max(value)];
        }
    }

    /// Farther from the member's other values than those are from one another.
    fn is_far(&self, member: usize, value: f64) -> bool {
        let [low, high] = self.ranges[member];
        if low > high {
            return value <= -SMALLEST_PLAIN_CODE;
        }
        match value < 0.0 {
            true => {
                low - value > (high - low).max(-value / 2.0)
                    || (low >= 0.0 && value < -SMALLEST_PLAIN_CODE)
            }
            false => value >= SMALLEST_PLAIN_CODE && value > TIMES_THE_REST * high.max(-low),
        }
    }

    /// Not far enough to be sure, but beyond all the other values, and more than once.
    fn is_odd(&self, member: usize, value: f64, count: usize) -> bool {
        let [low, high] = self.ranges[member];
        let distance = (low - value).max(value - high);
        count > 1
            && value.abs() > SMALLEST_PLAIN_CODE
            && distance > (high - low).max(value.abs()) / 10.0
    }

    /// Each member with the bits of a value that is to be missing in it.
    pub fn codes(&self, plan: &Plan, notes: &mut Notes) -> HashSet<(usize, u64)> {
        let mut codes = HashSet::new();
        if plan.options.keeps_codes {
            return codes;
        }
        let far: Vec<_> = self
            .nines
            .iter()
            .filter(|((bits, member), _)| self.is_far(*member, f64::from_bits(*bits)))
            .collect();
        for same_value in far.chunk_by(|a, b| a.0.0 == b.0.0) {
            let value = f64::from_bits(same_value[0].0.0);
            let count: usize = same_value.iter().map(|(_, count)| **count).sum();
            let is_plain = value.abs() >= SMALLEST_PLAIN_CODE;
            let recurs = count >= if is_plain { 2 } else { 3 }
                && !(0.0..SMALLEST_POSITIVE_CODE).contains(&value);
            if (recurs || is_declared(plan, value)) && !is_as_saved(plan) {
                let value = exact(value);
                let cells = counted(count, "cell");
                notes.caution(format!(
                    "{value} stands in {cells}, far from the other values, and was read as \
                     missing; `missing_codes none` keeps it."
                ));
                codes.extend(same_value.iter().map(|((bits, member), _)| (*member, *bits)));
            } else if is_plain || recurs {
                notes.caution(doubt(value, count));
            }
        }
        let is_left = |&(&(bits, member), &count): &(&(u64, usize), &usize)| {
            let value = f64::from_bits(bits);
            !self.is_far(member, value) && self.is_odd(member, value, count)
        };
        if let Some((&(bits, _), &count)) = self.nines.iter().find(is_left) {
            notes.caution(doubt(f64::from_bits(bits), count));
        }
        codes
    }
}

fn doubt(value: f64, count: usize) -> String {
    let value = exact(value);
    let cells = counted(count, "cell");
    format!(
        "{value} stands in {cells}, far from the other values; if it marks a missing one, add \
         `missing [\"{value}\"]`."
    )
}

/// Whether a line above the data has this value and the word "missing".
fn is_declared(plan: &Plan, value: f64) -> bool {
    (0..plan.table.row(0).min(SEARCHED)).any(|row| {
        let cells = plan.table.view.filled(row).take(SEARCHED);
        cells.clone().any(|cell| cell.contains(&value.to_string()))
            && cells.clone().any(|cell| cell.to_lowercase().contains("missing"))
    })
}

/// Whether `save` could have written the file, which must then open with every value.
fn is_as_saved(plan: &Plan) -> bool {
    let table = plan.table;
    let view = plan.table.view;
    let is_saved_row = |(&row, index): (&u32, &Option<i64>)| {
        let is_exact = |&column: &usize| {
            let cell = view.cell(row as usize, column);
            cell.is_empty()
                || number::read(cell, true)
                    .under(plan.mark)
                    .is_some_and(|value| exact(value) == cell)
        };
        let date = index.map(|index| Period::At(plan.timeline.calendar, index).to_string());
        date.is_some_and(|date| date == view.cell(row as usize, 0))
            && plan.values.iter().all(is_exact)
    };
    let is_headed =
        tells_calendar(view) || (view.cell(0, 0) == "date" && !plan.timeline.calendar.has_days());
    is_headed
        && view.sheet.separator == Some(b',')
        && table.rows.iter().zip(&plan.timeline.indices).all(is_saved_row)
}
