//! The sequence of tests for periodic unit roots (Boswijk, Franses and Haldrup 1997).

use super::null::{self, Restriction, signed_root};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::Presence;
use crate::methods::models::periodic::Par;
use crate::methods::models::periodic::root_search::{best_nonperiodic, nonperiodic_solutions};
use crate::methods::models::periodic::trend_cost::TrendRestriction;
use crate::methods::models::periodic::trend_search::{
    RestrictedTrends, TrendSearch, scaled_for_search,
};
use crate::methods::models::periodic::unit_roots::{LagEstimates, Restricted};
use crate::numeric::monte_carlo::Engine;

/// The tests of the kind of root and trend get this share of the replications, and at least so many.
const FURTHER_REPS_DIVISOR: usize = 4;
const FEWEST_FURTHER_REPS: usize = 199;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Stationary,
    Integrated,
    RootMinusOne,
    PeriodicallyIntegrated,
    MultipleRoots,
    SeasonallyIntegrated,
}

impl Class {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stationary => "stationary",
            Self::Integrated => "integrated",
            Self::RootMinusOne => "root_minus_one",
            Self::PeriodicallyIntegrated => "periodically_integrated",
            Self::MultipleRoots => "multiple_roots",
            Self::SeasonallyIntegrated => "seasonally_integrated",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scope {
    Whole,
    /// Without the test for a common trend, which is slow, and decides neither the class nor the growth.
    Decisions,
}

/// A test that does not apply holds the reason.
#[derive(Debug, Clone)]
pub struct Integration {
    /// For 1, 2, … unit roots, each against the unrestricted model.
    pub likelihood_ratios: Vec<Stat>,
    pub tau: Stat,
    pub alpha: Vec<f64>,
    /// These five are against the model with one root.
    pub root_one: Result<Stat>,
    /// `root_one` with a simulated p-value, which decides the class.
    pub simulated_root_one: Result<Stat>,
    pub root_minus_one: Result<Stat>,
    pub no_quadratic_trend: Result<Stat>,
    pub common_trend: Result<Stat>,
    /// With several roots: that they are ordinary ones, at these cycles a year.
    pub nonperiodic_roots: Result<(Stat, Vec<usize>)>,
    pub unit_roots: usize,
    pub class: Class,
    pub level: f64,
    /// The numbers of roots whose restricted fit was too explosive to simulate from.
    pub simplified_nulls: Vec<usize>,
}

pub fn test_periodic_integration(
    par: &Par,
    reps: usize,
    level: f64,
    scope: Scope,
    engine: &Engine,
) -> Result<Integration> {
    let estimates = par.lag_estimates()?;
    let seasons = estimates.dynamics.seasons();
    let models = estimates.best_models(engine)?;
    let nulls = models
        .iter()
        .map(|model| null::simulate(par, &estimates, model, reps, engine))
        .collect::<Result<Vec<_>>>()?;
    let likelihood_ratios: Vec<Stat> = models
        .iter()
        .zip(&nulls)
        .map(|(model, null)| {
            null.likelihood_ratio.test(estimates.likelihood_ratio(model.cost, 0.0))
        })
        .collect();
    let tau =
        nulls[0].tau.test(signed_root(likelihood_ratios[0].statistic, par.model.root_moduli[0]));

    let one_root = &models[0];
    let against_one_root =
        |cost: f64, df| Stat::chi_squared(estimates.likelihood_ratio(cost, one_root.cost), df);
    let unreachable = || Error::new("no model of this order has such roots");
    let ordinary_root = |cycles| {
        let restricted = estimates
            .restrict_to(&nonperiodic_solutions(&[cycles], seasons))
            .ok_or_else(unreachable)?;
        Ok(against_one_root(restricted.cost, seasons - 1))
    };
    let root_one: Result<Stat> = ordinary_root(0);
    let root_minus_one = match seasons % 2 {
        0 => ordinary_root(seasons / 2),
        _ => Err(Error::new("an odd number of seasons has no root at −1")),
    };
    let further_reps = (reps / FURTHER_REPS_DIVISOR)
        .max(reps.min(FEWEST_FURTHER_REPS))
        .max(level.recip() as usize);
    let simulated_root_one =
        Error::tolerate(simulate_root_one(par, &estimates, one_root, further_reps, engine))?;
    let restrict_trends = |restriction| {
        Error::tolerate(match par.model.options.terms.trend {
            Presence::BySeason => TrendSearch::new(par, restriction, 1).best(one_root, engine),
            _ => Err(Error::new("the model has no seasonal trends").advise(Advice::plain(
                "fit it with a trend in each season, as in `par y with \
                                 seasonal_trend`",
            ))),
        })
    };
    let no_quadratic_trend = restrict_trends(TrendRestriction::NoQuadraticTrend)?
        .map(|fit| against_one_root(fit.cost, 1));
    let with_common_trend = match scope {
        Scope::Whole => restrict_trends(TrendRestriction::CommonTrend)?,
        Scope::Decisions => Err(Error::new("it was not asked for")),
    };
    let common_trend = match with_common_trend {
        Ok(fit) => {
            let asymptotic = against_one_root(fit.cost, seasons);
            Ok(Error::tolerate(simulate_common_trend(
                par,
                fit,
                asymptotic.statistic,
                further_reps,
                engine,
            ))?
            .unwrap_or(asymptotic))
        }
        Err(reason) => Err(reason),
    };

    let is_kept = |&roots: &usize| {
        !(if roots == 1 { tau } else { likelihood_ratios[roots - 1] }).rejects(level)
    };
    let unit_roots = (1..=models.len()).rfind(is_kept).unwrap_or(0);
    let kept_p = |test: &Result<Stat>| {
        test.as_ref().ok().filter(|test| !test.rejects(level)).map(|test| test.p)
    };
    let class = match (
        unit_roots,
        kept_p(&simulated_root_one.clone().or(root_one.clone())),
        kept_p(&root_minus_one),
    ) {
        (0, ..) => Class::Stationary,
        (1, None, None) => Class::PeriodicallyIntegrated,
        (1, one, minus_one) if one >= minus_one => Class::Integrated,
        (1, ..) => Class::RootMinusOne,
        _ if unit_roots == seasons => Class::SeasonallyIntegrated,
        _ => Class::MultipleRoots,
    };
    let nonperiodic_roots = match class {
        Class::MultipleRoots => best_nonperiodic(&estimates, unit_roots)
            .ok_or_else(unreachable)
            .map(|(model, cycles)| {
                let ratio = estimates.likelihood_ratio(model.cost, models[unit_roots - 1].cost);
                (Stat::chi_squared(ratio, unit_roots * (seasons - unit_roots)), cycles)
            }),
        _ => Err(Error::new("it is tested only where the class is `multiple_roots`")),
    };
    Ok(Integration {
        tau,
        alpha: one_root.alpha(),
        root_one,
        root_minus_one,
        simulated_root_one,
        no_quadratic_trend,
        common_trend,
        nonperiodic_roots,
        unit_roots,
        class,
        level,
        simplified_nulls: (1..)
            .zip(&nulls)
            .filter(|(_, null)| null.is_simplified)
            .map(|(roots, _)| roots)
            .collect(),
        likelihood_ratios,
    })
}

fn simulate_root_one(
    par: &Par,
    estimates: &LagEstimates,
    one_root: &Restricted,
    reps: usize,
    engine: &Engine,
) -> Result<Stat> {
    let ones = nonperiodic_solutions(&[0], estimates.dynamics.seasons());
    let fit = estimates
        .restrict_to(&ones)
        .ok_or_else(|| Error::new("no model of this order has such roots"))?;
    let restriction = Restriction {
        name: "the root 1",
        dynamics: estimates.dynamics_of(&fit),
        solution: ones,
        likelihood_ratio: estimates.likelihood_ratio(fit.cost, one_root.cost),
        trends: None,
    };
    restriction.simulate(par, reps, engine)
}

/// Near the root 1 the data hardly tell the common slope from a drift, and χ² is far too cautious. The
/// statistic does not depend on the seasonal means or the slope, so the samples have none.
fn simulate_common_trend(
    par: &Par,
    fit: RestrictedTrends,
    likelihood_ratio: f64,
    reps: usize,
    engine: &Engine,
) -> Result<Stat> {
    let restriction = Restriction {
        name: "one trend",
        dynamics: fit.dynamics,
        solution: scaled_for_search(&fit.solutions),
        likelihood_ratio,
        trends: Some(TrendSearch::new(par, TrendRestriction::CommonTrend, 1)),
    };
    restriction.simulate(par, reps, engine)
}
