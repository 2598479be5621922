//! The AR and MA factors at a point of the search, or at one point in each lane.

use std::ops::Range;

use super::Part;
use crate::numeric::innovations::{Innovations, from_partial_correlations};
use crate::numeric::lanes::{Real, accumulate};

/// The regular and the seasonal factor of each side, from lag 1, with zeros at omitted lags.
#[derive(Debug, Clone)]
pub struct Polynomials<R = f64> {
    pub ar: [Vec<R>; 2],
    pub ma: [Vec<R>; 2],
}

impl<R: Real> Polynomials<R> {
    /// A point holds the regular part's AR and MA parameters, then the seasonal part's. An AR factor
    /// without omitted lags is given by its partial autocorrelations, so that it stays stationary.
    pub fn at(parts: &[Part; 2], point: &[R]) -> Self {
        let mut values = point.iter().copied();
        let mut take = |lags: &[usize], is_ar: bool| {
            let order = lags.last().copied().unwrap_or(0);
            if is_ar && order == lags.len() {
                return from_partial_correlations(
                    values.by_ref().take(order).map(|value| value.map(f64::tanh)),
                );
            }
            let mut coefficients = vec![R::default(); order];
            lags.iter().zip(values.by_ref()).for_each(|(lag, value)| coefficients[lag - 1] = value);
            coefficients
        };
        let [(ar, ma), (seasonal_ar, seasonal_ma)] =
            parts.each_ref().map(|part| (take(&part.ar, true), take(&part.ma, false)));
        Self { ar: [ar, seasonal_ar], ma: [ma, seasonal_ma] }
    }

    /// The coefficients in the order of a point.
    pub fn free(&self, parts: &[Part; 2]) -> Vec<R> {
        let sides = (0..2).flat_map(|k| [(&parts[k].ar, &self.ar[k]), (&parts[k].ma, &self.ma[k])]);
        sides
            .flat_map(|(lags, coefficients)| lags.iter().map(|lag| coefficients[lag - 1]))
            .collect()
    }

    /// `None` unless the AR part is stationary.
    pub fn innovations(&self, seasons: usize) -> Option<Innovations<R>> {
        let [ar, ma] = self.expanded(seasons);
        Innovations::new(&ar, &ma)
    }

    /// With the factors multiplied out: the AR coefficients from lag 1, and the MA polynomial from lag 0.
    pub fn expanded(&self, seasons: usize) -> [Vec<R>; 2] {
        let mut ma = multiplied_out(&self.ma, 1.0, seasons);
        ma.insert(0, R::from(1.0));
        [multiplied_out(&self.ar, -1.0, seasons), ma]
    }
}

/// The c in 1 + sign·Σc·Lʲ, from lag 1, for the product of two factors of that form.
fn multiplied_out<R: Real>([regular, seasonal]: &[Vec<R>; 2], sign: f64, seasons: usize) -> Vec<R> {
    let order = regular.len() + seasons * seasonal.len();
    // There is room for lag 0 as well.
    let mut product = Vec::with_capacity(order + 1);
    product.extend_from_slice(regular);
    product.resize(order, R::default());
    for (years, &coefficient) in (1..).zip(seasonal) {
        product[years * seasons - 1] += coefficient;
        accumulate(&mut product[years * seasons..], coefficient * sign, regular);
    }
    product
}

/// Where each part's MA parameters lie in a point.
pub fn ma_places(parts: &[Part; 2]) -> [Range<usize>; 2] {
    let regular = parts[0].ar.len()..parts[0].ar.len() + parts[0].ma.len();
    let first = regular.end + parts[1].ar.len();
    [regular, first..first + parts[1].ma.len()]
}
