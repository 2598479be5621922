//! The periodic autoregression with unit roots imposed.

use nalgebra::DVector;

use super::par::{
    Order, Par, ParOptions, PeriodicModel, Solution, by_lag_and_season, par_of_order_at_least,
};
use super::root_search::{best_with_roots, search_for_roots};
use super::trend_cost::TrendRestriction;
use super::trend_search::{RestrictedTrends, TrendSearch};
use super::unit_roots::{FINE_TOLERANCE, LagEstimates, Restricted};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::dynamics::{Dynamics, season_before};
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::terms::Presence;
use crate::numeric::Matrix;
use crate::numeric::dense::{orthonormalise, project_out, sum_of_squares};
use crate::numeric::eigen::nearest_null_space;
use crate::numeric::least_squares::{Coefficient, Fit};
use crate::numeric::monte_carlo::Engine;

/// What the trends of a model with unit roots may do to the level.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Growth {
    Quadratic,
    /// The slopes have no lasting effect: Σbₛβₛ = 0 (Dua and Kumawat's equation 34).
    Linear,
}

#[derive(Debug, Clone)]
pub struct PiarOptions {
    pub par: ParOptions,
    pub roots: usize,
    pub growth: Growth,
    /// Estimates for nearly the same series, from which one search replaces the many.
    pub near: Option<Optimum>,
}

/// Where the searches for a model ended.
#[derive(Debug, Clone)]
pub struct Optimum {
    solutions: Matrix,
    trends: Option<RestrictedTrends>,
    pub effects: FittedEffects,
}

#[derive(Debug, Clone)]
pub struct Piar {
    pub optimum: Optimum,
    pub growth: Growth,
    pub model: PeriodicModel,
    pub roots: usize,
    /// The periodic differencing coefficients, if there is one root.
    pub alpha: Option<Vec<f64>>,
    /// Against the unrestricted model.
    pub likelihood_ratio: f64,
    /// The lasting effect of a shock in each season (column) on each season (row), as in Dua and
    /// Kumawat's equation 10. `None` if the roots repeat, so that the effect grows without end.
    pub long_run_impact: Option<Matrix>,
}

impl PiarOptions {
    pub fn require_room_for_roots(&self, y: &Series) -> Result<()> {
        let roots = self.roots;
        if y.frequency() > 1 && roots > y.frequency() {
            bail!(
                "{} data has at most {} unit roots, not {roots}",
                y.calendar().adjective(),
                y.frequency()
            );
        }
        if let Order::Fixed(most) | Order::Auto { max: Some(most), .. } = self.par.order
            && roots > most
        {
            bail!(
                "a model of order {most} cannot have {}", counted(roots, "unit root");
                [Advice::option("order", format!("use an order of at least {roots}"))]
            );
        }
        Ok(())
    }
}

pub fn piar(y: &Series, options: &PiarOptions, engine: &Engine) -> Result<Piar> {
    options.require_room_for_roots(y)?;
    let PiarOptions { par: ref options, roots, growth, ref near } = *options;
    // One slope for all seasons has no lasting effect only if it is zero.
    let mut options = options.clone();
    let drops_trend = growth == Growth::Linear && options.terms.trend == Presence::Common;
    if drops_trend {
        options.terms.trend = Presence::Absent;
    }
    let mut par = par_of_order_at_least(y, &options, roots)?;
    par.model
        .estimation
        .regressors
        .left_out
        .extend(drops_trend.then(|| "the trend, which linear growth sets to zero".into()));
    let estimates = par.lag_estimates()?;
    let mut restricted = match near
        .as_ref()
        .and_then(|near| estimates.restrict_near(&near.solutions, FINE_TOLERANCE))
    {
        Some(restricted) => restricted,
        None => best_with_roots(&estimates, roots, engine)?,
    };
    let mut optimum = Optimum {
        solutions: restricted.solutions.clone(),
        trends: None,
        effects: FittedEffects::default(),
    };
    let mut dynamics = estimates.dynamics_of(&restricted);
    let has_linear_growth = growth == Growth::Linear && options.terms.trend != Presence::Absent;
    if has_linear_growth {
        let search = TrendSearch::new(&par, TrendRestriction::NoQuadraticTrend, roots);
        let linear = match near.as_ref().and_then(|near| search.near(near.trends.as_ref()?)) {
            Some(linear) => linear,
            None => search.best(&restricted, engine)?,
        };
        optimum.trends = Some(linear.clone());
        (restricted.cost, restricted.solutions, dynamics) =
            (linear.cost, linear.solutions, linear.dynamics);
        if !orthonormalise(restricted.solutions.as_mut_slice(), y.frequency()) {
            return Err(unidentified());
        }
    }
    let left = nearest_null_space(&dynamics.polynomial_at_one().transpose(), roots)?;
    Ok(Piar {
        optimum,
        roots,
        growth,
        alpha: (roots == 1).then(|| restricted.alpha()),
        likelihood_ratio: estimates.likelihood_ratio(restricted.cost, 0.0),
        long_run_impact: long_run_impact(&dynamics, &restricted.solutions, &left),
        model: par.restricted_model(dynamics, &restricted.solutions, &left, has_linear_growth)?,
    })
}

