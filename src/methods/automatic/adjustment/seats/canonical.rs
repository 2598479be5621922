//! The canonical decomposition of an ARIMA model (Hillmer and Tiao 1982; Burman 1980).
//!
//! The model's spectrum |θ|²/|φ|² is split by partial fractions into a seasonal, a trend and a rest. Then all the
//! white noise that the first two can spare moves into the rest, which makes them as smooth as the model allows.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use rustfft::num_complex::Complex64;

use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::methods::regarima::Polynomials;
use crate::numeric::Matrix;
use crate::numeric::dense::add_scaled;
use crate::numeric::least_squares::regress_columns;
use crate::numeric::optimise::line_search::least_in_interval;
use crate::numeric::polynomial::{
    autocovariances, difference, inverse_roots, of_autoregression, product, with_inverse_roots,
};

/// X-13's rules for the AR roots. One belongs to the trend or the seasonal from this modulus on, within this angle
/// of their frequencies; a seasonal AR factor does so from this coefficient on.
const LASTING_MODULUS: f64 = 0.5;
const NEAR_ANGLE: f64 = 2.0 * PI / 180.0;
const LASTING_SEASONAL_AR: f64 = 0.2;
/// The frequencies, in radians a month, that X-13 takes for that of the days of the week, 2.19.
const TRADING_DAY_BAND: Range<f64> = 2.138..2.3;
/// A spectrum's minimum is sought on a grid of so many points for each lag, and then to this precision.
const POINTS_PER_LAG: usize = 16;
const ANGLE_TOLERANCE: f64 = 1e-8;
/// A denominator below this share of its mean is a pole.
const POLE: f64 = 1e-10;
/// A spectrum may dip this far below zero by rounding, for shocks of variance one.
const ROUNDING: f64 = 1e-10;

/// A process x for which `filter`·x is a moving average.
#[derive(Debug, Clone)]
pub struct Component {
    /// From lag 0.
    pub filter: Vec<f64>,
    /// Of that moving average, from lag 0, where the model's shocks have variance one.
    pub covariances: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Canonical {
    pub seasonal: Component,
    pub trend: Component,
    /// The irregular, with any short-lived dynamics.
    pub rest: Component,
}

/// The autocovariances of a process after `filter`.
fn after_filter(covariances: &[f64], filter: &[f64]) -> Vec<f64> {
    let both_sides =
        |half: &[f64]| -> Vec<f64> { half[1..].iter().rev().chain(half).copied().collect() };
    let mut whole = product(&both_sides(covariances), &both_sides(&autocovariances(filter)));
    whole.split_off(whole.len() / 2)
}

fn add_covariances(sum: &mut Vec<f64>, factor: f64, more: &[f64]) {
    sum.resize(sum.len().max(more.len()), 0.0);
    add_scaled(sum, factor, more);
}

/// γ₀ + 2Σγₖcos kω, by Clenshaw's recurrence.
fn spectrum_at(covariances: &[f64], frequency: f64) -> f64 {
    let cosine = frequency.cos();
    let (next, after) = covariances[1..].iter().rfold((0.0, 0.0), |(next, after), coefficient| {
        (2.0 * (coefficient + cosine * next) - after, next)
    });
    covariances[0] + cosine * next - after
}

impl Component {
    /// The sum of two independent components.
    pub fn and(&self, other: &Self) -> Self {
        let mut covariances = after_filter(&self.covariances, &other.filter);
        add_covariances(&mut covariances, 1.0, &after_filter(&other.covariances, &self.filter));
        Self { filter: product(&self.filter, &other.filter), covariances }
    }

