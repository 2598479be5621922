//! Finds what dates the data. Every way that a table can do so is tried in both directions, and the
//! one that tells the most periods apart wins.

use std::collections::HashSet;

use crate::data::read::cells::{Sheet, View};
use crate::data::read::saved::parse_heading;
use crate::data::read::timeline::Column;
use crate::data::read::values::stamp::{self, Stamp, Within};
use crate::data::read::values::{number, vocabulary};
use crate::data::read::{Layout, Notes, Place, ReadOptions};
use crate::error::{Result, bail};

/// Dates and headers are looked for in the first so many rows and columns.
pub const SEARCHED: usize = 200;
const SAMPLED_ROWS: usize = 300;

#[derive(Debug, Clone, PartialEq)]
pub enum Axis {
    Dates(usize),
    /// `frequency` is what the season's heading says of bare numbers.
    Parts {
        year: usize,
        season: usize,
        day: Option<usize>,
        frequency: Option<u16>,
    },
    /// A row for each year; `seasons` holds each season's column and number.
    Grid {
        year: usize,
        header: usize,
        seasons: Vec<(usize, u16)>,
        frequency: u16,
    },
    Undated,
}

impl Axis {
    pub fn columns(&self) -> Vec<usize> {
        match *self {
            Self::Dates(column) | Self::Grid { year: column, .. } => vec![column],
            Self::Parts { year, season, day, .. } => {
                [year, season].into_iter().chain(day).collect()
            }
            Self::Undated => Vec::new(),
        }
    }

    /// The stamp of a row. One that names only its season takes the year of the row `before`.
    pub fn stamp(&self, view: View, row: usize, before: Option<Stamp>) -> Option<Stamp> {
        let cell = |column| view.cell(row, column);
        let label = |column| {
            stamp::season_label(cell(column))
                .map(|(frequency, season)| Within::Part { frequency, season })
        };
        let continued = |within| {
            before
                .filter(|before| follows(before.within, within))
                .map(|before| Stamp { within, ..before })
        };
        match *self {
            Self::Dates(column) => stamp::parse(cell(column)).or_else(|| continued(label(column)?)),
            Self::Grid { year, .. } => {
                Some(Stamp { year: stamp::year(cell(year))?, within: Within::Year })
            }
            Self::Parts { year, season, day, frequency } => {
                let whole = |column| {
                    cell(column)
                        .trim_end_matches(".0")
                        .parse::<u16>()
                        .ok()
                        .filter(|&number| number > 0)
                };
                let within = match (label(season), whole(season), frequency.or(day.map(|_| 12))) {
                    (Some(within), ..) => within,
                    (_, Some(season), Some(frequency)) if season <= frequency => {
                        Within::Part { frequency, season }
                    }
                    (_, Some(season), None) => Within::Numbered { season, is_month_like: false },
                    _ if cell(season).is_empty() => Within::Year,
                    _ => return None,
                };
                let within = match (within, day) {
                    (Within::Part { frequency: 12, season }, Some(day)) => {
                        Within::Day { month: season as u8, day: whole(day)?.try_into().ok()? }
                    }
                    _ => within,
                };
                if cell(year).is_empty() {
                    continued(within)
                } else {
                    Some(Stamp { year: stamp::year(cell(year))?, within })
                }
            }
            Self::Undated => None,
        }
    }
}

/// Whether one season can come straight after the other without the year changing.
fn follows(before: Within, own: Within) -> bool {
    match (before, own) {
        (Within::Part { frequency, season: a }, Within::Part { frequency: same, season: b })
            if frequency == same =>
        {
            2 * a.abs_diff(b) <= frequency
        }
        (Within::Numbered { season: a, .. }, Within::Numbered { season: b, .. }) => {
            a.abs_diff(b) <= 1
        }
        (_, own) => own != Within::Year,
    }
}

pub fn find<'a>(sheet: &'a Sheet, options: &ReadOptions) -> Result<(View<'a>, Axis)> {
    let views = [false, true].map(|is_turned| View { sheet, is_turned });
    let views = match options.layout {
        Some(Layout::Wide | Layout::Long) => &views[..1],
        Some(Layout::Across) => &views[1..],
        _ => &views[..],
    };
    if options.start.is_some() {
        let is_one_row =
            (0..views[0].rows()).filter(|&row| !views[0].is_blank(row)).take(2).count() == 1;
        return Ok((if is_one_row { views[views.len() - 1] } else { views[0] }, Axis::Undated));
    }
    if !options.time.is_empty() {
        return given(views[0], &options.time).map(|axis| (views[0], axis));
    }
    if views[0].rows() > 0 && parse_heading(views[0].cell(0, 0)).is_some() {
        return Ok((views[0], Axis::Dates(0)));
    }
    let mut best: Option<((bool, usize), View, Axis)> = None;
    for &view in views {
        let survey = Survey::new(view);
        let grid =
            survey.grid().filter(|_| options.layout.is_none_or(|layout| layout == Layout::Grid));
        let others =
            survey.candidates().into_iter().filter(|_| options.layout != Some(Layout::Grid));
        for (is_sure, axis) in grid.map(|grid| (true, grid)).into_iter().chain(others) {
            let periods = survey.periods(&axis);
            // The usual heading over real dates settles it, whatever the other headings look like.
            let is_headed = is_sure
                && !view.is_turned
                && matches!(axis, Axis::Dates(0))
                && vocabulary::names_time(view.cell(0, 0));
            let score = (is_sure && (periods > 1 || is_headed), periods);
            if periods > 0 && best.as_ref().is_none_or(|best| score > best.0) {
                best = Some((score, view, axis));
            }
        }
    }
    match best {
        Some((_, view, axis)) => Ok((view, axis)),
        None if (0..views[0].rows().min(SAMPLED_ROWS)).any(|row| {
            (0..views[0].length_of(row)).any(|column| number::is_number(views[0].cell(row, column)))
        }) =>
        {
            bail!("no column or row of dates was found"; "name it with `time`, or date the rows with `start 1990Q1`; dates look like 1992Q1, 1992-03 or 31/03/1992")
        }
        None => {
            bail!("there is no table of dates and numbers"; "check the file, and its `separator` or `sheet`")
        }
    }
}

