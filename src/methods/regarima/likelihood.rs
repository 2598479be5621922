//! The likelihood of an ARMA model, with the terms and the variance concentrated out, and its maximum.

use std::ops::Range;

use super::Part;
use super::filtered::Filtered;
use super::polynomials::{Polynomials, ma_places};
use crate::base::error::Result;
use crate::numeric::Matrix;
use crate::numeric::dense::{in_units_of_largest, largest_magnitude, orthonormalise, project_out};
use crate::numeric::gaps::Gaps;
use crate::numeric::innovations::{Innovations, arma_covariances};
use crate::numeric::lanes::sweep_out;
use crate::numeric::lanes::{FEW_LANES, LANES, Lanes, Real, SideBySide, vectorised};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::optimise::finite_differences::FiniteDifferences;
use crate::numeric::polynomial::{inverse_roots, shrink_roots, with_inverse_roots};
use crate::numeric::summary::autocorrelations;
use crate::numeric::symmetric::quick_residual_squares;

const MOST_STEPS: usize = 200;
const BARRIER_WEIGHTS: [f64; 5] = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
/// More values than this would not stay in the cache with a copy for each lane.
const MOST_SIDE_BY_SIDE: usize = 1 << 16;
/// A start keeps its inverse roots within the first modulus, unless it is meant to be next to the unit circle.
const WITHIN_UNIT_CIRCLE: f64 = 0.95;
const NEAR_UNIT_CIRCLE: f64 = 0.99;
/// The moduli at which the further starts put an AR and an MA root that cancel.
const CANCELLING_ROOTS: [f64; 2] = [0.5, 0.9];
/// If a root next to the circle costs more deviance than this, no better maximum lies there.
const MOST_DEVIANCE_AT_EDGE: f64 = 10.0;
/// Up to so many gaps for each season are quicker as outliers than in a filter that skips them.
const GAPS_AS_OUTLIERS_A_SEASON: usize = 2;
/// Values that differ by less belong to one maximum.
const SAME_MAXIMUM: f64 = 1e-9;

pub struct Likelihood<'a> {
    seasons: usize,
    rows: usize,
    /// An orthonormal basis of the terms, then what they leave of the series, scaled.
    columns: Vec<f64>,
    /// What that last column was divided by.
    pub scale: f64,
    /// A few gaps stand first among the columns, as outliers, and their determinant joins the likelihood. That is
    /// exact (Gómez, Maravall and Peña 1999). More are left to `gaps`.
    gaps_as_outliers: usize,
    gaps: Option<&'a Gaps>,
    used_rows: usize,
    shortcut: Option<Shortcut>,
    engine: &'a Engine,
}

/// For a search whose last digits do not matter: after so many steps it settles for this tolerance.
#[derive(Clone, Copy)]
pub struct Shortcut {
    pub steps: usize,
    pub tolerance: f64,
}

#[derive(Default)]
struct Scratch {
    single: Vec<f64>,
    few_lanes: Vec<SideBySide<FEW_LANES>>,
    lanes: Vec<Lanes>,
}

pub struct Maximum {
    pub point: Vec<f64>,
    /// −2/n times the log-likelihood, less a constant of the data.
    pub value: f64,
    pub hessian: Matrix,
}

impl<'a> Likelihood<'a> {
    pub fn new(data: &'a Filtered, engine: &'a Engine) -> Self {
        Self::of_values(data, &data.columns, &data.values, engine)
    }

    /// Makes the likelihood of other values on the same rows, with `terms` as the columns that are
    /// concentrated out.
    pub fn of_values(
        data: &'a Filtered,
        terms: &[f64],
        values: &[f64],
        engine: &'a Engine,
    ) -> Self {
        let rows = data.rows();
        let missing = rows - data.used_rows();
        let are_few = missing <= GAPS_AS_OUTLIERS_A_SEASON * data.series.frequency();
        let mut columns = if are_few { data.gap_columns() } else { Vec::new() };
        columns.extend(terms.chunks(rows).flat_map(in_units_of_largest));
        // The columns are known to be independent.
        let _ = orthonormalise(&mut columns, rows);
        let mut residuals = values.to_vec();
        (0..2).for_each(|_| project_out(&columns, &mut residuals));
        columns.extend(in_units_of_largest(&residuals));
        Self {
            seasons: data.series.frequency(),
            rows,
            columns,
            scale: largest_magnitude(&residuals),
            gaps_as_outliers: if are_few { missing } else { 0 },
            gaps: data.gaps.as_ref().filter(|_| !are_few),
            used_rows: data.used_rows(),
            shortcut: None,
            engine,
        }
    }

