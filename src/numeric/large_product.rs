//! The product of large matrices, in blocks that fit the cache. `*` goes column by column, which suits small ones.

use super::Matrix;

/// With a side shorter than this, copying into blocks costs more than it saves.
const THINNEST: usize = 6;

pub fn large_product(a: &Matrix, b: &Matrix) -> Matrix {
    let ((rows, inner), columns) = (a.shape(), b.ncols());
    assert_eq!(inner, b.nrows(), "the factors must conform");
    if rows.min(inner).min(columns) < THINNEST {
        return a * b;
    }
    let mut product = Matrix::zeros(rows, columns);
    // SAFETY: each matrix owns its entries and stores them by columns, and its shape is the one given here.
    unsafe {
        matrixmultiply::dgemm(
            rows,
            inner,
            columns,
            1.0,
            a.as_ptr(),
            1,
            rows as isize,
            b.as_ptr(),
            1,
            inner as isize,
            0.0,
            product.as_mut_ptr(),
            1,
            rows as isize,
        );
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_ordinary_product_for_any_shape() {
        for (rows, inner, columns) in [(1, 1, 1), (7, 0, 3), (0, 4, 2), (33, 20, 6), (9, 300, 17)] {
            let a = Matrix::from_fn(rows, inner, |i, j| (i * 7 % 5) as f64 - j as f64);
            let b = Matrix::from_fn(inner, columns, |i, j| (i + 3 * j) as f64);
            assert_eq!(large_product(&a, &b), a * b);
        }
    }
}
