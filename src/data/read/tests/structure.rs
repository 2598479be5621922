use super::*;

const BOTH: &str = "north from 1991Q4: 1.5 2 3; south from 1991Q4: 4 5 6.5";

#[test]
fn every_structure_gives_the_same_panel() {
    let files = [
        // Keys that are merged, and dates that are.
        "region,date,v\nnorth,1991Q4,1.5\n,1992Q1,2\n,1992Q2,3\nsouth,1991Q4,4\n,1992Q1,5\n,1992Q2,6.5\n",
        "date,region,v\n1991Q4,north,1.5\n,south,4\n1992Q1,north,2\n,south,5\n1992Q2,north,3\n,south,6.5\n",
        // The season again as a code, and a code that is no series.
        "table;year;code;quarter;region;v\n81;1991;QUART4;4. \
         Quartal;north;1,5\n81;1991;QUART4;4. Quartal;south;4\n81;1992;QUART1;1. \
         Quartal;north;2\n81;1992;QUART1;1. Quartal;south;5\n81;1992;QUART2;2. \
         Quartal;north;3\n81;1992;QUART2;2. Quartal;south;6,5\n",
        // The header that tells the series apart.
        "Time,north,south\n,Prices,Prices\n\n,Units,Units\n1991Q4,1.5,4\n1992Q1,2,5\n1992Q2,3,6.5\n",
        // Tables beside and below one another.
        "date,north,,date,south\n1991Q4,1.5,,1992Q2,6.5\n1992Q1,2,,1992Q1,5\n1992Q2,3,,1991Q4,4\n",
        "date,north\n1991Q4,1.5\n1992Q1,2\n1992Q2,3\n\ndate,south\n1991Q4,4\n1992Q1,5\n1992Q2,6.5\n",
        "date,v\nnorth,\n1991Q4,1.5\n1992Q1,2\n1992Q2,3\nsouth,\n1991Q4,4\n1992Q1,5\n1992Q2,6.5\n",
        "name,1991Q4,1992Q1\nnorth,1.5,2\nsouth,4,5\n\nname,1992Q2,1992Q3\nnorth,3,\nsouth,6.5,\n",
        // Comments, also with numbers and with the names in them.
        "/* made in\n1990Q1,7,7\n*/\ndate,north,south\n1991Q4,1.5,4\n# \
         1992Q1,9,9\n1992Q1,2,5\n1992Q2,3,6.5\n",
        "# a \"note of four\n# year quarter north south\n1991 4 1.5 4\n# 1992 1 9 9\n1992 1 2 \
         5\n1992 2 3 6.5\n",
        "# Sales of the firm by its regions\n#          decimal   north  south\n#           \
         date     (a b)\n1991 Q4   1991.750     1.5    4.0\n1992 Q1   1992.000     2.0    \
         5.0\n1992 Q2   1992.250     3.0    6.5\n",
        // Runs for missing values, flags, a trailing word, and wide digits.
        "date north south\n1991Q3 *** ---\n1991Q4 1.5* 4#\n1992Q1 2 5 Provisional\n1992Q2 3 6.5 \
         Provisional\n",
        "date,north,south\n1991Q4,１．５,4 1)\n1992Q1,２,p 5\n1992Q2,３,6.5 A\n",
        // A row that ends in a separator does not move the names.
        "when\tnorth\tsouth\n1991Q4\t1.5\t4\t\n1992Q1\t2\t5\t\n1992Q2\t3\t6.5\t\n",
    ];
    for file in files {
        assert_eq!(load(file).result, BOTH, "{file}");
    }
}

#[test]
fn tabs_come_before_blanks_and_an_empty_key_may_be_a_total() {
    let keys = ["\t", "01 North 2\t", "01 North 2\tTown 7"];
    let rows =
        keys.map(|key| format!("{key}\t1992M01\t1.000.000\n{key}\t1992M02\t2.000.000\n")).concat();
    let values = "from 1992M1: 1000000 2000000";
    load(format!("Region\tTown\tPeriod\tTotal\n{rows}"))
        .gives(&format!("Total {values}; 01 North 2 {values}; 01 North 2 Town 7 {values}"));
}

