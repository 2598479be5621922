//! The models with individual and with common dynamics (equation 7; section 3).

use std::slice::from_mut;

use super::member::{Member, Waves};
use super::pooled::{Random, pool};
use super::random_effects;
use super::stacked::Stack;
use crate::base::advice::{Advice, Hint};
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{counted, grouped, some_of};
use crate::data::Series;
use crate::methods::core::lags::Lags;
use crate::methods::core::sample::{
    common_span, require_length, require_overlap, require_random_part, require_seasons,
    require_several,
};
use crate::methods::core::stat::{Criterion, Stat};
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::hypotheses::decisions::{Bounds, RootDecision, decide_roots};
use crate::methods::hypotheses::unit_roots::{UnitRootOptions, test_hegy};
use crate::numeric::least_squares::LEAST_DEGREES_OF_FREEDOM;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::position_of_least;

const HEGY_REPS: usize = 2000;
const HEGY_LEVEL: f64 = 0.05;

#[derive(Debug, Clone)]
pub struct PanelOptions {
    /// Lags of the first difference.
    pub order: Lags,
    /// Zero the intercepts at each frequency where a unit root is found.
    pub restricts: bool,
    /// The decision on the roots of quarterly data uses so many lags.
    pub lags: usize,
    pub bounds: Bounds,
}

#[derive(Debug, Clone)]
pub struct Common {
    pub phi_se: Vec<f64>,
    pub sigma: f64,
    /// With random effects, the weight of the variation between members.
    pub theta: Option<f64>,
    /// The roots are decided for quarterly data, if the intercepts are restricted.
    pub decision: Option<RootDecision>,
    /// Members were cut to the dates that they share.
    pub was_cut: bool,
}

#[derive(Debug, Clone)]
pub struct PanelModel {
    /// With common dynamics, the largest automatic order is filled in.
    pub options: PanelOptions,
    pub members: Vec<Member>,
    /// Those that could not be used, and why.
    pub left_out: Vec<(String, Error)>,
    /// `None` with individual dynamics.
    pub common: Option<Common>,
    /// With individual dynamics and random effects, the weight of the variation between members.
    pub individual_theta: Option<f64>,
    pub cautions: Vec<String>,
}

fn needed(y: &Series, order: usize) -> usize {
    1 + 2 * order + y.frequency() + LEAST_DEGREES_OF_FREEDOM
}

fn usable(y: &Series, order: Lags) -> Result<Member> {
    y.require_no_gaps()?;
    let method = format!("a {} member of order {}", y.calendar().adjective(), order.most());
    require_length(
        y,
        needed(y, order.most()),
        &method,
        [Advice::LOWER_ORDER.down_to(0).than(order.most()), Advice::plain("leave the member out")],
    )?;
    require_random_part(y)?;
    Ok(Member::new(y))
}

/// The usual largest order, lowered until half the rows are residual degrees of freedom.
fn most_lags(y: &Series) -> usize {
    (0..=Lags::usual_most(y.len()))
        .rfind(|&order| y.len() > order + 2 * (order + y.frequency()).max(LEAST_DEGREES_OF_FREEDOM))
        .unwrap_or(0)
}

/// The seasonal roots that the members share, and for quarters the decision that found them. Other
/// frequencies take the HEGY test of each member, combined by Fisher's method.
fn find_roots(
    series: &[Series],
    options: &PanelOptions,
    engine: &Engine,
) -> Result<(Vec<usize>, Option<RootDecision>)> {
    if series[0].frequency() == 4 {
        let decision = decide_roots(series, options.lags, &options.bounds, engine)?;
        return Ok((decision.unit_roots(), Some(decision)));
    }
    let lags = Lags::Auto { max: None, criterion: Criterion::Aic };
    let hegy = UnitRootOptions::plain(
        lags,
        Terms::new(Presence::BySeason, Presence::Common),
        HEGY_REPS,
        HEGY_LEVEL,
    );
    let test =
        |(): &mut (), k: usize| Ok(test_hegy(&series[k], &hegy, engine)?.by_frequency().to_vec());
    let tests = engine.try_map("testing the members' roots", series.len(), || (), test)?;
    let has_root = |&cycles: &usize| {
        let evidence = tests.iter().map(|by_frequency| -2.0 * by_frequency[cycles].p.ln()).sum();
        !Stat::chi_squared(evidence, 2 * tests.len()).rejects(HEGY_LEVEL)
    };
    Ok(((1..=series[0].frequency() / 2).filter(has_root).collect(), None))
}

