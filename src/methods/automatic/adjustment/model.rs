//! The ARIMA model of an adjustment.

use super::AdjustOptions;
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::terms::Presence;
use crate::methods::models::treated::Treated;
use crate::methods::prepare::Policy;
use crate::methods::regarima::{ArimaOptions, Part};
use crate::numeric::monte_carlo::Engine;

/// Larger regular parts seldom have an admissible decomposition, and change the seasonal little.
const MOST_REGULAR_COEFFICIENTS: usize = 3;
/// A shorter series, such as three years of quarters, cannot estimate a seasonal moving average.
const FEWEST_FOR_COEFFICIENTS: usize = 16;

/// Unless it is given, the seasonal part is that of the airline model, which suits fixed and drifting patterns.
pub fn fit_model(
    y: &Series,
    options: &AdjustOptions,
    engine: &Engine,
) -> Result<Treated<ArimaOptions>> {
    if options.request.effects.intercept != Presence::Absent {
        bail!(
            "intercepts and trends cannot be effects here, since the components hold them";
            [Advice::option("effects", "leave them out of `effects`")]
        );
    }
    let [regular, seasonal] = options.parts.clone();
    let recipe = if options.parts == [None, None] && y.len() < FEWEST_FOR_COEFFICIENTS {
        let difference_alone = Some(Part::new([0, 1, 0]));
        ArimaOptions::of_parts([difference_alone.clone(), difference_alone])
    } else {
        ArimaOptions {
            most_coefficients: MOST_REGULAR_COEFFICIENTS,
            ..ArimaOptions::of_parts([regular, Some(seasonal.unwrap_or(Part::new([0, 1, 1])))])
        }
    };
    Treated::fit_under(&recipe, y, &options.request, Policy::ADJUSTMENT, engine)
}
