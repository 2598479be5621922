use std::path::Path;

use super::*;

fn vocabulary() -> Vocabulary {
    Vocabulary(
        crate::session::stdlib::checker()
            .unwrap()
            .library()
            .commands
            .values()
            .flatten()
            .cloned()
            .collect(),
    )
}

/// Every text with code in it under this folder, which includes every hint.
fn texts_in(folder: &Path) -> Vec<String> {
    let of_entry = |path: &Path| -> Vec<String> {
        if path.is_dir() {
            return texts_in(path);
        }
        let source = std::fs::read_to_string(path).unwrap().replace("\\\"", "").replace("'\"'", "");
        let code: Vec<&str> =
            source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let code = code.concat();
        code.split('"')
            .skip(1)
            .step_by(2)
            .filter(|text| text.contains('`'))
            .map(String::from)
            .collect()
    };
    folder.read_dir().unwrap().flat_map(|entry| of_entry(&entry.unwrap().path())).collect()
}

#[test]
fn no_hint_reaches_any_command_with_an_option_that_it_lacks() {
    let vocabulary = vocabulary();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let hints = [texts_in(&source.join("methods")), texts_in(&source.join("natives"))].concat();
    assert!(hints.len() > 100);
    let is_command = |code: &str| {
        vocabulary
            .0
            .iter()
            .any(|command| code.split(['(', ' ']).next() == command.name.split(' ').next())
    };
    for hint in &hints {
        for command in &vocabulary.0 {
            let shown = vocabulary.vetted(Error::new("").hint(hint), command).hint.clone().unwrap();
            let spans = shown.split('`').skip(1).step_by(2).take_while(|code| !is_command(code));
            for word in spans.filter_map(|code| code.split(' ').next()) {
                assert!(
                    !vocabulary.is_option(word) || has_option(command, word),
                    "`{}` gets: {shown}",
                    command.name
                );
            }
        }
    }
}

#[test]
fn the_advice_that_can_be_followed_stays() {
    let vocabulary = vocabulary();
    let shown = |hint: &str, name: &str| {
        let command = vocabulary.0.iter().find(|known| known.name == name).unwrap();
        vocabulary.vetted(Error::new("").hint(hint), command).hint.clone().unwrap()
    };
    let hint = "use a longer sample, or `order auto`";
    assert_eq!([shown(hint, "arima"), shown(hint, "analyze")], [hint, "use a longer sample"]);
    assert_eq!(
        shown("use a longer sample, lower orders or fewer terms", "ensemble"),
        "use a longer sample"
    );
    assert_eq!(shown("lower `order`", "analyze"), "`sezon help analyze` says what it takes");
    assert_eq!(
        shown("use `arima` with a lower `order`", "analyze"),
        "use `arima` with a lower `order`"
    );
}
