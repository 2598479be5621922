//! The public Rust API gives the digits of the commands.

use serde_json::json;
use sezon::methods::{self, Options, Series, Terms};

use crate::sezon;

#[test]
fn each_function_agrees_with_its_command() -> Result<(), methods::Error> {
    let [c, y] =
        ["consumption", "income"].map(|name| Series::bundled("uk_consumption_income", name));
    let c = c?;
    let y = y?;
    let usual = Options::default();
    let mut chosen = Options::default();
    (chosen.lags, chosen.terms, chosen.reps) = (Some(1), Some(Terms::Seasonal), Some(199));
    let par = methods::par(&c, &usual)?;
    let airline = methods::arima(&c, [0, 1, 1], [0, 1, 1], &usual)?;
    let monthly = Series::new("c", 12, (2001, 5), c.values())?;
    let pairs = [
        ("(test adf c).p", json!(methods::adf(&c, &usual)?.p)),
        ("(test hegy c).nyquist.p", json!(methods::hegy(&c, &usual)?.by_frequency[2].p)),
        (
            "(test hegy c lags 1 with seasonal reps 199).all.critical_5",
            json!(methods::hegy(&c, &chosen)?.all.critical_values[1]),
        ),
        (
            "(test canova_hansen diff(c)).seasonal.p",
            json!(methods::canova_hansen(&c.diff(1)?, &usual)?.seasonal.p),
        ),
        (
            "(test seasonal_cointegration c, y).zero.trace[2].p",
            json!(methods::seasonal_cointegration(&[c.clone(), y], &usual)?[0].trace[1].p),
        ),
        (
            "(par series(values(c), start: 2001M5) order 1 with seasonal).phi",
            json!(methods::par(&monthly, &chosen)?.phi()),
        ),
        ("(test periodicity c).p", json!(par.test_periodicity()?.p)),
        (
            "(test periodic_integration c).tau.p",
            json!(par.test_periodic_integration(&usual)?.tau.p),
        ),
        ("values((forecast(par c) horizon 3 level 0.9).upper)", json!(par.forecast(3, 0.9)?.upper)),
        ("(arima c order [0, 1, 1] seasonal [0, 1, 1]).loglik", json!(airline.loglik())),
        ("values((forecast c).mean)", json!(airline.forecast(8, 0.95)?.mean)),
    ];
    let script = pairs.iter().map(|(command, _)| format!("{command};")).collect::<String>();
    let data =
        "let d = dataset(\"uk_consumption_income\"); let c = d.consumption; let y = d.income;";
    let shown =
        sezon(&["--format", "json", "-e", &format!("{data} {script}")], "").succeeds().json();
    for (k, (command, value)) in pairs.iter().enumerate() {
        assert_eq!(shown[k]["value"], *value, "{command}");
    }
    Ok(())
}

#[test]
fn bad_input_is_an_error_with_its_cause() {
    let short = Series::new("y", 4, (2000, 1), &[1.0, 3.0, -2.0]).unwrap();
    let mut none = Options::default();
    none.reps = Some(0);
    let errors = [
        (Series::new("y", 4, (2000, 5), &[1.0]).unwrap_err(), "between 1 and 4"),
        (short.map(f64::ln).unwrap_err(), "2000Q3"),
        (methods::hegy(&short, &Options::default()).unwrap_err(), "at least"),
        (methods::hegy(&short, &none).unwrap_err(), "`reps`"),
    ];
    for (error, cause) in errors {
        assert!(error.to_string().contains(cause), "{error}");
    }
}
