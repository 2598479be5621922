//! Settles years: the century of two digits, and where a fiscal year lies in the calendar.

use std::collections::BTreeSet;

use super::column::Column;
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::values::stamp::{Stamp, Within, Years};
use crate::data::read::{FiscalName, Notes, ReadOptions};

/// Spreadsheets put two-digit years between this one and a century later.
const USUAL_FIRST_YEAR: i32 = 1930;

/// Places the seasons of a fiscal year in the calendar.
pub struct FiscalYear {
    frequency: u16,
    /// The season of the calendar that it starts with.
    start: u16,
    /// Whether the file's seasons are the calendar's, as named months are, or are counted from `start`.
    has_calendar_seasons: bool,
    /// Whether it starts in the year before the one that is written.
    starts_a_year_earlier: bool,
}

impl FiscalYear {
    /// `shown_start` is the season at which the order of the file shows its years to change. `example` quotes a date.
    pub fn new(
        years: Years,
        frequency: u16,
        shown_start: Option<u16>,
        names_months: bool,
        example: &str,
        options: &ReadOptions,
    ) -> Result<Self> {
        let Some(start) = shown_start.or(options.year_starts.map(|season| season as u16)) else {
            let from_month = |month: u16| {
                [Remedy::YearStarts(usize::from((month - 1) * frequency / 12 + 1))]
                    .into_iter()
                    .filter(move |_| ((month - 1) * frequency).is_multiple_of(12))
            };
            refuse!(
                "{example} is in a fiscal year, and the file does not say when that starts";
                "for a year from April" => from_month(4),
                "from July" => from_month(7),
                "from October" => from_month(10)
            )
        };
        let starts_a_year_earlier = match (years, options.fiscal_years) {
            (Years::Split, _) | (_, Some(FiscalName::ByStart)) => false,
            _ if start == 1 => false,
            (_, Some(FiscalName::ByEnd)) => true,
            (_, None) => refuse!(
                "{example} is in a year that runs past New Year, so it is unclear which year of \
                 the calendar it is in";
                "to say which one each year is called after" =>
                    [FiscalName::ByEnd, FiscalName::ByStart].map(Remedy::FiscalYears)
            ),
        };
        Ok(Self {
            frequency,
            start,
            has_calendar_seasons: shown_start.is_some() || names_months,
            starts_a_year_earlier,
        })
    }

    /// The periods from the start of the written year to this season of the file, which is counted from 1.
    pub fn offset(&self, season: u16) -> i64 {
        let [season, start, frequency] = [season, self.start, self.frequency].map(i64::from);
        let after_start = if self.has_calendar_seasons {
            (season - start).rem_euclid(frequency)
        } else {
            season - 1
        };
        start - 1 + after_start - if self.starts_a_year_earlier { frequency } else { 0 }
    }
}