    pub fn with_shortcut(self, shortcut: Option<Shortcut>) -> Self {
        Self { shortcut, ..self }
    }

    #[inline(always)]
    fn value_of_whitened<R: Real>(&self, whitened: &mut [R], mut log_determinant: R) -> R {
        let rows = self.rows;
        let outliers = self.gaps_as_outliers;
        if outliers > 0 {
            for squares in sweep_out(whitened, rows, outliers) {
                log_determinant += squares.map(f64::ln);
            }
        }
        let rss = quick_residual_squares(&mut whitened[outliers * rows..], rows);
        let rows = self.used_rows as f64;
        rss.zip(log_determinant, |rss, log_determinant| (rss / rows).ln() + log_determinant / rows)
    }

    /// Evaluates it for one process, or for one in each lane.
    #[inline(always)]
    fn value_of<R: Real>(&self, innovations: Innovations<R>, scratch: &mut Vec<R>) -> R {
        scratch.clear();
        scratch.extend(self.columns.iter().map(|&value| R::from(value)));
        let log_determinant = innovations.whiten(scratch, self.rows);
        self.value_of_whitened(scratch, log_determinant)
    }

    /// `None` outside the domain, and after an interrupt.
    fn innovations<R: Real>(&self, parts: &[Part; 2], point: &[R]) -> Option<Innovations<R>> {
        self.engine.check_interrupt().ok()?;
        Polynomials::at(parts, point).innovations(self.seasons)
    }

    pub fn value(&self, parts: &[Part; 2], point: &[f64], scratch: &mut Vec<f64>) -> f64 {
        let Some(innovations) = self.innovations(parts, point) else { return f64::INFINITY };
        let Some(gaps) = self.gaps else { return self.value_of(innovations, scratch) };
        let [ar, ma] = Polynomials::at(parts, point).expanded(self.seasons);
        scratch.clone_from(&self.columns);
        let log_determinant = gaps.whiten(&ar, &ma, scratch);
        log_determinant.map_or(f64::INFINITY, |log_determinant| {
            self.value_of_whitened(scratch, log_determinant)
        })
    }

    fn suits_lanes(&self) -> bool {
        self.gaps.is_none() && self.columns.len() <= MOST_SIDE_BY_SIDE
    }

    /// At up to `N` points that follow one another. `None` if one is outside the domain.
    fn values_in_lanes<const N: usize>(
        &self,
        parts: &[Part; 2],
        points: &[f64],
        values: &mut [f64],
        scratch: &mut Vec<SideBySide<N>>,
    ) -> Option<()> {
        let size = points.len() / values.len();
        let last = values.len() - 1;
        // The last point fills the spare lanes.
        let parameter =
            |k: usize| SideBySide(std::array::from_fn(|lane| points[lane.min(last) * size + k]));
        let innovations = self.innovations(parts, &(0..size).map(parameter).collect::<Vec<_>>())?;
        let found = vectorised!(self.value_of(innovations, scratch));
        values.copy_from_slice(&found.0[..=last]);
        Some(())
    }

    /// At points that follow one another, side by side where that pays.
    fn values(&self, parts: &[Part; 2], points: &[f64], values: &mut [f64], scratch: &mut Scratch) {
        let size = points.len() / values.len().max(1);
        for (batch, values) in values.chunks_mut(LANES).enumerate() {
            let points = &points[batch * LANES * size..][..values.len() * size];
            let found = match values.len() {
                count if count == 1 || !self.suits_lanes() => None,
                ..=FEW_LANES => self.values_in_lanes(parts, points, values, &mut scratch.few_lanes),
                _ => self.values_in_lanes(parts, points, values, &mut scratch.lanes),
            };
            if found.is_none() {
                for (k, value) in values.iter_mut().enumerate() {
                    *value = self.value(parts, &points[k * size..][..size], &mut scratch.single);
                }
            }
        }
    }

