//! Draws series that have all the unit roots, and tests them as the user's was tested.

use super::equation::Hypothesis;
use super::kernel::Kernel;
use super::setup::{Choice, Setup};
use super::{Break, Lags, NullShocks};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::methods::core::sample::require_simulable;
use crate::methods::core::simulation::{Nulls, Simulation};
use crate::methods::core::stat::Criterion;
use crate::numeric::dense::{dot, in_units_of_largest};
use crate::numeric::lanes::LANES;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::make_stationary;
use crate::numeric::summary::demeaned;

/// What the left side is drawn from.
pub enum Source {
    Normal,
    /// The fitted lag polynomial, driven by the residuals.
    Bootstrap {
        /// From the longest lag to lag 1.
        coefficients: Vec<f64>,
        residuals: Residuals,
        was_shrunk: bool,
    },
}

pub enum Residuals {
    /// For each season, counted from that of the first value: those to draw from.
    BySeason(Vec<Vec<f64>>),
    /// For each date, the one that gets a random sign.
    ByDate(Vec<f64>),
}

impl Residuals {
    /// `residuals` belong to the last dates of a sample.
    fn new(setup: &Setup, residuals: &[f64]) -> Result<Self> {
        let seasons = setup.series.frequency();
        let first = setup.length() - residuals.len();
        let mut by_season = vec![Vec::new(); seasons];
        for (position, residual) in (first..).zip(in_units_of_largest(residuals)) {
            by_season[position % seasons].push(residual);
        }
        if by_season.iter().any(|of_season| of_season.len() < 3) {
            bail!(
                "the bootstrap needs at least 3 residuals in each season";
                [Advice::LONGER_SAMPLE, Advice::set("pvalue", "simulated")]
            );
        }
        if setup.options.shocks == NullShocks::Resampled {
            return Ok(Self::BySeason(
                by_season.iter().map(|of_season| demeaned(of_season)).collect(),
            ));
        }
        // The dates before the first residual borrow the earliest ones of their own season.
        let borrowed =
            (0..first).map(|t| by_season[t % seasons][t / seasons % by_season[t % seasons].len()]);
        Ok(Self::ByDate(borrowed.chain(in_units_of_largest(residuals)).collect()))
    }

    fn all(&self) -> Vec<f64> {
        match self {
            Self::BySeason(by_season) => by_season.concat(),
            Self::ByDate(by_date) => by_date.clone(),
        }
    }

    fn draw(&self, t: usize, stream: &mut Stream) -> f64 {
        match self {
            Self::BySeason(by_season) => {
                let of_season = &by_season[t % by_season.len()];
                of_season[stream.index(of_season.len())]
            }
            Self::ByDate(by_date) => by_date[t] * [-1.0, 1.0][stream.index(2)],
        }
    }
}

impl Source {
    pub fn new(setup: &Setup, x: &[f64], choice: Choice) -> Result<Self> {
        if setup.options.shocks == NullShocks::Normal {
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
                imposed.criterion = Criterion::Bic;
                // The modified AIC is asked for because of a moving average. Its samples need over two years
                // of lags to show one, even where the data chose fewer.
                let fewest = (2 * setup.equation.period + 1).min(setup.most_lags());
                let for_samples = match setup.criterion {
                    Criterion::ModifiedAic => Choice { lags: choice.lags.max(fewest), ..choice },
                    Criterion::Aic | Criterion::Bic => imposed.choose_lags(x, choice.break_at)?,
                };
                imposed.fit(x, for_samples)?
            }
        };
        let mut coefficients = fit.lag_coefficients;
        let was_shrunk = make_stationary(&mut coefficients)?;
        coefficients.reverse();
        Ok(Self::Bootstrap {
            coefficients,
            residuals: Residuals::new(setup, &fit.residuals)?,
            was_shrunk,
        })
    }

    pub fn was_shrunk(&self) -> bool {
        matches!(self, Self::Bootstrap { was_shrunk: true, .. })
    }

    /// Fills `x` with the left side, which is zero before its start.
    fn draw(&self, stream: &mut Stream, x: &mut [f64]) {
        match self {
            Self::Normal => stream.fill_normal(x),
            Self::Bootstrap { coefficients, residuals, .. } => {
                for t in 0..x.len() {
                    let known = t.min(coefficients.len());
                    x[t] = residuals.draw(t, stream)
                        + dot(&x[t - known..t], &coefficients[coefficients.len() - known..]);
                }
            }
        }
    }
}

pub fn simulate(setup: &Setup, source: &Source, engine: &Engine) -> Result<Nulls> {
    let length = setup.length();
    let period = setup.equation.period;
    require_simulable(length)?;
    let mut streams = Key::new("unit roots").sizes([length, period]);
    let mut design = setup.key()?;
    if let Source::Bootstrap { coefficients, residuals, .. } = source {
        let residuals = residuals.all();
        // Separate samples get separate draws; rounding keeps units from changing them.
        streams = streams.all(residuals.iter().take(8).map(|e| (e * 100.0).round() as i64 as u64));
        design = design.numbers(coefficients.iter().chain(&residuals));
    }
    // Replications are regrouped by their lags, so a large group leaves few lanes idle. Otherwise
    // a small one stays in the fastest cache.
    let batch = LANES * (8192 / length.max(period * period)).clamp(1, 64);
    let batch = if setup.options.shift == Break::Searched { LANES } else { batch };
    let group = if setup.candidates.len() > 1 { batch } else { LANES };
    let tails: Vec<_> = setup.equation.hypotheses.iter().map(Hypothesis::tail).collect();
    let label = &format!("simulating the {} test", setup.equation.name);
    Simulation { label, streams, design, reps: setup.options.reps, batch, tails: &tails }.run(
        engine,
        || {
            let mut kernel = Kernel::new(setup)?;
            kernel.walk_period = (!setup.needs_whole_series()).then_some(period);
            Ok(kernel)
        },
        |kernel| (kernel.scratch(), vec![0.0; group * length]),
        |kernel, (scratch, series), streams, statistics| {
            for (streams, statistics) in
                streams.chunks_mut(group).zip(statistics.chunks_mut(group * tails.len()))
            {
                for (x, stream) in series.chunks_exact_mut(length).zip(&mut *streams) {
                    source.draw(stream, x);
                    if kernel.walk_period.is_none() {
                        (period..length).for_each(|t| x[t] += x[t - period]);
                        setup.effect_remover.apply(x);
                        setup.detrend(x);
                    }
                }
                kernel.run(scratch, &series[..streams.len() * length], statistics);
            }
        },
    )
}
