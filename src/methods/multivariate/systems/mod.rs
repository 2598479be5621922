//! Several series together: seasonal and periodic cointegration, and common seasonal features
//! (Brendstrup and others 2001, section 2.2.5).

mod cointegration;
mod common_seasonals;
mod eghl;
mod kernel;
mod model;
mod periodic;
mod periodic_var;
mod process;
mod regression;
mod season_rank;
#[cfg(test)]
mod tests;
mod vecm;
mod vectors;

pub use cointegration::{Cointegration, test_seasonal_cointegration};
pub use common_seasonals::{CommonSeasonals, test_common_seasonals};
pub use eghl::{Eghl, test_eghl};
pub use model::{SystemEquation, SystemModel};
pub use periodic::{
    EcmOptions, EcmSeasons, LaterValues, PeriodicClass, PeriodicCointegration, PeriodicEcm,
    Relation, test_periodic_cointegration,
};
pub use periodic_var::{PeriodicVar, PeriodicVarOptions, periodic_var};
pub use season_rank::{SeasonRank, test_season_rank};
pub use vecm::{Vecm, VecmOptions, VectorRestriction, seasonal_vecm, test_vectors};
pub use vectors::Polynomials;

use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::Series;
use crate::methods::core::lags::Lags;
use crate::methods::core::sample::{
    common_span, require_independent, require_length, require_overlap, require_random_part,
    require_seasons, require_several,
};
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::Terms;

#[derive(Debug, Clone)]
pub struct SystemOptions {
    pub lags: Lags,
    pub terms: Terms,
    /// `None` for the usual number.
    pub reps: Option<usize>,
    pub level: f64,
}

/// What a result was found on.
#[derive(Debug, Clone)]
pub struct Sample {
    /// Over the span that they share.
    pub series: Vec<Series>,
    /// The last so many periods, or years, are the regression's rows.
    pub rows: usize,
    pub lags: usize,
    /// With the largest automatic lag filled in.
    pub options: SystemOptions,
}

/// The tests of each rank in turn, from zero.
#[derive(Debug, Clone)]
pub struct RankTests {
    /// The squared canonical correlations, largest first.
    pub eigenvalues: Vec<f64>,
    pub trace: Vec<Stat>,
    /// The first that is not rejected.
    pub rank: usize,
}

impl RankTests {
    fn new(eigenvalues: Vec<f64>, trace: Vec<Stat>, level: f64) -> Self {
        Self {
            rank: trace.iter().take_while(|stat| stat.rejects(level)).count(),
            eigenvalues,
            trace,
        }
    }
}

/// The series over the span that they and the regressors share, if `method` can use them.
fn prepared(series: &[Series], terms: &Terms, method: &str) -> Result<Vec<Series>> {
    require_several(series, method)?;
    prepared_of_any_number(series, terms, method)
}

fn prepared_of_any_number(series: &[Series], terms: &Terms, method: &str) -> Result<Vec<Series>> {
    let Some(first) = series.first() else {
        bail!("{method} needs at least one series, but none was given")
    };
    require_seasons(first, method)?;
    if series.len() > limits::SYSTEM_SERIES {
        bail!(
            "a system of {} series is past the limit of {}", series.len(), limits::SYSTEM_SERIES;
            "choose a few, as in `d[[\"a\", \"b\"]]`"
        );
    }
    // Each method then asks for what its own lags and terms need.
    let fewest = 2 * series[0].frequency() + series.len() + 3;
    series.iter().try_for_each(|y| require_length(y, fewest, method, "use a longer sample"))?;
    require_overlap(series, fewest + series.len() * series[0].frequency(), method)?;
    let covered = series.iter().map(|y| terms.covered(y, 0)).collect::<Result<Vec<_>>>()?;
    let series = common_span(&covered)?;
    series.iter().try_for_each(require_random_part)?;
    require_independent(&series)?;
    Ok(series)
}

/// 20,000, and fewer for a system so large that they would take many seconds.
fn usual_reps(simulations: usize, regressors: usize, rows: usize) -> usize {
    let work = simulations * regressors * (regressors * regressors + 8 * rows);
    (20_000_000_000 / work.max(1) as u64).clamp(2000, 20_000) as usize
}
