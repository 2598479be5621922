//! The automatic forecaster: a trimmed mean of a few unlike methods, on the series less its outliers.

mod experience;
mod members;
mod pool;
mod removal;
mod repetition;

use std::sync::Arc;

pub use experience::fault_of_forecasts;
use experience::{Experience, checked_horizon};
pub use members::{Absentee, Member};
use removal::Removal;

use crate::base::error::{Error, Result};
use crate::base::words::listed;
use crate::data::Series;
use crate::methods::core::model::Forecaster;
use crate::methods::core::pattern::season_values;
use crate::methods::core::prediction::{Band, Prediction, USUAL_SCORE};
use crate::methods::core::sample::require_length;
use crate::methods::core::terms::Outlier;
use crate::methods::prepare::Request;
use crate::methods::prepare::{Policy, prepare};
use crate::numeric::monte_carlo::Engine;

/// A season that was zero in so many years or more stays zero, if the others were so seldom.
const YEARS_OF_A_CLOSED_SEASON: usize = 3;
const MOST_ZEROS_WHEN_OPEN: f64 = 0.1;

#[derive(Clone)]
pub struct EnsembleOptions {
    pub request: Request,
    /// One more member, which was fitted to the series as it is.
    pub guest: Option<Arc<dyn Forecaster>>,
}

#[derive(Clone)]
pub struct Ensemble {
    options: EnsembleOptions,
    series: Series,
    pub removal: Removal,
    pub members: Vec<Member>,
    pub absent: Vec<Absentee>,
}

impl Ensemble {
    pub fn fit(y: &Series, options: EnsembleOptions, engine: &Engine) -> Result<Self> {
        let series = options.request.effects.covered(y, 0)?;
        require_length(&series, 2, "a forecast", "one value says nothing of how a series changes")?;
        let removal = Removal::new(prepare(&series, &options.request, Policy::FORECASTS, engine)?)?;
        let (members, absent) = members::fit(&removal.applied_to(&series)?, engine)?;
        let mut ensemble = Self { options, series, removal, members, absent };
        if let Some(guest) = ensemble.options.guest.clone() {
            let name = "the tested model";
            match fault_of_forecasts(&*guest)? {
                None => ensemble.members.push(Member { name, forecaster: guest, is_guest: true }),
                Some(reason) => ensemble.absent.push(Absentee { name, reason, is_dropped: true }),
            }
        }
        Ok(ensemble)
    }

    /// Each member's bands for the prepared series. `None` for a member that cannot take these data.
    fn bands_of_members(
        &self,
        y: &Series,
        prepared: &Series,
        horizon: usize,
    ) -> Result<Vec<Option<Vec<Band>>>> {
        let experience = Experience::of(prepared);
        let of_member = |member: &Member| -> Result<Vec<Band>> {
            let known = if member.is_guest { y } else { prepared };
            let mut bands = member.forecaster.predict(known, horizon)?.bands(USUAL_SCORE);
            for (ahead, band) in bands.iter_mut().enumerate() {
                if member.is_guest {
                    *band = self.removal.moved_band(*band, y.indices().end + ahead as i64, -1.0)?;
                }
                *band = experience.confined(*band, ahead);
            }
            Ok(bands)
        };
        let each = self.members.iter().map(|member| Error::tolerate(of_member(member)));
        let results = each.collect::<Result<Vec<_>>>()?;
        match &results[..] {
            [Err(first), ..] if results.iter().all(Result::is_err) => Err(first.clone()),
            _ => Ok(results.into_iter().map(Result::ok).collect()),
        }
    }

    /// Each member's share in the medians of the next two years, on average.
    pub fn weights(&self) -> Result<Vec<f64>> {
        let y = &self.series;
        let horizon = checked_horizon(&self.series);
        Ok(pool::weights(&self.bands_of_members(y, &self.removal.applied_to(y)?, horizon)?))
    }

    /// Each member's medians for the next two years, in the units of the data.
    pub fn paths(&self) -> Result<Vec<(&Member, Series)>> {
        let y = &self.series;
        let horizon = checked_horizon(&self.series);
        let path = |bands: Vec<Band>| {
            let restored = |(index, band)| Ok(self.removal.moved_band(band, index, 1.0)?.median);
            let medians =
                (y.indices().end..).zip(bands).map(restored).collect::<Result<Vec<_>>>()?;
            y.sibling(y.label().clone(), y.len(), &medians)
        };
        let bands = self.bands_of_members(y, &self.removal.applied_to(y)?, horizon)?;
        let present =
            self.members.iter().zip(bands).filter_map(|(member, bands)| Some((member, bands?)));
        present.map(|(member, bands)| Ok((member, path(bands)?))).collect()
    }
}

