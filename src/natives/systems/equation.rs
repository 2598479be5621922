//! `equation`: one series of a system as a forecaster.

use crate::base::error::{Error, Result, bail};
use crate::base::words::suggestion;
use crate::data::Series;
use crate::methods::core::model::Forecaster;
use crate::methods::multivariate::systems::SystemEquation;
use crate::natives::Arguments;
use crate::natives::models::{report_on_fit, system_of};
use crate::natives::residuals::residual_charts;
use crate::render::document::{Cell, Document};
use crate::render::figure::Figure;
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn adapter(args: &Arguments) -> Result<Value> {
    let system =
        system_of(&args.values[0]).ok_or_else(|| Error::internal("a system was expected"))?;
    let names: Vec<&str> = system.series().iter().map(Series::name).collect();
    let member = match args.get::<&str>("member") {
        Err(_) => args.count("member", 1..=names.len())? - 1,
        Ok(name) => match names.iter().position(|known| *known == name) {
            Some(member) => member,
            None => {
                bail!("the model has no series `{name}`"; "{}", suggestion(name, "series", &names))
            }
        },
    };
    Ok(SystemEquation { system: system.shared(), member }.into())
}

impl SystemEquation {
    fn residuals(&self) -> &Series {
        &self.system.residuals()[self.member]
    }
}

impl Outcome for SystemEquation {
    fn type_name(&self) -> &'static str {
        "SystemEquation"
    }

    fn fields(&self) -> Fields<'_> {
        fields![member: self.series().name(), residuals: self.residuals().clone()]
    }

    fn document(&self) -> Document {
        report_on_fit("The equation", &self.system.equation(self.member), &self.description())
            .conclusion(
                "`forecast`, `compare` and `combine` take it. The other series are forecast \
                 along with it.",
            )
    }

    fn summary(&self) -> Summary {
        Summary::new("Equations")
            .cell("series", Cell::text(self.series().name()))
            .cell("n", Cell::count(self.residuals().len()))
    }

    fn figure(&self) -> Result<Figure> {
        let y = self.series();
        Ok(Figure {
            title: format!("The equation of {}", y.label()),
            name: format!("{} equation", y.name()),
            charts: residual_charts(self.residuals()),
        })
    }

    fn as_forecaster(&self) -> Option<&dyn Forecaster> {
        Some(self)
    }
}
