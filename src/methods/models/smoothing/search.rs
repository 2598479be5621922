//! Maximises the likelihood of one form over its parameters and its first state, by Gauss–Newton steps.
//!
//! With multiplicative errors the likelihood is that of a least-squares problem too, once each relative
//! error is multiplied by the geometric mean of the predictions.

use super::recursion::{ErrorForm, Form, SeasonForm, Smoother, TrendForm};
use crate::data::Series;
use crate::methods::core::pattern::Pattern;
use crate::numeric::dense::{dot, sum_of_squares};
use crate::numeric::lanes::{LANES, Lanes, Real, vectorised};
use crate::numeric::optimise::newton::{Objective, minimise};
use crate::numeric::summary::{line, mean};

/// The places in a point. β is held as a share of α, and γ as a share of 1 − α, so that the usual region
/// is a box. The seasons follow, but for the last, which their sum fixes.
const ALPHA: usize = 0;
const BETA: usize = 1;
const GAMMA: usize = 2;
const PHI: usize = 3;
const LEVEL: usize = 4;
const SLOPE: usize = 5;
const FIRST_SEASON: usize = 6;

const LEAST_WEIGHT: f64 = 1e-4;
const DAMPING_RANGE: [f64; 2] = [0.8, 0.98];
/// The step of the numerical derivatives, for a series of order one.
const WIDTH: f64 = 1e-7;
const MOST_STEPS: usize = 400;
/// So many predictions are multiplied before a logarithm is taken, which is slow.
const PRODUCT_LENGTH: usize = 16;

/// α, β, γ and φ, where they are given.
pub type Given = [Option<f64>; 4];

/// Where a search begins: α, and the shares for β and γ.
pub type Start = [f64; 3];

pub struct Problem<'a> {
    pub form: Form,
    pub given: Given,
    /// The series is scaled so that its values are of order one.
    pub y: &'a Series,
}

pub struct Optimum {
    pub first: Smoother,
    /// n·ln of the sum of the squared errors, as scaled for least squares.
    pub deviance: f64,
}

impl Problem<'_> {
    fn seasons(&self) -> usize {
        if self.form.season == SeasonForm::Absent { 1 } else { self.y.frequency() }
    }

    /// The places that are estimated.
    pub fn free_places(&self) -> Vec<usize> {
        let has_trend = self.form.trend != TrendForm::Absent;
        let has_seasons = self.form.season != SeasonForm::Absent;
        let is_used =
            [true, has_trend, has_seasons, self.form.trend == TrendForm::Damped, true, has_trend];
        let is_free = |&place: &usize| {
            is_used.get(place) != Some(&false) && self.given.get(place).is_none_or(Option::is_none)
        };
        (0..FIRST_SEASON + self.seasons() - 1).filter(is_free).collect()
    }

    fn bounds(&self, place: usize) -> [f64; 2] {
        match place {
            ALPHA => {
                let lowest = self.given[BETA].unwrap_or(0.0).max(LEAST_WEIGHT);
                [lowest, (1.0 - self.given[GAMMA].unwrap_or(0.0).max(LEAST_WEIGHT)).max(lowest)]
            }
            BETA | GAMMA => [LEAST_WEIGHT, 1.0],
            PHI => DAMPING_RANGE,
            _ => [f64::NEG_INFINITY, f64::INFINITY],
        }
    }

    #[inline(always)]
    fn smoother<R: Real>(&self, point: &[R]) -> Smoother<R> {
        let form = self.form;
        let one = R::from(1.0);
        let or_given = |place: usize, estimate: R| self.given[place].map_or(estimate, R::from);
        let alpha = or_given(ALPHA, point[ALPHA]);
        let mut seasons = point[FIRST_SEASON..].to_vec();
        let total =
            if form.season == SeasonForm::Multiplicative { self.seasons() as f64 } else { 0.0 };
        seasons.push(seasons.iter().fold(R::from(total), |left, &season| left - season));
        Smoother {
            form,
            alpha,
            beta: if form.trend == TrendForm::Absent {
                R::default()
            } else {
                or_given(BETA, point[BETA] * alpha)
            },
            gamma: if form.season == SeasonForm::Absent {
                R::default()
            } else {
                or_given(GAMMA, point[GAMMA] * (one - alpha))
            },
            phi: if form.trend == TrendForm::Damped { or_given(PHI, point[PHI]) } else { one },
            level: point[LEVEL],
            slope: point[SLOPE],
            next_season: self.y.season(0) % seasons.len(),
            seasons,
        }
    }

    /// The errors, scaled for least squares. They are NaN if a multiplicative form predicts no positive value.
    #[inline(always)]
    fn errors<R: Real>(&self, point: &[R], errors: &mut Vec<R>) {
        let mut smoother = self.smoother(point);
        let one = R::from(1.0);
        let mut log_sum = R::default();
        let mut product = one;
        let mut least = one;
        errors.clear();
        for &value in self.y.values() {
            let prediction = smoother.step(value);
            if value.is_nan() {
                continue;
            } else if self.form.error == ErrorForm::Additive {
                errors.push(R::from(value) - prediction);
                continue;
            }
            errors.push(R::from(value) / prediction - one);
            (product, least) =
                (product * prediction, least.zip(prediction, |a, b| if b < a { b } else { a }));
            if errors.len().is_multiple_of(PRODUCT_LENGTH) {
                (log_sum, product) = (log_sum + product.map(f64::ln), one);
            }
        }
        if self.form.error == ErrorForm::Multiplicative {
            let mean_log = (log_sum + product.map(f64::ln)) * (1.0 / errors.len() as f64);
            let geometric_mean = mean_log
                .zip(least, |mean_log, least| if least > 0.0 { mean_log.exp() } else { f64::NAN });
            errors.iter_mut().for_each(|error| *error = *error * geometric_mean);
        }
    }

    fn deviance(&self, point: &[f64], scratch: &mut Vec<f64>) -> f64 {
        self.errors(point, scratch);
        scratch.len() as f64 * sum_of_squares(scratch).ln()
    }

    /// With the pattern of the classical decomposition, and a line through the first adjusted values.
    fn first_point(&self) -> Vec<f64> {
        let mut adjusted = self.y.values().to_vec();
        let mut seasons = vec![0.0];
        if self.form.season != SeasonForm::Absent {
            let pattern = Pattern::new(self.y, self.form.season == SeasonForm::Multiplicative);
            (adjusted, seasons) = (pattern.removed_from(self.y), pattern.values);
        }
        let first: Vec<f64> = adjusted
            .into_iter()
            .filter(|value| !value.is_nan())
            .take((2 * self.seasons()).max(10))
            .collect();
        let [level, slope] = match line(&first) {
            [intercept, slope]
                if self.form.trend != TrendForm::Absent
                    && (intercept > 0.0 || self.form.error == ErrorForm::Additive) =>
            {
                [intercept, slope]
            }
            _ => [mean(&first), 0.0],
        };
        [&[0.0, 0.0, 0.0, 0.95, level, slope], &seasons[..seasons.len() - 1]].concat()
    }

    /// The best of the local maxima from these starts; `None` if no search converges.
    pub fn maximise(&self, starts: &[Start], tolerance: f64) -> Option<Optimum> {
        let first_point = self.first_point();
        let climb = |start: &Start| {
            let mut point = first_point.clone();
            for (place, weight) in start.iter().enumerate() {
                let [lowest, highest] = self.bounds(place);
                point[place] = weight.clamp(lowest, highest);
            }
            let mut scratch = Vec::new();
            // The mean pattern of a growing series can be larger than its first values.
            if self.form.season == SeasonForm::Additive
                && self.deviance(&point, &mut scratch).is_nan()
            {
                point[SLOPE..].fill(0.0);
                point[LEVEL] = self.y.values()[0];
            }
            let mut search = Search {
                value: self.deviance(&point, &mut scratch),
                problem: self,
                places: self.free_places(),
                point,
                scratch,
            };
            minimise(&mut search, tolerance, MOST_STEPS)
                .then(|| Optimum { first: self.smoother(&search.point), deviance: search.value })
        };
        starts.iter().filter_map(climb).min_by(|a, b| a.deviance.total_cmp(&b.deviance))
    }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    places: Vec<usize>,
    point: Vec<f64>,
    value: f64,
    scratch: Vec<f64>,
}

