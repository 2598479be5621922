//! The report of `seasonal_naive`.

use crate::base::error::Result;
use crate::methods::core::transform::Transform;
use crate::methods::models::seasonal_naive::SeasonalNaive;
use crate::natives::models::{fit_in_words, sample_in_words, with_fit_cells};
use crate::natives::residuals::residual_charts;
use crate::natives::treated::ModelReport;
use crate::render::document::Document;
use crate::render::figure::Figure;
use crate::render::number::significant;
use crate::value::{Fields, Summary, fields};

impl SeasonalNaive {
    fn title(&self) -> String {
        format!("Seasonal naive model of {}", self.estimation.series.label())
    }
}

impl ModelReport for SeasonalNaive {
    fn type_name(&self) -> &'static str {
        "SeasonalNaive"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        fields![sigma: self.sigma]
    }

    fn document(&self) -> Document {
        Document::titled(self.title())
            .fact("Sample", sample_in_words(&self.estimation))
            .fact("Shocks", format!("standard deviation {}", significant(self.sigma, 4)))
            .fact("Fit", fit_in_words(&self.estimation))
            .conclusion(
                "Each season repeats its last value. A useful model should beat this in `compare`.",
            )
    }

    fn summary(&self) -> Summary {
        with_fit_cells(Summary::new("Seasonal naive models"), &self.estimation)
    }

    fn figure(&self, _: Transform) -> Result<Figure> {
        Ok(Figure {
            title: self.title(),
            name: format!("{} seasonal naive", self.estimation.series.name()),
            charts: residual_charts(&self.estimation.residuals),
        })
    }
}
