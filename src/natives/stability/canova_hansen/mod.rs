//! `test canova_hansen` and `test canova_hansen_system`.

mod report;

use report::StabilityTest;

use super::bandwidth;
use super::pattern::PatternTests;
use crate::base::advice::Advice;
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::breaks::Break;
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::stability::*;
use crate::methods::prepare::Request;
use crate::natives::Arguments;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::with_cautions;
use crate::natives::choices::PValue;
use crate::natives::effects::{request, warn_of_preparation};
use crate::natives::unit_roots::LINEAR_REPS;
use crate::value::Value;

pub fn of_one(args: &Arguments) -> Result<Value> {
    run(std::slice::from_ref(args.series()?), request(args)?, args.shift()?, args)
}

pub fn of_system(args: &Arguments) -> Result<Value> {
    run(&args.all_series("members")?, Request::default(), Break::Absent, args)
}

fn run(members: &[Series], request: Request, shift: Break, args: &Arguments) -> Result<Value> {
    let options = CanovaHansenOptions {
        lags: args.count("lags", 0..=1).map_err(|error| {
            error.advise(Advice::option(
                "bandwidth",
                "give 0 or 1; `bandwidth` sets the lags of the long-run variance",
            ))
        })?,
        terms: args.get::<&Terms>("with")?.clone(),
        request,
        shift,
        bandwidth: bandwidth(args)?,
        kernel: args.choice("kernel")?,
        covariance: args.choice("covariance")?,
        prefilter: args.get("prefilter")?,
        reps: match args.choice("pvalue")? {
            PValue::Simulated => {
                let length = members.iter().map(Series::len).sum();
                Some(args.affordable_reps(
                    LINEAR_REPS,
                    length,
                    members.iter().map(Series::frequency).sum(),
                )?)
            }
            PValue::Asymptotic => None,
        },
    };
    let test = test_canova_hansen(members, &options, args.engine())?;
    warn_of_preparation(&test.prepared, args);
    let pattern = PatternTests {
        members: test.members.clone(),
        residuals: test.residuals.clone(),
        seasons: test.seasons.clone(),
        all_seasons: test.all_seasons,
        by_frequency: test.by_frequency.clone(),
        seasonal: test.seasonal,
        level: args.level()?,
    };
    let result = StabilityTest { test, pattern };
    let cautions = result.cautions(args.engine())?;
    let cautions = match members {
        [_] => with_calendar_caution(
            cautions,
            &result.test.prepared,
            &result.test.options.terms,
            args,
        )?,
        _ => cautions,
    };
    Ok(with_cautions(result, cautions))
}
