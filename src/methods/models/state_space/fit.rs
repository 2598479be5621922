//! Estimates a model's variances, and its components given all the data.

use std::f64::consts::TAU;

use super::evaluation::Likelihood;
use super::specification::Specification;
use super::system::{Parameters, System};
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{counted, grouped};
use crate::data::{Label, Series};
use crate::methods::core::estimates::{Estimate, Estimation};
use crate::methods::core::regressors::Regressors;
use crate::methods::core::sample::{require_random_residuals, require_spread};
use crate::methods::core::terms::Terms;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::kalman::{Filter, Smoothed, StateSpace, Update, smooth};
use crate::numeric::lanes::Sparse;
use crate::numeric::least_squares::{Failure, LEAST_DEGREES_OF_FREEDOM};
use crate::numeric::monte_carlo::Engine;

/// A part of the series, or a coefficient, through time.
#[derive(Debug, Clone)]
pub struct Component {
    pub mean: Series,
    pub se: Series,
}

#[derive(Debug, Clone)]
pub struct Components {
    pub specification: Specification,
    pub terms: Terms,
    /// By name, in the squared units of the series or the coefficient.
    pub variances: Vec<(String, f64)>,
    pub persistences: Vec<f64>,
    /// The trend, the slope and the seasonal, or the coefficients that vary.
    pub components: Vec<Component>,
    /// All but the irregular, also in the gaps.
    pub signal: Component,
    pub estimation: Estimation,
    /// Added to the log-likelihood, it gives the marginal one.
    pub marginal_correction: f64,
    pub(super) system: System,
    /// These two are in the units of `scaling`.
    pub(super) parameters: Parameters<f64>,
    pub(super) first_state: Vec<f64>,
    pub(super) scaling: Scaling,
}

/// The filter sees (y − centre)/unit, whose prediction errors are of order one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scaling {
    pub centre: f64,
    pub unit: f64,
}

impl Scaling {
    pub fn apply(self, y: &Series) -> Vec<f64> {
        y.values().iter().map(|value| (value - self.centre) / self.unit).collect()
    }
}

