//! The exact prediction errors of an ARIMA process that has gaps (Gómez and Maravall 1994).
//!
//! A Kalman filter runs on the undifferenced series and skips what is missing. Its state holds the
//! coming values as far as the shocks up to now determine them. A gap among the values that only
//! start the differences is diffuse: it uses up the first later observation that depends on it.

use super::dense::{add_scaled, dot};
use super::innovations::arma_covariances;
use super::polynomial::{integrate, product};

/// An observation that depends less than this on a missing first value does not determine it.
const NEGLIGIBLE: f64 = 1e-7;

/// The rows are the dates of the filtered series.
#[derive(Debug, Clone)]
pub struct Gaps {
    filter: Vec<f64>,
    rows: Vec<Row>,
}

#[derive(Debug, Clone, PartialEq)]
enum Row {
    Observed,
    Missing,
    /// Holds the last values of the path that the missing first value sets going, ending in 1.
    Determining(Vec<f64>),
}

/// Adds the next value of a path that the filter removes.
fn continue_path(path: &mut Vec<f64>, filter: &[f64]) {
    let next: f64 =
        filter[1..].iter().zip(path.iter().rev()).map(|(weight, value)| weight * value).sum();
    path.push(-next);
}

impl Gaps {
    /// NaN marks a gap in `series`. `None` if the observations leave a missing first value open.
    pub fn new(series: &[f64], filter: &[f64]) -> Option<Self> {
        let lost = filter.len() - 1;
        let early_gaps = (0..lost).filter(|&t| series[t].is_nan());
        let mut open_paths: Vec<Vec<f64>> =
            early_gaps.map(|gap| (0..lost).map(|t| f64::from(t == gap)).collect()).collect();
        let mut rows = Vec::with_capacity(series.len() - lost);
        for value in &series[lost..] {
            for path in &mut open_paths {
                continue_path(path, filter);
                path.remove(0);
            }
            let weight = |path: usize| open_paths[path][lost - 1].abs();
            let strongest = (0..open_paths.len()).max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
            rows.push(match strongest.filter(|&path| weight(path) > NEGLIGIBLE) {
                _ if value.is_nan() => Row::Missing,
                None => Row::Observed,
                Some(path) => {
                    let path = open_paths.swap_remove(path);
                    let determined: Vec<f64> =
                        path.iter().map(|value| value / path[lost - 1]).collect();
                    for other in &mut open_paths {
                        let shared = other[lost - 1];
                        add_scaled(other, -shared, &determined);
                    }
                    Row::Determining(determined)
                }
            });
        }
        open_paths.is_empty().then(|| Self { filter: filter.to_vec(), rows })
    }

    /// Whether a row has a prediction error that counts in the likelihood.
    pub fn is_used(&self, row: usize) -> bool {
        self.rows[row] == Row::Observed
    }

    pub fn used_rows(&self) -> usize {
        self.rows.iter().filter(|row| **row == Row::Observed).count()
    }

    /// The rows before this one may have predictions that depend on a missing first value.
    pub fn first_determined_row(&self) -> usize {
        self.rows
            .iter()
            .rposition(|row| matches!(row, Row::Determining(_)))
            .map_or(0, |row| row + 1)
    }

