//! One dated sequence of numbers.

use std::ops::Range;
use std::sync::Arc;

use super::{Calendar, Label, Period};
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{counted, grouped, some_of};

/// Never empty. NaN marks a gap, which only occurs inside; every other value is finite.
#[derive(Debug, Clone)]
pub struct Series {
    label: Label,
    calendar: Calendar,
    start: i64,
    values: Arc<[f64]>,
}

impl Series {
    /// Leaves out missing values at both ends.
    pub fn new(label: Label, calendar: Calendar, start: i64, values: &[f64]) -> Result<Self> {
        let is_present = |value: &f64| !value.is_nan();
        let (Some(first), Some(last)) =
            (values.iter().position(is_present), values.iter().rposition(is_present))
        else {
            bail!("{} has no observations", label.name());
        };
        if last - first >= limits::LENGTH {
            bail!(
                "{} is longer than the limit of {} values",
                label.name(),
                grouped(limits::LENGTH)
            );
        }
        Period::At(calendar, start).moved(last as i64)?;
        if let Some(at) = values.iter().position(|value| value.is_infinite()) {
            let date = Period::At(calendar, start + at as i64);
            bail!("{} is too large to represent at {date}", label.name());
        }
        Ok(Self {
            label,
            calendar,
            start: start + first as i64,
            values: values[first..=last].into(),
        })
    }

    /// A series on the same calendar whose first value lies `offset` periods after this one's.
    pub fn sibling(&self, label: Label, offset: usize, values: &[f64]) -> Result<Self> {
        Self::new(label, self.calendar, self.start + offset as i64, values)
    }

    pub fn label(&self) -> &Label {
        &self.label
    }

    pub fn name(&self) -> &str {
        self.label.name()
    }

    pub fn labelled(&self, label: Label) -> Self {
        Self { label, ..self.clone() }
    }

    pub fn renamed(&self, name: &str) -> Self {
        self.labelled(self.label.renamed(name))
    }

    /// On a calendar with the same dates and other seasons.
    pub fn on(&self, calendar: Calendar) -> Self {
        Self { calendar, ..self.clone() }
    }

    pub fn calendar(&self) -> Calendar {
        self.calendar
    }

    pub fn frequency(&self) -> usize {
        self.calendar.frequency()
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The calendar's indices of the observations.
    pub fn indices(&self) -> Range<i64> {
        self.start..self.start + self.len() as i64
    }

    /// The date of the observation at `position`, counted from 0.
    pub fn period(&self, position: usize) -> Period {
        Period::At(self.calendar, self.start + position as i64)
    }

    pub fn season(&self, position: usize) -> usize {
        self.calendar.season(self.start + position as i64)
    }

    pub fn first(&self) -> Period {
        self.period(0)
    }

    pub fn last(&self) -> Period {
        self.period(self.len() - 1)
    }

    /// "1960Q1 to 1991Q4".
    pub fn span(&self) -> String {
        format!("{} to {}", self.first(), self.last())
    }

    /// NaN outside the series.
    pub fn at(&self, index: i64) -> f64 {
        if self.indices().contains(&index) {
            self.values[(index - self.start) as usize]
        } else {
            f64::NAN
        }
    }

    pub fn position_of(&self, period: Period) -> Result<usize> {
        let index = period.index_in(self.calendar)?;
        if !self.indices().contains(&index) {
            bail!(
                "{period} is outside the sample of {}, which runs from {}",
                self.name(),
                self.span();
                "choose a date from {}", self.span()
            );
        }
        Ok((index - self.start) as usize)
    }

    /// The part within `indices`, if any value lies there.
    pub fn window(&self, indices: Range<i64>) -> Option<Self> {
        let kept = overlap(self.indices(), indices)?;
        Self::new(self.label.clone(), self.calendar, kept.start, self.slice(kept)).ok()
    }

    /// `indices` must lie within the series.
    pub fn slice(&self, indices: Range<i64>) -> &[f64] {
        &self.values[(indices.start - self.start) as usize..(indices.end - self.start) as usize]
    }

    /// Each value dated `steps` periods later.
    pub fn lagged(&self, steps: i64) -> Result<Self> {
        let start = self.first().moved(steps)?.index_in(self.calendar)?;
        let label = self.label.derived(|y| format!("lag({y}, {steps})"));
        Self::new(label, self.calendar, start, &self.values)
    }

    /// Σ weights[i]·y[t − i], from the first date at which all the values exist.
    pub fn filtered(&self, label: Label, weights: &[f64]) -> Result<Self> {
        let lost = weights.len().saturating_sub(1);
        if lost >= self.len() {
            bail!(
                "{} needs at least {}, but {} has {}",
                label.name(),
                counted(lost + 1, "observation"),
                self.name(),
                self.len()
            );
        }
        let used: Vec<_> =
            weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0).collect();
        let at = |t: usize| used.iter().map(|(lag, weight)| *weight * self.values[t - lag]).sum();
        self.sibling(label, lost, &(lost..self.len()).map(at).collect::<Vec<f64>>())
    }

