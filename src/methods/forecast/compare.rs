//! Recursive out-of-sample comparison (Dua and Kumawat 2005, section 6).

use super::diebold_mariano::{DieboldMariano, test_diebold_mariano};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::words::counted;
use crate::data::{Label, Series};
use crate::methods::core::model::Forecaster;
use crate::methods::core::prediction::Band;
use crate::numeric::Matrix;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::distribution::normal_quantile;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::{mean, position_of_least};

#[derive(Debug, Clone, Copy)]
pub struct CompareOptions {
    /// By default a fifth of the sample, at most five years or 20 periods, whichever is more.
    pub holdout: Option<usize>,
    pub horizon: Option<usize>,
    /// The share of outcomes that the intervals should hold.
    pub coverage: f64,
}

/// Each matrix has a row for each model and a column for each horizon.
#[derive(Debug, Clone)]
pub struct Comparison {
    pub descriptions: Vec<String>,
    /// From the first origin to the end.
    pub actual: Series,
    /// For each model and horizon, dated by what is forecast.
    pub forecasts: Vec<Vec<Series>>,
    pub rmse: Matrix,
    pub mae: Matrix,
    pub theil_u: Matrix,
    /// The MAE over that of repeating the last year, in the data before the holdout (Hyndman and Koehler 2006).
    pub mase: Matrix,
    /// The share of outcomes inside their intervals.
    pub coverage: Matrix,
    pub interval_score: Matrix,
    /// The first model against each later one, at each horizon.
    pub tests: Vec<Vec<Result<DieboldMariano>>>,
    /// The other series whose later values the forecasts take as known.
    pub regressors: Vec<String>,
}

/// One model's forecasts: for each origin, those of the periods after it.
type Paths = Vec<Vec<Band>>;

/// The dates of a comparison.
struct Holdout {
    /// The dates that all the models share.
    y: Series,
    /// From the first origin to the end.
    actual: Series,
    periods: usize,
    horizon: usize,
    coverage: f64,
}

impl Holdout {
    fn new(models: &[&dyn Forecaster], options: CompareOptions) -> Result<Self> {
        let CompareOptions { holdout, horizon, coverage } = options;
        let y = shared_series(models)?;
        let holdout = holdout.unwrap_or((y.len() / 5).clamp(1, (5 * y.frequency()).max(20)));
        let horizon = horizon.unwrap_or(y.frequency().min(holdout));
        if holdout >= y.len() {
            bail!(
                "a holdout of {holdout} leaves no data: {} has {} ({})",
                y.name(),
                counted(y.len(), "observation"),
                y.span();
                [Advice::lower("holdout", "use a smaller holdout").down_to(1)]
            );
        }
        if horizon > holdout {
            bail!(
                "a holdout of {holdout} has nothing to check a forecast {horizon} periods ahead \
                 against";
                [
                    Advice::option("holdout", "use a larger holdout"),
                    Advice::lower("horizon", "use a shorter horizon").down_to(1),
                ]
            );
        }
        let first_origin = y.indices().end - holdout as i64 - 1;
        let end = y.indices().end;
        let is_complete = |actual: &Series| actual.len() > holdout && actual.gaps().count() == 0;
        let Some(actual) = y.window(first_origin..end).filter(is_complete) else {
            bail!(
                "{} has a gap within the holdout of {holdout}", y.name();
                [
                    Advice::lower("holdout", "use a smaller holdout").down_to(1),
                    Advice::plain("end the sample before the gap"),
                ]
            )
        };
        for regressor in models.iter().flat_map(|model| model.regressors()) {
            require_no_own_lag(&regressor, &actual, horizon)?;
        }
        Ok(Self { y, actual, periods: holdout, horizon, coverage })
    }

    /// The model's series up to an origin.
    fn known_at(&self, origin: usize, model: &dyn Forecaster) -> Series {
        let whole = model.series();
        let end = self.actual.indices().start + origin as i64 + 1;
        whole.window(whole.indices().start..end).unwrap_or_else(|| self.y.clone())
    }

    fn forecasts_from(
        &self,
        origin: usize,
        model: &dyn Forecaster,
        known: &Series,
    ) -> Result<Vec<Band>> {
        let prediction = model.predict(known, self.horizon.min(self.periods - origin))?;
        Ok(prediction.bands(normal_quantile((1.0 + self.coverage) / 2.0)))
    }

