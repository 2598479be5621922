//! Each season's effect over the years: a random walk through its deviations from a moving average of a year.

use crate::methods::core::pattern::moving_average;
use crate::numeric::banded::BandFactor;
use crate::numeric::dense::{dot, in_units_of_largest, largest_magnitude};

/// The variance of a year's movement over that of the noise is the likeliest of these.
const SIGNAL_RATIOS: [f64; 9] = [1e-4, 3e-3, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0];

#[derive(Debug, Clone)]
pub struct Course {
    /// The position in the sample of each year's value.
    pub positions: Vec<usize>,
    pub effects: Vec<f64>,
    pub standard_errors: Vec<f64>,
}

/// The precision of the effects given the deviations, for noise of variance one.
fn precision(years: usize, ratio: f64) -> Option<BandFactor> {
    let neighbours = |year: usize| f64::from(year > 0) + f64::from(year + 1 < years);
    BandFactor::new(
        years,
        1,
        |year, back| if back == 0 { 1.0 + neighbours(year) / ratio } else { -1.0 / ratio },
    )
}

struct Smoothed {
    effects: Vec<Vec<f64>>,
    variance: f64,
    deviance: f64,
    ratio: f64,
}

fn smoothed(by_season: &[Vec<f64>], ratio: f64) -> Option<Smoothed> {
    let mut effects = Vec::new();
    let mut squares = 0.0;
    let mut log_determinant = 0.0;
    let mut movements = 0.0;
    for deviations in by_season {
        let factor = precision(deviations.len(), ratio)?;
        let mut smooth = deviations.clone();
        factor.solve(&mut smooth);
        squares += dot(deviations, deviations) - dot(deviations, &smooth);
        log_determinant += factor.log_determinant();
        movements += (deviations.len() - 1) as f64;
        effects.push(smooth);
    }
    let deviance = movements * (squares * ratio).ln() + log_determinant;
    deviance.is_finite().then_some(Smoothed {
        effects,
        variance: squares / movements,
        deviance,
        ratio,
    })
}

/// For each season, from that of the first value on. `None` for under three years, or a pattern without noise.
pub fn courses(values: &[f64], seasons: usize) -> Option<Vec<Course>> {
    let unit = largest_magnitude(values);
    let values = in_units_of_largest(values);
    let trend = moving_average(&values, seasons);
    let positions_from = |first: usize| {
        (first..values.len()).step_by(seasons).filter(|&t| !trend[t].is_nan()).collect()
    };
    let positions: Vec<Vec<usize>> = (0..seasons).map(positions_from).collect();
    if positions.iter().any(|years| years.len() < 2) {
        return None;
    }
    let deviations: Vec<Vec<f64>> = positions
        .iter()
        .map(|years| years.iter().map(|&t| values[t] - trend[t]).collect())
        .collect();
    let tried = SIGNAL_RATIOS.into_iter().filter_map(|ratio| smoothed(&deviations, ratio));
    let best = tried.min_by(|a, b| a.deviance.total_cmp(&b.deviance))?;

    let course = |(positions, effects): (Vec<usize>, &Vec<f64>)| {
        let factor = precision(positions.len(), best.ratio)?;
        let standard_error = |year: usize| {
            let mut column: Vec<f64> =
                (0..positions.len()).map(|other| f64::from(other == year)).collect();
            factor.solve(&mut column);
            unit * (best.variance * column[year]).sqrt()
        };
        Some(Course {
            standard_errors: (0..positions.len()).map(standard_error).collect(),
            effects: effects.iter().map(|effect| unit * effect).collect(),
            positions,
        })
    };
    positions.into_iter().zip(&best.effects).map(course).collect()
}
