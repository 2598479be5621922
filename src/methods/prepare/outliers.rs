//! Whether outliers are searched for, and whether what the search finds is believed.

use super::policy::Search;
use super::{OutlierSearch, Prepared};
use crate::base::error::{Error, Result};
use crate::data::Series;

/// With more seasons, a seasonal moving average is too slow to estimate.
pub const MOST_AIRLINE_SEASONS: usize = 60;
/// Where more than one observation in so many is an outlier, and more than a few, jumps are the nature of
/// the series.
const OBSERVATIONS_PER_OUTLIER: usize = 12;
const A_FEW_OUTLIERS: usize = 4;
/// Among more zeros than one in so many values, any other value would pass for an outlier.
const OBSERVATIONS_PER_ZERO: usize = 4;

/// Whether a search for rare outliers is worth making.
pub fn can_be_rare(y: &Series) -> bool {
    let zeros = y.values().iter().filter(|&&value| value == 0.0).count();
    y.frequency() <= MOST_AIRLINE_SEASONS && zeros * OBSERVATIONS_PER_ZERO <= y.len()
}

pub fn add_to(
    prepared: &mut Prepared,
    scaled: &Series,
    rule: Search,
    search: OutlierSearch,
) -> Result<()> {
    let most_that_are_rare = (scaled.len() / OBSERVATIONS_PER_OUTLIER).max(A_FEW_OUTLIERS);
    match Error::tolerate(search(scaled, &prepared.given))? {
        Ok(found) if rule == Search::IfRare && found.len() > most_that_are_rare => {}
        Ok(found) => prepared.outliers = Some(found),
        Err(failure) if rule == Search::Required => return Err(failure),
        Err(failure) => prepared.search_failure = Some(failure.message.clone()),
    }
    Ok(())
}
