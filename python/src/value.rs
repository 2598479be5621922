//! Values, as plain Python objects and bytes.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use sezon::session::{self, Contents, Period, Series};

use crate::exception;

const NUMBER_BYTES: usize = size_of::<f64>();

/// The year, the season, the frequency if it is known, the year, month and day if it is a day, and the season in
/// which the year starts.
type Date = (i64, usize, Option<usize>, Option<(i16, i8, i8)>, usize);

fn date_of(period: Period) -> Date {
    (period.year(), period.season(), period.frequency(), period.day(), period.year_starts())
}

fn period_of((year, season, frequency, day, _): Date) -> PyResult<Period> {
    match (day, frequency) {
        (Some((year, month, day)), _) => Period::on_day(year, month, day).map_err(exception),
        (None, Some(frequency)) => {
            Period::new(year.try_into()?, season, frequency).map_err(exception)
        }
        (None, None) => Err(PyValueError::new_err("a season needs its frequency")),
    }
}

/// The name, the first date and the values.
fn parts_of<'py>(py: Python<'py>, y: &Series) -> (String, Date, Bound<'py, PyBytes>) {
    let bytes: Vec<u8> = y.values().iter().flat_map(|value| value.to_ne_bytes()).collect();
    (y.name().into(), date_of(y.start()), PyBytes::new(py, &bytes))
}

#[pyclass(frozen, module = "sezon._native")]
pub struct Value(pub session::Value);

#[derive(FromPyObject)]
enum Scalar {
    Bool(bool),
    Int(i64),
    Number(f64),
    Text(String),
}

#[pymethods]
impl Value {
    #[staticmethod]
    fn scalar(scalar: Scalar) -> Self {
        Self(match scalar {
            Scalar::Bool(truth) => truth.into(),
            Scalar::Int(int) => int.into(),
            Scalar::Number(number) => number.into(),
            Scalar::Text(text) => text.as_str().into(),
        })
    }

    #[staticmethod]
    fn period(date: Date) -> PyResult<Self> {
        Ok(Self(period_of(date)?.into()))
    }

    #[staticmethod]
    fn list_of(items: Vec<PyRef<Self>>) -> PyResult<Self> {
        session::Value::list(items.iter().map(|item| item.0.clone())).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn record(fields: Vec<(String, PyRef<Self>)>) -> PyResult<Self> {
        let fields = fields.into_iter().map(|(name, value)| (name, value.0.clone()));
        session::Value::record(fields).map(Self).map_err(exception)
    }

    /// `values` has equally many numbers for each of the `names`, one series after another.
    #[staticmethod]
    fn dated(names: Vec<String>, values: &[u8], start: Date, is_panel: bool) -> PyResult<Self> {
        let (_, _, frequency, _, year_starts) = start;
        let frequency = frequency.unwrap_or(0);
        let start = period_of(start)?;
        let numbers = values.as_chunks::<NUMBER_BYTES>().0;
        let length = (numbers.len() / names.len().max(1)).max(1);
        let series = |(name, column): (&String, &[[u8; NUMBER_BYTES]])| {
            let values: Vec<f64> = column.iter().copied().map(f64::from_ne_bytes).collect();
            Series::starting(name, start, frequency, &values)?.with_year_starting_in(year_starts)
        };
        let members: Result<Vec<Series>, _> =
            names.iter().zip(numbers.chunks(length)).map(series).collect();
        match members.map_err(exception)? {
            members if !is_panel && members.len() == 1 => Ok(Self(members[0].clone().into())),
            members => session::Value::panel(members).map(Self).map_err(exception),
        }
    }

    #[getter]
    fn type_name(&self) -> &str {
        self.0.type_name()
    }

    /// What it holds depends on `type_name`. A member that failed holds its exception.
    fn contents<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.0.contents().map_err(exception)? {
            Contents::Int(int) => int.into_bound_py_any(py),
            Contents::Number(number) => number.into_bound_py_any(py),
            Contents::Bool(truth) => truth.into_bound_py_any(py),
            Contents::Text(text) => text.into_bound_py_any(py),
            Contents::Period(period) => date_of(period).into_bound_py_any(py),
            Contents::Matrix(rows) => rows.into_bound_py_any(py),
            Contents::List(items) => {
                Vec::from_iter(items.into_iter().map(Self)).into_bound_py_any(py)
            }
            Contents::Record(fields) => {
                Vec::from_iter(fields.into_iter().map(|(name, value)| (name, Self(value))))
                    .into_bound_py_any(py)
            }
            Contents::Series(y) => parts_of(py, &y).into_bound_py_any(py),
            Contents::Panel(members) => {
                Vec::from_iter(members.iter().map(|y| parts_of(py, y))).into_bound_py_any(py)
            }
            Contents::ByMember(members) => {
                let row = |(name, result): (String, Result<_, _>)| match result {
                    Ok(value) => (name, Self(value)).into_bound_py_any(py),
                    Err(error) => (name, exception(error).into_value(py)).into_bound_py_any(py),
                };
                members.into_iter().map(row).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
            }
            _ => Ok(py.None().into_bound(py)),
        }
    }

    fn field(&self, py: Python, name: &str) -> PyResult<Self> {
        py.detach(|| self.0.field(name)).map(Self).map_err(exception)
    }

    fn report(&self, py: Python) -> PyResult<Report> {
        py.detach(|| self.0.report()).map(Report).map_err(exception)
    }

    fn json(&self) -> PyResult<String> {
        self.0.json().map_err(exception)
    }
}

#[pyclass(frozen, module = "sezon._native")]
pub struct Report(pub session::Report);

#[pymethods]
impl Report {
    fn text(&self) -> String {
        self.0.text()
    }

    fn markdown(&self) -> String {
        self.0.markdown()
    }

    fn html(&self) -> String {
        self.0.html()
    }

    fn latex(&self) -> String {
        self.0.latex()
    }

    fn plot(&self) -> Option<&str> {
        self.0.plot()
    }
}
