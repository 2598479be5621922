//! Seasonal adjustment. An ARIMA model takes out the effects and fills the gaps, one of three methods decomposes
//! what is left, and the effects then go back into the components that they belong to.

mod allocation;
mod continuation;
mod diagnostics;
mod model;
mod seats;
mod stl;
mod x11;

pub use diagnostics::{Evidence, SEASONALITY_LEVEL, Seasonality};
pub use seats::NearestModel;
pub use stl::StlOptions;
pub use x11::Filters;

use allocation::Allocation;
use seats::Seats;

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::words::counted;
use crate::data::{Period, Series};
use crate::methods::core::sample::{require_length, require_seasons, require_spread};
use crate::methods::core::terms::{CalendarEffect, Extra, Holiday};
use crate::methods::core::transform::Transform;
use crate::methods::models::treated::Treated;
use crate::methods::prepare::Request;
use crate::methods::regarima::{ArimaOptions, Part};
use crate::numeric::dense::add_scaled;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::mean;

pub const FEWEST_YEARS: usize = 3;
/// The revisions are those of the last so many years, and at most of so many dates.
const YEARS_REVISED: usize = 2;
const MOST_REVISED: usize = 24;

#[derive(Debug, Clone)]
pub enum Method {
    Seats,
    X11,
    Stl(StlOptions),
}

#[derive(Debug, Clone)]
pub struct AdjustOptions {
    pub method: Method,
    /// The regular and the seasonal orders of the model; `None` leaves them to be chosen.
    pub parts: [Option<Part>; 2],
    pub request: Request,
}

/// On the model's scale, where they add up to the series with its gaps filled.
#[derive(Debug, Clone)]
pub struct Components {
    pub trend: Vec<f64>,
    pub seasonal: Vec<f64>,
    pub calendar: Vec<f64>,
    pub irregular: Vec<f64>,
}

pub struct Adjustment {
    pub options: AdjustOptions,
    pub model: Treated<ArimaOptions>,
    pub components: Components,
    pub filled: Vec<Period>,
    /// Of the series less its effects. Without seasonality nothing is removed.
    pub before: Seasonality,
    pub after: Evidence,
    /// X-11's final filters.
    pub filters: Option<Filters>,
    /// How much each of the latest adjusted values has changed since it was the last, on the model's scale.
    pub revisions: Result<Series>,
    /// A moving feast that was not given, and makes the series look periodic.
    pub missed_feast: Option<Holiday>,
    /// The probability that the series is periodically integrated, if that is likely.
    pub periodic_root: Option<f64>,
    decomposer: Decomposer,
}

/// What a method finds in a series without effects or gaps.
struct Parts {
    trend: Vec<f64>,
    seasonal: Vec<f64>,
    /// A pattern of the days of the week that moves around the fixed one.
    trading_days: Option<Vec<f64>>,
    filters: Option<Filters>,
}

impl Parts {
    /// What adjustment takes out.
    fn removed_at(&self, position: usize) -> f64 {
        self.seasonal[position] + self.trading_days.as_ref().map_or(0.0, |days| days[position])
    }
}

/// A method that is ready to decompose the series, or any beginning of it.
enum Decomposer {
    Seats(Box<Seats>),
    X11,
    Stl(StlOptions),
}

impl Decomposer {
    fn new(method: &Method, model: &Treated<ArimaOptions>) -> Result<Self> {
        use CalendarEffect::{LeapYear, TradingDays, WorkingDays};
        let counts_days = model.prepared.terms().extras.iter().any(|extra| {
            matches!(extra, Extra::Calendar(TradingDays(_) | WorkingDays(_) | LeapYear))
        });
        Ok(match method {
            Method::Seats => Self::Seats(Box::new(Seats::new(&model.inner, counts_days)?)),
            Method::X11 => Self::X11,
            Method::Stl(options) => Self::Stl(options.clone()),
        })
    }

