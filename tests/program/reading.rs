//! One sample, saved in every way that `load` reads, and the files that it must refuse.

use std::fs;

use serde_json::{Value as Json, json};

use crate::{Run, project_path, sezon_in};

const NORTH: [f64; 6] = [1200.5, 987.25, 1500.0, -3.5, 2100.75, 1999.5];
const SOUTH: [f64; 6] = [10.5, 11.0, 12.25, 13.0, 14.5, 15.0];
/// From 1991Q4, each by its year and quarter.
const QUARTERS: [(usize, usize); 6] =
    [(1991, 4), (1992, 1), (1992, 2), (1992, 3), (1992, 4), (1993, 1)];

fn load(contents: impl AsRef<[u8]>, options: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("data"), contents).unwrap();
    sezon_in(folder.path(), &["--format", "json", "-e", &format!("load \"data\" {options}")], "")
}

#[track_caller]
fn panel(contents: impl AsRef<[u8]>, options: &str) -> Json {
    let run = load(&contents, options);
    assert_eq!(run.status, 0, "{}\n{}", run.errors, String::from_utf8_lossy(contents.as_ref()));
    run.json()[0]["value"].clone()
}

fn lines(row: impl Fn(usize, usize, f64, f64) -> String) -> String {
    (0..6).map(|t| row(QUARTERS[t].0, QUARTERS[t].1, NORTH[t], SOUTH[t]) + "\n").collect()
}

fn dated(date: impl Fn(usize, usize) -> String) -> String {
    format!("date,north,south\n{}", lines(|y, q, a, b| format!("{},{a},{b}", date(y, q))))
}

fn plain() -> String {
    dated(|y, q| format!("{y}Q{q}"))
}

fn expected() -> Json {
    let series = |name, values| json!({"name": name, "frequency": 4, "start": "1991Q4", "end": "1993Q1", "first_season": 4, "values": values});
    json!({"north": series("north", NORTH), "south": series("south", SOUTH)})
}

#[test]
fn every_spelling_of_a_date_gives_the_same_panel() {
    let serial =
        |y: usize, q: usize| 33239 + [273, 365, 456, 547, 639, 731][4 * (y - 1991) + q - 4];
    let spellings: [&dyn Fn(usize, usize) -> String; 21] = [
        &|y, q| format!("{y}-Q{q}"),
        &|y, q| format!("{y} q{q}"),
        &|y, q| format!("Q{q} {y}"),
        &|y, q| format!("{y}:{q}"),
        &|y, q| format!("{y}.{q}"),
        &|y, q| format!("{y}-T{q}"),
        &|y, q| format!("{y}{q}"),
        &|y, q| format!("{y}M{:02}", 3 * q),
        &|y, q| format!("{y}-{:02}", 3 * q - 2),
        &|y, q| format!("{} {y}", ["Mar", "Jun", "Sep", "Dec"][q - 1]),
        &|y, q| format!("{}-{}", ["Jan", "Apr", "Jul", "Oct"][q - 1], y % 100),
        &|y, q| format!("{} {y}", ["März", "Juni", "Sept.", "Dezember"][q - 1]),
        &|y, q| format!("{} {y}", ["févr.", "mai", "août", "novembre"][q - 1]),
        &|y, q| format!("{} de {y}", ["enero", "abril", "julio", "octubre"][q - 1]),
        &|y, q| format!("{y}-{:02}-01T00:00:00", 3 * q - 2),
        &|y, q| format!("{}/{}/{y}", [31, 30, 30, 31][q - 1], 3 * q),
        &|y, q| format!("{}/{}/{y}", 3 * q, [31, 30, 30, 31][q - 1]),
        &|y, q| format!("01.{:02}.{y}", 3 * q - 2),
        &|y, q| format!("{}/1/{y}", 3 * q - 2),
        &|y, q| (y as f64 + (q - 1) as f64 / 4.0).to_string(),
        &|y, q| serial(y, q).to_string(),
    ];
    for spelling in spellings {
        assert_eq!(panel(dated(spelling), ""), expected(), "{}", dated(spelling));
    }
}

