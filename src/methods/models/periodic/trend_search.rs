//! The best model with unit roots and restricted seasonal trends (Paap and Franses 1999).

use super::Par;
use super::trend_cost::{Restrictions, TrendCost, TrendRestriction};
use super::unit_roots::Restricted;
use crate::base::error::{Error, Result};
use crate::methods::core::dynamics::Dynamics;
use crate::numeric::Matrix;
use crate::numeric::least_squares::Fit;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::optimise::newton::{Objective, minimise};
use crate::numeric::summary::{position_of_least, standardised};

const TOLERANCE: f64 = 1e-11;
const MOST_STEPS: usize = 500;
/// The searches start from these multiples of the slope of the series as its growth.
const GROWTH_MULTIPLES: [f64; 4] = [1.0, 0.0, -3.0, 5.0];
/// So many more start a standard normal step away from those in each parameter.
const SCATTERED_STARTS: usize = 8;
/// A common trend that adds more than this to the cost has so many minima that it needs further such starts.
const POOR_FIT: f64 = 15.0;
const FURTHER_STARTS: usize = 48;

#[derive(Debug, Clone)]
pub struct RestrictedTrends {
    /// On the scale of [`Restricted::cost`].
    pub cost: f64,
    pub dynamics: Dynamics,
    /// H.
    pub solutions: Matrix,
    /// All the parameters, from which a search on nearly the same data can start.
    pub point: Vec<f64>,
}

/// A restriction on a model that has seasonal intercepts and trends, for any values on its dates.
pub struct TrendSearch<'a> {
    par: &'a Par,
    kind: TrendRestriction,
    restrictions: Restrictions,
}

/// Both restrictions are free of level and units, and the optimiser wants numbers near one.
struct Standardised {
    values: Vec<f64>,
    fit: Fit,
}

/// The least-squares fit of one slope, per sample, and an intercept for each season.
struct Line {
    growth: f64,
    intercepts: Vec<f64>,
}

impl Line {
    fn through(values: &[f64], seasons: usize, first_season: usize) -> Self {
        let time = |position: usize| (position + 1) as f64 / values.len() as f64;
        let positions = |season: usize| {
            ((season + seasons - first_season) % seasons..values.len()).step_by(seasons)
        };
        let mean_in = |season: usize, part: &dyn Fn(usize) -> f64| {
            positions(season).map(part).sum::<f64>() / positions(season).len() as f64
        };
        let mut products = 0.0;
        let mut squares = 0.0;
        let mean_times: Vec<f64> = (0..seasons).map(|season| mean_in(season, &time)).collect();
        for (season, mean_time) in mean_times.iter().enumerate() {
            for position in positions(season) {
                products += (time(position) - mean_time) * values[position];
                squares += (time(position) - mean_time).powi(2);
            }
        }
        let growth = products / squares;
        let intercept = |season: usize| {
            mean_in(season, &|position| values[position]) - growth * mean_times[season]
        };
        Self { growth, intercepts: (0..seasons).map(intercept).collect() }
    }
}

/// H with entries of order one.
pub fn scaled_for_search(solutions: &Matrix) -> Matrix {
    solutions.scale((solutions.len() as f64).sqrt() / solutions.norm())
}

impl<'a> TrendSearch<'a> {
    pub fn new(par: &'a Par, kind: TrendRestriction, roots: usize) -> Self {
        let order = par.model.dynamics.order();
        let length = par.model.estimation.series.len();
        Self { par, kind, restrictions: Restrictions::new(kind, &par.fit, order, roots, length) }
    }

    fn standardise(&self, values: &[f64]) -> Result<Standardised> {
        let estimation = &self.par.model.estimation;
        let values = standardised(values);
        let fit = self.par.setup.fit(&values, self.par.model.dynamics.order());
        Ok(Standardised {
            fit: fit
                .map_err(|failure| failure.explain(&estimation.regressors, &estimation.series))?,
            values,
        })
    }

    fn line(&self, data: &Standardised) -> Line {
        let y = &self.par.model.estimation.series;
        Line::through(&data.values, y.frequency(), y.season(0))
    }

