//! Runs the scripts in `benches/peers`, each of which prints lines of "job seconds".

use std::path::Path;
use std::process::Command;

pub struct Time {
    pub peer: &'static str,
    pub job: String,
    pub seconds: f64,
}

pub struct Peer {
    name: &'static str,
    /// Those that may run it.
    programs: &'static [&'static str],
    arguments: &'static [&'static str],
}

pub const NUMPY: Peer =
    Peer { name: "NumPy", programs: &["python3", "/usr/bin/python3"], arguments: &["peers.py"] };

pub const PACKAGES: [Peer; 3] = [
    Peer { name: "gretl", programs: &["gretlcli"], arguments: &["-b", "-q", "peers.inp"] },
    Peer { name: "R", programs: &["Rscript"], arguments: &["peers.R"] },
    Peer { name: "X-13", programs: &["python3"], arguments: &["x13.py"] },
];

impl Peer {
    pub fn times(&self) -> Vec<Time> {
        let output = self.programs.iter().find_map(|program| {
            let mut command = Command::new(program);
            command
                .args(self.arguments)
                .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers"));
            command.env("OMP_NUM_THREADS", "1").env("OPENBLAS_NUM_THREADS", "1");
            command.output().ok().filter(|output| output.status.success())
        });
        let Some(output) = output else {
            println!("{} is not installed, or its script failed", self.name);
            return Vec::new();
        };
        let time = |line: &str| {
            let (job, seconds) = line.trim().split_once(' ')?;
            Some(Time { peer: self.name, job: job.into(), seconds: seconds.parse().ok()? })
        };
        String::from_utf8_lossy(&output.stdout).lines().filter_map(time).collect()
    }
}
