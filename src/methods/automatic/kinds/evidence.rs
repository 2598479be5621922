//! The marginal likelihood of each kind, averaged over its models.
//!
//! Every noise is tried with a fixed pattern and with two typical drifts. Only the best then get every drift, and the
//! periodic coefficients; what the others would add is negligible.

use super::design::{Design, Extent, Fitted};
use super::priors::{self, Drift, Noise};
use super::regression::log_sum;
use crate::numeric::monte_carlo::Engine;

const TYPICAL_DRIFTS: [Drift; 2] = [Drift::AllWaves(0.6), Drift::Airline(0.3)];
/// So many noises, for a fixed pattern and for each typical drift, go on to the other models.
const BEST_NOISES: usize = 5;
/// So many of the best drifting models are also tried with periodic coefficients.
const BEST_DRIFTING: usize = 4;

/// The logarithms of the prior times the marginal likelihood.
#[derive(Debug, Clone, Copy)]
pub struct Evidence {
    pub none: f64,
    pub fixed: f64,
    pub drifting: f64,
    pub periodic: f64,
    /// The part of that which belongs to models that revert to a trend.
    pub periodic_and_stationary: f64,
    /// The models that drift and are periodic.
    pub both: f64,
    /// For each of the prior's yearly movements, the logarithm of its likelihood over that of a fixed pattern.
    pub movements: [f64; priors::YEARLY_MOVEMENTS.len()],
    /// The standard deviation of the shocks under a fixed pattern, on the sample's scale.
    pub sigma: f64,
}

/// A model without periodic coefficients.
#[derive(Clone, Copy)]
struct Rated {
    noise: usize,
    drift: Drift,
    /// With the prior of its noise.
    log_evidence: f64,
    sigma: f64,
}

pub struct Contest<'a> {
    pub design: &'a Design,
    pub noises: &'a [Noise],
    pub weights: &'a [f64],
    pub engine: &'a Engine,
}

/// The mean over the periodic priors.
fn periodic_evidence(fitted: &Fitted, noise: &Noise) -> f64 {
    let spreads = priors::spreads(noise);
    log_sum(spreads.iter().map(|&spreads| fitted.with_spreads(spreads).log_evidence))
        - (spreads.len() as f64).ln()
}

impl Evidence {
    pub fn total(&self) -> f64 {
        log_sum([self.none, self.fixed, self.drifting, self.periodic, self.both])
    }

    /// With each marginal likelihood multiplied by exp(`offset`).
    pub fn moved_by(mut self, offset: f64) -> Self {
        for part in [
            &mut self.none,
            &mut self.fixed,
            &mut self.drifting,
            &mut self.periodic,
            &mut self.periodic_and_stationary,
            &mut self.both,
        ] {
            *part += offset;
        }
        self
    }
}