fn given(view: View, places: &[Place]) -> Result<Axis> {
    let column = |place: &Place| {
        let is_it = |column: &usize| match place {
            Place::Named(name) => {
                (0..view.rows().min(SEARCHED)).any(|row| view.cell(row, *column) == name)
            }
            Place::Numbered(number) => view.column_number(*column) == *number,
        };
        match ((0..view.columns()).find(is_it), place) {
            (Some(column), _) => Ok(column),
            (_, Place::Named(name)) => bail!("there is no column `{name}` to take the dates from"),
            (_, Place::Numbered(number)) => {
                bail!("there is no column {number} to take the dates from")
            }
        }
    };
    match places.iter().map(column).collect::<Result<Vec<_>>>()?[..] {
        [dates] => Ok(Axis::Dates(dates)),
        [year, season, ref day @ ..] if day.len() < 2 => Ok(Axis::Parts {
            year,
            season,
            day: day.first().copied(),
            frequency: Survey::new(view)
                .heading(season, |heading| vocabulary::kind_of_heading(heading).is_some())
                .and_then(vocabulary::kind_of_heading),
        }),
        _ => bail!(
            "`time` takes one column of dates, or the year's, the season's and perhaps the day's"
        ),
    }
}

/// A look at the first rows and at some spread over the rest.
struct Survey<'a> {
    view: View<'a>,
    rows: Vec<usize>,
}

impl<'a> Survey<'a> {
    fn new(view: View<'a>) -> Self {
        let later = (SAMPLED_ROWS..view.rows()).step_by(view.rows().div_ceil(SAMPLED_ROWS).max(1));
        Self { view, rows: (0..view.rows().min(SAMPLED_ROWS)).chain(later).collect() }
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows
            .iter()
            .map(move |&row| self.view.cell(row, column))
            .filter(|cell| !cell.is_empty())
    }

