//! The fields, report and plot of the residual checks.

use crate::base::error::Result;
use crate::base::words::{counted, percent};
use crate::data::{Period, Series};
use crate::methods::core::pattern::season_values;
use crate::methods::core::residuals::ResidualChecks;
use crate::methods::core::stat::{Stat, holm_threshold};
use crate::methods::descriptive::{acf, white_noise_band};
use crate::natives::descriptive::correlation_chart;
use crate::natives::stat::TestTable;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::distribution::normal_quantile;
use crate::numeric::summary::{demeaned, position_of_least, sorted, standard_deviation};
use crate::render::document::{Cell, Document};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::value::{Fields, Outcome, Summary, fields};

pub(super) struct ResidualTests {
    pub(super) checks: ResidualChecks,
    pub(super) header: Document,
    pub(super) residuals: Series,
    pub(super) is_weighted: bool,
    pub(super) level: f64,
}

/// The residuals through time, and their autocorrelations.
pub fn residual_charts(residuals: &Series) -> Vec<Chart> {
    let path =
        Chart::of_series(residuals).titled("Residuals").draw(Mark::Horizontal(0.0), Ink::Muted);
    let filled: Vec<f64> =
        residuals.values().iter().map(|&e| if e.is_nan() { 0.0 } else { e }).collect();
    let correlations = residuals
        .sibling(residuals.label().clone(), 0, &filled)
        .and_then(|e| acf(&e, None))
        .map(|correlogram| {
            correlation_chart(&correlogram.values, white_noise_band(residuals.len()))
                .titled("Residual autocorrelations, with 95% band")
        });
    [path].into_iter().chain(correlations).collect()
}

impl ResidualTests {
    /// The date of the largest residual, and its size in root mean squares.
    fn largest(&self) -> (Period, f64) {
        let sizes: Vec<f64> = self.checks.weighted.iter().map(|e| e.abs().max(0.0)).collect();
        let position = position_of_least(sizes.iter().map(|size| -size));
        let count = sizes.len() - self.residuals.gaps().count();
        (
            self.residuals.period(position),
            sizes[position] / (sum_of_squares(&sizes) / count as f64).sqrt(),
        )
    }

    fn verdict(&self) -> String {
        let checks = &self.checks;
        let normality = Ok(checks.normality);
        let p_values = self.p_values();
        let threshold = holm_threshold(p_values.clone(), self.level).unwrap_or(-1.0);
        let rejects = |tests: &[&Result<Stat>]| {
            tests.iter().any(|test| test.as_ref().is_ok_and(|test| test.rejects(threshold)))
        };
        let mut faults = Vec::new();
        if rejects(&[&normality]) {
            let worst = self.largest().0;
            faults.push(format!(
                "They are not normal: the largest is at {worst}, so try `effects outlier({})`, \
                 or `outliers auto`.",
                worst.source()
            ));
        }
        if rejects(&[
            &checks.serial_one,
            &checks.serial_year,
            &checks.periodic_serial,
            &checks.ljung_box,
        ]) {
            faults.push("They are autocorrelated: try a model with more lags.".into());
        }
        if rejects(&[&checks.arch_one, &checks.arch_year]) {
            faults.push(
                "Large ones come in clusters (ARCH): try `outliers auto`, `transform log`, or a \
                 model with more lags."
                    .into(),
            );
        }
        if rejects(&[&checks.periodic_variance]) && !self.is_weighted {
            faults.push(
                "Their variance differs by season, which `variance periodic` allows for in `par`."
                    .into(),
            );
        }
        let level = percent(self.level);
        let count = p_values.len();
        let kind = if self.is_weighted { "weighted " } else { "" };
        let by_chance = p_values.iter().any(|&p| p <= self.level);
        match &faults[..] {
            [] if by_chance => format!(
                "At {level} the checks together find no fault in the {kind}residuals. Among \
                 {count} of them, p-values as small as these often come by chance."
            ),
            [] => format!("At {level} the checks find no fault in the {kind}residuals."),
            _ => format!(
                "At {level}, allowing for the number of checks, the {kind}residuals fail at \
                 least one. {}",
                faults.join(" ")
            ),
        }
    }

