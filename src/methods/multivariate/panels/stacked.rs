//! All members in one regression, with no matrix of dummies.

use super::member::{Cycle, Equation, Member, Waves};
use crate::base::error::{Error, Result};
use crate::base::words::some_of;
use crate::numeric::dense::add_scaled;
use crate::numeric::least_squares::{Coefficient, Decomposition, Design, Failure, Fit};

/// The patterns in one member's intercepts.
#[derive(Clone, Default)]
pub struct Patterns<'a> {
    /// With coefficients of its own.
    pub individual: Vec<&'a Cycle>,
    /// Each with the number of a coefficient that members share.
    pub shared: Vec<(usize, &'a Cycle)>,
}

pub struct Stack<'a> {
    pub members: &'a [Member],
    pub patterns: Vec<Patterns<'a>>,
    pub shares_dynamics: bool,
}

impl<'a> Stack<'a> {
    /// Each member has its own coefficient on each of its waves.
    pub fn unrestricted(members: &'a [Member], waves: &'a Waves, shares_dynamics: bool) -> Self {
        let individual = |member| Patterns {
            individual: waves.of(member).into_iter().map(|wave| &waves.all[wave]).collect(),
            shared: Vec::new(),
        };
        Self { members, patterns: members.iter().map(individual).collect(), shares_dynamics }
    }

    pub fn shared_patterns(&self) -> usize {
        self.patterns
            .iter()
            .flat_map(|of_member| &of_member.shared)
            .map(|(place, _)| place + 1)
            .max()
            .unwrap_or(0)
    }

    /// The own and the common columns are each the patterns and then any lags.
    pub fn decompose(&self) -> Result<Decomposition> {
        let zeros = vec![0.0; self.members.iter().map(Member::rows).max().unwrap_or(0)];
        let shared = self.shared_patterns();
        let mut parts = Vec::with_capacity(self.members.len());
        for (member, patterns) in self.members.iter().zip(&self.patterns) {
            let mut part = Design::plain(vec![&zeros[..]; shared], member.lagged(0));
            part.by_season =
                patterns.individual.iter().map(|pattern| pattern.column(member)).collect();
            patterns
                .shared
                .iter()
                .for_each(|&(place, pattern)| part.common[place] = pattern.column(member));
            let lags = if self.shares_dynamics { &mut part.common } else { &mut part.by_season };
            lags.extend((1..=member.order).map(|lag| member.lagged(lag)));
            parts.push(part);
        }
        let widest = parts.iter().map(|part| part.by_season.len()).max().unwrap_or(0);
        parts.iter_mut().for_each(|part| part.by_season.resize(widest, &zeros));
        Design::decompose_stacked(&parts).map_err(|failure| self.explain(failure))
    }

    pub fn explain(&self, failure: Failure) -> Error {
        Error::from(failure).within(match failure {
            Failure::Collinear(Coefficient::BySeason { season: member, .. }) => {
                self.members[member].series.name().into()
            }
            _ => some_of(self.members.iter().map(|member| member.series.name()), 3),
        })
    }

    pub fn fit(&self) -> Result<Fit> {
        self.decompose()?.fit(None).map_err(|failure| self.explain(failure))
    }

    pub fn equations(&self, fit: &Fit) -> Vec<Equation> {
        let (shared, phi) = fit.common.split_at(self.shared_patterns());
        let equation = |k: usize| {
            let patterns = &self.patterns[k];
            let individual = &fit.seasons[k].coefficients;
            let mut intercepts = vec![0.0; self.members[k].series.frequency()];
            let weighted =
                patterns.shared.iter().map(|(place, pattern)| (&shared[*place], pattern));
            for (coefficient, pattern) in
                individual.iter().zip(&patterns.individual).chain(weighted)
            {
                add_scaled(&mut intercepts, *coefficient, pattern.values());
            }
            Equation { phi: [phi, &individual[patterns.individual.len()..]].concat(), intercepts }
        };
        (0..self.members.len()).map(equation).collect()
    }
}
