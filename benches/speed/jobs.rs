//! What is timed.

pub struct Job {
    pub name: &'static str,
    pub script: &'static str,
    pub threads: usize,
    /// The script does the job so many times over, and its time is divided by that.
    pub repeats: f64,
    /// The name under which the peers' scripts print the same job.
    pub peer_job: &'static str,
}

const fn job(name: &'static str, script: &'static str) -> Job {
    Job { name, script, threads: 1, repeats: 1.0, peer_job: "" }
}

const PRODUCTION: &str = include_str!("../../examples/production.szn");

pub const HEGY_NULL: Job = Job {
    repeats: 40.0,
    peer_job: "hegy_10000_replications",
    ..job(
        "HEGY null, 10,000 replications",
        r#"test hegy dataset("uk_consumption_income").consumption lags 4 reps 400000"#,
    )
};

pub const JOBS: &[Job] = &[
    job("start-up", "1"),
    job("periodic integration", PRODUCTION),
    Job { threads: 2, ..job("periodic integration", PRODUCTION) },
    HEGY_NULL,
    Job { threads: 2, ..HEGY_NULL },
    job(
        "HEGY with defaults, 120 quarters",
        r#"test hegy dataset("uk_consumption_income").consumption"#,
    ),
    job("HEGY with defaults, 144 months", r#"test hegy log(dataset("airline").passengers)"#),
    Job {
        peer_job: "hegy_10000_series",
        ..job(
            "HEGY on 10,000 series",
            r#"let walk = periodic_process([[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [1, 1, 1, 1]]);
            test hegy panel([rename(simulate(walk, length: 120), "y{i}") for i in 1..10000])"#,
        )
    },
    Job {
        repeats: 1000.0,
        peer_job: "airline_fit",
        ..job(
            "airline model, one fit",
            r#"let y = log(dataset("airline").passengers);
            for i in 1..1000 { let m = arima y order [0, 1, 1] seasonal [0, 1, 1]; }"#,
        )
    },
    Job {
        repeats: 50.0,
        peer_job: "structural_fit",
        ..job(
            "structural model, one fit",
            r#"let y = log(dataset("airline").passengers); for i in 1..50 { let m = structural y; }"#,
        )
    },
    job(
        "ARIMA, 100,000 months",
        "arima simulate(periodic_process([[0.5 for s in 1..12]]), length: 100000) order [1, 0, \
         0] seasonal [0, 0, 1]",
    ),
    job(
        "ARIMA, 1,000,000 months",
        "arima simulate(periodic_process([[0.5 for s in 1..12]]), length: 1000000) order [1, 0, \
         0] seasonal [0, 0, 1]",
    ),
    job("load, 10 MB of long CSV", r#"load "long_10.csv""#),
    job("load, 100 MB of long CSV", r#"load "long_100.csv""#),
    job("analyze, 136 quarters", r#"analyze log(dataset("uk_nondurables").consumption)"#),
    job(
        "analyze, 252 months with a periodic root",
        concat!(
            "analyze load(\"",
            env!("CARGO_MANIFEST_DIR"),
            "/benches/speed/czech_production.csv\").CZ"
        ),
    ),
    job("analyze, 144 months", r#"analyze log(dataset("airline").passengers)"#),
    job(
        "periodic integration, 144 months",
        r#"test periodic_integration log(dataset("airline").passengers)"#,
    ),
    job(
        "structural forecast by bootstrap, 144 months",
        r#"forecast(structural log(dataset("airline").passengers)) intervals bootstrap"#,
    ),
    job("forecast, 100 quarters", r#"forecast dataset("uk_gas").gas[..1984Q4]"#),
    job(
        "forecast, 300 months",
        r#"let y = dataset("airline").passengers;
        forecast simulate(arima(y, order: [0, 1, 1], seasonal: [0, 1, 1], transform: log), length: 300)"#,
    ),
    Job {
        threads: 2,
        ..job(
            "forecast, 10,000 series of 100 quarters",
            r#"let m = arima dataset("uk_gas").gas order [0, 1, 1] seasonal [0, 1, 1] transform log;
            forecast panel([rename(simulate(m, length: 100), "y{i}") for i in 1..10000])"#,
        )
    },
    Job {
        peer_job: "adjust_360_months",
        ..job(
            "adjust, 360 months",
            concat!(
                "adjust load(\"",
                env!("CARGO_MANIFEST_DIR"),
                "/benches/peers/german_production.csv\").DE"
            ),
        )
    },
    job("evolving, 144 months", r#"evolving log(dataset("airline").passengers)"#),
    job("class_bounds 100, 30,000 draws", "class_bounds 100 reps 30000"),
    job("pair_bounds 100, 50,000 draws", "pair_bounds 100 reps 50000"),
    job("root_bounds 128, 16 members, 10,000 draws", "root_bounds 128 members 16 reps 10000"),
    job("panel_common, 500 members", concat!("let members = 500;", include_str!("panel.szn"))),
    job("panel_common, 5,000 members", concat!("let members = 5000;", include_str!("panel.szn"))),
    job(
        "seasonal cointegration, 3 series",
        r#"test seasonal_cointegration dataset("finland_money")[["money", "income", "interest"]]"#,
    ),
    job(
        "spectrum, 1,000,000 values",
        "spectrum series(random_normal(1000000), start: period(1, 1), frequency: 12)",
    ),
    job(
        "band_regress, 1,000,000 values",
        "let x = series(random_normal(1000000), start: 1000Q1);
        band_regress x + series(random_normal(1000000), start: 1000Q1), x width 100",
    ),
    job(
        "Canova–Hansen, 10 years at frequency 365",
        "test canova_hansen series(random_normal(3650), start: period(2000, 1), frequency: 365) \
         pvalue asymptotic",
    ),
];
