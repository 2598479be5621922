//! `periodic_lq`.

use super::periodic::{first_index, moduli_in_words};
use super::{Arguments, Native};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::{counted, grouped, listed, some_of};
use crate::data::{Calendar, Label, Panel, Series};
use crate::methods::linear_quadratic::{Season, Solution, solve};
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::general;
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub const NATIVES: &[Native] = &[("periodic_lq", adapter)];

/// Rules that differ by less than this share of their size are the same.
const SAME_RULE: f64 = 1e-9;
const MOST_DRAWN: usize = 12;

pub struct PeriodicLq {
    solution: Solution,
    /// Of the states and then of the controls.
    names: Vec<String>,
    initial: Vec<f64>,
    calendar: Calendar,
    start: i64,
}

/// One matrix, or one for each season. `none` gives no matrix.
fn matrices(args: &Arguments, name: &str) -> Result<Vec<Matrix>> {
    Ok(match args.get::<&Value>(name)? {
        Value::Matrix(one) => vec![(**one).clone()],
        Value::Choice(_) => Vec::new(),
        each => match each.get::<Vec<&Matrix>>()? {
            none if none.is_empty() => bail!("`{name}` needs at least one matrix"),
            each => each.into_iter().cloned().collect(),
        },
    })
}

fn seasons(args: &Arguments) -> Result<Vec<Season>> {
    let mut longest = 1;
    for name in ["a", "b", "q", "r", "n", "c"] {
        longest = longest.max(matrices(args, name)?.len());
    }
    let count = args.optional_count("frequency", 1..=limits::FREQUENCY)?.unwrap_or(longest);
    let (states, controls) = (matrices(args, "a")?[0].nrows(), matrices(args, "b")?[0].ncols());
    let shocks = matrices(args, "c")?.first().map_or(1, Matrix::ncols);
    if states + controls + shocks > limits::STATES {
        bail!(
            "the problem is past the limit of {} states, controls and shocks together",
            limits::STATES
        );
    }
    args.budget().require(8 * count * (states + controls + shocks).pow(2) * size_of::<f64>())?;

    let by_season = |name: &str, (rows, columns): (usize, usize)| {
        let given = matrices(args, name)?;
        if let Some(odd) = given.iter().find(|own| own.shape() != (rows, columns)) {
            bail!(
                "`{name}` must be {rows} by {columns}, but is {} by {}", odd.nrows(), odd.ncols();
                "`a` gives {}, and `b` gives {}", counted(states, "state"), counted(controls, "control")
            );
        }
        if given.iter().flatten().any(|value| value.is_nan()) {
            bail!("`{name}` must have no missing values");
        }
        match given.len() {
            0 => Ok(vec![Matrix::zeros(rows, columns); count]),
            1 => Ok(vec![given[0].clone(); count]),
            length if length == count => Ok(given),
            length => bail!(
                "`{name}` needs one matrix, or one for each of the {count} seasons, but has {length}"
            ),
        }
    };
    let (a, q) = (by_season("a", (states, states))?, by_season("q", (states, states))?);
    let (b, n) = (by_season("b", (states, controls))?, by_season("n", (states, controls))?);
    let (r, c) = (by_season("r", (controls, controls))?, by_season("c", (states, shocks))?);
    let season = |s: usize| Season {
        a: a[s].clone(),
        b: b[s].clone(),
        c: c[s].clone(),
        q: q[s].clone(),
        r: r[s].clone(),
        n: n[s].clone(),
    };
    Ok((0..count).map(season).collect())
}

fn adapter(args: &Arguments) -> Result<Value> {
    let (seasons, discount) = (seasons(args)?, args.get::<f64>("beta")?);
    let (states, controls) = seasons[0].b.shape();
    if !(discount > 0.0 && discount <= 1.0) {
        bail!(
            "`beta` is the discount factor for one period, above 0 and at most 1, not {}",
            Value::Number(discount)
        );
    }
    let numbered_names =
        |letter: char, count: usize| (1..=count).map(move |number| format!("{letter}{number}"));
    let names: Vec<String> = match args.get::<Option<Vec<&str>>>("names")? {
        None => numbered_names('x', states).chain(numbered_names('u', controls)).collect(),
        Some(given) if given.len() == states + controls => {
            given.into_iter().map(String::from).collect()
        }
        Some(given) => bail!(
            "`names` needs one for each of {} and then of {}, but has {}",
            counted(states, "state"),
            counted(controls, "control"),
            given.len()
        ),
    };
    let initial = args.get::<Option<Vec<f64>>>("initial")?.unwrap_or(vec![0.0; states]);
    if initial.len() != states || initial.iter().any(|value| value.is_nan()) {
        bail!("`initial` needs a number for each of {}", counted(states, "state"));
    }
    let (calendar, start) = first_index(args, seasons.len())?;
    Ok(PeriodicLq {
        solution: solve(seasons, discount, args.engine())?,
        names,
        initial,
        calendar,
        start,
    }
    .into())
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
            rules.iter().any(|own| {
                (own.column(*state) - rules[0].column(*state)).amax() > SAME_RULE * own.amax()
            })
        };
        let periodic =
            some_of((0..self.states().len()).filter(differs).map(|state| &self.states()[state]), 8);
        match periodic.is_empty() {
            true => {
                "The rule is the same in every season. `simulate` draws from the solution.".into()
            }
            false => format!(
                "The response to {periodic} changes with the season. `simulate` draws from the solution."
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
