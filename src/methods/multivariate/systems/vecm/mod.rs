//! The seasonal error-correction model at given ranks (the survey's equation 48; Kunst 1997,
//! equation 6).

mod likelihood;
mod model;
mod precision;
mod problem;

mod restrictions;

pub use restrictions::{VectorRestriction, test_vectors};

use std::f64::consts::TAU;

use likelihood::Maximum;
use problem::{Level, Problem};

use super::process::Process;
use super::regression::Regression;
use super::vectors::{Polynomials, normalised, scales};
use super::{Sample, SystemOptions, prepared, test_seasonal_cointegration};
use crate::base::error::{Result, bail};
use crate::base::words::angle;
use crate::data::{Label, Series};
use crate::methods::core::admissible::Admissibility;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::lags::Lags;
use crate::methods::core::regressors::{Column, Regressors};
use crate::methods::core::terms::{Presence, Terms};
use crate::numeric::Matrix;
use crate::numeric::fourier::is_real;
use crate::numeric::least_squares::regress_columns;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::{product, unit_root_filter};
use crate::numeric::reduced_rank::ComplexMatrix;

#[derive(Debug, Clone)]
pub struct VecmOptions {
    pub system: SystemOptions,
    /// By cycles a year from zero; `None` takes those of the rank test.
    pub ranks: Option<Vec<usize>>,
    /// The seasonal intercepts enter only through the cointegrating relations.
    pub restricts_intercepts: bool,
}

/// The cointegrating relations at one frequency.
#[derive(Debug, Clone)]
pub struct Relations {
    pub vectors: Polynomials,
    /// A row for each equation. A column for each vector or, inside (0, π), two: on the real and
    /// the imaginary part of β′Σ exp(−iωi)·X[t − i].
    pub loadings: Matrix,
    pub loadings_se: Matrix,
}

#[derive(Debug, Clone)]
pub struct Vecm {
    pub sample: Sample,
    pub options: VecmOptions,
    pub ranks: Vec<usize>,
    pub relations: Vec<Relations>,
    pub residuals: Vec<Series>,
    pub loglik: f64,
    pub parameters: usize,
    pub process: Process,
    /// With the unrestricted terms and the chosen lags.
    regression: Regression,
    scales: Vec<f64>,
    /// Each equation has these regressors, given the vectors.
    regressors: Regressors,
    /// For each frequency, normalised. `None` under a restriction, which leaves other entries free.
    free_vectors: Option<Vec<ComplexMatrix>>,
    /// The lags as they were asked for, before the sample limited them.
    asked_lags: Lags,
}

pub fn seasonal_vecm(series: &[Series], options: &VecmOptions, engine: &Engine) -> Result<Vecm> {
    let method = "the seasonal error-correction model";
    let mut options = options.clone();
    let series = prepared(series, &options.system.terms, method)?;
    let asked_lags = options.system.lags;
    let count = series.len();
    let seasons = series[0].frequency();
    if let Some(ranks) = &options.ranks {
        if ranks.len() != seasons / 2 + 1 {
            bail!(
                "`ranks` needs one rank for each of the {} frequencies, but has {}",
                seasons / 2 + 1,
                ranks.len();
                "they go from 0 up to {}", angle(seasons / 2, seasons)
            );
        }
        if let Some(cycles) = ranks.iter().position(|&rank| rank > count) {
            bail!(
                "the rank at frequency {} is {}, but {count} series have a rank of at most {count}",
                angle(cycles, seasons),
                ranks[cycles]
            );
        }
    }
    let mut regression = Regression::seasonal(&series, &options.system.terms, options.system.lags)
        .with_lags_up_to(seasons);
    regression.require_room(method, 0)?;
    options.system.lags = regression.lags;
    options.restricts_intercepts &= regression.terms.intercept == Presence::BySeason;
    let ranks = match &options.ranks {
        Some(ranks) => ranks.clone(),
        None => test_seasonal_cointegration(&series, &options.system, false, engine)?
            .by_frequency
            .iter()
            .map(|(tests, _)| tests.rank)
            .collect(),
    };
    regression.lags = Lags::Fixed(regression.chosen_lags()?);
    if options.restricts_intercepts {
        regression.terms.intercept = Presence::Common;
    }
    let scales = scales(&series);
    let problem = Problem::new(&regression, &ranks, options.restricts_intercepts, &scales)?;
    Ok(Vecm {
        asked_lags,
        ..Vecm::at(&problem, &problem.maximise()?, regression, options, scales)?
    })
}