/// The estimates of `near`, a model with the same variances, are tried before the usual starts.
pub(super) fn fit_components(
    y: &Series,
    specification: &Specification,
    terms: &Terms,
    near: Option<&Components>,
    engine: &Engine,
) -> Result<Components> {
    let y = terms.and(&Terms::of_regressors(specification.regressors())).covered(y, 0)?;
    let system = specification.system(&y, terms)?;
    require_size(&y, &system, specification)?;
    require_spread(&y)?;
    let loadings = system.loadings(y.calendar(), y.indices())?;
    let centre = if system.level.is_some() { y.values()[0] } else { 0.0 };
    let trial = Parameters {
        variances: vec![1.0; system.variances.len()],
        persistences: vec![0.5; system.persistences],
    };
    let (errors, _) = run_filter(
        &y,
        &system,
        &system.with(&trial),
        &Scaling { centre, unit: 1.0 }.apply(&y),
        &loadings,
    )?;
    require_random_residuals(&y, &errors)?;
    let scaling = Scaling { centre, unit: largest_magnitude(&errors) };
    let observations = scaling.apply(&y);
    let start = near.map(|near| {
        let variances = near
            .parameters
            .variances
            .iter()
            .map(|variance| variance * (near.scaling.unit / scaling.unit).powi(2));
        variances.chain(near.persistences.iter().copied()).collect()
    });
    let parameters = Likelihood::new(&system, &observations, &loadings, engine)
        .maximise(start)?
        .ok_or_else(|| {
            Error::numerics(format!(
                "the likelihood of the {} for {} did not converge",
                specification.in_words(),
                y.name()
            ))
            .hint("try a simpler model or a longer sample")
        })?;

    let groups = groups(&system, specification);
    let combinations = |t: usize| {
        groups
            .iter()
            .map(|group| group.combination(&system, &loadings[t]))
            .chain([loadings[t].clone()])
            .collect()
    };
    let smoothed = smooth(&system.with(&parameters), &observations, &loadings, combinations);
    let component = |k: usize, name: &str, offset: f64| {
        let series = |values: Vec<f64>| y.sibling(Label::new(name), 0, &values);
        Ok::<_, Error>(Component {
            mean: series(
                smoothed.means.column(k).iter().map(|mean| mean * scaling.unit + offset).collect(),
            )?,
            se: series(
                smoothed
                    .variances
                    .column(k)
                    .iter()
                    .map(|variance| variance.sqrt() * scaling.unit)
                    .collect(),
            )?,
        })
    };
    let offset = |group: &Group| {
        if system.level.is_some_and(|level| group.states.contains(&level)) { centre } else { 0.0 }
    };
    let all = groups
        .iter()
        .enumerate()
        .map(|(k, group)| component(k, &group.name, offset(group)))
        .collect::<Result<Vec<_>>>()?;
    let last = y.len() - 1;
    let coefficients =
        groups.iter().zip(&all).filter(|(group, _)| group.is_coefficient && group.name != "slope");
    let estimates = coefficients.map(|(group, Component { mean, se })| Estimate {
        name: group.name.clone(),
        value: mean.values()[last],
        se: se.values()[last],
        is_term: group.is_term,
        seasonal_term: None,
    });
    let variance = |(k, (name, _)): (usize, &(String, f64))| {
        let scale = system
            .states
            .iter()
            .find(|state| state.variance == Some(k))
            .map_or(1.0, |state| state.scale);
        (name.clone(), parameters.variances[k] * (scaling.unit / scale).powi(2))
    };
    let variances: Vec<(String, f64)> = system.variances.iter().enumerate().map(variance).collect();
    if !variances.iter().map(|(_, variance)| variance).sum::<f64>().is_normal() {
        return Err(Error::from(Failure::OutOfRange).within(y.name()));
    }
    Ok(Components {
        marginal_correction: marginal_correction(&system, &observations, &loadings),
        estimation: estimation(&y, &system, &smoothed, scaling.unit, estimates.collect())?,
        signal: component(groups.len(), y.name(), centre)?,
        components: groups
            .iter()
            .zip(all)
            .filter(|(group, _)| !group.is_term)
            .map(|(_, component)| component)
            .collect(),
        specification: specification.clone(),
        terms: terms.clone(),
        persistences: parameters.persistences.clone(),
        first_state: smoothed.first_state,
        variances,
        parameters,
        scaling,
        system,
    })
}

/// ½·ln|2πX′X|, where X holds the loadings of the diffuse start (Francke, Koopman and de Vos 2010). The
/// diffuse likelihood depends on how that start is parametrised, and the marginal one does not.
fn marginal_correction(system: &System, observations: &[f64], loadings: &[Sparse]) -> f64 {
    // Without shocks to the states the filter is a regression on X, and its variances multiply up to |X′X|.
    let mut model = system.with(&Parameters {
        variances: vec![0.0; system.variances.len()],
        persistences: vec![0.0; system.persistences],
    });
    model.irregular_variance = 1.0;
    let mut filter = Filter::new(&model);
    let log_factor = |(&observation, loading)| match filter.step(observation, loading) {
        Update::Missing => 0.0,
        Update::Diffuse { size, .. } => (TAU * size).ln(),
        Update::Regular { variance, .. } => f64::ln(variance),
    };
    observations.iter().zip(loadings).map(log_factor).sum::<f64>() / 2.0
}

fn require_size(y: &Series, system: &System, specification: &Specification) -> Result<()> {
    let states = system.states.len();
    let present = y.len() - y.gaps().count();
    if states > limits::STATES || y.len() * states * 4 > limits::CELLS {
        bail!(
            "{} over {} are past the limit of {} states and {} values",
            counted(states, "state"),
            counted(y.len(), "period"),
            limits::STATES,
            grouped(limits::CELLS / 4);
            "use `arima`, or lower the frequency with `aggregate`"
        );
    }
    let needed = states + system.variances.len() + system.persistences + LEAST_DEGREES_OF_FREEDOM;
    if present < needed {
        bail!(
            "the {} needs at least {needed} observations, but {} has {present} ({})",
            specification.in_words(),
            y.name(),
            y.span();
            "use a longer sample or a simpler model"
        );
    }
    Ok(())
}

