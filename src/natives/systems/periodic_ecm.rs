//! `periodic_ecm`.

use super::options;
use crate::base::error::{Result, bail};
use crate::base::words::some_of;
use crate::methods::core::transform::Transform;
use crate::methods::multivariate::systems::{
    EcmOptions, EcmSeasons, LaterValues, PeriodicEcm, Relation,
};
use crate::natives::Arguments;
use crate::natives::cautions::{in_paragraphs, of_residuals, proviso};
use crate::natives::choices::LevelSeasons;
use crate::natives::models::{
    coefficient_table, fit_in_words, interval_chart, left_out_in_words, with_fit_cells,
};
use crate::natives::residuals::residual_charts;
use crate::natives::treated::{ModelReport, fit_transformed};
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Figure, Ink, Mark};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Summary, Value, fields};

/// A root further than this outside the unit circle is not one of the seasons without level terms.
const EXPLOSIVE: f64 = 1.0005;
/// An adjustment nearer to zero than so many standard errors leaves its long-run coefficients undetermined.
const WEAK_ADJUSTMENT: f64 = 2.0;

pub fn adapter(args: &Arguments) -> Result<Value> {
    let is_panel_alone = matches!(args.values[0], Value::Panel(_));
    let mut explanatory =
        if is_panel_alone { args.all_series("y")? } else { args.with_regressors("x")? };
    let y = &explanatory.remove(0);
    let numbered = |season: i64| match usize::try_from(season) {
        Ok(season) if (1..=y.frequency()).contains(&season) => Ok(season - 1),
        _ => bail!("there is no season {season}"; "they are numbered from 1 to {}", y.frequency()),
    };
    let seasons = match args.optional_choice("seasons")? {
        Some(LevelSeasons::All) => EcmSeasons::All,
        Some(LevelSeasons::Cointegrated) => EcmSeasons::Cointegrated,
        None => EcmSeasons::Given(
            args.get::<Vec<i64>>("seasons")?.into_iter().map(numbered).collect::<Result<_>>()?,
        ),
    };
    let all_go_on = explanatory.iter().all(|x| x.indices().end > y.indices().end);
    let automatic = if all_go_on { LaterValues::Given } else { LaterValues::Forecast };
    let later_values = args.choice::<Option<LaterValues>>("future")?.unwrap_or(automatic);
    let recipe = EcmOptions { explanatory, system: options(args)?, seasons, later_values };
    Ok(fit_transformed(args, y, &recipe)?.into())
}

impl PeriodicEcm {
    /// Zero in the seasons without level terms.
    fn by_season(&self, part: impl Fn(&Relation) -> f64) -> Vec<f64> {
        self.relations.iter().map(|relation| relation.as_ref().map_or(0.0, &part)).collect()
    }

    /// A row for each regressor, missing in the seasons without level terms.
    fn by_regressor(&self, part: fn(&Relation) -> &Vec<f64>) -> Matrix {
        let entry = |x: usize, season: usize| {
            self.relations[season].as_ref().map_or(f64::NAN, |relation| part(relation)[x])
        };
        Matrix::from_fn(self.options.explanatory.len(), self.relations.len(), entry)
    }

    fn seasons_where(&self, holds: impl Fn(&Relation) -> bool) -> Vec<usize> {
        (0..self.relations.len())
            .filter(|&season| self.relations[season].as_ref().is_some_and(&holds))
            .collect()
    }

    fn named(&self, seasons: &[usize]) -> String {
        some_of(seasons.iter().map(|&season| self.sample.calendar().season_name(season)), 12)
    }

    fn cautions(&self) -> Vec<String> {
        let model = &self.estimation;
        let mut cautions =
            of_residuals(&model.series, &model.residuals, model.dynamic_terms, "Try more `lags`.");
        if let Some(largest) =
            self.root_moduli().ok().map(|moduli| moduli[0]).filter(|&largest| largest > EXPLOSIVE)
        {
            cautions.push(format!(
                "The model is explosive, with a root of modulus {}: try `seasons cointegrated`.",
                fixed(largest, 3)
            ));
        }
        cautions
    }

