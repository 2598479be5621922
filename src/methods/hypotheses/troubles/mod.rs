//! What the data seem to break of a test's assumptions.
//!
//! Each check is strict enough to fire for only a few ideal samples in a hundred, and only where the
//! fault is large enough to move a p-value. Which troubles matter is for each test to say.

mod calendar;
mod moving_average;
mod persistence;
mod residuals;

pub use calendar::calendar_effects;
pub use moving_average::{drifting_pattern, regular_moving_average, seasonal_moving_average};
pub use persistence::{persistence_at, seasonal_persistence, unmodelled_seasons};
pub use residuals::{autocorrelation, in_residuals, in_residuals_of_fit};

use crate::base::error::{Error, Result};
use crate::data::{Period, Series};
use crate::methods::core::terms::Terms;
use crate::methods::regarima::simple_model;
use crate::numeric::monte_carlo::Engine;

#[derive(Debug, Clone, Copy)]
pub enum Trouble {
    /// A residual of so many standard deviations.
    Outlier {
        date: Period,
        size: f64,
    },
    /// From this date on the residuals are so many times as large.
    VarianceChange {
        date: Period,
        ratio: f64,
    },
    /// The residuals of one season are so many times as large as those of another.
    SeasonalVariances {
        ratio: f64,
    },
    /// With the p-value of the Ljung–Box test.
    Autocorrelation {
        p: f64,
    },
    /// The coefficients are those of the airline model.
    SeasonalMovingAverage(f64),
    RegularMovingAverage(f64),
    DriftingPattern,
    /// Working days, Easter or both have a plain effect.
    CalendarEffects {
        of_days: bool,
        of_easter: bool,
    },
    /// More persistence at the tested frequencies than the long-run variance allows for.
    Persistence,
    /// The residuals' first autocorrelation is that of a unit root at zero frequency.
    Wandering,
    UnmodelledSeasons,
    /// A stationary seasonal AR lag, with this coefficient, fits as well as a drifting pattern.
    StationarySeasons(f64),
    /// BIC would take so many lags.
    LowOrder(usize),
}

/// By the residuals of the airline model, for a test whose own would not show them. `together` is the
/// number of series that are screened for one test.
pub fn in_series(y: &Series, together: usize, engine: &Engine) -> Result<Vec<Trouble>> {
    let model = Error::tolerate(simple_model(y, &Terms::default(), engine))?;
    Ok(model.map(|model| in_residuals(&model.estimation.residuals, together)).unwrap_or_default())
}

#[cfg(test)]
mod tests;
