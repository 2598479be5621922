//! Tests whether the autoregressive coefficients differ between seasons at all.

use super::Par;
use crate::error::{Result, bail};
use crate::methods::stat::Stat;

pub fn test_periodicity(par: &Par) -> Result<Stat> {
    let (estimation, order) = (&par.model.estimation, par.model.dynamics.order());
    let y = estimation.series.values();
    let mut pooled = par.setup.terms(order).design(&y[order..]);
    pooled.common.extend((1..=order).map(|lag| &y[order - lag..]));
    let pooled = pooled.decompose()?.fit(estimation.weights.as_deref())?;
    let restrictions = par.fit.coefficient_count() - pooled.coefficient_count();
    if restrictions == 0 {
        bail!("with `harmonics 0` the coefficients are the same in all seasons already"; "fit a model with at least one harmonic");
    }
    Ok(Stat::f_test(pooled.rss, par.fit.rss, restrictions, par.fit.degrees_of_freedom()))
}