/// The medians for the two years after `y`.
pub fn forecast_medians(forecaster: &dyn Forecaster, y: &Series) -> Result<Series> {
    y.sibling(y.label().clone(), y.len(), &forecaster.predict(y, checked_horizon(y))?.medians())
}

/// For each season, whether it is always zero, as where a shop is closed on Sundays.
fn closed_seasons(y: &Series) -> Vec<bool> {
    let by_season: Vec<Vec<f64>> =
        (0..y.frequency()).map(|season| season_values(y, season)).collect();
    let zeros = |values: &[f64]| values.iter().filter(|&&value| value == 0.0).count();
    let is_closed =
        |values: &[f64]| values.len() >= YEARS_OF_A_CLOSED_SEASON && zeros(values) == values.len();
    let open: Vec<f64> =
        by_season.iter().filter(|values| !is_closed(values)).flatten().copied().collect();
    let is_telling = zeros(&open) as f64 <= MOST_ZEROS_WHEN_OPEN * open.len() as f64;
    by_season.iter().map(|values| is_telling && is_closed(values)).collect()
}

impl Forecaster for Ensemble {
    fn series(&self) -> &Series {
        &self.series
    }

    fn description(&self) -> String {
        let methods = match &self.members[..] {
            [only] => format!(
                "{}, the simplest method, since no other fits",
                only.forecaster.description()
            ),
            all => {
                format!("an ensemble of {}", listed(all.iter().map(|member| member.name), "and"))
            }
        };
        methods + &self.removal.in_words()
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Prediction> {
        let prepared = self.removal.applied_to(y)?;
        let members: Vec<Vec<Band>> =
            self.bands_of_members(y, &prepared, horizon)?.into_iter().flatten().collect();
        let closed = closed_seasons(y);
        // The members count the periods that cannot surprise among those that can.
        let open = closed.iter().filter(|&&is_closed| !is_closed).count().max(1);
        let observed =
            prepared.len().saturating_sub(self.removal.bridged_periods()).max(prepared.len() / 2);
        let dilution =
            ((closed.len() * prepared.len()) as f64 / (open * observed.max(1)) as f64).sqrt();
        let band = |ahead: usize| {
            if closed[y.season(y.len() + ahead)]
                || self.removal.prepared.is_closed(y.indices().end + ahead as i64)
            {
                return Ok(Band { lower: 0.0, median: 0.0, upper: 0.0 });
            }
            let bands: Vec<Band> = members.iter().map(|member| member[ahead]).collect();
            let pooled = pool::pooled(&bands, dilution * pool::stretch(&prepared, ahead));
            let index = y.indices().end + ahead as i64;
            let band = self.removal.moved_band(pooled, index, 1.0)?;
            if y.last() == self.series.last() {
                self.removal.allowing_for_recent_events(band, index)
            } else {
                Ok(band)
            }
        };
        Ok(Prediction::Banded {
            bands: (0..horizon).map(band).collect::<Result<_>>()?,
            floor: Experience::of(y).floor,
        })
    }

    fn refit(&self, y: &Series, engine: &Engine) -> Result<Arc<dyn Forecaster>> {
        let refitted =
            self.options.guest.as_ref().map(|guest| Error::tolerate(guest.refit(y, engine)));
        let guest = refitted.transpose()?.and_then(Result::ok);
        Ok(Arc::new(Self::fit(y, EnsembleOptions { guest, ..self.options.clone() }, engine)?))
    }

    fn screened(&self, y: &Series, engine: &Engine) -> Result<Option<(Series, Vec<Outlier>)>> {
        self.removal.prepared.screened(y, engine)
    }

    fn regressors(&self) -> Vec<Series> {
        self.options.request.effects.regressors().cloned().collect()
    }

    fn warnings(&self, y: &Series, horizon: usize) -> Vec<String> {
        let dropped = self.absent.iter().filter(|absentee| absentee.is_dropped);
        let mut warnings: Vec<String> = dropped
            .map(|Absentee { name, reason, .. }| {
                format!("{name} was dropped from the ensemble for {}: {reason}", y.name())
            })
            .collect();
        warnings.extend(
            self.removal.recent_events_in_words().filter(|_| y.last() == self.series.last()),
        );
        warnings
            .extend(self.members.iter().flat_map(|member| member.forecaster.warnings(y, horizon)));
        warnings.extend(self.options.request.effects.holiday_warnings(y, horizon));
        warnings
    }

    fn intervals_in_words(&self) -> Option<&'static str> {
        Some("widened for the methods' disagreement and for the length of the sample")
    }

    fn shared(&self) -> Arc<dyn Forecaster> {
        Arc::new(self.clone())
    }
}
