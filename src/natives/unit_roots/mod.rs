//! What the tests for unit roots share, and `test adf`, `test dhf` and `test ocsb`.

mod hegy;
mod koop_van_dijk;
mod report;

use report::{Ocsb, OneRoot, Tested};

use super::cautions::{cautions_for, with_cautions};
use super::choices::TestErrors;
use super::effects::{request, warn_of_preparation};
use super::{Arguments, Native};
use crate::base::error::Result;
use crate::methods::core::breaks::Break;
use crate::methods::core::lags::Lags;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::troubles::Trouble;
use crate::methods::hypotheses::unit_roots::*;
use crate::natives::cautions::with_calendar_caution;
use crate::value::Value;

pub const NATIVES: &[Native] = &[
    ("test hegy", hegy::hegy),
    ("test lm_hegy", hegy::lm_hegy),
    ("test koop_van_dijk", koop_van_dijk::adapter),
    ("test adf", adf),
    ("test dhf", dhf),
    ("test ocsb", ocsb),
    ("_reps_for", reps_for),
];

pub const LINEAR_REPS: usize = 20_000;

/// `seasons` is 1 unless each frequency is tested.
fn options(args: &Arguments, usual_reps: usize, seasons: usize) -> Result<UnitRootOptions> {
    options_with(args.get::<&Terms>("with")?.clone(), args, usual_reps, seasons)
}

fn options_with(
    terms: Terms,
    args: &Arguments,
    usual_reps: usize,
    seasons: usize,
) -> Result<UnitRootOptions> {
    Ok(UnitRootOptions {
        lags: args.lags("lags")?,
        terms,
        request: request(args)?,
        white_errors: match args.choice("se")? {
            TestErrors::White => true,
            TestErrors::Classic => false,
        },
        detrending: Detrending::Ols,
        shift: Break::Absent,
        shocks: args.choice("pvalue")?,
        reps: args.affordable_reps(usual_reps, args.series()?.len(), seasons)?,
        level: args.level()?,
    })
}

fn reps_for(args: &Arguments) -> Result<Value> {
    let y = args.series()?;
    Ok(args.affordable_reps(LINEAR_REPS, y.len(), y.frequency())?.into())
}

fn adf(args: &Arguments) -> Result<Value> {
    let options =
        UnitRootOptions { detrending: args.choice("detrend")?, ..options(args, LINEAR_REPS, 1)? };
    let test = test_adf(args.series()?, &options, args.engine())?;
    let cautions = cautions(&test, Tested::Zero, args)?;
    Ok(with_cautions(OneRoot { test, period: 1 }, cautions))
}

fn dhf(args: &Arguments) -> Result<Value> {
    let test = test_dhf(args.series()?, &options(args, LINEAR_REPS, 1)?, args.engine())?;
    let cautions = cautions(&test, Tested::ZeroAndSeasons, args)?;
    Ok(with_cautions(OneRoot { period: test.series.frequency(), test }, cautions))
}

fn ocsb(args: &Arguments) -> Result<Value> {
    let test = test_ocsb(args.series()?, &options(args, LINEAR_REPS, 1)?, args.engine())?;
    let cautions = cautions(&test, Tested::ZeroAndSeasons, args)?;
    Ok(with_cautions(Ocsb(test), cautions))
}

/// Also warns of any effects that were left out.
fn cautions(test: &UnitRootTest, tested: Tested, args: &Arguments) -> Result<Vec<String>> {
    warn_of_preparation(&test.prepared, args);
    let options = &test.options;
    let tests_seasons = tested == Tested::ZeroAndSeasons;
    let found =
        test.troubles(tests_seasons, test.stats[0].rejects(options.level), args.engine())?;
    let uses_maic = matches!(options.lags, Lags::Auto { criterion: Criterion::ModifiedAic, .. });
    let remedy = |trouble| {
        let words = match trouble {
            Trouble::Outlier { .. } if options.request.searches_outliers => {
                "The search has not removed it, and it can make the test reject a root that is \
                 there: give its shape with `effects`."
            }
            Trouble::Outlier { .. } => {
                "That can make the test reject a root that is there: use `outliers auto`, or \
                 give it with `effects`. For a change in the seasonal pattern, use `test hegy` \
                 with `break`."
            }
            Trouble::VarianceChange { .. } if options.shocks != NullShocks::Wild => {
                "These p-values assume one variance: use `pvalue wild`."
            }
            Trouble::SeasonalVariances { .. }
                if tests_seasons && options.shocks == NullShocks::Normal =>
            {
                "These p-values assume one variance: use `pvalue bootstrap`."
            }
            Trouble::SeasonalMovingAverage(_) if uses_maic => {
                "Even with `criterion maic` this test then rejects seasonal unit roots too \
                 often: let `test tam_reinsel` decide."
            }
            Trouble::SeasonalMovingAverage(_) => {
                "This test then often rejects seasonal unit roots that are there. `criterion \
                 maic pvalue wild` helps in part; let `test tam_reinsel` decide whether the \
                 pattern is fixed."
            }
            Trouble::RegularMovingAverage(_) if !uses_maic => {
                "This test then rejects a unit root at zero frequency too often: use `criterion \
                 maic`."
            }
            Trouble::Autocorrelation { .. } => {
                "That distorts these p-values: try more `lags`, or calendar `effects`."
            }
            _ => return None,
        };
        Some(words.into())
    };
    with_calendar_caution(
        cautions_for(&test.series, found, remedy),
        &test.prepared,
        &options.terms,
        args,
    )
}
