//! The X-11 method with the defaults of X-13, as Ladiray and Quenneville (2001) describe it.
//!
//! It runs three times. Each pass finds a trend and a seasonal twice over, and the first two then take the extreme
//! part of the irregular out of the series for the next. Comments name the method's tables.

mod averages;
mod extremes;

use averages::{SeasonalAverage, henderson, henderson_weights, yearly_average};

use super::Parts;
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::model::NormalModel;
use crate::methods::core::transform::Transform;
use crate::methods::regarima::Arima;
use crate::numeric::polynomial::filtered;
use crate::numeric::summary::mean;

/// With fewer years than this the pattern is taken as stable.
const FEWEST_YEARS_TO_MOVE: usize = 5;
/// The ratios of the irregular's changes to the trend's, for months, from which the trend's filter is of the usual
/// length and then of the long one.
const USUAL_TREND_FROM: f64 = 1.0;
const LONG_TREND_FROM: f64 = 3.5;
/// The years in the average that stands for the seasonal in the moving seasonality ratio.
const RATIO_YEARS: usize = 7;

/// The filters of the final pass.
#[derive(Debug, Clone, Copy)]
pub struct Filters {
    pub seasonal: &'static str,
    pub trend_terms: usize,
}

pub fn require_frequency(y: &Series) -> Result<()> {
    if ![4, 12].contains(&y.frequency()) {
        bail!(
            "`method x11` needs monthly or quarterly data, but {} is {}",
            y.name(),
            y.calendar().adjective();
            [Advice::set("method", "seats"), Advice::set("method", "stl")]
        );
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    First,
    Second,
    Final,
}

struct X11 {
    /// The components multiply. Otherwise they add.
    multiplies: bool,
    seasons: usize,
    first_season: usize,
    /// The values before the forecasts.
    observed: usize,
    /// For the weights at the ends of the trend. X-13 keeps the last one when it returns to the usual filter.
    noise_ratio: f64,
    trend_terms: usize,
}

impl X11 {
    fn less(&self, whole: f64, part: f64) -> f64 {
        if self.multiplies { whole / part } else { whole - part }
    }

    fn without(&self, whole: &[f64], part: &[f64]) -> Vec<f64> {
        whole.iter().zip(part).map(|(&whole, &part)| self.less(whole, part)).collect()
    }

    /// The value of a component that does nothing.
    fn neutral(&self) -> f64 {
        f64::from(self.multiplies)
    }

    fn total_change(&self, values: &[f64]) -> f64 {
        values.windows(2).map(|pair| (self.less(pair[1], pair[0]) - self.neutral()).abs()).sum()
    }

    fn of_season(&self, values: &[f64], first: usize) -> Vec<f64> {
        values[first..].iter().step_by(self.seasons).copied().collect()
    }

    fn average_for(&self, length: usize, usual: SeasonalAverage) -> SeasonalAverage {
        if length < FEWEST_YEARS_TO_MOVE * self.seasons { SeasonalAverage::Stable } else { usual }
    }

    /// Smooths each season of the series without its trend, and makes every year of the result neutral.
    fn seasonal(&self, detrended: &[f64], usual: SeasonalAverage) -> Vec<f64> {
        let average = self.average_for(detrended.len(), usual);
        let mut rough = detrended.to_vec();
        for first in 0..self.seasons {
            let smoothed = average.apply(&self.of_season(detrended, first));
            rough[first..]
                .iter_mut()
                .step_by(self.seasons)
                .zip(smoothed)
                .for_each(|(place, value)| *place = value);
        }
        let level = yearly_average(&rough, self.seasons);
        (0..rough.len())
            .map(|t| {
                self.less(rough[t], level[t.saturating_sub(self.seasons / 2).min(level.len() - 1)])
            })
            .collect()
    }

    /// `offset` is the position of the irregular's first value.
    fn weights(&self, irregular: &[f64], offset: usize) -> Vec<f64> {
        let deviations: Vec<f64> = irregular.iter().map(|value| value - self.neutral()).collect();
        extremes::weights(&deviations, self.seasons, (self.first_season + offset) % self.seasons)
    }

    /// B4 and B9: only the first pass replaces extremes here, since the later ones start without them.
    fn tempered(
        &self,
        detrended: Vec<f64>,
        offset: usize,
        average: SeasonalAverage,
        pass: Pass,
    ) -> Vec<f64> {
        if pass != Pass::First {
            return detrended;
        }
        let irregular = self.without(&detrended, &self.seasonal(&detrended, average));
        extremes::replaced(&detrended, &self.weights(&irregular, offset), self.seasons)
    }

    /// Tables 7 and 12: the noisier the adjusted series, the longer its Henderson filter.
    fn trend(&mut self, adjusted: &[f64], pass: Pass) -> Vec<f64> {
        let rough = filtered(&adjusted[..self.observed], &henderson_weights(self.seasons + 1));
        let irregular = self.without(&adjusted[self.seasons / 2..], &rough);
        let ratio =
            self.total_change(&irregular) / self.total_change(&rough) * 12.0 / self.seasons as f64;
        let is_noisy = ratio >= LONG_TREND_FROM && pass != Pass::First;
        (self.trend_terms, self.noise_ratio) = match self.seasons {
            4 => (if is_noisy { 7 } else { 5 }, 0.001),
            _ if is_noisy => (23, 4.5),
            _ if ratio < USUAL_TREND_FROM => (9, 1.0),
            _ => (13, self.noise_ratio),
        };
        henderson(
            adjusted,
            self.trend_terms,
            if self.seasons == 4 { 5 } else { self.trend_terms },
            self.noise_ratio,
        )
    }

    /// D9A: the yearly changes of the irregular over those of the seasonal.
    fn moving_seasonality_ratio(&self, detrended: &[f64]) -> f64 {
        let mut of_irregular = 0.0;
        let mut of_seasonal = 0.0;
        let reach = RATIO_YEARS / 2;
        for values in (0..self.seasons).map(|first| self.of_season(detrended, first)) {
            let ends = [&values[..reach], &values[values.len() - reach..]]
                .map(|end| vec![mean(end); reach]);
            let seasonal = filtered(
                &[&ends[0][..], &values, &ends[1]].concat(),
                &[1.0 / RATIO_YEARS as f64; RATIO_YEARS],
            );
            let [for_irregular, for_seasonal] = end_corrections(values.len() - 1);
            of_irregular += for_irregular * self.total_change(&self.without(&values, &seasonal));
            of_seasonal += for_seasonal * self.total_change(&seasonal);
        }
        of_irregular / of_seasonal
    }

    /// D10: by that ratio up to the last whole year, and with a year less for as long as it lies between the ranges.
    fn final_average(&self, detrended: &[f64]) -> SeasonalAverage {
        let whole_years = self.observed - (self.first_season + self.observed) % self.seasons;
        for length in
            (FEWEST_YEARS_TO_MOVE * self.seasons..=whole_years).rev().step_by(self.seasons)
        {
            match self.moving_seasonality_ratio(&detrended[..length]) {
                ..=2.5 => return SeasonalAverage::Three,
                3.5..=5.5 => return SeasonalAverage::Five,
                6.5.. => return SeasonalAverage::Nine,
                _ => {}
            }
        }
        SeasonalAverage::Five
    }

    /// Tables 2 to 10: the trend, the seasonal, and the average that made it.
    fn pass(&mut self, values: &[f64], pass: Pass) -> (Vec<f64>, Vec<f64>, SeasonalAverage) {
        let seasons = self.seasons;
        let half = self.seasons / 2;
        let detrended = self.without(&values[half..], &yearly_average(values, seasons));
        let inner = self.seasonal(
            &self.tempered(detrended, half, SeasonalAverage::Three, pass),
            SeasonalAverage::Three,
        );
        // The half years that the first trend lost repeat the nearest year.
        let first_seasonal =
            [&inner[half..seasons], &inner, &inner[inner.len() - seasons..][..half]].concat();

        let trend = self.trend(&self.without(values, &first_seasonal), pass);
        let detrended = self.tempered(self.without(values, &trend), 0, SeasonalAverage::Five, pass);
        let average = if pass == Pass::Final {
            self.final_average(&detrended)
        } else {
            SeasonalAverage::Five
        };
        (trend, self.seasonal(&detrended, average), self.average_for(values.len(), average))
    }

    /// Tables 13 to 20: the series with each irregular shrunk by its weight.
    fn without_extremes(&self, values: &[f64], trend: &[f64], seasonal: &[f64]) -> Vec<f64> {
        let irregular = self.without(&self.without(values, seasonal), trend);
        let extreme = |(&value, weight): (&f64, f64)| {
            self.less(value, self.neutral() + weight * (value - self.neutral()))
        };
        self.without(
            values,
            &irregular.iter().zip(self.weights(&irregular, 0)).map(extreme).collect::<Vec<_>>(),
        )
    }
}

/// For so many yearly changes, what undoes the damping of the irregular's and the seasonal's by the padded ends.
fn end_corrections(changes: usize) -> [f64; 2] {
    let count = changes as f64;
    let inner = changes as f64 - 6.0;
    match changes {
        ..=4 => [1.01779, 1.55291],
        5 => [1.01383, 1.30095],
        _ => [
            count * 12.247449 / (73.239334 + inner * 12.247449),
            count * 1.732051 / (8.485281 + inner * 1.732051),
        ],
    }
}

/// `z` is on the model's scale, and so are the parts. A year of forecasts keeps the filters near to symmetric.
pub(super) fn parts(z: &Series, model: &Arima, transform: Transform) -> Result<Parts> {
    let forecasts = model.predict(z, z.frequency())?.mean;
    let values: Vec<f64> =
        z.values().iter().chain(&forecasts).map(|&value| transform.undo(value)).collect();
    let mut x11 = X11 {
        multiplies: transform == Transform::Log,
        seasons: z.frequency(),
        first_season: z.season(0),
        observed: z.len(),
        noise_ratio: 3.5,
        trend_terms: 0,
    };
    let mut tempered = values.clone();
    for pass in [Pass::First, Pass::Second] {
        let (trend, seasonal, _) = x11.pass(&tempered, pass);
        tempered = x11.without_extremes(&values, &trend, &seasonal);
    }
    let (_, seasonal, average) = x11.pass(&tempered, Pass::Final);
    let trend = x11.trend(&x11.without(&tempered, &seasonal), Pass::Final);
    if !trend.iter().chain(&seasonal).all(|&value| transform.allows(value)) {
        bail!(
            "the values of {} swing so widely that X-11's trend is not always positive", z.name();
            [Advice::set("method", "seats"), Advice::option("transform", "adjust its logarithm with `transform none`")]
        );
    }
    let [trend, seasonal] = [trend, seasonal]
        .map(|component| component[..z.len()].iter().map(|&value| transform.of(value)).collect());
    Ok(Parts {
        trading_days: None,
        trend,
        seasonal,
        filters: Some(Filters { seasonal: average.name(), trend_terms: x11.trend_terms }),
    })
}
