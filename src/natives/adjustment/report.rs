//! The fields, report and verdict of an adjustment.

use crate::base::error::Result;
use crate::base::words::{counted, joined, listed, percent, some_of};
use crate::data::Series;
use crate::methods::automatic::adjustment::{
    Adjustment, Evidence, Method, NearestModel, SEASONALITY_LEVEL,
};
use crate::methods::core::model::NormalModel;
use crate::methods::core::terms::Component;
use crate::methods::core::terms::{Extra, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::prepare::counts_days;
use crate::natives::cautions::{cautions_for, in_paragraphs, outlier_remedy};
use crate::natives::frequencies::angles;
use crate::natives::stat::TestTable;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::summary::{mean, position_of_least};
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::Figure;
use crate::render::number::{aligned, fixed, significant};
use crate::value::{Fields, Outcome, Summary, fields};

/// The table has the last year, but at most so many rows.
const MOST_ROWS: usize = 12;
/// With fewer years the factors are mostly guesswork.
const FEW_YEARS: usize = 5;
const DAYS_IN_TWO_YEARS: usize = 730;

impl Adjustment {
    fn is_multiplicative(&self) -> bool {
        self.transform() == Transform::Log
    }

    /// A difference on the model's scale: a percentage after logarithms.
    fn size_in_words(&self, size: f64) -> String {
        if self.is_multiplicative() {
            format!("{}%", significant(100.0 * size, 2))
        } else {
            significant(size, 3)
        }
    }

    fn method_in_words(&self) -> String {
        match (&self.options.method, self.filters) {
            (Method::Seats, _) => "SEATS, the canonical decomposition of the model".into(),
            (Method::X11, filters) => {
                let filters = filters.map(|chosen| {
                    format!(
                        ", with a {} seasonal filter and a Henderson trend of {} terms",
                        chosen.seasonal, chosen.trend_terms
                    )
                });
                format!("X-11{}", filters.unwrap_or_default())
            }
            (Method::Stl(stl), _) => {
                let robust = if stl.is_robust { "robust " } else { "" };
                format!(
                    "{robust}STL for cycles of {} observations, with a window of {}",
                    listed(&stl.periods, "and"),
                    stl.window
                )
            }
        }
    }

    fn form_in_words(&self) -> &'static str {
        match (self.is_multiplicative(), self.options.request.transform.is_none()) {
            (true, true) => "the components multiply, since logarithms fit about as well or better",
            (true, false) => "the components multiply",
            (false, true) if !self.series().is_positive() => {
                "the components add, since some values have no logarithm"
            }
            (false, true) => "the components add, since logarithms fit worse",
            (false, false) => "the components add",
        }
    }

    fn calendar_in_words(&self) -> String {
        let kept = Terms::of(
            self.model
                .prepared
                .given
                .extras
                .iter()
                .filter(|extra| {
                    matches!(extra, Extra::Calendar(_) | Extra::Regressor(_, Component::Calendar))
                })
                .cloned(),
        );
        match (kept.is_empty(), self.options.request.chooses_calendar && counts_days(self.series()))
        {
            (true, true) => "none is significant at 1%".into(),
            _ => kept.in_words(),
        }
    }

    fn mean_revision(&self) -> Result<f64> {
        Ok(mean(
            &self
                .revisions
                .clone()?
                .values()
                .iter()
                .map(|revision| revision.abs())
                .collect::<Vec<_>>(),
        ))
    }

    fn cautions(&self) -> Vec<String> {
        let y = self.series();
        let estimation = &self.model.inner.estimation;
        let mut cautions = Vec::new();
        if !self.before.is_found {
            return cautions;
        }
        if let Some(probability) = self.periodic_root {
            cautions.push(format!(
"{} seems periodically integrated, with a probability of {:.0}% for periodic dynamics. Its trend \
 and seasons then move together, so no method can separate them, and the adjusted series \
 misleads tests and models. `analyze` weighs that at length, and `piar` models the series as it \
 is.",
y.name(), 100.0 * probability
            ));
        }
        if y.len() < FEW_YEARS * y.frequency() {
            cautions.push(format!(
                "With under {} the pattern is uncertain, and new data will revise it \
                 substantially.",
                counted(FEW_YEARS, y.calendar().cycle_name())
            ));
        }
        if y.calendar().has_days()
            && y.frequency() <= 7
            && y.len() > DAYS_IN_TWO_YEARS
            && !matches!(self.options.method, Method::Stl(_))
        {
            cautions.push(
                "Only the pattern of the week is removed: `method stl` removes that of the year \
                 too."
                    .into(),
            );
        }
        cautions.extend(
            self.model.prepared.crowd.iter().map(|crowd| format!("In {}, {crowd}.", y.name())),
        );
        cautions.extend(self.missed_feast.iter().map(|feast| {
            format!(
                "{} moves with a feast, whose effect stays in the adjusted series: try `effects \
                 {}`.",
                y.name(),
                feast.source()
            )
        }));
        let remedy = |trouble| match trouble {
            Trouble::Outlier { .. } => Some(outlier_remedy(
                "That distorts the seasonal factors near it",
                self.options.request.searches_outliers,
            )),
            Trouble::VarianceChange { .. } if matches!(self.options.method, Method::Seats) => {
                Some("The standard errors assume one variance.".into())
            }
            _ => None,
        };
        cautions.extend(cautions_for(y, troubles::in_residuals(&estimation.residuals, 1), remedy));
        cautions
    }

    /// The seasons that are highest and lowest in the last year, and by how much.
    fn pattern_in_words(&self) -> String {
        let y = self.series();
        let first = self.series().len() - self.series().frequency();
        let last_year = &self.components.seasonal[first..];
        let [high, low] =
            [-1.0, 1.0].map(|sign| position_of_least(last_year.iter().map(|effect| sign * effect)));
        let effect = |place: usize| {
            let size =
                if self.is_multiplicative() { last_year[place].exp_m1() } else { last_year[place] };
            format!(
                "{}{} in {}",
                if size < 0.0 { "−" } else { "+" },
                self.size_in_words(size.abs()),
                y.calendar().season_name(y.season(first + place))
            )
        };
        format!(
            "In the last {} the pattern runs from {} to {}.",
            y.calendar().cycle_name(),
            effect(low),
            effect(high)
        )
    }

    fn verdict(&self) -> String {
        let name = self.series().name();
        let level = percent(SEASONALITY_LEVEL);
        if !self.before.is_found {
            return format!(
                "At {level} no seasonality is found in {name}, so it is returned unchanged."
            );
        }
        let only_qs_found_it = self.before.evidence.peaks.is_empty()
            && self
                .before
                .fixed_pattern
                .as_ref()
                .is_ok_and(|test| !test.rejects(SEASONALITY_LEVEL));
        let left = match (self.after.is_seasonal(), only_qs_found_it) {
            (false, _) => format!("The tests find no remaining seasonality, at the {level} level."),
            (true, true) => {
                "Only QS finds seasonality, and it still does afterwards: the evidence is weak, \
                 and the series may have been adjusted already."
                    .into()
            }
            (true, false) => format!(
                "At the {level} level some seasonality remains, so the pattern may change faster \
                 than the method follows: try another `method`, or a `seasonal_shift` in \
                 `effects`."
            ),
        };
        let revised = self.mean_revision().map(|size| {
            format!(
                " The newest adjusted value has on average been revised by {} as more data \
                 arrived.",
                self.size_in_words(size)
            )
        });
        let periodic = if self.periodic_root.is_some() {
            " But the series seems periodically integrated, so adjusting it may make no sense."
        } else {
            ""
        };
        format!("{} {left}{}{periodic}", self.pattern_in_words(), revised.unwrap_or_default())
    }

    fn tests(&self) -> Document {
        let mut tests = TestTable::captioned("Seasonality, in the series without its effects");
        tests.add_or_explain("no fixed pattern in the original (F)", &self.before.fixed_pattern);
        tests.add("no seasonality in the original (QS)", &self.before.evidence.qs);
        let peaks = |evidence: &Evidence| match &evidence.peaks[..] {
            [] => "none".to_string(),
            peaks => format!("at {}", angles(peaks, self.series().frequency())),
        };
        let mut found = peaks(&self.before.evidence);
        if self.before.is_found {
            tests.add("no seasonality after adjustment (QS)", &self.after.qs);
            found = format!("in the original, {found}; after adjustment, {}", peaks(&self.after));
        }
        Document::default().table(tests.0).fact("Spectral peaks", found)
    }

    fn uncertainty(&self) -> Document {
        let mut facts = Document::default();
        let length = self.series().len();
        if let Ok(revisions) = &self.revisions {
            let largest = self.size_in_words(largest_magnitude(revisions.values()));
            facts = facts.fact(
                "Revisions",
                format!(
                    "up to {largest} in {}, compared with each first estimate",
                    revisions.span()
                ),
            );
        }
        if let [Ok(last), Ok(middle)] =
            [length - 1, length / 2].map(|at| self.seasonal_errors(at..at + 1))
        {
            facts = facts.fact(
                "Std. error",
                format!(
                    "{} for the newest adjusted value, and {} in the middle",
                    self.size_in_words(last[0]),
                    self.size_in_words(middle[0])
                ),
            );
        }
        facts
    }

    fn last_values(&self) -> Result<Table> {
        let y = self.series();
        let columns = self.columns()?;
        let has_calendar = self.components.calendar.iter().any(|&effect| effect != 0.0);
        let shown: Vec<&Series> = columns
            .iter()
            .filter(|column| {
                column.name() != "filled" && (has_calendar || column.name() != "calendar")
            })
            .collect();
        let mut table =
            Table::new(["date"].into_iter().chain(shown.iter().map(|column| column.name())));
        let first = y.len() - y.frequency().min(MOST_ROWS);
        let in_units = aligned(&y.values()[first..], 5);
        for t in first..y.len() {
            let cell = |column: &&Series| match (column.name(), column.values()[t]) {
                (_, gap) if gap.is_nan() => Cell::Number("a gap".into()),
                ("seasonal" | "calendar" | "irregular", factor) if self.is_multiplicative() => {
                    Cell::Number(fixed(factor, 4))
                }
                (_, value) => Cell::Number(in_units(value)),
            };
            table.row(y.period(t), shown.iter().map(cell));
        }
        Ok(table)
    }

    /// In the units of the data, by the delta method. `estimates` are in those units.
    fn standard_errors(&self, name: &str, errors: Vec<f64>, estimates: &[f64]) -> Result<Series> {
        let scaled = errors
            .iter()
            .zip(estimates)
            .map(|(error, &estimate)| error / self.transform().slope(estimate));
        self.named(name, &scaled.collect::<Vec<_>>())
    }
}

