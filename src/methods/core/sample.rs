//! What a series must be like before a method can use it.

use super::regressors::Column;
use super::terms::{Presence, Terms};
use crate::base::advice::{Advice, Hint};
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{counted, grouped, some_of};
use crate::data::Series;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::least_squares::{Coefficient, Failure};
use crate::numeric::monte_carlo::{Key, Stream};

/// Differences below this share of the values are rounding.
const ROUNDING: f64 = 1e-12;

pub fn require_seasons(y: &Series, method: &str) -> Result<()> {
    if y.frequency() < 2 {
        bail!(
            "{method} needs seasonal data, but {} is annual", y.name();
            "give a series with at least two observations a year"
        );
    }
    Ok(())
}

pub fn require_length(
    y: &Series,
    needed: usize,
    method: &str,
    remedy: impl Into<Hint>,
) -> Result<()> {
    if y.len() >= needed {
        return Ok(());
    }
    let message = format!(
        "{method} needs at least {}, but {} has {} ({})",
        counted(needed, "observation"),
        y.name(),
        y.len(),
        y.span()
    );
    Err(Error::new(message).advise(remedy))
}

/// The advice to cut a periodic model's terms down to its seasonal intercepts.
pub fn fewer_periodic_terms(terms: &Terms, seasons: usize) -> Advice {
    Advice::lower("with", "use fewer terms (`with seasonal`)")
        .than(terms.count(seasons).saturating_sub(seasons))
}

/// For a test or rule that simulates samples like the user's.
pub fn require_simulable(values: usize) -> Result<()> {
    if values > limits::SIMULATED_LENGTH {
        bail!(
            "a simulated sample of {} values is past the limit of {}",
            grouped(values),
            grouped(limits::SIMULATED_LENGTH);
            "use a shorter sample, or `aggregate` it"
        );
    }
    Ok(())
}

pub fn require_several(members: &[Series], method: &str) -> Result<()> {
    match members {
        [] => bail!("{method} needs at least two series, but none was given"),
        [only] => {
            bail!(
                "{method} needs at least two series, but there is only {}", only.name();
                "give a panel of several, as in `d[[\"a\", \"b\"]]`"
            )
        }
        [first, others @ ..] => others.iter().try_for_each(|y| first.require_same_calendar(y)),
    }
}

/// Whether the values are all the same, but for rounding in numbers as large as `scale`.
fn is_flat(values: impl Iterator<Item = f64>, scale: f64) -> bool {
    let (low, high) =
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (x.min(low), x.max(high)));
    high - low <= ROUNDING * scale
}

pub fn is_constant(values: &[f64]) -> bool {
    is_flat(values.iter().copied(), largest_magnitude(values))
}

/// No gaps, and not constant.
pub fn require_variation(y: &Series) -> Result<()> {
    y.require_no_gaps().and_then(|()| require_spread(y))
}

/// Not constant.
pub fn require_spread(y: &Series) -> Result<()> {
    if is_constant(y.values()) {
        let nearly = if y.present().iter().all(|&value| value == y.values()[0]) {
            ""
        } else {
            " but for rounding"
        };
        bail!(
            "{} is constant{nearly}, so there is nothing to analyse", y.name();
            "check the column and the sample, and any transformation of it"
        );
    }
    Ok(())
}

/// No gaps, and more than a line and a fixed seasonal pattern.
pub fn require_random_part(y: &Series) -> Result<()> {
    require_variation(y)?;
    let values = y.values();
    let scale = largest_magnitude(y.values());
    let differences =
        |lag: usize| values.iter().skip(lag).zip(values).map(|(now, before)| now - before);
    let seasons = y.frequency();
    let shape = if y.len() > 3 && is_flat(differences(1), scale) {
        "exactly linear"
    } else if y.len() > 2 * seasons + 2 && is_flat(differences(seasons), scale) {
        "exactly periodic, apart from any trend"
    } else {
        return Ok(());
    };
    bail!(
        "{} is {shape}, so it has no random part to analyse", y.name();
        "check that this is the series you mean, and not a date, a dummy or a fitted value"
    )
}

/// Refuses residuals that are only the rounding in the values of `y`.
pub fn require_random_residuals(y: &Series, residuals: &[f64]) -> Result<()> {
    if largest_magnitude(residuals) <= ROUNDING / 10.0 * largest_magnitude(y.values()) {
        return Err(Error::from(Failure::ExactFit).within(y.name()));
    }
    Ok(())
}

/// The series over the dates that they all cover.
pub fn common_span(members: &[Series]) -> Result<Vec<Series>> {
    let latest = members.iter().max_by_key(|y| y.indices().start);
    let (Some(latest), Some(earliest)) = (latest, members.iter().min_by_key(|y| y.indices().end))
    else {
        bail!("no series was given");
    };
    members.iter().try_for_each(|y| latest.require_same_calendar(y))?;
    let shared = latest.shared_indices(earliest)?;
    let cut = |y: &Series| match y.window(shared.clone()).filter(|cut| cut.indices() == shared) {
        Some(cut) => Ok(cut),
        // The shared dates begin or end in one of its gaps.
        None => y.require_no_gaps().map(|()| y.clone()),
    };
    members.iter().map(cut).collect()
}

/// Refuses series whose shared dates are too few, where each alone would be long enough.
pub fn require_overlap(members: &[Series], needed: usize, method: &str) -> Result<()> {
    let latest = members.iter().max_by_key(|y| y.indices().start);
    let (Some(latest), Some(earliest)) = (latest, members.iter().min_by_key(|y| y.indices().end))
    else {
        return Ok(());
    };
    let shared = latest.shared_indices(earliest)?.count();
    if shared < needed && shared < latest.len().min(earliest.len()) {
        bail!(
            "{} ({}) and {} ({}) overlap in only {}, but {method} needs at least {needed}",
            earliest.name(),
            earliest.span(),
            latest.name(),
            latest.span(),
            counted(shared, "observation");
            [Advice::plain("leave one of them out"), Advice::FEWER_LAGS, Advice::LOWER_ORDER]
        );
    }
    Ok(())
}

/// Refuses series of one span of which one follows from those before it, a line and a fixed pattern.
pub fn require_independent(members: &[Series]) -> Result<()> {
    let y = &members[0];
    let mut regressors = Terms::new(Presence::BySeason, Presence::Common).columns(y, 0)?;
    let first = regressors.common.len();
    regressors
        .common
        .extend(members.iter().map(|x| Column::new(x.name().into(), x.values().to_vec())));
    let noise = Stream::new(Key::new("independence")).normals(y.len());
    if let Err(Failure::Collinear(Coefficient::Common(column))) = regressors.design(&noise).fit()
        && column > first
    {
        let earlier = &members[..column - first];
        let repeated = members[column - first].name();
        bail!(
            "{repeated} is collinear with {}: it follows exactly from {}",
            some_of(earlier.iter().map(Series::name), 6),
            if earlier.len() == 1 { "it" } else { "them" };
            "leave {repeated} out"
        );
    }
    Ok(())
}

/// The weights of a linear restriction: one for each of so many `things`.
pub fn require_weights(weights: &[f64], count: usize, things: &str) -> Result<()> {
    let given = weights.iter().filter(|weight| weight.is_finite()).count();
    if given != count || weights.len() != count {
        bail!("`weights` needs one number for each of the {count} {things}, but has {given}");
    }
    Ok(())
}
