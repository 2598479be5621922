//! Eigenvalues and singular vectors, through capped calls only: nalgebra's plain ones may not return.

use nalgebra::{Complex, DVector};

use super::Matrix;
use super::dense::largest_magnitude;
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};

fn require_finite(matrix: &Matrix) -> Result<()> {
    if !matrix.iter().all(|value| value.is_finite()) {
        bail!("the model's coefficients are too large to find its roots");
    }
    Ok(())
}

pub fn eigenvalues(matrix: &Matrix) -> Result<Vec<Complex<f64>>> {
    require_finite(matrix)?;
    let size = matrix.nrows();
    if size <= 2 {
        return Ok(diagonal_block_eigenvalues(matrix));
    }
    if largest_magnitude(matrix.as_slice()) == 0.0 {
        return Ok(vec![Complex::default(); size]);
    }
    // The QR iteration cycles on matrices such as the companion of 1 − L¹². A reflection keeps
    // the eigenvalues and breaks the symmetry; a shift separates eigenvalues of one modulus.
    let mut similar = matrix.clone();
    for attempt in 0..12 {
        let tolerance = f64::EPSILON * f64::from(1 << attempt);
        let shift = f64::from(attempt / 2) * 0.37 * largest_magnitude(similar.as_slice());
        let shifted = &similar + Matrix::identity(size, size) * shift;
        if let Some(schur) = shifted.try_schur(tolerance, 60 * size) {
            let values = diagonal_block_eigenvalues(&schur.unpack().1);
            if values.iter().all(|value| value.is_finite()) {
                return Ok(values.iter().map(|value| value - shift).collect());
            }
        }
        let angle = |i: usize| ((i + 1) * (i + 2 + attempt as usize)) as f64;
        let normal = DVector::from_fn(size, |i, _| angle(i).sin()).normalize();
        let reflection = Matrix::identity(size, size) - 2.0 * &normal * normal.transpose();
        similar = &reflection * similar * &reflection;
    }
    bail!(
        "the roots of the model could not be found";
        [Advice::LOWER_ORDER]
    )
}

/// Gives the eigenvalues of a matrix that is triangular but for 2×2 blocks on its diagonal.
fn diagonal_block_eigenvalues(t: &Matrix) -> Vec<Complex<f64>> {
    let mut values = Vec::with_capacity(t.nrows());
    while values.len() < t.nrows() {
        let i = values.len();
        if i + 1 == t.nrows() || t[(i + 1, i)] == 0.0 {
            values.push(t[(i, i)].into());
            continue;
        }
        let middle = (t[(i, i)] + t[(i + 1, i + 1)]) / 2.0;
        let half_gap = (t[(i, i)] - t[(i + 1, i + 1)]) / 2.0;
        let root = Complex::from(half_gap * half_gap + t[(i, i + 1)] * t[(i + 1, i)]).sqrt();
        values.extend([middle + root, middle - root]);
    }
    values
}

/// The moduli of the eigenvalues, largest first.
pub fn moduli(matrix: &Matrix) -> Result<Vec<f64>> {
    let mut moduli: Vec<f64> = eigenvalues(matrix)?.iter().map(|value| value.norm()).collect();
    moduli.sort_by(|a, b| b.total_cmp(a));
    Ok(moduli)
}

/// The `count` orthonormal vectors that a square matrix shrinks most.
pub fn nearest_null_space(matrix: &Matrix, count: usize) -> Result<Matrix> {
    require_finite(matrix)?;
    let size = matrix.ncols();
    let svd = matrix.clone().try_svd(false, true, 5.0 * f64::EPSILON, 200 * size);
    match svd.and_then(|svd| svd.v_t) {
        Some(v_t) => Ok(v_t.rows(size - count, count).transpose()),
        None => bail!(
            "the roots of the model could not be found";
            [Advice::LOWER_ORDER]
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seasonal_differences_have_all_their_roots_on_the_unit_circle() {
        for size in [2, 3, 4, 6, 7, 8, 12, 24, 52] {
            let companion = Matrix::from_fn(size, size, |i, j| f64::from(i == (j + 1) % size));
            let moduli = moduli(&companion).unwrap();
            assert_eq!(moduli.len(), size);
            assert!(
                moduli.iter().all(|modulus| (modulus - 1.0).abs() < 1e-10),
                "{size}: {moduli:?}"
            );
        }
    }

    #[test]
    fn missing_values_are_refused() {
        let matrix = Matrix::from_element(3, 3, f64::NAN);
        assert!(eigenvalues(&matrix).is_err());
        assert!(nearest_null_space(&matrix, 1).is_err());
    }
}