    /// Takes up to so many steps, and says whether they reached a minimum of the function.
    fn search<F: FnMut(&[f64], &mut [f64])>(
        &self,
        function: F,
        start: Vec<f64>,
        most_steps: usize,
    ) -> (FiniteDifferences<F>, bool) {
        let mut search = FiniteDifferences::side_by_side(
            function,
            start,
            if self.suits_lanes() { LANES } else { 1 },
        );
        let mut has_converged = false;
        if let Some(Shortcut { steps, tolerance }) = self.shortcut {
            has_converged = search.descend(steps);
            search.tolerance = tolerance;
        }
        has_converged = has_converged || search.descend(most_steps);
        (search, has_converged)
    }

    /// The local maximum near `start`, with the MA roots on or outside the unit circle.
    pub fn climb(&self, parts: &[Part; 2], start: Vec<f64>) -> Option<Maximum> {
        let mut scratch = Scratch::default();
        let function =
            |points: &[f64], values: &mut [f64]| self.values(parts, points, values, &mut scratch);
        let (mut smooth, mut has_converged) = self.search(function, start, MOST_STEPS / 4);
        if let Some(mirrored) = invertible_twin(parts, &smooth.point) {
            smooth.move_to_if(mirrored, f64::is_finite);
            has_converged = false;
        }
        if !(has_converged || smooth.descend(MOST_STEPS)) {
            return None;
        }
        if parts.iter().any(has_subset_ma) && !is_invertible(parts, &smooth.point) {
            return self.climb_inside(parts, smooth.point);
        }
        Some(Maximum { hessian: smooth.hessian(), point: smooth.point, value: smooth.value })
    }

    /// The maximum among the invertible points, for an MA factor with omitted lags, whose roots cannot be
    /// mirrored. A barrier that is infinite on the unit circle is lowered step by step.
    fn climb_inside(&self, parts: &[Part; 2], mut point: Vec<f64>) -> Option<Maximum> {
        for ((ma, part), place) in
            Polynomials::at(parts, &point).ma.iter().zip(parts).zip(ma_places(parts))
        {
            let mut as_ar = negated(ma);
            shrink_roots(&mut as_ar, WITHIN_UNIT_CIRCLE).ok()?;
            point[place].iter_mut().zip(&part.ma).for_each(|(value, lag)| *value = -as_ar[lag - 1]);
        }
        let mut best = None;
        for weight in BARRIER_WEIGHTS {
            let mut scratch = Vec::new();
            let function = |points: &[f64], values: &mut [f64]| {
                for (point, value) in points.chunks(points.len() / values.len()).zip(values) {
                    *value =
                        self.value(parts, point, &mut scratch) + weight * barrier(parts, point);
                }
            };
            let mut smooth = FiniteDifferences::new(function, point.clone());
            if !smooth.descend(MOST_STEPS) {
                break;
            }
            point.clone_from(&smooth.point);
            best = Some(Maximum {
                hessian: smooth.hessian(),
                value: self.value(parts, &point, &mut Vec::new()),
                point: smooth.point,
            });
        }
        best
    }

    /// The local maximum near `start` over all parameters but the last, which is held at its value there.
    pub fn climb_but_for_last(&self, parts: &[Part; 2], start: &[f64]) -> Option<Maximum> {
        let (&held, free) = start.split_last()?;
        if free.is_empty() {
            let value = self.value(parts, start, &mut Vec::new());
            return Some(Maximum { point: start.to_vec(), value, hessian: Matrix::default() });
        }
        let mut scratch = Scratch::default();
        let function = |points: &[f64], values: &mut [f64]| {
            let whole: Vec<f64> = points
                .chunks(free.len())
                .flat_map(|point| point.iter().copied().chain([held]))
                .collect();
            self.values(parts, &whole, values, &mut scratch)
        };
        let (mut smooth, has_converged) = self.search(function, free.to_vec(), MOST_STEPS);
        has_converged.then(|| {
            let point = [&smooth.point[..], &[held]].concat();
            Maximum {
                point: invertible_twin(parts, &point).unwrap_or(point),
                value: smooth.value,
                hessian: smooth.hessian(),
            }
        })
    }

