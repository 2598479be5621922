//! Draws panels from a restricted fit, and tests the restriction on each.

use std::collections::HashMap;

use super::contrasts::Restriction;
use super::member::{Equation, Member};
use crate::base::error::Result;
use crate::methods::core::sample::require_simulable;
use crate::methods::core::simulation::{Nulls, Simulation};
use crate::methods::core::stat::Tail;
use crate::numeric::lag_products::{Filters, KeptTerms, LagProducts};
use crate::numeric::lanes::{LANES, Lanes, Sparse, vectorised};
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::samples::{Recursion, Samples, Shape};
use crate::numeric::summary::mean;
use crate::numeric::symmetric::Symmetric;

/// What members of the same rows, order and patterns share.
struct Layout {
    shape: Shape,
    filters: Filters,
    terms: KeptTerms,
    /// The columns in the order: own under the restriction, tested, shared lags, response.
    order: Vec<usize>,
    individual: usize,
    tested: usize,
    /// For each column after the own ones, its place in the restricted regression of the panel.
    places: Vec<Option<usize>>,
}

pub struct Kernel {
    layouts: Vec<Layout>,
    /// Each member's layout, its process, and the standard deviation of its shocks.
    members: Vec<(usize, Recursion, f64)>,
    shared_patterns: usize,
    shared_lags: usize,
    df: usize,
}

pub struct Scratch {
    pub samples: Samples,
    products: LagProducts,
    plain: Symmetric<Lanes>,
    member: Symmetric<Lanes>,
    restricted: Symmetric<Lanes>,
    unrestricted: Symmetric<Lanes>,
}

/// The first differences about their mean, in units of `scale`, from the member's own first values.
fn process(member: &Member, equation: &Equation, scale: f64) -> Recursion {
    let seasons = member.series.frequency();
    let level = mean(&member.changes);
    let mut process = Recursion::new(1, member.order, seasons, 0);
    (1..).zip(&equation.phi).for_each(|(lag, &phi)| *process.weight(0, 0, lag) = phi.into());
    let drift = level * (1.0 - equation.phi.iter().sum::<f64>());
    let input =
        |t: usize| Lanes::from((equation.intercepts[member.series.season(1 + t)] - drift) / scale);
    process.inputs = (0..seasons).map(input).collect();
    process.start =
        member.changes[..member.order].iter().map(|change| (change - level) / scale).collect();
    process
}

impl Kernel {
    /// `sigmas` are those of the members' shocks, and `df` the unrestricted degrees of freedom.
    pub fn new(
        members: &[Member],
        shares_dynamics: bool,
        restriction: &Restriction,
        equations: &[Equation],
        sigmas: &[f64],
        df: usize,
    ) -> Self {
        let shared_patterns = restriction.imposed_on(members, shares_dynamics).shared_patterns();
        let shared_lags = if shares_dynamics { members[0].order } else { 0 };
        let layout = |k: usize| {
            let member = &members[k];
            let split = restriction.of(k);
            let shape = Shape::single(member.changes.len(), member.series.frequency());
            let patterns = split.free.iter().chain(split.tested.iter().map(|(_, pattern)| pattern));
            let columns: Vec<&[f64]> = patterns.map(|pattern| pattern.column(member)).collect();
            let free = split.free.len();
            let fixed = columns.len();
            let own_lags = member.order - shared_lags;
            let tested =
                split.tested.iter().map(|(place, _)| restriction.is_shared.then_some(*place));
            Layout {
                shape,
                filters: Filters::of_each(1, (1..=member.order).chain([0]).map(Sparse::unit)),
                terms: KeptTerms::new(&columns, shape),
                order: (0..free)
                    .chain(fixed..fixed + own_lags)
                    .chain(free..fixed)
                    .chain(fixed + own_lags..=fixed + member.order)
                    .collect(),
                individual: free + own_lags,
                tested: fixed - free,
                places: tested
                    .chain((shared_patterns..=shared_patterns + shared_lags).map(Some))
                    .collect(),
            }
        };
        let mut layouts = Vec::new();
        let mut known = HashMap::new();
        let scale = mean(sigmas);
        let each = members.iter().enumerate().map(|(k, member)| {
            let kind =
                (restriction.split_numbers[k], member.rows(), member.order, member.season_of(0));
            let number = *known.entry(kind).or_insert_with(|| {
                layouts.push(layout(k));
                layouts.len() - 1
            });
            (number, process(member, &equations[k], scale), sigmas[k] / scale)
        });
        Self { members: each.collect(), layouts, shared_patterns, shared_lags, df }
    }

    pub fn scratch(&self) -> Scratch {
        let [plain, member, restricted, unrestricted] = Default::default();
        Scratch {
            samples: Samples::new(self.layouts[0].shape),
            products: LagProducts::default(),
            plain,
            member,
            restricted,
            unrestricted,
        }
    }

    /// η in each lane. `observe` sees each member's samples.
    #[inline(always)]
    pub fn run(
        &self,
        scratch: &mut Scratch,
        streams: &mut [Stream],
        mut observe: impl FnMut(&Samples),
    ) -> Lanes {
        let Scratch { samples, products, plain, member, restricted, unrestricted } = scratch;
        restricted.clear(self.shared_patterns + self.shared_lags + 1);
        unrestricted.clear(self.shared_lags + 1);
        for (layout, process, sigma) in &self.members {
            let Layout { shape, filters, terms, order, individual, tested, places } =
                &self.layouts[*layout];
            samples.reshape(*shape);
            samples.draw(
                process,
                streams,
                #[inline(always)]
                |stream, shocks| {
                    stream.fill_normal(shocks);
                    shocks.iter_mut().for_each(|shock| *shock *= sigma);
                },
            );
            observe(samples);
            products.load(samples, filters);
            products.with_terms(samples, filters, terms, plain);
            member.resize(order.len());
            for i in 0..order.len() {
                for j in 0..=i {
                    member.set(i, j, plain.entry(order[i], order[j]));
                }
            }
            member.factorise();
            for i in 0..places.len() {
                for j in 0..=i {
                    if let (Some(row), Some(column)) = (places[i], places[j]) {
                        restricted.add(
                            row,
                            column,
                            member.remainder(*individual, individual + i, individual + j),
                        );
                    }
                    if j >= *tested {
                        unrestricted.add(
                            i - tested,
                            j - tested,
                            member.remainder(individual + tested, individual + i, individual + j),
                        );
                    }
                }
            }
        }
        restricted.factorise();
        unrestricted.factorise();
        (restricted.pivot(restricted.size() - 1) / unrestricted.pivot(self.shared_lags) - 1.0)
            * self.df as f64
    }

    /// `streams` must tell this restriction and this sample from others.
    pub fn simulate(self, streams: Key, reps: usize, engine: &Engine) -> Result<Nulls> {
        self.layouts.iter().try_for_each(|layout| require_simulable(layout.shape.periods))?;
        let design = self.members.iter().fold(Key::new("panel"), |key, (_, process, sigma)| {
            let parameters =
                process.weights[0].iter().chain(&process.inputs).map(|lanes| &lanes.0[0]);
            key.numbers(parameters.chain(&process.start).chain([sigma]))
        });
        Simulation {
            label: "simulating the panel",
            streams,
            design,
            reps,
            batch: LANES,
            tails: &[Tail::Right],
        }
        .run(
            engine,
            || Ok(self),
            Self::scratch,
            |kernel, scratch, streams, draws| {
                let statistics = vectorised!(kernel.run(scratch, streams, |_| ()));
                draws.copy_from_slice(&statistics.0[..draws.len()]);
            },
        )
    }
}
