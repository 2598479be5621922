//! The test of equal mean squared errors, as modified by Harvey, Leybourne and Newbold (1997):
//! equations 15 to 18 of Dua and Kumawat (2005).

use crate::base::error::{Result, bail};
use crate::methods::core::stat::Stat;
use crate::numeric::dense::{dot, largest_magnitude};
use crate::numeric::distribution::Distribution;
use crate::numeric::summary::{demeaned, mean};

#[derive(Debug, Clone)]
pub struct DieboldMariano {
    /// Negative if the first errors are smaller. Where there is none, the reason is a finding.
    pub stat: Result<Stat>,
    /// The usual variance was not positive.
    pub uses_bartlett: bool,
    pub count: usize,
    pub horizon: usize,
    /// The largest share that one date has in the variance of the differences in loss.
    pub largest_share: f64,
    /// Their autocorrelation at the horizon, from which on the test takes it to be zero.
    pub autocorrelation: f64,
}

/// Against the first forecasts being the more accurate (Dua and Kumawat 2005, section 6).
pub fn one_sided_p(two_sided: Stat) -> f64 {
    if two_sided.statistic < 0.0 { two_sided.p / 2.0 } else { 1.0 - two_sided.p / 2.0 }
}

pub fn test_diebold_mariano(
    first: &[f64],
    second: &[f64],
    horizon: usize,
) -> Result<DieboldMariano> {
    let count = first.len();
    if second.len() != count || first.iter().chain(second).any(|error| error.is_nan()) {
        bail!(
            "the two sets of errors must be equally long, and have no missing values";
            "they have {count} and {} values", second.len()
        );
    }
    if count <= horizon.max(2) {
        bail!(
            "at horizon {horizon} the Diebold–Mariano test needs at least {} errors, but there \
             are {count}",
            horizon.max(2) + 1;
            "use a longer holdout or a shorter horizon"
        );
    }
    let scale = largest_magnitude(first).max(largest_magnitude(second)).max(f64::MIN_POSITIVE);
    let gains: Vec<f64> =
        first.iter().zip(second).map(|(a, b)| (a / scale).powi(2) - (b / scale).powi(2)).collect();
    let deviations = demeaned(&gains);
    let n = count as f64;
    let h = horizon as f64;
    let variance = |weight: &dyn Fn(f64) -> f64| {
        let covariances =
            (1..horizon).map(|lag| 2.0 * weight(lag as f64) * dot(&deviations[lag..], &deviations));
        (dot(&deviations, &deviations) + covariances.sum::<f64>()) / (n * n)
    };
    let is_flat = largest_magnitude(&deviations) <= 1e-9;
    let uses_bartlett = !is_flat && variance(&|_| 1.0) <= 1e-12 * variance(&|_| 0.0);
    let stat = || {
        if is_flat && mean(&gains).abs() <= 1e-9 {
            bail!(
                "the forecasts are identical in accuracy at every date, so there is no \
                 difference to test"
            );
        } else if is_flat {
            bail!(
                "the squared errors differ by the same amount at every date, so the difference \
                 has no variance"
            );
        }
        let variance = variance(&|lag| if uses_bartlett { 1.0 - lag / h } else { 1.0 });
        let correction = (n + 1.0 - 2.0 * h + h * (h - 1.0) / n) / n;
        Ok(Stat::new(
            (correction / variance).sqrt() * mean(&gains),
            Distribution::AbsoluteT(count - 1),
        ))
    };
    let squares = dot(&deviations, &deviations).max(f64::MIN_POSITIVE);
    let largest_share = largest_magnitude(&deviations).powi(2) / squares;
    let autocorrelation = dot(&deviations[horizon..], &deviations) / squares;
    Ok(DieboldMariano {
        stat: stat(),
        uses_bartlett,
        count,
        horizon,
        largest_share,
        autocorrelation,
    })
}
