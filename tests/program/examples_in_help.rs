//! Runs the example of every command, and holds its result to the declarations and to `tests/snapshots`.

use std::collections::BTreeSet;

use serde_json::Value as Json;
use sezon::session::{Contents, ErrorKind, Output, Session, Value};

use crate::declared::{self, items, name};

/// What a result can be given to if it descends from each of these types.
const ABILITIES: [(&str, &str); 3] = [
    ("Plottable", "plot result"),
    ("Forecaster", "forecast result horizon 1"),
    ("Model", "admissible result"),
];

struct Examiner {
    session: Session,
    /// The types of result that have been met.
    seen: BTreeSet<&'static str>,
}

impl Examiner {
    fn assert_conforms(&mut self, value: &Value, alternatives: &Json) {
        let ty = &alternatives[0];
        match value.contents().unwrap() {
            Contents::List(all) if ty["kind"] == "List" => {
                all.iter().for_each(|item| self.assert_conforms(item, &ty["item"]))
            }
            Contents::ByMember(members) if ty["kind"] == "ByMember" => {
                let results = members.iter().filter_map(|(_, result)| result.as_ref().ok());
                results.for_each(|result| self.assert_conforms(result, &ty["item"]))
            }
            Contents::Record(_) if ty["kind"] == "Record" => {
                self.assert_has_fields(value, &items(&ty["fields"]).iter().collect::<Vec<_>>())
            }
            _ => {
                assert!(
                    declared::accepts(alternatives, value.type_name()),
                    "{value:?} is not a {ty}"
                );
                self.examine_result(value);
            }
        }
    }

    fn assert_has_fields(&mut self, value: &Value, fields: &[&Json]) {
        let json: Json = serde_json::from_str(&value.json().unwrap()).unwrap();
        let names: Vec<&str> = fields.iter().map(|field| name(field)).collect();
        assert_eq!(json.as_object().unwrap().keys().collect::<Vec<_>>(), names, "{value:?}");
        for field in fields {
            match value.field(name(field)) {
                Ok(part) => self.assert_conforms(&part, &field["type"]),
                Err(error) => assert!(error.to_string().contains("does not apply"), "{error}"),
            }
        }
    }

    fn examine_result(&mut self, value: &Value) {
        let lineage = declared::lineage(value.type_name());
        if lineage.is_empty() {
            return;
        }
        self.seen.extend(lineage.into_iter().map(name));
        self.assert_has_fields(value, &declared::fields(value.type_name()));
        self.session.bind("result", value.clone()).unwrap();
        for (ancestor, command) in ABILITIES {
            if declared::descends_from(value.type_name(), ancestor)
                && let Err(error) = self.session.evaluate(command)
            {
                // Every result of an example has a plot, but a model may lack the data to go on with.
                assert!(
                    ancestor != "Plottable" && error.kind() == ErrorKind::Data,
                    "{}",
                    error.report()
                );
            }
        }
        let has_cells = row(value).lines().any(|line| line.trim().starts_with("1 "));
        assert!(has_cells, "{value:?} has no row in a table");
    }
}

/// As the table for a panel would have it.
fn row(value: &Value) -> String {
    Value::list([value.clone()]).unwrap().report().unwrap().text()
}

/// New wording then shows in review.
fn assert_reports_unchanged(command: &str, reports: &[String]) {
    if reports.is_empty() {
        return;
    }
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../snapshots");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(command.replace(' ', "_"), reports.join("\n")));
}

#[test]
fn every_command_has_an_example_that_gives_the_declared_fields_and_the_known_report() {
    let folder = tempfile::tempdir().unwrap();
    let mut examiner =
        Examiner { session: declared::session_in(folder.path()), seen: BTreeSet::new() };
    for command in declared::commands() {
        let example = command["example"].as_str();
        let command = name(command);
        let example = example.unwrap_or_else(|| panic!("`{command}` has no example"));
        assert!(example.contains(command), "the example of `{command}` does not use it");
        let source = example.replace("load \"", "load \"examples/");
        let mut shown = Vec::new();
        let outcome = declared::session_in(folder.path()).run(&source, |output| {
            if let Output::Value(value) = output {
                shown.push(value);
            }
        });
        outcome.unwrap_or_else(|error| panic!("{}", error.report()));

        let mut reports = Vec::new();
        for value in &shown {
            let text = value.report().unwrap().text();
            assert!(
                text.lines().all(|line| line.chars().count() <= 100) && !text.contains("NaN"),
                "{text}"
            );
            examiner.examine_result(value);
            // A file's report is its path, which differs from run to run.
            if !declared::lineage(value.type_name()).is_empty() && value.type_name() != "File" {
                reports.push(format!("{text}\n{}", row(value)));
            }
        }
        assert_reports_unchanged(command, &reports);
    }
    assert_eq!(
        examiner.seen,
        declared::types().iter().map(name).collect(),
        "some type is in no example"
    );
}
