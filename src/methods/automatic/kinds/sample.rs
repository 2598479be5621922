//! A prepared series as the models of the kinds see it.

use super::design::Sample;
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::terms::{Extra, Outlier, OutlierKind, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::prepare::{Prepared, periods_in_a_cycle};

/// Of a longer series the last so many values are used, or so many cycles if those are more.
const MOST_VALUES: usize = 3000;
const CYCLES_KEPT: usize = 12;
/// Every model estimates the effects again, and each gap as an outlier. With more seasons than this, or more of
/// those, they keep their first estimates and the gaps get no weight, which saves much time.
const MOST_ESTIMATED_AGAIN: usize = 24;

/// The indices that are used. Of dated weeks the odd 53rd is skipped, so that a season stays at its time of the year.
pub fn used_indices(z: &Series) -> Vec<i64> {
    let step = periods_in_a_cycle(z.calendar()) / z.frequency() as f64;
    let most = MOST_VALUES.max(CYCLES_KEPT * z.frequency());
    let back = (0..most).map(|steps| z.indices().end - 1 - (steps as f64 * step).round() as i64);
    let mut indices: Vec<i64> = back.take_while(|index| z.indices().contains(index)).collect();
    indices.reverse();
    indices
}

/// `z` is the linearized series on the prepared scale, without gaps. Its seasonal outliers go back in, since they are
/// changes of the pattern. `None` if some value does not exist on `scale`.
pub fn sample(prepared: &Prepared, z: &Series, scale: Transform) -> Result<Option<Sample>> {
    let calendar = z.calendar();
    let found = prepared.outliers.iter().flatten();
    let (seasonal, others): (Vec<Outlier>, Vec<Outlier>) =
        found.partition(|outlier| outlier.kind == OutlierKind::Seasonal);
    let z = prepared.effects.only(&Terms::of_outliers(&seasonal), z)?.added_to(z)?;
    let removed = prepared.effects.only(&prepared.given.and(&Terms::of_outliers(&others)), &z)?;
    let of_calendar = Terms::of(
        prepared.given.extras.iter().filter(|extra| matches!(extra, Extra::Calendar(_))).cloned(),
    );
    let of_calendar = prepared.effects.only(&of_calendar, &z)?;

    let indices = used_indices(&z);
    let on_scale = |value: f64| match scale == prepared.transform {
        true => value,
        false => scale.of(prepared.transform.undo(value)),
    };
    let values: Vec<f64> = indices.iter().map(|&index| on_scale(z.at(index))).collect();
    let calendar_effect = |&index: &i64| {
        Ok(on_scale(z.at(index) + of_calendar.total_at(calendar, index)?) - on_scale(z.at(index)))
    };
    let calendar_effects: Vec<f64> = indices.iter().map(calendar_effect).collect::<Result<_>>()?;
    if !values.iter().chain(&calendar_effects).all(|value| value.is_finite()) {
        return Ok(None);
    }
    let gaps: Vec<i64> =
        indices.iter().copied().filter(|&index| prepared.series.at(index).is_nan()).collect();
    let mut is_observed = vec![true; indices.len()];
    let mut effects = Vec::new();
    if z.frequency().max(removed.estimates.len() + gaps.len()) <= MOST_ESTIMATED_AGAIN {
        for effect in &removed.effects.list {
            effects.push(
                indices.iter().map(|&index| effect.at(calendar, index)).collect::<Result<_>>()?,
            );
        }
        effects.extend(
            gaps.iter().map(|gap| indices.iter().map(|index| f64::from(index == gap)).collect()),
        );
    } else {
        is_observed = indices.iter().map(|index| gaps.binary_search(index).is_err()).collect();
    }
    Ok(Some(Sample {
        values,
        is_observed,
        seasons: z.frequency(),
        effects,
        calendar: calendar_effects,
    }))
}