    /// Zeros, but for the first lag of a pure autoregression.
    fn plain_start(&self, parts: &[Part; 2]) -> Vec<f64> {
        let mut start = vec![0.0; ma_places(parts)[1].end];
        if parts[0].ar.first() == Some(&1) && parts[0].ma.is_empty() {
            let series = &self.columns[self.columns.len() - self.rows..];
            start[0] = WITHIN_UNIT_CIRCLE * autocorrelations(series, 1)[1];
        }
        start
    }

    /// The best point so far with one MA factor moved next to the unit circle, unless that fits far worse.
    fn start_at_edge(
        &self,
        parts: &[Part; 2],
        best: &Maximum,
        ma: Range<usize>,
        sign: f64,
    ) -> Option<Vec<f64>> {
        let mut edge = best.point.clone();
        edge[ma.clone()].fill(0.0);
        edge[ma.start] = NEAR_UNIT_CIRCLE * sign;
        let added_deviance =
            (self.value(parts, &edge, &mut Vec::new()) - best.value) * self.rows as f64;
        (added_deviance <= MOST_DEVIANCE_AT_EDGE).then_some(edge)
    }

    /// A `thorough` search also starts where the usual second maxima lie: near an AR and an MA
    /// root that cancel, and with an MA root on the unit circle.
    pub fn maximise(&self, parts: &[Part; 2], is_thorough: bool) -> Result<Option<Maximum>> {
        let plain = self.plain_start(parts);
        let mut best = self.climb(parts, plain.clone());
        let with_ma = parts
            .iter()
            .zip(ma_places(parts))
            .filter(|(part, _)| is_thorough && !part.ma.is_empty());
        for (part, ma) in with_ma {
            for sign in [1.0, -1.0] {
                let mut starts = Vec::new();
                if !part.ar.is_empty() {
                    starts.extend(
                        CANCELLING_ROOTS
                            .map(|size| with_cancelling_root(&plain, part, ma.start, sign * size)),
                    );
                }
                starts.extend(
                    best.as_ref()
                        .and_then(|best| self.start_at_edge(parts, best, ma.clone(), sign)),
                );
                for found in starts.into_iter().filter_map(|start| self.climb(parts, start)) {
                    if best.as_ref().is_none_or(|best| found.value < best.value - SAME_MAXIMUM) {
                        best = Some(found);
                    }
                }
            }
        }
        self.engine.check_interrupt().map(|()| best)
    }
}

/// The first AR and MA coefficients of a part are set so that their factors cancel.
fn with_cancelling_root(point: &[f64], part: &Part, first_ma: usize, root: f64) -> Vec<f64> {
    let holds_partial_correlations = part.ar.len() == part.orders()[0];
    let mut start = point.to_vec();
    start[first_ma - part.ar.len()] = if holds_partial_correlations { root.atanh() } else { root };
    start[first_ma] = -root;
    start
}

fn has_subset_ma(part: &Part) -> bool {
    part.ma.len() < part.orders()[2]
}

fn negated(coefficients: &[f64]) -> Vec<f64> {
    coefficients.iter().map(|coefficient| -coefficient).collect()
}

fn is_invertible(parts: &[Part; 2], point: &[f64]) -> bool {
    let is_inside = |ma: &Vec<f64>| {
        inverse_roots(ma).is_ok_and(|roots| roots.iter().all(|root| root.norm() <= 1.0 + 1e-6))
    };
    Polynomials::at(parts, point).ma.iter().all(is_inside)
}

