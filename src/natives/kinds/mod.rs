//! The kind of seasonality, with the prepared series that the strategies go on to test.

mod answer;
mod plot;

use super::effects::{request, warn_of_preparation};
use super::treated::transform;
use super::{Arguments, Native};
use crate::base::advice::Advice;
use crate::base::error::Result;
use crate::base::words::{counted, listed, some_of};
use crate::data::Series;
use crate::methods::automatic::kinds::{
    Classified, Course, Kind, classify_seasonality, fixed_in_levels,
};
use crate::methods::core::effects::Effects;
use crate::methods::core::sample::{
    require_length, require_random_part, require_seasons, require_spread,
};
use crate::methods::core::terms::{Extra, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::prepare::Request;
use crate::render::document::Document;
use crate::render::figure::Figure;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// What a random walk needs, which is the last resort.
const FEWEST_OBSERVATIONS: usize = 6;
/// The probabilities from which the confidence is high, and moderate.
const HIGH: f64 = 0.9;
const MODERATE: f64 = 0.7;
/// More gaps than one in so many values are worth a caution.
const VALUES_PER_GAP: usize = 10;

pub const NATIVES: &[Native] = &[("_weighed", weighed)];

struct Weighed {
    classified: Classified,
    /// In the units of the data, with each gap holding its prediction.
    complete: Series,
    chose_scale: bool,
    /// For logarithms whose pattern seems to change, the probability that it is fixed in the levels, where it is.
    fixed_in_levels: Option<f64>,
    /// By season, from that of the first value on; empty for a very short series.
    courses: Vec<Course>,
    /// The calendar's index for each position of a course.
    indices: Vec<i64>,
}

fn weighed(args: &Arguments) -> Result<Value> {
    let y = args.series()?;
    let given_scale = transform(args)?.or(y.label().is_logarithm().then_some(Transform::Identity));
    let request = Request { transform: given_scale, ..request(args)? };
    let y = &request.effects.covered(y, 0)?;
    let method = args.get("method")?;
    require_seasons(y, method)?;
    require_length(
        y,
        FEWEST_OBSERVATIONS,
        method,
        [Advice::remark("`forecast` takes any series from two values")],
    )?;
    if y.gaps().next().is_some() { require_spread(y) } else { require_random_part(y) }?;

    let classified = classify_seasonality(y, &request, args.engine())?;
    let prepared = &classified.prepared;
    warn_of_preparation(prepared, args);
    let complete = match prepared.without_gaps {
        Some(_) => prepared
            .transform
            .undo_series(&prepared.effects.added_to(&classified.linearized)?)?
            .labelled(y.label().clone()),
        None => y.clone(),
    };
    let may_mislead = y.label().is_logarithm()
        && prepared.transform == Transform::Identity
        && classified.weighing.changes();
    let fixed_in_levels =
        if may_mislead { fixed_in_levels(y, &request, args.engine())? } else { None };
    let (courses, indices) = classified.courses()?.unwrap_or_default();
    Ok(Weighed {
        classified,
        complete,
        chose_scale: given_scale.is_none(),
        fixed_in_levels,
        courses,
        indices,
    }
    .into())
}

impl Weighed {
    fn series(&self) -> &Series {
        &self.classified.prepared.series
    }

    fn confidence(&self) -> &'static str {
        let weighing = &self.classified.weighing;
        match weighing.probability(weighing.kind()) {
            HIGH.. => "high",
            MODERATE.. => "moderate",
            _ => "low",
        }
    }

    /// Those that were estimated, since later stages would name what is left out again and again.
    fn effects(&self) -> Terms {
        let prepared = &self.classified.prepared;
        let is_kept = |extra: &Extra| {
            Effects::of(&extra.clone().into(), self.series()).is_ok_and(|effects| {
                effects
                    .list
                    .iter()
                    .any(|effect| prepared.effects.estimate_of(&effect.name).is_some())
            })
        };
        Terms::of(prepared.terms().extras.into_iter().filter(is_kept)).and(&prepared.hidden)
    }

    fn search_in_words(&self) -> String {
        let prepared = &self.classified.prepared;
        match (&prepared.outliers, &prepared.search_failure) {
            (Some(found), _) if found.is_empty() => "none found".into(),
            (Some(found), _) => some_of(found, 8),
            (None, Some(reason)) => reason.clone(),
            (None, None) => "not searched for".into(),
        }
    }

    /// What was chosen and taken out.
    fn preparation_in_words(&self) -> String {
        let prepared = &self.classified.prepared;
        let scale = match (prepared.transform, self.chose_scale && self.series().is_positive()) {
            (Transform::Identity, true) => "in levels, which fit better than logarithms",
            (Transform::Identity, false) => "as given",
            (_, true) => "in logarithms, which fit better than the levels",
            (_, false) => "in logarithms",
        };
        let mut removed: Vec<String> = prepared.given.extras.iter().map(Extra::in_words).collect();
        match prepared.outliers.as_deref() {
            None | Some([]) => {}
            Some(found @ ([_] | [_, _] | [_, _, _])) => {
                removed.extend(found.iter().map(|outlier| outlier.as_extra().in_words()))
            }
            Some(found) => removed.push(format!(
                "{} ({})",
                counted(found.len(), "unusual event"),
                some_of(found, 3)
            )),
        }
        match removed.is_empty() {
            true => format!("{scale}; no calendar effect or outlier is taken out"),
            false => format!("{scale}; allowing for {}", listed(removed, "and")),
        }
    }

    /// Only what could change the kind. The models allow for unequal variances and heavy tails themselves.
    fn cautions(&self) -> Vec<String> {
        let y = self.series();
        let mut cautions = Vec::new();
        cautions.extend(self.fixed_in_levels.map(|probability| {
            format!(
                "The series fits better without its logarithm, and its pattern may then be fixed \
                 ({:.0}%). The logarithm alone can make it change: give the series as it is.",
                100.0 * probability
            )
        }));
        let gaps = y.gaps().count();
        if gaps * VALUES_PER_GAP > y.len() {
            cautions.push(format!(
                "{gaps} of the {} values of {} are missing. They are filled by a model whose \
                 pattern adapts, which leans towards drift.",
                y.len(),
                y.name()
            ));
        }
        cautions.extend(self.classified.prepared.crowd.iter().map(|crowd| {
            format!(
                "In {}, {crowd}. Until then the holiday may pass for a changing pattern.",
                y.name()
            )
        }));
        cautions
    }
}

