//! Times the release program as a whole process: `cargo bench`, or `cargo bench -- WORD` for the
//! jobs whose names hold that word. `docs/performance.md` reports the results.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

struct Job {
    name: &'static str,
    arguments: &'static [&'static str],
    runs: usize,
    target: &'static str,
}

const JOBS: &[Job] = &[
    Job { name: "start-up", arguments: &["-e", "1"], runs: 101, target: "15 ms" },
    Job {
        name: "periodic integration",
        arguments: &["examples/production.szn"],
        runs: 21,
        target: "250 ms, 50 MB",
    },
    Job {
        name: "periodic integration, 1 thread",
        arguments: &["examples/production.szn", "--threads", "1"],
        runs: 21,
        target: "",
    },
];

/// The median time in seconds, and the largest resident memory in bytes.
fn measure(arguments: &[&str], runs: usize, output_folder: &Path) -> (f64, u64) {
    let run = |_| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sezon"));
        command
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .args(arguments)
            .arg("--out")
            .arg(output_folder);
        let start = Instant::now();
        let usage = command
            .stdout(Stdio::null())
            .spawn()
            .and_then(|mut child| child.wait4())
            .expect("sezon starts");
        assert!(usage.status.success(), "{arguments:?} failed");
        (start.elapsed().as_secs_f64(), usage.rusage.maxrss)
    };
    let (mut times, memory): (Vec<f64>, Vec<u64>) = (0..runs).map(run).unzip();
    times.sort_by(f64::total_cmp);
    (times[runs / 2], memory.into_iter().max().unwrap_or(0))
}

fn main() {
    let word =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let output_folder = tempfile::tempdir().expect("a temporary folder");
    println!("{:<44}{:>12}{:>10}  target", "job", "time", "memory");
    for job in JOBS.iter().filter(|job| job.name.contains(&word)) {
        let (seconds, bytes) = measure(job.arguments, job.runs, output_folder.path());
        println!(
            "{:<44}{:>9.1} ms{:>7.0} MB  {}",
            job.name,
            1e3 * seconds,
            bytes as f64 / 1e6,
            job.target
        );
    }
}
