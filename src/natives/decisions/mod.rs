//! The decision rules of Kunst, and of Franses and Kunst.

mod classes;
mod roots;

pub use roots::{roots_in_words, t_ratio_cells};

use super::cautions::{cautions, screen};
use super::choices::BoundsSource;
use super::{Arguments, Native};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::Series;
use crate::methods::hypotheses::decisions::Bounds;
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::numeric::monte_carlo::Engine;

pub const NATIVES: &[Native] = &[
    ("decide_roots", roots::of_one),
    ("decide_panel_roots", roots::of_panel),
    ("root_bounds", roots::bounds),
    ("classify", |args| classes::decision(std::slice::from_ref(args.series()?), None, args)),
    ("classify_pair", |args| {
        classes::decision(&args.all_series("pair")?, Some(classes::prior(args)?), args)
    }),
    ("class_bounds", |args| classes::bounds(None, args)),
    ("pair_bounds", |args| classes::bounds(Some(classes::prior(args)?), args)),
];

/// The rules' bounds were found for autoregressions with normal shocks.
fn rule_cautions(series: &[Series], engine: &Engine) -> Result<Vec<String>> {
    let remedy = |trouble| match trouble {
        Trouble::Outlier { .. } => Some(
            "That can sway the rule: use the series without it, `(arima y outliers \
             auto).linearized`."
                .into(),
        ),
        Trouble::VarianceChange { .. } => Some(
            "The rule assumes one variance: apply it before and after that date separately, or \
             take logarithms if you have not."
                .into(),
        ),
        Trouble::SeasonalMovingAverage(_) => Some(
            "The rule then mistakes drift for a fixed pattern: let `test tam_reinsel` decide."
                .into(),
        ),
        _ => None,
    };
    Ok(cautions(
        screen(series, |y, _| troubles::seasonal_moving_average(y, engine), engine)?,
        remedy,
    ))
}

fn reps(args: &Arguments) -> Result<Option<usize>> {
    args.optional_count("reps", 1..=limits::REPLICATIONS)
}

fn lags(args: &Arguments) -> Result<usize> {
    args.count("lags", 0..=limits::ORDER)
}

pub fn source(args: &Arguments) -> Result<Bounds> {
    Ok(match args.optional_choice("bounds")? {
        Some(BoundsSource::Published) => Bounds::Published,
        Some(BoundsSource::Simulated) => Bounds::Simulated(reps(args)?),
        None => Bounds::Given(args.get("bounds")?),
    })
}

/// `draws` is the number in all, if they were simulated.
pub fn source_in_words(source: &Bounds, paper: &str, draws: Option<usize>) -> String {
    match (source, draws) {
        (Bounds::Published, _) => format!("as printed by {paper}, or the nearest to this sample"),
        (Bounds::Given(_), _) => "as given".into(),
        (_, None) => "simulated for each sample".into(),
        (_, Some(draws)) => {
            format!("minimising the expected loss in {} draws for this sample", grouped(draws))
        }
    }
}
