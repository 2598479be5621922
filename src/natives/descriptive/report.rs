//! The fields, report and plot of the descriptive commands.

use crate::base::error::Result;
use crate::base::words::{angle, counted, some_of};
use crate::data::{Calendar, Series};
use crate::methods::descriptive::*;
use crate::natives::frequencies::frequency_in_words;
use crate::natives::stat::in_brief;
use crate::numeric::summary::{position_of_least, quantile, sorted};
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields, season_table};

fn report(title: &str, y: &Series) -> Document {
    Document::titled(format!("{title} of {}", y.label()))
        .fact("Sample", format!("{}, {}", y.span(), counted(y.len(), "observation")))
}

pub(super) struct Seasons {
    pub(super) table: SeasonTable,
    pub(super) is_recursive: bool,
}

impl Seasons {
    fn title(&self) -> &'static str {
        if self.is_recursive { "Recursive seasonal means" } else { "Seasons" }
    }

    /// The names of the seasons with the highest and the lowest mean.
    fn extremes(&self) -> [String; 2] {
        let means = self.table.means();
        let least = |sign: f64| {
            position_of_least(
                means.iter().map(|mean| if mean.is_nan() { f64::INFINITY } else { sign * mean }),
            )
        };
        [-1.0, 1.0].map(|sign| self.table.series.calendar().season_name(least(sign)))
    }
}

impl Outcome for Seasons {
    fn type_name(&self) -> &'static str {
        "SeasonTable"
    }

    fn fields(&self) -> Fields<'_> {
        let calendar = self.table.series.calendar();
        let first = if calendar.cycle_name() == "year" {
            calendar.cycle(self.table.index(0, 0))
        } else {
            1
        };
        fields![
            years: Value::list((first..).take(self.table.values.nrows())),
            seasons: calendar.season_names(),
            values: self.table.values.clone(),
            means: self.table.means(),
        ]
    }

    fn document(&self) -> Document {
        let [highest, lowest] = self.extremes();
        let advice = match self.is_recursive {
            true => {
                "With fixed seasonality each column settles down; one that keeps drifting \
                 suggests change."
            }
            false => "`plot` shows whether the seasons keep their order.",
        };
        report(self.title(), &self.table.series)
            .table(season_table(&self.table))
            .conclusion(format!("On average {highest} is highest and {lowest} lowest. {advice}"))
    }

    fn summary(&self) -> Summary {
        let means = self.table.series.calendar().season_names().into_iter().zip(self.table.means());
        means.fold(Summary::new("Means by season"), |row, (season, mean)| {
            row.cell(season, Cell::value(mean))
        })
    }

    fn figure(&self) -> Result<Figure> {
        let y = &self.table.series;
        let calendar = self.table.series.calendar();
        let line = |(season, name)| {
            let points = (0..self.table.values.nrows()).map(|row| {
                (calendar.time(self.table.index(row, 0)), self.table.values[(row, season)])
            });
            (name, Mark::Line(points.collect()))
        };
        let axis = Axis::Time(if calendar.has_days() { calendar } else { Calendar::yearly(1)? });
        let chart = Chart::new(axis)
            .draw_lines(calendar.season_names().into_iter().enumerate().map(line).collect());
        Ok(match self.is_recursive {
            true => Figure::single(
                format!("{} of {}", self.title(), y.label()),
                format!("{} recursive seasonals", y.name()),
                chart,
            ),
            false => Figure::single(
                format!("{} by season", y.label()),
                format!("{} by season", y.name()),
                chart,
            ),
        })
    }
}

pub fn correlation_chart(values: &[f64], band: f64) -> Chart {
    Chart::new(Axis::Counts("lag".into()))
        .draw(Mark::Horizontal(0.0), Ink::Muted)
        .draw(Mark::Horizontal(band), Ink::Guide)
        .draw(Mark::Horizontal(-band), Ink::Guide)
        .draw(Mark::Stems(numbered(1, values.iter().copied())), Ink::MAIN)
}

impl Correlogram {
    fn title(&self) -> &'static str {
        if self.is_partial { "Partial autocorrelations" } else { "Autocorrelations" }
    }

    fn band(&self) -> f64 {
        white_noise_band(self.series.len())
    }
}

