//! Scripts that are too deep or too large are refused, and those just inside the limits run.

use crate::sezon;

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
        "fn f(n: Int) -> Int {{ if n == 0 {{ 0 }} else {{ f(n - 1){} }} }} replicate 2 {{ f(999) }}",
        "+1".repeat(380)
    );
    assert_eq!(sezon(&["-"], &script).succeeds().output, "[379620, 379620]\n");
}
