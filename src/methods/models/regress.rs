//! Ordinary regression of one series on others.

use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::words::{counted, listed};
use crate::data::Series;
use crate::methods::core::dynamics::Dynamics;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::estimates::{Estimate, Estimation, gaussian_loglik, residual_series};
use crate::methods::core::model::{NormalModel, Recipe};
use crate::methods::core::prediction::Normal;
use crate::methods::core::process::Process;
use crate::methods::core::sample::{require_length, require_seasons, require_variation};
use crate::methods::core::slopes::{SeasonalSlopes, SlopeWaves, Slopes};
use crate::methods::core::stat::Stat;
use crate::methods::core::stat::wald_f;
use crate::methods::core::terms::{FittedTerms, Presence, Term, Terms};
use crate::numeric::Matrix;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::distribution::Distribution;
use crate::numeric::least_squares::{Design, Fit, LEAST_DEGREES_OF_FREEDOM};
use crate::numeric::monte_carlo::{Engine, Stream};
use crate::numeric::summary::demeaned;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum StandardErrors {
    Classic,
    White,
    /// With this bandwidth, or else ⌊4(n/100)^(2/9)⌋ (Newey and West 1994).
    Hac(Option<usize>),
}

#[derive(Debug, Clone)]
pub struct Regression {
    pub estimation: Estimation,
    pub terms: Terms,
    fitted_terms: FittedTerms,
    explanatory: Vec<Series>,
    /// With the bandwidth that was used.
    pub standard_errors: StandardErrors,
    pub r_squared: f64,
    pub adjusted_r_squared: f64,
    pub durbin_watson: f64,
    /// That every explanatory series has coefficient zero.
    pub joint: Option<Stat>,
    /// `None` for common slopes.
    pub by_season: Option<SeasonalSlopes>,
}

#[derive(Debug, Clone)]
pub struct RegressionOptions {
    pub explanatory: Vec<Series>,
    pub terms: Terms,
    pub errors: StandardErrors,
    pub slopes: Slopes,
    /// Sine and cosine pairs in each slope; `None` leaves every season free.
    pub harmonics: Option<usize>,
}

impl Recipe for RegressionOptions {
    type Fitted = Regression;

    fn fit(&self, y: &Series, _: &Terms, engine: &Engine) -> Result<(Regression, FittedEffects)> {
        Ok((regress(y, self, engine)?, FittedEffects::default()))
    }

    fn terms(&self) -> Terms {
        self.terms.clone()
    }

    /// A model is fitted again only for its forecasts, which need no robust standard errors.
    fn within(&self, y: &Series) -> Self {
        Self {
            explanatory: Terms::of_regressors(&self.explanatory)
                .within(y)
                .regressors()
                .cloned()
                .collect(),
            terms: self.terms.within(y),
            errors: StandardErrors::Classic,
            ..*self
        }
    }
}

impl RegressionOptions {
    /// `None` for common slopes.
    fn slope_waves(&self, y: &Series) -> Result<Option<SlopeWaves>> {
        if self.slopes == Slopes::Common || self.explanatory.is_empty() {
            return Ok(None);
        }
        require_seasons(y, "a slope for each season")?;
        let most = y.frequency() / 2;
        match self.harmonics {
            Some(harmonics) if harmonics > most => {
                bail!(
                    "{} seasons have at most {most} harmonics, not {harmonics}", y.frequency();
                    [Advice::option("harmonics", "lower `harmonics`, or leave it out")]
                )
            }
            harmonics => Ok(Some(SlopeWaves::new(harmonics.unwrap_or(most), y.frequency()))),
        }
    }
}

/// With the bandwidth filled in, and the covariance of the estimates.
fn covariance_of(
    fit: &Fit,
    design: &Design,
    errors: StandardErrors,
) -> Result<(StandardErrors, Matrix)> {
    Ok(match errors {
        StandardErrors::Classic => {
            (errors, fit.factor() * fit.factor().transpose() * fit.variance())
        }
        StandardErrors::White => (errors, fit.robust_covariance(design, 0)),
        StandardErrors::Hac(bandwidth) => {
            let rows = fit.rows;
            let bandwidth =
                bandwidth.unwrap_or((4.0 * (rows as f64 / 100.0).powf(2.0 / 9.0)) as usize);
            if bandwidth >= rows {
                bail!(
                    "a bandwidth of {bandwidth} needs more than the {rows} observations";
                    [Advice::SMALLER_BANDWIDTH]
                );
            }
            (StandardErrors::Hac(Some(bandwidth)), fit.robust_covariance(design, bandwidth))
        }
    })
}

