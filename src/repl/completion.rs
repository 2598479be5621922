//! Completes the REPL's own commands, and leaves the rest to the language.

use super::COMMANDS;
use crate::assist::{Completion, Context, Kind};

pub fn complete(context: &Context, before: &str) -> Completion {
    match before.split_once(' ') {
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
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completes_its_own_commands_and_their_arguments() {
        let checker = crate::session::stdlib::checker().unwrap();
        let context = Context { checker: &checker, members_of: &|_| None };
        for (line, expected) in [(":va", ":vars"), (":help heg", "hegy"), (":type pia", "piar")] {
            let Completion::Words(_, words) = complete(&context, line) else { panic!("{line}") };
            assert_eq!(words.iter().map(|word| &word.text).collect::<Vec<_>>(), [expected]);
        }
        assert_eq!(complete(&context, ":load da"), Completion::Files);
    }
}
