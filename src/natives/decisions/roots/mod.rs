//! `decide_roots`, `decide_panel_roots` and `root_bounds`.

mod report;

pub use report::{against_bounds, roots_in_words, t_ratio_cells};

use std::sync::Arc;

use super::{lags, reps, source};
use crate::base::error::Result;
use crate::base::limits;
use crate::data::Series;
use crate::methods::core::sample::require_several;
use crate::methods::hypotheses::decisions::{decide_roots, root_bounds};
use crate::natives::Arguments;
use crate::natives::cautions::with_cautions;
use crate::value::Value;

pub fn of_one(args: &Arguments) -> Result<Value> {
    decision(std::slice::from_ref(args.series()?), args)
}

pub fn of_panel(args: &Arguments) -> Result<Value> {
    let members = args.all_series("members")?;
    require_several(&members, "the rule for a panel")
        .map_err(|error| error.hint("`decide_roots` takes one series"))?;
    decision(&members, args)
}

fn decision(members: &[Series], args: &Arguments) -> Result<Value> {
    let decision = decide_roots(members, lags(args)?, &source(args)?, args.engine())?;
    decision.caution.iter().for_each(|caution| args.warn(caution.clone()));
    Ok(with_cautions(decision, super::rule_cautions(members, args.engine())?))
}

pub fn bounds(args: &Arguments) -> Result<Value> {
    let lengths = vec![
        args.count("length", 1..=limits::SIMULATED_LENGTH)?;
        args.count("members", 1..=limits::SIMULATED_LENGTH)?
    ];
    Ok(Arc::unwrap_or_clone(root_bounds(&lengths, lags(args)?, reps(args)?, args.engine())?).into())
}
