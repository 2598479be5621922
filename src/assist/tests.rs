use std::path::Path;

use super::*;
use crate::check::Checker;
use crate::render::text;
use crate::session::stdlib;

const CURSOR: char = '‸';

fn script(text: &str) -> Script<'_> {
    Script { text, folder: Path::new("") }
}

fn completions(marked: &str, checker: &Checker) -> Completion {
    let cursor = marked.find(CURSOR).unwrap();
    let text = marked.replace(CURSOR, "");
    complete_in(script(&text), cursor, &Context { checker, members_of: &|_| None })
}

#[test]
fn completes_commands_options_choices_fields_and_columns() {
    let checker = stdlib::checker().unwrap();
    let start = "let d = dataset(\"finland_money\"); let y = d.money; let m = par y order 1;\n";
    let cases: [(&str, &[&str]); 26] = [
        ("let z = pia‸", &["piar"]),
        ("test periodic_i‸", &["periodic_integration"]),
        ("par y or‸", &["order"]),
        ("par log(y) order 2 cr‸", &["criterion"]),
        ("par y order 2 or‸", &[]),
        ("par y criterion ‸", &["aic", "bic"]),
        ("par y with trend + outl‸", &["outlier"]),
        ("par(y, ord‸", &["order: "]),
        ("par(y, variance: p‸", &["periodic"]),
        ("print (test periodic_integration m r‸", &["reps"]),
        ("m.ph‸", &["phi", "phi_se"]),
        ("print (test residuals m).normality.st‸", &["statistic"]),
        ("log(d.in‸", &["income", "inflation", "interest"]),
        ("d[\"mo‸", &["money"]),
        ("dataset(\"uk_gas\").‸", &["gas"]),
        ("dataset(\"us_‸", &["us_macro", "us_production"]),
        ("arima y with seasonal + ea‸", &["easter"]),
        ("print \"φ is {m.ph‸}\";", &["phi", "phi_se"]),
        ("# a comment on pia‸", &[]),
        ("print zz‸; let zz_later = 1;", &[]),
        ("for zz_i in 1..3 {\n  let zz_inner = 1;\n  zz‸", &["zz_i", "zz_inner"]),
        ("for zz_i in 1..3 { let zz_inner = 1; } zz‸", &[]),
        ("fn f(row: {first: Int}) {\n  row.‸\nprint 1;", &["first"]),
        ("[row.‸ for row in [{first: 1}]]", &["first"]),
        ("let m = {other: 1}; m.‸", &["other"]),
        ("let broken = ; print \"open\nm.ph‸", &["phi", "phi_se"]),
    ];
    for (code, expected) in cases {
        let Completion::Words(_, words) = completions(&format!("{start}{code}"), &checker) else {
            panic!("{code}")
        };
        assert_eq!(words.iter().map(|word| &word.text).collect::<Vec<_>>(), expected, "{code}");
    }
    assert_eq!(completions("load \"da‸", &checker), Completion::Files);
}

#[test]
fn an_open_brace_hides_neither_errors_nor_types() {
    let text = "fn f(x: Int) {\n  if x > 0 {\n    print unknown;\n}\nfn g() { 1 }\nlet n = \
        g();\nn + \"a\";";
    let survey = Survey::of(script(text), &stdlib::checker().unwrap());
    let lines: Vec<usize> =
        survey.errors().map(|error| survey.sources().line(error.span)).collect();
    assert_eq!(lines, [2, 3, 7]);
    let last_use = text.rfind("n +").unwrap();
    assert_eq!(text::render(&survey.description_at(last_use).unwrap().1).trim(), "n: Int");
    assert_eq!(survey.sources().line(survey.declaration_at(last_use).unwrap()), 6);
}

#[test]
fn a_name_in_a_broken_statement_still_has_its_help() {
    let checker = stdlib::checker().unwrap();
    for (text, expected) in
        [("test hegy", "test hegy"), ("forecast(", "forecast"), ("let par = 1; (par", "par: Int")]
    {
        let description = Survey::of(script(text), &checker).description_at(text.len() - 1);
        assert_eq!(text::render(&description.unwrap().1).lines().next().unwrap().trim(), expected);
    }
}

#[test]
fn every_stage_of_typing_a_script_can_be_surveyed_and_completed() {
    let checker = stdlib::checker().unwrap();
    let whole = "## Größe\nfn f(x: Series, k: Int = 2) -> Number {\n  let é = [s.p for s in [{p: \
         1}]];\n  if k > 1 { print \"π {é[1]:.2} {{\"; }\n  (par x order k).aic\n}\nprint \
         f(dataset(\"uk_gas\").gas);";
    let mut stages_without_errors = 0;
    for (cursor, typed) in whole.char_indices() {
        let cursor = cursor + typed.len_utf8();
        let survey = Survey::of(script(&whole[..cursor]), &checker);
        stages_without_errors += usize::from(survey.errors().count() == 0);
        let described = survey.description_at(cursor).map(|(span, _)| span);
        assert!(described.is_none_or(|span| survey.is_in_script(span)));
        for text in [&whole[..cursor], whole] {
            let context = Context { checker: &checker, members_of: &|_| None };
            if let Completion::Words(start, words) = complete_in(script(text), cursor, &context) {
                assert!(words.iter().all(|word| word.text.starts_with(&whole[start..cursor])));
            }
        }
    }
    // The comment's nine characters, the finished function twice, and the last statement twice.
    assert_eq!(stages_without_errors, 13);
}
