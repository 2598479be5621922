//! `test vectors`.

use crate::base::error::{Result, bail};
use crate::base::words::{counted, joined, percent};
use crate::methods::core::stat::Stat;
use crate::methods::multivariate::systems::{SystemModel, Vecm, VectorRestriction, test_vectors};
use crate::natives::Arguments;
use crate::natives::cautions::with_cautions;
use crate::natives::frequencies::angles;
use crate::natives::stat::TestTable;
use crate::render::document::Document;
use crate::render::number::combination_in_words;
use crate::value::{Fields, Outcome, Summary, Value, fields};

struct VectorTest {
    stat: Stat,
    restrictions: usize,
    restriction: VectorRestriction,
    restricted: Vecm,
    level: f64,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let model: &Vecm = args.subject()?;
    let given = match args.get::<&Value>("cycles")? {
        Value::Int(cycles) => Some(vec![*cycles]),
        other => other.get::<Option<Vec<i64>>>()?,
    };
    let is_reduced =
        |cycles: &usize| (1..model.sample.series.len()).contains(&model.ranks[*cycles]);
    let mut cycles: Vec<usize> = match given {
        Some(given) if given.iter().any(|&cycles| cycles < 0) => {
            bail!("`cycles` must be at least 0")
        }
        Some(given) => given.into_iter().map(|cycles| cycles as usize).collect(),
        None => (0..model.ranks.len()).filter(is_reduced).collect(),
    };
    cycles.sort();
    cycles.dedup();
    if cycles.is_empty() {
        bail!(
            "there are no cointegrating vectors to restrict: the ranks are {}",
            joined(&model.ranks, ", ");
            "a rank must lie between 0 and the number of series"
        );
    }
    let restriction = VectorRestriction {
        cycles,
        weights: args.rows("weights")?,
        is_synchronous: args.get("synchronous")?,
    };
    let reps = args.reps_if_simulated()?;
    let (stat, restrictions, restricted) = test_vectors(model, &restriction, reps, args.engine())?;
    let test = VectorTest { stat, restrictions, restriction, restricted, level: args.level()? };
    Ok(with_cautions(test, model.sample.cautions(&[], args.engine())?))
}

impl VectorTest {
    fn verdict(&self) -> String {
        match self.stat.rejects(self.level) {
            true => format!("The restriction is rejected at {}.", percent(self.level)),
            false => format!(
                "The restriction is not rejected at {}; `.model` is the model that imposes it.",
                percent(self.level)
            ),
        }
    }
}

impl Outcome for VectorTest {
    fn type_name(&self) -> &'static str {
        "VectorTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..self.stat.fields(),
            restrictions: self.restrictions,
            model: self.restricted.clone(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let sample = &self.restricted.sample;
        let mut tests = TestTable::new();
        tests.add(format!("it holds ({})", counted(self.restrictions, "restriction")), &self.stat);
        let sums = self.restriction.weights.iter().map(|row| {
            combination_in_words(
                row.iter().copied().zip(sample.names().iter().map(|name| format!("β[{name}]"))),
            ) + " = 0"
        });
        let restriction = joined(
            sums.chain(self.restriction.is_synchronous.then(|| "no lagged part".into())),
            "; ",
        );
        let report = Document::titled(format!(
            "Likelihood-ratio test on the vectors of {}",
            sample.subject()
        ))
        .fact("Model", self.restricted.description())
        .fact(
            "Restriction",
            format!("{restriction}, at {}", angles(&self.restriction.cycles, sample.seasons())),
        )
        .table(tests.0);
        self.restricted
            .vectors_table()
            .into_iter()
            .fold(report, Document::table)
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        self.stat.summary()
    }
}