    fn relations_table(&self) -> Table {
        let header = ["season".into(), "adjustment".into()]
            .into_iter()
            .chain(self.sample.names().into_iter().skip(1));
        let mut table = Table::new(header).captioned(format!(
            "How {} adjusts, and its long-run coefficients, with standard errors",
            self.estimation.series.name()
        ));
        let cell = |(value, se): (&f64, &f64)| {
            Cell::Number(format!("{} ({})", significant(*value, 3), significant(*se, 2)))
        };
        for (name, relation) in
            self.sample.calendar().season_names().into_iter().zip(&self.relations)
        {
            match relation {
                Some(found) => table.row(
                    name,
                    [(&found.adjustment, &found.adjustment_se)]
                        .into_iter()
                        .chain(found.beta.iter().zip(&found.beta_se))
                        .map(cell),
                ),
                None => table.row(name, [Cell::Remark("no level terms".into())]),
            }
        }
        table
    }

    fn conclusion(&self) -> String {
        if self.relations.iter().all(Option::is_none) {
            return "No season has level terms, so this is a model of the seasonal differences \
                 alone."
                .into();
        }
        let weak = match &self.seasons_where(|relation| {
            relation.adjustment > -WEAK_ADJUSTMENT * relation.adjustment_se
        })[..]
        {
            [] => "Each season with level terms closes a part of the last year's gap.".into(),
            seasons => format!(
                "In {} the adjustment is not clearly negative, so the long-run coefficients \
                 there mean little.",
                self.named(seasons)
            ),
        };
        format!(
            "{weak} The standard errors assume cointegration; `test periodic_cointegration` \
             tells whether there is any."
        )
    }
}

impl ModelReport for PeriodicEcm {
    fn type_name(&self) -> &'static str {
        "PeriodicEcm"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        fields![
            adjustment: self.by_season(|relation| relation.adjustment),
            adjustment_se: self.by_season(|relation| relation.adjustment_se),
            beta: self.by_regressor(|relation| &relation.beta),
            beta_se: self.by_regressor(|relation| &relation.beta_se),
            seasons: Value::list(self.seasons_where(|_| true).into_iter().map(|season| season + 1)),
            lags: self.sample.lags,
            cautions: self.cautions(),
        ]
    }

    fn document(&self) -> Document {
        let model = &self.estimation;
        let cautions = self.cautions();
        let later = match self.options.later_values {
            LaterValues::Given => "take the regressors' later values as given",
            LaterValues::Forecast => {
                "extend each regressor by an autoregression of its seasonal difference"
            }
        };
        let mut report = self
            .sample
            .report("Periodic error-correction model")
            .fact("Lags", self.sample.lags_in_words())
            .fact("Forecasts", later);
        if let EcmSeasons::Cointegrated = self.options.seasons {
            report = report
                .fact("Seasons", "those in which `test periodic_cointegration` finds a relation");
        }
        let short_run = &model.estimates[model.estimates.len() - model.regressors.common.len()..];
        report
            .table(self.relations_table())
            .table(
                coefficient_table(model, short_run)
                    .captioned("The coefficients that all seasons share"),
            )
            .paragraph(left_out_in_words(&model.regressors.left_out))
            .fact("Fit", fit_in_words(model))
            .then(in_paragraphs(&cautions))
            .conclusion(self.conclusion() + proviso(&cautions))
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new("Periodic error-correction models")
            .cell("lags", Cell::count(self.sample.lags));
        Summary {
            has_cautions: !self.cautions().is_empty(),
            ..with_fit_cells(summary, &self.estimation)
        }
    }

    fn figure(&self, _: Transform) -> Result<Figure> {
        let model = &self.estimation;
        let y = &self.estimation.series;
        let estimates = self
            .by_season(|relation| relation.adjustment)
            .into_iter()
            .zip(self.by_season(|relation| relation.adjustment_se));
        let adjustment = interval_chart(model, y.calendar().season_names(), estimates)
            .titled("Adjustment, with 95% intervals")
            .draw(Mark::Horizontal(0.0), Ink::Guide);
        Ok(Figure {
            title: format!("Periodic error-correction model of {}", y.label()),
            name: format!("{} periodic ecm", y.name()),
            charts: [adjustment].into_iter().chain(residual_charts(&model.residuals)).collect(),
        })
    }
}
