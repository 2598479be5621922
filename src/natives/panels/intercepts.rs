//! `scatter_intercepts` and `sorted_intercepts`: Figures 10 to 14 of Franses and Kunst.

use super::Source;
use super::model::intercepts_table;
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::methods::multivariate::panels::PanelModel;
use crate::natives::Arguments;
use crate::numeric::Matrix;
use crate::numeric::dense::{dot, sum_of_squares};
use crate::numeric::summary::{position_of_least, standardised};
use crate::render::document::{Cell, Document};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::fixed;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// With more seasons than this, only two get a colour.
const MOST_COLOURS: usize = 6;

struct Intercepts {
    source: Source,
    /// A row for each of the source's names.
    values: Matrix,
    /// The chosen season, and the one that it is set against.
    seasons: [usize; 2],
    is_sorted: bool,
}

impl Intercepts {
    /// By default the season in which the members differ most, and the next.
    fn new(args: &Arguments, first: Option<i64>, second: Option<i64>) -> Result<Self> {
        let model: &PanelModel = args.subject()?;
        let values = model.by_member(|member| member.equation.intercepts.clone());
        let count = values.ncols();
        let checked = |season: i64| match usize::try_from(season) {
            Ok(season) if (1..=count).contains(&season) => Ok(season - 1),
            _ => bail!("there is no season {season}"; "they are numbered from 1 to {count}"),
        };
        let first = first.map_or_else(
            || Ok(position_of_least(values.column_iter().map(|season| -season.variance()))),
            checked,
        )?;
        let seasons = [first, second.map_or(Ok((first + 1) % count), checked)?];
        Ok(Self { source: Source::of(model), values, seasons, is_sorted: false })
    }

    fn names(&self) -> [String; 2] {
        self.seasons.map(|season| self.source.calendar.season_name(season))
    }

    /// Across members; NaN if a season's intercepts are all alike.
    fn correlation(&self) -> f64 {
        let [a, b] = self.seasons.map(|season| standardised(self.values.column(season).as_slice()));
        dot(&a, &b) / (sum_of_squares(&a) * sum_of_squares(&b)).sqrt()
    }

    fn title(&self) -> String {
        let [first, second] = self.names();
        if self.is_sorted {
            format!("Seasonal intercepts, sorted by {first}")
        } else {
            format!("Intercepts of {second} against those of {first}")
        }
    }

    fn sorted_chart(&self) -> Chart {
        let count = self.values.ncols();
        let dots = |season: usize| {
            Mark::Dots(
                (0..self.values.nrows()).map(|k| (self.values[(k, season)], -(k as f64))).collect(),
            )
        };
        let mut chart = Chart::new(Axis::Numbers("intercept".into()))
            .with_rows(self.source.names.clone())
            .draw(Mark::Vertical(0.0), Ink::Guide);
        let coloured: Vec<usize> =
            if count <= MOST_COLOURS { (0..count).collect() } else { self.seasons.to_vec() };
        for (number, season) in (0..count).filter(|season| !coloured.contains(season)).enumerate() {
            chart = if number == 0 {
                chart.draw_named("other seasons", dots(season), Ink::Muted)
            } else {
                chart.draw(dots(season), Ink::Muted)
            };
        }
        let line = (0..self.values.nrows())
            .map(|k| (self.values[(k, self.seasons[0])], -(k as f64)))
            .collect();
        let colour = coloured.iter().position(|&season| season == self.seasons[0]).unwrap_or(0);
        (chart.draw(Mark::Line(line), Ink::Distinct(colour, coloured.len()))).draw_lines(
            coloured
                .into_iter()
                .map(|season| (self.source.calendar.season_name(season), dots(season)))
                .collect(),
        )
    }
}

pub fn scatter(args: &Arguments) -> Result<Value> {
    match args.get::<Option<Vec<i64>>>("seasons")?.as_deref() {
        None => Intercepts::new(args, None, None),
        Some(&[first, second]) => Intercepts::new(args, Some(first), Some(second)),
        Some(_) => bail!(
            "`seasons` must name two seasons";
            [Advice::option("seasons", "write, say, `seasons [3, 4]`")]
        ),
    }
    .map(Value::from)
}

pub fn sorted(args: &Arguments) -> Result<Value> {
    let mut all = Intercepts::new(args, args.get("season")?, None)?;
    let mut order = Vec::from_iter(0..all.values.nrows());
    let season = all.seasons[0];
    order.sort_by(|&a, &b| all.values[(a, season)].total_cmp(&all.values[(b, season)]));
    all.source.names = order.iter().map(|&k| all.source.names[k].clone()).collect();
    Ok(Intercepts { values: all.values.select_rows(&order), is_sorted: true, ..all }.into())
}

impl Outcome for Intercepts {
    fn type_name(&self) -> &'static str {
        "Intercepts"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            members: self.source.names.clone(),
            intercepts: self.values.clone(),
            seasons: self.seasons.map(|season| season + 1).to_vec(),
            correlation: self.correlation(),
        ]
    }

    fn document(&self) -> Document {
        let names = &self.source.names;
        let [first, second] = self.names();
        let table = match self.is_sorted {
            true => intercepts_table("", names, self.source.calendar.season_names(), &self.values),
            false => intercepts_table(
                "",
                names,
                self.names().to_vec(),
                &self.values.select_columns(&self.seasons),
            ),
        };
        let finding = match self.correlation() {
            r if r.is_nan() => format!("The members do not differ in {first} or in {second}."),
            r if r < -0.5 => format!(
                "The correlation across members is {}: those that are weak in {first} make up \
                 for it in {second}.",
                fixed(r, 2)
            ),
            r => format!(
                "The correlation across members of the intercepts of {first} and {second} is {}.",
                fixed(r, 2)
            ),
        };
        self.source
            .report(&self.title())
            .table(crate::render::document::Table { caption: None, ..table })
            .conclusion(finding)
    }

    fn summary(&self) -> Summary {
        Summary::new("Intercepts")
            .cell("seasons", Cell::text(self.names().join(", ")))
            .cell("correlation", Cell::ratio(self.correlation()))
    }

    fn figure(&self) -> Result<Figure> {
        if self.is_sorted {
            return Ok(Figure::single(self.title(), "sorted intercepts", self.sorted_chart()));
        }
        let [x, y] = self.seasons;
        let [first, second] = self.names();
        let points = self
            .source
            .names
            .iter()
            .enumerate()
            .map(|(k, name)| ((self.values[(k, x)], self.values[(k, y)]), name.clone()));
        let chart = (Chart::new(Axis::Numbers(first)).measuring(second))
            .draw(Mark::Horizontal(0.0), Ink::Guide)
            .draw(Mark::Vertical(0.0), Ink::Guide)
            .draw(Mark::Named(points.collect()), Ink::MAIN);
        Ok(Figure::single(self.title(), "intercepts", chart))
    }
}
