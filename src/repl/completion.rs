//! Completes the REPL's own commands, and leaves the rest to the language.

use super::COMMANDS;
use crate::assist::{Completion, Kind};
use crate::session::Session;

pub fn complete(session: &Session, before: &str) -> Completion {
    session.with_context(|context| match before.split_once(' ') {
        Some((":load" | ":save", _)) => Completion::Files,
        Some((":help", name)) if !name.contains(' ') => {
            let names = context.commands().chain(context.tests()).collect();
            Completion::among(names, before, before.len() - name.len())
        }
        None if before.starts_with(':') => Completion::among(
            Kind::Keyword.words(COMMANDS.map(|(name, ..)| name)).collect(),
            before,
            0,
        ),
        _ => context.complete(before),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::Settings;

    #[test]
    fn completes_its_own_commands_and_the_columns_of_values() {
        let mut session = Session::new(Settings::default()).unwrap();
        session.run("let d = panel(rename(dataset(\"uk_gas\").gas, \"heat\"));", |_| {}).unwrap();
        for (line, expected) in [(":va", ":vars"), (":help heg", "hegy"), ("log(d.h", "heat")] {
            let Completion::Words(_, words) = complete(&session, line) else { panic!("{line}") };
            assert_eq!(words.iter().map(|word| &word.text).collect::<Vec<_>>(), [expected]);
        }
        assert_eq!(complete(&session, ":load da"), Completion::Files);
    }
}
