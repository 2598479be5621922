//! The fields, report and plot of a decision on unit roots and its bounds.

use crate::base::error::Result;
use crate::base::words::{counted, grouped, listed, percent};
use crate::methods::hypotheses::decisions::{CLOSE, RootBounds, RootDecision};
use crate::natives::decisions::source_in_words;
use crate::natives::frequencies::angles;
use crate::natives::models::spans_in_words;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::fixed;
use crate::value::{Fields, Outcome, Summary, fields};

/// Each t ratio, and the root that a large one rules out.
const RATIOS: [(&str, &str); 3] = [("τ₁", "−1"), ("τ₂", "±i"), ("τ₃", "±i")];

/// "−1, ±i" for quarters, else the angles.
pub fn roots_in_words(cycles: &[usize], seasons: usize) -> String {
    match (cycles, seasons) {
        ([], _) => "none".into(),
        ([1], 4) => "±i".into(),
        ([2], 4) => "−1".into(),
        (_, 4) => "−1 and ±i".into(),
        _ if cycles.len() == seasons / 2 && seasons > 3 => "all".into(),
        _ => angles(cycles, seasons),
    }
}

pub fn t_ratio_cells(t_ratios: [f64; 3]) -> impl Iterator<Item = (String, Cell)> {
    RATIOS.iter().zip(t_ratios).map(|((name, _), t)| (name.to_string(), Cell::ratio(t)))
}

impl RootBounds {
    fn design_in_words(&self) -> String {
        let shortest = self.lengths[0];
        let longest = self.lengths[self.lengths.len() - 1];
        let quarters =
            if shortest == longest { grouped(longest) } else { format!("{shortest} to {longest}") };
        match self.lengths.len() {
            1 => format!("{quarters} quarters"),
            members => format!("{} of {quarters} quarters", counted(members, "member")),
        }
    }

    fn charts(&self, observed: Option<[f64; 3]>) -> Vec<Chart> {
        let chart = |(k, (name, root)): (usize, (&str, &str))| {
            let line = self
                .t_values
                .iter()
                .copied()
                .zip(self.density_differences.row(k).iter().copied())
                .collect();
            let chart = Chart::new(Axis::Numbers(name.into()))
                .titled(format!(
                    "Density of {name} with unit roots less that without; positive values favour \
                     the root {root}"
                ))
                .draw(Mark::Horizontal(0.0), Ink::Muted)
                .draw(Mark::Line(line), Ink::MAIN)
                .draw_named(
                    format!("bound {}", fixed(self.bounds[k], 2)),
                    Mark::Vertical(self.bounds[k]),
                    Ink::Guide,
                );
            let Some(all) = observed else { return chart };
            let [low, high] = [f64::min, f64::max].map(|end| all.into_iter().fold(all[0], end));
            chart.spanning(low, high).draw_named(
                format!("observed {}", fixed(all[k], 2)),
                Mark::Vertical(all[k]),
                Ink::Distinct(1, 2),
            )
        };
        RATIOS.into_iter().enumerate().map(chart).collect()
    }

    fn risks(&self) -> Vec<f64> {
        self.errors.iter().map(|[first, second]| first.midpoint(*second)).collect()
    }
}

impl Outcome for RootBounds {
    fn type_name(&self) -> &'static str {
        "RootBounds"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            bounds: self.bounds.clone(),
            risks: self.risks(),
            t_values: self.t_values.clone(),
            density_differences: self.density_differences.clone(),
        ]
    }

    fn document(&self) -> Document {
        let mut table = Table::new(["ratio", "root", "bound", "root missed", "root found wrongly"]);
        for (((name, root), &bound), errors) in RATIOS.iter().zip(&self.bounds).zip(&self.errors) {
            let shares = errors.map(|share| Cell::Number(fixed(100.0 * share, 2) + "%"));
            table.row(name, [Cell::text(root), Cell::ratio(bound)].into_iter().chain(shares));
        }
        let [first, second, third] = [0, 1, 2].map(|k| fixed(self.bounds[k], 2));
        Document::titled(format!("Bounds for seasonal unit roots in {}", self.design_in_words()))
            .fact("Lags", self.lags)
            .fact(
                "Simulated",
                format!(
                    "{} with unit roots and as many with deterministic seasonality, from the prior \
                 of Franses and Kunst (1999)",
                    counted(self.reps, "draw")
                ),
            )
            .table(table)
            .conclusion(format!(
                "Decide against the root −1 if τ₁ exceeds {first}, and against ±i if τ₂ exceeds \
                 {second} or τ₃ exceeds {third}."
            ))
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new("Bounds for seasonal unit roots")
            .cell("design", Cell::text(self.design_in_words()));
        RATIOS
            .iter()
            .zip(&self.bounds)
            .fold(summary, |row, ((name, _), &bound)| row.cell(*name, Cell::ratio(bound)))
    }

    fn figure(&self) -> Result<Figure> {
        Ok(Figure {
            title: format!("Bounds for {}", self.design_in_words()),
            name: "root bounds".into(),
            charts: self.charts(None),
        })
    }
}

