//! `test periodicity`.

use crate::error::Result;
use crate::methods::periodic::{ParOptions, test_periodicity};
use crate::methods::stat::Stat;
use crate::methods::treated::Treated;
use crate::natives::Arguments;
use crate::natives::models::report_on;
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document};
use crate::value::{Fields, Outcome, Summary, Value, fields};
use crate::words::percent;

struct PeriodicityTest {
    stat: Stat,
    header: Document,
    order: usize,
    level: f64,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let model: &Treated<ParOptions> = args.subject()?;
    let (par, header) = (&model.inner, report_on("Test for periodicity", model));
    Ok(PeriodicityTest {
        stat: test_periodicity(par)?,
        header,
        order: par.model.dynamics.order(),
        level: args.level()?,
    }
    .into())
}

impl PeriodicityTest {
    fn verdict(&self) -> String {
        let level = percent(self.level);
        match self.stat.rejects(self.level) {
            true => {
                format!("The dynamics differ between seasons at {level}: keep the periodic model.")
            }
            false => format!(
                "At {level} there is no evidence that the dynamics differ between seasons: a non-periodic model will do."
            ),
        }
    }
}

impl Outcome for PeriodicityTest {
    fn type_name(&self) -> &'static str {
        "PeriodicityTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![..self.stat.fields(), verdict: self.verdict()]
    }

    fn document(&self) -> Document {
        let mut tests = TestTable::new();
        tests.add("the same lag coefficients in all seasons", &self.stat);
        self.header.clone().table(tests.0).conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        Summary::new("Tests for periodicity")
            .cell("order", Cell::count(self.order))
            .cell("F", Cell::ratio(self.stat.statistic))
            .cell("p-value", Cell::p_value(self.stat.p))
            .cell(
                "dynamics",
                Cell::text(if self.stat.rejects(self.level) { "periodic" } else { "not periodic" }),
            )
            .note(format!(
                "The null is the same lag coefficients in all seasons; decisions are at {}.",
                percent(self.level)
            ))
    }
}
