//! The discrete Fourier transform, and the waves that span a year.

use std::f64::consts::TAU;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

/// Σ x[t]·e^(−2πijt/n) for j = 0..n.
pub fn transform(values: &[f64]) -> Vec<Complex64> {
    let mut buffer: Vec<Complex64> = values.iter().map(|&value| value.into()).collect();
    FftPlanner::new().plan_fft_forward(values.len()).process(&mut buffer);
    buffer
}

/// The cosine and sine of `cycles` cycles over `seasons` seasons, at each season. The sine is
/// left out at frequencies 0 and π, where it vanishes.
pub fn waves(cycles: usize, seasons: usize) -> Vec<Vec<f64>> {
    let angle = |season: usize| TAU * (cycles * season % seasons) as f64 / seasons as f64;
    let is_real = (2 * cycles).is_multiple_of(seasons);
    let functions: &[fn(f64) -> f64] = if is_real { &[f64::cos] } else { &[f64::cos, f64::sin] };
    functions.iter().map(|wave| (0..seasons).map(|season| wave(angle(season))).collect()).collect()
}
