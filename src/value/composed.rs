//! Results that the standard library builds in sezon.
//!
//! There a record becomes a declared type if it has that type's own fields, `_report` and `_row`,
//! and for a type with a parent `_base`, which supplies the parent's fields and behaviour. A field
//! `forecaster` makes its forecasts in place of the base.

use std::sync::Arc;

use super::{Fields, Outcome, Summary, Value};
use crate::base::error::{Error, Result};
use crate::methods::core::model::{Forecaster, Model};
use crate::plan::NamedType;
use crate::render::document::Document;
use crate::render::figure::Figure;

/// A piece of a report, or a row of a table of results.
#[derive(Default)]
pub struct Part {
    pub document: Document,
    pub row: Summary,
    /// The result whose plot stands for the whole, in place of the base's.
    pub plotted: Option<Arc<dyn Outcome>>,
}

pub struct Composed {
    ty: Arc<NamedType>,
    base: Option<Arc<dyn Outcome>>,
    plotted: Option<Arc<dyn Outcome>>,
    declared: Vec<(Arc<str>, Value)>,
    document: Document,
    row: Summary,
}

impl Composed {
    pub fn new(ty: &Arc<NamedType>, record: &[(Arc<str>, Value)]) -> Result<Self> {
        let mut composed = Self {
            ty: ty.clone(),
            base: None,
            plotted: None,
            declared: Vec::new(),
            document: Document::default(),
            row: Summary::default(),
        };
        for (name, value) in record {
            match (&**name, value) {
                ("_base", Value::Outcome(base)) => composed.base = Some(base.clone()),
                ("_row", _) => composed.row = value.get::<&Part>()?.row.clone(),
                ("_report", _) => {
                    let parts = value.get::<Vec<&Part>>()?;
                    composed.plotted = parts.iter().find_map(|part| part.plotted.clone());
                    composed.document = parts
                        .iter()
                        .map(|part| part.document.clone())
                        .fold(Document::default(), Document::then);
                }
                _ => composed.declared.push((name.clone(), value.clone())),
            }
        }
        Ok(composed)
    }
}

impl Outcome for Composed {
    fn type_name(&self) -> &str {
        &self.ty.name
    }

    fn fields(&self) -> Fields<'_> {
        let mut fields = self.base.as_ref().map(|base| base.fields()).unwrap_or_default();
        fields.truncate(self.ty.fields.len() - self.declared.len());
        for (name, value) in &self.declared {
            fields.push((name, Box::new(|| value.clone())));
        }
        fields
    }

    fn document(&self) -> Document {
        self.document.clone()
    }

    fn summary(&self) -> Summary {
        let is_caution = |(name, value): &(Arc<str>, Value)| {
            &**name == "cautions" && matches!(value, Value::List(items) if !items.is_empty())
        };
        Summary { has_cautions: self.declared.iter().any(is_caution), ..self.row.clone() }
    }

    fn figure(&self) -> Result<Figure> {
        self.plotted
            .as_ref()
            .or(self.base.as_ref())
            .ok_or_else(|| Error::internal(format!("{} has no plot", self.ty.name)))?
            .figure()
    }

    fn as_forecaster(&self) -> Option<&dyn Forecaster> {
        match self.declared.iter().find(|(name, _)| &**name == "forecaster") {
            Some((_, Value::Outcome(forecaster))) => forecaster.as_forecaster(),
            _ => self.base.as_ref()?.as_forecaster(),
        }
    }

    fn as_model(&self) -> Option<&dyn Model> {
        self.base.as_ref()?.as_model()
    }
}

impl Outcome for Part {
    fn type_name(&self) -> &'static str {
        "_Part"
    }

    fn fields(&self) -> Fields<'_> {
        Vec::new()
    }

    fn document(&self) -> Document {
        self.document.clone()
    }

    fn summary(&self) -> Summary {
        self.row.clone()
    }
}
