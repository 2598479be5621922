//! The search for outliers, level shifts, temporary changes and seasonal outliers (Chen and Liu 1993), as X-13 makes it.
//!
//! Events are added one at a time while the largest t, on a robust scale, is above a critical value that
//! grows with the sample. Then those that the others have made needless are taken out again.

use std::f64::consts::PI;

use super::filtered::Filtered;
use super::fit::{Gls, unconverged};
use super::likelihood::Likelihood;
use super::polynomials::Polynomials;
use super::working::{with_few_gaps_filled, with_simple_model};
use super::{ArimaOptions, Part};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::Series;
use crate::methods::core::effects::{Effects, Parted};
use crate::methods::core::terms::{Outlier, OutlierKind, Presence, Terms, usual_decay};
use crate::numeric::dense::{
    dot, in_units_of_largest, largest_magnitude, orthonormalise, project_out, sum_of_squares,
};
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::polynomial::filtered;
use crate::numeric::robust::{median, robust_scale, spread_differs_p};
use crate::numeric::summary::position_of_least;

/// So many candidates, the best by a quick approximation, get their exact t.
const SHORTLIST: usize = 16;
/// The approximation follows an event's trace in the residuals for at most so many periods.
const LONGEST_TRACE: usize = 600;
/// A change that fades faster than this cannot be told from an outlier.
const FASTEST_DECAY: f64 = 0.2;
/// At most one observation in this many is an event.
const OBSERVATIONS_PER_EVENT: usize = 8;
/// A seasonal outlier needs a t that is this much above the critical value, since a drifting pattern mimics small
/// ones. Its season must be seen so many times before it, and so many times from its date on.
const SEASONAL_MARGIN: f64 = 1.5;
const YEARS_AROUND_SEASONAL: usize = 2;
/// The level at which the seasons are found to have their own variances.
const SEASONAL_VARIANCE_LEVEL: f64 = 0.01;

/// What an event is measured against.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Yardstick {
    Common,
    /// A season whose residuals are plainly larger than the rest has its own scale.
    BySeason,
}

/// A position in the series, and a kind of event there.
type Candidate = (usize, OutlierKind);

/// X-13's value for so many observations: the 5% point of the largest of them (Ljung 1993), in a form
/// that is fitted to hold in short samples too.
pub fn critical_value(observations: usize) -> f64 {
    let log_count = (observations.max(2) as f64).ln();
    let root = (2.0 * log_count).sqrt();
    8.4854 - 0.05965 * root - 6.72194 * (log_count.ln() + (4.0 * PI).ln()) / (2.0 * root)
}

/// By the model of `options` with these orders.
pub fn find_outliers(
    y: &Series,
    options: &ArimaOptions,
    parts: &[Part; 2],
    engine: &Engine,
) -> Result<Vec<Outlier>> {
    search(y, options, parts, Yardstick::Common, engine)
}

/// For models and tests that have no search of their own. A run makes each such search once, however many of
/// its steps prepare the same series.
pub fn find_outliers_by_simple_model(
    y: &Series,
    effects: &Terms,
    engine: &Engine,
) -> Result<Vec<Outlier>> {
    let columns = Effects::of(effects, y)?.columns(y)?;
    let dates =
        Key::new(&format!("outliers in {} values from {}", y.calendar().adjective(), y.period(0)));
    let key =
        dates.sizes([y.frequency(), y.len()]).numbers(y.values()).numbers(columns.iter().flatten());
    let found =
        engine.shared(key, limits::OUTLIERS, || search_by_simple_model(y, effects, engine))?;
    Ok(found.to_vec())
}

fn search_by_simple_model(y: &Series, effects: &Terms, engine: &Engine) -> Result<Vec<Outlier>> {
    let filled = with_few_gaps_filled(y)?;
    let by_model = |options: &ArimaOptions| {
        search(&filled, options, &options.given_parts(), Yardstick::BySeason, engine)
    };
    let mut found = with_simple_model(y, &Parted::new(effects, y)?.visible, by_model)
        .map_err(|error| error.within("searching for outliers"))?;
    found.retain(|event| {
        event.kind != OutlierKind::Outlier || y.gaps().all(|gap| gap != event.date)
    });
    Ok(found)
}

