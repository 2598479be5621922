//! How X-11 finds and tempers extreme values (Ladiray and Quenneville 2001, tables B4 and B17).

use crate::numeric::summary::mean;

/// A value keeps its whole weight up to the first so many standard deviations, and has none from the second.
const SIGMA_LIMITS: [f64; 2] = [1.5, 2.5];
/// The standard deviation is that of so many calendar years.
const YEARS: usize = 5;
/// An extreme value is averaged with so many of its season that have their whole weight.
const NEIGHBOURS: usize = 4;

/// The root mean square around each value's year, of the deviations that are `kept`. The first and the last years
/// share theirs, and a broken year counts beside the whole ones.
fn moving_deviations(
    deviations: &[f64],
    kept: &[bool],
    seasons: usize,
    first_season: usize,
) -> Vec<f64> {
    let end = first_season + deviations.len();
    let whole = usize::from(first_season > 0)..end / seasons;
    let years = end.div_ceil(seasons);
    let of_year = |year: usize| {
        let window = match year {
            _ if whole.len() < YEARS => 0..years,
            _ if year < whole.start + YEARS / 2 => 0..whole.start + YEARS,
            _ if year + YEARS / 2 >= whole.end => whole.end - YEARS..years,
            _ => year - YEARS / 2..year + YEARS / 2 + 1,
        };
        let positions = (window.start * seasons).saturating_sub(first_season)
            ..(window.end * seasons).min(end) - first_season;
        mean(&positions.filter(|&t| kept[t]).map(|t| deviations[t].powi(2)).collect::<Vec<_>>())
            .sqrt()
    };
    let by_year: Vec<f64> = (0..years).map(of_year).collect();
    (first_season..end).map(|place| by_year[place / seasons]).collect()
}

/// From 1 for an ordinary deviation of the irregular down to 0 for an extreme one.
pub fn weights(deviations: &[f64], seasons: usize, first_season: usize) -> Vec<f64> {
    let [lower, upper] = SIGMA_LIMITS;
    let rough = moving_deviations(deviations, &vec![true; deviations.len()], seasons, first_season);
    let kept: Vec<bool> = deviations
        .iter()
        .zip(rough)
        .map(|(deviation, sigma)| deviation.abs() <= upper * sigma)
        .collect();
    let weight = |(deviation, sigma): (&f64, f64)| match deviation.abs() {
        size if size <= lower * sigma => 1.0,
        size => ((upper - size / sigma) / (upper - lower)).max(0.0),
    };
    deviations
        .iter()
        .zip(moving_deviations(deviations, &kept, seasons, first_season))
        .map(weight)
        .collect()
}

/// Each value that has lost weight is averaged with the nearest of its season that have not, two on each side
/// where there are so many. With too few of them it becomes the season's mean.
pub fn replaced(values: &[f64], weights: &[f64], seasons: usize) -> Vec<f64> {
    let value = |t: usize| {
        if weights[t] == 1.0 {
            return values[t];
        }
        let whole = |other: usize| (weights[other] == 1.0).then_some(values[other]);
        let before: Vec<f64> =
            (t % seasons..t).step_by(seasons).rev().filter_map(whole).take(NEIGHBOURS).collect();
        let after: Vec<f64> = (t + seasons..values.len())
            .step_by(seasons)
            .filter_map(whole)
            .take(NEIGHBOURS)
            .collect();
        if before.len() + after.len() < NEIGHBOURS {
            return mean(
                &values[t % seasons..].iter().step_by(seasons).copied().collect::<Vec<_>>(),
            );
        }
        let earlier = before.len().min((NEIGHBOURS / 2).max(NEIGHBOURS - after.len()));
        let sum: f64 = before[..earlier].iter().chain(&after[..NEIGHBOURS - earlier]).sum();
        (weights[t] * values[t] + sum) / (weights[t] + NEIGHBOURS as f64)
    };
    (0..values.len()).map(value).collect()
}
