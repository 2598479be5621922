use std::process::{Command, Stdio};

use serde_json::json;

use crate::{project_path, sezon};

const SERIES: &str = "y=log(dataset(\"us_production\").production)";

#[test]
fn a_script_comes_from_a_file_an_argument_or_standard_input() {
    assert_eq!(sezon(&["-e", "-1 + 3"], "").succeeds().output, "2\n");
    assert_eq!(sezon(&["run", "-"], "\u{feff}print 1;\r\n2").succeeds().output, "1\n2\n");
    sezon(&["absent.szn"], "").fails(2, "does not exist");
    sezon(&["--no-such-flag"], "").fails(2, "--no-such-flag");
    sezon(&["--let", "3", "-e", "1"], "").fails(2, "NAME=EXPR");
}

#[test]
fn json_has_one_line_for_each_value() {
    let shown =
        sezon(&["--format", "json", "-e", "let x = 1;\n\nx /\n 4; 1992M03"], "").succeeds().json();
    assert_eq!(
        shown,
        [
            json!({"line": 3, "type": "Number", "value": 0.25}),
            json!({"line": 4, "type": "Period", "value": "1992M3"})
        ]
    );
    let test = sezon(
        &[
            "--format",
            "json",
            "-e",
            "test periodic_integration par(dataset(\"bike_rentals\").rentals, order: 1) reps 19",
        ],
        "",
    );
    assert!(test.succeeds().json()[0]["value"]["root_minus_one"].is_null());
}

#[test]
fn data_and_let_make_a_specification_run_on_any_file() {
    let data = project_path("stdlib/data/uk_gas.csv");
    let run = sezon(
        &[
            "--data",
            data.to_str().unwrap(),
            "--let",
            "y=log(gas)",
            "-e",
            "(par y max_order 8).order; names(data)",
        ],
        "",
    );
    assert_eq!(run.succeeds().output, "5\n[\"gas\"]\n");
    sezon(&["--data", "absent.csv", "-e", "1"], "").fails(1, "absent.csv");
}

#[test]
fn data_says_what_to_call_a_column_whose_title_is_no_name() {
    let run = sezon(&["--data", "-", "-e", "data"], "date,retail sales\n1990Q1,7\n1990Q2,9\n");
    assert!(run.succeeds().output.contains("`retail_sales`"));
}

#[test]
fn the_rank_test_cautions_only_against_autocorrelated_residuals() {
    let cautions = |weight: &str| {
        let code = format!(
            "let e = series(random_normal(300), start: 1950Q1);
            let x = series(random_normal(300), start: 1950Q1);
            test seasonal_cointegration e + {weight} * lag(e, 5), x lags 0 reps 99"
        );
        sezon(&["-e", &code], "").succeeds().output.contains("Ljung–Box")
    };
    assert_eq!([cautions("0"), cautions("0.9")], [false, true]);
}

#[test]
fn check_runs_nothing_and_explain_shows_defaults_and_the_model_in_force() {
    assert_eq!(sezon(&["check", "-e", "print 1 / 0"], "").succeeds().output, "");
    let plan = sezon(
        &[
            "explain",
            "--let",
            SERIES,
            "-e",
            "test periodicity y;\npar y order 2;\ntest periodicity y",
        ],
        "",
    )
    .succeeds()
    .output;
    assert!(
        plan.contains("test periodicity(par(y, order: auto, max_order: auto, criterion: bic"),
        "{plan}"
    );
    assert!(
        plan.contains("test periodicity(<model of y, line 2>, level: 0.05, reps: auto)"),
        "{plan}"
    );
}

#[test]
fn output_depends_on_the_seed_but_not_on_threads_or_earlier_statements() {
    let run = |flags: &[&str], code: &str| {
        sezon(&[flags, &["--format", "json", "--let", SERIES, "-e", code]].concat(), "")
            .succeeds()
            .output
    };
    let test = "(test periodic_integration y reps 200).tau";
    let script = format!(
        "replicate 40 {{ print random_normal(1); mean(simulate par(y, order: 1)) }}; {test}"
    );
    let on_one_thread = run(&["--threads", "1"], &script);
    assert_eq!(on_one_thread, run(&["--threads", "5"], &script));
    assert!(on_one_thread.ends_with(&run(&[], test)));
    assert!(!on_one_thread.ends_with(&run(&["--seed", "2"], test)));
}

#[test]
fn doubtful_designs_warn_on_standard_error() {
    let warnings = [
        ("forecast(arima y seasonal [0, 1, 0] with seasonal)", "not admissible"),
        ("classify y bounds published", "not 104 with 0 lags"),
        (
            "panel_common y[..1975Q1], rename(y[1974Q3..], \"x\") restrict false",
            "overlap in only 3",
        ),
        ("band_regress y[1960Q2..], log(y)", "not a whole number of years"),
    ];
    for (command, warning) in warnings {
        let run =
            sezon(&["-e", &format!("let y = dataset(\"uk_gas\").gas; {command}")], "").succeeds();
        assert!(run.errors.contains(warning), "{command}: {}", run.errors);
    }
}

#[test]
fn help_comes_from_the_declarations() {
    let page = sezon(&["help", "test", "periodicity"], "").succeeds().output;
    assert!(
        ["level", "0.05", "Example", "verdict"].iter().all(|word| page.contains(word)),
        "{page}"
    );
    assert!(sezon(&["help"], "").succeeds().output.contains("periodic_integration"));
    assert!(sezon(&["help", "seasonal_trend"], "").succeeds().output.contains("Terms"));
    sezon(&["help", "forcast"], "").fails(2, "did you mean");
    assert!(sezon(&["help", "unit", "roots"], "").succeeds().output.contains("test hegy"));
    assert!(sezon(&["help", "decompose"], "").succeeds().output.contains("`adjust y`"));
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sezon"));
    let mut child = command
        .args(["-e", "for i in 1..1000000 { print i; }"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success() && done.stderr.is_empty());
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let run = sezon(&["-e", "print \"a\u{1b}[2Jb\"; fail(\"c\u{1b}[2Jd\")"], "")
        .fails(1, "c\u{fffd}[2Jd");
    assert!(!run.output.contains('\u{1b}') && !run.errors.contains('\u{1b}'));
}

#[test]
fn a_hint_asks_for_fewer_lags_only_where_there_are_some() {
    let fails_with = |options: &str, hint: &str| {
        let script = format!("test hegy dataset(\"airline\").passengers[..1951M6] {options}");
        sezon(&["-e", &script], "").fails(1, hint);
    };
    fails_with("lags 3", "use a longer sample, fewer lags or fewer terms");
    fails_with("lags 0", "use a longer sample or fewer terms");
    fails_with("lags auto", "use a longer sample or fewer terms");
}

#[test]
fn a_caution_advises_the_search_for_outliers_only_where_it_is_off() {
    let cautions = |spiked: &str, outliers: &str| {
        let script = format!(
            "let v = values(dataset(\"airline\").passengers);
             let w = [if {spiked} {{ v[t] * (1 + t / 100) }} else {{ v[t] }} for t in 1..144];
             (adjust series(w, start: 1949M1) outliers {outliers}).cautions"
        );
        sezon(&["--format", "json", "-e", &script], "").succeeds().output
    };
    assert!(cautions("t == 70", "none").contains("use `outliers auto`"));
    // The search does not remove all of so many outliers.
    let after_search = cautions("t % 9 == 0", "auto");
    assert!(after_search.contains("the search has not removed it"), "{after_search}");
    assert!(!after_search.contains("`outliers auto`"), "{after_search}");
}
