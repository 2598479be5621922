//! `test canova_hansen`, `test canova_hansen_system` and `test kpss`.

use super::effects::{cleaning, warn_of_left_out};
use super::frequencies::{angles, frequency_in_words, p_cells, seasonal_fields};
use super::models::left_out_in_words;
use super::stat::TestTable;
use super::{Arguments, Native};
use crate::data::Series;
use crate::error::Result;
use crate::limits;
use crate::methods::cleaning::Cleaning;
use crate::methods::stability::*;
use crate::methods::stat::Stat;
use crate::methods::terms::Terms;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::fourier::waves;
use crate::numeric::summary::{autocorrelations, standardised};
use crate::render::document::{Cell, Document};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::value::{Fields, Outcome, Summary, Value, fields};
use crate::words::{angle, counted, percent, some_of};

pub const NATIVES: &[Native] = &[
    ("test canova_hansen", |args| {
        canova_hansen(std::slice::from_ref(args.series()?), cleaning(args)?, args)
    }),
    ("test canova_hansen_system", |args| {
        canova_hansen(&args.all_series("members")?, Cleaning::default(), args)
    }),
    ("test kpss", |args| {
        let test = test_kpss(
            args.series()?,
            args.get("with")?,
            &cleaning(args)?,
            bandwidth(args)?,
            args.reps()?,
            args.engine(),
        )?;
        warn_of_left_out(&test.cleaned, args);
        Ok(KpssTest { test, level: args.level()? }.into())
    }),
];

/// A longer table shows only its rejections.
const MOST_ROWS: usize = 30;

fn bandwidth(args: &Arguments) -> Result<Option<usize>> {
    args.optional_count("bandwidth", 0..=limits::BANDWIDTH)
}

fn canova_hansen(members: &[Series], cleaning: Cleaning, args: &Arguments) -> Result<Value> {
    let options = CanovaHansenOptions {
        lags: args.count("lags", 0..=1).map_err(|error| {
            error.hint("give 0 or 1; `bandwidth` sets the lags of the long-run variance")
        })?,
        terms: args.get::<&Terms>("with")?.clone(),
        cleaning,
        bandwidth: bandwidth(args)?,
        kernel: args.choice("kernel")?,
        covariance: args.choice("covariance")?,
        prefilter: args.get("prefilter")?,
        reps: args.reps_if_simulated()?,
    };
    let test = test_canova_hansen(members, &options, args.engine())?;
    warn_of_left_out(&test.cleaned, args);
    Ok(StabilityTest { test, level: args.level()? }.into())
}

struct StabilityTest {
    test: CanovaHansen,
    level: f64,
}

impl StabilityTest {
    fn subject(&self) -> String {
        match &self.test.members[..] {
            [y] => y.label().to_string(),
            members => some_of(members.iter().map(Series::name), 6),
        }
    }

    /// The cycles a year at which stability is rejected.
    fn unstable(&self) -> Vec<usize> {
        (1..)
            .zip(&self.test.by_frequency)
            .filter(|(_, stat)| stat.rejects(self.level))
            .map(|(cycles, _)| cycles)
            .collect()
    }

    fn is_persistent(&self) -> bool {
        let is_persistent = |residuals: &Series| autocorrelations(residuals.values(), 1)[1] > 0.8;
        !self.test.options.prefilter && self.test.residuals.iter().any(is_persistent)
    }

    fn verdict(&self) -> String {
        let (test, calendar, level) =
            (&self.test, self.test.members[0].calendar(), percent(self.level));
        let frequencies = angles(&self.unstable(), calendar.frequency());
        let moving = calendar
            .season_names()
            .into_iter()
            .zip(&test.seasons)
            .filter(|(_, stat)| stat.rejects(self.level));
        let seasons = match some_of(moving.map(|(name, _)| name), 12) {
            none if none.is_empty() => none,
            names => format!(" The intercept moves in {names}."),
        };
        let whose = if test.members.len() > 1 { " of at least one series" } else { "" };
        match (test.seasonal.rejects(self.level), frequencies.as_str()) {
            (false, "") if self.is_persistent() => format!(
                "At {level} a stable pattern is not rejected, but with residuals so persistent that says little."
            ),
            (false, "") => format!(
                "At {level} there is no evidence that the seasonal pattern changes: fixed seasonal intercepts will do."
            ),
            (false, _) => format!(
                "At {level} a stable pattern is not rejected as a whole, but it is at {frequencies}.{seasons}"
            ),
            (true, "") => format!(
                "At {level} the seasonal pattern{whose} changes, though no single frequency shows it.{seasons}"
            ),
            (true, _) => format!(
                "At {level} the seasonal pattern{whose} changes, at {frequencies}: fixed intercepts do not describe it.{seasons}"
            ),
        }
    }

