use crate::{project_path, sezon};

#[test]
fn the_script_that_analyze_prints_fits_the_recommended_model() {
    for series in
        ["us_production\").production", "uk_nondurables\").consumption", "finland_money\").money"]
    {
        let binding = format!("y=log(dataset(\"{series})");
        let run = |code: &str| {
            sezon(&["--format", "json", "--let", &binding, "-e", code], "").succeeds().json()
        };
        let analysed = run("let a = analyze y; a.script; (forecast a.model).upper");
        let again =
            run(&format!("{} (forecast model).upper", analysed[0]["value"].as_str().unwrap()));
        assert_eq!(analysed[1]["value"], again[0]["value"], "{series}");
    }
}

/// The output on one line.
fn report(code: &str) -> String {
    let walk = project_path("tests/cases/honest_reports/walk4.csv");
    let run = sezon(&["--data", walk.to_str().unwrap(), "-e", code], "").succeeds();
    run.output.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_report_opens_with_the_answer_and_fits_a_screen() {
    let output = sezon(&["-e", "analyze dataset(\"uk_gas\").gas"], "").succeeds().output;
    let answer = output.lines().skip(2).find(|line| !line.is_empty()).unwrap();
    assert!(answer.starts_with("The seasonal pattern of gas drifts ("), "{output}");
    assert!(output.lines().count() <= 40, "{output}");
}

#[test]
fn a_fixed_pattern_comes_with_the_drift_that_is_ruled_out() {
    assert!(report("(analyze y holdout 1).verdict").contains("The data rule out a drift"));
}

#[test]
fn a_simulated_p_value_at_its_floor_is_a_bound() {
    assert!(report("(test hegy y reps 199).seasonal").contains("p ≤ 0.005 from"));
}

#[test]
fn robinsons_test_does_not_blame_the_order_that_is_right() {
    let verdict = report("(test robinson y reps 199).verdict");
    assert!(verdict.contains("lower at π/2") && !verdict.contains("at 0"), "{verdict}");
}

#[test]
fn a_periodic_root_is_not_claimed_without_periodicity() {
    let code = "(test periodic_integration par(log(dataset(\"uk_nondurables\").consumption), order: 1, \
         with: seasonal) reps 399).verdict";
    assert!(report(code).contains("periodicity is not established"));
}

#[test]
fn a_logarithm_that_makes_a_fixed_pattern_change_is_pointed_out() {
    let path = project_path("examples/us_unemployment.csv");
    let code = "(seasonality log(UNRATENSA) reps 19).cautions";
    let output = sezon(&["--data", path.to_str().unwrap(), "-e", code], "").succeeds().output;
    assert!(output.contains("fits better without its logarithm"), "{output}");
}

#[test]
fn a_periodic_moving_average_without_lags_has_a_report() {
    assert!(report("par diff(y) order 0 ma 1").contains("The largest root is 0.000"));
}
