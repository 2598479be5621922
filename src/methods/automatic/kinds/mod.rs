//! Which kind of seasonality a series has, as probabilities. The kinds are weighed on an equal footing, with no null
//! (Kunst 1997; Franses and Kunst 1999), by the marginal likelihood of each over its models.

mod course;
mod design;
mod evidence;
mod priors;
mod regression;
mod sample;
mod weights;

pub use course::Course;

use design::{Design, Sample};
use evidence::{Contest, Evidence};
use regression::log_sum;

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::terms::Extra;
use crate::methods::core::transform::Transform;
use crate::methods::prepare::{Policy, Prepared, Request, collapses, prepare};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::{mean, position_of_least};

/// Real series lie in no family. Drift and periodic dynamics mimic each other, so the odds between those two are
/// raised to this power, and every kind keeps this much probability.
const TEMPERING: f64 = 0.6;
const LEAST_PROBABILITY: f64 = 0.003;
/// The prior probability of logarithms, where the scale is open.
const PRIOR_OF_LOGS: f64 = 0.3;
/// With more seasons only the prepared scale is weighed, which halves the time.
const MOST_SEASONS_ON_BOTH_SCALES: usize = 24;
/// With fewer observed changes after the first year, the data say nothing.
const FEWEST_CHANGES: usize = 6;
/// A drift is ruled out if a fixed pattern is 20 times as likely.
const RULED_OUT: f64 = -3.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    None,
    Fixed,
    Drifting,
    Periodic,
}

#[derive(Debug, Clone)]
pub struct Weighing {
    /// In the order of [`Kind::ALL`].
    pub probabilities: [f64; 4],
    /// Whether the periodic models with a unit root outweigh the stationary ones.
    pub is_integrated: bool,
    /// The probability of the models that both drift and are periodic.
    pub of_both: f64,
    /// The smallest yearly movement of a season that the data rule out, on the likeliest scale.
    pub drift_ruled_out: Option<f64>,
    /// The likeliest scale; `None` if the series is too short to be weighed.
    pub scale: Option<Transform>,
}

/// A series that is prepared on its likeliest scale, with its kind.
#[derive(Debug, Clone)]
pub struct Classified {
    pub prepared: Prepared,
    /// On that scale, less its effects, and with a value in each gap.
    pub linearized: Series,
    pub weighing: Weighing,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::None, Self::Fixed, Self::Drifting, Self::Periodic];

    pub fn name(self) -> &'static str {
        ["none", "fixed", "drifting", "periodic"][self as usize]
    }
}

/// Comparable across scales but for the Jacobian. `None` if the sample is too short, or has nothing random.
fn evidence(sample: &Sample, engine: &Engine) -> Option<Evidence> {
    let is_observed = sample.is_observed.get(1..)?;
    let changes = is_observed.iter().skip(sample.seasons).filter(|&&is_seen| is_seen).count();
    if changes < FEWEST_CHANGES {
        return None;
    }
    let design = Design::new(sample)?;
    let noises = priors::noises(sample.seasons);
    let equal: Vec<f64> = is_observed.iter().map(|&is_seen| f64::from(is_seen)).collect();
    let first = Contest { design: &design, noises: &noises, weights: &equal, engine };
    let weights = weights::weights(&first.best_residuals()?, is_observed, sample.seasons);
    let evidence = Contest { weights: &weights, ..first }.evidence()?;
    let counted = weights[sample.seasons..].iter().filter(|&&weight| weight > 0.0);
    let of_units: f64 = counted.map(|weight| (weight / design.unit).ln()).sum();
    Some(evidence.moved_by(of_units)).filter(|evidence| evidence.total().is_finite())
}

/// The logarithm of the prior of a scale, times its Jacobian.
fn log_weight_of_scale(scale: Transform, sample: &Sample) -> f64 {
    if scale != Transform::Log {
        return (1.0 - PRIOR_OF_LOGS).ln();
    }
    let changes =
        sample.is_observed[1 + sample.seasons..].iter().filter(|&&is_seen| is_seen).count();
    PRIOR_OF_LOGS.ln() - changes as f64 * mean(&sample.values)
}

