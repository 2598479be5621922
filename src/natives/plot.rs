//! `plot`: gathers its subjects into one figure and writes it.

use std::sync::Arc;

use super::choices::Arrangement;
use super::{Arguments, Native};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::words::some_of;
use crate::data::Series;
use crate::render::document::{Block, Cell, Document};
use crate::render::figure::{Axis, Chart, Figure, Mark};
use crate::render::svg;
use crate::value::{Fields, Members, Outcome, Summary, Value, fields};

pub const NATIVES: &[Native] = &[("plot", plot)];

const MOST_CHARTS: usize = 60;
const MOST_LINES: usize = 400;

pub struct File {
    pub path: String,
    /// The contents, if it is a plot.
    pub svg: Option<Arc<str>>,
    pub is_written: bool,
}

fn plot(args: &Arguments) -> Result<Value> {
    let mut series = Vec::new();
    let mut figures = Vec::new();
    for value in args.subject::<&[Value]>()? {
        match value {
            Value::Series(y) => series.push((**y).clone()),
            Value::Panel(panel) => series.extend_from_slice(panel.members()),
            Value::ByMember(members) => figures.push(of_members(members, args)?),
            outcome => figures.push(outcome.get::<&dyn Outcome>()?.figure()?),
        }
    }
    if !series.is_empty() {
        figures.insert(0, of_series(&series, args.choice("layout")?)?);
    }
    let mut figure = combined(figures);
    if figure.charts.len() > MOST_CHARTS {
        bail!(
            "this plot would have {} charts, past the limit of {MOST_CHARTS}", figure.charts.len();
            [
                Advice::plain("select members with `d[[\"a\", \"b\"]]`"),
                Advice::set("layout", "overlay")
                    .worded("draw series together with `layout overlay`"),
            ]
        );
    }
    if let Some(title) = args.get::<Option<&str>>("title")? {
        figure.title = title.to_string();
    }
    let svg = svg::render(&figure)?;
    let given = args.get::<Option<&str>>("to")?;
    let name = given.map_or_else(
        || args.host.unused_name(&format!("{} {}", args.job.unwrap_or(""), figure.name), "svg"),
        String::from,
    );
    let is_written = given.is_some() || !args.host.embeds_plots;
    let path = if is_written { args.write(&name, &["svg"], svg.as_bytes())? } else { name };
    Ok(File { path, svg: Some(svg.into()), is_written }.into())
}

fn combined(mut figures: Vec<Figure>) -> Figure {
    if figures.len() == 1 {
        return figures.remove(0);
    }
    let mut names: Vec<&str> = figures.iter().take(3).map(|figure| figure.name.as_str()).collect();
    names.dedup();
    let name = names.join(" ");
    let charts = figures.into_iter().flat_map(|Figure { title, charts, .. }| {
        charts
            .into_iter()
            .map(move |chart| if chart.title.is_empty() { chart.titled(&title) } else { chart })
    });
    Figure { title: String::new(), name, charts: charts.collect() }
}

/// The first chart of each member's own figure.
fn of_members(members: &Members, args: &Arguments) -> Result<Figure> {
    let mut charts = Vec::new();
    let mut title = String::new();
    for (name, value) in members.successes() {
        let outcome: &dyn Outcome = value.get()?;
        title = outcome.summary().title;
        charts.extend(outcome.figure()?.charts.into_iter().take(1).map(|chart| {
            match chart.title.as_str() {
                "" => chart.titled(name),
                subtitle => {
                    let title = format!("{name}: {subtitle}");
                    chart.titled(title)
                }
            }
        }));
    }
    let failed: Vec<&str> = members
        .rows
        .iter()
        .filter(|(_, result)| result.is_err())
        .map(|(name, _)| &**name)
        .collect();
    if charts.is_empty() {
        bail!("no member has a result to plot"; "show the results to see each one's reason");
    }
    if !failed.is_empty() {
        args.warn(format!("not drawn, having no result: {}", some_of(failed, 10)));
    }
    Ok(Figure { name: title.to_lowercase(), title, charts })
}

fn of_series(series: &[Series], layout: Arrangement) -> Result<Figure> {
    if let [y] = series {
        return Ok(Figure::single(y.label().to_string(), y.name(), Chart::of_series(y)));
    }
    let overlays = match layout {
        Arrangement::Overlay => true,
        Arrangement::Grid => false,
        Arrangement::Auto => series.len() <= 6 && are_of_like_size(series),
    };
    let charts = match overlays {
        true if series.len() > MOST_LINES => {
            bail!("this plot would have {} lines, past the limit of {MOST_LINES}", series.len())
        }
        true => {
            let lines = series.iter().map(|y| (y.label().to_string(), Mark::of_series(y)));
            vec![Chart::new(Axis::Time(series[0].calendar())).draw_lines(lines.collect())]
        }
        false => {
            let [first, last] = time_span(series);
            series
                .iter()
                .map(|y| Chart::of_series(y).titled(y.label()).spanning(first, last))
                .collect()
        }
    };
    let name = if series.len() <= 3 {
        series.iter().map(Series::name).collect::<Vec<_>>().join(" ")
    } else {
        "panel".into()
    };
    Ok(Figure { title: String::new(), name, charts })
}

fn time_span(series: &[Series]) -> [f64; 2] {
    let times = || {
        series.iter().flat_map(|y| {
            [y.indices().start, y.indices().end - 1].map(|index| y.calendar().time(index))
        })
    };
    [times().fold(f64::INFINITY, f64::min), times().fold(f64::NEG_INFINITY, f64::max)]
}

/// Whether each would fill at least a fifth of the height of a shared chart.
fn are_of_like_size(series: &[Series]) -> bool {
    let height = |values: &mut dyn Iterator<Item = &f64>| {
        let (low, high) = values
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(*x), high.max(*x)));
        high - low
    };
    let whole = height(&mut series.iter().flat_map(Series::values));
    series.iter().all(|y| 5.0 * height(&mut y.values().iter()) >= whole)
}

impl Outcome for File {
    fn type_name(&self) -> &'static str {
        "File"
    }

    fn fields(&self) -> Fields<'_> {
        fields![path: self.path.as_str()]
    }

    fn document(&self) -> Document {
        match self.svg.clone() {
            Some(svg) => Document::default()
                .with(Block::Plot { path: self.is_written.then(|| self.path.clone()), svg }),
            None => Document::plain(format!("wrote {}", self.path)),
        }
    }

    fn summary(&self) -> Summary {
        Summary::new("").cell("file", Cell::text(&self.path))
    }
}
