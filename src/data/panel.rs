//! Named series of one frequency.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::{Calendar, Series};
use crate::base::error::{Error, Result, bail};
use crate::base::words::suggestion;

/// Never empty. Each member has its own span.
#[derive(Debug, Clone)]
pub struct Panel {
    members: Arc<[Series]>,
    positions: Arc<HashMap<String, usize>>,
    /// Where the data came from and how it was read; shown with the panel.
    notes: Arc<[String]>,
}

impl Panel {
    pub fn new(members: Vec<Series>) -> Result<Self> {
        let Some(first) = members.first() else { bail!("a panel needs at least one series") };
        let mut positions = HashMap::with_capacity(members.len());
        for (position, member) in members.iter().enumerate() {
            first.require_same_calendar(member)?;
            if positions.insert(member.name().to_string(), position).is_some() {
                bail!(
                    "two series are both named `{}`", member.name();
                    "each member of a panel needs its own name; `rename(x, \"other\")` gives one"
                );
            }
        }
        Ok(Self { members: members.into(), positions: Arc::new(positions), notes: Arc::new([]) })
    }

    pub fn with_notes(self, notes: Vec<String>) -> Self {
        Self { notes: notes.into(), ..self }
    }

    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub fn members(&self) -> &[Series] {
        &self.members
    }

    pub fn names(&self) -> Vec<&str> {
        self.members.iter().map(Series::name).collect()
    }

    pub fn calendar(&self) -> Calendar {
        self.members[0].calendar()
    }

    /// From the earliest start to the latest end.
    pub fn indices(&self) -> Range<i64> {
        let widen = |a: Range<i64>, b: Range<i64>| a.start.min(b.start)..a.end.max(b.end);
        self.members.iter().map(Series::indices).fold(self.members[0].indices(), widen)
    }

    pub fn has(&self, name: &str) -> bool {
        self.positions.contains_key(name)
    }

    pub fn get(&self, name: &str) -> Result<&Series> {
        self.positions.get(name).map(|&position| &self.members[position]).ok_or_else(|| {
            Error::new(format!("the panel has no column `{name}`")).hint(suggestion(
                name,
                "columns",
                &self.names(),
            ))
        })
    }

    /// Transforms each member, which keeps its name.
    pub fn map(&self, transform: impl Fn(&Series) -> Result<Series>) -> Result<Self> {
        let keep_name = |member: &Series| Ok(transform(member)?.renamed(member.name()));
        Self::new(self.members.iter().map(keep_name).collect::<Result<_>>()?)
    }
}