#[test]
fn every_layout_and_dialect_gives_the_same_panel() {
    let german = |value: f64| format!("{value:.2}").replace('.', ",").replace("1200", "1.200");
    let across = |separator: &str, values: [f64; 6], flag: &str| {
        values.map(|value| format!("{separator}{value}{flag}")).concat()
    };
    let dates = |separator: &str| QUARTERS.map(|(y, q)| format!("{separator}{y}-Q{q}")).concat();
    let files = [
        plain().replace('\n', "\r\n"),
        plain().replace('\n', "\r"),
        plain().replace(',', "\t"),
        plain().replace(',', "   "),
        plain().replace(',', ", "),
        format!("\u{feff}sep=|\n{}", plain().replace(',', "|")),
        plain().replace("1200.5", "\"1,200.5\"").replace("-3.5", "−3.5").replace("14.5", "14.5 p"),
        format!("Sales by region\nSource:,the firm\n\n{}\nTotal,1,2\n© 2024\n", plain().replace("1992Q3", "\n1992Q3")),
        format!("Titel;;\n;;north;;south\n;;EUR;;EUR\n{}___\n", lines(|y, q, a, b| format!("{};{q}. Quartal;{};e;{}", if q == 1 || y == 1991 { y.to_string() } else { String::new() }, german(a), german(b)))),
        format!("year,quarter,north,south\n{}", lines(|y, q, a, b| format!("{y},{q},{a},{b}"))),
        format!("\"\",\"date\",\"north\",\"south\"\n{}", lines(|y, q, a, b| format!("\"{}\",\"{y} Q{q}\",{a},{b}", 4 * (y - 1991) + q - 3))),
        format!("north south\n{}", lines(|y, q, a, b| format!("\"{y} Q{q}\" {a} {b}"))),
        format!("date,north,south\n{}", lines(|y, q, a, b| format!("{y}Q{q},{a},{b}")).lines().rev().collect::<Vec<_>>().join("\n")),
        format!("Title,north,south\nUnit,m,m\n1991,1,2\n1992,3,4\n{}", lines(|y, q, a, b| format!("{y} Q{q},{a},{b}"))),
        format!("updated,unit,region,code,time,value,flag\n{}", lines(|y, q, a, b| format!("29/03/23 11:00:00,17,north,1.1,{y}-Q{q},{a},\n29/03/23 \
             11:00:00,17,south,1.2,{y}-Q{q},{b},p"))),
        format!("unit,geo\\time{}\nEUR,north{}\nEUR,south{}\nEUR,west\t: \n", dates("\t"), across("\t", NORTH, " "), across("\t", SOUTH, " b")),
        format!("Sales\n\nname,unit{}\nnorth,EUR{}\nsouth,EUR{}\n", dates(","), across(",", NORTH, ""), across(",", SOUTH, "")),
        format!(",1991,1992,,,,1993\n,Q4,Q1,Q2,Q3,Q4,Q1\nnorth{}\nsouth{}\n", across(",", NORTH, ""), across(",", SOUTH, "")),
        "region,Year,Q1,Q2,Q3,Q4,Annual\nnorth,1991,,,,1200.5,\nnorth,1992,987.25,1500,-3.5,2100.75,9\nnorth,1993,1999.5\nsouth,1991,,,,10.5,\nsouth,1992,11,12.25,13,14.5,9\nsouth,1993,15\n".into(),
        format!("<?xml version=\"1.0\"?>\n<!DOCTYPE gretldata SYSTEM \"gretldata.dtd\">\n<gretldata \
             frequency=\"4\" startobs=\"1991:4\" type=\"time-series\"><variables><variable \
             name=\"north\"/><variable \
             name=\"south\"/></variables><observations>{}</observations></gretldata>", lines(|_, _, a, b| format!("<obs>{a} {b}</obs>"))),
    ];
    for file in files {
        assert_eq!(panel(&file, ""), expected(), "{file}");
    }
    let spaced = lines(|y, q, a, b| {
        format!("north, {y}-{0:02}-01, {a}\nsouth, {y}-{0:02}-01, {b}", 3 * q - 2)
    });
    assert_eq!(panel(format!("region, date, value\n{spaced}"), ""), expected());
    assert_eq!(
        panel(format!("north,south\n{}", lines(|_, _, a, b| format!("{a},{b}"))), "start 1991Q4"),
        expected()
    );
    let piped = crate::sezon(&["--format", "json", "--data", "-", "-e", "data"], &plain());
    assert_eq!(piped.succeeds().json()[0]["value"], expected());
}

#[test]
fn a_grid_reads_either_way_round_and_as_r_prints_it() {
    let grids = [
        "north,Q1,Q2,Q3,Q4\n1991,,,,1200.5\n1992,987.25,1500,-3.5,2100.75\n1993,1999.5,,,\n",
        "north,1991,1992,1993\nQ1,,987.25,1999.5\nQ2,,1500,\nQ3,,-3.5,\nQ4,1200.5,2100.75,\n",
        "north\n        Qtr1 Qtr2 Qtr3    Qtr4\n1991                  1200.5\n1992  987.25 1500 \
         -3.5 2100.75\n1993 1999.5\n",
    ];
    for grid in grids {
        assert_eq!(panel(grid, "")["north"], expected()["north"], "{grid}");
    }
}

