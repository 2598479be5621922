//! Runs the scripts in `benches/peers`, each of which prints lines of "job seconds".

use std::path::Path;
use std::process::Command;

pub struct Time {
    pub peer: &'static str,
    pub job: String,
    pub seconds: f64,
}

/// Each peer's name, the programs that may run it, and their arguments.
const PEERS: [(&str, &[&str], &[&str]); 4] = [
    ("NumPy", &["python3", "/usr/bin/python3"], &["peers.py"]),
    ("gretl", &["gretlcli"], &["-b", "-q", "peers.inp"]),
    ("R", &["Rscript"], &["peers.R"]),
    ("X-13", &["python3"], &["x13.py"]),
];

pub fn run() -> Vec<Time> {
    let mut times = Vec::new();
    for (peer, programs, arguments) in PEERS {
        let output = programs.iter().find_map(|program| {
            let mut command = Command::new(program);
            command
                .args(arguments)
                .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers"));
            command.env("OMP_NUM_THREADS", "1").env("OPENBLAS_NUM_THREADS", "1");
            command.output().ok().filter(|output| output.status.success())
        });
        let Some(output) = output else {
            println!("{peer} is not installed, or its script failed");
            continue;
        };
        times.extend(String::from_utf8_lossy(&output.stdout).lines().filter_map(|line| {
            let (job, seconds) = line.trim().split_once(' ')?;
            Some(Time { peer, job: job.into(), seconds: seconds.parse().ok()? })
        }));
    }
    times
}
