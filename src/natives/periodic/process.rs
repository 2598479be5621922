//! `periodic_process`: a model written down by hand.

use super::model::moduli_in_words;
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::{Calendar, Period};
use crate::methods::core::dynamics::Dynamics;
use crate::methods::core::process::Process;
use crate::methods::core::terms::{FittedTerms, Term};
use crate::natives::Arguments;
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::value::{Fields, Outcome, Summary, Value, fields};

struct PeriodicProcess {
    process: Process,
    intercepts: Vec<f64>,
    slopes: Vec<f64>,
    root_moduli: Vec<f64>,
}

pub fn process_of(value: &Value) -> Option<&Process> {
    value.get::<&PeriodicProcess>().ok().map(|specified| &specified.process)
}

/// From the option `start`, which by default is the first season of 2000.
pub fn first_index(args: &Arguments, seasons: usize) -> Result<(Calendar, i64)> {
    let first = Period::At(Calendar::yearly(seasons)?, 2000 * seasons as i64);
    let start = args.get::<Option<Period>>("start")?.unwrap_or(first);
    let calendar = start.calendar_for(Some(seasons))?;
    Ok((calendar, start.index_in(calendar)?))
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let phi: &Matrix = args.subject()?;
    let seasons = phi.ncols();
    if phi.nrows() > limits::ORDER || phi.iter().any(|value| value.is_nan()) {
        bail!("`phi` must have no missing values, and at most the limit of {} lags", limits::ORDER);
    }
    let by_season = |name: &str| {
        let values =
            args.get(name).or_else(|_| args.get(name).map(|one: f64| vec![one; seasons]))?;
        if values.len() != seasons || values.iter().any(|value| value.is_nan()) {
            bail!(
                "`{name}` needs one number, or one for each of the {seasons} seasons";
                [Advice::option("phi", "`phi` has a row for each lag and a column for each season")]
            );
        }
        Ok(values)
    };
    let sigma = by_season("sigma")?;
    let intercepts = by_season("intercept")?;
    let slopes = by_season("slope")?;
    if sigma.iter().any(|&sigma| sigma < 0.0) {
        bail!("`sigma` is a standard deviation, so it cannot be negative");
    }
    let (calendar, start) = first_index(args, seasons)?;
    let terms = (0..seasons).flat_map(|s| {
        [(Term::Intercept, Some(s), intercepts[s]), (Term::Trend(start), Some(s), slopes[s])]
    });
    let process = Process {
        dynamics: Dynamics { phi: phi.clone() },
        sigma,
        terms: FittedTerms(terms.filter(|(.., coefficient)| *coefficient != 0.0).collect()),
        calendar,
        start,
        first_values: Vec::new(),
        burn_in: args.count("burn_in", 0..=limits::LENGTH)?,
    };
    Ok(PeriodicProcess {
        root_moduli: process.dynamics.root_moduli()?,
        process,
        intercepts,
        slopes,
    }
    .into())
}

impl Outcome for PeriodicProcess {
    fn type_name(&self) -> &'static str {
        "PeriodicProcess"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            phi: self.process.dynamics.phi.clone(),
            sigma: self.process.sigma.clone(),
            root_moduli: self.root_moduli.clone(),
        ]
    }

    fn document(&self) -> Document {
        let Process { dynamics, sigma, calendar, start, .. } = &self.process;
        let lags = (1..=dynamics.order()).map(|lag| format!("lag {lag}"));
        let mut table = Table::new(
            [String::new()]
                .into_iter()
                .chain(lags)
                .chain(["intercept", "slope", "sigma"].map(String::from)),
        );
        for (season, name) in calendar.season_names().into_iter().enumerate() {
            let others = [&self.intercepts, &self.slopes, sigma].map(|values| values[season]);
            table.row(
                name,
                dynamics.of_season(season).iter().chain(&others).map(|&value| Cell::value(value)),
            );
        }
        Document::titled(format!("Periodic autoregressive process of order {}", dynamics.order()))
            .fact("Start", Period::At(*calendar, *start))
            .fact("Roots", moduli_in_words(&self.root_moduli))
            .table(table)
    }

    fn summary(&self) -> Summary {
        Summary::new("Periodic processes")
            .cell("order", Cell::count(self.process.dynamics.order()))
            .cell("largest root", Cell::ratio(self.root_moduli[0]))
    }
}
