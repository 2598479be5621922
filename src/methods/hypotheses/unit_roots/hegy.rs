//! The test of Hylleberg, Engle, Granger and Yoo (1990) at any frequency, and the filter it implies.

use super::{Equation, UnitRootOptions, UnitRootTest, run};
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::sample::require_seasons;
use crate::methods::core::stat::Stat;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::unit_root_filter;

#[derive(Debug, Clone)]
pub struct Hegy(pub UnitRootTest);

pub fn test_hegy(y: &Series, options: &UnitRootOptions, engine: &Engine) -> Result<Hegy> {
    require_seasons(y, "the HEGY test")?;
    run(Equation::hegy(y.frequency()), y, options, engine).map(Hegy)
}

pub fn test_hegy_with_t_ratios(
    y: &Series,
    options: &UnitRootOptions,
    engine: &Engine,
) -> Result<Hegy> {
    require_seasons(y, "the HEGY test")?;
    run(Equation::hegy_with_t_ratios(y.frequency()), y, options, engine).map(Hegy)
}

impl Hegy {
    fn frequencies(&self) -> usize {
        self.0.series.frequency() / 2 + 1
    }

    /// Gives the t ratios of the cosine and the sine in each pair, if they were asked for.
    pub fn t_ratios(&self) -> &[[Stat; 2]] {
        self.0.stats[self.frequencies() + 2..].as_chunks().0
    }

    /// By cycles a year, from zero.
    pub fn by_frequency(&self) -> &[Stat] {
        &self.0.stats[..self.frequencies()]
    }

    pub fn seasonal(&self) -> Stat {
        self.0.stats[self.frequencies()]
    }

    pub fn all(&self) -> Stat {
        self.0.stats[self.frequencies() + 1]
    }

    /// The cycles a year at which a unit root is not rejected.
    pub fn unit_roots(&self) -> Vec<usize> {
        let stats = self.by_frequency();
        (0..stats.len()).filter(|&cycles| !stats[cycles].rejects(self.0.options.level)).collect()
    }

    pub fn filter(&self) -> Vec<f64> {
        unit_root_filter(self.unit_roots(), self.0.series.frequency())
    }
}
