//! The discrete Fourier transform, and the waves that span a year.

use std::f64::consts::TAU;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

/// Σ x[t]·e^(−2πijt/n) for j = 0..n.
pub fn transform(values: impl IntoIterator<Item = impl Into<Complex64>>) -> Vec<Complex64> {
    let mut buffer: Vec<Complex64> = values.into_iter().map(Into::into).collect();
    FftPlanner::new().plan_fft_forward(buffer.len()).process(&mut buffer);
    buffer
}

/// In radians a period.
pub fn radians(cycles: usize, seasons: usize) -> f64 {
    TAU * cycles as f64 / seasons as f64
}

/// Whether the frequency is 0 or π.
pub fn is_real(cycles: usize, seasons: usize) -> bool {
    (2 * cycles).is_multiple_of(seasons)
}

/// The unit roots that a frequency stands for: one at 0 and π, and else a pair.
pub fn roots_at(cycles: usize, seasons: usize) -> usize {
    if is_real(cycles, seasons) { 1 } else { 2 }
}

/// The cosine and sine of `cycles` cycles over `seasons` seasons, at each season. The sine is
/// left out at frequencies 0 and π, where it vanishes.
pub fn waves(cycles: usize, seasons: usize) -> Vec<Vec<f64>> {
    let angle = |season: usize| radians(cycles * season % seasons, seasons);
    let functions: &[fn(f64) -> f64] =
        if is_real(cycles, seasons) { &[f64::cos] } else { &[f64::cos, f64::sin] };
    functions.iter().map(|wave| (0..seasons).map(|season| wave(angle(season))).collect()).collect()
}