impl Vecm {
    /// Given the vectors, all else is least squares.
    fn at(
        problem: &Problem,
        maximum: &Maximum,
        regression: Regression,
        options: VecmOptions,
        scales: Vec<f64>,
    ) -> Result<Self> {
        let series = &regression.series;
        let lags = regression.lags.most();
        let levels = problem.levels.len();
        let count = series.len();
        let seasons = series[0].frequency();
        let rows = problem.fixed.row_count();
        let mut vectors = Vec::new();
        let mut free_vectors = Vec::new();
        let mut weights = Vec::new();
        for (cycles, (space, found)) in problem.spaces.iter().zip(&maximum.vectors).enumerate() {
            let rescaled = |mut vectors: ComplexMatrix, power: i32| {
                vectors
                    .row_iter_mut()
                    .zip(&scales)
                    .for_each(|(mut row, scale)| row.scale_mut(scale.powi(power)));
                vectors
            };
            let normal_form = normalised(rescaled(found.clone(), -1), &scales);
            vectors.push(Polynomials::new(&normal_form, count, cycles, seasons));
            weights.extend(&space.weights(&rescaled(normal_form.clone(), 1), levels));
            free_vectors.push(normal_form);
        }
        let weights = Matrix::from_vec(levels, weights.len() / levels.max(1), weights);
        let errors =
            Matrix::from_vec(rows, levels, problem.columns[lags * count..][..levels].concat())
                * &weights;
        let mut regressors = problem.fixed.clone();
        let first_lag = regressors.common.len();
        let first_error = regressors.common.len() + lags * count;
        let added = problem.columns[..lags * count]
            .iter()
            .cloned()
            .chain(errors.column_iter().map(|error| error.iter().copied().collect()));
        regressors.common.extend(
            added.map(|values| Column::new("a lag or an equilibrium error".into(), values)),
        );

        let mut process = Process::of_walks(series, seasons + lags);
        let filters = regression.filters(lags, false);
        let [mut loadings, mut loadings_se] =
            [(); 2].map(|()| Matrix::zeros(count, weights.ncols()));
        let mut residuals = Matrix::zeros(rows, count);
        let mut coefficients = 0;
        for (member, response) in problem.columns[lags * count + levels..].iter().enumerate() {
            let fit = regressors.fit(&series[member], response)?;
            residuals
                .column_mut(member)
                .copy_from_slice(&fit.residuals(&regressors.design(response)));
            for k in 0..weights.ncols() {
                loadings[(member, k)] = fit.common[first_error + k];
                loadings_se[(member, k)] =
                    fit.common_factor.row(first_error + k).norm() * fit.variance().sqrt();
            }
            process.terms.push(regressors.fitted_terms(&fit.layout(), &fit.estimates()));
            filters
                .columns
                .iter()
                .zip(&fit.common[first_lag..first_error])
                .for_each(|(filter, &phi)| process.add(member, filter, phi));
            for (level, &weight) in
                problem.levels.iter().zip(&(&weights * loadings.row(member).transpose()))
            {
                match level {
                    Level::Sum(filter) => process.add(member, filter, weight),
                    Level::Wave(wave) => wave
                        .iter()
                        .enumerate()
                        .for_each(|(season, x)| process.waves[(member, season)] += weight * x),
                }
            }
            coefficients += fit.coefficient_count();
        }
        process.shocks =
            regress_columns(residuals.clone(), 0).ok_or_else(|| regression.singular())?.residuals
                / (rows as f64).sqrt();
        let log_determinant: f64 =
            process.shocks.diagonal().iter().map(|root| 2.0 * root.abs().ln()).sum();

        let mut first = 0;
        let relations = problem.spaces.iter().zip(vectors).map(|(space, vectors)| {
            let width = space.rank * space.parts();
            first += width;
            let [loadings, loadings_se] =
                [&loadings, &loadings_se].map(|all| all.columns(first - width, width).into_owned());
            Relations { vectors, loadings, loadings_se }
        });
        let free: usize = problem
            .spaces
            .iter()
            .map(|space| space.parts() * space.rank * (space.columns.len() - space.rank))
            .sum();
        let dated =
            |(y, member): (&Series, &[f64])| Ok(residual_series(y, member)?.renamed(y.name()));
        Ok(Self {
            sample: Sample { series: series.clone(), rows, lags, options: options.system.clone() },
            ranks: problem.spaces.iter().map(|space| space.rank).collect(),
            relations: relations.collect(),
            residuals: series
                .iter()
                .zip(residuals.as_slice().chunks(rows))
                .map(dated)
                .collect::<Result<_>>()?,
            loglik: -0.5 * rows as f64 * (count as f64 * (TAU.ln() + 1.0) + log_determinant),
            parameters: coefficients + free + count * (count + 1) / 2,
            asked_lags: options.system.lags,
            free_vectors: Some(free_vectors),
            regressors,
            options,
            process,
            scales,
            regression,
        })
    }

    /// Each vector's polynomial on the series without the other frequencies' roots, net of the
    /// intercepts and any trend.
    pub fn equilibrium_errors(&self) -> Result<Vec<Series>> {
        let series = &self.sample.series;
        let terms = &self.options.system.terms;
        let y = &series[0];
        let seasons = series[0].frequency();
        let mut errors = Vec::new();
        let fixed = Terms::new(terms.intercept, terms.trend.min(Presence::Common))
            .columns(y, seasons - 1)?;
        for (cycles, Relations { vectors, .. }) in self.relations.iter().enumerate() {
            let others =
                unit_root_filter((0..=seasons / 2).filter(|&other| other != cycles), seasons);
            for (k, (current, lagged)) in vectors.current.iter().zip(&vectors.lagged).enumerate() {
                let mut values = vec![0.0; fixed.row_count()];
                for (member, x) in series.iter().enumerate() {
                    let polynomial = &[current[member], lagged[member]]
                        [..if is_real(cycles, seasons) { 1 } else { 2 }];
                    crate::numeric::dense::add_scaled(
                        &mut values,
                        1.0,
                        x.filtered(x.label().clone(), &product(&others, polynomial))?.values(),
                    );
                }
                let net = fixed.fit(y, &values)?.residuals(&fixed.design(&values));
                errors.push(y.sibling(
                    Label::new(&format!("error {} at {}", k + 1, angle(cycles, seasons))),
                    seasons - 1,
                    &net,
                )?);
            }
        }
        Ok(errors)
    }

    fn problem_of(&self, regression: &Regression) -> Result<Problem> {
        Problem::new(regression, &self.ranks, self.options.restricts_intercepts, &self.scales)
    }

    pub fn admissibility(&self) -> Admissibility {
        let roots =
            (0..self.ranks.len()).filter(|&cycles| self.ranks[cycles] < self.sample.series.len());
        Admissibility::new(
            roots.collect(),
            &self.regression.terms,
            self.sample.series[0].frequency(),
        )
    }
}
