//! The null of the F tests for dynamics that differ by season.
//!
//! Unit roots, seasonal variances and moving averages all make such an F large. So its samples come from an
//! ARIMA model that has both differences, and MA factors that undo those which the data do not need.

use crate::base::error::Result;
use crate::base::words::some_of;
use crate::data::Series;
use crate::methods::core::sample::require_simulable;
use crate::methods::core::simulation::{Simulation, Thresholds};
use crate::methods::core::stat::{Reference, Stat, Tail};
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::regarima::{Sampler, working_model};
use crate::numeric::dense::add_scaled;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::integrate;

/// An F statistic against samples from a nonperiodic model.
#[derive(Debug, Clone)]
pub struct SimulatedPeriodicity {
    pub stat: Stat,
    /// The nonperiodic model, in words.
    pub null_model: String,
}

/// A model of each series, which are drawn independently.
pub struct NonperiodicNull {
    members: Vec<OfSeries>,
    /// With these the simulation stops once the decision is clear.
    pub thresholds: Option<Thresholds>,
}

struct OfSeries {
    sampler: Sampler,
    differences: Vec<f64>,
    line_and_pattern: Vec<f64>,
    name: String,
}

impl OfSeries {
    fn new(y: &Series, engine: &Engine) -> Result<Self> {
        require_simulable(y.len())?;
        let model = working_model(y, &Terms::default(), engine)?;
        let sampler = Sampler::of_working_model(&model, engine)?;
        let terms = Terms::new(Presence::BySeason, Presence::Common).columns(y, 0)?;
        let mut line_and_pattern = y.values().to_vec();
        add_scaled(
            &mut line_and_pattern,
            -1.0,
            &terms.fit(y, y.values())?.residuals(&terms.design(y.values())),
        );
        let variances =
            if sampler.has_seasonal_variances() { " with each season's own variance" } else { "" };
        Ok(Self {
            name: model.name() + variances,
            differences: model.filter,
            sampler,
            line_and_pattern,
        })
    }

    fn draw(&self, stream: &mut Stream) -> Vec<f64> {
        let mut sample = self.sampler.draw_from_rest(self.line_and_pattern.len(), stream);
        integrate(&mut sample, &self.differences);
        add_scaled(&mut sample, 1.0, &self.line_and_pattern);
        sample
    }
}

impl NonperiodicNull {
    pub fn of(series: &[Series], engine: &Engine) -> Result<Self> {
        let members = series.iter().map(|y| OfSeries::new(y, engine)).collect::<Result<_>>()?;
        Ok(Self { members, thresholds: None })
    }

    /// Samples of different orders have different degrees of freedom, so `p_value` gives that of the F
    /// distribution for a sample of the series, and those are compared. `design` holds all that it depends on.
    pub fn test(
        &self,
        f_test: &Stat,
        design: Key,
        reps: usize,
        engine: &Engine,
        p_value: impl Fn(&[Vec<f64>]) -> Option<f64> + Sync,
    ) -> Result<SimulatedPeriodicity> {
        let key = Key::new("periodicity").sizes([self.members[0].line_and_pattern.len()]);
        let simulation = Simulation {
            label: "simulating a nonperiodic model",
            streams: self.members.iter().fold(key, |key, member| member.sampler.streams(key)),
            design: self.members.iter().fold(design, |key, member| {
                member.sampler.design(key).numbers(&member.line_and_pattern)
            }),
            reps,
            batch: 8,
            tails: &[Tail::Left],
        };
        let draw = |stream: &mut Stream| {
            p_value(&self.members.iter().map(|member| member.draw(stream)).collect::<Vec<_>>())
        };
        let mut stat = simulation.test_until_clear(f_test.p, self.thresholds, engine, &draw)?;
        stat.statistic = f_test.statistic;
        if let (Reference::Simulated { critical_values, .. }, Reference::Standard(f)) =
            (&mut stat.reference, f_test.reference)
        {
            *critical_values = critical_values.map(|p| f.critical_value(p));
        }
        Ok(SimulatedPeriodicity {
            stat,
            null_model: some_of(self.members.iter().map(|member| &member.name), 3),
        })
    }
}