fn search(
    y: &Series,
    options: &ArimaOptions,
    parts: &[Part; 2],
    yardstick: Yardstick,
    engine: &Engine,
) -> Result<Vec<Outlier>> {
    options.require_sound(y)?;
    if y.len() > limits::OUTLIER_SEARCH {
        bail!(
            "outliers are searched for in at most {} observations, but {} has {}",
            grouped(limits::OUTLIER_SEARCH),
            y.name(),
            grouped(y.len());
            [Advice::option("effects", "give their dates with `effects`"), Advice::plain("use a shorter sample")]
        );
    }
    let data = Filtered::new(y, options, parts)?;
    let point = Likelihood::new(&data, engine)
        .maximise(parts, true)?
        .ok_or_else(|| unconverged(y, parts))?
        .point;
    let mut search = Search {
        gls: Gls::new(&data, &Polynomials::at(parts, &point))?,
        critical: critical_value(data.series.len()),
        found: Vec::new(),
        data,
        parts,
        point,
        yardstick,
        engine,
    };
    search.add_while_significant()?;
    search.part_events_of_one_date()?;
    search.remove_while_insignificant()?;
    search.move_to_wilder_twins();
    search.found.sort();
    Ok(search
        .found
        .iter()
        .map(|&(position, kind)| Outlier { kind, date: search.data.series.period(position) })
        .collect())
}

fn margin(kind: OutlierKind) -> f64 {
    if kind == OutlierKind::Seasonal { SEASONAL_MARGIN } else { 0.0 }
}

struct Search<'a> {
    /// Its last columns are those of `found`.
    data: Filtered,
    parts: &'a [Part; 2],
    point: Vec<f64>,
    gls: Gls,
    found: Vec<Candidate>,
    critical: f64,
    yardstick: Yardstick,
    engine: &'a Engine,
}