fn nearest_in_words(NearestModel { polynomials }: &NearestModel) -> String {
    let sides = [
        ("AR", &polynomials.ar[0]),
        ("MA", &polynomials.ma[0]),
        ("seasonal AR", &polynomials.ar[1]),
        ("seasonal MA", &polynomials.ma[1]),
    ];
    let given = sides.into_iter().filter(|(_, values)| !values.is_empty());
    let coefficients = given.map(|(name, values)| {
        format!("{name} {}", joined(values.iter().map(|&coefficient| fixed(coefficient, 3)), ", "))
    });
    format!(
        "The fitted model has no admissible decomposition. The nearest that has one was used: {}.",
        joined(coefficients, "; ")
    )
}

impl Outcome for Adjustment {
    fn type_name(&self) -> &'static str {
        "Adjustment"
    }

    fn fields(&self) -> Fields<'_> {
        let parts = &self.components;
        let length = self.series().len();
        let trend = move || self.in_units_of_data("trend", &parts.trend);
        let revision_scale = if self.is_multiplicative() { 100.0 } else { 1.0 };
        fields![
            adjusted: self.adjusted_series(),
            seasonal: self.in_units_of_data("seasonal", &parts.seasonal),
            trend: trend(),
            irregular: self.in_units_of_data("irregular", &parts.irregular),
            calendar: self.in_units_of_data("calendar", &parts.calendar),
            model: self.model.clone(),
            transform: self.transform().to_string(),
            filled: self.filled.clone(),
            adjusted_se: self
                .seasonal_errors(0..length)
                .and_then(|errors| self.standard_errors("adjusted_se", errors, &self.adjusted())),
            trend_se: self
                .trend_errors(0..length)
                .and_then(|errors| self.standard_errors("trend_se", errors, trend()?.values())),
            has_seasonality: self.before.is_found,
            qs_before: self.before.evidence.qs,
            qs_after: self.after.qs,
            peaks_before: self.before.evidence.peaks.clone(),
            peaks_after: self.after.peaks.clone(),
            has_residual_seasonality: self.after.is_seasonal(),
            revisions: self.revisions.clone().and_then(|changes| {
                changes.map(changes.label().clone(), |revision| Ok(revision_scale * revision))
            }),
            periodically_integrated: self.periodic_root.is_some(),
            verdict: self.verdict(),
            cautions: self.cautions(),
        ]
    }

    fn document(&self) -> Document {
        let y = self.series();
        let prepared = &self.model.prepared;
        let mut report = Document::titled(format!("Seasonal adjustment of {}", y.label()))
            .fact(
                "Sample",
                format!("{}, {}", y.span(), counted(y.len() - self.filled.len(), "observation")),
            )
            .fact("Method", self.method_in_words())
            .fact("Model", self.model.inner.description())
            .fact("Form", self.form_in_words())
            .fact(
                "Calendar",
                self.calendar_in_words()
                    + if self.has_moving_trading_days() {
                        "; also the model's short cycle at the frequency of the days of the week"
                    } else {
                        ""
                    },
            )
            .then(prepared.search_fact());
        if !self.filled.is_empty() {
            report = report.fact("Gaps", format!("the model fills {}", some_of(&self.filled, 8)));
        }
        report = report
            .then(prepared.table())
            .then(prepared.notes())
            .paragraph(self.nearest_model().map(nearest_in_words).unwrap_or_default());
        if let (true, Ok(table)) = (self.before.is_found, self.last_values()) {
            report = report.table(table);
        }
        report
            .then(self.tests())
            .then(self.uncertainty())
            .then(in_paragraphs(&self.cautions()))
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let finding =
            match (self.before.is_found, self.periodic_root.is_some(), self.after.is_seasonal()) {
                (false, ..) => "not seasonal",
                (_, true, _) => "periodic root",
                (_, _, true) => "some is left",
                _ => "removed",
            };
        let summary = Summary::new("Seasonal adjustments")
            .cell("model", Cell::text(self.model.inner.name().trim_start_matches("ARIMA")))
            .cell("transform", Cell::text(self.transform()))
            .cell(
                "calendar",
                Cell::text(if self.components.calendar.iter().any(|&effect| effect != 0.0) {
                    "yes"
                } else {
                    "no"
                }),
            )
            .cell(
                "outliers",
                Cell::count(self.model.prepared.outliers.as_ref().map_or(0, Vec::len)),
            )
            .cell(
                "revision",
                self.mean_revision()
                    .map_or(Cell::blank(), |size| Cell::Number(self.size_in_words(size))),
            )
            .cell("seasonality", Cell::text(finding))
            .note(
                "The revision is the mean absolute change in the latest adjusted values since \
                 their first estimates.",
            );
        Summary { has_cautions: !self.cautions().is_empty(), ..summary }
    }

    fn figure(&self) -> Result<Figure> {
        self.plot()
    }
}
