//! Reading data, and writing only where and what a script may.

use std::fs;

use serde_json::json;

use crate::{Run, sezon_in};

fn load(contents: &str, code: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("data.csv"), contents).unwrap();
    sezon_in(
        folder.path(),
        &["--format", "json", "-e", &format!("let d = load \"data.csv\"; {code}")],
        "",
    )
}

#[test]
fn dates_give_the_frequency_and_the_season() {
    let cases = [
        ("1990Q4 1991q1 1991Q2", 4, "1990Q4"),
        ("1990-12 1991-01 1991-02", 12, "1990M12"),
        ("1990-10-01 1991-01-01 1991-04-01", 4, "1990Q4"),
        ("1990-12-31 1991-03-31 1991-06-30", 4, "1990Q4"),
        ("1991-01-31 1991-02-28 1991-03-31", 12, "1991M1"),
        ("1990 1991 1992", 1, "1990:1"),
        ("2024-01-05 2024-01-06 2024-01-07", 7, "2024-01-05"),
        ("2024-01-05 2024-01-12 2024-01-19", 52, "2024-01-05"),
    ];
    for (dates, frequency, start) in cases {
        let rows: Vec<String> =
            dates.split(' ').zip(1..).map(|(date, value)| format!("{date},{value}\n")).collect();
        let newest_first: String = rows.into_iter().rev().collect();
        let y = &load(&format!("date,y\n{newest_first}"), "d.y").succeeds().json()[0]["value"];
        assert_eq!(
            [&y["frequency"], &y["start"], &y["values"]],
            [&json!(frequency), &json!(start), &json!([1.0, 2.0, 3.0])],
            "{dates}"
        );
    }
}

#[test]
fn a_missing_row_is_a_gap_and_faults_name_their_place() {
    let gapped = load("date,y\n1990Q1,1\n1990Q2,NA\n1990Q4,4\n", "values(d.y)").succeeds();
    assert_eq!(gapped.json()[0]["value"], json!([1.0, null, null, 4.0]));
    load("date,y\n1990Q1,1\n1990Q1,2\n", "").fails(1, "1990Q1");
    load("date,y\n1990Q1,1\n1990Q2,oops\n1990Q3,1\n", "").fails(1, "`oops` is not a number");
    load("", "").fails(1, "no table");
}

#[test]
fn paths_are_relative_to_the_script_that_names_them() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("a/b")).unwrap();
    fs::write(folder.path().join("a/b/data.csv"), "date,y\n1990Q1,7\n").unwrap();
    fs::write(folder.path().join("a/b/part.szn"), "let d = load \"data.csv\"; print 1;").unwrap();
    fs::write(
        folder.path().join("a/main.szn"),
        "import \"b/part.szn\"; import \"b/part.szn\"; d.y[1990Q1]",
    )
    .unwrap();
    assert_eq!(sezon_in(folder.path(), &["a/main.szn"], "").succeeds().output, "1\n7\n");
}

#[test]
fn plots_are_well_formed_whatever_the_data_and_titles() {
    let folder = tempfile::tempdir().unwrap();
    let script = "let gapped = series([1, 2, missing, 4, 5], start: 2000Q1);
        plot gapped title \"<script>&\u{1}\"; plot gapped;
        plot gapped * 0 to \"sub/flat.svg\"; plot gapped * 1e307 to \"huge.svg\"; plot gapped * 1e-300 + 1 to \"tiny.svg\";
        plot gapped[..2000Q1] to \"one.svg\"";
    sezon_in(folder.path(), &["--out", "plots", "-e", script], "").succeeds();
    let read = |name: &str| fs::read_to_string(folder.path().join("plots").join(name)).unwrap();
    for name in ["gapped.svg", "gapped_2.svg", "sub/flat.svg", "huge.svg", "tiny.svg", "one.svg"] {
        let svg = read(name);
        assert!(
            roxmltree::Document::parse(&svg)
                .unwrap()
                .descendants()
                .all(|node| !node.has_tag_name("script"))
        );
        assert!(!svg.contains("NaN") && svg.contains("2000Q1"), "{name}");
    }
    assert_eq!(
        read("gapped.svg").matches("stroke=\"#0072B2\"").count(),
        2,
        "a gap breaks the line"
    );
}

#[cfg(unix)]
#[test]
fn links_cannot_take_a_write_outside_and_inputs_are_not_overwritten() {
    let (outside, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    fs::write(outside.path().join("kept.svg"), "kept").unwrap();
    std::os::unix::fs::symlink(outside.path(), folder.path().join("away")).unwrap();
    std::os::unix::fs::symlink(outside.path().join("kept.svg"), folder.path().join("link.svg"))
        .unwrap();
    fs::write(folder.path().join("data.svg"), "date,y\n1990Q1,1\n1990Q2,2\n").unwrap();
    let plot = |name: &str| {
        sezon_in(folder.path(), &["-e", &format!("plot load(\"data.svg\") to \"{name}\"")], "")
    };
    for name in ["away/new.svg", "away/deeper/new.svg", "link.svg", "a/../../new.svg"] {
        plot(name).fails(1, "outside the output folder");
    }
    plot("./data.svg").fails(1, "will not be overwritten");
    assert_eq!(outside.path().read_dir().unwrap().count(), 1);
    assert_eq!(fs::read_to_string(outside.path().join("kept.svg")).unwrap(), "kept");
}