    fn parts(&self, z: &Series, model: &Treated<ArimaOptions>, engine: &Engine) -> Result<Parts> {
        match self {
            Self::Seats(seats) => seats.parts(z.values()),
            Self::X11 => x11::parts(z, &model.inner, model.prepared.transform),
            Self::Stl(options) => stl::parts(z.values(), options, engine),
        }
    }

    /// With the model and its effects as they are estimated from all the data.
    fn revisions(
        &self,
        z: &Series,
        latest: &Parts,
        model: &Treated<ArimaOptions>,
        engine: &Engine,
    ) -> Result<Series> {
        let shortest = match self {
            Self::Stl(options) => options.fewest_values(),
            Self::Seats(_) | Self::X11 => model.inner.filter.len(),
        };
        let count = (YEARS_REVISED * z.frequency()).min(MOST_REVISED);
        let first =
            z.len().saturating_sub(count + 1).max(shortest.max(FEWEST_YEARS * z.frequency()) - 1);
        if first + 1 >= z.len() {
            bail!("{} is too short to have been adjusted at an earlier date", z.name());
        }
        let revision = |last: usize| {
            let known = z.sibling(z.label().clone(), 0, &z.values()[..=last])?;
            Ok(self.parts(&known, model, engine)?.removed_at(last) - latest.removed_at(last))
        };
        let revisions = (first..z.len() - 1).map(revision).collect::<Result<Vec<f64>>>()?;
        z.sibling(z.label().derived(|y| format!("revisions({y})")), first, &revisions)
    }
}

fn require_adjustable(y: &Series, method: &Method) -> Result<()> {
    require_seasons(y, "seasonal adjustment")?;
    let needed = FEWEST_YEARS * y.frequency();
    let name = format!("seasonal adjustment, which takes three {}s,", y.calendar().cycle_name());
    require_length(
        y,
        needed,
        &name,
        "use a longer sample; `diff(y, frequency(y))` compares each value with the one a year \
         before",
    )?;
    match method {
        Method::Seats => seats::require_frequency(y)?,
        Method::X11 => x11::require_frequency(y)?,
        Method::Stl(options) => require_length(
            y,
            options.fewest_values(),
            &format!("STL with a cycle of {}", counted(options.longest_period(), "observation")),
            [Advice::option("periods", "leave that one out of `periods`")],
        )?,
    }
    require_spread(y)
}

pub fn adjust(y: &Series, options: &AdjustOptions, engine: &Engine) -> Result<Adjustment> {
    let y = &options.request.effects.covered(y, 0)?;
    require_adjustable(y, &options.method)?;
    let model = model::fit_model(y, options, engine)?;
    let z = continuation::with_gaps_filled(&model.inner)?;
    let mut effects = Allocation::of(&model.prepared)?;
    let has_other_periods = matches!(&options.method, Method::Stl(stl) if stl.periods.iter().any(|&period| period != y.frequency()));
    let mut before = Seasonality::of(&model.inner.estimation.series, engine)?;
    before.is_found |= has_other_periods || effects.has_seasonal_part();

    let decomposer = Decomposer::new(&options.method, &model)?;
    let parts = decomposer.parts(&z, &model, engine)?;
    let revisions = match before.is_found {
        true => Error::tolerate(decomposer.revisions(&z, &parts, &model, engine))?,
        false => Err(Error::new("nothing was removed, so nothing is revised")),
    };
    let Parts { mut trend, mut seasonal, trading_days, filters } = parts;
    if !before.is_found {
        seasonal.fill(0.0);
        add_scaled(&mut effects.irregular, 1.0, &effects.calendar);
        effects.calendar.fill(0.0);
    }
    let mut irregular: Vec<f64> =
        (0..z.len()).map(|t| z.values()[t] - trend[t] - seasonal[t]).collect();
    if let Some(trading_days) = trading_days.filter(|_| before.is_found) {
        add_scaled(&mut irregular, -1.0, &trading_days);
        add_scaled(&mut effects.calendar, 1.0, &trading_days);
    }
    if model.prepared.transform == Transform::Log && !matches!(decomposer, Decomposer::X11) {
        centre_factors(&mut seasonal, z.len() / z.frequency() * z.frequency(), &mut trend);
        centre_factors(&mut irregular, z.len(), &mut trend);
    }
    let without_seasons: Vec<f64> =
        z.values().iter().zip(&seasonal).map(|(z, seasonal)| z - seasonal).collect();
    let after = Evidence::of(&without_seasons, z.frequency());

    for (component, effect) in [
        (&mut trend, &effects.trend),
        (&mut seasonal, &effects.seasonal),
        (&mut irregular, &effects.irregular),
    ] {
        add_scaled(component, 1.0, effect);
    }
    if !trend.iter().chain(&seasonal).all(|value| model.prepared.transform.undo(*value).is_finite())
    {
        return Err(Error::numerics(format!(
            "the components of {} are too large to represent",
            y.name()
        ))
        .advise([
            Advice::set("transform", "none"),
            Advice::option("method", "use another `method`"),
        ]));
    }
    let periodic_root = if before.is_found {
        diagnostics::periodic_integration(&model.prepared, &z, engine)?
    } else {
        None
    };
    let missed_feast =
        if periodic_root.is_some() { model.prepared.plain_feast(engine)? } else { None };
    Ok(Adjustment {
        options: options.clone(),
        components: Components { trend, seasonal, calendar: effects.calendar, irregular },
        filled: model.prepared.series.gaps().collect(),
        periodic_root: periodic_root.filter(|_| missed_feast.is_none()),
        missed_feast,
        model,
        before,
        after,
        filters,
        revisions,
        decomposer,
    })
}

