//! Cointegration season by season, in a conditional error-correction model (Boswijk and Franses 1995).

mod equal;
mod model;
mod null;

pub use model::{EcmOptions, EcmSeasons, LaterValues, PeriodicEcm, Relation};

use super::regression::Regression;
use super::{Sample, SystemOptions, prepared};
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::lags::Lags;
use crate::methods::core::regressors::Regressors;
use crate::methods::core::stat::{Stat, wald_f};
use crate::numeric::Matrix;
use crate::numeric::lag_products::Filters;
use crate::numeric::lanes::Sparse;
use crate::numeric::least_squares::{Design, Fit};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::position_of_least;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PeriodicClass {
    None,
    Partial,
    Full,
    NonPeriodic,
}

#[derive(Debug, Clone)]
pub struct PeriodicCointegration {
    pub sample: Sample,
    /// Wald statistics for no level terms.
    pub seasons: Vec<Stat>,
    pub all: Stat,
    /// A row for each regressor, a column for each season.
    pub beta: Matrix,
    /// Each season's coefficient on y[t − S].
    pub adjustment: Vec<f64>,
    /// The likelihood ratio for one vector in all seasons, and that vector.
    pub equal: Result<(Stat, Vec<f64>)>,
    pub class: PeriodicClass,
}

/// The columns of the model with so many lags.
struct Columns {
    fixed: Regressors,
    /// Each series a year earlier.
    levels: Vec<Vec<f64>>,
    /// The current Δ_S x, then each lag of every Δ_S.
    changes: Vec<Vec<f64>>,
    response: Vec<f64>,
}

/// In the order of [`Columns`].
fn filters(count: usize, seasons: usize, lags: usize) -> Filters {
    let change = |lag: usize| Sparse::difference(lag, lag + seasons);
    let mut filters =
        Filters::of_each(count, [Sparse::unit(seasons)].into_iter().chain((0..=lags).map(change)));
    filters.columns[count..].rotate_left(1);
    filters
}

impl Columns {
    fn new(regression: &Regression, values: &[&[f64]], lags: usize) -> Result<Self> {
        let mut levels =
            filters(values.len(), regression.series[0].frequency(), lags).apply(values);
        let response = levels.swap_remove(levels.len() - 1);
        let changes = levels.split_off(values.len());
        Ok(Self { fixed: regression.fixed(lags)?, levels, changes, response })
    }

    /// With these by-season and these further common columns after the others.
    fn design<'a>(&'a self, by_season: &'a [Vec<f64>], common: &'a [Vec<f64>]) -> Design<'a> {
        let mut design = self.fixed.design(&self.response);
        design.by_season.extend(by_season.iter().map(Vec::as_slice));
        design.common.extend(self.changes.iter().chain(common).map(Vec::as_slice));
        design
    }
}

/// Each season's coefficients on the levels, as its column, and the Wald statistics of each season
/// and of all.
fn wald_statistics(columns: &Columns, fit: &Fit) -> Option<(Matrix, Vec<f64>)> {
    let count = columns.levels.len();
    let mut coefficients = Matrix::zeros(count, fit.seasons.len());
    let mut statistics = Vec::new();
    for (season, season_fit) in fit.seasons.iter().enumerate() {
        let first =
            season_fit.columns.partition_point(|&column| column < columns.fixed.by_season.len());
        let levels = Vec::from_iter(first..season_fit.columns.len());
        let covariance = (&season_fit.own_factor * season_fit.own_factor.transpose()
            + &season_fit.shared_factor * season_fit.shared_factor.transpose())
            * fit.variance();
        statistics.push(
            wald_f(&season_fit.coefficients, &covariance, &levels)
                .filter(|_| levels.len() == count)?
                * count as f64,
        );
        coefficients.column_mut(season).copy_from_slice(&season_fit.coefficients[first..]);
    }
    statistics.push((columns.design(&[], &[]).fit().ok()?.rss - fit.rss) / fit.variance());
    Some((coefficients, statistics))
}