impl Piar {
    pub fn has_quadratic_growth(&self) -> bool {
        self.growth == Growth::Quadratic && self.model.options.terms.trend != Presence::Absent
    }
}

fn unidentified() -> Error {
    Error::numerics("the unit roots do not identify the restricted model")
        .advise([Advice::lower("roots", "use fewer roots").down_to(1), Advice::LOWER_ORDER])
}

/// Each season's slope among coefficients in this layout, whose second column is the trend.
fn season_of_slope(coefficient: Coefficient) -> Option<usize> {
    match coefficient {
        Coefficient::BySeason { column: 1, season } => Some(season),
        _ => None,
    }
}

/// The terms' coefficients and the RSS once the slopes β satisfy left′β = 0.
fn without_quadratic_growth(terms: &Fit, left: &Matrix) -> Result<(Vec<f64>, f64)> {
    let layout = terms.layout();
    let factor = terms.factor();
    let weights = Matrix::from_fn(layout.len(), left.ncols(), |k, root| {
        season_of_slope(layout[k]).map_or(0.0, |season| left[(season, root)])
    });
    let estimates = DVector::from_vec(terms.estimates());
    let whitened = factor.tr_mul(&weights);
    let gaps = weights.tr_mul(&estimates);
    let multipliers = whitened.tr_mul(&whitened).cholesky().ok_or_else(unidentified)?.solve(&gaps);
    let restricted = estimates - factor * (whitened * &multipliers);
    Ok((restricted.as_slice().to_vec(), terms.rss + gaps.dot(&multipliers)))
}

fn long_run_impact(dynamics: &Dynamics, right: &Matrix, left: &Matrix) -> Option<Matrix> {
    let form = dynamics.vector_form();
    let slope: Matrix = form.iter().enumerate().map(|(years, matrix)| matrix * years as f64).sum();
    let inverse =
        (left.transpose() * slope * right).try_inverse().filter(|inverse| inverse.norm() < 1e10)?;
    Some(right * inverse * left.transpose())
}

impl LagEstimates {
    /// The best model for each number of unit roots from one.
    pub fn best_models(&self, engine: &Engine) -> Result<Vec<Restricted>> {
        let mut models: Vec<Restricted> = Vec::new();
        for roots in (1..=self.dynamics.order().min(self.dynamics.seasons())).rev() {
            let mut best = best_with_roots(self, roots, engine)?;
            // Fewer roots cannot fit worse.
            if let Some(larger) = models.first().filter(|larger| larger.cost < best.cost) {
                best = search_for_roots(self, roots, Some(larger), engine)?;
            }
            models.insert(0, best);
        }
        Ok(models)
    }
}

impl Par {
    pub fn lag_estimates(&self) -> Result<LagEstimates> {
        if self.setup.waves.is_some() {
            bail!(
                "a model with `harmonics` has too few coefficients to impose a periodic unit \
                 root on each season";
                [
                    Advice::plain(
                        "fit `par` without `harmonics`, so that every season has its own \
                         coefficients",
                    ),
                ]
            );
        }
        Ok(LagEstimates::new(&self.fit, self.model.dynamics.order()))
    }

