//! The simulations' kernels against the QR path that users' data takes.

use super::*;
use crate::data::{Calendar, Label, Series};
use crate::numeric::lanes::{LANES, Lanes};
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::samples::Samples;

fn streams(trial: usize) -> Vec<Stream> {
    (0..LANES).map(|lane| Stream::new(Key::new("kernels").sizes([trial, lane]))).collect()
}

fn series(name: &str, values: &[f64]) -> Series {
    Series::new(Label::new(name), Calendar::QUARTERLY, 8001, values).unwrap()
}

fn from_changes(samples: &Samples, lane: usize) -> Series {
    let mut levels = vec![0.0];
    samples
        .series(lane, 0)
        .iter()
        .for_each(|change| levels.push(levels[levels.len() - 1] + change));
    series("y", &levels)
}

#[track_caller]
fn assert_agree(fast: &[Lanes], lane: usize, plain: &[f64]) {
    for (fast, plain) in fast.iter().zip(plain) {
        assert!(
            (fast.0[lane] - plain).abs() < 1e-7 * (1.0 + plain.abs()),
            "{} against {plain}",
            fast.0[lane]
        );
    }
}

#[test]
fn the_kernels_give_the_statistics_of_the_rules() {
    let engine = Engine::default();
    for (trial, (rows, lags)) in [(100, 0), (57, 1), (42, 3), (131, 2)].into_iter().enumerate() {
        let classes = |count: usize| (0..LANES).map(|lane| lane % count).collect::<Vec<_>>();

        let kernel = root_bounds::Kernel::new(&[rows], lags);
        let mut scratch = kernel.scratch();
        let fast = kernel.run(&mut scratch, &classes(2), &mut streams(trial));
        for lane in 0..LANES {
            let decision = decide_roots(
                &[from_changes(&scratch.samples, lane)],
                lags,
                &Bounds::Published,
                &engine,
            );
            assert_agree(&fast, lane, &decision.unwrap().t_ratios);
        }

        let mut kernel = single::Kernel::new(rows, lags);
        let fast = kernel.run(&classes(3), &mut streams(trial));
        for lane in 0..LANES {
            assert_agree(
                &fast,
                lane,
                &single::statistics_of(&from_changes(&kernel.samples, lane), lags).unwrap().0,
            );
        }

        let mut kernel =
            pair::Kernel::new(rows, lags, PairPrior { cointegrated: 0.5, ..PairPrior::default() });
        let fast = kernel.run(&classes(5), &mut streams(trial));
        for lane in 0..LANES {
            let both = [0, 1]
                .map(|member| series(["x", "y"][member], &kernel.samples.series(lane, member)));
            assert_agree(&fast, lane, &pair::statistics_of(&both, lags).unwrap().0);
        }
    }
}

#[test]
fn stationary_coefficients_are_spread_as_those_kept_from_a_box() {
    let mut stream = Stream::new(Key::new("region"));
    let direct: Vec<Vec<f64>> =
        (0..20_000).map(|_| regression::stationary_coefficients(3, &mut stream)).collect();
    let in_box = std::iter::repeat_with(|| {
        [3.0, 3.0, 1.0].map(|reach| reach * (2.0 * stream.uniform() - 1.0)).to_vec()
    });
    let kept: Vec<Vec<f64>> =
        in_box.filter(|phi| crate::numeric::innovations::is_stationary(phi)).take(20_000).collect();
    for (lag, power) in [(0, 1), (1, 1), (2, 1), (0, 2), (1, 2), (2, 2)] {
        let [a, b] = [&direct, &kept]
            .map(|all| all.iter().map(|phi| phi[lag].powi(power)).sum::<f64>() / 20_000.0);
        assert!((a - b).abs() < 0.04, "lag {lag}, power {power}: {a} against {b}");
    }
}
