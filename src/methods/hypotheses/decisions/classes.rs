//! Kunst's classes of seasonality, the rules that choose among them, and their best bounds.

use std::sync::Arc;

use super::experiment::Experiment;
use super::regression::{QUARTERS, fewest_rows, require_draws};
use super::{Bounds, CLOSE, checked, pair, published, single};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::sample::require_simulable;
use crate::methods::core::stat::Stat;
use crate::numeric::Matrix;
use crate::numeric::lanes::vectorised;
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::thresholds::least_loss;

const USUAL_REPS_A_CLASS: usize = 10_000;
/// Draws that are kept for a plot.
const SHOWN_DRAWS: usize = 1500;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Class {
    /// Kunst's: whether there are seasonal unit roots, or for a pair the seasonal cointegrating
    /// rank; and whether there are seasonal intercepts.
    pub code: [usize; 2],
    pub name: &'static str,
}

const SINGLE_CLASSES: [Class; 3] = [
    Class { code: [0, 0], name: "nonseasonal" },
    Class { code: [1, 0], name: "stochastic" },
    Class { code: [0, 1], name: "deterministic" },
];

pub(super) const PAIR_CLASSES: [Class; 5] = [
    Class { code: [0, 0], name: "stochastic" },
    Class { code: [1, 0], name: "cointegrated" },
    Class { code: [2, 0], name: "nonseasonal" },
    Class { code: [1, 1], name: "cointegrated_deterministic" },
    Class { code: [2, 1], name: "deterministic" },
];

/// The sensitivity designs of section 5.3.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct PairPrior {
    /// Where the statistics find seasonal intercepts but no cointegration, believe the first.
    pub favours_deterministic: bool,
    pub has_cauchy_errors: bool,
    /// The share of processes that are cointegrated at frequency zero.
    pub cointegrated: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Design {
    pub lags: usize,
    /// `None` for one series.
    pub pair: Option<PairPrior>,
    /// In place of Kunst's: a row for each true class, a column for each decision.
    pub loss: Option<Matrix>,
}

impl Design {
    pub fn classes(&self) -> &'static [Class] {
        if self.pair.is_some() { &PAIR_CLASSES } else { &SINGLE_CLASSES }
    }

    pub fn series(&self) -> usize {
        1 + usize::from(self.pair.is_some())
    }

    /// The number of the class, given which statistics lie below their bounds.
    fn decide(&self, is_below: impl Fn(usize) -> bool) -> usize {
        match self.pair {
            None if is_below(0) => 1,
            None => 2 * usize::from(!is_below(1)),
            Some(prior) if is_below(1) => {
                3 * usize::from(prior.favours_deterministic && is_below(2))
            }
            Some(_) => 1 + usize::from(!is_below(0)) + 2 * usize::from(is_below(2)),
        }
    }

    /// By default equation 7, or 13 for a pair.
    pub fn losses(&self) -> Result<Matrix> {
        let classes = self.classes();
        let count = self.classes().len();
        let Some(loss) = &self.loss else {
            return Ok(Matrix::from_fn(count, count, |i, j| {
                let [first, second] =
                    [0, 1].map(|k| classes[i].code[k].abs_diff(classes[j].code[k]).pow(2));
                (if self.pair.is_some() { first + 4 * second } else { (first + second).pow(2) })
                    as f64
            }));
        };
        if loss.shape() != (count, count) {
            bail!(
                "`loss` must have {count} rows and {count} columns, not {} and {}",
                loss.nrows(),
                loss.ncols();
                "a row is the true class and a column the decision"
            );
        }
        if !loss.iter().all(|loss| (0.0..1e100).contains(loss))
            || loss.trace() > 0.0
            || loss.max() == 0.0
        {
            bail!(
                "`loss` must be zero on its diagonal, and elsewhere positive or zero, but not \
                 zero throughout";
                "a right decision costs nothing"
            );
        }
        Ok(loss.clone())
    }
}

#[derive(Debug, Clone)]
pub struct ClassBounds {
    pub design: Design,
    pub rows: usize,
    /// In all.
    pub reps: usize,
    pub bounds: Vec<f64>,
    pub losses: Matrix,
    /// The draws of each true class (row) that get each decision (column).
    pub confusion: Matrix,
    /// The first draws of each statistic, whose classes come in turn.
    pub draws: Vec<Vec<f64>>,
}

impl ClassBounds {
    /// The mean loss.
    pub fn risk(&self) -> f64 {
        self.confusion.dot(&self.losses) / self.reps as f64
    }
}

