//! `regress`.

mod report;

use super::choices::RegressionErrors;
use super::treated::fit_transformed;
use super::{Arguments, Native};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::methods::core::slopes::Slopes;
use crate::methods::core::terms::Terms;
use crate::methods::models::regress::{RegressionOptions, StandardErrors};
use crate::value::Value;

pub const NATIVES: &[Native] = &[("regress", adapter)];

fn adapter(args: &Arguments) -> Result<Value> {
    let errors = match (args.choice("se")?, args.optional_count("bandwidth", 0..=limits::ORDER)?) {
        (RegressionErrors::Hac, bandwidth) => StandardErrors::Hac(bandwidth),
        (_, Some(_)) => {
            bail!(
                "`bandwidth` applies only to `se hac`";
                [Advice::option("se", "add `se hac`, or leave the bandwidth out")]
            )
        }
        (RegressionErrors::White, None) => StandardErrors::White,
        (RegressionErrors::Classic, None) => StandardErrors::Classic,
    };
    let harmonics = args.optional_count("harmonics", 1..=limits::FREQUENCY)?;
    let slopes = match args.choice("slopes")? {
        Slopes::Common if harmonics.is_some() => Slopes::Seasonal,
        Slopes::Smooth if errors != StandardErrors::Classic => {
            bail!(
                "smooth slopes have no robust standard errors";
                [
                    Advice::set("se", "classic"),
                    Advice::option("slopes", "use `slopes seasonal` with `harmonics`"),
                ]
            )
        }
        slopes => slopes,
    };
    let options = RegressionOptions {
        slopes,
        harmonics,
        explanatory: args.all_series("x")?,
        terms: args.get::<&Terms>("with")?.clone(),
        errors,
    };
    Ok(fit_transformed(args, args.series()?, &options)?.into())
}
