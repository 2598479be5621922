//! The fixed columns of a simulated regression, orthonormalised once for all replications.

use super::dense::{largest_magnitude, sum_of_squares};
use super::lanes::{Real, Sparse, vectorised};
use super::least_squares::Design;
use super::symmetric::grow;

#[derive(Debug, Clone, Default)]
pub struct Projection {
    columns: Vec<Sparse>,
    /// Each combines the columns into one orthonormal direction.
    directions: Vec<Sparse>,
}

impl Projection {
    /// On the columns of `design`, which has `rows` rows. Its response is not read.
    pub fn new(design: &Design, rows: usize) -> Self {
        let mut projection = Self::default();
        design.dense_columns(rows).for_each(|column| projection.add(column));
        projection
    }

    /// A column that the earlier ones span is left out.
    fn add(&mut self, mut values: Vec<f64>) {
        let mut weights = Vec::new();
        // A trend counts the periods before the first row too, but those are never many times the rows.
        let largest_count = 4.0 * values.len() as f64;
        if values.iter().any(|value| value.fract() != 0.0 || value.abs() > largest_count) {
            // Unlike dummies and trends, a regressor may be nearly collinear or badly scaled.
            let scale = largest_magnitude(&values);
            values.iter_mut().for_each(|value| *value /= scale);
            (0..2).for_each(|_| self.remove_from(&mut values, &mut weights));
        }
        let square = sum_of_squares(&values);
        let scores = self.scores(&values, &mut weights).to_vec();
        let left = square - sum_of_squares(&scores);
        if left <= 1e-12 * square {
            return;
        }
        let mut direction = vec![0.0; scores.len() + 1];
        direction[scores.len()] = 1.0;
        for (earlier, score) in self.directions.iter().zip(scores) {
            earlier.add_to(&mut direction, -score);
        }
        self.directions.push(Sparse::new(0, direction.iter().map(|x| x / left.sqrt())));
        self.columns.push(Sparse::new(0, values));
    }

    pub fn columns(&self) -> &[Sparse] {
        &self.columns
    }

    pub fn orthonormal_columns(&self, rows: usize) -> impl Iterator<Item = Vec<f64>> {
        self.directions.iter().map(move |direction| {
            let mut values = vec![0.0; rows];
            direction
                .0
                .iter()
                .for_each(|&(column, weight)| self.columns[column].add_to(&mut values, weight));
            values
        })
    }

    /// Turns products with the columns into products with the orthonormal directions.
    #[inline(always)]
    pub fn orthonormalise<R: Real>(&self, products: &mut [R]) {
        for (k, direction) in self.directions.iter().enumerate().rev() {
            products[k] = direction.times(products, 1);
        }
    }

    #[inline(always)]
    fn scores<'a, R: Real>(&self, values: &[R], scratch: &'a mut Vec<R>) -> &'a mut [R] {
        let products = grow(scratch, self.columns.len());
        for (product, column) in products.iter_mut().zip(&self.columns) {
            *product = column.times(values, 1);
        }
        self.orthonormalise(products);
        products
    }

    /// Replaces `values` by their residuals.
    #[inline(never)]
    pub fn remove_from<R: Real>(&self, values: &mut [R], scratch: &mut Vec<R>) {
        vectorised!({
            let coefficients = self.scores(values, scratch);
            for (k, direction) in self.directions.iter().enumerate() {
                let score = std::mem::take(&mut coefficients[k]);
                direction.add_to(coefficients, score);
            }
            for (column, &coefficient) in self.columns.iter().zip(&*coefficients) {
                column.add_to(values, coefficient * -1.0);
            }
        })
    }
}
