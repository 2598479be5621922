//! The traces of a moving holiday that was not given: outliers that crowd into two adjacent seasons, or a pattern
//! that seems to change.

use std::fmt;

use crate::base::error::{Error, Result};
use crate::base::words::listed;
use crate::data::{Calendar, Series};
use crate::methods::core::holidays::Feast;
use crate::methods::core::terms::{Extra, Holiday, Occasion, Outlier, Terms};
use crate::methods::regarima::{simple_model, with_few_gaps_filled};
use crate::numeric::distribution::binomial_tail;
use crate::numeric::monte_carlo::Engine;

/// The chance that outliers at random dates crowd as much.
const LEVEL: f64 = 0.1;
/// One crisis has outliers in adjacent months too, but a holiday has them in so many years or more.
const FEWEST_YEARS: usize = 3;
/// The days before and after a feast that are tried.
const WINDOWS: [(i64, i64); 2] = [(0, 6), (7, 0)];
const DAYS_OF_RAMADAN: i64 = 30;
/// A feast fits if it has this t in the place of the outliers, and at least this share of the best feast's.
const FITTING_T: f64 = 3.5;
const SHARE_OF_BEST: f64 = 0.75;
/// The t at which a feast is taken to be at work with no outliers to point to it.
const PLAIN_T: f64 = 6.0;

#[derive(Debug, Clone)]
pub struct Crowd {
    calendar: Calendar,
    seasons: [usize; 2],
    count: usize,
    /// The best first.
    fitting: Vec<Holiday>,
}

/// In months or quarters, beside the `known` effects.
pub fn crowd(
    scaled: &Series,
    known: &Terms,
    found: &[Outlier],
    engine: &Engine,
) -> Result<Option<Crowd>> {
    let frequency = scaled.frequency();
    if scaled.calendar().has_days() || ![4, 12].contains(&frequency) {
        return Ok(None);
    }
    let is_in = |outlier: &Outlier, seasons: [usize; 2]| {
        outlier.kind.passes() && seasons.contains(&(outlier.date.season() - 1))
    };
    let count_in =
        |seasons: [usize; 2]| found.iter().filter(|outlier| is_in(outlier, seasons)).count();
    let pairs = (0..frequency).map(|season| [season, (season + 1) % frequency]);
    let Some(seasons) = pairs.max_by_key(|&seasons| count_in(seasons)) else { return Ok(None) };
    let (crowding, others): (Vec<Outlier>, Vec<Outlier>) =
        found.iter().partition(|outlier| is_in(outlier, seasons));
    let years = crowding.chunk_by(|a, b| a.date.year() == b.date.year()).count();
    if years < FEWEST_YEARS {
        return Ok(None);
    }
    let fitting = fitting_feasts(
        scaled,
        &known.and(&Terms::of_outliers(&others)),
        &seasons,
        FITTING_T,
        engine,
    )?;
    let passing = found.iter().filter(|outlier| outlier.kind.passes()).count();
    let chance = frequency as f64 * binomial_tail(passing, 2.0 / frequency as f64, crowding.len());
    let is_telling = !fitting.is_empty() || chance < LEVEL;
    Ok(is_telling.then(|| Crowd {
        calendar: scaled.calendar(),
        seasons,
        count: crowding.len(),
        fitting,
    }))
}

/// In monthly data, the feast that plainly has an effect beside the `known` ones, if there is one.
pub fn plain_feast(scaled: &Series, known: &Terms, engine: &Engine) -> Result<Option<Holiday>> {
    if scaled.calendar().has_days() || scaled.frequency() != 12 {
        return Ok(None);
    }
    let months: Vec<usize> = (0..12).collect();
    Ok(fitting_feasts(scaled, known, &months, PLAIN_T, engine)?.into_iter().next())
}

/// Those that touch these seasons and have at least this t, the best first.
fn fitting_feasts(
    scaled: &Series,
    known: &Terms,
    seasons: &[usize],
    least_t: f64,
    engine: &Engine,
) -> Result<Vec<Holiday>> {
    let scaled = with_few_gaps_filled(scaled)?;
    let mut rated: Vec<(f64, Holiday)> = Vec::new();
    // Christmas never moves, and Easter belongs to the calendar effects unless outliers point to it.
    let is_tried = |feast: &Feast| {
        *feast != Feast::Christmas && (*feast != Feast::Easter || seasons.len() == 2)
    };
    for feast in Feast::ALL.into_iter().filter(is_tried) {
        let whole_month = (feast == Feast::Ramadan).then_some((0, DAYS_OF_RAMADAN - 1));
        for (before, after) in WINDOWS.into_iter().chain(whole_month) {
            let holiday = Holiday::new(Occasion::Feast(feast), before, after);
            let touches = |index: i64| {
                seasons.contains(&scaled.calendar().season(index))
                    && holiday.at(scaled.calendar(), index) > 0.0
            };
            let extra = Extra::from(holiday.clone());
            if scaled.indices().any(touches)
                && let Ok(model) = Error::tolerate(simple_model(
                    &scaled,
                    &known.and(&extra.clone().into()),
                    engine,
                ))?
            {
                rated.push((model.effects.largest_t(&extra, &scaled)?, holiday));
            }
        }
    }
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    let least = rated.first().map_or(0.0, |best| SHARE_OF_BEST * best.0).max(least_t);
    let mut fitting: Vec<Holiday> = Vec::new();
    for (_, holiday) in rated.into_iter().take_while(|(t, _)| *t >= least) {
        if fitting.iter().all(|better| better.occasion != holiday.occasion) {
            fitting.push(holiday);
        }
    }
    Ok(fitting)
}

/// What was seen, and what to try.
impl fmt::Display for Crowd {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [first, second] = self.seasons.map(|season| self.calendar.season_name(season));
        write!(
            f,
            "{} outliers fall in {first} and {second}, as when a holiday moves between them; ",
            self.count
        )?;
        if self.fitting.is_empty() {
            return f.write_str(
                "no feast that sezon knows fits, but `holiday` takes any list of dates",
            );
        }
        let options = self.fitting.iter().map(|holiday| format!("`effects {}`", holiday.source()));
        write!(f, "try {}", listed(options, "or"))
    }
}
