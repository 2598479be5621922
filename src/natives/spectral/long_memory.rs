//! `long_memory` and `seasonal_memory`.

use std::slice::from_ref;

use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::{angle, counted, joined};
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::Presence;
use crate::methods::models::spectral::{LongMemory, MemoryMethod, long_memory};
use crate::natives::Arguments;
use crate::natives::frequencies::{angles, frequency_in_words};
use crate::numeric::distribution::normal_quantile;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::fixed;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// For a whole interval below 0, around 0, above 0 but below ½, around ½, and above ½.
const FINDINGS: [(&str, &str); 5] = [
    ("overdifferenced", "d is negative: the series is overdifferenced there"),
    ("short memory", "d may be 0: no long memory is found"),
    ("long memory", "there is stationary long memory"),
    ("long memory or more", "there is long memory, which may not be stationary"),
    ("not stationary", "d exceeds ½: the series is not stationary there"),
];

#[derive(Clone)]
struct Estimate {
    memory: LongMemory,
    level: f64,
}

fn estimate(args: &Arguments, cycles: usize) -> Result<Estimate> {
    let method = args.choice("method")?;
    let memory = long_memory(
        args.series()?,
        args.get("with")?,
        cycles,
        args.optional_count("bandwidth", 1..=limits::LENGTH)?,
        method,
    )?;
    Ok(Estimate { memory, level: args.level()? })
}

pub fn at_one(args: &Arguments) -> Result<Value> {
    Ok(estimate(args, args.count("cycles", 0..=limits::FREQUENCY)?)?.into())
}

pub fn at_all(args: &Arguments) -> Result<Value> {
    let each = (0..=args.series()?.frequency() / 2)
        .map(|cycles| args.engine().check_interrupt().and_then(|()| estimate(args, cycles)));
    Ok(Estimates(each.collect::<Result<_>>()?).into())
}

impl Estimate {
    fn end(&self, side: f64) -> f64 {
        self.memory.d + side * normal_quantile(1.0 - self.level / 2.0) * self.memory.se
    }

    fn p(&self) -> f64 {
        Stat::chi_squared((self.memory.d / self.memory.se).powi(2), 1).p
    }

    fn finding(&self) -> usize {
        match (self.end(-1.0), self.end(1.0)) {
            (_, ..0.0) => 0,
            (..=0.0, _) => 1,
            (_, ..0.5) => 2,
            (..=0.5, _) => 3,
            _ => 4,
        }
    }

    fn chart(&self) -> Chart {
        let memory = &self.memory;
        (Chart::new(Axis::Numbers("log of the distance from the frequency".into()))
            .measuring("log periodogram"))
        .titled(format!(
            "{}: d = {} ({})",
            frequency_in_words(memory.cycles, memory.series.calendar()),
            fixed(memory.d, 2),
            fixed(memory.se, 2)
        ))
        .draw(Mark::Dots(memory.points.clone()), Ink::MAIN)
        .draw(Mark::Line(memory.line()), Ink::Distinct(1, 2))
    }
}

fn verdict(all: &[Estimate]) -> String {
    let sentence = |(number, (_, meaning)): (usize, (&str, &str))| {
        let cycles: Vec<usize> = all
            .iter()
            .filter(|estimate| estimate.finding() == number)
            .map(|estimate| estimate.memory.cycles)
            .collect();
        (!cycles.is_empty()).then(|| {
            format!(
                "At frequency {}, {meaning}.",
                angles(&cycles, all[0].memory.series.frequency())
            )
        })
    };
    joined(FINDINGS.into_iter().enumerate().filter_map(sentence), " ")
}

fn report(all: &[Estimate]) -> Document {
    let LongMemory { series: y, terms, bandwidth, method, .. } = &all[0].memory;
    let mut table =
        Table::new(["frequency", "d", "std. error", "lower", "upper", "p for d = 0", "finding"]);
    for estimate in all {
        let numbers =
            [estimate.memory.d, estimate.memory.se, estimate.end(-1.0), estimate.end(1.0)]
                .map(Cell::ratio);
        table.row(
            frequency_in_words(estimate.memory.cycles, y.calendar()),
            numbers
                .into_iter()
                .chain([Cell::p_value(estimate.p()), Cell::text(FINDINGS[estimate.finding()].0)]),
        );
    }
    let cautions = [
        (
            terms.intercept != Presence::BySeason && !y.len().is_multiple_of(y.frequency()),
            "The seasons are not equally often in the sample, so a fixed seasonal pattern leaks \
             into these ordinates and raises d; `with seasonal` removes it.",
        ),
        (
            all.iter().any(|estimate| estimate.memory.d > 0.75),
            "Above 0.75 the standard errors do not hold, and above 1 the estimates tend to 1: \
             filter that root out first, and add 1.",
        ),
    ];
    Document::titled(format!("Long memory of {}", y.label()))
        .fact("Sample", format!("{}, {}", y.span(), counted(y.len(), "observation")))
        .fact("Terms", terms.in_words())
        .fact(
            "Method",
            format!(
                "{} on {} on each side; one side at 0 and π",
                if *method == MemoryMethod::Whittle {
                    "local Whittle"
                } else {
                    "log-periodogram regression"
                },
                counted(*bandwidth, "ordinate")
            ),
        )
        .table(table)
        .paragraph(joined(
            cautions.into_iter().filter(|caution| caution.0).map(|caution| caution.1),
            " ",
        ))
        .conclusion(verdict(all))
}

fn summary(all: &[Estimate]) -> Summary {
    let summary = Summary::new("Long memory")
        .cell("bandwidth", Cell::count(all[0].memory.bandwidth))
        .note("The entries are the memory parameters d at each frequency, with standard errors.");
    all.iter().take(7).fold(summary, |row, Estimate { memory, .. }| {
        row.cell(
            angle(memory.cycles, memory.series.frequency()),
            Cell::Number(format!("{} ({})", fixed(memory.d, 2), fixed(memory.se, 2))),
        )
    })
}

fn figure(all: &[Estimate]) -> Result<Figure> {
    let y = &all[0].memory.series;
    Ok(Figure {
        title: format!("Long memory of {}", y.label()),
        name: format!("{} memory", y.name()),
        charts: all.iter().map(Estimate::chart).collect(),
    })
}

impl Outcome for Estimate {
    fn type_name(&self) -> &'static str {
        "LongMemory"
    }

    fn fields(&self) -> Fields<'_> {
        let memory = &self.memory;
        fields![
            d: memory.d,
            se: memory.se,
            lower: self.end(-1.0),
            upper: self.end(1.0),
            p: self.p(),
            cycles: memory.cycles,
            bandwidth: memory.bandwidth,
            verdict: verdict(from_ref(self)),
        ]
    }

    fn document(&self) -> Document {
        report(from_ref(self))
    }

    fn summary(&self) -> Summary {
        summary(from_ref(self))
    }

    fn figure(&self) -> Result<Figure> {
        figure(from_ref(self))
    }
}

struct Estimates(Vec<Estimate>);

impl Outcome for Estimates {
    fn type_name(&self) -> &'static str {
        "SeasonalMemory"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            d: Value::list(self.0.iter().map(|estimate| estimate.memory.d)),
            se: Value::list(self.0.iter().map(|estimate| estimate.memory.se)),
            frequencies: self.0.clone(),
            verdict: verdict(&self.0),
        ]
    }

    fn document(&self) -> Document {
        report(&self.0)
    }

    fn summary(&self) -> Summary {
        summary(&self.0)
    }

    fn figure(&self) -> Result<Figure> {
        figure(&self.0)
    }
}