    /// Each column is the filter of a series with anything in its gaps. Replaces it by that series less
    /// its one-step predictions, and gives their variances for shocks of variance one. `ar` is from lag 1
    /// and `ma` from lag 0; `None` if the AR part is not stationary.
    pub fn prediction_errors(
        &self,
        ar: &[f64],
        ma: &[f64],
        columns: &mut [f64],
    ) -> Option<Vec<f64>> {
        let mut filter = Filter::new(ar, ma, &self.filter)?;
        let rows = self.rows.len();
        let size = filter.size;
        let mut states = vec![0.0; columns.len() / rows * size];
        columns.chunks_exact_mut(rows).for_each(|column| integrate(column, &self.filter));

        let mut variances = Vec::with_capacity(rows);
        let mut gain = Vec::with_capacity(size);
        for (t, row) in self.rows.iter().enumerate() {
            let variance = filter.covariance[0];
            variances.push(variance);
            gain.clear();
            match row {
                Row::Missing => {}
                Row::Observed => {
                    gain.extend(
                        filter.covariance[..size].iter().map(|covariance| covariance / variance),
                    );
                    filter.observe();
                }
                Row::Determining(recent) => {
                    let mut path = recent.clone();
                    (1..size).for_each(|_| continue_path(&mut path, &self.filter));
                    gain.extend(&path[recent.len() - 1..]);
                    filter.observe_diffusely(&gain);
                }
            }
            for (column, state) in columns.chunks_exact_mut(rows).zip(states.chunks_exact_mut(size))
            {
                column[t] -= state[0];
                add_scaled(state, column[t], &gain);
                state[0] = dot(&filter.recursion, state);
                state.rotate_left(1);
            }
            filter.advance();
        }
        Some(variances)
    }

    /// Like [`super::innovations::Innovations::whiten`], with zeros in the rows that are not used.
    pub fn whiten(&self, ar: &[f64], ma: &[f64], columns: &mut [f64]) -> Option<f64> {
        let variances = self.prediction_errors(ar, ma, columns)?;
        let scale = |(row, variance): (usize, &f64)| {
            if self.is_used(row) { variance.sqrt().recip() } else { 0.0 }
        };
        let scales: Vec<f64> = variances.iter().enumerate().map(scale).collect();
        columns.iter_mut().zip(scales.iter().cycle()).for_each(|(error, scale)| *error *= scale);
        Some(scales.iter().filter(|&&scale| scale != 0.0).map(|scale| -2.0 * scale.ln()).sum())
    }
}

/// The part of the filter that does not depend on the data.
struct Filter {
    size: usize,
    /// The weights on the state that give the value after its last.
    recursion: Vec<f64>,
    /// The effect of a shock on the coming values.
    response: Vec<f64>,
    /// This is the covariance of the errors in the state.
    covariance: Vec<f64>,
    scratch: Vec<f64>,
}

impl Filter {
    fn new(ar: &[f64], ma: &[f64], differences: &[f64]) -> Option<Self> {
        let ar_polynomial: Vec<f64> = [1.0].into_iter().chain(ar.iter().map(|phi| -phi)).collect();
        let whole = product(&ar_polynomial, differences);
        let size = (whole.len() - 1).max(ma.len());
        let recursion =
            (0..size).map(|place| whole.get(size - place).map_or(0.0, |weight| -weight)).collect();

        let mut response = ma.to_vec();
        response.resize(size, 0.0);
        integrate(&mut response, &ar_polynomial);
        // The stationary covariances, less the part that comes from later shocks.
        let stationary = arma_covariances(ar, ma, size)?;
        let mut covariance = vec![0.0; size * size];
        for distance in 0..size {
            let mut known = stationary[distance];
            for i in 0..size - distance {
                (covariance[i * size + i + distance], covariance[(i + distance) * size + i]) =
                    (known, known);
                known -= response[i] * response[i + distance];
            }
        }

        // From the filtered series to the series itself, along both sides of the matrix.
        integrate(&mut response, differences);
        for _ in 0..2 {
            covariance.chunks_exact_mut(size).for_each(|row| integrate(row, differences));
            covariance = (0..size * size)
                .map(|place| covariance[place % size * size + place / size])
                .collect();
        }
        Some(Self { size, recursion, response, covariance, scratch: vec![0.0; size] })
    }

    fn observe(&mut self) {
        // Scaling both factors alike keeps the matrix exactly symmetric.
        let scale = self.covariance[0].sqrt().recip();
        self.scratch
            .iter_mut()
            .zip(&self.covariance)
            .for_each(|(entry, covariance)| *entry = covariance * scale);
        for (row, &weight) in self.covariance.chunks_exact_mut(self.size).zip(&self.scratch) {
            add_scaled(row, -weight, &self.scratch);
        }
    }