impl Outcome for Correlogram {
    fn type_name(&self) -> &'static str {
        "Correlogram"
    }

    fn fields(&self) -> Fields<'_> {
        fields![values: self.values.clone(), band: self.band(), ljung_box: self.ljung_box]
    }

    fn document(&self) -> Document {
        let mut table = Table::new(["lag", "value", ""]);
        for (lag, &value) in (1..).zip(&self.values) {
            let bar =
                if value < 0.0 { "−" } else { "+" }.repeat((value.abs() * 20.0).round() as usize);
            table.row(lag, [Cell::ratio(value), Cell::text(bar)]);
        }
        let outside = (1..)
            .zip(&self.values)
            .filter(|(_, value)| value.abs() > self.band())
            .map(|(lag, _)| lag);
        let outside = match some_of(outside, 15) {
            none if none.is_empty() => "No lag is outside the band.".to_string(),
            lags => format!("These lags lie outside the band: {lags}."),
        };
        let verdict = if self.ljung_box.rejects(0.05) { "rejected" } else { "not rejected" };
        report(self.title(), &self.series)
            .fact(
                "Band",
                format!(
                    "±{}, which holds 95% of the values for white noise",
                    fixed(self.band(), 3)
                ),
            )
            .table(table)
            .conclusion(format!(
                "{outside} White noise is {verdict} at 5% (Ljung–Box {}).",
                in_brief(&self.ljung_box)
            ))
    }

    fn summary(&self) -> Summary {
        let seasons = self.series.frequency();
        let mut lags = sorted([1, 2, 3, seasons, 2 * seasons].map(|lag| lag as f64).to_vec());
        lags.dedup();
        let shown =
            lags.into_iter().filter_map(|lag| Some((lag, *self.values.get(lag as usize - 1)?)));
        let row = shown.fold(Summary::new(self.title()), |row, (lag, value)| {
            row.cell(format!("lag {lag}"), Cell::ratio(value))
        });
        row.cell("Ljung–Box p", Cell::p_value(self.ljung_box.p_value()))
    }

    fn figure(&self) -> Result<Figure> {
        let title = format!("{} of {}, with 95% band", self.title(), self.series.label());
        let name =
            format!("{} {}", self.series.name(), if self.is_partial { "pacf" } else { "acf" });
        Ok(Figure::single(title, name, correlation_chart(&self.values, self.band())))
    }
}

impl PeriodicCorrelogram {
    fn band(&self) -> f64 {
        white_noise_band(self.series.len() / self.series.frequency())
    }
}

impl Outcome for PeriodicCorrelogram {
    fn type_name(&self) -> &'static str {
        "PeriodicCorrelogram"
    }

    fn fields(&self) -> Fields<'_> {
        fields![values: self.values.clone(), band: self.band()]
    }

    fn document(&self) -> Document {
        let names = self.series.calendar().season_names();
        let mut table = Table::new(["lag".to_string()].iter().chain(&names));
        for (lag, row) in (1..).zip(self.values.row_iter()) {
            table.row(lag, row.iter().map(|&value| Cell::Number(fixed(value, 2))));
        }
        let first = self.values.row(0).transpose();
        let [lowest, highest] = [first.argmin(), first.argmax()]
            .map(|(season, value)| format!("{} in {}", fixed(value, 2), names[season]));
        report("Periodic autocorrelations", &self.series)
            .fact(
                "Band",
                format!(
                    "±{}, which holds 95% of the values for white noise",
                    fixed(self.band(), 3)
                ),
            )
            .table(table)
            .conclusion(format!(
                "At lag 1 the correlation runs from {lowest} to {highest}. `test periodicity` \
                 tells whether the seasons really differ."
            ))
    }

    fn summary(&self) -> Summary {
        let first = self.series.calendar().season_names().into_iter().enumerate();
        first.fold(Summary::new("Periodic autocorrelations at lag 1"), |row, (season, name)| {
            row.cell(name, Cell::ratio(self.values[(0, season)]))
        })
    }

    fn figure(&self) -> Result<Figure> {
        let names = self.series.calendar().season_names();
        let seasons = names.into_iter().zip(self.values.column_iter());
        let low = self.values.min();
        let high = self.values.max();
        let charts = match self.series.frequency() <= 12 {
            true => seasons
                .map(|(name, values)| {
                    correlation_chart(values.as_slice(), self.band())
                        .titled(name)
                        .reaching(low, high)
                })
                .collect(),
            false => {
                let lines = seasons
                    .map(|(name, values)| (name, Mark::Line(numbered(1, values.iter().copied()))));
                vec![correlation_chart(&[], self.band()).draw_lines(lines.collect())]
            }
        };
        let title = format!("Periodic autocorrelations of {}, with 95% band", self.series.label());
        Ok(Figure { title, name: format!("{} periodic acf", self.series.name()), charts })
    }
}