#[test]
fn encodings_keep_the_names() {
    let text = plain().replace("north", "Größe der Käufe in München");
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        (mark.to_string() + &text).encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for bytes in [
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
        [text.as_bytes(), b"\nSource: \xa9 the office"].concat(),
    ] {
        assert_eq!(panel(bytes, "")["Größe der Käufe in München"]["values"], json!(NORTH));
    }
}

#[test]
fn workbooks_give_the_sheet_with_the_data() {
    use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write_row(2, 1, ["Released", "2024-03-01", "7"]).unwrap();
    let sheet = workbook
        .add_worksheet()
        .set_name("Data")
        .unwrap()
        .write_row(3, 1, ["", "north", "south"])
        .unwrap();
    for (t, (year, quarter)) in QUARTERS.into_iter().enumerate() {
        let date = ExcelDateTime::from_ymd(year as u16, 3 * quarter as u8, 1).unwrap();
        sheet
            .write_with_format(4 + t as u32, 1, &date, &Format::new().set_num_format("mmm-yy"))
            .unwrap()
            .write_row(4 + t as u32, 2, [NORTH[t], SOUTH[t]])
            .unwrap();
    }
    let xlsx = workbook.save_to_buffer().unwrap();
    assert_eq!(panel(&xlsx, ""), expected());
    load(&xlsx, "sheet \"Dta\"").fails(1, "did you mean `Data`");
    load(&xlsx[..xlsx.len() / 2], "").fails(1, "workbook cannot be read");
    for file in ["sample.xls", "sample.ods"] {
        assert_eq!(
            panel(fs::read(project_path("tests/data").join(file)).unwrap(), ""),
            expected(),
            "{file}"
        );
    }
}

#[test]
fn days_weeks_and_fiscal_years_get_their_calendars() {
    let calendar = |dates: &str, options: &str| {
        let rows: String = dates
            .split(' ')
            .map(
                |cell| if cell.contains(',') { format!("{cell}\n") } else { format!("{cell},1\n") },
            )
            .collect();
        let y = &panel(format!("date,y\n{rows}"), options)["y"];
        (
            y["frequency"].as_u64().unwrap(),
            y["first_season"].as_u64().unwrap(),
            y["values"].as_array().unwrap().len(),
        )
    };
    assert_eq!(calendar("2024-01-05 2024-01-06 2024-01-07 2024-01-08", ""), (7, 5, 4));
    assert_eq!(
        calendar("2024-01-04 2024-01-05 2024-01-06,. 2024-01-07,. 2024-01-08 2024-01-10", ""),
        (5, 4, 5)
    );
    assert_eq!(calendar("2024-01-04 2024-01-05 2024-01-08", "frequency 7"), (7, 4, 5));
    assert_eq!(calendar("2024-01-12 2024-01-19 2024-01-25 2024-02-09", ""), (52, 2, 5));
    assert_eq!(calendar("2024-W02 2024-W03", ""), (52, 2, 2));
    assert_eq!(calendar("1990 1991 1993", ""), (1, 1, 4));
    assert_eq!(calendar("1992.09 1992.1 1992.11", ""), (12, 9, 3));
    assert_eq!(calendar("1992.833 1992.917 1993", ""), (12, 11, 3));
    assert_eq!(calendar("1992M4 1992M5 1992M6", "year_starts 4"), (12, 1, 3));
    assert_eq!(panel(plain(), "year_starts 2")["north"]["start"], "1991Q4");
}

