//! Tells how far a long job has come.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::base::words::printable;
use crate::numeric::work_queue::Progress;
use crate::session::console::tell;

const BAR_DELAY: Duration = Duration::from_millis(500);
/// A job's length is judged once it has run for so long.
const TIME_TO_JUDGE: Duration = Duration::from_secs(2);
const LONG_JOB_SECONDS: f64 = 90.0;

/// A bar that appears on a terminal once a job has run for a moment. A job that will take minutes is
/// also announced, wherever standard error goes.
#[derive(Default)]
pub struct DelayedBar(Mutex<Option<Job>>);

struct Job {
    bar: ProgressBar,
    total: usize,
    awaits_bar: bool,
    is_announced: bool,
}

impl DelayedBar {
    fn with<T>(&self, action: impl FnOnce(&mut Option<Job>) -> T) -> T {
        action(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The words for a job that has done this share of its work, if it is a long one.
fn announcement(label: &str, elapsed: Duration, share_done: f64) -> Option<String> {
    let seconds = elapsed.as_secs_f64() / share_done;
    (elapsed >= TIME_TO_JUDGE && seconds >= LONG_JOB_SECONDS).then(|| {
        format!("note: {label} will take about {:.0} minutes; Ctrl-C stops it\n", seconds / 60.0)
    })
}

impl Progress for DelayedBar {
    fn start(&self, label: &str, total: usize) {
        let bar = ProgressBar::hidden().with_message(printable(label));
        bar.set_length(total as u64);
        let job = Job { bar, total, awaits_bar: io::stderr().is_terminal(), is_announced: false };
        self.with(|current| *current = Some(job));
    }

    fn advance(&self, done: usize) {
        self.with(|current| {
            let Some(job) = current else { return };
            let bar = &job.bar;
            bar.inc(done as u64);
            if bar.elapsed() < BAR_DELAY {
                return;
            }
            let share_done = bar.position() as f64 / job.total as f64;
            if !job.is_announced
                && let Some(words) = announcement(&bar.message(), bar.elapsed(), share_done)
            {
                job.is_announced = true;
                bar.suspend(|| tell(&words));
            }
            if std::mem::take(&mut job.awaits_bar) {
                let style = ProgressStyle::with_template(
                    "{msg} [{bar:30}] {percent}%, {eta} left (Ctrl-C stops)",
                );
                bar.set_style(
                    style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "),
                );
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
        });
    }

    fn finish(&self) {
        self.with(Option::take).inspect(|job| job.bar.finish_and_clear());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_job_of_minutes_is_announced() {
        let after =
            |seconds, share| announcement("simulating", Duration::from_secs(seconds), share);
        assert_eq!(
            after(3, 0.001).unwrap(),
            "note: simulating will take about 50 minutes; Ctrl-C stops it\n"
        );
        assert_eq!([after(3, 0.1), after(1, 0.001)], [None, None]);
    }
}
