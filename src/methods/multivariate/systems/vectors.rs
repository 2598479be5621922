//! Cointegrating vectors as people read them: normalised, and real.

use crate::data::Series;
use crate::numeric::fourier::{is_real, radians};
use crate::numeric::reduced_rank::ComplexMatrix;
use crate::numeric::summary::standard_deviation;

/// The size of each series' changes, by which their coefficients can be compared.
pub fn scales(series: &[Series]) -> Vec<f64> {
    series.iter().map(|y| standard_deviation(&y.changes())).collect()
}

/// Spans the same space with vectors that each have a 1 where the others have 0, in the first series
/// that allow it. Rows past those of `scales` are carried along.
pub fn normalised(mut vectors: ComplexMatrix, scales: &[f64]) -> ComplexMatrix {
    let mut done = 0;
    for row in 0..scales.len() {
        let share = |k: usize| {
            let size = |row: usize| vectors[(row, k)].norm() * scales[row];
            size(row) / (0..scales.len()).map(size).fold(0.0, f64::max)
        };
        let best = (done..vectors.ncols()).max_by(|&a, &b| share(a).total_cmp(&share(b)));
        let Some(best) = best.filter(|&k| share(k) > 1e-7) else { continue };
        vectors.swap_columns(done, best);
        let mut unit = vectors.column(done) / vectors[(row, done)];
        unit[row] = 1.0.into();
        vectors -= &unit * vectors.row(row);
        vectors.set_column(done, &unit);
        done += 1;
    }
    vectors
}

/// Each vector β(L) = β₀ + β₁L applies to the series after the roots at all other frequencies are
/// filtered out.
#[derive(Debug, Clone)]
pub struct Polynomials {
    pub current: Vec<Vec<f64>>,
    /// Zero at frequencies 0 and π.
    pub lagged: Vec<Vec<f64>>,
}

impl Polynomials {
    /// The real polynomials that equal the first `series` rows of `vectors` at L = exp(iω).
    pub fn new(vectors: &ComplexMatrix, series: usize, cycles: usize, seasons: usize) -> Self {
        let (sine, cosine) = radians(cycles, seasons).sin_cos();
        let lagged =
            |imaginary: f64| if is_real(cycles, seasons) { 0.0 } else { imaginary / sine + 0.0 };
        let part = |part: &dyn Fn(f64, f64) -> f64| {
            vectors
                .column_iter()
                .map(|vector| vector.iter().take(series).map(|z| part(z.re, z.im)).collect())
                .collect()
        };
        Self {
            current: part(&|re, im| re - lagged(im) * cosine),
            lagged: part(&|_, im| lagged(im)),
        }
    }
}