    /// The first differences, as plain numbers.
    pub fn changes(&self) -> Vec<f64> {
        self.values.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    /// y[t] − y[t − periods].
    pub fn differenced(&self, periods: usize) -> Result<Self> {
        let label = self.label.derived(|y| {
            if periods == 1 { format!("diff({y})") } else { format!("diff({y}, {periods})") }
        });
        let mut weights = vec![0.0; periods + 1];
        (weights[0], weights[periods]) = (1.0, -1.0);
        self.filtered(label, &weights)
    }

    /// Applies `function` to every value that is present; a failure is given its date.
    pub fn map(&self, label: Label, function: impl Fn(f64) -> Result<f64>) -> Result<Self> {
        self.zip(self, label, |value, _| function(value))
    }

    /// Applies `function` at the dates where both have a value.
    pub fn zip(
        &self,
        other: &Self,
        label: Label,
        function: impl Fn(f64, f64) -> Result<f64>,
    ) -> Result<Self> {
        let shared = self.shared_indices(other)?;
        let at = |index| match (self.at(index), other.at(index)) {
            (mine, others) if mine.is_nan() || others.is_nan() => Ok(f64::NAN),
            (mine, others) => function(mine, others).map_err(|error| {
                error.within(format!("{} at {}", label.name(), Period::At(self.calendar, index)))
            }),
        };
        let values = shared.clone().map(at).collect::<Result<Vec<_>>>()?;
        Self::new(label, self.calendar, shared.start, &values)
    }

    pub fn require_same_calendar(&self, other: &Self) -> Result<()> {
        if !self.calendar.aligns_with(other.calendar) {
            bail!(
                "{} is {} but {} is {}",
                self.name(),
                self.calendar.adjective(),
                other.name(),
                other.calendar.adjective();
                "bring them to one frequency, as in `aggregate(x, frequency: 4)`"
            );
        }
        Ok(())
    }

    pub fn shared_indices(&self, other: &Self) -> Result<Range<i64>> {
        self.require_same_calendar(other)?;
        overlap(self.indices(), other.indices()).ok_or_else(|| {
            let [mine, others] = [self, other].map(|y| format!("{} ({})", y.name(), y.span()));
            Error::new(format!("{mine} and {others} have no dates in common"))
        })
    }

    /// The values without the gaps.
    pub fn present(&self) -> Vec<f64> {
        self.values.iter().copied().filter(|value| !value.is_nan()).collect()
    }

    /// Whether every value but for the gaps is above zero.
    pub fn is_positive(&self) -> bool {
        self.values.iter().all(|&value| value.is_nan() || value > 0.0)
    }

    pub fn gaps(&self) -> impl Iterator<Item = Period> {
        (0..self.len()).filter(|&t| self.values[t].is_nan()).map(|t| self.period(t))
    }

    pub fn require_no_gaps(&self) -> Result<()> {
        if self.gaps().next().is_none() {
            return Ok(());
        }
        let mut longest = 0..0;
        let mut position = 0;
        for stretch in self.values.split(|value| value.is_nan()) {
            if stretch.len() > longest.len() {
                longest = position..position + stretch.len();
            }
            position += stretch.len() + 1;
        }
        let [first, last] = [longest.start, longest.end - 1].map(|t| self.period(t).source());
        bail!(
            "{} has a gap: no value at {}", self.name(), some_of(self.gaps(), 6);
            "fill the gaps with `interpolate`, or keep a stretch without any; the longest is \
             `{}[{first}..{last}]`",
            crate::source::names::name_or_y(self.name())
        )
    }

    /// Combines the values of each period of a lower frequency that the series covers from end to end.
    /// `combine` gets the gaps too. Also gives the number of those periods.
    pub fn aggregated(
        &self,
        frequency: usize,
        combine: impl Fn(&[f64]) -> f64,
    ) -> Result<(Self, usize)> {
        let target = Calendar::yearly(frequency)?;
        let source = self.calendar;
        let fits =
            if source.has_days() { 12 } else { source.frequency() }.is_multiple_of(frequency);
        if !fits {
            bail!(
                "{} data cannot be aggregated to frequency {frequency}", source.adjective();
                "each new period must be made of whole old ones, or of whole months for daily \
                 and weekly data"
            );
        }
        let group = |index: i64| match source.date(index) {
            Some(date) => target.index_of_date(date).unwrap_or_default(),
            None => index.div_euclid((source.frequency() / frequency) as i64),
        };
        let indices: Vec<i64> = self.indices().collect();
        let mut combined = Vec::new();
        let mut covered = 0;
        for members in indices.chunk_by(|&a, &b| group(a) == group(b)) {
            let first = members[0];
            let last = members[members.len() - 1];
            let is_covered = group(first - 1) != group(first) && group(last + 1) != group(last);
            covered += usize::from(is_covered);
            combined.push(if is_covered { combine(self.slice(first..last + 1)) } else { f64::NAN });
        }
        if covered > 0 && combined.iter().all(|value| value.is_nan()) {
            bail!(
                "{} has a gap in every {} period", self.name(), target.adjective();
                "`gaps skip` combines the values that there are"
            );
        }
        if covered == 0 {
            bail!(
                "{} ({}) has no complete {} period",
                self.name(),
                self.span(),
                target.adjective()
            );
        }
        Ok((Self::new(self.label.clone(), target, group(self.start), &combined)?, covered))
    }
}

fn overlap(a: Range<i64>, b: Range<i64>) -> Option<Range<i64>> {
    Some(a.start.max(b.start)..a.end.min(b.end)).filter(|shared| !shared.is_empty())
}