impl Spectrum {
    /// Each seasonal frequency, its density, and that over the median of all frequencies.
    fn at_seasonal_frequencies(&self) -> Vec<(usize, f64, f64)> {
        let median = quantile(&sorted(self.density.clone()), 0.5);
        let at = |cycles: usize| {
            let ordinate = ((cycles * self.series.len()) as f64 / self.series.frequency() as f64)
                .round() as usize;
            let density = self.density[ordinate.clamp(1, self.density.len()) - 1];
            (cycles, density, density / median)
        };
        (1..=self.series.frequency() / 2).map(at).collect()
    }

    fn peak(&self) -> f64 {
        self.cycles[position_of_least(self.periodogram.iter().map(|ordinate| -ordinate))]
    }
}

impl Outcome for Spectrum {
    fn type_name(&self) -> &'static str {
        "Spectrum"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            cycles: self.cycles.clone(),
            periodogram: self.periodogram.clone(),
            density: self.density.clone(),
            bandwidth: self.bandwidth,
        ]
    }

    fn document(&self) -> Document {
        let calendar = self.series.calendar();
        let mut table = Table::new(["seasonal frequency", "density", "times the median"]);
        for (cycles, density, ratio) in self.at_seasonal_frequencies() {
            table.row(
                frequency_in_words(cycles, calendar),
                [Cell::value(density), Cell::Number(significant(ratio, 3))],
            );
        }
        let report = report("Spectrum", &self.series).fact(
            "Smoothing",
            format!("a triangular window of {} on each side", counted(self.bandwidth, "ordinate")),
        );
        let period = significant(calendar.frequency() as f64 / self.peak(), 3);
        (if table.rows.is_empty() { report } else { report.table(table) }).conclusion(format!(
            "The periodogram is highest at {} cycles a {}, or one cycle in {period} periods.",
            significant(self.peak(), 3),
            calendar.cycle_name()
        ))
    }

    fn summary(&self) -> Summary {
        let row = Summary::new("Spectra").cell("peak (cycles)", Cell::value(self.peak()));
        let seasonal = self.at_seasonal_frequencies().into_iter().take(6);
        let row = seasonal.fold(row, |row, (cycles, _, ratio)| {
            row.cell(angle(cycles, self.series.frequency()), Cell::Number(significant(ratio, 3)))
        });
        row.note(
            "The entries are the spectral densities at the seasonal frequencies, as multiples of \
             the median.",
        )
    }

    fn figure(&self) -> Result<Figure> {
        let y = &self.series;
        let line = |values: &[f64]| {
            Mark::Line(self.cycles.iter().copied().zip(values.iter().copied()).collect())
        };
        let chart = Chart {
            has_log_scale: true,
            ..Chart::new(Axis::Numbers(format!("cycles a {}", y.calendar().cycle_name())))
        };
        let chart = (1..=y.frequency() / 2).take(26).fold(chart, |chart, cycles| match cycles {
            1 => chart.draw_named("seasonal frequencies", Mark::Vertical(1.0), Ink::Guide),
            _ => chart.draw(Mark::Vertical(cycles as f64), Ink::Guide),
        });
        let chart = chart
            .draw_named("periodogram", line(&self.periodogram), Ink::Muted)
            .draw_named("smoothed", line(&self.density), Ink::MAIN);
        Ok(Figure::single(
            format!("Spectrum of {}", y.label()),
            format!("{} spectrum", y.name()),
            chart.measuring("density, log scale"),
        ))
    }
}
