//! One seasonal pattern for all members, around which their own intercepts are random effects: in every
//! season (equations 8 to 14), or only in their mean (equations 17 and 18).
//!
//! Generalised least squares takes a share 1 − √θ of each member's own fit on its random waves out of all its
//! columns. Members may differ in their rows n, so θ = 1/(1 + τn), and τ maximises the likelihood.

use super::PanelModel;
use super::member::{Equation, Member, Waves};
use crate::base::error::{Error, Result};
use crate::numeric::Matrix;
use crate::numeric::dense::{add_scaled, orthonormalise, project_out};
use crate::numeric::least_squares::{Design, Fit};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::optimise::line_search::least_in_interval;
use crate::numeric::summary::{demeaned, mean};

/// The search is over ln θ at the mean number of rows, from this up to 0.
const LOWEST_LOG_THETA: f64 = -25.0;
const GRID_POINTS: usize = 26;
const TOLERANCE: f64 = 1e-7;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Random {
    AllIntercepts,
    MeanOnly,
}

#[derive(Debug, Clone)]
pub struct PooledPattern {
    /// For each season.
    pub intercepts: Vec<f64>,
    /// These are the standard errors of the intercepts less their mean.
    pub pattern_se: Vec<f64>,
    /// For a member with the mean number of rows. At 1 the members' effects are all zero.
    pub theta: f64,
    pub sigma: f64,
    /// For each member, with its intercepts as best predicted.
    pub equations: Vec<Equation>,
}

/// One member's lags, then each shared wave, then its left side.
struct Columns {
    whole: Vec<Vec<f64>>,
    /// Net of the random waves.
    within: Vec<Vec<f64>>,
    random_waves: usize,
    lags: usize,
}

impl Columns {
    fn new(member: &Member, waves: &Waves, shared: &[usize], random: Random) -> Result<Self> {
        let free_waves = waves.of(member);
        let wave = |number: &usize| match free_waves.contains(number) {
            true => waves.all[*number].column(member).to_vec(),
            false => vec![0.0; member.rows()],
        };
        let random = if random == Random::MeanOnly { &free_waves[..1] } else { &free_waves[..] };
        let mut basis: Vec<f64> = random.iter().flat_map(wave).collect();
        if !orthonormalise(&mut basis, member.rows()) {
            return Err(Error::internal("a member has fewer rows than seasons"));
        }
        let lags = (1..=member.order).map(|lag| member.lagged(lag).to_vec());
        let whole: Vec<Vec<f64>> =
            lags.chain(shared.iter().map(wave)).chain([member.lagged(0).to_vec()]).collect();
        let mut within = whole.clone();
        within.iter_mut().for_each(|column| project_out(&basis, column));
        Ok(Self { whole, within, random_waves: random.len(), lags: member.order })
    }

    fn theta(&self, tau: f64) -> f64 {
        1.0 / (1.0 + tau * self.whole[0].len() as f64)
    }

    fn weighted(&self, tau: f64) -> Vec<Vec<f64>> {
        let share = self.theta(tau).sqrt();
        let mix = |(whole, within): (&Vec<f64>, &Vec<f64>)| {
            whole
                .iter()
                .zip(within)
                .map(|(whole, within)| within + share * (whole - within))
                .collect()
        };
        self.whole.iter().zip(&self.within).map(mix).collect()
    }
}

/// The common coefficients are any shared lags and then the waves.
fn regress(members: &[Columns], tau: f64, shares_dynamics: bool) -> Result<Fit> {
    let weighted: Vec<Vec<Vec<f64>>> = members.iter().map(|part| part.weighted(tau)).collect();
    let zeros = vec![0.0; weighted.iter().map(|part| part[0].len()).max().unwrap_or(0)];
    let most_lags = members.iter().map(|part| part.lags).max().unwrap_or(0);
    let mut parts = Vec::new();
    for (columns, member) in weighted.iter().zip(members) {
        let mut part = Design::of_last(columns);
        if !shares_dynamics {
            part.by_season = part.common.drain(..member.lags).collect();
            part.by_season.resize(most_lags, &zeros);
        }
        parts.push(part);
    }
    Ok(Design::decompose_stacked(&parts)?.fit(None)?)
}

