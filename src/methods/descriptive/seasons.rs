//! A series laid out by year and season.

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::pattern::season_values;
use crate::methods::core::sample::{require_length, require_seasons};
use crate::numeric::Matrix;
use crate::numeric::summary::mean;

#[derive(Debug, Clone)]
pub struct SeasonTable {
    pub series: Series,
    /// A row for each year, a column for each season; NaN where there is no value.
    pub values: Matrix,
}

impl SeasonTable {
    /// The calendar's index of a cell.
    pub fn index(&self, row: usize, season: usize) -> i64 {
        let first = self.series.indices().start - self.series.season(0) as i64;
        first + (row * self.series.frequency() + season) as i64
    }

    /// NaN for a season with no observation.
    pub fn means(&self) -> Vec<f64> {
        let of = |season| Some(season_values(&self.series, season)).filter(|v| !v.is_empty());
        (0..self.series.frequency())
            .map(|season| of(season).map_or(f64::NAN, |values| mean(&values)))
            .collect()
    }
}

pub fn by_season(y: &Series) -> Result<SeasonTable> {
    require_seasons(y, "a table by season")?;
    let seasons = y.frequency();
    let before = y.season(0);
    let first = y.indices().start - before as i64;
    let years = (before + y.len()).div_ceil(seasons);
    let values = Matrix::from_fn(years, seasons, |row, season| {
        y.at(first + (row * seasons + season) as i64)
    });
    Ok(SeasonTable { series: y.clone(), values })
}

/// The least-squares coefficients of seasonal dummies from the data up to each year, which are
/// each season's running mean (Canova and Hansen 1992, Figure 1).
pub fn recursive_seasonals(y: &Series) -> Result<SeasonTable> {
    require_seasons(y, "recursive estimation of seasonal means")?;
    require_length(
        y,
        2 * y.frequency(),
        "recursive estimation of seasonal means",
        "use at least two years of data",
    )?;
    let mut table = by_season(y)?;
    for mut column in table.values.column_iter_mut() {
        let mut mean = 0.0;
        for (count, value) in column.iter_mut().filter(|value| !value.is_nan()).enumerate() {
            mean += (*value - mean) / (count + 1) as f64;
            *value = mean;
        }
    }
    Ok(table)
}
