//! Sizes, fonts and colours.

use plotters::prelude::*;

use crate::base::words::{printable, shortened};
use crate::render::figure::Ink;

/// plotters places points on whole units, so it draws this much larger than the picture is shown.
pub const ZOOM: i32 = 4;

pub const TEXT: RGBColor = RGBColor(34, 34, 34);
pub const GRID: RGBColor = RGBColor(232, 232, 232);

/// From Okabe and Ito's colour-blind-safe set. Beyond six lines they repeat with dashes.
const DISTINCT: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(40, 40, 40),
];
const SHADES: [RGBColor; 3] =
    [RGBColor(214, 231, 243), RGBColor(178, 211, 233), RGBColor(140, 190, 222)];
pub const MOST_DISTINCT: usize = 2 * DISTINCT.len();

pub struct Pen {
    pub style: ShapeStyle,
    pub is_dashed: bool,
}

impl Pen {
    pub fn of(ink: Ink) -> Self {
        let (colour, width, is_dashed) = match ink {
            Ink::Distinct(n, count) if count > MOST_DISTINCT => {
                // Too many to name: a dark-to-light ramp shows their order.
                let mix =
                    |from: f64, to: f64| (from + (to - from) * n as f64 / (count - 1) as f64) as u8;
                (RGBColor(mix(0.0, 235.0), mix(45.0, 190.0), mix(110.0, 50.0)), 4, false)
            }
            Ink::Distinct(n, _) => (DISTINCT[n % DISTINCT.len()], 6, n >= DISTINCT.len()),
            Ink::Shade(depth) => (SHADES[depth.min(SHADES.len() - 1)], 10 * ZOOM as u32, false),
            Ink::Muted => (RGBColor(165, 165, 165), 4, false),
            Ink::Faint => (RGBColor(240, 240, 240), 4, false),
            Ink::Guide => (RGBColor(110, 110, 110), 4, true),
        };
        Self { style: colour.stroke_width(width), is_dashed }
    }
}

/// `points` as the picture is shown.
pub fn font(points: i32) -> TextStyle<'static> {
    // The SVG back end divides sizes by 1.24.
    ("sans-serif", f64::from(points * ZOOM) * 1.24).into_font().color(&TEXT)
}

/// A generous estimate, since the viewer chooses the font.
pub fn text_width(text: &str, points: i32) -> i32 {
    unicode_width::UnicodeWidthStr::width(text) as i32 * points * ZOOM * 60 / 100
}

/// Users' text as one harmless line that fits `width`.
pub fn fitted(text: &str, points: i32, width: i32) -> String {
    let line = printable(text).replace(['\n', '\t'], " ");
    shortened(&line, (width / text_width("n", points)).max(1) as usize)
}
