//! Adjustment by the canonical decomposition of the fitted ARIMA model (Gómez and Maravall 2001).

mod canonical;
mod extraction;

use std::ops::Range;

use canonical::{Canonical, Component, decompose, has_trading_day_root};
use extraction::Extraction;

use super::Parts;
use super::continuation::{continued, drift};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::regarima::{Arima, Polynomials};
use crate::numeric::dense::add_scaled;
use crate::numeric::polynomial::{difference, integrate, inverse_roots, with_inverse_roots};
use crate::numeric::summary::position_of_least;

/// With more seasons the partial fractions lose too many digits.
const MOST_SEASONS: usize = 60;
/// MA roots nearer to the unit circle are moved to this modulus, as in X-13.
const LARGEST_MA_ROOT: f64 = 0.99;
/// A model without an admissible decomposition is moved towards one whose only coefficients are these first lags of
/// the regular and the seasonal moving average, in so many steps. The last step is then halved so many times.
const TYPICAL_MA: [f64; 2] = [-0.4, -0.6];
const STEPS_TOWARDS_TYPICAL: usize = 10;
const HALVINGS: usize = 8;
/// The series is extended until this share of its AR roots' effect is left, by at most so many years.
const FORGOTTEN: f64 = 1e-10;
const MOST_YEARS_EXTENDED: usize = 40;
/// Further than this from both ends a standard error no longer changes.
const YEARS_TO_SETTLE: usize = 30;

/// The model that is decomposed in place of one that has no admissible decomposition.
#[derive(Debug, Clone)]
pub struct NearestModel {
    pub polynomials: Polynomials,
}

/// One component, and the sum of all the others.
struct Split {
    signal: Component,
    noise: Component,
}

pub struct Seats {
    seasonal: Split,
    trend: Split,
    /// Short-lived swings at the frequency of the days of the week, which belong to the calendar.
    trading_days: Option<Split>,
    /// The seasonal with those.
    removed: Split,
    polynomials: Polynomials,
    pub nearest: Option<NearestModel>,
    seasons: usize,
    /// The regular and the seasonal ones, and their product.
    differences: [usize; 2],
    filter: Vec<f64>,
    drift: f64,
    sigma: f64,
    /// The forecasts at each end that a stationary AR part needs.
    extension: usize,
}

pub fn require_frequency(y: &Series) -> Result<()> {
    if y.frequency() > MOST_SEASONS {
        bail!(
            "{} seasons are past the limit of {MOST_SEASONS} for `method seats`", y.frequency();
            [Advice::set("method", "stl")]
        );
    }
    Ok(())
}

fn away_from_unit_circle(ma: &[f64]) -> Result<Vec<f64>> {
    let roots = inverse_roots(ma)?;
    if roots.iter().all(|root| root.norm() <= LARGEST_MA_ROOT) {
        return Ok(ma.to_vec());
    }
    Ok(with_inverse_roots(
        roots.into_iter().map(|root| root * (LARGEST_MA_ROOT / root.norm()).min(1.0)),
    ))
}

/// Moves the regular part, the seasonal part or both a share of the way. Shrinking a coefficient by the power of
/// its lag shrinks the roots, which keeps an AR part stationary.
fn towards_typical(model: &Polynomials, moves: [bool; 2], share: f64) -> Polynomials {
    let mut moved = model.clone();
    for part in (0..2).filter(|&part| moves[part]) {
        (1..)
            .zip(&mut moved.ar[part])
            .for_each(|(lag, coefficient)| *coefficient *= (1.0 - share).powi(lag));
        moved.ma[part].iter_mut().for_each(|coefficient| *coefficient *= 1.0 - share);
        moved.ma[part].resize(model.ma[part].len().max(1), 0.0);
        moved.ma[part][0] += share * TYPICAL_MA[part];
    }
    moved
}

fn distance(first: &Polynomials, second: &Polynomials) -> f64 {
    let sides = first.ar.iter().chain(&first.ma).zip(second.ar.iter().chain(&second.ma));
    let of_side = |(a, b): (&Vec<f64>, &Vec<f64>)| -> f64 {
        (0..a.len().max(b.len()))
            .map(|lag| (a.get(lag).unwrap_or(&0.0) - b.get(lag).unwrap_or(&0.0)).powi(2))
            .sum()
    };
    sides.map(of_side).sum()
}

/// The nearest of the first admissible models on three paths: with the regular part moved, the seasonal, or both.
fn nearest_admissible(
    model: &Polynomials,
    differences: [usize; 2],
    seasons: usize,
) -> Result<(Polynomials, Canonical)> {
    let mut found = Vec::new();
    for moves in [[false, true], [true, false], [true, true]] {
        let at = |share: f64| -> Result<Option<(Polynomials, Canonical)>> {
            let moved = towards_typical(model, moves, share);
            Ok(decompose(&moved, differences, seasons)?.map(|canonical| (moved, canonical)))
        };
        for step in 1..=STEPS_TOWARDS_TYPICAL {
            let [mut short, mut enough] =
                [step - 1, step].map(|steps| steps as f64 / STEPS_TOWARDS_TYPICAL as f64);
            let Some(mut admissible) = at(enough)? else { continue };
            for _ in 0..HALVINGS {
                let middle = (short + enough) / 2.0;
                match at(middle)? {
                    Some(nearer) => (admissible, enough) = (nearer, middle),
                    None => short = middle,
                }
            }
            found.push(admissible);
            break;
        }
    }
    if found.is_empty() {
        bail!(
            "neither this model nor any near it has an admissible decomposition";
            [Advice::option("order", "use `order [0, 1, 1] seasonal [0, 1, 1]`"), Advice::set("method", "x11")]
        );
    }
    Ok(found.swap_remove(position_of_least(found.iter().map(|(moved, _)| distance(model, moved)))))
}