impl Outcome for Weighed {
    fn type_name(&self) -> &'static str {
        "_Weighed"
    }

    fn fields(&self) -> Fields<'_> {
        let Classified { prepared, linearized, weighing } = &self.classified;
        let probabilities = move || {
            Value::record(Kind::ALL.map(|kind| (kind.name(), weighing.probability(kind).into())))
        };
        fields![
            probabilities: probabilities(),
            kind: weighing.kind().name(),
            confidence: self.confidence(),
            is_integrated: weighing.is_integrated,
            answer: self.answer(),
            pattern: self.pattern_in_words(),
            preparation: self.preparation_in_words(),
            cautions: self.cautions(),
            transform: Value::Choice(prepared.transform.to_string().into()),
            complete: self.complete.clone(),
            scaled: prepared.transform.of_series(&self.complete),
            linearized: linearized.clone(),
            effects: self.effects(),
            calendar: Terms::of(prepared.given.extras.iter().filter(|extra| matches!(extra, Extra::Calendar(_))).cloned()),
            found: prepared.outliers.as_ref().map_or(0, Vec::len),
            search: self.search_in_words(),
            gaps: self.series().gaps().count(),
        ]
    }

    fn document(&self) -> Document {
        Document::default().paragraph(self.answer())
    }

    fn summary(&self) -> Summary {
        Summary::default()
    }

    fn figure(&self) -> Result<Figure> {
        Ok(self.plot())
    }
}