    /// Fits the terms to what `dynamics` leaves of the series, with the unrestricted weights.
    pub fn fit_terms_given(&self, dynamics: &Dynamics) -> Result<Fit> {
        let y = &self.model.estimation.series;
        let order = dynamics.order();
        let left: Vec<f64> = (order..y.len())
            .map(|t| y.values()[t] - dynamics.predict(y.season(t), &y.values()[..t]))
            .collect();
        Ok(self
            .setup
            .terms(order)
            .design(&left)
            .decompose()?
            .fit(self.model.estimation.weights.as_deref())?)
    }

    /// `right` and `left` span the null spaces of the restricted Φ(1).
    fn restricted_model(
        &self,
        dynamics: Dynamics,
        right: &Matrix,
        left: &Matrix,
        has_linear_growth: bool,
    ) -> Result<PeriodicModel> {
        let order = dynamics.order();
        let roots = right.ncols();
        let seasons = dynamics.seasons();
        let terms = self.fit_terms_given(&dynamics)?;
        let (term_estimates, rss) = match has_linear_growth {
            true => without_quadratic_growth(&terms, left)?,
            false => (terms.estimates(), terms.rss),
        };
        let layout = self.fit.layout();
        let first_lag = self.setup.terms(order).by_season.len();
        let mut next_term = term_estimates.into_iter();
        let estimate = |coefficient: &Coefficient| match *coefficient {
            Coefficient::BySeason { column, season } if column >= first_lag => {
                Some(dynamics.of_season(season)[column - first_lag])
            }
            _ => next_term.next(),
        };
        let estimates: Vec<f64> = layout.iter().filter_map(estimate).collect();

        // The roots tie q² functions of φ, left′·Φ(1)·right = 0, and no variance lies along those. Linear
        // growth at the rates g ties q more, left′·(β − Φ(1)·g) = 0.
        let mut paths = right.clone();
        if has_linear_growth {
            let slopes =
                layout.iter().zip(&estimates).filter(|(k, _)| season_of_slope(**k).is_some());
            let slopes = DVector::from_iterator(seasons, slopes.map(|(_, slope)| *slope));
            let rates = (dynamics.polynomial_at_one() + left * right.transpose())
                .lu()
                .solve(&slopes)
                .ok_or_else(unidentified)?;
            paths = paths.insert_column(roots, 0.0);
            paths.set_column(roots, &rates);
        }
        let restrictions = roots * paths.ncols();
        let gradients = Matrix::from_fn(layout.len(), restrictions, |k, pair| {
            let root = pair / paths.ncols();
            let path = pair % paths.ncols();
            match layout[k] {
                Coefficient::BySeason { column, season } if column >= first_lag => {
                    left[(season, root)]
                        * paths[(season_before(season, column - first_lag + 1, seasons), path)]
                }
                other if path == roots => {
                    season_of_slope(other).map_or(0.0, |season| left[(season, root)])
                }
                _ => 0.0,
            }
        });
        let mut factor_rows = self.fit.factor().transpose();
        let mut tied = &factor_rows * gradients;
        if !orthonormalise(tied.as_mut_slice(), layout.len()) {
            return Err(unidentified());
        }
        let sigma = (rss / (self.fit.degrees_of_freedom() + restrictions) as f64).sqrt();
        let standard_error = |row: &mut [f64]| {
            let before = sum_of_squares(row);
            project_out(tied.as_slice(), row);
            Some(sum_of_squares(row))
                .filter(|&after| after > 1e-18 * before)
                .map_or(0.0, |after| sigma * after.sqrt())
        };
        let standard_errors: Vec<f64> =
            factor_rows.as_mut_slice().chunks_exact_mut(layout.len()).map(standard_error).collect();
        let phi_se = by_lag_and_season(&self.fit, order, &standard_errors);
        let solution = Solution { dynamics, phi_se, estimates, standard_errors, restrictions };
        let PeriodicModel { options, choice, estimation, .. } = &self.model;
        PeriodicModel::new(
            &estimation.series,
            options,
            *choice,
            estimation.regressors.clone(),
            &self.fit,
            solution,
        )
    }
}