#[test]
fn of_tables_side_by_side_the_finest_is_read_and_titles_tell_namesakes_apart() {
    let file = "Annual,,,Quarterly,\n,y,,,y\n1990,7,,1991Q4,1\n1991,8,,1992Q1,2\n1992,9,,1992Q2,3\n,,,1992Q3,4\n";
    load(file).gives("y from 1991Q4: 1 2 3 4").warns("`frequency 1`");
    load_with(file, &options(&[Remedy::Frequency(1)])).gives("y from 1990:1: 7 8 9");
    let prices = "A,,,B,\ndate,price,,date,price\n1991Q4,1,,1992Q1,3\n1992Q1,2,,1992Q2,4\n";
    load(prices).gives("A price from 1991Q4: 1 2; B price from 1992Q1: 3 4").quietly();
    let released = "date,a,release date,b\n1991Q4,1,1993-02-01,3\n1992Q1,2,1994-05-01,4\n";
    load(released).gives("a from 1991Q4: 1 2; b from 1991Q4: 3 4").quietly();
    load("a,date,b,date\n1,1991Q4,3,1993Q1\n2,1992Q1,4,1993Q2\n").warns("second run of dates");
}

#[test]
fn names_that_do_not_match_the_columns_become_numbers() {
    for file in [
        "date,GDP, real,CPI\n1991Q4,1,3\n1992Q1,2,4\n",
        "date Real GDP CPI\n1991Q4 1 3\n1992Q1 2 4\n",
        "date;GDP\n1991Q4;1;3\n1992Q1;2;4\n",
    ] {
        load(file).gives("column2 from 1991Q4: 1 2; column3 from 1991Q4: 3 4").warns("one for one");
    }
    load("date    Real GDP   CPI\n1991Q4    1000.5   3.5\n1992Q1    2000.5   4.5\n")
        .starts("Real GDP from 1991Q4: 1000.5 2000.5; CPI");
}

#[test]
fn keys_that_differ_only_in_case_or_form_are_one_series_unless_they_share_a_date() {
    let file = |later: &str, date: &str| {
        format!(
            "key,date,v\nCafé,1992Q1,1\nb,1992Q1,5\nCafé,1992Q2,2\nb,1992Q2,6\n{later},{date},3\nb,1992Q3,7\n"
        )
    };
    for later in ["CAFÉ", "Cafe\u{301}"] {
        load(file(later, "1992Q3"))
            .gives("Café from 1992Q1: 1 2 3; b from 1992Q1: 5 6 7")
            .warns("one series");
        load(file(later, "1992Q2")).starts("Café from 1992Q1: 1 2; b").warns("kept apart");
    }
}

#[test]
fn values_that_look_like_decimal_years_do_not_date_a_wide_table() {
    let row = |quarter: usize| {
        format!(
            "1992Q{quarter},{}\n",
            joined((0..40).map(|k| format!("{}.5", 1500 + 7 * k + quarter)), ",")
        )
    };
    load(format!("date,{}\n{}{}", joined((0..40).map(|k| format!("y{k}")), ","), row(1), row(2)))
        .starts("y0 from 1992Q1: 1501.5 1502.5; y1");
}

#[test]
fn other_columns_do_not_take_the_place_of_whole_dates() {
    load("Date,total,H1,H2\n1992-01,1000,1,3\n1992-02,1001,2,4\n")
        .starts("total from 1992M1: 1000 1001; H1");
    load("release date,period,y\n1992-02-15,1992M1,1\n1992-03-15,1992M2,2\n")
        .gives("y from 1992M1: 1 2");
    let lagged = "date,a,lag_date,b\n1992Q1,1,1991Q1,3\n1992Q2,2,1991Q2,4\n";
    load(lagged).gives("a from 1992Q1: 1 2; b from 1992Q1: 3 4").warns("second run");
}

#[test]
fn what_may_splice_series_or_units_or_names_draws_a_warning() {
    load("firm,date,y\nAcme,1992Q1,1\nAcme,1992Q2,2\nAcme,1992Q3,3\nBolt,1992Q4,900\nBolt,1993Q1,901\n")
        .warns("`key 1`");
    load("date,y\n1992Q1,995 mln\n1992Q2,1.07 bln\n").warns("different units");
    load(",,Exports,,,Imports,\n,a,b,c,a,b,c\n1992Q1,1,2,3,4,5,6\n1992Q2,1,2,3,4,5,6\n")
        .starts("a from")
        .warns("unclear which series");
}

#[test]
fn currency_signs_of_windows_1252_are_no_letters() {
    load(b"date,y\n1992Q1,\xa31.5\n1992Q2,\xa32.5\n").gives("y from 1992Q1: 1.5 2.5");
    load(b"date;y\n1992Q1;1,5 \x80\n1992Q2;2,5 \x80\n").gives("y from 1992Q1: 1.5 2.5");
}

#[test]
fn small_values_after_dates_with_blanks_are_not_part_of_them() {
    load("date,y\n1 Jan 2005,5.7\n1 Feb 2005,5.8\n1 Mar 2005,5.4\n")
        .gives("y from 2005M1: 5.7 5.8 5.4")
        .quietly();
}