    fn failure_at(&self, origin: usize, model: usize, error: Error) -> Error {
        error.within(format!(
            "model {} fails with the data up to {}, in a holdout of {}",
            model + 1,
            self.actual.period(origin),
            self.periods
        ))
    }
}

pub fn compare(
    models: &[&dyn Forecaster],
    options: CompareOptions,
    engine: &Engine,
) -> Result<Comparison> {
    let holdout = Holdout::new(models, options)?;
    // The short samples come first, so that a holdout which is too long fails at once.
    let forecast = |(): &mut (), job: usize| {
        let origin = job / models.len();
        let number = job % models.len();
        let known = holdout.known_at(origin, models[number]);
        let refitted = models[number].refit(&known, engine);
        let bands =
            refitted.and_then(|refitted| holdout.forecasts_from(origin, &*refitted, &known));
        bands.map_err(|error| holdout.failure_at(origin, number, error))
    };
    let mut paths: Vec<Paths> = vec![Vec::new(); models.len()];
    let by_job = engine.try_map(
        "re-estimating at each origin",
        holdout.periods * models.len(),
        || (),
        forecast,
    )?;
    for (job, bands) in by_job.into_iter().enumerate() {
        paths[job % models.len()].push(bands);
    }
    scores(models, &paths, holdout)
}

/// A quicker comparison, in which only the first origin has a full search: each later one starts from the estimates
/// of the one before. A rival of the first model is left out if it fails. Gives the positions of those that stay.
pub fn compare_by_updating(
    models: &[&dyn Forecaster],
    options: CompareOptions,
    engine: &Engine,
) -> Result<(Vec<usize>, Comparison)> {
    let holdout = Holdout::new(models, options)?;
    let follow = |(): &mut (), number: usize| -> Result<Paths> {
        let mut latest = models[number].shared();
        let mut paths = Paths::new();
        for origin in 0..holdout.periods {
            let failure = |error| holdout.failure_at(origin, number, error);
            let known = holdout.known_at(origin, models[number]);
            latest = if origin == 0 {
                latest.refit(&known, engine)
            } else {
                latest.update(&known, engine)
            }
            .map_err(failure)?;
            paths.push(holdout.forecasts_from(origin, &*latest, &known).map_err(failure)?);
        }
        Ok(paths)
    };
    let mut kept = Vec::new();
    let mut paths = Vec::new();
    for (number, outcome) in engine
        .map("re-estimating at each origin", models.len(), || (), follow)?
        .into_iter()
        .enumerate()
    {
        match Error::tolerate(outcome)? {
            Ok(found) => {
                kept.push(number);
                paths.push(found);
            }
            Err(failure) if number == 0 => return Err(failure),
            Err(_) => {}
        }
    }
    let survivors: Vec<&dyn Forecaster> = kept.iter().map(|&number| models[number]).collect();
    Ok((kept, scores(&survivors, &paths, holdout)?))
}