    /// The lowest point of its spectrum: the variance of the white noise that it holds.
    fn white_noise(&self) -> Result<f64> {
        let denominator = autocovariances(&self.filter);
        let spectrum = |frequency: f64| {
            let below = spectrum_at(&denominator, frequency);
            Ok(if below > POLE * denominator[0] {
                spectrum_at(&self.covariances, frequency) / below
            } else {
                f64::INFINITY
            })
        };
        // Each valley between two poles is searched alone, since their floors are nearly level.
        let stretches = self.filter.len().max(self.covariances.len());
        let mut least = f64::INFINITY;
        for stretch in 0..stretches {
            let ends = [stretch, stretch + 1].map(|end| PI * end as f64 / stretches as f64);
            least = least
                .min(least_in_interval(ends, POINTS_PER_LAG, ANGLE_TOLERANCE, spectrum)?.value);
        }
        Ok(least)
    }

    fn add_white_noise(&mut self, variance: f64) {
        add_covariances(&mut self.covariances, variance, &autocovariances(&self.filter));
    }
}

impl Canonical {
    /// The rest as its short-lived dynamics, and white noise.
    pub fn rest_apart(&self) -> Result<[Component; 2]> {
        let mut transitory = self.rest.clone();
        let variance = self.rest.white_noise()?.max(0.0);
        transitory.add_white_noise(-variance);
        Ok([transitory, Component { filter: vec![1.0], covariances: vec![variance] }])
    }
}

/// Whether the regular AR factor swings as the days of the week do in monthly data.
pub fn has_trading_day_root(polynomials: &Polynomials, seasons: usize) -> Result<bool> {
    let roots = inverse_roots(&of_autoregression(&polynomials.ar[0])[1..])?;
    Ok(seasons == 12 && roots.iter().any(|root| TRADING_DAY_BAND.contains(&root.arg())))
}

/// The AR side of the seasonal, of the trend and of the rest.
fn allocate_roots(
    polynomials: &Polynomials,
    [regular, seasonal]: [usize; 2],
    seasons: usize,
) -> Result<[Vec<f64>; 3]> {
    let mut roots: [Vec<Complex64>; 3] = Default::default();
    for root in inverse_roots(&of_autoregression(&polynomials.ar[0])[1..])? {
        let cycles = (root.arg().abs() * seasons as f64 / TAU).round();
        let is_lasting = root.norm() >= LASTING_MODULUS
            && (root.arg().abs() - cycles * TAU / seasons as f64).abs() <= NEAR_ANGLE;
        roots[if !is_lasting { 2 } else { usize::from(cycles == 0.0) }].push(root);
    }
    let polynomial =
        |roots: Vec<Complex64>| [vec![1.0], with_inverse_roots(roots.into_iter())].concat();
    let [mut of_seasonal, mut of_trend, mut of_rest] = roots.map(polynomial);

    // 1 − ρ^S·L^S is 1 − ρL, which belongs to the trend, times 1 + ρL + ρ²L² + …
    let (lasting, passing): (Vec<Complex64>, Vec<Complex64>) =
        inverse_roots(&of_autoregression(&polynomials.ar[1])[1..])?
            .into_iter()
            .partition(|root| root.im == 0.0 && root.re > LASTING_SEASONAL_AR);
    for rate in
        lasting.iter().map(|root| root.re.powf(1.0 / seasons as f64)).chain(vec![1.0; seasonal])
    {
        of_seasonal = product(
            &of_seasonal,
            &(0..seasons).map(|lag| rate.powi(lag as i32)).collect::<Vec<_>>(),
        );
        of_trend = product(&of_trend, &[1.0, -rate]);
    }
    (0..regular).for_each(|_| of_trend = product(&of_trend, &difference(1)));
    let yearly = polynomial(passing);
    let spread = (0..=(yearly.len() - 1) * seasons)
        .map(|lag| if lag.is_multiple_of(seasons) { yearly[lag / seasons] } else { 0.0 });
    of_rest = product(&of_rest, &spread.collect::<Vec<_>>());
    Ok([of_seasonal, of_trend, of_rest])
}

/// Solves |θ|² = Σ Aᵢ·∏|φⱼ|², over j other than i, for symmetric A of degrees below those of the φ. The last also
/// takes the quotient.
fn partial_fractions(ma: &[f64], filters: [Vec<f64>; 3]) -> Option<[Component; 3]> {
    let [seasonal, trend, rest] = filters.each_ref().map(|filter| filter.len() - 1);
    let unknowns = [seasonal, trend, rest.max(ma.len().saturating_sub(seasonal + trend))];
    let size: usize = unknowns.iter().sum();
    let mut system = Matrix::zeros(size, size + 1);
    let mut columns = system.as_mut_slice().chunks_exact_mut(size);
    for (component, count) in unknowns.into_iter().enumerate() {
        let others = product(&filters[(component + 1) % 3], &filters[(component + 2) % 3]);
        for (lag, column) in (0..count).zip(&mut columns) {
            let unit: Vec<f64> = (0..=lag).map(|other| f64::from(other == lag)).collect();
            add_scaled(column, 1.0, &after_filter(&unit, &others));
        }
    }
    add_scaled(columns.next()?, 1.0, &autocovariances(ma));
    let solution = regress_columns(system, size)?.coefficients;
    let mut values = solution.iter().copied();
    let mut counts = unknowns.into_iter();
    Some(filters.map(|filter| {
        let mut covariances: Vec<f64> = values.by_ref().take(counts.next().unwrap_or(0)).collect();
        covariances.resize(covariances.len().max(1), 0.0);
        Component { filter, covariances }
    }))
}

/// `differences` are the regular and the seasonal ones. `None` if the model has no admissible decomposition.
pub fn decompose(
    polynomials: &Polynomials,
    differences: [usize; 2],
    seasons: usize,
) -> Result<Option<Canonical>> {
    let [_, ma] = polynomials.expanded(seasons);
    let [mut seasonal, mut trend, mut rest] = partial_fractions(
        &ma,
        allocate_roots(polynomials, differences, seasons)?,
    )
    .ok_or_else(|| {
        Error::numerics("the model's trend and seasonal share a root, so they cannot be separated")
            .advise([Advice::option("order", "use lower orders"), Advice::set("method", "x11")])
    })?;
    for component in [&mut seasonal, &mut trend] {
        let spare = component.white_noise()?;
        component.add_white_noise(-spare);
        rest.add_white_noise(spare);
    }
    Ok((rest.white_noise()? >= -ROUNDING).then_some(Canonical { seasonal, trend, rest }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn model(ar: &[f64], seasonal_ar: &[f64], ma: f64, seasonal_ma: f64) -> Polynomials {
        Polynomials { ar: [ar.to_vec(), seasonal_ar.to_vec()], ma: [vec![ma], vec![seasonal_ma]] }
    }

    #[test]
    fn the_components_add_up_to_the_model_and_hold_no_noise() {
        for (polynomials, seasons) in [
            (model(&[], &[], -0.4, -0.6), 12),
            (model(&[0.3, -0.2], &[0.3], -0.5, -0.8), 4),
            (model(&[0.7], &[], -0.3, -0.7), 7),
        ] {
            let Canonical { seasonal, trend, rest } =
                decompose(&polynomials, [1, 1], seasons).unwrap().unwrap();
            let mut gap = seasonal.and(&trend).and(&rest).covariances;
            add_covariances(&mut gap, -1.0, &autocovariances(&polynomials.expanded(seasons)[1]));
            assert!(gap.iter().all(|gap| gap.abs() < 1e-9), "{gap:?}");
            assert!(
                seasonal.white_noise().unwrap().abs() < 1e-10
                    && trend.white_noise().unwrap().abs() < 1e-10
            );
        }
    }

    #[test]
    fn a_positive_seasonal_moving_average_is_not_admissible() {
        assert!(decompose(&model(&[], &[], -0.4, 0.5), [1, 1], 12).unwrap().is_none());
    }
}
