//! `arima`.

mod report;

use super::choices::Orders;
use super::treated::fit_with_effects;
use super::{Arguments, Native};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::shortened;
use crate::methods::automatic::orders::automatic_arima;
use crate::methods::core::terms::Terms;
use crate::methods::models::treated::Treated;
use crate::methods::regarima::{ArimaOptions, Part};
use crate::value::Value;

pub const NATIVES: &[Native] = &[
    ("arima", adapter),
    ("_arima_orders", orders),
    ("_first_maximum", first_maximum),
    ("_best_maximum", best_maximum),
];

/// After the given filter, and without the search for second maxima.
fn quick_options(args: &Arguments, parts: [Option<Part>; 2]) -> Result<ArimaOptions> {
    Ok(ArimaOptions {
        filter: Some(args.polynomial("filter")?),
        terms: Some(args.get::<&Terms>("with")?.clone()),
        is_thorough: false,
        ..ArimaOptions::of_parts(parts)
    })
}

/// Those that `order auto` chooses after a filter.
fn orders(args: &Arguments) -> Result<Value> {
    let effects = args.get::<&Terms>("effects")?.clone();
    let options = ArimaOptions { effects, ..quick_options(args, [None, None])? };
    let model = automatic_arima(args.series()?, &options, args.engine())?;
    let [regular, seasonal] = model.parts.map(|part| part.orders().to_vec().into());
    Ok(Value::record([("order", regular), ("seasonal_order", seasonal)]))
}

fn first_maximum(args: &Arguments) -> Result<Value> {
    let options = quick_options(args, [part(args, "order")?, part(args, "seasonal")?])?;
    Ok(fit_with_effects(args, &options)?.into())
}

/// Any model but one from [`first_maximum`] stays as it is.
fn best_maximum(args: &Arguments) -> Result<Value> {
    match args.subject::<&Treated<ArimaOptions>>() {
        Ok(model) if !model.inner.options.is_thorough => {
            let options = ArimaOptions { is_thorough: true, ..model.inner.options.clone() };
            Ok(Treated::fit(&options, &model.prepared.series, &model.request, args.engine())?
                .into())
        }
        _ => Ok(args.values[0].clone()),
    }
}

/// The whole numbers of an option, or `None` for a choice.
fn counts(args: &Arguments, name: &str, least: i64) -> Result<Option<Vec<usize>>> {
    let Some(given) = args.get::<Option<Vec<i64>>>(name)? else { return Ok(None) };
    if let Some(wrong) =
        given.iter().find(|&&count| !(least..=limits::ORDER as i64).contains(&count))
    {
        bail!(
            "the entries of `{name}` run from {least} to the limit of {}, not {wrong}",
            limits::ORDER
        );
    }
    Ok(Some(given.into_iter().map(|count| count as usize).collect()))
}

pub fn part(args: &Arguments, name: &str) -> Result<Option<Part>> {
    match counts(args, name, 0)?.as_deref() {
        None => Ok(None),
        Some(&[ar, differences @ 0..=3, ma]) => Ok(Some(Part::new([ar, differences, ma]))),
        Some(_) => {
            bail!(
                "`{name}` takes three numbers: the AR order, up to 3 differences and the MA order";
                "write, say, `{name} [0, 1, 1]`"
            )
        }
    }
}

fn is_auto(args: &Arguments, name: &str) -> Result<bool> {
    Ok(match args.optional_choice(name)? {
        Some(Orders::Auto) => true,
        Some(Orders::Implied) | None => false,
    })
}

fn adapter(args: &Arguments) -> Result<Value> {
    let mut regular = part(args, "order")?;
    let seasonal = part(args, "seasonal")?;
    let filter =
        args.get::<Option<Vec<f64>>>("filter")?.map(|_| args.polynomial("filter")).transpose()?;
    let subsets = [
        counts(args, "ar_lags", 1)?.unwrap_or_default(),
        counts(args, "ma_lags", 1)?.unwrap_or_default(),
    ];

    let has_subsets = subsets.iter().any(|lags| !lags.is_empty());
    if is_auto(args, "order")? && has_subsets {
        bail!(
            "`order auto` chooses the lags itself";
            [Advice::option("ar_lags", "leave out either it, or `ar_lags` and `ma_lags`")]
        );
    }
    if !is_auto(args, "order")? && (has_subsets || seasonal.is_some() || filter.is_some()) {
        let part = regular.get_or_insert_default();
        for (part_lags, mut lags) in [&mut part.ar, &mut part.ma]
            .into_iter()
            .zip(subsets)
            .filter(|(_, lags)| !lags.is_empty())
        {
            lags.sort();
            lags.dedup();
            if !part_lags.is_empty() && part_lags.last() != lags.last() {
                bail!(
                    "an order of {} does not go with the lags {lags:?}", part_lags.len();
                    "make that order 0; the lags then set it"
                );
            }
            *part_lags = lags;
        }
    }
    let is_left_out = regular.is_some() && !is_auto(args, "seasonal")?;
    let seasonal = seasonal.or_else(|| is_left_out.then(Part::default));
    let terms = args.get::<Option<&Terms>>("with")?.cloned();
    let options = ArimaOptions {
        filter,
        terms,
        criterion: args.choice("criterion")?,
        ..ArimaOptions::of_parts([regular, seasonal])
    };
    let model = fit_with_effects(args, &options)?;
    let inputs = Terms::of(model.inner.terms.extras.clone());
    if model.inner.filter.len() > 1 && !inputs.is_empty() {
        let inputs = shortened(&inputs.to_string(), 80);
        args.warn(format!(
            "`with {inputs}` enters after the differences, as shocks that propagate through the \
             lags; for a part of the series itself, as with R's `xreg`, write `effects {inputs}`"
        ));
    }
    Ok(model.into())
}
