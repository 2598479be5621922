//! Tests of the members' seasonal intercepts (section 4; equations 19 and 21, corrected).

use nalgebra::DVector;

use super::PanelModel;
use super::contrasts::Restriction;
use super::member::Waves;
use super::null::Kernel;
use super::stacked::Stack;
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::methods::core::sample::require_weights;
use crate::methods::core::stat::{Stat, wald_f};
use crate::numeric::Matrix;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::innovations::is_stationary;
use crate::numeric::least_squares::Fit;
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::polynomial::make_stationary;
use crate::numeric::summary::demeaned;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PValues {
    /// From so many draws of the restricted fit, or else the usual number.
    Simulated(Option<usize>),
    Asymptotic,
}

/// Some combinations of one member's intercepts. Their covariance is FF′ + UU′,
/// and U is what they share with other members.
#[derive(Debug, Clone)]
struct Contrast {
    values: DVector<f64>,
    own_covariance: Matrix,
    shared_factor: Matrix,
}

fn wald(values: &DVector<f64>, own_covariance: Matrix, shared_factor: &Matrix) -> Option<Stat> {
    let covariance = own_covariance + shared_factor * shared_factor.transpose();
    let all = Vec::from_iter(0..values.len());
    wald_f(values.as_slice(), &covariance, &all)
        .map(|f| Stat::chi_squared(f * all.len() as f64, all.len()))
}

/// The fit with fixed effects that every restriction is set against.
struct Unrestricted<'a> {
    model: &'a PanelModel,
    fit: Fit,
    p_values: PValues,
}

impl<'a> Unrestricted<'a> {
    fn new(model: &'a PanelModel, waves: &Waves, p_values: PValues, tests: usize) -> Result<Self> {
        // 20,000 draws, and fewer for a panel so large that they would take many seconds.
        let usual = (150_000_000 / (model.rows() * tests)).clamp(199, 20_000);
        let p_values = if p_values == PValues::Simulated(None) {
            PValues::Simulated(Some(usual))
        } else {
            p_values
        };
        Ok(Self {
            model,
            fit: Stack::unrestricted(&model.members, waves, model.common.is_some()).fit()?,
            p_values,
        })
    }

    fn sigmas(&self) -> Vec<f64> {
        self.fit
            .seasons
            .iter()
            .map(|equation| (equation.rss / (equation.rows - equation.columns.len()) as f64).sqrt())
            .collect()
    }

    /// η and its number of restrictions; `None` if there is none.
    fn test(
        &self,
        restriction: &Restriction,
        name: Key,
        engine: &Engine,
    ) -> Result<Option<(Stat, usize)>> {
        let members = &self.model.members;
        let shares_dynamics = self.model.common.is_some();
        let stack = restriction.imposed_on(members, shares_dynamics);
        let restricted = stack.fit()?;
        let df = self.fit.degrees_of_freedom();
        let count = restricted.degrees_of_freedom() - df;
        let eta = (restricted.rss / self.fit.rss - 1.0).max(0.0) * df as f64;
        Ok(match self.p_values {
            _ if count == 0 => None,
            PValues::Simulated(Some(reps)) => {
                let mut equations = stack.equations(&restricted);
                // A false restriction can make the lags explosive. The model's own then stand in.
                for (equation, member) in equations
                    .iter_mut()
                    .zip(members)
                    .filter(|(entry, _)| !is_stationary(&entry.phi))
                {
                    equation.phi.clone_from(&member.equation.phi);
                    make_stationary(&mut equation.phi)?;
                }
                let kernel = Kernel::new(
                    members,
                    shares_dynamics,
                    restriction,
                    &equations,
                    &self.sigmas(),
                    df,
                );
                // Separate samples get separate draws, whatever their units.
                let rises =
                    members[0].changes.windows(2).take(64).map(|pair| u64::from(pair[0] < pair[1]));
                let kinds = members.iter().flat_map(|entry| {
                    [entry.rows(), entry.order].into_iter().chain(entry.roots.clone())
                });
                let streams = name.all(rises).sizes(kinds).and(shares_dynamics.into());
                Some((kernel.simulate(streams, reps, engine)?.test(&[eta])[0], count))
            }
            _ => Some((Stat::chi_squared(eta, count), count)),
        })
    }

    /// For each member, unless nothing of it is tested.
    fn contrasts(
        &self,
        restriction: &Restriction,
        sigma: impl Fn(usize) -> f64,
    ) -> Vec<Option<Contrast>> {
        let contrast = |k: usize| {
            let of_member = &self.fit.seasons[k];
            let weights = &restriction.of(k).contrasts;
            let factor = weights * of_member.own_factor.rows(0, weights.ncols()) * sigma(k);
            (weights.nrows() > 0).then(|| Contrast {
                values: weights
                    * DVector::from_column_slice(&of_member.coefficients[..weights.ncols()]),
                own_covariance: &factor * factor.transpose(),
                shared_factor: weights
                    * of_member.shared_factor.rows(0, weights.ncols())
                    * sigma(k),
            })
        };
        (0..self.model.members.len()).map(contrast).collect()
    }
}

#[derive(Debug, Clone)]
pub struct CommonPattern {
    /// From one cycle a year up: η and its restrictions, or why there is no test.
    pub by_frequency: Vec<Result<(Stat, usize)>>,
    pub all: (Stat, usize),
    contrasts: Vec<Vec<Option<Contrast>>>,
}