/// Logarithms that average zero are factors that average more than one, which would leave the adjusted series
/// too low. This makes the first so many average one, as X-13 does, and moves the rest into the trend.
fn centre_factors(logarithms: &mut [f64], count: usize, trend: &mut [f64]) {
    let bias =
        mean(&logarithms[..count].iter().map(|logarithm| logarithm.exp()).collect::<Vec<_>>()).ln();
    logarithms.iter_mut().for_each(|logarithm| *logarithm -= bias);
    trend.iter_mut().for_each(|logarithm| *logarithm += bias);
}

impl Adjustment {
    /// With its gaps.
    pub fn series(&self) -> &Series {
        &self.model.prepared.series
    }

    pub fn transform(&self) -> Transform {
        self.model.prepared.transform
    }

    /// In the units of the data: the series, with its gaps filled, less its seasonal and calendar parts.
    pub fn adjusted(&self) -> Vec<f64> {
        let parts = &self.components;
        let transform = self.transform();
        let value = |(t, &observed): (usize, &f64)| match (observed.is_nan(), transform) {
            (true, _) => transform.undo(parts.trend[t] + parts.irregular[t]),
            (false, Transform::Log) => observed / (parts.seasonal[t] + parts.calendar[t]).exp(),
            (false, _) => observed - (parts.seasonal[t] + parts.calendar[t]),
        };
        self.series().values().iter().enumerate().map(value).collect()
    }

    fn seats(&self) -> Result<&Seats> {
        match &self.decomposer {
            Decomposer::Seats(seats) if self.before.is_found => Ok(seats),
            Decomposer::Seats(_) => bail!("nothing was removed, so there is no error in doing so"),
            Decomposer::X11 | Decomposer::Stl(_) => {
                bail!("only `method seats` has standard errors")
            }
        }
    }

    pub fn has_moving_trading_days(&self) -> bool {
        self.seats().is_ok_and(Seats::has_moving_trading_days)
    }

    /// The model that was decomposed, where the fitted one has no admissible decomposition.
    pub fn nearest_model(&self) -> Option<&NearestModel> {
        self.seats().ok()?.nearest.as_ref()
    }

    /// On the model's scale, at these positions. It is also that of the adjusted series.
    pub fn seasonal_errors(&self, positions: std::ops::Range<usize>) -> Result<Vec<f64>> {
        self.seats()?.seasonal_errors(self.series().len(), positions)
    }

    pub fn trend_errors(&self, positions: std::ops::Range<usize>) -> Result<Vec<f64>> {
        self.seats()?.trend_errors(self.series().len(), positions)
    }
}