    /// A cell above the column's numbers that is as wanted.
    fn heading(&self, column: usize, is_wanted: impl Fn(&str) -> bool) -> Option<&'a str> {
        self.cells(column)
            .take(SEARCHED)
            .take_while(|cell| !number::is_number(cell))
            .find(|cell| is_wanted(cell))
    }

    /// Whether nine in ten of the column's numbers, and at least one, are as wanted.
    fn mostly(&self, column: usize, is_wanted: impl Fn(&str) -> bool) -> bool {
        let (wanted, others): (Vec<&str>, Vec<&str>) = self
            .cells(column)
            .filter(|cell| number::is_number(cell))
            .partition(|cell| is_wanted(cell));
        wanted.len() > 9 * others.len()
    }

    fn has_years(&self, column: usize) -> bool {
        self.mostly(column, |cell| stamp::year(cell).is_some_and(|year| year <= 2200))
    }

    /// How many periods the axis tells apart, in rows that have another number.
    fn periods(&self, axis: &Axis) -> usize {
        let (mut before, mut seen, own) = (None, HashSet::new(), axis.columns());
        for &row in &self.rows {
            let Some(stamp) = axis.stamp(self.view, row, before) else { continue };
            before = Some(stamp);
            let mut others = (0..self.view.length_of(row).min(10 * SEARCHED))
                .filter(|column| !own.contains(column));
            if others.any(|column| number::is_value(self.view.cell(row, column))) {
                seen.insert(stamp);
            }
        }
        seen.len() * if let Axis::Grid { seasons, .. } = axis { seasons.len() } else { 1 }
    }

    /// Each with whether its cells can only be dates.
    fn candidates(&self) -> Vec<(bool, Axis)> {
        let columns: Vec<usize> = (0..self.view.columns())
            .filter(|&column| column < SEARCHED || column + 1 == self.view.columns())
            .collect();
        let mut found = Vec::new();
        for &column in &columns {
            if self.cells(column).any(|cell| {
                !stamp::is_bare_number(cell)
                    && !number::is_number(cell)
                    && stamp::parse(cell).is_some()
            }) {
                found.push((true, Axis::Dates(column)));
            } else if self.mostly(column, |cell| stamp::parse(cell).is_some())
                && self.are_dates(column)
            {
                found.push((false, Axis::Dates(column)));
            }
        }
        let years = columns.iter().filter(|&&column| self.has_years(column)).take(3);
        for &year in years {
            let parts = columns
                .iter()
                .filter(|&&season| season != year)
                .filter_map(|&season| self.parts(year, season));
            found.extend(parts.take(3).map(|axis| (true, axis)));
        }
        found
    }

    /// Bare numbers are dates if their heading says so, or if they step evenly through a calendar.
    fn are_dates(&self, column: usize) -> bool {
        if self.heading(column, vocabulary::names_time).is_some() {
            return true;
        }
        let stamps: Vec<Stamp> = (0..self.view.rows().min(SAMPLED_ROWS))
            .filter_map(|row| stamp::parse(self.view.cell(row, column)))
            .collect();
        let column = Column {
            stamps,
            has_value: &|_| true,
            quote: &|_| String::new(),
            options: &ReadOptions::default(),
        };
        column.place(&mut Notes::default()).is_ok_and(|timeline| {
            let indices: Vec<i64> = timeline.indices.into_iter().flatten().collect();
            let steps =
                |size: i64| indices.windows(2).filter(|pair| pair[1] - pair[0] == size).count();
            let is_likely = indices
                .iter()
                .all(|&index| (1500.0..2200.0).contains(&timeline.calendar.time(index)));
            is_likely
                && steps(1).max(steps(-1)) > 0
                && 5 * (steps(1).max(steps(-1)) + steps(0)) >= 4 * (indices.len() - 1)
        })
    }

    fn parts(&self, year: usize, season: usize) -> Option<Axis> {
        let labels = self.cells(season).filter(|cell| stamp::season_label(cell).is_some());
        let has_labels = labels.clone().collect::<HashSet<_>>().len() > 1
            && 2 * labels.count() > self.cells(season).count();
        let heading = self.heading(season, |heading| {
            vocabulary::kind_of_heading(heading).is_some() || vocabulary::names_time(heading)
        });
        let is_small = |most: u16| {
            self.mostly(season, |cell| {
                cell.trim_end_matches(".0")
                    .parse()
                    .is_ok_and(|number: u16| (1..=most).contains(&number))
            })
        };
        let is_unnamed =
            season.abs_diff(year) == 1 && self.heading(season, |_| true).is_none() && is_small(12);
        let repeats =
            || self.cells(year).collect::<HashSet<_>>().len() * 3 < 2 * self.cells(season).count();
        let has_numbers = heading
            .is_some_and(|heading| !vocabulary::names_days(heading) && is_small(366))
            || (is_unnamed && repeats());
        let day = (0..self.view.columns().min(SEARCHED)).find(|&day| {
            self.heading(day, vocabulary::names_days).is_some()
                && self.mostly(day, |cell| cell.len() <= 2)
        });
        let frequency =
            heading.and_then(vocabulary::kind_of_heading).filter(|&frequency| frequency < 52);
        (has_labels || has_numbers).then_some(Axis::Parts { year, season, day, frequency })
    }

    /// A row of different seasons, with a column of years below it.
    fn grid(&self) -> Option<Axis> {
        let (view, width) = (self.view, self.view.columns().min(SEARCHED));
        (0..view.rows().min(SEARCHED)).find_map(|header| {
            let labelled: Vec<_> = (0..width)
                .filter_map(|column| {
                    Some((column, stamp::season_label(view.cell(header, column))?))
                })
                .collect();
            let count =
                |frequency: &u16| labelled.iter().filter(|(_, own)| own.0 == *frequency).count();
            let mut frequency = [2, 4, 12].into_iter().max_by_key(count)?;
            let mut seasons: Vec<(usize, u16)> = labelled
                .iter()
                .filter(|(_, own)| own.0 == frequency)
                .map(|&(column, own)| (column, own.1))
                .collect();
            if seasons.is_empty() && !number::is_number(view.cell(header, 0)) {
                seasons = (1..width)
                    .zip(1..)
                    .take_while(|&(column, season)| view.cell(header, column).parse() == Ok(season))
                    .collect();
                frequency =
                    [4, 12].into_iter().find(|&known| usize::from(known) == seasons.len())?;
            }
            let is_distinct =
                seasons.iter().map(|(_, season)| season).collect::<HashSet<_>>().len()
                    == seasons.len();
            // Without a corner cell, a header that is cut at blanks begins too far left.
            let shift = usize::from(
                view.sheet.separator.is_some()
                    && seasons.first()?.0 == 0
                    && view.columns() > view.length_of(header),
            );
            seasons.iter_mut().for_each(|(column, _)| *column += shift);
            let below = |column: usize| {
                (header + 1..view.rows().min(header + 6))
                    .any(|row| stamp::year(view.cell(row, column)).is_some())
            };
            let year = (0..seasons.first()?.0).rfind(|&column| below(column))?;
            (is_distinct && seasons.len() >= usize::from(frequency).min(3)).then_some(Axis::Grid {
                year,
                header,
                seasons,
                frequency,
            })
        })
    }
}