/// `z` is the linearized series on the prepared scale, without gaps. The probabilities are averaged over `scales`.
pub fn weigh(
    prepared: &Prepared,
    z: &Series,
    scales: &[Transform],
    engine: &Engine,
) -> Result<Weighing> {
    let mut by_scale: Vec<(Transform, Evidence)> = Vec::new();
    for &scale in scales {
        let Some(sample) = sample::sample(prepared, z, scale)? else { continue };
        let found = evidence(&sample, engine);
        engine.check_interrupt()?;
        by_scale.extend(
            found.map(|found| (scale, found.moved_by(log_weight_of_scale(scale, &sample)))),
        );
    }
    let Some(&(scale, likeliest)) =
        by_scale.iter().max_by(|a, b| a.1.total().total_cmp(&b.1.total()))
    else {
        return Ok(Weighing {
            probabilities: [0.25; 4],
            is_integrated: false,
            of_both: 0.0,
            drift_ruled_out: None,
            scale: None,
        });
    };
    let sum =
        |part: fn(&Evidence) -> f64| log_sum(by_scale.iter().map(|(_, evidence)| part(evidence)));
    let share = |log: f64| (log - sum(Evidence::total)).exp();
    let drifting = sum(|evidence| evidence.drifting);
    let periodic = sum(|evidence| evidence.periodic);
    let either = share(drifting) + share(periodic);
    let drifting_of_those = 1.0 / (1.0 + (TEMPERING * (periodic - drifting)).exp());
    let of_both = share(sum(|evidence| evidence.both));
    let probabilities = [
        share(sum(|evidence| evidence.none)),
        share(sum(|evidence| evidence.fixed)),
        either * drifting_of_those + of_both / 2.0,
        either * (1.0 - drifting_of_those) + of_both / 2.0,
    ];

    let movements = priors::YEARLY_MOVEMENTS.into_iter().zip(likeliest.movements).rev();
    let ruled_out = movements.take_while(|&(_, log_ratio)| log_ratio < RULED_OUT).last();
    Ok(Weighing {
        probabilities: probabilities
            .map(|p| LEAST_PROBABILITY + (1.0 - 4.0 * LEAST_PROBABILITY) * p),
        is_integrated: sum(|evidence| evidence.periodic_and_stationary) < periodic - 2f64.ln(),
        of_both,
        drift_ruled_out: ruled_out.map(|(size, _)| size * likeliest.sigma),
        scale: Some(scale),
    })
}

impl Weighing {
    pub fn probability(&self, kind: Kind) -> f64 {
        self.probabilities[kind as usize]
    }

    pub fn changes(&self) -> bool {
        matches!(self.kind(), Kind::Drifting | Kind::Periodic)
    }

    /// Where the data say nothing, a fixed pattern is the one to work with.
    pub fn kind(&self) -> Kind {
        match self.scale {
            Some(_) => Kind::ALL[position_of_least(self.probabilities.map(|p| -p))],
            None => Kind::Fixed,
        }
    }
}

fn linearized(prepared: &Prepared) -> Result<Series> {
    match &prepared.without_gaps {
        Some(filled) => Ok(filled.clone()),
        None => prepared.effects.removed_from(&prepared.transform.of_series(&prepared.series)?),
    }
}

/// A feast that moves between the months passes for a changing pattern. So where the calendar is open and the pattern
/// seems to change, a feast that plainly has an effect joins the effects.
pub fn classify_seasonality(y: &Series, request: &Request, engine: &Engine) -> Result<Classified> {
    let first = prepare_and_weigh(y, request, engine)?;
    if request.chooses_calendar
        && first.weighing.changes()
        && let Some(feast) = first.prepared.plain_feast(engine)?
    {
        let effects = request.effects.and(&Extra::from(feast).into());
        return prepare_and_weigh(y, &Request { effects, ..request.clone() }, engine);
    }
    Ok(first)
}

/// Where the scale is open, the airline model chooses one for the
/// preparation, and that is made again if all the models together prefer the other.
fn prepare_and_weigh(y: &Series, request: &Request, engine: &Engine) -> Result<Classified> {
    let mut prepared = prepare(y, request, Policy::ANALYSIS, engine)?;
    let is_open = request.transform.is_none()
        && y.is_positive()
        && y.frequency() <= MOST_SEASONS_ON_BOTH_SCALES
        && !collapses(y)?;
    let scales =
        if is_open { vec![Transform::Identity, Transform::Log] } else { vec![prepared.transform] };
    let weighing = weigh(&prepared, &linearized(&prepared)?, &scales, engine)?;
    if let Some(scale) = weighing.scale.filter(|&scale| scale != prepared.transform) {
        prepared = prepare(
            y,
            &Request { transform: Some(scale), ..request.clone() },
            Policy::ANALYSIS,
            engine,
        )?;
    }
    Ok(Classified { linearized: linearized(&prepared)?, prepared, weighing })
}

/// For a series of logarithms: the probability of a fixed pattern in its levels, if that is their kind and they fit
/// better. A pattern of constant size seems to change once logarithms are taken. The levels are prepared afresh, since
/// a shift that is removed from the logarithms would rescale their pattern.
pub fn fixed_in_levels(
    logarithms: &Series,
    request: &Request,
    engine: &Engine,
) -> Result<Option<f64>> {
    let on_either_scale = Request { transform: None, ..request.clone() };
    let attempt = Transform::Log
        .undo_series(logarithms)
        .and_then(|levels| prepare_and_weigh(&levels, &on_either_scale, engine));
    let Ok(Classified { weighing, .. }) = Error::tolerate(attempt)? else { return Ok(None) };
    let is_fixed = weighing.scale == Some(Transform::Identity) && weighing.kind() == Kind::Fixed;
    Ok(is_fixed.then(|| weighing.probability(Kind::Fixed)))
}

impl Classified {
    /// The course of each season, with the calendar's indices that its positions stand for.
    pub fn courses(&self) -> Result<Option<(Vec<Course>, Vec<i64>)>> {
        let sample = sample::sample(&self.prepared, &self.linearized, self.prepared.transform)?;
        let courses = sample.and_then(|sample| course::courses(&sample.values, sample.seasons));
        Ok(courses.map(|courses| (courses, sample::used_indices(&self.linearized))))
    }
}
