//! How time and memory grow when a job is ten times its usual size.

use std::path::Path;

use crate::measure;

/// `k` is 1 and then 10. `y` and `x` share a trend, and have 120·k quarters.
const DATA: &str =
    "let noise = periodic_process([[0.5, 0.5, 0.5, 0.5]], intercept: [2, -1, 1, -2]);
    let x = cumsum(simulate(noise, length: 120 * k));
    let y = x + simulate(noise, length: 120 * k);
    let short = y[..2029Q4];";

/// What grows, and the job.
const JOBS: &[(&str, &str)] = &[
    ("length", "test periodic_integration (par y order 2)"),
    ("length", "test hegy y"),
    ("length", "test hegy y lags 4 pvalue bootstrap"),
    ("length", "test hegy y lags 4 break auto"),
    ("length", "test canova_hansen diff(y)"),
    ("length", "arima y order auto"),
    ("length", "structural y"),
    ("length", "evolving y"),
    ("length", "analyze y"),
    ("length", "adjust y"),
    ("length", "adjust y method x11"),
    ("length", "adjust y method stl"),
    ("length", "classify_pair y, x"),
    ("length", "test seasonal_cointegration y, x"),
    ("length", "test eghl y, x"),
    ("length", "test periodic_cointegration y, x"),
    ("length", "test common_seasonals y, x"),
    ("length", "test season_rank y"),
    ("length", "test vectors (seasonal_vecm y, x ranks [1, 1, 1]) weights [1, 1]"),
    ("replications", "test hegy short reps 20000 * k"),
    ("replications", "pair_bounds 100 reps 50000 * k"),
    ("replications", "len(replicate 10000 * k { simulate(noise, length: 120) })"),
    ("horizon", "forecast(par short order 2) horizon 8 * k intervals bootstrap"),
    ("holdout", "compare par(y, order: 2), seasonal_naive(y) holdout 20 * k"),
    ("order", "par simulate(noise, length: 2000) order 4 * k"),
    (
        "members",
        "test hegy panel([rename(simulate(noise, length: 120), \"y{i}\") for i in 1..100 * k])",
    ),
    ("list", "sum(sort([t * t % 97 for t in 1..100000 * k]))"),
];

pub fn table(word: &str, folder: &Path) -> String {
    let mut table = format!("{:<15}{:<54}{:>13}{:>10}\n", "ten times the", "job", "ms", "MB");
    for (what, job) in JOBS.iter().filter(|(_, job)| job.contains(word)) {
        let [usual, large] =
            [1, 10].map(|k| measure(&format!("let k = {k}; {DATA} {job}"), 1, folder));
        let time = format!("{:.0} → {:.0}", 1e3 * usual.0, 1e3 * large.0);
        let memory = format!("{} → {}", usual.1 / 1_000_000, large.1 / 1_000_000);
        table += &format!(
            "{what:<15}{:<54}{time:>13}{memory:>10}\n",
            job.replace(" * k", "").chars().take(53).collect::<String>()
        );
    }
    table
}
