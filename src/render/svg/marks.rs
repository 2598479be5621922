//! Draws the data of one layer. No NaN reaches plotters, which would put it on the axis.

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::scale::Scale;
use super::style::{Pen, ZOOM};
use super::{Drawn, names};
use crate::render::figure::{Layer, Mark, Point};

type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Scale, Scale>>;

/// More points than this cannot be told apart, and only make the file large.
const MOST_POINTS: usize = 4000;

/// The x values that must be in view.
pub fn positions(mark: &Mark) -> Vec<f64> {
    match mark {
        Mark::Line(points) | Mark::Dots(points) | Mark::Stems(points) | Mark::Band(points, _) => {
            points.iter().filter(|point| point.1.is_finite()).map(|point| point.0).collect()
        }
        Mark::ErrorBars(bars) => bars.iter().map(|((x, _), _)| *x).collect(),
        Mark::Named(points) => points.iter().map(|((x, _), _)| *x).collect(),
        Mark::Tiles(points) => points.iter().map(|point| point.0).collect(),
        Mark::Vertical(_) | Mark::Horizontal(_) => Vec::new(),
    }
}

/// The y values that must be in view.
pub fn heights(mark: &Mark) -> Vec<f64> {
    match mark {
        Mark::Line(points) | Mark::Dots(points) | Mark::Tiles(points) => {
            points.iter().map(|point| point.1).collect()
        }
        Mark::Named(points) => points.iter().map(|((_, y), _)| *y).collect(),
        Mark::Stems(points) => points.iter().map(|point| point.1).chain([0.0]).collect(),
        Mark::ErrorBars(bars) => {
            bars.iter().flat_map(|((_, y), reach)| [y - reach, y + reach]).collect()
        }
        Mark::Band(lower, upper) => lower.iter().chain(upper).map(|point| point.1).collect(),
        Mark::Horizontal(y) => vec![*y],
        Mark::Vertical(_) => Vec::new(),
    }
}

/// Keeps the lowest and highest point of each group of `size`, so that no spike is lost.
fn thinned(points: &[Point], size: usize) -> Vec<Point> {
    if size <= 2 {
        return points.to_vec();
    }
    let extremes = points.chunks(size).flat_map(|group| {
        let by_height = |a: &&Point, b: &&Point| a.1.total_cmp(&b.1);
        let mut both: Vec<Point> = group
            .iter()
            .min_by(by_height)
            .into_iter()
            .chain(group.iter().max_by(by_height))
            .copied()
            .collect();
        both.sort_by(|a, b| a.0.total_cmp(&b.0));
        both.dedup();
        both
    });
    extremes.collect()
}

pub fn draw(layer: &Layer, plot: &mut Plot, width: i32) -> Drawn {
    let Pen { style, is_dashed } = Pen::of(layer.ink);
    let xs = plot.x_range();
    let ys = plot.y_range();
    let area = plot.plotting_area();
    let line = |points: Vec<Point>| match points[..] {
        [] => Ok(()),
        [only] => area.draw(&Circle::new(only, 2 * ZOOM, style.filled())),
        _ if is_dashed => area.draw(&DashedPathElement::new(points, 5 * ZOOM, 3 * ZOOM, style)),
        _ => area.draw(&PathElement::new(points, style)),
    };
    let is_gap = |point: &Point| !(point.0.is_finite() && point.1.is_finite());
    let group_size = |points: &[Point]| 2 * points.len() / MOST_POINTS;
    let present = |points: &[Point]| {
        thinned(
            &points.iter().copied().filter(|p| !is_gap(p)).collect::<Vec<_>>(),
            group_size(points),
        )
    };
    match &layer.mark {
        Mark::Line(points) => {
            points.split(is_gap).try_for_each(|run| line(thinned(run, group_size(points))))
        }
        Mark::Dots(points) => {
            let radius = if points.len() > 60 { 2 * ZOOM } else { 3 * ZOOM };
            present(points)
                .into_iter()
                .try_for_each(|point| area.draw(&Circle::new(point, radius, style.filled())))
        }
        Mark::Named(points) => {
            let drawable = || points.iter().filter(|(point, _)| !is_gap(point));
            drawable().try_for_each(|(point, _)| {
                area.draw(&Circle::new(*point, 3 * ZOOM, style.filled()))
            })?;
            let places: Vec<_> = drawable()
                .map(|(point, name)| (area.map_coordinate(point), name.as_str()))
                .collect();
            names::draw(&places, &area.use_screen_coord())
        }
        Mark::Tiles(points) => points.iter().try_for_each(|&(x, y)| {
            area.draw(&Rectangle::new([(x - 0.47, y - 0.47), (x + 0.47, y + 0.47)], style.filled()))
        }),
        Mark::Stems(points) => {
            let thickness =
                (width / 2 / points.len().max(1) as i32).clamp(ZOOM / 2, 14 * ZOOM) as u32;
            let stem = |(x, y)| {
                area.draw(&PathElement::new([(x, 0.0), (x, y)], style.stroke_width(thickness)))
            };
            present(points).into_iter().try_for_each(stem)
        }
        Mark::ErrorBars(bars) => {
            let size = (width / 2 / bars.len().max(1) as i32).clamp(ZOOM, 7 * ZOOM) as u32;
            let mut drawable =
                bars.iter().filter(|(point, reach)| !is_gap(point) && reach.is_finite());
            drawable.try_for_each(|&((x, y), reach)| {
                area.draw(&ErrorBar::new_vertical(x, y - reach, y, y + reach, style.filled(), size))
            })
        }
        Mark::Band(lower, upper) => {
            let outline: Vec<Point> =
                present(lower).into_iter().chain(present(upper).into_iter().rev()).collect();
            area.draw(&Polygon::new(outline, style.filled()))
        }
        Mark::Horizontal(y) if y.is_finite() => line(vec![(xs.start, *y), (xs.end, *y)]),
        Mark::Vertical(x) if xs.contains(x) => line(vec![(*x, ys.start), (*x, ys.end)]),
        Mark::Horizontal(_) | Mark::Vertical(_) => Ok(()),
    }
}
