//! Checks that a model's residuals are normal white noise (Dua and Kumawat 2005, footnote 11).

use super::estimates::Estimation;
use super::regressors::Regressors;
use super::sample::is_constant;
use super::stat::{Reference, Stat};
use crate::base::error::{Result, bail};
use crate::numeric::dense::{dot, in_units_of_largest, orthonormalise_against};
use crate::numeric::distribution::Distribution;
use crate::numeric::least_squares::Design;
use crate::numeric::summary::{autocorrelations, mean, standardised};

const FEWEST_RESIDUALS: usize = 5;
const NEGLIGIBLE_NONCENTRALITY: f64 = 0.1;

/// A check that the sample cannot support holds the reason.
#[derive(Debug, Clone)]
pub struct ResidualChecks {
    /// The residuals that were checked, weighted if the model is.
    pub weighted: Vec<f64>,
    pub normality: Stat,
    pub serial_one: Result<Stat>,
    pub serial_year: Result<Stat>,
    pub periodic_serial: Result<Stat>,
    pub arch_one: Result<Stat>,
    pub arch_year: Result<Stat>,
    pub periodic_variance: Result<Stat>,
    pub ljung_box: Result<Stat>,
    pub ljung_box_lags: usize,
}

pub fn check_residuals(
    model: &Estimation,
    ljung_box_lags: Option<usize>,
) -> Result<ResidualChecks> {
    let seasons = model.series.frequency();
    let weigh = |values: &[f64]| -> Vec<f64> {
        let weight = |row| {
            model.weights.as_ref().map_or(1.0, |weights| weights[model.residuals.season(row)])
        };
        values.iter().enumerate().map(|(row, value)| value * weight(row)).collect()
    };
    let weighted = weigh(model.residuals.values());
    // A gap adds nothing to any product of residuals.
    let e: Vec<f64> = weighted.iter().map(|&e| if e.is_nan() { 0.0 } else { e }).collect();
    let present: Vec<f64> = weighted.iter().copied().filter(|e| !e.is_nan()).collect();
    if present.len() < FEWEST_RESIDUALS {
        bail!(
            "the checks need at least {FEWEST_RESIDUALS} residuals, but the model has {}",
            present.len();
            "use a longer sample"
        );
    }
    if is_constant(&present) {
        bail!(
            "the residuals of {} are all the same, so there is nothing to check",
            model.series.name()
        );
    }
    let mut regressors = model.regressors.clone();
    regressors.require_room_for(seasons)?;
    for column in regressors.by_season.iter_mut().chain(&mut regressors.common) {
        column.values = weigh(&column.values);
    }
    // Lag `l` of the residuals, with zeros before the sample.
    let padded: Vec<f64> = std::iter::repeat_n(0.0, seasons).chain(e.iter().copied()).collect();
    let lags = |count: usize| (1..=count).map(|lag| &padded[seasons - lag..][..e.len()]).collect();
    let ljung_box_lags =
        ljung_box_lags.unwrap_or((2 * seasons).max(model.dynamic_terms + 4).min(e.len() / 2));
    Ok(ResidualChecks {
        normality: jarque_bera(&present),
        serial_one: added_columns(regressors.design(&e), Vec::new(), lags(1)),
        serial_year: added_columns(regressors.design(&e), Vec::new(), lags(seasons)),
        periodic_serial: added_columns(regressors.design(&e), lags(1), Vec::new()),
        arch_one: arch(&weighted, 1),
        arch_year: arch(&weighted, seasons),
        periodic_variance: periodic_variance(model.residuals.values(), &regressors),
        ljung_box: ljung_box(&e, ljung_box_lags, model.dynamic_terms)
            .map(|test| allowing_for(test, &regressors.design(&e), ljung_box_lags)),
        ljung_box_lags,
        weighted,
    })
}

/// The F test for adding columns to a regression.
fn added_columns<'a>(
    mut design: Design<'a>,
    by_season: Vec<&'a [f64]>,
    common: Vec<&'a [f64]>,
) -> Result<Stat> {
    let before = (design.by_season.len(), design.common.len());
    design.by_season.extend(by_season);
    design.common.extend(common);
    let decomposition = design.decompose()?;
    let fit = decomposition.fit(None)?;
    let added = fit.coefficient_count() - decomposition.coefficients(before.0, before.1);
    Ok(Stat::f_test(
        decomposition.rss(before.0, before.1, None),
        fit.rss,
        added,
        fit.degrees_of_freedom(),
    ))
}

