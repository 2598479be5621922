//! The fields, report and plot of a panel model.

use crate::base::error::{Error, Result};
use crate::base::words::{counted, listed};
use crate::data::Panel;
use crate::methods::core::lags::Lags;
use crate::methods::hypotheses::decisions::Bounds;
use crate::methods::multivariate::panels::{Common, Member, PanelModel};
use crate::natives::decisions::{roots_in_words, source_in_words, t_ratio_cells};
use crate::natives::panels::{MOST_ROWS, Source};
use crate::numeric::Matrix;
use crate::numeric::distribution::Distribution;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Mark, numbered};
use crate::render::number::{aligned, fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// Intercepts are shown for at most so many seasons, and drawn for at most so many members.
const MOST_SEASONS: usize = 12;

const MOST_LINES: usize = 400;

fn random_effects_in_words(theta: f64) -> String {
    format!(
        "random, by maximum likelihood; θ = {}, where 0 is fixed effects and 1 is one pattern \
         for all",
        significant(theta, 4)
    )
}

impl PanelModel {
    pub fn description(&self) -> String {
        let restricted =
            if self.options.restricts { ", zero where there is a unit root" } else { "" };
        match &self.common {
            None => format!(
                "individual dynamics with {} seasonal intercepts{restricted}",
                if self.individual_theta.is_some() { "random" } else { "own" }
            ),
            Some(common) => format!(
                "common dynamics of order {} with {} seasonal intercepts{restricted}",
                self.members[0].order,
                if common.theta.is_some() { "random" } else { "fixed" }
            ),
        }
    }

    fn seasons(&self) -> usize {
        self.members[0].series.frequency()
    }

    /// A row for each member, filled up with zeros.
    pub fn by_member(&self, row: impl Fn(&Member) -> Vec<f64>) -> Matrix {
        let rows: Vec<Vec<f64>> = self.members.iter().map(row).collect();
        let width = rows.iter().map(Vec::len).fold(1, usize::max);
        Matrix::from_fn(rows.len(), width, |member, k| rows[member].get(k).copied().unwrap_or(0.0))
    }

    fn each<T: Into<Value>>(&self, part: impl Fn(&Member) -> T) -> Value {
        Value::list(self.members.iter().map(part))
    }

    fn rss(&self) -> f64 {
        self.members.iter().map(Member::rss).sum()
    }

    fn rule_in_words(&self) -> String {
        match (self.options.restricts, self.seasons(), &self.common) {
            (false, ..) => "not looked for; all intercepts are free".into(),
            (_, 4, Some(Common { decision: Some(decision), .. })) => {
                let numbers = |all: &[f64]| listed(all.iter().map(|&x| fixed(x, 2)), "and");
                format!(
                    "{}, since the t ratios are {} against bounds of {}, {}",
                    roots_in_words(&decision.unit_roots(), 4),
                    numbers(&decision.t_ratios),
                    numbers(&decision.bounds),
                    decision.bounds_in_words()
                )
            }
            (_, 4, _) => format!(
                "by the rule of Franses and Kunst with {} and bounds {}",
                counted(self.options.lags, "lag"),
                if let Bounds::Published = self.options.bounds {
                    "as they print them".into()
                } else {
                    source_in_words(&self.options.bounds, "", None)
                }
            ),
            (_, _, None) => "by each member's HEGY test at 5%".into(),
            (_, seasons, _) => format!(
                "{}, by the members' HEGY tests, combined by Fisher's method at 5%",
                roots_in_words(&self.members[0].roots, seasons)
            ),
        }
    }

    /// The columns of the paper's Tables 1 and 2.
    fn members_table(&self) -> Table {
        let cells = |member: &Member| -> Vec<(String, Cell)> {
            let roots = self
                .options
                .restricts
                .then(|| ("roots", Cell::text(roots_in_words(&member.roots, self.seasons()))));
            let fit = [
                ("order", Cell::count(member.order)),
                ("R²", Cell::ratio(member.r_squared())),
                (
                    "Ljung–Box p",
                    member.ljung_box().map_or(Cell::blank(), |test| Cell::p_value(test.p_value())),
                ),
            ];
            let named = roots.into_iter().chain(fit).map(|(name, cell)| (name.into(), cell));
            [("n".into(), Cell::count(member.rows()))]
                .into_iter()
                .chain(member.t_ratios.into_iter().flat_map(t_ratio_cells))
                .chain(named)
                .collect()
        };
        let mut table = Table::new(
            ["member".into()]
                .into_iter()
                .chain(cells(&self.members[0]).into_iter().map(|(name, _)| name)),
        );
        table.rows_or_ends(self.members.len(), MOST_ROWS, |k| {
            (
                self.members[k].series.name().into(),
                cells(&self.members[k]).into_iter().map(|(_, cell)| cell).collect(),
            )
        });
        for (name, reason) in self.left_out.iter().take(MOST_ROWS) {
            table.row(name, [Cell::Remark(format!("left out: {reason}"))]);
        }
        table
    }

    fn lags_table(&self, common: &Common) -> Table {
        let mut table = Table::new(["", "estimate", "std. error", "t", "p-value"]);
        let df =
            self.rows().saturating_sub(self.members.len() * self.seasons() + common.phi_se.len());
        for (lag, (phi, se)) in (1..).zip(self.members[0].equation.phi.iter().zip(&common.phi_se)) {
            let p = Distribution::AbsoluteT(df).tail(phi / se);
            table.row(
                format!("lag {lag}"),
                [Cell::value(*phi), Cell::value(*se), Cell::ratio(phi / se), Cell::p_value(p)],
            );
        }
        table
    }

    fn conclusion(&self) -> String {
        let with_roots = self.members.iter().filter(|member| !member.roots.is_empty()).count();
        let finding = match (self.options.restricts, with_roots, &self.common) {
            (false, ..) => String::new(),
            (_, 0, Some(Common { decision: None, .. })) => {
                "No seasonal unit root is shared by all members; `panel_individual` tells \
                 whether some have one. "
                    .into()
            }
            (_, 0, _) => "No seasonal unit root was found, so the model takes the seasonality as \
                 deterministic. "
                .into(),
            (_, _, Some(_)) => format!(
                "The panel has unit roots at {}, so no member has intercepts there. ",
                crate::natives::frequencies::angles(&self.members[0].roots, self.seasons())
            ),
            _ => format!(
                "{with_roots} of the {} members have a seasonal unit root, and so no intercepts \
                 at its frequency. ",
                self.members.len()
            ),
        };
        match self.members.iter().filter(|member| member.roots.len() < self.seasons() / 2).count() {
            0 | 1 => finding + "That leaves no fixed patterns to compare.",
            _ => {
                finding
                    + "`test common_pattern` tells whether the members share one pattern, and \
                         `cluster` groups them."
            }
        }
    }
}

/// A row for each name, a column for each season.
pub fn intercepts_table(
    caption: &str,
    names: &[String],
    seasons: Vec<String>,
    values: &Matrix,
) -> Table {
    let format = aligned(values.as_slice(), 3);
    let mut table = Table::new([String::new()].into_iter().chain(seasons)).captioned(caption);
    table.rows_or_ends(names.len(), MOST_ROWS, |k| {
        (names[k].clone(), values.row(k).iter().map(|&x| Cell::Number(format(x))).collect())
    });
    table
}

impl Outcome for PanelModel {
    fn type_name(&self) -> &'static str {
        if self.common.is_some() { "CommonDynamics" } else { "IndividualDynamics" }
    }

    fn fields(&self) -> Fields<'_> {
        let particular = match &self.common {
            Some(common) => fields![
                order: self.members[0].order,
                phi: self.members[0].equation.phi.clone(),
                phi_se: common.phi_se.clone(),
                sigma: common.sigma,
                theta: common.theta.unwrap_or(0.0),
                unit_roots: self.members[0].roots.clone(),
            ],
            None => fields![
                orders: self.each(|member| member.order),
                phi: self.by_member(|member| member.equation.phi.clone()),
                unit_roots: self.each(|member| member.roots.clone()),
                t_ratios: (self.members[0].t_ratios)
                    .map(|_| self.by_member(|member| member.t_ratios.unwrap_or_default().to_vec()))
                    .ok_or_else(|| {
                        Error::new(
                            "t ratios come only from the rule for quarterly data, \
                             with `restrict true`",
                        )
                    }),
                r_squared: self.each(Member::r_squared),
                ljung_box_p: self.each(|member| member.ljung_box().map_or(f64::NAN, |test| test.p)),
                theta: self.individual_theta.unwrap_or(0.0),
            ],
        };
        let shared = fields![
            members: self.each(|member| member.series.name().to_string()),
            intercepts: self.by_member(|member| member.equation.intercepts.clone()),
            patterns: self.by_member(Member::pattern),
            nobs: self.rows(),
            rss: self.rss(),
            residuals: self
                .members
                .iter()
                .map(Member::residuals)
                .collect::<Result<_>>()
                .and_then(Panel::new),
        ];
        fields![..shared, ..particular,]
    }

    fn document(&self) -> Document {
        let source = Source::of(self);
        let order = match (&self.common, self.options.order) {
            (None, Lags::Auto { max, criterion }) => format!(
                "each member's own, where {} is lowest{}",
                criterion.name(),
                max.map_or(String::new(), |max| format!(" among 0 to {max}"))
            ),
            (_, order) => order.in_words(self.members[0].order),
        };
        let dynamics = if self.common.is_some() { "common" } else { "individual" };
        let mut report =
            Document::titled(format!("Panel of first differences with {dynamics} dynamics"))
                .fact(
                    "Sample",
                    source.sample
                        + if self.common.as_ref().is_some_and(|dynamics| dynamics.was_cut) {
                            "; the members were cut to the span that they share"
                        } else {
                            ""
                        },
                )
                .fact("Order", order)
                .fact("Seasonal roots", self.rule_in_words());
        report = match &self.common {
            None => {
                let effects = self.individual_theta.map(random_effects_in_words);
                effects
                    .into_iter()
                    .fold(report, |report, effects| report.fact("Effects", effects))
                    .table(self.members_table())
            }
            Some(common) => {
                let effects = common.theta.map_or(
                    "fixed, by least squares with seasonal dummies (LSSD)".into(),
                    random_effects_in_words,
                );
                let report = report.fact("Effects", effects).fact(
                    "Fit",
                    format!(
                        "RSS {}, sigma {}",
                        significant(self.rss(), 5),
                        significant(common.sigma, 4)
                    ),
                );
                if common.phi_se.is_empty() {
                    report
                } else {
                    report.table(self.lags_table(common))
                }
            }
        };
        if self.seasons() <= MOST_SEASONS {
            let intercepts = self.by_member(|member| member.equation.intercepts.clone());
            report = report.table(intercepts_table(
                "Seasonal intercepts",
                &source.names,
                source.calendar.season_names(),
                &intercepts,
            ));
        }
        report.conclusion(self.conclusion())
    }

    fn summary(&self) -> Summary {
        Summary::new("Panel models")
            .cell("members", Cell::count(self.members.len()))
            .cell("n", Cell::count(self.rows()))
            .cell("RSS", Cell::value(self.rss()))
    }

    fn figure(&self) -> Result<Figure> {
        let lines = self.members.iter().take(MOST_LINES).map(|member| {
            (member.series.name().to_string(), Mark::Line(numbered(0, member.pattern())))
        });
        let chart = Chart::new(Axis::Categories(self.members[0].series.calendar().season_names()))
            .draw_lines(lines.collect());
        let shown = if self.members.len() > MOST_LINES {
            format!(", for the first {MOST_LINES} members")
        } else {
            String::new()
        };
        Ok(Figure::single(
            format!("Seasonal intercepts less their mean{shown}"),
            "panel patterns",
            chart,
        ))
    }
}