impl Search<'_> {
    /// The errors, and their slopes in each free place. The first lane holds the point, and each other
    /// lane a moved one.
    fn slopes(&self) -> (Vec<f64>, Vec<Vec<f64>>) {
        let mut errors = Vec::new();
        let mut slopes = Vec::new();
        for places in self.places.chunks(LANES - 1) {
            let mut points: Vec<Lanes> = self.point.iter().map(|&value| value.into()).collect();
            (1..).zip(places).for_each(|(lane, &place)| points[place].0[lane] += WIDTH);
            vectorised!(self.problem.errors(&points, &mut errors));
            slopes.extend((1..=places.len()).map(|lane| {
                errors.iter().map(|error| (error.0[lane] - error.0[0]) * (1.0 / WIDTH)).collect()
            }));
        }
        (errors.iter().map(|error| error.0[0]).collect(), slopes)
    }
}

impl Objective for Search<'_> {
    fn dimension(&self) -> usize {
        self.places.len()
    }

    fn value(&self) -> f64 {
        self.value
    }

    fn add_derivatives(&mut self, gradient: &mut [f64], hessian: &mut [f64]) {
        let (errors, slopes) = self.slopes();
        let size = gradient.len();
        let scale = errors.len() as f64 / sum_of_squares(&errors);
        let mut moving = Vec::new();
        for (i, &place) in self.places.iter().enumerate() {
            // A parameter rests on its bound while the likelihood pushes it outwards.
            let slope = scale * dot(&slopes[i], &errors);
            let [lowest, highest] = self.problem.bounds(place);
            if (self.point[place] <= lowest && slope > 0.0)
                || (self.point[place] >= highest && slope < 0.0)
            {
                hessian[i * size + i] = 1.0;
                continue;
            }
            gradient[i] = slope;
            moving.push(i);
            for &j in &moving {
                hessian[i * size + j] = scale * dot(&slopes[i], &slopes[j]);
            }
            // With α at its ends the shares for β and γ have next to no effect.
            hessian[i * size + i] += LEAST_WEIGHT;
        }
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        // Where the errors are large, whole Gauss–Newton steps can swing around the maximum for ever.
        let [whole, half] = [1.0, 0.5].map(|share| {
            let mut point = self.point.clone();
            for (&place, step) in self.places.iter().zip(step) {
                let [lowest, highest] = self.problem.bounds(place);
                point[place] = (point[place] + share * step).clamp(lowest, highest);
            }
            (self.problem.deviance(&point, &mut self.scratch), point)
        });
        let (value, point) = if half.0 < whole.0 { half } else { whole };
        let is_better = value.is_finite() && value < self.value;
        if is_better {
            (self.point, self.value) = (point, value);
        }
        is_better
    }
}
