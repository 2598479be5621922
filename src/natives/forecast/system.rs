//! `forecast` for a model of several series.

use crate::base::error::Result;
use crate::data::{Panel, Series};
use crate::methods::forecast::Forecast;
use crate::render::document::Document;
use crate::render::figure::Figure;
use crate::value::{Fields, Members, Outcome, Summary, Value, fields};

pub struct SystemForecast(pub Vec<Forecast>);

impl SystemForecast {
    fn panel(&self, part: impl Fn(&Forecast) -> Result<Series>) -> Result<Panel> {
        Panel::new(
            self.0
                .iter()
                .map(|forecast| Ok(part(forecast)?.renamed(forecast.history.name())))
                .collect::<Result<_>>()?,
        )
    }

    pub fn members(&self) -> Members {
        self.0
            .iter()
            .map(|forecast| (forecast.history.name().into(), Ok(Value::from(forecast.clone()))))
            .collect()
    }
}

impl Outcome for SystemForecast {
    fn type_name(&self) -> &'static str {
        "SystemForecast"
    }

    fn fields(&self) -> Fields<'_> {
        let level = self.0[0].level;
        fields![
            mean: self.panel(Forecast::mean),
            se: self.panel(Forecast::se),
            lower: self.panel(|forecast| forecast.bound(level, -1.0)),
            upper: self.panel(|forecast| forecast.bound(level, 1.0)),
            median: self.panel(Forecast::median),
            level: level,
            each: self.members(),
        ]
    }

    fn document(&self) -> Document {
        Document(self.0.iter().flat_map(|forecast| forecast.document().0).collect())
    }

    fn summary(&self) -> Summary {
        self.0[0].summary()
    }

    fn figure(&self) -> Result<Figure> {
        let chart = |forecast: &Forecast| {
            forecast.figure().map(|mut figure| figure.charts.remove(0).titled(figure.title))
        };
        Ok(Figure {
            title: String::new(),
            name: "forecasts".into(),
            charts: self.0.iter().map(chart).collect::<Result<_>>()?,
        })
    }
}
