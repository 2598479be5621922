use crate::sezon;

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

#[test]
fn trends_that_hide_periodicity_are_pointed_out() {
    let path = crate::project_path("examples/download.csv");
    let report = |options: &str| {
        let code = format!("let y = log(Umsatz); analyze y {options}");
        sezon(&["--data", path.to_str().unwrap(), "-e", &code], "").succeeds().output
    };
    assert!(report("").contains("`with seasonal`"));
    for options in ["", "with seasonal"] {
        assert!(
            report(options).replace('\n', " ").contains("evidence that the dynamics are periodic")
        );
    }
}
