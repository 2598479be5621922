//! The plot of an adjustment.

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::automatic::adjustment::Adjustment;
use crate::methods::core::pattern::season_values;
use crate::numeric::summary::mean;
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, dated};

/// With more seasons than this their factors would be a tangle.
const MOST_SEASONS_DRAWN: usize = 12;

/// Each season's factors through the years stand side by side, over a line at their mean.
fn factors_by_season(seasonal: &Series) -> Chart {
    /// The share of a season's width that its years take up.
    const WIDTH: f64 = 0.8;
    let mut chart = Chart::new(Axis::Categories(seasonal.calendar().season_names()))
        .titled(format!("Each season from {} to {}", seasonal.first(), seasonal.last()));
    for season in 0..seasonal.frequency() {
        let values = season_values(seasonal, season);
        let place =
            |year: usize| season as f64 + WIDTH * (year as f64 / (values.len() - 1) as f64 - 0.5);
        let level = [0, values.len() - 1].map(|year| (place(year), mean(&values)));
        chart = chart.draw(Mark::Line(level.to_vec()), Ink::Muted).draw(
            Mark::Line(
                values.iter().enumerate().map(|(year, &value)| (place(year), value)).collect(),
            ),
            Ink::MAIN,
        );
    }
    chart
}

impl Adjustment {
    pub(super) fn plot(&self) -> Result<Figure> {
        let y = self.series();
        let parts = &self.components;
        let adjusted = self.adjusted_series()?;
        let mut overview = Chart::new(Axis::Time(y.calendar()))
            .draw_named("observed", Mark::of_series(y), Ink::Muted)
            .draw_named("adjusted", Mark::of_series(&adjusted), Ink::Distinct(0, 3))
            .draw_named(
                "trend",
                Mark::of_series(&self.in_units_of_data("trend", &parts.trend)?),
                Ink::Distinct(1, 3),
            );
        if !self.filled.is_empty() {
            let filled = dated(&adjusted)
                .into_iter()
                .zip(y.values())
                .filter(|(_, observed)| observed.is_nan());
            overview = overview.draw_named(
                "filled",
                Mark::Dots(filled.map(|(point, _)| point).collect()),
                Ink::Distinct(2, 3),
            );
        }
        let mut charts = vec![overview];
        for (title, values) in [
            ("Seasonal", &parts.seasonal),
            ("Calendar", &parts.calendar),
            ("Irregular", &parts.irregular),
        ] {
            if values.iter().any(|&value| value != 0.0) {
                let neutral = Mark::Horizontal(self.transform().undo(0.0));
                charts.push(
                    Chart::of_series(&self.in_units_of_data(title, values)?)
                        .titled(title)
                        .draw(neutral, Ink::Guide),
                );
            }
        }
        if self.before.is_found && y.frequency() <= MOST_SEASONS_DRAWN {
            charts.push(factors_by_season(&self.in_units_of_data("seasonal", &parts.seasonal)?));
        }
        Ok(Figure {
            title: format!("Seasonal adjustment of {}", y.label()),
            name: format!("{} adjustment", y.name()),
            charts,
        })
    }
}
