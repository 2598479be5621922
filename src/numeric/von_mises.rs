//! The generalised von Mises distribution: the integral of a squared Brownian bridge of `df`
//! dimensions (Canova and Hansen 1992, Theorem 1).
//!
//! Its moment generating function is (z/sin z)^(df/2) with z = √(2s). The inversion integral runs
//! through the saddle point, so that small probabilities keep their relative accuracy.

use std::f64::consts::PI;

use nalgebra::Complex;

const FIRST_POLE: f64 = PI * PI / 2.0;

/// The logarithm of M(s)·e^(−sx)/s, continuous in the upper half-plane.
fn log_integrand(s: Complex<f64>, df: f64, x: f64) -> Complex<f64> {
    let iz = Complex::<f64>::i() * (2.0 * s).sqrt();
    df / 2.0 * ((-2.0 * iz).ln() + iz - (1.0 - (2.0 * iz).exp()).ln()) - s * x - s.ln()
}

/// The probability of exceeding a positive `x`.
pub fn tail(df: usize, x: f64) -> f64 {
    let df = df as f64;
    if x < df * 1e-3 / (1.0 + df).sqrt() {
        return 1.0;
    }
    // Left of the pole at zero the integral is the tail less one.
    let is_upper = x > df / 6.0;
    let height = |s: f64| log_integrand(s.into(), df, x).re;
    let (mut low, mut high) =
        if is_upper { (0.0, FIRST_POLE) } else { (-(df / x).powi(2) - 4.0 / x, 0.0) };
    for _ in 0..30 {
        let middle = (low + high) / 2.0;
        let nudge = 1e-3 * (high - low);
        *(if height(middle + nudge) < height(middle - nudge) { &mut low } else { &mut high }) =
            middle;
    }
    let saddle = (low + high) / 2.0;
    let room = saddle.abs().min(FIRST_POLE - saddle);
    let curvature =
        (height(saddle + 0.01 * room) + height(saddle - 0.01 * room) - 2.0 * height(saddle)).abs()
            / (0.01 * room).powi(2);
    let step = 0.15 * room.min(3.0 / curvature.sqrt());
    // The path bends to the right, where e^(−sx) dies fast, and keeps clear of the poles.
    let bend = 1.0 / (4.0 * df * (FIRST_POLE - saddle));
    let mut sum = 0.0;
    for k in 0..100_000 {
        let t = step * f64::from(k);
        let value = log_integrand(Complex::new(saddle + bend * t * t, t), df, x) - height(saddle);
        sum +=
            (value.exp() * Complex::new(1.0, -2.0 * bend * t)).re * if k == 0 { 0.5 } else { 1.0 };
        if value.re < -32.0 {
            return (f64::from(!is_upper) + sum * step / PI * height(saddle).exp()).clamp(0.0, 1.0);
        }
    }
    f64::NAN
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::distribution::Distribution::VonMises;

    #[test]
    fn two_dimensions_agree_with_watsons_series_far_into_both_tails() {
        for x in [0.02, 0.1, 0.33, 0.34, 1.0, 5.0, 40.0] {
            let term = |k: i32| -2.0 * (-1f64).powi(k) * (-f64::from(k * k) * FIRST_POLE * x).exp();
            let exact: f64 = (1..100).map(term).sum();
            assert!((tail(2, x) / exact - 1.0).abs() < 1e-9, "{x}: {} against {exact}", tail(2, x));
        }
    }

    #[test]
    fn the_tail_integrates_to_the_mean_in_any_dimension() {
        for df in [1, 3, 11, 51, 364, 5000] {
            let step = (df as f64 / 6.0 + 4.0 + (df as f64).sqrt()) / 4000.0;
            let mean: f64 = (0..4000).map(|k| step * tail(df, step * (f64::from(k) + 0.5))).sum();
            assert!((6.0 * mean / df as f64 - 1.0).abs() < 1e-6, "{df}: {mean}");
        }
    }

    /// Table 1 of Canova and Hansen (1992), which was simulated.
    #[test]
    fn quantiles_agree_with_the_printed_table() {
        let printed = [
            (1, [0.748, 0.593, 0.470, 0.398, 0.353, 0.243]),
            (2, [1.070, 0.898, 0.749, 0.670, 0.610, 0.469]),
            (3, [1.350, 1.160, 1.010, 0.913, 0.846, 0.679]),
            (4, [1.600, 1.390, 1.240, 1.140, 1.070, 0.883]),
            (6, [2.120, 1.890, 1.680, 1.580, 1.490, 1.280]),
            (11, [3.270, 2.990, 2.750, 2.600, 2.490, 2.220]),
            (12, [3.510, 3.180, 2.960, 2.810, 2.690, 2.410]),
        ];
        for (df, row) in printed {
            for (level, printed) in [0.01, 0.025, 0.05, 0.075, 0.1, 0.2].into_iter().zip(row) {
                let exact = VonMises(df).critical_value(level);
                assert!((printed / exact - 1.0).abs() < 0.025, "{df}, {level}: {exact}");
            }
        }
    }
}
