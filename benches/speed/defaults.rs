//! The less usual methods with their defaults, at the usual lengths of quarterly and monthly data.

use std::path::Path;

use crate::measure;

/// `y` and `x` share a trend and have a drifting pattern, and `d` is a panel of eight such series.
const DATA: &str = "let model = arima base order [0, 1, 1] seasonal [0, 1, 1];
    let x = simulate(model, length: n);
    let y = x + 0.03 * series(random_normal(n), start: start(x));
    let d = panel([rename(simulate(model, length: n), \"y{i}\") for i in 1..8]);";

const SIZES: [&str; 2] = [
    "let base = log(dataset(\"uk_nondurables\").consumption); let n = 120;",
    "let base = log(dataset(\"airline\").passengers); let n = 360;",
];

const JOBS: &[&str] = &[
    "test robinson y",
    "seasonal_fractional y",
    "test koop_van_dijk y",
    "test lm_hegy y",
    "test hegy y t_ratios true",
    "test seasonal_cycle y",
    "test seasonal_cointegration y, x intercepts restricted",
    "test residuals(seasonal_vecm y, x)",
    "periodic_ecm y, x",
    "test periodicity(periodic_var y, x)",
    "par y ma 1",
    "implied_arma(par y)",
    "regress y, x with seasonal slopes smooth",
    "tvp y, x with seasonal rho auto",
    "structural y cycle true",
    "cross_spectrum diff(y), diff(x)",
    "common_pattern(panel_individual d effects random)",
    "periodic_lq([[1]], [[1]], [[1]], [[[s]] for s in 1..frequency(y)])",
];

pub fn table(word: &str, folder: &Path) -> String {
    let mut table = format!("{:<68}{:>14}{:>12}\n", "ms for", "120 quarters", "360 months");
    for job in JOBS.iter().filter(|job| word == "defaults" || job.contains(word)) {
        let [quarters, months] =
            SIZES.map(|size| 1e3 * measure(&format!("{size} {DATA} {job}"), 1, folder).0);
        table += &format!("{job:<68}{quarters:>14.0}{months:>12.0}\n");
    }
    table
}
