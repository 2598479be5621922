//! The fields, report and plot of the tests of seasonal patterns in a panel.

use crate::base::error::{Result, bail};
use crate::base::words::{counted, grouped, percent, shortened, some_of};
use crate::methods::core::stat::Stat;
use crate::methods::multivariate::panels::{CommonPattern, Pattern};
use crate::natives::frequencies::{angles, by_frequency, frequency_in_words};
use crate::natives::panels::{MOST_ROWS, Source};
use crate::natives::stat::TestTable;
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::fixed;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// Beyond these the pairs are only counted; beyond the last they are not drawn.
const MOST_TABULATED: usize = 20;

const MOST_TABLES: usize = 3;

const MOST_DRAWN: usize = 150;

const COLUMNS_A_TABLE: usize = 10;

fn simulation_in_words(stat: &Stat) -> &'static str {
    match stat.reference {
        crate::methods::core::stat::Reference::Standard(_) => {
            "by χ², which rejects too often in short samples"
        }
        _ => {
            "simulated from the restricted fit, with independent members that keep their own \
             variances"
        }
    }
}

pub(super) struct CommonPatternTest {
    pub(super) source: Source,
    pub(super) test: CommonPattern,
    pub(super) shares_variance: bool,
    pub(super) level: f64,
}

impl CommonPatternTest {
    fn tested(&self) -> impl Iterator<Item = (usize, Stat)> {
        (1..)
            .zip(&self.test.by_frequency)
            .filter_map(|(cycles, test)| Some((cycles, test.as_ref().ok()?.0)))
    }

    fn verdict(&self) -> String {
        let level = percent(self.level);
        let seasons = self.source.calendar.frequency();
        let [same, other] = [false, true].map(|rejected| {
            angles(
                &self
                    .tested()
                    .filter(|(_, stat)| stat.rejects(self.level) == rejected)
                    .map(|(cycles, _)| cycles)
                    .collect::<Vec<_>>(),
                seasons,
            )
        });
        match (self.test.all.0.rejects(self.level), same.is_empty(), other.is_empty()) {
            (false, _, true) => format!(
                "A common pattern is not rejected at {level}: the data do not tell the members' \
                 seasonal intercepts apart."
            ),
            (false, ..) => format!(
                "A common pattern is not rejected as a whole at {level}, though the members seem \
                 to differ at {other}."
            ),
            (_, _, true) => {
                format!("A common pattern is rejected at {level}, though at no single frequency.")
            }
            (_, true, _) => format!(
                "A common pattern is rejected at {level}: the members differ at {other}. \
                 `cluster` finds groups of them."
            ),
            _ => format!(
                "A common pattern is rejected at {level}: the members differ at {other}; no \
                 difference is found at {same}. `cluster` finds groups of them."
            ),
        }
    }

    /// The lower triangle, in strips of columns.
    fn pair_tables(&self, cycles: usize, p: &Matrix) -> Vec<Table> {
        let names = &self.source.names;
        let members = self.test.members_at(cycles);
        let strips = members[..members.len() - 1].chunks(COLUMNS_A_TABLE).enumerate().map(
            |(number, columns)| {
                let mut table = Table::new(
                    [String::new()]
                        .into_iter()
                        .chain(columns.iter().map(|&k| shortened(&names[k], 8))),
                );
                table.caption = (number == 0).then(|| {
                    format!(
                        "Pairs at {}: χ² p-values for equal intercepts",
                        frequency_in_words(cycles, self.source.calendar)
                    )
                });
                for &row in members.iter().filter(|&&row| row > columns[0]) {
                    table.row(
                        &names[row],
                        columns
                            .iter()
                            .filter(|&&column| column < row)
                            .map(|&column| Cell::Number(fixed(p[(row, column)], 2))),
                    );
                }
                table
            },
        );
        strips.collect()
    }

    fn heat_map(&self, cycles: usize) -> Result<Chart> {
        let p = self.test.pairwise(cycles)?;
        let order = self.test.sorted_at(cycles);
        let names: Vec<String> = order.iter().map(|&k| self.source.names[k].clone()).collect();
        let mut chart = Chart::new(Axis::Categories(names.clone()))
            .with_rows(names)
            .titled(frequency_in_words(cycles, self.source.calendar));
        let bins = [
            ("p < 0.01", 0.0..0.01, Ink::Faint),
            ("0.01 to 0.05", 0.01..0.05, Ink::Shade(0)),
            ("0.05 to 0.10", 0.05..0.1, Ink::Shade(2)),
            ("p > 0.10", 0.1..2.0, Ink::MAIN),
        ];
        for (label, range, ink) in bins {
            let pairs = (0..order.len()).flat_map(|i| (0..order.len()).map(move |j| (i, j)));
            let tiles = pairs.filter(|&(i, j)| i != j && range.contains(&p[(order[i], order[j])]));
            chart = chart.draw_named(
                label,
                Mark::Tiles(tiles.map(|(i, j)| (j as f64, -(i as f64))).collect()),
                ink,
            );
        }
        Ok(chart)
    }
}