/// For regressions of so many rows.
pub fn class_bounds(
    design: &Design,
    rows: usize,
    reps: Option<usize>,
    engine: &Engine,
) -> Result<Arc<ClassBounds>> {
    let lags = design.lags;
    let classes = design.classes().len();
    let losses = design.losses()?;
    let reps = reps.unwrap_or(USUAL_REPS_A_CLASS * classes);
    let needed = fewest_rows(design.series(), lags);
    if rows < needed {
        bail!(
            "the rule with {} needs at least {needed} observations, not {rows}",
            counted(lags, "lag")
        );
    }
    require_simulable(rows * design.series())?;
    require_draws(reps, classes)?;
    let prior = design.pair.unwrap_or_default();
    let key = Key::new("class bounds").sizes([rows, classes]);
    let choices = [lags, reps, prior.favours_deterministic.into(), prior.has_cauchy_errors.into()];
    engine.shared(
        key.sizes(choices).numbers(losses.iter().chain([&prior.cointegrated])),
        3 * SHOWN_DRAWS,
        || {
            let experiment = Experiment { key, classes, draws: reps, values: rows };
            let mut draws = match design.pair {
                None => experiment.run(
                    engine,
                    || single::Kernel::new(rows, lags),
                    |kernel, classes, streams| vectorised!(kernel.run(classes, streams)),
                ),
                Some(prior) => experiment.run(
                    engine,
                    || pair::Kernel::new(rows, lags, prior),
                    |kernel, classes, streams| vectorised!(kernel.run(classes, streams)),
                ),
            }?;
            // The statistic that the rule looks at first must be the one that is swept.
            let first = design.series() - 1;
            let place = |k: usize| if k <= first { first - k } else { k };
            let by_sides = |class: usize| {
                std::array::from_fn(|below: usize| {
                    losses[(class, design.decide(|k| below >> place(k) & 1 == 1))]
                })
            };
            let truths: Vec<usize> = (0..reps).map(|draw| experiment.class_of(draw)).collect();
            draws.swap(0, first);
            let mut bounds = least_loss(
                &draws,
                &truths,
                &(0..classes).map(by_sides).collect::<Vec<_>>(),
                engine,
            )?;
            draws.swap(0, first);
            bounds.swap(0, first);
            let mut confusion = Matrix::zeros(classes, classes);
            for (draw, &truth) in truths.iter().enumerate() {
                confusion[(truth, design.decide(|k| draws[k][draw] < bounds[k]))] += 1.0;
            }
            let draws = draws.iter().map(|all| all[..reps.min(SHOWN_DRAWS)].to_vec()).collect();
            Ok(ClassBounds {
                design: design.clone(),
                rows,
                reps,
                bounds,
                losses: losses.clone(),
                confusion,
                draws,
            })
        },
    )
}

#[derive(Debug, Clone)]
pub struct Classification {
    pub series: Vec<Series>,
    pub design: Design,
    pub rows: usize,
    pub statistics: Vec<f64>,
    pub bounds: Vec<f64>,
    pub source: Bounds,
    pub simulated: Option<Arc<ClassBounds>>,
    /// Why published bounds may not suit this sample.
    pub caution: Option<String>,
    /// It tests the residuals, where one series is classified.
    pub ljung_box: Option<Stat>,
}

/// `series` must be as many as the design is for.
pub fn classify(
    series: &[Series],
    design: &Design,
    source: &Bounds,
    engine: &Engine,
) -> Result<Classification> {
    if series.len() != design.series() {
        bail!(
            "this rule is for exactly {} series, not {}", design.series(), series.len();
            "choose them, as in `d[[\"a\", \"b\"]]`"
        );
    }
    if design.loss.is_some() && !matches!(source, Bounds::Simulated(_)) {
        bail!(
            "a `loss` of your own takes effect only with simulated bounds";
            [Advice::option("bounds", "leave `bounds` out")]
        );
    }
    let (statistics, series, ljung_box) = match series {
        [y] => single::statistics_of(y, design.lags)
            .map(|(all, check)| (all, vec![y.clone()], check.ok())),
        _ => pair::statistics_of(series, design.lags).map(|(all, pair)| (all, pair, None)),
    }?;
    let rows = series[0].len() - QUARTERS - design.lags;
    let mut simulated = None;
    let mut caution = None;
    let bounds = match source {
        Bounds::Simulated(reps) => {
            simulated.insert(class_bounds(design, rows, *reps, engine)?).bounds.clone()
        }
        Bounds::Published => published::class_bounds(design, rows, &mut caution),
        Bounds::Given(given) => checked(given, statistics.len())?,
    };
    let design = design.clone();
    let source = source.clone();
    Ok(Classification {
        series,
        design,
        rows,
        statistics,
        bounds,
        source,
        simulated,
        caution,
        ljung_box,
    })
}

impl Classification {
    pub fn is_below(&self, k: usize) -> bool {
        self.statistics[k] < self.bounds[k]
    }

    /// c₃ is judged by its logarithm, since it is 1 where there is nothing to find.
    pub fn is_close(&self, k: usize) -> bool {
        let [statistic, bound] =
            [self.statistics[k], self.bounds[k]].map(|x| if k == 2 { x.ln() } else { x });
        (statistic - bound).abs() <= CLOSE * bound.abs()
    }

    pub fn class(&self) -> Class {
        self.design.classes()[self.design.decide(|k| self.is_below(k))]
    }

    /// The other classes that result if close statistics cross their bounds.
    pub fn rivals(&self) -> Vec<Class> {
        let crossing = |crossed: usize| {
            self.design.decide(|k| self.is_below(k) != (crossed >> k & 1 == 1 && self.is_close(k)))
        };
        let reached: Vec<usize> = (1..1 << self.statistics.len()).map(crossing).collect();
        let others = self
            .design
            .classes()
            .iter()
            .enumerate()
            .filter(|(number, class)| reached.contains(number) && **class != self.class());
        others.map(|(_, class)| *class).collect()
    }
}
