//! The states of a model, before its parameters are known.

use std::ops::Range;

use crate::base::error::Result;
use crate::data::{Calendar, Series};
use crate::methods::core::terms::{FittedTerms, Presence, Term, Terms};
use crate::numeric::dense::largest_magnitude;
use crate::numeric::kalman::StateSpace;
use crate::numeric::lanes::{Real, Sparse};
use crate::numeric::least_squares::Coefficient;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Persistence {
    Diffuse,
    Fixed(f64),
    /// The autoregressive coefficient is this one of the model's.
    Estimated(usize),
}

#[derive(Debug, Clone)]
pub struct State {
    /// A state bears the name of the component that it belongs to.
    pub name: String,
    /// Its weight in the observation, as a function of the date.
    pub loading: FittedTerms,
    /// The state is its coefficient times this, which keeps loadings of order one.
    pub scale: f64,
    /// Which of the model's variances its shock has.
    pub variance: Option<usize>,
    pub persistence: Persistence,
    /// The state that it moves around.
    pub mean: Option<usize>,
    pub is_term: bool,
}

#[derive(Debug, Clone, Default)]
pub struct System {
    pub states: Vec<State>,
    pub transition: Vec<Sparse>,
    /// Each variance's name, and the size of its shocks against the others' at the start of a search.
    pub variances: Vec<(String, f64)>,
    pub irregular: Option<usize>,
    /// How many autoregressive coefficients are estimated.
    pub persistences: usize,
    /// A diffuse state with loading one, which takes up any constant added to the series.
    pub level: Option<usize>,
    /// The filter that removes a structural model's trend and seasonal, with a lag for each of their states.
    pub differences: Vec<f64>,
    pub left_out: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Parameters<R> {
    pub variances: Vec<R>,
    pub persistences: Vec<R>,
}

impl State {
    /// With a constant loading and a diffuse start.
    pub fn new(name: &str, loading: f64, variance: Option<usize>) -> Self {
        let loading = FittedTerms(vec![(Term::Intercept, None, loading)]);
        Self {
            name: name.into(),
            loading,
            scale: 1.0,
            variance,
            persistence: Persistence::Diffuse,
            mean: None,
            is_term: false,
        }
    }

    /// The coefficient of a term that has `values` in the sample.
    pub fn coefficient(name: &str, term: Term, season: Option<usize>, values: &[f64]) -> Self {
        let scale = largest_magnitude(values).max(f64::MIN_POSITIVE);
        Self {
            loading: FittedTerms(vec![(term, season, 1.0 / scale)]),
            scale,
            ..Self::new(name, 1.0, None)
        }
    }
}

impl System {
    pub fn add_variance(&mut self, name: &str, size: f64) -> Option<usize> {
        self.variances.push((name.into(), size));
        Some(self.variances.len() - 1)
    }

    /// Gives the persistence of the states whose shocks have this variance.
    pub fn persistence_with(&self, variance: usize) -> Option<Persistence> {
        self.states
            .iter()
            .find(|state| state.variance == Some(variance))
            .map(|state| state.persistence)
    }

    /// `transition` weighs the states from `first` on.
    pub fn add(&mut self, state: State, first: usize, transition: impl IntoIterator<Item = f64>) {
        self.transition.push(Sparse::new(first, transition));
        self.states.push(state);
    }

    /// A state that follows only its own past.
    pub fn add_alone(&mut self, state: State) {
        self.add(state, self.states.len(), [1.0]);
    }

    /// Adds fixed coefficients, but for the intercepts and trends that `spanned` says the states hold.
    pub fn add_terms(&mut self, y: &Series, terms: &Terms, spanned: &Terms) -> Result<()> {
        // With what the states span among the columns, the terms that repeat them are left out.
        let regressors = terms.and(spanned).columns(y, 0)?;
        let design = regressors.design(y.values());
        let by_season = (0..regressors.by_season.len()).flat_map(|column| {
            (0..y.frequency()).map(move |season| Coefficient::BySeason { column, season })
        });
        for coefficient in by_season.chain((0..regressors.common.len()).map(Coefficient::Common)) {
            let Some((term, season, _)) = regressors.fitted_terms(&[coefficient], &[1.0]).0.pop()
            else {
                continue;
            };
            let held = match term {
                Term::Intercept => spanned.intercept,
                Term::Trend(_) => spanned.trend,
                _ => Presence::Absent,
            };
            let values = design.column_of(coefficient);
            let is_held = held == Presence::BySeason
                || (held == Presence::Common && season.unwrap_or(0) == 0);
            if !is_held && (season.is_none() || values.iter().any(|&value| value != 0.0)) {
                // The first season's is in a state already.
                let base = if held == Presence::Common {
                    format!(" less {}", y.calendar().season_name(0))
                } else {
                    String::new()
                };
                self.add_alone(State {
                    is_term: true,
                    ..State::coefficient(
                        &(regressors.name(coefficient) + &base),
                        term,
                        season,
                        &values,
                    )
                });
            }
        }
        self.left_out = regressors.left_out;
        Ok(())
    }

    pub fn loadings(&self, calendar: Calendar, indices: Range<i64>) -> Result<Vec<Sparse>> {
        let at = |index| {
            self.states
                .iter()
                .map(|state| state.loading.at(calendar, index))
                .collect::<Result<Vec<_>>>()
        };
        indices.map(|index| Ok(Sparse::new(0, at(index)?))).collect()
    }

    pub fn with<R: Real>(&self, parameters: &Parameters<R>) -> StateSpace<'_, R> {
        let variance =
            |which: Option<usize>| which.map_or(R::default(), |k| parameters.variances[k]);
        let damping = self.states.iter().map(|state| match state.persistence {
            Persistence::Diffuse => None,
            Persistence::Fixed(rho) => Some(rho.into()),
            Persistence::Estimated(k) => Some(parameters.persistences[k]),
        });
        StateSpace {
            transition: &self.transition,
            damping: damping.collect(),
            state_variances: self.states.iter().map(|state| variance(state.variance)).collect(),
            irregular_variance: variance(self.irregular),
        }
    }
}
