//! Holds the library's declarations, its natives and `docs/reference.md` to one another.

use std::collections::BTreeSet;
use std::path::Path;

use super::*;
use crate::natives::Host;
use crate::run::Event;
use crate::session::{Input, Session, stdlib};
use crate::value::Value;

fn markdown(document: &Document) -> String {
    crate::render::markdown::render(document) + "\n"
}

fn reference(checker: &Checker) -> String {
    let mut text = "# Reference\n\nMade from the declarations in `stdlib/`; `sezon help NAME` shows the same. A command for one \
        series\nalso takes a panel, and then runs on each member.\n\n"
        .to_string();
    for (topic, signatures) in topics(checker) {
        text += &format!("## {topic}\n\n");
        for signature in signatures {
            text += &markdown(&match checker.command(&signature.name) {
                Some(overloads) => command(checker, overloads),
                None => page(checker, &signature.name).unwrap(),
            });
        }
    }
    text += "## Result types\n\n";
    for named in checker.library().types.values() {
        let mut page = Document::titled(&named.name).paragraph(summary(checker, named.span));
        let inherited = named.parent.as_ref().map_or(0, |parent| parent.fields.len());
        if let Some(parent) = &named.parent {
            page = page.paragraph(format!("It has the fields of `{}`.", parent.name));
        }
        if named.fields.len() > inherited {
            page = page.table(fields(checker, named, inherited));
        }
        text += &markdown(&page);
    }
    text.trim_end().to_string() + "\n"
}

#[test]
fn the_reference_page_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/reference.md");
    let current = reference(&stdlib::checker().unwrap());
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        std::fs::write(&path, &current).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == current,
        "run `UPDATE_REFERENCE=1 cargo test reference`"
    );
}

/// Checks that `value` is of the declared type, and notes the named types that were seen.
fn assert_conforms(value: &Value, ty: &Type, checker: &Checker, seen: &mut BTreeSet<String>) {
    match (value, ty) {
        (Value::Absent(_), _) => {}
        (Value::List(items), Type::List(item)) => {
            items.iter().for_each(|value| assert_conforms(value, item, checker, seen))
        }
        (Value::ByMember(members), Type::ByMember(item)) => {
            members.successes().for_each(|(_, value)| assert_conforms(value, item, checker, seen))
        }
        (Value::Record(given), Type::Record(declared)) => {
            assert_eq!(given.len(), declared.len(), "{ty}");
            for ((name, value), (declared, ty)) in given.iter().zip(declared.iter()) {
                assert_eq!(name, declared);
                assert_conforms(value, ty, checker, seen);
            }
        }
        (Value::Outcome(outcome), Type::Named(_)) => {
            let actual = &checker.library().types[outcome.type_name()];
            assert!(ty.accepts(&Type::Named(actual.clone())), "{} is not a {ty}", actual.name);
            seen.extend(actual.lineage().map(|named| named.name.clone()));
            let fields = outcome.fields();
            let declared: Vec<&str> = actual.fields.iter().map(|field| &*field.name).collect();
            assert_eq!(
                fields.iter().map(|(name, _)| *name).collect::<Vec<_>>(),
                declared,
                "{}",
                actual.name
            );
            for ((_, value), field) in fields.iter().zip(&actual.fields) {
                assert_conforms(&value(), &field.ty, checker, seen);
            }
            assert_eq!(
                actual.lineage().any(|named| named.name == "Plottable"),
                outcome.figure().is_ok(),
                "{}",
                actual.name
            );
            assert_eq!(
                actual.lineage().any(|named| named.name == "Model"),
                outcome.as_model().is_some(),
                "{}",
                actual.name
            );
            assert_eq!(
                actual.lineage().any(|named| named.name == "Forecaster"),
                outcome.as_forecaster().is_some(),
                "{}",
                actual.name
            );
            assert!(!outcome.summary().cells.is_empty());
        }
        _ => assert_eq!(value.type_name(), ty.to_string()),
    }
}

/// A result's report, and the row that it has in the table for a panel.
fn report_and_row(value: &Value) -> String {
    let as_row = Value::list([value.clone()]);
    [value, &as_row].map(|shown| crate::render::text::render(&shown.document())).join("\n")
}

/// Holds the reports of a command's example to `tests/snapshots`, so that new wording shows in review.
fn assert_reports_unchanged(command: &str, reports: &[String]) {
    if reports.is_empty() {
        return;
    }
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../tests/snapshots");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(command.replace(' ', "_"), reports.join("\n")));
}

#[test]
fn every_command_has_an_example_that_gives_the_declared_fields_and_the_known_report() {
    let checker = stdlib::checker().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let mut seen = BTreeSet::new();
    for signature in topics(&checker).into_iter().flat_map(|(_, signatures)| signatures) {
        let name = &signature.name;
        if checker.command(name).is_none() {
            continue;
        }
        let example = comment(&checker, signature.span)
            .1
            .unwrap_or_else(|| panic!("`{name}` has no example"));
        assert!(example.contains(name.as_str()), "the example of `{name}` does not use it");
        let input = Input {
            folder: Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"),
            ..Input::typed(name, &example)
        };
        let mut session = Session::new(
            Host::new(Default::default(), folder.path().into()),
            crate::session::stdlib::Extent::Whole,
        )
        .unwrap();
        let mut reports = Vec::new();
        let outcome = session.run(&[input], |event, _| {
            if let Event::Show { value, .. } = event {
                let text = crate::render::text::render(&value.document());
                assert!(
                    text.lines().all(|line| line.chars().count() <= 100) && !text.contains("NaN"),
                    "{text}"
                );
                if let Value::Outcome(outcome) = &value {
                    assert_conforms(
                        &value,
                        &Type::Named(checker.library().types[outcome.type_name()].clone()),
                        &checker,
                        &mut seen,
                    );
                    // A file's report is its path, which differs from run to run.
                    if outcome.type_name() != "File" {
                        reports.push(report_and_row(&value));
                    }
                }
            }
            Ok(())
        });
        if let Err(failure) = outcome {
            panic!("{}", failure.sources.render(&failure.errors[0], false));
        }
        assert_reports_unchanged(name, &reports);
    }
    assert_eq!(
        seen,
        checker.library().types.keys().cloned().collect(),
        "some type is in no example"
    );
}
