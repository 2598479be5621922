//! Tests whether the seasonal pattern changes with the business cycle (Dua and Kumawat 2005, sections 2.1
//! and 8), which the growth over the last year stands for.

use std::slice::from_ref;

use super::nonperiodic::{NonperiodicNull, SimulatedPeriodicity};
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::regressors::Regressors;
use crate::methods::core::sample::{require_length, require_random_part, require_seasons};
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::prepare::prepare_for_test;
use crate::methods::prepare::{Prepared, Request};
use crate::numeric::Matrix;
use crate::numeric::least_squares::{Coefficient, Failure, Fit, LEAST_DEGREES_OF_FREEDOM};
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::summary::demeaned;

/// Each season has two coefficients of its own.
const FEWEST_ROWS_A_SEASON: usize = 4;

#[derive(Debug, Clone)]
pub struct SeasonalCycle {
    /// Less its effects.
    pub series: Series,
    pub prepared: Prepared,
    pub stat: Stat,
    pub simulated: Result<SimulatedPeriodicity>,
    /// Each season's coefficient on the last year's growth, less the mean of all.
    pub sensitivities: Vec<f64>,
    pub sensitivities_se: Vec<f64>,
    pub residuals: Series,
}

struct Regression {
    stat: Stat,
    fit: Fit,
    residuals: Vec<f64>,
}

/// The last year's growth is the sum of a year of lags, so it takes the place of the last of them.
fn regress(y: &[f64], terms: &Regressors) -> Result<Regression, Failure> {
    let seasons = terms.calendar.frequency();
    let changes: Vec<f64> = y.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let growth: Vec<f64> = y.windows(seasons + 1).map(|year| year[seasons] - year[0]).collect();
    let mut design = terms.design(&changes[seasons..]);
    design.common.extend((1..seasons).map(|lag| &changes[seasons - lag..]));

    let mut pooled = design.clone();
    pooled.common.push(&growth);
    design.by_season.push(&growth);
    let decomposition = design.decompose()?;
    if let Some(absent) = decomposition.absent_from(design.by_season.len() - 1) {
        return Err(Failure::Collinear(absent));
    }
    let fit = decomposition.fit(None)?;
    let stat = Stat::f_test(pooled.fit()?.rss, fit.rss, seasons - 1, fit.degrees_of_freedom());
    Ok(Regression { stat, residuals: fit.residuals(&design), fit })
}

pub fn test_seasonal_cycle(
    y: &Series,
    request: &Request,
    reps: usize,
    engine: &Engine,
) -> Result<SeasonalCycle> {
    let method = "the test for a cycle in the seasonal pattern";
    let seasons = y.frequency();
    require_seasons(y, method)?;
    let intercepts = Terms::new(Presence::BySeason, Presence::Absent);
    let prepared =
        prepare_for_test(y, request, &Terms::new(Presence::BySeason, Presence::Common), engine)?;
    let series = prepared.linearized()?;
    series.require_no_gaps()?;
    let rows = (FEWEST_ROWS_A_SEASON * seasons).max(3 * seasons + LEAST_DEGREES_OF_FREEDOM);
    require_length(&series, seasons + 1 + rows, method, "use a longer sample")?;
    require_random_part(&series)?;

    let terms =
        intercepts.and(&prepared.hidden.differenced(&series)?).columns(&series, seasons + 1)?;
    terms.require_room_for(2 * seasons)?;
    let Regression { stat, fit, residuals } = regress(series.values(), &terms)
        .map_err(|failure| Error::from(failure).within(y.name()))?;
    let p_value = |samples: &[Vec<f64>]| Some(regress(&samples[0], &terms).ok()?.stat.p);
    let simulate = || {
        NonperiodicNull::of(from_ref(&series), engine)?.test(
            &stat,
            terms.key(Key::new("seasonal cycle")),
            reps,
            engine,
            p_value,
        )
    };

    let is_growth = |coefficient: &Coefficient| match coefficient {
        Coefficient::BySeason { column, .. } => *column == terms.by_season.len(),
        Coefficient::Common(_) => false,
    };
    let places: Vec<usize> = fit
        .layout()
        .iter()
        .enumerate()
        .filter(|(_, coefficient)| is_growth(coefficient))
        .map(|(place, _)| place)
        .collect();
    let estimates = fit.estimates();
    let centring = Matrix::identity(seasons, seasons).add_scalar(-1.0 / seasons as f64);
    let factor = centring * fit.factor().select_rows(&places) * fit.variance().sqrt();
    Ok(SeasonalCycle {
        simulated: Error::tolerate(simulate())?,
        sensitivities: demeaned(&places.iter().map(|&place| estimates[place]).collect::<Vec<_>>()),
        sensitivities_se: factor.row_iter().map(|row| row.norm()).collect(),
        residuals: residual_series(&series, &residuals)?,
        stat,
        series,
        prepared,
    })
}
