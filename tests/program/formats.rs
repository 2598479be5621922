//! Markdown, LaTeX, the HTML report and the formatter.

use std::fs;

use crate::{sezon, sezon_in};

const HOSTILE: &str = r#"let y = rename(log(dataset("uk_gas").gas), "<script>a|b_ \\input\{x\} $&%#^~ é漢 [1]*");
table regress(y, lag(y)), par(y, order: 1); test hegy y reps 99; plot y; print name(y)"#;

#[test]
fn markdown_keeps_each_table_rectangular_and_names_as_text() {
    let text = sezon(&["--format", "markdown", "-e", HOSTILE], "").succeeds().output;
    assert!(
        !text.replace("\\<", "").contains("<script")
            && text.contains("### HEGY test")
            && text.contains("!["),
        "{text}"
    );
    for table in text.split("\n\n").filter(|block| block.starts_with('|')) {
        let bars: Vec<usize> =
            table.lines().map(|line| line.replace("\\|", "").matches('|').count()).collect();
        assert!(bars.len() > 2 && bars.iter().all(|&count| count == bars[0]), "{table}");
    }
}

#[test]
fn latex_is_balanced_ascii_and_ends_even_after_a_failure() {
    let text = sezon(&["--format", "latex", "-e", &format!("{HOSTILE}; log(0)")], "")
        .fails(1, "logarithm")
        .output;
    assert!(
        text.is_ascii() && !text.contains("\\input") && text.ends_with("\\sezonend\n"),
        "{text}"
    );
    assert!(
        text.contains("\\toprule")
            && text.contains("\\$\\&\\%\\#\\^{}\\~{} \\'{e}")
            && text.contains("\\rlap{$^{***}$}"),
        "{text}"
    );
    assert_eq!(text.matches('{').count(), text.matches('}').count());
}

#[test]
fn a_report_holds_prose_script_results_and_plots_in_order() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("gas.szn"),
        format!("## # Gas <b>use</b>\n## In `logs`.\n{HOSTILE};\n## The end.\n"),
    )
    .unwrap();
    assert_eq!(
        sezon_in(folder.path(), &["report", "gas.szn", "--seed", "7"], "").succeeds().output,
        "wrote gas.html\n"
    );
    let page = fs::read_to_string(folder.path().join("gas.html")).unwrap();
    let parts = [
        "<h1>Gas &lt;b&gt;use",
        "<p>In <code>logs</code>.",
        "let y = ",
        "<table>",
        "test hegy",
        "<h3>HEGY",
        "<svg",
        "<p>The end.",
        env!("CARGO_PKG_VERSION"),
        "seed 7",
    ];
    let rest = parts.iter().try_fold(page.as_str(), |rest, part| Some(rest.split_once(part)?.1));
    assert!(rest.is_some() && !page.contains("<script") && !page.contains("src="), "{page}");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn fmt_rewrites_or_checks_and_leaves_a_broken_script_alone() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| sezon_in(folder.path(), arguments, "");
    let path = folder.path().join("a.szn");
    fs::write(&path, "let x=1;x").unwrap();
    run(&["fmt", "--check", "a.szn"]).fails(1, "a.szn is not formatted");
    run(&["fmt", "a.szn"]).succeeds();
    assert_eq!(fs::read_to_string(&path).unwrap(), "let x = 1;\nx\n");
    run(&["fmt", "--check", "a.szn"]).succeeds();
    fs::write(&path, "let x=;").unwrap();
    run(&["fmt", "a.szn"]).fails(2, "expected a value");
    assert_eq!(fs::read_to_string(&path).unwrap(), "let x=;");
    assert_eq!(sezon(&["fmt", "-"], "1+1").succeeds().output, "1 + 1\n");
}

#[test]
fn completions_and_the_manual_page_know_the_flags() {
    assert!(sezon(&["completions", "bash"], "").succeeds().output.contains("--threads"));
    assert!(sezon(&["man"], "").succeeds().output.contains(".TH sezon"));
}

#[test]
fn an_address_in_a_name_cannot_free_a_tag_in_markdown() {
    let script = r#"panel([rename(dataset("uk_gas").gas, "www.example.org/`<img src=x>`")]); print "https://a.org/<b>""#;
    let text = sezon(&["--format", "markdown", "-e", script], "").succeeds().output;
    assert!(
        text.contains(r"www\.example.org/\`&lt;img src=x\>\`")
            && text.contains(r"https\://a.org/&lt;b"),
        "{text}"
    );
}

#[test]
fn controls_reach_the_terminal_neither_in_json_nor_in_a_quoted_line() {
    let text = "a\u{9b}b\u{202e}c";
    let shown = sezon(&["--format", "json", "-e", &format!("\"{text}\"")], "").succeeds();
    assert!(shown.output.is_ascii() && shown.json()[0]["value"] == text);
    let refused = sezon(&["-e", &format!("\"{text}\" + unknown")], "").fails(2, "+ unknown");
    assert!(!refused.errors.contains(['\u{9b}', '\u{202e}']));
}