fn regress(y: &Series, options: &RegressionOptions, engine: &Engine) -> Result<Regression> {
    let RegressionOptions { explanatory: xs, terms, errors, .. } = options;
    let mut all_terms = terms.clone();
    all_terms.extras.extend(Terms::of_regressors(xs).extras);
    let covered = all_terms.covered(y, 0)?;
    let waves = options.slope_waves(y)?;
    let y = covered;
    let per_slope = waves.as_ref().map_or(1, SlopeWaves::count);
    let count = all_terms.count(y.frequency()) + xs.len() * (per_slope - 1);
    if count == 0 {
        bail!(
            "there is nothing to regress {} on", y.name();
            [
                Advice::plain("give other series"),
                Advice::option("with", "give terms such as `with seasonal`"),
            ]
        );
    }
    y.require_no_gaps()?;
    let method = format!("a regression with {}", counted(count, "coefficient"));
    require_length(
        &y,
        count + LEAST_DEGREES_OF_FREEDOM,
        &method,
        "use a longer sample or fewer regressors",
    )?;
    require_variation(&y)?;

    let mut regressors = all_terms.columns(&y, 0)?;
    if *errors != StandardErrors::Classic || waves.is_some() {
        regressors.require_room_for(4 * count)?;
    }
    waves.iter().for_each(|waves| waves.spread(&mut regressors, xs.len()));
    let fit = regressors.fit(&y, y.values())?;
    let design = regressors.design(y.values());
    let (standard_errors, mut covariance) = covariance_of(&fit, &design, *errors)?;
    let layout = fit.layout();
    let mut values = fit.estimates();
    let rows = fit.rows;
    let first_slope = values.len() - xs.len() * per_slope;
    let test = |chosen: Vec<usize>| {
        Some(Stat::new(
            wald_f(&values, &covariance, &chosen)?,
            Distribution::F(chosen.len(), fit.degrees_of_freedom()),
        ))
    };
    let joint = test((first_slope..values.len()).collect());
    let equal = test(
        (first_slope..values.len())
            .filter(|place| !(place - first_slope).is_multiple_of(per_slope))
            .collect(),
    );

    let mut smoothing = Vec::new();
    let mut coefficients = values.len();
    if let (Some(waves), Slopes::Smooth) = (&waves, options.slopes) {
        let penalised = waves.smooth(&regressors, &y, xs, engine)?;
        (values, covariance) = (
            penalised.fit.estimates(),
            covariance_of(&penalised.fit, &design, StandardErrors::Classic)?.1,
        );
        smoothing = penalised.smoothing;
        coefficients = first_slope
            + smoothing.iter().map(|smoothed| smoothed.effective_coefficients).sum::<f64>().round()
                as usize;
    }
    let listed = if waves.is_some() { first_slope } else { values.len() };
    let mut estimates: Vec<Estimate> = (0..listed)
        .map(|k| regressors.estimate(layout[k], values[k], covariance[(k, k)].sqrt()))
        .collect();
    let mut fitted_terms = regressors.fitted_terms(&layout, &values);
    let by_season = waves.map(|waves| {
        let [values, se] = waves.by_season(&values, &covariance, first_slope);
        for ((place, x), season) in
            xs.iter().enumerate().flat_map(|x| (0..y.frequency()).map(move |season| (x, season)))
        {
            let name = format!("{} {}", x.name(), y.calendar().season_name(season));
            let value = values[(place, season)];
            estimates.push(Estimate {
                name,
                value,
                se: se[(place, season)],
                is_term: true,
                seasonal_term: None,
            });
            fitted_terms.0.push((Term::Regressor(x.clone()), Some(season), value));
        }
        SeasonalSlopes { values, se, equal, harmonics: options.harmonics, smoothing }
    });

    let residuals = design.residuals(&layout, &values);
    let rss = if options.slopes == Slopes::Smooth { sum_of_squares(&residuals) } else { fit.rss };
    let df = rows - coefficients;
    let changes: Vec<f64> = residuals.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let has_intercept = terms.intercept != Presence::Absent;
    let unexplained = rss
        / if has_intercept {
            sum_of_squares(&demeaned(y.values()))
        } else {
            sum_of_squares(y.values())
        };
    Ok(Regression {
        terms: terms.clone(),
        fitted_terms,
        explanatory: xs.to_vec(),
        standard_errors,
        r_squared: 1.0 - unexplained,
        adjusted_r_squared: 1.0
            - unexplained * (rows - usize::from(has_intercept)) as f64 / df as f64,
        durbin_watson: sum_of_squares(&changes) / rss,
        joint,
        by_season,
        estimation: Estimation {
            residuals: residual_series(&y, &residuals)?,
            predictions: None,
            estimates,
            degrees_of_freedom: df,
            loglik: gaussian_loglik(rss, rows),
            parameters: coefficients + 1,
            series: y,
            regressors,
            weights: None,
            dynamic_terms: 0,
        },
    })
}

impl Regression {
    pub fn explanatory(&self) -> &[Series] {
        &self.explanatory
    }

    /// The estimates for the explanatory series, each season's in turn if they differ.
    pub fn slopes(&self) -> &[Estimate] {
        let count =
            self.by_season.as_ref().map_or(self.explanatory.len(), |slopes| slopes.values.len());
        &self.estimation.estimates[self.estimation.estimates.len() - count..]
    }

    /// The fitted line with normal errors.
    fn process(&self) -> Process {
        let y = &self.estimation.series;
        let sigma = vec![(self.estimation.rss() / y.len() as f64).sqrt(); y.frequency()];
        Process::continuing(
            y,
            Dynamics { phi: Matrix::zeros(0, y.frequency()) },
            sigma,
            self.fitted_terms.clone(),
        )
    }
}

impl NormalModel for Regression {
    fn estimation(&self) -> &Estimation {
        &self.estimation
    }

    fn estimation_mut(&mut self) -> &mut Estimation {
        &mut self.estimation
    }

    fn description(&self) -> String {
        let on = match listed(self.explanatory.iter().map(Series::name), "and") {
            none if none.is_empty() => none,
            names => format!(" on {names}"),
        };
        let slopes = match &self.by_season {
            None => "",
            Some(slopes) if slopes.smoothing.is_empty() => ", slopes by season",
            Some(_) => ", smooth slopes by season",
        };
        format!("regression{on} with {}{slopes}", self.terms.in_a_sentence())
    }

    fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Series> {
        self.process().draw(length, stream)
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Normal> {
        self.process().predict(y, horizon)
    }

    fn regressors(&self) -> Vec<Series> {
        self.terms.regressors().chain(&self.explanatory).cloned().collect()
    }
}
