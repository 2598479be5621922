//! Moving averages that nearly undo a difference. No number of lags whitens them in a short sample, and
//! unit root tests then reject roots that are there.

use super::Trouble;
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::regarima::{Factor, Factors, moving_average_factors};
use crate::numeric::dense::{dot, sum_of_squares};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::{difference, filtered};
use crate::numeric::summary::standardised;

/// Coefficients above these do little harm.
const HARMFUL_SEASONAL: f64 = -0.3;
const HARMFUL_REGULAR: f64 = -0.55;
/// A harmful seasonal coefficient shows in the twice differenced series as at least this autocorrelation
/// at a year. Series without it are spared the fit.
const TELLING_AUTOCORRELATION: f64 = -0.2;
/// Likelihood ratios. One on the boundary of −1 is above 1 for about one fixed pattern in eight, and above
/// 4.5 for one in a hundred.
const FAINT: f64 = 1.0;
const SOME: f64 = 2.0;
const CLEAR: f64 = 4.5;
/// A stationary cycle can pass for a moving average, unless the model has these lags to take it up.
const RIVAL_AR_LAGS: usize = 2;

/// The factor that `pick` finds, unless it goes away in a better model with AR lags.
fn confirmed(
    y: &Series,
    pick: impl Fn(&Factors) -> Option<Factor>,
    engine: &Engine,
) -> Result<Option<Factor>> {
    let Some(airline) =
        moving_average_factors(y, 0, engine)?.filter(|factors| pick(factors).is_some())
    else {
        return Ok(None);
    };
    let rival =
        moving_average_factors(y, RIVAL_AR_LAGS, engine)?.filter(|rival| rival.bic < airline.bic);
    Ok(pick(&rival.unwrap_or(airline)))
}

/// Also where the sample is too short to tell such a factor from a fixed pattern.
pub fn seasonal_moving_average(y: &Series, engine: &Engine) -> Result<Option<Trouble>> {
    let seasons = y.frequency();
    if seasons < 2 || y.len() < 3 * seasons {
        return Ok(None);
    }
    let changes = standardised(&filtered(&y.changes(), &difference(seasons)));
    if dot(&changes[seasons..], &changes) > TELLING_AUTOCORRELATION * sum_of_squares(&changes) {
        return Ok(None);
    }
    let is_harmful = |factor: &Factor| {
        let may_drift = factor.against_cancelling > FAINT || factor.against_typical < SOME;
        factor.estimate < HARMFUL_SEASONAL && factor.against_zero > CLEAR && may_drift
    };
    let found = confirmed(y, |factors| factors.seasonal.filter(is_harmful), engine)?;
    Ok(found.map(|factor| Trouble::SeasonalMovingAverage(factor.estimate)))
}

pub fn regular_moving_average(y: &Series, engine: &Engine) -> Result<Option<Trouble>> {
    let is_harmful =
        |factor: &Factor| factor.estimate < HARMFUL_REGULAR && factor.against_cancelling > SOME;
    let found = confirmed(y, |factors| Some(factors.regular).filter(is_harmful), engine)?;
    Ok(found.map(|factor| Trouble::RegularMovingAverage(factor.estimate)))
}

/// For tests that take the seasonal pattern as fixed. `together` series are screened for one test.
pub fn drifting_pattern(y: &Series, together: usize, engine: &Engine) -> Result<Option<Trouble>> {
    let critical = CLEAR + 2.0 * (together as f64).ln();
    let found = confirmed(
        y,
        |factors| factors.seasonal.filter(|factor| factor.against_cancelling > critical),
        engine,
    )?;
    Ok(found.map(|_| Trouble::DriftingPattern))
}
