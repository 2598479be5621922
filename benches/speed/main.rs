//! Times the release program as a whole process, beside the peers that are installed.
//! `cargo bench --bench speed` rewrites `docs/performance.md`; with `-- WORD` it only prints the jobs
//! whose names hold that word.

mod bundled;
mod defaults;
mod growth;
mod jobs;
#[path = "../page.rs"]
mod page;
mod peers;

use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use jobs::{HEGY_NULL, JOBS, Job};

/// A job is run again until it has taken this long, and at least three times.
const SECONDS_A_JOB: f64 = 1.0;

/// The median time in seconds, and the largest resident memory in bytes.
fn measure(script: &str, threads: usize, folder: &Path) -> (f64, u64) {
    let mut times = Vec::new();
    let mut memory = 0;
    while times.len() < 3 || times.iter().sum::<f64>() < SECONDS_A_JOB {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sezon"));
        command.current_dir(folder).args(["--threads", &threads.to_string(), "-e", script]);
        let start = Instant::now();
        let usage = command
            .stdout(Stdio::null())
            .spawn()
            .and_then(|child| child.wait4())
            .expect("sezon starts");
        assert!(usage.status.success(), "{script} failed");
        times.push(start.elapsed().as_secs_f64());
        memory = usage.rusage.maxrss.max(memory);
    }
    times.sort_by(f64::total_cmp);
    (times[times.len() / 2], memory)
}

/// Monthly series of fifty years, one row for each value. The text is never held whole, since a
/// child's peak memory starts from its parent's.
fn write_long_csv(folder: &Path, megabytes: usize) -> std::io::Result<()> {
    let mut file = BufWriter::new(File::create(folder.join(format!("long_{megabytes}.csv")))?);
    writeln!(file, "country,indicator,date,value")?;
    for row in 0.. {
        let series = row / 600;
        let month = row % 600;
        if month == 0 && file.stream_position()? >= megabytes as u64 * 1_000_000 {
            break;
        }
        writeln!(
            file,
            "C{},I{},{}-{:02},{}.{}",
            series / 50,
            series % 50,
            1970 + month / 12,
            month % 12 + 1,
            row * 7919 % 100_003usize,
            row % 10
        )?;
    }
    file.flush()
}

fn jobs_table(word: &str, folder: &Path) -> String {
    let jobs: Vec<&Job> = JOBS.iter().filter(|job| job.name.contains(word)).collect();
    let peers = if jobs.iter().any(|job| !job.peer_job.is_empty()) {
        peers::PACKAGES.iter().flat_map(peers::Peer::times).collect()
    } else {
        Vec::new()
    };
    if jobs.iter().any(|job| job.name.starts_with("load")) {
        for megabytes in [10, 100] {
            write_long_csv(folder, megabytes).expect("room for the data");
        }
    }
    let mut table = format!("{:<44}{:>8}{:>12}{:>9}\n", "job", "threads", "ms", "MB");
    for job in jobs {
        let (seconds, bytes) = measure(job.script, job.threads, folder);
        let seconds = seconds / job.repeats;
        table += &format!(
            "{:<44}{:>8}{:>12.2}{:>9.0}\n",
            job.name,
            job.threads,
            1e3 * seconds,
            bytes as f64 / 1e6
        );
        for time in peers.iter().filter(|time| time.job == job.peer_job && job.threads == 1) {
            table += &format!(
                "    {:<40}{:>8}{:>12.2}{:>9}  {:.1} times as long\n",
                time.peer,
                1,
                1e3 * time.seconds,
                "",
                time.seconds / seconds
            );
        }
    }
    table
}

/// NumPy comes nearest, so it is timed in turn with sezon, and a drift in the machine's speed hits both.
fn numpy_table(word: &str, folder: &Path) -> String {
    const ROUNDS: usize = 7;
    if !HEGY_NULL.name.contains(word) {
        return String::new();
    }
    let round = |_| {
        let of_numpy = peers::NUMPY.times().pop()?.seconds;
        Some(of_numpy * HEGY_NULL.repeats / measure(HEGY_NULL.script, 1, folder).0)
    };
    let Some(mut ratios) = (0..ROUNDS).map(round).collect::<Option<Vec<f64>>>() else {
        return "NumPy is not installed\n".into();
    };
    ratios.sort_by(f64::total_cmp);
    let [least, median, most] = [0, ROUNDS / 2, ROUNDS - 1].map(|rank| ratios[rank]);
    format!(
        "NumPy takes {median:.1} times as long in the median of {ROUNDS} rounds, which run from \
         {least:.1} to {most:.1}\n"
    )
}

/// `None` unless the Python package is installed.
fn doors_table() -> Option<String> {
    let output =
        Command::new("python3").arg(page::project_path("benches/speed/doors.py")).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    match std::env::args().skip(1).find(|argument| !argument.starts_with('-')) {
        Some(word) => [jobs_table, numpy_table, bundled::table, growth::table, defaults::table]
            .iter()
            .for_each(|table| print!("{}", table(&word, folder.path()))),
        None => page::rewrite("docs/performance.md", |name| {
            let table = match name {
                "jobs" => jobs_table,
                "numpy" => numpy_table,
                "defaults" => defaults::table,
                "bundled" => bundled::table,
                "doors" => return doors_table(),
                _ => growth::table,
            };
            Some(table("", folder.path()))
        }),
    }
}
