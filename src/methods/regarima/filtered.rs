//! The series that the ARMA part describes, with its terms, its effects and its gaps.

use super::polynomials::Polynomials;
use super::{ArimaOptions, Part};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::words::{counted, joined};
use crate::data::Series;
use crate::methods::core::effects::Effects;
use crate::methods::core::regressors::Regressors;
use crate::methods::core::sample::{require_length, require_random_part, require_random_residuals};
use crate::methods::core::terms::Terms;
use crate::numeric::dense::{
    in_units_of_largest, largest_magnitude, orthonormalise_against, project_out,
};
use crate::numeric::gaps::Gaps;
use crate::numeric::least_squares::{Coefficient, LEAST_DEGREES_OF_FREEDOM};
use crate::numeric::polynomial::filtered;

/// What the filter and the gaps leave of a column is rounding below this share of it.
const VANISHED: f64 = 1e-9;

#[derive(Debug, Clone)]
pub struct Filtered {
    pub series: Series,
    pub filter: Vec<f64>,
    /// The filtered series. Each gap holds the value before it, which counts for nothing.
    pub values: Vec<f64>,
    pub gaps: Option<Gaps>,
    pub terms: Terms,
    pub term_columns: Regressors,
    pub layout: Vec<Coefficient>,
    pub effects: Effects,
    /// The terms in the order of `layout`, and then the filtered effects, one after another.
    pub columns: Vec<f64>,
}

/// Each coefficient needs an observation, and the longest lag must be seen at work.
pub fn rows_needed(parts: &[Part; 2], terms: &Terms, seasons: usize) -> usize {
    let coefficients = parts.iter().map(|part| part.ar.len() + part.ma.len()).sum::<usize>()
        + terms.count(seasons);
    let [regular, seasonal] = parts.each_ref().map(|part| part.orders()[0].max(part.orders()[2]));
    coefficients + LEAST_DEGREES_OF_FREEDOM + regular.max(seasonal * seasons)
}

/// "ARIMA(0,1,1)(0,1,1)".
pub fn orders_in_words(parts: &[Part; 2]) -> String {
    let [regular, seasonal] =
        parts.each_ref().map(|part| format!("({})", joined(part.orders(), ",")));
    format!("ARIMA{regular}{}", if parts[1] == Part::default() { "" } else { &seasonal })
}

/// With each gap holding the value before it.
pub fn carried_forward(y: &Series) -> Vec<f64> {
    let mut values = y.values().to_vec();
    for t in 1..values.len() {
        if values[t].is_nan() {
            values[t] = values[t - 1];
        }
    }
    values
}

/// `values` are those of `y`, and any dates after it to be predicted.
pub fn gaps_in(y: &Series, values: &[f64], filter: &[f64]) -> Result<Gaps> {
    Gaps::new(values, filter).ok_or_else(|| {
        Error::new(format!(
            "{} has a season with a gap in every year, so its seasonal difference says nothing \
             there",
            y.name()
        ))
        .hint(
            "leave out the seasonal difference, or `aggregate` the series to a frequency \
                 that has all its seasons",
        )
    })
}

impl Filtered {
    pub fn new(y: &Series, options: &ArimaOptions, parts: &[Part; 2]) -> Result<Self> {
        let filter = options.whole_filter(parts, y.frequency());
        let lost = filter.len() - 1;
        let terms = options.terms_given(filter.len() > 1);
        let series = terms.covered(&options.effects.covered(y, 0)?, lost)?;
        let missing = series.gaps().count();
        let require_rows_for = |effects: usize| {
            let beside = [(effects, "effect"), (missing, "missing value")]
                .into_iter()
                .filter(|(count, _)| *count > 0);
            let beside: String =
                beside.map(|(count, noun)| format!(" and {}", counted(count, noun))).collect();
            require_length(
                &series,
                lost + missing + effects + rows_needed(parts, &terms, y.frequency()),
                &format!("{} with {}{beside}", orders_in_words(parts), terms.in_a_sentence()),
                [
                    Advice::LONGER_SAMPLE,
                    Advice::lower("order", "use lower orders"),
                    Advice::FEWER_TERMS,
                    Advice::FEWER_EFFECTS.than(effects),
                ],
            )
        };
        require_rows_for(0)?;
        let filled = series.sibling(series.label().clone(), 0, &carried_forward(&series))?;
        require_random_part(&filled)?;

        let values = filtered(filled.values(), &filter);
        let term_columns = terms.columns(&series, lost)?;
        let layout = term_columns.fit(&series, &values)?.layout();
        let design = term_columns.design(&values);
        let mut data = Self {
            columns: layout.iter().flat_map(|&coefficient| design.column_of(coefficient)).collect(),
            gaps: (missing > 0).then(|| gaps_in(&series, series.values(), &filter)).transpose()?,
            effects: Effects::of(&options.effects, &series)?,
            series: series.clone(),
            terms: terms.clone(),
            filter,
            values,
            term_columns,
            layout,
        };
        let basis = data.add_independent_effects()?;
        require_rows_for(data.effects.list.len())?;
        let mut residuals = data.as_observed(&data.values);
        (0..2).for_each(|_| project_out(&basis, &mut residuals));
        require_random_residuals(&series, &residuals)?;
        Ok(data)
    }

