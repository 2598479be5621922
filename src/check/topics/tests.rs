use std::path::Path;

use super::*;
use crate::plan::Type;
use crate::session::stdlib;

#[test]
fn each_suggestion_is_valid_code_and_stands_for_no_command() {
    let library = stdlib::checker().unwrap();
    for (names, code) in OTHER_NAMES {
        let mut checker = library.clone();
        checker.declare_input("y", Type::Series);
        checker.declare_input("x", Type::Series);
        let source = checker.sources.add("suggestion", &format!("{code};"), Path::new(""), false);
        assert!(checker.check(&[source]).is_ok(), "{code}");
        assert_eq!(names.iter().find(|name| library.command(name).is_some()), None);
    }
}

#[test]
fn a_topic_finds_its_commands_first() {
    let checker = stdlib::checker().unwrap();
    for (topic, command) in [
        ("seasonal adjustment", "adjust"),
        ("forecasting", "forecast"),
        ("Hodrick-Prescott", "hp_filter"),
        ("exponential smoothing", "ets"),
        ("how do I fill missing values", "interpolate"),
    ] {
        let found: Vec<&str> = checker
            .commands_about(topic)
            .iter()
            .map(|signature| signature.name.as_str())
            .take(3)
            .collect();
        assert!(found.contains(&command), "{topic}: {found:?}");
    }
    assert!(checker.commands_about("astrology").is_empty());
    assert!(checker.commands_about("the").is_empty());
}
