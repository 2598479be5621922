//! Makes one forecast and one interval out of the members'.

use crate::data::Series;
use crate::methods::core::prediction::{Band, USUAL_SCORE};
use crate::numeric::summary::{mean, sorted};

/// From so many members on, the highest and the lowest value do not count.
const FEWEST_TO_TRIM: usize = 4;

fn middle<T>(ordered: &[T]) -> &[T] {
    if ordered.len() < FEWEST_TO_TRIM { ordered } else { &ordered[1..ordered.len() - 1] }
}

fn trimmed_mean(values: impl Iterator<Item = f64>) -> f64 {
    mean(middle(&sorted(values.collect())))
}

/// The members take their estimates as the truth. Each season's level and a trend that is carried on add
/// to the variance in proportion to their share of the sample, up to a horizon as long as that.
pub fn stretch(y: &Series, ahead: usize) -> f64 {
    let length = y.len() - y.gaps().count();
    (1.0 + (y.frequency().min(length) + 2 * (ahead + 1).min(length)) as f64 / length as f64).sqrt()
}

/// The spread of the members' medians counts as a further error.
pub fn pooled(bands: &[Band], stretch: f64) -> Band {
    let medians: Vec<f64> = bands.iter().map(|band| band.median).collect();
    let centre = mean(&medians);
    let median = trimmed_mean(medians.iter().copied());
    let spread = medians.iter().fold(0.0, |sum: f64, one| sum.hypot(one - centre))
        / (bands.len() as f64).sqrt();
    let reach = |half_width: fn(&Band) -> f64| {
        stretch * trimmed_mean(bands.iter().map(half_width)).hypot(USUAL_SCORE * spread)
    };
    Band {
        lower: median - reach(|band| band.median - band.lower),
        median,
        upper: median + reach(|band| band.upper - band.median),
    }
}

/// Each member's share in the pooled medians, on average over the periods.
pub fn weights(members: &[Option<Vec<Band>>]) -> Vec<f64> {
    let horizon = members.iter().flatten().next().map_or(0, Vec::len);
    let mut weights = vec![0.0; members.len()];
    for ahead in 0..horizon {
        let medians = members
            .iter()
            .enumerate()
            .filter_map(|(place, bands)| Some((bands.as_ref()?[ahead].median, place)));
        let mut medians: Vec<(f64, usize)> = medians.collect();
        medians.sort_by(|a, b| a.0.total_cmp(&b.0));
        let counted = middle(&medians);
        counted
            .iter()
            .for_each(|&(_, place)| weights[place] += 1.0 / (counted.len() * horizon) as f64);
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    fn around(median: f64) -> Band {
        Band { lower: median - 1.0, median, upper: median + 1.0 }
    }

    #[test]
    fn a_wild_member_widens_the_interval_but_does_not_move_the_median() {
        let [calm, wild] =
            [13.0, 1e3].map(|last| pooled(&[9.0, 10.0, 11.0, 12.0, last].map(around), 1.0));
        assert_eq!([calm.median, wild.median], [11.0, 11.0]);
        assert!(wild.upper > calm.upper && wild.lower < calm.lower);
    }
}