#[test]
fn what_is_ambiguous_is_refused_with_its_place_and_the_option_that_settles_it() {
    let cases = [
        (
            "date,y\n01/02/2020,1\n01/03/2020,2\n01/04/2020,3\n",
            "row 2, column 1",
            "dates day_first",
            json!([1.0, 2.0, 3.0]),
        ),
        (
            "date;y\n2020Q1;1,234\n2020Q2;2,345\n",
            "row 2, `y` (column 2)",
            "decimal comma",
            json!([1.234, 2.345]),
        ),
        (
            "date;y\n2020Q1;1.234\n2020Q2;987\n",
            "row 2, `y` (column 2)",
            "decimal comma",
            json!([1234.0, 987.0]),
        ),
        (
            "date,y\n2020Q1,1\n2020Q2,2\n2020Q2,3\n",
            "row 3 and row 4",
            "duplicates last",
            json!([1.0, 3.0]),
        ),
        (
            "date,y\n2020Q1,1\n2020Q2,oops\n2020Q3,3\n",
            "row 3, `y` (column 2)",
            "missing [\"oops\"]",
            json!([1.0, null, 3.0]),
        ),
        (
            "date,y\n2020Q1,about 1\n2020Q2,2\n2020Q3,3\n",
            "row 2, `y` (column 2)",
            "missing [\"about 1\"]",
            json!([2.0, 3.0]),
        ),
        (
            "date,y\n2020Q1,1\n2020Q2,2\n2020Q7,3\n",
            "row 4, column 1",
            "rows 1..3",
            json!([1.0, 2.0]),
        ),
        ("date,y\n2020:1,1\n2020:2,2\n", "row 3, column 1", "frequency 4", json!([1.0, 2.0])),
        ("y\n5\n3\n", "no column or row of dates", "start 1990Q1", json!([5.0, 3.0])),
    ];
    for (file, place, option, values) in cases {
        let errors = load(file, "").fails(1, place).fails(1, option).errors;
        let advice = errors.split_once("Help:").unwrap().1;
        for advised in advice.split('`').skip(1).step_by(2) {
            load(file, advised).succeeds();
        }
        assert_eq!(panel(file, option)["y"]["values"], values, "{file}");
    }
    for (file, cause) in [
        ("date,y\n2020Q1,1,5\n2020Q2,2,5\n", "cut in two"),
        ("date,y\n2020Q1,\"1\n2020Q2,2\n2020Q3,3\n", "not closed"),
        ("date a b\n2020Q1 1 2\n2020Q2 3\n2020Q3 4 5\n", "too few cells"),
        ("date,y\n2020-01-01,1\n2020-01-02,1\n2020-01-03,1\n9020-01-03,1\n", "mistyped"),
        ("date,y\n2020-02-28,1\n2020-02-30,1\n", "not a day of the calendar"),
        ("Year,Q3,Q4,Q1,Q2\n2020,1,2,3,4\n2021,5,6,7,8\n", "unclear which year"),
        ("<!DOCTYPE html><html>", "web page"),
        ("", "no table"),
    ] {
        load(file, "").fails(1, cause);
    }
}

#[test]
fn a_convention_is_never_applied_silently() {
    let dashed = "date,y\n2020Q1,1\n2020Q2,-\n2020Q3,3\n";
    assert!(load(dashed, "").succeeds().errors.contains("dash zero"));
    assert_eq!(panel(dashed, "dash zero")["y"]["values"], json!([1.0, 0.0, 3.0]));
    let short = "date,y\nDec-49,1\nJan-50,2\n";
    assert!(load(short, "").succeeds().errors.contains("1949 to 1950"));
    assert_eq!(panel(short, "first_year 2000")["y"]["start"], "2049M12");
}

#[test]
fn the_options_that_override_a_convention_do_so() {
    let first = |file: &str, options: &str| {
        let y = &panel(file, options)["y"];
        format!("{} {}", y["start"].as_str().unwrap(), y["values"])
    };
    let coded = "when,y\n2020Q1,1\n2020Q2,-999\n2020Q3,-999\n2020Q4,2\n";
    assert_eq!(first(coded, ""), "2020Q1 [1.0,null,null,2.0]");
    assert_eq!(first(coded, "missing_codes none"), "2020Q1 [1.0,-999.0,-999.0,2.0]");
    let utc = "date,y\n2019-12-31T23:00:00Z,1\n2020-01-31T23:00:00Z,2\n";
    assert_eq!(first(utc, "clock as_written"), "2019M12 [1.0,2.0]");
    let fiscal = "date,y\nFY2020 Q1,1\nFY2020 Q2,2\nFY2020 Q2,4\n";
    assert_eq!(
        first(fiscal, "year_starts 4 fiscal_years by_end duplicates mean"),
        "2019Q4 [1.0,3.0]"
    );
}

#[cfg(unix)]
#[test]
fn data_may_come_through_a_pipe() {
    let piped = crate::sezon(&["--format", "json", "--data", "/dev/stdin", "-e", "data"], &plain());
    assert_eq!(piped.succeeds().json()[0]["value"], expected());
}

#[test]
fn aggregate_warns_of_the_periods_that_gaps_empty_and_can_skip_those() {
    let script = |gaps: &str| {
        format!(
            "values(aggregate(series([1, missing, 3, 4, 5, 6], start: 2000M1), frequency: 4{gaps}))"
        )
    };
    let strict = crate::sezon(&["-e", &script("")], "").succeeds();
    assert!(
        strict.output == "[5]\n" && strict.errors.contains("leave 1 of its 2 quarterly periods")
    );
    let skipping = crate::sezon(&["-e", &script(", gaps: skip")], "").succeeds();
    assert_eq!([skipping.output, skipping.errors], ["[2, 5]\n", ""]);
}
