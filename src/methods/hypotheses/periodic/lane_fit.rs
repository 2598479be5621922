//! The steps of [`Setup`] on simulated samples, in lanes and by cross-products.
//!
//! It serves models whose seasons share no coefficient, so that each season is a regression of its own.

use crate::methods::core::stat::Criterion;
use crate::methods::models::periodic::par::{NEXT_LAG_LEVEL, Order};
use crate::methods::models::periodic::root_cost::Coefficients;
use crate::methods::models::periodic::setup::Setup;
use crate::numeric::distribution::Distribution;
use crate::numeric::lanes::{LANES, Lanes, Real, vectorised};
use crate::numeric::symmetric::{Symmetric, grow, zeros};

/// Cross-products keep too few digits of residuals that are less than this share of the series' squares.
const LEAST_RESIDUAL_SHARE: f64 = 1e-9;

/// The regression of one season.
struct SeasonDesign {
    /// The position of its first row in the series.
    first: usize,
    rows: usize,
    /// The terms that are not all zero in these rows.
    terms: Vec<Vec<Lanes>>,
}

/// The regressions at one order.
struct Design {
    seasons: Vec<SeasonDesign>,
    rows: usize,
    /// This is the critical value of the F test of the last lag.
    critical_f: f64,
    degrees_of_freedom: usize,
}

/// What all replications share.
pub struct LaneSetup<'a> {
    setup: &'a Setup,
    length: usize,
    /// By order.
    designs: Vec<Option<Design>>,
}

/// Scratch space for one thread, which holds one sample in each lane.
#[derive(Default)]
pub struct LaneFit {
    /// The values at positions k, k + S, k + 2S, … for each k below S.
    by_position: Vec<Vec<Lanes>>,
    /// By order and season, the factorised cross-products of the terms, the lags and the series.
    factors: Vec<Vec<Symmetric<Lanes>>>,
    is_factorised: Vec<bool>,
    column: Vec<Lanes>,
}

impl Design {
    fn new(setup: &Setup, order: usize) -> Option<Self> {
        let terms = setup.terms(order);
        let seasons = terms.calendar.frequency();
        let rows = terms.row_count();
        let first_season = terms.calendar.season(terms.rows.start);
        let season = |season: usize| {
            let first_row = (season + seasons - first_season) % seasons;
            let columns = terms
                .by_season
                .iter()
                .map(|column| column.values[first_row.min(rows)..].iter().step_by(seasons));
            let present = columns.filter(|values| values.clone().any(|&value| value != 0.0));
            SeasonDesign {
                first: order + first_row,
                rows: (first_row..rows).step_by(seasons).len(),
                terms: present.map(|values| values.map(|&value| value.into()).collect()).collect(),
            }
        };
        let by_season: Vec<SeasonDesign> = (0..seasons).map(season).collect();
        let coefficients: usize = by_season.iter().map(|season| season.terms.len() + order).sum();
        let degrees_of_freedom = rows.checked_sub(coefficients).filter(|&spare| spare > 0)?;
        let critical_f =
            Distribution::F(seasons, degrees_of_freedom).critical_value(NEXT_LAG_LEVEL);
        terms.common.is_empty().then_some(Self {
            seasons: by_season,
            rows,
            critical_f,
            degrees_of_freedom,
        })
    }
}

impl<'a> LaneSetup<'a> {
    /// `None` if the seasons share a coefficient.
    pub fn new(setup: &'a Setup, length: usize) -> Option<Self> {
        if setup.waves.is_some() {
            return None;
        }
        let highest = setup.highest_order();
        let lowest = if let Order::Fixed(order) = setup.order { order } else { 1 };
        let mut designs: Vec<Option<Design>> = (0..lowest).map(|_| None).collect();
        for order in lowest..=highest {
            designs.push(Some(Design::new(setup, order)?));
        }
        Some(Self { setup, length, designs })
    }

    fn design(&self, order: usize) -> &Design {
        self.designs[order].as_ref().expect("every candidate order has a design")
    }

    fn seasons(&self) -> usize {
        self.design(self.setup.highest_order()).seasons.len()
    }

    pub fn rows(&self, order: usize) -> usize {
        self.length - order
    }
}

impl LaneFit {
    pub fn load(&mut self, setup: &LaneSetup, values: &[Lanes]) {
        let seasons = setup.seasons();
        self.by_position.resize(seasons, Vec::new());
        for (first, stretch) in self.by_position.iter_mut().enumerate() {
            stretch.clear();
            stretch.extend(values[first..].iter().step_by(seasons));
        }
        self.factors.resize(setup.designs.len(), vec![Symmetric::default(); seasons]);
        self.is_factorised.clear();
        self.is_factorised.resize(setup.designs.len(), false);
    }

    #[inline(never)]
    fn factorise(&mut self, setup: &LaneSetup, order: usize) {
        if std::mem::replace(&mut self.is_factorised[order], true) {
            return;
        }
        let seasons = setup.seasons();
        let mut columns: Vec<&[Lanes]> = Vec::new();
        for (design, factors) in setup.design(order).seasons.iter().zip(&mut self.factors[order]) {
            let from = |position: usize| {
                &self.by_position[position % seasons][position / seasons..][..design.rows]
            };
            columns.clear();
            columns.extend(design.terms.iter().map(Vec::as_slice));
            columns.extend((1..=order).chain([0]).map(|lag| from(design.first - lag)));
            factors.set_to_products(&columns);

            let response = columns.len() - 1;
            let squares = factors.entry(response, response);
            factors.factorise();
            let keep_if_accurate =
                |rss, all| if rss > LEAST_RESIDUAL_SHARE * all { rss } else { f64::NAN };
            factors.set(response, response, factors.pivot(response).zip(squares, keep_if_accurate));
        }
    }