/// Gives the members one order and their equations, and the standard errors of the lags.
fn estimate(members: &mut [Member], order: Lags, has_random_effects: bool) -> Result<Common> {
    let values: usize = members.iter().map(|member| member.series.len()).sum();
    if values * (members[0].series.frequency() + order.most()) > limits::CELLS {
        bail!(
            "the regression would hold more than the limit of {} values", grouped(limits::CELLS);
            [
                Advice::plain("use fewer members"),
                Advice::plain("use a shorter sample"),
                Advice::LOWER_ORDER.down_to(0),
            ]
        );
    }
    let waves = Waves::new(members);
    members.iter_mut().for_each(|member| member.order = order.most());
    if let Lags::Auto { criterion, .. } = order {
        let stack = Stack::unrestricted(members, &waves, true);
        let all = stack.decompose()?;
        let nested = all.nested_rss().map_err(|failure| stack.explain(failure))?;
        let best = position_of_least(
            nested
                .iter()
                .enumerate()
                .map(|(lags, &rss)| criterion.of_regression(rss, all.rows(), lags)),
        );
        members.iter_mut().for_each(|member| member.order = best);
    }
    let stack = Stack::unrestricted(members, &waves, true);
    let mut fit = stack.fit()?;
    let (theta, variance) = match has_random_effects {
        true => {
            random_effects::reweight(&mut fit).map(|(theta, variance)| (Some(theta), variance))?
        }
        false => (None, fit.variance()),
    };
    let equations = stack.equations(&fit);
    members.iter_mut().zip(equations).for_each(|(member, equation)| member.equation = equation);
    let phi_se = fit.common_factor.row_iter().map(|row| row.norm() * variance.sqrt()).collect();
    Ok(Common { phi_se, sigma: variance.sqrt(), theta, decision: None, was_cut: false })
}

fn require_panel(series: &[Series]) -> Result<()> {
    require_several(series, "a panel model")?;
    require_seasons(&series[0], "a panel model")
}

/// Each member has its own order, dynamics and roots. One that cannot be used is left out.
pub fn panel_individual(
    series: &[Series],
    options: &PanelOptions,
    engine: &Engine,
) -> Result<PanelModel> {
    require_panel(series)?;
    let fit_member = |k: usize| {
        let mut member = usable(&series[k], options.order)?;
        let mut caution = None;
        if options.restricts {
            let (roots, decision) = find_roots(&series[k..=k], options, engine)?;
            (member.roots, member.t_ratios) =
                (roots, decision.as_ref().map(|decision| decision.t_ratios));
            caution = decision.and_then(|decision| decision.caution);
        }
        estimate(from_mut(&mut member), options.order.up_to(|| most_lags(&series[k])), false)?;
        Ok((member, caution))
    };
    let outcomes = engine.try_map(
        "fitting the members",
        series.len(),
        || (),
        |(), k| Error::tolerate(fit_member(k)),
    )?;
    let mut members = Vec::new();
    let mut left_out = Vec::new();
    let mut caution = None;
    for (y, outcome) in series.iter().zip(outcomes) {
        match outcome {
            Ok((member, member_caution)) => {
                members.push(member);
                caution = caution.or(member_caution);
            }
            Err(reason) => left_out.push((y.name().to_string(), reason)),
        }
    }
    if members.len() < 2 {
        return Err(left_out.swap_remove(0).1.within("fewer than two members can be used"));
    }
    let cautions = caution.into_iter().chain(scant_overlap(&members)).collect();
    Ok(PanelModel {
        options: options.clone(),
        members,
        left_out,
        common: None,
        individual_theta: None,
        cautions,
    })
}

