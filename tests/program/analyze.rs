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
        let analysed = run("let a = analyze y; a.script; (forecast y).upper");
        let again =
            run(&format!("{} (forecast model).upper", analysed[0]["value"].as_str().unwrap()));
        assert_eq!(analysed[1]["value"], again[0]["value"], "{series}");
    }
}