    fn rss(&self, order: usize) -> Lanes {
        self.factors[order]
            .iter()
            .fold(Lanes::default(), |sum, factors| sum + factors.pivot(factors.size() - 1))
    }

    /// By how much `lag` lowers the RSS of the lags before it, on the rows of `order`.
    fn gain_of_lag(&self, order: usize, lag: usize) -> Lanes {
        let mut gain = Lanes::default();
        for factors in &self.factors[order] {
            let response = factors.size() - 1;
            let column = response - order + lag - 1;
            let coefficient = factors.row(response)[column];
            gain += coefficient * coefficient * factors.pivot(column);
        }
        gain
    }

    /// Compares RSS·exp(penalty/n), which orders the candidates as the criterion does.
    fn orders_by(&mut self, setup: &LaneSetup, criterion: Criterion) -> [Option<usize>; LANES] {
        let highest = setup.setup.highest_order();
        let rows = setup.design(highest).rows;
        let penalty_of_lag = (criterion.penalty(rows) * setup.seasons() as f64 / rows as f64).exp();
        self.factorise(setup, highest);

        let mut orders = [None; LANES];
        let mut least = [f64::INFINITY; LANES];
        let mut rss = self.rss(highest);
        let mut penalty = 1.0;
        for order in (1..=highest).rev() {
            for (lane, score) in (rss * penalty).0.into_iter().enumerate() {
                if score <= least[lane] {
                    (least[lane], orders[lane]) = (score, Some(order));
                }
            }
            rss += self.gain_of_lag(highest, order);
            penalty /= penalty_of_lag;
        }
        orders
    }

    /// As [`Setup::choose_order`]. `None` in a lane whose cross-products are too near to singular.
    pub fn orders(&mut self, setup: &LaneSetup) -> [Option<usize>; LANES] {
        let criterion = match setup.setup.order {
            Order::Fixed(order) => return [Some(order); LANES],
            Order::Auto { criterion, .. } => criterion,
        };
        let mut orders = self.orders_by(setup, criterion);
        for next in 2..=setup.setup.highest_order() {
            if !orders.contains(&Some(next - 1)) {
                continue;
            }
            self.factorise(setup, next);
            let design = setup.design(next);
            let f = self.gain_of_lag(next, next) / self.rss(next)
                * (design.degrees_of_freedom as f64 / setup.seasons() as f64);
            for (order, f) in
                orders.iter_mut().zip(f.0).filter(|(order, _)| **order == Some(next - 1))
            {
                if f.is_nan() {
                    *order = None;
                } else if f >= design.critical_f {
                    *order = Some(next);
                }
            }
        }
        orders
    }

    /// Each lane's estimates at its own order. Where another lane has more lags, they are zero and certain here.
    pub fn estimate(
        &mut self,
        setup: &LaneSetup,
        orders: [Option<usize>; LANES],
        estimates: &mut Coefficients<Lanes>,
    ) {
        let highest = orders.iter().flatten().copied().max().unwrap_or(1);
        (estimates.seasons, estimates.order) = (setup.seasons(), highest);
        zeros(&mut estimates.phi, estimates.seasons * highest);
        zeros(&mut estimates.own_factors, estimates.seasons * highest * highest);
        for order in (1..=highest).filter(|&order| orders.contains(&Some(order))) {
            self.factorise(setup, order);
            self.estimate_at(setup, order, orders.map(|chosen| chosen == Some(order)), estimates);
        }
    }

    #[inline(never)]
    fn estimate_at(
        &mut self,
        setup: &LaneSetup,
        order: usize,
        is_wanted: [bool; LANES],
        estimates: &mut Coefficients<Lanes>,
    ) {
        let design = setup.design(order);
        let stride = estimates.order;
        let pooled_variance = self.rss(order) * (1.0 / design.rows as f64);
        vectorised!(for (season, factors) in self.factors[order].iter().enumerate() {
            let response = factors.size() - 1;
            let first_lag = design.seasons[season].terms.len();
            let coefficients = grow(&mut self.column, response);
            factors.coefficients(response, coefficients);
            for (phi, &value) in
                estimates.phi[season * stride..].iter_mut().zip(&coefficients[first_lag..])
            {
                phi.set_where(is_wanted, value);
            }

            // X′X = LDL′, so the lags' block of σ·L⁻ᵀ/√D is a factor of their covariance.
            let variance = match setup.setup.periodic_variance {
                true => factors.pivot(response) * (1.0 / design.seasons[season].rows as f64),
                false => pooled_variance,
            };
            for lag in 0..order {
                let column = zeros(&mut self.column, first_lag + lag + 1);
                column[first_lag + lag] =
                    (variance * factors.inverse_pivots()[first_lag + lag]).map(f64::sqrt);
                factors.solve_upper(column);
                let target = &mut estimates.own_factors[(season * stride + lag) * stride..];
                for (entry, &value) in target.iter_mut().zip(&column[first_lag..]) {
                    entry.set_where(is_wanted, value);
                }
            }
        })
    }
}
