//! How two series move together at each frequency.

use rustfft::num_complex::Complex64;

use super::spectrum::triangular_window;
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::sample::{
    common_span, require_length, require_overlap, require_random_part,
};
use crate::numeric::dense::{largest_magnitude, sum_of_squares};
use crate::numeric::fourier::transform;
use crate::numeric::summary::{demeaned, standardised};

/// The level of the threshold for the coherence.
const LEVEL: f64 = 0.05;

/// Each list has a value for every Fourier frequency above zero.
#[derive(Debug, Clone)]
pub struct CrossSpectrum {
    /// y and then x, over the span that they share.
    pub series: Vec<Series>,
    /// In cycles a year.
    pub cycles: Vec<f64>,
    /// The share of y's variance that x explains.
    pub coherence: Vec<f64>,
    /// The size of y's wave for one of size 1 in x.
    pub gain: Vec<f64>,
    /// In radians, positive where y lags behind x.
    pub phase: Vec<f64>,
    /// Unrelated series exceed this coherence at one frequency in twenty.
    pub threshold: f64,
    pub bandwidth: usize,
}

/// `bandwidth` defaults to ⌊√n/2⌋, from 2 up to 100.
pub fn cross_spectrum(y: &Series, x: &Series, bandwidth: Option<usize>) -> Result<CrossSpectrum> {
    let both = [y.clone(), x.clone()];
    require_overlap(&both, 10, "a cross-spectrum")?;
    let series = common_span(&both)?;
    let length = series[0].len();
    let bandwidth = bandwidth.unwrap_or((length.isqrt() / 2).clamp(2, 100));
    let method = format!("a cross-spectrum with bandwidth {bandwidth}");
    require_length(
        &series[0],
        4 * bandwidth + 2,
        &method,
        [Advice::LONGER_SAMPLE, Advice::SMALLER_BANDWIDTH.than(bandwidth).down_to(1)],
    )?;
    series.iter().try_for_each(require_random_part)?;

    let [of_y, of_x] = [0, 1].map(|member| transform(standardised(series[member].values())));
    let [y_unit, x_unit] =
        [0, 1].map(|member| largest_magnitude(&demeaned(series[member].values())));
    let window = triangular_window(bandwidth);
    let mut spectrum = CrossSpectrum {
        cycles: (1..=length / 2).map(|j| (j * y.frequency()) as f64 / length as f64).collect(),
        coherence: Vec::new(),
        gain: Vec::new(),
        phase: Vec::new(),
        // The window is worth 1/Σw² independent ordinates (Koopmans 1974, section 8.4).
        threshold: 1.0 - LEVEL.powf(1.0 / (1.0 / sum_of_squares(&window) - 1.0)),
        bandwidth,
        series,
    };
    for centre in 1..=length / 2 {
        let mut cross = Complex64::ZERO;
        let mut y_power = 0.0;
        let mut x_power = 0.0;
        for (place, weight) in window.iter().enumerate() {
            let j = (centre + length + place - bandwidth) % length;
            cross += weight * of_x[j] * of_y[j].conj();
            y_power += weight * of_y[j].norm_sqr();
            x_power += weight * of_x[j].norm_sqr();
        }
        if y_power == 0.0 || x_power == 0.0 {
            bail!(
                "a series is exactly periodic, and has no variance at some frequencies";
                [Advice::option("bandwidth", "use a larger bandwidth")]
            );
        }
        spectrum.coherence.push((cross.norm_sqr() / (y_power * x_power)).min(1.0));
        spectrum.gain.push(cross.norm() / x_power * y_unit / x_unit);
        spectrum.phase.push(cross.arg());
    }
    Ok(spectrum)
}
