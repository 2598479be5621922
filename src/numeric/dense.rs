//! Small in-place kernels on column-major slices, for loops that must not allocate.

/// Four running sums let the additions overlap; their order is fixed, so results are portable.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_chunks, a_rest) = a.as_chunks::<4>();
    let (b_chunks, b_rest) = b[..a.len()].as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (x, y) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..4 {
            sums[lane] += x[lane] * y[lane];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

#[inline]
pub fn sum_of_squares(a: &[f64]) -> f64 {
    dot(a, a)
}

/// `target += factor × source`.
#[inline]
pub fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    for (x, y) in target.iter_mut().zip(source) {
        *x += factor * y;
    }
}

pub fn largest_magnitude(values: &[f64]) -> f64 {
    values
        .iter()
        .fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest })
}

/// Divided by their largest magnitude, so that their squares stay in range.
pub fn in_units_of_largest(values: &[f64]) -> Vec<f64> {
    let scale = largest_magnitude(values).max(f64::MIN_POSITIVE);
    values.iter().map(|value| value / scale).collect()
}

/// Overwrites a matrix with the R of its QR decomposition, by Householder reflections.
pub fn triangularise(matrix: &mut [f64], rows: usize) {
    if rows == 0 {
        return;
    }
    for k in 0..rows.min(matrix.len() / rows) {
        let (done, later) = matrix.split_at_mut((k + 1) * rows);
        let reflector = &mut done[k * rows + k..];
        let norm = sum_of_squares(reflector).sqrt();
        if norm == 0.0 {
            continue;
        }
        let diagonal = -norm.copysign(reflector[0]);
        reflector[0] -= diagonal;
        let scale = 1.0 / (diagonal * reflector[0]);
        for column in later.chunks_exact_mut(rows) {
            let factor = scale * dot(reflector, &column[k..]);
            add_scaled(&mut column[k..], factor, reflector);
        }
        reflector.fill(0.0);
        reflector[0] = diagonal;
    }
}

/// Solves R x = b in place, where R is the leading triangle of a matrix with `rows` rows.
pub fn solve_upper(r: &[f64], rows: usize, b: &mut [f64]) {
    for k in (0..b.len()).rev() {
        b[k] /= r[k * rows + k];
        let (above, solved) = b.split_at_mut(k);
        add_scaled(above, -solved[0], &r[k * rows..]);
    }
}

/// Solves R′x = b in place.
pub fn solve_upper_transposed(r: &[f64], rows: usize, b: &mut [f64]) {
    for k in 0..b.len() {
        b[k] = (b[k] - dot(&b[..k], &r[k * rows..])) / r[k * rows + k];
    }
}

/// Overwrites the upper triangle of a symmetric matrix with R, where R′R is the matrix.
/// False if it is not positive definite.
#[must_use]
pub fn cholesky(matrix: &mut [f64], size: usize) -> bool {
    // A row at a time, since its entries do not wait for one another as those of a column do.
    for k in 0..size {
        let (current, later) = matrix[k * size..size * size].split_at_mut(size);
        let pivot = current[k] - sum_of_squares(&current[..k]);
        if !(pivot > 0.0 && pivot.is_finite()) {
            return false;
        }
        current[k] = pivot.sqrt();
        let inverse = 1.0 / current[k];
        for column in later.chunks_exact_mut(size) {
            column[k] = (column[k] - dot(&current[..k], column)) * inverse;
        }
    }
    true
}

/// Solves R′R x = b in place, given the factor from [`cholesky`].
pub fn solve_cholesky(r: &[f64], b: &mut [f64]) {
    solve_upper_transposed(r, b.len(), b);
    solve_upper(r, b.len(), b);
}

/// Makes the columns orthonormal by Gram–Schmidt. False if they are dependent.
#[must_use]
pub fn orthonormalise(matrix: &mut [f64], rows: usize) -> bool {
    for k in 0..matrix.len() / rows {
        let (done, rest) = matrix.split_at_mut(k * rows);
        if !orthonormalise_against(done, &mut rest[..rows]) {
            return false;
        }
    }
    true
}

/// Makes `column` a unit vector orthogonal to the orthonormal `basis`. False if it lies in it.
#[must_use]
pub fn orthonormalise_against(basis: &[f64], column: &mut [f64]) -> bool {
    let before = sum_of_squares(column).sqrt();
    // The second pass removes what rounding left of the first.
    for _ in 0..2 {
        project_out(basis, column);
    }
    let after = sum_of_squares(column).sqrt();
    column.iter_mut().for_each(|value| *value /= after);
    after > 1e-10 * before
}

/// Removes from `column` its projection on the orthonormal `basis`.
pub fn project_out(basis: &[f64], column: &mut [f64]) {
    for direction in basis.chunks_exact(column.len()) {
        add_scaled(column, -dot(direction, column), direction);
    }
}
