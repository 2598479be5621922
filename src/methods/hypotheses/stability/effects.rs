//! Effects in a test of stability. Its regression is nearly static, so it can hold them exactly, and
//! the simulated samples then go through the same regression.

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::terms::{Event, Extra, Terms};
use crate::methods::prepare::prepare_for_test;
use crate::methods::prepare::{Prepared, Request};
use crate::numeric::monte_carlo::Engine;

/// The effects with their estimates, and `terms` with the columns that the effects need in a regression
/// on so many lags, which is 0 or 1.
pub fn with_effects(
    y: &Series,
    terms: &Terms,
    request: &Request,
    lags: usize,
    engine: &Engine,
) -> Result<(Prepared, Terms)> {
    let prepared = prepare_for_test(y, request, terms, engine)?;
    let mut all = terms.and(&prepared.hidden);
    for extra in prepared.terms().within(&prepared.series).extras {
        let (present, lagged) = match extra {
            Extra::Event(Event::SeasonalShift, date) => (extra, Extra::Event(Event::Outlier, date)),
            // Wrapped, an event goes through any later filter with the series.
            Extra::Event(..) => (
                Extra::Filtered(Box::new(extra.clone()), [1.0].into()),
                extra.filtered(&[0.0, 1.0])?,
            ),
            _ => (extra.clone(), extra.filtered(&[0.0, 1.0])?),
        };
        all = all.and(&Terms::of([present, lagged].into_iter().take(1 + lags)));
    }
    Ok((prepared, all))
}