impl RootDecision {
    fn subject(&self) -> String {
        match &self.members[..] {
            [y] => y.label().to_string(),
            members => {
                format!("a panel of {} with common dynamics", counted(members.len(), "member"))
            }
        }
    }

    pub fn bounds_in_words(&self) -> String {
        source_in_words(
            &self.source,
            "Franses and Kunst (1999)",
            self.simulated.as_ref().map(|bounds| 2 * bounds.reps),
        )
    }

    fn verdict(&self) -> String {
        let finding = match self.unit_roots()[..] {
            [] => {
                "The rule finds no seasonal unit root, and so takes the seasonality as \
                 deterministic, with seasonal intercepts."
            }
            [1] => {
                "Unit roots at ±i (π/2), none at −1 (π): the annual cycle drifts, and only the \
                 half-yearly one may have intercepts."
            }
            [_] => {
                "A unit root at −1 (π), none at ±i (π/2): the half-yearly cycle drifts, and only \
                 the annual one may have intercepts."
            }
            _ => {
                "Unit roots at −1 (π) and ±i (π/2): the seasonality drifts, and the model should \
                 have no seasonal intercepts."
            }
        };
        match &self.borderline()[..] {
            [] => finding.into(),
            close => {
                format!("{finding} The decision on {} is borderline.", roots_in_words(close, 4))
            }
        }
    }
}

impl Outcome for RootDecision {
    fn type_name(&self) -> &'static str {
        "RootDecision"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            t_ratios: self.t_ratios.to_vec(),
            bounds: self.bounds.clone(),
            unit_roots: self.unit_roots(),
            borderline: !self.borderline().is_empty(),
            nobs: self.rows,
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let mut table = Table::new(["ratio", "root", "statistic", "bound", "side"])
            .captioned("A t ratio above its bound rejects the root");
        for (((name, root), t), &bound) in RATIOS.iter().zip(self.t_ratios).zip(&self.bounds) {
            let side = format!(
                "{}{}",
                if (t - bound).abs() <= CLOSE * bound.abs() { "just " } else { "" },
                if t > bound { "above" } else { "below" }
            );
            table.row(
                name,
                [Cell::text(root), Cell::ratio(t), Cell::ratio(bound), Cell::text(side)],
            );
        }
        Document::titled(format!("Decision on the seasonal roots of {}", self.subject()))
            .fact(
                "Sample",
                format!(
                    "{}; {} in the regression",
                    spans_in_words(&self.members),
                    counted(self.rows, "row")
                ),
            )
            .fact(
                "Terms",
                if self.members.len() == 1 {
                    "seasonal intercepts"
                } else {
                    "each member's own seasonal intercepts"
                },
            )
            .fact("Lags", format!("{}; a unit root at zero frequency is taken as given", self.lags))
            .fact("Bounds", self.bounds_in_words())
            .table(table)
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let mut summary =
            Summary::new("Decisions on seasonal unit roots").cell("n", Cell::count(self.rows));
        summary.cells.extend(t_ratio_cells(self.t_ratios));
        let close = self.borderline();
        summary
            .cell(
                "bounds",
                Cell::text(
                    listed(self.bounds.iter().map(|&bound| fixed(bound, 2)), "and")
                        .replace(" and", ","),
                ),
            )
            .cell("roots", Cell::text(roots_in_words(&self.unit_roots(), 4)))
            .cell(
                "borderline",
                Cell::text(if close.is_empty() {
                    String::new()
                } else {
                    roots_in_words(&close, 4)
                }),
            )
            .note(format!(
                "A ratio above its bound rules out a root: τ₁ that at −1, τ₂ or τ₃ those at ±i. \
                 Borderline: bounds within {} would decide otherwise.",
                percent(CLOSE)
            ))
    }

    fn figure(&self) -> Result<Figure> {
        let charts = match &self.simulated {
            Some(bounds) => bounds.charts(Some(self.t_ratios)),
            None => vec![against_bounds(
                RATIOS.map(|(name, _)| name.into()).to_vec(),
                &self.t_ratios,
                &self.bounds,
            )],
        };
        Ok(Figure {
            title: format!("Seasonal roots of {}", self.subject()),
            name: format!("{} roots", self.members[0].name()),
            charts,
        })
    }
}

pub fn against_bounds(names: Vec<String>, statistics: &[f64], bounds: &[f64]) -> Chart {
    Chart::new(Axis::Categories(names))
        .draw_named("statistic", Mark::Stems(numbered(0, statistics.iter().copied())), Ink::MAIN)
        .draw_named("bound", Mark::Dots(numbered(0, bounds.iter().copied())), Ink::Distinct(1, 2))
}
