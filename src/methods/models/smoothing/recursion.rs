//! The equations of exponential smoothing (Hyndman and others 2008, tables 2.2 and 2.3), and the
//! moments of its forecasts (their chapter 6).

use std::fmt;

use crate::methods::core::prediction::Normal;
use crate::numeric::lanes::Real;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ErrorForm {
    Additive,
    Multiplicative,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TrendForm {
    Absent,
    Additive,
    Damped,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SeasonForm {
    Absent,
    Additive,
    Multiplicative,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Form {
    pub error: ErrorForm,
    pub trend: TrendForm,
    pub season: SeasonForm,
}

/// "ETS(M,Ad,M)".
impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let error = self.error as usize;
        let trend = self.trend as usize;
        let season = self.season as usize;
        write!(
            f,
            "ETS({},{},{})",
            ["A", "M"][error],
            ["N", "A", "Ad"][trend],
            ["N", "A", "M"][season]
        )
    }
}

/// The parameters and the state before an observation. A part that the form lacks has zeros, and φ is
/// 1 without damping.
#[derive(Debug, Clone)]
pub struct Smoother<R = f64> {
    pub form: Form,
    pub alpha: R,
    pub beta: R,
    pub gamma: R,
    pub phi: R,
    pub level: R,
    pub slope: R,
    /// For each season; one zero without a pattern.
    pub seasons: Vec<R>,
    /// The place in `seasons` of the coming observation.
    pub next_season: usize,
}

impl<R: Real> Smoother<R> {
    #[inline(always)]
    pub fn prediction(&self) -> R {
        let trend = self.level + self.phi * self.slope;
        let season = self.seasons[self.next_season];
        if self.form.season == SeasonForm::Multiplicative { trend * season } else { trend + season }
    }

    /// Takes in an observation less its prediction, and moves on a period.
    #[inline(always)]
    pub fn update(&mut self, error: R) {
        let trend = self.level + self.phi * self.slope;
        let season = &mut self.seasons[self.next_season];
        let (for_trend, for_season) = match self.form.season {
            SeasonForm::Multiplicative => (error / *season, error / trend),
            SeasonForm::Additive | SeasonForm::Absent => (error, error),
        };
        self.level = trend + self.alpha * for_trend;
        self.slope = self.phi * self.slope + self.beta * for_trend;
        *season += self.gamma * for_season;
        self.next_season =
            if self.next_season + 1 == self.seasons.len() { 0 } else { self.next_season + 1 };
    }

    /// Gives the prediction of `value` and takes it in. A missing value teaches nothing.
    #[inline(always)]
    pub fn step(&mut self, value: f64) -> R {
        let prediction = self.prediction();
        self.update(if value.is_nan() { R::default() } else { R::from(value) - prediction });
        prediction
    }
}

impl Smoother {
    /// For a series that is so many times as large.
    pub fn scaled(mut self, factor: f64) -> Self {
        (self.level, self.slope) = (self.level * factor, self.slope * factor);
        if self.form.season == SeasonForm::Additive {
            self.seasons.iter_mut().for_each(|season| *season *= factor);
        }
        self
    }

    /// `sigma` is that of the errors, which are shares of the prediction if they are multiplicative.
    pub fn forecast(&self, sigma: f64, horizon: usize) -> Normal {
        let seasons = self.seasons.len();
        let variance = sigma * sigma;
        let has_factors = self.form.season == SeasonForm::Multiplicative;
        let mut ahead = self.clone();
        let mut forecast = Normal { mean: Vec::new(), se: Vec::new() };
        // The effect of an error so many periods later, and the mean squares of the coming predictions.
        let mut effects = Vec::<f64>::new();
        let mut squares = Vec::new();
        let mut damped_steps = 0.0;
        let mut trends: Vec<f64> = Vec::new();
        for h in 0..horizon {
            let factor = if has_factors { ahead.seasons[ahead.next_season] } else { 1.0 };
            let mut mean = ahead.step(f64::NAN);
            let se = match self.form.error {
                ErrorForm::Additive => {
                    sigma * (1.0 + effects.iter().map(|effect| effect * effect).sum::<f64>()).sqrt()
                }
                ErrorForm::Multiplicative => {
                    let trend = mean / factor;
                    // An earlier error in the same season has also moved its factor, which counts to first order.
                    let on_factor = |lag: usize| {
                        if has_factors && lag.is_multiple_of(seasons) {
                            self.gamma * trend
                        } else {
                            0.0
                        }
                    };
                    let earlier = (1..).zip(&effects).zip(squares.iter().rev());
                    let earlier: f64 = earlier
                        .map(|((lag, effect), &square)| {
                            (effect * f64::sqrt(square) + on_factor(lag)).powi(2)
                        })
                        .sum();
                    let square = trend * trend + variance * earlier;
                    // Such an error moves the trend and the factor together, which raises the mean of their product.
                    let together =
                        (1..).zip(&effects).zip(trends.iter().rev()).filter(|&((lag, _), _)| {
                            has_factors && usize::is_multiple_of(lag, seasons)
                        });
                    mean += factor
                        * variance
                        * self.gamma
                        * together.map(|((_, effect), then)| effect * then).sum::<f64>();
                    squares.push(square);
                    trends.push(trend);
                    factor.abs() * (variance * (earlier + square)).sqrt()
                }
            };
            forecast.mean.push(mean);
            forecast.se.push(se);
            damped_steps = self.phi * (1.0 + damped_steps);
            let returns = !has_factors && (h + 1).is_multiple_of(seasons);
            effects.push(
                self.alpha + self.beta * damped_steps + if returns { self.gamma } else { 0.0 },
            );
        }
        forecast
    }
}
