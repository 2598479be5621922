//! Panel models, and what is asked of their seasonal intercepts.

mod cluster;
mod intercepts;
mod model;
mod patterns;
mod pooled;

use super::Native;
use super::models::spans_in_words;
use crate::base::words::counted;
use crate::data::Calendar;
use crate::methods::multivariate::panels::PanelModel;
use crate::render::document::Document;

pub const NATIVES: &[Native] = &[
    ("panel_individual", model::individual),
    ("panel_common", model::common),
    ("test common_pattern", patterns::common),
    ("test pattern", patterns::linear),
    ("common_pattern", pooled::adapter),
    ("cluster", cluster::adapter),
    ("scatter_intercepts", intercepts::scatter),
    ("sorted_intercepts", intercepts::sorted),
];

/// A longer table of members shows only its ends.
const MOST_ROWS: usize = 60;

/// What a later result says of the model that it came from.
struct Source {
    names: Vec<String>,
    calendar: Calendar,
    description: String,
    sample: String,
}

impl Source {
    fn of(model: &PanelModel) -> Self {
        let series = model.members.iter().map(|member| &member.series);
        Self {
            names: series.clone().map(|y| y.name().into()).collect(),
            calendar: model.members[0].series.calendar(),
            description: model.description(),
            sample: format!(
                "{}, {}; {}",
                counted(model.members.len(), "member"),
                spans_in_words(series),
                counted(model.rows(), "row")
            ),
        }
    }

    fn report(&self, title: &str) -> Document {
        Document::titled(title).fact("Model", &self.description).fact("Sample", &self.sample)
    }
}
