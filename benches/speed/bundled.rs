//! `analyze` on each quarterly series that comes with sezon.

use std::path::Path;
use std::process::Command;

use crate::measure;

/// Prints the code for each series.
const QUARTERLY_SERIES: &str = r#"for set in datasets() {
    let d = dataset(set.name);
    for name in names(d) {
        if frequency(d[name]) == 4 { print "dataset(\"{set.name}\").{name}"; }
    }
}"#;

pub fn table(word: &str, folder: &Path) -> String {
    if !"bundled".contains(word) {
        return String::new();
    }
    let listing = Command::new(env!("CARGO_BIN_EXE_sezon"))
        .args(["-e", QUARTERLY_SERIES])
        .output()
        .expect("sezon starts");
    let listing = String::from_utf8_lossy(&listing.stdout);
    let mut times: Vec<(f64, &str)> = listing
        .lines()
        .map(|series| (1e3 * measure(&format!("analyze {series}"), 1, folder).0, series))
        .collect();
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (slowest, series) = times[times.len() - 1];
    let median = times[times.len() / 2].0;
    format!("{} series: median {median:.0} ms, slowest {slowest:.0} ms for {series}\n", times.len())
}
