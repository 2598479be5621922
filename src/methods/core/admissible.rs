//! Whether a model joins a seasonal unit root with free intercepts at its frequency, so that its
//! seasons drift apart without bound (Kunst 1997, section 3).

use super::terms::{Event, Extra, Presence, Terms};

#[derive(Debug, Clone)]
pub struct Admissibility {
    /// The seasonal frequencies at which the model imposes a unit root, in cycles a year.
    pub roots: Vec<usize>,
    /// Those of them at which it also has free intercepts.
    pub joined: Vec<usize>,
    /// Each season has its own trend, which parts the seasons with or without a root.
    pub has_seasonal_trends: bool,
}

impl Admissibility {
    /// `terms` drive an autoregression that has these `roots`.
    pub fn new(mut roots: Vec<usize>, terms: &Terms, seasons: usize) -> Self {
        roots.retain(|&cycles| cycles > 0);
        let is_free = terms.intercept.max(terms.trend) == Presence::BySeason
            || terms.events().any(|(event, _)| event == Event::SeasonalShift)
            || terms.extras.iter().any(|extra| matches!(extra, Extra::SeasonalOutlier(_)));
        let has_wave_at = |cycles: usize| {
            terms.extras.iter().any(|extra| match *extra {
                Extra::Fourier { period, pairs } => (1..=pairs).any(|harmonic| {
                    (harmonic as f64 * seasons as f64 / period - cycles as f64).abs() < 1e-9
                }),
                _ => false,
            })
        };
        Self {
            joined: roots
                .iter()
                .copied()
                .filter(|&cycles| is_free || has_wave_at(cycles))
                .collect(),
            roots,
            has_seasonal_trends: terms.trend == Presence::BySeason,
        }
    }
}
