//! Draws a figure as SVG. This folder is the only user of plotters.

mod marks;
mod names;
mod scale;
mod style;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::figure::{Axis, Chart, Figure, Ink, Layer, Mark};
use crate::base::error::{Error, Result};
use scale::Scale;
use style::{GRID, MOST_DISTINCT, Pen, TEXT, ZOOM, fitted, font, text_width};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

const MARGIN: i32 = 12 * ZOOM;
const LINE_HEIGHT: i32 = 18 * ZOOM;
/// For each named row, and the most rows that get so much.
const NAME_HEIGHT: i32 = 15;
const MOST_NAMES: usize = 100;
const TITLE_POINTS: i32 = 16;
const LABEL_POINTS: i32 = 12;

pub fn render(figure: &Figure) -> Result<String> {
    let count = figure.charts.len().max(1);
    let through_time = figure.charts.iter().all(|chart| matches!(chart.x, Axis::Time(_)));
    let names =
        figure.charts.iter().map(|chart| chart.rows.len().min(MOST_NAMES)).max().unwrap_or(0);
    let has_cloud = figure
        .charts
        .iter()
        .flat_map(|chart| &chart.layers)
        .any(|layer| matches!(&layer.mark, Mark::Dots(dots) if dots.len() > 100));
    let (columns, width, row_height) = match count {
        1 => (1, 800, 420),
        _ if names > 16 || (count == 2 && (names > 0 || has_cloud)) => (1, 800, 300),
        2..=5 if through_time || count < 4 => (1, 800, 210),
        ..=8 => (2, 900, 250),
        _ => (3, 1000, 190),
    };
    let height_of = |chart: &Chart| match chart.rows.len().min(MOST_NAMES) as i32 {
        0 => row_height,
        names => {
            (names * NAME_HEIGHT + 100 + upright_height(chart) / ZOOM).max(row_height.min(300))
        }
    };
    let heights: Vec<i32> = figure
        .charts
        .chunks(columns)
        .map(|row| row.iter().map(height_of).fold(0, i32::max))
        .collect();
    let title_width = (width * ZOOM - 2 * MARGIN) / text_width("n", TITLE_POINTS);
    let title = textwrap::wrap(&figure.title, title_width as usize);
    let title = &title[..title.len().min(3)];
    let title_height = if figure.title.is_empty() { 0 } else { 12 + 22 * title.len() as i32 };
    let height = title_height + heights.iter().sum::<i32>();

    let mut svg = String::new();
    let mut draw = || -> Drawn {
        let size = ((width * ZOOM) as u32, (height * ZOOM) as u32);
        let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        root.fill(&WHITE)?;
        for (line, text) in (0..).zip(title) {
            write(&root, text, TITLE_POINTS, (MARGIN, (22 + 22 * line) * ZOOM))?;
        }
        let mut areas = Vec::new();
        let mut below = root.split_vertically(title_height * ZOOM).1;
        for height in &heights {
            let row;
            (row, below) = below.split_vertically(height * ZOOM);
            areas.extend(row.split_evenly((1, columns)));
        }
        let widest_label = figure.charts.iter().map(label_width).max().unwrap_or(0);
        for (chart, area) in figure.charts.iter().zip(&areas) {
            draw_chart(chart, area, widest_label)?;
        }
        root.present()
    };
    draw().map_err(|error| Error::new(format!("the plot could not be drawn: {error}")))?;
    let size = |zoom: i32| format!("width=\"{}\" height=\"{}\"", width * zoom, height * zoom);
    Ok(svg.replacen(&size(ZOOM), &size(1), 1))
}

/// Writes from `left_middle` up to the area's right margin.
fn write(area: &Area, text: &str, points: i32, left_middle: (i32, i32)) -> Drawn {
    let room = area.dim_in_pixel().0 as i32 - left_middle.0 - MARGIN;
    area.draw_text(
        &fitted(text, points, room),
        &font(points).pos(Pos::new(HPos::Left, VPos::Center)),
        left_middle,
    )
}

/// The room for the names under a chart of named rows and columns, which stand upright.
fn upright_height(chart: &Chart) -> i32 {
    let is_upright = matches!(chart.x, Axis::Categories(_)) && !chart.rows.is_empty();
    if is_upright { label_width(chart) } else { 0 }
}

fn vertical_scale(chart: &Chart, most_ticks: usize) -> Scale {
    if !chart.rows.is_empty() {
        return Scale::named(&chart.rows, -1.0, MOST_NAMES);
    }
    Scale::vertical(
        chart
            .layers
            .iter()
            .flat_map(|layer| marks::heights(&layer.mark))
            .chain(chart.also_in_view[1].clone()),
        chart.has_log_scale,
        most_ticks,
    )
}

/// The room left of a chart for its ticks and label. All get the widest, so their axes line up.
fn label_width(chart: &Chart) -> i32 {
    let ticks = vertical_scale(chart, 10).ticks;
    let widest = ticks.iter().map(|(_, label)| text_width(label, LABEL_POINTS)).max().unwrap_or(0);
    widest + 14 * ZOOM + if chart.y_label.is_empty() { 0 } else { LINE_HEIGHT }
}

