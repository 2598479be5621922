//! Maximum likelihood at given ranks, by switching between the loadings and the vectors of all
//! frequencies (Johansen and Schaumburg 1999).
//!
//! At frequency ω the regressor is z = c − is, where c and s are the cosine and sine sums of the
//! last S levels. A complex vector β gives the two real regressors Re β′z and Im β′z.

use std::ops::Range;

use nalgebra::{Complex, DVector};

use crate::numeric::Matrix;
use crate::numeric::least_squares::{Reduced, regress_columns};
use crate::numeric::reduced_rank::ComplexMatrix;

const MOST_ITERATIONS: usize = 5000;
const TOLERANCE: f64 = 1e-12;

/// The vectors of one frequency.
#[derive(Debug, Clone)]
pub struct Space {
    pub rank: usize,
    /// The columns of c; those of s follow, if the frequency is complex.
    pub columns: Range<usize>,
    pub is_complex: bool,
    /// Each vector is a real combination of these.
    pub basis: ComplexMatrix,
}

impl Space {
    pub fn parts(&self) -> usize {
        1 + usize::from(self.is_complex)
    }

    /// The weights on all `size` columns that give the real regressors of these vectors.
    pub fn weights(&self, vectors: &ComplexMatrix, size: usize) -> Matrix {
        let mut weights = Matrix::zeros(size, vectors.ncols() * self.parts());
        let width = self.columns.len();
        for (k, (entry, row)) in (0..vectors.ncols())
            .flat_map(|k| self.columns.clone().enumerate().map(move |at| (k, at)))
        {
            let z = vectors[(entry, k)];
            let column = k * self.parts();
            weights[(row, column)] = z.re;
            if self.is_complex {
                weights[(row + width, column)] = z.im;
                (weights[(row, column + 1)], weights[(row + width, column + 1)]) = (z.im, -z.re);
            }
        }
        weights
    }
}

/// Real combinations of the columns, with imaginary ones from `first_complex` on.
pub fn with_imaginary(basis: &Matrix, first_complex: usize) -> ComplexMatrix {
    let real = basis.ncols();
    let imaginary = basis.ncols() - first_complex;
    ComplexMatrix::from_fn(basis.nrows(), real + imaginary, |row, k| match k.checked_sub(real) {
        None => basis[(row, k)].into(),
        Some(k) => Complex::new(0.0, basis[(row, first_complex + k)]),
    })
}

#[derive(Debug, Clone)]
pub struct Maximum {
    /// For each space.
    pub vectors: Vec<ComplexMatrix>,
    /// ln det of the residuals' products.
    pub deviance: f64,
}

pub struct Likelihood<'a> {
    /// A triangle with the products of the level columns and the responses, net of all else.
    triangle: &'a Matrix,
    levels: usize,
    spaces: &'a [Space],
    /// For each parameter, the first regressor that it enters and what it adds to that and any second.
    effects: Vec<(usize, Matrix)>,
    regressors: usize,
}

impl<'a> Likelihood<'a> {
    pub fn new(triangle: &'a Matrix, responses: usize, spaces: &'a [Space]) -> Self {
        let levels = triangle.ncols() - responses;
        let mut effects = Vec::new();
        let mut regressors = 0;
        for space in spaces {
            let all = triangle.columns(0, levels) * space.weights(&space.basis, levels);
            for _ in 0..space.rank {
                effects.extend((0..space.basis.ncols()).map(|k| {
                    (regressors, all.columns(k * space.parts(), space.parts()).into_owned())
                }));
                regressors += space.parts();
            }
        }
        Self { triangle, levels, spaces, effects, regressors }
    }

    fn loadings_given(&self, regressors: Matrix) -> Option<(Reduced, f64)> {
        let responses = self.triangle.ncols() - self.levels;
        let mut columns = regressors.resize_horizontally(self.regressors + responses, 0.0);
        columns
            .columns_mut(self.regressors, responses)
            .copy_from(&self.triangle.columns(self.levels, responses));
        let fit = regress_columns(columns, self.regressors)?;
        let deviance: f64 = fit.residuals.diagonal().iter().map(|root| 2.0 * root.abs().ln()).sum();
        deviance.is_finite().then_some((fit, deviance))
    }

