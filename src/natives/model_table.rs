//! `table`: models side by side, as journals set them.

use std::collections::HashMap;

use super::models::model_of;
use super::{Arguments, Native};
use crate::base::error::{Result, bail};
use crate::base::words::{counted, joined};
use crate::methods::core::estimates::Estimation;
use crate::methods::core::stat::Criterion;
use crate::methods::models::regress::{RegressionOptions, StandardErrors};
use crate::methods::models::state_space::ComponentOptions;
use crate::methods::models::treated::Treated;
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub const NATIVES: &[Native] = &[("table", adapter)];

struct Column {
    heading: String,
    description: String,
    estimation: Estimation,
    r_squared: Option<f64>,
    /// The estimation has the marginal likelihood of a state-space model.
    is_marginal: bool,
}

struct ModelTable {
    columns: Vec<Column>,
    coefficients: Vec<String>,
    /// The value, the standard error and the p-value of each coefficient in each model.
    entries: [Matrix; 3],
    decimals: usize,
}

fn adapter(args: &Arguments) -> Result<Value> {
    let mut models: Vec<(Option<&str>, Value)> = Vec::new();
    for value in args.subject::<&[Value]>()? {
        match value {
            Value::List(items) => models.extend(items.iter().map(|item| (None, item.clone()))),
            Value::ByMember(members) => members.names().into_iter().try_for_each(|name| {
                members.get(name).map(|model| models.push((Some(name), model)))
            })?,
            model => models.push((None, model.clone())),
        }
    }
    let names: Vec<&str> = args.get("names")?;
    if models.is_empty() || ![0, models.len()].contains(&names.len()) {
        bail!(
            "the table has {} and {}", counted(models.len(), "model"), counted(names.len(), "name");
            "give at least one model, and one name for each or none"
        );
    }
    let column = |(k, (member, value)): (usize, &(Option<&str>, Value))| {
        let model = model_of(value)?;
        let regression =
            value.get::<&Treated<RegressionOptions>>().ok().map(|treated| &treated.inner);
        let errors = match regression.map(|regression| regression.standard_errors) {
            Some(StandardErrors::White) => ", White standard errors",
            Some(StandardErrors::Hac(_)) => ", Newey–West standard errors",
            _ => "",
        };
        let state_space = value.get::<&Treated<ComponentOptions>>().ok();
        let mut estimation = model.estimation().clone();
        estimation.loglik += state_space.map_or(0.0, |model| model.inner.marginal_correction);
        Ok(Column {
            is_marginal: state_space.is_some(),
            heading: names
                .get(k)
                .or(member.as_ref())
                .map_or(format!("({})", k + 1), |name| name.to_string()),
            description: format!(
                "{}, {}{errors}",
                model.estimation().series.label(),
                model.description()
            ),
            estimation,
            r_squared: regression.map(|regression| regression.r_squared),
        })
    };
    let columns = models.iter().enumerate().map(column).collect::<Result<Vec<_>>>()?;
    Ok(ModelTable::new(columns, args.count("decimals", 0..=12)?).into())
}

impl ModelTable {
    fn new(columns: Vec<Column>, decimals: usize) -> Self {
        let mut all: Vec<_> =
            columns.iter().flat_map(|column| &column.estimation.estimates).collect();
        // Intercepts and trends go last.
        all.sort_by_key(|estimate| {
            estimate.name.starts_with("intercept") || estimate.name.starts_with("trend")
        });
        let mut rows = HashMap::new();
        let mut coefficients = Vec::new();
        for estimate in all {
            rows.entry(&estimate.name).or_insert_with(|| {
                coefficients.push(estimate.name.clone());
                coefficients.len() - 1
            });
        }
        let mut entries =
            [(); 3].map(|()| Matrix::from_element(coefficients.len(), columns.len(), f64::NAN));
        for (k, Column { estimation, .. }) in columns.iter().enumerate() {
            for estimate in &estimation.estimates {
                for (matrix, entry) in entries.iter_mut().zip([
                    estimate.value,
                    estimate.se,
                    estimation.p_value(estimate),
                ]) {
                    matrix[(rows[&estimate.name], k)] = entry;
                }
            }
        }
        Self { columns, coefficients, entries, decimals }
    }

    /// A number that would round to zero keeps two digits.
    fn number(&self, value: f64) -> String {
        if value != 0.0 && value.abs() < 10f64.powi(-(self.decimals as i32)) {
            significant(value, 2)
        } else {
            fixed(value, self.decimals)
        }
    }
}

impl Outcome for ModelTable {
    fn type_name(&self) -> &'static str {
        "ModelTable"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            names: Value::list(self.columns.iter().map(|column| column.heading.as_str())),
            coefficient_names: self.coefficients.clone(),
            coefficients: self.entries[0].clone(),
            se: self.entries[1].clone(),
            p_values: self.entries[2].clone(),
        ]
    }

    fn document(&self) -> Document {
        let mut table = Table::new(
            [""].into_iter().chain(self.columns.iter().map(|column| column.heading.as_str())),
        );
        for (row, name) in self.coefficients.iter().enumerate() {
            let [values, errors, p_values] = self.entries.each_ref().map(|matrix| matrix.row(row));
            let stars = |p: f64| {
                "*".repeat([0.1, 0.05, 0.01].into_iter().filter(|&level| p < level).count())
            };
            table.row(
                name,
                values
                    .iter()
                    .zip(&p_values)
                    .map(|(&value, &p)| Cell::Number(self.number(value) + &stars(p))),
            );
            table.row(
                "",
                errors.iter().map(|&se| {
                    if se > 0.0 {
                        Cell::Number(format!("({})", self.number(se)))
                    } else {
                        Cell::blank()
                    }
                }),
            );
        }
        let mut add = |name: &str, entry: &dyn Fn(&Column) -> String| {
            table.row(name, self.columns.iter().map(|column| Cell::Number(entry(column))))
        };
        add("observations", &|column| column.estimation.nobs().to_string());
        if self.columns.iter().any(|column| column.r_squared.is_some()) {
            add("R²", &|column| fixed(column.r_squared.unwrap_or(f64::NAN), 3));
        }
        add("log-likelihood", &|column| fixed(column.estimation.loglik, 2));
        for criterion in [Criterion::Aic, Criterion::Bic] {
            add(criterion.name(), &|column| fixed(column.estimation.criterion(criterion), 2));
        }
        let models = joined(
            self.columns
                .iter()
                .map(|column| format!("{}: {}.", column.heading, column.description)),
            " ",
        );
        let sample = |column: &Column| {
            (column.estimation.residuals.indices(), column.estimation.series.label().to_string())
        };
        let caution = match self
            .columns
            .iter()
            .all(|column| sample(column) == sample(&self.columns[0]))
        {
            _ if self
                .columns
                .iter()
                .any(|column| column.is_marginal != self.columns[0].is_marginal) =>
            {
                " The state-space models have a marginal likelihood, whose criteria cannot be \
                 compared with the others'."
            }
            true if self.columns[0].is_marginal => {
                " The likelihoods are marginal, so that they can be compared."
            }
            true => "",
            false => {
                " The models describe different observations, so their criteria cannot be compared."
            }
        };
        Document::default().table(table).paragraph(format!(
            "Standard errors are in brackets; * p < 0.1, ** p < 0.05, *** p < 0.01. \
             {models}{caution}"
        ))
    }

    fn summary(&self) -> Summary {
        Summary::new("").cell("models", Cell::count(self.columns.len()))
    }
}