    /// Leaves out the effects that vanish or follow from the columns before them. Gives an orthonormal
    /// basis of all the columns, as far as they are observed.
    fn add_independent_effects(&mut self) -> Result<Vec<f64>> {
        let mut basis = Vec::new();
        for (&coefficient, column) in self.layout.iter().zip(self.columns.chunks(self.rows())) {
            if !self.extend_basis(&mut basis, &in_units_of_largest(column)) {
                bail!(
                    "the gaps in {} leave nothing to estimate `{}` from",
                    self.series.name(),
                    self.term_columns.name(coefficient);
                    "leave that term out"
                );
            }
        }
        let mut position = 0;
        while let Some(effect) = self.effects.list.get(position) {
            let column = effect.column(&self.series)?;
            if self.extend_basis(&mut basis, &filtered(&in_units_of_largest(&column), &self.filter))
            {
                self.columns.extend(filtered(&column, &self.filter));
                position += 1;
            } else {
                self.effects.leave_out(position);
            }
        }
        Ok(basis)
    }

    /// `column` is of order one unless the filter has removed it. False if it adds nothing.
    fn extend_basis(&self, basis: &mut Vec<f64>, column: &[f64]) -> bool {
        let mut observed = self.as_observed(column);
        let is_new =
            largest_magnitude(&observed) > VANISHED && orthonormalise_against(basis, &mut observed);
        if is_new {
            basis.extend(observed);
        }
        is_new
    }

    /// What the gaps leave of a column, as if the filtered series were white noise.
    fn as_observed(&self, column: &[f64]) -> Vec<f64> {
        let mut observed = column.to_vec();
        if let Some(gaps) = &self.gaps {
            gaps.whiten(&[], &[1.0], &mut observed);
        }
        observed
    }

    /// The filter of an outlier at each gap, one after another.
    pub fn gap_columns(&self) -> Vec<f64> {
        let values = self.series.values();
        let pulse = |gap: usize| (0..values.len()).map(|t| f64::from(t == gap)).collect::<Vec<_>>();
        let gaps = (0..values.len()).filter(|&t| values[t].is_nan());
        gaps.flat_map(|gap| filtered(&pulse(gap), &self.filter)).collect()
    }

    /// The dates of the filtered series, gaps included.
    pub fn rows(&self) -> usize {
        self.values.len()
    }

    pub fn is_used(&self, row: usize) -> bool {
        self.gaps.as_ref().is_none_or(|gaps| gaps.is_used(row))
    }

    pub fn used_rows(&self) -> usize {
        self.gaps.as_ref().map_or(self.rows(), Gaps::used_rows)
    }

    /// Replaces each column by its standardised prediction errors, which are zero in the rows that are
    /// not used. Gives the logarithm of their covariance's determinant, or `None` if the AR part is not stationary.
    pub fn whiten(&self, polynomials: &Polynomials, columns: &mut [f64]) -> Option<f64> {
        let seasons = self.series.frequency();
        match &self.gaps {
            None => Some(polynomials.innovations(seasons)?.whiten(columns, self.rows())),
            Some(gaps) => {
                let [ar, ma] = polynomials.expanded(seasons);
                gaps.whiten(&ar, &ma, columns)
            }
        }
    }

    /// With NaN in the rows that are not used.
    pub fn where_used(&self, values: &[f64]) -> Vec<f64> {
        values
            .iter()
            .enumerate()
            .map(|(row, &value)| if self.is_used(row) { value } else { f64::NAN })
            .collect()
    }

    /// The rows that are used, of each of the columns.
    pub fn used_part(&self, columns: &[f64]) -> Vec<Vec<f64>> {
        let used = |column: &[f64]| {
            (0..self.rows()).filter(|&row| self.is_used(row)).map(|row| column[row]).collect()
        };
        columns.chunks(self.rows()).map(used).collect()
    }
}