fn scores(models: &[&dyn Forecaster], paths: &[Paths], holdout: Holdout) -> Result<Comparison> {
    let Holdout { y, actual, periods, horizon, coverage } = holdout;
    let bands = |model: usize, ahead: usize| -> Vec<Band> {
        (0..periods - ahead).map(|origin| paths[model][origin][ahead]).collect()
    };
    let dated = |model: usize, ahead: usize| {
        let values: Vec<f64> = bands(model, ahead).iter().map(|band| band.median).collect();
        actual.sibling(Label::new(&format!("model {}", model + 1)), ahead + 1, &values)
    };
    let forecasts = (0..models.len())
        .map(|model| (0..horizon).map(|ahead| dated(model, ahead)).collect())
        .collect::<Result<Vec<Vec<_>>>>()?;

    let errors_of = |ahead: usize, forecasts: &[f64]| {
        actual.values()[ahead + 1..].iter().zip(forecasts).map(|(y, f)| y - f).collect::<Vec<_>>()
    };
    let errors = |model: usize, ahead: usize| errors_of(ahead, forecasts[model][ahead].values());
    let table = |entry: &dyn Fn(Vec<f64>, usize) -> f64| {
        Matrix::from_fn(models.len(), horizon, |model, ahead| entry(errors(model, ahead), ahead))
    };
    let of_intervals = |rate: &dyn Fn(&Band, f64) -> f64| {
        Matrix::from_fn(models.len(), horizon, |model, ahead| {
            let outcomes = &actual.values()[ahead + 1..];
            let rates: Vec<f64> = bands(model, ahead)
                .iter()
                .zip(outcomes)
                .map(|(band, &outcome)| rate(band, outcome))
                .collect();
            Some(mean(&rates)).filter(|mean| mean.is_finite()).unwrap_or(f64::NAN)
        })
    };
    let mae = table(&|errors, _| mean(&errors.iter().map(|error| error.abs()).collect::<Vec<_>>()));
    let test =
        |model, ahead| test_diebold_mariano(&errors(0, ahead), &errors(model, ahead), ahead + 1);
    let mut names: Vec<String> =
        models.iter().flat_map(|model| model.regressors()).map(|x| x.name().into()).collect();
    names.sort();
    names.dedup();
    Ok(Comparison {
        descriptions: models.iter().map(|model| model.description()).collect(),
        rmse: table(&|errors, _| root_mean_square(&errors)),
        mase: &mae / naive_error(&y, actual.indices().start),
        mae,
        coverage: of_intervals(&|band, outcome| {
            f64::from((band.lower..=band.upper).contains(&outcome))
        }),
        interval_score: of_intervals(&|band, outcome| interval_score(band, outcome, coverage)),
        theil_u: table(&|errors, ahead| {
            root_mean_square(&errors) / root_mean_square(&errors_of(ahead, actual.values()))
        }),
        tests: (1..models.len())
            .map(|model| (0..horizon).map(|ahead| test(model, ahead)).collect())
            .collect(),
        regressors: names,
        forecasts,
        actual,
    })
}

impl Comparison {
    /// The model whose RMSE, over the best at each horizon, is lowest on average. Counted from 0.
    pub fn best(&self) -> usize {
        let relative = |model: usize| {
            self.rmse
                .column_iter()
                .map(|rmse| rmse[model] / rmse.min().max(f64::MIN_POSITIVE))
                .sum()
        };
        position_of_least((0..self.rmse.nrows()).map(relative))
    }
}

/// The mean absolute change over a year, up to `origin`. NaN if there is none.
fn naive_error(y: &Series, origin: i64) -> f64 {
    let changes = (y.indices().start..=origin)
        .map(|index| (y.at(index) - y.at(index - y.frequency() as i64)).abs());
    let changes: Vec<f64> = changes.filter(|change| !change.is_nan()).collect();
    if changes.iter().any(|&change| change > 0.0) { mean(&changes) } else { f64::NAN }
}

/// The width, and a penalty for how far the outcome lies outside (Gneiting and Raftery 2007, equation 43).
fn interval_score(band: &Band, outcome: f64, coverage: f64) -> f64 {
    let miss = (band.lower - outcome).max(outcome - band.upper).max(0.0);
    band.upper - band.lower + 2.0 * miss / (1.0 - coverage)
}

fn root_mean_square(values: &[f64]) -> f64 {
    let scale = largest_magnitude(values).max(f64::MIN_POSITIVE);
    scale * mean(&values.iter().map(|value| (value / scale).powi(2)).collect::<Vec<_>>()).sqrt()
}

/// The series that all the models describe, over the dates that they share.
pub(super) fn shared_series(models: &[&dyn Forecaster]) -> Result<Series> {
    let Some(first) = models.first() else { bail!("no model was given") };
    models
        .iter()
        .try_fold(first.series().clone(), |shared, model| agreeing(&shared, model.series()))
}

/// The dates that two series share, if they have the same values there.
pub fn agreeing(first: &Series, second: &Series) -> Result<Series> {
    first.zip(second, first.label().clone(), |a, b| match (a - b).abs() <= 1e-12 * a.abs() {
        true => Ok(a),
        false => bail!(
            "the models are of different series, {} and {}", first.label(), second.label();
            "fit them all to the same series; `arima` takes its own differences, and `transform \
             log` takes logs"
        ),
    })
}

fn require_no_own_lag(x: &Series, actual: &Series, horizon: usize) -> Result<()> {
    let repeats = |lag: &usize| {
        actual.indices().skip(*lag).all(|index| x.at(index) == actual.at(index - *lag as i64))
    };
    if let Some(lag) = (0..horizon).find(repeats) {
        bail!(
            "the regressor {} is {} at lag {lag}, so forecasts {horizon} periods ahead would see \
             later data",
            x.name(),
            actual.name();
            "use `arima` or `par` for a series' own lags"
        );
    }
    Ok(())
}
