//! `cross_spectrum`.

use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::{counted, listed};
use crate::methods::descriptive::{CrossSpectrum, cross_spectrum};
use crate::natives::Arguments;
use crate::natives::frequencies::frequency_in_words;
use crate::numeric::summary::{autocorrelations, position_of_least};
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// From this first autocorrelation on, a series' low frequencies leak into all the others.
const TRENDING: f64 = 0.9;
/// A longer table of frequencies shows only its ends.
const MOST_ROWS: usize = 30;

pub fn adapter(args: &Arguments) -> Result<Value> {
    Ok(cross_spectrum(
        args.series()?,
        args.get("x")?,
        args.optional_count("bandwidth", 1..=limits::ORDER)?,
    )?
    .into())
}

impl CrossSpectrum {
    fn title(&self) -> String {
        format!("Cross-spectrum of {} and {}", self.series[0].label(), self.series[1].label())
    }

    fn nearest(&self, cycles: usize) -> usize {
        position_of_least(self.cycles.iter().map(|frequency| (frequency - cycles as f64).abs()))
    }

    fn peak(&self) -> usize {
        position_of_least(self.coherence.iter().map(|coherence| -coherence))
    }

    fn share_above_threshold(&self) -> f64 {
        self.coherence.iter().filter(|&&coherence| coherence > self.threshold).count() as f64
            / self.coherence.len() as f64
    }

    /// Empty unless a series trends.
    fn caution(&self) -> String {
        let trending = self.series.iter().filter(|y| autocorrelations(y.values(), 1)[1] > TRENDING);
        match listed(trending.map(|y| y.name()), "and") {
            none if none.is_empty() => none,
            names => format!(
                "Caution: A trend in {names} leaks into every frequency, and makes the coherence \
                 too high: take `diff` first."
            ),
        }
    }
}

impl Outcome for CrossSpectrum {
    fn type_name(&self) -> &'static str {
        "CrossSpectrum"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            cycles: self.cycles.clone(),
            coherence: self.coherence.clone(),
            gain: self.gain.clone(),
            phase: self.phase.clone(),
            threshold: self.threshold,
            bandwidth: self.bandwidth,
        ]
    }

    fn document(&self) -> Document {
        let y = &self.series[0];
        let calendar = self.series[0].calendar();
        let mut table = Table::new(["nearest to", "coherence", "gain", "phase"]);
        table.rows_or_ends(y.frequency() / 2 + 1, MOST_ROWS, |cycles| {
            let at = self.nearest(cycles);
            (
                frequency_in_words(cycles, calendar),
                vec![
                    Cell::ratio(self.coherence[at]),
                    Cell::value(self.gain[at]),
                    Cell::ratio(self.phase[at]),
                ],
            )
        });
        Document::titled(self.title())
            .fact("Sample", format!("{}, {}", y.span(), counted(y.len(), "observation")))
            .fact(
                "Smoothing",
                format!(
                    "a triangular window of {} on each side",
                    counted(self.bandwidth, "ordinate")
                ),
            )
            .table(table)
            .paragraph(self.caution())
            .conclusion(format!(
                "The coherence is highest at {} cycles a {}. It exceeds {} at {}% of the \
                 frequencies, and would at about 5% for unrelated series. Any two fixed seasonal \
                 patterns are coherent at the seasonal frequencies.",
                significant(self.cycles[self.peak()], 3),
                calendar.cycle_name(),
                fixed(self.threshold, 2),
                fixed(100.0 * self.share_above_threshold(), 0)
            ))
    }

    fn summary(&self) -> Summary {
        Summary::new("Cross-spectra")
            .cell("peak (cycles)", Cell::value(self.cycles[self.peak()]))
            .cell("coherence there", Cell::ratio(self.coherence[self.peak()]))
            .cell("share above the threshold", Cell::ratio(self.share_above_threshold()))
    }

    fn figure(&self) -> Result<Figure> {
        let points =
            |values: &[f64]| self.cycles.iter().copied().zip(values.iter().copied()).collect();
        let chart = |title: String| {
            Chart::new(Axis::Numbers(format!(
                "cycles a {}",
                self.series[0].calendar().cycle_name()
            )))
            .titled(title)
        };
        let charts = vec![
            chart("Coherence; dashes at its 5% value".into())
                .reaching(0.0, 1.0)
                .draw(Mark::Line(points(&self.coherence)), Ink::MAIN)
                .draw(Mark::Horizontal(self.threshold), Ink::Guide),
            chart("Gain".into()).reaching(0.0, 0.0).draw(Mark::Line(points(&self.gain)), Ink::MAIN),
            chart(format!("Phase, positive where {} lags", self.series[0].name()))
                .draw(Mark::Dots(points(&self.phase)), Ink::MAIN)
                .draw(Mark::Horizontal(0.0), Ink::Guide),
        ];
        Ok(Figure {
            title: self.title(),
            name: format!("{} cross spectrum", self.series[0].name()),
            charts,
        })
    }
}