impl Outcome for CommonPatternTest {
    fn type_name(&self) -> &'static str {
        "CommonPatternTest"
    }

    fn fields(&self) -> Fields<'_> {
        let seasons = self.source.calendar.frequency();
        let stat =
            move |cycles: usize| self.test.by_frequency[cycles - 1].clone().map(|(stat, _)| stat);
        let [nyquist, pairs] = by_frequency(seasons, stat);
        let [pairwise_nyquist, pairwise_pairs] =
            by_frequency(seasons, move |cycles| self.test.pairwise(cycles));
        fields![
            ..[("nyquist", nyquist), ("pairs", pairs)],
            ..fields![all: self.test.all.0],
            ..[("pairwise_nyquist", pairwise_nyquist), ("pairwise_pairs", pairwise_pairs)],
            members: self.source.names.clone(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let mut tests = TestTable::new();
        for (cycles, test) in (1..).zip(&self.test.by_frequency) {
            tests.add_or_explain(
                format!("one pattern at {}", frequency_in_words(cycles, self.source.calendar)),
                &test.clone().map(|(stat, _)| stat),
            );
        }
        tests.add(
            format!("one pattern throughout ({})", counted(self.test.all.1, "restriction")),
            &self.test.all.0,
        );
        let mut report = self
            .source
            .report("Test for a common seasonal pattern")
            .fact("P-values", simulation_in_words(&self.test.all.0))
            .table(tests.0);
        let mut counts = Table::new(["frequency", "pairs", "not told apart"]).captioned(format!(
            "Pairs of members, by χ² at {}; `plot` draws their p-values",
            percent(self.level)
        ));
        for (cycles, _) in self.tested() {
            let (Ok(p), members) = (self.test.pairwise(cycles), self.test.members_at(cycles).len())
            else {
                continue;
            };
            if self.source.names.len() <= MOST_TABULATED && self.tested().count() <= MOST_TABLES {
                report = self.pair_tables(cycles, &p).into_iter().fold(report, Document::table);
            } else {
                let alike = (p.iter().filter(|&&p| p > self.level).count() - members) / 2;
                counts.row(
                    frequency_in_words(cycles, self.source.calendar),
                    [members * (members - 1) / 2, alike].map(|count| Cell::count(grouped(count))),
                );
            }
        }
        let variance = "The p-values of pairs take one variance for all members, so they are too \
            small for volatile members and too large for calm ones.";
        if counts.rows.is_empty() { report } else { report.table(counts) }
            .paragraph(if self.shares_variance { variance } else { "" })
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        Summary::new("Tests for a common pattern")
            .cell("η", Cell::ratio(self.test.all.0.statistic))
            .cell("p", Cell::p_value(self.test.all.0.p_value()))
    }

    fn figure(&self) -> Result<Figure> {
        if self.source.names.len() > MOST_DRAWN {
            bail!(
                "a heat map of {} members is past the limit of {MOST_DRAWN}",
                grouped(self.source.names.len());
                "`cluster` groups so many"
            );
        }
        let charts =
            self.tested().map(|(cycles, _)| self.heat_map(cycles)).collect::<Result<_>>()?;
        Ok(Figure {
            title: "P-values for equal intercepts: dark pairs cannot be told apart".into(),
            name: "pairs".into(),
            charts,
        })
    }
}

pub(super) struct PatternTest {
    pub(super) source: Source,
    pub(super) test: Pattern,
    pub(super) restriction: String,
    pub(super) level: f64,
}

impl PatternTest {
    fn counted_members(&self) -> impl Iterator<Item = (&str, &Stat)> {
        self.source
            .names
            .iter()
            .zip(&self.test.by_member)
            .filter_map(|(name, stat)| Some((name.as_str(), stat.as_ref()?)))
    }

    fn verdict(&self) -> String {
        let level = percent(self.level);
        let count = self.counted_members().count();
        let against: Vec<&str> = self
            .counted_members()
            .filter(|(_, stat)| stat.rejects(self.level))
            .map(|(name, _)| name)
            .collect();
        match (self.test.joint.rejects(self.level), against.len()) {
            (false, _) => format!(
                "The restriction is not rejected at {level} for the {} that it binds.",
                counted(count, "member")
            ),
            (true, 0) => {
                format!("The restriction is rejected at {level}, though for no member alone.")
            }
            (true, rejected) => format!(
                "The restriction is rejected at {level}. It fails for {rejected} of the {count} \
                 members that it binds: {}.",
                some_of(against, 12)
            ),
        }
    }
}

impl Outcome for PatternTest {
    fn type_name(&self) -> &'static str {
        "PatternTest"
    }

    fn fields(&self) -> Fields<'_> {
        let row = |(name, stat): (&str, &Stat)| {
            Value::record([
                ("member", name.into()),
                ("statistic", stat.statistic.into()),
                ("p", stat.p.into()),
            ])
        };
        fields![
            ..self.test.joint.fields(),
            restrictions: self.test.restrictions,
            by_member: Value::list(self.counted_members().map(row)),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let mut tests = TestTable::new();
        tests.add(
            format!("it holds for all ({})", counted(self.test.restrictions, "restriction")),
            &self.test.joint,
        );
        let mut members = Table::new(["member", "χ²", "p-value"])
            .captioned("Each member alone, with its own variance");
        members.rows_or_ends(self.source.names.len(), MOST_ROWS, |k| {
            let automatic = vec![Cell::Remark("holds automatically, given its unit roots".into())];
            (
                self.source.names[k].clone(),
                self.test.by_member[k].map_or(automatic, |stat| {
                    vec![Cell::ratio(stat.statistic), Cell::p_value(stat.p_value())]
                }),
            )
        });
        (self.source.report("Test of a seasonal pattern"))
            .fact("Restriction", &self.restriction)
            .fact("P-values", simulation_in_words(&self.test.joint))
            .table(tests.0)
            .table(members)
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        self.test.joint.summary()
    }
}