    /// Gives the p-values of the checks that bear on the model. One with weights has allowed for
    /// seasonal variances already.
    fn p_values(&self) -> Vec<f64> {
        let checks = &self.checks;
        let mut tests = vec![&checks.serial_one, &checks.ljung_box, &checks.arch_one];
        if self.residuals.frequency() > 1 {
            tests.extend([&checks.serial_year, &checks.periodic_serial, &checks.arch_year]);
        }
        tests.extend((!self.is_weighted).then_some(&checks.periodic_variance));
        tests.into_iter().flatten().map(|test| test.p).chain([checks.normality.p]).collect()
    }
}

impl Outcome for ResidualTests {
    fn type_name(&self) -> &'static str {
        "ResidualTests"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            normality: self.checks.normality,
            serial_one: self.checks.serial_one.clone(),
            serial_year: self.checks.serial_year.clone(),
            periodic_serial: self.checks.periodic_serial.clone(),
            arch_one: self.checks.arch_one.clone(),
            arch_year: self.checks.arch_year.clone(),
            periodic_variance: self.checks.periodic_variance.clone(),
            ljung_box: self.checks.ljung_box.clone(),
            largest_date: self.largest().0,
            largest_size: self.largest().1,
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let checks = &self.checks;
        let seasons = self.residuals.frequency();
        let mut tests = TestTable::new();
        tests.add("normal (Jarque–Bera)", &checks.normality);
        tests.add_or_explain("no autocorrelation at lag 1", &checks.serial_one);
        if seasons > 1 {
            tests.add_or_explain(
                format!("no autocorrelation at lags 1 to {seasons}"),
                &checks.serial_year,
            );
            tests.add_or_explain("no periodic autocorrelation at lag 1", &checks.periodic_serial);
        }
        tests.add_or_explain(
            format!("white noise over {} (Ljung–Box)", counted(checks.ljung_box_lags, "lag")),
            &checks.ljung_box,
        );
        tests.add_or_explain("no ARCH at lag 1", &checks.arch_one);
        if seasons > 1 {
            tests.add_or_explain(format!("no ARCH at lags 1 to {seasons}"), &checks.arch_year);
            let stage = if self.is_weighted { ", before weighting" } else { "" };
            tests.add_or_explain(
                format!("one variance in all seasons{stage}"),
                &checks.periodic_variance,
            );
        }
        self.header.clone().table(tests.0).conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let p = |test: &Result<Stat>| {
            test.as_ref().map_or(Cell::blank(), |test| Cell::p_value(test.p_value()))
        };
        Summary::new("Residual checks")
            .cell("normal", Cell::p_value(self.checks.normality.p_value()))
            .cell("serial 1", p(&self.checks.serial_one))
            .cell("serial year", p(&self.checks.serial_year))
            .cell("periodic", p(&self.checks.periodic_serial))
            .cell("ARCH 1", p(&self.checks.arch_one))
            .cell("ARCH year", p(&self.checks.arch_year))
            .cell("variance", p(&self.checks.periodic_variance))
            .note("The entries are p-values; a small one points to misspecification.")
    }

    fn figure(&self) -> Result<Figure> {
        let raw = &self.residuals;
        let weighted = raw.sibling(raw.label().clone(), 0, &self.checks.weighted)?;
        let mut charts = residual_charts(&weighted);
        let e = &weighted.present();

        let spread = standard_deviation(e);
        let expected = |rank: usize| normal_quantile((rank as f64 + 0.5) / e.len() as f64);
        let points = sorted(demeaned(e))
            .into_iter()
            .enumerate()
            .map(|(rank, e)| (expected(rank), e / spread));
        let diagonal = [0, e.len() - 1].map(|rank| (expected(rank), expected(rank)));
        charts.push(
            Chart::new(Axis::Numbers("normal quantile".into()))
                .titled("Standardised residuals against the normal")
                .draw(Mark::Line(diagonal.to_vec()), Ink::Guide)
                .draw(Mark::Dots(points.collect()), Ink::MAIN),
        );
        let size = |season| {
            let values = season_values(raw, season);
            (sum_of_squares(&values) / values.len() as f64).sqrt()
        };
        let sizes = Mark::Stems(numbered(0, (0..raw.frequency()).map(size)));
        charts.push(
            Chart::new(Axis::Categories(raw.calendar().season_names()))
                .titled("Standard deviation by season, unweighted")
                .draw(sizes, Ink::MAIN),
        );
        Ok(Figure { title: format!("Checks of {}", raw.label()), name: raw.name().into(), charts })
    }
}