impl Split {
    fn new(signal: &Component, others: [&Component; 2]) -> Self {
        Self { signal: signal.clone(), noise: others[0].and(others[1]) }
    }

    fn extraction(&self, length: usize) -> Result<Extraction<'_>> {
        if length < self.signal.filter.len() + self.noise.filter.len() - 1 {
            bail!("the series has too few values for the lags of this model");
        }
        Extraction::new(&self.signal, self.noise.clone(), length)
    }
}

impl Seats {
    /// `counts_days` says that the effects hold trading days, working days or leap years.
    pub fn new(model: &Arima, counts_days: bool) -> Result<Self> {
        let seasons = model.estimation.series.frequency();
        let differences = model.parts.each_ref().map(|part| part.differences);
        let Polynomials { ar, ma: [regular, seasonal] } = &model.polynomials;
        let fitted = Polynomials {
            ar: ar.clone(),
            ma: [away_from_unit_circle(regular)?, away_from_unit_circle(seasonal)?],
        };
        let (polynomials, canonical, nearest) = match decompose(&fitted, differences, seasons)? {
            Some(canonical) => (fitted, canonical, None),
            None => {
                let (polynomials, canonical) = nearest_admissible(&fitted, differences, seasons)?;
                (polynomials.clone(), canonical, Some(NearestModel { polynomials }))
            }
        };
        if canonical.seasonal.filter.len() == 1 {
            bail!(
                "{} has no seasonal roots, so `method seats` finds nothing to remove", model.name();
                [Advice::option("seasonal", "leave `seasonal` out"), Advice::set("method", "x11")]
            );
        }
        let [regular_root, seasonal_root] = model.largest_ar_roots;
        let slowest = regular_root.max(seasonal_root.powf(1.0 / seasons as f64));
        let ar_lags = ar[0].len() + seasons * ar[1].len();
        let periods_to_forget =
            (FORGOTTEN.ln() / slowest.ln()).min((MOST_YEARS_EXTENDED * seasons) as f64) as usize;

        let Canonical { seasonal, trend, rest } = &canonical;
        let mut trading_days = None;
        let mut removed = Split::new(seasonal, [trend, rest]);
        if counts_days && has_trading_day_root(&polynomials, seasons)? {
            let [transitory, white_noise] = canonical.rest_apart()?;
            trading_days = Some(Split::new(&transitory, [&seasonal.and(trend), &white_noise]));
            removed = Split::new(&seasonal.and(&transitory), [trend, &white_noise]);
        }
        Ok(Self {
            seasonal: Split::new(seasonal, [trend, rest]),
            trend: Split::new(trend, [seasonal, rest]),
            trading_days,
            removed,
            extension: if ar_lags == 0 { 0 } else { ar_lags + seasons + periods_to_forget },
            filter: model.filter.clone(),
            drift: drift(model),
            sigma: model.sigma2.sqrt(),
            polynomials,
            nearest,
            seasons,
            differences,
        })
    }

    /// A polynomial in time that the differences turn into the drift. It belongs to the trend.
    fn drift_path(&self, length: usize) -> Vec<f64> {
        let mut path =
            vec![self.drift / (self.seasons as f64).powi(self.differences[1] as i32); length];
        (0..self.differences.iter().sum())
            .for_each(|_: usize| integrate(&mut path, &difference(1)));
        path
    }

    /// The extraction treats the first values as given, which is exact for unit roots. For stationary ones it
    /// becomes so once the series is extended by its forecasts in both directions.
    fn extended(&self, mut values: Vec<f64>) -> Result<Vec<f64>> {
        for _ in (0..2).filter(|_| self.extension > 0) {
            values =
                continued(&values, &self.filter, &self.polynomials, self.seasons, self.extension)?;
            values.reverse();
        }
        Ok(values)
    }

    pub fn has_moving_trading_days(&self) -> bool {
        self.trading_days.is_some()
    }

    pub(super) fn parts(&self, values: &[f64]) -> Result<Parts> {
        let drift_path = self.drift_path(values.len());
        let extended = self.extended(
            values.iter().zip(&drift_path).map(|(value, drift)| value - drift).collect(),
        )?;
        let estimate = |split: &Split| -> Result<Vec<f64>> {
            Ok(split.extraction(extended.len())?.estimate(&extended)[self.extension..]
                [..values.len()]
                .to_vec())
        };
        let mut parts = Parts {
            seasonal: estimate(&self.seasonal)?,
            trend: estimate(&self.trend)?,
            trading_days: self.trading_days.as_ref().map(estimate).transpose()?,
            filters: None,
        };
        add_scaled(&mut parts.trend, 1.0, &drift_path);
        Ok(parts)
    }

    /// They are symmetric about the middle of the sample, and take the model as known.
    fn errors(&self, split: &Split, length: usize, positions: Range<usize>) -> Result<Vec<f64>> {
        let settled = YEARS_TO_SETTLE * self.seasons;
        let extraction = split.extraction(length.min(2 * settled + 1))?;
        let mut known = vec![None; settled + 1];
        let error = |position: usize| {
            let from_end = position.min(length - 1 - position).min(settled);
            *known[from_end]
                .get_or_insert_with(|| self.sigma * extraction.error_variance(from_end).sqrt())
        };
        Ok(positions.map(error).collect())
    }

    pub fn seasonal_errors(&self, length: usize, positions: Range<usize>) -> Result<Vec<f64>> {
        self.errors(&self.removed, length, positions)
    }

    pub fn trend_errors(&self, length: usize, positions: Range<usize>) -> Result<Vec<f64>> {
        self.errors(&self.trend, length, positions)
    }
}
