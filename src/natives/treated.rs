//! Fits any model with its transform and effects, and adds those to its fields, report and plot.

use super::Arguments;
use super::choices::Scale;
use super::effects::{request, warn_of_preparation};
use super::models::model_fields;
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::model::{Forecaster, Model, Recipe};
use crate::methods::core::transform::Transform;
use crate::methods::models::treated::Treated;
use crate::methods::prepare::Request;
use crate::render::document::{Cell, Document};
use crate::render::figure::Figure;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// Beyond this a Box–Cox transform leaves few digits of ordinary data.
const LARGEST_LAMBDA: f64 = 3.0;

/// What a family of models shows of itself. `transform` is the scale that it was fitted on.
pub trait ModelReport {
    fn type_name(&self) -> &'static str;

    /// Those after the fields of every model.
    fn fields(&self, transform: Transform) -> Fields<'_>;

    fn document(&self) -> Document;

    fn summary(&self) -> Summary;

    fn figure(&self, transform: Transform) -> Result<Figure>;
}

/// `None` for `transform auto`.
pub fn transform(args: &Arguments) -> Result<Option<Transform>> {
    Ok(match args.optional_choice("transform")? {
        Some(Scale::Auto) => None,
        Some(Scale::Levels) => Some(Transform::Identity),
        Some(Scale::Log) => Some(Transform::Log),
        Some(Scale::SquareRoot) => Some(Transform::SquareRoot),
        None => match args.get::<f64>("transform")? {
            lambda if lambda.abs() <= LARGEST_LAMBDA => Some(Transform::box_cox(lambda)),
            lambda => {
                bail!(
                    "Box–Cox's λ lies between −{LARGEST_LAMBDA} and {LARGEST_LAMBDA}, not {}",
                    Value::Number(lambda);
                    "0 is the logarithm, and 1 leaves the series as it is"
                )
            }
        },
    })
}

/// For a command that has `transform`, `effects` and `outliers`.
pub fn fit_with_effects<R: Recipe>(args: &Arguments, recipe: &R) -> Result<Treated<R>> {
    let request = Request { transform: transform(args)?, ..request(args)? };
    let model = Treated::fit(recipe, args.series()?, &request, args.engine())?;
    warn_of_preparation(&model.prepared, args);
    Ok(model)
}

/// For a command that has only `transform`.
pub fn fit_transformed<R: Recipe>(args: &Arguments, y: &Series, recipe: &R) -> Result<Treated<R>> {
    let request = Request { transform: transform(args)?, ..Request::default() };
    Treated::fit(recipe, y, &request, args.engine())
}

impl<R: Recipe> Treated<R> {
    fn transform_fact(&self) -> Document {
        let transform = self.prepared.transform;
        let is_chosen = self.request.transform.is_none();

        let words = match transform {
            Transform::Identity if !is_chosen => return Document::default(),
            Transform::Identity if self.series().is_positive() => {
                "none, since logarithms fit no better".into()
            }
            Transform::Identity => "none, since some values have no logarithm".into(),
            _ => format!(
                "{}{}; the coefficients and residuals are on that scale, and the log-likelihood \
                 is that of the data",
                transform.in_words(),
                if is_chosen { ", which fit better than the levels" } else { "" }
            ),
        };
        Document::default().fact("Transform", words)
    }
}

impl<R: Recipe<Fitted: ModelReport>> Outcome for Treated<R> {
    fn type_name(&self) -> &'static str {
        self.inner.type_name()
    }

    fn fields(&self) -> Fields<'_> {
        let transform = self.prepared.transform;
        fields![
            ..model_fields(self.estimation()),
            ..self.prepared.fields(),
            ..fields![transform: transform.to_string()],
            ..self.inner.fields(transform),
        ]
    }

    fn document(&self) -> Document {
        let report = self.inner.document().with_more_facts(self.transform_fact());
        match R::HOLDS_EFFECTS {
            true => report
                .with_more_facts(self.prepared.search_fact())
                .after_last_table(self.prepared.notes()),
            false => self.prepared.added_to(report),
        }
    }

    fn summary(&self) -> Summary {
        let mut summary = self.inner.summary();
        if self.request.transform != Some(Transform::Identity) {
            summary = summary.cell("transform", Cell::text(self.prepared.transform));
        }
        if let Some(found) = &self.prepared.outliers {
            summary = summary.cell("outliers", Cell::count(found.len()));
        }
        summary
    }

    fn figure(&self) -> Result<Figure> {
        let mut figure = self.inner.figure(self.prepared.transform)?;
        figure.charts.splice(0..0, self.prepared.chart()?);
        Ok(figure)
    }

    fn as_forecaster(&self) -> Option<&dyn Forecaster> {
        Some(self)
    }
}
