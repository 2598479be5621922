//! One wild value in a series that is too short for a model to find it.

use super::Prepared;
use super::crisis::bridged;
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::effects::{Effects, FittedEffects};
use crate::methods::core::pattern::season_values;
use crate::methods::core::terms::{Outlier, OutlierKind, Terms};
use crate::numeric::Matrix;
use crate::numeric::summary::{sorted, standard_deviation};

/// With so many values left after the two differences, the airline model's search can be trusted.
const ENOUGH_FOR_A_SEARCH: usize = 12;
const FEWEST_VALUES: usize = 6;
/// A wild value lies beyond all the others by more than so many times their range.
const RANGES_BEYOND: f64 = 2.0;

/// The highest or the lowest value, if it is wild. Positive values are compared in logarithms, since they
/// may be skewed.
fn wild_value(y: &Series) -> Option<f64> {
    let values = sorted(y.present());
    let [lowest, next_lowest, .., next_highest, highest] = values[..] else { return None };
    let stands_apart = |[wild, nearest, furthest]: [f64; 3]| {
        nearest != furthest && (wild - nearest).abs() > RANGES_BEYOND * (nearest - furthest).abs()
    };
    let high = [highest, next_highest, lowest];
    let low = [lowest, next_lowest, highest];
    let on_scale = |three: [f64; 3]| if y.is_positive() { three.map(f64::ln) } else { three };
    [high, low].into_iter().find(|&three| stands_apart(on_scale(three))).map(|[wild, ..]| wild)
}

/// The series with that value as its one outlier, if it is short and has one. The value's season must have been
/// seen in another year, or it may be the pattern's peak.
pub fn with_wild_value(prepared: &Prepared) -> Result<Option<Prepared>> {
    let y = &prepared.series;
    let is_short =
        (FEWEST_VALUES..y.frequency() + 1 + ENOUGH_FOR_A_SEARCH).contains(&y.present().len());
    let position = wild_value(y)
        .filter(|_| is_short && y.frequency() > 1)
        .and_then(|wild| y.values().iter().position(|&value| value == wild));
    let Some(position) = position.filter(|&t| season_values(y, y.season(t)).len() > 1) else {
        return Ok(None);
    };
    let ordinary = bridged(y, |index| index == y.indices().start + position as i64)?;
    let outliers = vec![Outlier { kind: OutlierKind::Outlier, date: y.period(position) }];
    let effects = FittedEffects {
        effects: Effects::of(&Terms::of_outliers(&outliers), y)?,
        estimates: vec![y.values()[position] - ordinary.values()[position]],
        covariance: Matrix::from_element(1, 1, standard_deviation(&ordinary.present()).powi(2)),
    };
    let estimated_by = Some("interpolation".into());
    Ok(Some(Prepared { outliers: Some(outliers), effects, estimated_by, ..prepared.clone() }))
}
