//! Holds the library's declarations, its natives and `docs/reference` to one another.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::*;
use crate::natives::Host;
use crate::run::Event;
use crate::session::{Input, Session, stdlib};
use crate::value::Value;

fn markdown(document: &Document) -> String {
    crate::render::markdown::render(document) + "\n"
}

fn entry(checker: &Checker, signature: &Signature) -> String {
    markdown(&match checker.command(&signature.name) {
        Some(overloads) => command(checker, overloads),
        None => page(checker, &signature.name).unwrap(),
    })
}

fn type_entry(checker: &Checker, named: &NamedType) -> String {
    let mut page = Document::titled(&named.name).paragraph(summary(checker, named.span));
    let inherited = named.parent.as_ref().map_or(0, |parent| parent.fields.len());
    if let Some(parent) = &named.parent {
        page = page.paragraph(format!("It has the fields of `{}`.", parent.name));
    }
    if named.fields.len() > inherited {
        page = page.table(fields(checker, named, inherited));
    }
    markdown(&page)
}

/// By their paths in `docs`: an index, and a page for each file of the library.
fn reference(checker: &Checker) -> BTreeMap<String, String> {
    let mut index = "# Reference\n\nThese pages are made from the declarations in `stdlib/`; `sezon help NAME` shows the same, and \
        `sezon help TOPIC`\nsearches them. A command for one series also takes a panel, and then runs on each member.\n\n\
        | Page | Commands | Result types |\n|---|---|---|\n"
        .to_string();
    let mut pages = BTreeMap::new();
    let commands = topics(checker);
    let mut types: Vec<_> = checker.library().types.values().collect();
    types.sort_by_key(|named| named.span.start);
    let mut spans: Vec<Span> = commands
        .iter()
        .map(|(_, group)| group[0].span)
        .chain(types.iter().map(|named| named.span))
        .collect();
    spans.sort_by_key(|span| span.start);
    spans.dedup_by_key(|span| topic_of(checker, *span));

    for span in spans {
        let topic = topic_of(checker, span);
        let stem = checker.sources.of(span).name.split(['/', '.']).next().unwrap();
        let signatures =
            commands.iter().filter(|(title, _)| *title == topic).flat_map(|(_, group)| group);
        let results = types.iter().filter(|named| topic_of(checker, named.span) == topic);

        let mut text = format!("# {topic}\n\n");
        let sections: [(&str, String); 2] = [
            ("Commands", signatures.clone().map(|signature| entry(checker, signature)).collect()),
            ("Result types", results.clone().map(|named| type_entry(checker, named)).collect()),
        ];
        for (heading, entries) in sections.iter().filter(|(_, entries)| !entries.is_empty()) {
            text += &format!("## {heading}\n\n{entries}");
        }
        pages.insert(format!("reference/{stem}.md"), text.trim_end().to_string() + "\n");

        let command_names =
            joined(signatures.map(|signature| format!("`{}`", signature.name)), ", ");
        let type_names = joined(results.map(|named| &named.name), ", ");
        index += &format!("| [{topic}](reference/{stem}.md) | {command_names} | {type_names} |\n");
    }
    pages.insert("reference.md".into(), index);
    pages
}

#[test]
fn the_reference_pages_are_current() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let current = reference(&stdlib::checker().unwrap());
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        _ = std::fs::remove_dir_all(docs.join("reference"));
        std::fs::create_dir(docs.join("reference")).unwrap();
        current.iter().for_each(|(path, text)| std::fs::write(docs.join(path), text).unwrap());
    }
    let is_stored = |(path, text): (&String, &String)| {
        std::fs::read_to_string(docs.join(path)).is_ok_and(|stored| stored == *text)
    };
    let has_no_other_page = docs.join("reference").read_dir().unwrap().count() == current.len() - 1;
    assert!(
        current.iter().all(is_stored) && has_no_other_page,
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
        let mut session = Session::with_host(
            Host::new(Default::default(), folder.path().into()),
            crate::session::stdlib::Extent::Whole,
        )
        .unwrap();
        let mut reports = Vec::new();
        let outcome = session.run_inputs(&[input], |event, _| {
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
