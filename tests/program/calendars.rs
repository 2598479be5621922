//! What the program says of calendar effects.

use crate::{project_path, sezon};

/// The warnings and the output, on one line, for a file of `tests/cases/calendars`.
fn said(file: &str, code: &str) -> String {
    let path = project_path("tests/cases/calendars").join(file);
    let run = sezon(&["--data", path.to_str().unwrap(), "-e", code], "").succeeds();
    (run.errors + &run.output).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn outliers_that_crowd_into_two_months_name_the_feast() {
    let advice = "`effects holiday(\"chinese_new_year\", before: 0, after: 6)`";
    assert!(said("moving_feast.csv", "(adjust y calendar none).cautions").contains(advice));
    assert!(!said("working_days.csv", "adjust y").contains("a holiday moves"));
}

#[test]
fn tests_warn_of_plain_calendar_effects_until_they_are_taken_out() {
    let warns = |code: &str| said("working_days.csv", code).contains("`calendar auto`");
    assert!(warns("test hegy log(y) reps 199"));
    assert!(!warns("test hegy log(y) reps 199 calendar auto"));
    assert!(!warns("test hegy log(truth) reps 199"));
    assert!(warns("test periodicity par(log(y), order: 1) reps 39"));
    assert!(!warns("test periodicity par(log(y), order: 1, calendar: auto) reps 39"));
}

#[test]
fn a_list_of_dates_that_ends_before_the_data_is_warned_of() {
    let code = "let a = adjust y effects holiday([\"2010-02-14\", \"2011-02-03\"], after: 6)";
    assert!(said("moving_feast.csv", code).contains("the dates of a holiday end at 2011-02-03"));
}

#[test]
fn the_help_finds_the_holidays() {
    for topic in ["christmas", "holidays"] {
        assert!(sezon(&["help", topic], "").succeeds().output.contains("holiday_dates"), "{topic}");
    }
}
