//! The periodogram and a smoothed estimate of the spectrum.

use std::f64::consts::TAU;

use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::sample::{require_length, require_variation};
use crate::numeric::dense::dot;
use crate::numeric::fourier::transform;
use crate::numeric::least_squares::Failure;
use crate::numeric::summary::demeaned;

#[derive(Debug, Clone)]
pub struct Spectrum {
    pub series: Series,
    /// The Fourier frequencies above zero, in cycles a year.
    pub cycles: Vec<f64>,
    /// |Σ(y − ȳ)e^(−iωt)|²/(2πn).
    pub periodogram: Vec<f64>,
    pub density: Vec<f64>,
    /// Ordinates on each side in the triangular window.
    pub bandwidth: usize,
}

/// With so many ordinates on each side, and weights that add up to one.
pub(super) fn triangular_window(bandwidth: usize) -> Vec<f64> {
    let weight =
        |j: usize| (bandwidth + 1 - j.abs_diff(bandwidth)) as f64 / (bandwidth + 1).pow(2) as f64;
    (0..=2 * bandwidth).map(weight).collect()
}

/// `bandwidth` defaults to ⌊√n/4⌋, at most 50.
pub fn spectrum(y: &Series, bandwidth: Option<usize>) -> Result<Spectrum> {
    let n = y.len();
    let bandwidth = bandwidth.unwrap_or((n.isqrt() / 4).min(50));
    let method = format!("a spectrum with bandwidth {bandwidth}");
    require_length(
        y,
        (2 * bandwidth + 2).max(8),
        &method,
        [Advice::LONGER_SAMPLE, Advice::SMALLER_BANDWIDTH.than(bandwidth)],
    )?;
    require_variation(y)?;
    let mut all: Vec<f64> =
        transform(demeaned(y.values())).iter().map(|z| z.norm_sqr() / (TAU * n as f64)).collect();
    if !all.iter().sum::<f64>().is_normal() {
        return Err(Error::from(Failure::OutOfRange).within(y.name()));
    }
    // Taking out the mean empties frequency zero, which would drag its neighbours down.
    all[0] = all[1];
    let around: Vec<f64> =
        (0..=n / 2 + 2 * bandwidth).map(|j| all[(j + n - bandwidth) % n]).collect();
    let window = triangular_window(bandwidth);
    Ok(Spectrum {
        series: y.clone(),
        cycles: (1..=n / 2).map(|j| (j * y.frequency()) as f64 / n as f64).collect(),
        periodogram: all[1..=n / 2].to_vec(),
        density: (1..=n / 2).map(|j| dot(&window, &around[j..])).collect(),
        bandwidth,
    })
}
