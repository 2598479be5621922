//! Chooses the differences. A check that cannot be computed has no say, and stops nothing.

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::hypotheses::stability::test_kpss;
use crate::methods::prepare::Request;
use crate::methods::regarima::Polynomials;
use crate::methods::regarima::filtered::Filtered;
use crate::methods::regarima::fit::Gls;
use crate::methods::regarima::likelihood::Likelihood;
use crate::methods::regarima::{ArimaOptions, Part, moving_average_factors};
use crate::numeric::dense::sum_of_squares;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::{difference, filtered};
use crate::numeric::summary::standard_deviation;

const KPSS_LEVEL: f64 = 0.05;
/// A seasonal AR coefficient above this would only make the pattern fade in the forecasts.
const NEAR_UNIT_ROOT: f64 = 0.85;
/// The 1% point of the likelihood ratio against a fixed pattern.
const DRIFT_CRITICAL: f64 = 4.5;
/// The fewest twice differenced values that say anything of a pattern.
const FEWEST_CHANGES: usize = 6;

/// Fills in the differences of the parts that are free, up to two in all. `y` has no gaps.
pub(super) fn choose_differences(
    y: &Series,
    options: &ArimaOptions,
    mut parts: [Part; 2],
    is_free: [bool; 2],
    engine: &Engine,
) -> Result<[Part; 2]> {
    if is_free[1] && needs_seasonal_difference(y, options, engine)? {
        parts = with_difference(y, options, &parts, 1)?.unwrap_or(parts);
    }
    while is_free[0] && parts[0].differences + parts[1].differences < 2 {
        let is_wandering = Error::tolerate(kpss_rejects(y, options, &parts, engine))?
            .unwrap_or(parts[0].differences + parts[1].differences == 0);
        match with_difference(y, options, &parts, 0)?.filter(|_| is_wandering) {
            Some(more) => parts = more,
            None => break,
        }
    }
    Ok(parts)
}

/// `None` if the series is too short for one more difference in that part, or has nothing random after it.
fn with_difference(
    y: &Series,
    options: &ArimaOptions,
    parts: &[Part; 2],
    part: usize,
) -> Result<Option<[Part; 2]>> {
    let mut more = parts.clone();
    more[part].differences += 1;
    Ok(Error::tolerate(Filtered::new(y, options, &more))?.ok().map(|_| more))
}

/// Around the terms that the model would have, or a drift where it may have one.
fn kpss_rejects(
    y: &Series,
    options: &ArimaOptions,
    parts: &[Part; 2],
    engine: &Engine,
) -> Result<bool> {
    let data = Filtered::new(y, options, parts)?;
    let differenced = data.series.filtered(y.label().clone(), &data.filter)?;
    let base = if data.filter.len() > 1 {
        options.effects.base().differenced(y)?
    } else {
        options.effects.base()
    };
    let has_mean = options.terms.is_none() || parts[0].differences > 0;
    let mean =
        Terms::new(if has_mean { Presence::Common } else { Presence::Absent }, Presence::Absent);
    let terms = data.terms.within(&differenced).and(&base).and(&mean);
    // The limiting distribution is known around a mean; any other terms need a simulation.
    let is_around_mean = terms.intercept != Presence::Absent
        && terms.trend == Presence::Absent
        && terms.extras.is_empty();
    let reps = (!is_around_mean).then_some(2000);
    let bandwidth = (3.0 * (differenced.len() as f64).sqrt() / 13.0) as usize;
    Ok(test_kpss(&differenced, &terms, &Request::default(), Some(bandwidth), reps, engine)?
        .stat
        .rejects(KPSS_LEVEL))
}

/// Where the terms give the seasons their own intercepts, only a drifting pattern needs the difference.
/// Elsewhere any lasting pattern does, which a test for unit roots would miss in a short sample.
fn needs_seasonal_difference(y: &Series, options: &ArimaOptions, engine: &Engine) -> Result<bool> {
    if options.terms_given(true).and(&options.effects).intercept == Presence::BySeason {
        let factor = moving_average_factors(y, 0, engine)?.and_then(|factors| factors.seasonal);
        return Ok(factor.is_some_and(|factor| factor.against_cancelling > DRIFT_CRITICAL));
    }
    has_lasting_pattern(y, engine)
}

/// Sets the airline model against the same with a seasonal AR lag in place of its seasonal part, by how well
/// each predicts the observations after the first year. `y` has no gaps.
fn has_lasting_pattern(y: &Series, engine: &Engine) -> Result<bool> {
    let seasons = y.frequency();
    if seasons < 2 || y.len() <= seasons + FEWEST_CHANGES {
        return Ok(false);
    }
    let fit = |seasonal: [usize; 3], terms: Option<Terms>| -> Result<Option<(Gls, Polynomials)>> {
        let parts = [Part::new([0, 1, 1]), Part::new(seasonal)];
        let options = ArimaOptions { terms, ..ArimaOptions::of_parts(parts.clone().map(Some)) };
        let Ok(data) = Error::tolerate(Filtered::new(y, &options, &parts))? else {
            return Ok(None);
        };
        let Some(maximum) = Likelihood::new(&data, engine).maximise(&parts, false)? else {
            return Ok(None);
        };
        let polynomials = Polynomials::at(&parts, &maximum.point);
        Ok(Error::tolerate(Gls::new(&data, &polynomials))?.ok().map(|gls| (gls, polynomials)))
    };
    let drift = Terms::new(Presence::Common, Presence::Absent);
    let (Some((airline, _)), Some((rival, polynomials))) =
        (fit([0, 1, 1], None)?, fit([1, 0, 0], Some(drift))?)
    else {
        // In so short a series a pattern must be strong enough for its removal to calm the changes.
        let changes = y.changes();
        return Ok(standard_deviation(&filtered(&changes, &difference(seasons)))
            < standard_deviation(&changes));
    };
    let rows = airline.residuals.len() as f64;
    let airline_deviance = rows * airline.fit.rss.ln() + airline.log_determinant;
    let rival_deviance = rows * sum_of_squares(&rival.residuals[seasons..]).ln();
    // The rival has one coefficient more, its drift.
    Ok(airline_deviance < rival_deviance + 2.0 || polynomials.ar[1][0] > NEAR_UNIT_ROOT)
}
