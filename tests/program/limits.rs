//! Scripts that are too deep or too large are refused, and those just inside the limits run.

use crate::{project_path, sezon};

#[test]
fn nesting_past_the_limits_is_refused() {
    let many = |part: &str| part.repeat(100_000);
    let scripts = [
        many("("),
        format!("{}1{}", many("["), many("]")),
        many("{"),
        many("\"{"),
        format!("1{}", many("+1")),
        format!("2{}", many("^2")),
        format!("{}1", many("-")),
        format!("{}true", many("not ")),
        format!("[1]{}", many("[1]")),
        format!("{}{{ 1 }}", many("if true { 1 } else ")),
        format!("let a = 1; {}", "let a = {x: a, y: a};".repeat(100)),
        " ".repeat(5 << 20),
    ];
    for script in scripts {
        let run = sezon(&["check", "-"], &script);
        assert!(run.status == 2 && run.errors.len() < 20_000, "{}: {}", &script[..20], run.status);
        assert!(
            run.errors.contains("limit") || run.errors.contains("does not end"),
            "{}: {}",
            &script[..20],
            run.errors
        );
    }
}

#[test]
fn broken_code_at_full_depth_is_refused_without_exponential_backtracking() {
    for opening in ["(f g ", "f(", "[1, ", "f(1.. g", "(if true { ", "{a: ", "(test t "] {
        let closing = "}".repeat(30 * opening.matches('{').count());
        assert_eq!(
            sezon(&["check", "-"], &format!("print {} + ) {closing}", opening.repeat(30))).status,
            2
        );
    }
}

#[test]
fn the_deepest_allowed_expression_runs_at_the_deepest_allowed_recursion() {
    let script = format!(
        "fn f(n: Int) -> Int {{ if n == 0 {{ 0 }} else {{ f(n - 1){} }} }} replicate 2 {{ f(999) \
         }}",
        "+1".repeat(380)
    );
    assert_eq!(sezon(&["-"], &script).succeeds().output, "[379620, 379620]\n");
}

#[test]
fn values_past_the_memory_limit_end_the_input_and_keep_the_session() {
    let greedy = "try { len([random_normal(100000) for i in 1..100000]) } else { 0 }";
    sezon(&["--memory", "40", "-e", greedy], "").fails(1, "limit of 40 MB");
    let session = sezon(&["--memory", "40"], &format!("let kept = 7\n{greedy}\nkept\n"));
    assert_eq!(session.fails(1, "--memory").output, "7\n");
}

#[cfg(target_os = "linux")]
#[test]
fn sizes_past_the_limits_are_refused_under_a_memory_cap() {
    let scripts = [
        "[x for x in 1..100000000]",
        "random_normal(100000000)",
        "let text = \"ab\"; for i in 1..40 { text = \"{text}{text}\"; }",
        "fn f(n: Int) -> Int { f(n + 1) } f(1)",
        "replicate 2000000 { 1 }",
        "par y order 100000",
        "test hegy y reps 100000000",
        "forecast(par y) horizon 100000",
        "simulate(par y) length 100000000",
        "arima y order [500, 0, 500]",
        "root_bounds 100000 members 100000",
        "test periodic_cointegration y, log(y) lags 1000",
        "test kpss long",
        "regress long with seasonal se hac",
        "panel_common long, rename(-long, \"x\") restrict false",
    ];
    let data = "let y = dataset(\"airline\").passengers;
        let long = series(random_normal(600000), start: period(1, 1), frequency: 365);";
    for script in scripts {
        let script = format!("{data} {script}");
        crate::sezon_under(
            "ulimit -v 2097152",
            &project_path(""),
            &["--threads", "2", "-e", &script],
        )
        .fails(1, "the limit of");
    }
    let beyond_the_cap =
        ["--threads", "1", "--memory", "9000", "-e", "[random_normal(4000000) for i in 1..100]"];
    crate::sezon_under("ulimit -v 400000", &project_path(""), &beyond_the_cap)
        .fails(1, "more memory");
}

#[cfg(target_os = "linux")]
#[test]
fn one_step_cannot_take_far_more_than_the_memory_limit() {
    let nested = "let row = [1.5 for i in 1..20000]; let all = [row for i in 1..20000];";
    let steps = [
        "matrix(all)",
        "save(all) to \"a.json\"",
        "save(all) to \"a.csv\"",
        "save(all) to \"a.md\"",
        "all",
        "len(\"{all}\")",
        "let y = series(random_normal(500000), start: 2000Q1); save([y for i in 1..5000]) to \
         \"a.json\"",
    ];
    let folder = tempfile::tempdir().unwrap();
    for step in steps {
        let arguments = ["--threads", "1", "--memory", "100", "-e", &format!("{nested} {step}")];
        crate::sezon_under("ulimit -v 400000", folder.path(), &arguments)
            .fails(1, "limit of 100 MB");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[cfg(target_os = "linux")]
#[test]
fn many_threads_start_under_a_memory_cap() {
    let arguments = ["--threads", "32", "-e", "len(replicate 500 { len(random_normal(20000)) })"];
    assert_eq!(
        crate::sezon_under("ulimit -v 2097152", &project_path(""), &arguments).succeeds().output,
        "500\n"
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_comparison_a_wait_for_input_and_a_piped_repl() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};
    let endless = "let a = [1 for i in 1..9000]; let b = [a for i in 1..9000]; let c = [b for i in \
         1..9000]; print 1; c == c";
    let runs: [(&[&str], String); 3] = [
        (&["-e", endless], String::new()),
        (&["-e", "print 1; load \"-\""], String::new()),
        (&[], "print 1\n".into()),
    ];
    for (arguments, input) in runs {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sezon"));
        let mut child = command
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        // The input stays open, so only the signal can end the run.
        let mut open_input = child.stdin.take().unwrap();
        open_input.write_all(input.as_bytes()).unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(lines.next().unwrap().unwrap(), "1");
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        assert_eq!((child.wait().unwrap().code(), lines.count()), (Some(130), 0), "{arguments:?}");
    }
}
