//! The periodic commands.

mod integration;
mod model;
mod periodicity;
mod process;

pub use process::process_of;

use super::treated::fit_with_effects;
use super::{Arguments, Native};
use crate::data::Series;
use crate::error::Result;
use crate::limits;
use crate::methods::estimates::Estimation;
use crate::methods::periodic::{Order, Par, ParOptions, PiarOptions};
use crate::methods::terms::Terms;
use crate::natives::choices::Variance;

pub const NATIVES: &[Native] = &[
    ("par", |args| Ok(fit_with_effects(args, &options(args)?)?.into())),
    ("piar", |args| {
        let options = PiarOptions {
            par: options(args)?,
            roots: args.count("roots", 1..=limits::ORDER)?,
            growth: args.choice("growth")?,
        };
        Ok(fit_with_effects(args, &options)?.into())
    }),
    ("test periodicity", periodicity::adapter),
    ("test periodic_integration", integration::adapter),
    ("periodic_process", process::adapter),
];

const OUTLIER_REMEDY: &str = "One season's coefficients bend to it, and then look periodic: fit `par` with `outliers auto`, or give it with `effects`.";

/// With one variance in all seasons, if the model is right.
fn weighted_residuals(par: &Par) -> Result<Series> {
    let Estimation { residuals, weights, .. } = &par.model.estimation;
    let weight = |t: usize| weights.as_ref().map_or(1.0, |weights| weights[residuals.season(t)]);
    let weighted: Vec<f64> =
        residuals.values().iter().enumerate().map(|(t, residual)| residual * weight(t)).collect();
    residuals.sibling(residuals.label().clone(), 0, &weighted)
}

fn options(args: &Arguments) -> Result<ParOptions> {
    let max = args.optional_count("max_order", 1..=limits::ORDER)?;
    Ok(ParOptions {
        order: args
            .optional_count("order", 1..=limits::ORDER)?
            .map_or(Order::Auto { max, criterion: args.choice("criterion")? }, Order::Fixed),
        terms: args.get::<&Terms>("with")?.clone(),
        periodic_variance: match args.choice("variance")? {
            Variance::Periodic => true,
            Variance::Common => false,
        },
        harmonics: args.optional_count("harmonics", 0..=limits::FREQUENCY)?,
    })
}
