//! Times the release program as a whole process, beside the peers that are installed:
//! `cargo bench`, or `cargo bench -- WORD` for the jobs whose names hold that word.
//! `docs/performance.md` reports the results.

mod jobs;
mod peers;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use jobs::{JOBS, Job};

/// A job is run again until it has taken this long, and at least three times.
const SECONDS_A_JOB: f64 = 2.0;

/// The median time in seconds, and the largest resident memory in bytes.
fn measure(job: &Job, folder: &Path) -> (f64, u64) {
    let (mut times, mut memory) = (Vec::new(), 0);
    while times.len() < 3 || times.iter().sum::<f64>() < SECONDS_A_JOB {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sezon"));
        command.current_dir(folder).args(["--threads", &job.threads.to_string(), "-e", job.script]);
        let start = Instant::now();
        let usage = command
            .stdout(Stdio::null())
            .spawn()
            .and_then(|child| child.wait4())
            .expect("sezon starts");
        assert!(usage.status.success(), "{} failed", job.name);
        times.push(start.elapsed().as_secs_f64());
        memory = usage.rusage.maxrss.max(memory);
    }
    times.sort_by(f64::total_cmp);
    (times[times.len() / 2] / job.repeats, memory)
}

/// Monthly series of fifty years, one row for each value.
fn write_long_csv(folder: &Path, megabytes: usize) {
    let mut text = String::from("country,indicator,date,value\n");
    for row in 0.. {
        let (series, month) = (row / 600, row % 600);
        if month == 0 && text.len() >= megabytes * 1_000_000 {
            break;
        }
        text += &format!(
            "C{},I{},{}-{:02},{}.{}\n",
            series / 50,
            series % 50,
            1970 + month / 12,
            month % 12 + 1,
            row * 7919 % 100_003usize,
            row % 10
        );
    }
    std::fs::write(folder.join(format!("long_{megabytes}.csv")), text).expect("room for the data");
}

fn main() {
    let word =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let jobs: Vec<&Job> = JOBS.iter().filter(|job| job.name.contains(&word)).collect();
    let peers =
        if jobs.iter().any(|job| !job.peer_job.is_empty()) { peers::run() } else { Vec::new() };
    let folder = tempfile::tempdir().expect("a temporary folder");
    if jobs.iter().any(|job| job.name.starts_with("load")) {
        [10, 100].into_iter().for_each(|megabytes| write_long_csv(folder.path(), megabytes));
    }
    println!("{:<52}{:>8}{:>13}{:>10}  peers", "job", "threads", "time", "memory");
    for job in jobs {
        let (seconds, bytes) = measure(job, folder.path());
        let same_job = peers.iter().filter(|time| time.job == job.peer_job);
        let compared: Vec<String> = same_job
            .map(|time| {
                format!(
                    "{} {:.2} ms ({:.1}×)",
                    time.peer,
                    1e3 * time.seconds,
                    time.seconds / seconds
                )
            })
            .collect();
        println!(
            "{:<52}{:>8}{:>10.2} ms{:>7.0} MB  {}",
            job.name,
            job.threads,
            1e3 * seconds,
            bytes as f64 / 1e6,
            compared.join(", ")
        );
    }
}
