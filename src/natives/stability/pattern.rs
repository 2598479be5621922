//! What the Canova–Hansen test and Caner's share: their tables, their verdict and their plot.

use crate::base::words::{angle, percent, some_of};
use crate::data::Series;
use crate::methods::core::stat::Stat;
use crate::natives::cautions::weak_evidence;
use crate::natives::frequencies::{angles, frequency_in_words, p_cells, seasonal_fields};
use crate::natives::stat::TestTable;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::fourier::waves;
use crate::numeric::summary::standardised;
use crate::render::document::{Cell, Document};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::value::{Fields, Summary, fields};

/// A longer table shows only its rejections.
const MOST_ROWS: usize = 30;

/// The tests that a seasonal pattern is stable.
pub struct PatternTests {
    pub members: Vec<Series>,
    /// Each member has its residuals here.
    pub residuals: Vec<Series>,
    pub seasons: Vec<Stat>,
    pub all_seasons: Stat,
    /// From one cycle a year up.
    pub by_frequency: Vec<Stat>,
    pub seasonal: Stat,
    pub level: f64,
}

impl PatternTests {
    pub fn subject(&self) -> String {
        match &self.members[..] {
            [y] => y.label().to_string(),
            members => some_of(members.iter().map(Series::name), 6),
        }
    }

    /// The cycles a year at which stability is rejected.
    pub fn unstable(&self) -> Vec<usize> {
        (1..)
            .zip(&self.by_frequency)
            .filter(|(_, stat)| stat.rejects(self.level))
            .map(|(cycles, _)| cycles)
            .collect()
    }

    pub fn fields(&self) -> Fields<'_> {
        fields![
            ..fields![seasons: self.seasons.clone(), all_seasons: self.all_seasons],
            ..seasonal_fields(&self.by_frequency, self.seasons.len()),
            seasonal: self.seasonal,
        ]
    }

    /// `pattern` names what is tested, such as "seasonal pattern".
    pub fn verdict(&self, pattern: &str) -> String {
        let calendar = self.members[0].calendar();
        let level = percent(self.level);
        let frequencies = angles(&self.unstable(), calendar.frequency());
        let whose = if self.members.len() > 1 { " of at least one series" } else { "" };
        let finding = match (self.seasonal.rejects(self.level), frequencies.as_str()) {
            (false, "") => format!(
                "At {level} a stable {pattern} is not rejected.{}",
                weak_evidence(&self.members[0])
            ),
            (false, _) => format!(
                "At {level} a stable {pattern} is not rejected as a whole, but it is at \
                 {frequencies}."
            ),
            (true, "") => format!(
                "At {level} the {pattern}{whose} changes, though no single frequency shows it."
            ),
            (true, _) => format!(
                "At {level} the {pattern}{whose} changes, at {frequencies}: fixed intercepts do \
                 not describe it."
            ),
        };
        let level_moves = match self.all_seasons.rejects(self.level)
            && !self.seasonal.rejects(self.level)
        {
            true => {
                " But stable intercepts are rejected, so the overall mean may have moved: fixed \
                 intercepts do not describe the series."
            }
            false => "",
        };
        let moving = calendar
            .season_names()
            .into_iter()
            .zip(&self.seasons)
            .filter(|(_, stat)| stat.rejects(self.level));
        let seasons = match some_of(moving.map(|(name, _)| name), 12) {
            none if none.is_empty() => none,
            names => format!(" Season by season, a stable intercept is rejected in {names}."),
        };
        finding + level_moves + &seasons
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

    pub fn tables(&self) -> Document {
        let calendar = self.members[0].calendar();
        let names =
            calendar.season_names().into_iter().map(|name| format!("a stable intercept in {name}"));
        let mut seasons = self.table("By season", names.zip(&self.seasons).collect());
        seasons.add("stable intercepts in all seasons", &self.all_seasons);
        let names =
            (1..).map(|cycles| format!("stable at {}", frequency_in_words(cycles, calendar)));
        let mut frequencies = self.table("By frequency", names.zip(&self.by_frequency).collect());
        frequencies.add("stable at all seasonal frequencies", &self.seasonal);
        Document::default().table(seasons.0).table(frequencies.0)
    }

    pub fn summary(&self, title: &str) -> Summary {
        let mut summary = Summary::new(title).cell("n", Cell::count(self.residuals[0].len()));
        summary.cells.extend(p_cells(&self.by_frequency, 1, self.seasons.len()));
        summary
            .cell("seasonal", Cell::p_value(self.seasonal.p_value()))
            .cell("all seasons", Cell::p_value(self.all_seasons.p_value()))
            .cell(
                "pattern",
                Cell::text(if self.seasonal.rejects(self.level) { "changes" } else { "kept" }),
            )
    }

    pub fn figure(&self) -> Figure {
        let calendar = self.members[0].calendar();
        let seasons = self.seasons.len();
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
        let charts = match &self.residuals[..] {
            [e] => vec![
                running_sums(e, dummies()).titled("By season"),
                running_sums(e, named_waves.collect()).titled("By frequency"),
            ],
            all => all
                .iter()
                .zip(&self.members)
                .map(|(e, y)| running_sums(e, dummies()).titled(y.name()))
                .collect(),
        };
        Figure {
            title: format!("Standardised running sums of the residuals of {}", self.subject()),
            name: format!("{} running sums", self.members[0].name()),
            charts,
        }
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
