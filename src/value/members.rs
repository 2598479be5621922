//! The results of one command on each member of a panel.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::Value;
use crate::base::error::{Error, Result};
use crate::base::words::suggestion;

/// A member that could not be analysed holds its reason.
pub struct Members {
    pub rows: Vec<(Arc<str>, Result<Value>)>,
    positions: OnceLock<HashMap<Arc<str>, usize>>,
}

impl FromIterator<(Arc<str>, Result<Value>)> for Members {
    fn from_iter<I: IntoIterator<Item = (Arc<str>, Result<Value>)>>(rows: I) -> Self {
        Self { rows: rows.into_iter().collect(), positions: OnceLock::new() }
    }
}

impl Members {
    pub fn names(&self) -> Vec<&str> {
        self.rows.iter().map(|(name, _)| &**name).collect()
    }

    pub fn get(&self, name: &str) -> Result<Value> {
        let positions = self
            .positions
            .get_or_init(|| self.rows.iter().map(|row| row.0.clone()).zip(0..).collect());
        match positions.get(name) {
            Some(&position) => self.rows[position]
                .1
                .clone()
                .map_err(|error| error.within(format!("`{name}` has no result"))),
            None => Err(Error::new(format!("there is no member `{name}`")).hint(suggestion(
                name,
                "members",
                &self.names(),
            ))),
        }
    }

    pub fn map(&self, function: impl Fn(&Value) -> Result<Value>) -> Self {
        let row = |(name, result): &(Arc<str>, Result<Value>)| {
            (name.clone(), result.as_ref().map_err(Error::clone).and_then(&function))
        };
        self.rows.iter().map(row).collect()
    }

    pub fn successes(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.rows.iter().filter_map(|(name, result)| Some((&**name, result.as_ref().ok()?)))
    }
}