/// The logarithm of the variance of an autoregression in the MA factors.
fn barrier(parts: &[Part; 2], point: &[f64]) -> f64 {
    let log_variance = |ma: &Vec<f64>| {
        arma_covariances(&negated(ma), &[1.0], ma.len())
            .map_or(f64::INFINITY, |covariances| covariances[0].ln())
    };
    Polynomials::at(parts, point).ma.iter().map(log_variance).sum()
}

/// The point with the same likelihood whose MA roots inside the unit circle are mirrored in it.
/// `None` if there are no such roots, or if mirroring them would fill in omitted lags.
fn invertible_twin(parts: &[Part; 2], point: &[f64]) -> Option<Vec<f64>> {
    let mut twin = point.to_vec();
    for ((ma, part), place) in
        Polynomials::at(parts, point).ma.iter().zip(parts).zip(ma_places(parts))
    {
        let roots = inverse_roots(ma).ok()?;
        if roots.iter().all(|root| root.norm() <= 1.0 + 1e-9) {
            continue;
        }
        let mirrored = with_inverse_roots(roots.iter().map(|root| root / root.norm_sqr().max(1.0)));
        if (1..).zip(&mirrored).all(|(lag, c)| part.ma.contains(&lag) || c.abs() < 1e-9) {
            twin[place]
                .iter_mut()
                .zip(&part.ma)
                .for_each(|(value, lag)| *value = mirrored[lag - 1]);
        }
    }
    (twin != point).then_some(twin)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{Calendar, Label, Series};
    use crate::methods::regarima::ArimaOptions;
    use crate::methods::regarima::fit::Gls;
    use crate::numeric::monte_carlo::Key;

    #[test]
    fn gaps_as_outliers_give_the_likelihood_of_the_filter_that_skips_them() {
        let engine = Engine::default();
        let mut values = engine.stream(Key::new("gaps"), 0).normals(60);
        [2, 20, 21, 44].into_iter().for_each(|gap| values[gap] = f64::NAN);
        let y = Series::new(Label::unnamed(), Calendar::QUARTERLY, 8000, &values).unwrap();
        let options = ArimaOptions::airline(4);
        let parts = options.given_parts();
        let data = Filtered::new(&y, &options, &parts).unwrap();
        let likelihood = Likelihood::new(&data, &engine);
        assert_eq!(likelihood.gaps_as_outliers, 4);
        let excess = |point: [f64; 2]| {
            let skipping = Gls::new(&data, &Polynomials::at(&parts, &point)).unwrap();
            let value = skipping.fit.rss.ln() + skipping.log_determinant / data.used_rows() as f64;
            likelihood.value(&parts, &point, &mut Vec::new()) - value
        };
        assert!((excess([-0.4, -0.6]) - excess([0.3, -0.95])).abs() < 1e-10);
    }

    #[test]
    fn points_side_by_side_get_the_values_that_each_gets_alone() {
        let engine = Engine::default();
        let rows = 90;
        let mut stream = engine.stream(Key::new("likelihood"), 0);
        let columns = (0..3 * rows).map(|_| stream.normal()).collect();
        let likelihood = Likelihood {
            seasons: 4,
            rows,
            columns,
            scale: 1.0,
            gaps_as_outliers: 0,
            gaps: None,
            used_rows: rows,
            shortcut: None,
            engine: &engine,
        };
        let parts = [Part::new([2, 0, 1]), Part::new([1, 0, 1])];
        let mut points: Vec<f64> = (0..5 * 19).map(|_| 0.5 * stream.normal()).collect();
        // White noise, whose recursion is empty, and a point outside the domain.
        points[..5].fill(0.0);
        points[5 * 9] = 50.0;
        let mut values = [0.0; 19];
        likelihood.values(&parts, &points, &mut values, &mut Scratch::default());
        assert_eq!(values[9], f64::INFINITY);
        for (point, value) in points.chunks(5).zip(values) {
            let alone = likelihood.value(&parts, point, &mut Vec::new());
            assert!(alone == value || (alone - value).abs() < 1e-10, "{alone} {value}");
        }
    }
}
