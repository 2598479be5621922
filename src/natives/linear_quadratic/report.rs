//! The fields, report and plot of a periodic linear-quadratic problem.

use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::{counted, grouped, listed, some_of};
use crate::data::{Calendar, Label, Panel, Series};
use crate::methods::models::linear_quadratic::Solution;
use crate::natives::Arguments;
use crate::natives::periodic::moduli_in_words;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::general;
use crate::value::{Fields, Outcome, Summary, fields};

/// Rules that differ by less than this share of their size are the same.
const SAME_RULE: f64 = 1e-9;

const MOST_DRAWN: usize = 12;

pub struct PeriodicLq {
    pub(super) solution: Solution,
    /// The names of the states come before those of the controls.
    pub(super) names: Vec<String>,
    pub(super) initial: Vec<f64>,
    pub(super) calendar: Calendar,
    pub(super) start: i64,
}

impl PeriodicLq {
    pub fn simulate(&self, length: usize, args: &Arguments) -> Result<Panel> {
        if length * self.names.len() > limits::CELLS {
            bail!(
                "{} series of {length} periods are past the limit of {} values",
                self.names.len(),
                grouped(limits::CELLS)
            );
        }
        args.budget().require(2 * length * self.names.len() * size_of::<f64>())?;
        let paths = self.solution.simulate(
            &self.initial,
            self.calendar.season(self.start),
            length,
            &mut args.stream(),
        )?;
        let series =
            self.names.iter().zip(paths).map(|(name, path)| {
                Series::new(Label::new(name), self.calendar, self.start, &path)
            });
        Panel::new(series.collect::<Result<_>>()?)
    }

    fn states(&self) -> &[String] {
        &self.names[..self.initial.len()]
    }

    fn controls(&self) -> &[String] {
        &self.names[self.initial.len()..]
    }

    fn rule_table(&self, control: usize) -> Table {
        let mut table = Table::new([String::new()].iter().chain(self.states())).captioned(format!(
            "The rule for {}: its weight on each state, which is −F",
            self.controls()[control]
        ));
        for (name, rule) in self.calendar.season_names().into_iter().zip(&self.solution.rules) {
            table.row(name, rule.row(control).iter().map(|weight| Cell::value(0.0 - weight)));
        }
        table
    }

    fn conclusion(&self) -> String {
        let rules = &self.solution.rules;
        let differs = |state: &usize| {
            rules.iter().any(|rule| {
                (rule.column(*state) - rules[0].column(*state)).amax() > SAME_RULE * rule.amax()
            })
        };
        let periodic =
            some_of((0..self.states().len()).filter(differs).map(|state| &self.states()[state]), 8);
        match periodic.is_empty() {
            true => {
                "The rule is the same in every season. `simulate` draws from the solution.".into()
            }
            false => format!(
                "The response to {periodic} changes with the season. `simulate` draws from the \
                 solution."
            ),
        }
    }
}

impl Outcome for PeriodicLq {
    fn type_name(&self) -> &'static str {
        "PeriodicLq"
    }

    fn fields(&self) -> Fields<'_> {
        let solution = &self.solution;
        fields![
            rules: solution.rules.clone(),
            values: solution.values.clone(),
            transitions: solution.transitions(),
            root_moduli: solution.root_moduli.clone(),
            names: self.names.clone(),
        ]
    }

    fn document(&self) -> Document {
        let size = [
            (self.states().len(), "state"),
            (self.controls().len(), "control"),
            (self.calendar.frequency(), "season"),
        ]
        .map(|(count, noun)| counted(count, noun));
        let report = Document::titled("Periodic linear-quadratic problem")
            .fact(
                "Problem",
                format!(
                    "{}, with a discount factor of {}",
                    listed(size, "and"),
                    general(self.solution.discount)
                ),
            )
            .fact("Roots", format!("over a year, {}", moduli_in_words(&self.solution.root_moduli)));
        (0..self.controls().len())
            .fold(report, |report, control| report.table(self.rule_table(control)))
            .conclusion(self.conclusion())
    }

    fn summary(&self) -> Summary {
        Summary::new("Periodic linear-quadratic problems")
            .cell("states", Cell::count(self.states().len()))
            .cell("controls", Cell::count(self.controls().len()))
            .cell("largest root", Cell::ratio(self.solution.root_moduli[0]))
    }

    fn figure(&self) -> Result<Figure> {
        let chart = |(control, state): (usize, usize)| {
            Chart::new(Axis::Categories(self.calendar.season_names()))
                .titled(format!("{} on {}", self.controls()[control], self.states()[state]))
                .draw(
                    Mark::Stems(numbered(
                        0,
                        self.solution.rules.iter().map(|rule| -rule[(control, state)]),
                    )),
                    Ink::MAIN,
                )
        };
        let pairs = (0..self.controls().len())
            .flat_map(|control| (0..self.states().len()).map(move |state| (control, state)));
        Ok(Figure {
            title: "The rules through the year".into(),
            name: "rules".into(),
            charts: pairs.take(MOST_DRAWN).map(chart).collect(),
        })
    }
}
