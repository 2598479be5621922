//! The ARMA model that a periodic one implies when its periodicity is ignored (Tiao and Grupe 1980; Osborn
//! 1991): the one whose autocovariances are the seasons' means.

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::methods::core::dynamics::Dynamics;
use crate::numeric::Matrix;
use crate::numeric::dense::{dot, largest_magnitude, sum_of_squares};
use crate::numeric::eigen::eigenvalues;
use crate::numeric::factorisation::moving_average_with;
use crate::numeric::polynomial::{product, with_inverse_roots};

/// Each step of the factorisation costs the cube of the moving average's order.
const MOST_MA_LAGS: usize = 400;

/// Roots that lie nearer together than this are one.
const SAME_ROOT: f64 = 1e-6;

/// (1 − Φ₁L^S − Φ₂L^2S − …)y = (1 + θ₁L + θ₂L² + …)ε.
#[derive(Debug, Clone)]
pub struct ImpliedArma {
    pub seasons: usize,
    pub seasonal_ar: Vec<f64>,
    pub ma: Vec<f64>,
    pub sigma: f64,
    /// The variance of ε over the mean variance of the periodic model's shocks.
    pub variance_ratio: f64,
}

/// `ma` has a row for each lag of the shocks, and `sigma` the size of each season's.
pub fn implied_arma(dynamics: &Dynamics, ma: &Matrix, sigma: &[f64]) -> Result<ImpliedArma> {
    let seasons = dynamics.seasons();
    let unit = largest_magnitude(sigma);
    let lags = dynamics.order() * (seasons - 1) + ma.nrows();
    if lags > MOST_MA_LAGS {
        bail!(
            "the implied moving average of order {lags} is past the limit of {MOST_MA_LAGS}";
            [Advice::LOWER_ORDER]
        );
    }
    if unit == 0.0 {
        bail!(
            "the process has no shocks, so it implies no ARMA model";
            [Advice::option("sigma", "give a `sigma` above zero")]
        );
    }
    // By Cayley–Hamilton the polynomial in L^S with these roots ends the response to any season's shock.
    let roots = eigenvalues(&dynamics.yearly_transition())?;
    let mut distinct = roots.clone();
    distinct.sort_by(|a, b| a.re.total_cmp(&b.re));
    distinct.dedup_by(|a, b| (*a - *b).norm() < SAME_ROOT);
    // A root that repeats on the unit circle, as in a seasonal random walk, leaves a moving average that cannot be
    // factorised. It is then enough to take it once.
    let with_roots = |roots: Vec<_>| {
        with_yearly_filter(with_inverse_roots(roots.into_iter()), dynamics, ma, sigma)
    };
    let is_explosive = roots.iter().any(|root| root.norm() > 1.0 + SAME_ROOT);
    with_roots(roots).or_else(|| with_roots(distinct)).ok_or_else(|| {
        let cause =
            if is_explosive { "the model is explosive" } else { "it has repeated unit roots" };
        Error::numerics("the implied moving average did not converge")
            .advise([Advice::remark(cause), Advice::LOWER_ORDER])
    })
}

/// `yearly` has the coefficients from L^S on. `None` unless it leaves a moving average that can be factorised.
fn with_yearly_filter(
    yearly: Vec<f64>,
    dynamics: &Dynamics,
    ma: &Matrix,
    sigma: &[f64],
) -> Option<ImpliedArma> {
    let seasons = dynamics.seasons();
    let unit = largest_magnitude(sigma);
    let lags = (yearly.len() * seasons + ma.nrows()).checked_sub(dynamics.order())?;
    let mut filter = vec![0.0; yearly.len() * seasons + 1];
    filter
        .iter_mut()
        .step_by(seasons)
        .zip([1.0].iter().chain(&yearly))
        .for_each(|(place, &coefficient)| *place = coefficient);

    let mut covariances = vec![0.0; lags + 1];
    for (season, sigma) in sigma.iter().enumerate() {
        let input = |lag: usize| match lag {
            0 => 1.0,
            _ => ma.get((lag - 1, (season + lag) % seasons)).copied().unwrap_or(0.0),
        };
        let mut response = Vec::new();
        dynamics.extend(
            &mut response,
            season,
            (0..=lags + seasons).map(|lag| input(lag) * sigma / unit),
        );
        let filtered = product(&response, &filter);
        let (weights, later) = filtered[..response.len()].split_at(lags + 1);
        if largest_magnitude(later) > SAME_ROOT * largest_magnitude(&response) {
            return None;
        }
        for (lag, covariance) in covariances.iter_mut().enumerate() {
            *covariance += dot(&weights[lag..], weights) / seasons as f64;
        }
    }
    let weights = moving_average_with(&covariances)?;
    let relative: Vec<f64> = sigma.iter().map(|sigma| sigma / unit).collect();
    Some(ImpliedArma {
        seasons,
        seasonal_ar: yearly.iter().map(|coefficient| -coefficient).collect(),
        ma: weights[1..].iter().map(|weight| weight / weights[0]).collect(),
        sigma: weights[0] * unit,
        variance_ratio: weights[0].powi(2) * seasons as f64 / sum_of_squares(&relative),
    })
}