fn draw_chart(chart: &Chart, area: &Area, label_width: i32) -> Drawn {
    let mut top = 4 * ZOOM;
    if !chart.title.is_empty() {
        write(area, &chart.title, LABEL_POINTS + 1, (MARGIN, top + LINE_HEIGHT / 2))?;
        top += LINE_HEIGHT;
    }
    top += draw_legend(&chart.layers, area, (MARGIN + label_width, top))?;

    let (width, height) = area.dim_in_pixel();
    let width = width as i32 - label_width - 3 * MARGIN;
    let height = height as i32 - top;
    let positions = chart
        .layers
        .iter()
        .flat_map(|layer| marks::positions(&layer.mark))
        .chain(chart.also_in_view[0].clone());
    let mut x = Scale::horizontal(&chart.x, positions, (width / (58 * ZOOM)).max(2) as usize);
    let mut upright = Vec::new();
    if let (Axis::Categories(names), 1..) = (&chart.x, upright_height(chart)) {
        x.ticks.clear();
        upright = Scale::named(names, 1.0, (width / (LABEL_POINTS * ZOOM)) as usize).ticks;
    }
    let y = vertical_scale(chart, (height / (34 * ZOOM)).clamp(3, 10) as usize);
    let x_label = match &chart.x {
        Axis::Numbers(label) | Axis::Counts(label) => label.as_str(),
        Axis::Time(_) | Axis::Categories(_) => "",
    };
    let mut plot = ChartBuilder::on(area)
        .margin_top(top + 6 * ZOOM)
        .margin_left(MARGIN)
        .margin_right(2 * MARGIN)
        .margin_bottom(MARGIN / 2)
        .y_label_area_size(label_width)
        .x_label_area_size(upright_height(chart).max(if x_label.is_empty() {
            24 * ZOOM
        } else {
            38 * ZOOM
        }))
        .build_cartesian_2d(x, y)?;
    let mut mesh = plot.configure_mesh();
    mesh.disable_x_mesh()
        .bold_line_style(GRID.stroke_width(3))
        .axis_style(TEXT.stroke_width(3))
        .set_all_tick_mark_size(4 * ZOOM)
        .label_style(font(LABEL_POINTS))
        .axis_desc_style(font(LABEL_POINTS));
    if !x_label.is_empty() {
        mesh.x_desc(fitted(x_label, LABEL_POINTS, width));
    }
    if !chart.y_label.is_empty() {
        mesh.y_desc(fitted(&chart.y_label, LABEL_POINTS, height));
    }
    mesh.draw()?;
    let turned = font(LABEL_POINTS)
        .transform(FontTransform::Rotate270)
        .pos(Pos::new(HPos::Right, VPos::Center));
    for (position, name) in upright {
        let (x, y) = plot.backend_coord(&(position, plot.y_range().start));
        let (left, top) = area.get_base_pixel();
        area.draw_text(&name, &turned, (x - left, y - top + 5 * ZOOM))?;
    }
    chart.layers.iter().try_for_each(|layer| marks::draw(layer, &mut plot, width))
}

/// Draws the legend above the data, so that it hides none, and gives its height.
fn draw_legend(
    layers: &[Layer],
    area: &Area,
    (left, top): (i32, i32),
) -> std::result::Result<i32, DrawingAreaErrorKind<std::io::Error>> {
    const SAMPLE: i32 = 20 * ZOOM;
    let is_listed = |ink| match ink {
        Ink::Distinct(n, count) if count > MOST_DISTINCT => {
            n % count.div_ceil(6) == 0 || n + 1 == count
        }
        _ => true,
    };
    let right = area.dim_in_pixel().0 as i32 - MARGIN;
    let mut x = right;
    let mut rows = 0;
    for layer in layers.iter().filter(|layer| is_listed(layer.ink)) {
        let Some(label) = &layer.label else { continue };
        let label = fitted(label, LABEL_POINTS, right - left - 2 * SAMPLE);
        let width = SAMPLE + 5 * ZOOM + text_width(&label, LABEL_POINTS);
        if x + width > right {
            (x, rows) = (left, rows + 1);
        }
        let y = top + rows * LINE_HEIGHT - LINE_HEIGHT / 2;
        let pen = Pen::of(layer.ink);
        let sample = vec![(x, y), (x + SAMPLE, y)];
        match layer.mark {
            Mark::Dots(_) | Mark::ErrorBars(_) => {
                area.draw(&Circle::new((x + SAMPLE / 2, y), 3 * ZOOM, pen.style.filled()))?
            }
            Mark::Tiles(_) => {
                let corners = [(x + 6 * ZOOM, y - 6 * ZOOM), (x + SAMPLE, y + 6 * ZOOM)];
                area.draw(&Rectangle::new(corners, pen.style.filled()))?
            }
            _ if pen.is_dashed => area.draw(&plotters::element::DashedPathElement::new(
                sample,
                5 * ZOOM,
                3 * ZOOM,
                pen.style,
            ))?,
            _ => area.draw(&PathElement::new(sample, pen.style))?,
        }
        write(area, &label, LABEL_POINTS, (x + SAMPLE + 5 * ZOOM, y))?;
        x += width + 10 * ZOOM;
    }
    Ok(rows * LINE_HEIGHT)
}
