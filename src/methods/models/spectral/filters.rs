//! Symmetric moving averages that pass or stop bands of frequencies (Baxter and King 1999).

use std::f64::consts::{PI, TAU};

use rustfft::num_complex::Complex64;

use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::sample::require_length;
use crate::numeric::fourier::radians;

#[derive(Debug, Clone)]
pub struct BandFilter {
    /// From the furthest lead to the furthest lag.
    pub weights: Vec<f64>,
    /// In radians a period.
    pub bands: Vec<(f64, f64)>,
    /// Whether the bands are kept, and not removed.
    pub passes: bool,
}

/// The weights of the ideal filter for these bands, cut off at so many leads (equation 20).
fn truncated(bands: &[(f64, f64)], leads: usize) -> Vec<f64> {
    let weight = |lag: f64| {
        let of_band = |&(low, high): &(f64, f64)| {
            if lag == 0.0 { high - low } else { ((high * lag).sin() - (low * lag).sin()) / lag }
        };
        bands.iter().map(of_band).sum::<f64>() / PI
    };
    (0..=2 * leads).map(|k| weight(k.abs_diff(leads) as f64)).collect()
}

/// The nearest weights of which those in each position of a cycle add up to `total`.
fn adjust(weights: &mut [f64], cycle: usize, total: f64) {
    for first in 0..cycle {
        let of_season = || weights[first..].iter().step_by(cycle);
        let shift = (total - of_season().sum::<f64>()) / of_season().len() as f64;
        weights[first..].iter_mut().step_by(cycle).for_each(|weight| *weight += shift);
    }
}

impl BandFilter {
    /// Keeps cycles of between so many periods. The weights add up to zero.
    pub fn pass(periods: &[f64], leads: usize) -> Result<Self> {
        let &[shortest, longest] = periods else {
            bail!(
                "`periods` needs the shortest and the longest cycle";
                [Advice::option("periods", "write, say, `periods [6, 32]`")]
            );
        };
        if !(2.0 <= shortest && shortest < longest) {
            bail!(
                "`periods` must rise, from at least 2, which is the shortest cycle that data can \
                 show";
                [Advice::option("periods", "write, say, `periods [6, 32]`")]
            );
        }
        let bands = vec![(TAU / longest, TAU / shortest)];
        let mut weights = truncated(&bands, leads);
        adjust(&mut weights, 1, 0.0);
        Ok(Self { weights, bands, passes: true })
    }

    /// Keeps what this one removes.
    pub fn complement(mut self) -> Self {
        let middle = self.weights.len() / 2;
        self.weights.iter_mut().for_each(|weight| *weight = -*weight);
        self.weights[middle] += 1.0;
        Self { passes: !self.passes, ..self }
    }

    /// Removes `half_width` cycles a year on either side of each seasonal frequency. The weights are
    /// moved as little as will keep a trend whole and remove a fixed pattern wholly.
    pub fn seasonal_stop(seasons: usize, half_width: f64, leads: usize) -> Result<Self> {
        if !(0.0 < half_width && half_width < 0.5) {
            bail!(
                "`half_width` must lie between 0 and 0.5 cycles a year, where the bands would meet"
            );
        }
        if 2 * leads + 1 < seasons {
            bail!(
                "a filter needs at least {} to span {seasons} seasons, not {leads}",
                counted(seasons / 2, "lead")
            );
        }
        let reach = TAU * half_width / seasons as f64;
        let around = |cycles: usize| {
            (radians(cycles, seasons) - reach, (radians(cycles, seasons) + reach).min(PI))
        };
        let bands: Vec<_> = (1..=seasons / 2).map(around).collect();
        let mut filter =
            Self { weights: truncated(&bands, leads), bands, passes: true }.complement();
        adjust(&mut filter.weights, seasons, 1.0 / seasons as f64);
        Ok(filter)
    }

    /// It loses as many values at each end as it has leads.
    pub fn apply(&self, y: &Series) -> Result<Series> {
        let leads = self.weights.len() / 2;
        let name = if self.passes { "bandpass" } else { "bandstop" };
        y.require_no_gaps()?;
        require_length(
            y,
            self.weights.len(),
            &format!("a filter with {}", counted(leads, "lead")),
            [
                Advice::LONGER_SAMPLE,
                Advice::lower("leads", "use fewer `leads`").than(leads).down_to(1),
            ],
        )?;
        let label = y.label().derived(|y| format!("{name}({y})"));
        y.sibling(label.clone(), leads, y.filtered(label, &self.weights)?.values())
    }

    pub fn ideal_gain(&self, frequency: f64) -> f64 {
        f64::from(
            self.bands.iter().any(|&(low, high)| (low..=high).contains(&frequency)) == self.passes,
        )
    }
}

/// What a filter multiplies the amplitude of a wave by.
pub fn gain(weights: &[f64], frequency: f64) -> f64 {
    let z = Complex64::cis(frequency);
    weights.iter().rfold(Complex64::ZERO, |sum, weight| sum * z + weight).norm()
}
