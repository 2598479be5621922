//! What `save` writes, `load` reads back.

use std::fs;

use crate::{project_path, sezon_in};

#[test]
fn series_panels_and_forecasts_read_back_exactly() {
    let awkward = r#"[rename(x * 1e-9, "=1+1"), rename(x[start(x) + 3..] * 1e17, "a;\"b\", é"), rename(x, "'-2020"), rename(x, "GDP, \"real\""), rename(x * 0 + 1.234, "1999")]"#;
    let starts = [
        "1990Q3",
        "1990M7",
        "period(1, 1), frequency: 1",
        "period(2000, 2), frequency: 24",
        "period(2000, 3), frequency: 7",
    ];
    let days =
        [5, 6, 7, 52].map(|frequency| format!("date(\"2024-01-05\"), frequency: {frequency}"));
    for start in starts.into_iter().chain(days.iter().map(String::as_str)) {
        for extension in ["csv", "json"] {
            let script = format!(
                "let x = series(concat([1, missing], random_normal(400)), start: {start}); let d = panel({awkward})[start(x) + 340..start(x) + 345];
                 let saved = save d to \"d.{extension}\"; d; load \"d.{extension}\";
                 let f = forecast seasonal_naive(x[start(x) + 2..]) horizon 3; saved = save f to \"f.{extension}\"; values(f.upper); values(load(\"f.{extension}\").upper);
                 saved = save x to \"x.{extension}\"; x; load(\"x.{extension}\").x"
            );
            let shown = sezon_in(
                tempfile::tempdir().unwrap().path(),
                &["--format", "json", "-e", &script],
                "",
            )
            .succeeds()
            .json();
            shown.chunks(2).for_each(|pair| {
                assert_eq!(pair[0]["value"], pair[1]["value"], "{start}, {extension}")
            });
        }
    }
}

#[test]
fn files_of_format_version_1_still_open() {
    for file in ["saved_1.json", "saved_1.csv"] {
        let script = format!(
            "let y = load(\"{file}\").sales; [\"{{start(y)}}\", \"{{season(start(y))}}\", \
             \"{{values(y)}}\"]"
        );
        assert_eq!(
            sezon_in(&project_path("tests/data"), &["-e", &script], "").succeeds().output,
            "[\"1992M4\", \"1\", \"[1.5, missing, 3]\"]\n"
        );
    }
}

#[test]
fn tables_keep_their_digits_and_formulas_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"save([{name: "=cmd()", p: 1 / 3}, {name: "x;@y", p: -2}]) to "rows.csv"; save mean(dataset("finland_money")) to "means.csv";
        save acf(dataset("uk_gas").gas, lags: 2) to "acf.csv"; save 1 to "one.exe""#;
    sezon_in(folder.path(), &["-e", script], "")
        .fails(1, "`.csv`, `.json`, `.md`, `.tex` or `.html`");
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("rows.csv"), "name,p\n'=cmd(),0.3333333333333333\n\"x;@y\",-2\n");
    assert!(
        read("means.csv").starts_with("series,value\nmoney,")
            && read("acf.csv").starts_with("lag,value,\n1,0.")
    );
}

#[test]
fn the_forecasts_of_a_panel_are_one_tidy_table_that_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"let f = forecast dataset("uk_consumption_income") horizon 3; let saved = save f to "f.csv";
        values(f["income"].upper); values(load("f.csv")["income upper"])"#;
    let shown = sezon_in(folder.path(), &["--format", "json", "-e", script], "").succeeds().json();
    assert_eq!(shown[0]["value"], shown[1]["value"]);
    let table = fs::read_to_string(folder.path().join("f.csv")).unwrap();
    assert!(table.starts_with("series,date,mean,se,lower,upper,median\nconsumption,"), "{table}");
    assert_eq!(table.lines().count(), 1 + 2 * 3);
}

#[test]
fn a_missing_value_of_a_list_is_no_blank_line() {
    let folder = tempfile::tempdir().unwrap();
    sezon_in(folder.path(), &["-e", "save([1, missing, 3]) to \"a.csv\""], "").succeeds();
    assert_eq!(fs::read_to_string(folder.path().join("a.csv")).unwrap(), "value\n1\n\"\"\n3\n");
}

#[test]
fn a_saved_series_opens_whole_however_implausible_it_is() {
    let script = r#"let y = series([if t % 12 > 2 { missing } else if t % 12 == 1 { -999 } else { t } for t in 0..38], start: 2000M1);
        let saved = save y to "y.csv"; values(y); values(load("y.csv").y)"#;
    let shown = crate::sezon(&["--format", "json", "-e", script], "").succeeds().json();
    assert_eq!(shown[0]["value"], shown[1]["value"]);
}