fn jarque_bera(e: &[f64]) -> Stat {
    let deviations = standardised(e);
    let moment = |power| mean(&deviations.iter().map(|x| x.powi(power)).collect::<Vec<_>>());
    let skewness = moment(3) / moment(2).powf(1.5);
    let kurtosis = moment(4) / moment(2).powi(2);
    Stat::chi_squared(
        e.len() as f64 * (skewness.powi(2) / 6.0 + (kurtosis - 3.0).powi(2) / 24.0),
        2,
    )
}

/// In units of the largest, so that squaring them again cannot overflow. A gap gets their mean.
fn squares(e: &[f64]) -> Vec<f64> {
    let scale = crate::numeric::dense::largest_magnitude(e);
    let squares = e.iter().map(|value| (value / scale).powi(2));
    let typical = mean(&squares.clone().filter(|square| !square.is_nan()).collect::<Vec<_>>());
    squares.map(|square| if square.is_nan() { typical } else { square }).collect()
}

fn arch(e: &[f64], lags: usize) -> Result<Stat> {
    if e.len() <= lags {
        bail!("there are too few observations for {lags} lags");
    }
    let squares = squares(e);
    let ones = vec![1.0; e.len()];
    let lagged = (1..=lags).map(|lag| &squares[lags - lag..]).collect();
    added_columns(Design::plain(vec![&ones], &squares[lags..]), Vec::new(), lagged)
}

fn periodic_variance(residuals: &[f64], dated: &Regressors) -> Result<Stat> {
    let squares = squares(residuals);
    let ones = vec![1.0; residuals.len()];
    let by_season = Design { by_season: vec![&ones], common: Vec::new(), ..dated.design(&squares) };
    if by_season.seasons < 2 {
        bail!("annual data has no seasons");
    }
    let free = by_season.fit()?;
    let pooled = Design::plain(vec![&ones], &squares).fit()?;
    Ok(Stat::f_test(pooled.rss, free.rss, free.coefficient_count() - 1, free.degrees_of_freedom()))
}

/// Least squares leaves residuals whose autocorrelation at lag k has the mean −tr(HLᵏ)/(n − K), where H
/// projects on the K regressors. With seasonal terms that is far from zero at whole years, and the
/// Ljung–Box statistic is then a noncentral χ².
fn allowing_for(test: Stat, regressors: &Design, lags: usize) -> Stat {
    let rows = regressors.response.len();
    let mut basis = Vec::new();
    let Reference::Standard(Distribution::ChiSquared(df)) = test.reference else { return test };
    for column in regressors.dense_columns(rows) {
        let mut column = in_units_of_largest(&column);
        if orthonormalise_against(&basis, &mut column) {
            basis.extend(column);
        }
    }
    let n = rows as f64;
    let residual_df = (rows - basis.len() / rows).max(1) as f64;
    let share = |lag: usize| {
        let mean =
            basis.chunks(rows).map(|column| dot(&column[lag..], column)).sum::<f64>() / residual_df;
        n * (n + 2.0) * mean * mean / (n - lag as f64)
    };
    match (1..=lags).map(share).sum::<f64>() {
        noncentrality if noncentrality < NEGLIGIBLE_NONCENTRALITY => test,
        noncentrality => Stat::new(
            test.statistic,
            Distribution::NoncentralChiSquared {
                df,
                hundredths: (100.0 * noncentrality).round() as usize,
            },
        ),
    }
}

/// On two years of lags, and at least four more than were `fitted`.
pub fn usual_ljung_box(e: &[f64], seasons: usize, fitted: usize) -> Result<Stat> {
    ljung_box(e, (2 * seasons).max(fitted + 4), fitted)
}

/// `fitted` lags of the model each cost a degree of freedom.
pub fn ljung_box(e: &[f64], lags: usize, fitted: usize) -> Result<Stat> {
    if lags <= fitted || lags >= e.len() {
        bail!(
            "the Ljung–Box test needs between {} and {} lags here, not {lags}",
            fitted + 1,
            e.len() - 1
        );
    }
    let n = e.len() as f64;
    let terms = autocorrelations(e, lags)
        .into_iter()
        .enumerate()
        .skip(1)
        .map(|(lag, r)| r * r / (n - lag as f64));
    Ok(Stat::chi_squared(n * (n + 2.0) * terms.sum::<f64>(), lags - fitted))
}
