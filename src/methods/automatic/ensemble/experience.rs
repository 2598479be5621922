//! How far a forecast may leave the values that a series has had.

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::model::Forecaster;
use crate::methods::core::prediction::{Band, USUAL_SCORE};
use crate::numeric::summary::mean;

/// A path may leave the range of the data by so many times that range, and by as much again for each
/// length of the sample that it looks ahead.
const RANGES_OF_LEEWAY: f64 = 2.0;

/// A positive series may also go on growing, at so many times its average rate.
const FASTEST_GROWTH: f64 = 1.5;

const MOST_RANGES_NAMED: f64 = 1000.0;

pub struct Experience {
    least: f64,
    most: f64,
    length: usize,
    /// The last year's mean over the first year's, for a positive series that grew; otherwise one.
    growth: f64,
    /// Zero for a series that was never negative.
    pub floor: f64,
}

/// Two years, within limits.
pub fn checked_horizon(y: &Series) -> usize {
    (2 * y.frequency()).clamp(4, 104)
}

impl Experience {
    pub fn of(y: &Series) -> Self {
        let values = y.present();
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let year = y.frequency().min(values.len() / 2).max(1);
        let growth = mean(&values[values.len() - year..]) / mean(&values[..year]);
        Self {
            growth: if least > 0.0 { growth.max(1.0) } else { 1.0 },
            least,
            most: values.iter().copied().fold(f64::NEG_INFINITY, f64::max),
            length: (y.len() - year).max(1),
            floor: if least >= 0.0 { 0.0 } else { f64::NEG_INFINITY },
        }
    }

    fn leeway(&self, ahead: usize) -> f64 {
        let samples_ahead = (ahead + 1) as f64 / self.length as f64;
        let by_growth =
            self.most * (self.growth.powf(FASTEST_GROWTH * samples_ahead.min(1.0)) - 1.0);
        (RANGES_OF_LEEWAY * (self.most - self.least) * (1.0 + samples_ahead)).max(by_growth)
    }

    /// Why these forecasts cannot be believed, if they cannot.
    pub fn fault_of(&self, bands: &[Band]) -> Option<String> {
        let strays = |&(ahead, band): &(usize, &Band)| {
            !(self.least - self.leeway(ahead)..=self.most + self.leeway(ahead))
                .contains(&band.median)
        };
        let (_, band) = bands.iter().enumerate().find(strays)?;
        let distance =
            (band.median - self.most).max(self.least - band.median) / (self.most - self.least);
        Some(match distance < MOST_RANGES_NAMED {
            true => format!(
                "within two years its path leaves the range of the data by {distance:.1} times \
                 that range"
            ),
            false => "its path explodes".into(),
        })
    }

    /// Far ahead even a sound method's path or interval can explode, and is then held back.
    pub fn confined(&self, band: Band, ahead: usize) -> Band {
        let leeway = self.leeway(ahead);
        let median = band.median.min(self.most + leeway).max(self.least - leeway).max(self.floor);
        Band {
            lower: median - (band.median - band.lower).min(leeway),
            median,
            upper: median + (band.upper - band.median).min(leeway),
        }
    }
}

/// Why the next two years of a forecaster cannot be believed, if they cannot. One that lacks the later
/// values of a regressor cannot be judged, and passes.
pub fn fault_of_forecasts(forecaster: &dyn Forecaster) -> Result<Option<String>> {
    let y = forecaster.series();
    let experience = Experience::of(forecaster.series());
    let Ok(prediction) = Error::tolerate(forecaster.predict(y, checked_horizon(y)))? else {
        return Ok(None);
    };
    let bands = prediction.bands(USUAL_SCORE);
    // A season that is always zero is forecast as zero but for noise.
    let is_negative = |band: &Band| band.median < experience.floor - 0.02 * experience.most;
    let turns_negative = || {
        bands
            .iter()
            .any(is_negative)
            .then(|| "its path turns negative, which the data never were".into())
    };
    Ok(experience.fault_of(&bands).or_else(turns_negative))
}