impl Search<'_> {
    fn add_while_significant(&mut self) -> Result<()> {
        let most = (self.data.used_rows() / OBSERVATIONS_PER_EVENT).clamp(1, limits::OUTLIERS);
        while self.found.len() < most {
            self.engine.check_interrupt()?;
            let Some(candidate) = self.most_significant() else { break };
            let known = self.data.columns.len();
            self.data.columns.extend(self.filtered_column(candidate, self.data.series.len()));
            // With this event nothing random, or no degree of freedom, would be left.
            if Error::tolerate(self.estimate_again())?.is_err() {
                self.data.columns.truncate(known);
                return self.estimate_again();
            }
            self.found.push(candidate);
        }
        Ok(())
    }

    /// An outlier with a shift or a temporary change at its own date is the same as with one a period
    /// later, and only the latter has estimates that can be read one by one.
    fn part_events_of_one_date(&mut self) -> Result<()> {
        let rows = self.data.rows();
        let first = self.gls.fit.common.len() - self.found.len();
        for event in 0..self.found.len() {
            let (position, kind) = self.found[event];
            if matches!(kind, OutlierKind::Shift | OutlierKind::Temporary)
                && self.found.contains(&(position, OutlierKind::Outlier))
            {
                self.found[event].0 += 1;
                let column = self.filtered_column(self.found[event], self.data.series.len());
                self.data.columns[(first + event) * rows..][..rows].copy_from_slice(&column);
            }
        }
        self.gls = Gls::new(&self.data, &self.polynomials())?;
        Ok(())
    }

    fn remove_while_insignificant(&mut self) -> Result<()> {
        while !self.found.is_empty() {
            let fit = &self.gls.fit;
            let first = fit.common.len() - self.found.len();
            let errors = fit.standard_errors();
            let size = |event: usize| {
                (fit.common[first + event] / errors[first + event]).abs()
                    - margin(self.found[event].1)
            };
            let weakest = position_of_least((0..self.found.len()).map(size));
            if size(weakest) >= self.critical {
                break;
            }
            let rows = self.data.rows();
            let column = first + weakest;
            self.data.columns.drain(column * rows..(column + 1) * rows);
            self.found.remove(weakest);
            self.estimate_again()?;
        }
        Ok(())
    }

    /// Takes the regression and the ARMA coefficients in turn, which costs little however many events there are.
    fn estimate_again(&mut self) -> Result<()> {
        self.gls = Gls::new(&self.data, &self.polynomials())?;
        for is_first_round in [true, false] {
            let likelihood =
                Likelihood::of_values(&self.data, &[], &self.gls.deviations, self.engine);
            // An outlier can drive an MA root onto the unit circle, which no local step leaves.
            let fresh = if is_first_round { likelihood.maximise(self.parts, false)? } else { None };
            let maxima = likelihood.climb(self.parts, self.point.clone()).into_iter().chain(fresh);
            if let Some(best) = maxima.min_by(|a, b| a.value.total_cmp(&b.value)) {
                self.point = best.point;
            }
            self.gls = Gls::new(&self.data, &self.polynomials())?;
        }
        Ok(())
    }

    fn polynomials(&self) -> Polynomials {
        Polynomials::at(self.parts, &self.point)
    }

    /// A seasonal difference of two years cannot tell a high value from a low one in the other year. The outlier
    /// is the one that lies further from its neighbours.
    fn move_to_wilder_twins(&mut self) {
        let y = &self.data.series;
        let seasons = y.frequency();
        if seasons < 2 || self.data.filter.len() <= seasons {
            return;
        }
        let wildness = |position: usize| {
            let near = position.saturating_sub(2)..(position + 3).min(y.len());
            let mut neighbours: Vec<f64> = near
                .filter(|&t| t != position)
                .map(|t| y.values()[t])
                .filter(|value| !value.is_nan())
                .collect();
            if neighbours.is_empty() {
                0.0
            } else {
                (y.values()[position] - median(&mut neighbours)).abs()
            }
        };
        for (position, _) in self.found.iter_mut().filter(|(_, kind)| *kind == OutlierKind::Outlier)
        {
            let observed: Vec<usize> = (*position % seasons..y.len())
                .step_by(seasons)
                .filter(|&t| !y.values()[t].is_nan())
                .collect();
            if let [earlier, later] = observed[..] {
                *position = if wildness(later) > wildness(earlier) { later } else { earlier };
            }
        }
    }

    fn kinds(&self) -> Vec<OutlierKind> {
        let seasons = self.data.series.frequency();
        let fades_slowly = usual_decay(seasons) > FASTEST_DECAY;
        // In a model without a pattern, seasonal outliers would stand in for one.
        let has_pattern = seasons > 1
            && (self.data.filter.len() > seasons
                || self.data.terms.intercept == Presence::BySeason);
        let optional =
            [(fades_slowly, OutlierKind::Temporary), (has_pattern, OutlierKind::Seasonal)];
        let optional =
            optional.into_iter().filter_map(|(is_sought, kind)| is_sought.then_some(kind));
        [OutlierKind::Outlier, OutlierKind::Shift].into_iter().chain(optional).collect()
    }

    /// Whether it differs from the simpler kinds, and from the model's own level and pattern.
    fn is_possible(&self, (position, kind): Candidate) -> bool {
        let y = &self.data.series;
        match kind {
            OutlierKind::Outlier | OutlierKind::Temporary => true,
            OutlierKind::Shift => position > 0,
            OutlierKind::Seasonal => {
                position >= YEARS_AROUND_SEASONAL * y.frequency()
                    && position + (YEARS_AROUND_SEASONAL - 1) * y.frequency() < y.len()
            }
        }
    }

    /// The filter of an event in a series of this length.
    fn filtered_column(&self, (position, kind): Candidate, length: usize) -> Vec<f64> {
        let mut column = vec![0.0; position];
        column.extend(kind.path(self.data.series.frequency()).take(length - position));
        filtered(&column, &self.data.filter)
    }

    /// The candidate with the largest t, if that is above the critical value. Of equals it takes the
    /// simplest kind, which at the last date is an outlier.
    fn most_significant(&self) -> Option<Candidate> {
        let rows = self.data.rows();
        let mut basis: Vec<f64> =
            self.gls.whitened.chunks(rows).flat_map(in_units_of_largest).collect();
        orthonormalise(&mut basis, rows).then_some(())?;
        let residuals = in_units_of_largest(&self.gls.residuals);
        let candidates = self.shortlist()?;
        let scales = self.scales(&residuals);

        let mut traces: Vec<f64> = candidates
            .iter()
            .flat_map(|&candidate| self.filtered_column(candidate, self.data.series.len()))
            .collect();
        self.data.whiten(&self.polynomials(), &mut traces)?;
        let mut best = (self.critical, None);
        for (&candidate, trace) in candidates.iter().zip(traces.chunks_mut(rows)) {
            project_out(&basis, trace);
            let is_new = largest_magnitude(trace) > 1e-6;
            let variance: f64 =
                trace.iter().zip(&scales).map(|(weight, scale)| (weight * scale).powi(2)).sum();
            let size = dot(trace, &residuals).abs() / variance.sqrt() - margin(candidate.1);
            if is_new && size > best.0 * (1.0 + 1e-8) {
                best = (size, Some(candidate));
            }
        }
        best.1
    }

    /// The standard deviation of each row's residual, estimated so that outliers do not inflate it.
    fn scales(&self, residuals: &[f64]) -> Vec<f64> {
        let y = &self.data.series;
        let lost = self.data.filter.len() - 1;
        let mut by_season = vec![Vec::new(); y.frequency()];
        for row in (0..residuals.len()).filter(|&row| self.data.is_used(row)) {
            by_season[y.season(lost + row)].push(residuals[row]);
        }
        let common = robust_scale(&by_season.concat());
        let differs = self.yardstick == Yardstick::BySeason
            && spread_differs_p(&by_season) <= SEASONAL_VARIANCE_LEVEL;
        let of_season = |residuals: &Vec<f64>| {
            if differs { robust_scale(residuals).max(common) } else { common }
        };
        let scales: Vec<f64> = by_season.iter().map(of_season).collect();
        (0..residuals.len()).map(|row| scales[y.season(lost + row)]).collect()
    }

    /// The candidates that look best if every event leaves the same trace in the residuals, and those
    /// for which that is far from true: the first dates, and the neighbours of the latest finds.
    fn shortlist(&self) -> Option<Vec<Candidate>> {
        let y = &self.data.series;
        let residuals = &self.gls.residuals;
        let lost = self.data.filter.len() - 1;
        let length = residuals.len().min(LONGEST_TRACE);
        let mut rated = Vec::new();
        for kind in self.kinds() {
            let mut trace = self.filtered_column((lost + length, kind), lost + 2 * length);
            self.polynomials().innovations(y.frequency())?.whiten(&mut trace, 2 * length);
            let trace = &trace[length..];
            let whole = sum_of_squares(trace);
            let is_open = |row: &usize| {
                !y.values()[lost + row].is_nan() && self.is_possible((lost + row, kind))
            };
            for row in (0..residuals.len()).filter(is_open) {
                let seen = &trace[..length.min(residuals.len() - row)];
                let squares = if seen.len() == length { whole } else { sum_of_squares(seen) };
                rated.push((
                    dot(seen, &residuals[row..]).abs() / squares.sqrt(),
                    (lost + row, kind),
                ));
            }
        }
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut candidates: Vec<Candidate> =
            rated.into_iter().take(SHORTLIST).map(|(_, candidate)| candidate).collect();

        let neighbours = self
            .found
            .iter()
            .rev()
            .take(4)
            .flat_map(|(position, _)| position.saturating_sub(1)..position + 2);
        for position in
            (0..=lost).chain(neighbours).filter(|&t| t < y.len() && !y.values()[t].is_nan())
        {
            candidates.extend(self.kinds().into_iter().map(|kind| (position, kind)));
        }
        candidates.retain(|&candidate| self.is_possible(candidate));
        candidates.extend([(y.len() - 1, OutlierKind::Outlier)]);
        candidates.sort_by_key(|&(position, kind)| (kind, position));
        candidates.dedup();
        Some(candidates)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_critical_values_are_those_that_x13_prints() {
        for (observations, printed) in
            [(36, 3.55), (72, 3.73), (144, 3.89), (240, 3.99), (360, 4.07)]
        {
            assert!((super::critical_value(observations) - printed).abs() < 0.006);
        }
    }
}
