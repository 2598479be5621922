//! Decides which columns hold values, and which decimal mark they use.

use crate::base::words::{counted, some_of};
use crate::data::read::layout::{Axis, Table, tells_calendar};
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::values::number::{self, Reading};
use crate::data::read::values::stamp::{self, Stamp};
use crate::data::read::values::vocabulary;
use crate::data::read::{Mark, Notes, ReadOptions};

const ROWS_BETWEEN_CHECKS: usize = 256;
const BOTH_MARKS: [Remedy; 2] = [Remedy::Decimal(Mark::Point), Remedy::Decimal(Mark::Comma)];

/// What a column holds. Each `Option` is the first row of its kind.
#[derive(Debug, Clone, Default)]
pub struct Profile {
    pub numbers: usize,
    pub texts: usize,
    pub blanks: usize,
    pub varies: bool,
    pub has_fractions: bool,
    /// Its cells are not 1, 2, 3, … or 0, 1, 2, …
    breaks_count: bool,
    dashes: usize,
    text: Option<usize>,
    pub flagged: Option<usize>,
    /// Numbers that only a decimal point, or only a decimal comma, can read.
    only_under: [Option<usize>; 2],
    /// A number such as 1,234, which both read differently.
    ambiguous: Option<usize>,
}

pub fn reading(table: &Table, row: usize, column: usize, options: &ReadOptions) -> Reading {
    match table.view.typed_cell(row, column) {
        (cell, _) if options.missing.iter().any(|mark| mark == cell) => Reading::Missing,
        (cell, is_typed) => number::read(cell, is_typed),
    }
}

pub fn profiles(table: &Table, options: &ReadOptions) -> Result<Vec<Profile>> {
    let mut profiles = vec![Profile::default(); table.view.columns()];
    let time = table.axis.columns();
    // Keys and units repeat from row to row, and text is slow to tell from a number.
    let mut last_texts = vec![None; profiles.len()];
    for (number, row) in table.rows.iter().map(|&row| row as usize).enumerate() {
        if number % ROWS_BETWEEN_CHECKS == 0 {
            options.budget.check()?;
        }
        for (column, profile) in
            profiles.iter_mut().enumerate().filter(|(column, _)| !time.contains(column))
        {
            let cell = table.view.cell(row, column);
            let first = table.view.cell(table.rows[0] as usize, column);
            profile.varies |= cell != first;
            profile.blanks += usize::from(cell.is_empty());
            profile.breaks_count =
                profile.breaks_count || cell.parse() != Ok(number + usize::from(first == "1"));
            let is_text_again = last_texts[column] == Some(cell);
            match if is_text_again { Reading::Text } else { reading(table, row, column, options) } {
                Reading::Missing => {}
                Reading::Dash => profile.dashes += 1,
                Reading::Text => {
                    last_texts[column] = Some(cell);
                    (profile.texts, profile.text) = (profile.texts + 1, profile.text.or(Some(row)))
                }
                Reading::Number { values, has_sign_or_flag } => {
                    profile.numbers += 1;
                    profile.has_fractions |=
                        values.iter().flatten().any(|value| value.fract() != 0.0);
                    profile.flagged = profile.flagged.or(has_sign_or_flag.then_some(row));
                    match values {
                        [Some(point), Some(comma)] if point == comma => {}
                        [Some(_), Some(_)] => _ = profile.ambiguous.get_or_insert(row),
                        [point, _] => {
                            _ = profile.only_under[usize::from(point.is_none())].get_or_insert(row)
                        }
                    }
                }
            }
        }
    }
    Ok(profiles)
}

impl Profile {
    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.texts
    }
}

/// The columns that could hold series: numeric, and neither row numbers nor another form of the date.
pub fn numeric(table: &Table, profiles: &[Profile], options: &ReadOptions) -> Result<Vec<usize>> {
    if !options.columns.is_empty() {
        return options.columns.iter().map(|place| Ok(table.column(place)?)).collect();
    }
    if let Axis::Grid(grid) = &table.axis {
        return Ok(grid.seasons.iter().map(|(column, _)| *column).collect());
    }
    let all: Vec<usize> =
        (0..profiles.len()).filter(|&column| profiles[column].is_numeric()).collect();

    let is_other = |column: usize| {
        let counts_rows = column == 0
            && table.names[0].is_empty()
            && !profiles[0].breaks_count
            && table.rows.len() > 2;
        // Beside whole dates in the first column, a named one is a series whatever it is called.
        let name = &table.names[column];
        let may_be_date = table.axis != Axis::Dates(0) && !tells_calendar(table.view);
        let is_dated_again = || {
            (name.is_empty() || may_be_date && vocabulary::hints_at_time(name))
                && repeats_years(table, column)
        };
        counts_rows
            || is_footer(table, column, &profiles[column])
            || (may_be_date && vocabulary::names_time(name) && !profiles[column].has_fractions)
            || is_dated_again()
    };
    let kept: Vec<usize> = all.iter().copied().filter(|&column| !is_other(column)).collect();
    Ok(if kept.is_empty() { all } else { kept })
}

