//! The periodic commands.

mod implied;
mod integration;
mod model;
mod moving_average;
mod periodicity;
mod process;
mod seasonal_cycle;
mod system;

pub use model::moduli_in_words;
pub use process::{first_index, process_of};

use super::choices::Variance;
use super::treated::fit_with_effects;
use super::{Arguments, Native};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::Series;
use crate::methods::core::estimates::Estimation;
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::periodic::Scope;
use crate::methods::models::periodic::{Order, ParOptions, ParmaOptions, PiarOptions};
use crate::methods::models::treated::Treated;

pub const NATIVES: &[Native] = &[
    ("par", |args| match args.count("ma", 0..=limits::ORDER)? {
        0 => Ok(fit_with_effects(args, &options(args)?)?.into()),
        ma => {
            let model = fit_with_effects(args, &ParmaOptions { par: options(args)?, ma })?;
            model.inner.boundary_warning().into_iter().for_each(|warning| args.warn(warning));
            Ok(model.into())
        }
    }),
    ("piar", |args| {
        let options = PiarOptions {
            near: None,
            par: options(args)?,
            roots: args.count("roots", 1..=limits::ORDER)?,
            growth: args.choice("growth")?,
        };
        Ok(fit_with_effects(args, &options)?.into())
    }),
    ("_decide_periodicity", |args| periodicity::of_series(args, Some(args.thresholds()?))),
    ("test periodicity", periodicity::adapter),
    ("test periodic_integration", |args| integration::adapter(args, Scope::Whole)),
    ("_decide_periodic_roots", |args| integration::adapter(args, Scope::Decisions)),
    ("periodic_process", process::adapter),
    ("test seasonal_cycle", seasonal_cycle::adapter),
    ("implied_arma", implied::adapter),
    ("periodic_var", system::adapter),
];

/// What an outlier does to a test of this model, and the remedy that has not been tried.
fn distortion_by_outlier(model: &Treated<ParOptions>) -> String {
    let remedy = match model.request.searches_outliers {
        true => "the search has not removed it, so give its shape with `effects`",
        false => "fit `par` with `outliers auto`, or give it with `effects`",
    };
    format!("It distorts one season's coefficients, which then look periodic: {remedy}.")
}

fn require_pure_autoregression(args: &Arguments) -> Result<()> {
    if args.subject::<&Treated<ParmaOptions>>().is_ok() {
        bail!(
            "this test needs a pure autoregression, but the model has a moving average";
            "fit `par` without `ma`; a higher order stands in for it"
        );
    }
    Ok(())
}

/// With one variance in all seasons, if the model is right.
fn weighted_residuals(estimation: &Estimation) -> Result<Series> {
    let Estimation { residuals, weights, .. } = estimation;
    let weight = |t: usize| weights.as_ref().map_or(1.0, |weights| weights[residuals.season(t)]);
    let weighted: Vec<f64> =
        residuals.values().iter().enumerate().map(|(t, residual)| residual * weight(t)).collect();
    residuals.sibling(residuals.label().clone(), 0, &weighted)
}

fn order(args: &Arguments) -> Result<Order> {
    let max = args.optional_count("max_order", 1..=limits::ORDER)?;
    let automatic = Order::Auto { max, criterion: args.choice("criterion")? };
    let has_moving_average = args.declares("ma") && args.get::<i64>("ma")? > 0;
    Ok(args
        .optional_count("order", usize::from(!has_moving_average)..=limits::ORDER)?
        .map_or(automatic, Order::Fixed))
}

fn options(args: &Arguments) -> Result<ParOptions> {
    Ok(ParOptions {
        order: order(args)?,
        terms: args.get::<&Terms>("with")?.clone(),
        periodic_variance: match args.choice("variance")? {
            Variance::Periodic => true,
            Variance::Common => false,
        },
        harmonics: args.optional_count("harmonics", 0..=limits::FREQUENCY)?,
    })
}
