//! `combine`.

use super::ensemble::paths_chart;
use crate::base::error::Result;
use crate::base::words::counted;
use crate::methods::automatic::ensemble::forecast_medians;
use crate::methods::core::model::Forecaster;
use crate::methods::forecast::Combination;
use crate::natives::Arguments;
use crate::natives::models::all_forecasters;
use crate::render::document::{Cell, Document};
use crate::render::figure::Figure;
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn adapter(args: &Arguments) -> Result<Value> {
    Ok(Combination::new(&all_forecasters(args)?, args.choice("method")?)?.into())
}

impl Combination {
    fn title(&self) -> String {
        format!("Combination of forecasts of {}", self.series().label())
    }
}

impl Outcome for Combination {
    fn type_name(&self) -> &'static str {
        "Combination"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            members: Value::list(self.members.iter().map(|member| member.description())),
            method: self.average_in_words(),
        ]
    }

    fn document(&self) -> Document {
        let mut report = Document::titled(self.title()).fact("Data", self.series().span());
        for (number, member) in (1..).zip(&self.members) {
            report = report.fact(&format!("Member {number}"), member.description());
        }
        report.conclusion(format!(
            "Each forecast is the {} of {}. Use it in `forecast` and `compare` like any model.",
            self.average_in_words(),
            counted(self.members.len(), "forecast")
        ))
    }

    fn summary(&self) -> Summary {
        Summary::new("Combinations")
            .cell("members", Cell::count(self.members.len()))
            .cell("method", Cell::text(self.average_in_words()))
    }

    fn figure(&self) -> Result<Figure> {
        let y = self.series();
        let numbered = (1..).zip(&self.members);
        let paths = numbered.map(|(number, member)| {
            Ok((format!("member {number}"), forecast_medians(&**member, y)?))
        });
        let chart = paths_chart(self, paths.collect::<Result<_>>()?)?;
        Ok(Figure::single(self.title(), format!("{} combination", y.name()), chart))
    }

    fn as_forecaster(&self) -> Option<&dyn Forecaster> {
        Some(self)
    }
}