/// Where time runs across, a line such as "Source: the office, 2024" would pass for a series of one value.
fn is_footer(table: &Table, column: usize, profile: &Profile) -> bool {
    const MOST_CELLS: usize = 3;
    let lines = table.view.turned();
    let is_short = table.view.is_turned
        && profile.numbers == 1
        && table.rows.len() > MOST_CELLS
        && lines.filled(column).count() <= MOST_CELLS;
    is_short
        && lines.length_of(column) <= MOST_CELLS
        && table.cells(column).any(|cell| stamp::year(cell).is_some())
}

/// Whether each value is the year of its row, perhaps with a fraction.
fn repeats_years(table: &Table, column: usize) -> bool {
    let is_its_year = |(cell, stamp): (&str, &Stamp)| {
        let year = cell.replace(',', ".").parse::<f64>();
        year.is_ok_and(|year| year.floor() == f64::from(stamp.year))
    };
    table.stamps.len() > 2 && table.cells(column).zip(&table.stamps).all(is_its_year)
}

/// The option that reads every text in these columns as missing, if there are only a few.
pub fn as_missing(table: &Table, columns: &[usize], options: &ReadOptions) -> Option<Remedy> {
    const MOST_MARKS: usize = 6;
    const LONGEST_MARK: usize = 40;
    let mut marks = options.missing.clone();
    for &column in columns {
        for row in table.rows.iter().map(|&row| row as usize) {
            let cell = table.view.cell(row, column);
            if reading(table, row, column, options) == Reading::Text
                && !marks.iter().any(|mark| mark == cell)
            {
                if marks.len() >= options.missing.len() + MOST_MARKS || cell.len() > LONGEST_MARK {
                    return None;
                }
                marks.push(cell.into());
            }
        }
    }
    Some(Remedy::Missing(marks))
}