impl Contest<'_> {
    fn fit(&self, noise: usize, drift: Drift, extent: Extent) -> Option<Fitted> {
        self.engine.check_interrupt().ok()?;
        self.design.fit(&self.noises[noise], drift, extent, self.weights)
    }

    /// The best first.
    fn rate(&self, noises: impl IntoIterator<Item = usize>, drift: Drift) -> Vec<Rated> {
        let rate = |noise: usize| {
            let posterior = self.fit(noise, drift, Extent::Plain)?.plain;
            let log_evidence = posterior.log_evidence + self.noises[noise].prior.ln();
            Some(Rated { noise, drift, log_evidence, sigma: posterior.sigma })
        };
        let mut rated: Vec<Rated> = noises.into_iter().filter_map(rate).collect();
        rated.sort_by(|a, b| b.log_evidence.total_cmp(&a.log_evidence));
        rated
    }

    /// Every noise under a fixed pattern, and then under each typical drift.
    fn first_round(&self) -> Vec<Vec<Rated>> {
        [Drift::Absent]
            .into_iter()
            .chain(TYPICAL_DRIFTS)
            .map(|drift| self.rate(0..self.noises.len(), drift))
            .collect()
    }

    fn pure_autoregressions(&self) -> impl Iterator<Item = usize> {
        (0..self.noises.len()).filter(|&noise| self.noises[noise].ar.is_empty())
    }

    /// Those of the best model of a first round, in which the periodic autoregressions take part.
    pub fn best_residuals(&self) -> Option<Vec<f64>> {
        let mut models = Vec::new();
        for best in self.first_round().iter().filter_map(|rated| rated.first()) {
            let fitted = self.fit(best.noise, best.drift, Extent::Plain)?;
            models.push((fitted.plain.log_evidence, fitted.residuals(&fitted.plain)));
        }
        for noise in self.pure_autoregressions() {
            let fitted = self.fit(noise, Drift::Absent, Extent::Periodic)?;
            let posteriors = priors::spreads(&self.noises[noise])
                .iter()
                .map(|&spreads| fitted.with_spreads(spreads));
            models.extend(
                posteriors.map(|posterior| (posterior.log_evidence, fitted.residuals(&posterior))),
            );
        }
        models.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, residuals)| residuals)
    }

    /// `None` if no model can be fitted.
    pub fn evidence(&self) -> Option<Evidence> {
        let first_round = self.first_round();
        let total = |rated: &[Rated]| log_sum(rated.iter().map(|model| model.log_evidence));
        let fixed = total(&first_round[0]);
        let best_of = |rated: &Vec<Rated>| {
            rated.iter().take(BEST_NOISES).map(|model| model.noise).collect::<Vec<_>>()
        };
        let mut finalists: Vec<usize> =
            first_round.iter().flat_map(best_of).chain(self.pure_autoregressions()).collect();
        finalists.sort();
        finalists.dedup();

        let mut drifting: Vec<Rated> = Vec::new();
        let mut movements = Vec::new();
        for (drift, prior) in priors::drifts(self.design.seasons) {
            let rated = self.rate(finalists.iter().copied(), drift);
            movements.extend(matches!(drift, Drift::AllWaves(_)).then(|| total(&rated) - fixed));
            drifting.extend(
                rated
                    .iter()
                    .map(|model| Rated { log_evidence: model.log_evidence + prior.ln(), ..*model }),
            );
        }
        drifting.sort_by(|a, b| b.log_evidence.total_cmp(&a.log_evidence));

        let periodic_among = |noises: &[usize]| {
            log_sum(noises.iter().filter_map(|&noise| {
                let fitted = self.fit(noise, Drift::Absent, Extent::Periodic)?;
                let prior = priors::PERIODIC * self.noises[noise].prior;
                Some(periodic_evidence(&fitted, &self.noises[noise]) + prior.ln())
            }))
        };
        let (stationary, integrated): (Vec<usize>, Vec<usize>) =
            finalists.iter().partition(|&&noise| self.noises[noise].is_stationary());
        let periodic_and_stationary = periodic_among(&stationary);
        // What periodic coefficients gain in the best drifting models stands for what they gain in all.
        let best_drifting = &drifting[..drifting.len().min(BEST_DRIFTING)];
        let with_both = best_drifting.iter().filter_map(|model| {
            let fitted = self.fit(model.noise, model.drift, Extent::Periodic)?;
            Some(
                model.log_evidence + periodic_evidence(&fitted, &self.noises[model.noise])
                    - fitted.plain.log_evidence,
            )
        });
        Some(Evidence {
            none: fixed
                + self.design.log_odds_of_no_pattern(self.noises, self.weights)
                + priors::NONE.ln(),
            fixed: fixed + priors::FIXED.ln(),
            drifting: total(&drifting) + priors::DRIFTING.ln(),
            periodic: log_sum([periodic_and_stationary, periodic_among(&integrated)]),
            periodic_and_stationary,
            both: log_sum(with_both) - total(best_drifting) + total(&drifting) + priors::BOTH.ln(),
            movements: movements.try_into().ok()?,
            sigma: first_round[0].first()?.sigma * self.design.unit,
        })
    }
}
