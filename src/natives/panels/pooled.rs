//! `common_pattern`.

use super::{MOST_ROWS, Source};
use crate::base::error::Result;
use crate::methods::core::prediction::USUAL_SCORE;
use crate::methods::multivariate::panels::{Member, PanelModel, PooledPattern, pooled_pattern};
use crate::natives::Arguments;
use crate::numeric::summary::position_of_least;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::significant;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// The own patterns of so many members are drawn behind the common one.
const MOST_DRAWN: usize = 100;

struct CommonPattern {
    source: Source,
    pooled: PooledPattern,
    own_patterns: Vec<Vec<f64>>,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let model: &PanelModel = args.subject()?;
    let own_patterns = model.members.iter().take(MOST_DRAWN).map(Member::pattern).collect();
    Ok(CommonPattern {
        source: Source::of(model),
        pooled: pooled_pattern(model, args.engine())?,
        own_patterns,
    }
    .into())
}

impl CommonPattern {
    fn conclusion(&self) -> String {
        if self.pooled.pattern_se.iter().all(|&se| se == 0.0) {
            return "The members have unit roots at every seasonal frequency, which leaves no fixed \
                 pattern.".into();
        }
        let [highest, lowest] = [-1.0, 1.0].map(|sign| {
            self.source.calendar.season_name(position_of_least(
                self.pooled.pattern().iter().map(|effect| sign * effect),
            ))
        });
        format!(
            "The intercept is highest in {highest} and lowest in {lowest}. The standard errors \
             take the pattern as common, and the members as independent with one variance; `test \
             common_pattern` tells whether it is common."
        )
    }
}

impl Outcome for CommonPattern {
    fn type_name(&self) -> &'static str {
        "CommonPattern"
    }

    fn fields(&self) -> Fields<'_> {
        let pooled = &self.pooled;
        fields![
            intercepts: pooled.intercepts.clone(),
            pattern: pooled.pattern(),
            pattern_se: pooled.pattern_se.clone(),
            theta: pooled.theta,
            sigma: pooled.sigma,
        ]
    }

    fn document(&self) -> Document {
        let pooled = &self.pooled;
        let pattern = self.pooled.pattern();
        let mut table = Table::new(["season", "intercept", "less their mean", "std. error"]);
        table.rows_or_ends(pattern.len(), MOST_ROWS, |season| {
            (
                self.source.calendar.season_name(season),
                [&pooled.intercepts, &pattern, &pooled.pattern_se]
                    .map(|by_season| Cell::value(by_season[season]))
                    .to_vec(),
            )
        });
        let theta = match pooled.theta {
            1.0 => "θ = 1, on its boundary: the members' mean growth does not differ".into(),
            theta => format!("θ = {}, where 1 is one mean growth for all", significant(theta, 4)),
        };
        self.source
            .report("The common seasonal pattern")
            .fact(
                "Method",
                format!("maximum likelihood, with each member's mean as a random effect; {theta}"),
            )
            .table(table)
            .conclusion(self.conclusion())
    }

    fn summary(&self) -> Summary {
        Summary::new("Common patterns")
            .cell("members", Cell::count(self.source.names.len()))
            .cell("θ", Cell::value(self.pooled.theta))
    }

    fn figure(&self) -> Result<Figure> {
        let chart = Chart::new(Axis::Categories(self.source.calendar.season_names()));
        let chart = self.own_patterns.iter().fold(chart, |chart, pattern| {
            chart.draw(Mark::Line(numbered(0, pattern.clone())), Ink::Muted)
        });
        let bars = numbered(0, self.pooled.pattern())
            .into_iter()
            .zip(self.pooled.pattern_se.iter().map(|se| USUAL_SCORE * se));
        let chart = chart.draw(Mark::ErrorBars(bars.collect()), Ink::MAIN);
        Ok(Figure::single(
            "The common pattern with 95% intervals, and the members' own",
            "common pattern",
            chart,
        ))
    }
}