    fn start(&self, line: &Line, growth_multiple: f64, solutions: &Matrix) -> Vec<f64> {
        let growth = growth_multiple * line.growth;
        let mut start = match self.kind {
            TrendRestriction::NoQuadraticTrend => vec![growth; line.intercepts.len()],
            TrendRestriction::CommonTrend => line.intercepts.clone(),
        };
        start.push(growth);
        start.resize(self.restrictions.layout.shared.end, 0.0);
        start.extend(solutions.iter());
        start
    }

    fn descend<'b>(
        &'b self,
        data: &'b Standardised,
        start: &[f64],
        tolerance: f64,
    ) -> Option<TrendCost<'b>> {
        let mut cost = TrendCost::new(&self.restrictions, &data.fit, start);
        minimise(&mut cost, tolerance, MOST_STEPS).then_some(cost)
    }

    fn model_at(&self, minimum: TrendCost) -> RestrictedTrends {
        let solutions = &minimum.point[self.restrictions.layout.solutions.clone()];
        let seasons = self.par.model.dynamics.seasons();
        RestrictedTrends {
            cost: minimum.value(),
            dynamics: minimum.dynamics(),
            solutions: Matrix::from_column_slice(seasons, solutions.len() / seasons, solutions),
            point: minimum.point,
        }
    }

    /// For the model's own series, from several starts around the best model that has only the unit roots.
    pub fn best(&self, unit_roots: &Restricted, engine: &Engine) -> Result<RestrictedTrends> {
        let data = self.standardise(self.par.model.estimation.series.values())?;
        let (seasons, roots) = unit_roots.solutions.shape();
        let mut solutions = vec![scaled_for_search(&unit_roots.solutions)];
        solutions.extend((roots == 1).then(|| Matrix::repeat(seasons, 1, 1.0)));
        let line = self.line(&data);
        let usual: Vec<Vec<f64>> = solutions
            .iter()
            .flat_map(|solutions| {
                GROWTH_MULTIPLES.map(|multiple| self.start(&line, multiple, solutions))
            })
            .collect();

        // These starts do not depend on the run's seed.
        let stream = &mut Stream::new(Key::new("trend starts"));
        let mut scattered = |count: usize| -> Vec<Vec<f64>> {
            let moved = |start: &Vec<f64>| {
                start.iter().map(|parameter| parameter + stream.normal()).collect()
            };
            usual.iter().cycle().take(count).map(moved).collect()
        };
        let mut minima = self.minima_from(
            &data,
            &[usual.clone(), scattered(SCATTERED_STARTS)].concat(),
            engine,
        )?;
        let fits_poorly = minima.iter().all(|minimum| minimum.cost > unit_roots.cost + POOR_FIT);
        if fits_poorly && self.kind == TrendRestriction::CommonTrend {
            minima.extend(self.minima_from(&data, &scattered(FURTHER_STARTS), engine)?);
        }
        if minima.is_empty() {
            return Err(Error::numerics("the fit with restricted trends did not converge"));
        }
        Ok(minima.swap_remove(position_of_least(minima.iter().map(|minimum| minimum.cost))))
    }

    fn minima_from(
        &self,
        data: &Standardised,
        starts: &[Vec<f64>],
        engine: &Engine,
    ) -> Result<Vec<RestrictedTrends>> {
        let descend = |(): &mut (), start: usize| {
            Some(self.model_at(self.descend(data, &starts[start], TOLERANCE)?))
        };
        Ok(engine
            .map("restricting the trends", starts.len(), || (), descend)?
            .into_iter()
            .flatten()
            .collect())
    }

    /// For the model's own series, from the estimates for nearly the same one.
    pub fn near(&self, earlier: &RestrictedTrends) -> Option<RestrictedTrends> {
        let data = self.standardise(self.par.model.estimation.series.values()).ok()?;
        (earlier.point.len() == self.restrictions.layout.solutions.end).then_some(())?;
        Some(self.model_at(self.descend(&data, &earlier.point, TOLERANCE)?))
    }

    /// The least cost for a sample that was drawn from a model with these scaled solutions.
    pub fn cost_of_sample(
        &self,
        sample: &[f64],
        solutions: &Matrix,
        tolerance: f64,
    ) -> Option<f64> {
        let data = self.standardise(sample).ok()?;
        Some(
            self.descend(&data, &self.start(&self.line(&data), 1.0, solutions), tolerance)?.value(),
        )
    }
}