    /// Durbin and Koopman (2012), equation 5.15.
    fn observe_diffusely(&mut self, gain: &[f64]) {
        self.scratch.copy_from_slice(&self.covariance[..self.size]);
        for (i, row) in self.covariance.chunks_exact_mut(self.size).enumerate() {
            add_scaled(row, self.scratch[0] * gain[i] - self.scratch[i], gain);
            add_scaled(row, -gain[i], &self.scratch);
        }
    }

    fn advance(&mut self) {
        let Self { size, recursion, response, covariance, scratch } = self;
        let size = *size;
        let last = size - 1;
        // The covariances of the state with the value that now enters it.
        scratch.fill(0.0);
        for (row, &weight) in
            covariance.chunks_exact(size).zip(&*recursion).filter(|(_, weight)| **weight != 0.0)
        {
            add_scaled(scratch, weight, row);
        }
        covariance.copy_within((size + 1).min(size * size).., 0);
        for i in 0..last {
            (covariance[i * size + last], covariance[last * size + i]) =
                (scratch[i + 1], scratch[i + 1]);
        }
        covariance[last * size + last] = dot(recursion, scratch);
        for (row, &weight) in covariance.chunks_exact_mut(size).zip(&*response) {
            add_scaled(row, weight, response);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::innovations::Innovations;
    use crate::numeric::lanes::residual_squares;
    use crate::numeric::monte_carlo::{Key, Stream};
    use crate::numeric::polynomial::filtered;

    #[test]
    fn skipping_a_gap_is_the_same_as_giving_it_a_dummy() {
        let ar = [0.5, -0.2];
        let ma = [1.0, -0.4, 0.0, 0.0, -0.6, 0.24];
        let length = 60;
        let complete = Stream::new(Key::new("gaps")).normals(length);
        for filter in [vec![1.0], vec![1.0, -1.0], vec![1.0, -1.0, 0.0, 0.0, -1.0, 1.0]] {
            for missing in [vec![], vec![20, 21, 58], vec![1, 3, 4, 5, 9, 30]] {
                let mut series = complete.clone();
                missing.iter().for_each(|&t| series[t] = f64::NAN);
                let gaps = Gaps::new(&series, &filter).unwrap();
                let mut errors = filtered(&complete, &filter);
                let log_determinant = gaps.whiten(&ar, &ma, &mut errors).unwrap();
                assert_eq!(gaps.used_rows(), errors.len() - missing.len());

                let dummy = |&gap: &usize| {
                    filtered(&(0..length).map(|t| f64::from(t == gap)).collect::<Vec<_>>(), &filter)
                };
                let mut columns: Vec<f64> =
                    missing.iter().flat_map(dummy).chain(filtered(&complete, &filter)).collect();
                let mut expected =
                    Innovations::new(&ar, &ma).unwrap().whiten(&mut columns, errors.len());
                assert!(
                    (residual_squares(&mut columns, errors.len()) / dot(&errors, &errors) - 1.0)
                        .abs()
                        < 1e-9
                );
                // Gram–Schmidt has left the dummies orthogonal, so their lengths give the determinant.
                expected += columns
                    .chunks(errors.len())
                    .take(missing.len())
                    .map(|dummy| dot(dummy, dummy).ln())
                    .sum::<f64>();
                assert!((log_determinant - expected).abs() < 1e-8, "{filter:?} {missing:?}");
            }
        }
    }

    #[test]
    fn a_season_that_is_never_seen_stays_open() {
        let series: Vec<f64> = (0..21).map(|t| if t % 4 == 2 { f64::NAN } else { 1.0 }).collect();
        assert!(Gaps::new(&series, &[1.0, 0.0, 0.0, 0.0, -1.0]).is_none());
    }
}