impl Column<'_> {
    /// The years run on without a jump, and end as late as a spreadsheet would have them.
    pub(super) fn settle_centuries(&mut self, notes: &mut Notes) {
        let is_short =
            |stamp: &Stamp| stamp.year < 100 && !matches!(stamp.within, Within::Numbered { .. });
        let years: BTreeSet<i32> =
            self.stamps.iter().filter(|stamp| is_short(stamp)).map(|stamp| stamp.year).collect();
        // On a dial of a hundred years, the last is the one before the widest gap.
        let next_years = years.iter().cycle().skip(1);
        let gaps = years
            .iter()
            .zip(next_years)
            .map(|(&year, &next)| ((next - year - 1).rem_euclid(100), year));
        let Some((_, last)) = gaps.max() else { return };
        let usual_last = USUAL_FIRST_YEAR + (last - USUAL_FIRST_YEAR).rem_euclid(100);
        let first_year = self.options.first_year.unwrap_or(usual_last - 99);
        let full = |year: i32| first_year + (year - first_year).rem_euclid(100);
        if self.options.first_year.is_none() {
            let earliest = years.iter().map(|&year| full(year)).min().unwrap_or(0);
            notes.caution(format!(
                "Years of two digits were read as {earliest} to {}; `first_year` sets their \
                 century.",
                full(last)
            ));
        }
        self.stamps
            .iter_mut()
            .filter(|stamp| is_short(stamp))
            .for_each(|stamp| stamp.year = full(stamp.year));
    }

    /// 2004-05 and 2005-06 are years, not months, if every such number is that of the next year.
    pub(super) fn settle_split_years(&mut self) {
        let number = |stamp: &Stamp| match stamp.within {
            Within::Numbered { season, .. } => Some(i32::from(season)),
            _ => None,
        };
        let mut numbered = self.stamps.iter().filter(|stamp| number(stamp).is_some());
        let are_next_years = numbered
            .clone()
            .all(|stamp| number(stamp) == Some((stamp.year + 1) % 100) && stamp.year >= 1000);
        let first_year = numbered.next().map(|stamp| stamp.year);
        let is_more_than_chance = numbered.any(|stamp| Some(stamp.year) != first_year)
            || self.stamps.iter().any(|stamp| stamp.years == Years::Split);
        if are_next_years && is_more_than_chance {
            for stamp in self.stamps.iter_mut().filter(|stamp| number(stamp).is_some()) {
                *stamp = Stamp { year: stamp.year, within: Within::Year, years: Years::Split };
            }
        }
    }

    pub(super) fn settle_fiscal_years(
        &mut self,
        names_months: bool,
        notes: &mut Notes,
    ) -> Result<()> {
        let frequencies: BTreeSet<u16> =
            self.stamps.iter().filter_map(|stamp| Some(stamp.within.season()?.0)).collect();
        let marked = self.stamps.iter().position(|stamp| stamp.years != Years::Calendar);
        if let Some(row) =
            marked.filter(|&row| frequencies.is_empty() && self.stamps[row].years == Years::Split)
        {
            notes.caution(format!(
                "Fiscal years, such as {}, are dated by the first of their two years.",
                (self.quote)(row)
            ));
        }
        for frequency in frequencies {
            let is_of_it =
                |stamp: &Stamp| stamp.within.season().is_some_and(|(its, _)| its == frequency);
            let row = self.stamps.iter().position(is_of_it).unwrap_or(0);
            let years = self.stamps[row].years;
            let shown_start = self.start_shown(frequency);
            if years == Years::Calendar
                && shown_start.is_none()
                && self.options.fiscal_years.is_none()
            {
                continue;
            }
            let fiscal = FiscalYear::new(
                years,
                frequency,
                shown_start,
                names_months,
                &(self.quote)(row),
                self.options,
            )?;
            notes.tell("The fiscal years were placed in the calendar.");
            for stamp in self.stamps.iter_mut().filter(|stamp| is_of_it(stamp)) {
                let offset = fiscal.offset(stamp.within.season().map_or(1, |(_, season)| season));
                let seasons = i64::from(frequency);
                let within =
                    Within::Part { frequency, season: offset.rem_euclid(seasons) as u16 + 1 };
                *stamp = Stamp::new(stamp.year + offset.div_euclid(seasons) as i32, within);
            }
        }
        Ok(())
    }

    /// The season with which the years start, if the rows run on through New Year within one of them.
    fn start_shown(&self, frequency: u16) -> Option<u16> {
        let seasons = || {
            self.stamps.iter().filter_map(move |stamp| {
                stamp
                    .within
                    .season()
                    .filter(|&(its, _)| its == frequency)
                    .map(|(_, season)| (stamp.year, season))
            })
        };
        let neighbours = || seasons().zip(seasons().skip(1)).filter(|(a, b)| a != b);
        let either_way = || neighbours().flat_map(|(a, b)| [(a, b), (b, a)]);
        either_way().find(|&((year, season), next)| season == frequency && next == (year, 1))?;
        let changes_year =
            |&((year, season), next): &((i32, u16), (i32, u16))| next == (year + 1, season + 1);
        let start = match either_way().find(changes_year) {
            Some((_, (_, start))) => start,
            None => seasons().next()?.1,
        };
        // Rows in no order show nothing, so most must follow one another in such a year.
        let index = |(year, season): (i32, u16)| {
            (year + i32::from(season < start)) * i32::from(frequency) + i32::from(season)
        };
        let in_turn = neighbours().filter(|&(a, b)| index(a).abs_diff(index(b)) == 1).count();
        (start > 1 && 5 * in_turn >= 4 * neighbours().count()).then_some(start)
    }
}
