//! The first look at a series: its range, its spread and the weight of its seasons.

use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::sample::is_constant;
use crate::methods::core::stat::Stat;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::summary::{demeaned, mean, quantile, sorted, standard_deviation, standardised};

/// With fewer values in a season, its mean is little more than those values.
const FEWEST_IN_A_SEASON: usize = 3;

#[derive(Debug, Clone)]
pub struct Overview {
    pub series: Series,
    /// It counts the values that are present.
    pub count: usize,
    pub mean: f64,
    /// `None` for a single value.
    pub standard_deviation: Option<f64>,
    /// The least value, the three quartiles and the greatest.
    pub quartiles: [f64; 5],
    /// These are the seasonal means of the changes from one period to the next.
    pub seasons: Option<SeasonalMeans>,
}

/// How far the mean of each season accounts for a series.
#[derive(Debug, Clone)]
pub struct SeasonalMeans {
    /// Adjusted R², and no less than zero.
    pub share: f64,
    /// That the means are equal, if the rest were white noise.
    pub equality: Stat,
}

impl SeasonalMeans {
    /// `None` for annual data, for too few years, and for values that do not vary. `values` end where `y` does.
    pub fn of(values: &[f64], y: &Series) -> Option<Self> {
        let seasons = y.frequency();
        let skipped = y.len() - values.len();
        let positions: Vec<usize> = (0..values.len()).filter(|&t| !values[t].is_nan()).collect();
        let present: Vec<f64> = positions.iter().map(|&t| values[t]).collect();
        if seasons == 1 || present.len() < FEWEST_IN_A_SEASON * seasons || is_constant(&present) {
            return None;
        }

        let deviations = standardised(&present);
        let mut by_season = vec![Vec::new(); seasons];
        for (&t, &deviation) in positions.iter().zip(&deviations) {
            by_season[y.season(skipped + t)].push(deviation);
        }
        if by_season.iter().any(|season| season.len() < FEWEST_IN_A_SEASON) {
            return None;
        }
        let total = sum_of_squares(&deviations);
        let within: f64 = by_season.iter().map(|season| sum_of_squares(&demeaned(season))).sum();
        let degrees_of_freedom = present.len() - seasons;
        let unexplained =
            (within / degrees_of_freedom as f64) / (total / (present.len() - 1) as f64);
        Some(Self {
            share: (1.0 - unexplained).max(0.0),
            equality: Stat::f_test(
                total,
                within.max(f64::EPSILON * total),
                seasons - 1,
                degrees_of_freedom,
            ),
        })
    }
}

pub fn overview(y: &Series) -> Result<Overview> {
    let values = sorted(y.present());
    if values.is_empty() {
        bail!("{} has only missing values", y.name());
    }
    Ok(Overview {
        series: y.clone(),
        count: values.len(),
        mean: mean(&values),
        standard_deviation: (values.len() > 1).then(|| standard_deviation(&values)),
        quartiles: [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(&values, share)),
        seasons: SeasonalMeans::of(&y.changes(), y),
    })
}
