//! `panel_individual` and `panel_common`.

mod report;

pub use report::intercepts_table;

use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::some_of;
use crate::methods::multivariate::panels::{
    PanelModel, PanelOptions, panel_common, panel_individual,
};
use crate::natives::Arguments;
use crate::natives::choices::MemberEffects;
use crate::natives::decisions::source;
use crate::value::Value;

fn options(args: &Arguments) -> Result<PanelOptions> {
    Ok(PanelOptions {
        order: args.lags("order")?,
        restricts: args.get("restrict")?,
        lags: args.count("root_lags", 0..=limits::ORDER)?,
        bounds: source(args)?,
    })
}

fn with_warnings(model: PanelModel, args: &Arguments) -> Value {
    model.cautions.iter().for_each(|caution| args.warn(caution.clone()));
    if let Some((_, reason)) = model.left_out.first() {
        args.warn(format!(
            "left out: {}; {reason}",
            some_of(model.left_out.iter().map(|(name, _)| name), 10)
        ));
    }
    model.into()
}

fn has_random_effects(args: &Arguments) -> Result<bool> {
    Ok(match args.choice("effects")? {
        MemberEffects::Random => true,
        MemberEffects::Fixed => false,
    })
}

pub fn individual(args: &Arguments) -> Result<Value> {
    let mut model = panel_individual(&args.all_series("members")?, &options(args)?, args.engine())?;
    if has_random_effects(args)? {
        model = model.with_random_effects(args.engine())?;
    }
    Ok(with_warnings(model, args))
}

pub fn common(args: &Arguments) -> Result<Value> {
    let model = panel_common(
        &args.all_series("members")?,
        &options(args)?,
        has_random_effects(args)?,
        args.engine(),
    )?;
    Ok(with_warnings(model, args))
}
