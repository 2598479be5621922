//! `test periodicity`.

use super::{distortion_by_outlier, require_pure_autoregression, weighted_residuals};
use crate::base::error::{Error, Result};
use crate::base::words::percent;
use crate::methods::core::simulation::Thresholds;
use crate::methods::core::stat::Stat;
use crate::methods::hypotheses::periodic::{
    SimulatedPeriodicity, simulate_periodicity, test_periodicity, usual_periodicity_reps,
};
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::models::periodic::ParOptions;
use crate::methods::models::treated::Treated;
use crate::methods::multivariate::systems::{PeriodicVar, SystemModel};
use crate::natives::Arguments;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::{
    CLEAN_FIRST, STEADY_THE_VARIANCE, cautions, weak_evidence, with_cautions,
};
use crate::natives::models::report_on;
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document};
use crate::render::number::PValue;
use crate::value::{Fields, Outcome, Summary, Value, fields};

struct PeriodicityTest {
    stat: Stat,
    simulated: Result<SimulatedPeriodicity>,
    header: Document,
    order: usize,
    level: f64,
    weak_evidence: String,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    if let Ok(model) = args.subject::<&PeriodicVar>() {
        return of_system(model, args);
    }
    of_series(args, None)
}

pub fn of_series(args: &Arguments, thresholds: Option<Thresholds>) -> Result<Value> {
    require_pure_autoregression(args)?;
    let model: &Treated<ParOptions> = args.subject()?;
    let par = &model.inner;
    let y = &model.prepared.series;
    let stat = test_periodicity(par)?;
    let result = PeriodicityTest {
        stat,
        simulated: Error::tolerate(simulate_periodicity(
            par,
            &stat,
            reps(args, usual_periodicity_reps(par))?,
            thresholds,
            args.engine(),
        ))?,
        header: report_on("Test for periodicity", model),
        order: par.model.dynamics.order(),
        level: args.level()?,
        weak_evidence: weak_evidence(y),
    };
    let mut found = troubles::in_residuals(&weighted_residuals(&par.model.estimation)?, 1);
    let is_outlier = |trouble: &Trouble| matches!(trouble, Trouble::Outlier { .. });
    // The periodic coefficients absorb a crash, so a rejection is checked against the airline model's residuals.
    if result.is_periodic() && !found.iter().any(is_outlier) {
        found.extend(
            troubles::in_series(&par.model.estimation.series, 1, args.engine())?
                .into_iter()
                .filter(is_outlier),
        );
    }
    let cautions = result.cautions(
        found.into_iter().map(|trouble| (y.name(), trouble)).collect(),
        &distortion_by_outlier(model),
    );
    Ok(with_cautions(
        result,
        with_calendar_caution(cautions, &model.prepared, &model.terms(), args)?,
    ))
}

fn of_system(model: &PeriodicVar, args: &Arguments) -> Result<Value> {
    let stat = model.test_periodicity()?;
    let result = PeriodicityTest {
        stat,
        simulated: Error::tolerate(model.simulate_periodicity(
            &stat,
            reps(args, model.usual_periodicity_reps())?,
            args.engine(),
        ))?,
        header: model.report("Test for periodicity").fact("Model", model.description()),
        order: model.order,
        level: args.level()?,
        weak_evidence: weak_evidence(&model.series[0]),
    };
    let cautions = result.cautions(model.troubles(), CLEAN_FIRST);
    Ok(with_cautions(result, cautions))
}

fn reps(args: &Arguments, usual: usize) -> Result<usize> {
    args.reps_or(usual.max(args.level()?.recip().ceil() as usize))
}

impl PeriodicityTest {
    fn cautions(&self, found: Vec<(&str, Trouble)>, outlier_remedy: &str) -> Vec<String> {
        let remedy = |trouble| match trouble {
            Trouble::Outlier { .. } => Some(outlier_remedy.into()),
            Trouble::VarianceChange { .. } => Some(STEADY_THE_VARIANCE.into()),
            _ => None,
        };
        let mut cautions = cautions(found, remedy);
        if let Err(reason) = &self.simulated {
            cautions.push(format!(
                "There is no simulated p-value, since {reason}. That of the F distribution is \
                 too small for a series with seasonal unit roots or seasonal variances: try a \
                 longer sample or a lower order."
            ));
        }
        cautions
    }

    fn is_periodic(&self) -> bool {
        self.simulated.as_ref().map_or(self.stat, |simulated| simulated.stat).rejects(self.level)
    }

    fn verdict(&self) -> String {
        let level = percent(self.level);
        match (self.is_periodic(), self.stat.rejects(self.level)) {
            (true, _) => {
                format!("The dynamics differ between seasons at {level}: keep the periodic model.")
            }
            (false, false) => format!(
                "At {level} the same dynamics in all seasons are not rejected.{}",
                self.weak_evidence
            ),
            (false, true) => format!(
                "At {level} the same dynamics in all seasons are not rejected. The F \
                 distribution would reject them, but a nonperiodic model of these data often \
                 gives so large an F.{}",
                self.weak_evidence
            ),
        }
    }
}

impl Outcome for PeriodicityTest {
    fn type_name(&self) -> &'static str {
        "PeriodicityTest"
    }

    fn shown_p(&self) -> Option<PValue> {
        Some(self.simulated.as_ref().map_or(self.stat, |simulated| simulated.stat).p_value())
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..self.stat.fields(),
            simulated_p: self.simulated.clone().map(|simulated| simulated.stat.p),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let mut report = self.header.clone();
        let mut tests = TestTable::new();
        let null = "the same lag coefficients in all seasons";
        if let Ok(SimulatedPeriodicity { stat, null_model }) = &self.simulated {
            report = report.fact(
                "Simulated",
                format!("from the nonperiodic {null_model}, fitting the same model each time"),
            );
            tests.add(null, stat);
        }
        tests.add(
            if tests.0.rows.is_empty() {
                null
            } else {
                "the same, assuming stationarity and one variance"
            },
            &self.stat,
        );
        report.table(tests.0).conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        Summary::new("Tests for periodicity")
            .cell("order", Cell::count(self.order))
            .cell("F", Cell::ratio(self.stat.statistic))
            .cell("p-value", Cell::p_value(self.stat.p_value()))
            .cell(
                "simulated p",
                self.simulated
                    .as_ref()
                    .map_or(Cell::blank(), |simulated| Cell::p_value(simulated.stat.p_value())),
            )
            .cell(
                "dynamics",
                Cell::text(if self.is_periodic() { "periodic" } else { "not found periodic" }),
            )
            .note(format!(
                "The null is the same lag coefficients in all seasons; decisions are at {}, by \
                 the simulated p-value.",
                percent(self.level)
            ))
    }
}
