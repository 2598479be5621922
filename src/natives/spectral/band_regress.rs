//! `band_regress`.

use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::{counted, percent, some_of};
use crate::methods::models::spectral::{BandRegression, Bands, band_regress};
use crate::natives::Arguments;
use crate::natives::stat::TestTable;
use crate::numeric::distribution::Distribution;
use crate::render::document::{Cell, Document, Table};
use crate::render::number::{fixed, general};
use crate::value::{Fields, Outcome, Summary, Value, fields};

struct Report {
    fit: BandRegression,
    level: f64,
}

fn bands(args: &Arguments) -> Result<Bands> {
    let highest = args.series()?.frequency() as f64 / 2.0;
    let band = |ends: &Vec<f64>| match ends[..] {
        [low, high] if 0.0 <= low && low <= high && high <= highest => Ok([low, high]),
        _ => {
            bail!(
                "each band in `drop` must be a lower and a higher frequency, from 0 to {highest} \
                 cycles a year";
                [Advice::option("drop", "write, say, `drop [[0, 0.125], [0.9, 1.1]]`")]
            )
        }
    };
    match &args.rows("drop")?[..] {
        [] => Ok(Bands::Seasonal(args.count("width", 0..=limits::LENGTH)?)),
        given => given.iter().map(band).collect::<Result<_>>().map(Bands::Given),
    }
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let fit = band_regress(&args.with_regressors("x")?, bands(args)?)?;
    let y = &fit.series[0];
    if matches!(fit.bands, Bands::Seasonal(_)) && !y.len().is_multiple_of(y.frequency()) {
        args.warn(format!(
            "{} is not a whole number of {}s, so a fixed seasonal pattern leaks past the bands; \
             cut the sample to avoid that",
            y.span(),
            y.calendar().cycle_name()
        ));
    }
    Ok(Report { fit, level: args.level()? }.into())
}

impl Report {
    fn p_values(&self) -> Vec<f64> {
        let t = Distribution::AbsoluteT(self.fit.kept - self.fit.se.len());
        self.fit
            .coefficients
            .iter()
            .zip(&self.fit.se)
            .map(|(coefficient, se)| t.tail(coefficient / se))
            .collect()
    }

    fn dropped_in_words(&self) -> String {
        match &self.fit.bands {
            Bands::Seasonal(width) => format!("within {width} of a seasonal frequency"),
            Bands::Given(bands) => {
                let ranges = some_of(
                    bands
                        .iter()
                        .map(|&[low, high]| format!("{} to {}", general(low), general(high))),
                    6,
                );
                format!("at {ranges} cycles a {}", self.fit.series[0].calendar().cycle_name())
            }
        }
    }

    fn verdict(&self) -> String {
        let kind = self.fit.bands.adjective();
        match &self.fit.stability {
            Ok((stat, _)) if stat.rejects(self.level) => format!(
                "The relation differs in the {kind} bands (at {}), so a regression on all \
                 frequencies would mix two relations.",
                percent(self.level)
            ),
            Ok(_) => format!(
                "The relation is not found to differ in the {kind} bands (at {}), so nothing \
                 here speaks for leaving them out.",
                percent(self.level)
            ),
            Err(_) => {
                format!(
                    "The {kind} bands hold too little to tell whether the relation differs there."
                )
            }
        }
    }
}

impl Outcome for Report {
    fn type_name(&self) -> &'static str {
        "BandRegression"
    }

    fn fields(&self) -> Fields<'_> {
        let fit = &self.fit;
        fields![
            coefficient_names: Value::list(fit.series[1..].iter().map(|x| x.name())),
            coefficients: fit.coefficients.clone(),
            se: fit.se.clone(),
            p_values: self.p_values(),
            r_squared: fit.r_squared,
            kept: fit.kept,
            dropped: fit.dropped,
            seasonal_coefficients: fit.stability.clone().map(|(_, by_band)| by_band),
            stability: fit.stability.clone().map(|(stat, _)| stat),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let fit = &self.fit;
        let y = &self.fit.series[0];
        let mut tests = TestTable::new();
        let mut table = Table::new([
            "",
            "estimate",
            "std. error",
            "t",
            "p-value",
            &format!("in the {} bands", fit.bands.adjective()),
        ]);
        for (k, p) in self.p_values().into_iter().enumerate() {
            let seasonal = fit
                .stability
                .as_ref()
                .map_or(Cell::blank(), |(_, by_band)| Cell::value(by_band[k]));
            table.row(
                fit.series[k + 1].name(),
                [
                    Cell::value(fit.coefficients[k]),
                    Cell::value(fit.se[k]),
                    Cell::ratio(fit.coefficients[k] / fit.se[k]),
                    Cell::p_value(p),
                    seasonal,
                ],
            );
        }
        tests.add_or_explain(
            "the same coefficients in the bands",
            &fit.stability.clone().map(|(stat, _)| stat),
        );
        Document::titled(format!("Band spectrum regression of {}", y.label()))
            .fact("Sample", format!("{}, {}", y.span(), counted(y.len(), "observation")))
            .fact(
                "Ordinates",
                format!(
                    "{} kept; dropped are the mean and {} {}",
                    fit.kept,
                    fit.dropped,
                    self.dropped_in_words()
                ),
            )
            .fact(
                "Fit",
                format!(
                    "R² {} on those kept; the standard errors take the errors as white noise",
                    fixed(fit.r_squared, 3)
                ),
            )
            .table(table)
            .table(tests.0)
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let summary =
            Summary::new("Band spectrum regressions").cell("ordinates", Cell::count(self.fit.kept));
        (self.fit.series[1..]
            .iter()
            .zip(&self.fit.coefficients)
            .fold(summary, |row, (x, &coefficient)| row.cell(x.name(), Cell::value(coefficient))))
        .cell(
            "stability p",
            self.fit
                .stability
                .as_ref()
                .map_or(Cell::blank(), |(stat, _)| Cell::p_value(stat.p_value())),
        )
    }
}