    fn table(&self, caption: &str, rows: Vec<(String, &Stat)>) -> TestTable {
        let is_long = rows.len() > MOST_ROWS;
        let mut table = TestTable::captioned(if is_long {
            format!("{caption}: of {}, the first that are rejected", rows.len())
        } else {
            caption.into()
        });
        let shown = rows.into_iter().filter(|(_, stat)| !is_long || stat.rejects(self.level));
        shown.take(MOST_ROWS).for_each(|(name, stat)| table.add(name, stat));
        table
    }
}

/// The running sums of the residuals times each pattern over the seasons, in standard deviations
/// of the whole sum. Under stability each is like a Brownian bridge.
fn running_sums(residuals: &Series, patterns: Vec<(String, Vec<f64>)>) -> Chart {
    let e = standardised(residuals.values());
    let line = |(name, pattern): (String, Vec<f64>)| {
        let scores: Vec<f64> =
            e.iter().enumerate().map(|(t, e)| e * pattern[residuals.season(t)]).collect();
        let scale = sum_of_squares(&scores).sqrt();
        let points = residuals.indices().zip(scores).scan(0.0, |sum, (index, score)| {
            *sum += score / scale;
            Some((residuals.calendar().time(index), *sum))
        });
        (name, Mark::Line(points.collect()))
    };
    Chart::new(Axis::Time(residuals.calendar()))
        .draw(Mark::Horizontal(0.0), Ink::Muted)
        .draw_lines(patterns.into_iter().map(line).collect())
}

impl Outcome for StabilityTest {
    fn type_name(&self) -> &'static str {
        "CanovaHansenTest"
    }

    fn fields(&self) -> Fields<'_> {
        let test = &self.test;
        fields![
            ..fields![seasons: test.seasons.clone(), all_seasons: test.all_seasons],
            ..seasonal_fields(&test.by_frequency, test.seasons.len()),
            ..fields![seasonal: test.seasonal, bandwidth: test.bandwidth, nobs: test.residuals[0].len()],
            ..test.cleaned.fields(),
            unstable: self.unstable(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let (test, options, calendar) =
            (&self.test, &self.test.options, self.test.members[0].calendar());
        let names =
            calendar.season_names().into_iter().map(|name| format!("a stable intercept in {name}"));
        let mut seasons = self.table("By season", names.zip(&test.seasons).collect());
        seasons.add("stable intercepts in all seasons", &test.all_seasons);
        let names =
            (1..).map(|cycles| format!("stable at {}", frequency_in_words(cycles, calendar)));
        let mut frequencies = self.table("By frequency", names.zip(&test.by_frequency).collect());
        frequencies.add("stable at all seasonal frequencies", &test.seasonal);
        let kernel = if options.kernel == Kernel::Parzen { "Parzen" } else { "Bartlett" };
        let rule = if options.bandwidth.is_none() { ", from the sample's length" } else { "" };
        let weights = format!("{kernel} weights on {}{rule}", counted(test.bandwidth, "lag"));
        let covariance = match options.covariance {
            Covariance::Full => format!("long-run, of all the scores; {weights}"),
            Covariance::Pooled => format!("one long-run variance for all seasons; {weights}"),
            Covariance::Seasonal => "each season's own variance, with no serial correlation".into(),
        };
        let mut report = Document::titled(format!("Canova–Hansen test of {}", self.subject()))
            .fact(
                "Sample",
                format!(
                    "{}, {}",
                    test.residuals[0].span(),
                    counted(test.residuals[0].len(), "observation")
                ),
            )
            .fact("Terms", options.terms.in_words())
            .fact("Lags", options.lags)
            .fact("Covariance", covariance);
        if options.prefilter {
            report = report.fact(
                "Prefilter",
                "each frequency is tested with unit roots at the others filtered out",
            );
        }
        if options.reps.is_some() {
            report = report.fact(
                "Simulated",
                "for this sample and these terms, with independent normal shocks",
            );
        }
        let caution = match self.is_persistent() {
            true => {
                "The residuals are very persistent, but the test assumes no unit root at zero frequency: try it on first differences."
            }
            false => "",
        };
        test.cleaned
            .added_to(report.table(seasons.0).table(frequencies.0))
            .paragraph(left_out_in_words(&test.left_out))
            .paragraph(caution)
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let test = &self.test;
        let mut summary =
            Summary::new("Canova–Hansen tests").cell("n", Cell::count(test.residuals[0].len()));
        summary.cells.extend(p_cells(&test.by_frequency, 1, test.seasons.len()));
        let source = if test.options.reps.is_some() { "simulated" } else { "asymptotic" };
        (summary.cell("seasonal", Cell::p_value(test.seasonal.p)))
            .cell("all seasons", Cell::p_value(test.all_seasons.p))
            .cell(
                "pattern",
                Cell::text(if test.seasonal.rejects(self.level) { "changes" } else { "stable" }),
            )
            .note(format!(
                "The entries are {source} p-values for stability; decisions are at {}. Terms: {}.",
                percent(self.level),
                test.options.terms.in_words()
            ))
    }

    fn figure(&self) -> Result<Figure> {
        let (residuals, calendar) = (&self.test.residuals, self.test.members[0].calendar());
        let seasons = calendar.frequency();
        let dummies = || {
            let dummy = |(season, name)| {
                (name, (0..seasons).map(|other| f64::from(other == season)).collect())
            };
            calendar.season_names().into_iter().enumerate().map(dummy).collect()
        };
        let named_waves = (1..=(seasons / 2).min(6)).flat_map(|cycles| {
            ["cos", "sin"]
                .map(|kind| format!("{kind} {}", angle(cycles, seasons)))
                .into_iter()
                .zip(waves(cycles, seasons))
        });
        let charts = match &residuals[..] {
            [e] => vec![
                running_sums(e, dummies()).titled("By season"),
                running_sums(e, named_waves.collect()).titled("By frequency"),
            ],
            _ => residuals
                .iter()
                .zip(&self.test.members)
                .map(|(e, y)| running_sums(e, dummies()).titled(y.name()))
                .collect(),
        };
        Ok(Figure {
            title: format!("Standardised running sums of the residuals of {}", self.subject()),
            name: format!("{} running sums", self.test.members[0].name()),
            charts,
        })
    }
}

