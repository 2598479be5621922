//! Cautions: what the data seem to break of a test's assumptions, and what to run instead.

use std::mem::discriminant;

use super::Arguments;
use crate::base::error::Result;
use crate::base::words::{counted, listed, some_of};
use crate::data::Series;
use crate::methods::core::terms::{Extra, Terms};
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::prepare::Prepared;
use crate::numeric::monte_carlo::Engine;
use crate::render::document::{Block, Document};
use crate::render::figure::Figure;
use crate::render::number::PValue;
use crate::render::number::{fixed, p_clause};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// In a larger panel only the first members are screened.
const MOST_SCREENED: usize = 40;
/// With fewer years than this, a test that does not reject says little.
const FEW_YEARS: usize = 15;

/// Remedies for the tests that have no `effects` or `outliers` of their own.
pub const CLEAN_FIRST: &str = "That distorts these p-values: use the series without it, \
    `(arima y outliers auto).linearized`.";
pub const STEADY_THE_VARIANCE: &str = "These p-values assume one variance: test before and after \
    that date separately, or take logarithms if you have not.";

/// The remedy for an outlier that does this `harm`, in a command with `outliers` and `effects`.
pub fn outlier_remedy(harm: &str, has_searched: bool) -> String {
    match has_searched {
        true => format!("{harm}, and the search has not removed it: give it with `effects`."),
        false => format!("{harm}: use `outliers auto`, or give it with `effects`."),
    }
}

/// What was seen in the series of this name, as a sentence.
fn evidence(trouble: Trouble, name: &str) -> String {
    match trouble {
        Trouble::Outlier { date, size } => {
            format!(
                "There is an outlier or a break in {name} near {date}, where a residual is {} \
                 standard deviations.",
                fixed(size, 1)
            )
        }
        Trouble::VarianceChange { date, ratio } => {
            format!(
                "The variance of {name} changes: from about {date} its residuals are {} times as \
                 large.",
                fixed(ratio, 1)
            )
        }
        Trouble::SeasonalVariances { ratio } => format!(
            "The variance of {name} differs by season: in one its residuals are {} times as \
             large as in another.",
            fixed(ratio, 1)
        ),
        Trouble::Autocorrelation { p } => {
            format!("The residuals of {name} are autocorrelated (Ljung–Box {}).", p_clause(p))
        }
        Trouble::SeasonalMovingAverage(estimate) if estimate < -0.95 => {
            format!(
                "The sample cannot tell whether the seasonal pattern of {name} is fixed or \
                 drifts slowly, with a seasonal moving average."
            )
        }
        Trouble::SeasonalMovingAverage(estimate) => format!(
            "The airline model finds a seasonal moving average of {} in {name}, as when a \
             pattern drifts slowly.",
            fixed(estimate, 2)
        ),
        Trouble::RegularMovingAverage(estimate) => format!(
            "The changes of {name} have a moving average of {}, as when noise lies on a \
             wandering level.",
            fixed(estimate, 2)
        ),
        Trouble::CalendarEffects { of_days, of_easter } => {
            let kinds =
                [(of_days, "the number of working days"), (of_easter, "the date of Easter")];
            let plain = kinds.into_iter().filter_map(|(is_plain, kind)| is_plain.then_some(kind));
            format!("The values of {name} depend on {}.", listed(plain, "and"))
        }
        Trouble::DriftingPattern => format!("The seasonal pattern of {name} seems to drift."),
        Trouble::Persistence => format!(
            "The residuals of {name} are more persistent than the long-run variance allows for."
        ),
        Trouble::Wandering => {
            format!("The residuals of {name} wander, as with a unit root at zero frequency.")
        }
        Trouble::UnmodelledSeasons => {
            format!("There is a seasonal pattern in {name} that the terms leave out.")
        }
        Trouble::StationarySeasons(phi) => format!(
            "A fixed pattern with a stationary seasonal lag of {} fits {name} as well as a \
             drifting one.",
            fixed(phi, 2)
        ),
        Trouble::LowOrder(order) => {
            format!("BIC finds that {name} needs {}.", counted(order, "lag"))
        }
    }
}

/// One caution for each kind of trouble that `remedy` has words for; a test that copes with one has none.
pub fn cautions<'a>(
    found: impl IntoIterator<Item = (&'a str, Trouble)>,
    remedy: impl Fn(Trouble) -> Option<String>,
) -> Vec<String> {
    let mut kinds: Vec<(&str, Trouble, Vec<&str>)> = Vec::new();
    for (name, trouble) in found {
        match kinds.iter_mut().find(|(_, known, _)| discriminant(known) == discriminant(&trouble)) {
            Some((.., others)) => others.push(name),
            None => kinds.push((name, trouble, Vec::new())),
        }
    }
    let caution = |(name, trouble, others): (&str, Trouble, Vec<&str>)| {
        let others = if others.is_empty() {
            String::new()
        } else {
            format!(" The same applies to {}.", some_of(others, 6))
        };
        Some(format!("{}{others} {}", evidence(trouble, name), remedy(trouble)?))
    };
    kinds.into_iter().filter_map(caution).collect()
}

