//! Test statistics in reports.

use crate::base::error::Result;
use crate::base::words::grouped;
use crate::methods::core::stat::{Reference, Stat};
use crate::numeric::distribution::Distribution;
use crate::render::document::{Cell, Document, Table};
use crate::render::number::PValue;
use crate::render::number::{fixed, p_clause};
use crate::value::{Fields, Outcome, Summary, fields};

/// "F(3, 110)", "simulated (2,000)".
pub fn distribution(stat: &Stat) -> String {
    match stat.reference {
        Reference::Standard(Distribution::ChiSquared(df)) => format!("χ²({df})"),
        Reference::Standard(Distribution::NoncentralChiSquared { df, hundredths }) => {
            format!("χ²({df}), λ = {}", fixed(hundredths as f64 / 100.0, 2))
        }
        Reference::Standard(Distribution::F(first, second)) => format!("F({first}, {second})"),
        Reference::Standard(Distribution::AbsoluteT(df)) => format!("t({df}), two-sided"),
        Reference::Standard(Distribution::VonMises(df)) => format!("von Mises({df})"),
        Reference::Simulated { reps, .. } => format!("{} simulations", grouped(reps)),
    }
}

/// "F(3, 110) = 1.42, p = 0.2400", for the middle of a sentence.
pub fn in_brief(stat: &Stat) -> String {
    format!("{} = {}, {}", distribution(stat), fixed(stat.statistic, 2), p_clause(stat.p_value()))
}

impl Stat {
    pub fn p_value(&self) -> PValue {
        let is_at_floor = matches!(self.reference, Reference::Simulated { reps, .. } if self.p * ((reps + 1) as f64) < 1.5);
        PValue { p: self.p, is_at_floor }
    }
}

/// A table with a row for each null hypothesis.
pub struct TestTable(pub Table);

impl TestTable {
    pub fn new() -> Self {
        Self(Table::new(["null hypothesis", "statistic", "5% value", "p-value", "p-value from"]))
    }

    pub fn captioned(caption: impl Into<String>) -> Self {
        Self(Self::new().0.captioned(caption))
    }

    pub fn add(&mut self, null: impl ToString, stat: &Stat) {
        let critical = Cell::ratio(stat.critical_values()[1]);
        self.0.row(
            null,
            [
                Cell::ratio(stat.statistic),
                critical,
                Cell::p_value(stat.p_value()),
                Cell::text(distribution(stat)),
            ],
        );
    }

    /// With a column of this heading before the statistics.
    pub fn beside(mut self, heading: &str) -> Self {
        self.0.header.insert(1, heading.into());
        self
    }

    pub fn add_beside(&mut self, null: impl ToString, cell: Cell, stat: &Stat) {
        self.add(null, stat);
        self.0.rows.last_mut().into_iter().for_each(|row| row.insert(1, cell.clone()));
    }

    /// A test that could not be made gets its reason.
    pub fn add_or_explain(&mut self, null: impl ToString, stat: &Result<Stat>) {
        match stat {
            Ok(stat) => self.add(null, stat),
            Err(reason) => self.0.row(null, [Cell::Remark(format!("not tested: {reason}"))]),
        }
    }
}

impl Outcome for Stat {
    fn type_name(&self) -> &'static str {
        "Stat"
    }

    fn shown_p(&self) -> Option<PValue> {
        Some(self.p_value())
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            statistic: self.statistic,
            p: self.p,
            critical_1: self.critical_values()[0],
            critical_5: self.critical_values()[1],
            critical_10: self.critical_values()[2],
            distribution: distribution(self),
        ]
    }

    fn document(&self) -> Document {
        let [one, five, ten] = self.critical_values().map(|value| fixed(value, 3));
        Document::default().paragraph(format!(
            "statistic {}, {} from {}; critical values {one} (1%), {five} (5%), {ten} (10%)",
            fixed(self.statistic, 3),
            p_clause(self.p_value()),
            distribution(self)
        ))
    }

    fn summary(&self) -> Summary {
        Summary::new("")
            .cell("statistic", Cell::ratio(self.statistic))
            .cell("p-value", Cell::p_value(self.p_value()))
    }
}
