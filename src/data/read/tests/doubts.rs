use super::*;
use crate::data::read::{DateOrder, Layout};

/// Two years of so many columns that count on from 1.
fn years_against(header: &str, columns: usize) -> String {
    let row = |year: usize| joined((1..=columns).map(|column| year * columns + column), ",");
    format!("{header}1992,{}\n1993,{}\n", row(0), row(1))
}

#[test]
fn twelve_annual_series_are_a_grid_or_draw_a_warning() {
    let one_series = format!("value from 1992M1: {}", counting(24));
    load(years_against("", 12)).gives(&one_series).warns("`layout wide`");
    load(years_against("year,1,2,3,4,5,6,7,8,9,10,11,12\n", 12)).gives(&one_series).quietly();
    load(years_against("year,J,F,M,A,M,J,J,A,S,O,N,D\n", 12)).gives(&one_series).quietly();
    let unknown = years_against("year,a,b,c,d,e,f,g,h,i,j,k,l\n", 12);
    load(&unknown).starts("a from 1992:1: 1 13").warns("may be the seasons of one");
    load_with(&unknown, &options(&[Remedy::Layout(Layout::Grid)])).gives(&one_series);
    load(years_against("", 4)).starts("column2 from 1992:1").warns("`layout grid`");
    load(years_against("year,M1,M2,M3\n", 3)).starts("M1 from 1992:1: 1 4").quietly();
    load(years_against("year,Q1,Q2,Q3,Q4,Q1,Q2,Q3,Q4\n", 8)).refuses("called after seasons");
}

#[test]
fn a_column_that_counts_seasons_dates_the_rows() {
    let file = |frequency| {
        let rows = seasons(1992..=1993, frequency)
            .zip(1..)
            .map(|((year, season), value)| format!("{season},{year},{value}\n"));
        format!("xyz,year,y\n{}", rows.collect::<String>())
    };
    load(file(12)).gives(&format!("y from 1992M1: {}", counting(24))).warns("read as the seasons");
    load(file(4)).starts("1 from 1992:1: 1 5").warns("`time [2, 1]`");
    load("date,year,y\n2020-01,1992,1\n2020-02,1992,2\n2020-03,1993,3\n")
        .warns("not those of the dates");
    load("date,1992,1993,1994\n2020Q1,1,2,3\n2020Q2,4,5,6\n2020Q3,4,5,6\n2020Q4,4,5,6\n")
        .warns("called after years");
}

#[test]
fn gaps_that_come_back_every_year_are_refused_or_named() {
    let swapped =
        dated(seasons(1992..=1994, 12).map(|(year, month)| format!("{month:02}.01.{year}")));
    let advice =
        load(&swapped).refuses("may have been misread").refuses("`dates month_first`").result;
    assert!(!advice.contains("day_first"), "{advice}");
    load_with(&swapped, &options(&[Remedy::Dates(DateOrder::MonthFirst)]))
        .starts("y from 1992M1: 1 2 3");
    load(dated(seasons(1992..=1994, 4).map(|(year, quarter)| format!("{year}0{quarter}"))))
        .refuses("`frequency 4`");
    let summers =
        dated(seasons(1992..=1994, 3).map(|(year, month)| format!("{year}M{}", month + 5)));
    load(summers).starts("y from 1992M6: 1 2 3 NaN").warns("no value in Jan");
}

#[test]
fn rows_of_numbers_are_never_left_unread_silently() {
    let table = "date,y\n1992Q1,1\n1992Q2,2\n";
    load(format!("{table},3\n,4\n,5\n"))
        .refuses("3 rows with numbers but no date")
        .refuses("`rows 1..3`");
    load(format!("{table}\nMean,1.5\n")).gives("y from 1992Q1: 1 2").warns("Left out: 1 row");
    let inside = load("date,y\n1992Q1,1\n1992Q9,2\n1992Q3,3\n").refuses("row 3, column 1");
    assert!(!inside.result.contains("`rows"), "that would lose the later rows");
}

#[test]
fn a_last_date_that_the_file_states_is_checked() {
    let table = "date,y\n1991Q1,1\n1991Q2,2\n1991Q3,3\n1991Q4,4\n1992Q1,5\n1992Q2,6\n";
    load(format!("Sample: 1991Q1 to 1992Q2\n{table}")).quietly();
    load(format!("Sample: 1991Q1 to 1994Q4\n{table}")).warns("gives 1994Q4 as its last date");
    load(format!("Series End,1994-12-01\n{table}")).warns("gives 1994Q4 as its last date");
}

#[test]
fn nines_that_recur_far_from_the_rest_are_missing() {
    let file = |values: [&str; 4]| {
        format!(
            "when,y\n{}",
            (1..).zip(values).map(|(q, value)| format!("1992Q{q},{value}\n")).collect::<String>()
        )
    };
    let coded = file(["1.5", "-99.99", "-99.99", "2"]);
    load(&coded).gives("y from 1992Q1: 1.5 NaN NaN 2").warns("read as missing");
    load_with(&coded, &ReadOptions { keeps_codes: true, ..Default::default() })
        .gives("y from 1992Q1: 1.5 -99.99 -99.99 2")
        .quietly();
    load(file(["1.5", "-999", "3", "2"]))
        .gives("y from 1992Q1: 1.5 -999 3 2")
        .warns("if it marks a missing one");
    load(format!("-999 is missing\n\n{}", file(["1.5", "-999.0", "3", "2"])))
        .gives("y from 1992Q1: 1.5 NaN 3 2");
    for ordinary in [
        ["99.9", "100.1", "99.9", "100.2"],
        ["9.99", "4.5", "9.99", "9.99"],
        ["-99", "7000", "-99", "20"],
    ] {
        load(file(ordinary)).gives(&format!("y from 1992Q1: {}", ordinary.join(" "))).quietly();
    }
    // What `save` wrote opens whole.
    load(coded.replace("when", "date")).gives("y from 1992Q1: 1.5 -99.99 -99.99 2").warns("-99.99");
}

#[test]
fn advice_names_all_that_the_file_needs_and_nothing_that_would_mix_series() {
    load("date;y\n01/02/2020;1,234\n01/03/2020;2,345\n01/04/2020;3,456\n")
        .refuses("`dates month_first decimal comma`");
    let twice = seasons(1992..=1993, 4)
        .chain(seasons(1992..=1993, 4))
        .map(|(year, quarter)| format!("{year}Q{quarter}"));
    assert!(!load(dated(twice)).refuses("both dated").result.contains("duplicates first"));
}
