//! What the reports, fields and plots of all models share.

use super::Arguments;
use crate::base::error::{Error, Result};
use crate::base::words::{counted, listed};
use crate::data::Series;
use crate::methods::core::estimates::{Estimate, Estimation};
use crate::methods::core::model::{Forecaster, Model};
use crate::methods::core::stat::Criterion;
use crate::methods::multivariate::systems::SystemModel;
use crate::numeric::distribution::Distribution;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Ink, Mark, numbered};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn forecaster_of(value: &Value) -> Result<&dyn Forecaster> {
    value
        .get::<&dyn Outcome>()?
        .as_forecaster()
        .ok_or_else(|| Error::internal("a forecaster was expected"))
}

/// The subjects of a command that takes forecasters, and lists of them.
pub fn all_subjects<'a>(args: &'a Arguments) -> Result<Vec<&'a Value>> {
    let subjects = args.subject::<&[Value]>()?.iter();
    Ok(subjects
        .flat_map(|value| value.get::<&[Value]>().unwrap_or(std::slice::from_ref(value)))
        .collect())
}

pub fn all_forecasters<'a>(args: &'a Arguments) -> Result<Vec<&'a dyn Forecaster>> {
    all_subjects(args)?.into_iter().map(forecaster_of).collect()
}

pub fn model_of(value: &Value) -> Result<&dyn Model> {
    value.get::<&dyn Outcome>()?.as_model().ok_or_else(|| Error::internal("a model was expected"))
}

pub fn system_of(value: &Value) -> Option<&dyn SystemModel> {
    value.get::<&dyn Outcome>().ok()?.as_system()
}

pub fn model_fields(model: &Estimation) -> Fields<'_> {
    let each = move |part: fn(&Estimation, &Estimate) -> Value| {
        Value::list(model.estimates.iter().map(|estimate| part(model, estimate)))
    };
    fields![
        nobs: model.nobs(),
        rss: model.rss(),
        loglik: model.loglik,
        aic: model.criterion(Criterion::Aic),
        bic: model.criterion(Criterion::Bic),
        residuals: model.residuals.clone(),
        fitted: model.fitted(),
        coefficient_names: each(|_, estimate| estimate.name.as_str().into()),
        coefficients: each(|_, estimate| estimate.value.into()),
        se: each(|_, estimate| estimate.se.into()),
        p_values: each(|model, estimate| model.p_value(estimate).into()),
    ]
}

/// "1960Q3 to 1991Q4, 126 observations after 2 that start the lags".
pub fn sample_in_words(model: &Estimation) -> String {
    let mut sample =
        format!("{}, {}", model.residuals.span(), counted(model.nobs(), "observation"));
    let missing = model.series.gaps().count();
    if missing > 0 {
        sample += &format!(" and {missing} missing");
    }
    match model.series.len() - missing - model.nobs() {
        0 => sample,
        lost => format!("{sample} after {lost} used as starting values"),
    }
}

/// "1950Q1 to 1985Q4", or the earliest and latest date of members whose spans differ.
pub fn spans_in_words<'a>(members: impl IntoIterator<Item = &'a Series> + Clone) -> String {
    let earliest = members.clone().into_iter().min_by_key(|y| y.indices().start);
    let latest = members.clone().into_iter().max_by_key(|y| y.indices().end);
    let (Some(earliest), Some(latest)) = (earliest, latest) else {
        return String::new();
    };
    match members.into_iter().all(|y| y.indices() == earliest.indices()) {
        true => earliest.span(),
        false => format!("each member's own span within {} to {}", earliest.first(), latest.last()),
    }
}

pub fn fit_in_words(model: &Estimation) -> String {
    let [aic, bic] =
        [Criterion::Aic, Criterion::Bic].map(|criterion| fixed(model.criterion(criterion), 2));
    format!(
        "log-likelihood {}, AIC {aic}, BIC {bic}, RSS {}",
        fixed(model.loglik, 2),
        significant(model.rss(), 4)
    )
}

/// Empty if no term was left out.
pub fn left_out_in_words(left_out: &[String]) -> String {
    match left_out {
        [] => String::new(),
        _ => format!(
            "Left out, since it adds nothing to the other terms in these observations: {}.",
            listed(left_out, "and")
        ),
    }
}

/// The start of a report on a test of `model`.
pub fn report_on(title: &str, model: &dyn Model) -> Document {
    report_on_fit(title, model.estimation(), &model.description())
}

pub fn report_on_fit(title: &str, model: &Estimation, description: &str) -> Document {
    Document::titled(format!("{title} of {}", model.series.label()))
        .fact("Model", description)
        .fact("Sample", sample_in_words(model))
}

pub fn coefficient_table<'a>(
    model: &Estimation,
    estimates: impl IntoIterator<Item = &'a Estimate>,
) -> Table {
    let mut table = Table::new(["", "estimate", "std. error", "t", "p-value"]);
    for estimate in estimates {
        let Estimate { name, value, se, .. } = estimate;
        table.row(
            name,
            [
                Cell::value(*value),
                Cell::value(*se),
                Cell::ratio(value / se),
                Cell::p_value(model.p_value(estimate)),
            ],
        );
    }
    table
}

pub fn with_fit_cells(summary: Summary, model: &Estimation) -> Summary {
    summary
        .cell("from", Cell::text(model.residuals.first()))
        .cell("to", Cell::text(model.residuals.last()))
        .cell("n", Cell::count(model.nobs()))
        .cell("RMSE", Cell::value((model.rss() / model.nobs() as f64).sqrt()))
        .cell("BIC", Cell::Number(fixed(model.criterion(Criterion::Bic), 1)))
}

/// Estimates with 95% intervals, side by side.
pub fn interval_chart(
    model: &Estimation,
    names: Vec<String>,
    estimates: impl Iterator<Item = (f64, f64)>,
) -> Chart {
    let width = Distribution::AbsoluteT(model.degrees_of_freedom).critical_value(0.05);
    let (values, reaches): (Vec<f64>, Vec<f64>) =
        estimates.map(|(value, se)| (value, width * se)).unzip();
    Chart::new(Axis::Categories(names))
        .draw(Mark::ErrorBars(numbered(0, values).into_iter().zip(reaches).collect()), Ink::MAIN)
}

pub fn coefficient_chart(model: &Estimation, shown: &[Estimate]) -> Chart {
    let names = shown.iter().map(|estimate| estimate.name.clone()).collect();
    interval_chart(
        model,
        names,
        shown
            .iter()
            .map(|estimate| (estimate.value, if estimate.se.is_nan() { 0.0 } else { estimate.se })),
    )
    .titled("Coefficients with 95% intervals")
    .draw(Mark::Horizontal(0.0), Ink::Guide)
}
