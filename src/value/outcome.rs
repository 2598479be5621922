//! What a model, test or other named result must be able to do.

use std::any::Any;

use super::Value;
use crate::base::error::{Error, Result};
use crate::methods::core::model::{Forecaster, Model};
use crate::methods::multivariate::systems::SystemModel;
use crate::render::document::{Cell, Document};
use crate::render::figure::Figure;
use crate::render::number::PValue;

/// Each field's name and a way to compute it, in the order of the type's declaration.
pub type Fields<'a> = Vec<(&'a str, Box<dyn Fn() -> Value + 'a>)>;

/// Builds [`Fields`] from `name: value` pairs, after any lists of fields given as `..fields`.
macro_rules! fields {
    ($(..$earlier:expr,)* $($name:ident: $value:expr),* $(,)?) => {{
        let mut all: $crate::value::Fields = Vec::new();
        $(all.extend($earlier);)*
        all.append(&mut vec![$((
            stringify!($name),
            Box::new(move || $crate::value::Value::from($value)) as Box<dyn Fn() -> _>,
        )),*]);
        all
    }};
}
pub(crate) use fields;

/// A result as one row of a table of several.
#[derive(Clone, Default)]
pub struct Summary {
    /// Heads the whole table.
    pub title: String,
    pub cells: Vec<(String, Cell)>,
    /// Stands below the table.
    pub note: String,
    /// The row is marked in the table.
    pub has_cautions: bool,
}

impl Summary {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn cell(mut self, heading: impl Into<String>, cell: Cell) -> Self {
        self.cells.push((heading.into(), cell));
        self
    }

    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }
}

pub trait Outcome: Any + Send + Sync {
    /// As declared in the standard library.
    fn type_name(&self) -> &str;
    fn fields(&self) -> Fields<'_>;
    fn document(&self) -> Document;
    fn summary(&self) -> Summary;

    /// For a test with one decisive p-value, as a report shows it.
    fn shown_p(&self) -> Option<PValue> {
        None
    }

    /// For types that are declared `Plottable`.
    fn figure(&self) -> Result<Figure> {
        Err(Error::internal(format!("{} has no plot", self.type_name())))
    }

    /// For types that are declared a `Forecaster`.
    fn as_forecaster(&self) -> Option<&dyn Forecaster> {
        None
    }

    /// For types that are declared a `SystemModel`.
    fn as_system(&self) -> Option<&dyn SystemModel> {
        None
    }

    /// For types that are declared a `Model`.
    fn as_model(&self) -> Option<&dyn Model> {
        self.as_forecaster()?.as_model()
    }
}
