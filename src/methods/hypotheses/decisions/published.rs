//! The bounds that the papers print, interpolated between their designs.

use super::{Design, PairPrior};
use crate::base::words::counted;

/// Linear between the neighbouring rows, and the nearest row beyond them.
fn interpolated<const COUNT: usize>(table: &[(f64, [f64; COUNT])], at: f64) -> Vec<f64> {
    let above = table.partition_point(|row| row.0 < at);
    let low = table[above.saturating_sub(1)];
    let high = table[above.min(table.len() - 1)];
    let share = if high.0 > low.0 { (at - low.0) / (high.0 - low.0) } else { 0.0 };
    (0..COUNT).map(|k| low.1[k] * (1.0 - share) + high.1[k] * share).collect()
}

fn warning(printed: &str, actual: &str) -> Option<String> {
    Some(format!(
        "the published bounds are for {printed}, not {actual}; `bounds simulated` gives those of \
         this design"
    ))
}

/// Franses and Kunst (1999), sections 2 and 3.3. The ratios grow with the root of the members.
pub fn root_bounds(lengths: &[usize], lags: usize, caution: &mut Option<String>) -> Vec<f64> {
    let members = lengths.len();
    if lags != 2 || ![1, 16].contains(&members) || lengths.iter().any(|&length| length != 128) {
        let length = lengths.iter().sum::<usize>() / members;
        let actual = format!("{members} of {length} with {}", counted(lags, "lag"));
        *caution = warning("1 or 16 series of 128 quarters with 2 lags", &actual);
    }
    interpolated(&[(1.0, [2.9, 2.9, 3.3]), (4.0, [7.6, 8.8, 8.9])], (members as f64).sqrt())
}

/// Kunst (1997), Tables 1, 2, 6, 7 and 8.
pub fn class_bounds(design: &Design, rows: usize, caution: &mut Option<String>) -> Vec<f64> {
    let at = rows as f64;
    let prior = design.pair.unwrap_or_default();
    let PairPrior { favours_deterministic, has_cauchy_errors, cointegrated } = prior;
    let bounds = match (design.pair, has_cauchy_errors, cointegrated > 0.25, favours_deterministic)
    {
        (None, ..) => interpolated(
            &[(100.0, [0.2733, 0.4548]), (150.0, [0.2549, 0.4034]), (200.0, [0.1899, 0.3502])],
            at,
        ),
        (_, true, ..) => vec![0.088, 0.208, 0.888],
        (_, _, true, false) => vec![0.078, 0.153, 0.778],
        (_, _, true, true) => vec![0.078, 0.144, 0.743],
        (.., false) => interpolated(
            &[
                (100.0, [0.110, 0.167, 0.772]),
                (150.0, [0.082, 0.125, 0.838]),
                (200.0, [0.080, 0.096, 0.859]),
            ],
            at,
        ),
        (.., true) => interpolated(
            &[
                (100.0, [0.110, 0.154, 0.739]),
                (150.0, [0.082, 0.116, 0.803]),
                (200.0, [0.080, 0.087, 0.844]),
            ],
            at,
        ),
    };
    let (sizes, printed): (&[usize], _) = match has_cauchy_errors || cointegrated > 0.25 {
        true => (&[100], "100 observations with no lags"),
        false => (&[100, 150, 200], "100, 150 or 200 observations with no lags"),
    };
    if ![0.0, 0.5].contains(&cointegrated)
        || has_cauchy_errors && (favours_deterministic || cointegrated > 0.0)
    {
        *caution = warning("a few priors only", "this one");
    } else if design.lags > 0 || !sizes.contains(&rows) {
        *caution = warning(printed, &format!("{rows} with {}", counted(design.lags, "lag")));
    }
    bounds
}