/// With fixed effects this is least squares with seasonal dummies (LSSD), and each member keeps
/// its own span. Random effects need one span.
pub fn panel_common(
    series: &[Series],
    options: &PanelOptions,
    has_random_effects: bool,
    engine: &Engine,
) -> Result<PanelModel> {
    require_panel(series)?;
    let was_cut = has_random_effects && series.iter().any(|y| y.indices() != series[0].indices());
    let members_of = |series: &[Series]| -> Result<Vec<Member>> {
        let (members, faults): (Vec<_>, Vec<_>) = series
            .iter()
            .map(|y| (y, usable(y, options.order)))
            .partition(|(_, member)| member.is_ok());
        match &faults[..] {
            [(_, Err(first)), _, ..] => {
                let names = some_of(faults.iter().map(|(y, _)| y.name()), 10);
                let keep_others = Advice::plain(format!(
                    "keep the others, as in `d[[n for n in names(d) if n != \"{}\"]]`",
                    faults[0].0.name()
                ));
                let remedies = std::iter::once(keep_others).chain(first.advice().iter().cloned());
                Err(Error::new(format!("{names} cannot be used; the first because {first}"))
                    .advise(remedies.collect::<Hint>()))
            }
            _ => faults.into_iter().chain(members).map(|(_, member)| member).collect(),
        }
    };
    if was_cut {
        require_overlap(
            series,
            needed(&series[0], options.order.most()),
            "a model with random effects",
        )?;
    }
    let series = if was_cut { common_span(series)? } else { series.to_vec() };
    let mut members = members_of(&series)?;
    let mut decision = None;
    if options.restricts {
        let roots;
        (roots, decision) = find_roots(&series, options, engine)?;
        members.iter_mut().for_each(|member| member.roots = roots.clone());
    }
    let order = options.order.up_to(|| series.iter().map(most_lags).min().unwrap_or(0));
    let common = estimate(&mut members, order, has_random_effects)?;
    let caution = decision.as_ref().and_then(|decision| decision.caution.clone());
    Ok(PanelModel {
        options: PanelOptions { order, ..options.clone() },
        cautions: caution.into_iter().chain(scant_overlap(&members)).collect(),
        members,
        left_out: Vec::new(),
        individual_theta: None,
        common: Some(Common { decision, was_cut, ..common }),
    })
}

/// Members that share under two years are compared across different times.
fn scant_overlap(members: &[Member]) -> Option<String> {
    let series = || members.iter().map(|member| &member.series);
    let latest = series().max_by_key(|y| y.indices().start)?;
    let earliest = series().min_by_key(|y| y.indices().end)?;
    let shared = (earliest.indices().end - latest.indices().start).max(0) as usize;
    (shared < (2 * latest.frequency()).min(latest.len()).min(earliest.len())).then(|| {
        format!(
            "{} ({}) and {} ({}) overlap in only {}; each is used over its own span, so a \
             difference between them may be a change over time",
            earliest.name(),
            earliest.span(),
            latest.name(),
            latest.span(),
            counted(shared, "observation")
        )
    })
}

impl PanelModel {
    /// Estimates individual dynamics again at the same orders, with the intercepts as random effects.
    pub fn with_random_effects(mut self, engine: &Engine) -> Result<Self> {
        let pooled = pool(&self.members, Random::AllIntercepts, false, engine)?;
        self.members
            .iter_mut()
            .zip(pooled.equations)
            .for_each(|(member, equation)| member.equation = equation);
        Ok(Self { individual_theta: Some(pooled.theta), ..self })
    }

    pub fn rows(&self) -> usize {
        self.members.iter().map(Member::rows).sum()
    }

    /// For each member, the seasonal frequencies at which the rule finds a unit root although its
    /// intercepts there are free.
    pub fn unrestricted_roots(&self, engine: &Engine) -> Result<Vec<Vec<usize>>> {
        let series: Vec<Series> = self.members.iter().map(|member| member.series.clone()).collect();
        let roots_of =
            |some: &[Series]| find_roots(some, &self.options, engine).map(|(roots, _)| roots);
        match (self.options.restricts, &self.common) {
            (true, _) => Ok(vec![Vec::new(); series.len()]),
            (false, Some(_)) => Ok(vec![roots_of(&series)?; series.len()]),
            (false, None) => series.chunks(1).map(roots_of).collect(),
        }
    }
}
