//! Decides whether one series, or a panel with common dynamics, has the roots −1 and ±i.

use std::sync::Arc;

use super::regression::{filters, require_usable, wave_columns};
use super::root_bounds::{RootBounds, root_bounds, t_ratios, tested};
use super::{Bounds, CLOSE, checked, published};
use crate::base::error::{Error, Result};
use crate::base::words::some_of;
use crate::data::Series;
use crate::numeric::least_squares::Design;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::reduced_rank::ReducedRank;

#[derive(Debug, Clone)]
pub struct RootDecision {
    pub members: Vec<Series>,
    pub lags: usize,
    pub rows: usize,
    pub t_ratios: [f64; 3],
    pub bounds: Vec<f64>,
    pub source: Bounds,
    pub simulated: Option<Arc<RootBounds>>,
    /// Why published bounds may not suit this sample.
    pub caution: Option<String>,
}

/// The members share the slopes and have their own seasonal intercepts.
pub fn decide_roots(
    members: &[Series],
    lags: usize,
    source: &Bounds,
    engine: &Engine,
) -> Result<RootDecision> {
    members.iter().try_for_each(|y| require_usable(y, "the rule of Franses and Kunst", 1, lags))?;
    let lengths: Vec<usize> = members.iter().map(Series::len).collect();
    let filters = filters(lags);
    let waves = wave_columns(lengths.iter().copied().max().unwrap_or(0));
    let columns: Vec<Vec<Vec<f64>>> =
        members.iter().map(|y| filters.apply(&[&y.changes()])).collect();
    let parts = columns.iter().map(|of_member| Design {
        by_season: waves.iter().map(Vec::as_slice).collect(),
        ..Design::of_last(of_member)
    });
    let factors = Design::decompose_stacked(&parts.collect::<Vec<_>>())
        .and_then(|decomposition| decomposition.factors())
        .map_err(|failure| {
            Error::from(failure).within(some_of(members.iter().map(Series::name), 3))
        })?;
    let mut simulated = None;
    let mut caution = None;
    let bounds = match source {
        Bounds::Simulated(reps) => {
            simulated.insert(root_bounds(&lengths, lags, *reps, engine)?).bounds.clone()
        }
        Bounds::Published => published::root_bounds(&lengths, lags, &mut caution),
        Bounds::Given(given) => checked(given, 3)?,
    };
    let (block, df) = tested(&lengths, lags);
    Ok(RootDecision {
        members: members.to_vec(),
        lags,
        rows: columns.iter().map(|of_member| of_member[0].len()).sum(),
        t_ratios: t_ratios(&factors, &block, df, &mut ReducedRank::default()),
        bounds,
        source: source.clone(),
        simulated,
        caution,
    })
}

impl RootDecision {
    /// With each bound moved by this share of itself.
    fn roots_at(&self, shift: f64) -> Vec<usize> {
        let is_above = |k: usize| self.t_ratios[k] > self.bounds[k] + shift * self.bounds[k].abs();
        let present = [(1, !is_above(1) && !is_above(2)), (2, !is_above(0))];
        present.into_iter().filter(|(_, has_root)| *has_root).map(|(cycles, _)| cycles).collect()
    }

    /// In cycles a year.
    pub fn unit_roots(&self) -> Vec<usize> {
        self.roots_at(0.0)
    }

    /// The cycles a year at which nearby bounds would decide otherwise.
    pub fn borderline(&self) -> Vec<usize> {
        let certain = self.roots_at(-CLOSE);
        self.roots_at(CLOSE).into_iter().filter(|cycles| !certain.contains(cycles)).collect()
    }
}