fn chosen_lags(regression: &Regression, values: &[&[f64]]) -> Result<usize> {
    let most = regression.lags.most();
    let count = values.len();
    let Lags::Auto { criterion, .. } = regression.lags else { return Ok(most) };
    let columns = Columns::new(regression, values, most)?;
    let nested = columns
        .design(&columns.levels, &[])
        .decompose()
        .and_then(|all| all.nested_rss())
        .map_err(|_| regression.singular())?;
    let rss = |lags: usize| nested[nested.len() - 1 - (most - lags) * count];
    Ok(position_of_least(
        (0..=most)
            .map(|lags| criterion.of_regression(rss(lags), columns.response.len(), lags * count)),
    ))
}

/// The first series is explained by the others.
pub fn test_periodic_cointegration(
    series: &[Series],
    options: &SystemOptions,
    engine: &Engine,
) -> Result<PeriodicCointegration> {
    let method = "the periodic cointegration test";
    let series = prepared(series, &options.terms, method)?;
    let count = series.len();
    let seasons = series[0].frequency();
    // The seasonal system has the same rows, and as many regressors and responses together.
    let regression =
        Regression::seasonal(&series, &options.terms, options.lags).with_lags_up_to(seasons);
    regression.require_room(method, 0)?;
    let values: Vec<&[f64]> = series.iter().map(Series::values).collect();
    let lags = chosen_lags(&regression, &values)?;
    let columns = Columns::new(&regression, &values, lags)?;
    let fit = columns
        .design(&columns.levels, &[])
        .fit()
        .map_err(|failure| Error::from(failure).within(regression.names()))?;
    let (coefficients, statistics) =
        wald_statistics(&columns, &fit).ok_or_else(|| regression.singular())?;

    let work = fit.rows * (count * (regression.lags.most() + 2)).pow(2);
    let reps = options.reps.unwrap_or((5_000_000_000 / work as u64).clamp(2000, 20_000) as usize);
    let mut stats = null::simulate(&regression, reps, engine)?.test(&statistics);
    let all = stats.remove(seasons);
    let found = stats.iter().filter(|stat| stat.rejects(options.level)).count();
    let equal = match found > 0 || all.rejects(options.level) {
        true => Error::tolerate(equal::test(
            &regression,
            &columns,
            lags,
            reps.min(equal::USUAL_REPS),
            engine,
        ))?,
        false => Err(Error::new("there is no sign of cointegration, and so no vector to compare")),
    };
    let class = match found {
        found if found == 0 || !all.rejects(options.level) => PeriodicClass::None,
        found if found < seasons => PeriodicClass::Partial,
        _ if equal.as_ref().is_ok_and(|(stat, _)| !stat.rejects(options.level)) => {
            PeriodicClass::NonPeriodic
        }
        _ => PeriodicClass::Full,
    };
    let options = SystemOptions { lags: regression.lags, reps: Some(reps), ..options.clone() };
    Ok(PeriodicCointegration {
        beta: Matrix::from_fn(count - 1, seasons, |x, season| {
            -coefficients[(x + 1, season)] / coefficients[(0, season)]
        }),
        adjustment: coefficients.row(0).iter().copied().collect(),
        sample: Sample { series, rows: fit.rows, lags, options },
        seasons: stats,
        all,
        equal,
        class,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::multivariate::systems::tests::{each_design, walks};
    use crate::numeric::lanes::LANES;

    #[test]
    fn the_kernel_gives_the_statistics_of_the_test() {
        for regression in each_design() {
            let samples = walks(&regression);
            let width = regression.series[0].frequency() + 1;
            let mut draws = vec![0.0; LANES * width];
            null::Kernel::new(&regression).unwrap().run(
                &samples,
                &mut Default::default(),
                &mut draws,
            );
            for (lane, fast) in draws.chunks(width).enumerate() {
                let values: Vec<Vec<f64>> = (0..regression.series.len())
                    .map(|member| samples.series(lane, member))
                    .collect();
                let values: Vec<&[f64]> = values.iter().map(Vec::as_slice).collect();
                let columns =
                    Columns::new(&regression, &values, chosen_lags(&regression, &values).unwrap())
                        .unwrap();
                let (_, plain) =
                    wald_statistics(&columns, &columns.design(&columns.levels, &[]).fit().unwrap())
                        .unwrap();
                assert!(
                    fast.iter().zip(&plain).all(|(a, b)| (a - b).abs() < 1e-6),
                    "{fast:?} against {plain:?}"
                );
            }
        }
    }
}
