//! The autoregressive coefficients of a periodic model, and what follows from them alone.

use crate::base::error::Result;
use crate::numeric::Matrix;
use crate::numeric::eigen::{moduli, nearest_null_space};
use crate::numeric::fourier::waves;

#[derive(Debug, Clone)]
pub struct Dynamics {
    /// A row for each lag, a column for each season.
    pub phi: Matrix,
}

/// The season that lies `lag` periods before `season`.
pub fn season_before(season: usize, lag: usize, seasons: usize) -> usize {
    (season + seasons - lag % seasons) % seasons
}

impl Dynamics {
    pub fn order(&self) -> usize {
        self.phi.nrows()
    }

    pub fn seasons(&self) -> usize {
        self.phi.ncols()
    }

    pub fn of_season(&self, season: usize) -> &[f64] {
        &self.phi.as_slice()[season * self.order()..][..self.order()]
    }

    /// The part of the next value that `history` determines, with zeros before its start.
    pub fn predict(&self, season: usize, history: &[f64]) -> f64 {
        self.of_season(season).iter().zip(history.iter().rev()).map(|(phi, y)| phi * y).sum()
    }

    /// Extends `history` by one value for each input, which is its shock and deterministic part.
    pub fn extend(
        &self,
        history: &mut Vec<f64>,
        first_season: usize,
        inputs: impl Iterator<Item = f64>,
    ) {
        for (season, input) in (0..self.seasons()).cycle().skip(first_season).zip(inputs) {
            history.push(self.predict(season, history) + input);
        }
    }

    /// The moduli of the eigenvalues of [`Self::yearly_transition`].
    pub fn root_moduli(&self) -> Result<Vec<f64>> {
        moduli(&self.yearly_transition())
    }

    /// The product of the seasons' companion matrices.
    pub fn yearly_transition(&self) -> Matrix {
        let order = self.order();
        let mut product = Matrix::identity(order, order);
        for state in product.as_mut_slice().chunks_exact_mut(order.max(1)) {
            for season in 0..self.seasons() {
                let next = crate::numeric::dense::dot(self.of_season(season), state);
                state.rotate_right(1);
                state[0] = next;
            }
        }
        product
    }

    /// Φ₀, Φ₁, … in Φ₀Y[T] = Φ₁Y[T−1] + … + E[T], where Y[T] holds the seasons of year T.
    pub fn vector_form(&self) -> Vec<Matrix> {
        let seasons = self.seasons();
        let mut form = vec![Matrix::zeros(seasons, seasons); 1 + self.order().div_ceil(seasons)];
        form[0].fill_with_identity();
        for season in 0..seasons {
            for (lag, phi) in (1..).zip(self.of_season(season)) {
                let years_back = (lag + seasons - 1 - season) / seasons;
                let sign = if years_back == 0 { -1.0 } else { 1.0 };
                form[years_back][(season, season_before(season, lag, seasons))] = sign * phi;
            }
        }
        form
    }

    /// Φ(1) = Φ₀ − Φ₁ − …, which is singular where there are unit roots.
    pub fn polynomial_at_one(&self) -> Matrix {
        let form = self.vector_form();
        form[1..].iter().fold(form[0].clone(), |sum, matrix| sum - matrix)
    }

    /// A periodic unit root has no exact frequency. These are the cycles a year that come nearest
    /// to spanning the periodic solutions of so many roots.
    pub fn root_frequencies(&self, roots: usize) -> Result<Vec<usize>> {
        let solutions = nearest_null_space(&self.polynomial_at_one(), roots)?;
        let share = |cycles: usize| {
            let waves = waves(cycles, self.seasons());
            let all = Matrix::from_vec(self.seasons(), waves.len(), waves.concat());
            ((solutions.transpose() * &all).norm() / all.norm(), waves.len(), cycles)
        };
        let mut shares: Vec<_> = (0..=self.seasons() / 2).map(share).collect();
        shares.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut cycles = Vec::new();
        let mut spanned = 0;
        for (_, dimensions, frequency) in shares {
            cycles.extend((spanned < roots).then_some(frequency));
            spanned += dimensions;
        }
        cycles.sort();
        Ok(cycles)
    }

    /// The effect of a unit shock in each season (column) on each season of the next year (row).
    pub fn impact(&self) -> Matrix {
        let seasons = self.seasons();
        let mut impact = Matrix::zeros(seasons, seasons);
        for (shocked, mut column) in impact.column_iter_mut().enumerate() {
            let mut path = Vec::new();
            self.extend(&mut path, 0, (0..2 * seasons).map(|t| f64::from(t == shocked)));
            column.copy_from_slice(&path[seasons..]);
        }
        impact
    }
}
