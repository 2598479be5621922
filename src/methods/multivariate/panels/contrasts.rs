//! A restriction on the members' intercepts, as the patterns that it leaves free and those it tests.

use std::collections::HashMap;

use super::member::{Cycle, Member, Waves};
use super::stacked::{Patterns, Stack};
use crate::numeric::Matrix;
use crate::numeric::dense::{add_scaled, dot, orthonormalise_against, sum_of_squares};

/// What a restriction means for the members that have the same waves.
pub struct Split {
    pub free: Vec<Cycle>,
    /// Each with its number among the shared coefficients, if it has one.
    pub tested: Vec<(usize, Cycle)>,
    /// A row for each tested pattern: its coefficient as weights on those of the member's waves.
    pub contrasts: Matrix,
}

pub struct Restriction {
    pub splits: Vec<Split>,
    /// For each member.
    pub split_numbers: Vec<usize>,
    /// The members share the tested patterns' coefficients; otherwise those are zero.
    pub is_shared: bool,
}

impl Restriction {
    /// That the members which have these waves have them alike.
    pub fn sharing(members: &[Member], waves: &Waves, shared: impl Iterator<Item = usize>) -> Self {
        let shared: Vec<usize> = shared
            .filter(|wave| members.iter().any(|member| !member.roots.contains(&wave.div_ceil(2))))
            .collect();
        Self::new(members, waves, true, |free_waves| {
            let unit =
                |wave: usize| free_waves.iter().map(|&other| f64::from(other == wave)).collect();
            shared.iter().map(|&wave| unit(wave)).collect()
        })
    }

    /// That each row of `weights`, times a member's intercepts, is zero.
    pub fn linear(members: &[Member], waves: &Waves, weights: &[Vec<f64>]) -> Self {
        Self::new(members, waves, false, |free_waves| {
            let in_waves = |row: &Vec<f64>| {
                let rounding = 1e-9 * sum_of_squares(row).sqrt();
                let products = free_waves.iter().map(|&wave| dot(row, waves.all[wave].values()));
                products
                    .map(|product| if product.abs() > rounding { product } else { 0.0 })
                    .collect()
            };
            weights.iter().map(in_waves).collect()
        })
    }

    /// `contrasts` takes a member's waves, and gives weights on their coefficients. Those that are
    /// zero or follow from the others hold automatically.
    fn new(
        members: &[Member],
        waves: &Waves,
        is_shared: bool,
        contrasts: impl Fn(&[usize]) -> Vec<Vec<f64>>,
    ) -> Self {
        let split = |free_waves: Vec<usize>| {
            let mut basis = Vec::new();
            let mut tested = Vec::new();
            let mut free = Vec::new();
            let mut pattern_of = |mut weights: Vec<f64>| {
                orthonormalise_against(&basis, &mut weights).then(|| {
                    let mut pattern = vec![0.0; waves.all.len()];
                    free_waves.iter().zip(&weights).for_each(|(&wave, &weight)| {
                        add_scaled(&mut pattern, weight, waves.all[wave].values())
                    });
                    basis.extend(weights);
                    Cycle::new(&pattern, waves.rows)
                })
            };
            for (place, weights) in contrasts(&free_waves).into_iter().enumerate() {
                tested.extend(pattern_of(weights).map(|pattern| (place, pattern)));
            }
            for k in 0..free_waves.len() {
                free.extend(pattern_of(
                    (0..free_waves.len()).map(|other| f64::from(other == k)).collect(),
                ));
            }
            let contrasts = Matrix::from_row_slice(
                tested.len(),
                free_waves.len(),
                &basis[..tested.len() * free_waves.len()],
            );
            Split { free, tested, contrasts }
        };
        let mut splits = Vec::new();
        let mut known = HashMap::new();
        let numbers = members.iter().map(|member| {
            *known.entry(&member.roots).or_insert_with(|| {
                splits.push(split(waves.of(member)));
                splits.len() - 1
            })
        });
        Self { split_numbers: numbers.collect(), splits, is_shared }
    }

    pub fn of(&self, member: usize) -> &Split {
        &self.splits[self.split_numbers[member]]
    }

    pub fn imposed_on<'a>(&'a self, members: &'a [Member], shares_dynamics: bool) -> Stack<'a> {
        let patterns = |k: usize| Patterns {
            individual: self.of(k).free.iter().collect(),
            shared: self
                .of(k)
                .tested
                .iter()
                .filter(|_| self.is_shared)
                .map(|(place, pattern)| (*place, pattern))
                .collect(),
        };
        Stack { members, patterns: (0..members.len()).map(patterns).collect(), shares_dynamics }
    }
}
