//! The probabilities of the kinds, and each season's effect over the years.

use super::Weighed;
use crate::methods::automatic::kinds::{Course, Kind};
use crate::methods::core::prediction::USUAL_SCORE;
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, Point, numbered};

/// With more seasons, only the first and the latest pattern are drawn.
const MOST_SEASONS_WITH_COURSES: usize = 13;
/// The share of its season's place on the axis that a course takes.
const WIDTH: f64 = 0.8;

impl Weighed {
    pub(super) fn plot(&self) -> Figure {
        let y = self.series();
        let percents =
            self.classified.weighing.probabilities.map(|probability| 100.0 * probability);
        let probabilities =
            Chart::new(Axis::Categories(Kind::ALL.map(|kind| kind.name().into()).into()))
                .titled("Probability of each kind, in percent")
                .reaching(0.0, 100.0)
                .draw(Mark::Stems(numbered(0, percents)), Ink::MAIN);
        let pattern = (!self.courses.is_empty()).then(|| self.pattern_chart());
        Figure {
            title: format!("Seasonality of {}", y.label()),
            name: format!("{} seasonality", y.name()),
            charts: [probabilities].into_iter().chain(pattern).collect(),
        }
    }

    /// The point of a season in one year, so many standard errors from its estimate.
    fn point(&self, course: &Course, year: usize, place: f64, errors: f64) -> Point {
        (place, self.shown(course.effects[year] + errors * course.standard_errors[year]))
    }

    fn pattern_chart(&self) -> Chart {
        let calendar = self.series().calendar();
        let chart = Chart::new(Axis::Categories(calendar.season_names()))
            .measuring(if self.is_relative() { "percent" } else { "" })
            .draw(Mark::Horizontal(0.0), Ink::Guide);
        if self.courses.len() > MOST_SEASONS_WITH_COURSES {
            return self.with_first_and_latest(chart);
        }
        let title = format!(
            "Each season's effect from the first {} to the last, with 95% bands",
            calendar.cycle_name()
        );
        self.courses.iter().fold(chart.titled(title), |chart, course| {
            let years = course.effects.len();
            let place = |year: usize| {
                self.season_of(course) as f64 + WIDTH * (year as f64 / (years - 1) as f64 - 0.5)
            };
            let line = |errors: f64| {
                (0..years).map(|year| self.point(course, year, place(year), errors)).collect()
            };
            chart
                .draw(Mark::Band(line(-USUAL_SCORE), line(USUAL_SCORE)), Ink::Faint)
                .draw(Mark::Line(line(0.0)), Ink::MAIN)
        })
    }

    fn with_first_and_latest(&self, chart: Chart) -> Chart {
        let line = |is_latest: bool, errors: f64| {
            let point = |course: &Course| {
                let year = if is_latest { course.effects.len() - 1 } else { 0 };
                self.point(course, year, self.season_of(course) as f64, errors)
            };
            let mut points: Vec<Point> = self.courses.iter().map(point).collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            points
        };
        chart
            .titled("Each season's effect, with a 95% band for the latest")
            .draw(Mark::Band(line(true, -USUAL_SCORE), line(true, USUAL_SCORE)), Ink::Faint)
            .draw_named("first", Mark::Line(line(false, 0.0)), Ink::Muted)
            .draw_named("latest", Mark::Line(line(true, 0.0)), Ink::MAIN)
    }
}