pub(super) fn pool(
    members: &[Member],
    random: Random,
    shares_dynamics: bool,
    engine: &Engine,
) -> Result<PooledPattern> {
    let waves = Waves::new(members);
    let seasons = members[0].series.frequency();
    let shared: Vec<usize> = (0..seasons)
        .filter(|wave| members.iter().any(|part| !part.roots.contains(&wave.div_ceil(2))))
        .collect();
    let rows: Vec<f64> = members.iter().map(|part| part.rows() as f64).collect();
    let widest = members.iter().map(|part| part.order).max().unwrap_or(0) + seasons + 1;
    engine.budget().require(4 * widest * rows.iter().sum::<f64>() as usize * size_of::<f64>())?;
    let columns = members
        .iter()
        .map(|member| Columns::new(member, &waves, &shared, random))
        .collect::<Result<Vec<_>>>()?;

    let tau_at = |log_theta: f64| (-log_theta).exp_m1().max(0.0) / mean(&rows);
    let deviance = |log_theta: f64| {
        engine.check_interrupt()?;
        let tau = tau_at(log_theta);
        let fit = regress(&columns, tau_at(log_theta), shares_dynamics)?;
        Ok(fit.rows as f64 * fit.rss.ln()
            - columns
                .iter()
                .map(|part| part.random_waves as f64 * part.theta(tau).ln())
                .sum::<f64>())
    };
    let log_theta =
        least_in_interval([LOWEST_LOG_THETA, 0.0], GRID_POINTS, TOLERANCE, deviance)?.at;
    let tau = tau_at(log_theta);
    let fit = regress(&columns, tau_at(log_theta), shares_dynamics)?;

    let (shared_lags, coefficients) = fit.common.split_at(fit.common.len() - shared.len());
    let sum_of_waves = |is_included: &dyn Fn(usize) -> bool| {
        let mut intercepts = vec![0.0; seasons];
        for (&wave, &coefficient) in
            shared.iter().zip(coefficients).filter(|(wave, _)| is_included(**wave))
        {
            add_scaled(&mut intercepts, coefficient, waves.all[wave].values());
        }
        intercepts
    };
    let equation = |(place, member): (usize, &Member)| {
        let own_waves = waves.of(member);
        let mut member = member.clone();
        let phi = [shared_lags, &fit.seasons[place].coefficients].concat();
        member.equation =
            Equation { phi, intercepts: sum_of_waves(&|wave| own_waves.contains(&wave)) };
        // The best prediction of a member's effect is a share 1 − θ of its own fit to what is left.
        let errors = member.errors();
        let random_waves = &own_waves[..columns[place].random_waves];
        let effect = Design::plain(
            random_waves.iter().map(|&wave| waves.all[wave].column(&member)).collect(),
            &errors,
        )
        .fit()?;
        for (&wave, coefficient) in random_waves.iter().zip(effect.common) {
            add_scaled(
                &mut member.equation.intercepts,
                (1.0 - columns[place].theta(tau)) * coefficient,
                waves.all[wave].values(),
            );
        }
        Ok(member.equation)
    };
    let seasonal = Matrix::from_fn(seasons, shared.len(), |season, place| {
        if place == 0 { 0.0 } else { waves.all[shared[place]].values()[season] }
    });
    let factor =
        seasonal * fit.common_factor.rows(shared_lags.len(), shared.len()) * fit.variance().sqrt();
    Ok(PooledPattern {
        intercepts: sum_of_waves(&|_| true),
        pattern_se: factor.row_iter().map(|row| row.norm()).collect(),
        theta: log_theta.exp().min(1.0),
        sigma: fit.variance().sqrt(),
        equations: members.iter().enumerate().map(equation).collect::<Result<_>>()?,
    })
}

/// With the model's orders and roots, and each member's mean growth as a random effect.
pub fn pooled_pattern(model: &PanelModel, engine: &Engine) -> Result<PooledPattern> {
    pool(&model.members, Random::MeanOnly, model.common.is_some(), engine)
}

impl PooledPattern {
    pub fn pattern(&self) -> Vec<f64> {
        demeaned(&self.intercepts)
    }
}