/// Refuses text among the values, and settles the decimal mark.
pub fn settle(
    table: &Table,
    profiles: &[Profile],
    values: &[usize],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Mark> {
    let first = |kind: &dyn Fn(&Profile) -> Option<usize>| {
        values.iter().filter_map(|&column| Some((kind(&profiles[column])?, column))).min()
    };
    let quote = |(row, column): (usize, usize)| table.quote(row, column);
    if let Some((row, column)) = first(&|profile| profile.text) {
        let others: Vec<usize> = values
            .iter()
            .filter(|&&other| profiles[other].text.is_none())
            .map(|&other| table.view.column_number(other))
            .collect();
        let only_others = Some(Remedy::Columns(others)).filter(|_| {
            (2..=12).contains(&values.len())
                && !table.axis.is_grid()
                && values.iter().any(|&other| profiles[other].text.is_none())
        });
        refuse!(
            "{} is not a number", quote((row, column));
            "correct it";
            "to read it as missing" => as_missing(table, values, options),
            "to read only the other series" => only_others
        );
    }
    let is_read = |column| values.contains(&column) || table.axis.is_grid();
    if let Some(column) = (table.headed..profiles.len())
        .find(|&column| profiles[column].numbers > 0 && is_read(column))
    {
        let row = table
            .rows
            .iter()
            .map(|&row| row as usize)
            .find(|&row| !table.view.cell(row, column).is_empty())
            .unwrap_or(0);
        // With a decimal point in every column, no number was cut.
        let has_points =
            values.iter().all(|&column| table.cells(column).any(|cell| cell.contains('.')));
        refuse!(
            "{} lies past the end of the header, so a number may have been cut in two",
            quote((row, column));
            "put such numbers in quotes";
            "if the header only lacks a name" => has_points.then_some(Remedy::NoHeader)
        );
    }
    let [point, comma] = [0, 1].map(|mark| first(&|profile| profile.only_under[mark]));
    let ambiguous = first(&|profile| profile.ambiguous);
    let with_comma = values
        .iter()
        .filter_map(|&column| Some((profiles[column].ambiguous?, column)))
        .find(|&(row, column)| table.view.cell(row, column).contains(','));
    let mark = match (options.decimal, point, comma, ambiguous) {
        (Some(Mark::Point), _, Some(other), _) | (Some(Mark::Comma), Some(other), ..) => {
            refuse!(
                "{} does not have the decimal mark that was given", quote(other);
                "correct it";
                "to take the other mark" => BOTH_MARKS
            )
        }
        (Some(mark), ..) => mark,
        (_, Some(point), Some(comma), _) => {
            refuse!(
                "{} has a decimal point, but {} a decimal comma", quote(point), quote(comma);
                "write all numbers one way"
            )
        }
        (_, _, Some(_), _) => Mark::Comma,
        (_, Some(_), ..) | (.., None) => Mark::Point,
        (.., Some(cell)) if with_comma.is_none() && table.view.sheet.separator != Some(b';') => {
            if table.view.sheet.separator != Some(b',') {
                notes.caution(format!(
                    "In {} the point was read as a decimal point; `decimal comma` makes it mark \
                     thousands.",
                    quote(cell)
                ));
            }
            Mark::Point
        }
        (.., Some(cell)) => {
            refuse!(
                "{} may have decimals or thousands, and no other number tells which",
                quote(with_comma.unwrap_or(cell));
                "to say which" => BOTH_MARKS
            )
        }
    };
    if mark == Mark::Comma {
        notes.tell("Numbers have a decimal comma.");
    }
    if let Some(cell) = first(&|profile| profile.flagged) {
        notes.tell(format!(
            "Flags and unit signs beside numbers were dropped, as in {}.",
            quote(cell)
        ));
    }
    let flagged = values.iter().filter(|&&column| profiles[column].flagged.is_some());
    if let Some((column, [one, other])) =
        flagged.into_iter().find_map(|&column| Some((column, mixed_units(table, column)?)))
    {
        notes.caution(format!(
            "The numbers of {} end in different units, `{one}` and `{other}`, which were \
             dropped; convert them to one.",
            table.column_in_words(column)
        ));
    }
    let dashes: usize = values.iter().map(|&column| profiles[column].dashes).sum();
    if dashes > 0 && options.dash_is_zero.is_none() {
        notes.caution(format!(
            "{} with a dash: read as missing, though some offices mean zero; `dash zero` reads \
             it so.",
            counted(dashes, "cell")
        ));
    }
    Ok(mark)
}

/// Two different words after the column's numbers, of which one is no flag that offices use.
fn mixed_units<'a>(table: &Table<'a>, column: usize) -> Option<[&'a str; 2]> {
    const FLAG_LETTERS: &str = "bcdefimnprsuvz";
    let words = table.cells(column).filter_map(|cell| Some(cell.rsplit_once(' ')?.1));
    let mut words = words.filter(|word| word.bytes().all(|byte| byte.is_ascii_lowercase()));
    let unit = words.clone().find(|word| {
        ["cr", "dr"].contains(word) || !word.chars().all(|c| FLAG_LETTERS.contains(c))
    })?;
    Some([unit, words.find(|word| *word != unit)?])
}

/// Names the columns that hold something but were not used.
pub fn note_left_out(table: &Table, profiles: &[Profile], used: &[usize], notes: &mut Notes) {
    let mut is_used = vec![false; profiles.len()];
    used.iter().chain(&table.axis.columns()).for_each(|&column| is_used[column] = true);
    let is_worth_naming = |column: &usize| {
        !is_used[*column]
            && (profiles[*column].blanks < table.rows.len()
                || !table.names[*column].is_empty() && !table.view.is_turned)
    };
    let (empty, others): (Vec<usize>, Vec<usize>) = (0..profiles.len())
        .filter(is_worth_naming)
        .partition(|&column| profiles[column].numbers + profiles[column].texts == 0);
    for (columns, reason) in [(others, "not series"), (empty, "without values")]
        .into_iter()
        .filter(|(columns, _)| !columns.is_empty())
    {
        notes.tell(format!(
            "Left out, {reason}: {}.",
            some_of(columns.iter().map(|&column| table.column_in_words(column)), 8)
        ));
    }
    let is_doubtful = |column: &usize| {
        !is_used[*column]
            && profiles[*column].numbers > 0
            && !profiles[*column].is_numeric()
            && (profiles[*column].has_fractions
                || 4 * profiles[*column].numbers >= profiles[*column].texts.max(12))
    };
    if let Some((column, row)) = (0..profiles.len())
        .find(is_doubtful)
        .and_then(|column| Some((column, profiles[column].text?)))
    {
        notes.caution(format!(
            "A column with more text than numbers was left out, as at {}; `missing` names marks \
             for missing values.",
            table.quote(row, column)
        ));
    }
}
