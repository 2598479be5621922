//! Draws series that have all the unit roots, and tests them as the user's was tested.

use super::Lags;
use super::equation::Hypothesis;
use super::kernel::Kernel;
use super::setup::{Choice, Setup};
use crate::error::{Result, bail};
use crate::methods::sample::require_simulable;
use crate::methods::simulation::{Nulls, Simulation};
use crate::methods::stat::Criterion;
use crate::numeric::dense::{dot, largest_magnitude};
use crate::numeric::lanes::LANES;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::make_stationary;
use crate::numeric::summary::demeaned;

/// What the left side is drawn from.
pub enum Source {
    Normal,
    /// The fitted lag polynomial, driven by residuals from their own season (Burridge and Taylor 2004).
    Bootstrap {
        /// From the longest lag to lag 1.
        coefficients: Vec<f64>,
        /// For each season, counted from that of the first value.
        residuals: Vec<Vec<f64>>,
        was_shrunk: bool,
    },
}

impl Source {
    pub fn new(setup: &Setup, x: &[f64], choice: Choice, engine: &Engine) -> Result<Self> {
        if !setup.options.bootstrap {
            return Ok(Self::Normal);
        }
        // Lags that were chosen by chance have inflated coefficients, and samples drawn from those
        // make the test too cautious. So an automatic order is chosen anew, sparingly.
        let fit = match setup.options.lags {
            Lags::Fixed(_) => setup.fit(x, choice)?,
            Lags::Auto { .. } => {
                let mut imposed = setup.clone();
                imposed.equation.levels.clear();
                imposed.equation.hypotheses.clear();
                (imposed.criterion, imposed.breaks) = (Criterion::Bic, vec![choice.break_at]);
                imposed.fit(x, imposed.choose(x, engine)?)?
            }
        };
        let (seasons, mut coefficients) = (setup.series.frequency(), fit.lag_coefficients);
        let was_shrunk = make_stationary(&mut coefficients)?;
        coefficients.reverse();
        let (mut residuals, scale) = (vec![Vec::new(); seasons], largest_magnitude(&fit.residuals));
        for (position, residual) in (setup.length() - fit.residuals.len()..).zip(&fit.residuals) {
            residuals[position % seasons].push(residual / scale);
        }
        if residuals.iter().any(|own| own.len() < 3) {
            bail!("the bootstrap needs at least 3 residuals in each season"; "use a longer sample, or `pvalue simulated`");
        }
        let residuals = residuals.iter().map(|own| demeaned(own)).collect();
        Ok(Self::Bootstrap { coefficients, residuals, was_shrunk })
    }

    pub fn was_shrunk(&self) -> bool {
        matches!(self, Self::Bootstrap { was_shrunk: true, .. })
    }

    /// Fills `x`, which is zero before its start.
    fn draw(&self, period: usize, stream: &mut Stream, x: &mut [f64]) {
        match self {
            Self::Normal => stream.fill_normal(x),
            Self::Bootstrap { coefficients, residuals, .. } => {
                for (t, own) in (0..x.len()).zip(residuals.iter().cycle()) {
                    let known = t.min(coefficients.len());
                    x[t] = own[stream.index(own.len())]
                        + dot(&x[t - known..t], &coefficients[coefficients.len() - known..]);
                }
            }
        }
        for t in period..x.len() {
            x[t] += x[t - period];
        }
    }
}

pub fn simulate(setup: &Setup, source: &Source, engine: &Engine) -> Result<Nulls> {
    let (length, period) = (setup.length(), setup.equation.period);
    require_simulable(length)?;
    let (mut streams, mut design) = (Key::new("unit roots").sizes([length, period]), setup.key()?);
    if let Source::Bootstrap { coefficients, residuals, .. } = source {
        // Separate samples get separate draws; rounding keeps units from changing them.
        streams =
            streams.all(residuals[0].iter().take(8).map(|e| (e * 100.0).round() as i64 as u64));
        design = design.numbers(coefficients.iter().chain(residuals.iter().flatten()));
    }
    // Replications are regrouped by their lags, so a large group leaves few lanes idle. Otherwise
    // a small one stays in the fastest cache.
    let batch = LANES * (8192 / length.max(period * period)).clamp(1, 64);
    let group = if setup.has_choice() && !setup.options.searches_break { batch } else { LANES };
    let batch = if setup.options.searches_break { LANES } else { batch };
    let tails: Vec<_> = setup.equation.hypotheses.iter().map(Hypothesis::tail).collect();
    let label = &format!("simulating the {} test", setup.equation.name);
    Simulation { label, streams, design, reps: setup.options.reps, batch, tails: &tails }.run(
        engine,
        || Kernel::new(setup),
        |kernel| (kernel.scratch(), vec![0.0; group * length]),
        |kernel, (scratch, series), streams, statistics| {
            for (streams, statistics) in
                streams.chunks_mut(group).zip(statistics.chunks_mut(group * tails.len()))
            {
                for (x, stream) in series.chunks_exact_mut(length).zip(&mut *streams) {
                    source.draw(period, stream, x);
                    setup.effect_remover.apply(x);
                    setup.detrend(x);
                }
                kernel.run(scratch, &series[..streams.len() * length], statistics);
            }
        },
    )
}
