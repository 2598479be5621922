//! What a plot shows, free of how it is drawn.

use crate::data::{Calendar, Series};

#[derive(Debug, Clone)]
pub struct Figure {
    pub title: String,
    /// Suggests a file name.
    pub name: String,
    pub charts: Vec<Chart>,
}

#[derive(Debug, Clone)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y_label: String,
    pub has_log_scale: bool,
    /// If there are any, they name the heights 0, −1, −2, …
    pub rows: Vec<String>,
    pub layers: Vec<Layer>,
    /// Positions and heights to keep in view, so that neighbouring charts share an axis.
    pub also_in_view: [Vec<f64>; 2],
}

#[derive(Debug, Clone)]
pub enum Axis {
    /// Positions are decimal years.
    Time(Calendar),
    Numbers(String),
    /// Only whole numbers are labelled.
    Counts(String),
    /// Positions are 0, 1, 2, …
    Categories(Vec<String>),
}

/// A point whose y is NaN is a gap.
pub type Point = (f64, f64);

#[derive(Debug, Clone)]
pub enum Mark {
    Line(Vec<Point>),
    Dots(Vec<Point>),
    /// Dots, each with its name beside it.
    Named(Vec<(Point, String)>),
    /// Squares of side one around the points.
    Tiles(Vec<Point>),
    /// Bars that rise from zero.
    Stems(Vec<Point>),
    /// Each point with the distance to either end of its bar.
    ErrorBars(Vec<(Point, f64)>),
    /// The area between a lower and an upper line.
    Band(Vec<Point>, Vec<Point>),
    Horizontal(f64),
    Vertical(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ink {
    /// The nth of so many things that must be told apart.
    Distinct(usize, usize),
    /// Context that should not draw the eye.
    Muted,
    /// A fill that stands for nothing of note.
    Faint,
    /// A threshold to judge the data by.
    Guide,
    /// A fill, darker the deeper it lies inside others.
    Shade(usize),
}

impl Ink {
    pub const MAIN: Ink = Ink::Distinct(0, 1);
}

#[derive(Debug, Clone)]
pub struct Layer {
    pub mark: Mark,
    pub ink: Ink,
    /// Its entry in the legend.
    pub label: Option<String>,
}

impl Figure {
    pub fn single(title: impl Into<String>, name: impl Into<String>, chart: Chart) -> Self {
        Self { title: title.into(), name: name.into(), charts: vec![chart] }
    }
}

impl Chart {
    pub fn new(x: Axis) -> Self {
        Self {
            title: String::new(),
            x,
            y_label: String::new(),
            has_log_scale: false,
            rows: Vec::new(),
            layers: Vec::new(),
            also_in_view: Default::default(),
        }
    }

    /// One line through time.
    pub fn of_series(y: &Series) -> Self {
        Self::new(Axis::Time(y.calendar())).draw(Mark::of_series(y), Ink::MAIN)
    }

    pub fn titled(self, title: impl ToString) -> Self {
        Self { title: title.to_string(), ..self }
    }

    pub fn measuring(self, y_label: impl ToString) -> Self {
        Self { y_label: y_label.to_string(), ..self }
    }

    pub fn with_rows(self, rows: Vec<String>) -> Self {
        Self { rows, ..self }
    }

    pub fn spanning(mut self, first: f64, last: f64) -> Self {
        self.also_in_view[0] = vec![first, last];
        self
    }

    pub fn reaching(mut self, low: f64, high: f64) -> Self {
        self.also_in_view[1] = vec![low, high];
        self
    }

    pub fn draw(mut self, mark: Mark, ink: Ink) -> Self {
        self.layers.push(Layer { mark, ink, label: None });
        self
    }

    pub fn draw_named(mut self, label: impl ToString, mark: Mark, ink: Ink) -> Self {
        self.layers.push(Layer { mark, ink, label: Some(label.to_string()) });
        self
    }

    /// Lines that the legend tells apart.
    pub fn draw_lines(self, lines: Vec<(String, Mark)>) -> Self {
        let count = lines.len();
        let numbered = lines.into_iter().enumerate();
        numbered.fold(self, |chart, (n, (label, mark))| {
            chart.draw_named(label, mark, Ink::Distinct(n, count))
        })
    }
}

pub fn dated(y: &Series) -> Vec<Point> {
    y.indices().map(|index| y.calendar().time(index)).zip(y.values().iter().copied()).collect()
}

impl Mark {
    pub fn of_series(y: &Series) -> Self {
        Self::Line(dated(y))
    }

    pub fn between(lower: &Series, upper: &Series) -> Self {
        Self::Band(dated(lower), dated(upper))
    }
}

/// Values at positions `first`, `first + 1`, …
pub fn numbered(first: usize, values: impl IntoIterator<Item = f64>) -> Vec<Point> {
    (first..).map(|position| position as f64).zip(values).collect()
}