    fn loadings_at(&self, parameters: &DVector<f64>) -> Option<(Reduced, f64)> {
        let mut regressors = Matrix::zeros(self.triangle.nrows(), self.regressors);
        for ((first, effect), &parameter) in self.effects.iter().zip(parameters) {
            regressors
                .columns_mut(*first, effect.ncols())
                .zip_apply(effect, |sum, x| *sum += parameter * x);
        }
        self.loadings_given(regressors)
    }

    /// GLS for the vectors, given the loadings and the covariance.
    fn parameters_given(&self, fit: &Reduced) -> Option<DVector<f64>> {
        let whitening = fit.residuals.clone().try_inverse()?;
        let levels = self.levels;
        let loadings = &fit.coefficients * &whitening;
        let responses = whitening.ncols();
        let mut columns = Matrix::zeros(levels * responses, self.effects.len() + 1);
        for (column, (first, effect)) in
            columns.as_mut_slice().chunks_exact_mut(levels * responses).zip(&self.effects)
        {
            for (response, part) in (0..responses)
                .flat_map(|response| (0..effect.ncols()).map(move |part| (response, part)))
            {
                crate::numeric::dense::add_scaled(
                    &mut column[response * levels..][..levels],
                    loadings[(first + part, response)],
                    effect.column(part).as_slice(),
                );
            }
        }
        let whitened = self.triangle.view((0, levels), (levels, responses)) * whitening;
        columns.column_mut(self.effects.len()).copy_from_slice(whitened.as_slice());
        Some(regress_columns(columns, self.effects.len())?.coefficients.column(0).into_owned())
    }

    /// From the loadings of `start`, whose vectors need not lie in the spaces. `None` if it does not
    /// converge.
    pub fn maximise(&self, start: &[ComplexMatrix]) -> Option<Maximum> {
        let weights: Vec<Matrix> = self
            .spaces
            .iter()
            .zip(start)
            .map(|(space, candidate)| space.weights(candidate, self.levels))
            .collect();
        let weights =
            Matrix::from_iterator(self.levels, self.regressors, weights.iter().flatten().copied());
        let (mut fit, mut deviance) =
            self.loadings_given(self.triangle.columns(0, self.levels) * weights)?;
        if self.regressors == 0 {
            return Some(Maximum { vectors: start.to_vec(), deviance });
        }
        let mut last: Option<DVector<f64>> = None;
        for _ in 0..MOST_ITERATIONS {
            let mut parameters = self.parameters_given(&fit)?;
            let before = deviance;
            (fit, deviance) = self.loadings_at(&parameters)?;
            if let Some(last) = &last {
                if before - deviance < TOLERANCE {
                    return Some(Maximum { vectors: self.vectors(&parameters), deviance });
                }
                // Switching crawls along ridges, so the step is doubled while that helps (Doornik 2018).
                for _ in 0..20 {
                    let further = &parameters * 2.0 - last;
                    let Some(better) =
                        self.loadings_at(&further).filter(|candidate| candidate.1 < deviance)
                    else {
                        break;
                    };
                    (parameters, (fit, deviance)) = (further, better);
                }
            }
            last = Some(parameters);
        }
        None
    }

    fn vectors(&self, parameters: &DVector<f64>) -> Vec<ComplexMatrix> {
        let mut rest = parameters.iter().map(|&parameter| Complex::from(parameter));
        let of = |space: &Space| {
            &space.basis
                * ComplexMatrix::from_iterator(
                    space.basis.ncols(),
                    space.rank,
                    rest.by_ref().take(space.basis.ncols() * space.rank),
                )
        };
        self.spaces.iter().map(of).collect()
    }
}
