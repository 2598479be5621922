//! Puts a name beside each dot, where it covers least.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::style::{Pen, ZOOM, fitted, font, text_width};
use super::{Area, Drawn};
use crate::render::figure::Ink;

const POINTS: i32 = 11;
/// More names than this cannot be read.
const MOST_NAMES: usize = 150;

type Pixel = (i32, i32);

/// Its middle, and half its width and height.
#[derive(Clone, Copy)]
struct Box(Pixel, Pixel);

impl Box {
    fn overlap(self, other: Self) -> i64 {
        let shared = |a: i32, b: i32, reach: i32, others: i32| {
            i64::from(((a + reach).min(b + others) - (a - reach).max(b - others)).max(0))
        };
        shared(self.0.0, other.0.0, self.1.0, other.1.0)
            * shared(self.0.1, other.0.1, self.1.1, other.1.1)
    }
}

/// `dots` are in the pixels of the whole picture, of which `area` is the part to stay in.
pub fn draw(dots: &[(Pixel, &str)], area: &Area) -> Drawn {
    let (xs, ys) = area.get_pixel_range();
    let whole = Box(
        (xs.start.midpoint(xs.end), ys.start.midpoint(ys.end)),
        (xs.len() as i32 / 2, ys.len() as i32 / 2),
    );
    let within = |(x, y): Pixel| (x - xs.start, y - ys.start);
    let mut taken: Vec<Box> = dots.iter().map(|&(dot, _)| Box(dot, (4 * ZOOM, 4 * ZOOM))).collect();
    for &(dot, name) in dots.iter().filter(|_| dots.len() <= MOST_NAMES) {
        let name = fitted(name, POINTS, 140 * ZOOM);
        let half = (text_width(&name, POINTS) / 2 + ZOOM, POINTS * ZOOM / 2);
        let sides = [(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)];
        let places = [4, 14, 26, 40].into_iter().flat_map(|gap| {
            sides.map(|(x, y)| {
                (
                    gap,
                    (x, y),
                    Box(
                        (dot.0 + x * (half.0 + gap * ZOOM), dot.1 + y * (half.1 + gap * ZOOM)),
                        half,
                    ),
                )
            })
        });
        let covered = |place: Box| {
            place.overlap(place) - place.overlap(whole)
                + taken.iter().map(|other| place.overlap(*other)).sum::<i64>()
        };
        let Some((gap, (x, y), place)) = places.min_by_key(|&(_, _, place)| covered(place)) else {
            continue;
        };
        if gap > 4 {
            let end = (dot.0 + x * gap * ZOOM, dot.1 + y * gap * ZOOM);
            area.draw(&PathElement::new(
                [within(dot), within(end)],
                Pen::of(Ink::Muted).style.stroke_width(2),
            ))?;
        }
        area.draw_text(
            &name,
            &font(POINTS).pos(Pos::new(HPos::Center, VPos::Center)),
            within(place.0),
        )?;
        taken.push(place);
    }
    Ok(())
}
