//! Seasonal ARIMA with regressors and gaps, by the exact Gaussian likelihood of the differenced or filtered series.

mod factors;
pub mod filtered;
pub mod fit;
pub mod likelihood;
mod model;
mod outliers;
mod polynomials;
mod sampler;
mod working;

pub use factors::{Factor, Factors, moving_average_factors};
pub use fit::Arima;
pub use outliers::{critical_value, find_outliers, find_outliers_by_simple_model};
pub use polynomials::Polynomials;
pub use sampler::Sampler;
pub use working::{simple_model, with_few_gaps_filled, working_model};

use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::Series;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{Presence, Terms};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::polynomial::{difference, product};

/// Larger models have many near-equal maxima, and are slow to fit.
const USUAL_MOST_COEFFICIENTS: usize = 6;

/// The orders of the regular or of the seasonal part.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Part {
    /// The lags that have a coefficient, rising; in years for the seasonal part.
    pub ar: Vec<usize>,
    pub differences: usize,
    pub ma: Vec<usize>,
}

#[derive(Debug, Clone)]
pub struct ArimaOptions {
    /// The regular and the seasonal part; `None` is searched for.
    pub parts: [Option<Part>; 2],
    /// From lag 0, whose coefficient is 1. It is applied beside any differences, and a search
    /// then adds none.
    pub filter: Option<Vec<f64>>,
    /// The mean of the filtered series. By default none if anything is filtered, else a constant.
    pub terms: Option<Terms>,
    /// Terms of the series itself, which are filtered with it.
    pub effects: Terms,
    pub criterion: Criterion,
    /// The most AR and MA coefficients that a search adds.
    pub most_coefficients: usize,
    /// The parameters at the maximum for nearly the same series, from which one search replaces the many.
    pub near: Option<Vec<f64>>,
    /// Whether the fit also looks for second maxima, which is needless in choosing among models.
    pub is_thorough: bool,
}

impl Part {
    pub fn new([ar, differences, ma]: [usize; 3]) -> Self {
        Self { ar: (1..=ar).collect(), differences, ma: (1..=ma).collect() }
    }

    /// [p, d, q].
    pub fn orders(&self) -> [usize; 3] {
        let longest = |lags: &[usize]| lags.last().copied().unwrap_or(0);
        [longest(&self.ar), self.differences, longest(&self.ma)]
    }
}

impl ArimaOptions {
    /// (0, 1, 1)(0, 1, 1), without the seasonal part for annual data.
    pub fn airline(seasons: usize) -> Self {
        let seasonal = if seasons > 1 { Part::new([0, 1, 1]) } else { Part::default() };
        Self::of_parts([Some(Part::new([0, 1, 1])), Some(seasonal)])
    }

    /// With these orders, the usual terms and no effects.
    pub fn of_parts(parts: [Option<Part>; 2]) -> Self {
        Self {
            parts,
            filter: None,
            terms: None,
            effects: Terms::default(),
            criterion: Criterion::Bic,
            most_coefficients: USUAL_MOST_COEFFICIENTS,
            near: None,
            is_thorough: true,
        }
    }

    /// A part that is left open has no lags and no differences.
    pub fn given_parts(&self) -> [Part; 2] {
        self.parts.clone().map(Option::unwrap_or_default)
    }

    pub fn has_open_orders(&self) -> bool {
        self.parts.iter().any(Option::is_none)
    }

    /// The given filter times the differences of `parts`.
    fn whole_filter(&self, parts: &[Part; 2], seasons: usize) -> Vec<f64> {
        let periods = parts
            .iter()
            .zip([1, seasons])
            .flat_map(|(part, period)| vec![period; part.differences]);
        periods.fold(self.filter.clone().unwrap_or(vec![1.0]), |filter, period| {
            product(&filter, &difference(period))
        })
    }

    pub fn terms_given(&self, is_filtered: bool) -> Terms {
        let intercept = if is_filtered { Presence::Absent } else { Presence::Common };
        self.terms.clone().unwrap_or_else(|| Terms::new(intercept, Presence::Absent))
    }

    pub fn require_sound(&self, y: &Series) -> Result<()> {
        if self.filter.as_ref().is_some_and(|filter| filter.first() != Some(&1.0)) {
            bail!(
                "a filter must begin with 1, the coefficient of lag 0";
                "1 − L² is written [1, 0, -1]"
            );
        }
        let given = self.given_parts();
        if y.frequency() == 1 && given[1] != Part::default() {
            bail!(
                "{} is annual, so it has no seasonal lags", y.name();
                [Advice::option("seasonal", "leave `seasonal` out")]
            );
        }
        let [regular, seasonal] = [&given[0], &given[1]].map(Part::orders);
        let coefficients: usize = given.iter().map(|part| part.ar.len() + part.ma.len()).sum();
        if (0..3).any(|k| regular[k] + seasonal[k] * y.frequency() > 3 * limits::ORDER)
            || coefficients > limits::ARMA_COEFFICIENTS
        {
            bail!(
                "this model is past the limit of {} coefficients and {} lags",
                limits::ARMA_COEFFICIENTS,
                3 * limits::ORDER;
                [
                    Advice::lower("order", "use lower orders"),
                    Advice::option("ar_lags", "name a few lags with `ar_lags`"),
                ]
            );
        }
        Ok(())
    }
}

/// Fits the orders as they are given. `automatic::orders` chooses those that are left open.
pub fn arima(y: &Series, options: &ArimaOptions, engine: &Engine) -> Result<Arima> {
    options.require_sound(y)?;
    fit::fit(y, options, options.given_parts(), engine)
}
