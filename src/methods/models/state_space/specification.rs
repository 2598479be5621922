//! The three families, as states (Brendstrup and others 2001, sections 2.2.2 to 2.2.4).

use std::f64::consts::TAU;

use super::system::{Persistence, State, System};
use crate::base::error::Result;
use crate::base::words::{angle, listed};
use crate::data::Series;
use crate::methods::core::sample::require_seasons;
use crate::methods::core::terms::{FittedTerms, Presence, Term, Terms};
use crate::numeric::fourier::waves;
use crate::numeric::polynomial::{difference, product};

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

/// A damped stochastic cycle (Harvey 1985). Periods are in observations.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cycle {
    Absent,
    /// With a period between these, which is yet to be found.
    Searched([f64; 2]),
    Found {
        period: f64,
        is_on_boundary: bool,
    },
}

#[derive(Debug, Clone)]
pub enum Specification {
    /// Equations 22, 25 and 26.
    Structural { trend: Trend, seasonal: Seasonal, cycle: Cycle },
    /// Equations 31 and 32. Without `rho`, each frequency's is estimated.
    Evolving { rho: Option<f64>, has_irregular: bool },
    /// Equation 30, with coefficients that revert to a mean at the rate `rho`. At 1 they are random walks, and
    /// without it each one's is estimated.
    TimeVarying { regressors: Vec<Series>, intercept_varies: bool, rho: Option<f64> },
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
            Self::Structural { trend, seasonal, cycle } => {
                let spanned = add_structural(&mut system, trend, seasonal, y.frequency());
                if let Cycle::Found { period, .. } = cycle {
                    add_cycle(&mut system, period);
                }
                spanned
            }
            Self::Evolving { rho, .. } => {
                require_seasons(y, "the evolving seasonals model")?;
                add_evolving(&mut system, rho, y.frequency())
            }
            Self::TimeVarying { ref regressors, intercept_varies, rho } => add_time_varying(
                &mut system,
                y,
                regressors,
                intercept_varies && terms.intercept != Presence::Absent,
                rho,
            ),
        };
        system.add_terms(y, terms, &spanned)?;
        Ok(system)
    }

    pub fn in_words(&self) -> String {
        match self {
            Self::Structural { trend, seasonal, cycle } => format!(
                "structural model of a {}{} and {} seasonal",
                ["local linear trend", "local level", "smooth trend"][*trend as usize],
                if *cycle == Cycle::Absent { "" } else { ", a cycle" },
                ["a dummy", "a trigonometric", "no"][*seasonal as usize]
            ),
            Self::Evolving { rho: Some(rho), .. } => {
                format!("evolving seasonal model with ρ = {rho}")
            }
            Self::Evolving { rho: None, .. } => "evolving seasonal model".into(),
            Self::TimeVarying { regressors, rho, .. } => format!(
                "{} regression on {}",
                if *rho == Some(1.0) { "time-varying" } else { "mean-reverting time-varying" },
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
    let first = system.states.len();
    let has_seasonal = seasonal != Seasonal::Absent && seasons > 1;
    if has_seasonal && seasonal == Seasonal::Dummy {
        let variance = system.add_variance("seasonal", 1.0);
        system.add(State::new("seasonal", 1.0, variance), first, vec![-1.0; seasons - 1]);
        (0..seasons - 2)
            .for_each(|lag| system.add(State::new("seasonal", 0.0, None), first + lag, [1.0]));
    } else if has_seasonal {
        let variance = system.add_variance("seasonal", 1.0 / seasons as f64);
        for cycles in 1..=seasons / 2 {
            let (sin, cos) = (TAU * cycles as f64 / seasons as f64).sin_cos();
            let first = system.states.len();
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
    let of_pattern = difference(if has_seasonal { seasons } else { 1 });
    system.differences =
        if trend == Trend::LocalLevel { of_pattern } else { product(&of_pattern, &difference(1)) };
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

/// A wave whose two coefficients are autoregressions, which is the usual rotating pair of states.
fn add_cycle(system: &mut System, period: f64) {
    let variance = system.add_variance("cycle", 1.0);
    for delay in [0.0, 0.25] {
        let loading = FittedTerms(vec![(Term::Wave { period, delay }, None, 1.0)]);
        system.add_alone(State {
            loading,
            persistence: Persistence::Estimated(0),
            ..State::new("cycle", 1.0, variance)
        });
    }
    system.persistences = 1;
}

fn add_time_varying(
    system: &mut System,
    y: &Series,
    regressors: &[Series],
    intercept_varies: bool,
    rho: Option<f64>,
) -> Terms {
    if intercept_varies {
        system.level = Some(0);
        add_coefficient(system, State::new("intercept", 1.0, None), rho);
    }
    for x in regressors {
        add_coefficient(
            system,
            State::coefficient(x.name(), Term::Regressor(x.clone()), None, x.slice(y.indices())),
            rho,
        );
    }
    Terms::new(if intercept_varies { Presence::Common } else { Presence::Absent }, Presence::Absent)
}

/// A random walk, or else a fixed mean and an autoregression around it.
fn add_coefficient(system: &mut System, fixed: State, rho: Option<f64>) {
    let mut moving = State { variance: system.add_variance(&fixed.name, 0.3), ..fixed.clone() };
    if rho != Some(1.0) {
        moving.mean = Some(system.states.len());
        moving.persistence =
            rho.map_or(Persistence::Estimated(system.persistences), Persistence::Fixed);
        system.persistences += usize::from(rho.is_none());
        system.add_alone(State { name: format!("mean of {}", fixed.name), is_term: true, ..fixed });
    }
    system.add_alone(moving);
}