struct KpssTest {
    test: Kpss,
    level: f64,
}

impl KpssTest {
    fn verdict(&self) -> String {
        let level = percent(self.level);
        match self.test.stat.rejects(self.level) {
            true => format!(
                "Stationarity around the terms is rejected at {level}: the level wanders, so filter with 1 − L."
            ),
            false => format!("Stationarity around the terms is not rejected at {level}."),
        }
    }
}

impl Outcome for KpssTest {
    fn type_name(&self) -> &'static str {
        "KpssTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![..self.test.stat.fields(), ..fields![bandwidth: self.test.bandwidth, nobs: self.test.series.len()], ..self.test.cleaned.fields(), verdict: self.verdict()]
    }

    fn document(&self) -> Document {
        let Kpss { series: y, terms, cleaned, left_out, bandwidth, stat } = &self.test;
        let mut tests = TestTable::new();
        tests.add("stationary around the terms", stat);
        let report = Document::titled(format!("KPSS test of {}", y.label()))
            .fact("Sample", format!("{}, {}", y.span(), counted(y.len(), "observation")))
            .fact("Terms", terms.in_words())
            .fact(
                "Variance",
                format!("long-run, with Bartlett weights on {}", counted(*bandwidth, "lag")),
            )
            .fact("Simulated", "for this sample and these terms, with independent normal shocks")
            .table(tests.0);
        cleaned.added_to(report).paragraph(left_out_in_words(left_out)).conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let stat = self.test.stat;
        Summary::new("KPSS tests")
            .cell("n", Cell::count(self.test.series.len()))
            .cell("statistic", Cell::ratio(stat.statistic))
            .cell("p", Cell::p_value(stat.p))
            .cell(
                "stationarity",
                Cell::text(if stat.rejects(self.level) { "rejected" } else { "kept" }),
            )
            .note(format!(
                "The p-values are simulated; decisions are at {}. Terms: {}.",
                percent(self.level),
                self.test.terms.in_words()
            ))
    }
}
