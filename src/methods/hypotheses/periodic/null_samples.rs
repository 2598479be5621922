//! Samples from a restricted periodic model, one at a time or one in each lane.

use super::lane_fit::{LaneFit, LaneSetup};
use super::lane_search::LaneSearch;
use crate::base::error::Result;
use crate::methods::core::dynamics::Dynamics;
use crate::methods::models::periodic::par::Par;
use crate::methods::models::periodic::root_cost::Coefficients;
use crate::numeric::Matrix;
use crate::numeric::lanes::{LANES, Lanes, vectorised};
use crate::numeric::monte_carlo::{Key, Stream};

/// Samples on the dates of a model, with no terms.
pub struct Sampler<'a> {
    pub par: &'a Par,
    pub dynamics: Dynamics,
    /// The standard deviation of each season's shocks.
    pub sigma: Vec<f64>,
}

impl<'a> Sampler<'a> {
    pub fn new(par: &'a Par, dynamics: Dynamics) -> Result<Self> {
        let sigma = match par.setup.periodic_variance {
            true => {
                let terms = par.fit_terms_given(&dynamics)?;
                terms
                    .seasons
                    .iter()
                    .map(|season| (season.rss / season.rows as f64).sqrt())
                    .collect()
            }
            false => vec![1.0; dynamics.seasons()],
        };
        Ok(Self { par, dynamics, sigma })
    }

    pub fn length(&self) -> usize {
        self.par.model.estimation.series.len()
    }

    fn first_season(&self) -> usize {
        self.par.model.estimation.series.season(0)
    }

    /// The streams follow the generating model, so that separate samples get separate draws. It is rounded
    /// and read from the sample's first season, so units and labels change nothing.
    pub fn streams(&self, key: Key) -> Key {
        let y = &self.par.model.estimation.series;
        let in_sample_order = (0..y.frequency()).flat_map(|t| self.dynamics.of_season(y.season(t)));
        key.all(in_sample_order.map(|phi| (phi * 1e3).round() as i64 as u64))
    }

    /// Adds all that the statistics of the samples depend on.
    pub fn design(&self, key: Key) -> Key {
        self.par
            .setup
            .key(key)
            .sizes([self.first_season()])
            .numbers(self.dynamics.phi.iter().chain(&self.sigma))
    }

    pub fn draw(&self, stream: &mut Stream) -> Vec<f64> {
        let sizes = self.sigma.iter().cycle().skip(self.first_season());
        let shocks =
            stream.normals(self.length()).into_iter().zip(sizes).map(|(shock, size)| size * shock);
        let mut sample = Vec::with_capacity(self.length());
        self.dynamics.extend(&mut sample, self.first_season(), shocks);
        sample
    }

    /// What [`Self::draw`] would give for each stream, which is left as it was. Spare lanes hold zeros.
    fn draw_in_lanes(&self, streams: &[Stream], shocks: &mut [f64], values: &mut [Lanes]) {
        values.fill(Lanes::default());
        for (lane, stream) in streams.iter().enumerate() {
            stream.clone().fill_normal(shocks);
            values.iter_mut().zip(&*shocks).for_each(|(value, &shock)| value.0[lane] = shock);
        }
        let seasons = (0..self.dynamics.seasons()).cycle().skip(self.first_season());
        vectorised!(for (t, season) in (0..values.len()).zip(seasons) {
            let mut expected = Lanes::default();
            for (&earlier, &phi) in values[..t].iter().rev().zip(self.dynamics.of_season(season)) {
                expected += earlier * phi;
            }
            values[t] = expected + values[t] * self.sigma[season];
        })
    }
}

/// Scratch space for one thread, which draws and fits a sample in each lane.
pub struct LaneSamples<'a> {
    pub setup: &'a LaneSetup<'a>,
    pub estimates: Coefficients<Lanes>,
    pub search: LaneSearch,
    shocks: Vec<f64>,
    values: Vec<Lanes>,
    fit: LaneFit,
}

impl<'a> LaneSamples<'a> {
    /// `solutions` are those of the model that the samples come from.
    pub fn new(setup: &'a LaneSetup<'a>, solutions: &Matrix) -> Self {
        Self {
            setup,
            estimates: Coefficients::default(),
            search: LaneSearch::new(solutions),
            shocks: vec![0.0; setup.rows(0)],
            values: vec![Lanes::default(); setup.rows(0)],
            fit: LaneFit::default(),
        }
    }

    /// Gives each lane's order: the one given, or else one that is chosen as the data's was.
    pub fn draw_and_fit(
        &mut self,
        sampler: &Sampler,
        streams: &[Stream],
        order: Option<usize>,
    ) -> [Option<usize>; LANES] {
        sampler.draw_in_lanes(streams, &mut self.shocks, &mut self.values);
        self.fit.load(self.setup, &self.values);
        let orders = if order.is_some() { [order; LANES] } else { self.fit.orders(self.setup) };
        self.fit.estimate(self.setup, orders, &mut self.estimates);
        orders
    }

    pub fn sample(&self, lane: usize) -> Vec<f64> {
        self.values.iter().map(|value| value.0[lane]).collect()
    }

    pub fn dynamics(&self, lane: usize, order: usize) -> Dynamics {
        Dynamics {
            phi: Matrix::from_fn(order, self.estimates.seasons, |lag, season| {
                self.estimates.phi(season)[lag].0[lane]
            }),
        }
    }
}
