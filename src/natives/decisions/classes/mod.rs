//! `classify`, `classify_pair`, `class_bounds` and `pair_bounds`.

mod report;

use std::sync::Arc;

use super::{lags, reps, source};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::Series;
use crate::methods::hypotheses::decisions::{Design, PairPrior, class_bounds, classify};
use crate::natives::Arguments;
use crate::natives::cautions::with_cautions;
use crate::natives::choices::{Priority, Shocks};
use crate::numeric::Matrix;
use crate::value::Value;

pub fn prior(args: &Arguments) -> Result<PairPrior> {
    let cointegrated = args.get("cointegrated")?;
    if !(0.0..=1.0).contains(&cointegrated) {
        bail!("`cointegrated` is a share between 0 and 1, not {}", Value::Number(cointegrated));
    }
    Ok(PairPrior {
        favours_deterministic: match args.choice("priority")? {
            Priority::Deterministic => true,
            Priority::Rank => false,
        },
        has_cauchy_errors: match args.choice("errors")? {
            Shocks::Cauchy => true,
            Shocks::Normal => false,
        },
        cointegrated,
    })
}

fn design(pair: Option<PairPrior>, args: &Arguments) -> Result<Design> {
    Ok(Design { lags: lags(args)?, pair, loss: args.get::<Option<&Matrix>>("loss")?.cloned() })
}

pub fn decision(series: &[Series], pair: Option<PairPrior>, args: &Arguments) -> Result<Value> {
    let found = classify(series, &design(pair, args)?, &source(args)?, args.engine())?;
    found.caution.iter().for_each(|caution| args.warn(caution.clone()));
    Ok(with_cautions(found, super::rule_cautions(series, args.engine())?))
}

pub fn bounds(pair: Option<PairPrior>, args: &Arguments) -> Result<Value> {
    let rows = args.count("length", 1..=limits::SIMULATED_LENGTH)?;
    Ok(Arc::unwrap_or_clone(class_bounds(&design(pair, args)?, rows, reps(args)?, args.engine())?)
        .into())
}
