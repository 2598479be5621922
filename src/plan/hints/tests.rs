use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::*;

fn commands() -> Vec<Arc<Signature>> {
    let checker = crate::session::stdlib::checker().unwrap();
    checker.library().commands.values().flatten().cloned().collect()
}

fn has_option(command: &Signature, word: &str) -> bool {
    command.parameters.iter().any(|option| &*option.name == word && option.default.is_some())
}

/// The hint that the command shows when it is called with these options.
fn shown(advice: impl Into<Hint>, name: &str, options: &[(&str, Setting)]) -> String {
    let commands = commands();
    let command = commands.iter().find(|known| known.name == name).unwrap();
    let setting = |name: &str| {
        options.iter().find(|(option, _)| *option == name).map_or(Setting::Other, |given| given.1)
    };
    let settings: Vec<_> = command.parameters.iter().map(|option| setting(&option.name)).collect();
    command.vetted(Error::new("").advise(advice), &settings).hint.clone().unwrap()
}

#[test]
fn advice_on_an_option_reaches_only_the_commands_that_have_it() {
    let advice = || [Advice::LONGER_SAMPLE, Advice::set("order", "auto")];
    assert_eq!(shown(advice(), "arima", &[]), "use a longer sample or `order auto`");
    assert_eq!(shown(advice(), "analyze", &[]), "use a longer sample");
    assert_eq!(
        shown(Advice::LOWER_ORDER, "analyze", &[]),
        "`sezon help analyze` says what it takes"
    );
}

#[test]
fn a_command_that_takes_a_fitted_model_may_ask_for_a_lower_order() {
    assert_eq!(shown(Advice::LOWER_ORDER, "test common_pattern", &[]), "use a lower order");
}

#[test]
fn advice_that_the_call_has_followed_already_is_dropped() {
    let advice = || [Advice::LONGER_SAMPLE, Advice::FEWER_LAGS, Advice::set("outliers", "auto")];
    let with = |lags, outliers| {
        let options = [("lags", Setting::Count(lags)), ("outliers", Setting::Word(outliers))];
        shown(advice(), "test hegy", &options)
    };
    assert_eq!(with(1, "none"), "use a longer sample, fewer lags or `outliers auto`");
    assert_eq!(with(0, "none"), "use a longer sample or `outliers auto`");
    assert_eq!(with(1, "auto"), "use a longer sample or fewer lags");
}

/// A string in the source, with the code since the string before it and up to the next.
struct Literal {
    file: PathBuf,
    before: String,
    text: String,
    after: String,
}

fn literals_in(path: &Path) -> Vec<Literal> {
    if path.is_dir() {
        let entries = path.read_dir().unwrap();
        return entries.flat_map(|entry| literals_in(&entry.unwrap().path())).collect();
    }
    let source = std::fs::read_to_string(path).unwrap().replace("\\\"", "").replace("'\"'", "");
    let lines = source.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    let code: String = lines.map(|line| line.trim_end_matches('\\')).collect();
    let parts: Vec<&str> = code.split('"').collect();
    let literal = |around: &[&str]| Literal {
        file: path.into(),
        before: around[0].trim().into(),
        text: around[1].into(),
        after: around[2].trim().into(),
    };
    parts.windows(3).step_by(2).map(literal).collect()
}

fn literals_of_methods() -> Vec<Literal> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let folders = ["methods", "natives", "numeric"].into_iter();
    let literals: Vec<_> = folders.flat_map(|name| literals_in(&source.join(name))).collect();
    literals
}

/// The strings that become advice without an option.
fn plain_hints() -> Vec<Literal> {
    let mut is_in_require_length = false;
    let mut literals = literals_of_methods();
    literals.retain(|Literal { before, after, .. }| {
        let statement = before.rsplit(';').next().unwrap();
        is_in_require_length &= !before.contains(';');
        is_in_require_length |= statement.contains("require_length(");
        is_in_require_length &= !statement.contains("Advice::");
        let opening = before.trim_end_matches("format!(").trim_end();
        [".hint(", "::plain(", "::remark(", "remedy ="].iter().any(|call| opening.ends_with(call))
            || (before.ends_with(';') && after.starts_with([')', ',']))
            || (is_in_require_length && before.ends_with(','))
    });
    literals
}

#[test]
fn a_plain_hint_names_an_option_only_after_its_command() {
    let commands = commands();
    let hints = plain_hints();
    assert!(hints.len() > 100);
    for Literal { file, text, .. } in &hints {
        let mut named = Vec::new();
        for code in text.split('`').skip(1).step_by(2) {
            let begins_with = |name: &str| {
                let rest = code.strip_prefix(name);
                rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '(']))
            };
            let known = named.len();
            named.extend(commands.iter().filter(|command| begins_with(&command.name)));
            let word = code.split(' ').next().unwrap();
            assert!(
                named.len() > known
                    || named.iter().any(|command| has_option(command, word))
                    || !commands.iter().any(|command| has_option(command, word)),
                "{}: this needs an `Advice` that carries `{word}`: {text}",
                file.display()
            );
        }
    }
}

#[test]
fn a_plain_hint_does_not_ask_to_lower_an_option() {
    let phrases = ["fewer lags", "fewer terms", "lower order", "smaller bandwidth"];
    for Literal { file, text, .. } in plain_hints() {
        let asks = phrases.iter().any(|phrase| text.contains(phrase));
        assert!(!asks, "{}: this needs `Advice::lower`: {text}", file.display());
    }
}

#[test]
fn every_option_that_advice_carries_exists() {
    let commands = commands();
    let constructors = ["Advice::option(", "Advice::set(", "Advice::lower("];
    for Literal { file, before, text, .. } in literals_of_methods() {
        if constructors.iter().any(|constructor| before.ends_with(constructor)) {
            let mut parameters = commands.iter().flat_map(|command| &command.parameters);
            let exists = parameters.any(|parameter| *parameter.name == *text);
            assert!(exists, "{}: no command has `{text}`", file.display());
        }
    }
}
