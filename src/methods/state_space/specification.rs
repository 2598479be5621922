//! The three families, as states (Brendstrup and others 2001, sections 2.2.2 to 2.2.4).

use std::f64::consts::TAU;

use super::system::{Persistence, State, System};
use crate::data::Series;
use crate::error::Result;
use crate::methods::sample::require_seasons;
use crate::methods::terms::{FittedTerms, Presence, Term, Terms};
use crate::numeric::fourier::waves;
use crate::words::{angle, listed};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Trend {
    LocalLinear,
    LocalLevel,
    /// Only the slope has shocks.
    Smooth,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Seasonal {
    Dummy,
    Trigonometric,
    Absent,
}

#[derive(Debug, Clone)]
pub enum Specification {
    /// Equations 22, 25 and 26.
    Structural { trend: Trend, seasonal: Seasonal },
    /// Equations 31 and 32. Without `rho`, each frequency's is estimated.
    Evolving { rho: Option<f64>, has_irregular: bool },
    /// Equation 30 with random walks.
    TimeVarying { regressors: Vec<Series>, intercept_varies: bool },
}

impl Specification {
    pub fn regressors(&self) -> &[Series] {
        if let Self::TimeVarying { regressors, .. } = self { regressors } else { &[] }
    }

    pub(super) fn system(&self, y: &Series, terms: &Terms) -> Result<System> {
        let mut system = System::default();
        if !matches!(self, Self::Evolving { has_irregular: false, .. }) {
            system.irregular = system.add_variance("irregular", 1.0);
        }
        let spanned = match *self {
            Self::Structural { trend, seasonal } => {
                add_structural(&mut system, trend, seasonal, y.frequency())
            }
            Self::Evolving { rho, .. } => {
                require_seasons(y, "the evolving seasonals model")?;
                add_evolving(&mut system, rho, y.frequency())
            }
            Self::TimeVarying { ref regressors, intercept_varies } => add_time_varying(
                &mut system,
                y,
                regressors,
                intercept_varies && terms.intercept != Presence::Absent,
            ),
        };
        system.add_terms(y, terms, &spanned)?;
        Ok(system)
    }

    pub fn in_words(&self) -> String {
        match self {
            Self::Structural { trend, seasonal } => format!(
                "structural model of a {} and {} seasonal",
                ["local linear trend", "local level", "smooth trend"][*trend as usize],
                ["a dummy", "a trigonometric", "no"][*seasonal as usize]
            ),
            Self::Evolving { rho: Some(rho), .. } => {
                format!("evolving seasonal model with ρ = {rho}")
            }
            Self::Evolving { rho: None, .. } => "evolving seasonal model".into(),
            Self::TimeVarying { regressors, .. } => format!(
                "time-varying regression on {}",
                listed(regressors.iter().map(Series::name), "and")
            ),
        }
    }
}

/// Each of these gives the terms that its diffuse states span.
fn add_structural(system: &mut System, trend: Trend, seasonal: Seasonal, seasons: usize) -> Terms {
    let level = if trend == Trend::Smooth { None } else { system.add_variance("level", 1.0) };
    system.level = Some(0);
    system.add(State::new("trend", 1.0, level), 0, [1.0, f64::from(trend != Trend::LocalLevel)]);
    if trend != Trend::LocalLevel {
        let slope = system.add_variance("slope", 0.1);
        system.add_alone(State::new("slope", 0.0, slope));
    }
    let (first, has_seasonal) = (system.states.len(), seasonal != Seasonal::Absent && seasons > 1);
    if has_seasonal && seasonal == Seasonal::Dummy {
        let variance = system.add_variance("seasonal", 1.0);
        system.add(State::new("seasonal", 1.0, variance), first, vec![-1.0; seasons - 1]);
        (0..seasons - 2)
            .for_each(|lag| system.add(State::new("seasonal", 0.0, None), first + lag, [1.0]));
    } else if has_seasonal {
        let variance = system.add_variance("seasonal", 1.0 / seasons as f64);
        for cycles in 1..=seasons / 2 {
            let ((sin, cos), first) =
                ((TAU * cycles as f64 / seasons as f64).sin_cos(), system.states.len());
            let is_pair = 2 * cycles < seasons;
            system.add(
                State::new("seasonal", 1.0, variance),
                first,
                [cos, if is_pair { sin } else { 0.0 }],
            );
            if is_pair {
                system.add(State::new("seasonal", 0.0, variance), first, [-sin, cos]);
            }
        }
    }
    let intercept = if has_seasonal { Presence::BySeason } else { Presence::Common };
    Terms::new(
        intercept,
        if trend == Trend::LocalLevel { Presence::Absent } else { Presence::Common },
    )
}

fn add_evolving(system: &mut System, rho: Option<f64>, seasons: usize) -> Terms {
    for cycles in 0..=seasons / 2 {
        let variance = system.add_variance(
            &format!("frequency {}", angle(cycles, seasons)),
            if cycles == 0 { 1.0 } else { 1.0 / seasons as f64 },
        );
        let persistence = match rho {
            Some(1.0) => Persistence::Diffuse,
            Some(rho) => Persistence::Fixed(rho),
            None => Persistence::Estimated(cycles),
        };
        let waves = waves(cycles, seasons);
        for wave in &waves {
            // Equation 31 doubles the waves that come in pairs.
            let weights = wave
                .iter()
                .enumerate()
                .map(|(season, value)| (Term::Intercept, Some(season), value * waves.len() as f64));
            let name = if cycles == 0 { "trend" } else { "seasonal" };
            system.add_alone(State {
                loading: FittedTerms(weights.collect()),
                persistence,
                ..State::new(name, 1.0, variance)
            });
        }
    }
    system.persistences = if rho.is_none() { seasons / 2 + 1 } else { 0 };
    system.level = (rho == Some(1.0)).then_some(0);
    Terms::new(
        if rho == Some(1.0) { Presence::BySeason } else { Presence::Absent },
        Presence::Absent,
    )
}

fn add_time_varying(
    system: &mut System,
    y: &Series,
    regressors: &[Series],
    intercept_varies: bool,
) -> Terms {
    if intercept_varies {
        let variance = system.add_variance("intercept", 0.3);
        system.level = Some(0);
        system.add_alone(State::new("intercept", 1.0, variance));
    }
    for x in regressors {
        let variance = system.add_variance(x.name(), 0.3);
        system.add_alone(State {
            variance,
            ..State::coefficient(x.name(), Term::Regressor(x.clone()), None, x.slice(y.indices()))
        });
    }
    Terms::new(if intercept_varies { Presence::Common } else { Presence::Absent }, Presence::Absent)
}