pub fn cautions_for(
    y: &Series,
    found: Vec<Trouble>,
    remedy: impl Fn(Trouble) -> Option<String>,
) -> Vec<String> {
    cautions(found.into_iter().map(|trouble| (y.name(), trouble)), remedy)
}

/// `others` after a caution of calendar effects, where those are plain and neither the effects nor the `terms` of
/// the test have any.
pub fn with_calendar_caution(
    others: Vec<String>,
    prepared: &Prepared,
    terms: &Terms,
    args: &Arguments,
) -> Result<Vec<String>> {
    let allows_for_it = |extra: &Extra| matches!(extra, Extra::Calendar(_) | Extra::Regressor(..));
    if prepared.given.extras.iter().chain(&terms.extras).any(allows_for_it) {
        return Ok(others);
    }
    let y = prepared.transform.of_series(&prepared.linearized()?)?;
    let found = troubles::calendar_effects(&y, args.engine())?;
    let remedy = match args.declares("calendar") {
        true => "That distorts this test: use `calendar auto`.",
        false => "That passes for periodic dynamics: fit `par` with `calendar auto`.",
    };
    let mut all =
        cautions_for(&prepared.series, found.into_iter().collect(), |_| Some(remedy.into()));
    all.extend(others);
    Ok(all)
}

/// What a model's residuals seem to break. `more_dynamics` is the remedy for autocorrelation.
pub fn of_residuals(
    y: &Series,
    residuals: &Series,
    fitted_lags: usize,
    more_dynamics: &str,
) -> Vec<String> {
    let mut found = troubles::in_residuals(residuals, 1);
    found.extend(troubles::autocorrelation(residuals, fitted_lags));
    let remedy = |trouble| match trouble {
        Trouble::Outlier { date, .. } => Some(format!(
            "That bends the estimates: take it out, as with `outlier({})`.",
            date.source()
        )),
        Trouble::VarianceChange { .. } => Some(
            "The standard errors and intervals assume one variance: take logarithms if you \
                 have not."
                .into(),
        ),
        Trouble::Autocorrelation { .. } => Some(more_dynamics.into()),
        _ => None,
    };
    cautions_for(y, found, remedy)
}

/// A paragraph for each.
pub fn in_paragraphs(cautions: &[String]) -> Document {
    cautions
        .iter()
        .fold(Document::default(), |shown, caution| shown.paragraph(format!("Caution: {caution}")))
}

/// Follows a conclusion, so that none stands alone while a caution does.
pub fn proviso(cautions: &[String]) -> &'static str {
    match cautions.len() {
        0 => "",
        1 => " Given the caution above, this may not hold.",
        _ => " Given the cautions above, this may not hold.",
    }
}

/// The troubles of several series: those of their shocks, and what `more` finds in each.
pub fn screen<'a>(
    series: impl IntoIterator<Item = &'a Series>,
    more: impl Fn(&Series, usize) -> Result<Option<Trouble>>,
    engine: &Engine,
) -> Result<Vec<(&'a str, Trouble)>> {
    let screened = series.into_iter().take(MOST_SCREENED).collect::<Vec<_>>();
    let mut found = Vec::new();
    for y in &screened {
        let troubles = troubles::in_series(y, screened.len(), engine)?
            .into_iter()
            .chain(more(y, screened.len())?);
        found.extend(troubles.map(|trouble| (y.name(), trouble)));
    }
    Ok(found)
}

/// To follow a null that is not rejected; empty unless the sample is short.
pub fn weak_evidence(y: &Series) -> String {
    match y.len() / y.frequency() {
        FEW_YEARS.. => String::new(),
        years => format!(
            " With only {} the test has little power, so what it does not reject may still be \
             false.",
            counted(years, y.calendar().cycle_name())
        ),
    }
}

/// A result whose last field is `cautions`.
struct Cautioned {
    result: Box<dyn Outcome>,
    cautions: Vec<String>,
}

pub fn with_cautions(result: impl Outcome, cautions: Vec<String>) -> Value {
    Cautioned { result: Box::new(result), cautions }.into()
}

impl Outcome for Cautioned {
    fn type_name(&self) -> &str {
        self.result.type_name()
    }

    fn shown_p(&self) -> Option<PValue> {
        self.result.shown_p()
    }

    fn fields(&self) -> Fields<'_> {
        let mut fields = self.result.fields();
        for (_, value) in fields.iter_mut().filter(|(name, _)| *name == "verdict") {
            let verdict = std::mem::replace(value, Box::new(Value::default));
            *value = Box::new(move || format!("{}{}", verdict(), proviso(&self.cautions)).into());
        }
        fields![..fields, cautions: self.cautions.clone()]
    }

    fn document(&self) -> Document {
        let mut report = self.result.document().after_last_table(in_paragraphs(&self.cautions));
        if let Some(Block::Conclusion(verdict)) = report.0.last_mut() {
            *verdict += proviso(&self.cautions);
        }
        report
    }

    fn summary(&self) -> Summary {
        Summary { has_cautions: !self.cautions.is_empty(), ..self.result.summary() }
    }

    fn figure(&self) -> Result<Figure> {
        self.result.figure()
    }
}
