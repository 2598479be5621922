//! How firmly the data fix the MA coefficients of the airline model.

use super::filtered::Filtered;
use super::likelihood::Likelihood;
use super::{ArimaOptions, Part};
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::terms::{Presence, Terms};
use crate::numeric::monte_carlo::Engine;

/// One MA coefficient, with the likelihood ratios against other values while the rest are held.
#[derive(Debug, Clone, Copy)]
pub struct Factor {
    pub estimate: f64,
    pub against_zero: f64,
    /// −1, at which the factor undoes its difference.
    pub against_cancelling: f64,
    /// −0.7, which is typical of real series.
    pub against_typical: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Factors {
    pub regular: Factor,
    /// `None` for annual data.
    pub seasonal: Option<Factor>,
    /// But for a constant of the data.
    pub bic: f64,
}

/// Estimates the MA factors of the airline model with so many AR lags; `None` if it cannot be
/// fitted.
pub fn moving_average_factors(
    y: &Series,
    ar_lags: usize,
    engine: &Engine,
) -> Result<Option<Factors>> {
    let mut options = ArimaOptions::airline(y.frequency());
    options.parts[0] = Some(Part::new([ar_lags, 1, 1]));
    options.terms = (y.frequency() == 1).then(|| Terms::new(Presence::Common, Presence::Absent));
    let parts = options.given_parts();
    let Ok(data) = Error::tolerate(Filtered::new(y, &options, &parts))? else { return Ok(None) };
    let likelihood = Likelihood::new(&data, engine);
    let rows = data.used_rows() as f64;
    let mut start = vec![0.0; ar_lags];
    start.extend(parts.iter().filter(|part| !part.ma.is_empty()).map(|_| -0.6));
    let Some(best) = likelihood.climb(&parts, start) else {
        return engine.check_interrupt().map(|()| None);
    };
    let factor = |place: usize| {
        let against = |value: f64| {
            let mut point = best.point.clone();
            point[place] = value;
            rows * (likelihood.value(&parts, &point, &mut Vec::new()) - best.value)
        };
        Factor {
            estimate: best.point[place],
            against_zero: against(0.0),
            against_cancelling: against(-1.0),
            against_typical: against(-0.7),
        }
    };
    Ok(Some(Factors {
        regular: factor(ar_lags),
        seasonal: (y.frequency() > 1).then(|| factor(ar_lags + 1)),
        bic: rows * best.value + rows.ln() * ar_lags as f64,
    }))
}