/// Whether the members have the same intercepts at each seasonal frequency, and at all. A member
/// with a unit root at a frequency has none there, and takes no part.
pub fn test_common_pattern(
    model: &PanelModel,
    p_values: PValues,
    engine: &Engine,
) -> Result<CommonPattern> {
    let members = &model.members;
    let waves = Waves::new(&model.members);
    let frequencies = waves.all.len() / 2;
    let free = Unrestricted::new(model, &waves, p_values, frequencies + 1)?;
    let too_few = |place: &str| {
        Error::new(format!(
            "fewer than two members have seasonal intercepts{place}, since unit roots were found"
        ))
        .advise(Advice::plain(
            "fit `panel_individual` or `panel_common` with `restrict false` to compare \
                     the intercepts anyway",
        ))
    };
    let name = |cycles: usize| Key::new("common pattern").sizes([cycles]);
    let all =
        free.test(&Restriction::sharing(members, &waves, 1..waves.all.len()), name(0), engine)?;
    let all = all.ok_or_else(|| too_few(""))?;
    let sigma = free.fit.variance().sqrt();
    let sigmas = free.sigmas();
    let mut by_frequency = Vec::new();
    let mut contrasts = Vec::new();
    for cycles in 1..=frequencies {
        let restriction = Restriction::sharing(members, &waves, waves.at(cycles));
        by_frequency
            .push(free.test(&restriction, name(cycles), engine)?.ok_or_else(|| too_few(" here")));
        contrasts.push(
            free.contrasts(
                &restriction,
                |k| if model.common.is_some() { sigma } else { sigmas[k] },
            ),
        );
    }
    Ok(CommonPattern { by_frequency, all, contrasts })
}

impl CommonPattern {
    /// Those that have intercepts at this frequency.
    pub fn members_at(&self, cycles: usize) -> Vec<usize> {
        (0..self.contrasts[cycles - 1].len())
            .filter(|&k| self.contrasts[cycles - 1][k].is_some())
            .collect()
    }

    /// The same, sorted by the wave in which they differ most, so that like members are near.
    pub fn sorted_at(&self, cycles: usize) -> Vec<usize> {
        let values: Vec<_> = self.contrasts[cycles - 1]
            .iter()
            .flatten()
            .map(|contrast| contrast.values.clone())
            .collect();
        let values = Matrix::from_columns(&values);
        let mut members = Vec::from_iter(self.members_at(cycles).into_iter().enumerate());
        let wave = values.column_variance().imax();
        members.sort_by(|a, b| values[(wave, a.0)].total_cmp(&values[(wave, b.0)]));
        members.into_iter().map(|(_, member)| member).collect()
    }

    /// The χ² p-values for the equality of each pair of members (Tables 3 and 4); NaN where one has
    /// no intercepts at this frequency. With common dynamics all members have one variance.
    pub fn pairwise(&self, cycles: usize) -> Result<Matrix> {
        let members = &self.contrasts[cycles - 1];
        if members.len() > limits::COMPARED_MEMBERS {
            bail!(
                "a table of all pairs of {} members is past the limit of {}",
                grouped(members.len()),
                grouped(limits::COMPARED_MEMBERS)
            );
        }
        let mut table = Matrix::from_fn(members.len(), members.len(), |i, j| {
            let pair = members[i].as_ref().zip(members[j].as_ref()).filter(|_| i >= j);
            let test = pair.and_then(|(a, b)| {
                wald(
                    &(&a.values - &b.values),
                    &a.own_covariance + &b.own_covariance,
                    &(&a.shared_factor - &b.shared_factor),
                )
            });
            test.map_or(f64::NAN, |test| test.p)
        });
        table.fill_upper_triangle_with_lower_triangle();
        Ok(table)
    }
}

#[derive(Debug, Clone)]
pub struct Pattern {
    pub joint: Stat,
    pub restrictions: usize,
    /// Wald's χ² with the member's own variance; `None` where the restriction holds automatically.
    pub by_member: Vec<Option<Stat>>,
}

/// Whether each row of `weights` times each member's intercepts is zero. If `is_centred`, those are
/// taken less their mean.
pub fn test_pattern(
    model: &PanelModel,
    weights: &[Vec<f64>],
    is_centred: bool,
    p_values: PValues,
    engine: &Engine,
) -> Result<Pattern> {
    let waves = Waves::new(&model.members);
    weights.iter().try_for_each(|row| require_weights(row, waves.all.len(), "seasons"))?;
    let row = |row: &Vec<f64>| {
        let largest = largest_magnitude(row).max(f64::MIN_POSITIVE);
        let scaled: Vec<f64> = row.iter().map(|weight| weight / largest).collect();
        if is_centred { demeaned(&scaled) } else { scaled }
    };
    let rows: Vec<Vec<f64>> = weights.iter().map(row).collect();
    let restriction = Restriction::linear(&model.members, &waves, &rows);
    let free = Unrestricted::new(model, &waves, p_values, 1)?;
    let Some((joint, restrictions)) =
        free.test(&restriction, Key::new("pattern").numbers(rows.iter().flatten()), engine)?
    else {
        bail!(
            "this restriction holds automatically for every member, so there is nothing to test";
            "a pattern less its mean always adds up to zero, and it has no wave where a unit \
             root was found"
        );
    };
    let sigmas = free.sigmas();
    let contrasts = free.contrasts(&restriction, |k| sigmas[k]).into_iter();
    let by_member = contrasts.map(|contrast| {
        contrast.and_then(|contrast| {
            wald(&contrast.values, contrast.own_covariance, &contrast.shared_factor)
        })
    });
    Ok(Pattern { joint, restrictions, by_member: by_member.collect() })
}