/// The prediction errors after the diffuse start, and the filter after the last observation.
pub(super) fn run_filter<'a>(
    y: &Series,
    system: &System,
    model: &'a StateSpace<f64>,
    observations: &[f64],
    loadings: &[Sparse],
) -> Result<(Vec<f64>, Filter<'a, f64>)> {
    let mut filter = Filter::new(model);
    let updates = observations
        .iter()
        .zip(loadings)
        .map(|(&observation, loading)| filter.step(observation, loading));
    let errors = updates
        .filter_map(
            |update| if let Update::Regular { error, .. } = update { Some(error) } else { None },
        )
        .collect();
    if let Some(state) = filter.undetermined() {
        bail!(
            "the observations of {} do not determine `{}`", y.name(), system.states[state].name;
            "it may repeat another part of the model, or the dates that would show it may be \
             missing"
        );
    }
    Ok((errors, filter))
}

/// The states that make one component.
struct Group {
    name: String,
    states: Vec<usize>,
    /// It is the states' own value, and not the states' share of the series.
    is_coefficient: bool,
    is_term: bool,
}

fn groups(system: &System, specification: &Specification) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for (k, state) in system.states.iter().enumerate() {
        let is_coefficient = state.is_term
            || state.name == "slope"
            || matches!(specification, Specification::TimeVarying { .. });
        if is_coefficient || groups.last().is_none_or(|group| group.name != state.name) {
            groups.push(Group {
                name: state.name.clone(),
                states: Vec::from_iter(state.mean),
                is_coefficient,
                is_term: state.is_term,
            });
        }
        groups.last_mut().into_iter().for_each(|group| group.states.push(k));
    }
    groups
}

impl Group {
    fn combination(&self, system: &System, loading: &Sparse) -> Sparse {
        match self.is_coefficient {
            true => Sparse(
                self.states
                    .iter()
                    .map(|&state| (state, 1.0 / system.states[state].scale))
                    .collect(),
            ),
            false => Sparse(
                loading
                    .0
                    .iter()
                    .copied()
                    .filter(|(state, _)| self.states.contains(state))
                    .collect(),
            ),
        }
    }
}

/// The residuals are the prediction errors, brought to one variance.
fn estimation(
    y: &Series,
    system: &System,
    smoothed: &Smoothed,
    unit: f64,
    estimates: Vec<Estimate>,
) -> Result<Estimation> {
    let mut deviance = 0.0;
    let mut log_variances = 0.0;
    let mut rows = 0;
    for update in &smoothed.updates {
        deviance += match *update {
            Update::Missing => 0.0,
            Update::Diffuse { size, .. } => (TAU * size).ln(),
            Update::Regular { error, variance } => {
                (log_variances, rows) = (log_variances + variance.ln(), rows + 1);
                (TAU * variance).ln() + 2.0 * unit.ln() + error * error / variance
            }
        };
    }
    let typical = (log_variances / rows as f64).exp();
    let errors = |weigh: &dyn Fn(f64) -> f64| {
        let error = |update: &Update<f64>| {
            if let Update::Regular { error, variance } = *update {
                unit * error * weigh(variance)
            } else {
                f64::NAN
            }
        };
        y.sibling(
            y.label().derived(|y| format!("residuals({y})")),
            0,
            &smoothed.updates.iter().map(error).collect::<Vec<_>>(),
        )
    };
    let residuals = errors(&|variance| (typical / variance).sqrt())?;
    let hyperparameters = system.variances.len() + system.persistences;
    Ok(Estimation {
        series: y.clone(),
        predictions: Some(
            y.zip(&errors(&|_| 1.0)?, y.label().clone(), |value, error| Ok(value - error))?,
        ),
        estimates,
        degrees_of_freedom: rows - hyperparameters,
        loglik: -deviance / 2.0,
        parameters: hyperparameters + y.len() - y.gaps().count() - rows,
        regressors: Regressors {
            left_out: system.left_out.clone(),
            ..Regressors::new(y.calendar(), residuals.indices())
        },
        residuals,
        weights: None,
        dynamic_terms: hyperparameters - 1,
    })
}
